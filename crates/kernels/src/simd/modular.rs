//! Exact arithmetic modulo m < 2^49 on integers held in doubles, by fused multiply-adds (van der Hoeven,
//! Lecerf and Quintin, 2016).
//!
//! Values are signed and reduced lazily. A double holds any integer up to 16·m exactly. Bounds on
//! magnitudes, here and in the kernels, are in units of m: a reduced value has magnitude 1/2.

use super::{LANES, Simd};

/// 1.5·2^52. Adding and then subtracting it rounds a number in [−2^51, 2^51] to the nearest integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// A modulus and its reciprocal, in registers.
#[derive(Clone, Copy)]
pub(crate) struct Modulo<S> {
    modulus: S,
    inverse: S,
    rounder: S,
}

impl<S: Simd> Modulo<S> {
    #[inline(always)]
    pub(crate) fn new(modulus: f64) -> Self {
        S::compound(
            #[inline(always)]
            || Self {
                modulus: S::splat(modulus),
                inverse: S::splat(modulus.recip()),
                rounder: S::splat(ROUNDER),
            },
        )
    }

    /// The integer nearest to a·b, for |a·b| ≤ 2^51.
    #[inline(always)]
    pub(crate) fn rounded_product(self, a: S, b: S) -> S {
        a.mul_add(b, self.rounder).sub(self.rounder)
    }

    /// (q, r) with a = q·m + r. The magnitude of r is at most 1/2, plus a rounding error.
    #[inline(always)]
    pub(crate) fn divide(self, a: S) -> (S, S) {
        S::compound(
            #[inline(always)]
            || {
                let quotient = self.rounded_product(a, self.inverse);
                (quotient, quotient.neg_mul_add(self.modulus, a))
            },
        )
    }

    #[inline(always)]
    pub(crate) fn reduce(self, a: S) -> S {
        self.divide(a).1
    }

    /// (q, r) with a·b = q·m + r, if the magnitudes of a and b have a product X ≤ 4, so that |a·b| ≤
    /// 2^51·m. The estimate of q has a relative error of 2^-52, so r has magnitude at most 1/2 + X/8.
    #[inline(always)]
    pub(crate) fn divide_product(self, a: S, b: S) -> (S, S) {
        S::compound(
            #[inline(always)]
            || {
                let high = a.mul(b);
                let (quotient, remainder) = self.divide(high);
                // The fused operation gives the rounding error of `high` exactly.
                (quotient, remainder.add(a.mul_sub(b, high)))
            },
        )
    }

    #[inline(always)]
    pub(crate) fn mul(self, a: S, b: S) -> S {
        self.divide_product(a, b).1
    }

    /// The residues in [0, m).
    #[inline(always)]
    pub(crate) fn words(self, a: S) -> [u64; LANES] {
        S::compound(
            #[inline(always)]
            || self.reduce(a).add_if_negative(self.modulus).to_words(),
        )
    }
}
