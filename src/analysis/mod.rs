//! What follows from a solution: real points, critical values and proofs.

mod optimization;
mod proof;
mod real;

pub use optimization::{CriticalPoint, critical_points, critical_values};
pub use proof::{Verdict, Verification, verify};
pub use real::{DEFAULT_PRECISION, Interval, RealPoint, real_points};
