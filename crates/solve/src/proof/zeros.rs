//! The points of a solution at which a polynomial vanishes, as a factor of w.
//!
//! The factor is a gcd with w, by the modular algorithm (Brown 1971). A gcd modulo a prime that keeps the degree
//! of w is at least as large as the true one, so a common divisor of that degree is the greatest.

use std::cmp::Ordering;

use algebra::crt::from_monic_images;
use algebra::integer_polynomial::{exact_quotient, primitive};
use dashu_int::IBig;
use kernels::{Field, Poly, Prime, poly};
use model::Solution;
use model::parametrization::{PointSet, own_field, reduced};
use model::problem::System;
use model::slp::Operations;
use runtime::{Control, Result};

use super::Images;
use super::substitution::exact_violation;

/// The factor of w, primitive over Q, at whose roots `polynomial` vanishes. It rests on no random choice. The
/// solution's consistency has been checked.
pub fn zeros_of(
    operations: &Operations,
    polynomial: u32,
    solution: &Solution,
    control: &Control,
) -> Result<Vec<IBig>> {
    if solution.point_count() == 0 {
        return Ok(vec![IBig::ONE]);
    }
    let characteristic = own_field(solution)?.map(|field| field.prime());
    let system = System::of_equations(operations, &[polynomial], None, characteristic, control)?;
    let gcd = |field: &Field, points: &PointSet, control: &Control| -> Result<Poly> {
        Ok(system.zeros(&system.equations, field, &points.w, &points.coordinates, control)?.swap_remove(0))
    };
    let (field, points) =
        Images { solution, characteristic, primes: &mut Prime::descending() }.next(control)?;
    let first = gcd(&field, &points, control)?;
    if first.len() == 1 || characteristic.is_some() {
        return Ok(first.into_iter().map(IBig::from).collect());
    }
    let image = |prime: Prime, control: &Control| {
        let field = Field::new(prime);
        solution.modulo(&field, control)?.map(|points| gcd(&field, &points, control)).transpose()
    };
    let w = primitive(solution.w().integers(), control)?;
    let is_common_divisor = |factor: &[IBig]| {
        if factor.len() == 1 {
            return Ok(true);
        }
        if exact_quotient(&w, factor, control)?.is_none() {
            return Ok(false);
        }
        let monic = poly::monic(field.prime(), &reduced(factor, field.prime(), control)?);
        Ok(exact_violation(&system, solution, factor, (&field, &monic), control)?.is_none())
    };
    let nanoseconds = 5e3 + 20.0 * (w.len() * w.len()) as f64;
    from_monic_images(image, nanoseconds, Ordering::Greater, is_common_divisor, control)
}
