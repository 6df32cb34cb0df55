//! Intervals of doubles with outward rounding (Moore, 1966). Ends may be infinite, but are never NaN.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// What polynomials and matrices need of a double or an interval.
pub(super) trait Number:
    Copy + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn of(range: Range) -> Self;
    fn power(self, exponent: u32) -> Self;
    fn is_positive(self) -> bool;
}

impl Number for f64 {
    fn of(range: Range) -> Self {
        range.low
    }

    fn power(self, exponent: u32) -> Self {
        (1..exponent).fold(self, |power, _| power * self)
    }

    fn is_positive(self) -> bool {
        self > 0.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Range {
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Range {
    pub(super) const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    /// From ends that were rounded to nearest. `max` and `min` turn a NaN into an infinite end.
    pub(super) fn outward(low: f64, high: f64) -> Self {
        Self { low: low.next_down().max(f64::NEG_INFINITY), high: high.next_up().min(f64::INFINITY) }
    }

    pub(super) fn middle(self) -> f64 {
        0.5 * self.low + 0.5 * self.high
    }

    pub(super) fn width(self) -> f64 {
        self.high - self.low
    }

    pub(super) fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub(super) fn is_bounded(self) -> bool {
        self.width().is_finite()
    }

    pub(super) fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub(super) fn intersection(self, other: Self) -> Option<Self> {
        Some(Self { low: self.low.max(other.low), high: self.high.min(other.high) })
            .filter(|it| it.low <= it.high)
    }

    fn is_zero(self) -> bool {
        self.low == 0.0 && self.high == 0.0
    }

    /// Around four products or quotients of ends. Zero times infinity is a NaN that `min` and `max` pass over, and the
    /// other three cover its place.
    fn spanning(ends: [f64; 4]) -> Self {
        Self::outward(ends.into_iter().fold(f64::NAN, f64::min), ends.into_iter().fold(f64::NAN, f64::max))
    }
}

impl From<f64> for Range {
    fn from(value: f64) -> Self {
        Self { low: value, high: value }
    }
}

impl Neg for Range {
    type Output = Self;

    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Add for Range {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        // A zero stays exact, since its neighbours are subnormal, and slow.
        if self.is_zero() { other } else { Self::outward(self.low + other.low, self.high + other.high) }
    }
}

impl Sub for Range {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Range {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return 0.0.into();
        }
        let product = Self::spanning([
            self.low * other.low,
            self.low * other.high,
            self.high * other.low,
            self.high * other.high,
        ]);
        let is_natural = self.low >= 0.0 && other.low >= 0.0;
        Self { low: if is_natural { product.low.max(0.0) } else { product.low }, ..product }
    }
}

impl Div for Range {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        if other.low <= 0.0 && other.high >= 0.0 {
            return Self::ALL;
        }
        self * Self::outward(1.0 / other.high, 1.0 / other.low)
    }
}

impl Number for Range {
    fn of(range: Range) -> Self {
        range
    }

    fn power(self, exponent: u32) -> Self {
        let power = |base: Self| (1..exponent).fold(base, |power, _| power * base);
        match exponent {
            1 => self,
            _ if exponent.is_multiple_of(2) => {
                power(Self { low: self.low.max(-self.high).max(0.0), high: self.magnitude() })
            }
            _ => Self { low: power(self.low.into()).low, high: power(self.high.into()).high },
        }
    }

    fn is_positive(self) -> bool {
        self.low > 0.0
    }
}

#[cfg(test)]
mod tests {
    use dashu_ratio::RBig;
    use proptest::prelude::*;
    use testing::seeded_cases;

    use super::*;

    /// An interval, perhaps with infinite or zero ends, and a number in it.
    fn member() -> impl Strategy<Value = (Range, f64)> {
        let gap = || prop_oneof![Just(0.0), 0.0..4.0, Just(f64::INFINITY)];
        (prop_oneof![Just(0.0), -3.0..3.0], gap(), gap())
            .prop_map(|(x, below, above)| (Range { low: x - below, high: x + above }, x))
    }

    proptest! {
        #![proptest_config(seeded_cases(2000))]

        #[test]
        fn operations_enclose_the_exact_result((a, x) in member(), (b, y) in member(), exponent in 1..6u32) {
            let [x, y] = [x, y].map(|it| RBig::try_from(it).unwrap());
            let mut results = vec![(a + b, &x + &y), (a - b, &x - &y), (a * b, &x * &y), (a.power(exponent), x.pow(exponent as _))];
            results.extend((!y.is_zero()).then(|| (a / b, &x / &y)));
            for (range, exact) in results {
                prop_assert!(range.low == f64::NEG_INFINITY || RBig::try_from(range.low).unwrap() <= exact);
                prop_assert!(range.high == f64::INFINITY || RBig::try_from(range.high).unwrap() >= exact);
            }
        }
    }
}
