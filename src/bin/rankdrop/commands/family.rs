//! `solve`, `show` and `verify` for a problem with parameters or algebraic constants.

use std::path::Path;

use rankdrop::{Family, FamilyReport, Options, OutputFormat, Problem, ProblemFile, Solution};

use super::{Runner, deliver};
use crate::arguments::Format;
use crate::failure::{Failure, Outcome, Status};
use crate::family::FamilySummary;
use crate::files::{self, OutputFile};
use crate::{notes, rows};

/// What a saved file holds, at the values of `--at`.
pub(super) enum Saved {
    Solution(Box<Solution>),
    Family(Box<Family>),
}

impl Saved {
    pub(super) fn variables(&self) -> &[String] {
        match self {
            Self::Solution(solution) => solution.variables(),
            Self::Family(family) => family.variables(),
        }
    }
}

impl Runner<'_> {
    pub(super) fn solve_family(&mut self, path: &Path, file: &ProblemFile) -> Outcome {
        let (problem, characteristic) = (&file.problem, self.characteristic(file));
        self.check_family_questions(Some(problem), problem.parameters())?;
        let output = self.output_file(Some(path))?;
        let solve = |options: &Options| {
            rankdrop::solve_family(problem, &options.clone().characteristic(characteristic))
        };
        let family = self.session.compute(solve)?;
        self.present_family(Some(problem), &family, output.as_ref())
    }

    pub(super) fn parse_family(&mut self, path: &Path, bytes: &[u8]) -> Outcome<Saved> {
        let family = self.session.step("read", |options| Family::load(bytes, options));
        let mut family = family.map_err(|failure| failure.in_file(files::name(path)))?;
        if !self.settings.at.is_empty() {
            family = self.session.compute(|options| family.at(&self.settings.at, options))?;
            if !family.covers_further_points() && !self.settings.quiet {
                notes::note(
                    "note: the family does not list all its exceptional values, so this member may have\n      other points too; solve with --at is sure",
                );
            }
        }
        Ok(family.solution().map_or_else(|| Saved::Family(family.into()), |it| Saved::Solution(it.into())))
    }

    /// Refuses, before any long work, what a family cannot give.
    pub(super) fn check_family_questions(&self, problem: Option<&Problem>, parameters: &[String]) -> Outcome {
        let settings = self.settings;
        self.check_questions(problem, 0)?;
        let fault = match parameters.first() {
            Some(first) if settings.real || settings.optimize || settings.plot.is_some() => format!(
                "real points and plots need a value for each parameter, as in --at {first}=1/2; rankdrop classify \
                 counts the real points for all values"
            ),
            _ if settings.plot.is_some() => "with roots of numbers or I, rankdrop points draws the plot".to_owned(),
            _ if settings.critical_values || settings.monic || settings.factor || settings.exact => {
                "--critical-values, --exact, --factor, --monic and --value need rational coefficients".to_owned()
            }
            _ if matches!(settings.format(), Format::Summary | Format::Full(OutputFormat::Json)) => return Ok(()),
            _ => "with parameters, roots of numbers or I, the result is a summary or json; the bindings give formulas \
                  in their own languages"
                .to_owned(),
        };
        Err(Failure::new(Status::Input, fault))
    }

    pub(super) fn present_family(
        &mut self,
        problem: Option<&Problem>,
        family: &Family,
        output: Option<&OutputFile>,
    ) -> Outcome {
        let (settings, precision) = (self.settings, self.precision());
        let closed_forms = &self.session.compute(|options| family.closed_forms(options))?;
        let real =
            |precision, options: &Options| rankdrop::family_real_points(family, problem, precision, options);
        let critical = problem.filter(|_| settings.optimize).map(|problem| {
            move |precision, options: &Options| {
                rankdrop::family_critical_points(family, problem, precision, options)
            }
        });
        let real_points =
            settings.real.then(|| self.session.compute(|it| real(precision, it))).transpose()?;
        let critical_points =
            critical.map(|find| self.session.compute(|it| find(precision, it))).transpose()?;
        let mut report = FamilyReport::new(family, closed_forms);
        report = real_points.iter().fold(report, |report, points| report.real_points(points));
        report = critical_points.iter().fold(report, |report, points| report.critical_points(points));
        let json = (settings.format() != Format::Summary)
            .then(|| self.session.step("format", |it| report.to_json(it)));
        let json = json.transpose()?;
        let saved_in = settings.output.as_deref().filter(|_| json.is_some());
        deliver(json, output, || {
            let rows = match (critical.zip(critical_points.as_ref()), &real_points) {
                (Some((find, points)), _) => Some(self.distinct_rows(
                    points,
                    |it, digits| rows::of_critical_points(it, digits),
                    find,
                )?),
                (None, Some(points)) => Some(self.distinct_rows(
                    points,
                    |it, digits| rows::of_real_points(it.iter(), digits),
                    real,
                )?),
                (None, None) => None,
            };
            let (has_objective, all) = (problem.is_some_and(Problem::has_objective), settings.all);
            Ok(FamilySummary { family, closed_forms, rows: rows.as_deref(), has_objective, all, saved_in }
                .to_string())
        })?;
        if family.is_positive_dimensional() && !settings.quiet {
            notes::note(
                "note: the solutions include a positive-dimensional component (a curve, a surface, ...).\n      Its points are left out.",
            );
        }
        Ok(())
    }
}
