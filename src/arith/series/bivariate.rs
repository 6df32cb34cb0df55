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
use crate::arith::transform::{Plan, length_for};

/// Scratch memory for one run of sums. A run always takes a few, so that they can share operands.
const RUN_BYTES: usize = 48 << 20;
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
        let (points, known) = (length_for(digits.next_multiple_of(LANES)), digits.min(precision));
        let allocate = |len| -> Vec<Digits> {
            sums.sums
                .iter()
                .map(|pairs| Digits::unfilled(if pairs.is_empty() { 0 } else { kept.len() }, len))
                .collect()
        };
        let mut results = allocate(precision.min(digits + self.carry_len()));
        let mut middles = allocate(if self.transforms.len() > 1 { known } else { 0 });
        // One block serves both stages between the passes: the rows of all operands, and then, for each
        // eight frequencies, a strip with the kept rows of all sums.
        let mut first_rows = vec![0];
        sums.operands
            .iter()
            .for_each(|operand| first_rows.push(first_rows[first_rows.len() - 1] + operand.rows));
        let (operand_rows, strip_len) = (first_rows[sums.operands.len()], results.len() * kept.len() * LANES);
        let mut scratch = Buffer::new(operand_rows * points + points / LANES * strip_len);
        let (operands, strips) = scratch.split_at_mut(operand_rows * points);

        for (index, transform) in self.transforms.iter().enumerate() {
            let (along_digits, along_y) = (&transform.plan(points)?, &transform.plan(rows * LANES)?);
            self.transform_rows(sums, along_digits, operands)?;

            let work = LANE_COST * ((sums.operands.len() + results.len()) * rows * points) as f64;
            let tasks = strips.chunks_exact_mut(strip_len).enumerate();
            self.control.for_each_with(
                tasks,
                work,
                || Spectra::new(sums),
                |spectra, (group, strip)| {
                    let transform = |operand: usize, values: &mut [Lane]| {
                        let terms = sums.operands[operand].rows * LANES;
                        let tiles = &operands[first_rows[operand] * points + group * LANES..];
                        dispatch!(transpose_tiles(tiles, points, &mut values[..terms]));
                        along_y.forward(values, terms);
                        self.control.check()
                    };
                    let len = kept.len() * LANES;
                    spectra.convolve(along_y, &[], transform, |sum, values| {
                        strip[sum * len..][..len].copy_from_slice(&values[kept.start * LANES..][..len]);
                    })
                },
            )?;

            let scale = transform.prime().mul(along_digits.scale, along_y.scale);
            let work = LANE_COST * (strip_len / LANES * points) as f64;
            let tasks =
                results.iter_mut().zip(&mut middles).enumerate().flat_map(|(sum, (result, middle))| {
                    let (mut middles, offsets) =
                        (middle.rows_mut(), (sum * kept.len() * LANES..).step_by(LANES));
                    result.rows_mut().zip(offsets).map(move |(row, offset)| (offset, row, middles.next()))
                });
            self.control.for_each_with(
                tasks,
                work,
                || Buffer::new(points),
                |values, (offset, row, middle)| {
                    dispatch!(transpose_tiles(&strips[offset..], strip_len, values));
                    along_digits.inverse(values);
                    self.recombine(index, scale, &mut values[..known], row, middle.unwrap_or_default());
                    Ok(())
                },
            )?;
        }
        Ok(results)
    }

    fn transform_rows(&self, sums: &Sums, plan: &Plan, values: &mut [Lane]) -> Result<()> {
        let work = LANE_COST * values.len() as f64;
        let rows = sums.operands.iter().flat_map(|operand| (0..operand.rows).map(|row| operand.row(row)));
        self.control.for_each(rows.zip(values.chunks_exact_mut(plan.len)), work, |(row, values)| {
            plan.forward_from(row, values);
            Ok(())
        })
    }
}

/// The sums in runs of bounded memory, each with only the operands that it uses.
pub(super) fn runs(mut sums: Sums<'_>, precision: usize) -> Vec<Sums<'_>> {
    sums.truncate(precision);
    let bytes =
        sums.largest(|operand| operand.len) * sums.largest(|operand| operand.rows) * size_of::<Lane>() / 2;
    sums.into_runs((RUN_BYTES / bytes.max(1)).max(SHORTEST_RUN))
}

/// Fills `target` with the transposes of the 8×8 tiles that begin every `stride` lanes of `source`.
#[inline(always)]
fn transpose_tiles<S: Simd>(source: &[Lane], stride: usize, target: &mut [Lane]) {
    /// The processor does not foresee such long strides.
    const AHEAD: usize = 4;
    for (index, target) in target.as_chunks_mut().0.iter_mut().enumerate() {
        for lane in source.iter().skip((index + AHEAD) * stride).take(LANES) {
            S::prefetch(lane);
        }
        S::transpose(&source[index * stride..].as_chunks().0[0], target);
    }
}
