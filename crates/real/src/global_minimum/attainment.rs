//! Shows that a minimum exists, by Weierstrass's theorem on T: the points of the closure that are no worse than
//! the best one found.
//!
//! T must be bounded, and free of poles. A minimum on T is then feasible, unless it is a zero of something that
//! must be positive or not zero; those zeros are searched as well.

use std::collections::BTreeSet;

use kernels::big::inner_rational;
use model::Problem;
use model::slp::Op;
use runtime::Result;

use super::bounded::unbounded_variables;
use super::least::Least;
use super::search::{Search, Searcher};
use crate::DEFAULT_PRECISION;
use crate::faces::relaxation::Relaxation;

/// Why a minimum was not shown to exist.
pub(super) enum Doubt {
    /// With the names of the variables.
    Unbounded(String),
    Pole,
    /// With words for the points that are excluded.
    Excluded(String),
}

/// `None` if a minimum exists. `least` is the best of a search without a gap.
pub(super) fn doubt(
    problem: &Problem,
    search: &Search,
    least: &Least,
    searcher: &Searcher,
) -> Result<Option<Doubt>> {
    let (mut closure, objective) = (problem.closure(), problem.objective());
    // Bounded above on T, and not positive at a pole in T.
    let (mut level, mut poles) = (Some(objective.numerator), Vec::new());
    if let Some(denominator) = objective.denominator() {
        poles = problem.factors(denominator).0.into_iter().map(|factor| factor.0).collect();
        level = cleared_level(&mut closure, denominator, least, searcher)?;
    }
    let unbounded = unbounded_variables(&closure, level, searcher.control)?;
    if !unbounded.is_empty() {
        let names: Vec<&str> = unbounded.iter().map(|&i| problem.variables()[i].as_str()).collect();
        return Ok(Some(Doubt::Unbounded(names.join(", "))));
    }
    for &pole in &poles {
        let mut zeros = closure.with_equation(pole);
        if let Some(level) = level {
            let negated = zeros.push(Op::Neg(level));
            zeros = zeros.with_inequality(negated, false);
        }
        if !searcher.is_empty(&zeros)? {
            return Ok(Some(Doubt::Pole));
        }
    }
    let mut searched: BTreeSet<u32> = poles.iter().copied().collect();
    let closure = Problem { nonzero: poles, ..closure };
    for (polynomial, words) in open_conditions(problem) {
        for (factor, _) in
            problem.factors(polynomial).0.into_iter().filter(|factor| searched.insert(factor.0))
        {
            let excluded = searcher.search(&closure.with_equation(factor))?;
            let found = std::iter::once(&search.found[least.source]).chain(&excluded.found);
            let (precision, seed) = (DEFAULT_PRECISION as i64, searcher.options.seed);
            if excluded.gap.is_some()
                || Least::among(problem, found, precision, seed, searcher.control)?
                    .is_some_and(|all| all.source > 0)
            {
                return Ok(Some(Doubt::Excluded(words)));
            }
        }
    }
    Ok(None)
}

/// What must not vanish at a feasible point, with words for its zeros.
fn open_conditions(problem: &Problem) -> impl Iterator<Item = (u32, String)> {
    let strict = problem.inequalities.iter().zip(1..).filter(|(inequality, _)| inequality.is_strict);
    let strict = strict.map(|(inequality, number)| {
        (inequality.polynomial, format!("that the strict inequality {number} just excludes"))
    });
    let words = "where a denominator or something in nonzero vanishes";
    strict.chain(problem.nonzero.iter().map(|&polynomial| (polynomial, words.to_owned())))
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
