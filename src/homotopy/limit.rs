//! The points where the branches end, and how many end at each.

use crate::Result;
use crate::arith::{Field, Poly, poly};
use crate::control::Control;
use crate::parametrization::{Kronecker, PointSet};

pub(crate) struct Limit {
    pub(crate) points: PointSet,
    /// The factors of w by the number of branches that meet at their points.
    pub(crate) classes: Vec<(usize, Poly)>,
    pub(crate) branches: usize,
    pub(crate) diverged: usize,
}

impl Limit {
    /// `end` is the curve's fraction times its least denominator, at the end. A branch that diverges
    /// lowers the degree of χ, and adds a multiple of χ to the numerators. `None` if the linear form
    /// hid a diverging coordinate.
    pub(super) fn new(
        field: &Field,
        end: &Kronecker,
        branches: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        let chi = &end.chi;
        if chi.is_empty() || end.numerators.iter().any(|numerator| numerator.len() > chi.len()) {
            return Ok(None);
        }
        let slope = poly::derivative(field.prime(), chi);
        let repeated = poly::gcd(field, chi, &slope, control)?;
        let mut numerators = Vec::new();
        for numerator in &end.numerators {
            let (quotient, remainder) = poly::divide(field, numerator, &repeated)?;
            if !remainder.is_empty() {
                return Ok(None);
            }
            numerators.push(quotient);
        }
        let (w, denominator) =
            (poly::divide(field, chi, &repeated)?.0, poly::divide(field, &slope, &repeated)?.0);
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
