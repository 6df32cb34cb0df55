//! Buchberger's algorithm in its plainest form, to compare with.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use kernels::Prime;

use crate::polynomials::Polynomials;

/// The degree and the exponents from the last variable on, which sort as grevlex does.
type Monomial = (u32, Reverse<Vec<u32>>);
pub(super) type Polynomial = BTreeMap<Monomial, u64>;

fn monomial(reversed: Vec<u32>) -> Monomial {
    (reversed.iter().sum(), Reverse(reversed))
}

fn combined(a: &Monomial, b: &Monomial, combine: fn(u32, u32) -> u32) -> Monomial {
    monomial(a.1.0.iter().zip(&b.1.0).map(|(&a, &b)| combine(a, b)).collect())
}

fn divides(a: &Monomial, b: &Monomial) -> bool {
    a.1.0.iter().zip(&b.1.0).all(|(a, b)| a <= b)
}

fn leading(f: &Polynomial) -> &Monomial {
    f.keys().next_back().unwrap()
}

pub(super) fn plain(polynomials: &Polynomials) -> Vec<Polynomial> {
    let term = |(&id, &value): (&u32, &u32)| {
        (monomial(polynomials.monomials.exponents(id).into_iter().rev().collect()), u64::from(value))
    };
    let lists = polynomials.supports.iter().zip(&polynomials.coefficients);
    lists
        .map(|(support, values)| support.iter().zip(values).map(term).filter(|term| term.1 != 0).collect())
        .collect()
}

/// Adds to f the multiple of g with this leading term.
fn add_multiple(prime: Prime, f: &mut Polynomial, (top, value): (&Monomial, u64), g: &Polynomial) {
    let (shift, factor) =
        (combined(top, leading(g), |a, b| a - b), prime.mul(value, prime.inverse(g[leading(g)])));
    for (monomial, &value) in g {
        let sum = f.entry(combined(monomial, &shift, |a, b| a + b)).or_default();
        *sum = prime.add(*sum, prime.mul(factor, value));
    }
    f.retain(|_, value| *value != 0);
}

fn remainder(prime: Prime, mut f: Polynomial, basis: &[Polynomial]) -> Polynomial {
    let mut remainder = Polynomial::new();
    while let Some((top, &value)) = f.last_key_value() {
        let top = top.clone();
        match basis.iter().find(|g| divides(leading(g), &top)) {
            Some(g) => add_multiple(prime, &mut f, (&top, prime.neg(value)), g),
            None => remainder.extend(f.pop_last()),
        }
    }
    remainder
}

/// A Gröbner basis, neither minimal nor reduced.
pub(super) fn buchberger(prime: Prime, mut pending: Vec<Polynomial>) -> Vec<Polynomial> {
    let mut basis: Vec<Polynomial> = Vec::new();
    while let Some(next) = (0..pending.len()).min_by_key(|&index| pending[index].keys().next_back()) {
        let f = remainder(prime, pending.swap_remove(next), &basis);
        if f.is_empty() {
            continue;
        }
        for g in &basis {
            let (lcm, mut s) = (combined(leading(&f), leading(g), u32::max), Polynomial::new());
            add_multiple(prime, &mut s, (&lcm, 1), &f);
            add_multiple(prime, &mut s, (&lcm, prime.neg(1)), g);
            pending.push(s);
        }
        basis.push(f);
    }
    basis
}

/// Each minimal leading monomial less its remainder, in increasing order.
pub(super) fn reduced(prime: Prime, basis: &[Polynomial]) -> Vec<Polynomial> {
    let mut tops: Vec<&Monomial> = basis.iter().map(leading).collect();
    tops.sort();
    let is_minimal = |top: &&&Monomial| tops.iter().all(|other| other == *top || !divides(other, top));
    let element = |&top: &&Monomial| {
        let mut f = remainder(prime, Polynomial::from([(top.clone(), prime.neg(1))]), basis);
        f.insert(top.clone(), 1);
        f
    };
    tops.iter().filter(is_minimal).map(element).collect()
}
