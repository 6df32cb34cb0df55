//! Sums of products of polynomials in Y whose coefficients are series, as two-dimensional convolutions by
//! the row–column method.
//!
//! There is one round for each NTT prime, or a single one for the FFT. It makes three passes over one
//! table, each of independent tasks that fit a core's cache:
//!
//! 1. Transform every row along its digits.
//! 2. For each eight frequencies, transpose, transform along Y, multiply, add and transform back.
//! 3. Transform every row of the results back to digits.

use std::ops::Range;

use runtime::Result;

use super::plans::{ColumnPlan, RowPlan};
use super::spectra::Spectra;
use super::table::{Column, Layout};
use super::{Digits, DotProducts, Precision, Radix};
use crate::simd::{LANES, Lane, Prefetcher};

/// Nanoseconds to transform one lane.
const LANE_COST: f64 = 3.0;

/// Which rows of a product are wanted.
#[derive(Clone)]
pub(super) struct Window {
    pub(super) rows: Range<usize>,
    /// If given, the product is taken modulo Y^(8·cycle) − 1. It must come from [`Radix::cycle`], and no
    /// operand may have more rows.
    pub(super) cycle: Option<usize>,
}

impl Radix<'_> {
    /// The first `rows` rows of the sums.
    pub(super) fn polynomial_products(
        &self,
        sums: DotProducts,
        rows: usize,
        precision: Precision,
    ) -> Result<Vec<Digits>> {
        self.in_batches(sums, &Window { rows: 0..rows, cycle: None }, precision)
    }

    /// The rows of the sums in `window`, to `precision` digits.
    pub(super) fn windowed_products(
        &self,
        sums: DotProducts,
        window: &Window,
        precision: usize,
    ) -> Result<Vec<Digits>> {
        self.in_batches(sums, window, Precision::Terms(precision))
    }

    /// The sums are taken in batches whose table fits the scratch space.
    fn in_batches(
        &self,
        mut sums: DotProducts,
        window: &Window,
        precision: Precision,
    ) -> Result<Vec<Digits>> {
        sums.truncate(precision.len());
        let digits = sums.largest(|operand| operand.len).saturating_sub(1);
        let (_, stride) = tile_and_stride(&self.row_plan(0, digits, LANES)?);
        let kept_rows = window.rows.len().min(sums.largest(|operand| operand.rows));
        let mut results = Vec::new();
        for batch in sums.into_batches(self.scratch.lanes() / stride, kept_rows) {
            results.extend(precision.kept(self.convolve(&batch, window, precision.len())?));
        }
        Ok(results)
    }

    /// One batch, in one table.
    fn convolve(&self, sums: &DotProducts, window: &Window, precision: usize) -> Result<Vec<Digits>> {
        let digits = sums.largest(|operand| operand.len).saturating_sub(1);
        let rows = window.cycle.unwrap_or_else(|| sums.largest(|operand| operand.rows));
        let kept = window.rows.start..window.rows.end.min(rows);
        if digits == 0 || kept.is_empty() {
            return Ok(sums.sums.iter().map(|_| Digits::zeros(0, 0)).collect());
        }
        // A middle product: a shorter cyclic convolution will do, if what wraps around lands below the
        // window.
        let longest = sums.operands.iter().map(|operand| operand.rows).fold(kept.end, usize::max);
        let rows = if self.wraps_at_any_length() { longest.max(rows - kept.start) } else { rows };
        let layout = Layout::new(sums, kept);
        let allocate = |len| -> Vec<Digits> {
            layout.sums.iter().map(|rows| Digits::unfilled(rows.len(), len)).collect()
        };
        let mut results = allocate(precision.min(digits + self.carry_len()));
        let mut crt_digits = allocate(if self.rounds() > 1 { digits.min(precision) } else { 0 });

        for round in 0..self.rounds() {
            let (along_digits, along_y) = &self.plans(round, digits, rows)?;
            let (_, stride) = tile_and_stride(along_digits);
            let mut space = self.scratch.take(layout.rows * stride);
            let table = &mut space[..layout.rows * stride];
            self.transform_rows(sums, along_digits, &mut table[layout.operands[0].start * stride..])?;
            self.convolve_columns(sums, &layout, along_digits, along_y, table)?;
            self.restore_rows(along_digits, table, &mut results, &mut crt_digits)?;
            self.scratch.put(space);
        }
        Ok(results)
    }

    fn transform_rows(&self, sums: &DotProducts, plan: &RowPlan, table: &mut [Lane]) -> Result<()> {
        let (work, (_, stride)) = (LANE_COST * table.len() as f64, tile_and_stride(plan));
        let rows = sums.operands.iter().flat_map(|operand| (0..operand.rows).map(|row| operand.row(row)));
        self.control.for_each(rows.zip(table.chunks_mut(stride)), work, |(row, values)| {
            plan.begin(row, values);
            plan.inner_passes().forward(values, &mut Prefetcher::at(values).moved(stride));
            Ok(())
        })
    }

    fn convolve_columns(
        &self,
        sums: &DotProducts,
        layout: &Layout,
        along_digits: &RowPlan,
        plan: &ColumnPlan,
        table: &mut [Lane],
    ) -> Result<()> {
        let ((tile, stride), control) = (tile_and_stride(along_digits), self.control);
        let mut columns: Vec<Vec<_>> =
            (0..along_digits.lanes() / tile).map(|_| Vec::with_capacity(layout.rows)).collect();
        for row in table.chunks_mut(stride) {
            columns.iter_mut().zip(row.chunks_mut(tile)).for_each(|(column, tile)| column.push(tile));
        }
        let work =
            LANE_COST * ((sums.operands.len() + sums.sums.len()) * columns.len() * plan.lanes()) as f64;
        control.for_each_with(
            columns.into_iter(),
            work,
            || Spectra::new(sums, plan.inner_passes(), plan.lanes(), &[]),
            |spectra, tiles| spectra.convolve(&mut Column { tiles, stride, layout, plan, control }),
        )
    }

    fn restore_rows(
        &self,
        plan: &RowPlan,
        table: &mut [Lane],
        results: &mut [Digits],
        crt_digits: &mut [Digits],
    ) -> Result<()> {
        let (rows, (_, stride)) =
            (results.iter().map(|result| result.view().rows).sum::<usize>(), tile_and_stride(plan));
        let targets = results.iter_mut().zip(crt_digits).flat_map(|(result, first_digits)| {
            let mut crt_digits = first_digits.rows_mut();
            result.rows_mut().map(move |row| (row, crt_digits.next().unwrap_or_default()))
        });
        let work = LANE_COST * (rows * stride) as f64;
        self.control.for_each(targets.zip(table.chunks_mut(stride)), work, |((row, first_digits), values)| {
            plan.inner_passes().inverse(values, &mut Prefetcher::at(values).moved(stride));
            plan.end(values, row, first_digits);
            Ok(())
        })
    }
}

/// The lengths in lanes of a tile, which is eight frequencies of a row, and of a row of the table. A row
/// has an odd number of tiles, so that those of one column fall in different cache sets.
fn tile_and_stride(plan: &RowPlan) -> (usize, usize) {
    let tile = LANES * plan.inner_passes().width();
    (tile, ((plan.lanes() / tile) | 1) * tile)
}
