//! The paper's RowDegree, RowDegree_simple and RowDegreeDiagonal (Sections 6 and 7).

use super::deformation::{Deformation, LinearForm, linear};
use super::{NO_CURVE, path};
use crate::Result;
use crate::arith::matrix::{Matrix, choices, left_kernel, subsets, transposed};
use crate::arith::series::Radix;
use crate::arith::{Prime, Random, poly, vector};
use crate::control::Control;
use crate::error::{Attempt, Setback};
use crate::homotopy::{Limit, follow_points};
use crate::parametrization::PointSet;
use crate::problem::{Profile, System};
use crate::slp::{Circuit, Expr};

const NOT_GENERIC: Setback = Setback::Unlucky("the start system's linear forms were not generic");

/// Each entry is the product of its forms; one without forms is zero.
type ProductMatrix = Matrix<Vec<LinearForm>>;

/// The limit of the row-degree homotopy. Cleaning it gives RowDegree or RowDegree_simple.
pub(super) fn row_degree(
    radix: &Radix,
    target: &System,
    profile: &Profile,
    random: &mut Random,
) -> Attempt<Limit> {
    let (prime, control) = (radix.field.prime(), radix.control);
    let (p, q, n) = (profile.rows.len(), profile.columns.len(), target.variables());
    let mut forms = |degree: usize| (0..degree).map(|_| prime.draw_many(n + 1, random)).collect::<Vec<_>>();
    let mut row =
        |i: usize| (0..q).map(|j| forms(if j == i || j >= p { profile.degree(i, j) } else { 0 })).collect();
    let start: ProductMatrix = (0..p).map(&mut row).collect();
    let equations: Vec<_> = profile.equations.iter().map(|&degree| forms(degree)).collect();

    let mut pieces = Vec::new();
    for choice in choices(profile.equations.clone()) {
        let chosen: Vec<LinearForm> =
            equations.iter().zip(choice).map(|(forms, k)| forms[k].clone()).collect();
        let subspace = Subspace::new(prime, &chosen, n, control)?;
        let found = row_degree_diagonal(radix, &subspace.restrict(&start), random)?;
        pieces.extend(found.iter().map(|piece| subspace.embed(piece)));
    }

    let mut deformation = Deformation::new(target, prime, control);
    let mut matrix = vec![Vec::new(); p];
    for (i, j) in (0..p).flat_map(|i| (0..q).map(move |j| (i, j))) {
        let entry =
            if start[i][j].is_empty() { Expr::default() } else { deformation.product(&start[i][j])? };
        matrix[i].push(deformation.entry(&entry, i, j)?);
    }
    let homotopy = deformation.finish(matrix, &equations)?;
    follow_points(radix, &path(&homotopy, &[1], profile.degree_in_t()), &pieces, random)?.ok_or(NO_CURVE)
}

/// The points where a matrix [diagonal | full] drops rank. For each set of diagonal entries that
/// vanish, their rows of the full part must drop rank: a smaller problem of the same kind.
fn row_degree_diagonal(radix: &Radix, matrix: &ProductMatrix, random: &mut Random) -> Attempt<Vec<PointSet>> {
    let (p, n) = (matrix.len(), matrix[0].len() - matrix.len() + 1);
    let mut pieces = Vec::new();
    for rows in (1..=n.min(p)).flat_map(|size| subsets(p, size)) {
        let full: ProductMatrix = rows.iter().map(|&i| matrix[i][p..].to_vec()).collect();
        for choice in choices(rows.iter().map(|&i| matrix[i][i].len()).collect()) {
            radix.control.check()?;
            let chosen: Vec<LinearForm> =
                rows.iter().zip(choice).map(|(&i, k)| matrix[i][i][k].clone()).collect();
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
fn row_degree_simple(radix: &Radix, matrix: &ProductMatrix, random: &mut Random) -> Attempt<PointSet> {
    let mut circuit = Circuit::new(matrix[0].len() - matrix.len() + 1);
    let mut entry = |forms: &Vec<LinearForm>| {
        let factors: Vec<Expr> = forms.iter().map(|form| linear(&circuit, form)).collect::<Result<_>>()?;
        circuit.product(&factors)
    };
    let entries = matrix.iter().map(|row| row.iter().map(&mut entry).collect()).collect::<Result<_>>()?;
    let rows = matrix.iter().map(|row| row[0].len() as i64).collect();
    let profile = Profile { rows, columns: vec![0; matrix[0].len()], equations: Vec::new() };
    let limit =
        row_degree(radix, &System { circuit, matrix: entries, equations: Vec::new() }, &profile, random)?;
    if limit.points.len() == limit.branches { Ok(limit.points) } else { Err(NOT_GENERIC) }
}

/// The zeros of some linear forms, as a point and directions. All are in homogeneous coordinates.
struct Subspace {
    prime: Prime,
    basis: Matrix<u64>,
}

impl Subspace {
    fn new(prime: Prime, forms: &[LinearForm], variables: usize, control: &Control) -> Attempt<Self> {
        // With the constant last, it is the last free unknown unless the forms have no common zero.
        let unknowns: Matrix<u64> =
            (1..=variables).chain([0]).map(|k| forms.iter().map(|form| form[k]).collect()).collect();
        let mut basis = left_kernel(&prime, &unknowns, control)?;
        basis.rotate_right(1);
        basis.iter_mut().for_each(|vector| vector.rotate_right(1));
        let generic = basis.len() + forms.len() == variables + 1 && basis[0][0] == 1;
        if generic { Ok(Self { prime, basis }) } else { Err(NOT_GENERIC) }
    }

    fn restrict(&self, matrix: &ProductMatrix) -> ProductMatrix {
        let restricted = |form: &LinearForm| {
            self.basis.iter().map(|vector| vector::dot(self.prime, form, vector)).collect()
        };
        matrix
            .iter()
            .map(|row| row.iter().map(|forms| forms.iter().map(restricted).collect()).collect())
            .collect()
    }

    fn embed(&self, points: &PointSet) -> PointSet {
        let coordinate = |form: &Vec<u64>| {
            let mut sum = poly::trimmed(vec![form[0]]);
            form[1..]
                .iter()
                .zip(&points.coordinates)
                .for_each(|(&weight, z)| poly::add_multiple(self.prime, &mut sum, weight, z));
            sum
        };
        PointSet {
            w: points.w.clone(),
            coordinates: transposed(&self.basis)[1..].iter().map(coordinate).collect(),
        }
    }
}
