//! Sums of products of polynomials in Y whose coefficients are series: two-dimensional convolutions.
//!
//! Each round has three passes over one table, each of independent tasks that fit a core's cache:
//! transform every row along its digits; for each eight frequencies, transpose, transform along Y,
//! multiply, add and transform back; and bring every row of the results back to digits.

use std::ops::Range;

use super::plans::{ColumnPlan, RowPlan};
use super::spectra::{Exchange, Spectra};
use super::{Digits, Radix, Sums};
use crate::Result;
use crate::arith::simd::{LANES, Lane, Lookahead, Simd, dispatch};
use crate::control::Control;

/// Nanoseconds to transform one lane.
const LANE_COST: f64 = 3.0;

/// Which rows of a product are wanted.
#[derive(Clone)]
pub(super) struct Window {
    pub(super) rows: Range<usize>,
    /// The product is taken modulo Y^(8·this) − 1. It comes from [`Radix::cycle`], and the operands fit it.
    pub(super) cycle: Option<usize>,
}

/// The rows of the table. A sum overwrites operands that have been read, so that few rows are new.
struct Layout {
    operands: Vec<Range<usize>>,
    sums: Vec<Range<usize>>,
    rows: usize,
}

impl Layout {
    /// The operands are numbered in the order of their first use.
    fn new(sums: &Sums, kept_rows: usize) -> Self {
        let ranges = |lengths: &mut dyn Iterator<Item = usize>, mut end: usize| -> Vec<Range<usize>> {
            lengths.map(|len| (end..end + len, end += len).0).collect()
        };
        let results =
            ranges(&mut sums.sums.iter().map(|pairs| kept_rows * usize::from(!pairs.is_empty())), 0);
        let (mut lead, mut read, mut read_rows) = (0, 0, 0);
        for (pairs, result) in sums.sums.iter().zip(&results) {
            let needed = pairs.iter().map(|&(a, b)| a.max(b) + 1).fold(read, usize::max);
            read_rows += sums.operands[read..needed].iter().map(|operand| operand.rows).sum::<usize>();
            (lead, read) = (lead.max(result.end.saturating_sub(read_rows)), needed);
        }
        let operands = ranges(&mut sums.operands.iter().map(|operand| operand.rows), lead);
        Self { operands, sums: results, rows: lead + read_rows }
    }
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
        mut sums: Sums,
        window: &Window,
        precision: usize,
    ) -> Result<Vec<Digits>> {
        sums.truncate(precision);
        let digits = sums.largest(|operand| operand.len).saturating_sub(1);
        let (_, stride) = tile_and_stride(&self.row_plan(0, digits, LANES)?);
        let kept_rows = window.rows.len().min(sums.largest(|operand| operand.rows));
        let mut results = Vec::new();
        for run in sums.into_runs(self.scratch.lanes() / stride, kept_rows) {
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
        // What wraps around may spoil the rows below the window.
        let longest = sums.operands.iter().map(|operand| operand.rows).fold(kept.end, usize::max);
        let rows = if self.wraps_at_any_length() { longest.max(rows - kept.start) } else { rows };
        let layout = Layout::new(sums, kept.len());
        let allocate = |len| -> Vec<Digits> {
            layout.sums.iter().map(|rows| Digits::unfilled(rows.len(), len)).collect()
        };
        let mut results = allocate(precision.min(digits + self.carry_len()));
        let mut middles = allocate(if self.rounds() > 1 { digits.min(precision) } else { 0 });

        for round in 0..self.rounds() {
            let (along_digits, along_y) = &self.plans(round, digits, rows)?;
            let (tile, stride) = tile_and_stride(along_digits);
            let tiles = along_digits.lanes() / tile;
            let mut space = self.scratch.take(layout.rows * stride);
            let table = &mut space[..layout.rows * stride];
            self.transform_rows(
                sums,
                along_digits,
                table[layout.operands[0].start * stride..].chunks_mut(stride),
            )?;

            let mut columns: Vec<Vec<_>> = (0..tiles).map(|_| Vec::with_capacity(layout.rows)).collect();
            for row in table.chunks_mut(stride) {
                columns.iter_mut().zip(row.chunks_mut(tile)).for_each(|(column, tile)| column.push(tile));
            }
            let work = LANE_COST * ((sums.operands.len() + results.len()) * tiles * along_y.lanes()) as f64;
            self.control.for_each_with(
                columns.into_iter(),
                work,
                || Spectra::new(sums, along_y.core(), along_y.lanes(), &[]),
                |spectra, tiles| {
                    let column = &mut Column {
                        tiles,
                        stride,
                        layout: &layout,
                        plan: along_y,
                        kept: &kept,
                        control: self.control,
                    };
                    spectra.convolve(column)
                },
            )?;

            let targets = results.iter_mut().zip(&mut middles).flat_map(|(result, middle)| {
                let mut middles = middle.rows_mut();
                result.rows_mut().map(move |row| (row, middles.next().unwrap_or_default()))
            });
            let work = LANE_COST * (layout.sums.len() * kept.len() * stride) as f64;
            self.control.for_each(
                targets.zip(table.chunks_mut(stride)),
                work,
                |((row, middle), values)| {
                    along_digits.core().inverse(values, &mut Lookahead::at(values).moved(stride));
                    along_digits.end(values, row, middle);
                    Ok(())
                },
            )?;
            self.scratch.put(space);
        }
        Ok(results)
    }

    fn transform_rows(&self, sums: &Sums, plan: &RowPlan, table: std::slice::ChunksMut<Lane>) -> Result<()> {
        let work = LANE_COST * (table.len() * plan.lanes()) as f64;
        let rows = sums.operands.iter().flat_map(|operand| (0..operand.rows).map(|row| operand.row(row)));
        self.control.for_each(rows.zip(table), work, |(row, values)| {
            plan.begin(row, values);
            plan.core().forward(values, &mut Lookahead::at(values).moved(values.len()));
            Ok(())
        })
    }
}

/// The lanes of eight values, and of a row of the table. An odd number of tiles keeps those of one column
/// from meeting in the cache.
fn tile_and_stride(plan: &RowPlan) -> (usize, usize) {
    let tile = LANES * plan.core().width();
    (tile, ((plan.lanes() / tile) | 1) * tile)
}

/// The same eight frequencies of every row of the table.
struct Column<'a> {
    tiles: Vec<&'a mut [Lane]>,
    stride: usize,
    layout: &'a Layout,
    plan: &'a ColumnPlan<'a>,
    kept: &'a Range<usize>,
    control: &'a Control,
}

impl Exchange for Column<'_> {
    fn begin(&mut self, operand: usize, data: &mut [Lane]) -> Result<Lookahead> {
        let tiles = &self.tiles[self.layout.operands[operand].clone()];
        dispatch!(read_tiles(tiles, data));
        self.plan.begin(data, tiles.len() * LANES);
        self.control.check()?;
        // After the last operand comes the first one of the next column.
        let next = (operand + 1) % self.layout.operands.len();
        let rows = &self.layout.operands[next];
        let ahead = Lookahead::strided(self.tiles[rows.start], self.stride, rows.len());
        Ok(if next == 0 { ahead.moved(tiles[0].len()) } else { ahead })
    }

    fn end(&mut self, sum: usize, data: &mut [Lane]) {
        self.plan.end(data, self.kept.start * LANES..self.kept.end * LANES);
        let kept = &data[self.kept.start * self.tiles[0].len()..];
        dispatch!(write_tiles(kept, &mut self.tiles[self.layout.sums[sum].clone()]));
    }
}

/// Tiles are asked for this early, since the processor does not foresee such long strides.
const AHEAD: usize = 4;

#[inline(always)]
fn read_tiles<S: Simd>(tiles: &[&mut [Lane]], values: &mut [Lane]) {
    for (index, target) in values.chunks_exact_mut(tiles[0].len()).take(tiles.len()).enumerate() {
        prefetch::<S>(tiles.get(index + AHEAD));
        transpose_tile::<S>(tiles[index], target);
    }
}

#[inline(always)]
fn write_tiles<S: Simd>(values: &[Lane], tiles: &mut [&mut [Lane]]) {
    for (index, source) in values.chunks_exact(tiles[0].len()).take(tiles.len()).enumerate() {
        prefetch::<S>(tiles.get(index + AHEAD));
        transpose_tile::<S>(source, tiles[index]);
    }
}

#[inline(always)]
fn prefetch<S: Simd>(tile: Option<&&mut [Lane]>) {
    if let Some(tile) = tile {
        for lane in tile.iter() {
            S::prefetch(lane);
        }
    }
}

/// A tile has eight values, of one lane or of two.
#[inline(always)]
fn transpose_tile<S: Simd>(source: &[Lane], target: &mut [Lane]) {
    if source.len() == LANES {
        return S::transpose(source, &mut target[..LANES], 1);
    }
    let (source, target) = (&source[..2 * LANES], &mut target[..2 * LANES]);
    S::transpose(source, target, 2);
    S::transpose(&source[1..], &mut target[1..], 2);
}
