//! The lattice of van Hoeij's method: it holds every vector of zeros and ones whose sums with some lists of
//! fractions are all nearly integers, and shrinks with each list.
//!
//! The bits of the fractions are fed gradually (van Hoeij and Novocin, 2010), so the basis is
//! exact in doubles. LLL reduction (Lenstra, Lenstra and Lovász, 1982) is steered by a floating-point triangular
//! factor, on which no result rests: a row is dropped only by a proved bound on its Gram–Schmidt length.

use std::collections::BTreeMap;

use dashu_int::IBig;
use runtime::{Control, Error, Result};

/// The bits of the entries when new bits have been fed. The triangular factor loses as many of a double's 53.
const ENTRY_BITS: usize = 32;
/// The fewest bits that are fed at once.
const LEAST_STEP: usize = 6;
/// Integers below this are exact in a double.
const EXACT: f64 = (1u64 << 53) as f64;
/// Lovász's constant.
const DELTA: f64 = 0.99;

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
        let row = |i| Row::new((0..items).map(|j| if i == j { scale } else { 0.0 }).collect());
        Ok(Self { items, scale, rows: (0..items).map(row).collect() })
    }

    /// Each list of fractions adds a row, and with fewer bits than these it does not pay for that.
    pub fn least_bits(&self) -> usize {
        32 + self.items / 2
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
        let rounded =
            |fed: usize| fractions.iter().map(move |fraction| ((fraction >> (bits - fed)) + 1u8) >> 1usize);
        let last_bits: Vec<i64> =
            rounded(bits).map(|number| i64::try_from(number & IBig::from(i64::MAX)).unwrap_or(0)).collect();
        let mut fed = 0;
        while fed < bits && !self.is_small(&last_bits, bits.min(62)) {
            if fed == 0 {
                // The column is taken modulo 1, by one more row.
                let entries = [vec![0.0; self.rows[0].entries.len()], vec![1.0]].concat();
                self.rows.iter_mut().for_each(|row| row.entries.push(0.0));
                self.rows.insert(0, Row::new(entries));
            }
            let weight = |row: &Row| {
                row.entries[row.entries.len() - 1].abs()
                    + row.entries[..self.items].iter().map(|a| a.abs() / self.scale).sum::<f64>()
            };
            let used = self.rows.iter().map(weight).fold(1.0, f64::max).log2().ceil() as usize;
            let step = ENTRY_BITS.saturating_sub(used).max(LEAST_STEP).min(bits - fed);
            if used + step >= EXACT.log2() as usize {
                return Err(Error::limit(format!(
                    "{} factors modulo a prime are too many to recombine",
                    self.items + 1
                )));
            }
            let digit = |(new, old): (IBig, IBig)| (new - (old << step)).to_f64().value();
            let digits: Vec<f64> = rounded(fed + step).zip(rounded(fed)).map(digit).collect();
            for row in &mut self.rows {
                let mut entries = std::mem::take(&mut row.entries);
                let sum: f64 = entries.iter().zip(&digits).map(|(a, digit)| a / self.scale * digit).sum();
                let last = entries.len() - 1;
                entries[last] = entries[last] * (1u64 << step) as f64 + sum;
                *row = Row::new(entries);
            }
            fed += step;
            self.orthogonalize(control)?;
            self.reduce(control)?;
            self.drop_long_rows(control)?;
        }
        Ok(fed > 0)
    }

    /// No wanted vector is longer.
    fn bound(&self) -> f64 {
        self.scale * (self.rows.first().map_or(0, |row| row.entries.len()) as f64).sqrt()
    }

    /// Whether each row's sum with `numbers` is no more than their rounding explains, modulo 2^`bits`.
    fn is_small(&self, numbers: &[i64], bits: usize) -> bool {
        self.rows.iter().all(|row| {
            let weights = || row.entries[..self.items].iter().map(|entry| (entry / self.scale) as i64);
            let sum = weights().zip(numbers).fold(0i64, |sum, (a, &b)| sum.wrapping_add(a.wrapping_mul(b)));
            (sum << (64 - bits) >> (64 - bits)).abs() <= 2 * weights().map(i64::abs).sum::<i64>()
        })
    }

    /// The triangular factor anew, by the modified Gram–Schmidt method.
    fn orthogonalize(&mut self, control: &Control) -> Result<()> {
        let mut directions: Vec<Vec<f64>> = Vec::new();
        for row in &mut self.rows {
            control.check()?;
            let mut rest = row.entries.clone();
            row.triangular.clear();
            for direction in &directions {
                let coordinate = dot(&rest, direction);
                add_multiple(&mut rest, -coordinate, direction);
                row.triangular.push(coordinate);
            }
            let length = dot(&rest, &rest).sqrt().max(f64::EPSILON);
            row.triangular.push(length);
            directions.push(rest.into_iter().map(|entry| entry / length).collect());
        }
        Ok(())
    }

    /// Each swap lowers the product of the leading minors of the triangular factor, so this ends.
    fn reduce(&mut self, control: &Control) -> Result<()> {
        let mut k = 1;
        while k < self.rows.len() {
            (0..k).rev().for_each(|j| self.size_reduce(k, j));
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
                k += 1;
            }
        }
        Ok(())
    }

    /// Subtracts a multiple of row j from row k, if that shortens it and the result is exact.
    #[inline]
    fn size_reduce(&mut self, k: usize, j: usize) {
        let (earlier, later) = self.rows.split_at_mut(k);
        let (source, target) = (&mut earlier[j], &mut later[0]);
        if target.triangular[j].abs() > 0.51 * source.triangular[j].abs() {
            target.subtract((target.triangular[j] / source.triangular[j]).round(), source);
        }
    }

    /// Drops the last rows while their Gram–Schmidt lengths are above the bound: no wanted vector involves them.
    ///
    /// Subtracting any multiples of earlier rows keeps those lengths. So take the multiples that make the rows c_k
    /// nearly orthogonal. If the c_k/|c_k| have the least singular value σ, then the k-th length is at least σ·|c_k|.
    /// Gershgorin's theorem bounds σ, and Weyl's the effect of the rounding errors in the c_k.
    fn drop_long_rows(&mut self, control: &Control) -> Result<()> {
        let (count, width, bound) = (self.rows.len(), self.rows[0].entries.len(), self.bound());
        if self.rows[count - 1].triangular[count - 1].abs() <= bound {
            return Ok(());
        }
        self.orthogonalize(control)?;
        let gamma = (count + width + 4) as f64 * f64::EPSILON;
        let norms: Vec<f64> = self.rows.iter().map(|row| dot(&row.entries, &row.entries).sqrt()).collect();
        let (mut multiples, mut units) = (Vec::<Vec<f64>>::new(), Vec::<Vec<f64>>::new());
        let (mut lengths, mut overlaps, mut error) = (Vec::new(), vec![count as f64 * gamma; count], 0.0);
        for (k, row) in self.rows.iter().enumerate() {
            control.check()?;
            let (mut weights, mut sum) = ([vec![0.0; k], vec![1.0]].concat(), vec![0.0; width]);
            for (j, earlier) in multiples.iter().enumerate() {
                add_multiple(&mut weights, -row.triangular[j] / self.rows[j].triangular[j], earlier);
            }
            weights
                .iter()
                .zip(&self.rows)
                .for_each(|(&weight, row)| add_multiple(&mut sum, weight, &row.entries));
            let length = dot(&sum, &sum).sqrt();
            error += gamma
                * weights.iter().zip(&norms).map(|(weight, norm)| weight.abs() * norm).sum::<f64>()
                / length;
            sum.iter_mut().for_each(|entry| *entry /= length);
            for (j, overlap) in units.iter().map(|unit| dot(unit, &sum).abs()).enumerate() {
                overlaps[j] += overlap;
                overlaps[k] += overlap;
            }
            multiples.push(weights);
            units.push(sum);
            lengths.push(length);
        }
        // An overflow leaves `error` or this value undefined, and then no row goes.
        let singular_value = 0.999 * (1.0 - largest(&overlaps)).sqrt() - 2.0 * error;
        while !self.rows.is_empty() && singular_value * lengths[self.rows.len() - 1] > bound {
            self.rows.pop();
        }
        Ok(())
    }
}

impl Row {
    fn new(entries: Vec<f64>) -> Self {
        Self { size: largest(&entries), entries, triangular: Vec::new() }
    }

    fn subtract(&mut self, multiple: f64, other: &mut Self) {
        if self.size + multiple.abs() * other.size >= EXACT {
            (self.size, other.size) = (largest(&self.entries), largest(&other.entries));
        }
        let size = self.size + multiple.abs() * other.size;
        if size < EXACT {
            self.size = size;
            add_multiple(&mut self.entries, -multiple, &other.entries);
            add_multiple(&mut self.triangular, -multiple, &other.triangular);
        }
    }
}

fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(a, b)| *a += factor * b);
}

fn largest(entries: &[f64]) -> f64 {
    entries.iter().fold(0.0, |size, entry| entry.abs().max(size))
}

/// Over the shorter length. Four partial sums let the compiler use vectors.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let len = a.len().min(b.len());
    let ((a, a_tail), (b, b_tail)) = (a[..len].as_chunks::<4>(), b[..len].as_chunks::<4>());
    let sums = a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|i| sums[i] + a[i] * b[i]));
    sums.into_iter().chain(a_tail.iter().zip(b_tail).map(|(a, b)| a * b)).sum()
}
