//! Sums of products of polynomials in Y whose coefficients are series: two-dimensional convolutions.
//!
//! For each prime there are three passes, each of independent tasks that fit a core's cache:
//! transform every row along its digits; for each eight frequencies, transpose, transform along Y,
//! multiply, add and transform back; and bring every row of the results back to digits.

use std::ops::Range;

use super::products::Spectra;
use super::{Digits, Radix, Sums};
use crate::Result;
use crate::arith::simd::{Buffer, LANES, Lane, Simd, dispatch};
use crate::arith::transform::Plan;

/// Scratch memory for one run of sums. A run always takes a few, so that they can share operands.
const RUN_BYTES: usize = 96 << 20;
const SHORTEST_RUN: usize = 6;
/// Nanoseconds to transform one lane.
const LANE_COST: f64 = 5.0;

/// Which rows of a product are wanted.
#[derive(Clone)]
pub(super) struct Window {
    pub(super) rows: Range<usize>,
    /// The product is taken modulo Y^(8·this) − 1. It is a power of two that the operands fit in.
    pub(super) cycle: Option<usize>,
}

impl Radix<'_> {
    /// The first `rows` rows of the sums, to `precision` digits.
    pub(crate) fn polynomial_products(
        &self,
        sums: Sums,
        rows: usize,
        precision: usize,
    ) -> Result<Vec<Digits>> {
        self.windowed_products(sums, &Window { rows: 0..rows, cycle: None }, precision)
    }

    pub(super) fn windowed_products(
        &self,
        sums: Sums,
        window: &Window,
        precision: usize,
    ) -> Result<Vec<Digits>> {
        let mut results = Vec::new();
        for run in runs(sums, precision) {
            results.extend(self.convolve(&run, window, precision)?);
        }
        Ok(results)
    }

    fn convolve(&self, sums: &Sums, window: &Window, precision: usize) -> Result<Vec<Digits>> {
        let digits = sums.largest(|operand| operand.len).saturating_sub(1);
        let rows = window.cycle.unwrap_or_else(|| sums.largest(|operand| operand.rows));
        let kept = window.rows.start..window.rows.end.min(rows);
        if digits == 0 || kept.is_empty() {
            return Ok(sums.sums.iter().map(|_| Digits::zeros(0, 0)).collect());
        }
        let (points, known) = (digits.next_multiple_of(LANES), digits.min(precision));
        let allocate = |len| -> Vec<Digits> {
            sums.sums
                .iter()
                .map(|pairs| Digits::unfilled(if pairs.is_empty() { 0 } else { kept.len() }, len))
                .collect()
        };
        let mut results = allocate(precision.min(digits + self.carry_len()));
        let mut middles = allocate(if self.transforms.len() > 1 { known } else { 0 });
        let mut operands: Vec<_> =
            sums.operands.iter().map(|operand| Digits::unfilled(operand.rows, points)).collect();
        // For each eight frequencies and each sum, the kept coefficients in Y.
        let (sum_len, strip_len) = (kept.len() * LANES, sums.sums.len() * kept.len() * LANES);
        let mut strips = Buffer::new(points / LANES * strip_len);

        for (index, transform) in self.transforms.iter().enumerate() {
            let (along_digits, along_y) = (transform.plan(points)?, transform.plan(rows * LANES)?);
            self.transform_rows(sums, along_digits, points, &mut operands)?;

            let work = LANE_COST * ((operands.len() + results.len()) * rows * points) as f64;
            let tasks = strips.chunks_exact_mut(strip_len).enumerate();
            self.control.for_each_with(
                tasks,
                work,
                || Spectra::new(sums, along_y.len),
                |spectra, (group, strip)| {
                    let load = |operand: usize, lanes: &mut [Lane]| {
                        let source = operands[operand].view();
                        let tiles = (0..source.rows).map(|row| &source.row(row)[group * LANES..]);
                        dispatch!(transpose_tiles(tiles, lanes));
                        source.rows * LANES
                    };
                    spectra.convolve(along_y, rows * LANES, load, |sum, values| {
                        strip[sum * sum_len..][..sum_len]
                            .copy_from_slice(&values[kept.start * LANES..][..sum_len]);
                        if rows > 256 { self.control.check() } else { Ok(()) }
                    })
                },
            )?;

            let scale = transform.prime().mul(along_digits.scale, along_y.scale);
            let work = LANE_COST * (strip_len / LANES * points) as f64;
            let tasks =
                results.iter_mut().zip(&mut middles).enumerate().flat_map(|(sum, (result, middle))| {
                    let mut middles = middle.rows_mut();
                    let offsets = (sum * sum_len..).step_by(LANES);
                    result.rows_mut().zip(offsets).map(move |(row, offset)| (offset, row, middles.next()))
                });
            self.control.for_each_with(
                tasks,
                work,
                || Buffer::new(along_digits.len),
                |values, (offset, row, middle)| {
                    let tiles = strips.chunks_exact(strip_len).map(|strip| &strip[offset..]);
                    dispatch!(transpose_tiles(tiles, values));
                    along_digits.inverse(values, points);
                    self.recombine(index, scale, &mut values[..known], row, middle.unwrap_or_default());
                    Ok(())
                },
            )?;
        }
        Ok(results)
    }

    fn transform_rows(&self, sums: &Sums, plan: &Plan, points: usize, targets: &mut [Digits]) -> Result<()> {
        let work =
            LANE_COST * (points * sums.operands.iter().map(|operand| operand.rows).sum::<usize>()) as f64;
        let tasks = sums.operands.iter().zip(targets).flat_map(|(operand, target)| {
            target.rows_mut().enumerate().map(|(row, target)| (operand.row(row), target))
        });
        self.control.for_each_with(
            tasks,
            work,
            || Buffer::new(plan.len),
            |values, (source, target)| {
                values[..source.len()].copy_from_slice(source);
                plan.forward(values, source.len(), points);
                target.copy_from_slice(&values[..points]);
                Ok(())
            },
        )
    }
}

/// The sums in runs of bounded memory, each with only the operands that it uses.
pub(super) fn runs(mut sums: Sums<'_>, precision: usize) -> Vec<Sums<'_>> {
    sums.truncate(precision);
    let bytes =
        sums.largest(|operand| operand.len) * sums.largest(|operand| operand.rows) * size_of::<Lane>() / 2;
    sums.into_runs((RUN_BYTES / bytes.max(1)).max(SHORTEST_RUN))
}

/// Writes the transposes of the first eight lanes of each tile, one after the other.
#[inline(always)]
fn transpose_tiles<'a, S: Simd>(tiles: impl Iterator<Item = &'a [Lane]>, target: &mut [Lane]) {
    for (tile, target) in tiles.zip(target.as_chunks_mut().0) {
        S::transpose(&tile.as_chunks().0[0], target);
    }
}
