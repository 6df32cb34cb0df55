//! The real points of a problem with algebraic constants.
//!
//! They are among those of the problem over Q that has the constants as variables. Each real constant is the positive
//! root of its binomial, so its sign tells this problem from its conjugates.

use model::problem::Inequality;
use model::slp::{Op, Operations};
use model::{Problem, Solution};
use runtime::{Control, Error, Options, Result};
use solve::Family;

use crate::roots::{checked_precision, real_roots};
use crate::{CriticalPoint, RealPoint, critical_points, signs};

/// The real points of a family without parameters, as from [`crate::real_points`]. With a `problem`, they are those that
/// meet its inequalities.
pub fn family_real_points(
    family: &Family,
    problem: Option<&Problem>,
    precision_bits: u64,
    options: &Options,
) -> Result<Vec<RealPoint>> {
    Control::run(options, |control| {
        let whole = problem.map(|problem| conjugates_for(family, problem)).transpose()?;
        let (solution, n) = (family.with_conjugates(true, control)?, family.variables().len());
        let (precision, roots) = (checked_precision(precision_bits)?, real_roots(&solution, control)?);
        let points = roots.points(precision, control)?;
        let is_kept = match &whole {
            Some(whole) => signs::are_feasible(&whole.operations, &whole.inequalities, &points, control)?,
            None => {
                let (operations, inequalities) = positive_constants(family, &solution);
                signs::are_feasible(&operations, &inequalities, &points, control)?
            }
        };
        let kept = points.iter().zip(is_kept).filter(|it| it.1);
        kept.map(|(point, _)| control.check().map(|()| shortened(point.public(), n))).collect()
    })
}

/// The same with the objective's values, as from [`critical_points`].
pub fn family_critical_points(
    family: &Family,
    problem: &Problem,
    precision_bits: u64,
    options: &Options,
) -> Result<Vec<CriticalPoint>> {
    let solution = Control::run(options, |control| {
        require_real(problem, "the objective's values")?;
        family.with_conjugates(true, control)
    })?;
    let points = critical_points(&conjugates_for(family, problem)?, &solution, precision_bits, options)?;
    let n = family.variables().len();
    Ok(points.into_iter().map(|it| CriticalPoint { point: shortened(it.point, n), ..it }).collect())
}

fn shortened(mut point: RealPoint, coordinates: usize) -> RealPoint {
    point.coordinates.truncate(coordinates);
    point
}

fn positive_constants(family: &Family, solution: &Solution) -> (Operations, Vec<Inequality>) {
    let (variables, first) = (solution.variables().to_vec(), family.variables().len() as u32);
    let ops = (0..variables.len() as u32).map(Op::Variable).collect();
    let real = family.radicals.0.iter().zip(first..).filter(|it| it.0.is_real());
    let inequalities = real.map(|(_, polynomial)| Inequality { polynomial, is_strict: true }).collect();
    (Operations { variables, ops, ..Operations::default() }, inequalities)
}

/// The problem with its conjugates, if the family can belong to it.
pub(crate) fn conjugates_for(family: &Family, problem: &Problem) -> Result<Problem> {
    let [ours, theirs] = [
        [family.variables(), &family.constants()].concat(),
        [problem.variables(), problem.constants()].concat(),
    ];
    match ours == theirs {
        true => problem.with_conjugates(),
        false => Err(Error::input(format!(
            "the result has the variables and constants {ours:?}, but the problem has {theirs:?}"
        ))),
    }
}

/// Refuses a question about the order of numbers, if some are not real.
pub(crate) fn require_real(problem: &Problem, what: &str) -> Result<()> {
    match problem.radicals().is_real() {
        true => Ok(()),
        false => Err(Error::input(format!(
            "{what} need real coefficients, and the problem has I; write the real and imaginary parts as separate equations"
        ))),
    }
}
