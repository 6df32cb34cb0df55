//! Exact isolated solutions of determinantal polynomial systems.
//!
//! Given a p×q polynomial matrix F and s equations G over Q in q−p+s+1 variables, [`solve()`] finds
//! the isolated points where F drops rank and G vanishes, as a rational parametrization.
//!
//! ```
//! use rankdrop::{Options, Problem, Program, solve};
//!
//! let mut program = Program::new();
//! program.variable("x")?;
//! program.variable("y")?;
//! let distance = program.parse("(x - 1)^2 + (y - 2)^2")?;
//! let ellipse = program.parse("x^2 + 4*y^2 - 4")?;
//! let problem = Problem::critical_points(&program, distance, &[ellipse])?;
//! assert_eq!(solve(&problem, &Options::new())?.point_count(), 4);
//! # Ok::<(), rankdrop::Error>(())
//! ```
#![warn(missing_docs)]

mod ffi;
mod input;
mod output;

pub use input::{InputFormat, ProblemFile, parse_values};
pub use model::{
    Bounds, Certainty, Completeness, Diagnostics, Node, Polynomial, Problem, Program, Sense, Sign, Solution,
};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use output::{FamilyReport, OutputFormat, Plot, Report};
pub use real::{
    AlgebraicNumber, CriticalPoint, DEFAULT_PRECISION, Disc, Discs, ExactPoints, Interval, Optimality,
    Optimum, RealPoint, Region, Regions, Samples, Sampling, Selection, classify, complex_points,
    complex_points_of, critical_points, critical_values, exact_points, family_complex_points,
    family_critical_points, family_real_points, feasible_points, optimize, optimize_or_best, real_points,
    sample,
};
pub use runtime::{Cluster, Error, ErrorKind, Method, Monitor, Options, Points, Result, Stage, Start};
pub use solve::components::{Component, Components, Dimension, components, dimension_and_degree};
pub use solve::factors::factor;
pub use solve::rational_points::{RationalPoint, RationalPoints, rational_points};
pub use solve::{
    ClosedForm, Family, Homotopy, LocalDimension, Verdict, Verification, bounds, local_dimension, solve,
    solve_family, solve_homotopy, verify, verify_family,
};
