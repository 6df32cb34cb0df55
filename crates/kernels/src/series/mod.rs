//! Truncated power series in T and P-adic integers, and polynomials in Y over them.
//!
//! Both are sums of digits times powers of a base, and differ only in whether digits carry. So "series"
//! means either here, and one set of kernels serves Newton's iteration in T and the Hensel lift to Q.
//!
//! - A [`Radix`] is the ring of series: its base, and the transforms that multiply digits.
//! - [`Digits`] stores series, and a [`View`] borrows some. A row is eight series side by side, so that
//!   SIMD runs across series. They are eight coefficients of a polynomial in Y, or eight unrelated values.
//! - Linear combinations with constant factors are in `linear`, `weights` and `long_weights`.
//! - [`DotProducts`] asks for sums of products. They are computed for single rows in `products`, for
//!   polynomials in `bivariate`, and modulo a polynomial w in `modulus`.
//! - `fixed_point` keeps the high digits of products in place of the low ones, for real and complex numbers.
//! - `product_tree` joins points into a parametrization.
//! - `plans` hides the choice between the NTT (`garner`) and the FFT (`rounding`).

mod accumulate;
mod balanced;
mod bivariate;
mod digits;
mod fixed_point;
mod garner;
mod linear;
mod long_weights;
mod modulus;
mod plans;
mod product_tree;
mod products;
mod radix;
mod radix_conversion;
mod ring;
mod rounding;
mod scratch;
mod spectra;
mod table;
mod weights;

pub use digits::{Digits, View, views};
pub use fixed_point::{ALL_DIGITS, Precision, rounded};
pub use linear::Combination;
pub use modulus::Modulus;
pub use product_tree::{LANE_DEGREE, LaneFractions, ProductTree, SeriesKronecker, lane_product};
pub use products::{CachedTransforms, DotProducts};
pub use radix::Radix;
pub use radix_conversion::{decimals, integers};
pub use ring::SeriesRing;
pub use scratch::Scratch;
pub use weights::{Source, Weights};

#[cfg(test)]
mod tests;
