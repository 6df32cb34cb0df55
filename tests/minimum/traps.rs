//! Problems whose best isolated critical point is not the minimum, and sets that only seem to be empty.

use rankdrop::{BigInt, Certainty, Optimality};

use super::support::*;

#[test]
fn better_values_far_away() {
    infimum("x, y", "(x*y - 1)^2 + x^2", "", 0.0);
    unbounded("x", "x^3 - x", "");
    unbounded("x", "x^3 - x", "x <= 5");
    unbounded("x, y", "x^2 + y^2*(1 - x)^3", "");
    // The leading forms are only semidefinite, or indefinite by a hair.
    unbounded("x, y", "(x - y)^4 - x*y + x^2/2 + y^2/4", "");
    unbounded("x, y", "x^2 + y^2 + 2.0000000000000000000001*x*y", "");
    unbounded("x, y", "x^4 + y^4 - 1.76*x^3*y + x^2 + y^2", "");
    unbounded("x, y, z", "x^2 + y^2 + z^2 - 1.5*(x*y + y*z + z*x)", "");
    unbounded("x, y", "x^2 + y^2 + x^2*y^2*y", "y <= 1");
    // A bounded variable in a leading coefficient, and a square that a later term outweighs.
    unbounded("x, y", "x^2*(1 + y) + y^2", "-2 <= y <= 2");
    unbounded("x, y", "(x - y)^2 + y^2 - y^4", "");
    // A hyperbola, a parabola and a strip are no ellipses.
    unbounded("x, y", "-x^2", "x^2 - y^2 = 1");
    unbounded("x, y", "-y", "(x - y)^2 <= x + y");
    unbounded("x, y", "x^3 - 3*x + y", "0 <= y - x <= 1");
}

#[test]
fn better_values_near_excluded_points() {
    infimum("x", "x^3 - 3*x", "-3 < x <= 3", -18.0);
    infimum("x", "x^2", "x != 0, -1 <= x <= 2", 0.0);
    infimum("x, y", "x^2 + y^2", "y != 0, x^2 + y^2 <= 1, x >= -1/2", 0.0);
    infimum("x", "x^3/x", "-1 <= x <= 2", 0.0);
    unbounded("x", "1/x", "-1 <= x <= 1");
    // The gap between the limits is to be tested inside, and not at 0.
    infimum("x", "x", "-1 < x < 0", -1.0);
    infimum("x, y", "x^2 + y^2 - 4", "x != 0, x^2 + y^2 != 4", -4.0);
    unbounded("x", "x^2 - 1/x^2", "-1 <= x <= 2");
    unbounded("x", "x + 1/x", "");
    unbounded("x", "x - 1/x", "0 < x <= 1");
    infimum("x", "(x^2 - 1)^2/(1 + x^6) + 1/(1 + x^2)", "", 0.0);
    infimum("x, y", "x^2/(x^2 + y^2) + x^2 + y^2", "x^2 + y^2 <= 1", 0.0);
}

#[test]
fn better_values_on_components() {
    // Multiple components, surfaces, and components that are singular on the face.
    global("x, y", "(x^2 + y^2 - 1)^4", "x^2 + y^2 <= 4", 0.0);
    global("x, y, z", "(x^2 + y^2 + z^2 - 1)^2", "", 0.0);
    global("x, y", "(x - 1)^2 + y^2", "(x^2 + y^2 - 4)^2 <= 0", 1.0);
    global("x, y", "x", "(x^2 + y^2 - 1)^2*((x - 5)^2 + y^2 - 1) = 0, -9 <= x <= 9, -9 <= y <= 9", -1.0);
    global("x, y, z", "z + x^2", "x^2 + y^2 = 0, z^2 <= 2", -std::f64::consts::SQRT_2);
    // The handle of Whitney's umbrella is singular, and the objective is not constant on it.
    global("x, y, z", "(z + 2)^2 + x^2 + y^2", "x^2 = y^2*z", 0.0);
    // The curve leaves the box, and is feasible only near a corner.
    global("x, y", "(x + y - 1.99)^2", "-1 <= x <= 1, -1 <= y <= 1", 0.0);
}

#[test]
fn a_set_without_a_critical_point_need_not_be_empty() {
    unbounded("x, y", "x + y", "x*y = -1, x >= 0");
    infimum("x", "x", "0 < x < 1", 0.0);
    unbounded("x", "x", "");
    global("x, y", "x", "(x^2 + y^2 - 1)^2 <= 0", -1.0);
    assert_eq!(global("x, y", "y", "x^2 + y^2 <= 1, (x - 2)^2 + y^2 <= 1", 0.0), 1);
    assert_eq!(global("x, y", "x + y", "(x - 1)^2 + (y - 2)^2 = 0", 3.0), 1);
}

#[test]
fn a_value_at_infinity_may_equal_the_minimum_or_lie_just_beside_it() {
    let valley = "((x*y - 1)^2 + x^2)*(x^2 + y^2) / (1 + x^2 + y^2) + z^4 - z";
    global("x, y, z", valley, "", -0.472_470_393_7);
    let pits = |shift: &str| format!("(x^2 - 2)^2/(1 + x^6) + {shift}/(1 + x^2) + y^4 - y");
    infimum("x, y", &pits("10^-40"), "", -0.472_470_393_7);
    assert_eq!(global("x, y", &pits("0"), "", -0.472_470_393_7), 2);
}

#[test]
fn spare_equations_a_rank_and_mixed_dimensions() {
    assert_eq!(
        global("x, y, z", "(x - 2)^2 + (y - 4)^2 + (z - 8)^2 + 1", "y = x^2, z = x*y, x*z = y^2", 1.0),
        1
    );
    // The nearest point lies on the line, and not on the plane.
    assert_eq!(global("x, y, z", "(x - 1)^2 + y^2 + (z - 5)^2", "x*z = 0, y*z = 0", 1.0), 1);
    let text = "minimize: (a - 3)^2 + b^2 + c^2 + (d - 2)^2 + e^2 + f^2; matrix: [[a, b, e], [c, d, f]]";
    let problem = crate::real_support::read(text);
    let found =
        rankdrop::optimize(&problem, rankdrop::Sense::Minimize, 64, &rankdrop::Options::new()).unwrap();
    assert!(found.verdict == Optimality::Global && is_near(&found.value.unwrap(), 4.0));
}

/// Modulo a factor of P the feasible line is empty. Few of our primes are such, so the unit tests force one.
#[test]
fn a_multiple_of_many_primes_hides_no_feasible_point() {
    let is_prime = |n: &u64| (3..33_000).step_by(2).all(|d| !n.is_multiple_of(d));
    let product: BigInt = ((1 << 30) + 1..).step_by(2).filter(is_prime).take(40).product();
    let found = minimum("x, y", "y^2 + 70937", &format!("{product}*x = 1, ({product}*x - 1)*y = 0"));
    assert_eq!((found.verdict, found.certainty), (Optimality::Global, Certainty::Probable));
    assert!(is_near(&found.value.unwrap(), 70937.0));
}

#[test]
fn a_rational_value_at_an_irrational_point_is_exact() {
    let value = minimum("x", "(x^2 - 2)^2 + 1/3", "").value.unwrap();
    assert_eq!([value.low.to_string(), value.high.to_string()], ["1/3", "1/3"]);
}

#[test]
fn only_faces_that_attain_their_bounds_give_a_proof() {
    assert_eq!(minimum("x, y", "x + y", "x^2 + y^2 <= 1").certainty, Certainty::Proved);
    assert_eq!(minimum("x, y", "x", "x^3 = y^2, x <= 1").certainty, Certainty::Probable);
}
