//! The terms of linear combinations whose constant factors have many digits, as when the input has long
//! coefficients. They are unbalanced products, done by overlap–add: the source is cut into blocks, and each
//! is multiplied by the factor's cached transform.

use std::collections::BTreeMap;

use runtime::Result;

use super::accumulate::{Factor, RowTerm};
use super::{CachedTransforms, Digits, DotProducts, Radix, Source, View, views};

/// A block is this many times as long as the factors. Then transforms are short, and little of them is
/// padding.
const BLOCK_RATIO: usize = 5;
/// About the lanes that the transform of a factor takes, for each of its digits.
const LANES_PER_DIGIT: usize = 4 * (BLOCK_RATIO + 1);

/// The term `digits` · sources[source], in the combination at the index `combination`.
pub(super) struct LongWeight {
    pub(super) combination: usize,
    pub(super) source: usize,
    pub(super) digits: Vec<f64>,
}

impl LongWeight {
    /// A size class: the lengths of factors in one class differ by less than a factor of four.
    pub(super) fn size_class(&self) -> u32 {
        (self.digits.len() / 2).ilog(4)
    }
}

/// Terms of one size class, few enough that the transforms of their factors fit the scratch space.
struct Group<'a> {
    /// For each combination, its terms as pairs of indices into `factors` followed by `sources`.
    pairs: BTreeMap<usize, Vec<(usize, usize)>>,
    sources: Vec<Source<'a>>,
    factors: Vec<Digits>,
    cached: CachedTransforms,
    /// The digits in a block of a source.
    block: usize,
}

impl Radix<'_> {
    /// Adds the terms to their combinations in `sums`. They come in order of their [`LongWeight::size_class`].
    pub(super) fn add_long_terms(
        &self,
        sums: &mut [Digits],
        weights: &[LongWeight],
        sources: &[Source],
        precision: usize,
    ) -> Result<()> {
        for alike in weights.chunk_by(|a, b| a.size_class() == b.size_class()) {
            let longest = alike.iter().map(|weight| weight.digits.len().min(precision)).fold(1, usize::max);
            for together in alike.chunks((self.scratch.lanes() / (LANES_PER_DIGIT * longest)).max(1)) {
                self.add_group(sums, &self.group(together, sources, longest, precision)?, precision)?;
            }
        }
        Ok(())
    }

    fn group<'a>(
        &self,
        weights: &[LongWeight],
        all_sources: &[Source<'a>],
        longest: usize,
        precision: usize,
    ) -> Result<Group<'a>> {
        let (mut pairs, mut places, mut sources) =
            (BTreeMap::<_, Vec<_>>::new(), BTreeMap::new(), Vec::new());
        for (factor, weight) in weights.iter().enumerate() {
            let place = *places.entry(weight.source).or_insert_with(|| {
                sources.push(all_sources[weight.source]);
                weights.len() + sources.len() - 1
            });
            pairs.entry(weight.combination).or_default().push((factor, place));
        }
        let factor =
            |weight: &LongWeight| Digits::broadcast(&weight.digits[..weight.digits.len().min(longest)]);
        let (factors, block): (Vec<_>, _) =
            (weights.iter().map(factor).collect(), precision.min(BLOCK_RATIO * longest));
        Ok(Group {
            cached: self.keep(&views(&factors), block + longest - 1)?,
            pairs,
            sources,
            factors,
            block,
        })
    }

    fn add_group(&self, sums: &mut [Digits], group: &Group, precision: usize) -> Result<()> {
        let allocate = |(&combination, pairs): (&usize, &Vec<(usize, usize)>)| {
            let size = |&(factor, source): &(usize, usize)| {
                let source = group.sources[source - group.factors.len()];
                (source.rows(), source.view.len + group.factors[factor].view().len + 1)
            };
            let old = sums[combination].view();
            self.space_for_sum(pairs.iter().map(size).chain([(old.rows, old.len)]), precision)
        };
        let mut totals: Vec<Digits> = group.pairs.iter().map(allocate).collect();
        let single = self.control.single_threaded();
        let (alone, rows) =
            (self.under(&single), totals.iter().map(|total| total.view().rows).sum::<usize>());
        self.fill_rows(&mut totals, (30 * rows * precision) as f64, |row, targets| {
            let blocks = alone.block_products(group, row, precision)?;
            let job = |(place, (&combination, target)): (usize, (&usize, Option<_>))| {
                let new = blocks.iter().map(|(start, products)| (products[place].view().row(0), *start));
                let parts = new.chain([(sums[combination].view().row(row), 0)]);
                Some((
                    parts.map(|(row, shift)| RowTerm { row, factor: Factor::Scalar(1.0), shift }).collect(),
                    target?,
                ))
            };
            self.fill_jobs(group.pairs.keys().zip(targets).enumerate().filter_map(job))
        })?;
        group.pairs.keys().zip(totals).for_each(|(&combination, total)| sums[combination] = total);
        Ok(())
    }

    /// For each block of one row of the sources: the position of its first digit, and its contribution to
    /// each combination.
    fn block_products(
        &self,
        group: &Group,
        row: usize,
        precision: usize,
    ) -> Result<Vec<(usize, Vec<Digits>)>> {
        let shifted: Vec<_> = group.sources.iter().map(|source| source.shifted_row(row, precision)).collect();
        let rows: Vec<View> =
            group.sources.iter().zip(&shifted).map(|(source, shifted)| source.row(row, shifted)).collect();
        let block = |start: usize| {
            let mut sums = DotProducts::new(Some(&group.cached), 0);
            sums.operands(views(&group.factors));
            sums.operands(rows.iter().map(|row| row.shifted_down(start).truncated(group.block)));
            group.pairs.values().for_each(|pairs| sums.push(pairs.iter().copied()));
            Ok((start, self.lane_products(sums, precision - start)?))
        };
        let len = rows.iter().map(|row| row.len).max().unwrap_or(0).min(precision);
        (0..len).step_by(group.block).map(block).collect()
    }
}
