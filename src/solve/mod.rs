//! The plan and the pipeline.
#![allow(unused_variables)]

use num_rational::BigRational;

use crate::{Bounds, Error, Node, Options, Problem, Program, Result, Solution};

/// The isolated points of a problem, or its simple ones.
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution> {
    Err(Error::internal("not built"))
}

/// The bounds of a problem, without solving it.
pub fn bounds(problem: &Problem, options: &Options) -> Result<Bounds> {
    Err(Error::internal("not built"))
}

/// A caller's homotopy B(T, X) with the points of its fibre at T = 0. It holds its own copies.
#[derive(Clone, Debug)]
pub struct Homotopy {}

impl Homotopy {
    /// `parameter` is the variable T; the program's other variables are X, and must be those of
    /// `start`, in order. Only the simple points of `start` are used.
    pub fn new(program: &Program, parameter: Node, equations: &[Node], start: &Solution) -> Result<Self> {
        Err(Error::internal("not built"))
    }

    /// The paper's e: a bound on the degree of the curve. It guides the precision in T.
    #[must_use]
    pub fn curve_degree(self, degree: u64) -> Self {
        self
    }
}

/// The isolated points of B(1, X), or its simple ones: the paper's Homotopy and Homotopy_simple.
pub fn solve_homotopy(homotopy: &Homotopy, options: &Options) -> Result<Solution> {
    Err(Error::internal("not built"))
}

/// The answer of [`local_dimension`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalDimension {
    /// The point is isolated, with this multiplicity.
    Isolated(usize),
    /// The point is not isolated, or its multiplicity is above the bound.
    NotIsolatedOrAboveBound,
}

/// The local dimension test, exactly over Q. The polynomials must vanish at the point.
pub fn local_dimension(
    program: &Program,
    polynomials: &[Node],
    point: &[BigRational],
    bound: usize,
    options: &Options,
) -> Result<LocalDimension> {
    Err(Error::internal("not built"))
}
