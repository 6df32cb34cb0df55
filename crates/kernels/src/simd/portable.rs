//! [`Simd`] in plain Rust, for any processor.
//!
//! On x86-64 it runs only where there is no fused multiply-add, so each of those is a library call.
//! Inlining the operations there would gain nothing, and double the time to compile.

use std::array::from_fn;

use super::{LANES, Lane, Simd};

#[derive(Clone, Copy)]
pub struct Portable([f64; LANES]);

macro_rules! calls_on_x86 {
    ($($method:item)*) => {$(
        #[cfg_attr(target_arch = "x86_64", inline(never))]
        #[cfg_attr(not(target_arch = "x86_64"), inline)]
        $method
    )*};
}

impl Simd for Portable {
    #[inline(never)]
    fn run<R>(kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    calls_on_x86! {
        fn compound<R>(operations: impl FnOnce() -> R) -> R {
            operations()
        }

        fn splat(value: f64) -> Self {
            Self([value; LANES])
        }

        fn from_array(values: [f64; LANES]) -> Self {
            Self(values)
        }

        fn to_array(self) -> [f64; LANES] {
            self.0
        }

        fn add(self, other: Self) -> Self {
            Self(from_fn(|i| self.0[i] + other.0[i]))
        }

        fn sub(self, other: Self) -> Self {
            Self(from_fn(|i| self.0[i] - other.0[i]))
        }

        fn mul(self, other: Self) -> Self {
            Self(from_fn(|i| self.0[i] * other.0[i]))
        }

        fn div(self, other: Self) -> Self {
            Self(from_fn(|i| self.0[i] / other.0[i]))
        }

        fn max(self, other: Self) -> Self {
            other.if_less(self, self, other)
        }

        fn mul_add(self, b: Self, c: Self) -> Self {
            Self(from_fn(|i| self.0[i].mul_add(b.0[i], c.0[i])))
        }

        fn mul_sub(self, b: Self, c: Self) -> Self {
            Self(from_fn(|i| self.0[i].mul_add(b.0[i], -c.0[i])))
        }

        fn neg_mul_add(self, b: Self, c: Self) -> Self {
            Self(from_fn(|i| (-self.0[i]).mul_add(b.0[i], c.0[i])))
        }

        fn add_if_negative(self, other: Self) -> Self {
            Self(from_fn(|i| if self.0[i] < 0.0 { self.0[i] + other.0[i] } else { self.0[i] }))
        }

        fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
            Self(from_fn(|i| if self.0[i] < other.0[i] { then.0[i] } else { otherwise.0[i] }))
        }

        fn any_less(self, other: Self) -> bool {
            (0..LANES).any(|i| self.0[i] < other.0[i])
        }

        fn transpose(rows: &[Lane], columns: &mut [Lane], step: usize) {
            (0..LANES).for_each(|j| columns[j * step] = Lane(from_fn(|i| rows[i * step].0[j])));
        }

        fn load(lane: &Lane) -> Self {
            Self(lane.0)
        }

        fn store(self, lane: &mut Lane) {
            lane.0 = self.0;
        }
    }
}
