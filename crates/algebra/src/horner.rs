//! Horner's rule in fixed point, for an integer polynomial at an exact real or complex point.
//!
//! Each step has its own unit, so that all roundings weigh the same in the result. Only the bits of a coefficient that
//! matter are read.

use dashu_int::IBig;
use kernels::big::{bit_length, shifted};
use runtime::{Control, Result};

/// Fractional bits of the logarithms.
const LOG_FRACTION: u32 = 28;

/// Bounds on the powers of a number x.
#[derive(Clone, Copy)]
pub(crate) struct PowerBounds {
    /// At least log2 |x|, in units of 2^-([`LOG_FRACTION`] + 1).
    logarithm: i128,
}

impl PowerBounds {
    /// For |x| ≤ `bound`·2^`exponent`, where `bound` is positive.
    pub(crate) fn new(bound: &IBig, exponent: i64) -> Self {
        Self { logarithm: 2 * (upper_logarithm(bound) + (i128::from(exponent) << LOG_FRACTION)) }
    }

    /// For √x.
    pub(crate) fn square_root(self) -> Self {
        Self { logarithm: (self.logarithm + 1) >> 1 }
    }

    /// |x|^i ≤ 2^weight(i).
    pub(crate) fn weight(self, i: usize) -> i64 {
        -((-self.logarithm * i as i128) >> (LOG_FRACTION + 1)) as i64
    }
}

/// The two parts of the value at (x + i·y)·2^`exponent`, in units of 2^`unit`.
///
/// Step i counts in units of 2^(`unit` − weight(i)), so each rounding moves the result by less than one unit. A step
/// rounds the real part twice, and the imaginary part once unless y is zero.
pub(crate) fn horner(
    polynomial: &[IBig],
    ([x, y], exponent): ([&IBig; 2], i64),
    powers: PowerBounds,
    unit: i64,
    control: &Control,
) -> Result<[IBig; 2]> {
    let (mut re, mut im) = (IBig::ZERO, IBig::ZERO);
    for (i, coefficient) in polynomial.iter().enumerate().rev() {
        control.check()?;
        let weight = powers.weight(i);
        let shift = exponent + weight - powers.weight(i + 1);
        if !y.is_zero() {
            (re, im) = (shifted(&(&re * x - &im * y), shift), shifted(&(re * y + im * x), shift));
        } else if !re.is_zero() {
            re = shifted(&(re * x), shift);
        }
        if bit_length(coefficient) + weight > unit {
            re += shifted(coefficient, weight - unit);
        }
    }
    Ok([re, im])
}

/// An upper bound on log2 of a positive integer, in units of 2^-[`LOG_FRACTION`]. It uses integers
/// alone, so that results do not depend on the platform's floating point.
fn upper_logarithm(integer: &IBig) -> i128 {
    const ONE: u32 = 60;
    let whole = bit_length(integer) - 1;
    let leading = u128::try_from(shifted(integer, i64::from(ONE) - whole)).expect("it has 61 bits");
    let (mut mantissa, mut logarithm) = (leading + 1, i128::from(whole));
    for _ in 0..LOG_FRACTION {
        mantissa = (mantissa * mantissa).div_ceil(1 << ONE);
        logarithm *= 2;
        if mantissa >= 2 << ONE {
            mantissa = mantissa.div_ceil(2);
            logarithm += 1;
        }
    }
    logarithm + 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_is_a_tight_upper_bound() {
        for number in (1..2000u64).chain([(1 << 40) - 1, 1 << 40, u64::MAX]) {
            let bound = upper_logarithm(&number.into()) as f64 / f64::from(1 << LOG_FRACTION);
            assert!((0.0..1e-8).contains(&(bound - (number as f64).log2())), "{number}");
        }
    }
}
