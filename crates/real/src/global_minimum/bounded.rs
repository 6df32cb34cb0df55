//! Shows that the variables are bounded where the constraints hold and one more polynomial is bounded above.
//!
//! It keeps a list of polynomials that are bounded above there. Three rules bound more variables until none does:
//! Farkas's lemma on the linear relaxation, the `growth` of one polynomial, and the terms of a sum of squares.

use std::collections::BTreeSet;

use algebra::Expr;
use algebra::division::{cancelled, coefficient, interreduced, remainder};
use algebra::expansion::Expansion;
use algebra::sparse::term;
use algebra::sparse::{Monomial, degree as monomial_degree};
use dashu_int::IBig;
use dashu_ratio::RBig;
use model::Problem;
use model::slp::{Op, Operations, expanded};
use runtime::{Control, Result};

use super::growth::{Range, growing_variables};
use crate::faces::relaxation::Relaxation;
use crate::faces::simplex::{Row, is_feasible};

/// Whether all variables are shown to be bounded on the feasible set, where `level` is at most any one number.
pub(super) fn is_bounded(problem: &Problem, level: Option<u32>, control: &Control) -> Result<bool> {
    let (relaxation, n) = (Relaxation::new(problem, control)?, problem.variables().len());
    // The relaxation's own unknowns are no variables.
    let is_expanded =
        |form: &&Expr| form.terms().flat_map(|term| term.0).all(|factor| (factor.0 as usize) < n);
    let equations: Vec<Expr> = relaxation.equations.iter().filter(is_expanded).cloned().collect();
    let inequalities = relaxation.inequalities.iter().map(|row| &row.form).filter(is_expanded);
    let mut known: Vec<Expr> = inequalities.chain(&equations).map(negated).chain(equations.clone()).collect();
    if let Some(Some(level)) = expanded(&problem.operations, level.as_slice(), control)?.pop() {
        known.extend(with_consequences(level, &known, equations, control)?);
    }
    let mut sums = sums_of_squares(problem, level, control)?;
    let mut ranges = vec![Range::default(); n];
    // Each round but the last finds a bound or uses up a sum.
    loop {
        let before = (ranges.clone(), sums.len());
        for sum in sums.extract_if(.., |sum| sum.others.iter().all(|&i| ranges[i].is_bounded())) {
            known.extend(sum.bases.iter().map(negated).chain(sum.bases.clone()));
        }
        for polynomial in &known {
            for i in growing_variables(polynomial, &ranges, &relaxation, control)? {
                ranges[i] = Range { has_low: true, has_high: true };
            }
        }
        bound_by_farkas(&known, &relaxation, &mut ranges, control)?;
        let is_bounded = ranges.iter().all(|range| range.is_bounded());
        if is_bounded || before == (ranges.clone(), sums.len()) {
            return Ok(is_bounded);
        }
    }
}

fn negated(polynomial: &Expr) -> Expr {
    polynomial.map_coefficients(|coefficient| -coefficient)
}

/// `level`, its remainder by the equations, and its sums with one `known` polynomial in which a linear term cancels.
fn with_consequences(
    level: Expr,
    known: &[Expr],
    equations: Vec<Expr>,
    control: &Control,
) -> Result<Vec<Expr>> {
    let ring = Expansion::new(None, control);
    let reduced = remainder(level.clone(), &interreduced(equations, &ring)?, &ring)?;
    let mut consequences = Vec::from_iter((!ring.is_exhausted()).then_some(reduced));
    let is_curved = |other: &&Expr| other.terms().any(|term| monomial_degree(term.0) > 1);
    for (monomial, ours) in level.terms().filter(|term| monomial_degree(term.0) == 1) {
        for other in known.iter().filter(is_curved) {
            if coefficient(other, monomial).is_some_and(|theirs| theirs.signum() != ours.signum())
                && ring.spend((level.terms().len() + other.terms().len()) as u64)
            {
                consequences.push(cancelled(&level, other, monomial, control)?);
            }
        }
    }
    consequences.push(level);
    Ok(consequences)
}

/// A variable is bounded on a side if the recession cone of the relaxation has no direction to that side.
fn bound_by_farkas(
    known: &[Expr],
    relaxation: &Relaxation,
    ranges: &mut [Range],
    control: &Control,
) -> Result<()> {
    let is_unbounded =
        |monomial: &Monomial| monomial.iter().any(|factor| !ranges[factor.0 as usize].is_bounded());
    let forms =
        known.iter().map(negated).chain(relaxation.sign_rows(known.iter()).into_iter().map(|row| row.form));
    let direction = |form: Expr| {
        let terms = form.terms().filter(|term| is_unbounded(term.0));
        Row {
            form: terms.map(|(monomial, factor)| (monomial.clone(), factor.clone())).collect(),
            is_strict: false,
        }
    };
    let mut rows: Vec<Row> = forms.map(direction).collect();
    for (i, range) in ranges.iter_mut().enumerate() {
        for (is_known, sign) in [(&mut range.has_low, IBig::NEG_ONE), (&mut range.has_high, IBig::ONE)] {
            if !*is_known {
                rows.push(Row { form: term(vec![(i as u32, 1)], sign), is_strict: true });
                *is_known = !is_feasible(&rows, control)?;
                rows.pop();
            }
        }
    }
    Ok(())
}

/// A polynomial that is bounded above, and is written as even powers with positive factors, plus other terms.
struct SumOfSquares {
    /// What is raised to those powers. It is bounded once the other terms are.
    bases: Vec<Expr>,
    /// The variables of the other terms.
    others: Vec<usize>,
}

fn sums_of_squares(problem: &Problem, level: Option<u32>, control: &Control) -> Result<Vec<SumOfSquares>> {
    let operations = &*problem.operations;
    let equations = problem.equations.iter().flat_map(|&equation| [(equation, true), (equation, false)]);
    let inequalities = problem.inequalities.iter().map(|inequality| (inequality.polynomial, false));
    let mut sums = Vec::new();
    for signed in equations.chain(inequalities).chain(level.map(|level| (level, true))) {
        let (squares, others) = split_squares(operations, signed, control)?;
        if !squares.is_empty() {
            let bases: Vec<u32> = squares.iter().map(|square| square.base).collect();
            let bases = expanded(operations, &bases, control)?.into_iter().flatten().collect();
            sums.push(SumOfSquares { bases, others: operations.variables_of(others) });
        }
    }
    Ok(sums)
}

/// The operations of an even power and of its base.
pub(super) struct Square {
    pub(super) power: u32,
    pub(super) base: u32,
}

/// The even powers that a sum adds, and its other terms. The flag is false for the sum's negative.
pub(super) fn split_squares(
    operations: &Operations,
    sum: (u32, bool),
    control: &Control,
) -> Result<(Vec<Square>, Vec<u32>)> {
    let sign = |index: u32| match operations.ops[index as usize] {
        Op::Constant(k) => {
            Some(&operations.constants[k as usize]).filter(|c| !c.is_zero()).map(|c| *c > RBig::ZERO)
        }
        _ => None,
    };
    let (mut pending, mut squares, mut others) = (BTreeSet::from([sum]), Vec::new(), Vec::new());
    // Operands come before their operation, so each is taken at most once with either sign.
    while let Some((index, is_added)) = pending.pop_last() {
        control.check()?;
        match operations.ops[index as usize] {
            Op::Add(a, b) => pending.extend([(a, is_added), (b, is_added)]),
            Op::Sub(a, b) => pending.extend([(a, is_added), (b, !is_added)]),
            Op::Neg(a) => pending.extend([(a, !is_added)]),
            Op::Pow(a, exponent) if is_added && exponent % 2 == 0 => {
                squares.push(Square { power: index, base: a })
            }
            Op::Mul(a, b) => match (sign(a), sign(b)) {
                (Some(is_positive), _) => pending.extend([(b, is_added == is_positive)]),
                (_, Some(is_positive)) => pending.extend([(a, is_added == is_positive)]),
                _ if is_added && a == b => squares.push(Square { power: index, base: a }),
                _ => others.push(index),
            },
            _ => others.push(index),
        }
    }
    Ok((squares, others))
}
