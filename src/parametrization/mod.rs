//! Finite sets of points as rational parametrizations, over Q and modulo a prime.

mod polynomial;
mod solution;

pub use polynomial::Polynomial;
pub use solution::{Completeness, Diagnostics, Solution};
