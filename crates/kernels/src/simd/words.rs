//! Eight 64-bit words at a time, for sums of products modulo a prime below 2^31. A product of two such
//! residues is one instruction on words, and six on doubles.

use std::array::from_fn;

use super::{LANES, Portable, Simd};
use crate::Prime;

/// Eight words in one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub struct WordLane(pub [u64; LANES]);

/// An instruction set with its register of words.
pub(crate) trait WordSimd: Simd {
    type Words: Words;
}

/// A register of eight words. Sums and differences wrap.
pub(crate) trait Words: Copy {
    fn from_array(words: [u64; LANES]) -> Self;
    fn to_array(self) -> [u64; LANES];
    fn splat(word: u64) -> Self;
    /// Puts a factor for [`Self::mul_low`] in both halves of each word, which is one load.
    fn splat_halves(half: u32) -> Self;
    fn widen(halves: &[u32; LANES]) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    /// The products of the low halves.
    fn mul_low(self, other: Self) -> Self;
    fn high_halves(self) -> Self;
    /// The remainder of a word below twice `modulus`, which is at most 2^63.
    fn reduce_once(self, modulus: Self) -> Self;
    fn is_zero(self) -> bool;

    #[inline(always)]
    fn load(lane: &WordLane) -> Self {
        Self::from_array(lane.0)
    }

    #[inline(always)]
    fn store(self, lane: &mut WordLane) {
        lane.0 = self.to_array();
    }
}

/// Sums are kept below p², and reduced modulo p only when they are read.
#[derive(Clone, Copy)]
pub(crate) struct WordModulo<W> {
    prime: W,
    square: W,
    /// 2^32 modulo p, and the quotients by p of 2^32 times that and of 2^32.
    radix: W,
    radix_quotient: W,
    unit_quotient: W,
}

impl<W: Words> WordModulo<W> {
    #[inline(always)]
    pub(crate) fn new(prime: Prime) -> Self {
        let p = prime.value();
        debug_assert!(p >> 31 == 0);
        let radix = (1 << 32) % p;
        Self {
            prime: W::splat(p),
            square: W::splat(p * p),
            radix: W::splat(radix),
            radix_quotient: W::splat((radix << 32) / p),
            unit_quotient: W::splat((1 << 32) / p),
        }
    }

    /// sum + a·b below p², where the sum and the product are below p².
    #[inline(always)]
    pub(crate) fn add_product(self, sum: W, a: W, b: W) -> W {
        sum.add(a.mul_low(b)).reduce_once(self.square)
    }

    /// The residues of any words. Shoup's multiplication brings each half below 2p.
    #[inline(always)]
    pub(crate) fn reduce(self, words: W) -> W {
        let high = words.high_halves();
        let high_quotient = high.mul_low(self.radix_quotient).high_halves();
        let low_quotient = words.mul_low(self.unit_quotient).high_halves();
        let high = high.mul_low(self.radix).sub(high_quotient.mul_low(self.prime));
        let low = words.mul_low(W::splat(1)).sub(low_quotient.mul_low(self.prime));
        high.add(low).reduce_once(self.prime.add(self.prime)).reduce_once(self.prime)
    }

    /// The negatives of residues, from 1 to p.
    #[inline(always)]
    pub(crate) fn neg(self, residues: W) -> W {
        self.prime.sub(residues)
    }
}

impl WordSimd for Portable {
    type Words = [u64; LANES];
}

impl Words for [u64; LANES] {
    #[inline]
    fn from_array(words: Self) -> Self {
        words
    }

    #[inline]
    fn to_array(self) -> Self {
        self
    }

    #[inline]
    fn splat(word: u64) -> Self {
        [word; LANES]
    }

    #[inline]
    fn splat_halves(half: u32) -> Self {
        [u64::from(half) << 32 | u64::from(half); LANES]
    }

    #[inline]
    fn widen(halves: &[u32; LANES]) -> Self {
        halves.map(u64::from)
    }

    #[inline]
    fn add(self, other: Self) -> Self {
        from_fn(|i| self[i].wrapping_add(other[i]))
    }

    #[inline]
    fn sub(self, other: Self) -> Self {
        from_fn(|i| self[i].wrapping_sub(other[i]))
    }

    #[inline]
    fn mul_low(self, other: Self) -> Self {
        from_fn(|i| u64::from(self[i] as u32) * u64::from(other[i] as u32))
    }

    #[inline]
    fn high_halves(self) -> Self {
        self.map(|word| word >> 32)
    }

    #[inline]
    fn reduce_once(self, modulus: Self) -> Self {
        from_fn(|i| self[i].min(self[i].wrapping_sub(modulus[i])))
    }

    #[inline]
    fn is_zero(self) -> bool {
        self == [0; LANES]
    }
}
