//! A matrix with sparse and dense rows, for many products with vectors.

use runtime::{Control, Result};

use crate::Prime;
use crate::simd::{LANES, WordLane, WordModulo, WordSimd, Words, dispatch};

/// Dense rows share each load of the vector in groups of this many.
const GROUP: usize = 4;
/// A sparse entry takes about as long as this many dense ones.
const SPARSE_WEIGHT: usize = 32;
/// Nanoseconds for a dense entry.
const ENTRY_COST: f64 = 0.04;

pub enum OperatorRow {
    /// Columns with their values.
    Sparse(Vec<(u32, u32)>),
    /// Two values in each word, which halves the traffic with memory.
    Dense(Vec<WordLane>),
}

impl OperatorRow {
    pub fn new(values: &[u32]) -> Self {
        if values.iter().filter(|&&value| value != 0).count() > (values.len() / SPARSE_WEIGHT).max(1) {
            return Self::Dense(packed(values));
        }
        Self::Sparse((0..).zip(values.iter().copied()).filter(|entry| entry.1 != 0).collect())
    }

    pub fn bytes(&self) -> f64 {
        match self {
            Self::Sparse(entries) => size_of_val(&entries[..]) as f64,
            Self::Dense(lanes) => size_of_val(&lanes[..]) as f64,
        }
    }
}

pub struct Operator {
    prime: Prime,
    width: usize,
    height: usize,
    /// Row, column and value.
    sparse: Vec<(u32, u32, u32)>,
    dense: Vec<(usize, Vec<WordLane>)>,
}

impl Operator {
    /// No rows yet.
    pub fn new(prime: Prime, width: usize) -> Self {
        Self { prime, width, height: 0, sparse: Vec::new(), dense: Vec::new() }
    }

    pub fn push(&mut self, row: OperatorRow) {
        let index = self.height;
        match row {
            OperatorRow::Sparse(entries) => {
                self.sparse.extend(entries.into_iter().map(|(column, value)| (index as u32, column, value)));
            }
            OperatorRow::Dense(lanes) => self.dense.push((index, lanes)),
        }
        self.height += 1;
    }

    pub fn bytes(&self) -> f64 {
        (4 * self.dense.len() * self.width + 2 * size_of_val(&self.sparse[..])) as f64
    }

    /// About the nanoseconds of one product with a vector.
    pub fn cost(&self) -> f64 {
        Self::dense_cost(self.dense.len(), self.width)
            + ENTRY_COST * (SPARSE_WEIGHT * self.sparse.len()) as f64
    }

    /// [`Self::cost`] for so many dense rows.
    pub fn dense_cost(rows: usize, width: usize) -> f64 {
        50.0 + rows as f64 * (5.0 + ENTRY_COST * width as f64) + 0.5 * width as f64
    }

    /// The product with a column vector.
    pub fn apply(&self, vector: &[u32], control: &Control) -> Result<Vec<u32>> {
        /// Rows in one task.
        const SHARE: usize = 16 * GROUP;
        control.check()?;
        let mut product = vec![0; self.height];
        for &(row, column, value) in &self.sparse {
            let (sum, entry) = (&mut product[row as usize], u64::from(vector[column as usize]));
            let term = if value == 1 { entry } else { self.prime.mul(value.into(), entry) };
            *sum = self.prime.add((*sum).into(), term) as u32;
        }
        let (vector, mut sums) = (packed(vector), vec![0; self.dense.len()]);
        let shares = self.dense.chunks(SHARE).zip(sums.chunks_mut(SHARE));
        control.for_each(shares, self.cost(), |(rows, sums)| {
            dispatch!(dot_products(self.prime, rows, &vector, sums));
            Ok(())
        })?;
        self.dense.iter().zip(sums).for_each(|((row, _), sum)| product[*row] = sum);
        Ok(product)
    }

    /// The product of a row vector with the matrix. Missing entries of the vector are zero.
    pub fn apply_left(&self, vector: &[u32]) -> Vec<u32> {
        let mut product = vec![[0; 2 * LANES]; self.width.div_ceil(2 * LANES)];
        dispatch!(combination(self.prime, &self.dense, vector, &mut product));
        let mut product = product.into_flattened();
        product.truncate(self.width);
        for &(row, column, value) in &self.sparse {
            let (sum, factor) =
                (&mut product[column as usize], vector.get(row as usize).copied().unwrap_or(0));
            *sum = self.prime.add((*sum).into(), self.prime.mul(value.into(), factor.into())) as u32;
        }
        product
    }
}

fn packed(values: &[u32]) -> Vec<WordLane> {
    let lane = |values: &[u32; 2 * LANES]| {
        WordLane(std::array::from_fn(|i| u64::from(values[2 * i]) | u64::from(values[2 * i + 1]) << 32))
    };
    let ((whole, tail), mut last) = (values.as_chunks(), [0; 2 * LANES]);
    last[..tail.len()].copy_from_slice(tail);
    whole.iter().chain((!tail.is_empty()).then_some(&last)).map(lane).collect()
}

#[inline(always)]
fn dot_products<S: WordSimd>(
    prime: Prime,
    rows: &[(usize, Vec<WordLane>)],
    vector: &[WordLane],
    results: &mut [u32],
) {
    let (modulo, p) = (WordModulo::<S::Words>::new(prime), prime.value());
    // A sum below this bound and two more products stay below twice the bound.
    let bound = S::Words::splat(2 * p * p);
    for (rows, results) in rows.chunks(GROUP).zip(results.chunks_mut(GROUP)) {
        let mut group = [vector; GROUP];
        for i in 0..GROUP {
            group[i] = &rows[i.min(rows.len() - 1)].1[..vector.len()];
        }
        let mut sums = [S::Words::splat(0); GROUP];
        for (position, lane) in vector.iter().enumerate() {
            let (even, odd) = (S::Words::load(lane), S::Words::load(lane).high_halves());
            for i in 0..GROUP {
                let values = S::Words::load(&group[i][position]);
                let products = values.mul_low(even).add(values.high_halves().mul_low(odd));
                sums[i] = sums[i].add(products).reduce_once(bound);
            }
        }
        for (result, sum) in results.iter_mut().zip(sums) {
            *result = (modulo.reduce(sum).to_array().iter().sum::<u64>() % p) as u32;
        }
    }
}

#[inline(always)]
fn combination<S: WordSimd>(
    prime: Prime,
    rows: &[(usize, Vec<WordLane>)],
    factors: &[u32],
    product: &mut [[u32; 2 * LANES]],
) {
    let modulo = WordModulo::<S::Words>::new(prime);
    let mut sums = vec![[WordLane::default(); 2]; product.len()];
    for (index, row) in rows {
        let Some(&factor @ 1..) = factors.get(*index) else { continue };
        let factor = S::Words::splat(factor.into());
        for ([even, odd], lane) in sums.iter_mut().zip(row) {
            let values = S::Words::load(lane);
            modulo.add_product(S::Words::load(even), factor, values).store(even);
            modulo.add_product(S::Words::load(odd), factor, values.high_halves()).store(odd);
        }
    }
    for (values, sums) in product.iter_mut().zip(&sums) {
        for (parity, sum) in sums.iter().enumerate() {
            for (i, residue) in modulo.reduce(S::Words::load(sum)).to_array().into_iter().enumerate() {
                values[2 * i + parity] = residue as u32;
            }
        }
    }
}
