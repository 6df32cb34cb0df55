//! Newton's iteration modulo powers of a base B, which is T for the homotopy and a prime for the lift to Q.
//!
//! [`Newton`] corrects a point of a square system. [`HenselLift`] uses it to lift a whole parametrization.
//! [`Refinement`] runs the same tape on complex numbers in fixed point.

mod block_float;
mod dixon;
mod hensel;
mod memory;
mod refinement;
mod step;

pub use dixon::InverseJacobian;
use dixon::{Approximation, IsEnough};
pub use hensel::{HenselLift, Preview};
pub use memory::{element_bytes, with_overhead};
pub use refinement::Refinement;
pub use step::Newton;

/// `last`, its half, its quarter and so on, in increasing order and above 1: the precisions by which
/// Newton's iteration reaches `last` with no wasted digit.
pub fn precisions_up_to(last: usize) -> Vec<usize> {
    let halves = std::iter::successors(Some(last), |precision| Some(precision.div_ceil(2)));
    let mut precisions: Vec<usize> = halves.take_while(|&precision| precision > 1).collect();
    precisions.reverse();
    precisions
}
