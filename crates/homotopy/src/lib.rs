//! The symbolic homotopy of Hauenstein, Safey El Din, Schost and Vu (Section 3 of the paper): a problem in,
//! its points modulo a prime out.
//!
//! ```text
//! start points → branches as series in T → rational functions of T → limit at T = 1 → clean
//! ```

mod branches;
mod clean;
mod curve;
mod determinantal;
mod fibre;
mod limit;
mod local_dimension;
mod multiplicity;
mod product_tree;
mod row_degree;
pub mod start;

pub use curve::Family;
pub use determinantal::DeterminantalHomotopy;
pub use fibre::solve_from_points;
pub use multiplicity::{local_multiplicities, local_multiplicity};
