//! A constant sparse matrix times a vector of series: many linear combinations of the same sources. The
//! matrix is prepared once as [`Weights`], and applied at every Newton step.

use std::array::from_fn;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use runtime::Result;

use super::accumulate::{Factor, PANEL, Panel, RowTerm, combine_panels};
use super::linear::join_rows;
use super::long_weights::LongWeight;
use super::{Digits, Radix, View};
use crate::simd::{LANES, Lane, dispatch};

/// A factor with more digits is multiplied through transforms, not digit by digit.
const MAX_SHORT_LEN: usize = 7;

/// base^shift · Y^y_shift · view, not reduced modulo w. Only series without carries are shifted.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub view: View<'a>,
    pub shift: usize,
    pub y_shift: usize,
    /// A bound on the view's coefficients in Y. It matters only if `y_shift` is not zero.
    pub coefficients: usize,
}

/// The term digit · base^position · sources[source].
struct Weight {
    source: usize,
    position: usize,
    digit: f64,
}

/// The constant factors of a list of combinations, arranged for the kernels.
pub struct Weights {
    /// For each combination, its terms with short factors, digit by digit.
    combinations: Vec<Vec<Weight>>,
    /// The same terms as panels, each with the indices of its combinations. Empty unless all sums are exact
    /// without a reduction.
    panels: Vec<(Vec<usize>, Panel)>,
    /// The terms with long factors, sorted by size class.
    long: Vec<LongWeight>,
}

impl<'a> Source<'a> {
    pub(super) fn rows(&self) -> usize {
        match self.y_shift {
            _ if self.view.is_empty() => 0,
            0 => self.view.rows,
            y_shift => (self.coefficients.min(self.view.rows * LANES) + y_shift).div_ceil(LANES),
        }
    }

    /// One row of Y^y_shift · view; `None` if there is no shift in Y, and so no need of a copy.
    pub(super) fn shifted_row(&self, row: usize, precision: usize) -> Option<Digits> {
        let (view, rows) = (self.view.truncated(precision), self.y_shift / LANES);
        (self.y_shift > 0).then(|| {
            let [below, level] =
                [rows + 1, rows].map(|back| row.checked_sub(back).map_or(&[][..], |row| view.row(row)));
            let mut shifted = Digits::unfilled(1, below.len().max(level.len()));
            let target = shifted.rows_mut().next().unwrap_or_default();
            dispatch!(join_rows(below, level, LANES - self.y_shift % LANES, target));
            shifted
        })
    }

    /// One row, given its [`Self::shifted_row`].
    pub(super) fn row(&self, row: usize, shifted: &'a Option<Digits>) -> View<'a> {
        shifted.as_ref().map_or_else(|| self.view.row_range(row..row + 1), Digits::view)
    }
}

impl Radix<'_> {
    /// Prepares combinations. Each term is the index of its source, and the digits of its factor.
    pub fn weights(&self, terms: &[Vec<(usize, &[f64])>]) -> Weights {
        let (mut combinations, mut long) = (Vec::new(), Vec::new());
        for (combination, terms) in terms.iter().enumerate() {
            let mut short = Vec::new();
            for &(source, digits) in terms {
                if digits.len() > MAX_SHORT_LEN {
                    long.push(LongWeight { combination, source, digits: digits.to_vec() });
                } else {
                    short.extend((0..).zip(digits).map(|(position, &digit)| Weight {
                        source,
                        position,
                        digit,
                    }));
                }
            }
            // The kernel is faster on consecutive terms that cover the same digits.
            runtime::sort::by_key(&mut short, |weight| weight.position);
            combinations.push(short);
        }
        runtime::sort::by_key(&mut long, LongWeight::size_class);
        let is_small = combinations.iter().all(|combination| self.sums_exactly(combination.len()));
        Weights { panels: if is_small { panels(&combinations) } else { Vec::new() }, combinations, long }
    }

    /// The combinations, to `precision` digits.
    pub fn weighted(&self, weights: &Weights, sources: &[Source], precision: usize) -> Result<Vec<Digits>> {
        let sizes: Vec<_> =
            sources.iter().map(|source| (source.rows(), source.view.len + source.shift)).collect();
        let allocate = |combination: &Vec<Weight>| {
            let size = |weight: &Weight| (sizes[weight.source].0, sizes[weight.source].1 + weight.position);
            self.space_for_sum(combination.iter().map(size), precision)
        };
        let mut results: Vec<Digits> = weights.combinations.iter().map(allocate).collect();
        let terms: usize = weights.combinations.iter().map(Vec::len).sum();
        let work = terms * sizes.iter().map(|size| size.0).max().unwrap_or(0) * precision;
        self.fill_rows(&mut results, work as f64, |row, targets| {
            let shifted: Vec<_> = sources.iter().map(|source| source.shifted_row(row, precision)).collect();
            let rows = sources
                .iter()
                .zip(&shifted)
                .map(|(source, shifted)| (source.row(row, shifted).row(0), source.shift));
            self.fill_from_sources(weights, &rows.collect::<Vec<_>>(), targets)
        })?;
        self.add_long_terms(&mut results, &weights.long, sources, precision)?;
        Ok(results)
    }

    fn fill_from_sources(
        &self,
        weights: &Weights,
        sources: &[(&[Lane], usize)],
        mut targets: Vec<Option<&mut [Lane]>>,
    ) -> Result<()> {
        if !weights.panels.is_empty() {
            let mut target = |member: Option<&usize>| {
                member.and_then(|&member| targets[member].take()).unwrap_or_default()
            };
            let panels = weights
                .panels
                .iter()
                .map(|(members, panel)| (panel, from_fn(|place| target(members.get(place)))));
            return panels.collect::<Vec<_>>().chunks_mut(64).try_for_each(|panels| {
                combine_panels(self.base, sources, panels);
                self.control.check()
            });
        }
        let term = |&Weight { source, position, digit }: &Weight| {
            let (row, shift) = sources[source];
            (!row.is_empty()).then_some(RowTerm {
                row,
                factor: Factor::Scalar(digit),
                shift: shift + position,
            })
        };
        let jobs = weights.combinations.iter().zip(targets);
        self.fill_jobs(jobs.filter_map(|(terms, target)| {
            target.map(|target| (terms.iter().filter_map(term).collect(), target))
        }))
    }
}

/// Groups the combinations into panels, sorted so that those with the same sources come together.
fn panels(combinations: &[Vec<Weight>]) -> Vec<(Vec<usize>, Panel)> {
    let support = |index: usize| combinations[index].iter().map(|weight| weight.source).collect::<Vec<_>>();
    let mut order: Vec<usize> = (0..combinations.len()).collect();
    runtime::sort::by_cached_key(&mut order, |&index| (Reverse(combinations[index].len()), support(index)));
    let panel = |members: &[usize]| {
        let mut factors: BTreeMap<usize, [f64; PANEL]> = BTreeMap::new();
        for (place, &member) in members.iter().enumerate() {
            for weight in &combinations[member] {
                factors.entry(weight.source).or_default()[place] += weight.digit;
            }
        }
        (members.to_vec(), factors.into_iter().collect())
    };
    order.chunks(PANEL).map(panel).collect()
}
