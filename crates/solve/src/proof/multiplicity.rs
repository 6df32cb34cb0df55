//! Refutes multiplicities above 1 with the local dimension test of the paper's Section 2, which follows
//! Mourrain (1997). A solution goes in, and a multiplicity that is wrong may come out.

use algebra::integer_polynomial::derivative;
use dashu_int::IBig;
use dashu_ratio::RBig;
use homotopy::{local_multiplicities, local_multiplicity};
use kernels::{Field, Rationals, poly};
use model::Solution;
use model::parametrization::{PointSet, reduced};
use model::problem::System;
use runtime::{Control, Result};

/// A multiplicity that is certainly wrong. The solution's points solve the system, and `image` has
/// them modulo a prime.
///
/// The test is exact over F_p, and at a rational point that is alone with its multiplicity. Otherwise
/// it runs modulo the prime, where a multiplicity can only be higher, so only a lower one refutes.
pub(super) fn wrong_multiplicity(
    system: &System,
    solution: &Solution,
    (field, image): (&Field, &PointSet),
    control: &Control,
) -> Result<Option<usize>> {
    for &(order, ref factor) in solution.multiplicities().iter().filter(|class| class.0 > 1) {
        let is_modular = solution.characteristic() != 0;
        let is_wrong = match factor.integers() {
            [constant, leading] if !is_modular => {
                let point =
                    rational_point(solution, &RBig::from_parts_signed(-constant, leading.clone()), control)?;
                local_multiplicity(&Rationals, system, &point, order, control)? != Some(order)
            }
            factor => {
                let points = image.restricted(
                    field,
                    &poly::monic(field.prime(), &reduced(factor, field.prime(), control)?),
                )?;
                let found = local_multiplicities(field, system, &points, order, control)?;
                found.iter().any(|(_, found)| found.map_or(is_modular, |found| found < order))
            }
        };
        if is_wrong {
            return Ok(Some(order));
        }
    }
    Ok(None)
}

fn rational_point(solution: &Solution, root: &RBig, control: &Control) -> Result<Vec<RBig>> {
    let at_root = |coefficients: &[IBig]| {
        coefficients.iter().try_rfold(RBig::ZERO, |sum, c| control.check().map(|()| sum * root + c))
    };
    let denominator = at_root(&derivative(solution.w().integers()))?;
    solution.v().iter().map(|v| Ok(at_root(v.integers())? / &denominator)).collect()
}
