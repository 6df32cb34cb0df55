//! Eight doubles.

use kernels::Simd;

use super::{Float, Lanes, Real};
use crate::ball::Ball;

#[derive(Clone, Copy)]
pub struct Double<S>(pub S);

impl<S: Simd> Real for Double<S> {
    type Constant = f64;

    fn constant(exact: &Ball, _: i64) -> f64 {
        exact.to_double()
    }

    #[inline(always)]
    fn broadcast(constant: &f64) -> Self {
        Self::splat(*constant)
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(S::splat(value))
    }

    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        Self(self.0.add(other.0))
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Self {
        Self(self.0.sub(other.0))
    }

    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        Self(self.0.mul(other.0))
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        Self(S::splat(0.0).sub(self.0))
    }

    #[inline(always)]
    fn mul_add(&self, b: &Self, c: &Self) -> Self {
        Self(self.0.mul_add(b.0, c.0))
    }

    #[inline(always)]
    fn neg_mul_add(&self, b: &Self, c: &Self) -> Self {
        Self(self.0.neg_mul_add(b.0, c.0))
    }

    #[inline(always)]
    fn run<T>(kernel: impl FnOnce() -> T) -> T {
        S::run(kernel)
    }
}

impl<S: Simd> Float for Double<S> {
    #[inline(always)]
    fn reciprocal(&self) -> Self {
        Self(S::splat(1.0).div(self.0))
    }

    #[inline(always)]
    fn if_less(&self, other: &Self, then: &Self, otherwise: &Self) -> Self {
        Self(self.0.if_less(other.0, then.0, otherwise.0))
    }

    #[inline(always)]
    fn any_less(&self, other: &Self) -> bool {
        self.0.any_less(other.0)
    }

    #[inline(always)]
    fn max(&self, other: &Self) -> Self {
        Self(self.0.max(other.0))
    }
}

impl<S: Simd> Lanes for Double<S> {
    type Register = S;
    const EPSILON: f64 = f64::EPSILON;

    #[inline(always)]
    fn from_register(register: S) -> Self {
        Self(register)
    }

    #[inline(always)]
    fn leading(&self) -> S {
        self.0
    }

    #[inline(always)]
    fn trailing(&self) -> S {
        S::splat(0.0)
    }
}
