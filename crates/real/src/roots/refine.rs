//! Quadratic interval refinement (Abbott 2014) of one irrational root, with values in ball arithmetic
//! (Kerber and Sagraloff 2011). An isolating interval goes in, and a ball of any precision comes out.

use algebra::ball::Ball;
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::{bit_length, scaled_quotient, shifted};
use runtime::{Control, Result};

use super::isolate::IsolatingInterval;

/// Bits of a value beyond those that a secant step uses.
const GUARD_BITS: i64 = 6;

/// A root whose absolute value lies between the two `ends`, which are positive and count in units of
/// 2^`exponent`.
#[derive(Clone, Debug)]
pub(super) struct Bracket<'a> {
    polynomial: &'a [IBig],
    is_negative: bool,
    ends: [IBig; 2],
    exponent: i64,
    /// The polynomial at the ends, with certain and opposite signs.
    values: [Ball; 2],
    /// The next secant step tries to gain this many bits.
    step_bits: i64,
    /// About the bits that cancel in the polynomial's derivative near the root.
    cancellation: i64,
}

impl<'a> Bracket<'a> {
    /// Moves the ends of `root` inwards to binary fractions. The polynomial has no rational root, so
    /// the sign at each can be found.
    pub(super) fn new(polynomial: &'a [IBig], root: &IsolatingInterval, control: &Control) -> Result<Self> {
        let mut bracket = Self {
            polynomial,
            is_negative: root.is_negative,
            ends: Default::default(),
            exponent: 0,
            values: Default::default(),
            step_bits: 2,
            cancellation: 64,
        };
        let scaled = |number: &RBig, shift: i64| {
            scaled_quotient(number.numerator(), number.denominator().as_ibig(), shift)
        };
        let size =
            |number: &RBig| bit_length(number.numerator()) - bit_length(number.denominator().as_ibig());
        let coarsest = size(&(&root.high - &root.low)).min(size(&root.low));
        let mut extra = 16;
        // The new ends tend to the old ones, and the root is strictly between those, so this ends.
        loop {
            let exponent = coarsest - extra;
            let ends = [scaled(&root.low, -exponent) + 1u8, scaled(&root.high, -exponent) - 1u8];
            let common_bits = bit_length(&ends[1]) - bit_length(&(&ends[1] - &ends[0]));
            let mut value = |end: &IBig| bracket.value(end, exponent, GUARD_BITS, common_bits, control);
            let values = [value(&ends[0])?, value(&ends[1])?];
            if values.each_ref().map(Ball::is_positive)
                == [root.starts_positive, !root.starts_positive].map(Some)
            {
                return Ok(Self { ends, exponent, values, ..bracket });
            }
            extra *= 2;
        }
    }

    pub(super) fn cancellation(&self) -> i64 {
        self.cancellation
    }

    /// The root, to a relative error of about 2^-`precision`.
    pub(super) fn refine(&mut self, precision: i64, control: &Control) -> Result<Ball> {
        // While the ends differ in order of magnitude, bisect the range of their exponents.
        while bit_length(&self.ends[1]) - bit_length(&self.ends[0]) > 2 {
            let middle = shifted(&IBig::ONE, (bit_length(&self.ends[0]) + bit_length(&self.ends[1])) / 2);
            let value = self.value(&middle, self.exponent, GUARD_BITS, 0, control)?;
            let side = usize::from(value.is_positive() != self.values[0].is_positive());
            (self.ends[side], self.values[side]) = (middle, value);
        }
        // A miss halves the step, and a step of one bit is a bisection, which cannot miss.
        while self.common_bits() < precision {
            let missing = precision - self.common_bits();
            let step_bits = self.step_bits.min(missing);
            let is_hit = self.secant_step(step_bits, (2 * step_bits).min(missing - step_bits), control)?;
            self.step_bits = if is_hit { self.step_bits.max(2 * step_bits) } else { step_bits / 2 };
        }
        let ball = Ball::between(&self.ends[0], &self.ends[1], self.exponent);
        Ok(if self.is_negative { ball.negated() } else { ball })
    }

    /// The leading bits that the ends have in common.
    fn common_bits(&self) -> i64 {
        bit_length(&self.ends[0]) - bit_length(&(&self.ends[1] - &self.ends[0]))
    }

    /// Cuts the bracket into 2^`step_bits` parts, and moves to the one that the secant points at if the
    /// root is there. With two parts it always is. Returns whether it moved. New values are accurate
    /// enough for a further step of `next_step_bits`.
    fn secant_step(&mut self, step_bits: i64, next_step_bits: i64, control: &Control) -> Result<bool> {
        let common_bits = self.common_bits().max(0);
        for side in 0..2 {
            if self.values[side].accuracy() < step_bits + GUARD_BITS {
                let end = self.ends[side].clone();
                self.values[side] =
                    self.value(&end, self.exponent, step_bits + GUARD_BITS, common_bits, control)?;
            }
        }
        let size = |value: &Ball| bit_length(&value.centre) + value.exponent;
        let unit = size(&self.values[0]).max(size(&self.values[1])) - step_bits - GUARD_BITS;
        let [first, last] = self.values.each_ref().map(|value| value.with_exponent(unit).centre);
        let parts = shifted(&IBig::ONE, step_bits);
        let nearest = (scaled_quotient(&first, &(&first - last), step_bits + 1) + 1u8) >> 1;
        let nearest = nearest.clamp(IBig::ONE, &parts - 1u8);

        let (origin, width) = (shifted(&self.ends[0], step_bits), &self.ends[1] - &self.ends[0]);
        let (exponent, first_sign) = (self.exponent - step_bits, self.values[0].is_positive());
        let mut sample = |index: &IBig| -> Result<(IBig, Ball)> {
            let point = &origin + index * &width;
            let value = match index {
                _ if index.is_zero() => self.values[0].clone(),
                _ if *index == parts => self.values[1].clone(),
                _ => self.value(
                    &point,
                    exponent,
                    next_step_bits + GUARD_BITS,
                    common_bits + step_bits,
                    control,
                )?,
            };
            Ok((point, value))
        };
        let near = sample(&nearest)?;
        let is_before = near.1.is_positive() == first_sign;
        let other = sample(&if is_before { nearest + 1u8 } else { nearest - 1u8 })?;
        if other.1.is_positive() == near.1.is_positive() {
            return Ok(false);
        }
        let (low, high) = if is_before { (near, other) } else { (other, near) };
        (self.ends, self.values, self.exponent) = ([low.0, high.0], [low.1, high.1], exponent);
        Ok(true)
    }

    /// The polynomial at ±`size`·2^`exponent`, to `accuracy` bits. That point shares about `common_bits`
    /// bits with the root. It is rational, so the value is not zero and some precision is enough.
    fn value(
        &mut self,
        size: &IBig,
        exponent: i64,
        accuracy: i64,
        common_bits: i64,
        control: &Control,
    ) -> Result<Ball> {
        let point = Ball::exact(if self.is_negative { -size } else { size.clone() }, exponent);
        loop {
            let precision = accuracy + common_bits + self.cancellation;
            control.check_memory(precision as f64 * 4.0, "refining a real point")?;
            let value = point.evaluate(self.polynomial, precision, control)?;
            match value.accuracy() {
                known if known >= accuracy => return Ok(value),
                known @ 1.. => self.cancellation += accuracy - known + 16,
                _ => self.cancellation *= 2,
            }
        }
    }
}
