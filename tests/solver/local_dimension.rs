//! The local dimension test on its own.

use rankdrop::LocalDimension::{self, Isolated, NotIsolatedOrAboveBound};
use rankdrop::{Options, Result, local_dimension};

use super::support::*;

fn test(variables: &str, polynomials: &str, point: &str, bound: usize) -> Result<LocalDimension> {
    let mut program = program(variables);
    let polynomials = nodes(&mut program, polynomials);
    local_dimension(&program, &polynomials, &rationals(point), bound, &Options::new())
}

#[test]
fn a_multiplicity_is_found_up_to_the_bound_and_no_further() {
    for (variables, polynomials, point, multiplicity) in [
        ("x", "x - 1/2", "1/2", 1),
        ("x y", "(x - 1/3)^4, (y + 2)^5", "1/3 -2", 20),
        ("x y", "x^2, x*y, y^2", "0 0", 3),
        ("x y", "y - x^2, y^9*(1 + x)", "0 0", 18),
        // The Milnor and Tjurina numbers of x^5 + y^5 + x^2*y^2 differ.
        ("x y", "5*x^4 + 2*x*y^2, 5*y^4 + 2*x^2*y", "0 0", 11),
        ("x y", "5*x^4 + 2*x*y^2, 5*y^4 + 2*x^2*y, x^5 + y^5 + x^2*y^2", "0 0", 10),
        ("x y z", "(x + y + z)^2 + x^7, (y - z)^3*(1 + x)^1000, (z + x*y)^2", "0 0 0", 12),
    ] {
        assert_eq!(
            test(variables, polynomials, point, multiplicity),
            Ok(Isolated(multiplicity)),
            "{polynomials}"
        );
        assert_eq!(test(variables, polynomials, point, usize::MAX), Ok(Isolated(multiplicity)));
        assert_eq!(test(variables, polynomials, point, multiplicity - 1), Ok(NotIsolatedOrAboveBound));
    }
}

#[test]
fn points_of_curves_and_surfaces_are_not_isolated() {
    for polynomials in ["x^2, x*y, z", "x*y*z", "", "y - x^2, z - x^3, y^3 - z^2"] {
        assert_eq!(test("x y z", polynomials, "0 0 0", 40), Ok(NotIsolatedOrAboveBound), "{polynomials}");
    }
}

#[test]
fn the_point_must_fit_and_solve_the_polynomials() {
    assert!(
        test("x y", "x, y - 1", "0 0", 5).unwrap_err().message().contains("polynomial 2 does not vanish")
    );
    assert!(test("x y", "x, y", "0", 5).unwrap_err().message().contains("2 variables"));
}
