//! Truncated series in T, and P-adic integers, as digits in lanes.
//!
//! Both are sums of digits times powers of a base, and differ only in whether digits carry. So one
//! set of kernels serves the branches, the row-degree recursion and the lift to Q.

mod bivariate;
mod conversion;
mod digits;
mod linear;
mod products;
mod quotient;
mod radix;

pub(crate) use conversion::{decimals, integers};
pub(crate) use digits::{Digits, View};
pub(crate) use linear::Combination;
pub(crate) use products::{Kept, Sums};
pub(crate) use quotient::{Modulus, SeriesRing};
pub(crate) use radix::Radix;

#[cfg(test)]
mod tests;
