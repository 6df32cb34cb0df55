//! The command `points`.

use std::fmt::Display;
use std::path::Path;

use rankdrop::{Diagnostics, Discs, Options, Plot, ProblemFile, Selection, Solution};

use super::{MOST_PROBLEM_BYTES, Runner, Saved, deliver};
use crate::arguments::Format;
use crate::decimal::USUAL_DIGITS;
use crate::discs::DiscSummary;
use crate::failure::{Failure, Outcome};
use crate::files::{self, OutputFile};
use crate::summary::wrap;
use crate::{launcher, notes};

/// A complex number takes twice the room of a real one.
const COMPLEX_DIGITS: i64 = 7;

/// What the discs are found from.
enum Source {
    Problem(ProblemFile),
    Result(Saved, Option<ProblemFile>),
}

impl Runner<'_> {
    pub(super) fn points(&mut self, path: &Path) -> Outcome {
        let (settings, precision) = (self.settings, self.precision());
        let selection = match (settings.optimize, settings.real) {
            (true, _) => Selection::Critical,
            (_, true) => Selection::Real,
            _ => Selection::All,
        };
        if cfg!(not(feature = "mpi")) && launcher::rank() == Some(1) && !settings.quiet {
            notes::note("note: this build lacks the feature mpi, so each rank does all the work on its own");
        }
        let source = self.read_source(path)?;
        let problem = match &source {
            Source::Problem(file) | Source::Result(_, Some(file)) => Some(&file.problem),
            Source::Result(_, None) => None,
        };
        self.check_questions(problem, 0)?;
        // Neither input may be overwritten.
        self.output_file(settings.problem.as_deref())?;
        let output = self.output_file(Some(path))?;
        let picture = self.plot_file(
            path,
            match &source {
                Source::Problem(file) => file.problem.variables(),
                Source::Result(solution, _) => solution.variables(),
            },
        )?;
        let discs = self.session.compute(|options| match &source {
            Source::Problem(ProblemFile { problem, characteristic, .. }) => {
                let options = options.clone().characteristic(characteristic.unwrap_or(0));
                let options = settings.checkpoint.iter().fold(options, Options::checkpoint);
                rankdrop::complex_points(problem, selection, precision, &options)
            }
            Source::Result(Saved::Solution(solution), _) => {
                rankdrop::complex_points_of(solution, problem, selection, precision, options)
            }
            Source::Result(Saved::Family(family), _) => {
                rankdrop::family_complex_points(family, problem, selection, precision, options)
            }
        })?;
        let (json, csv) = (discs.json(), discs.csv());
        let full: Option<&dyn Display> = match settings.format() {
            Format::Summary => None,
            Format::Csv => Some(&csv),
            Format::Full(_) => Some(&json),
        };
        let usual = if selection == Selection::All { COMPLEX_DIGITS } else { USUAL_DIGITS };
        let digits = settings.precision.is_none().then_some(usual);
        let summary = DiscSummary { discs: &discs, selection, digits, all: settings.all };
        deliver(full, output.as_ref(), || Ok(summary.to_string()))?;
        if !settings.quiet {
            if let resumed @ 1.. = discs.diagnostics.resumed {
                notes::note(format_args!("note: the checkpoint had the ends of {resumed} paths"));
            }
            if !discs.complete && full.is_some() && output.as_ref().is_none_or(OutputFile::is_in_place) {
                notes::note(wrap(&format!("note: {}.", discs.reason)));
            }
            notes::warn_of_components(&discs.diagnostics, None, problem.is_some_and(|it| it.has_objective()));
        }
        if settings.verbose && matches!(source, Source::Problem(_)) {
            describe_work(&discs);
        }
        self.draw(picture, problem, |_| Ok(Plot::of_discs(&discs)))
    }

    fn read_source(&mut self, path: &Path) -> Outcome<Source> {
        // A result has no limit on its length, but a stream may never end.
        let bytes = files::read(path, if path.is_file() { u64::MAX } else { MOST_PROBLEM_BYTES })?;
        match (Solution::is_saved_result(&bytes), self.settings.problem.as_deref()) {
            (false, None) => self.parse_problem(path, &bytes).map(Source::Problem),
            (false, Some(_)) => {
                Err(Failure::usage("--problem goes with a saved result, and this file is none"))
            }
            (true, _) if self.settings.checkpoint.is_some() => {
                Err(Failure::usage("--checkpoint goes with a problem, and this file is a saved result"))
            }
            (true, problem) => {
                let file = problem.map(|path| self.read_problem(path)).transpose()?;
                Ok(Source::Result(self.parse_result(path, &bytes, file.as_ref())?, file))
            }
        }
    }
}

fn describe_work(discs: &Discs) {
    match &discs.diagnostics {
        Diagnostics { method: None, start: Some(start), branches, retries, .. } => notes::note(format_args!(
            "{} start: {branches} paths, {retries} tracked again",
            format!("{start:?}").to_lowercase()
        )),
        exact => notes::describe_work(exact),
    }
}
