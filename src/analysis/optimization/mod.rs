//! The objective's values at the critical points.
#![allow(unused_variables)]

use super::{Interval, RealPoint};
use crate::{Error, Options, Polynomial, Problem, Result, Solution};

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

/// The real points of `solution`, by increasing value of the objective of `problem`.
///
/// The list includes singular points of the constraints and leaves out critical points that are not
/// isolated, so it need not hold the global minimum.
pub fn critical_points(
    problem: &Problem,
    solution: &Solution,
    precision_bits: u64,
    options: &Options,
) -> Result<Vec<CriticalPoint>> {
    Err(Error::internal("not built"))
}

/// The squarefree polynomial whose roots are the objective's values at all points of `solution`,
/// real or not. Over Q it is primitive with a positive leading coefficient; over F_p it is monic.
/// It can be far larger than the solution, and [`critical_points`] does not need it.
pub fn critical_values(problem: &Problem, solution: &Solution, options: &Options) -> Result<Polynomial> {
    Err(Error::internal("not built"))
}
