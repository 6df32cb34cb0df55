//! The feasible critical points of a function on a semi-algebraic set, face by face and stratum by stratum.
//!
//! A local minimum is a critical or a singular point of the face that its active inequalities define (John, 1948).
//! Where those are infinitely many, the face is split by the rank of its Jacobian matrix, as by Thom and Boardman, into
//! smooth strata. `docs/real-sets.md` has the argument.

use std::cell::Cell;

use model::problem::{Inequality, Objective, System};
use model::{Certainty, Problem, Solution};
use runtime::{Control, Error, Options, Points, Result, Stage, StepError, StepResult};
use solve::ideal::Ideals;
use solve::proof::judge;
use solve::{Verdict, solve_with_extent};

use crate::DEFAULT_PRECISION;
use crate::faces::{Faces, Pattern};
use crate::proper::with_proper_function;
use crate::roots::RealRoots;
use crate::signs::are_feasible;

/// A centre fails only if it lies on a hypersurface, and each is drawn from a larger range than the last.
const MOST_CENTRES: u32 = 16;
const SPECIAL_CENTRE: StepError = StepError::Unlucky("a distance had infinitely many critical points");

/// A solution, and for each of its real points in order whether it is feasible. One is.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub(crate) solution: Solution,
    pub(crate) is_feasible: Vec<bool>,
}

/// The points of a problem's equations at which their Jacobian matrix has the rank `codimension`. They are smooth.
pub(crate) struct Stratum {
    pub(crate) problem: Problem,
    pub(crate) codimension: usize,
    /// Equations for the points of lower rank; none if those are finitely many.
    pub(crate) singular: Vec<u32>,
}

/// If the objective attains its minimum, `found` has a point of each connected component of the set of minima.
#[derive(Default)]
pub(crate) struct Search {
    pub(crate) found: Vec<Found>,
    /// With finitely many points, they cover the set.
    pub(crate) strata: Vec<Stratum>,
    pub(crate) faces: usize,
    /// Some critical points were not isolated, so that a minimum may be missing although its value is not.
    pub(crate) is_sampled: bool,
    /// `found` has every feasible point.
    pub(crate) is_exhaustive: bool,
}

type Observer<'a> = &'a dyn Fn(&Search, usize);

/// How far a search goes, and whom it tells.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scope<'a> {
    pub(crate) stops_at_first: bool,
    /// If given, only faces that fit one of these are solved.
    pub(crate) patterns: Option<&'a [Pattern]>,
    /// Before each face, it gets the search so far and the number of faces that wait.
    pub(crate) observer: Option<Observer<'a>>,
}

pub(crate) struct Searcher<'a> {
    pub(crate) options: Options,
    pub(crate) control: &'a Control,
    /// The least of all that was relied on so far.
    certainty: Cell<Certainty>,
}

impl<'a> Searcher<'a> {
    /// `what` is for the refusal of a prime field.
    pub(crate) fn new(what: &str, options: &Options, control: &'a Control) -> Result<Self> {
        if let prime @ 1.. = options.characteristic {
            return Err(Error::input(format!(
                "{what} exists only over Q, and the characteristic is {prime}"
            )));
        }
        Ok(Self {
            options: options.clone().points(Points::Isolated),
            control,
            certainty: Certainty::Proved.into(),
        })
    }

    pub(crate) fn certainty(&self) -> Certainty {
        self.certainty.get()
    }

    pub(crate) fn rely_on(&self, certainty: Certainty) {
        self.certainty.set(self.certainty().min(certainty));
    }

    /// The same set, with equations in place of a rank condition.
    pub(crate) fn without_matrix(&self, problem: &Problem) -> Result<Problem> {
        if problem.matrix.is_none() {
            return Ok(problem.clone());
        }
        let minors = System::of_constraints(problem, None, self.control)?;
        self.with_generators(&Problem { matrix: None, ..problem.clone() }, &minors)
    }

    /// Without an objective it takes a proper function, and so finds a point on each connected component of the set.
    /// There is no matrix.
    pub(crate) fn search(&self, problem: &Problem, scope: Scope) -> Result<Search> {
        self.control.enter(Stage::Faces);
        self.with_generic_centre(problem, |problem, proper| {
            let mut walk = Walk { searcher: self, proper, search: Search::default() };
            walk.faces(problem, scope).map(|()| walk.search)
        })
    }

    /// Gives `work` the problem with a proper function, and with one around another centre while that is unlucky.
    pub(crate) fn with_generic_centre<T>(
        &self,
        problem: &Problem,
        work: impl Fn(&Problem, &Objective) -> StepResult<T>,
    ) -> Result<T> {
        for attempt in 0..MOST_CENTRES {
            let (problem, proper) = with_proper_function(problem, attempt);
            match work(&problem, &proper) {
                Err(StepError::Unlucky(_)) => self.control.retry_counts.count_retry(),
                outcome => return Ok(outcome?),
            }
        }
        Err(SPECIAL_CENTRE.into())
    }

    /// The feasible isolated solutions if there are any, and whether all solutions are isolated.
    pub(crate) fn solve(&self, problem: &Problem) -> Result<(Option<Found>, bool)> {
        let control = &self.control.quiet();
        let solution = solve_with_extent(problem, &self.options, control)?;
        let mut certainty = solution.evidence.exhaustiveness();
        // The count may be proved, but the coefficients were only checked modulo primes.
        if certainty.min(self.certainty()) == Certainty::Proved
            && judge(problem, &solution, &self.options, control)?.0.verdict != Verdict::Complete
        {
            certainty = Certainty::Probable;
        }
        self.rely_on(certainty.max(Certainty::Probable));
        Ok((feasible(problem, solution, control)?, certainty > Certainty::Unproved))
    }

    /// Fails as unlucky unless the critical points of the stratum's proper function are finitely many.
    pub(crate) fn require_finite(&self, stratum: &Stratum, critical: &Problem) -> StepResult<()> {
        if self.is_finite_off(&stratum.singular, critical)? { Ok(()) } else { Err(SPECIAL_CENTRE) }
    }

    /// Whether the solutions of `problem` outside the common zeros of `excluded`, if there are any, are finitely many.
    fn is_finite_off(&self, excluded: &[u32], problem: &Problem) -> Result<bool> {
        let mut ideals = self.ideals(problem)?;
        let choices = excluded.iter().map(std::slice::from_ref).chain(excluded.is_empty().then_some(&[][..]));
        for nonzero in choices {
            let problem = Problem { nonzero: [&problem.nonzero, nonzero].concat(), ..problem.clone() };
            if ideals.dimension(&System::new(&problem, None, self.control)?)? > Some(0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The problem with a few short generators of the system's ideal as its equations.
    fn with_generators(&self, problem: &Problem, system: &System) -> Result<Problem> {
        let (generators, mut problem) = (self.ideals(problem)?.generators(system)?, problem.clone());
        problem.equations = generators.iter().map(|generator| problem.push_polynomial(generator)).collect();
        Ok(problem)
    }

    fn ideals(&self, problem: &Problem) -> Result<Ideals> {
        self.rely_on(Certainty::Probable);
        Ideals::new(problem, &self.options, &self.control.quiet())
    }
}

/// The solution, unless none of its real points meets the problem's inequalities.
pub(crate) fn feasible(problem: &Problem, solution: Solution, control: &Control) -> Result<Option<Found>> {
    let roots = RealRoots::find(&solution, control)?;
    let points = roots.points(DEFAULT_PRECISION as i64, control)?;
    let is_feasible = are_feasible(&problem.operations, &problem.inequalities, &points, control)?;
    Ok(is_feasible.contains(&true).then_some(Found { solution, is_feasible }))
}

/// The critical points of `objective` on the problem's equations, taken to have this codimension.
pub(crate) fn critical(problem: &Problem, objective: &Objective, codimension: usize) -> Problem {
    Problem {
        objective: Some(Objective { codimension: Some(codimension), ..objective.clone() }),
        ..problem.clone()
    }
}

/// One search, around one centre.
struct Walk<'a> {
    searcher: &'a Searcher<'a>,
    proper: &'a Objective,
    search: Search,
}

impl Walk<'_> {
    fn faces(&mut self, problem: &Problem, scope: Scope) -> StepResult<()> {
        let control = self.searcher.control;
        let mut faces = Faces::new(problem, scope.patterns, control)?;
        while let Some(face) = faces.pop() {
            scope.observer.iter().for_each(|observe| observe(&self.search, faces.waiting() + 1));
            control.report(self.search.faces as f64 / (self.search.faces + faces.waiting() + 1) as f64);
            let inactive = problem.inequalities.iter().enumerate().filter(|(i, _)| !face.active.contains(i));
            let inequalities: Vec<Inequality> = inactive.map(|(_, &inequality)| inequality).collect();
            let part = Problem { equations: faces.equations(&face), inequalities, ..problem.clone() };
            let is_finite = faces.is_wanted(&face) && self.face(part)?;
            self.search.is_exhaustive = is_finite && self.search.faces == 0;
            self.search.faces += 1;
            if scope.stops_at_first && !self.search.found.is_empty() {
                break;
            }
            if !is_finite {
                faces.push_below(&face, control)?;
            }
        }
        Ok(())
    }

    /// Returns whether all solutions of the face's equations were found, and so those of the faces below it.
    fn face(&mut self, mut problem: Problem) -> StepResult<bool> {
        let (count, objective) = (problem.equations.len(), problem.objective.take());
        if self.collect(&critical(&problem, objective.as_ref().unwrap_or(self.proper), count))? {
            let is_finite = count >= problem.variables().len();
            self.search.strata.extend((!is_finite).then_some(Stratum {
                problem,
                codimension: count,
                singular: Vec::new(),
            }));
            return Ok(is_finite);
        }
        // Where another inequality is active, the faces below take over.
        problem.nonzero = problem.distinct_factors(problem.inequalities.iter().map(|it| it.polynomial));
        let system = System::of_constraints(&problem, None, self.searcher.control)?;
        let strata = self.strata(self.searcher.with_generators(&problem, &system)?, objective.as_ref())?;
        self.search.strata.extend(strata);
        Ok(false)
    }

    /// Collects the critical points of each stratum. The loop ends, since each round enlarges the ideal.
    fn strata(&mut self, mut problem: Problem, objective: Option<&Objective>) -> StepResult<Vec<Stratum>> {
        let (searcher, n, mut strata) = (self.searcher, problem.variables().len(), Vec::new());
        loop {
            let (system, mut ideals) =
                (System::of_constraints(&problem, None, searcher.control)?, searcher.ideals(&problem)?);
            let Some(dimension) = ideals.dimension(&system)? else { return Ok(strata) };
            let codimension =
                if dimension == 0 { n } else { ideals.jacobian_rank(&system, n - dimension)? };
            let points = critical(&problem, objective.unwrap_or(self.proper), codimension);
            let mut stratum = Stratum { problem, codimension, singular: Vec::new() };
            // A rank below the true codimension is taken nowhere.
            let has_points = codimension >= n - dimension;
            if has_points && self.collect(&points)? {
                strata.extend((codimension < n).then_some(stratum));
                return Ok(strata);
            }
            problem = searcher.with_generators(
                &stratum.problem,
                &system.with_jacobian_minors(codimension, searcher.control)?,
            )?;
            if !has_points || codimension == n {
                continue;
            }
            (stratum.problem.operations, stratum.singular) =
                (problem.operations.clone(), problem.equations.clone());
            let points = Problem { operations: problem.operations.clone(), ..points };
            if objective.is_none() {
                searcher.require_finite(&stratum, &points)?;
            } else if !searcher.is_finite_off(&stratum.singular, &points)? {
                // The objective is constant on each component of the critical set, so one point of each will do.
                let system = System::new(&points, None, searcher.control)?;
                self.strata(searcher.with_generators(&stratum.problem, &system)?, None)?;
                self.search.is_sampled = true;
            }
            strata.push(stratum);
        }
    }

    fn collect(&mut self, problem: &Problem) -> Result<bool> {
        let (found, is_finite) = self.searcher.solve(problem)?;
        self.search.found.extend(found);
        Ok(is_finite)
    }
}
