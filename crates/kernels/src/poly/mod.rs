//! Dense univariate polynomials over a prime field. Fast division is by Newton's iteration on the reversed
//! divisor (von zur Gathen and Gerhard, Modern Computer Algebra, section 9.1).

mod euclid;
mod product;

use runtime::Result;

use crate::{Field, Prime, vector};
pub use euclid::{gcd, inverse_modulo, is_squarefree, squarefree_factors};
pub use product::mul;

/// Coefficients, lowest degree first, with no zero at the end.
pub type Poly = Vec<u64>;

/// Without the zeros at the end.
pub fn trimmed(mut a: Vec<u64>) -> Poly {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
    a
}

/// a += factor · b.
pub fn add_multiple(prime: Prime, a: &mut Poly, factor: u64, b: &[u64]) {
    a.resize(a.len().max(b.len()), 0);
    vector::add_multiple(prime, a, factor, b);
    *a = trimmed(std::mem::take(a));
}

pub fn scaled(prime: Prime, a: &[u64], factor: u64) -> Poly {
    let mut product = Vec::new();
    add_multiple(prime, &mut product, factor, a);
    product
}

pub fn sub(prime: Prime, a: &[u64], b: &[u64]) -> Poly {
    let mut difference = a.to_vec();
    add_multiple(prime, &mut difference, prime.neg(1), b);
    difference
}

pub fn monic(prime: Prime, a: &[u64]) -> Poly {
    a.last().map_or(Vec::new(), |&leading| scaled(prime, a, prime.inverse(leading)))
}

pub fn derivative(prime: Prime, a: &[u64]) -> Poly {
    trimmed((1..a.len()).map(|k| prime.mul(k as u64 % prime.value(), a[k])).collect())
}

pub fn evaluate(prime: Prime, a: &[u64], at: u64) -> u64 {
    a.iter().rev().fold(0, |value, &c| prime.add(prime.mul(value, at), c))
}

/// The first `len` coefficients of a·b, padded with zeros.
pub fn mul_low(field: &Field, a: &[u64], b: &[u64], len: usize) -> Result<Vec<u64>> {
    let mut product = mul(field, &a[..a.len().min(len)], &b[..b.len().min(len)])?;
    product.resize(len, 0);
    Ok(product)
}

/// The first `len` terms of 1/a, where a(0) ≠ 0, by Newton's iteration.
pub(crate) fn inverse_series(field: &Field, a: &[u64], len: usize) -> Result<Vec<u64>> {
    let mut inverse = vec![field.inverse(a[0])];
    while inverse.len() < len {
        let (known, target) = (inverse.len(), len.min(2 * inverse.len()));
        let error = mul_low(field, a, &inverse, target)?;
        let correction = mul_low(field, &error[known..], &inverse, target - known)?;
        inverse.extend(correction.into_iter().map(|c| field.neg(c)));
    }
    inverse.truncate(len);
    Ok(inverse)
}

/// The quotient of Y^exponent by b, which turns division by b into a product.
pub fn reciprocal(field: &Field, b: &[u64], exponent: usize) -> Result<Poly> {
    let reversed: Vec<u64> = b.iter().rev().copied().collect();
    let mut quotient = inverse_series(field, &reversed, (exponent + 2).saturating_sub(b.len()))?;
    quotient.reverse();
    Ok(quotient)
}

/// Quotient and remainder by Barrett's method, given [`reciprocal`] for an exponent of at least deg a.
pub(crate) fn divide_by_reciprocal(
    field: &Field,
    a: &[u64],
    b: &[u64],
    reciprocal: &[u64],
) -> Result<(Poly, Poly)> {
    let degree = b.len() - 1;
    if a.len() <= degree {
        return Ok((Vec::new(), a.to_vec()));
    }
    let len = a.len() - degree;
    let quotient = mul(field, &a[degree..], &reciprocal[reciprocal.len() - len..])?.split_off(len - 1);
    let remainder = sub(field.prime(), &a[..degree], &mul_low(field, &quotient, b, degree)?);
    Ok((quotient, remainder))
}

/// Up to this length of the quotient or the divisor, long division is faster.
pub(crate) const LONG_DIVISION_LEN: usize = 48;

/// Quotient and remainder, for b ≠ 0.
pub fn divide(field: &Field, a: &[u64], b: &[u64]) -> Result<(Poly, Poly)> {
    if b.len().min(a.len().saturating_sub(b.len())) > LONG_DIVISION_LEN {
        return divide_by_reciprocal(field, a, b, &reciprocal(field, b, a.len() - 1)?);
    }
    let mut remainder = a.to_vec();
    Ok((long_division(field.prime(), &mut remainder, b), remainder))
}

/// Replaces a by its remainder, and returns the quotient.
pub(crate) fn long_division(prime: Prime, a: &mut Poly, b: &[u64]) -> Poly {
    let degree = b.len() - 1;
    let inverse = prime.inverse(b[degree]);
    let mut quotient = vec![0; a.len().saturating_sub(degree)];
    for shift in (0..quotient.len()).rev() {
        quotient[shift] = prime.mul(a[shift + degree], inverse);
        vector::add_multiple(prime, &mut a[shift..], prime.neg(quotient[shift]), b);
    }
    *a = trimmed(std::mem::take(a));
    quotient
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rand::SeedableRng;
    use testing::seeded_cases;

    use super::*;
    use crate::Random;
    use crate::field::sample_fields;
    use crate::simd::on_every_backend;

    /// A random factor of m terms, by one of n terms that are as large as they can be.
    fn check_against_the_schoolbook(m: usize, n: usize, seed: u64) {
        on_every_backend(|| {
            let random = &mut Random::seed_from_u64(seed);
            for field in sample_fields() {
                let (mut a, b) = (field.draw_many(m, random), vec![field.value() - 1; n]);
                a[m - 1] = a[m - 1].max(1);
                let mut expected = vec![0; m + n - 1];
                for (i, j) in (0..m).flat_map(|i| (0..n).map(move |j| (i, j))) {
                    expected[i + j] = field.add(expected[i + j], field.mul(a[i], b[j]));
                }
                assert_eq!(mul(&field, &a, &b).unwrap(), expected);
                assert_eq!(vector::dot(field.prime(), &a, &b), expected[m.min(n) - 1]);
                let remainder = trimmed(field.draw_many(m - 1, random));
                add_multiple(field.prime(), &mut expected, 1, &remainder);
                assert_eq!(divide(&field, &expected, &a).unwrap(), (b, remainder));
            }
        });
    }

    #[test]
    fn products_and_divisions_match_the_schoolbook_on_both_sides_of_the_cutoffs() {
        for (m, n) in [(1, 1), (9, 30), (25, 25), (64, 65), (57, 200), (300, 213)] {
            check_against_the_schoolbook(m, n, 3);
        }
    }

    proptest! {
        #![proptest_config(seeded_cases(12))]

        #[test]
        fn products_and_divisions_match_the_schoolbook(m in 1..160usize, n in 1..160usize, seed: u64) {
            check_against_the_schoolbook(m, n, seed);
        }
    }
}
