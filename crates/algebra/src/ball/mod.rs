//! Ball arithmetic: real numbers as a midpoint and a radius (van der Hoeven 2009; Johansson 2017).
//!
//! Every operation returns a ball that contains the exact result for all numbers in its operands.

use std::cmp::Ordering;

use dashu_base::{Abs, FloatEncoding};
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::{bit_length, scaled_quotient, shifted};
use runtime::{Control, Result};

use crate::horner::{PowerBounds, horner};

/// The numbers within `radius`·2^`exponent` of `centre`·2^`exponent`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ball {
    pub centre: IBig,
    pub radius: IBig,
    pub exponent: i64,
}

runtime::wire_struct!(Ball { centre, radius, exponent });

impl Ball {
    pub fn exact(centre: IBig, exponent: i64) -> Self {
        Self { centre, radius: IBig::ZERO, exponent }
    }

    /// The closed interval between two multiples of 2^`exponent`.
    pub fn between(low: &IBig, high: &IBig, exponent: i64) -> Self {
        Self { centre: low + high, radius: high - low, exponent: exponent - 1 }
    }

    /// A rational number to a relative error of about 2^-`precision`.
    pub fn rational(number: &RBig, precision: i64) -> Self {
        Self::quotient(number.numerator(), number.denominator().as_ibig(), precision)
    }

    pub fn quotient(numerator: &IBig, denominator: &IBig, precision: i64) -> Self {
        if denominator.is_one() || numerator.is_zero() {
            return Self::exact(numerator.clone(), 0).rounded(precision);
        }
        let shift = precision + bit_length(denominator) - bit_length(numerator);
        Self { centre: scaled_quotient(numerator, denominator, shift), radius: IBig::ONE, exponent: -shift }
    }

    /// The exact value of a double, if it is finite.
    pub fn of_double(value: f64) -> Option<Self> {
        let (mantissa, exponent) = value.decode().ok()?;
        Some(if mantissa == 0 { Self::default() } else { Self::exact(mantissa.into(), exponent.into()) })
    }

    /// The centre to about 53 bits, or infinite or zero beyond the range of doubles.
    pub fn to_double(&self) -> f64 {
        let dropped = (bit_length(&self.centre) - 62).max(0);
        let leading = i64::try_from(&self.centre >> dropped as usize).expect("it has 62 bits");
        scaled_double(leading as f64, self.exponent + dropped)
    }

    /// The centre.
    pub fn to_rational(&self) -> RBig {
        RBig::from_parts_signed(
            shifted(&self.centre, self.exponent.max(0)),
            shifted(&IBig::ONE, (-self.exponent).max(0)),
        )
    }

    pub fn midpoint(&self) -> Self {
        Self::exact(self.centre.clone(), self.exponent)
    }

    /// Its numbers times 2^`shift`.
    pub fn scaled(self, shift: i64) -> Self {
        Self { exponent: self.exponent + shift, ..self }
    }

    /// The exponent of a power of two that none of its absolute values is below; `None` if it holds zero.
    pub fn least_size(&self) -> Option<i64> {
        let least = (&self.centre).abs() - &self.radius;
        (least > IBig::ZERO).then(|| bit_length(&least) + self.exponent - 1)
    }

    pub fn low(&self) -> Self {
        Self::exact(&self.centre - &self.radius, self.exponent)
    }

    pub fn high(&self) -> Self {
        Self::exact(&self.centre + &self.radius, self.exponent)
    }

    /// Whether all its numbers are positive, or all negative; `None` if it holds zero.
    pub fn is_positive(&self) -> Option<bool> {
        ((&self.centre).abs() > self.radius).then(|| self.centre > IBig::ZERO)
    }

    /// About the number of leading bits that are known; negative if none is.
    pub fn accuracy(&self) -> i64 {
        bit_length(&self.centre) - bit_length(&self.radius) - 1
    }

    /// Compares the centres.
    pub fn compare(&self, other: &Self) -> Ordering {
        let sign = |ball: &Self| ball.centre.cmp(&IBig::ZERO);
        if sign(self) != sign(other) || self.centre.is_zero() {
            return sign(self).cmp(&sign(other));
        }
        match (bit_length(&self.centre) + self.exponent).cmp(&(bit_length(&other.centre) + other.exponent)) {
            Ordering::Equal => {
                let exponent = self.exponent.min(other.exponent);
                self.with_exponent(exponent).centre.cmp(&other.with_exponent(exponent).centre)
            }
            by_size if sign(self).is_lt() => by_size.reverse(),
            by_size => by_size,
        }
    }

    /// A ball in units of 2^`exponent` that holds this one.
    pub fn with_exponent(&self, exponent: i64) -> Self {
        let shift = self.exponent - exponent;
        let is_cut = self.centre.trailing_zeros().is_some_and(|zeros| (zeros as i64) < -shift);
        let radius = -shifted(&-&self.radius, shift) + u8::from(is_cut);
        Self { centre: shifted(&self.centre, shift), radius, exponent }
    }

    /// The smallest ball that holds both.
    pub fn hull(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let (a, b) = (self.with_exponent(exponent), other.with_exponent(exponent));
        Self::between(&a.low().centre.min(b.low().centre), &a.high().centre.max(b.high().centre), exponent)
    }

    /// This ball rounded outwards to a width of at most 2^-`precision` · max(1, |x|) / 2, for each x
    /// in it. If it is too wide for that, the error is about the number of bits that are missing.
    pub fn shortened(&self, precision: i64) -> std::result::Result<Self, i64> {
        let unit = self.least_size().unwrap_or(0).max(0) - precision - 3;
        let excess = bit_length(&self.radius) + self.exponent - unit;
        if self.radius.is_zero() || excess <= 0 {
            return Ok(self.with_exponent(unit));
        }
        Err(excess)
    }

    pub fn negated(&self) -> Self {
        Self { centre: -&self.centre, ..self.clone() }
    }

    /// The sum, to `precision` bits of the larger operand.
    pub fn add(&self, other: &Self, precision: i64) -> Self {
        let (Some(size), Some(other_size)) = (self.size(), other.size()) else {
            return if self.size().is_some() { self.clone() } else { other.clone() };
        };
        let exponent = self.exponent.min(other.exponent).max(size.max(other_size) - precision);
        let (a, b) = (self.with_exponent(exponent), other.with_exponent(exponent));
        Self { centre: a.centre + b.centre, radius: a.radius + b.radius, exponent }
    }

    /// The product, to `precision` bits.
    pub fn mul(&self, other: &Self, precision: i64) -> Self {
        let radius =
            (&self.centre).abs() * &other.radius + ((&other.centre).abs() + &other.radius) * &self.radius;
        Self { centre: &self.centre * &other.centre, radius, exponent: self.exponent + other.exponent }
            .rounded(precision)
    }

    /// The reciprocal, unless the ball holds zero.
    pub fn reciprocal(&self) -> Option<Self> {
        self.is_positive()?;
        let (size, shift) = ((&self.centre).abs(), 2 * bit_length(&self.centre) + 2);
        let centre = scaled_quotient(&IBig::ONE, &self.centre, shift);
        // |1/x − 1/c| ≤ |1/c| · r / (|c| − r), and both divisions round.
        let radius = ((&centre).abs() + 1u8) * &self.radius / (size - &self.radius) + 2u8;
        Some(Self { centre, radius, exponent: -shift - self.exponent })
    }

    /// The values of an integer polynomial on this ball, to about `precision` bits of its largest
    /// term. Only those bits of each coefficient are read. The radius tends to zero as this ball
    /// shrinks to any point, zero included, and `precision` grows.
    pub fn evaluate(&self, polynomial: &[IBig], precision: i64, control: &Control) -> Result<Self> {
        let magnitude = (&self.centre).abs() + &self.radius;
        if magnitude.is_zero() {
            return Ok(Self::exact(polynomial.first().cloned().unwrap_or_default(), 0));
        }
        // For each x in the ball, |x| ≤ magnitude, |x|^i ≤ 2^weight(i), and each term is below 2^top.
        let powers = PowerBounds::new(&magnitude, self.exponent);
        let largest_term = |least_degree: usize| {
            let terms = polynomial.iter().enumerate().skip(least_degree).filter(|(_, c)| !c.is_zero());
            terms.map(|(i, coefficient)| bit_length(coefficient) + powers.weight(i)).max()
        };
        let Some(top) = largest_term(0) else { return Ok(Self::default()) };
        let exponent = top - precision;
        let point = ([&self.centre, &IBig::ZERO], self.exponent);
        let [centre, _] = horner(polynomial, point, powers, exponent, control)?;
        // The derivative is at most count² · 2^varying / magnitude on the ball, where 2^varying bounds the
        // terms of positive degree. Around zero, radius / magnitude does not shrink with the ball, so
        // there the constant term must stay out of that bound.
        let varying = if self.is_positive().is_some() { top } else { largest_term(1).unwrap_or(exponent) };
        let count = IBig::from(polynomial.len());
        let spread = scaled_quotient(&(&count * &count * &self.radius), &magnitude, varying - exponent) + 1u8;
        Ok(Self { centre, radius: spread + count * 2u8, exponent })
    }

    /// The exponent of a power of two above all its absolute values; `None` for an exact zero.
    pub fn size(&self) -> Option<i64> {
        let length = bit_length(&self.centre).max(bit_length(&self.radius));
        (length > 0).then_some(length + self.exponent + 1)
    }

    /// Drops the bits beyond `precision`, and those far below the radius.
    pub fn rounded(self, precision: i64) -> Self {
        match (bit_length(&self.centre) - precision).max(bit_length(&self.radius) - 32) {
            _ if self.size().is_none() => Self::default(),
            excess @ 1.. => self.with_exponent(self.exponent + excess),
            _ => self,
        }
    }
}

/// `value`·2^`shift`, which is exact unless it leaves the range of normal doubles.
pub fn scaled_double(value: f64, shift: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    let shift = shift.clamp(-2044, 2046);
    value * power(shift / 2) * power(shift - shift / 2)
}

/// The positions of `balls` in increasing order, in groups: the hulls of two groups are disjoint,
/// and within a group the balls overlap in a chain.
pub fn overlapping_groups(balls: &[Ball]) -> Vec<Vec<usize>> {
    let lows: Vec<Ball> = balls.iter().map(Ball::low).collect();
    let mut order: Vec<usize> = (0..balls.len()).collect();
    runtime::sort::by(&mut order, |&a, &b| lows[a].compare(&lows[b]));
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut group_end = Ball::default();
    for position in order {
        let high = balls[position].high();
        match groups.last_mut() {
            Some(group) if lows[position].compare(&group_end).is_le() => {
                group.push(position);
                group_end = std::cmp::max_by(group_end, high, Ball::compare);
            }
            _ => {
                groups.push(vec![position]);
                group_end = high;
            }
        }
    }
    groups
}

#[cfg(test)]
mod tests;
