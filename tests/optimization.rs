//! Critical points in the order of their values, and the polynomial of those values.

use std::time::Duration;

use crate::real_support::*;
use rankdrop::{
    BigInt, CriticalPoint, ErrorKind, Options, Problem, Solution, critical_points, critical_values,
    real_points, solve,
};

/// The sorted points, checked against the boxes and against the polynomial of the values.
fn sorted(problem: &Problem, solution: &Solution, precision: u64) -> Vec<CriticalPoint> {
    let list = critical_points(problem, solution, precision, &Options::new()).unwrap();
    assert_eq!(
        list,
        critical_points(problem, solution, precision, &Options::new().threads(1).seed(9)).unwrap()
    );
    let boxes = real_points(solution, precision, &Options::new()).unwrap();
    assert!(boxes.len() == list.len() && boxes.iter().all(|b| list.iter().any(|entry| entry.point == *b)));
    let polynomial = values(problem, solution);
    for entry in &list {
        assert_narrow(&entry.value, precision);
        let signs = [&entry.value.low, &entry.value.high].map(|end| sign_at(&polynomial, end));
        assert!(signs[0] != signs[1] || signs[0].is_eq());
    }
    for (a, b) in list.iter().zip(list.iter().skip(1)) {
        let is_next = b.level == a.level + 1 && !at_most(&b.value.low, &a.value.high);
        assert!(is_next || (a.level == b.level && a.value == b.value));
    }
    list
}

fn values(problem: &Problem, solution: &Solution) -> Integers {
    critical_values(problem, solution, &Options::new()).unwrap().coefficients()
}

fn levels(list: &[CriticalPoint]) -> Vec<usize> {
    list.iter().map(|entry| entry.level).collect()
}

#[test]
fn equal_values_share_a_level() {
    // Minima −4 at ±√2, and a maximum at 0.
    let (problem, solution) =
        (objective_problem("x", "x^4 - 4*x^2", &[]), roots_of(&integers(&[0, -2, 0, 1])));
    for precision in [0, 64, 1000] {
        let list = sorted(&problem, &solution, precision);
        assert_eq!(levels(&list), [0, 0, 1]);
        assert!(holds(&list[0].value, &ratio("-4")));
        assert_eq!((&list[2].value.low, &list[2].value.high), (&ratio("0"), &ratio("0")));
    }
    assert_eq!(values(&problem, &solution), integers(&[0, 4, 1]));
}

/// The sorted critical points of an objective without constraints. The time limit turns a refinement
/// that does not end into a failure.
fn solved(variables: &str, objective: &str, precision: u64) -> Vec<CriticalPoint> {
    let problem = objective_problem(variables, objective, &[]);
    let options = Options::new().time_limit(Some(Duration::from_secs(60)));
    let solution = solve(&problem, &options).unwrap();
    critical_points(&problem, &solution, precision, &options).unwrap();
    sorted(&problem, &solution, precision)
}

#[test]
fn irrational_points_can_tie_at_zero_and_at_any_other_value() {
    for least in ["0", "1", "-1/3", &format!("1/{}", two_to(700)), &format!("-{}", two_to(700))] {
        for precision in [0, 64, 300] {
            let list = solved("x", &format!("(x^2 - 2)^2 + {least}"), precision);
            assert_eq!(levels(&list), [0, 0, 1]);
            assert!(holds(&list[0].value, &ratio(least)));
        }
    }
}

#[test]
fn ties_at_zero_are_found_beside_other_points() {
    for (variables, objective, expected) in [
        // Himmelblau's function: one of the four minima is rational.
        ("x y", "(x^2 + y - 11)^2 + (x + y^2 - 7)^2", &[0, 0, 0, 0, 1, 2, 3, 4, 5][..]),
        // A coordinate is zero as well.
        ("x y", "(x^2 - 2)^2 + y^2", &[0, 0, 1]),
        // The points are multiple.
        ("x", "(x^2 - 2)^4", &[0, 0, 1]),
        // Another value is next to zero.
        ("x", "(x^2 - 2)^2/2^900", &[0, 0, 1]),
        // There is a second tie.
        ("x", "(x^3 - 2*x)^2", &[0, 0, 0, 1, 1]),
    ] {
        let list = solved(variables, objective, 64);
        assert_eq!(levels(&list), expected, "{objective}");
        assert!(holds(&list[0].value, &ratio("0")), "{objective}");
    }
}

#[test]
fn rational_and_irrational_points_can_tie() {
    // Chebyshev's T_6 is 1 at ±1/2 and −1 at 0 and ±√3/2.
    let problem = objective_problem("x", "32*x^6 - 48*x^4 + 18*x^2 - 1", &[]);
    let solution = roots_of(&integers(&[0, 3, 0, -16, 0, 16]));
    assert_eq!(levels(&sorted(&problem, &solution, 64)), [0, 0, 0, 1, 1]);
    assert_eq!(values(&problem, &solution), integers(&[-1, 0, 1]));
}

#[test]
fn values_that_differ_far_below_the_precision_are_ordered() {
    let solution = roots_of(&product(&[integers(&[-2, 0, 1]), integers(&[-3, 0, 1])]));
    let nearly = objective_problem("x", "(x^2 - 2)*(x^2 - 3) - x/2^2000", &[]);
    let list = sorted(&nearly, &solution, 8);
    assert_eq!(levels(&list), [0, 1, 2, 3]);
    assert!(list.is_sorted_by(|a, b| at_most(&b.point.coordinates[0].high, &a.point.coordinates[0].low)));
    // True ties, a hair apart from each other.
    let tied = objective_problem("x", "5 - x^2/2^2000", &[]);
    let list = sorted(&tied, &solution, 8);
    assert_eq!(levels(&list), [0, 0, 1, 1]);
    assert!(at_most(&list[0].point.coordinates[0].high, &ratio("-3/2")));
}

#[test]
fn values_hold_through_cancellation() {
    let problem = objective_problem("x", "(x + 10^200)^2 - 2*10^200*x - 10^400 + x/3", &[]);
    let solution = roots_of(&integers(&[-2, 0, 1]));
    assert_eq!(levels(&sorted(&problem, &solution, 64)), [0, 1]);
    assert_eq!(values(&problem, &solution), integers(&[34, -36, 9]));
}

#[test]
fn the_polynomial_is_right_when_the_first_primes_mislead() {
    let unlucky = first_primes(6);
    let solution = roots_of(&integers(&[0, -1, 1]));
    let polynomial = |objective: String| values(&objective_problem("x", &objective, &[]), &solution);
    let with_root = |bottom: BigInt, top: BigInt| vec![BigInt::ZERO, -top, bottom];
    assert_eq!(polynomial(format!("{unlucky}*x")), with_root(1.into(), unlucky.clone()));
    assert_eq!(polynomial(format!("x + {unlucky}*x^2")), with_root(1.into(), &unlucky + 1));
    assert_eq!(polynomial(format!("x/{unlucky}")), with_root(unlucky, 1.into()));
}

#[test]
fn a_problem_must_have_an_objective_and_the_same_variables() {
    let solution = roots_of(&integers(&[-2, 0, 1]));
    let cases = [
        (matrix_problem("x", &[&["x^2 - 2"]], &[]), "objective"),
        (objective_problem("t", "t", &[]), "variables"),
    ];
    for (problem, cause) in cases {
        let errors = [
            critical_points(&problem, &solution, 64, &Options::new()).unwrap_err(),
            critical_values(&problem, &solution, &Options::new()).unwrap_err(),
        ];
        assert!(
            errors.iter().all(|error| error.kind() == ErrorKind::Input && error.message().contains(cause))
        );
    }
}

#[test]
fn the_nearest_point_of_an_ellipse_comes_first() {
    let problem = objective_problem("x y", "(x - 1/2)^2 + y^2", &["x^2 + 4*y^2 - 4"]);
    let solution = solve(&problem, &Options::new()).unwrap();
    let list = sorted(&problem, &solution, 64);
    assert_eq!(levels(&list), [0, 0, 1, 2]);
    for (entry, value) in list.iter().zip(["11/12", "11/12", "9/4", "25/4"]) {
        assert!(holds(&entry.value, &ratio(value)));
    }
    assert_eq!(values(&problem, &solution), product(&[[-11, 12], [-9, 4], [-25, 4]].map(|f| integers(&f))));
}

#[test]
fn singular_points_of_the_constraints_are_listed() {
    let problem = objective_problem("x y", "x + 1", &["y^2 - x^3"]);
    let list = sorted(&problem, &solve(&problem, &Options::new()).unwrap(), 64);
    assert_eq!((list.len(), list[0].point.multiplicity, &list[0].value.high), (1, 3, &ratio("1")));
}

#[test]
fn a_minimum_on_a_curve_is_not_listed() {
    let problem = objective_problem("x y", "(x^2 + y^2 - 1)^2", &[]);
    assert_eq!(values(&problem, &solve(&problem, &Options::new()).unwrap()), integers(&[-1, 1]));
    let none = objective_problem("x y", "(x - y)^2", &[]);
    let empty = solve(&none, &Options::new()).unwrap();
    assert_eq!((sorted(&none, &empty, 64), values(&none, &empty)), (vec![], integers(&[1])));
}

#[test]
fn values_exist_over_a_prime_field_but_no_order() {
    let problem = objective_problem("x", "x^4/2 - 2*x^2", &[]);
    let solution = solve(&problem, &Options::new().characteristic(65521)).unwrap();
    assert_eq!(values(&problem, &solution), integers(&[0, 2, 1]));
    assert_eq!(
        critical_points(&problem, &solution, 64, &Options::new()).unwrap_err().kind(),
        ErrorKind::Input
    );
}

#[test]
fn a_prime_field_must_be_large_enough_and_hold_the_constants() {
    let saved =
        br#"{"variables": ["x"], "characteristic": 3, "linear_form": ["1"], "w": ["0", "2", "0", "1"],
        "v": [["0", "2", "0"]], "multiplicities": [{"multiplicity": 1, "w": ["0", "2", "0", "1"]}],
        "completeness": "confirmed"}"#;
    let whole_field = Solution::load(saved, &Options::new()).unwrap();
    let square = objective_problem("x", "x^2", &[]);
    let error = critical_values(&square, &whole_field, &Options::new()).unwrap_err();
    assert!(error.message().contains("a prime above 3"));
    let origin = solve(&square, &Options::new().characteristic(65521)).unwrap();
    let undefined = objective_problem("x", "x^2/65521", &[]);
    assert!(
        critical_values(&undefined, &origin, &Options::new()).unwrap_err().message().contains("denominator")
    );
}

#[test]
fn a_quotient_has_critical_values() {
    // ±2√2 at ±√2, and ±1/2 at ±1.
    for (objective, polynomial) in [("x + 2/x", [-8, 0, 1]), ("x/(1 + x^2)", [-1, 0, 4])] {
        let problem = read(&format!("variables: x; minimize: {objective}"));
        let solution = solve(&problem, &Options::new()).unwrap();
        assert_eq!(values(&problem, &solution), integers(&polynomial));
        assert_eq!(levels(&sorted(&problem, &solution, 64)), [0, 1]);
    }
    let problem = read("variables: x; minimize: x^2 + 3/x^2");
    assert_eq!(levels(&sorted(&problem, &solve(&problem, &Options::new()).unwrap(), 64)), [0, 0]);
    let near_pole = read("variables: x; minimize: 1/(x^2 - 2 + 10^-200); subject to: x^2 = 2");
    let list = sorted(&near_pole, &roots_of(&integers(&[-2, 0, 1])), 64);
    assert!(holds(&list[0].value, &BigInt::from(10).pow(200).into()) && levels(&list) == [0, 0]);
}

#[test]
fn a_point_at_a_pole_is_an_input_error() {
    let (problem, solution) =
        (read("variables: x; minimize: 1/(x^2 - 2)"), roots_of(&integers(&[0, -2, 0, 1])));
    let errors = [
        critical_points(&problem, &solution, 64, &Options::new()).unwrap_err(),
        critical_values(&problem, &solution, &Options::new()).unwrap_err(),
    ];
    assert!(
        errors
            .iter()
            .all(|error| error.kind() == ErrorKind::Input && error.message().contains("denominator"))
    );
}

#[test]
fn inequalities_select_among_the_critical_points() {
    let problem = read("variables: x; minimize: x^4 - 4*x^2; subject to: x^3 >= 2*x, x > -1");
    let solution = solve(&problem, &Options::new()).unwrap();
    let list = critical_points(&problem, &solution, 64, &Options::new()).unwrap();
    assert!(
        levels(&list) == [0, 1] && holds(&list[0].value, &ratio("-4")) && holds(&list[1].value, &ratio("0"))
    );
    assert_eq!(solution.point_count(), 3);
}
