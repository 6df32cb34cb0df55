//! What rankdrop's engines share: programs, problems, parametrizations, Newton's step, and the engines' interface.

pub mod engine;
mod evidence;
pub mod json;
pub mod newton;
pub mod parametrization;
pub mod problem;
pub mod slp;
pub mod testing;

pub use evidence::{Certainty, Evidence, Extent};
pub use parametrization::{Completeness, Diagnostics, Polynomial, Solution};
pub use problem::{Bounds, Problem, Sense};
pub use slp::{Node, Program, Sign};
