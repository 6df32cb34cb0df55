//! A point on each connected component of a real set: the critical points of a proper function, with short rational
//! points in place of those that lie in the set's interior.

use std::sync::Arc;

use algebra::ball::Ball;
use dashu_int::IBig;
use dashu_ratio::RBig;
use model::json::{self, Value, list};
use model::problem::Inequality;
use model::slp::Function;
use model::{Certainty, Problem, Solution};
use runtime::{Control, Error, Options, Result};
use solve::proof::judge;
use solve::{Verdict, solve_under};

use crate::floating::{Program, STARTS};
use crate::proper::open_factors;
use crate::roots::{Point, RealRoots, checked_precision};
use crate::search::{Found, Scope, Searcher, feasible};
use crate::signs::are_feasible;
use crate::{DEFAULT_PRECISION, Interval};

/// A box is this many bits narrower than one on which the open conditions hold, so that other ways to evaluate them agree.
const SPARE_BITS: i64 = 32;

/// Which points [`sample`] looks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// At least one on each connected component.
    #[default]
    EachComponent,
    /// Any one.
    Any,
}

/// Points of a real set. If there is none, the set is empty.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Samples {
    /// The names of the variables, in order.
    pub variables: Vec<String>,
    /// A box around each point, with one side per variable. The open conditions hold on all of it. The rational points
    /// come first, and their sides are exact.
    pub points: Vec<Vec<Interval>>,
    /// How sure it is that no component is missed; for [`Sampling::Any`], that the verdict is right.
    pub certainty: Certainty,
    set: Problem,
    exact: Vec<(Arc<Solution>, usize)>,
}

impl Samples {
    /// `"empty"` or `"nonempty"`.
    pub fn verdict(&self) -> &'static str {
        if self.points.is_empty() { "empty" } else { "nonempty" }
    }

    /// A parametrization that has the point at `position`, and its position among the [`crate::real_points`] of that.
    /// Constants such as `sqrt(2)` are further coordinates of it.
    pub fn exact(&self, position: usize) -> Option<(&Solution, usize)> {
        self.exact.get(position).map(|(solution, index)| (&**solution, *index))
    }

    /// The same points to another precision.
    pub fn refined(&self, precision_bits: u64, options: &Options) -> Result<Self> {
        Control::run(options, |control| self.clone().enclosed(checked_precision(precision_bits)?, control))
    }

    /// JSON with the keys `variables`, `verdict`, `certainty` and `points`.
    pub fn to_json(&self, options: &Options) -> Result<String> {
        Control::run(options, |control| {
            let points = control.map(&self.points, 0.0, |sides| Ok(list(sides, Interval::to_value)))?;
            let fields = [
                ("variables", list(&self.variables, |name| Value::Text(name))),
                ("verdict", Value::Text(self.verdict())),
                ("certainty", Value::Text(self.certainty.name())),
                ("points", Value::List(points)),
            ];
            Ok(json::display(&fields).to_string())
        })
    }

    fn enclosed(mut self, precision: i64, control: &Control) -> Result<Self> {
        let (open, control) = (open_factors(&self.set), &control.quiet());
        self.points.clear();
        for same in self.exact.chunk_by(|a, b| Arc::ptr_eq(&a.0, &b.0)) {
            let roots = RealRoots::find(&same[0].0, control)?;
            let points = roots.points(precision, control)?;
            for &(_, index) in same {
                let (mut point, mut bits) = (points[index].clone(), SPARE_BITS);
                // None of the factors vanishes at the point, so this ends.
                while point.rational().is_none()
                    && !have_signs(&self.set, &open, &around(&mut point, bits, control)?, bits, control)?
                {
                    bits *= 2;
                }
                point.refine(bits + SPARE_BITS, control)?;
                self.points.push(point.public().coordinates[..self.variables.len()].to_vec());
            }
        }
        Ok(self)
    }
}

/// Points of the real set that meets all conditions of `problem`. It may be singular, unbounded and of any dimension. A
/// side around x is at most 2^-`precision_bits` · max(1, |x|) wide.
pub fn sample(
    problem: &Problem,
    sampling: Sampling,
    precision_bits: u64,
    options: &Options,
) -> Result<Samples> {
    Control::run(options, |control| {
        let (precision, searcher) =
            (checked_precision(precision_bits)?, Searcher::new("a real point", options, control)?);
        if problem.has_objective() {
            return Err(Error::input(
                "a set to sample has no objective; minimize or maximize that, or leave it out",
            ));
        }
        sample_under(problem, sampling, precision, &searcher)
    })
}

/// [`sample`], as one part of a longer call.
pub(crate) fn sample_under(
    problem: &Problem,
    sampling: Sampling,
    precision: i64,
    searcher: &Searcher,
) -> Result<Samples> {
    let control = searcher.control;
    crate::constants::require_real(problem, "samples")?;
    let set = searcher.without_matrix(&problem.with_conjugates()?)?;
    let found = match sampling {
        Sampling::Any => Vec::from_iter(searcher.any_point(&set)?),
        Sampling::EachComponent => searcher.each_component(&set)?,
    };
    let (mut rational, mut exact) = (Vec::new(), Vec::new());
    let most = if sampling == Sampling::Any { 1 } else { usize::MAX };
    for Found { solution, is_feasible } in found {
        let solution = Arc::new(solution);
        let roots = RealRoots::find(&solution, &control.quiet())?;
        let points = roots.points(DEFAULT_PRECISION as i64, &control.quiet())?;
        for (index, point) in
            points.into_iter().enumerate().filter(|(index, _)| is_feasible[*index]).take(most)
        {
            match rational_neighbour(&set, point, control)? {
                Some(coordinates) => rational.push(coordinates),
                None => exact.push((Arc::clone(&solution), index)),
            }
        }
    }
    rational.sort();
    rational.dedup();
    let certainty = searcher.certainty();
    let single = |point| Ok((Arc::new(rational_solution(&set, point)?), 0));
    exact.splice(..0, rational.into_iter().map(single).collect::<Result<Vec<_>>>()?);
    Samples { variables: problem.variables().to_vec(), points: Vec::new(), certainty, set, exact }
        .enclosed(precision, control)
}

impl Searcher<'_> {
    /// A point of the set, if it has one. The objective plays no part, and there is no matrix.
    pub(crate) fn any_point(&self, problem: &Problem) -> Result<Option<Found>> {
        let set = &Problem { objective: None, ..problem.clone() };
        if let Some(found) = self.near_local_search(set)? {
            return Ok(Some(found));
        }
        Ok(self.search(set, Scope { stops_at_first: true, ..Scope::default() })?.found.pop())
    }

    fn each_component(&self, set: &Problem) -> Result<Vec<Found>> {
        let mut found = self.search(set, Scope::default())?.found;
        // The nearest point of a solid lies on its boundary, but a rational point is more use.
        if !found.is_empty() && set.equations.is_empty() && set.inequalities.iter().any(|it| !it.is_strict) {
            // These points are checked exactly, and the verdict does not rest on them.
            let searcher = Searcher::new("", &self.options, self.control)?;
            searcher.rely_on(Certainty::Probable);
            found.extend(searcher.search(&interior(set), Scope::default())?.found);
        }
        Ok(found)
    }

    /// Rounds the free coordinates of a point from a local search, and solves exactly for the others.
    fn near_local_search(&self, set: &Problem) -> Result<Option<Found>> {
        let control = &self.control.quiet();
        let Some(program) = Program::new(set, control)? else { return Ok(None) };
        for start in 0..STARTS {
            let Some((point, free)) = program.feasible_point(start, control)? else { continue };
            let mut slice = Problem { nonzero: open_factors(set), ..set.clone() };
            for i in free {
                let margin = 1e-9 * point[i].abs().max(1e-3);
                let [low, high] =
                    [point[i] - margin, point[i] + margin].map(|end| RBig::try_from(end).unwrap_or_default());
                let (numerator, denominator) = RBig::simplest_in(low, high).into_parts();
                let terms = [(vec![(i as u32, 1)], IBig::from(denominator)), (Vec::new(), -numerator)];
                let equation = slice.push_polynomial(&terms.into_iter().collect());
                slice.equations.push(equation);
            }
            if let Some(found) = feasible(&slice, solve_under(&slice, &self.options, control)?, control)?
                && judge(&slice, &found.solution, &self.options, control)?.0.verdict != Verdict::Refuted
            {
                return Ok(Some(found));
            }
            // Another slice would cost as much as this one, and is likely to fail for the same reason.
            if !set.equations.is_empty() {
                break;
            }
        }
        Ok(None)
    }
}

/// The same set, where every inequality is strict.
fn interior(set: &Problem) -> Problem {
    let strict = |&inequality| Inequality { is_strict: true, ..inequality };
    Problem { inequalities: set.inequalities.iter().map(strict).collect(), ..set.clone() }
}

/// The simplest point of a box around `point` that lies in the set, and so in the same component. On the boundary, it
/// is the point itself if that is rational.
fn rational_neighbour(set: &Problem, mut point: Point, control: &Control) -> Result<Option<Vec<RBig>>> {
    let interior = interior(set);
    let is_inside =
        |point| are_feasible(&set.operations, &interior.inequalities, std::slice::from_ref(point), control);
    if !set.equations.is_empty() || !is_inside(&point)?[0] {
        return Ok(point.rational().map(<[RBig]>::to_vec));
    }
    let (conditions, mut bits) = (open_factors(&interior), 0);
    // None of the conditions vanishes at the point, so this ends.
    loop {
        let sides = around(&mut point, bits, control)?;
        if have_signs(set, &conditions, &sides, bits, control)? {
            return Ok(Some(
                sides
                    .iter()
                    .map(|side| RBig::simplest_in(side.low().to_rational(), side.high().to_rational()))
                    .collect(),
            ));
        }
        bits += 1 + bits / 4;
    }
}

/// A box that reaches about 2^-`bits` · max(1, |x|) to each side of the point.
fn around(point: &mut Point, bits: i64, control: &Control) -> Result<Vec<Ball>> {
    point.refine(bits + 8, control)?;
    let widened = |side: &Ball| {
        side.add(
            &Ball::between(&IBig::NEG_ONE, &IBig::ONE, side.size().unwrap_or(0).max(0) - bits),
            bits + 16,
        )
    };
    Ok(point.sides().iter().map(widened).collect())
}

/// Whether none of the polynomials has a zero in the box.
fn have_signs(
    set: &Problem,
    polynomials: &[u32],
    sides: &[Ball],
    bits: i64,
    control: &Control,
) -> Result<bool> {
    for &polynomial in polynomials {
        let range = Function::new(&set.operations, polynomial, None).enclose(sides, bits + 64, control)?;
        if range.and_then(|range| range.is_positive()).is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn rational_solution(set: &Problem, point: Vec<RBig>) -> Result<Solution> {
    let (form, w) = ((0..point.len()).map(|i| IBig::from(i == 0)).collect(), vec![-&point[0], RBig::ONE]);
    Solution::from_rationals(set.variables().to_vec(), form, w, point.into_iter().map(|x| vec![x]).collect())
}
