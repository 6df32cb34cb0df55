//! The one place that chooses among the engines, for every command.
//!
//! The costs of paths and of the symbolic homotopy are known beforehand, and that of F4 is not. So paths go first,
//! where they may attain the bound, and then F4 on a budget that follows the homotopy's cost. If one engine meets a
//! limit, the others still get their turn.

use crate::over_rationals::ANSWER_TOO_LONG;
use groebner::{Budget, GroebnerSolver};
use homotopy::DeterminantalHomotopy;
use homotopy::start::Plan;
use kernels::{Field, Prime, Random};
use model::engine::ModularSolver;
use model::problem::{Bound, Prepared, Reduction, System, expected_height};
use model::{Certainty, Completeness, Diagnostics, Evidence, Extent, Problem, Solution};
use numeric::{Checkpoint, Disc, Purpose, Search};
use rand::RngExt;
use runtime::{
    Control, Error, ErrorKind, Method, Options, Points, Result, Stage, Start, StepError, StepResult,
};

use crate::by_paths;
use crate::certified::{CertifiedPoints, PointCount};
use crate::forecast::{Forecast, check_forced_values};
use crate::ideal::with_codimension;
use crate::lift::roots_peak_bytes;
use crate::proof::proved_bound;
use crate::setup::{characteristic, primes_needed, seeded};
use crate::task::Task;

/// With fewer points, or fewer bits in w, a modular method is as fast as paths.
const LEAST_POINTS_FOR_PATHS: f64 = 24.0;
const LEAST_BITS_FOR_PATHS: f64 = 1e5;

/// The budget of the first basis, in runs of the homotopy, while the bound may be attained and one run may do.
const BUDGET: f64 = 0.6;
/// What the homotopy costs otherwise, in such runs: one at a short prime, and two at long ones.
const RUNS_BELOW_BOUND: f64 = 5.4;
/// What all bases cost then, in first bases: that one, a replay and a witness.
const BASES_BELOW_BOUND: f64 = 2.0;
/// If the bound is out of reach, F4 has these few seconds to show that it is not attained.
const LAST_CHANCE: f64 = 1e9;

/// Where the degrees allow coefficients of more bits, it pays to look for a quick refusal.
const LONG_HEIGHT: f64 = 1e6;

/// The paths from which the cost of all is estimated.
const SAMPLE: u64 = 64;
/// The operations that a count of the points may take, beyond twice those of all paths.
const COUNT_BUDGET: f64 = 3e9;
/// Beside paths, the exact solver counts as cheap up to this many nanoseconds, or ten times those of the paths.
const CHEAP: f64 = 6e10;

/// A problem with what its degrees show.
pub(crate) struct Planner<'a> {
    problem: Problem,
    pub(crate) prepared: Prepared,
    characteristic: Option<Prime>,
    random: Random,
    options: &'a Options,
    control: &'a Control,
}

/// The rest of the pipeline, once an engine is chosen.
pub(crate) type Pipeline<'a> = &'a dyn Fn(&Task, &mut Random) -> Result<Solution>;

impl<'a> Planner<'a> {
    pub(crate) fn new(problem: &Problem, options: &'a Options, control: &'a Control) -> Result<Self> {
        control.enter(Stage::Plan);
        let (characteristic, mut random) = (characteristic(options)?, seeded(options, &problem.operations));
        let problem = with_codimension(problem, options, &control.quiet())?;
        let system = System::new(&problem, characteristic, control)?;
        let mut prepared = Prepared::new(system, characteristic, &mut random, control)?;
        prepared.bound = prepared.bound.min(Bound::of_lower_rank(&problem, characteristic, control)?);
        Ok(Self { problem, prepared, characteristic, random, options, control })
    }

    /// A parametrization of the isolated points.
    pub(crate) fn exact(&self) -> Result<Solution> {
        self.exact_by(&|task, random| task.solve(self.characteristic, random))
    }

    pub(crate) fn exact_by(&self, pipeline: Pipeline) -> Result<Solution> {
        let method = match (self.options.method, self.options.start) {
            (method, Start::Auto) => method,
            (Method::Groebner, _) => {
                return Err(Error::input(
                    "a start system is for the homotopy, but the method is \"groebner\"",
                ));
            }
            _ => Method::Homotopy,
        };
        let Prepared { reduction, given, .. } = &self.prepared;
        let mut solution = match reduction {
            Reduction::Solvable(system, degrees) => self.by_engines(
                system,
                Plan::choose(system, degrees, self.options.start, self.is_modular()),
                method,
                pipeline,
            )?,
            Reduction::Overdetermined(system) => self.by_engines(
                system,
                Plan::choose(&given.0, &given.1, self.options.start, self.is_modular()),
                method,
                pipeline,
            )?,
            _ => Solution {
                points: self.options.points,
                completeness: Completeness::BoundAttained,
                evidence: Evidence { certainty: Certainty::Probable, extent: Extent::Unknown },
                ..Solution::empty(self.problem.variables(), self.options.characteristic)
            },
        };
        if solution.completeness == Completeness::BoundAttained {
            solution.evidence = self.evidence_at_bound(&solution)?;
        }
        solution.diagnostics = Diagnostics {
            positive_dimensional: matches!(solution.evidence.extent, Extent::Infinite(_)),
            underdetermined: matches!(reduction, Reduction::Underdetermined),
            overdetermined: self.problem.conditions() > self.problem.variables().len()
                && self.codimension().is_none(),
            ..solution.diagnostics
        };
        Ok(solution)
    }

    fn is_modular(&self) -> bool {
        self.characteristic.is_some()
    }

    /// Whether there are as many conditions as variables, so that a generic problem of this shape attains the bound.
    fn is_square(&self) -> bool {
        !matches!(self.prepared.reduction, Reduction::Overdetermined(_))
            || !self.problem.has_objective() && self.problem.conditions() == self.problem.variables().len()
    }

    /// That of an objective's constraints, if Gröbner bases had to find it.
    fn codimension(&self) -> Option<usize> {
        self.problem.objective.as_ref().and_then(|objective| objective.codimension)
    }

    /// Simple points modulo a prime lift to as many over Q, unless there are spare equations. If they attain a bound
    /// from written degrees, no random choice matters.
    fn evidence_at_bound(&self, solution: &Solution) -> Result<Evidence> {
        let (bound, count) = (&self.prepared.bound, solution.point_count().into());
        let mut evidence = solution.evidence;
        if bound.rules_out_curves {
            evidence.extent = Extent::Finite(Certainty::Probable);
        }
        if bound.points == count && (self.is_square() || self.is_modular()) {
            let system = System::new(&self.problem, self.characteristic, self.control)?;
            let (proved, _) =
                proved_bound(&self.problem, &system, self.characteristic, &count, self.control)?;
            if proved.points == count && (proved.rules_out_curves || !self.problem.has_objective()) {
                evidence.certainty = Certainty::Proved;
                evidence.extent =
                    if proved.rules_out_curves { Extent::Finite(Certainty::Proved) } else { evidence.extent };
            }
        }
        Ok(evidence)
    }

    fn by_engines(
        &self,
        system: &System,
        plan: Plan,
        method: Method,
        pipeline: Pipeline,
    ) -> Result<Solution> {
        let (Prepared { given, bound, .. }, control, random) =
            (&self.prepared, self.control, &mut self.random.clone());
        let (homotopy, height) =
            (&DeterminantalHomotopy { system, plan }, expected_height(&given.0, &given.1, control)?);
        let points = bound.points.to_f64().value();
        // The height is that for the bound of a square system, which the determinantal degree can undercut by far.
        let share = if system.is_overdetermined() { (points / homotopy.plan.branches).min(1.0) } else { 1.0 };
        let task = Task {
            variables: self.problem.variables(),
            system,
            solver: homotopy,
            points: self.options.points,
            bound: Some(points),
            height: height * share,
            constant_bits: self.problem.operations.constant_bits(),
            control,
        };
        let mut forecast =
            Forecast::new(system, &bound.points, (!self.is_modular()).then_some(task.height), control);
        // In one variable the input is nearly the answer.
        let suits_paths = system.variables() > 1
            && points >= LEAST_POINTS_FOR_PATHS
            && points * task.height >= LEAST_BITS_FOR_PATHS;
        if method == Method::Auto && !self.is_modular() && suits_paths && !system.is_overdetermined() {
            let bytes = roots_peak_bytes(system, points, task.height, control);
            if control.check_memory(bytes, "").is_err() {
                forecast.by_paths = bytes;
            } else if let Some(solution) = by_paths::solve(&task, &bound.points, random)? {
                return Ok(solution);
            }
        }
        let is_bound_telling = self.is_square();
        let pipeline = &|task: &Task, random: &mut Random| {
            if !self.is_modular() && task.height > LONG_HEIGHT {
                check_forced_values(&self.problem, control).map_err(|error| match control.check() {
                    Ok(()) => error.at(ANSWER_TOO_LONG),
                    Err(_) => error,
                })?;
            }
            pipeline(task, random)
        };
        let engines = ModularEngines {
            homotopy,
            task,
            forecast,
            characteristic: self.characteristic,
            is_bound_telling,
            pipeline,
        };
        let asked = "it was asked for".to_owned();
        match method {
            Method::Homotopy => {
                engines.forecast.homotopy(homotopy).and_then(|()| engines.by_homotopy(asked, random))
            }
            Method::Groebner => engines.by_groebner(&Budget::unlimited(control), asked, random),
            _ => engines.by_either(random),
        }
    }

    /// Discs around the simple points, from paths or else from an exact solution.
    pub(crate) fn certified(
        mut self,
        precision: i64,
        suffices: &dyn Fn(&[Disc]) -> Result<bool>,
    ) -> Result<CertifiedPoints> {
        let (options, control) = (self.options, self.control);
        let (system, key) = (System::new(&self.problem, None, control)?, self.random.random());
        let open = |folder| Checkpoint::open(folder, &system, options.seed, key, control);
        let checkpoint = options.checkpoint.as_deref().map(open).transpose()?;
        let (bound, system) =
            proved_bound(&self.problem, &system, None, &self.prepared.bound.points, control)?;
        let exactly = || {
            let options = &options.clone().points(Points::Isolated);
            CertifiedPoints::of_solution(
                &self.problem,
                crate::solve_under(&self.problem, options, control)?,
                precision,
                options,
                control,
            )
        };
        let purpose = Purpose::Output(precision);
        let search = if bound.points.is_zero() {
            None
        } else {
            Search::new(&system, purpose, key, checkpoint, control)?
        };
        let Some(mut search) = search else { return exactly() };

        search.sample(SAMPLE)?;
        let cost = search.nanoseconds();
        let count = || self.count_modulo_primes(COUNT_BUDGET + 2.0 * cost);
        // About the nanoseconds of an exact solution, with its proof and its roots.
        let exact_cost = |count: Option<&PointCount>| {
            let points = count.map_or(bound.points.to_f64().value(), |count| count.total as f64);
            3.0 * count.map_or(0.0, |count| count.operations) + points.powi(2) * (2e4 + 100.0 * points)
        };
        // Where many paths lead nowhere, the count can spare them, or at least their retries.
        let early = (!search.found_new_points()).then(count).transpose()?;
        let counted = early.as_ref().and_then(Option::as_ref);
        if counted.is_some() && exact_cost(counted) < cost {
            return exactly();
        }
        search.run(counted.map(|count| count.simple))?;
        let count =
            if bound.points == search.count().into() { None } else { early.map_or_else(count, Ok)? };
        let found = CertifiedPoints::of_paths(search, &bound.points, count.as_ref());
        let is_enough = found.certainty > Certainty::Unproved && suffices(&found.discs)?;
        if is_enough || exact_cost(count.as_ref()) > CHEAP.max(10.0 * cost) {
            return Ok(found);
        }
        match exactly() {
            // The reason already says what is missing.
            Err(error) if error.kind() == ErrorKind::Limit && control.check().is_ok() => Ok(found),
            outcome => outcome,
        }
    }

    /// `None` if it would take more than so many operations or too much memory, or if the primes disagree.
    fn count_modulo_primes(&self, limit: f64) -> Result<Option<PointCount>> {
        let (Reduction::Solvable(system, _) | Reduction::Overdetermined(system)) = &self.prepared.reduction
        else {
            return Ok(Some(PointCount {
                total: 0,
                simple: 0,
                multiple: 0,
                extent: Extent::Unknown,
                operations: 0.0,
            }));
        };
        let (control, random) = (self.control, &mut self.random.clone());
        let budget = Budget::new(limit, limit, control);
        let mut count = || -> StepResult<_> {
            let solver = GroebnerSolver::new(system, None, random, &budget)?;
            if solver.points_cost() > limit {
                return Ok(None);
            }
            let primes = primes_needed(self.problem.operations.constant_bits());
            let Some(witnesses) = solver.witnesses(solver.total(), primes, random, control)? else {
                return Ok(None);
            };
            // A bad prime can merge simple points, but not part a multiple one.
            let mut image =
                solver.solve_modulo(&Field::new(witnesses.primes[0]), Points::Isolated, random, control)?;
            if !image.is_all_simple() {
                for &prime in &witnesses.primes[1..] {
                    let other = solver.solve_modulo(&Field::new(prime), Points::Isolated, random, control)?;
                    image = std::cmp::max_by_key(image, other, |image| image.counts());
                }
            }
            Ok(Some(PointCount::new(
                &image.counts(),
                witnesses.extent,
                budget.spent() + solver.points_cost(),
            )))
        };
        match count() {
            Err(StepError::Fatal(error)) if error.kind() != ErrorKind::Limit => Err(error),
            Err(_) => control.check().map(|()| None),
            Ok(count) => Ok(count),
        }
    }
}

/// A problem that is ready for the homotopy and for a Gröbner basis.
struct ModularEngines<'a> {
    homotopy: &'a DeterminantalHomotopy<'a>,
    task: Task<'a>,
    forecast: Forecast<'a>,
    characteristic: Option<Prime>,
    /// Whether a generic problem of this shape attains the bound. With spare equations none does.
    is_bound_telling: bool,
    pipeline: Pipeline<'a>,
}

impl ModularEngines<'_> {
    fn by_either(&self, random: &mut Random) -> Result<Solution> {
        if let Err(refusal) = self.forecast.homotopy(self.homotopy) {
            return self.as_last_resort(refusal, random);
        }
        let cost = self.homotopy.nanoseconds();
        let budget =
            Budget::new(BUDGET * cost, cost * RUNS_BELOW_BOUND / BASES_BELOW_BOUND, self.task.control);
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
        let is_hopeless = self.is_bound_telling && !self.forecast.is_bound_within_reach();
        let limit = if is_hopeless { LAST_CHANCE } else { f64::INFINITY };
        let budget = Budget::new(limit, f64::INFINITY, self.task.control);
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

    /// Whether an engine met a limit of its own, such as memory or the size of the field. The answer's length is the same
    /// for all.
    fn is_refusal(&self, error: &Error) -> bool {
        let is_common = self.task.control.check().is_err() || error.message().starts_with(ANSWER_TOO_LONG);
        matches!(error.kind(), ErrorKind::Limit | ErrorKind::Input) && !is_common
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
        Ok((self.pipeline)(&self.task, random)?.found_by(Method::Homotopy, reason))
    }

    fn by_groebner(&self, budget: &Budget, reason: String, random: &mut Random) -> Result<Solution> {
        self.finish(&self.first_basis(budget, random)?, reason, random)
    }

    fn first_basis(&self, budget: &Budget, random: &mut Random) -> Result<GroebnerSolver<'_>> {
        GroebnerSolver::new(self.task.system, self.characteristic, random, budget)
    }

    fn finish(&self, solver: &GroebnerSolver, reason: String, random: &mut Random) -> Result<Solution> {
        self.forecast.lift(solver.total())?;
        Ok((self.pipeline)(&Task { solver, ..self.task }, random)?.found_by(Method::Groebner, reason))
    }
}
