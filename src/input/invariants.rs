//! What a [`Solution`] promises about itself, checked for one that comes from a file.

use std::hash::{DefaultHasher, Hash, Hasher};

use dashu_base::{Gcd, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::control::Control;
use crate::{Error, Result, Solution};

/// Primes that may find a repeated root before w counts as having one. Each divides the
/// discriminant of a squarefree w with a chance far below 1 in 100.
const SQUAREFREE_TRIALS: usize = 12;
/// Primes modulo which w is compared with the product of its factors.
const PRODUCT_TRIALS: usize = 3;

pub(super) fn check(solution: &Solution, control: &Control) -> Result<()> {
    check_sizes(solution)?;
    check_normal_form(solution, control)?;
    check_linear_form(solution, control)?;
    let w = solution.w.integers();
    let primes = match solution.characteristic {
        0 => primes_for(w),
        p => vec![p],
    };
    for &p in primes.iter().take(PRODUCT_TRIALS) {
        require(
            factors_agree(solution, p, control)?,
            "w is not the product of the factors in multiplicities",
        )?;
    }
    for &p in &primes {
        if is_squarefree(residues(w, p, control)?, p, control)? {
            return Ok(());
        }
    }
    require(false, "w is not squarefree")
}

fn require(holds: bool, fault: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::input(format!("the result is damaged: {fault}"))) }
}

fn check_sizes(solution: &Solution) -> Result<()> {
    let Solution { variables, linear_form, w, v, multiplicities, .. } = solution;
    require(!variables.is_empty(), "it has no variable")?;
    require(linear_form.len() == variables.len(), "linear_form needs one coefficient per variable")?;
    require(v.len() == variables.len(), "v needs one polynomial per variable")?;
    require(!w.integers().is_empty(), "w is empty")?;
    let degree = solution.point_count();
    require(v.iter().all(|v| v.integers().len() == degree), "each v needs one coefficient fewer than w")?;
    let (mut previous, mut degrees) = (0, 0);
    for (multiplicity, factor) in multiplicities {
        require(*multiplicity > previous, "the multiplicities must be positive and increasing")?;
        require(factor.integers().len() > 1, "a factor in multiplicities is constant")?;
        (previous, degrees) = (*multiplicity, degrees + factor.integers().len() - 1);
    }
    require(degrees == degree, "the degrees in multiplicities do not add up to that of w")
}

fn check_normal_form(solution: &Solution, control: &Control) -> Result<()> {
    let factors = || solution.multiplicities.iter().map(|(_, factor)| factor.integers());
    let mut leading = factors().chain([solution.w.integers()]).filter_map(<[IBig]>::last);
    let w_and_v = solution.w.integers().iter().rev().chain(solution.v.iter().flat_map(|v| v.integers()));
    let p = solution.characteristic;
    if p != 0 {
        require(p < 1 << 31 && is_prime(p), "the characteristic is not 0 or a prime below 2^31")?;
        require(leading.all(IBig::is_one), "w and its factors must be monic")?;
        let reduced = |c: &IBig| u64::try_from(c).is_ok_and(|c| c < p);
        return require(w_and_v.chain(factors().flatten()).all(reduced), "a coefficient is not in [0, p)");
    }
    require(leading.all(|c| *c > IBig::ZERO), "w and its factors need positive leading coefficients")?;
    require(are_coprime(w_and_v, control)?, "w and v have a common integer factor")?;
    for factor in factors() {
        require(are_coprime(factor.iter().rev(), control)?, "a factor in multiplicities is not primitive")?;
    }
    Ok(())
}

fn are_coprime<'a>(integers: impl Iterator<Item = &'a IBig>, control: &Control) -> Result<bool> {
    let mut common = UBig::ZERO;
    for integer in integers.filter(|integer| !integer.is_zero()) {
        control.check()?;
        common = common.gcd(integer.unsigned_abs());
        if common.is_one() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The form has the value t exactly when Σ λ_i·v_i = t·w′ − (deg w)·w.
fn check_linear_form(solution: &Solution, control: &Control) -> Result<()> {
    let degree = solution.point_count();
    for (k, coefficient) in solution.w.integers()[..degree].iter().enumerate() {
        control.check()?;
        let terms = solution.linear_form.iter().zip(&solution.v).map(|(c, v)| c * &v.integers()[k]);
        let difference = terms.fold(coefficient * (degree - k), |sum, term| sum + term);
        let vanishes = match solution.characteristic {
            0 => difference.is_zero(),
            p => residue(&difference, p) == 0,
        };
        require(vanishes, "the linear form does not take the value t at the points")?;
    }
    Ok(())
}

/// Primes of 31 bits that keep the degree of w. They depend on w, so that no w is built against them.
fn primes_for(w: &[IBig]) -> Vec<u64> {
    let mut hasher = DefaultHasher::new();
    w.hash(&mut hasher);
    let candidates = std::iter::repeat_with(|| {
        hasher.write_u8(0);
        hasher.finish() >> 33 | 1 << 30 | 1
    });
    candidates.filter(|&p| is_prime(p) && residue(&w[w.len() - 1], p) != 0).take(SQUAREFREE_TRIALS).collect()
}

fn is_prime(n: u64) -> bool {
    n >= 2 && (2..=n.isqrt() as u32).all(|divisor| !(n as u32).is_multiple_of(divisor))
}

fn residue(integer: &IBig, p: u64) -> u64 {
    u64::try_from(integer.rem_euclid(IBig::from(p))).unwrap_or_default()
}

fn residues(integers: &[IBig], p: u64, control: &Control) -> Result<Vec<u64>> {
    integers.iter().map(|integer| control.check().map(|()| residue(integer, p))).collect()
}

fn factors_agree(solution: &Solution, p: u64, control: &Control) -> Result<bool> {
    let mut product = vec![1];
    for (_, factor) in &solution.multiplicities {
        let factor = residues(factor.integers(), p, control)?;
        let mut next = vec![0; product.len() + factor.len() - 1];
        for (shift, &scale) in product.iter().enumerate() {
            control.check()?;
            add_multiple(&mut next[shift..], &factor, scale, p);
        }
        product = next;
    }
    let w = residues(solution.w.integers(), p, control)?;
    let (w_leading, product_leading) = (w[w.len() - 1], product[w.len() - 1]);
    Ok(product_leading != 0
        && w.iter().zip(&product).all(|(a, b)| a * product_leading % p == b * w_leading % p))
}

/// Euclid's algorithm on w and w′.
fn is_squarefree(w: Vec<u64>, p: u64, control: &Control) -> Result<bool> {
    let derivative = w.iter().zip(0..).skip(1).map(|(c, k)| k % p * c % p).collect();
    let (mut a, mut b): (_, Vec<u64>) = (w, derivative);
    loop {
        while b.pop_if(|leading| *leading == 0).is_some() {}
        let Some((&leading, lower)) = b.split_last() else { return Ok(a.len() == 1) };
        let minus_inverse = p - inverse(leading, p);
        while a.len() >= b.len() {
            control.check()?;
            let (shift, top) = (a.len() - b.len(), a.pop().unwrap_or(0));
            add_multiple(&mut a[shift..], lower, top * minus_inverse % p, p);
        }
        (a, b) = (b, a);
    }
}

fn add_multiple(sum: &mut [u64], terms: &[u64], scale: u64, p: u64) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum = (*sum + scale * term) % p);
}

fn inverse(a: u64, p: u64) -> u64 {
    (0..31).rev().fold(1, |power, bit| power * power % p * if (p - 2) >> bit & 1 == 1 { a } else { 1 } % p)
}
