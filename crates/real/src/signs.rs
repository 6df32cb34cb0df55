//! Selects real points by inequalities, with exact signs.
//!
//! Ball arithmetic finds a sign that is not zero, and a gcd with w shows a zero.

use std::cmp::Ordering;

use algebra::ball::Ball;
use dashu_ratio::RBig;
use model::parametrization::consistency;
use model::problem::Inequality;
use model::slp::{Function, Operations};
use model::{Problem, Solution};
use runtime::{Control, Options, Result};

use crate::RealPoint;
use crate::roots::{Point, Zeros, checked_precision, real_roots};

/// The bits of the first try.
const FIRST_PRECISION: i64 = 64;

/// Those of [`crate::real_points`] that meet the inequalities of `problem`. Every sign is exact, zero included.
pub fn feasible_points(
    problem: &Problem,
    solution: &Solution,
    precision_bits: u64,
    options: &Options,
) -> Result<Vec<RealPoint>> {
    Control::run(options, |control| {
        consistency::require_variables(problem, solution)?;
        let precision = checked_precision(precision_bits)?;
        let roots = real_roots(solution, control)?;
        let points = select(problem, roots.points(precision, control)?, control)?;
        points.iter().map(|point| control.check().map(|()| point.public())).collect()
    })
}

/// The points of one solution that meet the problem's inequalities.
pub(crate) fn select<'a>(
    problem: &Problem,
    points: Vec<Point<'a>>,
    control: &Control,
) -> Result<Vec<Point<'a>>> {
    let is_feasible = are_feasible(&problem.operations, &problem.inequalities, &points, control)?;
    Ok(points.into_iter().zip(is_feasible).filter_map(|(point, keep)| keep.then_some(point)).collect())
}

/// For each of some points of one solution, whether it meets all `inequalities`.
pub(crate) fn are_feasible(
    operations: &Operations,
    inequalities: &[Inequality],
    points: &[Point],
    control: &Control,
) -> Result<Vec<bool>> {
    let mut is_feasible = vec![true; points.len()];
    // A point that plainly fails one inequality needs no exact sign for another, so those come last.
    let mut doubtful = Vec::new();
    for inequality in inequalities {
        let signs = Signs::new(operations, inequality);
        let mut positions = Vec::new();
        for (position, keep) in is_feasible.iter_mut().enumerate().filter(|(_, keep)| **keep) {
            match signs.on_box(&points[position], FIRST_PRECISION, control)? {
                Some(sign) => *keep = signs.allows(sign),
                None => positions.push(position),
            }
        }
        if !positions.is_empty() {
            doubtful.push((signs, positions));
        }
    }
    for (signs, positions) in doubtful {
        let mut zeros = Zeros::new(&signs.function);
        for position in positions {
            if is_feasible[position] {
                let value = points[position].nonzero_value(&mut zeros, control)?;
                let sign = value.map_or(Ordering::Equal, |ball| ball.compare(&Ball::default()));
                is_feasible[position] = signs.allows(sign);
            }
        }
    }
    Ok(is_feasible)
}

/// The signs of one polynomial at the points of one solution.
struct Signs<'a> {
    inequality: Inequality,
    function: Function<'a>,
}

impl<'a> Signs<'a> {
    fn new(operations: &'a Operations, &inequality: &Inequality) -> Self {
        Self { inequality, function: Function::new(operations, inequality.polynomial, None) }
    }

    fn allows(&self, sign: Ordering) -> bool {
        if self.inequality.is_strict { sign.is_gt() } else { sign.is_ge() }
    }

    /// The sign, if the point is rational or its present box shows it.
    fn on_box(&self, point: &Point, precision: i64, control: &Control) -> Result<Option<Ordering>> {
        let ball = self.function.enclose(point.sides(), precision + 32, control)?;
        Ok(match (ball.and_then(|ball| ball.is_positive()), point.rational()) {
            (Some(is_positive), _) => Some(if is_positive { Ordering::Greater } else { Ordering::Less }),
            (None, Some(coordinates)) => Some(self.function.exact(coordinates, control)?.cmp(&RBig::ZERO)),
            (None, None) => None,
        })
    }
}
