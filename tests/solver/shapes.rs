//! Problems that are not of the paper's shape.

use rankdrop::{Completeness, Options, Problem, bounds};

use super::support::*;

fn equations(variables: &str, list: &str, nonzero: &str) -> Problem {
    let mut program = program(variables);
    let (list, nonzero) = (nodes(&mut program, list), nodes(&mut program, nonzero));
    Problem::of_equations(&program, &list).unwrap().with_nonzero(&program, &nonzero).unwrap()
}

#[test]
fn spare_equations_remove_points_and_lower_multiplicities() {
    for (list, expected) in [
        ("x^2, x*y, y^2", vec![(3, 1)]),
        ("x^2 - 1, y^2 - 1, x - y", vec![(1, 2)]),
        ("x^2*(x - 1), y, x*(x - 1)^2", vec![(1, 2)]),
        ("x^2 - y, x*y - 8, (x + y)^2 - x^2 - 2*x*y - y^2", vec![(1, 3)]),
        ("(x - y)*(x - 2), (x - y)*(y - 5), (x - y)*(x*y - 10)", vec![(1, 1)]),
        ("x^2 - y^2, x^3 - y^3, x - 10^9000", vec![(1, 1)]),
    ] {
        assert_eq!(pattern(&solved(&equations("x y", list, ""))), expected, "{list}");
    }
}

#[test]
fn too_many_conditions_are_reported_and_cancelled_ones_isolate_nothing() {
    for list in ["x^2 - 3, x^3 - 5", "x, (x + 1)^2 - x^2 - 2*x"] {
        let solution = solved(&equations("x", list, ""));
        assert!(solution.point_count() == 0 && solution.diagnostics().overdetermined, "{list}");
    }
    assert!(!solved(&equations("x y", "x*y - 1, x", "")).diagnostics().overdetermined);
    let cancelling = "(x + y)^2 - x^2 - 2*x*y - y^2";
    assert!(
        solved(&equations("x y", &format!("x, {cancelling}, 2*({cancelling})"), ""))
            .diagnostics()
            .underdetermined
    );
}

#[test]
fn the_bound_of_a_list_of_equations_takes_the_highest_degrees() {
    let problem = equations("x y", "x - y, x^3 - y, y^2 - x", "");
    assert_eq!(bounds(&problem, &Options::new()).unwrap().least, 6.into());
    assert_eq!(solved(&problem).completeness(), Completeness::Confirmed);
}

#[test]
fn what_must_not_vanish_removes_points_and_hides_components() {
    let solution = solved(&equations("x y", "x*(x^2 + y^2 - 25), x*(x*y - 12)", "x, y - 4"));
    assert!(pattern(&solution) == [(1, 3)] && !solution.diagnostics().positive_dimensional);
    assert_eq!(pattern(&solved(&equations("x", "(x - 1)^2*(x + 3)^2/(x - 1)", ""))), [(2, 1)]);
}

#[test]
fn a_lower_rank_has_the_points_of_its_determinantal_variety() {
    // Symmetric 3×3 matrices of rank one are the Veronese surface, of degree 4.
    let mut program = program("x y z");
    let rows = "x, y - 1, z + 2; y - 1, 3*x + y + z - 5, x - 2*z + 7; z + 2, x - 2*z + 7, 4*y - x + 3*z + 1";
    let rows: Vec<_> = rows.split(';').map(|row| nodes(&mut program, row)).collect();
    let solution = solved(&Problem::rank_at_most(&program, &rows, 1, &[]).unwrap());
    assert_eq!((pattern(&solution), setbacks(&solution)), (vec![(1, 4)], 0));
}
