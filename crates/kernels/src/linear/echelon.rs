//! Gaussian elimination on dense rows that arrive one at a time, with delayed reduction.

use runtime::{Control, Result};

use crate::Prime;
use crate::simd::{LANES, WordLane, WordModulo, WordSimd, Words, dispatch};

/// A row whose first non-zero entry is a 1 at `column`. Its length is a multiple of eight.
pub struct Pivot {
    pub column: usize,
    pub row: Vec<u32>,
}

/// Independent rows, each of which is zero at the pivot columns of those before it.
pub struct Echelon {
    prime: Prime,
    pivots: Vec<Pivot>,
}

impl Echelon {
    pub fn new(prime: Prime) -> Self {
        Self { prime, pivots: Vec::new() }
    }

    /// About the nanoseconds to reduce one row of this width by so many pivots.
    pub fn cost(pivots: usize, width: usize) -> f64 {
        pivots as f64 * (10.0 + 0.06 * width as f64) + width as f64
    }

    pub fn pivots(&self) -> &[Pivot] {
        &self.pivots
    }

    /// Cancels the columns of the pivots from `first` on, none of which is longer than the row. The row is
    /// padded with zeros.
    pub fn reduce(&self, row: &mut Vec<u32>, first: usize) {
        row.resize(row.len().next_multiple_of(LANES), 0);
        if first < self.pivots.len() {
            dispatch!(eliminate(self.prime, row.as_chunks_mut().0, &self.pivots[first..]));
        }
    }

    /// Adds a row that [`Self::reduce`] has reduced by all pivots, unless it is zero. Tells whether it did.
    pub fn push(&mut self, mut row: Vec<u32>) -> bool {
        let Some(column) = row.iter().position(|&value| value != 0) else { return false };
        let inverse = self.prime.inverse(row[column].into());
        dispatch!(scale(self.prime, row.as_chunks_mut().0, inverse));
        self.pivots.push(Pivot { column, row });
        true
    }

    /// The reduced row echelon form of rows of one length, by increasing pivot column.
    pub fn into_reduced(mut self, control: &Control) -> Result<Vec<Pivot>> {
        runtime::sort::by_key(&mut self.pivots, |pivot| pivot.column);
        let (rank, width) = (self.pivots.len(), self.pivots.first().map_or(0, |pivot| pivot.row.len()));
        control.map(
            self.pivots.iter().enumerate(),
            rank as f64 * Self::cost(rank / 2, width),
            |(index, pivot)| {
                let mut row = pivot.row.clone();
                self.reduce(&mut row, index + 1);
                Ok(Pivot { column: pivot.column, row })
            },
        )
    }
}

#[inline(always)]
fn eliminate<S: WordSimd>(prime: Prime, row: &mut [[u32; LANES]], pivots: &[Pivot]) {
    let (modulo, p) = (WordModulo::<S::Words>::new(prime), prime.value());
    let mut sums = vec![WordLane::default(); row.len()];
    for (sum, values) in sums.iter_mut().zip(row.iter()) {
        S::Words::widen(values).store(sum);
    }
    for pivot in pivots {
        let first = pivot.column / LANES;
        let residue = sums[first].0[pivot.column % LANES] % p;
        if residue == 0 {
            continue;
        }
        let factor = S::Words::splat(p - residue);
        for (sum, values) in sums[first..].iter_mut().zip(&pivot.row.as_chunks().0[first..]) {
            modulo.add_product(S::Words::load(sum), factor, S::Words::widen(values)).store(sum);
        }
    }
    for (sum, values) in sums.iter().zip(row) {
        narrow(modulo.reduce(S::Words::load(sum)), values);
    }
}

#[inline(always)]
fn scale<S: WordSimd>(prime: Prime, row: &mut [[u32; LANES]], factor: u64) {
    let (modulo, factor) = (WordModulo::<S::Words>::new(prime), S::Words::splat(factor));
    for values in row {
        narrow(modulo.reduce(S::Words::widen(values).mul_low(factor)), values);
    }
}

#[inline(always)]
fn narrow(residues: impl Words, values: &mut [u32; LANES]) {
    for (value, residue) in values.iter_mut().zip(residues.to_array()) {
        *value = residue as u32;
    }
}
