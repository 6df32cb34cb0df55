//! The common denominator of k P-adic numbers, from 1 + 1/k times its length in digits: simultaneous rational
//! reconstruction by lattice reduction (Bright and Storjohann, 2011).
//!
//! The vectors (D, N_1, …, N_k) with D·a_j ≡ N_j form a lattice, and the wanted one is by far its shortest. The
//! congruences are imposed one digit at a time, each followed by an LLL reduction (Lenstra, Lenstra and Lovász,
//! 1982) against a floating-point copy of the basis. Halving the digits makes the exact work subquadratic.

use std::collections::HashMap;

use dashu_base::{Abs, ExtendedGcd, Gcd, RemEuclid};
use dashu_int::IBig;
use kernels::matrix::Matrix;
use runtime::{Control, Result};

/// The most numbers that one lattice takes.
const MOST_NUMBERS: usize = 7;
/// The first vector stands out once all others are this much longer.
const GAP: f64 = (1 << 24) as f64;

type Floats = [f64; MOST_NUMBERS + 1];
type Steps = [[i64; MOST_NUMBERS + 1]; MOST_NUMBERS + 1];

/// A search that goes on as more digits become known.
pub struct Lattice<'a> {
    /// A power of a prime.
    base: u64,
    /// The basis for the first `digits` digits.
    exact: Matrix<IBig>,
    digits: usize,
    /// The current basis, up to a common scale.
    basis: Vec<Floats>,
    powers: HashMap<usize, IBig>,
    congruences: usize,
    stopped: bool,
    control: &'a Control,
}

impl<'a> Lattice<'a> {
    /// For `count` numbers, of which no digit is known yet.
    pub fn new(base: u64, count: usize, control: &'a Control) -> Self {
        assert!(count <= MOST_NUMBERS);
        let exact = (0..=count).map(|i| (0..=count).map(|j| IBig::from(i == j)).collect()).collect();
        let basis = (0..=count).map(|i| std::array::from_fn(|j| f64::from(i == j))).collect();
        Self {
            base,
            exact,
            digits: 0,
            basis,
            powers: HashMap::new(),
            congruences: 0,
            stopped: false,
            control,
        }
    }

    /// Takes the same numbers to more digits, and returns the denominator of a vector that stands out. When the
    /// numbers have small linear relations it can be the wrong one, or zero. The search then starts again.
    pub fn extend(&mut self, numbers: &[IBig], digits: usize) -> Result<Option<IBig>> {
        let known = IBig::from(self.base).pow(self.digits);
        let residuals = |row: &Vec<IBig>| {
            self.control.check()?;
            Ok(numbers
                .iter()
                .zip(&row[1..])
                .map(|(number, numerator)| (&row[0] * number - numerator) / &known)
                .collect())
        };
        let residuals = self.exact.iter().map(residuals).collect::<Result<_>>()?;
        let steps = self.impose(residuals, digits - self.digits)?;
        (self.exact, self.digits) = (product(&steps, &self.exact, self.control)?, digits);
        if !self.stopped {
            return Ok(None);
        }
        let mut found = std::mem::replace(self, Self::new(self.base, numbers.len(), self.control)).exact;
        Ok(Some(found.swap_remove(0).swap_remove(0).abs()))
    }

    /// A change of basis U with U·residuals ≡ 0 for `digits` digits, or up to the stop.
    fn impose(&mut self, residuals: Matrix<IBig>, digits: usize) -> Result<Matrix<IBig>> {
        if digits == 1 {
            return self.impose_digit(&residuals);
        }
        let low = digits / 2;
        let leading = self.truncated(&residuals, low)?;
        let first = self.impose(leading, low)?;
        if self.stopped {
            return Ok(first);
        }
        let (control, power) = (self.control, self.power(low));
        let rest = entrywise(&product(&first, &residuals, control)?, power, control, |a| a / power)?;
        let rest = self.truncated(&rest, digits - low)?;
        product(&self.impose(rest, digits - low)?, &first, control)
    }

    fn power(&mut self, digits: usize) -> &IBig {
        self.powers.entry(digits).or_insert_with(|| IBig::from(self.base).pow(digits))
    }

    fn truncated(&mut self, rows: &Matrix<IBig>, digits: usize) -> Result<Matrix<IBig>> {
        let (control, power) = (self.control, self.power(digits));
        entrywise(rows, power, control, |a| a.rem_euclid(power).into())
    }

    fn impose_digit(&mut self, residuals: &Matrix<IBig>) -> Result<Matrix<IBig>> {
        let (base, size) = (i128::from(self.base), self.basis.len());
        let mut total: Vec<Vec<i128>> =
            (0..size).map(|i| (0..size).map(|j| (i == j).into()).collect()).collect();
        for column in 0..size - 1 {
            let images: Vec<i128> = residuals.iter().map(|row| &row[column] % base).collect();
            let image = |row: &Vec<i128>| {
                row.iter().zip(&images).map(|(a, b)| a % base * b).sum::<i128>().rem_euclid(base) as u64
            };
            let residues: Vec<u64> = total.iter().map(image).collect();
            let Some(steps) = self.impose_congruence(&residues) else {
                self.stopped = true;
                break;
            };
            let entry =
                |i: usize, j: usize| (0..size).map(|k| i128::from(steps[i][k]) * total[k][j]).sum::<i128>();
            total = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
            self.stopped |= total.iter().flatten().any(|a| a.unsigned_abs() >> 72 != 0);
            if self.stopped {
                break;
            }
        }
        Ok(total.into_iter().map(|row| row.into_iter().map(IBig::from).collect()).collect())
    }

    /// Moves to a reduced basis of the vectors u with u·residues ≡ 0. `None` if doubles do not suffice.
    fn impose_congruence(&mut self, residues: &[u64]) -> Option<Steps> {
        let size = self.basis.len();
        let mut steps: Steps = std::array::from_fn(|i| std::array::from_fn(|j| (i == j).into()));
        // The residue with the fewest factors of the prime divides all others.
        let pivots = residues.iter().enumerate().filter(|(_, residue)| **residue != 0);
        if let Some((pivot, residue)) = pivots.min_by_key(|(_, residue)| residue.gcd(self.base)) {
            let (common, inverse, _) = residue.gcd_ext(self.base);
            let modulus = i128::from(self.base / common);
            for (row, &residue) in steps.iter_mut().zip(residues) {
                let factor = -i128::from(residue / common) * i128::from(inverse);
                row[pivot] = ((factor + modulus / 2).rem_euclid(modulus) - modulus / 2) as i64;
            }
            steps[pivot][pivot] = modulus as i64;
        }
        lll(&mut steps[..size], &self.basis)?;
        let mut basis: Vec<Floats> = steps[..size].iter().map(|row| combination(row, &self.basis)).collect();
        let lengths: Vec<f64> = basis.iter().map(|vector| dot(vector, vector).sqrt()).collect();
        basis.iter_mut().flatten().for_each(|entry| *entry /= lengths[0]);
        self.congruences += 1;
        // During the first digits, powers of P times unit vectors are short for no good reason.
        self.stopped =
            self.congruences >= size * (size - 1) && lengths.iter().any(|&length| length > GAP * lengths[0]);
        self.basis = basis;
        Some(steps)
    }
}

/// Reduces the rows, whose lengths are those of their combinations of `basis`.
fn lll(rows: &mut [[i64; MOST_NUMBERS + 1]], basis: &[Floats]) -> Option<()> {
    const MOST_ROUNDS: usize = 20_000;
    let mut orthogonal = [(Floats::default(), 0.0); MOST_NUMBERS + 1];
    let mut k = 0;
    for _ in 0..MOST_ROUNDS {
        if k == rows.len() {
            return Some(());
        }
        let mut vector = combination(&rows[k], basis);
        let mut largest: f64 = 0.0;
        for j in (0..k).rev() {
            let ratio = dot(&vector, &orthogonal[j].0) / orthogonal[j].1;
            if ratio.abs() > 0.55 {
                let (multiple, earlier) = ((ratio + 0.5f64.copysign(ratio)) as i64, rows[j]);
                for (entry, other) in rows[k].iter_mut().zip(earlier) {
                    *entry = entry
                        .checked_sub(multiple.checked_mul(other)?)
                        .filter(|a| a.unsigned_abs() >> 52 == 0)?;
                }
                vector = combination(&rows[k], basis);
                largest = largest.max(ratio.abs());
            }
        }
        // After a large multiple, the ratios were too coarse to finish the reduction.
        if largest > 1e6 {
            continue;
        }
        let mut projected = f64::INFINITY;
        for (direction, square) in &orthogonal[..k] {
            projected = dot(&vector, &vector);
            let ratio = dot(&vector, direction) / square;
            vector = std::array::from_fn(|i| vector[i] - ratio * direction[i]);
        }
        if k > 0 && projected < 0.75 * orthogonal[k - 1].1 {
            rows.swap(k - 1, k);
            k -= 1;
        } else {
            orthogonal[k] = (vector, dot(&vector, &vector));
            k += 1;
        }
    }
    None
}

fn combination(factors: &[i64], basis: &[Floats]) -> Floats {
    let add = |sum: Floats, (&factor, vector): (&i64, &Floats)| {
        std::array::from_fn(|i| sum[i] + factor as f64 * vector[i])
    };
    factors.iter().zip(basis).fold(Floats::default(), add)
}

fn dot(a: &Floats, b: &Floats) -> f64 {
    let pairs: [f64; 4] = std::array::from_fn(|i| a[i] * b[i] + a[i + 4] * b[i + 4]);
    (pairs[0] + pairs[2]) + (pairs[1] + pairs[3])
}

fn product(left: &Matrix<IBig>, right: &Matrix<IBig>, control: &Control) -> Result<Matrix<IBig>> {
    let entry = |row: &[IBig], j: usize| {
        control.check()?;
        Ok(row.iter().zip(right).map(|(a, other)| a * &other[j]).sum())
    };
    let work = nanoseconds(right, words(left)) * left.len() as f64;
    control.map(left, work, |row| (0..right[0].len()).map(|j| entry(row, j)).collect())
}

/// `operation` on each entry, where it costs about a product of the entry by `power`.
fn entrywise(
    rows: &Matrix<IBig>,
    power: &IBig,
    control: &Control,
    operation: impl Fn(&IBig) -> IBig + Sync,
) -> Result<Matrix<IBig>> {
    let entry = |a: &IBig| control.check().map(|()| operation(a));
    control.map(rows, nanoseconds(rows, power.as_sign_words().1.len()), |row| row.iter().map(entry).collect())
}

/// The length of the longest entry.
fn words(rows: &Matrix<IBig>) -> usize {
    rows.iter().flatten().map(|a| a.as_sign_words().1.len()).max().unwrap_or(0)
}

/// For a product of each entry by a number of so many words.
fn nanoseconds(rows: &Matrix<IBig>, factor_words: usize) -> f64 {
    0.5 * (rows.len() * rows[0].len() * words(rows) * factor_words) as f64
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;
    use dashu_int::fast_div::ConstDivisor;
    use kernels::{Prime, Random};
    use rand::{RngExt, SeedableRng};
    use runtime::Options;

    use super::*;

    #[test]
    fn k_numbers_need_a_kth_more_than_their_height() {
        let (random, control) = (&mut Random::seed_from_u64(7), Control::new(&Options::new()));
        let bases = [Prime::random(random).value(), Prime::random_short(random).value().pow(3)];
        for (base, count) in
            bases.into_iter().flat_map(|base| (2..=MOST_NUMBERS).map(move |count| (base, count)))
        {
            let height = 84;
            let mut draw =
                || (0..height).fold(IBig::ZERO, |sum, _| sum * base + random.random_range(0..base));
            let (denominator, digits) = (draw(), height + height / count + 2);
            let ring = ConstDivisor::new(UBig::from(base).pow(digits));
            let inverse = ring.reduce(denominator.clone()).inv().unwrap();
            let numbers: Vec<IBig> =
                (0..count).map(|_| (ring.reduce(draw()) * &inverse).residue().into()).collect();
            let mut lattice = Lattice::new(base, count, &control);
            for early in [1, 2, 30, digits - 3] {
                let known = IBig::from(base).pow(early);
                let numbers: Vec<IBig> = numbers.iter().map(|number| number % &known).collect();
                assert_eq!(lattice.extend(&numbers, early).unwrap(), None);
            }
            let found = lattice.extend(&numbers, digits).unwrap().unwrap();
            assert!(&denominator % &found == IBig::ZERO && denominator / found < IBig::from(100));
        }
    }
}
