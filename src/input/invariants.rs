//! What a [`Solution`] promises about itself, checked for one that comes from a file.

use std::hash::{DefaultHasher, Hash, Hasher};

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rand::SeedableRng;

use crate::arith::{Field, Prime, Random, poly};
use crate::control::Control;
use crate::parametrization::reduced;
use crate::{Error, Result, Solution};

/// Over Q, w is tested modulo this many primes. One that finds it squarefree proves that it is.
const TRIALS: usize = 8;

pub(super) fn check(solution: &Solution, control: &Control) -> Result<()> {
    check_sizes(solution)?;
    check_normal_form(solution, control)?;
    check_linear_form(solution, control)?;
    let primes: Vec<_> = match Prime::new(solution.characteristic) {
        Some(prime) => vec![prime],
        None => primes_for(solution.w.integers()).take(TRIALS).collect(),
    };
    let mut squarefree = false;
    for prime in primes {
        let (field, w) = (Field::new(prime), reduced(solution.w.integers(), prime, control)?);
        let is_product = is_product_of_factors(solution, &w, &field, control)?;
        require(is_product, "w is not the product of the factors in multiplicities")?;
        squarefree = squarefree || poly::is_squarefree(&field, &w, control)?;
    }
    require(squarefree, "w is not squarefree")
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
        require(p < 1 << 31 && Prime::new(p).is_some(), "the characteristic is not 0 or a prime below 2^31")?;
        require(leading.all(IBig::is_one), "w and its factors must be monic")?;
        let in_range = |c: &IBig| u64::try_from(c).is_ok_and(|c| c < p);
        return require(w_and_v.chain(factors().flatten()).all(in_range), "a coefficient is not in [0, p)");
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
            p => (difference % IBig::from(p)).is_zero(),
        };
        require(vanishes, "the linear form does not take the value t at the points")?;
    }
    Ok(())
}

/// Primes that keep the degree of w. They depend on w, so that no w is built against them.
fn primes_for(w: &[IBig]) -> impl Iterator<Item = Prime> {
    let mut hasher = DefaultHasher::new();
    w.hash(&mut hasher);
    let mut random = Random::seed_from_u64(hasher.finish());
    std::iter::repeat_with(move || Prime::random(&mut random))
        .filter(|prime| prime.integer(&w[w.len() - 1]) != 0)
}

fn is_product_of_factors(solution: &Solution, w: &[u64], field: &Field, control: &Control) -> Result<bool> {
    let (prime, mut product) = (field.prime(), vec![1]);
    for (_, factor) in &solution.multiplicities {
        product = poly::mul(field, &product, &reduced(factor.integers(), prime, control)?)?;
    }
    Ok(product.len() == w.len() && poly::monic(prime, &product) == poly::monic(prime, w))
}
