//! A count of the points from one Gröbner basis modulo a random prime. It is probably right, and proves nothing.

use groebner::{Budget, GroebnerSolver};
use kernels::Field;
use model::Problem;
use model::engine::ModularSolver;
use model::problem::Reduction;
use runtime::{Control, ErrorKind, Options, Points, Result, StepError, StepResult};

use crate::prepare;

#[derive(Default)]
pub struct Census {
    /// The isolated points with multiplicity, and then the distinct ones of each kind.
    pub total: usize,
    pub simple: usize,
    pub multiple: usize,
    pub is_positive_dimensional: bool,
    pub operations: f64,
}

/// `None` if it would take more than so many operations, or too much memory.
pub fn census(problem: &Problem, limit: f64, options: &Options, control: &Control) -> Result<Option<Census>> {
    match count(problem, limit, options, control) {
        Err(StepError::Fatal(error)) if error.kind() != ErrorKind::Limit => Err(error),
        Err(_) => control.check().map(|()| None),
        Ok(census) => Ok(census),
    }
}

fn count(problem: &Problem, limit: f64, options: &Options, control: &Control) -> StepResult<Option<Census>> {
    let (prepared, mut random) = prepare(problem, options, control)?;
    let (Reduction::Solvable(system, _) | Reduction::Overdetermined(system)) = &prepared.reduction else {
        return Ok(Some(Census::default()));
    };
    let budget = Budget::new(limit, limit, control);
    let solver = GroebnerSolver::new(system, None, &mut random, &budget)?;
    if solver.points_cost() > limit {
        return Ok(None);
    }
    let field = Field::new(solver.first_prime());
    let counts = solver.solve_modulo(&field, Points::Isolated, &mut random, control)?.counts();
    let simple = counts.by_multiplicity.iter().find(|class| class.0 == 1).map_or(0, |class| class.1);
    Ok(Some(Census {
        total: counts.with_multiplicity,
        simple,
        multiple: counts.distinct - simple,
        is_positive_dimensional: solver.is_positive_dimensional,
        operations: budget.spent() + solver.points_cost(),
    }))
}
