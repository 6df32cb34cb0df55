//! The CRT for exact convolutions, by Garner's algorithm (1959). A convolution goes in modulo up to three
//! NTT primes q_i, one at a time, and its digits in the base of the series come out.
//!
//! Each coefficient is found in mixed radix, as a_0 + a_1·q_0 + a_2·q_0·q_1.

use dashu_int::IBig;

use super::accumulate::{Factor, RowTerm, combine_rows};
use super::balanced::balanced_digits;
use crate::ntt::Ntt;
use crate::simd::{Lane, Modulo, Simd, dispatch};

#[derive(Clone)]
pub(super) struct Garner<'a> {
    pub(super) transforms: &'a [Ntt],
    base: u64,
    carries: bool,
    /// The digits of 1, q_0 and q_0·q_1, for the transforms' primes q_i.
    weights: Vec<Vec<f64>>,
    /// Row i has the inverses of the earlier primes modulo q_i.
    inverses: Vec<Vec<u64>>,
}

impl<'a> Garner<'a> {
    pub(super) fn new(transforms: &'a [Ntt], base: u64, carries: bool) -> Self {
        let (mut weights, mut inverses, mut weight) = (Vec::new(), Vec::new(), IBig::ONE);
        for (i, transform) in transforms.iter().enumerate() {
            let (prime, mut digits) = (transform.prime(), balanced_digits(&weight, base));
            digits.truncate(if carries { usize::MAX } else { 1 });
            weights.push(digits);
            weight *= prime.value();
            let inverse = |earlier: &Ntt| prime.inverse(earlier.prime().value() % prime.value());
            inverses.push(transforms[..i].iter().map(inverse).collect());
        }
        Self { transforms, base, carries, weights, inverses }
    }

    /// Takes in the residues modulo q_index, which are `values` times `scale`. Between calls,
    /// `first_digits` keeps a_0 and `row` keeps a_1. After the last prime, `row` has the result.
    pub(super) fn recombine(
        &self,
        index: usize,
        scale: u64,
        values: &mut [Lane],
        row: &mut [Lane],
        first_digits: &mut [Lane],
    ) {
        let (prime, len) = (self.transforms[index].prime(), values.len());
        let (modulus, scale) = (prime.value() as f64, prime.balanced(scale));
        let inverse = |earlier: usize| prime.balanced(self.inverses[index][earlier]);
        if index == 0 {
            let first = if self.transforms.len() == 1 { row } else { first_digits };
            return dispatch!(scale_into(modulus, scale, values, first));
        }
        let (first, second) = (&first_digits[..len], &mut row[..len]);
        if index == 2 && self.base == self.transforms[0].prime().value() {
            let moduli = [0, 1, 2].map(|i| self.transforms[i].prime().value() as f64);
            return dispatch!(finish_p_adic(moduli, [scale, inverse(0), inverse(1)], values, first, row));
        }
        dispatch!(eliminate(modulus, scale, first, inverse(0), values));
        if index == 2 {
            dispatch!(eliminate(modulus, 1.0, second, inverse(1), values));
        }
        if index + 1 < self.transforms.len() {
            return second.copy_from_slice(values);
        }
        let kept = if index == 2 { second.to_vec() } else { Vec::new() };
        let parts = [first, if index == 2 { &kept } else { &*values }, values];
        let mut terms = Vec::new();
        for (row, weight) in parts.into_iter().zip(&self.weights) {
            let digits = weight.iter().enumerate().filter(|(_, digit)| **digit != 0.0);
            terms.extend(digits.map(|(shift, &digit)| RowTerm { row, factor: Factor::Scalar(digit), shift }));
        }
        combine_rows(self.base, self.carries, &mut [(terms, row)]);
    }
}

#[inline(always)]
fn scale_into<S: Simd>(modulus: f64, scale: f64, values: &[Lane], target: &mut [Lane]) {
    let (modulo, scale) = (Modulo::<S>::new(modulus), S::splat(scale));
    for (value, target) in values.iter().zip(target) {
        modulo.reduce(modulo.mul(S::load(value), scale)).store(target);
    }
}

/// values = (values · scale − known) · inverse.
#[inline(always)]
fn eliminate<S: Simd>(modulus: f64, scale: f64, known: &[Lane], inverse: f64, values: &mut [Lane]) {
    let (modulo, scale, inverse) = (Modulo::<S>::new(modulus), S::splat(scale), S::splat(inverse));
    for (value, known) in values.iter_mut().zip(known) {
        modulo.mul(modulo.mul(S::load(value), scale).sub(S::load(known)), inverse).store(value);
    }
}

/// The last step of Garner's algorithm and the carries in one pass, where the base P is q_0. A coefficient
/// is a_0 + P·(a_1 + q_1·a_2), so it adds to three successive digits. `row` comes in with the a_1.
#[inline(always)]
fn finish_p_adic<S: Simd>(
    moduli: [f64; 3],
    factors: [f64; 3],
    values: &[Lane],
    first: &[Lane],
    row: &mut [Lane],
) {
    let (base, q1, last) = (Modulo::<S>::new(moduli[0]), S::splat(moduli[1]), Modulo::<S>::new(moduli[2]));
    let (scale, over_p, over_q1) = (S::splat(factors[0]), S::splat(factors[1]), S::splat(factors[2]));
    let zero = S::splat(0.0);
    let (mut next, mut after_next, mut carry) = (zero, zero, zero);
    let (known, rest) = row.split_at_mut(values.len());
    for ((digit, value), first) in known.iter_mut().zip(values).zip(first) {
        let (first, second) = (S::load(first), S::load(digit));
        let quotient = last.mul(last.mul(S::load(value), scale).sub(first), over_p);
        let (high, low) = base.divide_product(last.mul(quotient.sub(second), over_q1), q1);
        let (overflow, remainder) = base.divide(first.add(next));
        remainder.add(carry).store(digit);
        (next, after_next, carry) = (after_next.add(second).add(low), high, overflow);
    }
    for digit in rest {
        let (overflow, remainder) = base.divide(next);
        remainder.add(carry).store(digit);
        (next, after_next, carry) = (after_next, zero, overflow);
    }
}
