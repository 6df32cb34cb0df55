//! Big numbers: dashu's inside, num's in the public interface.

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::{Error, Result};

pub(crate) fn public_integer(integer: &IBig) -> BigInt {
    let sign = match integer.sign() {
        Sign::Positive => num_bigint::Sign::Plus,
        Sign::Negative => num_bigint::Sign::Minus,
    };
    BigInt::from_bytes_le(sign, &integer.unsigned_abs().to_le_bytes())
}

pub(crate) fn inner_integer(integer: &BigInt) -> IBig {
    let (sign, bytes) = integer.to_bytes_le();
    let magnitude = IBig::from(UBig::from_le_bytes(&bytes));
    if sign == num_bigint::Sign::Minus { -magnitude } else { magnitude }
}

pub(crate) fn public_rational(rational: &RBig) -> BigRational {
    let denominator = rational.denominator().as_ibig();
    BigRational::new_raw(public_integer(rational.numerator()), public_integer(denominator))
}

pub(crate) fn inner_rational(rational: &BigRational) -> Result<RBig> {
    let denominator = inner_integer(rational.denom());
    if denominator.is_zero() {
        return Err(Error::input("division by zero"));
    }
    Ok(RBig::from_parts_signed(inner_integer(rational.numer()), denominator))
}

/// The length of the absolute value in bits.
pub(crate) fn bits(integer: &IBig) -> u64 {
    let words = integer.as_sign_words().1;
    let unused = |top: &dashu_int::Word| u64::from(top.leading_zeros());
    words.last().map_or(0, |top| words.len() as u64 * u64::from(dashu_int::Word::BITS) - unused(top))
}

/// Bits of the numerator and the denominator together; an integer's denominator counts for none.
pub(crate) fn rational_bits(rational: &RBig) -> u64 {
    bits(rational.numerator()) + rational.denominator().bit_len() as u64 - 1
}
