//! The ring that series belong to, and the conversion between integers and their digits.

use std::sync::Arc;

use dashu_int::IBig;
use runtime::Control;

use super::balanced::balanced_digits;
use super::garner::Garner;
use super::rounding::Rounding;
use super::scratch::Scratch;
use crate::Field;

/// F_p\[\[T\]\], or integers in some base, with what arithmetic on their [`super::Digits`] needs.
#[derive(Clone)]
pub struct Radix<'a> {
    pub field: &'a Field,
    pub control: &'a Control,
    /// The modulus of a digit: p for series in T, and the base for integers.
    pub base: u64,
    /// True for integers.
    pub carries: bool,
    pub(super) convolution: Convolution<'a>,
    pub scratch: Arc<Scratch>,
}

/// How digits are convolved.
#[derive(Clone)]
pub(super) enum Convolution<'a> {
    /// Exactly, by NTTs and the CRT.
    Ntt(Garner<'a>),
    /// By a rounded FFT, for a short prime.
    Fft(Rounding<'a>),
}

impl<'a> Radix<'a> {
    /// F_p\[\[T\]\].
    pub fn series(field: &'a Field, control: &'a Control) -> Self {
        let convolution = match field.fft() {
            Some(fft) => Convolution::Fft(Rounding::whole(fft, field.value())),
            None => Convolution::Ntt(Garner::new(field.transforms(), field.value(), false)),
        };
        Self { field, control, base: field.value(), carries: false, convolution, scratch: Arc::default() }
    }

    /// The P-adic integers: in the base P for an NTT prime, P² for a medium one, and P³ for a short one.
    pub fn p_adic(field: &'a Field, control: &'a Control) -> Self {
        let Some(fft) = field.fft() else {
            return Self::integers(field.value().pow((1u64 << 49).ilog(field.value())), field, control);
        };
        let convolution = Convolution::Fft(Rounding::in_thirds(fft, field.value()));
        Self {
            field,
            control,
            base: field.value().pow(3),
            carries: true,
            convolution,
            scratch: Arc::default(),
        }
    }

    /// Integers in a base between 2^46 and 2^49. The field serves only for its NTTs.
    pub(super) fn integers(base: u64, field: &'a Field, control: &'a Control) -> Self {
        let convolution = Convolution::Ntt(Garner::new(field.integer_transforms(), base, true));
        Self { field, control, base, carries: true, convolution, scratch: Arc::default() }
    }

    /// The same radix under another control, such as a single-threaded one.
    pub fn under<'b>(&self, control: &'b Control) -> Radix<'b>
    where
        'a: 'b,
    {
        Radix { control, ..self.clone() }
    }

    pub fn digit_bits(&self) -> f64 {
        (self.base as f64).log2()
    }

    /// The precision, in whole digits, of a value known modulo the prime: 1, or 0 if the base is a higher power.
    pub fn residue_precision(&self) -> usize {
        usize::from(self.base == self.field.value())
    }

    /// How many linear lifting steps, each gaining one power of the prime, take a residue to a whole digit.
    pub fn steps_to_first_digit(&self) -> u32 {
        self.base.ilog(self.field.value()) - 1
    }

    /// An integer as a series: all its digits where they carry, and else its residue.
    pub fn digits_of(&self, integer: &IBig) -> Vec<f64> {
        if self.carries {
            return balanced_digits(integer, self.base);
        }
        let prime = self.field.prime();
        vec![prime.balanced(prime.integer(integer))]
    }

    /// The integer with these digits.
    pub fn integer_of(&self, digits: &[f64]) -> IBig {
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
}
