//! Partial derivatives of a program's nodes.

use dashu_ratio::RBig;

use super::{Node, Op, Program};
use crate::{Error, Result};

impl Program {
    /// The partial derivative of `node` by `variable`.
    pub fn derivative(&mut self, node: Node, variable: Node) -> Result<Node> {
        self.op(node)?;
        if !matches!(self.op(variable)?, Op::Variable(_)) {
            return Err(Error::input("a derivative must be taken by a variable"));
        }
        let uses = self.operations.use_counts([node.index]);
        let mut slopes = vec![self.rational(RBig::ZERO)?; node.index as usize + 1];
        for index in (0..slopes.len()).filter(|&index| uses[index] > 0) {
            let slope = |operand: u32| slopes[operand as usize];
            slopes[index] = match self.operations.ops[index] {
                Op::Variable(_) if index == variable.index as usize => self.rational(RBig::ONE)?,
                Op::Variable(_) | Op::Constant(_) => continue,
                Op::Add(a, b) => self.add(slope(a), slope(b))?,
                Op::Sub(a, b) => self.sub(slope(a), slope(b))?,
                Op::Neg(a) => self.neg(slope(a))?,
                Op::Mul(a, b) => {
                    let left = self.mul(slope(a), self.node(b))?;
                    let right = self.mul(self.node(a), slope(b))?;
                    self.add(left, right)?
                }
                Op::Pow(a, exponent) => {
                    let factor = self.rational(exponent.into())?;
                    let factor = self.mul(factor, slope(a))?;
                    let power = self.pow(self.node(a), u64::from(exponent) - 1)?;
                    self.mul(factor, power)?
                }
            };
        }
        Ok(slopes[node.index as usize])
    }
}
