//! What the drivers over Q and over a prime field are given, and what they return.

use crate::{over_prime_field, over_rationals};
use dashu_int::IBig;
use kernels::{Field, Prime, Random, series};
use model::engine::{ModularSolution, ModularSolver};
use model::parametrization::{IntegerParametrization, PointSet};
use model::problem::System;
use model::{Certainty, Evidence, Extent};
use model::{Completeness, Diagnostics, Polynomial, Solution};
use runtime::{Control, Points, Result, Stage, StepResult};

/// A problem with the method that solves it modulo primes.
pub struct Task<'a> {
    pub variables: &'a [String],
    pub system: &'a System,
    pub solver: &'a dyn ModularSolver,
    pub points: Points,
    /// A proved bound on the sum of the multiplicities, rounded if it is huge. A caller's homotopy has none.
    pub bound: Option<f64>,
    /// The expected bits of a coefficient of the answer, if the bound is attained.
    pub height: f64,
    /// The bits of all constants of the input together.
    pub(crate) constant_bits: u64,
    pub control: &'a Control,
}

/// A verified answer.
pub struct Answer {
    pub form: Vec<IBig>,
    pub whole: IntegerParametrization,
    /// Each multiplicity with its factor of w.
    pub factors: Vec<(usize, Vec<IBig>)>,
    pub extent: Extent,
    pub diagnostics: Diagnostics,
}

impl Task<'_> {
    /// The solution over Q, or over a prime field.
    pub(crate) fn solve(&self, characteristic: Option<Prime>, random: &mut Random) -> Result<Solution> {
        let answer = match characteristic {
            None => over_rationals::solve(self, random)?,
            Some(prime) => over_prime_field::solve(self, prime, random)?,
        };
        self.solution(answer, characteristic)
    }

    /// The wanted points modulo one prime.
    pub(crate) fn solve_modulo(&self, field: &Field, random: &mut Random) -> StepResult<ModularSolution> {
        self.solver.solve_modulo(field, self.points, random, self.control)
    }

    /// As many simple points as the bound leave room for no other, whatever the prime and the random choices.
    pub(crate) fn is_certain(&self, image: &ModularSolution) -> bool {
        self.bound == Some(image.points.len() as f64) && image.is_all_simple()
    }

    /// The points modulo a fresh prime, if they solve the system there and `form` has their roots as its values.
    pub(crate) fn substitute(
        &self,
        set: &IntegerParametrization,
        form: &[IBig],
        random: &mut Random,
    ) -> StepResult<Option<(Field, PointSet)>> {
        self.control.enter(Stage::Verify);
        let field = Field::new(Prime::random(random));
        Ok(self.substitute_modulo(set, form, &field)?.map(|points| (field, points)))
    }

    pub(crate) fn substitute_modulo(
        &self,
        set: &IntegerParametrization,
        form: &[IBig],
        field: &Field,
    ) -> StepResult<Option<PointSet>> {
        let Some(points) = set.modulo(field, self.control)? else { return Ok(None) };
        let is_right = points.has_form(field, &field.integers(form))?
            && self.system.holds_at(field, &points.w, &points.coordinates, &[], self.control)?;
        Ok(is_right.then_some(points))
    }

    /// The answer as the caller gets it.
    pub fn solution(&self, answer: Answer, characteristic: Option<Prime>) -> Result<Solution> {
        let Answer { form, whole, factors, extent, diagnostics } = answer;
        let total: usize = factors.iter().map(|(multiplicity, w)| multiplicity * (w.len() - 1)).sum();
        let completeness = match self.bound {
            None => Completeness::Conditional,
            Some(bound) if bound == total as f64 => Completeness::BoundAttained,
            Some(_) => Completeness::Confirmed,
        };
        let certainty = if self.bound.is_some() { Certainty::Probable } else { Certainty::Unproved };
        self.control.enter(Stage::Reconstruct);
        let w = self.with_decimals(whole.w)?;
        let factor = |(multiplicity, factor): (usize, Vec<IBig>)| {
            Ok((multiplicity, if factor == w.integers() { w.clone() } else { self.with_decimals(factor)? }))
        };
        let retry_counts = &self.control.retry_counts;
        Ok(Solution {
            variables: self.variables.to_vec(),
            characteristic: characteristic.map_or(0, Prime::value),
            linear_form: form,
            multiplicities: factors.into_iter().map(factor).collect::<Result<_>>()?,
            v: whole.v.into_iter().map(|v| self.with_decimals(v)).collect::<Result<_>>()?,
            w,
            points: self.points,
            completeness,
            evidence: Evidence { certainty, extent },
            diagnostics: Diagnostics {
                retries: retry_counts.retries(),
                fallbacks: retry_counts.fallbacks(),
                ..diagnostics
            },
        })
    }

    /// The text is made here, where it can use the threads and be cancelled.
    fn with_decimals(&self, integers: Vec<IBig>) -> Result<Polynomial> {
        let decimals = series::decimals(&integers.iter().collect::<Vec<_>>(), self.control)?;
        Ok(Polynomial::with_decimals(integers, decimals))
    }
}
