//! Random families against `solve` on their members. `RANKDROP_SEEDS=0..500` runs more.

use rand::{RngExt, SeedableRng};
use rankdrop::{Points, parse_values, solve, solve_family};

use super::{options, read};

struct Source {
    random: kernels::Random,
    variables: &'static [&'static str],
    parameters: &'static [&'static str],
}

impl Source {
    fn pick(&mut self, items: &[&'static str]) -> &'static str {
        items[self.random.random_range(0..items.len())]
    }

    /// Small coefficients make exceptional values among the small integers.
    fn polynomial(&mut self, degree: usize) -> String {
        let term = |index: usize| {
            let mut factors = vec![self.pick(&["1", "1", "-1", "2", "-3"])];
            factors.extend(self.random.random_bool(0.35).then(|| self.pick(self.parameters)));
            factors.extend((0..[degree, 0, 1, degree][index]).map(|_| self.pick(self.variables)));
            format!("({})", factors.join("*"))
        };
        format!("({})", (0..4).map(term).collect::<Vec<_>>().join(" + "))
    }

    fn problem(&mut self) -> String {
        let [a, b, c, d] = [1; 4].map(|degree| self.polynomial(degree));
        let [f, g] = [2; 2].map(|degree| self.polynomial(degree));
        let body = match self.random.random_range(0..9) {
            0 => format!("equations: {f}, {g}"),
            1 => format!("equations: {a}^2*{b}, {c}"),
            2 => format!("equations: {a}*{b}, {a}*{c}"),
            3 => format!("equations: {a}*{b}^2, {a}*{c}"),
            4 => format!("equations: {f}/{a}, {b}"),
            5 => format!("equations: {a}*{b}, {a}*{c}, {d}*{b}"),
            6 => format!("objective: {f} | equations: {}", if self.random.random() { &g } else { &a }),
            7 => format!("matrix: {a}, {b}, 1; x, {c}, y"),
            _ => format!("equations: {f}, {a}, {b} != 0"),
        };
        format!("variables: x, y | parameters: {} | {body}", self.parameters.join(", "))
    }
}

#[test]
fn a_family_gives_its_members() {
    let seeds = std::env::var("RANKDROP_SEEDS").unwrap_or("0..18".into());
    let [first, end] = <[_; 2]>::from(seeds.split_once("..").unwrap()).map(|it| it.parse::<u64>().unwrap());
    let (mut compared, mut exceptional, mut uncovered) = (0, 0, 0);
    for seed in first..end {
        let parameters = &["a", "b"][..1 + seed as usize % 2];
        let mut source =
            Source { random: kernels::Random::seed_from_u64(seed), variables: &["x", "y"], parameters };
        let (text, options) = (
            source.problem(),
            options().points(if seed % 7 == 0 { Points::Simple } else { Points::Isolated }),
        );
        let Ok(problem) = read(&text) else { continue };
        let family = solve_family(&problem, &options).unwrap_or_else(|error| panic!("{text}: {error}"));
        uncovered += usize::from(!family.covers_further_points());
        for size in [1_000_000_000, 1, 1, 2, 2, 3, 3] {
            let values: Vec<_> = parameters
                .iter()
                .map(|it| format!("{it}={}", source.random.random_range(-size..=size)))
                .collect();
            let values = parse_values(&values.join(",")).unwrap();
            let member = match family.at(&values, &options) {
                Ok(_) if size < 9 && !family.covers_further_points() => continue,
                Ok(member) => member.solution().unwrap(),
                Err(error) => {
                    assert!(size < 9 && error.message().contains("exceptional"), "{text}: {error}");
                    exceptional += 1;
                    continue;
                }
            };
            let solved = solve(&problem.at(&values).unwrap(), &options).unwrap();
            let [ours, theirs] =
                [&member, &solved].map(|it| (it.linear_form(), it.w(), it.v(), it.multiplicities()));
            assert_eq!(ours, theirs, "seed {seed}: {text} at {values:?}");
            compared += 1;
        }
    }
    println!(
        "{compared} members compared, {exceptional} exceptional; {uncovered} families not fully covered"
    );
    assert!(compared > 3 * (end - first) && exceptional > 0);
}
