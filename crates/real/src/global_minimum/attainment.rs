//! Shows that a minimum exists, by Weierstrass's theorem on T: the points of the closure that are no worse than
//! the best one found.
//!
//! T must be bounded, and free of poles. A minimum on T is then feasible, unless it is a zero of something that
//! must be positive or not zero; those zeros are searched as well.

use kernels::big::inner_rational;
use model::Problem;
use model::slp::Op;
use runtime::Result;

use super::bounded::is_bounded;
use super::least::Least;
use crate::DEFAULT_PRECISION;
use crate::faces::relaxation::Relaxation;
use crate::proper::open_factors;
use crate::search::{Scope, Search, Searcher};

/// Whether these rules show that a minimum exists. `least` is the best of the search.
pub(super) fn is_plain(
    problem: &Problem,
    search: &Search,
    least: &Least,
    searcher: &Searcher,
) -> Result<bool> {
    let (mut closure, objective) = (problem.closure(), problem.objective());
    // Bounded above on T, and not positive at a pole in T.
    let (mut level, mut poles) = (Some(objective.numerator), Vec::new());
    if let Some(denominator) = objective.denominator() {
        poles = problem.factors(denominator).0.into_iter().map(|factor| factor.0).collect();
        level = cleared_level(&mut closure, denominator, least, searcher)?;
    }
    if !is_bounded(&closure, level, searcher.control)? {
        return Ok(false);
    }
    for &pole in &poles {
        let mut zeros = closure.with_equation(pole);
        if let Some(level) = level {
            let negated = zeros.push(Op::Neg(level));
            zeros = zeros.with_inequality(negated, false);
        }
        if searcher.any_point(&zeros)?.is_some() {
            return Ok(false);
        }
    }
    let excluded = open_factors(problem).into_iter().filter(|factor| !poles.contains(factor));
    let closure = Problem { nonzero: poles.clone(), ..closure };
    for factor in excluded {
        let zeros = searcher.search(&closure.with_equation(factor), Scope::default())?;
        let found = std::iter::once(&search.found[least.source]).chain(&zeros.found);
        let (precision, seed) = (DEFAULT_PRECISION as i64, searcher.options.seed);
        if Least::among(problem, found, precision, seed, searcher.control)?.is_some_and(|all| all.source > 0)
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// For an objective N/D, the polynomial ±(N − t·D) that is not positive where the objective is at most t, which
/// is no less than the best value. `None` if the denominator is not shown to keep its sign on the closure.
fn cleared_level(
    closure: &mut Problem,
    denominator: u32,
    least: &Least,
    searcher: &Searcher,
) -> Result<Option<u32>> {
    let (factors, mut is_negative) = closure.factors(denominator);
    let never_positive = |closure: &Problem, polynomial: u32| {
        Relaxation::new(&closure.with_inequality(polynomial, true), searcher.control)?
            .is_empty(searcher.control)
    };
    for (factor, _) in factors.into_iter().filter(|&(_, is_odd)| is_odd) {
        let negated = closure.push(Op::Neg(factor));
        if never_positive(closure, factor)? {
            is_negative = !is_negative;
        } else if !never_positive(closure, negated)? {
            return Ok(None);
        }
    }
    let bound = closure.push_constant(inner_rational(&least.value.high)?);
    let (above, below) = (closure.objective().numerator, closure.push(Op::Mul(bound, denominator)));
    Ok(Some(closure.push(if is_negative { Op::Sub(below, above) } else { Op::Sub(above, below) })))
}
