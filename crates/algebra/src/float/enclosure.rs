//! Midpoint-radius arithmetic in lanes, with rounding to nearest and error bounds computed in place (Rump 1999).
//!
//! The result of an operation holds the exact result for all numbers in its operands. After an overflow, its
//! midpoint or radius is not finite, and so is all that is computed from it.

use kernels::{LANES, Simd};

use super::{Double, Lanes, Real};
use crate::ball::Ball;

/// A radius takes at most six roundings, and two magnitudes that lack their low parts. Each lowers it by a factor of
/// at most 1 − 2^-53, which this makes up for.
const UPWARD: f64 = 1.0 + 16.0 * f64::EPSILON;
/// Far above all errors from underflow in one operation, yet its square is a normal number, and so fast.
const UNDERFLOW: f64 = 1e-150;

#[derive(Clone, Copy)]
pub struct Enclosure<F: Lanes> {
    pub midpoint: F,
    radius: F::Register,
}

#[inline(always)]
fn magnitude<F: Lanes>(number: &F) -> F::Register {
    number.leading().max(F::Register::splat(0.0).sub(number.leading()))
}

impl<F: Lanes> Enclosure<F> {
    #[inline(always)]
    pub fn exact(midpoint: F) -> Self {
        Self { midpoint, radius: F::Register::splat(0.0) }
    }

    /// The numbers from −`radius` to `radius`.
    #[inline(always)]
    pub fn around_zero(radius: F::Register) -> Self {
        Self { midpoint: F::splat(0.0), radius }
    }

    /// An enclosure in doubles that holds this one.
    #[inline(always)]
    pub fn in_doubles(&self) -> Enclosure<Double<F::Register>> {
        let dropped = magnitude(&Double(self.midpoint.trailing()));
        Enclosure::rounded_up(Double(self.midpoint.leading()), self.radius.add(dropped))
    }

    /// A ball that holds the numbers of one lane; `None` after an overflow.
    pub fn ball(&self, lane: usize) -> Option<Ball> {
        let parts: [[f64; LANES]; 3] =
            [self.midpoint.leading(), self.midpoint.trailing(), self.radius].map(Simd::to_array);
        let [high, low, radius] = parts.map(|part| Ball::of_double(part[lane]));
        let Ball { centre: radius, exponent, .. } = radius?;
        Some(high?.add(&low?, 126).add(&Ball { radius, exponent, ..Ball::default() }, 126))
    }

    #[inline(always)]
    fn rounded_up(midpoint: F, radius: F::Register) -> Self {
        Self { midpoint, radius: radius.mul_add(F::Register::splat(UPWARD), F::Register::splat(UNDERFLOW)) }
    }
}

impl<F: Lanes> Real for Enclosure<F> {
    type Constant = (F::Constant, f64);

    fn constant(exact: &Ball, precision: i64) -> Self::Constant {
        (F::constant(exact, precision), exact.to_double().abs() * F::EPSILON + UNDERFLOW)
    }

    #[inline(always)]
    fn broadcast((midpoint, radius): &Self::Constant) -> Self {
        Self { midpoint: F::broadcast(midpoint), radius: F::Register::splat(*radius) }
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::exact(F::splat(value))
    }

    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        F::Register::compound(
            #[inline(always)]
            || {
                let size = magnitude(&self.midpoint).add(magnitude(&other.midpoint));
                let radius = size.mul_add(F::Register::splat(F::EPSILON), self.radius.add(other.radius));
                Self::rounded_up(self.midpoint.add(&other.midpoint), radius)
            },
        )
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    /// The radius is |a|·r_b + r_a·(|b| + r_b) + ε·|a·b|.
    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        F::Register::compound(
            #[inline(always)]
            || {
                let (a, b) = (magnitude(&self.midpoint), magnitude(&other.midpoint));
                let spread = a.mul_add(other.radius, self.radius.mul(b.add(other.radius)));
                Self::rounded_up(
                    self.midpoint.mul(&other.midpoint),
                    a.mul(b).mul_add(F::Register::splat(F::EPSILON), spread),
                )
            },
        )
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        Self { midpoint: self.midpoint.neg(), radius: self.radius }
    }

    #[inline(always)]
    fn run<T>(kernel: impl FnOnce() -> T) -> T {
        F::run(kernel)
    }
}
