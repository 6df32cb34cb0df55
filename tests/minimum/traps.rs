//! Problems whose best isolated critical point is not the minimum, and sets that only seem to be empty.

use rankdrop::Optimality;

use super::support::*;

/// The minimum is found, or no claim is made.
#[track_caller]
fn never_wrong(variables: &str, objective: &str, constraints: &str, value: f64) {
    let found = minimum(variables, objective, constraints);
    let is_right = found.verdict == Optimality::Global && is_near(found.value.as_ref().unwrap(), value);
    assert!(is_right || found.verdict == Optimality::Unproved, "{found:?}");
}

#[test]
fn better_values_far_away() {
    assert!(is_near(&unproved("x, y", "(x*y - 1)^2 + x^2", "", "bound y").value.unwrap(), 1.0));
    unproved("x", "x^3 - x", "", "bound x");
    unproved("x", "x^3 - x", "x <= 5", "bound x");
    unproved("x, y", "x^2 + y^2*(1 - x)^3", "", "bound");
    // The leading forms are only semidefinite, or indefinite by a hair.
    unproved("x, y", "(x - y)^4 - x*y + x^2/2 + y^2/4", "", "bound");
    unproved("x, y", "x^2 + y^2 + 2.0000000000000000000001*x*y", "", "bound");
    unproved("x, y", "x^4 + y^4 - 1.76*x^3*y + x^2 + y^2", "", "bound");
    unproved("x, y, z", "x^2 + y^2 + z^2 - 1.5*(x*y + y*z + z*x)", "", "bound");
    unproved("x, y", "x^2 + y^2 + x^2*y^2*y", "y <= 1", "bound");
    // A bounded variable in a leading coefficient, and a square that a later term outweighs.
    unproved("x, y", "x^2*(1 + y) + y^2", "-2 <= y <= 2", "bound x");
    unproved("x, y", "(x - y)^2 + y^2 - y^4", "", "bound");
    // A hyperbola, a parabola and a strip are no ellipses.
    unproved("x, y", "-x^2", "x^2 - y^2 = 1", "bound");
    unproved("x, y", "-y", "(x - y)^2 <= x + y", "bound");
    unproved("x, y", "x^3 - 3*x + y", "0 <= y - x <= 1", "bound");
}

#[test]
fn better_values_near_excluded_points() {
    unproved("x", "x^3 - 3*x", "-3 < x <= 3", "strict inequality 1");
    unproved("x", "x^2", "x != 0, -1 <= x <= 2", "nonzero");
    unproved("x, y", "x^2 + y^2", "y != 0, x^2 + y^2 <= 1, x >= -1/2", "nonzero");
    unproved("x", "x^3/x", "-1 <= x <= 2", "attained");
    unproved("x", "1/x", "-1 <= x <= 1", "denominator");
    unproved("x", "x^2 - 1/x^2", "-1 <= x <= 2", "denominator");
    unproved("x", "x + 1/x", "", "attained");
    unproved("x", "x - 1/x", "0 < x <= 1", "denominator");
    unproved("x", "(x^2 - 1)^2/(1 + x^6) + 1/(1 + x^2)", "", "bound x");
    unproved("x, y", "x^2/(x^2 + y^2) + x^2 + y^2", "x^2 + y^2 <= 1", "");
}

#[test]
fn better_values_on_components() {
    // Multiple components, surfaces, and components that are singular on the face.
    never_wrong("x, y", "(x^2 + y^2 - 1)^4", "x^2 + y^2 <= 4", 0.0);
    never_wrong("x, y, z", "(x^2 + y^2 + z^2 - 1)^2", "", 0.0);
    never_wrong("x, y", "(x - 1)^2 + y^2", "(x^2 + y^2 - 4)^2 <= 0", 1.0);
    never_wrong("x, y", "x", "(x^2 + y^2 - 1)^2*((x - 5)^2 + y^2 - 1) = 0, -9 <= x <= 9, -9 <= y <= 9", -1.0);
    never_wrong("x, y, z", "z + x^2", "x^2 + y^2 = 0, z^2 <= 2", -std::f64::consts::SQRT_2);
    // The handle of Whitney's umbrella is singular, and the objective is not constant on it.
    never_wrong("x, y, z", "(z + 2)^2 + x^2 + y^2", "x^2 = y^2*z", 0.0);
    // The curve leaves the box, and is feasible only near a corner.
    never_wrong("x, y", "(x + y - 1.99)^2", "-1 <= x <= 1, -1 <= y <= 1", 0.0);
}

#[test]
fn a_set_without_a_critical_point_need_not_be_empty() {
    assert_eq!(unproved("x, y", "x + y", "x*y = -1, x >= 0", "no critical point").value, None);
    unproved("x", "x", "0 < x < 1", "no critical point");
    unproved("x", "x", "", "no critical point");
    never_wrong("x, y", "x", "(x^2 + y^2 - 1)^2 <= 0", -1.0);
    assert_eq!(global("x, y", "y", "x^2 + y^2 <= 1, (x - 2)^2 + y^2 <= 1", 0.0), 1);
    assert_eq!(global("x, y", "x + y", "(x - 1)^2 + (y - 2)^2 = 0", 3.0), 1);
}
