//! The lattice of van Hoeij's method: it holds every vector of zeros and ones whose sums with some lists of
//! fractions are all nearly integers, and shrinks with each list.
//!
//! The bits of the fractions are fed gradually, a column at a time (van Hoeij and Novocin, 2010), so the basis is
//! exact in doubles. LLL reduction (Lenstra, Lenstra and Lovász, 1982) is steered by a floating-point triangular
//! factor, on which no result rests: a row is dropped only by a proved bound on its Gram–Schmidt length.

use std::collections::BTreeMap;

use dashu_int::IBig;
use runtime::{Control, Result};

/// The bits that a column adds. The triangular factor loses as many of a double's 53.
const NEW_BITS: u32 = 32;
/// Integers below this are exact in a double.
const EXACT: f64 = (1u64 << 53) as f64;
/// Lovász's constant.
const DELTA: f64 = 0.75;

struct Row {
    /// A multiple of `scale` for each item, and then the columns.
    entries: Vec<f64>,
    /// No entry is larger.
    size: f64,
    /// The coordinates along the Gram–Schmidt directions, up to this row's own.
    triangular: Vec<f64>,
}

pub(super) struct Knapsack {
    items: usize,
    /// No entry of a wanted vector is larger: a column has a rounding error of 1/2 for each item, and one of 1.
    scale: f64,
    rows: Vec<Row>,
}

impl Knapsack {
    pub fn new(items: usize, control: &Control) -> Result<Self> {
        control.check_memory(48.0 * (items as f64).powi(2), format_args!("recombining {items} factors"))?;
        let scale = (items.div_ceil(2) + 1) as f64;
        let unit = |i: usize, len: usize| (0..len).map(|j| if i == j { scale } else { 0.0 }).collect();
        let row = |i| Row { entries: unit(i, items), size: scale, triangular: unit(i, i + 1) };
        Ok(Self { items, scale, rows: (0..items).map(row).collect() })
    }

    pub fn column_bits(&self) -> usize {
        (NEW_BITS + self.scale.log2() as u32).min(44) as usize
    }

    /// The sets of items that no vector tells apart, without those that are in no vector. `None` if they outnumber
    /// the rows, so that they cannot all be wanted vectors.
    pub fn partition(&self) -> Option<Vec<Vec<usize>>> {
        let mut sets: BTreeMap<Vec<i64>, Vec<usize>> = BTreeMap::new();
        for item in 0..self.items {
            sets.entry(self.rows.iter().map(|row| row.entries[item] as i64).collect())
                .or_default()
                .push(item);
        }
        sets.remove(&vec![0; self.rows.len()]);
        (sets.len() <= self.rows.len()).then(|| sets.into_values().collect())
    }

    /// Takes fractions whose wanted sums are within 2^−`bits` of integers, as the floors of their products by
    /// 2^(`bits` + 1). False if they tell nothing new.
    pub fn impose(&mut self, fractions: &[IBig], bits: usize, control: &Control) -> Result<bool> {
        let (width, mut is_new) = (self.column_bits(), false);
        let mask = IBig::from((2u64 << width) - 1);
        for shift in (0..bits / width).map(|window| window * width) {
            let rounded =
                |fraction: &IBig| (i64::try_from((fraction >> shift) & &mask).unwrap_or(0) + 1) >> 1;
            if !self.add_column(&fractions.iter().map(rounded).collect::<Vec<_>>()) {
                break;
            }
            is_new = true;
            self.reduce(control)?;
            self.drop_long_rows(control)?;
        }
        Ok(is_new)
    }

    /// No wanted vector is longer.
    fn bound(&self) -> f64 {
        self.scale * (self.rows.first().map_or(0, |row| row.entries.len()) as f64).sqrt()
    }

    /// Adds the sums with `numbers` modulo 2^[`Self::column_bits`], unless they are all small already.
    fn add_column(&mut self, numbers: &[i64]) -> bool {
        let unused = 64 - self.column_bits();
        let sum = |row: &Row| {
            let terms =
                row.entries.iter().zip(numbers).map(|(a, &b)| ((a / self.scale) as i64).wrapping_mul(b));
            (terms.fold(0, i64::wrapping_add) << unused >> unused) as f64
        };
        let (sums, bound) = (self.rows.iter().map(sum).collect::<Vec<f64>>(), self.bound());
        if sums.iter().all(|sum| sum.abs() <= bound * self.scale) {
            return false;
        }
        // With the modulus as the first row, the new column is the first Gram–Schmidt direction.
        let modulus = (1u64 << self.column_bits()) as f64;
        let entries = [vec![0.0; self.rows[0].entries.len()], vec![modulus]].concat();
        for (row, sum) in self.rows.iter_mut().zip(sums) {
            row.entries.push(sum);
            row.size = row.size.max(sum.abs());
            row.triangular.insert(0, sum);
        }
        self.rows.insert(0, Row { entries, size: modulus, triangular: vec![modulus] });
        true
    }

    /// Each swap lowers the product of the leading minors of the triangular factor, so this ends.
    fn reduce(&mut self, control: &Control) -> Result<()> {
        let mut k = 1;
        while k < self.rows.len() {
            self.size_reduce(k, k - 1, 0.51);
            let [a, b] = [k - 1, k].map(|i| self.rows[k].triangular[i]);
            let length = (a * a + b * b).sqrt();
            if length * length < DELTA * self.rows[k - 1].triangular[k - 1].powi(2) {
                // A Givens rotation makes the factor triangular again.
                self.rows.swap(k - 1, k);
                self.rows[k].triangular.push(0.0);
                let (cosine, sine) = (a / length, b / length);
                for row in &mut self.rows[k - 1..] {
                    let pair = &mut row.triangular[k - 1..=k];
                    (pair[0], pair[1]) =
                        (cosine * pair[0] + sine * pair[1], cosine * pair[1] - sine * pair[0]);
                }
                self.rows[k - 1].triangular.pop();
                k = (k - 1).max(1);
            } else {
                control.check()?;
                (0..k - 1).rev().for_each(|j| self.size_reduce(k, j, 2.0));
                k += 1;
            }
        }
        for k in 1..self.rows.len() {
            control.check()?;
            (0..k).rev().for_each(|j| self.size_reduce(k, j, 0.51));
        }
        Ok(())
    }

    /// Subtracts a multiple of row j from row k, if their ratio is above `tolerance` and the result is exact.
    #[inline]
    fn size_reduce(&mut self, k: usize, j: usize, tolerance: f64) {
        let (earlier, later) = self.rows.split_at_mut(k);
        let (source, target) = (&mut earlier[j], &mut later[0]);
        if target.triangular[j].abs() > tolerance * source.triangular[j].abs() {
            target.subtract((target.triangular[j] / source.triangular[j]).round(), source);
        }
    }

    /// Drops the last rows while their Gram–Schmidt lengths are above the bound: no wanted vector involves them.
    ///
    /// The rounding errors of the Gram matrix G and of Cholesky's method are at most γ·|b_i|·|b_j| in each entry
    /// (Higham, *Accuracy and Stability of Numerical Algorithms*, Theorem 10.3). So if G's diagonal is first
    /// lowered by the factor 1 − rows·γ, the computed L has G ⪰ L·Lᵀ, and its diagonal bounds the lengths from below.
    fn drop_long_rows(&mut self, control: &Control) -> Result<()> {
        let (count, bound) = (self.rows.len(), self.bound() * (1.0 + 1e-9));
        let gamma = (count + self.rows[0].entries.len() + 4) as f64 * f64::EPSILON;
        let mut factor: Vec<Vec<f64>> = Vec::new();
        for row in &self.rows {
            control.check()?;
            let mut next = Vec::new();
            for (other, known) in self.rows.iter().zip(&factor) {
                next.push((dot(&row.entries, &other.entries) - dot(&next, known)) / known[next.len()]);
            }
            let square = dot(&row.entries, &row.entries) * (1.0 - count as f64 * gamma) - dot(&next, &next);
            if square.is_nan() || square <= 0.0 {
                return Ok(());
            }
            next.push(square.sqrt());
            factor.push(next);
        }
        self.rows.iter_mut().zip(factor).for_each(|(row, triangular)| row.triangular = triangular);
        while self.rows.pop_if(|row| row.triangular[row.triangular.len() - 1] > bound).is_some() {}
        Ok(())
    }
}

impl Row {
    fn subtract(&mut self, multiple: f64, other: &mut Self) {
        if self.size + multiple.abs() * other.size >= EXACT {
            for row in [&mut *self, &mut *other] {
                row.size = row.entries.iter().fold(0.0, |size, entry| entry.abs().max(size));
            }
        }
        let size = self.size + multiple.abs() * other.size;
        if size < EXACT {
            self.size = size;
            self.entries.iter_mut().zip(&other.entries).for_each(|(a, b)| *a -= multiple * b);
            self.triangular.iter_mut().zip(&other.triangular).for_each(|(a, b)| *a -= multiple * b);
        }
    }
}

/// Over the shorter length. Four partial sums let the compiler use vectors.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let len = a.len().min(b.len());
    let ((a, a_tail), (b, b_tail)) = (a[..len].as_chunks::<4>(), b[..len].as_chunks::<4>());
    let sums = a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|i| sums[i] + a[i] * b[i]));
    sums.into_iter().chain(a_tail.iter().zip(b_tail).map(|(a, b)| a * b)).sum()
}
