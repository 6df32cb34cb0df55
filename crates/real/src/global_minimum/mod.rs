//! The global minimum of an objective under equations and inequalities.
//!
//! `faces` lists the sets of active inequalities that the linear `relaxation` does not rule out. `search` solves
//! the critical-point problem of each, with `curves` where that has infinitely many solutions, and `least` compares
//! the values. `attainment` shows that a minimum exists. `docs/optimization.md` has the argument.

mod attainment;
mod bounded;
mod curves;
mod growth;
mod json;
mod least;
mod search;

use attainment::Doubt;
use least::Least;
use model::{Problem, Sense};
use runtime::{Control, Error, Options, Result, Stage};
use search::{Search, Searcher};

use crate::Interval;
use crate::roots::checked_precision;

/// What [`optimize`] showed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimality {
    /// No feasible point has a better value.
    Global,
    /// The points, if there are any, are feasible and the best that were found. There may be better ones.
    Unproved,
    /// No real point meets the constraints.
    Infeasible,
}

impl Optimality {
    /// `"global"`, `"unproved"` or `"infeasible"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Global => "global",
            Self::Unproved => "unproved",
            Self::Infeasible => "infeasible",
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
    /// For the reader: the grounds of the verdict, or what is missing for a proof. Its wording may change.
    pub reason: String,
    /// Holds the best value y that was found, and is at most 2^-precision · max(1, |y|) wide.
    pub value: Option<Interval>,
    /// A box, with one side per variable, for each point found with exactly that value. A global optimum has them
    /// all if they are finitely many, and else some.
    pub points: Vec<Vec<Interval>>,
}

/// The minimum or maximum of the objective of `problem` on the real points that meet all its constraints.
pub fn optimize(problem: &Problem, sense: Sense, precision_bits: u64, options: &Options) -> Result<Optimum> {
    Control::run(options, |control| {
        let (precision, goal) = (checked_precision(precision_bits)?, goal(sense));
        if !problem.has_objective() {
            return Err(Error::input(format!("a {goal} needs an objective, and this problem has none")));
        }
        if let prime @ 1.. = options.characteristic {
            return Err(Error::input(format!(
                "a {goal} exists only over Q, and the characteristic is {prime}"
            )));
        }
        if problem.matrix.is_some() {
            return Err(Error::input(format!("a {goal} cannot be found under a rank condition")));
        }
        let is_maximum = sense == Sense::Maximize;
        let problem = &if is_maximum { problem.with_objective_negated() } else { problem.clone() };
        let searcher = Searcher { options, control };
        let search = searcher.search(problem)?;
        control.enter(Stage::Values);
        let least = Least::among(problem, search.found.iter(), precision, options.seed, control)?;
        let (verdict, reason) = match &least {
            Some(least) => judge_best(problem, &search, least, goal, &searcher)?,
            None => judge_none(problem, &search, goal, &searcher)?,
        };
        let (value, points) = least.map(|least| (least.value, least.points)).unzip();
        let negated = |Interval { low, high }| Interval { low: -high, high: -low };
        Ok(Optimum {
            variables: problem.variables().to_vec(),
            sense,
            verdict,
            reason,
            value: if is_maximum { value.map(negated) } else { value },
            points: points.unwrap_or_default(),
        })
    })
}

fn goal(sense: Sense) -> &'static str {
    if sense == Sense::Maximize { "maximum" } else { "minimum" }
}

fn judge_best(
    problem: &Problem,
    search: &Search,
    least: &Least,
    goal: &str,
    searcher: &Searcher,
) -> Result<(Optimality, String)> {
    if search.is_exhaustive {
        return Ok((
            Optimality::Global,
            "the equations have finitely many solutions, and all were compared".to_owned(),
        ));
    }
    if let Some(face) = &search.gap {
        let reason =
            format!("the critical points {face} were not shown to be finitely many, and one may be better");
        return Ok((Optimality::Unproved, reason));
    }
    let missing = match attainment::doubt(problem, search, least, searcher)? {
        None => return Ok((Optimality::Global, grounds(search, goal))),
        Some(Doubt::Unbounded(names)) => {
            format!("neither the constraints nor the objective plainly bound {names}")
        }
        Some(Doubt::Pole) => "the objective may have better values near a zero of its denominator".to_owned(),
        Some(Doubt::Excluded(points)) => format!("the objective may have better values near points {points}"),
    };
    Ok((Optimality::Unproved, format!("the {goal} was not shown to be attained: {missing}")))
}

fn grounds(search: &Search, goal: &str) -> String {
    let faces = if search.faces == 1 { String::new() } else { format!(" of the {} faces", search.faces) };
    let others = match search.is_sampled {
        true => "; where they are not isolated only samples are listed, so more points may have this value",
        false => "",
    };
    format!(
        "the {goal} is attained, since the feasible points that are as good form a bounded set, and all critical \
         points{faces} are accounted for{others}"
    )
}

fn judge_none(
    problem: &Problem,
    search: &Search,
    goal: &str,
    searcher: &Searcher,
) -> Result<(Optimality, String)> {
    let infeasible = |reason: &str| Ok((Optimality::Infeasible, reason.to_owned()));
    if search.faces == 0 {
        return infeasible("the constraints contradict each other");
    }
    if search.is_exhaustive {
        return infeasible("the equations have finitely many solutions, and none is real and feasible");
    }
    if searcher.is_empty(&problem.closure())? {
        return infeasible(
            "if any point were feasible, one would be nearest to a given point, and no face has that",
        );
    }
    let reason = match &search.gap {
        Some(face) => format!(
            "no feasible point was found, but the critical points {face} were not shown to be finitely many"
        ),
        None => format!(
            "no critical point that was found is feasible, and the constraints were not shown to be infeasible; \
             perhaps no {goal} is attained"
        ),
    };
    Ok((Optimality::Unproved, reason))
}
