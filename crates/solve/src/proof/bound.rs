//! A bound on the isolated points that rests on no random choice.
//!
//! The solver finds true degrees on random lines. Here degrees are those written, or those of the
//! polynomials multiplied out.

use algebra::Expr;
use algebra::expansion::Expansion;
use dashu_int::IBig;
use kernels::Prime;
use model::Problem;
use model::problem::Bound;
use model::problem::System;
use runtime::{Control, Result};

/// A bound on the sum of the multiplicities of the isolated points, and a system with the same ideal whose written
/// degrees give it. The search stops at `enough`.
pub fn proved_bound(
    problem: &Problem,
    system: &System,
    prime: Option<Prime>,
    enough: &IBig,
    control: &Control,
) -> Result<(Bound, System)> {
    let ring = Expansion::new(prime, control);
    let (bound, written) = reduced_bound(system.clone(), &ring, enough)?;
    let bound = bound.min(Bound::of_lower_rank(problem, prime, control)?);
    if bound.points <= *enough {
        return Ok((bound, written));
    }
    let inputs: Vec<Expr> = (0..system.variables()).map(|i| system.circuit.input(i)).collect();
    let (matrix, equations) = system.evaluate(&ring, &inputs, control)?;
    if ring.is_exhausted() {
        return Ok((bound, written));
    }
    let expanded = reduced_bound(System { matrix, equations, ..system.clone() }, &ring, enough)?;
    Ok(if expanded.0.points < bound.points { expanded } else { (bound, written) })
}

/// The least count by written degrees, as constant rows and columns are eliminated one by one.
fn reduced_bound(mut system: System, ring: &Expansion, enough: &IBig) -> Result<(Bound, System)> {
    let (is_list, mut least) = (system.matrix.is_empty(), None::<(Bound, System)>);
    loop {
        for polynomial in system.matrix.iter_mut().flatten().chain(&mut system.equations) {
            ring.control.check()?;
            ring.normalize(polynomial);
        }
        // Without rows the rank cannot drop.
        let is_unit = |equation: &Expr| equation.as_constant().is_some_and(|value| !value.is_zero());
        if system.equations.iter().any(is_unit) || system.matrix.is_empty() && !is_list {
            return Ok((Bound::zero(true), system));
        }
        if is_list {
            return Ok((bezout_bound(&system, ring.control)?, system));
        }
        // A zero line leaves fewer conditions than variables.
        if system.has_zero_line() {
            return Ok((Bound::zero(false), system));
        }
        let degrees = system.written_degrees(ring.control)?;
        let bound = Bound::of(&degrees.sharpest());
        let best = match least.take() {
            Some((known, earlier)) if known.points <= bound.points => (known.min(bound), earlier),
            _ => (bound, system.clone()),
        };
        match system.constant_pivot(&degrees) {
            Some(pivot) if best.0.points > *enough || !best.0.rules_out_curves => {
                system.eliminate(pivot, ring.prime, ring.control)?;
            }
            _ => return Ok(best),
        }
        least = Some(best);
    }
}

/// For any number of equations in n variables, the product of the n highest degrees. Generic multiples of the
/// others, added to those n, keep each isolated point isolated and do not lower its multiplicity.
fn bezout_bound(system: &System, control: &Control) -> Result<Bound> {
    let mut degrees = system.written_degrees(control)?.equations;
    runtime::sort::by(&mut degrees, |a, b| b.cmp(a));
    degrees.resize(system.variables(), 0);
    Ok(Bound {
        rules_out_curves: !degrees.contains(&0),
        points: degrees.into_iter().map(IBig::from).product(),
    })
}
