//! Convolutions of digits by the floating-point FFT, for a short prime P.
//!
//! Its inputs must have 17 bits for the rounded results to be right. A residue modulo P is taken whole. A
//! digit in the base P³ is split into three in the base P, which are joined again after the convolution.

use super::{Digits, View};
use crate::fft::{ComplexLane, Fft, Plan};
use crate::simd::{Buffer, Lane, Modulo, Simd, dispatch};

#[derive(Clone, Copy)]
pub(super) struct Rounding<'a> {
    pub(super) fft: &'a Fft,
    prime: f64,
    /// The base is the prime to this power, and so a digit has this many parts.
    parts: usize,
}

impl<'a> Rounding<'a> {
    /// For series, whose digits are residues.
    pub(super) fn whole(fft: &'a Fft, prime: u64) -> Self {
        Self { fft, prime: prime as f64, parts: 1 }
    }

    /// For integers in the base prime³.
    pub(super) fn in_thirds(fft: &'a Fft, prime: u64) -> Self {
        Self { fft, prime: prime as f64, parts: 3 }
    }

    /// The points for a convolution of this many digits. Its last parts reach into one more digit.
    pub(super) fn points(&self, digits: usize) -> usize {
        self.parts * (digits + 1) - 1
    }

    /// The first pass of the transform of `row`.
    pub(super) fn begin(&self, plan: &Plan, row: &[Lane], values: &mut [ComplexLane]) {
        if self.parts == 1 {
            return plan.begin_real(row, values);
        }
        let mut parts = Buffer::new(self.parts * row.len());
        dispatch!(cut_in_thirds::<1>(self.prime, row, &mut parts));
        plan.begin_real(&parts, values);
    }

    /// Undoes the first pass of a convolution of `digits` digits, and fills `row` with it times `scale`.
    pub(super) fn end(
        &self,
        plan: &Plan,
        scale: f64,
        values: &[ComplexLane],
        digits: usize,
        row: &mut [Lane],
    ) {
        if self.parts == 1 {
            plan.end_real(values, row);
            return dispatch!(round_to_residues(self.prime, scale, row));
        }
        let mut parts = Buffer::new(self.parts * row.len());
        let (found, beyond) = parts.split_at_mut(self.points(digits).min(self.parts * row.len()));
        plan.end_real(values, found);
        beyond.fill(Lane::ZERO);
        dispatch!(round_and_join_thirds::<1>(self.prime, scale, &parts, row));
    }

    /// [`Self::begin`] for complex integers and a cyclic plan. `data` has their real and imaginary parts in turn.
    pub(super) fn begin_complex(&self, plan: &Plan, number: View, data: &mut [Lane]) {
        let terms = self.parts * number.len;
        if number.rows < 2 {
            data[..2 * terms].fill(Lane::ZERO);
        }
        for part in 0..number.rows {
            dispatch!(cut_in_thirds::<2>(self.prime, number.row(part), &mut data[part..]));
        }
        plan.begin(data.as_chunks_mut().0, terms);
    }

    /// [`Self::end`] for the digits from `first` on, which the plan must have room for. The first lacks its carry.
    pub(super) fn end_complex(&self, plan: &Plan, data: &mut [Lane], first: usize, number: &mut Digits) {
        let wanted = self.parts * first..self.parts * (first + number.view().len);
        plan.end(data.as_chunks_mut().0, wanted.clone());
        for (part, row) in number.rows_mut().enumerate() {
            dispatch!(round_and_join_thirds::<2>(
                self.prime,
                plan.scale(),
                &data[2 * wanted.start + part..],
                row
            ));
        }
    }
}

/// The parts are `STEP` lanes apart.
#[inline(always)]
fn cut_in_thirds<S: Simd, const STEP: usize>(prime: f64, digits: &[Lane], parts: &mut [Lane]) {
    let modulo = Modulo::<S>::new(prime);
    for (digit, parts) in digits.iter().zip(parts.chunks_mut(3 * STEP)) {
        let (rest, low) = modulo.divide(S::load(digit));
        let (high, middle) = modulo.divide(rest);
        low.store(&mut parts[0]);
        middle.store(&mut parts[STEP]);
        high.store(&mut parts[2 * STEP]);
    }
}

#[inline(always)]
fn round_to_residues<S: Simd>(prime: f64, scale: f64, row: &mut [Lane]) {
    let (modulo, scale) = (Modulo::<S>::new(prime), S::splat(scale));
    for digit in row {
        modulo.reduce(modulo.rounded_product(S::load(digit), scale)).store(digit);
    }
}

/// Rounds the coefficients, and forms low + middle·P + high·P² from each three. That would not fit a
/// double, so the multiples of P³ in the last two terms are first moved to the next digit.
#[inline(always)]
fn round_and_join_thirds<S: Simd, const STEP: usize>(
    prime: f64,
    scale: f64,
    parts: &[Lane],
    row: &mut [Lane],
) {
    let (square, scale) = (prime * prime, S::splat(scale));
    let (by_prime, by_square) = (Modulo::<S>::new(prime), Modulo::<S>::new(square));
    let (by_base, mut next, mut carry) = (Modulo::<S>::new(prime * square), S::splat(0.0), S::splat(0.0));
    for (digit, parts) in row.iter_mut().zip(parts.chunks(3 * STEP)) {
        let (low, middle, high) = (&parts[0], &parts[STEP], &parts[2 * STEP]);
        let low = by_base.rounded_product(S::load(low), scale).add(next);
        let (middle_excess, middle) = by_square.divide(by_base.rounded_product(S::load(middle), scale));
        let (high_excess, high) = by_prime.divide(by_base.rounded_product(S::load(high), scale));
        let (overflow, remainder) =
            by_base.divide(high.mul_add(S::splat(square), middle.mul_add(S::splat(prime), low)));
        remainder.add(carry).store(digit);
        (next, carry) = (middle_excess.add(high_excess), overflow);
    }
}
