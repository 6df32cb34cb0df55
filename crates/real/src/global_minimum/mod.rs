//! The infimum of an objective on a semi-algebraic set, and whether it is attained.
//!
//! The least critical value is the minimum if there is one. That is often plain (`attainment`); else `infimum` finds the
//! values that are approached at infinity, and tests a level between each two. A problem with too many faces or points
//! for that is first split (`separable`) or narrowed in floating point (`shortcut`). `docs/real-sets.md` has the argument.

mod as_written;
mod attainment;
mod bounded;
mod convex;
mod growth;
mod infimum;
mod json;
mod least;
mod separable;
mod shortcut;

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use least::Least;
use model::{Certainty, Problem, Sense, Solution};
use runtime::message::counted;
use runtime::{Control, Error, ErrorKind, Options, Result, Stage};
use shortcut::Shortcut;

use crate::Interval;
use crate::roots::checked_precision;
use crate::search::{Found, Scope, Search, Searcher};

/// The time in which the best point so far is worked out, once the search has been stopped.
const GRACE: Duration = Duration::from_millis(300);

/// What [`optimize`] showed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimality {
    /// No feasible point has a better value.
    Global,
    /// The search was stopped. The points, if there are any, are feasible and the best that were found.
    Unproved,
    /// No real point meets the constraints.
    Infeasible,
    /// Feasible points come arbitrarily near the value, but none attains it or is better.
    Infimum,
    /// Feasible points have arbitrarily good values.
    Unbounded,
}

impl Optimality {
    /// `"global"`, `"unproved"`, `"infeasible"`, `"infimum"` or `"unbounded"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Global => "global",
            Self::Unproved => "unproved",
            Self::Infeasible => "infeasible",
            Self::Infimum => "infimum",
            Self::Unbounded => "unbounded",
        }
    }
}

/// The best value of an objective, and where it is taken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optimum {
    /// The names of the variables, in order.
    pub variables: Vec<String>,
    /// Which extreme value was looked for.
    pub sense: Sense,
    /// What was shown.
    pub verdict: Optimality,
    /// How sure the verdict is.
    pub certainty: Certainty,
    /// For the reader: the grounds of the verdict, or what is missing for a proof. Its wording may change.
    pub reason: String,
    /// Holds the best value y, attained or not, and is at most 2^-precision · max(1, |y|) wide.
    pub value: Option<Interval>,
    /// A box, with one side per variable, for each point found with exactly that value. A global optimum has them
    /// all if they are finitely many, and else some.
    pub points: Vec<Vec<Interval>>,
    /// Missing if the value was only certified in floating point, or is a sum over separate variables.
    pub(crate) exact: Option<Arc<ExactValue>>,
}

/// The value of a problem's objective at one real point of a solution.
#[derive(Debug)]
pub(crate) struct ExactValue {
    pub(crate) problem: Problem,
    pub(crate) solution: Solution,
    /// Among the real points.
    pub(crate) position: usize,
}

/// An optimum's value is compared by its interval.
impl PartialEq for ExactValue {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for ExactValue {}

/// The minimum or maximum of the objective of `problem` on the real points that meet all its constraints. At a limit,
/// the error tells the best value so far.
pub fn optimize(problem: &Problem, sense: Sense, precision_bits: u64, options: &Options) -> Result<Optimum> {
    match optimize_or_best(problem, sense, precision_bits, options)? {
        (optimum, None) => Ok(optimum),
        (_, Some(error)) if error.kind() == ErrorKind::Cancelled => Err(error),
        (Optimum { value, points, reason, .. }, Some(error)) => {
            let best = value.zip(points.first()).map_or(String::new(), |(value, point)| {
                let point: Vec<f64> = point.iter().map(Interval::middle).collect();
                format!("; the best value so far is about {:e}, at {point:?}", value.middle())
            });
            Err(Error::new(error.kind(), format!("{error}. In all, {reason}{best}")))
        }
    }
}

/// [`optimize`]; but at a limit, or when cancelled, it gives the best feasible point so far, with the verdict
/// [`Optimality::Unproved`], and beside it the error.
pub fn optimize_or_best(
    problem: &Problem,
    sense: Sense,
    precision_bits: u64,
    options: &Options,
) -> Result<(Optimum, Option<Error>)> {
    let goal = if sense == Sense::Maximize { "a maximum" } else { "a minimum" };
    let precision = checked_precision(precision_bits)?;
    if !problem.has_objective() {
        return Err(Error::input(format!("{goal} needs an objective, and this problem has none")));
    }
    if let Some(found) = as_written::optimum(problem, sense, precision_bits, options)? {
        return Ok(found);
    }
    let problem = &if sense == Sense::Maximize { problem.with_objective_negated() } else { problem.clone() };
    let progress = RefCell::new(Progress::default());
    let outcome = Control::run(options, |control| {
        let searcher = &Searcher::new(goal, options, control)?;
        Minimizer { searcher, precision, progress: &progress }.minimum(&searcher.without_matrix(problem)?)
    });
    let (optimum, error) = match outcome {
        Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Cancelled) => {
            (progress.take().best(problem, precision, options), Some(error))
        }
        outcome => (outcome?, None),
    };
    Ok((if sense == Sense::Maximize { optimum.negated() } else { optimum }, error))
}

impl Optimum {
    /// A minimum without a value or a point.
    fn new(problem: &Problem, verdict: Optimality, certainty: Certainty, reason: impl Into<String>) -> Self {
        let (variables, reason) = (problem.variables().to_vec(), reason.into());
        Self {
            variables,
            sense: Sense::Minimize,
            verdict,
            certainty,
            reason,
            value: None,
            points: Vec::new(),
            exact: None,
        }
    }

    fn at(self, Least { value, points, exact, .. }: Least) -> Self {
        Self { value: Some(value), points, exact: exact.map(Arc::new), ..self }
    }

    fn negated(self) -> Self {
        let exact = self.exact.as_deref().map(|ExactValue { problem, solution, position }| {
            Arc::new(ExactValue {
                problem: problem.with_objective_negated(),
                solution: solution.clone(),
                position: *position,
            })
        });
        let value = self.value.map(|Interval { low, high }| Interval { low: -high, high: -low });
        Self {
            sense: Sense::Maximize,
            reason: self.reason.replace("the minimum ", "the maximum "),
            value,
            exact,
            ..self
        }
    }
}

/// What a search that is stopped leaves behind.
#[derive(Default)]
struct Progress {
    found: Vec<Found>,
    /// The faces that were solved, and those that are known to wait.
    faces: [usize; 2],
}

impl Progress {
    fn best(self, problem: &Problem, precision: i64, options: &Options) -> Optimum {
        let reason = match self.faces {
            [0, 0] => "no face was solved".to_owned(),
            [_, 0] => "all faces were solved, but better values may lie at infinity".to_owned(),
            [solved, left] => format!("{} solved, and at least {left} left", counted(solved, "face")),
        };
        let afresh = Options::new().threads(1).time_limit(Some(GRACE)).memory_limit(options.memory_limit);
        let exact =
            Control::run(&afresh, |control| Least::among(problem, self.found.iter(), precision, 0, control));
        let local = Control::run(&afresh, |control| shortcut::local_minimum(problem, precision, control));
        let best = [exact, local]
            .into_iter()
            .flatten()
            .flatten()
            .min_by(|a, b| a.value.middle().total_cmp(&b.value.middle()));
        best.into_iter()
            .fold(Optimum::new(problem, Optimality::Unproved, Certainty::Unproved, reason), Optimum::at)
    }
}

#[derive(Clone, Copy)]
struct Minimizer<'a> {
    searcher: &'a Searcher<'a>,
    precision: i64,
    progress: &'a RefCell<Progress>,
}

impl Minimizer<'_> {
    /// There is no matrix.
    fn minimum(&self, problem: &Problem) -> Result<Optimum> {
        let Self { searcher, precision, progress } = *self;
        let mut patterns = None;
        if shortcut::is_worthwhile(problem) {
            if let Some(optimum) = self.by_blocks(problem)? {
                return Ok(optimum);
            }
            match shortcut::narrow(problem, precision, searcher.control)? {
                Shortcut::Minimum(least, reason) => {
                    return Ok(self.verdict(problem, Optimality::Global, reason).at(*least));
                }
                Shortcut::Faces(found) => patterns = Some(found),
                Shortcut::None => {}
            }
        }
        let observe = |search: &Search, waiting: usize| {
            let mut progress = progress.borrow_mut();
            let known = progress.found.len().min(search.found.len());
            progress.found.extend_from_slice(&search.found[known..]);
            progress.faces = [search.faces, waiting];
        };
        let search = searcher.search(
            problem,
            Scope { patterns: patterns.as_deref(), observer: Some(&observe), ..Scope::default() },
        )?;
        observe(&search, 0);
        searcher.control.enter(Stage::Values);
        let least =
            Least::among(problem, search.found.iter(), precision, searcher.options.seed, searcher.control)?;
        let faces = if search.faces == 1 { String::new() } else { format!(" of {} faces", search.faces) };
        let compared = match search.is_sampled {
            true => format!(
                "all critical points{faces} are accounted for; where they are not isolated only samples are listed, so more points may have this value"
            ),
            false => format!("all critical points{faces} were compared"),
        };
        let grounds = match &least {
            _ if search.faces == 0 => Some("the constraints contradict each other".to_owned()),
            None if search.is_exhaustive => Some("the equations have finitely many solutions, and none is real and feasible".to_owned()),
            Some(_) if search.is_exhaustive => Some("the equations have finitely many solutions, and all were compared".to_owned()),
            Some(_) if patterns.is_some() => Some(format!("interval arithmetic rules out all other faces, and {compared}")),
            Some(least) if attainment::is_plain(problem, &search, least, searcher)? => {
                Some(format!("the minimum is attained, since the feasible points that are as good form a bounded set, and {compared}"))
            }
            Some(least) => infimum::has_nothing_below(problem, least, searcher)?
                .then(|| format!("no feasible point is better, and {compared}")),
            None => searcher.any_point(problem)?.is_none().then(|| "each component of the feasible set would have a critical point of a distance, and there is none".to_owned()),
        };
        let grounds = match grounds {
            Some(grounds) => grounds,
            None => match infimum::below(problem, &search, least.as_ref(), self)? {
                Some(optimum) => return Ok(optimum),
                None => format!(
                    "no better value is approached at infinity or at an excluded point, and {compared}"
                ),
            },
        };
        let verdict = if least.is_some() { Optimality::Global } else { Optimality::Infeasible };
        Ok(least.into_iter().fold(self.verdict(problem, verdict, grounds), Optimum::at))
    }

    fn verdict(&self, problem: &Problem, verdict: Optimality, reason: impl Into<String>) -> Optimum {
        Optimum::new(problem, verdict, self.searcher.certainty(), reason)
    }
}
