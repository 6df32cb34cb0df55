//! A bound on the isolated points that rests on no random choice.
//!
//! The solver finds true degrees on random lines. Here degrees are those written, or those of the
//! polynomials multiplied out.

use algebra::Expr;
use algebra::expansion::Expansion;
use dashu_int::IBig;
use kernels::Prime;
use model::problem::System;
use runtime::{Control, Result};

/// A bound on the sum of the multiplicities of the isolated points, and a system with the same ideal whose written
/// degrees give it. The search stops at `enough`.
pub fn proved_bound(
    system: &System,
    prime: Option<Prime>,
    enough: &IBig,
    control: &Control,
) -> Result<(IBig, System)> {
    let ring = Expansion::new(prime, control);
    let written = reduced_bound(system.clone(), &ring, enough)?;
    if written.0 <= *enough {
        return Ok(written);
    }
    let inputs: Vec<Expr> = (0..system.variables()).map(|i| system.circuit.input(i)).collect();
    let (matrix, equations) = system.evaluate(&ring, &inputs, control)?;
    if ring.is_exhausted() {
        return Ok(written);
    }
    let expanded = reduced_bound(System { matrix, equations, ..system.clone() }, &ring, enough)?;
    Ok(if expanded.0 < written.0 { expanded } else { written })
}

/// The least count by written degrees, as constant rows and columns are eliminated one by one.
fn reduced_bound(mut system: System, ring: &Expansion, enough: &IBig) -> Result<(IBig, System)> {
    let (is_list, mut least) = (system.matrix.is_empty(), None::<(IBig, System)>);
    loop {
        for polynomial in system.matrix.iter_mut().flatten().chain(&mut system.equations) {
            ring.control.check()?;
            ring.normalize(polynomial);
        }
        if is_list {
            return Ok((bezout_bound(&system, ring.control)?, system));
        }
        // Without rows the rank cannot drop. A zero line leaves fewer conditions than variables.
        if system.matrix.is_empty() || system.has_zero_line() {
            return Ok((IBig::ZERO, system));
        }
        let degrees = system.written_degrees(ring.control)?;
        let count = degrees.sharpest().count();
        let best = least.take().filter(|least| least.0 <= count).unwrap_or_else(|| (count, system.clone()));
        match system.constant_pivot(&degrees) {
            Some(pivot) if best.0 > *enough => system.eliminate(pivot, ring.prime, ring.control)?,
            _ => return Ok(best),
        }
        least = Some(best);
    }
}

/// For any number of equations in n variables, the product of the n highest degrees. Generic multiples of the
/// others, added to those n, keep each isolated point isolated and do not lower its multiplicity.
fn bezout_bound(system: &System, control: &Control) -> Result<IBig> {
    if system.equations.iter().any(|equation| equation.as_constant().is_some_and(|value| !value.is_zero())) {
        return Ok(IBig::ZERO);
    }
    let mut degrees = system.written_degrees(control)?.equations;
    degrees.sort_unstable_by(|a, b| b.cmp(a));
    degrees.resize(system.variables(), 0);
    Ok(degrees.into_iter().map(IBig::from).product())
}
