//! Gröbner bases as a method: F4 once at a random 31-bit prime, its trace at the other primes, and FGLM.

use kernels::{Field, Prime, Random};
use model::Extent;
use model::engine::Witnesses;
use model::engine::{ModularSolution, ModularSolver};
use model::problem::System;
use runtime::{Control, ErrorKind, Points, Result, Stage, StepError, StepResult};

use crate::{Basis, Budget, Trace};

pub struct GroebnerSolver<'a> {
    system: &'a System,
    /// The basis of the isolated points at the first prime, which is the only one over a caller's field.
    first: Basis,
    trace: Option<Trace>,
    /// That of all solutions at the first prime.
    extent: Extent,
}

impl<'a> GroebnerSolver<'a> {
    /// Computes the first basis.
    pub fn new(
        system: &'a System,
        characteristic: Option<Prime>,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Self> {
        budget.control.enter(Stage::Groebner);
        let saturated = &system.saturated()?;
        let (basis, trace) = match characteristic {
            Some(prime) => (Basis::compute(saturated, prime, random, budget)?, None),
            None => {
                let trace = Trace::learn(saturated, Prime::random_word(random), random, budget)?;
                (trace.basis().clone(), Some(trace))
            }
        };
        let extent = basis.extent(budget)?;
        Ok(Self { system, first: basis.isolated(random, budget)?, trace, extent })
    }

    pub fn first_prime(&self) -> Prime {
        self.first.prime()
    }

    /// The isolated points at the first prime, counted with multiplicity.
    pub fn total(&self) -> usize {
        self.first.total()
    }

    /// About the operations that finding them takes.
    pub fn points_cost(&self) -> f64 {
        self.first.points_cost()
    }

    /// The basis of the isolated points, and the extent of all. Only a short prime, which no answer is trusted for, may skip the matrices
    /// that gave nothing.
    fn basis(&self, field: &Field, random: &mut Random, budget: &Budget) -> Result<(Basis, Extent)> {
        let prime = field.prime();
        let Some(trace) = self.trace.as_ref().filter(|_| prime != self.first.prime()) else {
            return Ok((self.first.clone(), self.extent));
        };
        budget.control.enter(Stage::Groebner);
        let follow = if field.is_short() { Trace::replay } else { Trace::witness };
        let basis = follow(trace, prime, random, budget)?;
        let extent = basis.extent(budget)?;
        Ok((basis.isolated(random, budget)?, extent))
    }
}

impl ModularSolver for GroebnerSolver<'_> {
    fn solve_modulo(
        &self,
        field: &Field,
        wanted: Points,
        random: &mut Random,
        control: &Control,
    ) -> StepResult<ModularSolution> {
        let budget = &Budget::unlimited(control);
        let (basis, extent) = self.basis(field, random, budget)?;
        let mut solution = match basis.points(field, random, budget) {
            // A short prime is our choice, so it is no fault of the input if its field is too small.
            Err(error) if field.is_short() && error.kind() == ErrorKind::Input => {
                return Err(StepError::Unlucky("no linear form separated the points"));
            }
            outcome => outcome?,
        };
        solution.points.coordinates.truncate(self.system.variables());
        if wanted == Points::Simple {
            solution.classes.retain(|class| class.0 == 1);
            let simple = solution.classes.first().map_or(&[1][..], |class| &class.1);
            solution.points = solution.points.restricted(field, simple)?;
        }
        if !self.system.holds_at(field, &solution.points.w, &solution.points.coordinates, &[], control)? {
            return Err(StepError::Unlucky("the points of the Groebner basis did not solve the system"));
        }
        Ok(ModularSolution { extent, ..solution })
    }

    fn witnesses(
        &self,
        total: usize,
        count: usize,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Witnesses>> {
        if total != self.total() {
            return Ok(None);
        }
        let mut primes = vec![self.first.prime()];
        for _ in 1..count {
            let prime = self.draw_long_prime(random);
            let (basis, extent) = self.basis(&Field::new(prime), random, &Budget::unlimited(control))?;
            if primes.contains(&prime) || (basis.total(), extent) != (total, self.extent) {
                return Ok(None);
            }
            primes.push(prime);
        }
        Ok(Some(Witnesses { primes, extent: self.extent }))
    }

    fn branches(&self) -> f64 {
        0.0
    }

    fn least_characteristic(&self) -> f64 {
        0.0
    }

    fn draw_short_prime(&self, random: &mut Random) -> Option<Prime> {
        Some(Prime::random_short(random))
    }

    fn draw_long_prime(&self, random: &mut Random) -> Prime {
        Prime::random_word(random)
    }
}
