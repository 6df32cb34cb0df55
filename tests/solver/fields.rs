//! Solving over a caller's prime field.

use rankdrop::{BigInt, ErrorKind, Options, Solution, solve};

use super::random_problems::Sample;
use super::support::*;

fn over(p: u64) -> Options {
    Options::new().characteristic(p)
}

/// The monic form of a solution over Q, modulo p.
fn reduced(solution: &Solution, p: u64) -> Vec<Vec<BigInt>> {
    let p = BigInt::from(p);
    let residue = |c: &rankdrop::BigRational| (c.numer() * c.denom().modinv(&p).unwrap() % &p + &p) % &p;
    [solution.monic_w()]
        .into_iter()
        .chain(solution.monic_v())
        .map(|list| list.iter().map(residue).collect())
        .collect()
}

#[test]
fn a_good_prime_gives_the_answer_over_q_reduced() {
    for (seed, p) in (200..224).zip([65_521, 1_073_741_827, 2_147_483_647].into_iter().cycle()) {
        let problem = Sample::new(seed).problem();
        let rational = solve(&problem, &Options::new()).unwrap();
        let modular = solve(&problem, &ways()[seed as usize % 5].clone().characteristic(p)).unwrap();
        assert_eq!(
            (reduced(&modular, p), pattern(&modular)),
            (reduced(&rational, p), pattern(&rational)),
            "seed {seed}"
        );
    }
}

#[test]
fn the_characteristic_changes_the_problem() {
    let merged = solve(&problem("x", "x*(x - 65521)", ""), &over(65_521)).unwrap();
    assert_eq!((pattern(&merged), text(merged.w())), (vec![(2, 1)], "0 1".into()));
    let lost = solve(&problem("x", "(65000*x + 521*x - 1)*(x + 2)", ""), &over(65_521)).unwrap();
    assert_eq!(text(lost.w()), "2 1");
    let vanished = solve(&problem("x y", "x, y, 1; 65521, 0, 0", ""), &over(65_521)).unwrap();
    assert!(vanished.diagnostics().underdetermined);
}

#[test]
fn a_small_field_gives_the_homotopy_the_right_points_or_a_prime_that_works() {
    let problem = problem("x y", "x*(x - 1)*(x - 2)^2, y*(y - 1)*(y - 3)", "");
    let (mut refusals, over) = (0, |p| homotopy().characteristic(p));
    for p in [2, 3, 5, 7, 11, 13, 17, 31, 101, 251, 1009] {
        let solution = solve(&problem, &over(p)).unwrap_or_else(|error| {
            assert!(error.kind() == ErrorKind::Input && error.message().contains("too small"), "{error}");
            refusals += 1;
            solve(&problem, &over(error.message().rsplit(' ').next().unwrap().parse().unwrap())).unwrap()
        });
        assert_eq!(pattern(&solution), [(1, 6), (2, 3)], "modulo {p}");
    }
    assert!((4..11).contains(&refusals));
}

#[test]
fn any_field_will_do_where_a_linear_form_separates_the_points() {
    for (p, equations, expected) in [
        (2, "x^5 + x^2 + 1, y - x^2", vec![(1, 5)]),
        (2, "x^2*(x + 1)^4, y + x", vec![(2, 1), (4, 1)]),
        (3, "x^3*(x - 1), y^3", vec![(3, 1), (9, 1)]),
        (2, "(x + y)*(x^3 + x + 1), (x + y)*(y + 1)", vec![(1, 3)]),
        (3, "x*(x - 1)^3, x*(y^2 + 1)", vec![(3, 2)]),
        (13, "x*(x - 1)*(x - 2)^2, y*(y - 1)*(y - 2)", vec![(1, 6), (2, 3)]),
    ] {
        assert_eq!(
            pattern(&solve(&problem("x y", equations, ""), &over(p)).unwrap()),
            expected,
            "{equations}"
        );
    }
    let square = problem("x y", "x*(x - 1), y*(y - 1)", "");
    let error = solve(&square, &over(3)).unwrap_err();
    assert!(error.kind() == ErrorKind::Input && error.message().contains("no linear form"), "{error}");
    let named = error.message().rsplit(' ').next().unwrap().parse().unwrap();
    assert_eq!(solve(&square, &over(named)).unwrap().point_count(), 4);
}

#[test]
fn bad_characteristics_and_denominators_are_named() {
    let problem = problem("x", "x - 1/101", "");
    for (p, cause) in [
        (1, "prime below 2^31"),
        (65_520, "prime below 2^31"),
        (2_147_483_659, "prime below 2^31"),
        (101, "1/101"),
    ] {
        let error = solve(&problem, &over(p)).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.message().contains(cause), "{error}");
    }
}
