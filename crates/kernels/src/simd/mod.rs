//! SIMD on eight doubles at a time, with the widest instructions that the processor has.
//!
//! A [`Lane`] is eight doubles in memory, and a [`Simd`] value is the same in registers. A kernel is a
//! function that is generic over [`Simd`], marked `#[inline(always)]`, and called through [`dispatch`].
//! Inlining compiles it with the chosen instruction set. Kernels use no closures, since one that is not
//! inlined would be compiled without that set.

mod modular;
mod portable;
mod prefetch;
mod words;
#[cfg(target_arch = "x86_64")]
mod words_x86;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};

use once_cell::race::OnceNonZeroUsize;

pub(crate) use modular::Modulo;
pub use portable::Portable;
pub use prefetch::Prefetcher;
pub(crate) use runtime::memory::Buffer;
pub use runtime::memory::{LANES, Lane};
pub use words::WordLane;
pub(crate) use words::{WordModulo, WordSimd, Words};
#[cfg(target_arch = "x86_64")]
pub use x86::{Avx2, Avx2Detected, Avx512, Avx512Detected};

/// A register of eight doubles. Its methods are safe, since a type that implements it exists only where
/// the processor is known to have its instructions: see [`with_backend`].
pub trait Simd: Copy {
    /// Calls `kernel` from a function that is compiled for this instruction set.
    fn run<R>(kernel: impl FnOnce() -> R) -> R;
    fn splat(value: f64) -> Self;
    fn from_array(values: [f64; LANES]) -> Self;
    fn to_array(self) -> [f64; LANES];
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    /// The greater of the two, or `other` where one is not a number.
    fn max(self, other: Self) -> Self;
    /// self·b + c, rounded once.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// self·b − c, rounded once.
    fn mul_sub(self, b: Self, c: Self) -> Self;
    /// c − self·b, rounded once.
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    /// Adds `other` in the lanes that are negative.
    fn add_if_negative(self, other: Self) -> Self;
    /// `then` in the lanes where `self` is less than `other`, and `otherwise` in the rest.
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self;
    /// Whether `self` is less than `other` in some lane.
    fn any_less(self, other: Self) -> bool;
    /// Transposes an 8×8 matrix, whose rows are every `step`-th entry of `rows`, into every `step`-th entry
    /// of `columns`.
    fn transpose(rows: &[Lane], columns: &mut [Lane], step: usize);

    /// Entries `first..first + 8` of `low` followed by `high`, for `first` at most 8.
    #[inline(always)]
    fn window(low: &Lane, high: &Lane, first: usize) -> Self {
        Self::compound(
            #[inline(always)]
            || {
                let mut window = [0.0; LANES];
                window.copy_from_slice(&[low.0, high.0].as_flattened()[first..first + LANES]);
                Self::from_array(window)
            },
        )
    }

    /// Runs a few operations. They are inlined unless each is a call anyway, and then all kernels share one copy.
    #[inline(always)]
    fn compound<R>(operations: impl FnOnce() -> R) -> R {
        operations()
    }

    /// Prefetches a cache line. Any address is allowed.
    #[inline(always)]
    fn prefetch(_: *const Lane) {}

    #[inline(always)]
    fn load(lane: &Lane) -> Self {
        Self::from_array(lane.0)
    }

    #[inline(always)]
    fn store(self, lane: &mut Lane) {
        lane.0 = self.to_array();
    }

    /// Converts integers below 2^52, by placing them in the mantissa of 2^52 and subtracting that.
    #[inline(always)]
    fn from_words(words: &[u64; LANES]) -> Self {
        Self::compound(
            #[inline(always)]
            || {
                let mut values = [0.0; LANES];
                for i in 0..LANES {
                    values[i] = f64::from_bits(words[i] | TWO_TO_52.to_bits());
                }
                Self::from_array(values).sub(Self::splat(TWO_TO_52))
            },
        )
    }

    /// The inverse of [`Self::from_words`].
    #[inline(always)]
    fn to_words(self) -> [u64; LANES] {
        Self::compound(
            #[inline(always)]
            || {
                let values = self.add(Self::splat(TWO_TO_52)).to_array();
                let mut words = [0; LANES];
                for i in 0..LANES {
                    words[i] = values[i].to_bits() ^ TWO_TO_52.to_bits();
                }
                words
            },
        )
    }
}

const TWO_TO_52: f64 = (1u64 << 52) as f64;

/// The instruction sets, from the narrowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Backend {
    Portable,
    Avx2,
    Avx512,
}

const BACKENDS: [(Backend, &str); 3] =
    [(Backend::Portable, "portable"), (Backend::Avx2, "avx2"), (Backend::Avx512, "avx512")];

fn widest_backend() -> Backend {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        return if is_x86_feature_detected!("avx512f") { Backend::Avx512 } else { Backend::Avx2 };
    }
    Backend::Portable
}

/// The widest instruction set, or a narrower one that `RANKDROP_SIMD` names.
pub fn backend() -> Backend {
    if WAS_FORCED.load(Ordering::Relaxed)
        && let Some(backend) = FORCED.get()
    {
        return backend;
    }
    // This cell takes no lock, so a fork at any moment leaves the child able to read it.
    static CHOICE: OnceNonZeroUsize = OnceNonZeroUsize::new();
    let position = CHOICE.get_or_init(|| {
        let asked = std::env::var("RANKDROP_SIMD").unwrap_or_default();
        let cap = BACKENDS.iter().find(|(_, name)| *name == asked).map_or(Backend::Avx512, |pair| pair.0);
        NonZeroUsize::MIN.saturating_add(widest_backend().min(cap) as usize)
    });
    BACKENDS[position.get() - 1].0
}

/// Spares all but tests the slower look at [`FORCED`].
static WAS_FORCED: AtomicBool = AtomicBool::new(false);
thread_local!(static FORCED: std::cell::Cell<Option<Backend>> = const { std::cell::Cell::new(None) });

/// Runs `test` on this thread with each instruction set that the processor has.
pub fn on_every_backend(test: impl Fn()) {
    WAS_FORCED.store(true, Ordering::Relaxed);
    for (backend, _) in BACKENDS.into_iter().filter(|pair| pair.0 <= widest_backend()) {
        FORCED.set(Some(backend));
        test();
    }
    FORCED.set(None);
}

/// `with_backend!(S => body)` evaluates `body` with `S` as the [`Simd`] type of the chosen instruction set.
///
/// An x86 type implements [`Simd`] only with a proof of detection for its parameter. Each proof is a type
/// that is local to the branch taken after detection, so no safe code outside that branch can name it.
#[macro_export]
macro_rules! with_backend {
    ($simd:ident => $body:expr) => {{
        use $crate::simd;
        match simd::backend() {
            #[cfg(target_arch = "x86_64")]
            simd::Backend::Avx512 => {
                #[derive(Clone, Copy)]
                struct Proof;
                // SAFETY: `backend` returns only what it detected, and `Proof` is local to this branch.
                unsafe impl simd::Avx512Detected for Proof {}
                type $simd = simd::Avx512<Proof>;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            simd::Backend::Avx2 => {
                #[derive(Clone, Copy)]
                struct Proof;
                // SAFETY: as above.
                unsafe impl simd::Avx2Detected for Proof {}
                type $simd = simd::Avx2<Proof>;
                $body
            }
            _ => {
                type $simd = simd::Portable;
                $body
            }
        }
    }};
}

/// `dispatch!(kernel(a, b))` calls `kernel::<S>(a, b)` for the chosen instruction set S. The kernel
/// can take a constant too, as in `kernel::<4>(a, b)`.
#[macro_export]
macro_rules! dispatch {
    ($($call:tt)*) => {
        $crate::simd::with_backend!(Chosen => $crate::simd::call!(Chosen, $($call)*))
    };
}

/// `call!(S, kernel(a, b))` calls a kernel out of line, with the instruction set S. Recursive kernels need
/// this.
#[macro_export]
macro_rules! call {
    ($simd:ty, $kernel:ident $(::<$constant:tt>)? ($($argument:expr),* $(,)?)) => {
        <$simd as $crate::simd::Simd>::run(#[inline(always)] || $kernel::<$simd $(, $constant)?>($($argument),*))
    };
}

pub use {call, dispatch, with_backend};
