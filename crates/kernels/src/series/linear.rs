//! Linear operations on series: combinations with one-digit factors and shifts, and evaluation and
//! differentiation in Y.

use runtime::Result;

use super::accumulate::{Factor, RowTerm, TERMS_PER_REDUCTION, combine_rows, combine_small_rows};
use super::{Digits, Radix, View};
use crate::simd::{Buffer, LANES, Lane, Modulo, Simd, dispatch};
use crate::{Poly, poly};

/// factor · base^shift · source, where the factor is one digit.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub source: View<'a>,
    pub factor: f64,
    pub shift: usize,
}

pub type Combination<'a> = Vec<Term<'a>>;

impl<'a> View<'a> {
    /// The term factor · base^shift · self.
    pub fn times(self, factor: f64, shift: usize) -> Term<'a> {
        Term { source: self, factor, shift }
    }
}

impl Radix<'_> {
    /// The sums of the terms, to `precision` digits.
    pub fn combine(&self, combinations: &[Combination], precision: usize) -> Result<Vec<Digits>> {
        let allocate = |terms: &Combination| {
            let terms = terms.iter().filter(|term| !term.source.is_empty());
            self.space_for_sum(terms.map(|term| (term.source.rows, term.source.len + term.shift)), precision)
        };
        let mut results: Vec<Digits> = combinations.iter().map(allocate).collect();
        let sources = combinations.iter().flatten().map(|term| term.source.truncated(precision));
        let work: usize = sources.map(|source| source.rows * source.len).sum();
        self.fill_rows(&mut results, work as f64, |row, targets| {
            let jobs = combinations.iter().zip(targets);
            self.fill_jobs(jobs.filter_map(|(terms, target)| Some((row_terms(terms, row), target?))))
        })?;
        Ok(results)
    }

    /// Space for a sum of terms, given the rows and the digits of each. Carries take two more digits.
    pub(super) fn space_for_sum(
        &self,
        sizes: impl Iterator<Item = (usize, usize)>,
        precision: usize,
    ) -> Digits {
        let larger = |most: (usize, usize), size: (usize, usize)| (most.0.max(size.0), most.1.max(size.1));
        let (rows, len) = sizes.filter(|size| size.0 > 0).fold((0, 0), larger);
        Digits::unfilled(rows, precision.min(len + 2 * usize::from(self.carries && rows > 0)))
    }

    /// Calls `fill` in parallel for each row index, with that row of each result that has one.
    pub(super) fn fill_rows(
        &self,
        results: &mut [Digits],
        nanoseconds: f64,
        fill: impl Fn(usize, Vec<Option<&mut [Lane]>>) -> Result<()> + Sync,
    ) -> Result<()> {
        let rows = results.iter().map(|result| result.view().rows).max().unwrap_or(0);
        let mut cursors: Vec<_> = results.iter_mut().map(Digits::rows_mut).collect();
        let tasks = (0..rows).map(|row| (row, cursors.iter_mut().map(Iterator::next).collect()));

        self.control.for_each(tasks, nanoseconds, |(row, targets)| fill(row, targets))
    }

    /// [`Self::combine_rows`], with checks for cancelling in between.
    pub(super) fn fill_jobs<'a>(
        &self,
        jobs: impl Iterator<Item = (Vec<RowTerm<'a>>, &'a mut [Lane])>,
    ) -> Result<()> {
        for jobs in jobs.collect::<Vec<_>>().chunks_mut(256) {
            self.control.check()?;
            self.combine_rows(jobs);
        }
        Ok(())
    }

    pub fn combine_one(&self, terms: Combination, precision: usize) -> Result<Digits> {
        Ok(self.combine(&[terms], precision)?.swap_remove(0))
    }

    /// low\[i\] + factor · base^shift · high\[i\] for each i, to `precision` digits: the update of a Newton
    /// step.
    pub fn extended(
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

    /// Evaluates a polynomial over F_p\[\[T\]\] at Y = y, and returns the terms of that series.
    pub fn at_y(&self, polynomial: View, y: u64, precision: usize) -> Result<Vec<u64>> {
        let prime = self.field.prime();
        let term = |row: usize| {
            polynomial.row_range(row..row + 1).times(prime.balanced(prime.pow(y, (row * LANES) as u64)), 0)
        };
        let sum = self.combine_one((0..polynomial.rows).map(term).collect(), precision)?;
        let value = |lane: &Lane| poly::evaluate(prime, &lane.0.map(|digit| prime.digit(digit)), y);
        Ok(sum.view().row(0).iter().map(value).chain(std::iter::repeat(0)).take(precision).collect())
    }

    /// Applies the linear form Σ weights\[k\]·(term k) to each coefficient of a polynomial over F_p\[\[T\]\].
    /// With the powers of t as weights, that is its value at T = t.
    pub fn weighted_digit_sums(&self, polynomial: View, weights: &[f64]) -> Result<Poly> {
        let sum = |row: usize| Ok(dispatch!(weighted_sum(self.base as f64, polynomial.row(row), weights)));
        let sums = self.control.map(0..polynomial.rows, (polynomial.rows * polynomial.len) as f64, sum)?;
        Ok(poly::trimmed(sums.into_flattened()))
    }

    /// The derivative in Y, to `precision` digits.
    pub fn derivative(&self, polynomial: View, precision: usize) -> Result<Digits> {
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

    /// Whether a sum of this many products of digits is exact in a double, with no reduction before the
    /// end.
    pub(super) fn sums_exactly(&self, terms: usize) -> bool {
        !self.carries && terms.max(1) as f64 * (self.base as f64).powi(2) < 2f64.powi(53)
    }

    /// Writes the sum of each job's terms to its row, with the fastest kernel that is exact for them.
    pub(super) fn combine_rows(&self, jobs: &mut [(Vec<RowTerm>, &mut [Lane])]) {
        if jobs.iter().all(|job| self.sums_exactly(job.0.len())) {
            return combine_small_rows(self.base, jobs);
        }
        combine_rows(self.base, self.carries, jobs);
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

/// The row of the eight consecutive coefficients that begin at `first` in `low` and continue in `high`.
/// Missing digits are zero.
#[inline(always)]
pub(super) fn join_rows<S: Simd>(low: &[Lane], high: &[Lane], first: usize, target: &mut [Lane]) {
    for (position, target) in target.iter_mut().enumerate() {
        S::window(low.get(position).unwrap_or(&Lane::ZERO), high.get(position).unwrap_or(&Lane::ZERO), first)
            .store(target);
    }
}
