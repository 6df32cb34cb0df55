//! Gröbner bases as a method: F4 once at a random 31-bit prime, its trace at the other primes, and FGLM.

use kernels::{Field, Prime, Random};
use model::engine::{ModularSolution, ModularSolver};
use model::problem::System;
use runtime::{Control, ErrorKind, Points, Result, Stage, StepError, StepResult};

use crate::{Basis, Budget, Dimension, Trace};

pub struct GroebnerSolver<'a> {
    system: &'a System,
    /// The basis of the isolated points at the first prime, which is the only one over a caller's field.
    first: Basis,
    trace: Option<Trace>,
    pub is_positive_dimensional: bool,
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
        let is_positive_dimensional = basis.dimension() == Dimension::Positive;
        Ok(Self { system, first: basis.isolated(random, budget)?, trace, is_positive_dimensional })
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

    /// The basis of the isolated points. Only a short prime, which no answer is trusted for, may skip the matrices
    /// that gave nothing.
    fn basis(&self, field: &Field, random: &mut Random, budget: &Budget) -> Result<Basis> {
        let prime = field.prime();
        let Some(trace) = self.trace.as_ref().filter(|_| prime != self.first.prime()) else {
            return Ok(self.first.clone());
        };
        budget.control.enter(Stage::Groebner);
        let follow = if field.is_short() { Trace::replay } else { Trace::witness };
        follow(trace, prime, random, budget)?.isolated(random, budget)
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
        let mut solution = match self.basis(field, random, budget)?.points(field, random, budget) {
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
        solution.diagnostics.positive_dimensional = self.is_positive_dimensional;
        Ok(solution)
    }

    fn confirms_total(
        &self,
        total: usize,
        primes: usize,
        random: &mut Random,
        control: &Control,
    ) -> Result<bool> {
        if total != self.total() {
            return Ok(false);
        }
        for _ in 1..primes {
            let field = &Field::new(self.draw_long_prime(random));
            if field.prime() == self.first.prime()
                || self.basis(field, random, &Budget::unlimited(control))?.total() != total
            {
                return Ok(false);
            }
        }
        Ok(true)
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
