//! The last step of the paper's Homotopy and Homotopy_simple: which ends of branches are kept.

use dashu_int::IBig;

use crate::arith::matrix::maximal_minors;
use crate::arith::{Algebra, Divide, Field, Poly, Ring, poly};
use crate::control::Control;
use crate::error::{Attempt, Setback};
use crate::homotopy::{Jet, Jets, Limit, multiplicity};
use crate::parametrization::{Kronecker, PointSet};
use crate::problem::{Regularity, System};
use crate::{Diagnostics, Points, Result};

/// The wanted points modulo one prime.
pub(super) struct Image {
    pub(super) points: PointSet,
    /// The factors of w by multiplicity, increasing.
    pub(super) classes: Vec<(usize, Poly)>,
    pub(super) diagnostics: Diagnostics,
}

impl Image {
    /// The sum of the multiplicities, the number of points, and that number for each multiplicity. A
    /// bad prime or a bad choice loses or merges points, so the right image has the greatest.
    pub(super) fn pattern(&self) -> (usize, usize, Vec<(usize, usize)>) {
        let counts: Vec<_> =
            self.classes.iter().map(|(multiplicity, w)| (*multiplicity, w.len() - 1)).collect();
        (counts.iter().map(|(multiplicity, count)| multiplicity * count).sum(), self.points.len(), counts)
    }

    /// The class at `position` under a linear form.
    pub(super) fn class(
        &self,
        position: usize,
        field: &Field,
        form: &[IBig],
        control: &Control,
    ) -> Result<Kronecker> {
        self.points.restricted(field, &self.classes[position].1)?.kronecker(
            field,
            &field.integers(form),
            control,
        )
    }
}

pub(super) fn clean(
    field: &Field,
    system: &System,
    limit: &Limit,
    wanted: Points,
    control: &Control,
) -> Attempt<Image> {
    let PointSet { w, coordinates } = &limit.points;
    if !system.holds_at(field, w, coordinates, &[], control)? {
        return Err(Setback::Unlucky("the linear form did not separate the ends of the branches"));
    }
    let mut diagnostics =
        Diagnostics { branches: limit.branches, diverged: limit.diverged, ..Diagnostics::default() };
    let (mut kept, mut classes) = (vec![1], Vec::new());
    for (branches, factor) in &limit.classes {
        let isolated = match (branches, wanted) {
            (1, _) => {
                Regularity::new(system, control)?.simple_factor(field, factor, coordinates, &[], control)?
            }
            (_, Points::Simple) => continue,
            _ => {
                isolated_factor(field, system, &limit.points.restricted(field, factor)?, *branches, control)?
            }
        };
        diagnostics.on_components += branches * (factor.len() - isolated.len());
        if isolated.len() > 1 {
            kept = poly::mul(field, &kept, &isolated)?;
            classes.push((*branches, isolated));
        }
    }
    Ok(Image { points: limit.points.restricted(field, &kept)?, classes, diagnostics })
}

/// An isolated point's multiplicity is the number of branches that end there, so that number is the
/// bound of the local dimension test.
fn isolated_factor(
    field: &Field,
    system: &System,
    points: &PointSet,
    branches: usize,
    control: &Control,
) -> Attempt<Poly> {
    let mut isolated = vec![1];
    for (factor, found) in local_multiplicities(field, system, points, branches, control)? {
        match found {
            Some(found) if found == branches => isolated = poly::mul(field, &isolated, &factor)?,
            Some(_) => return Err(Setback::Unlucky("more branches met at a point than its multiplicity")),
            None => {}
        }
    }
    Ok(isolated)
}

/// [`local_multiplicity`] at all points, for each factor of w on which it is the same.
pub(crate) fn local_multiplicities(
    field: &Field,
    system: &System,
    points: &PointSet,
    bound: usize,
    control: &Control,
) -> Attempt<Vec<(Poly, Option<usize>)>> {
    Algebra::over_factors(field, &points.w, control, |algebra| {
        let point = algebra.reduce_all(&points.coordinates)?;
        if algebra.degree() > 1 {
            return local_multiplicity(algebra, system, &point, bound, control);
        }
        let point: Vec<u64> = point.iter().map(|constant| constant.first().copied().unwrap_or(0)).collect();
        local_multiplicity(&field.prime(), system, &point, bound, control)
    })
}

/// The multiplicity of a point of the system, unless it is above `bound` or the point is not isolated.
pub(crate) fn local_multiplicity<R: Divide>(
    field: &R,
    system: &System,
    point: &[R::Element],
    bound: usize,
    control: &Control,
) -> Attempt<Option<usize>> {
    multiplicity(field, point, bound, |jets, point| local_equations(jets, system, point, control), control)
}

/// Generators of the ideal near a point. Entries that do not vanish there are units, and eliminating
/// them leaves a Schur complement with as many rows as the rank drops; its minors replace those of F.
fn local_equations<R: Divide>(
    jets: &Jets<R>,
    system: &System,
    point: &[Jet<R::Element>],
    control: &Control,
) -> Attempt<Vec<Jet<R::Element>>> {
    let (mut matrix, mut equations) = system.evaluate(jets, point, control)?;
    let unit_in = |row: &Vec<Jet<R::Element>>| row.iter().position(|entry| !jets.field.is_zero(&entry.value));
    while let Some((i, j)) = matrix.iter().enumerate().find_map(|(i, row)| Some((i, unit_in(row)?))) {
        let mut pivot_row = matrix.swap_remove(i);
        let pivot = pivot_row.swap_remove(j);
        // Over several points at once, this splits them unless it is a unit at all of them.
        jets.field.invert(&pivot.value)?;
        for row in &mut matrix {
            let factor = jets.neg(&row.swap_remove(j));
            for (entry, above) in row.iter_mut().zip(&pivot_row).filter(|_| !jets.is_zero(&factor)) {
                *entry = jets.mul(entry, &pivot)?;
                jets.add_product(entry, &factor, above)?;
            }
        }
    }
    if !matrix.is_empty() {
        equations.extend(maximal_minors(jets, &matrix, control)?);
    }
    Ok(equations)
}
