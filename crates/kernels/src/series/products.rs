//! Sums of products of series, by evaluation and interpolation. Each operand is transformed once for all
//! sums, products are added in the transform domain, and each sum is transformed back once.

use std::ops::Range;

use runtime::{Control, Result};

use super::plans::RowPlan;
use super::spectra::{Endpoints, Spectra};
use super::{Digits, Radix, View};
use crate::simd::{Buffer, Lane, Prefetcher};

/// A request for several sums of products, whose operands may be shared.
#[derive(Default)]
pub struct DotProducts<'a> {
    pub(super) operands: Vec<View<'a>>,
    /// Each sum, as pairs of indices into `operands`.
    pub(super) sums: Vec<Vec<(usize, usize)>>,
    /// The first operands, already transformed.
    cached: Option<&'a CachedTransforms>,
    /// This many low digits of each sum may be wrong, which allows a middle product.
    unwanted: usize,
}

/// Transforms of one-row operands, for many products of one length.
pub struct CachedTransforms {
    digits: usize,
    by_round: Vec<Vec<Buffer>>,
}

impl<'a> DotProducts<'a> {
    /// An empty request. The first operands to be registered must be those of `cached`, if given. The
    /// lowest `unwanted` digits of the sums may come out wrong.
    pub fn new(cached: Option<&'a CachedTransforms>, unwanted: usize) -> Self {
        Self { cached, unwanted, ..Self::default() }
    }

    /// Splits the request into ones of `count` sums, each with all the operands.
    pub(super) fn chunks(&self, count: usize) -> impl Iterator<Item = Self> {
        self.sums.chunks(count).map(|sums| Self {
            operands: self.operands.clone(),
            sums: sums.to_vec(),
            ..Self::default()
        })
    }

    /// Registers an operand, and returns its index.
    pub fn operand(&mut self, view: View<'a>) -> usize {
        self.operands.push(view);
        self.operands.len() - 1
    }

    pub fn operands(&mut self, views: impl IntoIterator<Item = View<'a>>) -> Vec<usize> {
        views.into_iter().map(|view| self.operand(view)).collect()
    }

    /// Asks for the sum of the products of these pairs of operands.
    pub fn push(&mut self, pairs: impl IntoIterator<Item = (usize, usize)>) {
        let non_zero =
            |&(a, b): &(usize, usize)| !self.operands[a].is_empty() && !self.operands[b].is_empty();
        self.sums.push(pairs.into_iter().filter(non_zero).collect());
    }

    /// The products of `factor` with each of `others`.
    pub fn multiples(factor: View<'a>, others: impl IntoIterator<Item = View<'a>>) -> Self {
        let mut sums = Self::default();
        let factor = sums.operand(factor);
        for other in sums.operands(others) {
            sums.push([(factor, other)]);
        }
        sums
    }

    /// A square matrix times a matrix or a vector, all by rows. The other arguments are those of [`Self::new`].
    pub fn of_matrices(
        left: &[View<'a>],
        cached: Option<&'a CachedTransforms>,
        right: &[View<'a>],
        unwanted: usize,
    ) -> Self {
        let size = left.len().isqrt();
        let (width, mut sums) = (right.len() / size, Self::new(cached, unwanted));
        let (left, right) = (sums.operands(left.iter().copied()), sums.operands(right.iter().copied()));
        for (i, j) in (0..size).flat_map(|i| (0..width).map(move |j| (i, j))) {
            sums.push((0..size).map(|k| (left[i * size + k], right[k * width + j])));
        }
        sums
    }

    pub(super) fn truncate(&mut self, precision: usize) {
        self.operands.iter_mut().for_each(|operand| *operand = operand.truncated(precision));
    }

    /// How often each operand appears.
    pub(super) fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.operands.len()];
        self.sums.iter().flatten().flat_map(|&(a, b)| [a, b]).for_each(|operand| uses[operand] += 1);
        uses
    }

    /// The largest `size(a) + size(b)` of a pair.
    pub(super) fn largest(&self, size: impl Fn(View) -> usize) -> usize {
        let pairs = self.sums.iter().flatten();
        pairs.map(|&(a, b)| size(self.operands[a]) + size(self.operands[b])).max().unwrap_or(0)
    }

    /// Splits the request into batches whose operands and results take at most `max_rows` rows together,
    /// unless one sum alone takes more. Each batch has only its own operands, in the order of their first
    /// use.
    pub(super) fn into_batches(self, max_rows: usize, result_rows: usize) -> Vec<Self> {
        let mut batches = vec![Self::default()];
        // For each operand, the last batch that took it, and its index there.
        let (mut places, mut rows) = (vec![(usize::MAX, 0); self.operands.len()], 0);
        for pairs in &self.sums {
            let last = batches.len() - 1;
            let new = pairs.iter().flat_map(|&(a, b)| [a, b]).filter(|&a| places[a].0 != last);
            // A result takes the place of operands that have been read.
            let more = new.map(|a| self.operands[a].rows).sum::<usize>().max(result_rows);
            if rows > 0 && rows + more > max_rows {
                batches.push(Self::default());
                rows = 0;
            }
            let (last, mut added) = (batches.len() - 1, 0);
            let mut place = |operand: usize| {
                if places[operand].0 != last {
                    places[operand] = (last, batches[last].operand(self.operands[operand]));
                    added += self.operands[operand].rows;
                }
                places[operand].1
            };
            let pairs: Vec<_> = pairs.iter().map(|&(a, b)| (place(a), place(b))).collect();
            batches[last].sums.push(pairs);
            rows += added.max(result_rows);
        }
        batches
    }
}

impl Radix<'_> {
    /// The length of a convolution that gives the `wanted` ones of `digits` digits. Without carries this is
    /// a middle product (Hanrot, Quercia and Zimmermann, 2004): the highest digits may wrap around into
    /// unwanted low ones.
    pub fn lane_convolution_len(&self, digits: usize, wanted: Range<usize>) -> usize {
        if self.carries || !self.wraps_at_any_length() {
            return digits;
        }
        digits.min(wanted.end).max(digits.saturating_sub(wanted.start))
    }

    /// Transforms one-row operands for convolutions of up to `digits` digits.
    pub fn keep(&self, operands: &[View], digits: usize) -> Result<CachedTransforms> {
        let in_round = |round: usize| {
            let plan = self.row_plan(round, digits, 1)?;
            let values = |operand: &View| {
                let mut values = Buffer::new(if operand.is_empty() { 0 } else { plan.lanes() });
                if !operand.is_empty() {
                    plan.begin(operand.row(0), &mut values);
                    plan.inner_passes().forward(&mut values, &mut { Prefetcher::NONE });
                }
                self.control.check().map(|()| values)
            };
            operands.iter().map(values).collect()
        };
        Ok(CachedTransforms { digits, by_round: (0..self.rounds()).map(in_round).collect::<Result<_>>()? })
    }

    /// The sums to `precision` digits, for operands of one row, whose eight series are multiplied
    /// separately.
    pub fn lane_products(&self, mut sums: DotProducts, precision: usize) -> Result<Vec<Digits>> {
        sums.truncate(precision);
        let digits = sums.largest(|operand| operand.len).saturating_sub(1).max(1);
        let needed = self.lane_convolution_len(digits, sums.unwanted..precision);
        let planned = sums.cached.map_or(needed, |cached| cached.digits);
        assert!(needed <= planned, "the cached transforms are too short");
        let allocate = |len| -> Vec<Digits> {
            sums.sums.iter().map(|pairs| Digits::unfilled(usize::from(!pairs.is_empty()), len)).collect()
        };
        let mut results = allocate(precision.min(digits + self.carry_len()));
        let mut crt_digits = allocate(if self.rounds() > 1 { planned.min(precision) } else { 0 });

        for round in 0..self.rounds() {
            let plan = &self.row_plan(round, planned, 1)?;
            let (results, crt_digits, control) = (&mut results[..], &mut crt_digits[..], self.control);
            let rows = &mut Rows { operands: &sums.operands, results, crt_digits, plan, control };
            let cached = sums.cached.map_or(&[][..], |cached| &cached.by_round[round]);
            Spectra::new(&sums, plan.inner_passes(), plan.lanes(), cached).convolve(rows)?;
        }
        Ok(results)
    }
}

/// Operands and results of one row each.
struct Rows<'a> {
    operands: &'a [View<'a>],
    results: &'a mut [Digits],
    crt_digits: &'a mut [Digits],
    plan: &'a RowPlan<'a>,
    control: &'a Control,
}

impl Endpoints for Rows<'_> {
    fn begin(&mut self, operand: usize, data: &mut [Lane]) -> Result<Prefetcher> {
        self.plan.begin(self.operands[operand].row(0), data);
        self.control.check()?;
        Ok(self.operands.get(operand + 1).map_or(Prefetcher::NONE, |next| Prefetcher::at(next.row(0))))
    }

    fn end(&mut self, sum: usize, data: &mut [Lane]) {
        let [row, first_digits] =
            [&mut self.results[sum], &mut self.crt_digits[sum]].map(|digits| digits.rows_mut().next());
        self.plan.end(data, row.unwrap_or_default(), first_digits.unwrap_or_default());
    }
}
