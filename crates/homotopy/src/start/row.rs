//! The start system of the paper's row-degree homotopy (Sections 6 and 7.1). Its points are not rational;
//! `homotopy::row_degree` finds them by smaller homotopies.

use algebra::Expr;
use kernels::matrix::{Matrix, left_kernel, transposed};
use kernels::{Prime, Random, poly, vector};
use model::parametrization::PointSet;
use model::problem::{Profile, System};
use model::slp::Circuit;
use runtime::{Control, Result, StepError, StepResult};

use super::deformation::{Deformation, LinearForm, linear};

pub(crate) const NOT_GENERIC: StepError =
    StepError::Unlucky("the start system's linear forms were not generic");

/// Each entry is the product of its forms; one without forms is zero.
pub(crate) type ProductMatrix = Matrix<Vec<LinearForm>>;

/// Products of random linear forms. The matrix is a diagonal p×p block beside a full one.
pub(crate) struct RowStart {
    pub(crate) matrix: ProductMatrix,
    pub(crate) equations: Vec<Vec<LinearForm>>,
}

impl RowStart {
    pub(crate) fn draw(profile: &Profile, variables: usize, prime: Prime, random: &mut Random) -> Self {
        let (p, q) = (profile.rows.len(), profile.columns.len());
        let mut forms =
            |degree: usize| (0..degree).map(|_| prime.draw_many(variables + 1, random)).collect::<Vec<_>>();
        let mut row = |i: usize| {
            (0..q).map(|j| forms(if j == i || j >= p { profile.degree(i, j) } else { 0 })).collect()
        };
        let matrix = (0..p).map(&mut row).collect();
        Self { matrix, equations: profile.equations.iter().map(|&degree| forms(degree)).collect() }
    }

    /// (1 − T)·start + T·target.
    pub(crate) fn homotopy(&self, target: &System, prime: Prime, control: &Control) -> Result<System> {
        let mut deformation = Deformation::new(target, prime, control);
        let mut matrix = vec![Vec::new(); self.matrix.len()];
        for (i, row) in self.matrix.iter().enumerate() {
            for (j, forms) in row.iter().enumerate() {
                let entry = if forms.is_empty() { Expr::default() } else { deformation.product(forms)? };
                matrix[i].push(deformation.entry(&entry, i, j)?);
            }
        }
        deformation.finish(matrix, &self.equations)
    }
}

/// A full matrix of products as a target of its own, with its row degrees.
pub(crate) fn as_target(matrix: &ProductMatrix) -> Result<(System, Profile)> {
    let mut circuit = Circuit::new(matrix[0].len() - matrix.len() + 1);
    let mut entry = |forms: &Vec<LinearForm>| {
        let factors: Vec<Expr> = forms.iter().map(|form| linear(&circuit, form)).collect::<Result<_>>()?;
        circuit.product(&factors)
    };
    let entries = matrix.iter().map(|row| row.iter().map(&mut entry).collect()).collect::<Result<_>>()?;
    let rows = matrix.iter().map(|row| row[0].len() as i64).collect();
    let profile = Profile { rows, columns: vec![0; matrix[0].len()], equations: Vec::new() };
    Ok((System { circuit, matrix: entries, equations: Vec::new(), nonzero: Vec::new() }, profile))
}

/// The affine subspace where some linear forms vanish. Its basis is a point and then directions, in
/// homogeneous coordinates.
pub(crate) struct Subspace {
    prime: Prime,
    basis: Matrix<u64>,
}

impl Subspace {
    pub(crate) fn new(
        prime: Prime,
        forms: &[LinearForm],
        variables: usize,
        control: &Control,
    ) -> StepResult<Self> {
        // With the constant last, it is the last free unknown unless the forms have no common zero.
        let unknowns: Matrix<u64> =
            (1..=variables).chain([0]).map(|k| forms.iter().map(|form| form[k]).collect()).collect();
        let mut basis = left_kernel(&prime, &unknowns, control)?;
        basis.rotate_right(1);
        basis.iter_mut().for_each(|vector| vector.rotate_right(1));
        let generic = basis.len() + forms.len() == variables + 1 && basis[0][0] == 1;
        if generic { Ok(Self { prime, basis }) } else { Err(NOT_GENERIC) }
    }

    /// The matrix in the coordinates of the subspace.
    pub(crate) fn restrict(&self, matrix: &ProductMatrix) -> ProductMatrix {
        let restricted = |form: &LinearForm| {
            self.basis.iter().map(|vector| vector::dot(self.prime, form, vector)).collect()
        };
        matrix
            .iter()
            .map(|row| row.iter().map(|forms| forms.iter().map(restricted).collect()).collect())
            .collect()
    }

    /// Points of the subspace, in the coordinates of the whole space.
    pub(crate) fn embed(&self, points: &PointSet) -> PointSet {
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
