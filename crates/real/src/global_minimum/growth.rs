//! Whether a polynomial tends to infinity with its unbounded variables.
//!
//! Each of them needs a leading pure power c·x^d that is positive far out. With the weight 1/d for x, terms of
//! weight below 1 do not count. Those of weight 1 are bounded by the pure powers, by the inequality of arithmetic and
//! geometric means, or join them in a quadratic form in the x^(d/2), which must be positive definite.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use algebra::Expr;
use algebra::sparse::Monomial;
use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::matrix::Matrix;
use runtime::{Control, Result};

use crate::faces::relaxation::Relaxation;

/// On which sides a variable is known to be bounded.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Range {
    pub(super) has_low: bool,
    pub(super) has_high: bool,
}

impl Range {
    pub(super) fn is_bounded(self) -> bool {
        self.has_low && self.has_high
    }
}

type Term<'a> = (&'a Monomial, &'a IBig);

/// Variables that are bounded where `polynomial` is bounded above, given the `ranges` of all.
pub(super) fn growing_variables(
    polynomial: &Expr,
    ranges: &[Range],
    relaxation: &Relaxation,
    control: &Control,
) -> Result<Vec<usize>> {
    // A mixed term that is never negative may be left out. An odd one can be needed for a definite form, though.
    for keeps_odd in [true, false] {
        let is_needed = |&(monomial, factor): &Term| {
            monomial.len() == 1
                || relaxation.is_negative(monomial) != Some(*factor < IBig::ZERO)
                || keeps_odd && monomial.iter().any(|(_, exponent)| exponent % 2 == 1)
        };
        let terms: Vec<Term> = polynomial.terms().filter(is_needed).collect();
        let Some(powers) = leading_powers(&terms, ranges) else { continue };
        control.check_memory(64.0 * (powers.len() * powers.len()) as f64, "a quadratic form")?;
        if let Some(form) = leading_form(&terms, &powers)
            && least_pivot_sign(form, control)?.is_gt()
        {
            return Ok(powers.keys().map(|&variable| variable as usize).collect());
        }
    }
    Ok(Vec::new())
}

/// For each unbounded variable of the terms, the exponent of its highest pure power, if all those are positive far out.
fn leading_powers(terms: &[Term], ranges: &[Range]) -> Option<BTreeMap<u32, u32>> {
    let variables =
        terms.iter().flat_map(|term| term.0).filter(|factor| !ranges[factor.0 as usize].is_bounded());
    let mut leading: BTreeMap<u32, (u32, bool)> = variables.map(|factor| (factor.0, (0, false))).collect();
    for &(monomial, factor) in terms {
        if let [(variable, exponent)] = monomial[..]
            && let Some(highest) = leading.get_mut(&variable)
        {
            let range = ranges[variable as usize];
            let grows = match *factor > IBig::ZERO {
                true => exponent % 2 == 0 || range.has_low,
                false => exponent % 2 == 1 && range.has_high,
            };
            *highest = (exponent, grows).max(*highest);
        }
    }
    leading.into_iter().map(|(variable, (exponent, grows))| grows.then_some((variable, exponent))).collect()
}

/// A symmetric matrix whose quadratic form is at most the terms of weight 1, up to a constant. `None` if a term is
/// heavier, or has weight 1 and a bounded variable in its coefficient.
fn leading_form(terms: &[Term], powers: &BTreeMap<u32, u32>) -> Option<Matrix<RBig>> {
    let rows: BTreeMap<u32, usize> = powers.keys().copied().zip(0..).collect();
    let mut form = vec![vec![RBig::ZERO; rows.len()]; rows.len()];
    for &(monomial, factor) in terms {
        let weight = |(variable, exponent): &(u32, u32)| {
            Some((*rows.get(variable)?, RBig::from(*exponent) / RBig::from(powers[variable])))
        };
        let weights: Vec<(usize, RBig)> = monomial.iter().filter_map(weight).collect();
        let total = weights.iter().fold(RBig::ZERO, |sum, (_, weight)| sum + weight);
        let size = RBig::from(factor.abs());
        match &weights[..] {
            _ if total < RBig::ONE => {}
            _ if total > RBig::ONE || weights.len() < monomial.len() => return None,
            [(i, _)] => form[*i][*i] += size,
            [(i, a), (j, b)] if a == b => (form[*i][*j], form[*j][*i]) = (a * factor, a * factor),
            _ => weights.iter().for_each(|(i, weight)| form[*i][*i] -= weight * &size),
        }
    }
    Some(form)
}

/// By Gaussian elimination: `Greater` if a symmetric matrix is positive definite, and `Equal` if it is semidefinite.
pub(super) fn least_pivot_sign(mut rows: Matrix<RBig>, control: &Control) -> Result<Ordering> {
    let mut least = Ordering::Greater;
    while let Some(mut last) = rows.pop() {
        let mut pivot = last.pop().expect("the matrix is square");
        if pivot.is_zero() && last.iter().all(RBig::is_zero) {
            (least, pivot) = (Ordering::Equal, RBig::ONE);
        }
        if pivot <= RBig::ZERO {
            return Ok(Ordering::Less);
        }
        for row in &mut rows {
            control.check()?;
            let factor = row.pop().expect("the matrix is square") / &pivot;
            if !factor.is_zero() {
                row.iter_mut().zip(&last).for_each(|(entry, below)| *entry -= &factor * below);
            }
        }
    }
    Ok(least)
}
