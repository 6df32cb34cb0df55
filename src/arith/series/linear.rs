//! Linear combinations of series, with one-digit factors and shifts.

use std::ops::Range;

use super::{Digits, Radix, View};
use crate::Result;
use crate::arith::simd::{Buffer, LANES, Lane, Modulo, Simd, dispatch};
use crate::arith::{Poly, poly};

/// Digits of all combinations that are formed together, so that their sources stay in the cache.
const TILE: usize = 32;
/// A term adds at most 2^49 to an accumulator, which is exact up to 2^53.
const TERMS_PER_REDUCTION: usize = 14;
/// Terms that reach the same digits are taken this many at a time.
const GROUP: usize = 8;

/// factor · base^shift · source, where the factor is one digit.
#[derive(Clone, Copy)]
pub(crate) struct Term<'a> {
    pub(crate) source: View<'a>,
    pub(crate) factor: f64,
    pub(crate) shift: usize,
}

pub(crate) type Combination<'a> = Vec<Term<'a>>;

impl<'a> View<'a> {
    /// The term factor · base^shift · self.
    pub(crate) fn times(self, factor: f64, shift: usize) -> Term<'a> {
        Term { source: self, factor, shift }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Factor<'a> {
    Scalar(f64),
    PerLane(&'a Lane),
}

pub(super) struct RowTerm<'a> {
    pub(super) row: &'a [Lane],
    pub(super) factor: Factor<'a>,
    pub(super) shift: usize,
}

impl RowTerm<'_> {
    /// The digits of `tile` that the term reaches.
    #[inline(always)]
    fn span(&self, tile: Range<usize>) -> Range<usize> {
        tile.start.max(self.shift)..tile.end.min(self.shift + self.row.len())
    }
}

impl Radix<'_> {
    /// The sums of the terms, to `precision` digits.
    pub(crate) fn combine(&self, combinations: &[Combination], precision: usize) -> Result<Vec<Digits>> {
        let allocate = |terms: &Combination| {
            let terms = terms.iter().filter(|term| !term.source.is_empty());
            let rows = terms.clone().map(|term| term.source.rows).max().unwrap_or(0);
            let len = terms.map(|term| term.source.len + term.shift + 2 * usize::from(self.carries)).max();
            Digits::unfilled(rows, len.unwrap_or(0).min(precision))
        };
        let mut results: Vec<Digits> = combinations.iter().map(allocate).collect();
        let sources = combinations.iter().flatten().map(|term| term.source.truncated(precision));
        let work: usize = sources.map(|source| source.rows * source.len).sum();
        let rows = results.iter().map(|result| result.view().rows).max().unwrap_or(0);
        let mut cursors: Vec<_> = results.iter_mut().map(Digits::rows_mut).collect();
        let tasks = (0..rows).map(|row| (row, cursors.iter_mut().map(Iterator::next).collect::<Vec<_>>()));
        self.control.for_each(tasks, work as f64, |(row, targets)| {
            let jobs = combinations
                .iter()
                .zip(targets)
                .filter_map(|(terms, target)| Some((row_terms(terms, row), target?)));
            let mut jobs: Vec<_> = jobs.collect();
            for jobs in jobs.chunks_mut(256) {
                self.control.check()?;
                self.combine_rows(jobs);
            }
            Ok(())
        })?;
        Ok(results)
    }

    pub(crate) fn combine_one(&self, terms: Combination, precision: usize) -> Result<Digits> {
        Ok(self.combine(&[terms], precision)?.swap_remove(0))
    }

    /// Each of `low` plus factor · base^shift times its partner in `high`, to `precision` digits.
    pub(crate) fn extended(
        &self,
        low: &[Digits],
        factor: f64,
        high: &[Digits],
        [shift, precision]: [usize; 2],
    ) -> Result<Vec<Digits>> {
        let sums = low
            .iter()
            .zip(high)
            .map(|(low, high)| vec![low.view().times(1.0, 0), high.view().times(factor, shift)]);
        self.combine(&sums.collect::<Vec<_>>(), precision)
    }

    /// The terms of a series in T, from a polynomial in Y at Y = y.
    pub(crate) fn at_y(&self, polynomial: View, y: u64, precision: usize) -> Result<Vec<u64>> {
        let prime = self.field.prime();
        let term = |row: usize| {
            polynomial.row_range(row..row + 1).times(prime.balanced(prime.pow(y, (row * LANES) as u64)), 0)
        };
        let sum = self.combine_one((0..polynomial.rows).map(term).collect(), precision)?;
        let value = |lane: &Lane| poly::evaluate(prime, &lane.0.map(|digit| prime.digit(digit)), y);
        Ok(sum.view().row(0).iter().map(value).chain(std::iter::repeat(0)).take(precision).collect())
    }

    /// The polynomial in Y that has, for each series in T, the weighted sum of its terms.
    pub(crate) fn weighted_digit_sums(&self, polynomial: View, weights: &[f64]) -> Result<Poly> {
        let sum = |row: usize| Ok(dispatch!(weighted_sum(self.base as f64, polynomial.row(row), weights)));
        let sums = self.control.map(0..polynomial.rows, (polynomial.rows * polynomial.len) as f64, sum)?;
        Ok(poly::trimmed(sums.into_flattened()))
    }

    /// The product by Y^exponent, not reduced, of a polynomial with `coefficients` coefficients.
    pub(crate) fn raised(
        &self,
        polynomial: View,
        coefficients: usize,
        exponent: usize,
        precision: usize,
    ) -> Result<Digits> {
        let (source, rows, lanes) = (polynomial.truncated(precision), exponent / LANES, exponent % LANES);
        let mut result =
            Digits::unfilled((coefficients.min(source.rows * LANES) + exponent).div_ceil(LANES), source.len);
        let work = (2 * source.rows * source.len) as f64;
        self.control.for_each(result.rows_mut().enumerate(), work, |(row, target)| {
            let [below, level] =
                [rows + 1, rows].map(|back| row.checked_sub(back).map_or(&[][..], |row| source.row(row)));
            dispatch!(join_rows(below, level, LANES - lanes, target));
            Ok(())
        })?;
        Ok(result)
    }

    /// The derivative in Y, to `precision` digits.
    pub(crate) fn derivative(&self, polynomial: View, precision: usize) -> Result<Digits> {
        let source = polynomial.truncated(precision);
        let mut result = Digits::unfilled(source.rows, precision.min(source.len + 2));
        let work = (8 * source.rows * source.len) as f64;
        self.control.for_each(result.rows_mut().enumerate(), work, |(row, target)| {
            let mut lowered = Buffer::new(source.len);
            dispatch!(join_rows(source.row(row), source.row(row + 1), 1, &mut lowered));
            let exponents = Lane(std::array::from_fn(|lane| (row * LANES + lane + 1) as f64));
            let term = RowTerm { row: &lowered, factor: Factor::PerLane(&exponents), shift: 0 };
            self.combine_rows(&mut [(vec![term], target)]);
            Ok(())
        })?;
        Ok(result)
    }

    /// Fills each row with the sum of its terms.
    pub(super) fn combine_rows(&self, jobs: &mut [(Vec<RowTerm>, &mut [Lane])]) {
        dispatch!(combine_rows(self.base as f64, self.carries, jobs));
    }
}

fn row_terms<'a>(terms: &[Term<'a>], row: usize) -> Vec<RowTerm<'a>> {
    let of_row = |term: &Term<'a>| RowTerm {
        row: term.source.row(row),
        factor: Factor::Scalar(term.factor),
        shift: term.shift,
    };
    terms.iter().filter(|term| row < term.source.rows).map(of_row).collect()
}

#[inline(always)]
fn combine_rows<S: Simd>(base: f64, carries: bool, jobs: &mut [(Vec<RowTerm>, &mut [Lane])]) {
    let modulo = Modulo::<S>::new(base);
    let longest = jobs.iter().map(|job| job.1.len()).max().unwrap_or(0);
    let mut overflows = vec![[Lane::ZERO; 2]; jobs.len()];
    let (mut tile, mut singles) = ([Lane::ZERO; TILE + 2], Vec::new());
    for start in (0..longest).step_by(TILE) {
        for ((terms, target), overflow) in jobs.iter_mut().zip(&mut overflows) {
            let len = target.len().saturating_sub(start).min(TILE);
            if len == 0 {
                continue;
            }
            let sums = &mut tile[..len + 2];
            sums[..2].copy_from_slice(overflow);
            for sum in &mut sums[2..] {
                S::splat(0.0).store(sum);
            }
            singles.clear();
            let mut rest = &terms[..];
            while let [first, others @ ..] = rest {
                let span = first.span(start..start + len);
                match rest.first_chunk::<GROUP>() {
                    Some(group)
                        if !span.is_empty()
                            && group.iter().all(|term| term.span(start..start + len) == span) =>
                    {
                        accumulate_group(
                            modulo,
                            carries,
                            group,
                            span.clone(),
                            &mut sums[span.start - start..],
                        );
                        rest = &rest[GROUP..];
                    }
                    _ => {
                        singles.extend((!span.is_empty()).then_some((terms.len() - rest.len(), span)));
                        rest = others;
                    }
                }
            }
            let mut unreduced = 0;
            for (index, span) in &singles {
                let (term, from, to) = (&terms[*index], span.start, span.end);
                if unreduced == TERMS_PER_REDUCTION {
                    reduce(modulo, carries, sums);
                    unreduced = 0;
                }
                unreduced += 1;
                let digits = &term.row[from - term.shift..to - term.shift];
                accumulate(modulo, carries, term.factor, digits, &mut sums[from - start..]);
            }
            reduce(modulo, carries, sums);
            for (target, sum) in target[start..start + len].iter_mut().zip(sums.iter()) {
                S::load(sum).store(target);
            }
            overflow.copy_from_slice(&sums[len..]);
        }
    }
}

/// Sums the products exactly before it divides, at half the cost of dividing each. Beside 1.5·2^102
/// a product is rounded to a multiple of 2^50; the eight rounding errors add up to at most 2^52. The
/// sums are reduced on the way in and out.
#[inline(always)]
fn accumulate_group<S: Simd>(
    modulo: Modulo<S>,
    carries: bool,
    group: &[RowTerm; GROUP],
    span: Range<usize>,
    sums: &mut [Lane],
) {
    let (offset, keep) = (S::splat((3u128 << 101) as f64), S::splat(f64::from(carries)));
    let (mut rows, mut factors, len) = ([&[][..]; GROUP], [offset; GROUP], span.len());
    for (k, term) in group.iter().enumerate() {
        rows[k] = &term.row[span.start - term.shift..][..len];
        factors[k] = match term.factor {
            Factor::Scalar(factor) => S::splat(factor),
            Factor::PerLane(factors) => S::load(factors),
        };
    }
    let (sums, beyond) = sums.split_at_mut(len);
    let mut carry = S::splat(0.0);
    for (position, sum) in sums.iter_mut().enumerate() {
        let (mut high, mut low) = (offset, S::load(sum));
        for k in 0..GROUP {
            let digit = S::load(&rows[k][position]);
            let next = digit.mul_add(factors[k], high);
            (high, low) = (next, low.add(digit.mul_add(factors[k], high.sub(next))));
        }
        let (quotient, remainder) = modulo.divide(high.sub(offset));
        let (overflow, digit) = modulo.divide(carry.mul_add(keep, low.add(remainder)));
        digit.store(sum);
        carry = quotient.add(overflow);
    }
    let (overflow, digit) = modulo.divide(carry.mul_add(keep, S::load(&beyond[0])));
    digit.store(&mut beyond[0]);
    overflow.mul_add(keep, S::load(&beyond[1])).store(&mut beyond[1]);
}

#[inline(always)]
fn accumulate<S: Simd>(modulo: Modulo<S>, carries: bool, factor: Factor, digits: &[Lane], sums: &mut [Lane]) {
    let factor = match factor {
        Factor::Scalar(unit) if unit.abs() == 1.0 => {
            for (sum, digit) in sums.iter_mut().zip(digits) {
                S::load(digit).mul_add(S::splat(unit), S::load(sum)).store(sum);
            }
            return;
        }
        Factor::Scalar(factor) => S::splat(factor),
        Factor::PerLane(factors) => S::load(factors),
    };
    if carries {
        let mut carry = S::splat(0.0);
        for (sum, digit) in sums.iter_mut().zip(digits) {
            let (high, low) = modulo.divide_product(S::load(digit), factor);
            S::load(sum).add(carry).add(low).store(sum);
            carry = high;
        }
        S::load(&sums[digits.len()]).add(carry).store(&mut sums[digits.len()]);
    } else {
        for (sum, digit) in sums.iter_mut().zip(digits) {
            S::load(sum).add(modulo.mul(S::load(digit), factor)).store(sum);
        }
    }
}

/// A carry moves one place and stops, which is why a digit can exceed half the base by a few units.
#[inline(always)]
fn reduce<S: Simd>(modulo: Modulo<S>, carries: bool, sums: &mut [Lane]) {
    let (keep, mut carry) = (S::splat(f64::from(carries)), S::splat(0.0));
    for sum in sums {
        let (high, low) = modulo.divide(S::load(sum));
        carry.mul_add(keep, low).store(sum);
        carry = high;
    }
}

#[inline(always)]
fn weighted_sum<S: Simd>(base: f64, row: &[Lane], weights: &[f64]) -> [u64; LANES] {
    let (modulo, mut sum) = (Modulo::<S>::new(base), S::splat(0.0));
    for (digits, weights) in row.chunks(TERMS_PER_REDUCTION).zip(weights.chunks(TERMS_PER_REDUCTION)) {
        for (digit, &weight) in digits.iter().zip(weights) {
            sum = sum.add(modulo.mul(S::load(digit), S::splat(weight)));
        }
        sum = modulo.reduce(sum);
    }
    modulo.words(sum)
}

/// Eight coefficients in a row, from the coefficient `first` of `low` on into `high`. A missing row is zero.
#[inline(always)]
fn join_rows<S: Simd>(low: &[Lane], high: &[Lane], first: usize, target: &mut [Lane]) {
    for (position, target) in target.iter_mut().enumerate() {
        S::window(low.get(position).unwrap_or(&Lane::ZERO), high.get(position).unwrap_or(&Lane::ZERO), first)
            .store(target);
    }
}
