//! Certified boxes around the real points of a solution.
#![allow(unused_variables)]

use num_rational::BigRational;

use crate::{Error, Options, Result, Solution};

/// The precision, in bits, that the command line and the bindings use when none is given.
pub const DEFAULT_PRECISION: u64 = 64;

/// A closed interval with rational ends, each in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interval {
    /// The lower end.
    pub low: BigRational,
    /// The upper end. If it equals `low`, the number is known exactly.
    pub high: BigRational,
}

/// A box that holds exactly one real point of a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RealPoint {
    /// One side per variable. All sides of a rational point are exact.
    pub coordinates: Vec<Interval>,
    /// The multiplicity that the solution gives this point.
    pub multiplicity: usize,
}

/// Pairwise disjoint boxes for all real points of a solution over Q, in increasing order of the
/// linear form. A side around x is at most 2^-`precision_bits` · max(1, |x|) wide.
pub fn real_points(solution: &Solution, precision_bits: u64, options: &Options) -> Result<Vec<RealPoint>> {
    Err(Error::internal("not built"))
}
