//! Exact arithmetic modulo m < 2^49 on integers held in doubles.
//!
//! Values are signed and not fully reduced. Any integer up to 16·m is exact, and sizes in the
//! comments of the kernels are in units of m.

use super::{LANES, Simd};

/// Adding and subtracting this rounds a number of size at most 2^51 to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy)]
pub(crate) struct Modulo<S> {
    modulus: S,
    inverse: S,
    rounder: S,
}

impl<S: Simd> Modulo<S> {
    #[inline(always)]
    pub(crate) fn new(modulus: f64) -> Self {
        Self { modulus: S::splat(modulus), inverse: S::splat(modulus.recip()), rounder: S::splat(ROUNDER) }
    }

    /// The integer nearest to a·b, which has size at most 2^51.
    #[inline(always)]
    pub(crate) fn rounded_product(self, a: S, b: S) -> S {
        a.mul_add(b, self.rounder).sub(self.rounder)
    }

    /// (q, r) with a = q·m + r, and r of size 1/2 up to a few units in the last place.
    #[inline(always)]
    pub(crate) fn divide(self, a: S) -> (S, S) {
        let quotient = self.rounded_product(a, self.inverse);
        (quotient, quotient.neg_mul_add(self.modulus, a))
    }

    #[inline(always)]
    pub(crate) fn reduce(self, a: S) -> S {
        self.divide(a).1
    }

    /// (q, r) with a·b = q·m + r, for |a·b| ≤ 2^51·m, which sizes with a product of X ≤ 4 satisfy.
    /// The estimate of q is off by 2^-52 of itself, so r has size at most 1/2 + X/8.
    #[inline(always)]
    pub(crate) fn divide_product(self, a: S, b: S) -> (S, S) {
        let high = a.mul(b);
        let (quotient, remainder) = self.divide(high);
        (quotient, remainder.add(a.mul_sub(b, high)))
    }

    #[inline(always)]
    pub(crate) fn mul(self, a: S, b: S) -> S {
        self.divide_product(a, b).1
    }

    /// The residues in [0, m).
    #[inline(always)]
    pub(crate) fn words(self, a: S) -> [u64; LANES] {
        self.reduce(a).add_if_negative(self.modulus).to_words()
    }
}
