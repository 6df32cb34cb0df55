//! Floating point behind one interface, so that an algorithm is written once for every precision.
//!
//! | Type | Bits | Numbers at a time | Error bound |
//! |---|---|---|---|
//! | `f64` | 53 | 1 | no |
//! | [`Double`], [`DoubleDouble`] | 53, 106 | 8 | no |
//! | [`Enclosure`] of either | the same | 8 | yes |
//! | [`Long`] | any | 1 | yes |
//!
//! No lane ever influences another. Generic code follows the rules for SIMD kernels: it is `#[inline(always)]`,
//! does no arithmetic in closures, and is entered through [`Real::run`].

mod complex;
mod double;
mod double_double;
mod enclosure;
mod gauss;
mod long;
#[cfg(test)]
mod tests;

use kernels::{LANES, Simd};
use runtime::{Control, Result};

use crate::ball::Ball;
pub use complex::Complex;
pub use double::Double;
pub use double_double::DoubleDouble;
pub use enclosure::Enclosure;
pub use gauss::solve;
pub use long::Long;

/// Real numbers, or enclosures of them.
pub trait Real: Clone {
    /// A number that is the same in all lanes, stored once.
    type Constant;

    /// An exact number, rounded. Only a type without a precision of its own reads `precision`.
    fn constant(exact: &Ball, precision: i64) -> Self::Constant;
    fn broadcast(constant: &Self::Constant) -> Self;
    /// Exactly this finite double, in all lanes.
    fn splat(value: f64) -> Self;
    fn add(&self, other: &Self) -> Self;
    fn sub(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    fn neg(&self) -> Self;

    /// self·b + c.
    #[inline(always)]
    fn mul_add(&self, b: &Self, c: &Self) -> Self {
        self.mul(b).add(c)
    }

    /// c − self·b.
    #[inline(always)]
    fn neg_mul_add(&self, b: &Self, c: &Self) -> Self {
        c.sub(&self.mul(b))
    }

    /// Calls `kernel` from a function that is compiled for the type's instruction set.
    #[inline(always)]
    fn run<T>(kernel: impl FnOnce() -> T) -> T {
        kernel()
    }

    /// The check for cancelling in an innermost loop, where only [`Long`] is slow enough to need one.
    #[inline(always)]
    fn check(_: &Control) -> Result<()> {
        Ok(())
    }
}

/// Approximations, which can be divided and compared. The comparisons are rough.
pub trait Float: Real {
    /// Of zero, it is a meaningless number.
    fn reciprocal(&self) -> Self;
    /// `then` in the lanes where `self` is less than `other`, and `otherwise` in the rest.
    fn if_less(&self, other: &Self, then: &Self, otherwise: &Self) -> Self;
    /// Whether `self` is less than `other` in some lane.
    fn any_less(&self, other: &Self) -> bool;

    #[inline(always)]
    fn max(&self, other: &Self) -> Self {
        self.if_less(other, other, self)
    }
}

/// Eight approximations in SIMD registers.
pub trait Lanes: Float + Copy {
    type Register: Simd;
    /// An operation errs by at most this times |a| + |b| for a sum, and |a·b| for a product, unless it underflows.
    /// Constants are this accurate too.
    const EPSILON: f64;

    fn from_register(register: Self::Register) -> Self;
    /// The nearest doubles.
    fn leading(&self) -> Self::Register;
    /// What [`Self::leading`] leaves out.
    fn trailing(&self) -> Self::Register;

    #[inline(always)]
    fn from_array(values: [f64; LANES]) -> Self {
        Self::from_register(Self::Register::from_array(values))
    }

    #[inline(never)]
    fn set_lane(&mut self, lane: usize, value: f64) {
        let others = std::array::from_fn(|k| f64::from(k != lane));
        Self::run(
            #[inline(always)]
            || *self = Self::from_array(others).if_less(&Self::splat(0.5), &Self::splat(value), self),
        )
    }
}

impl Real for f64 {
    type Constant = f64;

    fn constant(exact: &Ball, _: i64) -> f64 {
        exact.to_double()
    }

    fn broadcast(constant: &f64) -> f64 {
        *constant
    }

    fn splat(value: f64) -> f64 {
        value
    }

    fn add(&self, other: &f64) -> f64 {
        self + other
    }

    fn sub(&self, other: &f64) -> f64 {
        self - other
    }

    fn mul(&self, other: &f64) -> f64 {
        self * other
    }

    fn neg(&self) -> f64 {
        -self
    }
}

impl Float for f64 {
    fn reciprocal(&self) -> f64 {
        1.0 / self
    }

    fn if_less(&self, other: &f64, then: &f64, otherwise: &f64) -> f64 {
        if self < other { *then } else { *otherwise }
    }

    fn any_less(&self, other: &f64) -> bool {
        self < other
    }
}
