//! A few dense rows that are reduced together by sparse ones.
//!
//! The rows lie across the lanes of vector registers, column by column. An entry of a sparse row then costs
//! one multiplication and addition for every eight dense rows, with no gathering.

use rand::Rng;

use crate::simd::{LANES, WordLane, WordModulo, WordSimd, Words, dispatch};
use crate::{Prime, Random};

/// The residues at distinct columns.
#[derive(Clone, Copy)]
pub struct SparseRow<'a> {
    pub columns: &'a [u32],
    pub values: &'a [u32],
}

pub struct RowBlock {
    prime: Prime,
    height: usize,
    /// For each column, the sums of all rows. They are below p².
    lanes: Vec<WordLane>,
}

/// Calls a kernel with the number of registers that a column takes.
macro_rules! dispatch_by_height {
    ($height:expr, $kernel:ident $arguments:tt) => {
        match $height.div_ceil(LANES) {
            1 => dispatch!($kernel::<1> $arguments),
            2 => dispatch!($kernel::<2> $arguments),
            3 => dispatch!($kernel::<3> $arguments),
            _ => dispatch!($kernel::<4> $arguments),
        }
    };
}

impl RowBlock {
    pub const MAX_ROWS: usize = 4 * LANES;

    /// Rows of zeros.
    pub fn new(prime: Prime, height: usize, width: usize) -> Self {
        assert!((1..=Self::MAX_ROWS).contains(&height));
        Self { prime, height, lanes: vec![WordLane::default(); width * height.div_ceil(LANES)] }
    }

    pub fn bytes(height: usize, width: usize) -> f64 {
        (size_of::<WordLane>() * height.div_ceil(LANES)) as f64 * width as f64
    }

    /// Writes into a row that is still zero.
    pub fn set_row(&mut self, index: usize, row: SparseRow) {
        let registers = self.height.div_ceil(LANES);
        for (&column, &value) in row.columns.iter().zip(row.values) {
            self.lanes[column as usize * registers + index / LANES].0[index % LANES] = value.into();
        }
    }

    /// Adds to each row its own random combination of `rows`. No factor takes a given value with a chance
    /// above 1/p + 2^-32.
    pub fn add_combinations(&mut self, rows: &[SparseRow], random: &mut Random) {
        dispatch_by_height!(self.height, add_combinations(self.prime, &mut self.lanes, rows, random));
    }

    /// Cancels the first column of each reducer in turn. Its value there is 1.
    pub fn eliminate(&mut self, reducers: &[SparseRow]) {
        dispatch_by_height!(self.height, eliminate(self.prime, &mut self.lanes, reducers));
    }

    /// The residues of each row at these columns.
    pub fn rows(&self, columns: &[u32]) -> Vec<Vec<u32>> {
        let mut rows = vec![vec![0; columns.len()]; self.height];
        dispatch!(extract(self.prime, &self.lanes, columns, &mut rows));
        rows
    }
}

#[inline(always)]
fn add_multiples<W: Words, const REGISTERS: usize>(
    modulo: WordModulo<W>,
    block: &mut [[WordLane; REGISTERS]],
    factors: [W; REGISTERS],
    row: SparseRow,
) {
    for (&column, &value) in row.columns.iter().zip(row.values) {
        let (lanes, value) = (&mut block[column as usize], W::splat_halves(value));
        for i in 0..REGISTERS {
            modulo.add_product(W::load(&lanes[i]), factors[i], value).store(&mut lanes[i]);
        }
    }
}

#[inline(always)]
fn add_combinations<S: WordSimd, const REGISTERS: usize>(
    prime: Prime,
    lanes: &mut [WordLane],
    rows: &[SparseRow],
    random: &mut Random,
) {
    let (modulo, block) = (WordModulo::<S::Words>::new(prime), lanes.as_chunks_mut::<REGISTERS>().0);
    let (mut factors, mut bytes) = ([S::Words::splat(0); REGISTERS], [[[0; 4]; LANES]; REGISTERS]);
    for &row in rows {
        random.fill_bytes(bytes.as_flattened_mut().as_flattened_mut());
        for i in 0..REGISTERS {
            factors[i] = modulo.reduce(S::Words::widen(&bytes[i].map(u32::from_le_bytes)));
        }
        add_multiples(modulo, block, factors, row);
    }
}

#[inline(always)]
fn eliminate<S: WordSimd, const REGISTERS: usize>(
    prime: Prime,
    lanes: &mut [WordLane],
    reducers: &[SparseRow],
) {
    let (modulo, block) = (WordModulo::<S::Words>::new(prime), lanes.as_chunks_mut::<REGISTERS>().0);
    let mut factors = [S::Words::splat(0); REGISTERS];
    for &reducer in reducers {
        let (leading, mut total) = (&block[reducer.columns[0] as usize], S::Words::splat(0));
        for i in 0..REGISTERS {
            let residues = modulo.reduce(S::Words::load(&leading[i]));
            (factors[i], total) = (modulo.neg(residues), total.add(residues));
        }
        if !total.is_zero() {
            add_multiples(modulo, block, factors, reducer);
        }
    }
}

#[inline(always)]
fn extract<S: WordSimd>(prime: Prime, lanes: &[WordLane], columns: &[u32], rows: &mut [Vec<u32>]) {
    let (modulo, registers) = (WordModulo::<S::Words>::new(prime), rows.len().div_ceil(LANES));
    for (register, rows) in rows.chunks_mut(LANES).enumerate() {
        for (position, &column) in columns.iter().enumerate() {
            let sums = S::Words::load(&lanes[column as usize * registers + register]);
            if !sums.is_zero() {
                for (row, residue) in rows.iter_mut().zip(modulo.reduce(sums).to_array()) {
                    row[position] = residue as u32;
                }
            }
        }
    }
}
