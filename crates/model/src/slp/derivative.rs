//! Forward-mode automatic differentiation (Wengert 1964): a node goes in, and a node for its partial
//! derivative is added to the same program.

use dashu_ratio::RBig;
use runtime::{Error, Result};

use super::{Node, Op, Program};

impl Program {
    /// The partial derivative of `node` by `variable`. It keeps every denominator of `node`.
    pub fn derivative(&mut self, node: Node, variable: Node) -> Result<Node> {
        self.op(node)?;
        if !matches!(self.op(variable)?, Op::Variable(_)) {
            return Err(Error::input("a derivative must be taken by a variable"));
        }
        let arguments =
            self.reached([node.index]).into_iter().filter_map(|it| self.leaf(it as u32)?.operand());
        if self.reached(arguments).contains(&(variable.index as usize)) {
            return Err(Error::input(
                "only rational functions have a derivative here, and no root, angle or logarithm",
            ));
        }
        Ok(self.derivatives(&[node.index], variable)?[node.index as usize])
    }

    /// The derivatives of several operations in one pass, each at the index of its operation.
    #[doc(hidden)]
    pub fn derivatives(&mut self, outputs: &[u32], variable: Node) -> Result<Vec<Node>> {
        let uses = self.operations.use_counts(outputs.iter().copied());
        let count = outputs.iter().max().map_or(0, |&last| last as usize + 1);
        let mut derivatives = vec![self.rational(RBig::ZERO)?; count];
        for index in (0..count).filter(|&index| uses[index] > 0) {
            let derivative = |operand: u32| derivatives[operand as usize];
            derivatives[index] = match self.operations.ops[index] {
                Op::Variable(_) if index == variable.index as usize => self.rational(RBig::ONE)?,
                Op::Variable(_) | Op::Constant(_) => continue,
                Op::Add(a, b) => self.add(derivative(a), derivative(b))?,
                Op::Sub(a, b) => self.sub(derivative(a), derivative(b))?,
                Op::Neg(a) => self.neg(derivative(a))?,
                Op::Mul(a, b) => {
                    let left = self.mul(derivative(a), self.node(b))?;
                    let right = self.mul(self.node(a), derivative(b))?;
                    self.add(left, right)?
                }
                Op::Pow(a, exponent) => {
                    let factor = self.rational(exponent.into())?;
                    let factor = self.mul(factor, derivative(a))?;
                    let power = self.pow(self.node(a), u64::from(exponent) - 1)?;
                    self.mul(factor, power)?
                }
                Op::Reciprocal(a) => {
                    let square = self.pow(self.node(index as u32), 2)?;
                    let factor = self.neg(derivative(a))?;
                    self.mul(factor, square)?
                }
            };
        }
        Ok(derivatives)
    }
}
