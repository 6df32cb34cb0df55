//! Rational functions in partially factored form: a constant times powers of polynomials.
//!
//! Nothing is expanded, and no gcd is computed. The factors are those that were written, so a sum has the least
//! common multiple of its terms' written denominators.

use std::collections::{BTreeMap, HashMap};

use dashu_base::Sign;
use dashu_ratio::RBig;
use runtime::{Control, Error, Result, limits};

use crate::slp::Op;
use crate::{Node, Program};

/// About the bytes that stay allocated for each step.
const MEMORY_PER_STEP: f64 = 16.0;

/// A sum of more operations is a factor of its own, whatever others it equals.
const SHORT_SUM: usize = 64;

/// Exponents other than 0, by the indices of their polynomials.
pub(super) type Powers = BTreeMap<u32, i64>;

/// It is zero if its constant is.
#[derive(Clone, Debug)]
pub(super) struct Factored {
    constant: Node,
    pub(super) powers: Powers,
}

impl Factored {
    pub(super) fn denominator(&self) -> Powers {
        self.powers
            .iter()
            .filter(|power| *power.1 < 0)
            .map(|(&factor, exponent)| (factor, -exponent))
            .collect()
    }

    pub(super) fn times(&self, powers: &Powers) -> Self {
        Self { constant: self.constant, powers: merged(&self.powers, powers, |a, b| a + b) }
    }
}

/// Combines the two exponents of each factor.
pub(super) fn merged(a: &Powers, b: &Powers, combine: impl Fn(i64, i64) -> i64) -> Powers {
    let exponent = |powers: &Powers, factor| powers.get(factor).copied().unwrap_or(0);
    let factors = a.keys().chain(b.keys().filter(|factor| !a.contains_key(factor)));
    let combined = factors.map(|factor| (*factor, combine(exponent(a, factor), exponent(b, factor))));
    combined.filter(|&(_, exponent)| exponent != 0).collect()
}

/// The arithmetic of [`Factored`] values.
pub(super) struct Fractions<'a> {
    /// Has the factors, and never a division.
    pub(super) program: Program,
    /// For each short sum, with its terms collected and the first made positive: the operation that stands for it,
    /// and the sign that it has there.
    sums: HashMap<BTreeMap<Powers, RBig>, (u32, Sign)>,
    control: Option<&'a Control>,
    steps: usize,
}

impl<'a> Fractions<'a> {
    pub(super) fn new(program: Program, control: Option<&'a Control>) -> Self {
        Self { program, sums: HashMap::new(), control, steps: 0 }
    }

    /// Counts the handling of so many factors against the limits.
    pub(super) fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps > limits::CLEARING_STEPS {
            let limit = limits::CLEARING_STEPS;
            return Err(Error::limit(format!(
                "clearing the denominators takes more than the limit of {limit} steps"
            )));
        }
        let Some(control) = self.control else { return Ok(()) };
        control.check()?;
        let memory = self.program.memory() + self.steps as f64 * MEMORY_PER_STEP;
        control.check_memory(memory, "clearing the denominators")
    }

    pub(super) fn integer(&mut self, value: i64) -> Result<Factored> {
        Ok(Factored { constant: self.program.rational(value.into())?, powers: Powers::new() })
    }

    pub(super) fn is_zero(&self, a: &Factored) -> bool {
        self.is_zero_node(a.constant)
    }

    fn is_zero_node(&self, node: Node) -> bool {
        matches!(self.program.value(node), Ok(Some(value)) if value.is_zero())
    }

    /// A polynomial as the product that it is written as. Factors such as x − y and y − x become one.
    pub(super) fn split(&mut self, polynomial: Node) -> Result<Factored> {
        let Factored { mut constant, powers: written } = self.written_product(polynomial)?;
        let mut powers = Powers::new();
        for (factor, exponent) in written {
            let (factor, sign) = self.representative(factor)?;
            *powers.entry(factor).or_default() += exponent;
            if sign == Sign::Negative && exponent % 2 == 1 {
                constant = self.program.neg(constant)?;
            }
        }
        Ok(Factored { constant, powers })
    }

    /// The first factor that had the same terms up to order and a common sign, and that sign. Other multiples
    /// stay apart, since their ratio could vanish in a prime field.
    fn representative(&mut self, factor: u32) -> Result<(u32, Sign)> {
        let (mut leaves, mut pending) = (Vec::new(), vec![(factor, Sign::Positive)]);
        for _ in 0..SHORT_SUM {
            let Some((index, sign)) = pending.pop() else { break };
            match self.program.operations.ops[index as usize] {
                Op::Add(a, b) => pending.extend([(a, sign), (b, sign)]),
                Op::Sub(a, b) => pending.extend([(a, sign), (b, -sign)]),
                Op::Neg(a) => pending.push((a, -sign)),
                _ => leaves.push((index, sign)),
            }
        }
        if !pending.is_empty() || leaves.len() == 1 {
            return Ok((factor, Sign::Positive));
        }
        let mut terms: BTreeMap<Powers, RBig> = BTreeMap::new();
        for (index, sign) in leaves {
            let Factored { constant, powers } = self.written_product(self.program.node(index))?;
            *terms.entry(powers).or_default() +=
                self.program.value(constant)?.cloned().unwrap_or_default() * sign;
        }
        terms.retain(|_, coefficient| !coefficient.is_zero());
        let sign = terms.values().next().map_or(Sign::Positive, RBig::sign);
        let terms = terms.into_iter().map(|(powers, coefficient)| (powers, coefficient * sign)).collect();
        let (first, its_sign) = *self.sums.entry(terms).or_insert((factor, sign));
        Ok((first, sign * its_sign))
    }

    fn written_product(&mut self, polynomial: Node) -> Result<Factored> {
        let mut product = self.integer(1)?;
        // Operands have smaller indices, so an operation is met once, with its whole exponent.
        let mut pending = Powers::from([(polynomial.index, 1)]);
        while let Some((index, exponent)) = pending.pop_last() {
            self.spend(1)?;
            let mut push =
                |operand, times: u32| *pending.entry(operand).or_default() += exponent * i64::from(times);
            let constant = match self.program.operations.ops[index as usize] {
                Op::Constant(_) => self.program.node(index),
                Op::Mul(a, b) => {
                    [a, b].into_iter().for_each(|operand| push(operand, 1));
                    continue;
                }
                Op::Pow(a, times) => {
                    push(a, times);
                    continue;
                }
                Op::Neg(a) => {
                    push(a, 1);
                    self.program.rational(RBig::NEG_ONE)?
                }
                Op::Sub(zero, a) if self.is_zero_node(self.program.node(zero)) => {
                    push(a, 1);
                    self.program.rational(RBig::NEG_ONE)?
                }
                _ => {
                    product.powers.insert(index, exponent);
                    continue;
                }
            };
            let power = self.program.pow(constant, exponent as u64)?;
            product.constant = self.program.mul(product.constant, power)?;
        }
        Ok(product)
    }

    /// The polynomial for a value without a denominator.
    pub(super) fn polynomial(&mut self, a: &Factored) -> Result<Node> {
        if self.is_zero(a) {
            return Ok(a.constant);
        }
        let product = self.product(&a.powers)?;
        self.program.mul(a.constant, product)
    }

    /// Factors are multiplied in one order, so products that start alike share their operations.
    pub(super) fn product(&mut self, powers: &Powers) -> Result<Node> {
        self.spend(powers.len())?;
        let mut product = self.program.rational(RBig::ONE)?;
        for (&factor, &exponent) in powers {
            let exponent = u64::try_from(exponent).map_err(|_| Error::internal("a denominator was left"))?;
            let power = self.program.pow(self.program.node(factor), exponent)?;
            product = self.program.mul(product, power)?;
        }
        Ok(product)
    }

    pub(super) fn mul(&mut self, a: &Factored, b: &Factored) -> Result<Factored> {
        self.spend(a.powers.len() + b.powers.len())?;
        if self.is_zero(a) || self.is_zero(b) {
            return self.integer(0);
        }
        Ok(Factored { constant: self.program.mul(a.constant, b.constant)?, ..a.times(&b.powers) })
    }

    /// a times an integer.
    pub(super) fn scale(&mut self, a: &Factored, factor: i64) -> Result<Factored> {
        let factor = self.integer(factor)?;
        self.mul(a, &factor)
    }

    /// The exponent is not 0.
    pub(super) fn pow(&mut self, a: &Factored, exponent: i64) -> Result<Factored> {
        self.spend(a.powers.len())?;
        let base = if exponent < 0 { self.program.reciprocal(a.constant)? } else { a.constant };
        Ok(Factored {
            constant: self.program.pow(base, exponent.unsigned_abs())?,
            powers: a.powers.iter().map(|(&factor, own)| (factor, own * exponent)).collect(),
        })
    }

    pub(super) fn add(&mut self, a: &Factored, b: &Factored) -> Result<Factored> {
        self.spend(a.powers.len() + b.powers.len())?;
        if self.is_zero(a) || self.is_zero(b) {
            return Ok(if self.is_zero(a) { b } else { a }.clone());
        }
        let common = merged(&a.powers, &b.powers, i64::min);
        let mut rest = |term: &Factored| {
            self.polynomial(&Factored { powers: merged(&term.powers, &common, |a, b| a - b), ..*term })
        };
        let (a, b) = (rest(a)?, rest(b)?);
        let sum = self.program.add(a, b)?;
        let sum = self.split(sum)?;
        Ok(if self.is_zero(&sum) { sum } else { sum.times(&common) })
    }

    /// The derivative a · Σ e f'/f of a = c Π f^e, given each f' at the index of f.
    pub(super) fn derivative(&mut self, a: &Factored, of_factors: &[Node]) -> Result<Factored> {
        let mut sum = self.integer(0)?;
        for (&factor, &exponent) in &a.powers {
            let term = self.split(of_factors[factor as usize])?.times(&Powers::from([(factor, -1)]));
            let term = self.scale(&term, exponent)?;
            sum = self.add(&sum, &term)?;
        }
        self.mul(a, &sum)
    }
}
