//! The paper's RowDegree and RowDegree_simple (Section 7), and RowDegreeDiagonal (Section 6.6). They call
//! each other on ever smaller matrices.

use kernels::Random;
use kernels::matrix::{choices, subsets};
use kernels::series::Radix;
use model::parametrization::PointSet;
use model::problem::{Profile, System};
use runtime::StepResult;

use crate::curve::{Family, NO_CURVE};
use crate::fibre::follow_points;
use crate::limit::Limit;
use crate::start::row::{NOT_GENERIC, ProductMatrix, RowStart, Subspace, as_target};

/// The limit of the row-degree homotopy. Cleaning it gives RowDegree or RowDegree_simple.
pub(crate) fn row_degree(
    radix: &Radix,
    target: &System,
    profile: &Profile,
    random: &mut Random,
) -> StepResult<Limit> {
    let (prime, control, n) = (radix.field.prime(), radix.control, target.variables());
    let (start, mut pieces) = (RowStart::draw(profile, n, prime, random), Vec::new());
    for choice in choices(profile.equations.clone()) {
        let chosen: Vec<_> = start.equations.iter().zip(choice).map(|(forms, k)| forms[k].clone()).collect();
        let subspace = Subspace::new(prime, &chosen, n, control)?;
        let found = row_degree_diagonal(radix, &subspace.restrict(&start.matrix), random)?;
        pieces.extend(found.iter().map(|piece| subspace.embed(piece)));
    }
    let homotopy = start.homotopy(target, prime, control)?;
    let family = Family::of_degree(&homotopy, &[1], profile.degree_in_t());
    follow_points(radix, &family, &pieces, random)?.ok_or(NO_CURVE)
}

/// The points where a matrix [diagonal | full] drops rank. For each set of diagonal entries that
/// vanish, their rows of the full part must drop rank: a smaller problem of the same kind.
fn row_degree_diagonal(
    radix: &Radix,
    matrix: &ProductMatrix,
    random: &mut Random,
) -> StepResult<Vec<PointSet>> {
    let (p, n) = (matrix.len(), matrix[0].len() - matrix.len() + 1);
    let mut pieces = Vec::new();
    for rows in (1..=n.min(p)).flat_map(|size| subsets(p, size)) {
        let full: ProductMatrix = rows.iter().map(|&i| matrix[i][p..].to_vec()).collect();
        for choice in choices(rows.iter().map(|&i| matrix[i][i].len()).collect()) {
            radix.control.check()?;
            let chosen: Vec<_> = rows.iter().zip(choice).map(|(&i, k)| matrix[i][i][k].clone()).collect();
            let subspace = Subspace::new(radix.field.prime(), &chosen, n, radix.control)?;
            let piece = if rows.len() == n {
                PointSet { w: vec![0, 1], coordinates: Vec::new() }
            } else {
                row_degree_simple(radix, &subspace.restrict(&full), random)?
            };
            pieces.push(subspace.embed(&piece));
        }
    }
    Ok(pieces)
}

/// The points where a matrix of generic products drops rank. They attain the bound, so all are simple.
fn row_degree_simple(radix: &Radix, matrix: &ProductMatrix, random: &mut Random) -> StepResult<PointSet> {
    let (target, profile) = as_target(matrix)?;
    let limit = row_degree(radix, &target, &profile, random)?;
    if limit.points.len() == limit.branches { Ok(limit.points) } else { Err(NOT_GENERIC) }
}
