use rand::{RngExt, SeedableRng};
use rankdrop::{Options, Points, Solution, Verdict, factor, rational_points, solve, verify};

use super::read;

const CYCLIC_5: &str = "a + b + c + d + e, a*b + b*c + c*d + d*e + e*a, a*b*c + b*c*d + c*d*e + d*e*a + e*a*b, \
     a*b*c*d + b*c*d*e + c*d*e*a + d*e*a*b + e*a*b*c, a*b*c*d*e - 1";

#[test]
fn each_factor_is_a_saved_result_that_solves_the_problem() {
    let mixed = "(3*x - 1)^2*(5*x^2 - 7)*(x^3 - x - 1), 11*y = x^2 + 1/2";
    let cases = [
        (CYCLIC_5, 0, [vec![2; 5], vec![4; 15]].concat()),
        (mixed, 0, vec![1, 2, 3]),
        (mixed, 59, vec![1; 6]),
        ("x^2 = 2, y^2 = 8", 0, vec![2, 2]),
        ("x*y = 1, x = 0", 0, vec![]),
    ];
    for (text, characteristic, degrees) in cases {
        let (problem, options) = (read(text), Options::new().characteristic(characteristic));
        let solution = solve(&problem, &options).unwrap();
        let parts = factor(&solution, &options).unwrap();
        assert_eq!(parts.iter().map(Solution::point_count).collect::<Vec<_>>(), degrees, "{text}");
        for part in parts {
            assert_eq!(Solution::load(part.save(&options).unwrap().as_bytes(), &options).unwrap(), part);
            assert_eq!(verify(&problem, &part, &options).unwrap().verdict, Verdict::Solutions, "{text}");
        }
    }
}

fn listed(text: &str, options: &Options) -> Vec<String> {
    let found = rational_points(&read(text), options).unwrap();
    let words =
        |coordinates: &[_]| coordinates.iter().map(ToString::to_string).collect::<Vec<String>>().join(" ");
    found
        .points
        .iter()
        .map(|point| format!("{}: {}", words(&point.coordinates), point.multiplicity))
        .collect()
}

#[test]
fn rational_points_come_with_their_multiplicities() {
    let options = Options::new();
    let text = "(3*x - 1)^2*(x^2 - 2)*(x + 4), y = x^2";
    assert_eq!(listed(text, &options), ["-4 16: 1", "1/3 1/9: 2"]);
    assert_eq!(listed(&format!("{text}, x > -4"), &options), ["1/3 1/9: 2"]);
    assert_eq!(listed(text, &options.clone().characteristic(2_147_483_629)).len(), 2);
    let binary = options.characteristic(2);
    assert_eq!(listed("x^3 + x^2, y^4 + y^3 + y^2", &binary), ["0 0: 4", "1 0: 2"]);
    assert_eq!(listed("x^3 + x^2, y^2 + y", &binary.clone().points(Points::Simple)), ["1 0: 1", "1 1: 1"]);
    // The line x = 0 is left out, and so is a pole.
    assert_eq!(listed("x*(x + 1), x*(y^2 + y)/y", &binary), ["1 1: 1"]);
}

#[test]
fn a_field_that_is_too_small_for_a_linear_form_still_lists_its_points() {
    // No form takes 17² distinct values in F_257.
    let roots = |x: &str| (0..17).map(|root| format!("({x} - {root})")).collect::<Vec<_>>().join("*");
    assert_eq!(
        listed(&format!("{}, {}", roots("x"), roots("y")), &Options::new().characteristic(257)).len(),
        289
    );
}

#[test]
fn points_in_small_fields_match_an_exhaustive_search() {
    let random = &mut rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for (p, n) in [(2u64, 7), (3, 4), (5, 3)].into_iter().cycle().take(30) {
        // A term is a coefficient and two variables, where the variable n stands for 1.
        let mut term =
            |_| (random.random_range(1..p), random.random_range(0..=n), random.random_range(0..=n));
        let equations: Vec<Vec<_>> = (0..n / 2).map(|_| (0..5).map(&mut term).collect()).collect();
        let name = |i: usize| if i == n { "1".to_owned() } else { format!("x{i}") };
        let sum = |terms: &Vec<(u64, usize, usize)>| {
            terms
                .iter()
                .map(|&(c, i, j)| format!("{c}*{}*{}", name(i), name(j)))
                .collect::<Vec<_>>()
                .join(" + ")
        };
        let all: Vec<String> =
            (0..n).map(|i| format!("x{i}^{p} - x{i}")).chain(equations.iter().map(sum)).collect();
        let grid = (0..p.pow(n as u32))
            .map(|code| (0..n as u32).rev().map(|i| code / p.pow(i) % p).chain([1]).collect());
        let solves = |x: &Vec<u64>| {
            equations.iter().all(|terms| terms.iter().map(|&(c, i, j)| c * x[i] * x[j]).sum::<u64>() % p == 0)
        };
        let line =
            |x: Vec<u64>| format!("{}: 1", x[..n].iter().map(u64::to_string).collect::<Vec<_>>().join(" "));
        let expected: Vec<String> = grid.filter(solves).map(line).collect();
        assert_eq!(listed(&all.join(", "), &Options::new().characteristic(p)), expected, "{all:?}");
    }
}
