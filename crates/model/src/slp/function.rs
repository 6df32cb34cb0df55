//! Evaluates an objective or an inequality by its straight-line program: exactly, on a box, or modulo a prime.

use std::collections::HashMap;

use algebra::ball::Ball;
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::{Algebra, Poly, Rationals, Ring, poly};
use runtime::{Control, Result};

use crate::slp::{Op, Operations};

/// A polynomial, or a quotient of two. It is only evaluated at points where it is defined.
pub struct Function<'a> {
    pub operations: &'a Operations,
    numerator: u32,
    pub denominator: Option<u32>,
    /// How often each operation is used; zero for those of other functions.
    uses: Vec<u32>,
}

impl<'a> Function<'a> {
    pub fn new(operations: &'a Operations, numerator: u32, denominator: Option<u32>) -> Self {
        let uses = operations.use_counts(denominator.into_iter().chain([numerator]));
        Self { operations, numerator, denominator, uses }
    }

    pub fn operation_count(&self) -> usize {
        self.uses.iter().filter(|&&uses| uses > 0).count()
    }

    pub fn exact(&self, point: &[RBig], control: &Control) -> Result<RBig> {
        let (numerator, denominator) = self.evaluate(&Rationals, point, RBig::clone, control)?;
        Ok(numerator / denominator.unwrap_or(RBig::ONE))
    }

    /// A ball around its range on a box, with roundings to `precision` bits; `None` if the box is too
    /// large to keep the denominator from zero.
    pub fn enclose(&self, sides: &[Ball], precision: i64, control: &Control) -> Result<Option<Ball>> {
        control.check_memory(
            self.most_live() as f64 * (precision as f64 / 4.0 + 64.0),
            "a value at a real point",
        )?;
        let constant = |constant: &RBig| Ball::rational(constant, precision);
        let (numerator, denominator) = self.evaluate(&Balls(precision), sides, constant, control)?;
        let Some(denominator) = denominator else { return Ok(Some(numerator)) };
        // A reciprocal is only as accurate as its operand is long.
        let reciprocal = denominator.with_exponent(denominator.exponent - precision).reciprocal();
        Ok(reciprocal.map(|reciprocal| numerator.mul(&reciprocal, precision)))
    }

    /// Its values modulo a prime; `None` if a denominator vanishes there.
    pub fn modular(&self, algebra: &Algebra, point: &[Poly], control: &Control) -> Result<Option<Poly>> {
        let prime = algebra.field.prime();
        let denominator = |constant: &RBig| prime.integer(constant.denominator().as_ibig());
        let is_undefined = |(op, &uses): (&Op, &u32)| {
            uses > 0
                && matches!(*op, Op::Constant(k) if denominator(&self.operations.constants[k as usize]) == 0)
        };
        if self.operations.ops.iter().zip(&self.uses).any(is_undefined) {
            return Ok(None);
        }
        let bytes = (self.most_live() * algebra.degree()) as f64 * 8.0;
        control.check_memory(bytes, "the objective's values")?;
        let residue = |c: &RBig| prime.mul(prime.integer(c.numerator()), prime.inverse(denominator(c)));
        let constant = |constant: &RBig| poly::trimmed(vec![residue(constant)]);
        let (numerator, denominator) = self.evaluate(algebra, point, constant, control)?;
        let Some(denominator) = denominator else { return Ok(Some(numerator)) };
        let inverse = poly::inverse_modulo(algebra.field, &denominator, algebra.modulus(), control)?;
        inverse.ok().map(|inverse| algebra.mul(&numerator, &inverse)).transpose()
    }

    /// The most values that [`Self::evaluate`] holds at once.
    fn most_live(&self) -> usize {
        let (mut left, mut live, mut most) = (self.uses.clone(), 0, 0);
        for (op, _) in self.operations.ops.iter().zip(&self.uses).filter(|&(_, &uses)| uses > 0) {
            live += 1;
            most = most.max(live);
            for operand in op.operands() {
                left[operand] -= 1;
                live -= usize::from(left[operand] == 0);
            }
        }
        most
    }

    /// The numerator and the denominator.
    fn evaluate<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Element],
        constant: impl Fn(&RBig) -> R::Element,
        control: &Control,
    ) -> Result<(R::Element, Option<R::Element>)> {
        let mut left = self.uses.clone();
        let mut values: HashMap<usize, R::Element> = HashMap::new();
        for (index, &op) in self.operations.ops.iter().enumerate().filter(|&(index, _)| self.uses[index] > 0)
        {
            control.check()?;
            let at = |operand: u32| &values[&(operand as usize)];
            let sum = |a: u32, sign: IBig, b: u32| {
                let mut sum = at(a).clone();
                ring.add_multiple(&mut sum, &sign, at(b));
                sum
            };
            let value = match op {
                Op::Variable(position) => point[position as usize].clone(),
                Op::Constant(position) => constant(&self.operations.constants[position as usize]),
                Op::Add(a, b) => sum(a, IBig::ONE, b),
                Op::Sub(a, b) => sum(a, IBig::NEG_ONE, b),
                Op::Neg(a) => ring.neg(at(a)),
                Op::Reciprocal(_) => unreachable!("a problem has polynomials only"),
                Op::Mul(a, b) => ring.mul(at(a), at(b))?,
                Op::Pow(a, exponent) => {
                    (0..exponent.ilog2()).rev().try_fold(at(a).clone(), |power, bit| {
                        control.check()?;
                        let square = ring.mul(&power, &power)?;
                        if exponent >> bit & 1 == 1 { ring.mul(&square, at(a)) } else { Ok(square) }
                    })?
                }
            };
            for operand in op.operands() {
                left[operand] -= 1;
                if left[operand] == 0 {
                    values.remove(&operand);
                }
            }
            values.insert(index, value);
        }
        let output = |index: u32| values[&(index as usize)].clone();
        Ok((output(self.numerator), self.denominator.map(output)))
    }
}

/// Ball arithmetic to this many bits.
struct Balls(i64);

impl Ring for Balls {
    type Element = Ball;

    fn integer(&self, value: &IBig) -> Ball {
        Ball::exact(value.clone(), 0)
    }

    fn is_zero(&self, a: &Ball) -> bool {
        a.centre.is_zero() && a.radius.is_zero()
    }

    fn add_multiple(&self, a: &mut Ball, factor: &IBig, b: &Ball) {
        *a = a.add(&b.mul(&self.integer(factor), self.0), self.0);
    }

    fn mul(&self, a: &Ball, b: &Ball) -> Result<Ball> {
        Ok(a.mul(b, self.0))
    }
}
