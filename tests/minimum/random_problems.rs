//! Small random problems, which are often degenerate, against their values on a grid.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rankdrop::{BigRational, Interval, Optimality};

use super::support::minimum;

const NAMES: [&str; 3] = ["x", "y", "z"];

/// Coefficients with their exponents. On the grid its values are exact in floating point.
struct Polynomial(Vec<(i32, Vec<i32>)>);

impl Polynomial {
    fn random(n: usize, degree: usize, random: &mut ChaCha8Rng) -> Self {
        let term = |_| {
            let mut exponents = vec![0; n];
            (0..random.random_range(0..=degree)).for_each(|_| exponents[random.random_range(0..n)] += 1);
            (random.random_range(-3..=3), exponents)
        };
        Self((0..2 + degree).map(term).collect())
    }

    /// Adds `factor` times a power of each of these variables.
    fn with_powers(mut self, factor: i32, exponent: i32, variables: std::ops::Range<usize>) -> Self {
        let n = self.0[0].1.len();
        self.0.extend(variables.map(|i| (factor, (0..n).map(|j| exponent * i32::from(i == j)).collect())));
        self
    }

    fn at(&self, point: &[f64]) -> f64 {
        let monomial =
            |exponents: &[i32]| point.iter().zip(exponents).map(|(x, &e)| x.powi(e)).product::<f64>();
        self.0.iter().map(|(factor, exponents)| f64::from(*factor) * monomial(exponents)).sum()
    }

    fn text(&self) -> String {
        let term = |(factor, exponents): &(i32, Vec<i32>)| {
            let powers = NAMES.iter().zip(exponents).map(|(name, exponent)| format!("*{name}^{exponent}"));
            format!("({factor}){}", powers.collect::<String>())
        };
        self.0.iter().map(term).collect::<Vec<_>>().join(" + ")
    }
}

struct Instance {
    n: usize,
    numerator: Polynomial,
    denominator: Polynomial,
    /// Each is compared with 0.
    constraints: Vec<(Polynomial, &'static str)>,
}

impl Instance {
    fn random(random: &mut ChaCha8Rng) -> Self {
        let n = [1, 2, 2, 2, 3][random.random_range(0..5)];
        let constant = |value: i32| Polynomial(vec![(value, vec![0; n])]);
        let mut numerator = Polynomial::random(n, random.random_range(1..=5 - n), random);
        let mut constraints = Vec::new();
        match random.random_range(0..5) {
            0 => constraints.push((constant(4).with_powers(-1, 2, 0..n), ">=")),
            1 | 2 => {
                let sides =
                    (0..n).flat_map(|i| [-1, 1].map(|sign| constant(2).with_powers(sign, 1, i..i + 1)));
                constraints.extend(sides.map(|side| (side, ">=")));
            }
            3 => numerator = numerator.with_powers(1, 2, 0..n),
            _ => {}
        }
        for _ in 0..random.random_range(0..=2) {
            let relation = [">=", ">=", ">=", "=", ">", "!="][random.random_range(0..6)];
            constraints.push((Polynomial::random(n, random.random_range(1..=2), random), relation));
        }
        let denominator = match random.random_range(0..8) {
            0 => constant(random.random_range(0..4)).with_powers(1, random.random_range(1..=2), 0..1),
            _ => constant(1),
        };
        Self { n, numerator, denominator, constraints }
    }

    fn texts(&self) -> [String; 3] {
        let constraints =
            self.constraints.iter().map(|(side, relation)| format!("{} {relation} 0", side.text()));
        let objective = format!("({})/({})", self.numerator.text(), self.denominator.text());
        [NAMES[..self.n].join(", "), objective, constraints.collect::<Vec<_>>().join(", ")]
    }

    fn is_feasible(&self, point: &[f64], slack: f64) -> bool {
        let holds = |(side, relation): &(Polynomial, &str)| match (side.at(point), *relation) {
            (value, ">=") => value >= -slack,
            (value, ">") => value > -slack,
            (value, "=") => value.abs() <= slack,
            (value, _) => value != 0.0 || slack > 0.0,
        };
        self.denominator.at(point) != 0.0 && self.constraints.iter().all(holds)
    }

    fn value(&self, point: &[f64]) -> f64 {
        self.numerator.at(point) / self.denominator.at(point)
    }

    /// The least value on a grid that is fine near the origin and reaches far; infinite if no point is feasible.
    fn sampled_minimum(&self) -> f64 {
        let sizes = (0..=16).map(|k| f64::from(k) / 8.0).chain([2.5, 3.0, 4.0, 6.0, 16.0, 64.0, 1024.0]);
        let axis: Vec<f64> = sizes.flat_map(|size| [size, -size]).collect();
        let point =
            |index: usize| (0..self.n as u32).map(|i| axis[index / axis.len().pow(i) % axis.len()]).collect();
        let grid = (0..axis.len().pow(self.n as u32)).map(point);
        let feasible = grid.filter(|point: &Vec<f64>| self.is_feasible(point, 0.0));
        feasible.map(|point| self.value(&point)).fold(f64::INFINITY, f64::min)
    }
}

fn approximate(interval: &Interval) -> f64 {
    let scaled = (&interval.low * BigRational::from_integer((1u64 << 50).into())).to_integer();
    scaled.to_string().parse::<f64>().unwrap() / 2f64.powi(50)
}

#[test]
fn no_sampled_point_beats_a_global_minimum() {
    let mut verdicts = Vec::new();
    for seed in 0..300 {
        let instance = Instance::random(&mut ChaCha8Rng::seed_from_u64(seed));
        let texts = instance.texts();
        let (found, sampled) = (minimum(&texts[0], &texts[1], &texts[2]), instance.sampled_minimum());
        let (value, context) =
            (found.value.as_ref().map(approximate), format!("seed {seed}: {texts:?} {found:?}"));
        for sides in &found.points {
            let point: Vec<f64> = sides.iter().map(approximate).collect();
            assert!(instance.is_feasible(&point, 1e-9), "{context}");
            assert!((instance.value(&point) - value.unwrap()).abs() < 1e-6, "{context}");
        }
        match found.verdict {
            Optimality::Global => assert!(value.unwrap() <= sampled + 1e-9, "{sampled} is less; {context}"),
            Optimality::Infeasible => assert!(value.is_none() && sampled == f64::INFINITY, "{context}"),
            Optimality::Infimum => assert!(value.unwrap() <= sampled + 1e-9, "{sampled} is less; {context}"),
            verdict => assert_eq!(verdict, Optimality::Unbounded, "{context}"),
        }
        verdicts.push(found.verdict);
    }
    let counts = [Optimality::Global, Optimality::Unbounded, Optimality::Infeasible]
        .map(|verdict| verdicts.iter().filter(|&&found| found == verdict).count());
    assert!(counts[0] >= 140 && counts[1] >= 25 && counts[2] >= 15, "{counts:?}");
}
