//! Problems whose minimum is known.

use std::f64::consts::SQRT_2;

use rankdrop::{Method, Optimality, Options, Points, Sense, optimize};
use serde_json::{Value, json};

use super::support::*;

#[test]
fn problems_of_hock_and_schittkowski() {
    assert_eq!(
        global("x, y", "0.01*x^2 + y^2 - 100", "10*x - y >= 10, 2 <= x <= 50, -50 <= y <= 50", -99.96),
        1
    );
    let parcel = "x + 2*y + 2*z <= 72, 0 <= x <= 20, 0 <= y <= 11, 0 <= z <= 42";
    assert_eq!(global("x, y, z", "-x*y*z", parcel, -3300.0), 1);
    let constraints =
        "a^2 + b^2 + c^2 + d^2 = 40, a*b*c*d >= 25, 1 <= a <= 5, 1 <= b <= 5, 1 <= c <= 5, 1 <= d <= 5";
    assert_eq!(global("a, b, c, d", "a*d*(a + b + c) + c", constraints, 17.0140173), 1);
}

#[test]
fn polytopes_and_ellipsoids_are_bounded() {
    assert_eq!(global("x, y", "x*y", "x + y <= 2, x - y <= 2, x >= -1", -3.0), 1);
    assert_eq!(global("x, y, z", "-x*y*z", "x + y + z = 3, x >= 0, y >= 0, z >= 0", -1.0), 1);
    assert_eq!(global("x, y", "x + y", "5*x^2 - 8*x*y + 5*y^2 <= 2", -2.0), 1);
    assert_eq!(global("x, y, z", "x^3 + 2*y^3 + 3*z^3 + x*y*z", "x^2 + y^2 + z^2 = 1", -3.0), 1);
    assert_eq!(global("x, y, z", "x + y + z", "x^2 + y^2 = 1, (z - x)^2 <= 4", -2.0 - 5f64.sqrt()), 1);
    assert_eq!(global("x, y, z", "x - z", "x^2 + y^2 <= z, z <= 4", -6.0), 1);
    assert_eq!(global("x, y", "x + y", "x^4 + y^4 - x^3*y <= 1, x = y", -2.0), 1);
}

#[test]
fn an_objective_that_grows_needs_no_bounds() {
    assert_eq!(global("x, y", "x^2 + y^2", "x*y = 1", 2.0), 2);
    assert_eq!(global("x, y", "4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4", "", -1.0316284535), 2);
    assert_eq!(global("x, y", "(x^2 + y - 11)^2 + (x + y^2 - 7)^2", "", 0.0), 4);
    assert_eq!(global("x, y", "100*(y - x^2)^2 + (1 - x)^2", "", 0.0), 1);
    assert_eq!(global("x, y", "x^4 + y^4 - 4*x*y", "", -2.0), 2);
    assert_eq!(global("x, y", "x^2 - y^2", "x = 2*y + 3", -3.0), 1);
    assert_eq!(global("x, y", "x + y", "x*y >= 1, x >= 0, y >= 0", 2.0), 1);
    assert_eq!(global("x, y", "x + y", "y >= x^2", -0.25), 1);
    assert_eq!(global("x", "x^3 - 3*x", "x >= -1", -2.0), 1);
}

#[test]
fn singular_points_and_degenerate_vertices_count_once() {
    assert_eq!(global("x, y", "x + y^2", "y^2 = x^3, x^2 + y^2 <= 4", 0.0), 1);
    let pyramid = "z >= x, z >= -x, z >= y, z >= -y, 2*z >= x + y, z <= 1";
    assert_eq!(global("x, y, z", "3*z + x", pyramid, 0.0), 1);
    // Four curves meet at (√2, √2).
    assert_eq!(
        global("x, y", "x + 2*y", "x^2 >= 2, y^2 >= 2, x*y >= 2, x^3 >= 2*y, 0 <= x, 0 <= y", 3.0 * SQRT_2),
        1
    );
    assert_eq!(global("x, y", "x^2 + y", "x + y = 1, 2*x + 2*y = 2, x >= 1, 3*x >= 3, x <= 1", 1.0), 1);
    // The line y = 0 lies in both faces, so that their vertex is no point.
    assert_eq!(global("x, y", "(x + 1)^2 + (y + 1)^2", "y >= 0, x*y >= 0, x >= 0", 2.0), 1);
}

#[test]
fn values_are_compared_exactly_across_faces() {
    let (objective, tiny) = ("(x^2 - 2)*(x - 3)", "10^-100");
    // The value 0 at the irrational ends, and at the rational one.
    assert_eq!(global("x", &format!("-{objective}"), "x^2 >= 2, 0 <= x <= 3", 0.0), 2);
    let band = |more: &str| format!("x^2 >= 2, x^2 <= 3{more}, x >= 0");
    assert_eq!(global("x", "-(2*x^2 - 5)^2 + x*(x^2 - 2)*(x^2 - 3)/1000", &band(""), -1.0), 2);
    assert_eq!(global("x", "-(2*x^2 - 5)^2", &band(&format!(" + {tiny}")), -1.0), 1);
    // One point is on two faces, and each of them has another one very near it.
    let (objective, gaps) =
        (format!("y^2*(y^2 - ({tiny})^2) - x"), format!("y*(y - {tiny}) >= 0, y*(y + {tiny}) >= 0"));
    assert_eq!(global("x, y", &objective, &format!("x^2 <= 2, {gaps}"), -SQRT_2), 3);
}

#[test]
fn critical_points_that_are_not_isolated_are_sampled() {
    assert!(global("x, y", "(x^2 + y^2 - 1)^2", "-2 <= x <= 2, -2 <= y <= 2", 0.0) > 0);
    assert!(global("x, y, z", "x + y + z", "x + y + z >= 1, x >= 0, y >= 0, z >= 0", 1.0) >= 3);
    assert!(global("x, y, z", "x^2 + y^2 + z^2", "x^2 + y^2 + z^2 >= 2", 2.0) > 0);
    assert!(global("x, y", "5", "x^2 + y^2 <= 1", 5.0) > 0);
    // The curve has one real point, none, and none that is feasible.
    assert_eq!(global("x, y", "(x^2 + y^2)^2", "", 0.0), 1);
    assert_eq!(global("x, y", "(x^2 + y^2 + 1)^2", "", 1.0), 1);
    assert_eq!(global("x, y", "(x^2 + y^2 - 9)^2", "-1 <= x <= 1, -1 <= y <= 1", 49.0), 4);
    // The two planes meet in singular points, and the twisted cubic has a spare equation.
    assert_eq!(global("x, y, z", "z^2 + x + y", "x*y = 0, 0 <= x <= 1, 0 <= y <= 1", 0.0), 1);
    assert_eq!(global("x, y, z", "x^2 + y^2 + z^2", "y = x^2, z = x*y, x*z = y^2", 0.0), 1);
}

#[test]
fn open_conditions_and_quotients() {
    assert_eq!(global("x", "x^2 - 2*x", "x > 0", -1.0), 1);
    assert_eq!(global("x", "(x^2 - 1)^2", "x != 1", 0.0), 1);
    assert_eq!(global("x", "x + 2/x", "x > 0", 2.0 * SQRT_2), 1);
    assert_eq!(global("x", "-x - 2/x", "x < 0", 2.0 * SQRT_2), 1);
    assert_eq!(global("x", "1/x + 4/(1 - x)", "0 < x < 1", 9.0), 1);
    assert_eq!(global("x", "x/(1 + x^2)", "", -0.5), 1);
    assert_eq!(global("x", "x/(x^2 + x + 1)", "-5 <= x <= 5", -1.0), 1);
    assert_eq!(global("x, y", "x/y + y/x + x", "1 <= x <= 2, 1 <= y <= 3", 3.0), 1);
    assert_eq!(global("x, y", "x + y", "1/x + 1/y <= 1, x >= 1, y >= 1", 4.0), 1);
    assert_eq!(global("x, y", "-x^2*y*(1 - x - y)", "x > 0, y > 0, x + y < 1", -1.0 / 64.0), 1);
    assert_eq!(global("x, y", "1/(x - y)", "x^2 = 1, y^2 = 1, x*y < 5", -0.5), 1);
}

#[test]
fn empty_sets_are_infeasible() {
    infeasible("x, y", "x + 2*y", "x^2 + y^2 <= 1, (x - 3)^2 + (y - 1)^2 <= 2");
    infeasible("x, y", "x*y", "x + y >= 3, x <= 1, y <= 1");
    infeasible("x, y", "x", "x > y, y >= x");
    infeasible("x, y", "x", "x^2 + y^2 = -1");
    infeasible("x, y", "x^3", "y >= x^2 + 1, y <= x");
    infeasible("x", "x", "x^2 = 2, x^3 > 2*x");
}

#[test]
fn a_maximum_is_written_as_json() {
    let problem = problem("x, y", "x*y - 1/2", "x^2 + y^2 <= 2");
    let found = optimize(&problem, Sense::Maximize, 64, &Options::new()).unwrap();
    let text = found.to_json(&Options::new()).unwrap();
    let expected = json!({
        "variables": ["x", "y"], "verdict": "global", "certainty": "proved", "reason": found.reason, "value": ["1/2", "1/2"],
        "points": [[["-1", "-1"], ["-1", "-1"]], [["1", "1"], ["1", "1"]]],
    });
    assert!(
        serde_json::from_str::<Value>(&text).unwrap() == expected && found.reason.contains("maximum"),
        "{text}"
    );
    let text = minimum("x", "x", "x^2 <= -1").to_json(&Options::new()).unwrap();
    assert!(text.contains(r#""value": []"#) && text.contains(r#""points": []"#), "{text}");
}

#[test]
fn the_optimum_does_not_depend_on_the_options() {
    for objective in ["x^3 - x*y + y", "(x^2 + y^2 - 1)^2", "x^2*y^2 - x"] {
        let problem = problem("x, y", objective, "x^2 + 2*y^2 <= 3, x + y <= 1");
        let find = |options: Options| optimize(&problem, Sense::Minimize, 100, &options).unwrap();
        let expected = find(Options::new());
        assert_eq!(expected.verdict, Optimality::Global, "{expected:?}");
        assert_eq!(find(Options::new().method(Method::Homotopy).seed(5)), expected);
        assert_eq!(find(Options::new().method(Method::Groebner).threads(1).points(Points::Simple)), expected);
    }
}
