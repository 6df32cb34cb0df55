//! The rational roots of an integer polynomial, by Hensel lifting of its roots modulo a small prime
//! (Loos 1983). A squarefree polynomial goes in; its rational roots and their cofactor come out.
//!
//! A prime that does not divide the leading coefficient sees every rational root. Most polynomials
//! have no root at all modulo one of the first few primes, which settles it.

use algebra::integer_polynomial::{exact_quotient, height};
use dashu_int::fast_div::ConstDivisor;
use dashu_int::modular::Reduced;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use kernels::big::bit_length;
use kernels::rational::{centered, fraction};
use kernels::{Prime, poly};
use model::parametrization::reduced;
use runtime::{Control, Result};

/// How many primes are compared in the first round, where they are tiny and cheap, and in later rounds.
const FIRST_PRIMES: usize = 32;
const LATER_PRIMES: usize = 3;

/// The rational roots of a squarefree polynomial, and the polynomial without them.
pub(super) fn split_rational_roots(polynomial: &[IBig], control: &Control) -> Result<(Vec<RBig>, Vec<IBig>)> {
    let (mut roots, mut rest) = (Vec::new(), polynomial.to_vec());
    if rest[0].is_zero() {
        roots.push(RBig::ZERO);
        rest.remove(0);
    }
    let (mut least, mut wanted) = (2, FIRST_PRIMES);
    // The primes grow, and one that does not divide the discriminant has no multiple root. So this ends.
    while rest.len() > 2 {
        let best = best_prime(&rest, &mut least, wanted, control)?;
        lift(&best, &mut rest, &mut roots, control)?;
        if best.multiple == 0 {
            return Ok((roots, rest));
        }
        // Several rational roots may reduce to one multiple root, which is less likely for a larger prime.
        (least, wanted) = (least + least / 2, LATER_PRIMES);
    }
    if let [constant, leading] = &rest[..] {
        roots.push(RBig::from_parts_signed(-constant, leading.clone()));
        rest = vec![IBig::ONE];
    }
    Ok((roots, rest))
}

/// The roots of a polynomial modulo a prime.
struct ModularRoots {
    prime: u64,
    simple: Vec<u64>,
    multiple: usize,
}

/// Of `wanted` primes from `least` on, the one that leaves the least work. `least` moves past them.
fn best_prime(
    polynomial: &[IBig],
    least: &mut u64,
    wanted: usize,
    control: &Control,
) -> Result<ModularRoots> {
    let mut tried: Vec<ModularRoots> = Vec::new();
    while tried.len() < wanted && tried.last().is_none_or(|roots| roots.simple.len() + roots.multiple > 0) {
        control.check()?;
        let prime = Prime::new(*least).filter(|prime| prime.integer(&polynomial[polynomial.len() - 1]) != 0);
        *least += 1;
        tried.extend(prime.map(|prime| modular_roots(polynomial, prime, control)).transpose()?);
    }
    let best = tried.into_iter().min_by_key(|roots| (roots.multiple > 0, roots.simple.len()));
    Ok(best.expect("at least one prime is wanted"))
}

/// Finds the roots by trying each residue.
fn modular_roots(polynomial: &[IBig], prime: Prime, control: &Control) -> Result<ModularRoots> {
    let residues = reduced(polynomial, prime, control)?;
    let derivative = poly::derivative(prime, &residues);
    let vanishes = |list: &[u64], x: u64| poly::evaluate(prime, list, x) == 0;
    let mut roots = ModularRoots { prime: prime.value(), simple: Vec::new(), multiple: 0 };
    for x in 0..prime.value() {
        control.check()?;
        match vanishes(&residues, x) {
            true if vanishes(&derivative, x) => roots.multiple += 1,
            true => roots.simple.push(x),
            false => {}
        }
    }
    Ok(roots)
}

/// Lifts the simple roots by Newton's iteration, and moves the rational ones from `rest` to `roots`.
/// A rational root is found once the modulus fits it; only the others go to the full precision.
fn lift(start: &ModularRoots, rest: &mut Vec<IBig>, roots: &mut Vec<RBig>, control: &Control) -> Result<()> {
    let mut open: Vec<UBig> = start.simple.iter().map(|&root| root.into()).collect();
    let mut modulus = UBig::from(start.prime);
    // The modulus is squared in each round, and no root stays open once `is_last` holds.
    while !open.is_empty() {
        modulus = modulus.sqr();
        let ring = ConstDivisor::new(modulus.clone());
        let reduce = |coefficient: &IBig| control.check().map(|()| ring.reduce(coefficient.clone()));
        let residues: Vec<Reduced> = rest.iter().map(reduce).collect::<Result<_>>()?;
        let modulus = modulus.as_ibig();
        let nanoseconds = (open.len() * rest.len()) as f64 * bit_length(modulus) as f64;
        let lifted = control.map(open, nanoseconds, |root| newton_step(&ring, &residues, root, control))?;
        // By Cauchy's bound, the leading coefficient times a rational root is an integer below
        // twice the largest coefficient.
        let is_last = bit_length(modulus) > height(rest) + 3;
        let leading = rest[rest.len() - 1].clone();
        open = Vec::new();
        for root in lifted {
            let candidate = if is_last {
                Some((centered(&leading * root.as_ibig(), modulus), leading.clone()))
            } else {
                fraction(root.as_ibig(), modulus, control)?
            };
            let candidate =
                candidate.map_or(RBig::ZERO, |(top, bottom)| RBig::from_parts_signed(top, bottom));
            match without_root(rest, &candidate, control)? {
                // The candidate may be another rational root than the one being lifted. Then this one
                // must stay open.
                Some(quotient) if is_congruent(&candidate, root.as_ibig(), start.prime) => {
                    *rest = quotient;
                    roots.push(candidate);
                }
                _ if is_last => {}
                _ => open.push(root),
            }
        }
    }
    Ok(())
}

fn newton_step(ring: &ConstDivisor, residues: &[Reduced], root: UBig, control: &Control) -> Result<UBig> {
    let (mut value, mut derivative) = (ring.reduce(0u8), ring.reduce(0u8));
    let root = ring.reduce(root);
    for coefficient in residues.iter().rev() {
        control.check()?;
        derivative = derivative * &root + &value;
        value = value * &root + coefficient;
    }
    Ok((root - value * derivative.inv().expect("the root is simple modulo the prime")).residue())
}

fn is_congruent(fraction: &RBig, residue: &IBig, prime: u64) -> bool {
    ((fraction.numerator() - residue * fraction.denominator()) % IBig::from(prime)).is_zero()
}

/// The polynomial divided by its linear factor at `candidate`, if that is a non-zero root.
fn without_root(polynomial: &[IBig], candidate: &RBig, control: &Control) -> Result<Option<Vec<IBig>>> {
    if candidate.is_zero() || !(&polynomial[0] % candidate.numerator()).is_zero() {
        return Ok(None);
    }
    exact_quotient(polynomial, &[-candidate.numerator(), candidate.denominator().as_ibig().clone()], control)
}
