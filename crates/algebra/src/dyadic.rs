//! Exact complex numbers with a power of two as their denominator.

use dashu_int::IBig;
use kernels::big::{bit_length, shifted};
use runtime::{Control, Result};

use crate::ball::Ball;
use crate::float::Complex;
use crate::horner::{PowerBounds, horner};

/// (`re` + i·`im`)·2^`exponent`.
#[derive(Clone, Debug, Default)]
pub struct Dyadic {
    pub re: IBig,
    pub im: IBig,
    pub exponent: i64,
}

impl Dyadic {
    /// The centre, rounded down to multiples of 2^`exponent`.
    pub fn new(number: &Complex<Ball>, exponent: i64) -> Self {
        let Complex { re, im } = number.map(|part| shifted(&part.centre, part.exponent - exponent));
        Self { re, im, exponent }
    }

    pub fn balls(&self) -> Complex<Ball> {
        Complex { re: &self.re, im: &self.im }.map(|&part| Ball::exact(part.clone(), self.exponent))
    }

    pub fn sub(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let part = |a, b| shifted(a, self.exponent - exponent) - shifted(b, other.exponent - exponent);
        Self { re: part(&self.re, &other.re), im: part(&self.im, &other.im), exponent }
    }

    /// The value of a polynomial, with an error below 2^`error` in each part.
    pub fn evaluate(&self, polynomial: &[IBig], error: i64, control: &Control) -> Result<Complex<Ball>> {
        let square = (&self.re * &self.re + &self.im * &self.im).max(IBig::ONE);
        let powers = PowerBounds::new(&square, 2 * self.exponent).square_root();
        let radius = IBig::from(3 * polynomial.len());
        let exponent = error - bit_length(&radius);
        let [re, im] = horner(polynomial, ([&self.re, &self.im], self.exponent), powers, exponent, control)?;
        Ok(Complex { re, im }.map(|part| Ball { centre: part.clone(), radius: radius.clone(), exponent }))
    }
}
