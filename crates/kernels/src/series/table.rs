//! The table of a two-dimensional convolution: its layout, and the transposes that read and write its
//! columns. Each of its rows is the transform of one row of digits.

use std::ops::Range;

use runtime::{Control, Result};

use super::DotProducts;
use super::plans::ColumnPlan;
use super::spectra::Endpoints;
use crate::simd::{LANES, Lane, Prefetcher, Simd, dispatch};

/// The rows of the table that each operand and each sum takes. Sums overwrite operands that have already
/// been read, which keeps the table small.
pub(super) struct Layout {
    pub(super) operands: Vec<Range<usize>>,
    pub(super) sums: Vec<Range<usize>>,
    pub(super) rows: usize,
    /// The rows of a product that each sum keeps.
    kept: Range<usize>,
}

impl Layout {
    /// The operands are numbered in the order of their first use.
    pub(super) fn new(sums: &DotProducts, kept: Range<usize>) -> Self {
        let results =
            consecutive(0, sums.sums.iter().map(|pairs| if pairs.is_empty() { 0 } else { kept.len() }));
        // Sums are written from row 0. The operands begin `lead` rows later: just enough that no sum
        // overwrites one that is still unread.
        let (mut lead, mut read, mut read_rows) = (0, 0, 0);
        for (pairs, result) in sums.sums.iter().zip(&results) {
            let needed = pairs.iter().map(|&(a, b)| a.max(b) + 1).fold(read, usize::max);
            read_rows += sums.operands[read..needed].iter().map(|operand| operand.rows).sum::<usize>();
            (lead, read) = (lead.max(result.end.saturating_sub(read_rows)), needed);
        }
        let operands = consecutive(lead, sums.operands.iter().map(|operand| operand.rows));
        Self { operands, sums: results, rows: lead + read_rows, kept }
    }
}

fn consecutive(mut end: usize, lengths: impl Iterator<Item = usize>) -> Vec<Range<usize>> {
    let next = |len| {
        end += len;
        end - len..end
    };
    lengths.map(next).collect()
}

/// The same eight frequencies of every row of the table.
pub(super) struct Column<'a> {
    pub(super) tiles: Vec<&'a mut [Lane]>,
    /// The lanes from one tile to the next.
    pub(super) stride: usize,
    pub(super) layout: &'a Layout,
    pub(super) plan: &'a ColumnPlan<'a>,
    pub(super) control: &'a Control,
}

impl Endpoints for Column<'_> {
    fn begin(&mut self, operand: usize, data: &mut [Lane]) -> Result<Prefetcher> {
        let tiles = &self.tiles[self.layout.operands[operand].clone()];
        dispatch!(read_tiles(tiles, data));
        self.plan.begin(data, tiles.len() * LANES);
        self.control.check()?;
        // After the last operand comes the first one of the next column.
        let next = (operand + 1) % self.layout.operands.len();
        let rows = &self.layout.operands[next];
        let ahead = Prefetcher::strided(self.tiles[rows.start], self.stride, rows.len());
        Ok(if next == 0 { ahead.moved(tiles[0].len()) } else { ahead })
    }

    fn end(&mut self, sum: usize, data: &mut [Lane]) {
        self.plan.end(data, self.layout.kept.start * LANES..self.layout.kept.end * LANES);
        let kept = &data[self.layout.kept.start * self.tiles[0].len()..];
        dispatch!(write_tiles(kept, &mut self.tiles[self.layout.sums[sum].clone()]));
    }
}

/// The prefetch distance, in tiles. The hardware prefetcher does not follow such long strides.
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

/// Transposes a tile of eight values, each of one lane for the NTT or of two for the FFT.
#[inline(always)]
fn transpose_tile<S: Simd>(source: &[Lane], target: &mut [Lane]) {
    if source.len() == LANES {
        return S::transpose(source, &mut target[..LANES], 1);
    }
    let (source, target) = (&source[..2 * LANES], &mut target[..2 * LANES]);
    S::transpose(source, target, 2);
    S::transpose(&source[1..], &mut target[1..], 2);
}
