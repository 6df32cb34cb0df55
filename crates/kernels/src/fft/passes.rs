//! The kernels for one pass of an FFT: twiddle factors and butterflies, over all its blocks.
//!
//! The first pass has kernels of its own, which neither read the zero padding of a polynomial nor write the
//! coefficients that are not wanted.

use std::ops::Range;
use std::slice::ChunksExact;

use super::butterfly::{Complex, butterfly};
use super::{ComplexLane, Pass, Product, Twiddle};
use crate::simd::{Lane, Prefetcher, Simd, call, with_backend};

const ZERO: ComplexLane = [Lane::ZERO; 2];

/// Calls `kernel::<S, R>` for the radix R of its first argument.
macro_rules! dispatch_radix {
    ($kernel:ident($pass:expr, $($argument:expr),*)) => {
        with_backend!(S => match $pass.radix {
            3 => call!(S, $kernel::<3>($pass, $($argument),*)),
            4 => call!(S, $kernel::<4>($pass, $($argument),*)),
            5 => call!(S, $kernel::<5>($pass, $($argument),*)),
            6 => call!(S, $kernel::<6>($pass, $($argument),*)),
            7 => call!(S, $kernel::<7>($pass, $($argument),*)),
            _ => call!(S, $kernel::<8>($pass, $($argument),*)),
        })
    };
}

pub(super) fn forward(pass: &Pass, blocks: &mut [ComplexLane], first_block: usize, ahead: &mut Prefetcher) {
    *ahead = dispatch_radix!(forward_blocks(pass, blocks, first_block, *ahead));
}

pub(super) fn inverse(pass: &Pass, blocks: &mut [ComplexLane], first_block: usize, ahead: &mut Prefetcher) {
    *ahead = dispatch_radix!(inverse_blocks(pass, blocks, first_block, *ahead));
}

/// The last pass, fused with a pointwise product.
pub(super) fn multiply(
    pass: &Pass,
    blocks: &mut [ComplexLane],
    first_block: usize,
    product: &Product,
    ahead: &mut Prefetcher,
) {
    *ahead = dispatch_radix!(multiply_blocks(pass, blocks, first_block, product, *ahead));
}

pub(super) fn cyclic_forward(pass: &Pass, data: &mut [ComplexLane], terms: usize) {
    dispatch_radix!(first_cyclic_forward(pass, data, terms));
}

pub(super) fn cyclic_inverse(pass: &Pass, data: &mut [ComplexLane], wanted: Range<usize>) {
    dispatch_radix!(first_cyclic_inverse(pass, data, wanted));
}

pub(super) fn real_forward(pass: &Pass, source: &[Lane], values: &mut [ComplexLane]) {
    dispatch_radix!(first_real_forward(pass, source, values));
}

pub(super) fn real_inverse(pass: &Pass, values: &[ComplexLane], target: &mut [Lane]) {
    dispatch_radix!(first_real_inverse(pass, values, target));
}

#[inline(always)]
fn apply_twiddles<S: Simd, const R: usize>(z: &mut [Complex<S>; R], twiddles: &[Twiddle]) {
    S::compound(
        #[inline(always)]
        || {
            for s in 1..R {
                z[s] = z[s].mul(Complex::splat(twiddles[s - 1]));
            }
        },
    )
}

#[inline(always)]
fn load<S: Simd, const R: usize>(block: &[ComplexLane], first: usize, stride: usize) -> [Complex<S>; R] {
    S::compound(
        #[inline(always)]
        || {
            let mut z = [Complex::load(&ZERO); R];
            for (s, z) in z.iter_mut().enumerate() {
                *z = Complex::load(&block[first + s * stride]);
            }
            z
        },
    )
}

#[inline(always)]
fn store<S: Simd, const R: usize>(
    z: [Complex<S>; R],
    block: &mut [ComplexLane],
    first: usize,
    stride: usize,
) {
    S::compound(
        #[inline(always)]
        || {
            for (s, z) in z.iter().enumerate() {
                z.store(&mut block[first + s * stride]);
            }
        },
    )
}

#[inline(always)]
fn swapped<S: Simd, const R: usize>(mut z: [Complex<S>; R]) -> [Complex<S>; R] {
    S::compound(
        #[inline(always)]
        || {
            for z in &mut z {
                *z = z.swapped();
            }
            z
        },
    )
}

/// One butterfly with its twiddle factors.
#[inline(always)]
fn forward_butterfly<S: Simd, const R: usize>(
    mut z: [Complex<S>; R],
    twiddles: &[Twiddle],
) -> [Complex<S>; R] {
    S::compound(
        #[inline(always)]
        || {
            apply_twiddles(&mut z, twiddles);
            butterfly(&mut z);
            z
        },
    )
}

/// Its inverse, but for a factor of R.
#[inline(always)]
fn inverse_butterfly<S: Simd, const R: usize>(z: [Complex<S>; R], twiddles: &[Twiddle]) -> [Complex<S>; R] {
    S::compound(
        #[inline(always)]
        || {
            let mut z = swapped(z);
            butterfly(&mut z);
            apply_twiddles(&mut z, twiddles);
            swapped(z)
        },
    )
}

/// The twiddles of each block from `first_block` on.
#[inline(always)]
fn twiddles_from<const R: usize>(pass: &Pass, first_block: usize) -> ChunksExact<'_, Twiddle> {
    pass.twiddles[first_block * (R - 1)..].chunks_exact(R - 1)
}

#[inline(always)]
fn forward_blocks<S: Simd, const R: usize>(
    pass: &Pass,
    blocks: &mut [ComplexLane],
    first_block: usize,
    mut ahead: Prefetcher,
) -> Prefetcher {
    let (stride, twiddles) = (pass.stride, twiddles_from::<R>(pass, first_block));
    for (block, twiddles) in blocks.chunks_exact_mut(R * stride).zip(twiddles) {
        for j in 0..stride {
            ahead.advance::<S>();
            store(forward_butterfly(load::<S, R>(block, j, stride), twiddles), block, j, stride);
        }
    }
    ahead
}

#[inline(always)]
fn inverse_blocks<S: Simd, const R: usize>(
    pass: &Pass,
    blocks: &mut [ComplexLane],
    first_block: usize,
    mut ahead: Prefetcher,
) -> Prefetcher {
    let (stride, twiddles) = (pass.stride, twiddles_from::<R>(pass, first_block));
    for (block, twiddles) in blocks.chunks_exact_mut(R * stride).zip(twiddles) {
        for j in 0..stride {
            ahead.advance::<S>();
            store(inverse_butterfly(load::<S, R>(block, j, stride), twiddles), block, j, stride);
        }
    }
    ahead
}

#[inline(always)]
fn multiply_blocks<S: Simd, const R: usize>(
    pass: &Pass,
    blocks: &mut [ComplexLane],
    first_block: usize,
    product: &Product,
    mut ahead: Prefetcher,
) -> Prefetcher {
    let (factors, summands) =
        (product.factor.as_chunks::<R>().0, product.summand.unwrap_or_default().as_chunks::<R>().0);
    let blocks = blocks.as_chunks_mut::<R>().0.iter_mut().zip(twiddles_from::<R>(pass, first_block));
    for (index, (block, twiddles)) in (first_block..).zip(blocks) {
        ahead.advance::<S>();
        let mut z = forward_butterfly(load::<S, R>(block, 0, 1), twiddles);
        let summand = summands.get(index).unwrap_or(const { &[ZERO; R] });
        for ((z, factor), summand) in z.iter_mut().zip(&factors[index]).zip(summand) {
            *z = z.mul_add(Complex::load(factor), Complex::load(summand));
        }
        store(if product.then_inverse { inverse_butterfly(z, twiddles) } else { z }, block, 0, 1);
    }
    ahead
}

/// The first pass modulo X^n − 1, whose twiddle factors are all 1.
#[inline(always)]
fn first_cyclic_forward<S: Simd, const R: usize>(pass: &Pass, data: &mut [ComplexLane], terms: usize) {
    for j in 0..pass.stride {
        let (mut z, source) = ([Complex::<S>::load(&ZERO); R], &data[..terms]);
        for (s, z) in z.iter_mut().enumerate() {
            *z = Complex::load(source.get(j + s * pass.stride).unwrap_or(&ZERO));
        }
        butterfly(&mut z);
        store(z, data, j, pass.stride);
    }
}

#[inline(always)]
fn first_cyclic_inverse<S: Simd, const R: usize>(
    pass: &Pass,
    data: &mut [ComplexLane],
    wanted: Range<usize>,
) {
    for j in 0..pass.stride {
        let mut z = swapped(load::<S, R>(data, j, pass.stride));
        butterfly(&mut z);
        let target = &mut data[wanted.clone()];
        for (s, z) in z.iter().enumerate() {
            if let Some(pair) = target.get_mut((j + s * pass.stride).wrapping_sub(wanted.start)) {
                z.swapped().store(pair);
            }
        }
    }
}

/// Modulo X^n − i, the upper half of a real polynomial is the imaginary part.
#[inline(always)]
fn first_real_forward<S: Simd, const R: usize>(pass: &Pass, source: &[Lane], values: &mut [ComplexLane]) {
    let (low, high) = source.split_at(source.len().min(values.len()));
    let twiddles = &pass.twiddles[..R - 1];
    for j in 0..pass.stride {
        let mut z = [Complex::<S>::load(&ZERO); R];
        for (s, z) in z.iter_mut().enumerate() {
            z.re = S::load(low.get(j + s * pass.stride).unwrap_or(&Lane::ZERO));
            z.im = S::load(high.get(j + s * pass.stride).unwrap_or(&Lane::ZERO));
        }
        store(forward_butterfly(z, twiddles), values, j, pass.stride);
    }
}

#[inline(always)]
fn first_real_inverse<S: Simd, const R: usize>(pass: &Pass, values: &[ComplexLane], target: &mut [Lane]) {
    let (low, high) = target.split_at_mut(target.len().min(values.len()));
    let twiddles = &pass.twiddles[..R - 1];
    for j in 0..pass.stride {
        for (s, z) in inverse_butterfly(load::<S, R>(values, j, pass.stride), twiddles).iter().enumerate() {
            if let Some(lane) = low.get_mut(j + s * pass.stride) {
                z.re.store(lane);
            }
            if let Some(lane) = high.get_mut(j + s * pass.stride) {
                z.im.store(lane);
            }
        }
    }
}
