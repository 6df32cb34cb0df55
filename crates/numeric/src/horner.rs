//! Horner's rule for an integer polynomial at an exact complex point, to a given absolute error.

use algebra::ball::{Ball, LOG_FRACTION, upper_logarithm};
use algebra::float::Complex;
use dashu_int::IBig;
use kernels::big::{bit_length, shifted};
use runtime::{Control, Result};

/// (`re` + i·`im`)·2^`exponent`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dyadic {
    pub(crate) re: IBig,
    pub(crate) im: IBig,
    pub(crate) exponent: i64,
}

impl Dyadic {
    /// The centre, rounded down to multiples of 2^`exponent`.
    pub(crate) fn new(number: &Complex<Ball>, exponent: i64) -> Self {
        let Complex { re, im } = number.map(|part| shifted(&part.centre, part.exponent - exponent));
        Self { re, im, exponent }
    }

    pub(crate) fn balls(&self) -> Complex<Ball> {
        Complex { re: &self.re, im: &self.im }.map(|&part| Ball::exact(part.clone(), self.exponent))
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let part = |a, b| shifted(a, self.exponent - exponent) - shifted(b, other.exponent - exponent);
        Self { re: part(&self.re, &other.re), im: part(&self.im, &other.im), exponent }
    }

    /// The value of a polynomial, with an error below 2^`error` in each part. Only the bits of a coefficient that matter
    /// for this are read.
    pub(crate) fn evaluate(
        &self,
        polynomial: &[IBig],
        error: i64,
        control: &Control,
    ) -> Result<Complex<Ball>> {
        // The point's i-th power is at most 2^weight(i) in absolute value.
        let square = (&self.re * &self.re + &self.im * &self.im).max(IBig::ONE);
        let twice_logarithm = upper_logarithm(&square) + (i128::from(2 * self.exponent) << LOG_FRACTION);
        let weight = |i: usize| -((-twice_logarithm * i as i128) >> (LOG_FRACTION + 1)) as i64;
        // Step i counts in units of 2^(exponent − weight(i)). It rounds the real part twice and the imaginary part once,
        // which moves the result by less than 3·2^exponent.
        let radius = IBig::from(3 * polynomial.len());
        let exponent = error - bit_length(&radius);
        let (mut re, mut im) = (IBig::ZERO, IBig::ZERO);
        for (i, coefficient) in polynomial.iter().enumerate().rev() {
            control.check()?;
            let shift = self.exponent + weight(i) - weight(i + 1);
            let (real, imaginary) = (&re * &self.re - &im * &self.im, re * &self.im + im * &self.re);
            (re, im) = (
                shifted(&real, shift) + shifted(coefficient, weight(i) - exponent),
                shifted(&imaginary, shift),
            );
        }
        Ok(Complex { re, im }.map(|part| Ball { centre: part.clone(), radius: radius.clone(), exponent }))
    }
}
