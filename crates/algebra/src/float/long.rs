//! Balls that carry their precision, so that they fit the interface of the other floating-point types.

use runtime::{Control, Result};

use super::{Float, Real};
use crate::ball::Ball;

/// The result of an operation has the greater precision of its operands.
#[derive(Clone, Debug)]
pub struct Long {
    pub ball: Ball,
    pub precision: i64,
}

impl Long {
    pub fn midpoint(&self) -> Self {
        Self { ball: self.ball.midpoint(), ..*self }
    }
}

impl Real for Long {
    type Constant = Self;

    fn constant(exact: &Ball, precision: i64) -> Self {
        Self { ball: exact.clone().rounded(precision), precision }
    }

    fn broadcast(constant: &Self) -> Self {
        constant.clone()
    }

    fn splat(value: f64) -> Self {
        Self { ball: Ball::of_double(value).expect("the double is finite"), precision: 64 }
    }

    fn add(&self, other: &Self) -> Self {
        let precision = self.precision.max(other.precision);
        Self { ball: self.ball.add(&other.ball, precision), precision }
    }

    fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    fn mul(&self, other: &Self) -> Self {
        let precision = self.precision.max(other.precision);
        Self { ball: self.ball.mul(&other.ball, precision), precision }
    }

    fn neg(&self) -> Self {
        Self { ball: self.ball.negated(), ..*self }
    }

    fn check(control: &Control) -> Result<()> {
        control.check()
    }
}

impl Float for Long {
    fn reciprocal(&self) -> Self {
        let ball = match self.ball.centre.is_zero() {
            true => Ball::default(),
            false => Ball::quotient(&1.into(), &self.ball.centre, self.precision).scaled(-self.ball.exponent),
        };
        Self { ball, ..*self }.midpoint()
    }

    fn if_less(&self, other: &Self, then: &Self, otherwise: &Self) -> Self {
        if self.any_less(other) { then.clone() } else { otherwise.clone() }
    }

    fn any_less(&self, other: &Self) -> bool {
        self.ball.compare(&other.ball).is_lt()
    }
}
