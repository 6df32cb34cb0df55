//! The values below the least critical value (Hà and Phạm, 2008; Greuet and Safey El Din, 2014).
//!
//! If the objective tends to an end c of its range without attaining it, then the points of the levels f = t at which a
//! proper function is best leave every compact part of the set as t tends to c. That happens at finitely many c.
//! Between two of those, all levels are empty or none is.

use crate::line::{gaps, roots_of};
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::inner_rational;
use model::problem::Objective;
use model::slp::{Function, Op, Operations};
use model::{Certainty, Problem, Solution};
use rand::{RngExt, SeedableRng};
use runtime::{Result, StepResult};
use solve::escape_values;

use super::least::Least;
use super::{ExactValue, Minimizer, Optimality, Optimum};
use crate::DEFAULT_PRECISION;
use crate::proper::open_factors;
use crate::roots::{Point, RealRoots, Zeros};
use crate::search::{Search, Searcher, Stratum, critical};

/// The random levels at which the critical points must be finitely many.
const TRIAL_LEVELS: usize = 2;

/// Whether the least critical value is rational, and no feasible point lies below it.
pub(super) fn has_nothing_below(problem: &Problem, least: &Least, searcher: &Searcher) -> Result<bool> {
    if least.value.low != least.value.high {
        return Ok(false);
    }
    let mut below = problem.clone();
    let excess = below.push_excess(inner_rational(&least.value.low)?);
    let signed = problem
        .objective()
        .denominator()
        .map_or(excess, |denominator| below.push(Op::Mul(excess, denominator)));
    let gain = below.push(Op::Neg(signed));
    Ok(searcher.any_point(&below.with_inequality(gain, true))?.is_none())
}

/// The verdict `unbounded` or `infimum`, unless no feasible point is better than `least`. `search` was over all faces.
pub(super) fn below(
    problem: &Problem,
    search: &Search,
    least: Option<&Least>,
    minimizer: &Minimizer,
) -> Result<Option<Optimum>> {
    let (searcher, control) = (minimizer.searcher, &minimizer.searcher.control.quiet());
    searcher.rely_on(Certainty::Probable);
    let candidates = candidates(problem, &search.strata, searcher)?;
    let roots = RealRoots::find(&candidates, control)?;
    let mut values = roots.points(DEFAULT_PRECISION as i64, control)?;
    let exact = least.and_then(|least| least.exact.as_ref());
    let top =
        exact.map(|least| keep_below(&mut values, least, candidates.w().integers(), searcher)).transpose()?;
    for (gap, level) in gaps(&values, top).into_iter().enumerate() {
        let mut set = problem.clone();
        let equation = set.push_excess(level);
        if searcher.any_point(&set.with_equation(equation))?.is_none() {
            continue;
        }
        let Some(position) = gap.checked_sub(1) else {
            let reason = "a feasible point is better than every critical value, and than every value that is approached at infinity or at an excluded point";
            return Ok(Some(minimizer.verdict(problem, Optimality::Unbounded, reason)));
        };
        let reason =
            "the value is approached at infinity or at an excluded point, and no feasible point is as good";
        let value =
            Some(roots.points(minimizer.precision, control)?[position].public().coordinates.swap_remove(0));
        let exact = Some(
            ExactValue { problem: identity(&candidates), solution: candidates.clone(), position }.into(),
        );
        return Ok(Some(Optimum { value, exact, ..minimizer.verdict(problem, Optimality::Infimum, reason) }));
    }
    Ok(None)
}

/// The values at which critical points of the levels escape, as the points of a solution in one variable.
fn candidates(problem: &Problem, strata: &[Stratum], searcher: &Searcher) -> Result<Solution> {
    let mut families = Vec::new();
    for stratum in strata {
        let set = Problem { objective: problem.objective.clone(), ..stratum.problem.clone() };
        families
            .push(searcher.with_generic_centre(&set, |set, proper| levels(set, stratum, proper, searcher))?);
    }
    roots_of(&escape_values(&families, &searcher.options, searcher.control)?, searcher.control)
}

/// The critical points of the proper function on the levels of the objective in a stratum.
fn levels(
    set: &Problem,
    stratum: &Stratum,
    proper: &Objective,
    searcher: &Searcher,
) -> StepResult<solve::Levels> {
    let (mut set, open) = (set.clone(), open_factors(set));
    let (slot, equation) = (set.operations.constants.len(), set.push_excess(RBig::ZERO));
    set.nonzero = set.distinct_factors(open.iter().copied());
    let levels = solve::Levels {
        problem: critical(&set.with_equation(equation), proper, stratum.codimension + 1),
        slot,
        open,
    };
    let mut random = kernels::Random::seed_from_u64(searcher.options.seed ^ set.operations.constant_bits());
    for _ in 0..TRIAL_LEVELS {
        searcher.require_finite(stratum, &levels.at(random.random::<u64>().into()))?;
    }
    Ok(levels)
}

/// Drops the roots of `polynomial` that are not below the least critical value, and returns a number between the rest
/// and that value.
fn keep_below(
    roots: &mut Vec<Point>,
    least: &ExactValue,
    polynomial: &[IBig],
    searcher: &Searcher,
) -> Result<RBig> {
    let (control, mut problem) = (&searcher.control.quiet(), least.problem.clone());
    let all = RealRoots::find(&least.solution, control)?;
    let mut point = all.points(DEFAULT_PRECISION as i64, control)?.swap_remove(least.position);
    // The polynomial at N/D, times a power of D, by Horner's rule.
    let (objective, one) = (problem.objective().clone(), problem.push_constant(RBig::ONE));
    let (mut sum, mut power) = (problem.push_constant(RBig::ZERO), one);
    for coefficient in polynomial.iter().rev() {
        let coefficient = problem.push_constant(coefficient.clone().into());
        let terms =
            [Op::Mul(sum, objective.numerator), Op::Mul(coefficient, power)].map(|op| problem.push(op));
        sum = problem.push(Op::Add(terms[0], terms[1]));
        power = objective.denominator().map_or(one, |denominator| problem.push(Op::Mul(power, denominator)));
    }
    let composed = Function::new(&problem.operations, sum, None);
    let equal = usize::from(point.nonzero_value(&mut Zeros::new(&composed), control)?.is_none());
    let mut precision = DEFAULT_PRECISION as i64;
    // The other roots differ from the value, so this ends.
    loop {
        point.refine(precision, control)?;
        if let Some(value) = objective.function(&problem).enclose(point.sides(), precision + 32, control)? {
            let is_below = |root: &Point| root.sides()[0].high().compare(&value.low()).is_lt();
            let meeting = roots
                .iter()
                .filter(|root| !is_below(root) && root.sides()[0].low().compare(&value.high()).is_le());
            if meeting.count() == equal {
                roots.retain(is_below);
                return Ok(value.low().to_rational());
            }
        }
        precision *= 2;
        roots.iter_mut().try_for_each(|root| root.refine(precision, control))?;
    }
}

/// The problem whose objective is the solution's one variable.
fn identity(solution: &Solution) -> Problem {
    let operations = Operations {
        variables: solution.variables().to_vec(),
        ops: vec![Op::Variable(0)],
        ..Operations::default()
    };
    let (equations, nonzero, inequalities) = Default::default();
    Problem {
        operations: operations.into(),
        objective: Some(Objective::polynomial(0)),
        matrix: None,
        equations,
        nonzero,
        inequalities,
        written: None,
    }
}
