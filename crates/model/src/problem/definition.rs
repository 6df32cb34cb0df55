//! A problem as the caller states it.

use crate::slp::Function;
use std::sync::Arc;

use dashu_ratio::RBig;
use runtime::Result;

use super::Form;
use super::written::Written;
use crate::slp::Operations;
use crate::{Node, Program, Sign};

/// Equations G and perhaps a matrix F whose rank is bounded; with an objective, its critical points on that set.
/// There may also be expressions that must not vanish, and inequalities. It holds its own copy of the program, and is
/// cheap to clone.
///
/// Every expression may be a rational function; no denominator, as written, vanishes at a solution. There may
/// be more conditions than variables. Too few to isolate a point are an error, except in [`Self::solution_set`].
#[derive(Clone, Debug)]
pub struct Problem {
    /// Polynomials only: denominators are cleared. All numbers below are indices of these operations.
    #[doc(hidden)]
    pub operations: Arc<Operations>,
    #[doc(hidden)]
    pub objective: Option<Objective>,
    #[doc(hidden)]
    pub matrix: Option<RankCondition>,
    #[doc(hidden)]
    pub equations: Vec<u32>,
    /// What must not vanish, with every denominator as written.
    #[doc(hidden)]
    pub nonzero: Vec<u32>,
    #[doc(hidden)]
    pub inequalities: Vec<Inequality>,
    /// Only if the caller wrote parameters, roots, angles or logarithms.
    #[doc(hidden)]
    pub written: Option<Arc<Written>>,
}

/// A matrix with no more rows than columns. Its rank must be at most `most`, which is less than the number of rows.
#[derive(Clone, Debug)]
pub struct RankCondition {
    pub rows: Vec<Vec<u32>>,
    pub most: usize,
}

/// A polynomial, or a quotient of two.
#[derive(Clone, Debug)]
pub struct Objective {
    pub numerator: u32,
    /// Only for a quotient: its denominator, and its gradient times a product of what must not vanish.
    pub quotient: Option<(u32, Vec<u32>)>,
    /// The rank that the Jacobian matrix of the objective and the constraints has at most, at a critical point. `None`
    /// stands for the number of conditions.
    pub codimension: Option<usize>,
    /// Only if the caller's objective is this number times the logarithm of this one.
    pub log_weight: Option<RBig>,
    /// Whether larger minors of the constraints' own Jacobian matrix lie outside their ideal, as on a multiple component.
    pub needs_all_minors: bool,
    /// Polynomials with weights. The logarithms of their absolute values, so weighted, are added to the objective.
    pub logarithms: Vec<(u32, i64)>,
}

impl Objective {
    pub fn polynomial(numerator: u32) -> Self {
        Self {
            numerator,
            quotient: None,
            codimension: None,
            needs_all_minors: false,
            logarithms: Vec::new(),
            log_weight: None,
        }
    }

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
        Self::state(program, Form { matrix: Some((rows, None)), objective: None }, equations, None)?
            .isolating()
    }

    /// The points where the matrix has at most this rank, which must be less than its full rank, and the
    /// equations vanish.
    pub fn rank_at_most(
        program: &Program,
        rows: &[Vec<Node>],
        rank: usize,
        equations: &[Node],
    ) -> Result<Self> {
        Self::solution_set(program, Some((rows, rank)), equations)?.isolating()
    }

    /// The points where the equations vanish.
    pub fn of_equations(program: &Program, equations: &[Node]) -> Result<Self> {
        Self::solution_set(program, None, equations)?.isolating()
    }

    /// The set where the equations vanish and the matrix, if there is one, has at most this rank. It may have any
    /// dimension, so there may be few conditions, or none.
    pub fn solution_set(
        program: &Program,
        matrix: Option<(&[Vec<Node>], usize)>,
        equations: &[Node],
    ) -> Result<Self> {
        let matrix = matrix.map(|(rows, rank)| (rows, Some(rank)));
        Self::state(program, Form { matrix, objective: None }, equations, None)
    }

    /// The critical points of `objective` on the set where the constraints vanish: there the Jacobian matrix of the
    /// objective and the constraints has a rank of at most the set's codimension. On a finite set every point is
    /// critical.
    pub fn critical_points(program: &Program, objective: Node, constraints: &[Node]) -> Result<Self> {
        Self::state(program, Form { matrix: None, objective: Some(objective) }, constraints, None)
    }

    /// The critical points of `objective` on this problem's set, in place of any other objective. `program` may be any
    /// program with the problem's variables.
    pub fn with_objective(self, program: &Program, objective: Node) -> Result<Self> {
        self.extend(program, Some(objective), &[], &[], None)
    }

    /// The same problem, less the points where one of `nodes` vanishes. `program` may be any program with
    /// the problem's variables.
    pub fn with_nonzero(self, program: &Program, nodes: &[Node]) -> Result<Self> {
        self.extend(program, None, nodes, &[], None)
    }

    /// The same problem, with more inequalities. They select among the real points and leave the
    /// parametrization alone, except that their denominators must not vanish. `program` may be any program
    /// with the problem's variables.
    pub fn with_inequalities(self, program: &Program, inequalities: &[(Node, Sign)]) -> Result<Self> {
        self.extend(program, None, &[], inequalities, None)
    }

    /// The names of the coordinates, in order. An angle t has `cos(t)` and `sin(t)` in its place, and each root of an
    /// expression has one at the end.
    pub fn variables(&self) -> &[String] {
        &self.operations.variables[..self.operations.variables.len() - self.operations.symbols]
    }

    /// Whether the problem came from an objective.
    pub fn has_objective(&self) -> bool {
        self.objective.is_some()
    }

    /// The codimension of the set, if the matrix and the equations are generic.
    #[doc(hidden)]
    pub fn conditions(&self) -> usize {
        let of_rank = |RankCondition { rows, most }: &_| (rows.len() - most) * (rows[0].len() - most);
        self.matrix.as_ref().map_or(0, of_rank) + self.equations.len()
    }

    /// Whether the problem has an inequality.
    pub fn has_inequalities(&self) -> bool {
        !self.inequalities.is_empty()
    }
}
