//! Gaussian elimination with scaled rows and threshold pivoting, where each lane has its own pivots.

use runtime::{Control, Result};

use super::{Complex, Float};

/// Rows are exchanged only for a pivot whose square is this many times greater. An exchange in one lane costs as
/// much as one in all, so they should be rare.
const THRESHOLD: f64 = 16.0;
/// With this many rows, one step of the elimination is worth a check for cancelling.
const LARGE: usize = 64;

/// Solves a linear system in place. Each of the `size` rows of `matrix` has `size` coefficients and then its right-hand
/// sides, which become the solutions. A singular matrix gives meaningless numbers.
pub fn solve<F: Float>(matrix: &mut [Complex<F>], size: usize, control: &Control) -> Result<()> {
    F::run(
        #[inline(always)]
        || {
            let width = matrix.len() / size;
            for row in matrix.chunks_exact_mut(width) {
                F::check(control)?;
                equilibrate(row, size);
            }
            for k in 0..size {
                if size >= LARGE {
                    control.check()?;
                }
                let (pivot_row, below) = matrix[k * width..].split_at_mut(width);
                choose_pivot(pivot_row, below, k);
                let inverse = pivot_row[k].reciprocal();
                for entry in &mut pivot_row[k + 1..] {
                    F::check(control)?;
                    *entry = entry.mul(&inverse);
                }
                subtract_multiples(below, pivot_row, k, k + 1, control)?;
            }
            for k in (1..size).rev() {
                let (above, rest) = matrix.split_at_mut(k * width);
                subtract_multiples(above, &rest[..width], k, size, control)?;
            }
            Ok(())
        },
    )
}

/// Divides a row by its greatest coefficient.
#[inline(always)]
fn equilibrate<F: Float>(row: &mut [Complex<F>], size: usize) {
    let mut greatest = F::splat(0.0);
    for Complex { re, im } in &row[..size] {
        greatest = greatest.max(&re.max(im).max(&re.neg().max(&im.neg())));
    }
    let factor = greatest.reciprocal();
    for entry in row {
        *entry = entry.scale(&factor);
    }
}

#[inline(always)]
fn choose_pivot<F: Float>(pivot_row: &mut [Complex<F>], below: &mut [Complex<F>], k: usize) {
    let mut bar = pivot_row[k].norm_squared().mul(&F::splat(THRESHOLD));
    for row in below.chunks_exact_mut(pivot_row.len()) {
        let candidate = row[k].norm_squared();
        if bar.any_less(&candidate) {
            for (a, b) in pivot_row[k..].iter_mut().zip(&mut row[k..]) {
                (*a, *b) =
                    (Complex::if_less(&bar, &candidate, b, a), Complex::if_less(&bar, &candidate, a, b));
            }
            bar = pivot_row[k].norm_squared().mul(&F::splat(THRESHOLD));
        }
    }
}

/// Subtracts from each row its entry at `k` times the pivot row, in the columns from `first` on.
#[inline(always)]
fn subtract_multiples<F: Float>(
    rows: &mut [Complex<F>],
    pivot_row: &[Complex<F>],
    k: usize,
    first: usize,
    control: &Control,
) -> Result<()> {
    let mut rest = rows;
    // Not `chunks_exact_mut`, whose division would cost as much as a short row.
    while let Some((row, later)) = rest.split_at_mut_checked(pivot_row.len()) {
        let factor = row[k].clone();
        for (entry, above) in row[first..].iter_mut().zip(&pivot_row[first..]) {
            F::check(control)?;
            *entry = factor.neg_mul_add(above, entry);
        }
        rest = later;
    }
    Ok(())
}
