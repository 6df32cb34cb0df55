//! Helpers for big numbers. The library computes with dashu's types; its public interface has num's.

use dashu_base::{BitTest, DivEuclid, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_bigint::BigInt;
use num_rational::BigRational;
use runtime::{Control, Error, Result};

pub fn public_integer(integer: &IBig) -> BigInt {
    let sign = match integer.sign() {
        Sign::Positive => num_bigint::Sign::Plus,
        Sign::Negative => num_bigint::Sign::Minus,
    };
    BigInt::from_bytes_le(sign, &integer.unsigned_abs().to_le_bytes())
}

pub fn inner_integer(integer: &BigInt) -> IBig {
    let (sign, bytes) = integer.to_bytes_le();
    let magnitude = IBig::from(UBig::from_le_bytes(&bytes));
    if sign == num_bigint::Sign::Minus { -magnitude } else { magnitude }
}

pub fn public_rational(rational: &RBig) -> BigRational {
    let denominator = rational.denominator().as_ibig();
    BigRational::new_raw(public_integer(rational.numerator()), public_integer(denominator))
}

pub fn inner_rational(rational: &BigRational) -> Result<RBig> {
    let denominator = inner_integer(rational.denom());
    if denominator.is_zero() {
        return Err(Error::input("division by zero"));
    }
    Ok(RBig::from_parts_signed(inner_integer(rational.numer()), denominator))
}

/// The length of the absolute value in bits.
#[inline]
pub fn bits(integer: &IBig) -> u64 {
    let words = integer.as_sign_words().1;
    let unused = |top: &dashu_int::Word| u64::from(top.leading_zeros());
    words.last().map_or(0, |top| words.len() as u64 * u64::from(dashu_int::Word::BITS) - unused(top))
}

/// The bits of the absolute value, as a signed number so that it can be added to an exponent.
#[inline]
pub fn bit_length(integer: &IBig) -> i64 {
    bits(integer) as i64
}

/// `integer`·2^`shift`, rounded down.
pub fn shifted(integer: &IBig, shift: i64) -> IBig {
    let distance = shift.unsigned_abs() as usize;
    if shift >= 0 { integer << distance } else { integer >> distance }
}

/// `numerator`·2^`shift` / `denominator`, with an error below one. It is rounded down if the
/// denominator is positive.
pub fn scaled_quotient(numerator: &IBig, denominator: &IBig, shift: i64) -> IBig {
    if denominator < &IBig::ZERO {
        return scaled_quotient(&-numerator, &-denominator, shift);
    }
    shifted(numerator, shift).div_euclid(denominator)
}

/// Bits of the numerator and the denominator together; an integer's denominator counts for none.
pub fn rational_bits(rational: &RBig) -> u64 {
    bits(rational.numerator()) + rational.denominator().bit_len() as u64 - 1
}

/// Refuses a number that the input implies, such as the 2^1000000 in (2x)^1000000, when it is far
/// beyond the limit on written constants.
pub fn check_derived_size(bits: u64) -> Result<()> {
    let limit = 2 * runtime::limits::CONSTANT_BITS;
    if bits > limit {
        return Err(Error::limit(format!(
            "the input implies a number of {bits} bits; the limit is {limit} bits"
        )));
    }
    Ok(())
}

/// a·b, unless it is past the limit of [`check_derived_size`].
pub fn bounded_product(a: &IBig, b: &IBig) -> Result<IBig> {
    check_derived_size(bits(a) + bits(b))?;
    Ok(a * b)
}

/// The logarithm of the absolute value, to base 2; −∞ for zero.
pub fn log2(integer: &IBig) -> f64 {
    let dropped = bits(integer).saturating_sub(64);
    (integer >> dropped as usize).to_f64().value().abs().log2() + dropped as f64
}

/// The greatest common divisor, with gcd(0, 0) = 0.
pub fn gcd(a: &IBig, b: &IBig) -> IBig {
    if a.is_zero() && b.is_zero() { IBig::ZERO } else { dashu_base::Gcd::gcd(a, b).into() }
}

/// The least common multiple of positive integers.
pub fn lcm(a: &IBig, b: &IBig) -> Result<IBig> {
    if b.is_one() || a == b { Ok(a.clone()) } else { bounded_product(a, &(b / gcd(a, b))) }
}

/// The greatest common divisor of a list; 1 if all are zero.
pub fn content<'a>(integers: impl Iterator<Item = &'a IBig>, control: &Control) -> Result<IBig> {
    let mut content = IBig::ZERO;
    for integer in integers {
        control.check()?;
        content = gcd(&content, integer);
        if content.is_one() {
            break;
        }
    }
    Ok(content.max(IBig::ONE))
}
