//! The meaning of an operation, in any ring that has rational constants and reciprocals.

use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::{Prime, Rationals, Ring};
use runtime::{Control, Result};

use super::{Op, Operations};

/// A ring in which [`Operations`] can be evaluated. `None` stands for a division by zero.
pub trait Arithmetic: Ring {
    fn reciprocal(&self, a: &Self::Element) -> Result<Option<Self::Element>>;

    /// The constant at `position` of a program's `constants`.
    fn constant(&self, constants: &[RBig], position: usize) -> Result<Option<Self::Element>>;
}

impl Operations {
    /// The value of `op` at `point`, given those of earlier operations; `None` where a denominator vanishes. A long
    /// power can be cancelled through `control`.
    pub(super) fn value<'a, R: Arithmetic<Element: 'a>>(
        &self,
        op: Op,
        ring: &R,
        point: &[R::Element],
        earlier: impl Fn(usize) -> Option<&'a R::Element>,
        control: Option<&Control>,
    ) -> Result<Option<R::Element>> {
        if op.operands().any(|operand| earlier(operand).is_none()) {
            return Ok(None);
        }
        let at = |operand: u32| earlier(operand as usize).expect("the operands are defined");
        let sum = |a: u32, sign: IBig, b: u32| {
            let mut sum = at(a).clone();
            ring.add_multiple(&mut sum, &sign, at(b));
            sum
        };
        Ok(Some(match op {
            Op::Variable(position) => point[position as usize].clone(),
            Op::Constant(position) => return ring.constant(&self.constants, position as usize),
            Op::Add(a, b) => sum(a, IBig::ONE, b),
            Op::Sub(a, b) => sum(a, IBig::NEG_ONE, b),
            Op::Neg(a) => ring.neg(at(a)),
            Op::Reciprocal(a) => return ring.reciprocal(at(a)),
            Op::Mul(a, b) => ring.mul(at(a), at(b))?,
            Op::Pow(a, exponent) => (0..exponent.ilog2()).rev().try_fold(at(a).clone(), |power, bit| {
                control.map_or(Ok(()), Control::check)?;
                let square = ring.mul(&power, &power)?;
                if exponent >> bit & 1 == 1 { ring.mul(&square, at(a)) } else { Ok(square) }
            })?,
        }))
    }

    /// Extends `values`, which are those of the first operations at `point`, to all of them.
    pub fn evaluate<R: Arithmetic>(
        &self,
        ring: &R,
        point: &[R::Element],
        values: &mut Vec<Option<R::Element>>,
    ) -> Result<()> {
        for &op in &self.ops[values.len()..] {
            values.push(self.value(op, ring, point, |operand| values[operand].as_ref(), None)?);
        }
        Ok(())
    }

    /// The exact value of each operation.
    #[cfg(test)]
    pub(crate) fn values_at(&self, point: &[RBig]) -> Vec<Option<RBig>> {
        let mut values = Vec::new();
        self.evaluate(&Rationals, point, &mut values).unwrap();
        values
    }
}

impl Arithmetic for Rationals {
    fn reciprocal(&self, a: &RBig) -> Result<Option<RBig>> {
        Ok((!a.is_zero()).then(|| RBig::ONE / a))
    }

    fn constant(&self, constants: &[RBig], position: usize) -> Result<Option<RBig>> {
        Ok(Some(constants[position].clone()))
    }
}

impl Arithmetic for Prime {
    fn reciprocal(&self, &a: &u64) -> Result<Option<u64>> {
        Ok((a != 0).then(|| self.inverse(a)))
    }

    fn constant(&self, constants: &[RBig], position: usize) -> Result<Option<u64>> {
        let (above, below) = (constants[position].numerator(), constants[position].denominator().as_ibig());
        Ok(self
            .reciprocal(&self.integer(below))?
            .map(|inverse| Prime::mul(*self, self.integer(above), inverse)))
    }
}
