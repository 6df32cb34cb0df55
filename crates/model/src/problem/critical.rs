//! The critical points of an objective on a set, and that set's singular points, by the Jacobian criterion.

use algebra::Expr;
use kernels::Prime;
use kernels::matrix::Matrix;
use runtime::{Control, Result};

use super::minors::minors;
use super::{Objective, Problem, System};

impl System {
    /// Where the Jacobian matrix of the objective and the constraints has a rank of at most `codimension`.
    pub(super) fn of_critical_points(
        problem: &Problem,
        objective: &Objective,
        codimension: usize,
        characteristic: Option<Prime>,
        control: &Control,
    ) -> Result<Self> {
        // A quotient comes with its gradient.
        let row = objective.quotient.as_ref().map_or(std::slice::from_ref(&objective.numerator), |it| &it.1);
        let (arguments, weights): (Vec<u32>, Vec<i64>) = objective.logarithms.iter().copied().unzip();
        let (system, mut row) =
            Self::as_stated(problem, &[row, &arguments].concat(), characteristic, control)?;
        let (mut system, arguments) =
            (system.with_minors(problem, control)?, row.split_off(row.len() - weights.len()));
        let (given, value) = if objective.quotient.is_some() { (Some(row), Vec::new()) } else { (None, row) };
        let mut rows: Matrix<Expr> = given
            .into_iter()
            .chain(system.jacobian(&[value, arguments.clone()].concat(), control)?)
            .collect();
        // A logarithm e·log q has a row (∇q, −q) and a column of its own, so that its multiplier is e/q.
        for (j, (argument, weight)) in arguments.iter().zip(weights).enumerate() {
            rows.iter_mut().for_each(|row| row.push(Expr::default()));
            rows[0][system.variables() + j] = Expr::constant(weight.into());
            rows[1 + j][system.variables() + j] = argument.scaled(&(-1).into())?;
        }
        if system.equations.len() == codimension {
            system.matrix = rows;
        } else {
            let (first, rest) =
                rows.split_at(if objective.needs_all_minors { 0 } else { 1 + arguments.len() });
            let size = codimension + 1 + arguments.len();
            system.equations.extend(minors(&mut system.circuit, first, rest, size, control)?);
        }
        Ok(system)
    }

    /// The points of a list of equations at which its Jacobian matrix has a rank below `size`.
    pub fn with_jacobian_minors(mut self, size: usize, control: &Control) -> Result<Self> {
        if size == 0 {
            self.equations.push(Expr::constant(1.into()));
        } else if size <= self.equations.len().min(self.variables()) {
            let jacobian = self.jacobian(&[], control)?;
            self.equations.extend(minors(&mut self.circuit, &[], &jacobian, size, control)?);
        }
        Ok(self)
    }

    /// The gradients of `first`, and then those of the equations.
    fn jacobian(&mut self, first: &[Expr], control: &Control) -> Result<Matrix<Expr>> {
        let (polynomials, n): (Vec<&Expr>, _) =
            (first.iter().chain(&self.equations).collect(), self.variables());
        self.circuit.gradients(&polynomials, n, control)
    }
}
