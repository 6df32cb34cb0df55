//! The points where the branches end, and how many end at each (Section 3.2 of the paper).
//!
//! Where μ branches meet, χ has a root of order μ. With g = gcd(χ, χ′), the points are the roots of χ/g, and
//! their coordinates are (numerator/g)/(χ′/g), as in Rouillier's rational univariate representation.

use kernels::{Field, Poly, poly};
use model::parametrization::{Kronecker, PointSet};
use runtime::{Control, Result};

pub struct Limit {
    pub points: PointSet,
    /// The factors of w by the number of branches that meet at their points.
    pub classes: Vec<(usize, Poly)>,
    pub branches: usize,
    pub diverged: usize,
}

impl Limit {
    /// `end` has D·χ and D times the numerators, at the last value of T. A branch that diverges lowers the
    /// degree of χ, and adds a multiple of χ to the numerators. `None` if the linear form stayed finite on
    /// such a branch.
    pub fn new(field: &Field, end: &Kronecker, branches: usize, control: &Control) -> Result<Option<Self>> {
        let chi = &end.chi;
        if chi.is_empty() || end.numerators.iter().any(|numerator| numerator.len() > chi.len()) {
            return Ok(None);
        }
        let derivative = poly::derivative(field.prime(), chi);
        let repeated = poly::gcd(field, chi, &derivative, control)?;
        let mut numerators = Vec::new();
        for numerator in &end.numerators {
            let (quotient, remainder) = poly::divide(field, numerator, &repeated)?;
            if !remainder.is_empty() {
                return Ok(None);
            }
            numerators.push(quotient);
        }
        let (w, denominator) =
            (poly::divide(field, chi, &repeated)?.0, poly::divide(field, &derivative, &repeated)?.0);
        let Some(points) = PointSet::from_quotients(field, &w, &numerators, &denominator, control)? else {
            return Ok(None);
        };
        let classes = match repeated.len() {
            1 if points.len() > 0 => vec![(1, points.w.clone())],
            _ => poly::squarefree_factors(field, chi, control)?,
        };
        Ok(Some(Self { points, classes, branches, diverged: branches + 1 - chi.len() }))
    }
}

#[cfg(test)]
mod tests {
    use model::testing::{control, integers, kronecker, long_field, small_points};

    use super::*;

    #[test]
    fn branches_that_meet_are_counted_and_missing_ones_have_diverged() {
        let field = &long_field();
        let ends = [[1, 5], [2, 7], [2, 7], [2, 7]].map(|point| integers(&point));
        let limit = Limit::new(field, &kronecker(field, &ends), 6, &control()).unwrap().unwrap();
        assert_eq!(limit.points, small_points(field, &[[1, 5], [2, 7]]));
        assert_eq!(limit.classes, [(1, vec![field.neg(1), 1]), (3, vec![field.neg(2), 1])]);
        assert_eq!(limit.diverged, 2);
    }

    #[test]
    fn a_numerator_that_outgrows_chi_is_refused() {
        let end = Kronecker { chi: vec![3, 1], numerators: vec![vec![1, 2, 3]] };
        assert!(Limit::new(&long_field(), &end, 2, &control()).unwrap().is_none());
    }
}
