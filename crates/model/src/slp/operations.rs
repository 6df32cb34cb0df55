//! A straight-line program as plain data: a list of operations, each on earlier ones.

use dashu_ratio::RBig;
use kernels::big::rational_bits;

/// One operation. Its operands are indices of earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// By its position among the variables.
    Variable(u32),
    /// By its position among the constants.
    Constant(u32),
    Add(u32, u32),
    Sub(u32, u32),
    Mul(u32, u32),
    Neg(u32),
    /// An operand and an exponent of at least 2.
    Pow(u32, u32),
    /// 1 over an operand that is neither constant nor identically zero. No problem's operations have one.
    Reciprocal(u32),
}

impl Op {
    pub fn operands(self) -> impl Iterator<Item = usize> {
        let pair = match self {
            Self::Variable(_) | Self::Constant(_) => [None, None],
            Self::Add(a, b) | Self::Sub(a, b) | Self::Mul(a, b) => [Some(a), Some(b)],
            Self::Neg(a) | Self::Pow(a, _) | Self::Reciprocal(a) => [Some(a), None],
        };
        pair.into_iter().flatten().map(|index| index as usize)
    }
}

/// The content of a program, without the tables that building needs.
#[derive(Clone, Debug, Default)]
pub struct Operations {
    pub variables: Vec<String>,
    /// So many of the last variables are a family's parameters and constants, and no unknowns.
    pub symbols: usize,
    pub constants: Vec<RBig>,
    pub ops: Vec<Op>,
}

impl Operations {
    pub fn constant_bits(&self) -> u64 {
        self.constants.iter().map(rational_bits).sum()
    }

    /// The degree of each operation as written, in the variables that count.
    pub fn degrees(&self, counts: impl Fn(u32) -> bool) -> Vec<usize> {
        let mut degrees: Vec<usize> = Vec::new();
        for &op in &self.ops {
            let operands = op.operands().map(|operand| degrees[operand]);
            degrees.push(match op {
                Op::Variable(position) => counts(position).into(),
                Op::Mul(..) => operands.sum(),
                Op::Pow(_, exponent) => operands.sum::<usize>() * exponent as usize,
                _ => operands.max().unwrap_or(0),
            });
        }
        degrees
    }

    /// How often each operation is an operand on the way to `outputs`, or is one of them.
    pub fn use_counts(&self, outputs: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut uses = vec![0; self.ops.len()];
        for output in outputs {
            uses[output as usize] += 1;
        }
        for (index, op) in self.ops.iter().enumerate().rev() {
            if uses[index] > 0 {
                op.operands().for_each(|operand| uses[operand] += 1);
            }
        }
        uses
    }
}
