//! Multivariate division and interreduction over Z, for the graded lexicographic order (Cox, Little and O'Shea,
//! *Ideals, Varieties, and Algorithms*, ch. 2). Polynomials that are multiplied out go in and come out.

use crate::sparse::term;
use std::cmp::{Ordering, Reverse};

use dashu_base::Abs;
use dashu_int::IBig;
use kernels::Ring;
use kernels::big::content;
use runtime::{Control, Result};

use crate::Expr;
use crate::expansion::Expansion;
use crate::sparse::{Monomial, degree as monomial_degree, quotient as monomial_quotient};

/// A positive multiple of `a` plus a multiple of `b`, without the `monomial`, which `b` has.
pub fn cancelled(a: &Expr, b: &Expr, monomial: &Monomial, control: &Control) -> Result<Expr> {
    let (Some(ours), Some(theirs)) = (coefficient(a, monomial), coefficient(b, monomial)) else {
        return Ok(a.clone());
    };
    let mut sum = a.scaled(&theirs.abs())?;
    sum.add_multiple(&(-ours * theirs.signum()), b)?;
    let content = content(sum.terms().map(|term| term.1), control)?;
    Ok(sum.map_coefficients(|coefficient| coefficient / &content))
}

pub fn coefficient<'a>(polynomial: &'a Expr, monomial: &Monomial) -> Option<&'a IBig> {
    polynomial.terms().find(|term| term.0 == monomial).map(|term| term.1)
}

/// A positive multiple of the remainder by the `divisors`, which are not zero.
pub fn remainder(mut polynomial: Expr, divisors: &[Expr], ring: &Expansion) -> Result<Expr> {
    let divisors: Vec<(&Monomial, &Expr)> =
        divisors.iter().map(|divisor| (leading(divisor), divisor)).collect();
    // Each step replaces the largest monomial that can be divided by smaller ones, in a well-order.
    while ring.spend(polynomial.terms().len() as u64) {
        ring.control.check()?;
        let reducible = polynomial.terms().filter_map(|(monomial, _)| {
            divisors.iter().find(|(leading, _)| divides(leading, monomial)).map(|divisor| (monomial, divisor))
        });
        let Some((monomial, (leading, divisor))) = reducible.max_by(|a, b| compare(a.0, b.0)) else { break };
        let multiple = ring.mul(divisor, &term(monomial_quotient(monomial, leading), IBig::ONE))?;
        polynomial = cancelled(&polynomial, &multiple, monomial, ring.control)?;
    }
    Ok(polynomial)
}

/// Generators of the same ideal, none of which is zero, and whose leading monomials do not divide each other.
pub fn interreduced(mut pending: Vec<Expr>, ring: &Expansion) -> Result<Vec<Expr>> {
    pending.retain(|polynomial| !polynomial.is_zero());
    runtime::sort::by(&mut pending, |a, b| compare(leading(b), leading(a)));
    let mut basis: Vec<Expr> = Vec::new();
    // A remainder that is not zero enlarges the ideal of the leading monomials, so this ends by Dickson's lemma.
    while let Some(polynomial) = pending.pop().filter(|_| !ring.is_exhausted()) {
        let reduced = remainder(polynomial, &basis, ring)?;
        if !reduced.is_zero() {
            pending.extend(basis.extract_if(.., |old| divides(leading(&reduced), leading(old))));
            basis.push(reduced);
        }
    }
    Ok(basis)
}

fn leading(polynomial: &Expr) -> &Monomial {
    polynomial.terms().map(|term| term.0).max_by(|a, b| compare(a, b)).expect("the polynomial is not zero")
}

fn compare(a: &Monomial, b: &Monomial) -> Ordering {
    let key = |&(variable, exponent): &(u32, u32)| (Reverse(variable), exponent);
    monomial_degree(a).cmp(&monomial_degree(b)).then_with(|| a.iter().map(key).cmp(b.iter().map(key)))
}

fn divides(a: &Monomial, b: &Monomial) -> bool {
    a.iter().all(|&(variable, exponent)| b.iter().any(|factor| factor.0 == variable && factor.1 >= exponent))
}
