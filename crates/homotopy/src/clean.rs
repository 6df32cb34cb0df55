//! Cleaning, the last step of the paper's Homotopy and Homotopy_simple (Section 3.2): of the ends of the
//! branches, keep the isolated points, or the simple ones.

use model::Extent;
use std::collections::BTreeMap;

use kernels::{Field, Poly, poly};
use model::Diagnostics;
use model::engine::ModularSolution;
use model::parametrization::PointSet;
use model::problem::{Regularity, System};
use runtime::{Control, Points, Stage, StepError, StepResult};

use crate::limit::Limit;
use crate::multiplicity::local_multiplicities;

pub(crate) fn clean(
    field: &Field,
    system: &System,
    limit: &Limit,
    wanted: Points,
    control: &Control,
) -> StepResult<ModularSolution> {
    control.enter(Stage::Clean);
    let PointSet { w, coordinates } = &limit.points;
    if !system.holds_at(field, w, coordinates, &[], control)? {
        return Err(StepError::Unlucky("the linear form did not separate the ends of the branches"));
    }
    let mut diagnostics =
        Diagnostics { branches: limit.branches, diverged: limit.diverged, ..Diagnostics::default() };
    let (mut kept, mut classes) = (vec![1], Vec::new());
    let unwanted = system.zeros(&system.nonzero, field, w, coordinates, control)?;
    for (branches, factor) in &limit.classes {
        let without = |factor: Poly, zeros: &Poly| {
            Ok::<_, StepError>(poly::divide(field, &factor, &poly::gcd(field, &factor, zeros, control)?)?.0)
        };
        let factor = &unwanted.iter().try_fold(factor.clone(), without)?;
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
    // A curve need not attract any branch.
    let extent = if diagnostics.on_components > 0 { Extent::Infinite(None) } else { Extent::Unknown };
    Ok(ModularSolution { points: limit.points.restricted(field, &kept)?, classes, extent, diagnostics })
}

/// Of the isolated points of a randomized system, the wanted ones that solve the overdetermined `system`. Their
/// multiplicities can only be lower there.
pub fn select(
    field: &Field,
    system: &System,
    found: ModularSolution,
    wanted: Points,
    control: &Control,
) -> StepResult<ModularSolution> {
    let ModularSolution { points, classes: randomized, extent, diagnostics } = found;
    let zeros = system.zeros(&system.equations, field, &points.w, &points.coordinates, control)?;
    let (mut kept, mut classes) = (vec![1], BTreeMap::new());
    for (bound, factor) in randomized {
        let factor =
            zeros.iter().try_fold(factor, |factor, zeros| poly::gcd(field, &factor, zeros, control))?;
        let parts = match bound {
            1 => vec![(factor, Some(1))],
            _ => local_multiplicities(field, system, &points.restricted(field, &factor)?, bound, control)?,
        };
        for (part, multiplicity) in parts.into_iter().filter(|part| part.0.len() > 1) {
            let multiplicity =
                multiplicity.ok_or(StepError::Unlucky("a multiplicity grew with more equations"))?;
            if multiplicity == 1 || wanted == Points::Isolated {
                let class = classes.entry(multiplicity).or_insert_with(|| vec![1]);
                (*class, kept) = (poly::mul(field, class, &part)?, poly::mul(field, &kept, &part)?);
            }
        }
    }
    Ok(ModularSolution {
        points: points.restricted(field, &kept)?,
        classes: classes.into_iter().collect(),
        extent,
        diagnostics,
    })
}

/// The factor of w whose points are isolated. The multiplicity of such a point is the number of branches
/// that end there (Lemmas 11 and 12), so that number is the bound for the local dimension test.
fn isolated_factor(
    field: &Field,
    system: &System,
    points: &PointSet,
    branches: usize,
    control: &Control,
) -> StepResult<Poly> {
    let mut isolated = vec![1];
    for (factor, found) in local_multiplicities(field, system, points, branches, control)? {
        match found {
            Some(found) if found == branches => isolated = poly::mul(field, &isolated, &factor)?,
            Some(_) => return Err(StepError::Unlucky("more branches met at a point than its multiplicity")),
            None => {}
        }
    }
    Ok(isolated)
}

#[cfg(test)]
mod tests {
    use model::testing::{control, integers, kronecker, long_field, small_points, system};

    use super::*;

    fn cleaned(ends: &[[i64; 2]], wanted: Points) -> StepResult<ModularSolution> {
        let (field, system) =
            (&long_field(), system("x y", "(x - y)*(x - 1)^2*(x - 2), (x - y)*(y - 5)", ""));
        let ends: Vec<_> = ends.iter().map(|point| integers(point)).collect();
        let limit = Limit::new(field, &kronecker(field, &ends), ends.len(), &control()).unwrap().unwrap();
        clean(field, &system, &limit, wanted, &control())
    }

    #[test]
    fn ends_on_a_curve_go_whether_one_branch_or_several_reach_them() {
        let ends = [[1, 5], [1, 5], [2, 5], [3, 3], [4, 4], [4, 4]];
        let all = cleaned(&ends, Points::Isolated).unwrap();
        assert_eq!(all.points, small_points(&long_field(), &[[1, 5], [2, 5]]));
        assert_eq!((all.counts().by_multiplicity, all.diagnostics.on_components), (vec![(1, 1), (2, 1)], 3));
        assert_eq!(cleaned(&ends, Points::Simple).unwrap().points, small_points(&long_field(), &[[2, 5]]));
    }

    #[test]
    fn a_false_point_or_too_many_branches_at_one_ask_for_another_run() {
        for ends in [&[[7, 8]][..], &[[2, 5], [2, 5]]] {
            assert!(matches!(cleaned(ends, Points::Isolated), Err(StepError::Unlucky(_))));
        }
    }
}
