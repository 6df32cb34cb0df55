//! A polynomial program in floating point: a local search, the certificate for its result, and branch and bound.
//!
//! Only `certificate` and `branch` prove anything, and they round outwards.

mod branch;
mod certificate;
mod interval;
mod local;
mod matrix;
mod polynomial;

use algebra::Expr;
use algebra::multivariate::height;
pub(crate) use branch::Outcome;
pub(crate) use certificate::KktPoint;
pub(crate) use local::STARTS;
use model::Problem;
use model::slp::expanded;
use polynomial::{Polynomial, Smooth};
use runtime::{Control, Result};

/// Dense matrices and doubles serve up to so many unknowns and such degrees.
const MOST_UNKNOWNS: usize = 200;
const MOST_DEGREE: usize = 64;

/// Minimize f where each constraint h is zero, or not negative.
pub(crate) struct Program {
    variables: usize,
    /// The objective, or zero.
    objective: Smooth,
    /// The inequalities in the problem's order, and then the equations.
    constraints: Vec<Smooth>,
    inequalities: usize,
    /// Positive multiples of the constraints and then of the objective, with coefficients of one length. The polynomials
    /// above are these over 2^`bits`.
    exact: Vec<Expr>,
    bits: u64,
}

impl Program {
    /// That of the problem's closure. `None` if the objective is a quotient, or something is too large.
    pub(crate) fn new(problem: &Problem, control: &Control) -> Result<Option<Self>> {
        let (variables, objective) = (problem.variables().len(), problem.objective.as_ref());
        let mut outputs: Vec<u32> = problem.inequalities.iter().map(|it| it.polynomial).collect();
        outputs.extend(problem.equations.iter().chain(objective.map(|it| &it.numerator)));
        let degrees = problem.operations.degrees(|_| true);
        if objective.is_some_and(|it| it.denominator().is_some())
            || variables + outputs.len() > MOST_UNKNOWNS
            || outputs.iter().any(|&output| degrees[output as usize] > MOST_DEGREE)
        {
            return Ok(None);
        }
        let Some(mut exact) =
            expanded(&problem.operations, &outputs, control)?.into_iter().collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        exact.extend(objective.is_none().then(Expr::default));
        let bits = exact.iter().map(height).max().unwrap_or(0);
        for polynomial in &mut exact {
            let shift = (bits - height(polynomial)) as usize;
            *polynomial = polynomial.map_coefficients(|coefficient| coefficient << shift);
        }
        let terms: usize = exact.iter().map(|polynomial| polynomial.terms().len()).sum();
        control.check_memory(2e3 * terms as f64, "the Hessian matrices")?;
        let mut constraints: Vec<Smooth> =
            exact.iter().map(|it| Smooth::new(Polynomial::new(it, bits))).collect();
        let objective = constraints.pop().expect("the objective comes last");
        Ok(Some(Self {
            variables,
            objective,
            constraints,
            inequalities: problem.inequalities.len(),
            exact,
            bits,
        }))
    }

    fn is_equation(&self, position: usize) -> bool {
        position >= self.inequalities
    }
}
