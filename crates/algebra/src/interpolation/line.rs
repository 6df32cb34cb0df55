//! Functions on a line modulo a prime, from their values at z = 1, 2, 3, ….

use std::ops::Range;

use kernels::{Field, Poly, Prime, poly};
use runtime::{Control, Result};

/// The points base + z·direction, where the positions count z from 0.
pub(super) fn points(
    prime: Prime,
    base: &[u64],
    direction: &[u64],
    positions: Range<usize>,
) -> Vec<Vec<u64>> {
    let at = |z: u64| base.iter().zip(direction).map(|(&a, &b)| prime.add(a, prime.mul(z, b))).collect();
    positions.map(|position| at(position as u64 + 1)).collect()
}

/// A table of finite differences.
#[derive(Default)]
pub(super) struct Differences {
    /// The first and the last of each order.
    first: Vec<u64>,
    last: Vec<u64>,
}

impl Differences {
    pub(super) fn push(&mut self, prime: Prime, mut value: u64) {
        for last in &mut self.last {
            value = prime.sub(value, std::mem::replace(last, value));
        }
        self.last.push(value);
        self.first.push(value);
    }

    /// The number of coefficients of the interpolating polynomial.
    pub(super) fn length(&self) -> usize {
        self.first.iter().rposition(|&value| value != 0).map_or(0, |order| order + 1)
    }

    /// That polynomial, by Newton's formula.
    fn polynomial(&self, prime: Prime) -> Poly {
        (1..=self.length() as u64).rev().fold(Vec::new(), |higher, z| {
            let mut sum = times_root(prime, &poly::scaled(prime, &higher, prime.inverse(z)), z);
            poly::add_multiple(prime, &mut sum, self.first[z as usize - 1], &[1]);
            sum
        })
    }
}

/// a·(Z − root).
pub(super) fn times_root(prime: Prime, a: &[u64], root: u64) -> Poly {
    let mut product = poly::trimmed([&[0], a].concat());
    poly::add_multiple(prime, &mut product, prime.neg(root), a);
    product
}

pub(super) fn fraction_nanoseconds(values: usize) -> f64 {
    values as f64 * (1000.0 + 15.0 * values as f64)
}

/// The numerator and the denominator of a rational function that has these values with two to spare, by Euclid's
/// algorithm (Monagan, *Maximal quotient rational reconstruction*, 2004).
pub(super) fn fraction(field: &Field, values: &[u64], control: &Control) -> Result<Option<[Poly; 2]>> {
    let (prime, mut table, mut nodes) = (field.prime(), Differences::default(), vec![1]);
    for (&value, z) in values.iter().zip(1..) {
        control.check()?;
        table.push(prime, value);
        nodes = times_root(prime, &nodes, z);
    }
    let (mut earlier, mut later) = ([nodes, Vec::new()], [table.polynomial(prime), vec![1]]);
    if later[0].is_empty() {
        return Ok(Some(later));
    }
    while !later[0].is_empty() {
        control.check()?;
        if earlier[0].len() >= later[0].len() + 3 {
            return Ok(Some(later));
        }
        let (quotient, remainder) = poly::divide(field, &earlier[0], &later[0])?;
        let cofactor = poly::sub(prime, &earlier[1], &poly::mul(field, &quotient, &later[1])?);
        earlier = std::mem::replace(&mut later, [remainder, cofactor]);
    }
    Ok(None)
}
