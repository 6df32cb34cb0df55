//! The operators of an expression: how tightly each binds, and what it adds to a program.

use dashu_base::{Sign, UnsignedAbs};
use dashu_ratio::RBig;
use runtime::{Error, Result, limits};

use crate::{Node, Program};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    Add,
    Subtract,
    Multiply,
    /// A product without `*`, as in `2x`.
    Juxtapose,
    /// The same with a bracket, after a name or an exponent. Its right side must not be a constant, since `x(1)` could
    /// be an index, and `x^2(3)` a longer exponent.
    JuxtaposePolynomial,
    Divide,
    /// Julia's `//`.
    Ratio,
    Power,
}

/// What waits for the operand to its right.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pending {
    Open(char),
    /// A function, before its bracket or the operand of its root sign.
    Call(&'static str),
    Negate,
    Binary(Node, Binary),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Bracket,
    Sum,
    Product,
    Sign,
    Power,
}

impl Binary {
    pub(super) fn precedence(self) -> Precedence {
        match self {
            Self::Add | Self::Subtract => Precedence::Sum,
            Self::Power => Precedence::Power,
            _ => Precedence::Product,
        }
    }
}

impl Pending {
    pub(super) fn precedence(self) -> Precedence {
        match self {
            Self::Open(_) | Self::Call(_) => Precedence::Bracket,
            Self::Negate => Precedence::Sign,
            Self::Binary(_, operator) => operator.precedence(),
        }
    }
}

pub(super) fn apply(program: &mut Program, left: Node, operator: Binary, right: Node) -> Result<Node> {
    match (operator, program.value(right)?) {
        (Binary::Add, _) => program.add(left, right),
        (Binary::Subtract, _) => program.sub(left, right),
        (Binary::JuxtaposePolynomial, Some(_)) => Err(Error::input(
            "a constant in brackets after a name or an exponent is ambiguous; write * for a product, \
             or x[1] for an index",
        )),
        (Binary::Multiply | Binary::Juxtapose | Binary::JuxtaposePolynomial, _) => program.mul(left, right),
        (Binary::Divide | Binary::Ratio, _) => program.div(left, right),
        (Binary::Power, None) => Err(Error::input("an exponent must be a rational number")),
        (Binary::Power, Some(exponent)) => power(program, left, &exponent.clone()),
    }
}

pub(crate) fn power(program: &mut Program, base: Node, exponent: &RBig) -> Result<Node> {
    let base = program.root(base, u32::try_from(exponent.denominator()).unwrap_or(u32::MAX))?;
    let base = match exponent.sign() {
        Sign::Positive => base,
        Sign::Negative => program.reciprocal(base)?,
    };
    match u64::try_from(exponent.numerator().unsigned_abs()) {
        Ok(size) if size <= limits::DEGREE => program.pow(base, size),
        _ => Err(Error::limit(format!("the exponent is above the limit of {}", limits::DEGREE))),
    }
}
