//! The base of a series, and how a convolution comes back from its residues.

use dashu_base::DivRem;
use dashu_int::IBig;

use super::linear::{Factor, RowTerm};
use crate::arith::rational::centered;
use crate::arith::simd::{Lane, Modulo, Simd, dispatch};
use crate::arith::transform::Transform;
use crate::arith::{Field, big};
use crate::control::Control;

/// Series in T over F_p, or integers in some base.
#[derive(Clone)]
pub(crate) struct Radix<'a> {
    pub(crate) field: &'a Field,
    pub(crate) control: &'a Control,
    /// What digits are reduced by.
    pub(super) base: u64,
    pub(crate) carries: bool,
    pub(super) transforms: &'a [Transform],
    /// The digits of 1, q_0 and q_0·q_1, for the transforms' primes q_i.
    weights: Vec<Vec<f64>>,
    /// Row i has the inverses of those numbers modulo q_i.
    inverses: Vec<Vec<u64>>,
}

impl<'a> Radix<'a> {
    /// F_p[[T]].
    pub(crate) fn series(field: &'a Field, control: &'a Control) -> Self {
        Self::new(field, control, field.value(), false, field.transforms())
    }

    /// The P-adic integers, for a transform prime P.
    pub(crate) fn p_adic(field: &'a Field, control: &'a Control) -> Self {
        Self::integers(field.value(), field, control)
    }

    /// Integers in a base between 2^46 and 2^49. The field only lends its transforms.
    pub(super) fn integers(base: u64, field: &'a Field, control: &'a Control) -> Self {
        Self::new(field, control, base, true, field.integer_transforms())
    }

    fn new(
        field: &'a Field,
        control: &'a Control,
        base: u64,
        carries: bool,
        transforms: &'a [Transform],
    ) -> Self {
        let mut radix =
            Self { field, control, base, carries, transforms, weights: Vec::new(), inverses: Vec::new() };
        let mut weight = IBig::ONE;
        for (i, transform) in transforms.iter().enumerate() {
            let prime = transform.prime();
            radix.weights.push(radix.digits_of(&weight));
            weight *= prime.value();
            let inverse = |earlier: &Transform| prime.inverse(earlier.prime().value() % prime.value());
            radix.inverses.push(transforms[..i].iter().map(inverse).collect());
        }
        radix
    }

    /// The same radix under another control, such as a single-threaded one.
    pub(crate) fn under<'b>(&self, control: &'b Control) -> Radix<'b>
    where
        'a: 'b,
    {
        Radix { control, ..self.clone() }
    }

    /// An integer as a series: all its digits where they carry, and else its residue.
    pub(crate) fn digits_of(&self, integer: &IBig) -> Vec<f64> {
        if !self.carries {
            let prime = self.field.prime();
            return vec![prime.balanced(prime.integer(integer))];
        }
        let mut digits = Vec::new();
        self.push_digits(
            integer.clone(),
            (big::bits(integer) / u64::from(self.base.ilog2())) as usize + 2,
            &mut digits,
        );
        digits.truncate(digits.iter().rposition(|&digit| digit != 0.0).map_or(0, |last| last + 1));
        digits
    }

    /// Appends `count` digits of an integer that has no more. Halving keeps it subquadratic.
    fn push_digits(&self, mut integer: IBig, count: usize, digits: &mut Vec<f64>) {
        let base = IBig::from(self.base);
        if count > 16 {
            let power = base.pow(count / 2);
            let low = centered(integer.clone(), &power);
            let high = (integer - &low) / power;
            self.push_digits(low, count / 2, digits);
            return self.push_digits(high, count - count / 2, digits);
        }
        for _ in 1..count {
            let digit = centered(integer.clone(), &base);
            integer = (integer - &digit).div_rem(&base).0;
            digits.push(digit.to_f64().value());
        }
        digits.push(integer.to_f64().value());
    }

    /// The integer with these digits.
    pub(crate) fn integer_of(&self, digits: &[f64]) -> IBig {
        if digits.len() <= 16 {
            return digits.iter().rev().fold(IBig::ZERO, |sum, &digit| sum * self.base + digit as i64);
        }
        let (low, high) = digits.split_at(digits.len() / 2);
        self.integer_of(low) + self.integer_of(high) * IBig::from(self.base).pow(low.len())
    }

    /// Digits that a sum of products can have beyond those of its convolution.
    pub(super) fn carry_len(&self) -> usize {
        if self.carries { 3 } else { 0 }
    }

    /// Garner's algorithm, one prime at a time. `values` times `scale` is a row of a convolution modulo
    /// the prime number `index`. `row` and `middle` keep the earlier mixed-radix digits, and after the
    /// last prime `row` has the result.
    pub(super) fn recombine(
        &self,
        index: usize,
        scale: u64,
        values: &mut [Lane],
        row: &mut [Lane],
        middle: &mut [Lane],
    ) {
        let (prime, len) = (self.transforms[index].prime(), values.len());
        let (modulus, scale) = (prime.value() as f64, prime.balanced(scale));
        let inverse = |earlier: usize| prime.balanced(self.inverses[index][earlier]);
        if index == 0 {
            let first = if self.transforms.len() == 1 { row } else { middle };
            return dispatch!(scale_into(modulus, scale, values, first));
        }
        let (first, second) = (&middle[..len], &mut row[..len]);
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
        self.combine_rows(&mut [(terms, row)]);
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

/// The last step of Garner's algorithm and the carries in one pass, where the first prime is the base:
/// the convolution is first + P·(second + q_1·third). `row` comes in with the second digits.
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
