//! [`Words`] for x86-64: AVX2 in two registers, and AVX-512 in one. As in `x86`, each type takes a proof that
//! its instructions were detected.

use std::arch::x86_64::*;
use std::marker::PhantomData;
use std::mem::transmute;

use super::{Avx2, Avx2Detected, Avx512, Avx512Detected, LANES, WordSimd, Words};

#[derive(Clone, Copy)]
pub(crate) struct WordRegister<T, Proof>(T, PhantomData<Proof>);

impl<Proof: Avx512Detected> WordSimd for Avx512<Proof> {
    type Words = WordRegister<__m512i, Proof>;
}

impl<Proof: Avx2Detected> WordSimd for Avx2<Proof> {
    type Words = WordRegister<[__m256i; 2], Proof>;
}

/// Methods that return a register, each given by its content.
macro_rules! registers {
    ($(fn $name:ident($($parameters:tt)*) = $content:expr;)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> Self {
            // SAFETY: `Proof` shows that the processor has the instructions. Transmutes are between plain
            // numbers of one size.
            Self(unsafe { $content }, PhantomData)
        }
    )*};
}

impl<Proof: Avx512Detected> Words for WordRegister<__m512i, Proof> {
    registers! {
        fn from_array(words: [u64; LANES]) = transmute::<[u64; LANES], __m512i>(words);
        fn splat(word: u64) = _mm512_set1_epi64(word as i64);
        fn splat_halves(half: u32) = _mm512_set1_epi32(half as i32);
        fn widen(halves: &[u32; LANES]) = _mm512_cvtepu32_epi64(transmute::<[u32; LANES], __m256i>(*halves));
        fn add(self, other: Self) = _mm512_add_epi64(self.0, other.0);
        fn sub(self, other: Self) = _mm512_sub_epi64(self.0, other.0);
        fn mul_low(self, other: Self) = _mm512_mul_epu32(self.0, other.0);
        fn high_halves(self) = _mm512_srli_epi64::<32>(self.0);
        fn reduce_once(self, modulus: Self) = _mm512_min_epu64(self.0, self.sub(modulus).0);
    }

    #[inline(always)]
    fn to_array(self) -> [u64; LANES] {
        // SAFETY: both are plain numbers of one size.
        unsafe { transmute::<__m512i, [u64; LANES]>(self.0) }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        // SAFETY: `Proof` shows that the processor has the instructions.
        unsafe { _mm512_test_epi64_mask(self.0, self.0) == 0 }
    }
}

macro_rules! both_halves {
    ($intrinsic:ident($($register:expr),*)) => {
        [$intrinsic($($register[0]),*), $intrinsic($($register[1]),*)]
    };
}

impl<Proof: Avx2Detected> Words for WordRegister<[__m256i; 2], Proof> {
    registers! {
        fn from_array(words: [u64; LANES]) = transmute::<[u64; LANES], [__m256i; 2]>(words);
        fn splat(word: u64) = [_mm256_set1_epi64x(word as i64); 2];
        fn splat_halves(half: u32) = [_mm256_set1_epi32(half as i32); 2];
        fn widen(halves: &[u32; LANES]) =
            both_halves!(_mm256_cvtepu32_epi64(transmute::<[u32; LANES], [__m128i; 2]>(*halves)));
        fn add(self, other: Self) = both_halves!(_mm256_add_epi64(self.0, other.0));
        fn sub(self, other: Self) = both_halves!(_mm256_sub_epi64(self.0, other.0));
        fn mul_low(self, other: Self) = both_halves!(_mm256_mul_epu32(self.0, other.0));
        fn high_halves(self) = [_mm256_srli_epi64::<32>(self.0[0]), _mm256_srli_epi64::<32>(self.0[1])];
        fn reduce_once(self, modulus: Self) = {
            // There is no unsigned minimum, but the sign of the difference can choose.
            let kept = transmute::<[__m256i; 2], [__m256d; 2]>(self.0);
            let less = transmute::<[__m256i; 2], [__m256d; 2]>(self.sub(modulus).0);
            transmute::<[__m256d; 2], [__m256i; 2]>(both_halves!(_mm256_blendv_pd(less, kept, less)))
        };
    }

    #[inline(always)]
    fn to_array(self) -> [u64; LANES] {
        // SAFETY: both are plain numbers of one size.
        unsafe { transmute::<[__m256i; 2], [u64; LANES]>(self.0) }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        // SAFETY: `Proof` shows that the processor has the instructions.
        unsafe {
            let either = _mm256_or_si256(self.0[0], self.0[1]);
            _mm256_testz_si256(either, either) == 1
        }
    }
}
