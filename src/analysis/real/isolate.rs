//! Isolation of irrational real roots: Descartes' method with adaptive precision, and Newton steps
//! into clusters.

use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::super::ball::{length, scaled_quotient, shifted};
use super::bernstein::Bernstein;
use super::rings::{Ring, rings};
use crate::Result;
use crate::control::Control;

/// Bits that a cell keeps below its smallest coefficient, for cancellation in its subcells.
const SPARE_BITS: i64 = 96;
/// A jump over fewer levels than this costs more than the halvings that it saves.
const SHORTEST_JUMP: i64 = 10;

/// An open interval of positive numbers with exactly one root x, or with −x if `is_negative`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Isolated {
    pub(super) is_negative: bool,
    pub(super) low: RBig,
    pub(super) high: RBig,
    /// Whether the polynomial is positive between `low` and the root.
    pub(super) starts_positive: bool,
}

/// The real roots of a squarefree polynomial that has no rational root; so no end of a cell is one.
/// `progress` receives the fraction done.
pub(super) fn isolate(
    polynomial: &[IBig],
    control: &Control,
    progress: impl Fn(f64),
) -> Result<Vec<Isolated>> {
    let degree = polynomial.len() - 1;
    let rings = rings(polynomial);
    let charts = rings
        .iter()
        .flat_map(|ring| [false, true].map(|is_negative| Chart { polynomial, ring, is_negative }));
    let charts: Vec<Chart> = charts.collect();
    let (mut roots, mut pending, mut done) = (Vec::new(), Vec::new(), 0.0);
    for chart in &charts {
        let share = chart.root_count() as f64 / (2 * degree) as f64;
        match chart.root_count() {
            1 => roots.extend(chart.whole_ring()),
            _ => pending.push(Cell::whole(chart, share)),
        }
    }
    // Depth first, so that few cells wait. What becomes of a cell depends on that cell alone.
    while !pending.is_empty() {
        let batch = pending.split_off(pending.len().saturating_sub(4 * control.threads()));
        let waiting: f64 = pending.iter().chain(&batch).map(Cell::bytes).sum();
        control.reserve(8.0 * waiting, "isolating the real points")?;
        let nanoseconds = batch.iter().map(Cell::bytes).sum::<f64>() * degree as f64 / 50.0;
        let shares: Vec<f64> = batch.iter().map(|cell| cell.share).collect();
        for (outcome, share) in
            control.map(batch, nanoseconds, |cell| cell.examine(control))?.into_iter().zip(shares)
        {
            match outcome {
                Outcome::Decided(root) => {
                    roots.extend(root);
                    done += share;
                }
                Outcome::Replaced(cells) => pending.extend(cells),
            }
        }
        progress(done);
    }
    roots.sort();
    Ok(roots)
}

/// One ring on one half-line, with the coordinate t in [0, 1] for |x| = 2^scale · t / (1 − t).
struct Chart<'a> {
    polynomial: &'a [IBig],
    ring: &'a Ring,
    is_negative: bool,
}

impl Chart<'_> {
    /// The complex roots in the ring.
    fn root_count(&self) -> usize {
        self.ring.dominant[1] - self.ring.dominant[0]
    }

    /// Whether the polynomial is positive at the inner and at the outer end.
    fn end_signs(&self) -> [bool; 2] {
        self.ring.dominant.map(|i| (self.polynomial[i] > IBig::ZERO) != (self.is_negative && i % 2 == 1))
    }

    /// The root of a ring that has only one, if it is on this half-line.
    fn whole_ring(&self) -> Option<Isolated> {
        let [starts_positive, ends_positive] = self.end_signs();
        let [low, high] = [self.ring.inner, self.ring.outer].map(power_of_two);
        let is_negative = self.is_negative;
        (starts_positive != ends_positive).then_some(Isolated { is_negative, low, high, starts_positive })
    }

    /// Where t = `index` / 2^`depth` lies.
    fn place(&self, index: &IBig, depth: usize) -> Place {
        let rest = (IBig::ONE << depth) - index;
        if index << (self.ring.scale - self.ring.inner) as usize <= rest {
            Place::Before
        } else if *index >= rest << (self.ring.outer - self.ring.scale) as usize {
            Place::Beyond
        } else {
            Place::Inside
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Before,
    Inside,
    Beyond,
}

/// The interval [`index`, `index` + 1] / 2^`depth` of a chart.
struct Cell<'a> {
    chart: &'a Chart<'a>,
    index: IBig,
    depth: usize,
    /// `None` until it is computed from the exact polynomial.
    bernstein: Option<Bernstein>,
    /// Bits from the chart's largest coefficient down to this cell's unit.
    precision: i64,
    /// The certain sign changes of the cell that this one came from.
    earlier_changes: usize,
    /// Its part of the whole work, for the progress report.
    share: f64,
}

enum Outcome<'a> {
    Decided(Option<Isolated>),
    Replaced(Vec<Cell<'a>>),
}

impl<'a> Cell<'a> {
    fn whole(chart: &'a Chart<'a>, share: f64) -> Self {
        let precision = chart.polynomial.len() as i64 + SPARE_BITS;
        Self { chart, index: IBig::ZERO, depth: 0, bernstein: None, precision, earlier_changes: 0, share }
    }

    fn bytes(&self) -> f64 {
        let top = self.bernstein.as_ref().and_then(|known| known.coefficients.iter().map(length).max());
        self.chart.polynomial.len() as f64 * (top.unwrap_or(self.precision) as f64 / 8.0 + 24.0)
    }

    fn compute(&self, control: &Control) -> Result<Bernstein> {
        control.reserve(8.0 * self.bytes(), "isolating the real points")?;
        let Chart { polynomial, ring, is_negative } = *self.chart;
        Bernstein::of_half_line(polynomial, is_negative, ring.scale, self.precision, control)?.restricted(
            &self.index,
            self.depth,
            control,
        )
    }

    /// The cell `offset` among the 2^`levels` equal parts of this one.
    fn part(&self, offset: IBig, levels: usize, earlier_changes: usize) -> Self {
        let (index, depth) = ((&self.index << levels) + offset, self.depth + levels);
        Self { index, depth, bernstein: None, earlier_changes, ..*self }
    }

    fn examine(mut self, control: &Control) -> Result<Outcome<'a>> {
        let places = [self.index.clone(), &self.index + 1u8].map(|end| self.chart.place(&end, self.depth));
        if places[0] == Place::Beyond || places[1] == Place::Before {
            return Ok(Outcome::Decided(None));
        }
        let mut bernstein = self.bernstein.take().map_or_else(|| self.compute(control), Ok)?;
        let (fewest, most) = bernstein.sign_changes();
        if most == 0 {
            return Ok(Outcome::Decided(None));
        }
        // The signs at the ends then differ: an uncertain end could add a change.
        if (fewest, most) == (1, 1) {
            return Ok(Outcome::Decided(self.only_root(places, bernstein.ends()[0] > &IBig::ZERO)));
        }
        // Outside the ring the values may stay too small to see, and halving leaves them behind.
        let noise = length(&(IBig::from(bernstein.error) * bernstein.degree())) + 8;
        let is_faint = |(value, place): (&IBig, Place)| place == Place::Inside && length(value) <= noise;
        if bernstein.ends().into_iter().zip(places).any(is_faint) {
            self.precision *= 2;
            return Ok(Outcome::Replaced(vec![self]));
        }
        if fewest == most
            && most == self.earlier_changes
            && let Some(cell) = self.jump(&bernstein, most, control)?
        {
            return Ok(Outcome::Replaced(vec![cell]));
        }
        let smallest = bernstein.coefficients.iter().map(length).min().unwrap_or(0);
        let unneeded = smallest - SPARE_BITS - 2 * (most + self.depth) as i64;
        if unneeded > 0 {
            bernstein.truncate(unneeded as usize);
            self.precision -= unneeded;
        }
        let halves = bernstein.halves(control)?.into_iter().zip(0u8..).map(|(half, offset)| Self {
            bernstein: Some(half),
            share: self.share / 2.0,
            ..self.part(offset.into(), 1, fewest)
        });
        Ok(Outcome::Replaced(halves.collect()))
    }

    /// The root of a cell that has exactly one, unless it belongs to another ring.
    fn only_root(&self, places: [Place; 2], starts_positive: bool) -> Option<Isolated> {
        let Chart { ring, is_negative, .. } = *self.chart;
        let [inner_sign, outer_sign] = self.chart.end_signs();
        let size = |index: IBig| {
            let rest = (IBig::ONE << self.depth) - &index;
            RBig::from_parts_signed(index, rest) * power_of_two(ring.scale)
        };
        let low = match places[0] {
            Place::Inside => size(self.index.clone()),
            _ => (inner_sign == starts_positive).then(|| power_of_two(ring.inner))?,
        };
        let high = match places[1] {
            Place::Inside => size(&self.index + 1u8),
            _ => (outer_sign != starts_positive).then(|| power_of_two(ring.outer))?,
        };
        Some(Isolated { is_negative, low, high, starts_positive })
    }

    /// A far smaller cell with all `changes` sign changes of this one. The changes of disjoint parts
    /// add up to at most those of the whole, so the rest holds no root.
    fn jump(&self, bernstein: &Bernstein, changes: usize, control: &Control) -> Result<Option<Self>> {
        let cluster = Cluster::guess(bernstein, changes);
        let faintest = bernstein.ends().map(length).into_iter().min().unwrap_or(0);
        let mut levels = cluster.levels;
        while levels >= SHORTEST_JUMP {
            let mut cell =
                self.part(shifted(&cluster.index, levels - cluster.levels), levels as usize, changes);
            cell.precision = (self.precision - faintest).max(0)
                + changes as i64 * (levels + 2)
                + 2 * (cell.depth as i64 + SPARE_BITS);
            let part = cell.compute(control)?;
            if part.sign_changes().0 == changes {
                return Ok(Some(Self { bernstein: Some(part), ..cell }));
            }
            levels /= 2;
        }
        Ok(None)
    }
}

/// A guess that the roots of a cell lie in its part `index` of 2^`levels`.
struct Cluster {
    index: IBig,
    levels: i64,
}

impl Cluster {
    fn guess(bernstein: &Bernstein, count: usize) -> Self {
        let forward: Vec<&IBig> = bernstein.coefficients.iter().take(count + 1).collect();
        let backward: Vec<&IBig> = bernstein.coefficients.iter().rev().take(count + 1).collect();
        // Roots at an end show in the steep growth of the first coefficients.
        let steepness = |from_end: &[&IBig]| {
            let rate = |i: usize| (length(from_end[count]) - length(from_end[i])) / (count - i) as i64;
            ((0..count).map(rate).min().unwrap_or(0) - 4).max(0)
        };
        let (first, last) = (steepness(&forward), steepness(&backward));
        let mut guesses = vec![
            Self { index: IBig::ZERO, levels: first },
            Self { index: shifted(&IBig::ONE, last) - 1u8, levels: last },
        ];
        // Elsewhere, Newton steps for a root of that multiplicity agree from both ends.
        let digits = length(forward[0]).min(length(backward[0]));
        let newton = |from_end: &[&IBig]| {
            let slope = (from_end[0] - from_end[1]) * bernstein.degree();
            (!slope.is_zero()).then(|| scaled_quotient(&(from_end[0] * count), &slope, digits))
        };
        let one = shifted(&IBig::ONE, digits);
        if let (Some(centre), Some(from_right)) = (newton(&forward), newton(&backward))
            && (IBig::ZERO..one.clone()).contains(&centre)
        {
            let levels = (digits - length(&(&centre + from_right - one).abs()) - 6).max(0);
            guesses.push(Self { index: shifted(&centre, levels - digits), levels });
        }
        guesses.into_iter().max_by_key(|guess| guess.levels).expect("there are at least two")
    }
}

fn power_of_two(exponent: i64) -> RBig {
    RBig::from_parts_signed(shifted(&IBig::ONE, exponent.max(0)), shifted(&IBig::ONE, (-exponent).max(0)))
}
