//! The objective's values at the critical points.

mod levels;
mod polynomial;

use model::parametrization::consistency;
use model::slp::Function;
use model::{Polynomial, Problem, Solution};
use runtime::{Control, Error, Options, Result, Stage};
use solve::proof;

use crate::roots::{checked_precision, real_roots};
use crate::{Interval, RealPoint, signs};
pub(crate) use levels::Sorter;
use polynomial::CriticalValues;

/// A real critical point and the objective's value there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CriticalPoint {
    /// The same box as [`crate::real_points`] gives.
    pub point: RealPoint,
    /// Holds the value y, and is at most 2^-precision · max(1, |y|) wide. Points of one level have
    /// the same interval, and those of different levels have disjoint ones.
    pub value: Interval,
    /// How many distinct values in the list are smaller. Two points have the same level exactly
    /// when their values are equal.
    pub level: usize,
}

/// The real points of `solution` that meet the inequalities of `problem`, by increasing value of its objective.
///
/// The list includes singular points of the constraints and leaves out critical points that are not
/// isolated, so it need not hold the global minimum. [`crate::optimize`] looks for that.
pub fn critical_points(
    problem: &Problem,
    solution: &Solution,
    precision_bits: u64,
    options: &Options,
) -> Result<Vec<CriticalPoint>> {
    if let Some(product) = crate::logarithm::of_product(problem) {
        return crate::logarithm::critical_points(product, solution, precision_bits, options);
    }
    Control::run(options, |control| {
        let (objective, precision) = (objective(problem, solution)?, checked_precision(precision_bits)?);
        let roots = real_roots(solution, control)?;
        let points = signs::select(problem, roots.points(precision, control)?, control)?;
        control.enter(Stage::Values);
        require_defined(&objective, solution, control)?;
        let levels = Sorter::new(&objective, options.seed).levels(&points, usize::MAX, precision, control)?;
        let mut sorted = Vec::new();
        for (level, found) in levels.iter().enumerate() {
            for &member in &found.members {
                control.check()?;
                sorted.push(CriticalPoint {
                    point: points[member].public(),
                    value: found.value.clone(),
                    level,
                });
            }
        }
        Ok(sorted)
    })
}

/// The squarefree polynomial whose roots are the objective's values at all points of `solution`,
/// real or not. Over Q it is primitive with a positive leading coefficient; over F_p it is monic.
/// It can be far larger than the solution, and [`critical_points`] needs it only for equal values.
pub fn critical_values(problem: &Problem, solution: &Solution, options: &Options) -> Result<Polynomial> {
    Control::run(options, |control| {
        let objective = &objective(problem, solution)?;
        control.enter(Stage::Values);
        consistency::require(solution, control)?;
        require_defined(objective, solution, control)?;
        let values = CriticalValues { objective, solutions: vec![solution], seed: options.seed };
        values.polynomial(control).map(Polynomial::new)
    })
}

/// The objective, if its values at the solution's points are algebraic.
pub(crate) fn objective<'a>(problem: &'a Problem, solution: &Solution) -> Result<Function<'a>> {
    let Some(objective) = &problem.objective else {
        return Err(Error::input(
            "critical values need a problem with an objective, and this one has a matrix",
        ));
    };
    if objective.log_weight.is_some() {
        return Err(Error::input(
            "the values of a sum of logarithms are not algebraic, so no polynomial has them as roots",
        ));
    }
    consistency::require_variables(problem, solution)?;
    Ok(objective.function(problem))
}

/// A solution of another problem may have a point at a pole.
fn require_defined(objective: &Function, solution: &Solution, control: &Control) -> Result<()> {
    let Some(denominator) = objective.denominator else { return Ok(()) };
    match proof::zeros_of(objective.operations, denominator, solution, control)?.len() {
        1 => Ok(()),
        _ => Err(Error::input("the denominator of the objective vanishes at a point of the solution")),
    }
}
