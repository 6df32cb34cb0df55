//! The choice between the methods, and problems with far fewer points than their bound.

use rankdrop::{ErrorKind, Method, Options, Problem, Start, solve};

use super::support::*;

fn groebner() -> Options {
    Options::new().method(Method::Groebner)
}

/// The orthogonal 3×3 matrices that are critical for the distance to a fixed one.
fn nearest_orthogonal_matrix() -> Problem {
    let distance = "(a-3)^2 + (b+1)^2 + (c-4)^2 + (d-1)^2 + (e+5)^2 + (f-9)^2 + (g-2)^2 + (h-6)^2 + (i+5)^2";
    let rows = "a^2+b^2+c^2-1, d^2+e^2+f^2-1, g^2+h^2+i^2-1, a*d+b*e+c*f, a*g+b*h+c*i, d*g+e*h+f*i";
    optimization("a b c d e f g h i", distance, rows)
}

#[test]
fn a_problem_that_the_homotopy_refuses_for_its_bound_is_solved() {
    let (problem, limit) = (nearest_orthogonal_matrix(), Some(200 << 20));
    assert_eq!(solve(&problem, &homotopy().memory_limit(limit)).unwrap_err().kind(), ErrorKind::Limit);
    let solution = solve(&problem, &Options::new().memory_limit(limit)).unwrap();
    assert_eq!((pattern(&solution), solution.diagnostics().method), (vec![(1, 8)], Some(Method::Groebner)));
    assert!(setbacks(&solution) == 0 && solution.diagnostics().reason.contains("bound"));
}

#[test]
fn minors_that_would_explode_go_to_the_homotopy() {
    // The determinant has the degree 40 in ten variables, until the equations leave only one.
    let variables: Vec<String> = (0..10).map(|i| format!("x{i}")).collect();
    let matrix = format!("({} + 1)^20, 2; x0, ({} - 3)^20", variables.join("+"), variables.join("-"));
    let equations: Vec<String> = (1..10).map(|i| format!("x{i} - x0 - {i}")).collect();
    let problem = problem(&variables.join(" "), &matrix, &equations.join(","));
    let solution = solve(&problem, &Options::new()).unwrap();
    assert_eq!((solution.point_count(), solution.diagnostics().method), (40, Some(Method::Homotopy)));
    let error = solve(&problem, &groebner()).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains("too long to expand"), "{error}");
}

#[test]
fn a_start_system_implies_the_homotopy() {
    let problem = problem("x", "x^2 - 2", "");
    let solution = solve(&problem, &Options::new().start(Start::Column)).unwrap();
    assert_eq!(solution.diagnostics().method, Some(Method::Homotopy));
    assert_eq!(solve(&problem, &groebner().start(Start::Row)).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn isolated_points_are_told_from_embedded_ones_and_keep_their_multiplicities() {
    for (equations, expected) in [
        // A plane and a line, which has an embedded point at the origin.
        ("z*x^2*(x - 1), z*x*y*(y - 2), z*x*(z - 3)^2", vec![(2, 2)]),
        ("x^2, x*y, x*z", vec![]),
        ("(x - y)*(x - 1)^2, (x - y)*(y - 2)^3, (x - y)*(z^2 - 2)", vec![(6, 2)]),
        ("x*(x - 1), x*y^2, y*(z - 1) + x*z^2", vec![(4, 1)]),
    ] {
        let solution = solved(&problem("x y z", equations, ""));
        assert!(pattern(&solution) == expected && solution.diagnostics().positive_dimensional, "{equations}");
    }
}

#[test]
fn multiple_points_with_long_coordinates_need_no_further_prime() {
    let (a, b) = ("(3^400*x^2 - 5^300*x + 1)", "(7^200*y - x - 11^150)");
    for (matrix, expected) in [
        (format!("{a}^2 + {b}, {b}"), (2, 2)),
        (format!("{a}^2, {b}^2"), (4, 2)),
        (format!("{a}, {b}, 0; 0, {a}, {b}"), (3, 2)),
    ] {
        let problem = problem("x y", &matrix, "");
        let monitor = rankdrop::Monitor::new();
        let solution = solve(&problem, &homotopy().monitor(&monitor)).unwrap();
        assert_eq!((pattern(&solution), setbacks(&solution)), (vec![expected], 0));
        // Chinese remaindering has no such stage.
        assert!(monitor.timings().iter().any(|timing| timing.0 == rankdrop::Stage::Lift));
        assert_eq!(solve(&problem, &groebner()).unwrap(), solution);
    }
}

#[test]
fn a_point_too_deep_to_deflate_is_found_by_chinese_remaindering() {
    let solution = solved(&problem("x y", "y - (3^100*x - 5^90)^12, y", ""));
    assert_eq!(pattern(&solution), [(12, 1)]);
}

#[test]
fn coordinates_in_a_long_fixed_ratio_need_no_retry() {
    let roots: Vec<String> = (1..=60).map(|k| format!("(x - {k})")).collect();
    for exponent in [100, 300, 1000] {
        let problem = problem("x y", &format!("{}, y - 10^{exponent}*x", roots.join("*")), "");
        for seed in 0..4 {
            let solution = solve(&problem, &Options::new().seed(seed)).unwrap();
            assert_eq!((solution.point_count(), setbacks(&solution)), (60, 0));
        }
    }
}

#[test]
fn a_pair_of_binomials_has_its_points() {
    assert_eq!(
        pattern(&solve(&problem("x y", "x^2*y^7 - 5, x*y^150 - 3", ""), &Options::new()).unwrap()),
        [(1, 293)]
    );
}

#[test]
fn a_fat_point_is_split_from_many_simple_ones() {
    let problem = problem("x y", "x^7 + 3*x*y^5 - y^2 + 2*x^2, y^7 - 5*x^4*y + x*y + 7*x^2", "");
    let solution = solved(&problem);
    assert_eq!((pattern(&solution), setbacks(&solution)), (vec![(1, 45), (4, 1)], 0));
}

#[test]
fn more_rational_points_than_a_short_prime_tells_apart_are_lifted_from_a_medium_one() {
    let roots = |variable: &str, seed: u64| {
        (1..=30)
            .map(|k| format!("({variable} - {})", (k * k * k * seed) % 100_003))
            .collect::<Vec<_>>()
            .join("*")
    };
    let problem = problem("x y", &format!("{}, {}", roots("x", 7919), roots("y", 6007)), "");
    let solution = solve(&problem, &groebner()).unwrap();
    assert_eq!((solution.point_count(), solution.diagnostics().fallbacks), (900, 1));
}
