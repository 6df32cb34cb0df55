//! The storage of series, and borrowed views of it.

use std::ops::Range;

use runtime::Wire;

use crate::simd::{Buffer, LANES, Lane};
use crate::{Poly, Prime, poly};

/// Series of `len` digits each, lowest first, in rows of eight. A row is `len` lanes, and its lane k has
/// digit k of all eight series. They are the coefficients of a polynomial in Y, or eight separate branches.
/// Whatever is not stored is zero.
///
/// Digits are balanced: integers of magnitude at most half the base, plus a few units. They are not unique,
/// but a multiple of a power of the base begins with zeros, and a small number ends with them.
#[derive(Debug)]
pub struct Digits {
    rows: usize,
    len: usize,
    lanes: Buffer,
}

/// A range of the rows of some [`Digits`], and a range of their digits.
#[derive(Clone, Copy, Debug)]
pub struct View<'a> {
    lanes: &'a [Lane],
    stride: usize,
    pub rows: usize,
    pub len: usize,
}

impl Digits {
    /// Digits with arbitrary values, for the caller to overwrite.
    pub(super) fn unfilled(rows: usize, len: usize) -> Self {
        Self { rows, len, lanes: Buffer::new(rows * len) }
    }

    pub fn zeros(rows: usize, len: usize) -> Self {
        let mut digits = Self::unfilled(rows, len);
        digits.lanes.fill(Lane::ZERO);
        digits
    }

    /// One-digit series with these residues.
    pub fn from_residues(prime: Prime, residues: &[u64]) -> Self {
        let mut digits = Self::zeros(residues.len().div_ceil(LANES), 1);
        for (index, &residue) in residues.iter().enumerate() {
            digits.set(index, 0, prime.balanced(residue));
        }
        digits
    }

    /// One row with eight copies of a series.
    pub fn broadcast(series: &[f64]) -> Self {
        let mut digits = Self::unfilled(1, series.len());
        for (lane, &digit) in digits.lanes.iter_mut().zip(series) {
            *lane = Lane([digit; LANES]);
        }
        digits
    }

    /// A transposition: `coefficients[k]` is one row with coefficient k of eight polynomials, which are
    /// returned apart.
    pub(crate) fn from_lanes(coefficients: &[View], precision: usize) -> Vec<Self> {
        let mut polynomials: Vec<Self> =
            (0..LANES).map(|_| Self::unfilled(coefficients.len().div_ceil(LANES), precision)).collect();
        for (row, group) in coefficients.chunks(LANES).enumerate() {
            for position in 0..precision {
                let lane =
                    |i: usize| group.get(i).and_then(|view| view.row(0).get(position)).unwrap_or(&Lane::ZERO);
                let tile: [&Lane; LANES] = std::array::from_fn(lane);
                for (index, polynomial) in polynomials.iter_mut().enumerate() {
                    polynomial.lanes[row * precision + position] = Lane(tile.map(|lane| lane.0[index]));
                }
            }
        }
        polynomials
    }

    /// In each row, sets all but the first `count` series to zero.
    pub fn keep_lanes(&mut self, count: usize) {
        if count < LANES {
            self.lanes.iter_mut().for_each(|lane| lane.0[count..].fill(0.0));
        }
    }

    /// Sets the digit at `position` of the series at `index`.
    pub fn set(&mut self, index: usize, position: usize, digit: f64) {
        self.lanes[index / LANES * self.len + position].0[index % LANES] = digit;
    }

    pub fn view(&self) -> View<'_> {
        View { lanes: &self.lanes, stride: self.len, rows: self.rows, len: self.len }
    }

    pub(super) fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, Lane> {
        self.lanes.chunks_exact_mut(self.len.max(1))
    }
}

impl Wire for Digits {
    fn put(&self, bytes: &mut Vec<u8>) {
        (self.rows, self.len).put(bytes);
        self.lanes
            .iter()
            .for_each(|lane| bytes.extend_from_slice(lane.0.map(f64::to_le_bytes).as_flattened()));
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let (rows, len) = <(usize, usize)>::take(bytes)?;
        let (words, _) =
            bytes.split_off(..rows.checked_mul(len)?.checked_mul(size_of::<Lane>())?)?.as_chunks();
        let mut digits = Self::unfilled(rows, len);
        for (lane, words) in digits.lanes.iter_mut().zip(words.as_chunks().0) {
            *lane = Lane(words.map(f64::from_le_bytes));
        }
        Some(digits)
    }
}

pub fn views(elements: &[Digits]) -> Vec<View<'_>> {
    elements.iter().map(Digits::view).collect()
}

impl<'a> View<'a> {
    pub fn is_empty(self) -> bool {
        self.rows == 0 || self.len == 0
    }

    pub fn is_zero(self) -> bool {
        (0..self.rows).all(|row| {
            self.row(row).iter().flat_map(|lane| lane.0).fold(true, |zero, digit| zero & (digit == 0.0))
        })
    }

    /// The first `precision` digits.
    pub fn truncated(self, precision: usize) -> Self {
        Self { len: self.len.min(precision), ..self }
    }

    /// Drops the highest digits that are zero in all series.
    pub fn shortened(self) -> Self {
        let len = |row| self.row(row).iter().rposition(|lane| *lane != Lane::ZERO).map_or(0, |last| last + 1);
        self.truncated((0..self.rows).map(len).max().unwrap_or(0))
    }

    /// The quotient by base^count.
    pub fn shifted_down(self, count: usize) -> Self {
        let lanes = self.lanes.get(count..).unwrap_or_default();
        Self { lanes, len: self.len.saturating_sub(count), ..self }
    }

    /// The coefficients from Y^(8·start) up to Y^(8·end), moved down to Y^0.
    pub fn row_range(self, range: Range<usize>) -> Self {
        let lanes = self.lanes.get(range.start * self.stride..).unwrap_or_default();
        Self { lanes, rows: self.rows.min(range.end).saturating_sub(range.start), ..self }
    }

    /// The digits of one row; none for a row beyond the last.
    pub fn row(self, row: usize) -> &'a [Lane] {
        if row < self.rows && self.len > 0 { &self.lanes[row * self.stride..][..self.len] } else { &[] }
    }

    /// The digits of one series.
    pub fn series(self, index: usize) -> impl DoubleEndedIterator<Item = f64> + 'a {
        self.row(index / LANES).iter().map(move |lane| lane.0[index % LANES])
    }

    /// Each series modulo the prime, and modulo T.
    pub fn residues(self, prime: Prime) -> Poly {
        let first = |index| self.series(index).next().map_or(0, |digit| prime.signed(digit as i64));
        poly::trimmed((0..self.rows * LANES).map(first).collect())
    }
}
