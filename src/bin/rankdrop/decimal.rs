//! An interval as one number for the eye, with no digit that the interval does not support.

use rankdrop::{BigInt, BigRational, Interval};

/// Significant digits, unless the user names a precision.
pub const USUAL_DIGITS: i64 = 12;
/// The longest exact fraction shown, in bits per significant digit asked for.
const EXACT_BITS_PER_DIGIT: u64 = 5;

/// A short exact number is an integer or a fraction. Anything else has a decimal point, at most
/// `digits` significant digits, and an error below one unit of the last.
pub fn approximate(interval: &Interval, digits: i64) -> String {
    let Interval { low, high, .. } = interval;
    let denominator = low.denom() * high.denom();
    let (lower, upper) = (low.numer() * high.denom(), high.numer() * low.denom());
    let exact_bits = EXACT_BITS_PER_DIGIT.saturating_mul(digits.max(USUAL_DIGITS) as u64);
    if lower == upper && low.numer().bits() + low.denom().bits() <= exact_bits {
        return low.to_string();
    }
    // Unreduced, since a gcd would cost more than all the rest.
    let width = BigRational::new_raw(&upper - &lower, denominator.clone());
    let middle = BigRational::new_raw(lower + upper, denominator * 2);
    let by_width = magnitude(&width).map(|exponent| exponent + 1);
    let by_digits = magnitude(&middle).map(|exponent| exponent + 1 - digits);
    let last_place = by_width.max(by_digits).unwrap_or(0);
    let (above, below) = scaled(&middle, last_place);
    let units: BigInt = (above * 2 + &below) / (below * 2);
    let sign = if *middle.numer() < BigInt::ZERO && units != BigInt::ZERO { "-" } else { "" };
    format!("{sign}{}", place_point(&units.to_string(), last_place))
}

/// |value| / 10^exponent as a numerator and a denominator.
fn scaled(value: &BigRational, exponent: i64) -> (BigInt, BigInt) {
    let power = BigInt::from(10).pow(exponent.unsigned_abs() as u32);
    let size = BigInt::from(value.numer().magnitude().clone());
    if exponent < 0 { (size * power, value.denom().clone()) } else { (size, value.denom() * power) }
}

/// The floor of log10 |value|, unless the value is 0.
fn magnitude(value: &BigRational) -> Option<i64> {
    if *value.numer() == BigInt::ZERO {
        return None;
    }
    let bits_above = value.numer().bits() as f64 - value.denom().bits() as f64 + 1.0;
    let most = (bits_above * std::f64::consts::LOG10_2).ceil() as i64;
    (i64::MIN..=most).rev().find(|&exponent| {
        let (above, below) = scaled(value, exponent);
        above >= below
    })
}

/// Writes `units` times 10^`last_place`.
fn place_point(units: &str, last_place: i64) -> String {
    let whole_digits = units.len() as i64 + last_place;
    match (last_place, whole_digits) {
        (..0, 1..) => {
            let (whole, fraction) = units.split_at(whole_digits as usize);
            format!("{whole}.{fraction}")
        }
        (..0, -3..) => format!("0.{}{units}", "0".repeat(-whole_digits as usize)),
        _ => format!("{}.{}e{}", &units[..1], &units[1..], whole_digits - 1),
    }
}
