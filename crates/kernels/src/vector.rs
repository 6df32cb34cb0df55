//! Vectors over F_p, as slices of residues in [0, p).

use crate::Prime;
use crate::simd::{LANES, Modulo, Simd, dispatch};

/// target += factor · source, over the length of `source`.
pub fn add_multiple(prime: Prime, target: &mut [u64], factor: u64, source: &[u64]) {
    let (targets, target_tail) = target[..source.len()].as_chunks_mut();
    let (sources, source_tail) = source.as_chunks();
    if !sources.is_empty() {
        dispatch!(add_multiple_kernel(prime, targets, factor, sources));
    }
    for (a, &b) in target_tail.iter_mut().zip(source_tail) {
        *a = prime.add(*a, prime.mul(factor, b));
    }
}

#[inline(always)]
fn add_multiple_kernel<S: Simd>(
    prime: Prime,
    target: &mut [[u64; LANES]],
    factor: u64,
    source: &[[u64; LANES]],
) {
    let (modulo, factor) = (Modulo::<S>::new(prime.value() as f64), S::splat(factor as f64));
    for (a, b) in target.iter_mut().zip(source) {
        *a = modulo.words(S::from_words(a).add(modulo.mul(factor, S::from_words(b))));
    }
}

/// Replaces words below 2^52 by their residues. Their number is a multiple of eight.
pub fn reduce(prime: Prime, words: &mut [u64]) {
    dispatch!(reduce_kernel(prime, words.as_chunks_mut().0));
}

#[inline(always)]
fn reduce_kernel<S: Simd>(prime: Prime, words: &mut [[u64; LANES]]) {
    let modulo = Modulo::<S>::new(prime.value() as f64);
    for words in words {
        *words = modulo.words(S::from_words(words));
    }
}

/// The dot product, over the shorter length.
pub fn dot(prime: Prime, a: &[u64], b: &[u64]) -> u64 {
    let len = a.len().min(b.len());
    let ((a, a_tail), (b, b_tail)) = (a[..len].as_chunks(), b[..len].as_chunks());
    let lanes = if a.is_empty() { [0; LANES] } else { dispatch!(dot_kernel(prime, a, b)) };
    let tail = a_tail.iter().zip(b_tail).map(|(&x, &y)| prime.mul(x, y));
    lanes.into_iter().chain(tail).fold(0, |sum, term| prime.add(sum, term))
}

#[inline(always)]
fn dot_kernel<S: Simd>(prime: Prime, a: &[[u64; LANES]], b: &[[u64; LANES]]) -> [u64; LANES] {
    let modulo = Modulo::<S>::new(prime.value() as f64);
    let mut sum = S::splat(0.0);
    // A reduced product has magnitude at most 5/8, so a sum of sixteen stays exact.
    for (a, b) in a.chunks(16).zip(b.chunks(16)) {
        for (x, y) in a.iter().zip(b) {
            sum = sum.add(modulo.mul(S::from_words(x), S::from_words(y)));
        }
        sum = modulo.reduce(sum);
    }
    modulo.words(sum)
}
