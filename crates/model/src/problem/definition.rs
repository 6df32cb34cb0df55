//! A problem as the caller states it.

use crate::slp::Function;
use std::sync::Arc;

use runtime::Result;

use super::Form;
use crate::slp::Operations;
use crate::{Node, Program, Sign};

/// A matrix F and equations G, perhaps with expressions that must not vanish, and with inequalities. It holds
/// its own copy of the program, and is cheap to clone.
///
/// Every expression may be a rational function; no denominator, as written, vanishes at a solution. There may
/// be more conditions than variables, but too few to isolate a point are an error.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Polynomials only: denominators are cleared. All numbers below are indices of these operations.
    #[doc(hidden)]
    pub operations: Arc<Operations>,
    #[doc(hidden)]
    pub rank: Rank,
    #[doc(hidden)]
    pub equations: Vec<u32>,
    /// What must not vanish, with every denominator as written.
    #[doc(hidden)]
    pub nonzero: Vec<u32>,
    #[doc(hidden)]
    pub inequalities: Vec<Inequality>,
}

/// Where F comes from.
#[derive(Clone, Debug)]
pub enum Rank {
    /// By rows, with no more rows than columns. Its rank must be at most `most`, which is less than the number of
    /// rows. Equations alone are one row.
    Matrix { rows: Vec<Vec<u32>>, most: usize },
    /// F is the Jacobian matrix of this objective and the equations. With as many equations as variables or more,
    /// only they count.
    Objective(Objective),
}

/// A polynomial, or a quotient of two.
#[derive(Clone, Debug)]
pub struct Objective {
    pub numerator: u32,
    /// Only for a quotient: its denominator, and its gradient times a product of what must not vanish.
    pub quotient: Option<(u32, Vec<u32>)>,
}

impl Objective {
    pub fn denominator(&self) -> Option<u32> {
        self.quotient.as_ref().map(|&(denominator, _)| denominator)
    }

    pub fn function<'a>(&self, problem: &'a Problem) -> Function<'a> {
        Function::new(&problem.operations, self.numerator, self.denominator())
    }
}

/// A polynomial that must be positive at a real point, or else not negative.
#[derive(Clone, Copy, Debug)]
pub struct Inequality {
    pub polynomial: u32,
    pub is_strict: bool,
}

/// Which extreme value of an objective is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// The least.
    Minimize,
    /// The greatest.
    Maximize,
}

impl Problem {
    /// The points where the matrix with these rows drops rank and the equations vanish. A matrix
    /// with more rows than columns is transposed.
    pub fn new(program: &Program, rows: &[Vec<Node>], equations: &[Node]) -> Result<Self> {
        Self::state(program, Form::Matrix { rows, rank: None }, equations, None)
    }

    /// The points where the matrix has at most this rank, which must be less than its full rank, and the
    /// equations vanish.
    pub fn rank_at_most(
        program: &Program,
        rows: &[Vec<Node>],
        rank: usize,
        equations: &[Node],
    ) -> Result<Self> {
        Self::state(program, Form::Matrix { rows, rank: Some(rank) }, equations, None)
    }

    /// The points where the equations vanish.
    pub fn of_equations(program: &Program, equations: &[Node]) -> Result<Self> {
        Self::state(program, Form::Equations, equations, None)
    }

    /// The critical points of `objective` on the set where the constraints vanish: F is the
    /// Jacobian matrix of the objective and the constraints. With as many constraints as variables or
    /// more, every point of that set is critical.
    pub fn critical_points(program: &Program, objective: Node, constraints: &[Node]) -> Result<Self> {
        Self::state(program, Form::Objective(objective), constraints, None)
    }

    /// The same problem, less the points where one of `nodes` vanishes. `program` may be any program with
    /// the problem's variables.
    pub fn with_nonzero(self, program: &Program, nodes: &[Node]) -> Result<Self> {
        self.restrict(program, nodes, &[], None)
    }

    /// The same problem, with more inequalities. They select among the real points and leave the
    /// parametrization alone, except that their denominators must not vanish. `program` may be any program
    /// with the problem's variables.
    pub fn with_inequalities(self, program: &Program, inequalities: &[(Node, Sign)]) -> Result<Self> {
        self.restrict(program, &[], inequalities, None)
    }

    /// The names of the variables, in order.
    pub fn variables(&self) -> &[String] {
        &self.operations.variables
    }

    /// Whether the problem came from an objective.
    pub fn has_objective(&self) -> bool {
        matches!(self.rank, Rank::Objective(_))
    }

    /// Whether there are more conditions than variables.
    #[doc(hidden)]
    pub fn is_overdetermined(&self) -> bool {
        let of_rank = match &self.rank {
            Rank::Matrix { rows, most } => (rows.len() - most) * (rows[0].len() - most),
            Rank::Objective(_) => 0,
        };
        of_rank + self.equations.len() > self.variables().len()
    }

    /// Whether the problem has an inequality.
    pub fn has_inequalities(&self) -> bool {
        !self.inequalities.is_empty()
    }
}
