//! The commands `minimize` and `maximize`.

use std::path::Path;

use rankdrop::{ExactPoints, Optimum, Options, Plot, ProblemFile, Sense};

use super::{MOST_PROBLEM_BYTES, Runner, deliver};
use crate::arguments::Format;
use crate::exact::ExactSummary;
use crate::failure::{Failure, Outcome, Status};
use crate::optimum::OptimumSummary;
use crate::{files, rows};

impl Runner<'_> {
    pub(super) fn optimize(&mut self, path: &Path, sense: Sense) -> Outcome {
        let file =
            self.parse_with(ProblemFile::read_objective, path, &files::read(path, MOST_PROBLEM_BYTES)?)?;
        check_sense(&file, sense).map_err(|failure| failure.in_file(files::name(path)))?;
        let (problem, characteristic) = (&file.problem, file.characteristic.unwrap_or(0));
        let (output, picture) = (self.output_file(Some(path))?, self.plot_file(path, problem.variables())?);
        let over_field = |options: &Options| options.clone().characteristic(characteristic);
        let (optimum, stop) = self.session.compute_until_stopped(|options| {
            rankdrop::optimize_or_best(problem, sense, self.precision(), &over_field(options))
        })?;
        if let Some(failure) = stop {
            self.print_best_so_far(&optimum)?;
            return Err(failure);
        }
        let exact = |options: &_| optimum.exact_value(self.precision(), options).map(ExactPoints::from);
        let exact = (self.settings.exact && optimum.value.is_some())
            .then(|| self.session.compute(exact))
            .transpose()?;
        let is_json = self.settings.format() != Format::Summary;
        let json = is_json
            .then(|| self.session.step("format", |options| optimum.json_with(exact.as_ref(), options)));
        deliver(json.transpose()?, output.as_ref(), || {
            let search =
                |precision, options: &_| rankdrop::optimize(problem, sense, precision, &over_field(options));
            let summary =
                self.optimum_summary(&optimum, &self.distinct_rows(&optimum, rows::of_optimum, search)?);
            let exact =
                exact.as_ref().map(|exact| ExactSummary { exact, all: self.settings.all }.to_string());
            Ok(summary + &exact.unwrap_or_default())
        })?;
        self.draw(picture, Some(problem), |_| Ok(Plot::of_optimum(&optimum)))
    }

    /// No file is replaced by so little. The session has been stopped, so this runs outside it.
    fn print_best_so_far(&self, optimum: &Optimum) -> Outcome {
        files::print(&match self.settings.format() {
            Format::Summary => {
                let rows = rows::as_they_are(&optimum.points, optimum.value.as_ref(), self.digits());
                self.optimum_summary(optimum, &rows)
            }
            _ => optimum.to_json(&Options::new())?,
        })
    }

    fn optimum_summary(&self, optimum: &Optimum, rows: &[rows::Row]) -> String {
        OptimumSummary { optimum, rows, digits: self.digits(), all: self.settings.all }.to_string()
    }
}

fn check_sense(file: &ProblemFile, sense: Sense) -> Outcome {
    let name = |sense| if sense == Sense::Minimize { "minimize" } else { "maximize" };
    let fault = match file.sense {
        _ if !file.problem.has_objective() => format!(
            "there is no objective to {0}; write \"{0}:\" before it, or put it first, as in \"x + y, x^2 + y^2 <= 1\". \
             rankdrop sample finds real points",
            name(sense)
        ),
        Some(stated) if stated != sense => {
            let stated = name(stated);
            format!(
                "the problem says \"{stated}\"; run rankdrop {stated}, or write \"objective:\" to allow both"
            )
        }
        _ => return Ok(()),
    };
    Err(Failure::new(Status::Input, fault))
}
