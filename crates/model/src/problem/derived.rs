//! Problems that derive from one with an objective: new polynomials, another objective, the closure.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::Problem;
use crate::problem::{Inequality, Objective};
use crate::slp::Op;
use algebra::Expr;
use dashu_ratio::RBig;

impl Problem {
    #[doc(hidden)]
    pub fn objective(&self) -> &Objective {
        self.objective.as_ref().expect("only a problem with an objective is minimized")
    }

    /// The sign of the gradient does not matter for a rank, so it stays.
    #[doc(hidden)]
    pub fn with_objective_negated(&self) -> Self {
        let mut negated = self.clone();
        let numerator = negated.push(Op::Neg(self.objective().numerator));
        Self { objective: Some(Objective { numerator, ..self.objective().clone() }), ..negated }
    }

    /// Adds N − level·D, for the objective N/D. The level becomes the next constant.
    #[doc(hidden)]
    pub fn push_excess(&mut self, level: RBig) -> u32 {
        let (objective, level) = (self.objective().clone(), self.push_constant(level));
        let scaled =
            objective.denominator().map_or(level, |denominator| self.push(Op::Mul(level, denominator)));
        self.push(Op::Sub(objective.numerator, scaled))
    }

    /// A closed set that holds the feasible one: no inequality is strict, and anything may vanish.
    #[doc(hidden)]
    pub fn closure(&self) -> Self {
        let weak = |&inequality| Inequality { is_strict: false, ..inequality };
        Self {
            inequalities: self.inequalities.iter().map(weak).collect(),
            nonzero: Vec::new(),
            ..self.clone()
        }
    }

    #[doc(hidden)]
    pub fn with_equation(&self, polynomial: u32) -> Self {
        Self { equations: [&self.equations[..], &[polynomial]].concat(), ..self.clone() }
    }

    #[doc(hidden)]
    pub fn with_inequality(&self, polynomial: u32, is_strict: bool) -> Self {
        let inequalities = [&self.inequalities[..], &[Inequality { polynomial, is_strict }]].concat();
        Self { inequalities, ..self.clone() }
    }

    /// The factors of what must not vanish, and of some more polynomials, each once.
    #[doc(hidden)]
    pub fn distinct_factors(&self, more: impl Iterator<Item = u32>) -> Vec<u32> {
        let factors = self.nonzero.iter().copied().chain(more).flat_map(|product| self.factors(product).0);
        BTreeSet::from_iter(factors.map(|(factor, _)| factor)).into_iter().collect()
    }

    /// The factors of a product as it is written, each once and without constants. The flag says whether its power
    /// is odd, and the last result whether the constants together are negative.
    #[doc(hidden)]
    pub fn factors(&self, product: u32) -> (Vec<(u32, bool)>, bool) {
        let (mut factors, mut is_negative) = (Vec::new(), false);
        let mut pending = BTreeMap::new();
        pending.insert(product, true);
        // Operands come before their operation, so each is reached after all its uses.
        while let Some((index, is_odd)) = pending.pop_last() {
            let mut visit = |operand: u32, is_odd: bool| *pending.entry(operand).or_default() ^= is_odd;
            match self.operations.ops[index as usize] {
                Op::Mul(a, b) => [a, b].into_iter().for_each(|operand| visit(operand, is_odd)),
                Op::Pow(a, exponent) => visit(a, is_odd && exponent % 2 == 1),
                Op::Neg(a) => {
                    visit(a, is_odd);
                    is_negative ^= is_odd;
                }
                Op::Constant(k) if !self.operations.constants[k as usize].is_zero() => {
                    is_negative ^= is_odd && self.operations.constants[k as usize] < RBig::ZERO;
                }
                _ => factors.push((index, is_odd)),
            }
        }
        (factors, is_negative)
    }

    #[doc(hidden)]
    pub fn push(&mut self, op: Op) -> u32 {
        let ops = &mut Arc::make_mut(&mut self.operations).ops;
        ops.push(op);
        ops.len() as u32 - 1
    }

    #[doc(hidden)]
    pub fn push_constant(&mut self, value: RBig) -> u32 {
        let position = self.operations.constants.len() as u32;
        Arc::make_mut(&mut self.operations).constants.push(value);
        self.push(Op::Constant(position))
    }

    /// Adds a polynomial that is multiplied out.
    #[doc(hidden)]
    pub fn push_polynomial(&mut self, polynomial: &Expr) -> u32 {
        let variables = 0..self.variables().len() as u32;
        let variables: Vec<u32> = variables.map(|position| self.push(Op::Variable(position))).collect();
        self.push_expression(polynomial, |variable| variables[variable as usize])
    }

    /// Adds a polynomial in atoms, given the operation for each.
    pub(super) fn push_expression(&mut self, polynomial: &Expr, operation: impl Fn(u32) -> u32) -> u32 {
        let mut sum = self.push_constant(RBig::ZERO);
        for (monomial, coefficient) in polynomial.terms() {
            let mut term = self.push_constant(coefficient.clone().into());
            for &(atom, exponent) in monomial {
                let base = operation(atom);
                let power = if exponent == 1 { base } else { self.push(Op::Pow(base, exponent)) };
                term = self.push(Op::Mul(term, power));
            }
            sum = self.push(Op::Add(sum, term));
        }
        sum
    }
}

impl crate::slp::Operations {
    /// The positions of the variables that `outputs` are written in.
    pub fn variables_of(&self, outputs: impl IntoIterator<Item = u32>) -> Vec<usize> {
        let used = self.ops.iter().zip(self.use_counts(outputs)).filter(|&(_, uses)| uses > 0);
        used.filter_map(|(op, _)| if let Op::Variable(i) = *op { Some(i as usize) } else { None }).collect()
    }
}
