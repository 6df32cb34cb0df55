//! A function with an extremum on each connected component of a set, whatever its shape.
//!
//! On a closed set that is the distance to a point. With open conditions q_j ≠ 0 it is the routing function
//! Σ e_j·log|q_j| − k·log(1 + |x − y|²) of Cummings, Hauenstein, Hong and Smyth (*Smooth connectivity in real algebraic
//! varieties*), which tends to −∞ far away and at the zeros of each q_j.

use algebra::Expr;
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::Random;
use model::Problem;
use model::problem::Objective;
use rand::{RngExt, SeedableRng};

/// The problem, where each factor of an open condition must not vanish, and a proper function on its set. The centre
/// does not depend on the seed, so neither do the points that are found.
pub(crate) fn with_proper_function(problem: &Problem, attempt: u32) -> (Problem, Objective) {
    let (mut problem, random) = (problem.clone(), &mut Random::seed_from_u64(attempt.into()));
    let distance = problem.push_polynomial(&distance(problem.variables().len(), attempt, random));
    let open = open_factors(&problem);
    if open.is_empty() {
        return (problem, Objective::polynomial(distance));
    }
    let degrees = problem.operations.degrees(|_| true);
    let mut logarithms: Vec<(u32, i64)> =
        open.iter().map(|&factor| (factor, random.random_range(1..=1 << attempt))).collect();
    let growth: i64 =
        logarithms.iter().map(|&(factor, weight)| weight * degrees[factor as usize] as i64).sum();
    logarithms.push((distance, -(growth / 2 + 1)));
    let proper = Objective { logarithms, ..Objective::polynomial(problem.push_constant(RBig::ZERO)) };
    if problem.objective.is_none() {
        problem.nonzero = open;
    }
    (problem, proper)
}

/// The factors, as written, of what must not vanish and of the strict inequalities.
pub(crate) fn open_factors(problem: &Problem) -> Vec<u32> {
    problem.distinct_factors(problem.inequalities.iter().filter(|it| it.is_strict).map(|it| it.polynomial))
}

/// A multiple of 1 + |x − y|², for a point y with short coordinates.
fn distance(variables: usize, attempt: u32, random: &mut Random) -> Expr {
    let denominator = IBig::from(7) << (2 * attempt as usize);
    let mut sum = Expr::constant(denominator.clone());
    for i in 0..variables as u32 {
        let size = random.random_range(1..(12 + 4 * variables as i64) << (2 * attempt));
        let numerator = IBig::from(if random.random() { size } else { -size });
        sum.add_term(vec![(i, 2)], denominator.clone());
        sum.add_term(vec![(i, 1)], -2 * &numerator);
        // Rounded up, which keeps the sum positive.
        sum.add_term(Vec::new(), numerator.pow(2) / &denominator + 1);
    }
    sum
}
