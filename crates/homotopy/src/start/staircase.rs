//! The staircase start: rational start points for entries of degree at most α_i + δ_j. It is not in the
//! paper; `docs/algorithms.md` derives it.
//!
//! The entry (i, j) of the homotopy is T^(−i·j)·((1 − T)·λ_ij + T·f_ij), where λ_ij is a product of linear
//! forms. Choose p − 1 columns j_0 < … < j_(p−2), the "ties", scale y_i by T^(j_0 + … + j_(i−1)), and divide
//! each column's equation by its lowest power of T. At T = 0 two terms remain in the tie j_i, which gives
//! y_(i+1) from y_i. One term remains in any other column j, which says λ_rj = 0, where r ties are left of
//! it. All choices of ties together give all branches.

use kernels::matrix::subsets;
use kernels::{Prime, Random};
use model::problem::staircase_valuation as valuation;
use model::problem::{Profile, System};
use runtime::{Control, Result};

use super::deformation::{Deformation, StartGroup};
use super::moment_curve::{Product, common_zeros};

pub(super) fn staircase(
    target: &System,
    profile: &Profile,
    prime: Prime,
    random: &mut Random,
    control: &Control,
) -> Result<(System, Vec<StartGroup>)> {
    let (p, q, n) = (profile.rows.len(), profile.columns.len(), target.variables());
    let degrees = (0..p * q).map(|k| profile.degree(k / q, k % q)).chain(profile.equations.iter().copied());
    let products = Product::draw(degrees, prime, random);
    let (entries, equations) = products.split_at(p * q);

    let mut deformation = Deformation::new(target, prime, control);
    let mut matrix = vec![Vec::new(); p];
    for (k, entry) in entries.iter().enumerate() {
        let lambda = deformation.product(&entry.forms(n))?;
        let (entry, shift) = (deformation.entry(&lambda, k / q, k % q)?, deformation.circuit.new_shift());
        matrix[k / q].push(deformation.circuit.mul(&shift, &entry)?);
    }
    let homotopy =
        deformation.finish(matrix, &equations.iter().map(|product| product.forms(n)).collect::<Vec<_>>())?;

    let mut groups = Vec::new();
    for ties in subsets(q, p - 1) {
        control.check()?;
        let vanishing = (0..q).filter(|j| !ties.contains(j)).map(|j| &entries[row_of(&ties, j) * q + j]);
        let mut points = Vec::new();
        for mut point in common_zeros(vanishing.chain(equations).collect()) {
            control.check()?;
            let mut y = 1;
            for (i, &j) in ties.iter().enumerate() {
                let [upper, lower] = [i, i + 1].map(|row| entries[row * q + j].at(&point[..n]));
                y = prime.neg(prime.mul(prime.mul(y, upper), prime.inverse(lower)));
                point.push(y);
            }
            points.push(point);
        }
        if !points.is_empty() {
            let valuations =
                [1].into_iter().chain((0..p * q).map(|k| valuation(&ties, k / q, k % q))).collect();
            groups.push(StartGroup { valuations, points });
        }
    }
    Ok((homotopy, groups))
}

/// The row whose entry vanishes in column `j`, unless that is a tie.
fn row_of(ties: &[usize], j: usize) -> usize {
    ties.partition_point(|&tie| tie < j)
}

/// The degree in T without the factors T^(−i·j), plus what they add at T = 0, less what they take at T = ∞.
pub(super) fn degree_in_t(profile: &Profile) -> f64 {
    let last = profile.rows.len() - 1;
    let reversed = Profile { rows: profile.rows.iter().rev().copied().collect(), ..profile.clone() };
    let at_zero = profile.weighted_count(|i, j| (i * j) as f64, |_| 0.0);
    let at_infinity = reversed.weighted_count(|i, j| ((last - i) * j) as f64, |_| 0.0);
    profile.degree_in_t() + at_zero - at_infinity
}

/// Sorts rows and columns by degree, each in the direction that gives the lowest degree in T.
pub(super) fn best_order(target: &System, profile: &Profile) -> (System, Profile) {
    let sorted = |degrees: &[i64], direction: i64| {
        let mut order: Vec<usize> = (0..degrees.len()).collect();
        runtime::sort::by_key(&mut order, |&index| direction * degrees[index]);
        (order.iter().map(|&index| degrees[index]).collect(), order)
    };
    let arrangement = |(row_direction, column_direction)| {
        let ((rows, row_order), (columns, column_order)) =
            (sorted(&profile.rows, row_direction), sorted(&profile.columns, column_direction));
        (Profile { rows, columns, equations: profile.equations.clone() }, row_order, column_order)
    };
    let arrangements = [(1, 1), (1, -1), (-1, 1), (-1, -1)].map(arrangement).into_iter();
    let (profile, rows, columns) =
        arrangements.min_by(|a, b| degree_in_t(&a.0).total_cmp(&degree_in_t(&b.0))).expect("there are four");
    let matrix =
        rows.iter().map(|&i| columns.iter().map(|&j| target.matrix[i][j].clone()).collect()).collect();
    (System { matrix, ..target.clone() }, profile)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_degrees_match_those_of_an_enumeration_of_the_ties() {
        let profile = Profile { rows: vec![1, 2, 2], columns: vec![0; 4], equations: vec![3, 3] };
        assert_eq!(profile.count(), 153.into());
        assert_eq!([profile.degree_in_t(), degree_in_t(&profile)], [282.0, 579.0]);
    }
}
