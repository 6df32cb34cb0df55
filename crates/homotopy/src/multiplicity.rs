//! The multiplicity of a point in a determinantal system: the local dimension test, on generators of the
//! ideal that are valid near that point.

use kernels::matrix::maximal_minors;
use kernels::{Algebra, Divide, Field, Poly, Ring};
use model::parametrization::PointSet;
use model::problem::System;
use runtime::{Control, StepResult};

use crate::local_dimension::{Jet, Jets, multiplicity};

/// [`local_multiplicity`] at all points, for each factor of w on which it is the same.
pub fn local_multiplicities(
    field: &Field,
    system: &System,
    points: &PointSet,
    bound: usize,
    control: &Control,
) -> StepResult<Vec<(Poly, Option<usize>)>> {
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
pub fn local_multiplicity<R: Divide>(
    field: &R,
    system: &System,
    point: &[R::Element],
    bound: usize,
    control: &Control,
) -> StepResult<Option<usize>> {
    multiplicity(field, point, bound, |jets, point| local_equations(jets, system, point, control), control)
}

/// Generators of the ideal near a point. Entries that do not vanish there are units, and eliminating
/// them leaves a Schur complement with as many rows as the rank drops; its minors replace those of F.
fn local_equations<R: Divide>(
    jets: &Jets<R>,
    system: &System,
    point: &[Jet<R::Element>],
    control: &Control,
) -> StepResult<Vec<Jet<R::Element>>> {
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

#[cfg(test)]
mod tests {
    use model::testing::{control, long_field, small_points, system};

    use super::*;

    #[test]
    fn points_are_split_by_their_multiplicity_and_one_on_a_curve_has_none() {
        let (field, system) =
            (&long_field(), system("x y", "(x - y)*(x - 1)^2*(x - 2), (x - y)*(y - 5)", ""));
        let points = small_points(field, &[[1, 5], [2, 5], [3, 3]]);
        let mut found = local_multiplicities(field, &system, &points, 4, &control()).unwrap();
        found.sort_by_key(|part| part.1);
        let root = |x| vec![field.neg(x), 1];
        assert_eq!(found, [(root(3), None), (root(2), Some(1)), (root(1), Some(2))]);
    }
}
