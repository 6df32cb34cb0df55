//! Greatest common divisors, modular inverses and squarefree factorization, by the classical Euclidean
//! algorithm.
//!
//! It is quadratic, but it is vectorized and a solve calls it only a few times, so it costs far less than
//! the Newton iterations.

use runtime::{Control, Result};

use super::{Poly, derivative, divide, long_division, monic, mul, scaled, sub};
use crate::Field;

/// The monic greatest common divisor.
pub fn gcd(field: &Field, a: &[u64], b: &[u64], control: &Control) -> Result<Poly> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while !b.is_empty() {
        division_step(field, &mut a, &b, control)?;
        std::mem::swap(&mut a, &mut b);
    }
    Ok(monic(field.prime(), &a))
}

/// The inverse of a modulo w, or else their monic gcd as the inner error.
pub fn inverse_modulo(
    field: &Field,
    a: &[u64],
    w: &[u64],
    control: &Control,
) -> Result<std::result::Result<Poly, Poly>> {
    let prime = field.prime();
    let (mut r, mut t) = ((w.to_vec(), a.to_vec()), (Vec::new(), vec![1]));
    while r.1.len() > 1 {
        let quotient = division_step(field, &mut r.0, &r.1, control)?;
        super::add_multiple(prime, &mut t.0, prime.neg(1), &mul(field, &quotient, &t.1)?);
        (r, t) = ((r.1, r.0), (t.1, t.0));
    }
    Ok(match r.1[..] {
        [unit] => Ok(scaled(prime, &t.1, prime.inverse(unit))),
        _ => Err(monic(prime, &r.0)),
    })
}

/// Replaces a by its remainder modulo b, and returns the quotient. Only long steps check for cancelling.
fn division_step(field: &Field, a: &mut Poly, b: &[u64], control: &Control) -> Result<Poly> {
    if a.len() > b.len() + super::LONG_DIVISION_LEN {
        control.check()?;
        let quotient;
        (quotient, *a) = divide(field, a, b)?;
        return Ok(quotient);
    }
    if b.len() > 1000 {
        control.check()?;
    }
    Ok(long_division(field.prime(), a, b))
}

pub fn is_squarefree(field: &Field, a: &[u64], control: &Control) -> Result<bool> {
    Ok(gcd(field, a, &derivative(field.prime(), a), control)?.len() == 1)
}

/// Squarefree factorization: each multiplicity that occurs, in increasing order, with the monic
/// factor whose roots have it.
pub fn squarefree_factors(field: &Field, a: &[u64], control: &Control) -> Result<Vec<(usize, Poly)>> {
    if a.len() as u64 <= field.value() { yun(field, a, control) } else { musser(field, a, control) }
}

/// Yun's algorithm (1976), for a degree below the characteristic.
fn yun(field: &Field, a: &[u64], control: &Control) -> Result<Vec<(usize, Poly)>> {
    let prime = field.prime();
    let (mut rest, mut weighted) = (a.to_vec(), derivative(prime, a));
    let mut factors = Vec::new();
    // Round 0 leaves the squarefree part in `rest`, and round k removes the roots of multiplicity k from
    // it.
    for multiplicity in 0.. {
        if rest.len() <= 1 {
            break;
        }
        control.check()?;
        let factor = gcd(field, &rest, &weighted, control)?;
        rest = divide(field, &rest, &factor)?.0;
        weighted = sub(prime, &divide(field, &weighted, &factor)?.0, &derivative(prime, &rest));
        if multiplicity > 0 && factor.len() > 1 {
            factors.push((multiplicity, factor));
        }
    }
    Ok(factors)
}

/// Musser's algorithm (1971). It is slower for high orders, but tells apart those that agree modulo p.
fn musser(field: &Field, a: &[u64], control: &Control) -> Result<Vec<(usize, Poly)>> {
    let (prime, p) = (field.prime(), field.value() as usize);
    let (mut a, mut scale, mut factors) = (monic(prime, a), 1, Vec::new());
    while a.len() > 1 {
        let mut rest = gcd(field, &a, &derivative(prime, &a), control)?;
        // The roots whose order is at least `order`, and no multiple of p.
        let (mut roots, mut order) = (divide(field, &a, &rest)?.0, 1);
        while roots.len() > 1 {
            control.check()?;
            let higher = gcd(field, &rest, &roots, control)?;
            if higher.len() < roots.len() {
                factors.push((order * scale, divide(field, &roots, &higher)?.0));
            }
            (rest, roots, order) = (divide(field, &rest, &higher)?.0, higher, order + 1);
        }
        // What is left is f(Y^p) = f(Y)^p.
        (a, scale) = (rest.into_iter().step_by(p).collect(), scale * p);
    }
    runtime::sort::ascending(&mut factors);
    Ok(factors)
}

#[cfg(test)]
mod tests {
    use runtime::Options;

    use super::*;
    use crate::Prime;
    use crate::field::sample_fields;

    #[test]
    fn roots_are_sorted_by_their_multiplicity() {
        let control = Control::new(&Options::new());
        for field in sample_fields() {
            let factors = vec![(1, vec![2, 3, 1]), (3, vec![0, 1]), (4, vec![7, 1])];
            let mut product = vec![5];
            for (multiplicity, factor) in &factors {
                (0..*multiplicity).for_each(|_| product = mul(&field, &product, factor).unwrap());
            }
            assert_eq!(squarefree_factors(&field, &product, &control).unwrap(), factors);
            assert_eq!(inverse_modulo(&field, &[3, 3], &factors[0].1, &control).unwrap(), Err(vec![1, 1]));
        }
    }

    #[test]
    fn orders_that_agree_modulo_the_characteristic_are_told_apart() {
        let (field, control) = (Field::new(Prime::new(2).unwrap()), Control::new(&Options::new()));
        let factors = vec![(1, vec![1, 1, 0, 1]), (3, vec![0, 1]), (4, vec![1, 1]), (6, vec![1, 1, 1])];
        let powers = factors.iter().flat_map(|(order, factor)| std::iter::repeat_n(factor, *order));
        let product = powers.fold(vec![1], |product, factor| mul(&field, &product, factor).unwrap());
        assert_eq!(squarefree_factors(&field, &product, &control).unwrap(), factors);
    }
}
