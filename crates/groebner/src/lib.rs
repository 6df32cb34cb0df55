//! Gröbner bases modulo a prime below 2^31: a system in, its points with their multiplicities out.
//!
//! ```text
//! expansion → F4 → the isolated part, if the dimension is positive → FGLM
//! ```
//!
//! A `Trace` repeats F4 at other primes. All work is charged to a [`Budget`].

mod basis;
mod budget;
mod expansion;
mod f4;
mod fglm;
mod ideal;
mod irreducible_decomposition;
mod isolated;
mod matrix;
mod members;
mod monomials;
mod pairs;
mod polynomials;
mod quotient;
mod rational_points;
mod reduction;
mod solver;
mod staircase;
#[cfg(test)]
mod tests;
mod trace;

use basis::Basis;
pub use budget::Budget;
pub use ideal::Ideal;
pub use members::Members;
pub use solver::GroebnerSolver;
use staircase::Dimension;
use trace::Trace;
