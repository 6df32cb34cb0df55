//! Many linear combinations of the same sources, prepared once for many evaluations.

use std::array::from_fn;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::accumulate::{Factor, PANEL, Panel, RowTerm, combine_panels};
use super::linear::join_rows;
use super::long_weights::LongWeight;
use super::{Digits, Radix, View};
use crate::Result;
use crate::arith::simd::{LANES, Lane, dispatch};

/// A factor with more digits is multiplied through transforms, not digit by digit.
const LONGEST_SHORT: usize = 7;

/// base^shift · Y^raise · view, not reduced. Only series without carries are shifted.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) view: View<'a>,
    pub(crate) shift: usize,
    pub(crate) raise: usize,
    /// If it is raised, the view has at most this many coefficients.
    pub(crate) coefficients: usize,
}

/// digit · base^position times the source with this number.
struct Weight {
    source: usize,
    position: usize,
    digit: f64,
}

pub(crate) struct Weights {
    /// The terms with short factors.
    combinations: Vec<Vec<Weight>>,
    /// Where digits are small, those again, in panels with the numbers of their combinations.
    panels: Vec<(Vec<usize>, Panel)>,
    /// The other terms, by size.
    long: Vec<LongWeight>,
}

impl<'a> Source<'a> {
    pub(super) fn rows(&self) -> usize {
        match self.raise {
            _ if self.view.is_empty() => 0,
            0 => self.view.rows,
            raise => (self.coefficients.min(self.view.rows * LANES) + raise).div_ceil(LANES),
        }
    }

    /// One row, unless it is a row of the view.
    pub(super) fn raised_row(&self, row: usize, precision: usize) -> Option<Digits> {
        let (view, rows) = (self.view.truncated(precision), self.raise / LANES);
        (self.raise > 0).then(|| {
            let [below, level] =
                [rows + 1, rows].map(|back| row.checked_sub(back).map_or(&[][..], |row| view.row(row)));
            let mut raised = Digits::unfilled(1, below.len().max(level.len()));
            let target = raised.rows_mut().next().unwrap_or_default();
            dispatch!(join_rows(below, level, LANES - self.raise % LANES, target));
            raised
        })
    }

    /// One row, given its [`Self::raised_row`].
    pub(super) fn row(&self, row: usize, raised: &'a Option<Digits>) -> View<'a> {
        raised.as_ref().map_or_else(|| self.view.row_range(row..row + 1), Digits::view)
    }
}

impl Radix<'_> {
    /// A term is the number of its source, and the digits of its factor.
    pub(crate) fn weights(&self, terms: &[Vec<(usize, &[f64])>]) -> Weights {
        let (mut combinations, mut long) = (Vec::new(), Vec::new());
        for (combination, terms) in terms.iter().enumerate() {
            let mut short = Vec::new();
            for &(source, digits) in terms {
                if digits.len() > LONGEST_SHORT {
                    long.push(LongWeight { combination, source, digits: digits.to_vec() });
                } else {
                    short.extend((0..).zip(digits).map(|(position, &digit)| Weight {
                        source,
                        position,
                        digit,
                    }));
                }
            }
            // Neighbours that reach the same digits are summed together.
            short.sort_by_key(|weight| weight.position);
            combinations.push(short);
        }
        long.sort_by_key(LongWeight::size);
        let is_small = combinations.iter().all(|combination| self.sums_exactly(combination.len()));
        Weights { panels: if is_small { panels(&combinations) } else { Vec::new() }, combinations, long }
    }

    /// The combinations, to `precision` digits.
    pub(crate) fn weighted(
        &self,
        weights: &Weights,
        sources: &[Source],
        precision: usize,
    ) -> Result<Vec<Digits>> {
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
            let raised: Vec<_> = sources.iter().map(|source| source.raised_row(row, precision)).collect();
            let rows = sources
                .iter()
                .zip(&raised)
                .map(|(source, raised)| (source.row(row, raised).row(0), source.shift));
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

/// Combinations with the same sources share a panel where they can.
fn panels(combinations: &[Vec<Weight>]) -> Vec<(Vec<usize>, Panel)> {
    let support = |index: usize| combinations[index].iter().map(|weight| weight.source).collect::<Vec<_>>();
    let mut order: Vec<usize> = (0..combinations.len()).collect();
    order.sort_by_cached_key(|&index| (Reverse(combinations[index].len()), support(index)));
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
