//! The choice between the homotopy and a Gröbner basis.
//!
//! The homotopy's cost is known beforehand, and that of F4 is not. So F4 goes first, on a budget that follows the
//! homotopy's cost. If one method meets a limit, the other still gets its turn.

use groebner::{Budget, GroebnerSolver};
use homotopy::DeterminantalHomotopy;
use kernels::{Prime, Random};
use model::Solution;
use model::engine::ModularSolver;
use runtime::{Control, Error, ErrorKind, Method, Result};

use crate::memory::Forecast;

/// The budget of the first basis, in runs of the homotopy, while the bound may be attained and one run may do.
const BUDGET: f64 = 0.6;
/// What the homotopy costs otherwise, in such runs: one at a short prime, and two at long ones.
const RUNS_BELOW_BOUND: f64 = 5.4;
/// What all bases cost then, in first bases: that one, a replay and a witness.
const BASES_BELOW_BOUND: f64 = 2.0;
/// If the bound is out of reach, F4 has these few seconds to show that it is not attained.
const LAST_CHANCE: f64 = 1e9;

/// A problem that is ready for either method.
pub(crate) struct Choice<'a, Run> {
    pub(crate) homotopy: &'a DeterminantalHomotopy<'a>,
    pub(crate) forecast: Forecast<'a>,
    pub(crate) characteristic: Option<Prime>,
    pub(crate) control: &'a Control,
    /// The rest of the pipeline.
    pub(crate) run: Run,
}

impl<Run: Fn(&dyn ModularSolver, &mut Random) -> Result<Solution>> Choice<'_, Run> {
    pub fn solve(&self, method: Method, random: &mut Random) -> Result<Solution> {
        let asked = "it was asked for".to_owned();
        match method {
            Method::Homotopy => {
                self.forecast.homotopy(self.homotopy).and_then(|()| self.by_homotopy(asked, random))
            }
            Method::Groebner => self.by_groebner(&Budget::unlimited(self.control), asked, random),
            _ => self.by_either(random),
        }
    }

    fn by_either(&self, random: &mut Random) -> Result<Solution> {
        if let Err(refusal) = self.forecast.homotopy(self.homotopy) {
            return self.as_last_resort(refusal, random);
        }
        let cost = self.homotopy.nanoseconds();
        let budget = Budget::new(BUDGET * cost, cost * RUNS_BELOW_BOUND / BASES_BELOW_BOUND, self.control);
        // `None` while a Gröbner basis is only the dearer way.
        let mut groebner_refusal = None;
        let reason = match self.first_basis(&budget, random) {
            Ok(solver) if !self.is_cheaper(&solver, cost) => {
                format!("{}, but FGLM would cost more", self.findings(&solver, &budget))
            }
            Err(error) if budget.is_exhausted() => error.message().to_owned(),
            first => {
                let finish = |solver| self.finish(&solver, self.findings(&solver, &budget), random);
                match first.and_then(finish) {
                    Err(error) if self.is_refusal(&error) => {
                        groebner_refusal.insert(error).message().to_owned()
                    }
                    outcome => return outcome,
                }
            }
        };
        self.by_homotopy(reason, random).or_else(|error| match groebner_refusal {
            _ if !self.is_refusal(&error) => Err(error),
            // The basis saw the points themselves, so its figures are the better ones.
            Some(refusal) => Err(refusal),
            None => self.as_last_resort(error, random),
        })
    }

    fn as_last_resort(&self, refusal: Error, random: &mut Random) -> Result<Solution> {
        let limit = if self.forecast.is_bound_within_reach() { f64::INFINITY } else { LAST_CHANCE };
        let budget = Budget::new(limit, f64::INFINITY, self.control);
        self.by_groebner(&budget, format!("for the homotopy, {refusal}"), random).map_err(|error| {
            let basis = match error.kind() {
                _ if budget.is_exhausted() => format!(
                    "a Groebner basis showed no sign of fewer points in {:.1e} operations; the method \"groebner\" goes on",
                    budget.spent()
                ),
                ErrorKind::Limit if self.is_refusal(&error) => error.to_string(),
                _ => return error,
            };
            Error::new(refusal.kind(), format!("{basis}. By the homotopy, {refusal}"))
        })
    }

    /// Whether the method met a limit of its own, such as memory or the size of the field.
    fn is_refusal(&self, error: &Error) -> bool {
        matches!(error.kind(), ErrorKind::Limit | ErrorKind::Input) && self.control.check().is_ok()
    }

    fn is_cheaper(&self, solver: &GroebnerSolver, homotopy_cost: f64) -> bool {
        let runs = if solver.total() as f64 == self.forecast.bound() { 1.0 } else { RUNS_BELOW_BOUND };
        solver.points_cost() < runs * homotopy_cost
    }

    fn findings(&self, solver: &GroebnerSolver, budget: &Budget) -> String {
        let (spent, total, bound) = (budget.spent(), solver.total(), self.forecast.bound());
        format!(
            "a Groebner basis took {spent:.1e} operations and showed {total} points, where the bound is {bound}"
        )
    }

    fn by_homotopy(&self, reason: String, random: &mut Random) -> Result<Solution> {
        Ok((self.run)(self.homotopy, random)?.found_by(Method::Homotopy, reason))
    }

    fn by_groebner(&self, budget: &Budget, reason: String, random: &mut Random) -> Result<Solution> {
        self.finish(&self.first_basis(budget, random)?, reason, random)
    }

    fn first_basis(&self, budget: &Budget, random: &mut Random) -> Result<GroebnerSolver<'_>> {
        GroebnerSolver::new(self.homotopy.system, self.characteristic, random, budget)
    }

    fn finish(&self, solver: &GroebnerSolver, reason: String, random: &mut Random) -> Result<Solution> {
        self.forecast.lift(solver.total())?;
        Ok((self.run)(solver, random)?.found_by(Method::Groebner, reason))
    }
}
