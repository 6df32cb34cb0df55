//! Eight double-doubles: unevaluated sums of two doubles, by the error-free transformations of Knuth and Dekker.
//!
//! With u = 2^-53, the low part is always at most u times the high one. The error bounds below follow from that.

use kernels::Simd;
use kernels::big::bit_length;

use super::{Float, Lanes, Real};
use crate::ball::{Ball, scaled_double};

#[derive(Clone, Copy)]
pub struct DoubleDouble<S> {
    high: S,
    low: S,
}

impl<S: Simd> DoubleDouble<S> {
    /// Exactly a + b.
    #[inline(always)]
    fn two_sum(a: S, b: S) -> Self {
        let high = a.add(b);
        let part_of_b = high.sub(a);
        Self { high, low: a.sub(high.sub(part_of_b)).add(b.sub(part_of_b)) }
    }
}

impl<S: Simd> Real for DoubleDouble<S> {
    type Constant = [f64; 2];

    fn constant(exact: &Ball, _: i64) -> [f64; 2] {
        let dropped = (bit_length(&exact.centre) - 120).max(0);
        let leading = i128::try_from(&exact.centre >> dropped as usize).expect("it has 120 bits");
        let high = leading as f64;
        [high, (leading - high as i128) as f64].map(|part| scaled_double(part, exact.exponent + dropped))
    }

    #[inline(always)]
    fn broadcast(&[high, low]: &[f64; 2]) -> Self {
        Self { high: S::splat(high), low: S::splat(low) }
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::from_register(S::splat(value))
    }

    /// The two roundings err by u² and 2u² times |a| + |b|, to first order.
    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        S::compound(
            #[inline(always)]
            || {
                let sum = Self::two_sum(self.high, other.high);
                Self::two_sum(sum.high, sum.low.add(self.low.add(other.low)))
            },
        )
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    /// The two roundings err by 2u² and 3u² times |a·b|, and the product of the low parts is at most u² times that.
    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        S::compound(
            #[inline(always)]
            || {
                let product = self.high.mul(other.high);
                let error = self.high.mul_sub(other.high, product);
                let rest = self.low.mul_add(other.high, self.high.mul_add(other.low, error));
                let high = product.add(rest);
                Self { high, low: rest.sub(high.sub(product)) }
            },
        )
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        S::compound(
            #[inline(always)]
            || Self { high: S::splat(0.0).sub(self.high), low: S::splat(0.0).sub(self.low) },
        )
    }

    #[inline(always)]
    fn run<T>(kernel: impl FnOnce() -> T) -> T {
        S::run(kernel)
    }
}

impl<S: Simd> Float for DoubleDouble<S> {
    /// One Newton step from the reciprocal in doubles.
    #[inline(always)]
    fn reciprocal(&self) -> Self {
        let rough = Self::from_register(S::splat(1.0).div(self.high));
        rough.mul_add(&self.neg_mul_add(&rough, &Self::splat(1.0)), &rough)
    }

    #[inline(always)]
    fn if_less(&self, other: &Self, then: &Self, otherwise: &Self) -> Self {
        Self {
            high: self.high.if_less(other.high, then.high, otherwise.high),
            low: self.high.if_less(other.high, then.low, otherwise.low),
        }
    }

    #[inline(always)]
    fn any_less(&self, other: &Self) -> bool {
        self.high.any_less(other.high)
    }
}

impl<S: Simd> Lanes for DoubleDouble<S> {
    type Register = S;
    /// 8u².
    const EPSILON: f64 = 2.0 * f64::EPSILON * f64::EPSILON;

    #[inline(always)]
    fn from_register(high: S) -> Self {
        Self { high, low: S::splat(0.0) }
    }

    #[inline(always)]
    fn leading(&self) -> S {
        self.high
    }

    #[inline(always)]
    fn trailing(&self) -> S {
        self.low
    }
}
