//! Polynomials over Z in several variables, multiplied out: values, exact division, factors and text. The
//! variable at position i is the atom i.

mod factor;
#[cfg(test)]
pub(crate) mod tests;
mod text;

use std::collections::BTreeMap;

use dashu_base::DivRem;
use dashu_int::IBig;
pub use factor::{Factored, factor};
use kernels::Prime;
use kernels::big::{bits, content};
use runtime::{Control, Result};
pub use text::{parse_text, quotient_text, text};

use crate::Expr;
use crate::sparse::{Monomial, degree};

/// 0 for the zero polynomial.
pub fn total_degree(polynomial: &Expr) -> usize {
    polynomial.terms().map(|term| degree(term.0) as usize).max().unwrap_or(0)
}

/// The bits of the largest coefficient.
pub fn height(polynomial: &Expr) -> u64 {
    polynomial.terms().map(|term| bits(term.1)).max().unwrap_or(0)
}

/// One more than the last atom that occurs.
fn variable_count(polynomial: &Expr) -> usize {
    polynomial.terms().filter_map(|term| term.0.last()).map(|last| last.0 as usize + 1).max().unwrap_or(0)
}

/// The terms in the graded lexicographic order. A key has the degree, and then the exponent of each variable.
fn ordered(polynomial: &Expr, variables: usize) -> BTreeMap<Vec<u32>, IBig> {
    let key = |monomial: &Monomial| {
        let mut key = vec![0; variables + 1];
        monomial.iter().for_each(|&(atom, exponent)| key[atom as usize + 1] = exponent);
        key[0] = degree(monomial);
        key
    };
    polynomial.terms().map(|(monomial, coefficient)| (key(monomial), coefficient.clone())).collect()
}

fn monomial_of(key: &[u32]) -> Monomial {
    (0..).zip(key[1..].iter().copied()).filter(|factor| factor.1 > 0).collect()
}

/// Whether the first term, as [`text`] writes it, is negative.
pub fn is_negative(polynomial: &Expr) -> bool {
    ordered(polynomial, variable_count(polynomial)).pop_last().is_some_and(|term| term.1 < IBig::ZERO)
}

/// An integer times a polynomial without an integer factor, whose first term is positive.
pub fn primitive(polynomial: &Expr, control: &Control) -> Result<(IBig, Expr)> {
    let content = content(polynomial.terms().map(|term| term.1), control)?;
    let unit = if is_negative(polynomial) { -content } else { content };
    let rest = polynomial.map_coefficients(|coefficient| coefficient / &unit);
    Ok((unit, rest))
}

/// The quotient over Z, if there is one. The divisor is not zero.
pub fn exact_quotient(dividend: &Expr, divisor: &Expr, control: &Control) -> Result<Option<Expr>> {
    let variables = variable_count(dividend).max(variable_count(divisor));
    let (mut rest, mut lower) = (ordered(dividend, variables), ordered(divisor, variables));
    let (leading, leading_coefficient) = lower.pop_last().expect("the divisor is not zero");
    // The least terms divide too, which stops most failing divisions early.
    let least = rest.keys().next().cloned().unwrap_or_default();
    let divides = |a: &[u32], b: &[u32]| a.iter().zip(b).all(|(a, b)| a <= b);
    if !divides(lower.keys().next().unwrap_or(&leading), &least) {
        return Ok(None);
    }
    let mut quotient = Expr::default();
    while let Some((key, coefficient)) = rest.pop_last() {
        control.check()?;
        let (coefficient, remainder) = coefficient.div_rem(&leading_coefficient);
        if !remainder.is_zero() || !divides(&leading, &key) || key < least {
            return Ok(None);
        }
        let shift: Vec<u32> = key.iter().zip(&leading).map(|(a, b)| a - b).collect();
        for (key, factor) in &lower {
            let key: Vec<u32> = key.iter().zip(&shift).map(|(a, b)| a + b).collect();
            let sum = rest.remove(&key).unwrap_or_default() - factor * &coefficient;
            rest.extend((!sum.is_zero()).then_some((key, sum)));
        }
        quotient.add_term(monomial_of(&shift), coefficient);
        let terms = rest.len() + quotient.terms().len();
        control.check_memory(terms as f64 * (100 + 4 * variables) as f64, "a division of polynomials")?;
    }
    Ok(Some(quotient))
}

/// Polynomials modulo a prime, to be evaluated at many points.
pub struct Residues {
    prime: Prime,
    /// The distinct monomials of them all.
    monomials: Vec<Monomial>,
    degrees: Vec<u32>,
    /// The position of each term's monomial, and its coefficient.
    polynomials: Vec<Vec<(usize, u64)>>,
}

impl Residues {
    pub fn new<'a>(polynomials: impl IntoIterator<Item = &'a Expr>, prime: Prime) -> Self {
        let (mut monomials, mut degrees, mut positions) = (Vec::new(), Vec::new(), BTreeMap::new());
        let mut term = |(monomial, coefficient): (&'a Monomial, &IBig)| {
            let position = positions.entry(monomial).or_insert_with(|| {
                for &(atom, exponent) in monomial {
                    degrees.resize(degrees.len().max(atom as usize + 1), 0);
                    degrees[atom as usize] = exponent.max(degrees[atom as usize]);
                }
                monomials.push(monomial.clone());
                monomials.len() - 1
            });
            (*position, prime.integer(coefficient))
        };
        let polynomials = polynomials.into_iter().map(|it| it.terms().map(&mut term).collect()).collect();
        Self { prime, monomials, degrees, polynomials }
    }

    pub fn values(&self, point: &[u64]) -> Vec<u64> {
        let prime = self.prime;
        let powers = |(&degree, &base): (&u32, &u64)| {
            std::iter::successors(Some(1), |&power| Some(prime.mul(power, base)))
                .take(degree as usize + 1)
                .collect()
        };
        let powers: Vec<Vec<u64>> = self.degrees.iter().zip(point).map(powers).collect();
        let times = |value, &(atom, exponent): &(u32, u32)| {
            prime.mul(value, powers[atom as usize][exponent as usize])
        };
        let monomials: Vec<u64> =
            self.monomials.iter().map(|monomial| monomial.iter().fold(1, times)).collect();
        let add =
            |sum, &(position, factor): &(usize, u64)| prime.add(sum, prime.mul(monomials[position], factor));
        self.polynomials.iter().map(|terms| terms.iter().fold(0, add)).collect()
    }
}

/// The polynomials with fractions for their first variables, all times one positive integer that clears the
/// denominators. The other variables move to the front.
pub fn substituted(
    polynomials: &[Expr],
    values: &[dashu_ratio::RBig],
    control: &Control,
) -> Result<Vec<Expr>> {
    let (count, mut degrees) = (values.len() as u32, vec![0; values.len()]);
    for &(atom, exponent) in polynomials.iter().flat_map(Expr::terms).flat_map(|term| term.0) {
        if let Some(degree) = degrees.get_mut(atom as usize) {
            *degree = exponent.max(*degree);
        }
    }
    let size: f64 = values
        .iter()
        .zip(&degrees)
        .map(|(it, &degree)| kernels::big::rational_bits(it) as f64 * f64::from(degree))
        .sum();
    kernels::big::check_derived_size(size as u64)?;
    control.check_memory(size / 8.0 * (polynomials.len() + 4) as f64, "the polynomials at these values")?;
    let value = |polynomial: &Expr| {
        let term = |(monomial, coefficient): (&Monomial, &IBig)| {
            control.check()?;
            let mut product = coefficient.clone();
            for ((value, &degree), atom) in values.iter().zip(&degrees).zip(0..) {
                let exponent = monomial.iter().find(|factor| factor.0 == atom).map_or(0, |factor| factor.1);
                product *= value.numerator().pow(exponent as usize)
                    * value.denominator().pow((degree - exponent) as usize);
            }
            Ok((monomial.iter().filter(|it| it.0 >= count).map(|it| (it.0 - count, it.1)).collect(), product))
        };
        polynomial.terms().map(term).collect()
    };
    polynomials.iter().map(value).collect()
}
