//! Many linear combinations of the same sources, prepared once for many evaluations.

use std::array::from_fn;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::accumulate::{Factor, PANEL, Panel, RowTerm, combine_panels};
use super::linear::join_rows;
use super::{Digits, Radix, View};
use crate::Result;
use crate::arith::simd::{Buffer, LANES, Lane, dispatch};

/// base^shift · Y^raise · view, not reduced.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) view: View<'a>,
    pub(crate) shift: usize,
    pub(crate) raise: usize,
}

/// digit · base^position times the source with this number.
#[derive(Clone, Copy)]
pub(crate) struct Weight {
    pub(crate) source: usize,
    pub(crate) position: usize,
    pub(crate) digit: f64,
}

pub(crate) struct Weights {
    combinations: Vec<Vec<Weight>>,
    /// Where digits are small, all combinations again, in panels with their numbers.
    panels: Vec<(Vec<usize>, Panel)>,
}

impl Radix<'_> {
    pub(crate) fn weights(&self, combinations: Vec<Vec<Weight>>) -> Weights {
        if !combinations.iter().all(|combination| self.sums_exactly(combination.len())) {
            return Weights { combinations, panels: Vec::new() };
        }
        // Combinations with the same sources should share a panel.
        let support =
            |index: usize| combinations[index].iter().map(|weight| weight.source).collect::<Vec<_>>();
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
        Weights { panels: order.chunks(PANEL).map(panel).collect(), combinations }
    }

    /// The combinations, to `precision` digits. A source that is raised has at most `coefficients`
    /// coefficients before.
    pub(crate) fn weighted(
        &self,
        weights: &Weights,
        sources: &[Source],
        coefficients: usize,
        precision: usize,
    ) -> Result<Vec<Digits>> {
        let rows_of = |Source { view, raise, .. }: &Source| match raise {
            _ if view.is_empty() => 0,
            0 => view.rows,
            _ => (coefficients.min(view.rows * LANES) + raise).div_ceil(LANES),
        };
        let rows: Vec<usize> = sources.iter().map(rows_of).collect();
        let allocate = |combination: &Vec<Weight>| {
            let size = |&Weight { source, position, .. }: &Weight| {
                (rows[source], sources[source].view.len + sources[source].shift + position)
            };
            self.space_for_sum(combination.iter().map(size), precision)
        };
        let mut results: Vec<Digits> = weights.combinations.iter().map(allocate).collect();
        let terms: usize = weights.combinations.iter().map(Vec::len).sum();
        let work = terms * rows.iter().max().unwrap_or(&0) * precision;
        self.fill_rows(&mut results, work as f64, |row, targets| {
            let raised: Vec<_> = sources.iter().map(|source| raised_row(source, row, precision)).collect();
            let shifted_rows = sources.iter().zip(&raised).map(|(source, raised)| {
                (raised.as_deref().unwrap_or_else(|| source.view.row(row)), source.shift)
            });
            self.fill_from_sources(weights, &shifted_rows.collect::<Vec<_>>(), targets)
        })?;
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

/// One row of a source, unless it is a row of its view.
fn raised_row(source: &Source, row: usize, precision: usize) -> Option<Buffer> {
    let (view, rows) = (source.view.truncated(precision), source.raise / LANES);
    (source.raise > 0).then(|| {
        let [below, level] =
            [rows + 1, rows].map(|back| row.checked_sub(back).map_or(&[][..], |row| view.row(row)));
        let mut raised = Buffer::new(below.len().max(level.len()));
        dispatch!(join_rows(below, level, LANES - source.raise % LANES, &mut raised));
        raised
    })
}
