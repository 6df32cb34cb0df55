//! Exact verification of a solution against its problem.
#![allow(unused_variables)]

use crate::{Error, Options, Problem, Result, Solution};

/// What [`verify`] proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The result is wrong or malformed, or belongs to another problem.
    Refuted,
    /// The points are distinct and each solves the system. That they are isolated, that none is
    /// missing and that the multiplicities are right is not proved.
    Solutions,
    /// The points are exactly the isolated solutions, and each has multiplicity one.
    Complete,
}

impl Verdict {
    /// `"refuted"`, `"solutions"` or `"complete"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Refuted => "refuted",
            Self::Solutions => "solutions",
            Self::Complete => "complete",
        }
    }
}

/// A verdict with its grounds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// What was proved.
    pub verdict: Verdict,
    /// For the reader: what is wrong, or what was proved and why not more.
    pub reason: String,
}

/// Checks `solution` against `problem` exactly, over the solution's field, with no random choice.
/// A wrong solution is a verdict, not an error.
pub fn verify(problem: &Problem, solution: &Solution, options: &Options) -> Result<Verification> {
    Err(Error::internal("not built"))
}
