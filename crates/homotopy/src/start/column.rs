//! The start system of the paper's ColumnDegree and ColumnDegree_simple (Section 5).

use kernels::matrix::subsets;
use kernels::{Prime, Random};
use model::problem::{Profile, System};
use runtime::{Control, Result};

use super::deformation::{Deformation, StartGroup};
use super::moment_curve::{Product, common_zeros, meeting_point};

/// The start matrix has (j + 1)^i·λ_j at (i, j). Here λ_j is a product of δ_j linear forms. The rank
/// drops where q − p + 1 of the λ_j vanish. The other columns are then those of a Vandermonde matrix, so the
/// kernel vector has the coefficients of the polynomial that vanishes at their nodes.
pub(super) fn column_degree(
    target: &System,
    profile: &Profile,
    prime: Prime,
    random: &mut Random,
    control: &Control,
) -> Result<(System, Vec<StartGroup>)> {
    let (p, q, n) = (profile.rows.len(), profile.columns.len(), target.variables());
    let degrees = (0..q).map(|j| profile.degree(0, j)).chain(profile.equations.iter().copied());
    let products = Product::draw(degrees, prime, random);
    let (columns, equations) = products.split_at(q);

    let mut deformation = Deformation::new(target, prime, control);
    let mut matrix = vec![Vec::new(); p];
    for (j, column) in columns.iter().enumerate() {
        let lambda = deformation.product(&column.forms(n))?;
        let lambda = if p > 1 { deformation.circuit.share(&lambda) } else { lambda };
        for (i, row) in matrix.iter_mut().enumerate() {
            row.push(deformation.entry(&lambda.scaled(&prime.pow(j as u64 + 1, i as u64).into())?, i, j)?);
        }
    }
    let homotopy =
        deformation.finish(matrix, &equations.iter().map(|product| product.forms(n)).collect::<Vec<_>>())?;

    let mut points = Vec::new();
    for kept in subsets(q, p - 1) {
        let kernel = meeting_point(prime, kept.iter().map(|&j| prime.inverse(j as u64 + 1)));
        let vanishing = (0..q).filter(|j| !kept.contains(j)).map(|j| &columns[j]);
        for point in common_zeros(vanishing.chain(equations).collect()) {
            control.check()?;
            points.push([point, kernel.clone()].concat());
        }
    }
    Ok((homotopy, vec![StartGroup { valuations: vec![1], points }]))
}
