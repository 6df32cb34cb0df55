//! Sorts real points by the objective's value, and recognises equal values.
//!
//! Points of one solution or of several go in; groups of equal value come out, in increasing order. Values are enclosed in balls,
//! and overlapping ones are refined. Balls alone cannot show equality, so that uses Rolle's theorem:
//! all values are roots of one polynomial, which has at most one root where its derivative has none.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use algebra::ball::{Ball, overlapping_groups};
use algebra::integer_polynomial::derivative;
use dashu_int::IBig;
use dashu_ratio::RBig;
use model::Solution;
use model::slp::Function;
use runtime::{Control, Result};

use super::polynomial::CriticalValues;
use crate::roots::{Interval, Point, Zeros, lacks_digits, precision_for_digits};

/// Values that still overlap at this precision are probably equal, which refining cannot show.
const TIE_TEST_PRECISION: i64 = 256;

/// The points with one value.
pub(crate) struct Level {
    pub(crate) value: Interval,
    /// Increasing positions in the list of points.
    pub(crate) members: Vec<usize>,
}

/// The objective's value at one point.
struct Value<'a> {
    point: Point<'a>,
    exact: Option<RBig>,
    ball: Ball,
    precision: i64,
    /// The bits that are lost between the coordinates and the value.
    loss: i64,
}

/// What sorts points by a function, which is defined at all points of their solutions, real or not.
pub(crate) struct Sorter<'a> {
    objective: &'a Function<'a>,
    seed: u64,
    /// For each set of solutions that had a near tie: the derivative of the polynomial of their values, unless
    /// those are all distinct.
    ties: HashMap<Vec<*const Solution>, Option<Vec<IBig>>>,
}

impl<'a> Sorter<'a> {
    pub(crate) fn new(objective: &'a Function<'a>, seed: u64) -> Self {
        Self { objective, seed, ties: HashMap::new() }
    }

    /// The squarefree polynomial of the function's values at all points of a consistent solution.
    pub(crate) fn values_on(&self, solution: &model::Solution, control: &Control) -> Result<Vec<IBig>> {
        CriticalValues { objective: self.objective, solutions: vec![solution], seed: self.seed }
            .polynomial(control)
    }

    /// The `most` lowest levels in increasing order, with disjoint intervals. One holds zero only if its value is zero.
    pub(crate) fn levels(
        &mut self,
        points: &[Point],
        most: usize,
        precision: i64,
        control: &Control,
    ) -> Result<Vec<Level>> {
        let (objective, Some(Point { roots, .. })) = (self.objective, points.first()) else {
            return Ok(Vec::new());
        };
        let nanoseconds = |count: usize, precision: i64| {
            roots.nanoseconds(count, precision) + (count * objective.operation_count()) as f64 * 200.0
        };
        let mut values = control.map(points, nanoseconds(points.len(), precision), |point| {
            let exact = point.rational().map(|point| objective.exact(point, control)).transpose()?;
            let mut value = Value { point: point.clone(), exact, ball: Ball::default(), precision, loss: 0 };
            value.enclose(objective, precision, control)?;
            Ok(value)
        })?;
        let mut zeros = Zeros::new(objective);
        for value in values.iter_mut().filter(|value| value.exact.is_none()) {
            if lacks_digits(&value.ball, precision)
                && let Some(ball) = value.point.nonzero_value(&mut zeros, control)?
            {
                value.enclose(objective, precision_for_digits(&ball, precision), control)?;
            }
        }
        // Each round doubles the least precision of every undecided group, so the balls shrink to the
        // values. Different values then part. Equal ones are a simple root of the squarefree polynomial,
        // so its derivative gets a sign around them. Either way the loop ends.
        loop {
            let balls: Vec<Ball> = values.iter().map(|value| value.ball.clone()).collect();
            let mut groups = overlapping_groups(&balls);
            groups.truncate(most);
            let mut targets: Vec<Option<i64>> = vec![None; values.len()];
            for group in &groups {
                let members: Vec<&Value> = group.iter().map(|&position| &values[position]).collect();
                if !self.are_equal(&members, control)? {
                    let target = 2 * least_precision(&members) + 32;
                    group.iter().for_each(|&position| targets[position] = Some(target));
                }
            }
            let Some(finest) = targets.iter().flatten().copied().max() else {
                return groups
                    .into_iter()
                    .map(|group| control.check().map(|()| level(group, &values)))
                    .collect();
            };
            let open: Vec<_> =
                values.iter_mut().zip(targets).filter_map(|(value, to)| Some((value, to?))).collect();
            roots.check_memory(open.len(), finest, control)?;
            let work = nanoseconds(open.len(), finest);
            control.map(open, work, |(value, target)| {
                value.enclose(objective, target.max(value.precision), control)
            })?;
        }
    }

    /// Whether these overlapping values are proved equal at their present precision.
    fn are_equal(&mut self, members: &[&Value], control: &Control) -> Result<bool> {
        if members.len() == 1 {
            return Ok(true);
        }
        if members.iter().all(|member| member.exact.is_some()) {
            return Ok(members.iter().all(|member| member.exact == members[0].exact));
        }
        let precision = least_precision(members);
        let mut solutions: Vec<&Solution> =
            members.iter().map(|member| member.point.roots.solution).collect();
        solutions.sort_by_key(|&solution| std::ptr::from_ref(solution));
        solutions.dedup_by_key(|solution| std::ptr::from_ref(*solution));
        let ties = match self.ties.entry(solutions.iter().copied().map(std::ptr::from_ref).collect()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(_) if precision < TIE_TEST_PRECISION => return Ok(false),
            Entry::Vacant(unknown) => {
                let values = CriticalValues { objective: self.objective, solutions, seed: self.seed };
                unknown.insert(match values.are_proved_distinct(control)? {
                    true => None,
                    false => Some(derivative(&values.polynomial(control)?)),
                })
            }
        };
        let Some(derivative) = ties else { return Ok(false) };
        Ok(hull(members).evaluate(derivative, precision + 64, control)?.is_positive().is_some())
    }
}

fn least_precision(members: &[&Value]) -> i64 {
    members.iter().map(|member| member.precision).min().unwrap_or(0)
}

fn hull(members: &[&Value]) -> Ball {
    members[1..].iter().fold(members[0].ball.clone(), |hull, member| hull.hull(&member.ball))
}

fn level(mut members: Vec<usize>, values: &[Value]) -> Level {
    members.sort_unstable();
    let values: Vec<&Value> = members.iter().map(|&position| &values[position]).collect();
    // Each ball has half the allowed width and all contain the value, so their hull is narrow enough.
    let value = match values.iter().find_map(|value| value.exact.as_ref()) {
        Some(exact) => Interval::exact(exact),
        None => Interval::around(&hull(&values)),
    };
    Level { value, members }
}

impl Value<'_> {
    /// Narrows the ball to `precision`. The loop ends: the working precision grows in each round, and
    /// the objective is continuous at the point.
    fn enclose(&mut self, objective: &Function, precision: i64, control: &Control) -> Result<()> {
        self.precision = precision;
        loop {
            let working = precision + self.loss + 8;
            let ball = match &self.exact {
                Some(exact) => Ball::rational(exact, working),
                None => {
                    self.point.refine(working, control)?;
                    let Some(ball) = objective.enclose(self.point.sides(), working + 32, control)? else {
                        self.loss += working;
                        continue;
                    };
                    ball
                }
            };
            match ball.shortened(precision) {
                Ok(ball) => {
                    self.ball = ball;
                    return Ok(());
                }
                Err(missing_bits) => self.loss += missing_bits.min(working) + 16,
            }
        }
    }
}
