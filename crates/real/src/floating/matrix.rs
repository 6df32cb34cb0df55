//! Small dense matrices of doubles or intervals, by Gaussian elimination.

use super::interval::Number;

pub(super) fn zeros<T: Number>(size: usize) -> Vec<Vec<T>> {
    vec![vec![0.0.into(); size]; size]
}

pub(super) fn dot<T: Number>(a: &[f64], b: &[T]) -> T {
    a.iter().zip(b).fold(0.0.into(), |sum, (&a, &b)| sum + T::from(a) * b)
}

/// Whether all pivots of a symmetric matrix are positive. For intervals, that proves it of each matrix in them.
pub(super) fn is_positive_definite<T: Number>(mut rows: Vec<Vec<T>>) -> bool {
    while let Some(last) = rows.pop() {
        let pivot = last[rows.len()];
        if !pivot.is_positive() {
            return false;
        }
        for (i, row) in rows.iter_mut().enumerate() {
            let factor = last[i] / pivot;
            (0..i).for_each(|j| row[j] = row[j] - factor * last[j]);
            row[i] = row[i] - last[i].power(2) / pivot;
        }
    }
    true
}

/// Brings the first `width` columns to reduced echelon form with complete pivoting, and returns the pivot column of each
/// row that has one. A pivot must be above `tolerance` times the first.
pub(super) fn reduce(rows: &mut [Vec<f64>], width: usize, tolerance: f64) -> Vec<usize> {
    let (mut pivots, mut least) = (Vec::new(), 0.0);
    for k in 0..rows.len() {
        let places = (k..rows.len()).flat_map(|i| (0..width).map(move |j| (i, j)));
        let largest = places.max_by(|a, b| rows[a.0][a.1].abs().total_cmp(&rows[b.0][b.1].abs()));
        let Some((i, column)) = largest.filter(|&(i, j)| rows[i][j].abs() > least) else { break };
        rows.swap(k, i);
        least = if k == 0 { tolerance * rows[k][column].abs() } else { least };
        let pivot: Vec<f64> = rows[k].iter().map(|entry| entry / rows[k][column]).collect();
        for row in rows.iter_mut() {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
        rows[k] = pivot;
        pivots.push(column);
    }
    pivots
}

/// X with A·X = B, from the rows of A followed by those of B, unless A is singular.
pub(super) fn solve(mut rows: Vec<Vec<f64>>) -> Option<Vec<Vec<f64>>> {
    let size = rows.len();
    let mut solved: Vec<_> = reduce(&mut rows, size, 1e-15).into_iter().zip(rows).collect();
    solved.sort_by_key(|(column, _)| *column);
    let is_finite = solved.iter().flat_map(|(_, row)| row).all(|entry| entry.is_finite());
    (solved.len() == size && is_finite)
        .then(|| solved.into_iter().map(|(_, mut row)| row.split_off(size)).collect())
}
