//! Many members of one family modulo primes, by the trace of one run of F4 on a random member.

use kernels::{Field, Prime, Random};
use model::engine::ModularSolution;
use model::problem::System;
use runtime::{Control, Result};

use crate::{Budget, Trace};

pub struct Members {
    /// Saturated, with the family's symbols.
    system: System,
    variables: usize,
    trace: Trace,
}

impl Members {
    pub fn learn(
        system: &System,
        prime: Prime,
        symbols: &[u64],
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let (variables, system) = (system.variables(), system.saturated()?);
        let trace = Trace::learn(&system.member(symbols), prime, random, &Budget::unlimited(control))?;
        Ok(Self { system, variables, trace })
    }

    /// The isolated points of the member with these values of the symbols. They are right if both this member and
    /// the first are generic, and nothing here checks that.
    pub fn points(
        &self,
        field: &Field,
        symbols: &[u64],
        random: &mut Random,
        budget: &Budget,
    ) -> Result<ModularSolution> {
        let basis = self.trace.replay_on(&self.system.member(symbols), field.prime(), random, budget)?;
        let mut solution = basis.isolated(random, budget)?.points(field, random, budget)?;
        solution.points.coordinates.truncate(self.variables);
        Ok(solution)
    }
}
