//! Factoring in Z\[Y\]. Polynomials are slices with the lowest degree first and no zero at the end.
//!
//! - [`modular`] factors over F_p. The degrees of the factors modulo a few primes often prove irreducibility
//!   (Musser, 1978).
//! - Otherwise [`hensel`] lifts the factors modulo the best of those primes,
//! - and `recombination` finds which of them belong together, by the lattice in `knapsack`.

pub mod hensel;
mod knapsack;
pub mod modular;
mod recombination;
mod residues;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use kernels::{Field, Prime, poly};
use runtime::{Control, Error, Result};

use crate::integer_polynomial::{
    derivative, difference, exact_quotient, gcd, height, primitive, reduced, trimmed,
};
use modular::DistinctDegrees;

/// Primes from here on rarely divide a discriminant, and products modulo them still take one transform.
const LEAST_PRIME: u64 = 1 << 15;

/// The irreducible factors of a non-zero polynomial, with their multiplicities. Each is primitive with a positive
/// leading coefficient, and they come in the order of [`compare`]. The content is left out.
pub fn factor(polynomial: &[IBig], control: &Control) -> Result<Vec<(Vec<IBig>, usize)>> {
    let mut factors = Vec::new();
    for (part, multiplicity) in squarefree_factors(polynomial, control)? {
        factors.extend(irreducible_factors(&part, control)?.into_iter().map(|factor| (factor, multiplicity)));
    }
    factors.sort_by(|a, b| compare(&a.0, &b.0));
    Ok(factors)
}

/// The order of factors: by degree, and then by the coefficients from the leading one down.
pub fn compare<T: Ord>(a: &[T], b: &[T]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// For each multiplicity that occurs in a non-zero polynomial, in increasing order, the primitive factor whose
/// roots have it (Yun, 1976).
pub fn squarefree_factors(polynomial: &[IBig], control: &Control) -> Result<Vec<(Vec<IBig>, usize)>> {
    let mut rest = normalized(polynomial, control)?;
    let (mut weighted, mut factors) = (derivative(&rest), Vec::new());
    // Round 0 leaves the squarefree part in `rest`, and round k removes the roots of multiplicity k from it.
    for multiplicity in 0.. {
        if weighted.is_empty() {
            factors.extend((rest.len() > 1).then_some((rest, multiplicity)));
            break;
        }
        let factor = gcd(&rest, &weighted, control)?;
        let divided = |multiple: &[IBig]| {
            exact_quotient(multiple, &factor, control)?
                .ok_or_else(|| Error::internal("a gcd does not divide"))
        };
        rest = divided(&rest)?;
        weighted = trimmed(difference(divided(&weighted)?, &derivative(&rest)));
        if multiplicity > 0 && factor.len() > 1 {
            factors.push((factor, multiplicity));
        }
    }
    Ok(factors)
}

/// [`factor`] for a polynomial that is known to be squarefree.
pub fn irreducible_factors(squarefree: &[IBig], control: &Control) -> Result<Vec<Vec<IBig>>> {
    let (mut rest, mut factors) = (normalized(squarefree, control)?, Vec::new());
    if rest[0].is_zero() {
        rest.remove(0);
        factors.push(vec![IBig::ZERO, IBig::ONE]);
    }
    if rest.len() > 1 {
        // If f = g(Y^k), the factors of g split f cheaply, and k comes back one prime at a time.
        let exponents = (1..rest.len()).filter(|&exponent| !rest[exponent].is_zero());
        let mut stride = exponents.fold(rest.len() - 1, Gcd::gcd);
        let mut parts = factors_without_zero(rest.into_iter().step_by(stride).collect(), control)?;
        while let Some(prime) = (2..=stride).find(|divisor| stride % divisor == 0) {
            stride /= prime;
            for part in std::mem::take(&mut parts) {
                let mut inflated = vec![IBig::ZERO; (part.len() - 1) * prime + 1];
                inflated.iter_mut().step_by(prime).zip(part).for_each(|(target, c)| *target = c);
                parts.extend(factors_without_zero(inflated, control)?);
            }
        }
        factors.extend(parts);
    }
    factors.sort_by(|a, b| compare(a, b));
    Ok(factors)
}

/// For a primitive squarefree f that is not constant, with f(0) ≠ 0.
fn factors_without_zero(f: Vec<IBig>, control: &Control) -> Result<Vec<Vec<IBig>>> {
    match best_prime(&f, control)? {
        Some((field, parts)) => recombination::factors(&f, &field, parts.split(&field, control)?, control),
        None => Ok(vec![f]),
    }
}

/// The primitive part with a positive leading coefficient, of a non-zero polynomial.
pub fn normalized(polynomial: &[IBig], control: &Control) -> Result<Vec<IBig>> {
    let sign = polynomial[polynomial.len() - 1].sign();
    Ok(primitive(polynomial, control)?.into_iter().map(|coefficient| coefficient * sign).collect())
}

/// Of a few primes that keep f squarefree and divide neither of its outer coefficients, the one with the fewest
/// factors. `None` if the degrees of the factors show that f is irreducible.
fn best_prime(f: &[IBig], control: &Control) -> Result<Option<(Field, DistinctDegrees)>> {
    let degree = f.len() - 1;
    if degree == 1 {
        return Ok(None);
    }
    // The longer the coefficients, the more primes cost as much as the lift that they may save.
    let patience = (2 + height(f) as usize / (degree + 200)).min(12);
    // A prime that leaves f with a multiple root divides the discriminant, which Hadamard's inequality bounds.
    let mut spare_primes = (degree + 1) * (height(f) as usize + 2 * degree.ilog2() as usize + 2) / 7;
    let (mut possible, mut idle) = (UBig::ones(degree + 1), 0);
    let mut best: Option<(Field, DistinctDegrees)> = None;
    for prime in (LEAST_PRIME..).map_while(|p| (p >> 31 == 0).then(|| Prime::new(p))).flatten() {
        let (field, image) = (Field::new(prime), poly::monic(prime, &reduced(f, prime, control)?));
        if image.len() < f.len() || image[0] == 0 || !poly::is_squarefree(&field, &image, control)? {
            let Some(left) = spare_primes.checked_sub(1) else { break };
            spare_primes = left;
            continue;
        }
        let parts = DistinctDegrees::new(&field, &image, control)?;
        // Bit d says that a factor can have the degree d.
        let narrowed = &possible & parts.degrees().fold(UBig::ONE, |sums, degree| &sums << degree | sums);
        if narrowed.count_ones() == 2 {
            return Ok(None);
        }
        (idle, possible) = (if narrowed == possible { idle + 1 } else { 0 }, narrowed);
        if best.as_ref().is_none_or(|best| parts.degrees().count() < best.1.degrees().count()) {
            best = Some((field, parts));
        }
        if idle == patience {
            break;
        }
    }
    best.map(Some)
        .ok_or_else(|| Error::internal("a polynomial that should be squarefree has a multiple root"))
}
