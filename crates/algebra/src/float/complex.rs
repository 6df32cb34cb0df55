//! Complex numbers. Over enclosures they are rectangles.

use runtime::wire_struct;

use super::{Float, Real};
use crate::ball::Ball;

#[derive(Clone, Copy, Debug, Default)]
pub struct Complex<R> {
    pub re: R,
    pub im: R,
}

wire_struct!(Complex<f64> { re, im });
wire_struct!(Complex<Ball> { re, im });

impl<R> Complex<R> {
    pub fn parts(&self) -> [&R; 2] {
        [&self.re, &self.im]
    }

    /// Not for the arithmetic of a SIMD kernel, since it takes a closure.
    pub fn map<T>(&self, map: impl Fn(&R) -> T) -> Complex<T> {
        Complex { re: map(&self.re), im: map(&self.im) }
    }
}

impl<R: Real> Complex<R> {
    #[inline(always)]
    pub fn real(re: R) -> Self {
        Self { re, im: R::splat(0.0) }
    }

    #[inline(always)]
    pub fn zero() -> Self {
        Self::real(R::splat(0.0))
    }

    #[inline(always)]
    pub fn one() -> Self {
        Self::real(R::splat(1.0))
    }

    #[inline(always)]
    pub fn splat(value: Complex<f64>) -> Self {
        Self { re: R::splat(value.re), im: R::splat(value.im) }
    }

    #[inline(always)]
    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.neg() }
    }

    #[inline(always)]
    pub fn add(&self, other: &Self) -> Self {
        Self { re: self.re.add(&other.re), im: self.im.add(&other.im) }
    }

    #[inline(always)]
    pub fn sub(&self, other: &Self) -> Self {
        Self { re: self.re.sub(&other.re), im: self.im.sub(&other.im) }
    }

    #[inline(always)]
    pub fn mul(&self, b: &Self) -> Self {
        Self {
            re: self.im.neg_mul_add(&b.im, &self.re.mul(&b.re)),
            im: self.im.mul_add(&b.re, &self.re.mul(&b.im)),
        }
    }

    /// self·b + c.
    #[inline(always)]
    pub fn mul_add(&self, b: &Self, c: &Self) -> Self {
        Self {
            re: self.im.neg_mul_add(&b.im, &self.re.mul_add(&b.re, &c.re)),
            im: self.im.mul_add(&b.re, &self.re.mul_add(&b.im, &c.im)),
        }
    }

    /// c − self·b.
    #[inline(always)]
    pub fn neg_mul_add(&self, b: &Self, c: &Self) -> Self {
        Self {
            re: self.im.mul_add(&b.im, &self.re.neg_mul_add(&b.re, &c.re)),
            im: self.im.neg_mul_add(&b.re, &self.re.neg_mul_add(&b.im, &c.im)),
        }
    }

    #[inline(always)]
    pub fn scale(&self, factor: &R) -> Self {
        Self { re: self.re.mul(factor), im: self.im.mul(factor) }
    }

    /// self·factor + c.
    #[inline(always)]
    pub fn scale_add(&self, factor: &R, c: &Self) -> Self {
        Self { re: self.re.mul_add(factor, &c.re), im: self.im.mul_add(factor, &c.im) }
    }

    /// The square of the absolute value.
    #[inline(always)]
    pub fn norm_squared(&self) -> R {
        self.re.mul_add(&self.re, &self.im.mul(&self.im))
    }

    #[inline(always)]
    pub fn pow(&self, exponent: usize) -> Self {
        let Some(top) = exponent.checked_ilog2() else { return Self::one() };
        let mut power = self.clone();
        for bit in (0..top).rev() {
            power = power.mul(&power);
            if exponent >> bit & 1 == 1 {
                power = power.mul(self);
            }
        }
        power
    }
}

impl<R: Float> Complex<R> {
    #[inline(always)]
    pub fn reciprocal(&self) -> Self {
        self.conjugate().scale(&self.norm_squared().reciprocal())
    }

    /// `then` in the lanes where a < b, and `otherwise` in the rest.
    #[inline(always)]
    pub fn if_less(a: &R, b: &R, then: &Self, otherwise: &Self) -> Self {
        Self { re: a.if_less(b, &then.re, &otherwise.re), im: a.if_less(b, &then.im, &otherwise.im) }
    }
}

impl Complex<f64> {
    /// The point of the unit circle at this fraction of a full turn.
    pub fn on_circle(turn: f64) -> Self {
        let (im, re) = (std::f64::consts::TAU * turn).sin_cos();
        Self { re, im }
    }
}

impl Complex<Ball> {
    /// The exponent of a power of two above both parts; `None` for an exact zero.
    pub fn size(&self) -> Option<i64> {
        self.re.size().max(self.im.size())
    }

    /// The exponent of a power of two that the absolute value is not below; `None` if it may be zero.
    pub fn least_size(&self) -> Option<i64> {
        self.re.least_size().max(self.im.least_size())
    }
}
