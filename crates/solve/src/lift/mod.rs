//! From points modulo primes, or in floating point, to their parametrization over Q.
//!
//! Simple points are lifted from one prime by Newton's iteration. Multiple points, where that fails, are
//! lifted from many primes by Chinese remaindering. Complex points are refined one by one. The caller verifies
//! every result.

mod bundles;
mod from_roots;
mod p_adic;
mod rational_reconstruction;

pub(crate) use bundles::serve_roots;
pub(crate) use from_roots::{lift_from_roots, peak_bytes as roots_peak_bytes};
pub(crate) use p_adic::{Heights, digits_needed, lift_by_newton};
