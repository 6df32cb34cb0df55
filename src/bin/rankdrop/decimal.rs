//! An interval as one number for a reader, with no digit that the interval does not support.

use std::fmt::{self, Display, Formatter};

use rankdrop::{BigInt, BigRational, Interval};

/// Significant digits, unless the user names a precision.
pub const USUAL_DIGITS: i64 = 12;
/// The longest exact fraction shown, in bits per significant digit asked for.
const EXACT_BITS_PER_DIGIT: u64 = 5;

/// A number as a table shows it.
#[derive(Clone)]
pub enum Number {
    /// Shown as an integer or a fraction.
    Exact(BigRational),
    /// `units` times 10^`last_place`, with an error below one unit. It is shown with a decimal point.
    Decimal { units: BigInt, last_place: i64 },
}

impl Number {
    /// Exact if the interval is a short fraction, and else rounded to at most `digits` significant digits.
    pub fn new(interval: &Interval, digits: i64) -> Self {
        let Interval { low, high, .. } = interval;
        let denominator = low.denom() * high.denom();
        let (lower, upper) = (low.numer() * high.denom(), high.numer() * low.denom());
        let exact_bits = EXACT_BITS_PER_DIGIT.saturating_mul(digits.max(USUAL_DIGITS) as u64);
        if lower == upper && low.numer().bits() + low.denom().bits() <= exact_bits {
            return Self::Exact(low.clone());
        }
        // Unreduced, since a gcd would cost more than all the rest.
        let width = BigRational::new_raw(&upper - &lower, denominator.clone());
        let middle = BigRational::new_raw(lower + upper, denominator * 2);
        let by_width = magnitude(&width).map(|exponent| exponent + 1);
        let by_digits = magnitude(&middle).map(|exponent| exponent + 1 - digits);
        let last_place = by_width.max(by_digits).unwrap_or(0);
        let (above, below) = scaled(&middle, last_place);
        let size: BigInt = (above * 2 + &below) / (below * 2);
        if size == BigInt::from(1) && by_width == Some(last_place) {
            return Self::without_digits(last_place);
        }
        Self::Decimal { units: if *middle.numer() < BigInt::ZERO { -size } else { size }, last_place }
    }

    /// One unit at `last_place`, give or take one, has no certain digit. So only its size is shown, as in `0.e-19`.
    pub fn without_digits(last_place: i64) -> Self {
        Self::Decimal { units: BigInt::ZERO, last_place: last_place + 1 }
    }

    /// Decimal text such as `-1.25e-7`, rounded if it has more than `digits` significant digits.
    pub fn shortened(text: &str, digits: i64) -> String {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all = format!("{}{fraction}", whole.trim_start_matches('-'));
        let all = all.trim_start_matches('0');
        let Some(kept) = all.get(..=digits as usize) else { return text.to_owned() };
        let size: BigInt = (kept.parse::<BigInt>().expect("these are digits") + 5) / 10;
        let exponent: i64 = exponent.parse().expect("it is an integer");
        let last_place = exponent - fraction.len() as i64 + all.len() as i64 - digits;
        Self::Decimal { units: if text.starts_with('-') { -size } else { size }, last_place }.to_string()
    }

    /// The least and the greatest value that a reader must allow for, not in lowest terms.
    pub fn range(&self) -> [BigRational; 2] {
        match self {
            Self::Exact(value) => [value.clone(), value.clone()],
            Self::Decimal { units, last_place } => {
                let power = BigInt::from(10).pow(last_place.unsigned_abs() as u32);
                [units - 1, units + 1].map(|end| match last_place {
                    ..0 => BigRational::new_raw(end, power.clone()),
                    _ => BigRational::from(end * &power),
                })
            }
        }
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(value) => write!(f, "{value}"),
            Self::Decimal { units, last_place } => {
                let sign = if *units < BigInt::ZERO { "-" } else { "" };
                write!(f, "{sign}{}", place_point(&units.magnitude().to_string(), *last_place))
            }
        }
    }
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
    // The lengths in bits give the answer to within two, so the search is short.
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
