//! The optimum of a problem with algebraic constants, or with a sum of logarithms as its objective.

use model::{Problem, Sense};
use runtime::{Control, Error, Options, Result};

use super::{Optimum, optimize_or_best};
use crate::constants::require_real;
use crate::logarithm;

/// [`optimize_or_best`], unless the problem has neither.
pub(super) fn optimum(
    problem: &Problem,
    sense: Sense,
    precision: u64,
    options: &Options,
) -> Result<Option<(Optimum, Option<Error>)>> {
    if problem.is_family() {
        require_real(problem, "a minimum and a maximum")?;
        let (mut optimum, error) = optimize_or_best(&problem.with_conjugates()?, sense, precision, options)?;
        optimum.variables = problem.variables().to_vec();
        optimum.points.iter_mut().for_each(|sides| sides.truncate(problem.variables().len()));
        return Ok(Some((optimum, error)));
    }
    let Some((mut product, mut weight)) = logarithm::of_product(problem) else { return Ok(None) };
    // The product has the gradient of its logarithm, which misleads only where the product is 0. No maximum is there.
    if let Some(objective) = product.objective.as_mut().filter(|_| sense == Sense::Minimize) {
        objective.quotient.iter_mut().for_each(|(below, _)| std::mem::swap(below, &mut objective.numerator));
        weight = -weight;
    }
    // The best value is positive, so some precision is enough for its logarithm.
    let mut bits = logarithm::first_precision(precision, &weight);
    loop {
        let (mut optimum, error) = optimize_or_best(&product, Sense::Maximize, bits, options)?;
        if sense == Sense::Minimize {
            optimum.reason = optimum.reason.replace("the maximum ", "the minimum ");
        }
        // A search that was stopped still gives its best value.
        let options = if error.is_some() { &Options::new() } else { options };
        let value = optimum.value.as_ref().map(|it| {
            Control::run(options, |control| logarithm::on_interval(it, &weight, precision, control))
        });
        match value.transpose()? {
            Some(None) if error.is_none() => bits *= 2,
            value => {
                return Ok(Some((Optimum { sense, value: value.flatten(), exact: None, ..optimum }, error)));
            }
        }
    }
}
