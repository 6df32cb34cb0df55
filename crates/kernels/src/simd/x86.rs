//! [`Simd`] for x86-64: AVX2 with FMA in two registers, and AVX-512 in one.
//!
//! The intrinsics are unsafe only because the processor may lack them. Each type therefore takes as its
//! parameter a proof of detection, which only `unsafe` code can make; `with_backend!` is the one place
//! that does. No intrinsic here reads or writes memory.

use std::arch::x86_64::*;
use std::marker::PhantomData;
use std::mem::transmute;

use super::{LANES, Lane, Simd};

/// A proof that the processor has AVX-512F, AVX2 and FMA.
///
/// # Safety
/// Only code that runs after all three were detected may be able to name the type.
pub unsafe trait Avx512Detected: Copy {}

/// A proof that the processor has AVX2 and FMA.
///
/// # Safety
/// Only code that runs after both were detected may be able to name the type.
pub unsafe trait Avx2Detected: Copy {}

pub type Avx512<Proof> = Register<__m512d, Proof>;
pub type Avx2<Proof> = Register<[__m256d; 2], Proof>;

#[derive(Clone, Copy)]
pub struct Register<T, Proof>(T, PhantomData<Proof>);

impl<T, Proof> Register<T, Proof> {
    #[inline(always)]
    fn new(value: T) -> Self {
        Self(value, PhantomData)
    }
}

macro_rules! whole_register {
    ($($name:ident($($other:ident),*) = $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, $($other: Self),*) -> Self {
            // SAFETY: `Proof` shows that the processor has the instructions.
            Self::new(unsafe { $intrinsic(self.0, $($other.0),*) })
        }
    )*};
}

macro_rules! both_halves {
    ($($name:ident($($other:ident),*) = $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, $($other: Self),*) -> Self {
            // SAFETY: `Proof` shows that the processor has the instructions.
            Self::new(unsafe { [$intrinsic(self.0[0], $($other.0[0]),*), $intrinsic(self.0[1], $($other.0[1]),*)] })
        }
    )*};
}

macro_rules! conversions {
    ($register:ty, $features:literal) => {
        #[inline(always)]
        fn run<R>(kernel: impl FnOnce() -> R) -> R {
            #[target_feature(enable = $features)]
            #[inline(never)]
            fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
            // SAFETY: `Proof` shows that the processor has the instructions.
            unsafe { enabled(kernel) }
        }

        #[inline(always)]
        fn prefetch(lane: *const Lane) {
            // SAFETY: `Proof` shows that the processor has the instructions.
            unsafe { _mm_prefetch::<_MM_HINT_T1>(lane.cast()) }
        }

        #[inline(always)]
        fn from_array(values: [f64; LANES]) -> Self {
            // SAFETY: both types are eight plain doubles.
            Self::new(unsafe { transmute::<[f64; LANES], $register>(values) })
        }

        #[inline(always)]
        fn to_array(self) -> [f64; LANES] {
            // SAFETY: both types are eight plain doubles.
            unsafe { transmute::<$register, [f64; LANES]>(self.0) }
        }
    };
}

impl<Proof: Avx512Detected> Simd for Avx512<Proof> {
    conversions!(__m512d, "avx512f,avx2,fma");

    whole_register! {
        add(other) = _mm512_add_pd;
        sub(other) = _mm512_sub_pd;
        mul(other) = _mm512_mul_pd;
        div(other) = _mm512_div_pd;
        max(other) = _mm512_max_pd;
        mul_add(b, c) = _mm512_fmadd_pd;
        mul_sub(b, c) = _mm512_fmsub_pd;
        neg_mul_add(b, c) = _mm512_fnmadd_pd;
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        // SAFETY: `Proof` shows that the processor has the instructions.
        Self::new(unsafe { _mm512_set1_pd(value) })
    }

    #[inline(always)]
    fn add_if_negative(self, other: Self) -> Self {
        // SAFETY: `Proof` shows that the processor has the instructions.
        Self::new(unsafe {
            let negative = _mm512_cmplt_pd_mask(self.0, _mm512_setzero_pd());
            _mm512_mask_add_pd(self.0, negative, self.0, other.0)
        })
    }

    #[inline(always)]
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        // SAFETY: `Proof` shows that the processor has the instructions.
        Self::new(unsafe { _mm512_mask_blend_pd(_mm512_cmplt_pd_mask(self.0, other.0), otherwise.0, then.0) })
    }

    #[inline(always)]
    fn any_less(self, other: Self) -> bool {
        // SAFETY: `Proof` shows that the processor has the instructions.
        unsafe { _mm512_cmplt_pd_mask(self.0, other.0) != 0 }
    }

    #[inline(always)]
    fn window(low: &Lane, high: &Lane, first: usize) -> Self {
        // SAFETY: `Proof` shows that the processor has the instructions.
        Self::new(unsafe {
            let indices =
                _mm512_add_epi64(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), _mm512_set1_epi64(first as i64));
            _mm512_permutex2var_pd(Self::load(low).0, indices, Self::load(high).0)
        })
    }

    #[inline(always)]
    fn transpose(rows: &[Lane], columns: &mut [Lane], step: usize) {
        const EVEN_PAIRS: i32 = 0b10_00_10_00;
        const ODD_PAIRS: i32 = 0b11_01_11_01;
        // SAFETY: `Proof` shows that the processor has the instructions.
        unsafe {
            let mut pairs = [[_mm512_setzero_pd(); 4]; 2];
            for i in 0..4 {
                let (upper, lower) =
                    (Self::load(&rows[2 * i * step]).0, Self::load(&rows[(2 * i + 1) * step]).0);
                pairs[0][i] = _mm512_unpacklo_pd(upper, lower);
                pairs[1][i] = _mm512_unpackhi_pd(upper, lower);
            }
            for (parity, [a, b, c, d]) in pairs.into_iter().enumerate() {
                let even =
                    [_mm512_shuffle_f64x2::<EVEN_PAIRS>(a, b), _mm512_shuffle_f64x2::<EVEN_PAIRS>(c, d)];
                let odd = [_mm512_shuffle_f64x2::<ODD_PAIRS>(a, b), _mm512_shuffle_f64x2::<ODD_PAIRS>(c, d)];
                Self::new(_mm512_shuffle_f64x2::<EVEN_PAIRS>(even[0], even[1]))
                    .store(&mut columns[parity * step]);
                Self::new(_mm512_shuffle_f64x2::<EVEN_PAIRS>(odd[0], odd[1]))
                    .store(&mut columns[(parity + 2) * step]);
                Self::new(_mm512_shuffle_f64x2::<ODD_PAIRS>(even[0], even[1]))
                    .store(&mut columns[(parity + 4) * step]);
                Self::new(_mm512_shuffle_f64x2::<ODD_PAIRS>(odd[0], odd[1]))
                    .store(&mut columns[(parity + 6) * step]);
            }
        }
    }
}

impl<Proof: Avx2Detected> Simd for Avx2<Proof> {
    conversions!([__m256d; 2], "avx2,fma");

    both_halves! {
        add(other) = _mm256_add_pd;
        sub(other) = _mm256_sub_pd;
        mul(other) = _mm256_mul_pd;
        div(other) = _mm256_div_pd;
        max(other) = _mm256_max_pd;
        mul_add(b, c) = _mm256_fmadd_pd;
        mul_sub(b, c) = _mm256_fmsub_pd;
        neg_mul_add(b, c) = _mm256_fnmadd_pd;
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        // SAFETY: `Proof` shows that the processor has the instructions.
        Self::new([unsafe { _mm256_set1_pd(value) }; 2])
    }

    #[inline(always)]
    fn add_if_negative(mut self, other: Self) -> Self {
        for (half, other) in self.0.iter_mut().zip(other.0) {
            // SAFETY: `Proof` shows that the processor has the instructions.
            *half = unsafe {
                let negative = _mm256_cmp_pd::<_CMP_LT_OQ>(*half, _mm256_setzero_pd());
                _mm256_add_pd(*half, _mm256_and_pd(negative, other))
            };
        }
        self
    }

    #[inline(always)]
    fn if_less(mut self, other: Self, then: Self, otherwise: Self) -> Self {
        for half in 0..2 {
            // SAFETY: `Proof` shows that the processor has the instructions.
            self.0[half] = unsafe {
                let less = _mm256_cmp_pd::<_CMP_LT_OQ>(self.0[half], other.0[half]);
                _mm256_blendv_pd(otherwise.0[half], then.0[half], less)
            };
        }
        self
    }

    #[inline(always)]
    fn any_less(self, other: Self) -> bool {
        // SAFETY: `Proof` shows that the processor has the instructions.
        unsafe {
            let low = _mm256_cmp_pd::<_CMP_LT_OQ>(self.0[0], other.0[0]);
            _mm256_movemask_pd(_mm256_or_pd(low, _mm256_cmp_pd::<_CMP_LT_OQ>(self.0[1], other.0[1]))) != 0
        }
    }

    /// By shuffles, since a load that spans two recent stores would wait for both to reach the cache.
    #[inline(always)]
    fn window(low: &Lane, high: &Lane, first: usize) -> Self {
        let ([a, b], [c, d]) = (Self::load(low).0, Self::load(high).0);
        let [a, b, c] = match first / 4 {
            0 => [a, b, c],
            1 => [b, c, d],
            _ => [c, d, d],
        };
        // SAFETY: `Proof` shows that the processor has the instructions.
        Self::new(unsafe {
            let (ab, bc) = (_mm256_permute2f128_pd::<0x21>(a, b), _mm256_permute2f128_pd::<0x21>(b, c));
            match first % 4 {
                0 => [a, b],
                1 => [_mm256_shuffle_pd::<0b0101>(a, ab), _mm256_shuffle_pd::<0b0101>(b, bc)],
                2 => [ab, bc],
                _ => [_mm256_shuffle_pd::<0b0101>(ab, b), _mm256_shuffle_pd::<0b0101>(bc, c)],
            }
        })
    }

    #[inline(always)]
    fn transpose(rows: &[Lane], columns: &mut [Lane], step: usize) {
        for half in 0..2 {
            let top = transpose_quarter::<Proof>(rows, step, half);
            let bottom = transpose_quarter::<Proof>(&rows[4 * step..], step, half);
            for j in 0..4 {
                Self::new([top[j], bottom[j]]).store(&mut columns[(4 * half + j) * step]);
            }
        }
    }
}

/// The transpose of the 4×4 block in the left or right `half` of four rows.
#[inline(always)]
fn transpose_quarter<Proof: Avx2Detected>(rows: &[Lane], step: usize, half: usize) -> [__m256d; 4] {
    let (a, b) = (Avx2::<Proof>::load(&rows[0]).0[half], Avx2::<Proof>::load(&rows[step]).0[half]);
    let (c, d) = (Avx2::<Proof>::load(&rows[2 * step]).0[half], Avx2::<Proof>::load(&rows[3 * step]).0[half]);
    // SAFETY: `Proof` shows that the processor has the instructions.
    unsafe {
        let even = [_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d)];
        let odd = [_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d)];
        [
            _mm256_permute2f128_pd::<0x20>(even[0], even[1]),
            _mm256_permute2f128_pd::<0x20>(odd[0], odd[1]),
            _mm256_permute2f128_pd::<0x31>(even[0], even[1]),
            _mm256_permute2f128_pd::<0x31>(odd[0], odd[1]),
        ]
    }
}
