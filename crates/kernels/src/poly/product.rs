//! The product of two polynomials over F_p: schoolbook for short ones, and otherwise by the NTT, modulo p
//! or else over Z by the CRT.
//!
//! To vectorize a single product, eight consecutive coefficients fill a lane, and the NTT runs in Z = Y^8.
//! Its value at z is a polynomial modulo Y^8 − z, and those are multiplied by the schoolbook method.

use runtime::Result;

use super::{Poly, trimmed};
use crate::ntt::{Ntt, Plan};
use crate::simd::{Buffer, LANES, Lane, Modulo, Simd, dispatch};
use crate::{Field, vector};

/// Up to this length of the shorter factor, the schoolbook product is faster.
const SCHOOLBOOK_LEN: usize = 24;

pub fn mul(field: &Field, a: &[u64], b: &[u64]) -> Result<Poly> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        return Ok(Vec::new());
    }
    let (p, first) = (field.value(), &field.transforms()[0]);
    // For a small p, one auxiliary prime is enough if no coefficient of the product over Z can reach it.
    let fits_first = (short.len() as u128) * u128::from(p).pow(2) < first.prime().value().into();
    let transforms = &field.transforms()[..if fits_first { 1 } else { field.transforms().len() }];
    if short.len() <= SCHOOLBOOK_LEN * transforms.len() {
        let mut product = vec![0; a.len() + b.len() - 1];
        for (shift, &factor) in short.iter().enumerate() {
            vector::add_multiple(field.prime(), &mut product[shift..], factor, long);
        }
        return Ok(trimmed(product));
    }
    let mut product = convolve(first, a, b)?;
    if fits_first {
        vector::reduce(field.prime(), &mut product);
    } else if let [_, second] = transforms {
        // Garner's formula: the coefficient over Z is low + high·q0.
        let (q0, q1) = (first.prime().value(), second.prime());
        let inverse = q1.inverse(q0 % q1.value());
        for (low, other) in product.iter_mut().zip(convolve(second, a, b)?) {
            let high = q1.mul(q1.sub(other, *low % q1.value()), inverse);
            *low = (*low + high % p * (q0 % p)) % p;
        }
    }
    Ok(trimmed(product))
}

/// The product modulo the prime of `transform`, padded to a multiple of eight coefficients.
fn convolve(transform: &Ntt, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    let points = (a.len() + b.len() - 1).div_ceil(LANES);
    let plan = &transform.plan(points)?;
    let values = |factor: &[u64]| {
        let mut lanes = Buffer::new(plan.len);
        dispatch!(pack(plan, factor, &mut lanes));
        plan.forward(&mut lanes, factor.len().div_ceil(LANES));
        lanes
    };
    let (mut a, b) = (values(a), values(b));
    dispatch!(multiply_values(plan, &mut a, &b));
    plan.inverse(&mut a);
    let mut product = vec![[0; LANES]; points];
    dispatch!(unpack(plan, &a, &mut product));
    Ok(product.into_flattened())
}

#[inline(always)]
fn pack<S: Simd>(plan: &Plan, words: &[u64], lanes: &mut [Lane]) {
    let modulo = Modulo::<S>::new(plan.modulus);
    let (whole, tail) = words.as_chunks();
    for (words, lane) in whole.iter().zip(lanes.iter_mut()) {
        modulo.reduce(S::from_words(words)).store(lane);
    }
    if !tail.is_empty() {
        let mut words = [0; LANES];
        words[..tail.len()].copy_from_slice(tail);
        modulo.reduce(S::from_words(&words)).store(&mut lanes[whole.len()]);
    }
}

/// Multiplies each value of a by that of b, modulo Y^8 − z for its point z.
#[inline(always)]
fn multiply_values<S: Simd>(plan: &Plan, a: &mut [Lane], b: &[Lane]) {
    let modulo = Modulo::<S>::new(plan.modulus);
    for (index, (a, b)) in a.iter_mut().zip(b).enumerate() {
        // Each window of eight in z·b followed by b is the product of b by a power of Y.
        let (mut wrapped, mut sum) = (Lane::ZERO, S::splat(0.0));
        modulo.mul(S::load(b), S::splat(plan.point(index))).store(&mut wrapped);
        for shift in 0..LANES {
            sum = sum.add(modulo.mul(S::splat(a.0[shift]), S::window(&wrapped, b, LANES - shift)));
        }
        modulo.reduce(sum).store(a);
    }
}

#[inline(always)]
fn unpack<S: Simd>(plan: &Plan, lanes: &[Lane], words: &mut [[u64; LANES]]) {
    let (modulo, scale) = (Modulo::<S>::new(plan.modulus), S::splat(plan.scale as f64));
    for (lane, words) in lanes.iter().zip(words) {
        *words = modulo.words(modulo.mul(S::load(lane), scale));
    }
}
