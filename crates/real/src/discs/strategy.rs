//! The choice between paths and the exact solver, and what may be said about the points that were not found.
//!
//! As many certified points as a proved bound are all. Below the bound, a Gröbner basis modulo a prime counts the
//! points, which is no proof, but tells whether the paths have missed any. If so, the exact solver finds them.

use dashu_int::IBig;
use model::parametrization::consistency;
use model::problem::System;
use model::{Diagnostics, Problem, Solution};
use numeric::{Checkpoint, Purpose, Search, discs_of};
use rand::RngExt;
use runtime::message::counted;
use runtime::{Control, Error, ErrorKind, Options, Points, Result, Stage};
use solve::proof::{judge, proved_bound};
use solve::{Census, Verdict, census, prepare, solve_under};

use super::selection::select;
use super::{Disc, Discs, Selection};

/// The paths from which the cost of all is estimated.
const SAMPLE: u64 = 64;
/// The operations that a census may take, beyond twice those of all paths.
const CENSUS_BUDGET: f64 = 3e9;
/// The exact solver counts as cheap up to this many nanoseconds by estimate, or ten times those of the paths.
const CHEAP: f64 = 6e10;

/// About the nanoseconds of an exact solution with this many points, with its proof and its roots.
fn exact_nanoseconds(points: f64, census: Option<&Census>) -> f64 {
    3.0 * census.map_or(0.0, |census| census.operations) + points.powi(2) * (2e4 + 100.0 * points)
}

/// `None` if the precision is too low for the objective's values.
pub(super) fn discs(
    problem: &Problem,
    selection: Selection,
    precision: i64,
    options: &Options,
    control: &Control,
) -> Result<Option<Discs>> {
    let request = Request { problem, selection, precision, options, control };
    let (prepared, mut random) = prepare(problem, options, control)?;
    let (system, key) = (System::new(problem, None, control)?, random.random());
    let open = |folder| Checkpoint::open(folder, &system, options.seed, key, control);
    let checkpoint = options.checkpoint.as_deref().map(open).transpose()?;
    let (bound, system) = proved_bound(&system, None, &prepared.bound, control)?;
    let purpose = Purpose::Output(precision);
    let search =
        if bound.is_zero() { None } else { Search::new(&system, purpose, key, checkpoint, control)? };
    search.map_or_else(|| request.exactly(), |search| request.along_paths(search, &bound))
}

struct Request<'a> {
    problem: &'a Problem,
    selection: Selection,
    precision: i64,
    options: &'a Options,
    control: &'a Control,
}

impl Request<'_> {
    fn along_paths(&self, mut search: Search, bound: &IBig) -> Result<Option<Discs>> {
        search.sample(SAMPLE)?;
        let (cost, most) = (search.nanoseconds(), bound.to_f64().value());
        let take_census = || census(self.problem, CENSUS_BUDGET + 2.0 * cost, self.options, self.control);
        let exact_cost =
            |census: Option<&Census>| exact_nanoseconds(census.map_or(most, |it| it.total as f64), census);
        // Where many paths lead nowhere, the count can spare them, or at least their retries.
        let early = (!search.found_new_points()).then(take_census).transpose()?;
        let counted = early.as_ref().and_then(Option::as_ref);
        if counted.is_some() && exact_cost(counted) < cost {
            return self.exactly();
        }
        search.run(counted.map(|census| census.simple))?;
        let (found, doubtful) = (search.count(), search.doubtful());
        let complete = IBig::from(found) == *bound;
        let census = if complete { None } else { early.map_or_else(take_census, Ok)? };
        let reason = match complete {
            true => format!("the degrees allow at most {bound} isolated points, and as many are certified"),
            false => shortfall(found, doubtful, bound, census.as_ref()),
        };
        let positive_dimensional = census.as_ref().is_some_and(|census| census.is_positive_dimensional);
        let diagnostics = Diagnostics { positive_dimensional, ..search.diagnostics() };
        let points = search.into_discs().into_iter().map(|disc| Disc::new(disc, 1)).collect();
        let discs = self.selected(points, None, complete, reason, diagnostics)?;
        let has_all = complete || census.as_ref().is_some_and(|census| census.simple <= found);
        let is_decided = !discs.iter().flat_map(|discs| &discs.points).any(Disc::is_undecided);
        if has_all && is_decided || exact_cost(census.as_ref()) > CHEAP.max(10.0 * cost) {
            return Ok(discs);
        }
        match self.exactly() {
            // The reason already says what is missing.
            Err(error) if error.kind() == ErrorKind::Limit && self.control.check().is_ok() => Ok(discs),
            outcome => outcome,
        }
    }

    fn exactly(&self) -> Result<Option<Discs>> {
        let (options, control) = (self.options.clone().points(Points::Isolated), self.control);
        let solution = solve_under(self.problem, &options, control)?;
        let mut discs = discs_of(&solution, self.precision, control)?;
        discs.retain(|(_, multiplicity)| *multiplicity == 1);
        control.enter(Stage::Verify);
        let (verification, simple) = judge(self.problem, &solution, control)?;
        if verification.verdict == Verdict::Refuted || simple < discs.len() {
            return Err(Error::internal(format!("the exact solution has no proof: {}", verification.reason)));
        }
        let complete = verification.verdict == Verdict::Complete;
        let reason = match (complete, solution.point_count() - simple) {
            (true, _) => format!("the problem was solved exactly: {}", verification.reason),
            (_, multiple) => format!(
                "the exact solver found {}{}; that none is missing is probable, but not proved",
                counted(simple, "simple point"),
                left_out(multiple)
            ),
        };
        let points = discs.into_iter().map(|(disc, _)| Disc::new(disc, 1)).collect();
        self.selected(points, Some(&solution), complete, reason, solution.diagnostics().clone())
    }

    fn selected(
        &self,
        points: Vec<Disc>,
        solution: Option<&Solution>,
        complete: bool,
        reason: String,
        diagnostics: Diagnostics,
    ) -> Result<Option<Discs>> {
        let points =
            select(points, self.selection, Some(self.problem), solution, self.precision, self.control)?;
        Ok(points.map(|points| Discs {
            variables: self.problem.variables().to_vec(),
            points,
            complete,
            reason,
            diagnostics,
        }))
    }
}

/// What is known when the paths lead to fewer points than the bound.
fn shortfall(found: usize, doubtful: usize, bound: &IBig, census: Option<&Census>) -> String {
    let paths =
        format!("the paths led to {}, where the degrees allow {bound}", counted(found, "simple point"));
    match census {
        Some(census) if census.simple <= found => format!(
            "{paths}; a Groebner basis modulo a prime shows no more{}; that none is missing is probable, but not proved",
            left_out(census.multiple)
        ),
        Some(census) => format!(
            "{paths}; points are missing: a Groebner basis modulo a prime shows {}{}; another seed may find more",
            census.simple,
            left_out(census.multiple)
        ),
        None if doubtful == 0 => format!(
            "{paths}; the other paths diverged, ended at multiple points or on curves, or failed, so points may be missing"
        ),
        None => format!(
            "{paths}; they also led to {doubtful} where a denominator or something in nonzero may vanish, which are left \
             out; points may be missing"
        ),
    }
}

fn left_out(multiple: usize) -> String {
    match multiple {
        0 => String::new(),
        _ => format!(", and {}, which only an exact solve lists", counted(multiple, "multiple point")),
    }
}

/// Whether a caller's solution is proved to have all isolated points of the problem, and why.
pub(super) fn trust(
    solution: &Solution,
    problem: Option<&Problem>,
    control: &Control,
) -> Result<(bool, String)> {
    control.enter(Stage::Verify);
    let Some(problem) = problem else {
        consistency::require(solution, control)?;
        return Ok((
            false,
            "these are all points of the result; without its problem, nothing more is proved".to_owned(),
        ));
    };
    let (verification, _) = judge(problem, solution, control)?;
    match verification.verdict {
        Verdict::Refuted => {
            Err(Error::input(format!("the result does not solve the problem: {}", verification.reason)))
        }
        verdict => Ok((verdict == Verdict::Complete, verification.reason)),
    }
}
