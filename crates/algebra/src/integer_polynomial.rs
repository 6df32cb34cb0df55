//! Polynomials over Z, as slices with the lowest degree first.

use dashu_base::DivRem;
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::{bit_length, content};
use runtime::{Control, Result};

/// The bits of the largest coefficient.
pub fn height(polynomial: &[IBig]) -> i64 {
    polynomial.iter().map(bit_length).max().unwrap_or(0)
}

pub fn derivative(polynomial: &[IBig]) -> Vec<IBig> {
    polynomial.iter().enumerate().skip(1).map(|(i, coefficient)| coefficient * i).collect()
}

/// The value at a/b times b^(number of coefficients − 1).
pub fn homogeneous_value(polynomial: &[IBig], point: &RBig, control: &Control) -> Result<IBig> {
    let (mut value, mut power) = (IBig::ZERO, IBig::ONE);
    for coefficient in polynomial.iter().rev() {
        control.check()?;
        value = value * point.numerator() + coefficient * &power;
        power *= point.denominator();
    }
    Ok(value)
}

/// The quotient in Z\[Y\], if there is one. Both have a non-zero leading coefficient.
pub fn exact_quotient(dividend: &[IBig], divisor: &[IBig], control: &Control) -> Result<Option<Vec<IBig>>> {
    let Some((leading, lower)) = divisor.split_last().filter(|_| divisor.len() <= dividend.len()) else {
        return Ok(None);
    };
    // A true quotient obeys the bound of Mignotte (1974), so a failing division can stop before its
    // numbers grow.
    let most_bits = height(dividend) + 2 * dividend.len() as i64;
    let mut rest = dividend.to_vec();
    for shift in (0..dividend.len() - lower.len()).rev() {
        let (term, remainder) = (&rest[shift + lower.len()]).div_rem(leading);
        if !remainder.is_zero() || bit_length(&term) > most_bits {
            return Ok(None);
        }
        for (entry, coefficient) in rest[shift..].iter_mut().zip(lower) {
            control.check()?;
            *entry -= coefficient * &term;
        }
        rest[shift + lower.len()] = term;
    }
    let quotient = rest.split_off(lower.len());
    Ok(rest.iter().all(IBig::is_zero).then_some(quotient))
}

/// The polynomial over the greatest common divisor of its coefficients. It is not zero.
pub fn primitive(polynomial: &[IBig], control: &Control) -> Result<Vec<IBig>> {
    let content = content(polynomial.iter(), control)?;
    polynomial.iter().map(|coefficient| control.check().map(|()| coefficient / &content)).collect()
}
