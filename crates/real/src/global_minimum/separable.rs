//! A polynomial objective that is a sum over blocks of variables which no constraint joins: each block is minimized by
//! itself, with the other variables at zero.

use std::cell::RefCell;

use dashu_ratio::RBig;
use kernels::big::{inner_rational, public_rational};
use model::Problem;
use model::slp::{Op, Operations, expanded};
use runtime::{Control, Result};

use super::{Minimizer, Optimality, Optimum};
use crate::Interval;

/// The minima are all combinations of those of the blocks, and only so many are listed.
const MOST_POINTS: usize = 1 << 14;

impl Minimizer<'_> {
    /// `None` if there is just one block.
    pub(super) fn by_blocks(&self, problem: &Problem) -> Result<Option<Optimum>> {
        let (control, n) = (self.searcher.control, problem.variables().len());
        let Some(blocks) = blocks(problem, control)?.filter(|blocks| blocks.len() > 1) else {
            return Ok(None);
        };
        let at_origin = problem.objective().function(problem).exact(&vec![RBig::ZERO; n], control)?;
        let mut precision = self.precision + 16;
        // The values can cancel, but enough bits make up for that.
        loop {
            // A point of one block is no point of the problem, so it is no progress to report.
            let minimizer = Minimizer { precision, progress: &RefCell::default(), ..*self };
            let parts = blocks
                .iter()
                .enumerate()
                .map(|(k, block)| minimizer.minimum(&restricted(problem, block, k == 0)));
            let parts: Vec<Optimum> = parts.collect::<Result<_>>()?;
            let with = |verdict| parts.iter().find(|part| part.verdict == verdict);
            let decisive = with(Optimality::Infeasible)
                .or(with(Optimality::Unbounded))
                .or(with(Optimality::Infimum))
                .unwrap_or(&parts[0]);
            let reason = format!(
                "the problem is a sum of {} in separate variables; in that with {}, {}",
                parts.len(),
                decisive.variables[0],
                decisive.reason
            );
            let mut optimum = self.verdict(problem, decisive.verdict, reason);
            if decisive.value.is_none() {
                return Ok(Some(optimum));
            }
            let mut ends = [(); 2].map(|()| &at_origin * RBig::from(1 - parts.len() as i64));
            for Interval { low, high } in parts.iter().flat_map(|part| &part.value) {
                ends = [&ends[0] + inner_rational(low)?, &ends[1] + inner_rational(high)?];
            }
            let size = RBig::ONE.max(ends[0].clone()).max(-&ends[1]);
            if (&ends[1] - &ends[0]) * RBig::from(dashu_int::IBig::ONE << self.precision as usize) > size {
                precision *= 2;
                continue;
            }
            let [low, high] = ends.each_ref().map(public_rational);
            optimum.value = Some(Interval { low, high });
            let count: f64 = parts.iter().map(|part| part.points.len() as f64).product();
            if count > MOST_POINTS as f64 {
                optimum.reason += &format!("; only {MOST_POINTS} of {count} points are listed");
            }
            let listed = count.min(MOST_POINTS as f64);
            control.check_memory(listed * n as f64 * (200.0 + precision as f64), "the list of minima")?;
            optimum.points =
                (0..listed as usize).map(|number| combination(&blocks, &parts, number)).collect();
            return Ok(Some(optimum));
        }
    }
}

/// The point whose choices in the blocks are the digits of `number`.
fn combination(blocks: &[Vec<usize>], parts: &[Optimum], mut number: usize) -> Vec<Interval> {
    let mut sides = Vec::new();
    for (block, part) in blocks.iter().zip(parts).rev() {
        sides.extend(block.iter().zip(&part.points[number % part.points.len()]));
        number /= part.points.len();
    }
    sides.sort_by_key(|(position, _)| **position);
    sides.into_iter().map(|(_, side)| side.clone()).collect()
}

/// The connected components of the variables, unless the objective is a quotient or too long to multiply out.
fn blocks(problem: &Problem, control: &Control) -> Result<Option<Vec<Vec<usize>>>> {
    let objective = problem.objective();
    let sum = expanded(&problem.operations, &[objective.numerator], control)?.pop().flatten();
    let Some(sum) = sum.filter(|_| objective.denominator().is_none()) else { return Ok(None) };
    let terms = sum.terms().map(|(monomial, _)| monomial.iter().map(|factor| factor.0 as usize).collect());
    let inequalities = problem.inequalities.iter().map(|inequality| &inequality.polynomial);
    let constraints = problem.equations.iter().chain(&problem.nonzero).chain(inequalities);
    let mut labels: Vec<usize> = (0..problem.variables().len()).collect();
    for joined in terms.chain(constraints.map(|&constraint| problem.operations.variables_of([constraint]))) {
        control.check()?;
        let old: Vec<usize> = joined.iter().map(|&i: &usize| labels[i]).collect();
        labels.iter_mut().filter(|label| old.contains(label)).for_each(|label| *label = old[0]);
    }
    let block = |label: usize| Vec::from_iter((0..labels.len()).filter(|&i| labels[i] == label));
    Ok(Some((0..labels.len()).map(block).filter(|block| !block.is_empty()).collect()))
}

/// The problem in one block, with its own constraints, and perhaps with those that have no variable.
fn restricted(problem: &Problem, block: &[usize], has_constants: bool) -> Problem {
    let Operations { variables, constants, ops, .. } = &*problem.operations;
    let renamed = |&op: &Op| match op {
        Op::Variable(i) => block
            .binary_search(&(i as usize))
            .map_or(Op::Constant(constants.len() as u32), |i| Op::Variable(i as u32)),
        other => other,
    };
    let operations = Operations {
        variables: block.iter().map(|&i| variables[i].clone()).collect(),
        constants: [&constants[..], &[RBig::ZERO]].concat(),
        ops: ops.iter().map(renamed).collect(),
        symbols: 0,
    };
    let is_own = |constraint: u32| {
        problem.operations.variables_of([constraint]).first().map_or(has_constants, |i| block.contains(i))
    };
    let mut part = Problem { operations: operations.into(), ..problem.clone() };
    part.equations.retain(|&equation| is_own(equation));
    part.nonzero.retain(|&polynomial| is_own(polynomial));
    part.inequalities.retain(|inequality| is_own(inequality.polynomial));
    part
}
