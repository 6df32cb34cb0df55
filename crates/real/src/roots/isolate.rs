//! Real root isolation by Descartes' method (Collins and Akritas 1976), on approximate Bernstein
//! coefficients (Eigenwillig and others 2005), with Newton steps into clusters (Sagraloff and Mehlhorn
//! 2016). A squarefree polynomial without rational roots goes in, and isolating intervals come out.
//!
//! A *chart* maps the positive or the negative half-line to [0, 1], at the scale of one annulus of
//! roots. A *cell* is a subinterval of a chart, and is bisected until its coefficients have at
//! most one sign change.
//!
//! This ends. The roots are simple, so a narrow enough cell has at most one change (Obreshkoff's
//! theorem). No end of a cell is a root, so doubling the precision makes each sign certain at last.

use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::{bit_length, shifted};
use runtime::{Control, Result};

use super::annuli::{Annulus, annuli};
use super::bernstein::Bernstein;
use super::cluster::Cluster;

/// Bits that a cell keeps below its smallest coefficient, for cancellation in its subcells.
const SPARE_BITS: i64 = 96;
/// A Newton step that saves fewer bisections than this costs more than they do.
const SHORTEST_NEWTON_STEP: i64 = 10;

/// An open interval of positive numbers with exactly one root x, or with −x if `is_negative`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct IsolatingInterval {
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
) -> Result<Vec<IsolatingInterval>> {
    let degree = polynomial.len() - 1;
    let annuli = annuli(polynomial);
    let charts = annuli
        .iter()
        .flat_map(|annulus| [false, true].map(|is_negative| Chart { polynomial, annulus, is_negative }));
    let charts: Vec<Chart> = charts.collect();
    let (mut roots, mut pending, mut done) = (Vec::new(), Vec::new(), 0.0);
    for chart in &charts {
        let share = chart.root_count() as f64 / (2 * degree) as f64;
        match chart.root_count() {
            1 => roots.extend(chart.whole_annulus()),
            _ => pending.push(Cell::whole(chart, share)),
        }
    }
    // Depth first, to keep few cells in memory. Cells are independent, so the size of a batch, and with
    // it the number of threads, does not change the result.
    while !pending.is_empty() {
        let batch = pending.split_off(pending.len().saturating_sub(4 * control.threads()));
        let waiting: f64 = pending.iter().chain(&batch).map(Cell::bytes).sum();
        control.check_memory(8.0 * waiting, "isolating the real points")?;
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
    runtime::sort::ascending(&mut roots);
    Ok(roots)
}

/// One annulus on one half-line, with the coordinate t in [0, 1] for |x| = 2^scale · t / (1 − t).
struct Chart<'a> {
    polynomial: &'a [IBig],
    annulus: &'a Annulus,
    is_negative: bool,
}

impl Chart<'_> {
    /// The number of complex roots in the annulus.
    fn root_count(&self) -> usize {
        self.annulus.dominant[1] - self.annulus.dominant[0]
    }

    /// Whether the polynomial is positive at the inner and at the outer end.
    fn end_signs(&self) -> [bool; 2] {
        self.annulus.dominant.map(|i| (self.polynomial[i] > IBig::ZERO) != (self.is_negative && i % 2 == 1))
    }

    /// The root of an annulus that has only one, if it is on this half-line.
    fn whole_annulus(&self) -> Option<IsolatingInterval> {
        let [starts_positive, ends_positive] = self.end_signs();
        let [low, high] = [self.annulus.inner, self.annulus.outer].map(power_of_two);
        let is_negative = self.is_negative;
        (starts_positive != ends_positive).then_some(IsolatingInterval {
            is_negative,
            low,
            high,
            starts_positive,
        })
    }

    /// Where t = `index` / 2^`depth` lies.
    fn place(&self, index: &IBig, depth: usize) -> Place {
        let rest = (IBig::ONE << depth) - index;
        if index << (self.annulus.scale - self.annulus.inner) as usize <= rest {
            Place::Before
        } else if *index >= rest << (self.annulus.outer - self.annulus.scale) as usize {
            Place::Beyond
        } else {
            Place::Inside
        }
    }
}

/// Where a point of a chart lies, relative to the annulus.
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
    Decided(Option<IsolatingInterval>),
    Replaced(Vec<Cell<'a>>),
}

impl<'a> Cell<'a> {
    fn whole(chart: &'a Chart<'a>, share: f64) -> Self {
        let precision = chart.polynomial.len() as i64 + SPARE_BITS;
        Self { chart, index: IBig::ZERO, depth: 0, bernstein: None, precision, earlier_changes: 0, share }
    }

    fn bytes(&self) -> f64 {
        let top = self.bernstein.as_ref().and_then(|known| known.coefficients.iter().map(bit_length).max());
        self.chart.polynomial.len() as f64 * (top.unwrap_or(self.precision) as f64 / 8.0 + 24.0)
    }

    fn compute(&self, control: &Control) -> Result<Bernstein> {
        control.check_memory(8.0 * self.bytes(), "isolating the real points")?;
        let Chart { polynomial, annulus, is_negative } = *self.chart;
        Bernstein::of_half_line(polynomial, is_negative, annulus.scale, self.precision, control)?.restricted(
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
        // Both ends then have certain signs, since an uncertain one could add a change.
        if (fewest, most) == (1, 1) {
            return Ok(Outcome::Decided(self.only_root(places, bernstein.ends()[0] > &IBig::ZERO)));
        }
        // An end whose value is lost in the rounding errors needs more precision. An end outside the
        // annulus does not: bisection discards that part.
        let noise = bit_length(&(IBig::from(bernstein.error) * bernstein.degree())) + 8;
        let is_noise = |(value, place): (&IBig, Place)| place == Place::Inside && bit_length(value) <= noise;
        if bernstein.ends().into_iter().zip(places).any(is_noise) {
            self.precision *= 2;
            return Ok(Outcome::Replaced(vec![self]));
        }
        // If bisection did not separate the sign changes, the roots are probably in a cluster.
        if fewest == most
            && most == self.earlier_changes
            && let Some(cell) = self.newton_step(&bernstein, most, control)?
        {
            return Ok(Outcome::Replaced(vec![cell]));
        }
        let smallest = bernstein.coefficients.iter().map(bit_length).min().unwrap_or(0);
        let unneeded = smallest - SPARE_BITS - 2 * (most + self.depth) as i64;
        if unneeded > 0 {
            bernstein.truncate(unneeded as usize);
            self.precision -= unneeded;
        }
        let halves = bernstein.bisect(control)?.into_iter().zip(0u8..).map(|(half, offset)| Self {
            bernstein: Some(half),
            share: self.share / 2.0,
            ..self.part(offset.into(), 1, fewest)
        });
        Ok(Outcome::Replaced(halves.collect()))
    }

    /// The root of a cell that has exactly one, unless it belongs to another annulus.
    fn only_root(&self, places: [Place; 2], starts_positive: bool) -> Option<IsolatingInterval> {
        let Chart { annulus, is_negative, .. } = *self.chart;
        let [inner_sign, outer_sign] = self.chart.end_signs();
        let size = |index: IBig| {
            let rest = (IBig::ONE << self.depth) - &index;
            RBig::from_parts_signed(index, rest) * power_of_two(annulus.scale)
        };
        let low = match places[0] {
            Place::Inside => size(self.index.clone()),
            _ => (inner_sign == starts_positive).then(|| power_of_two(annulus.inner))?,
        };
        let high = match places[1] {
            Place::Inside => size(&self.index + 1u8),
            _ => (outer_sign != starts_positive).then(|| power_of_two(annulus.outer))?,
        };
        Some(IsolatingInterval { is_negative, low, high, starts_positive })
    }

    /// A far smaller cell with all `changes` sign changes of this one. The changes of disjoint parts
    /// add up to at most those of the whole, so the rest holds no root.
    fn newton_step(&self, bernstein: &Bernstein, changes: usize, control: &Control) -> Result<Option<Self>> {
        let cluster = Cluster::guess(bernstein, changes);
        let smaller_end = bernstein.ends().map(bit_length).into_iter().min().unwrap_or(0);
        let mut levels = cluster.levels;
        while levels >= SHORTEST_NEWTON_STEP {
            let mut cell =
                self.part(shifted(&cluster.index, levels - cluster.levels), levels as usize, changes);
            cell.precision = (self.precision - smaller_end).max(0)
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

fn power_of_two(exponent: i64) -> RBig {
    RBig::from_parts_signed(shifted(&IBig::ONE, exponent.max(0)), shifted(&IBig::ONE, (-exponent).max(0)))
}
