//! A caller's own homotopy.

use rankdrop::{Completeness, ErrorKind, Homotopy, Options, Points, Result, Solution, solve, solve_homotopy};

use super::support::*;

/// The parameter is T.
fn homotopy(variables: &str, equations: &str, start: &Solution) -> Result<Homotopy> {
    let mut program = program(variables);
    let equations = nodes(&mut program, equations);
    Homotopy::new(&program, program.find_variable("T").unwrap(), &equations, start)
}

fn follow(variables: &str, equations: &str, start: &Solution) -> Result<Solution> {
    solve_homotopy(&homotopy(variables, equations, start)?, &Options::new())
}

fn same_points(a: &Solution, b: &Solution) -> bool {
    (a.linear_form(), a.w(), a.v(), a.multiplicities()) == (b.linear_form(), b.w(), b.v(), b.multiplicities())
}

/// x = ±1.
fn two_points() -> Solution {
    Solution::from_parametrization(&["x"], &[1.into()], &rationals("-1/2 0 1/2"), &[rationals("1")]).unwrap()
}

#[test]
fn one_result_starts_the_next_solve() {
    let start = solved(&problem("x y", "x^2 + 3*y - 7, y^2 - x*y + 2", ""));
    let next = follow("x T y", "x^2 + 3*y - 7 + T*(x*y + 5), y^2 - x*y + 2 - T^2*x", &start).unwrap();
    assert!(same_points(&next, &solved(&problem("x y", "x^2 + 3*y + x*y - 2, y^2 - x*y + 2 - x", ""))));
    assert_eq!((next.point_count(), next.completeness()), (4, Completeness::Conditional));
    let back = follow("T x y", "x^2 + 3*y + x*y - 2 - T*(x*y + 5), y^2 - x*y + 2 - x + T*x", &next).unwrap();
    assert!(same_points(&back, &start));
}

#[test]
fn branches_meet_diverge_and_land_on_curves() {
    let met = homotopy("T x", "x^2 - 1 + T", &two_points()).unwrap();
    assert_eq!(pattern(&solve_homotopy(&met, &Options::new()).unwrap()), [(2, 1)]);
    assert_eq!(solve_homotopy(&met, &Options::new().points(Points::Simple)).unwrap().point_count(), 0);
    let diverged = follow("T x", "(1 - T)*x^2 + 3*T*x - 1", &two_points()).unwrap();
    assert_eq!((text(diverged.w()), diverged.diagnostics().diverged), ("-1 3".into(), 1));
    assert_eq!(follow("T x", "(1 - T)*(x^2 - 1 - T)", &two_points()).unwrap().diagnostics().on_components, 2);
}

#[test]
fn more_equations_than_unknowns() {
    let start = solved(&problem("x y", "x, y, 1; y, 1, x", ""));
    let (a, b) = ("(y + 2*T)", "(x - T*y)");
    let end = follow("x y T", &format!("x - y*{a}, x*{b} - {a}, y*{b} - 1"), &start).unwrap();
    assert!(
        same_points(&end, &solved(&problem("x y", "x, y, 1; y + 2, 1, x - y", ""))) && end.point_count() == 3
    );
}

/// Until order 60 the branches look constant, and those constants solve the system at T = 1 too.
#[test]
fn a_series_that_only_looks_rational_is_not_believed() {
    let start = solved(&problem("x", "x", ""));
    assert_eq!(text(follow("x T", "(x - T^60)*(x - 5 + 5*T^60)", &start).unwrap().w()), "-1 1");
}

#[test]
fn a_given_degree_and_a_prime_field_are_honoured() {
    let path = || homotopy("T x", "x^2 - 1 - 4*T^30", &two_points()).unwrap();
    assert_eq!(text(solve_homotopy(&path().curve_degree(30), &Options::new()).unwrap().w()), "-5 0 1");
    let modular = Options::new().characteristic(65_521);
    assert_eq!(text(solve_homotopy(&path(), &modular).unwrap().w()), "65516 0 1");
    let error = solve_homotopy(&path().curve_degree(2), &Options::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::Input && error.message().contains("given degree"), "{error}");
    let start = solve(&problem("x", "x^2 - 1", ""), &modular).unwrap();
    assert!(follow("T x", "x^2 - 1 - T", &start).unwrap_err().message().contains("characteristic 65521"));
}

#[test]
fn a_wrong_start_is_named() {
    let inconsistent =
        Solution::from_parametrization(&["x"], &[2.into()], &rationals("-1 0 1"), &[rationals("2")]).unwrap();
    for (variables, equations, start, cause) in [
        ("T x", "x^2 - 2 + T", two_points(), "do not solve"),
        ("T x", "(x^2 - 1)*(x - 1) + T", two_points(), "not a simple solution"),
        ("T x", "(x^2 - 1)*(x - 3) + T", two_points(), "every solution at T = 0"),
        ("T x", "x^2 - 1 + T, (x^2 - 1)*x", two_points(), "on a curve of solutions"),
        ("T x", "x^2 - 1 + T", inconsistent, "not a parametrization"),
        ("T y", "y^2 - 1", two_points(), "variables"),
        ("T x", "", two_points(), "at least 1 equation"),
    ] {
        let error = follow(variables, equations, &start).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.message().contains(cause), "{equations}: {error}");
    }
}
