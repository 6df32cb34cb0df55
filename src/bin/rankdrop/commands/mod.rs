//! What each command does.

mod classify;
mod components;
mod family;
mod optimum;
mod plot;
mod points;
mod sample;

use std::fmt::Display;
use std::path::Path;

use family::Saved;
use model::Extent;
use rankdrop::{
    CriticalPoint, DEFAULT_PRECISION, ExactPoints, Family, Options, Polynomial, Problem, ProblemFile,
    RealPoint, Report, Selection, Solution, Verdict,
};

use crate::arguments::{Command, Format, Request, Settings};
use crate::decimal::USUAL_DIGITS;
use crate::factors::Splitting;
use crate::failure::{Failure, Outcome, Status};
use crate::files::{self, OutputFile};
use crate::notes;
use crate::rows::{self, Row};
use crate::session::Session;
use crate::summary::{Summary, left_out, wrap};

/// A longer problem is past the library's limits, or a stream that never ends.
const MOST_PROBLEM_BYTES: u64 = 512 << 20;

pub fn run(request: Request) -> Outcome {
    let (command, settings) = match request {
        Request::Help => return files::print(&include_str!("../help.txt")),
        Request::Version => return files::print(&concat!("rankdrop ", env!("CARGO_PKG_VERSION"), "\n")),
        Request::Run(command, settings) => (command, settings),
    };
    let mut runner = Runner { session: Session::new(&settings), settings: &settings };
    let outcome = match &command {
        Command::Solve { problem } if settings.rational => runner.rational_points(problem),
        Command::Components { problem } => runner.components(problem),
        Command::Solve { problem } => runner.solve(problem),
        Command::Optimize { problem, sense } => runner.optimize(problem, *sense),
        Command::Points { file } => runner.points(file),
        Command::Sample { problem } => runner.sample(problem),
        Command::Classify { problem } => runner.classify(problem),
        Command::Bounds { problem } => runner.bounds(problem),
        Command::Show { result } => runner.show(result),
        Command::Verify { problem, result } => runner.verify(problem, result),
    };
    if settings.verbose {
        runner.session.print_timings();
    }
    outcome
}

/// What was derived from a solution, each part on request.
#[derive(Default)]
struct Findings {
    real_points: Option<Vec<RealPoint>>,
    critical_points: Option<Vec<CriticalPoint>>,
    critical_values: Option<Polynomial>,
    factors: Option<Vec<Solution>>,
    exact: Option<ExactPoints>,
    /// How many real points the inequalities took from those lists.
    infeasible: usize,
}

struct Runner<'a> {
    settings: &'a Settings,
    session: Session,
}

impl Runner<'_> {
    fn solve(&mut self, path: &Path) -> Outcome {
        let file = self.read_problem(path)?;
        if file.problem.is_family() {
            return self.solve_family(path, &file);
        }
        let (problem, characteristic) = (&file.problem, self.characteristic(&file));
        self.check_questions(Some(problem), characteristic)?;
        let (output, picture) =
            (self.output_file(Some(path))?, self.plot_file(path, file.problem.variables())?);
        let solution = self
            .session
            .compute(|options| rankdrop::solve(problem, &options.clone().characteristic(characteristic)))?;
        let presented = self.present(Some(problem), &solution, output.as_ref());
        if !self.settings.quiet {
            let dimension = if let Extent::Infinite(known) = solution.evidence.extent { known } else { None };
            notes::warn_of_components(solution.diagnostics(), dimension, problem.has_objective());
            notes::warn_of_spare_conditions(&solution);
        }
        if self.settings.verbose {
            notes::describe_work(solution.diagnostics());
        }
        presented?;
        self.draw_solution(picture, Some(problem), &solution)
    }

    fn show(&mut self, path: &Path) -> Outcome {
        let problem_path = self.settings.problem.as_deref();
        let file = problem_path.map(|path| self.read_problem(path)).transpose()?;
        let problem = file.as_ref().map(|file| &file.problem);
        let solution = match self.read_result(path, file.as_ref())? {
            Saved::Solution(solution) => solution,
            Saved::Family(family) => {
                self.check_family_questions(problem, family.parameters())?;
                let output = self.output_file(problem_path)?;
                return self.present_family(problem, &family, output.as_ref());
            }
        };
        self.check_questions(problem, solution.characteristic())?;
        let (output, picture) =
            (self.output_file(problem_path)?, self.plot_file(path, solution.variables())?);
        self.present(problem, &solution, output.as_ref())?;
        self.draw_solution(picture, problem, &solution)
    }

    fn bounds(&mut self, path: &Path) -> Outcome {
        let file = self.read_problem(path)?;
        let characteristic = self.characteristic(&file);
        let rankdrop::Bounds { column, row, column_curve, row_curve, least, .. } =
            self.session.compute(|options| {
                rankdrop::bounds(&file.problem, &options.clone().characteristic(characteristic))
            })?;
        files::print(&match self.settings.format() {
            Format::Summary => format!(
                "Isolated points, counted with multiplicity: at most {least}\n  \
                 by column degrees: c  = {column}, on a curve of degree at most e  = {column_curve}\n  \
                 by row degrees:    c' = {row}, on a curve of degree at most e' = {row_curve}\n\
                 With a lower rank or more conditions than variables, the equations and minors stand for the\n\
                 matrix, as one row; c and c' are then their Bezout bounds.\n"
            ),
            _ => format!(
                "{{\"column\": \"{column}\", \"row\": \"{row}\", \"column_curve\": \"{column_curve}\", \
                 \"row_curve\": \"{row_curve}\", \"least\": \"{least}\"}}\n"
            ),
        })
    }

    fn verify(&mut self, problem: &Path, result: &Path) -> Outcome {
        let file = self.read_problem(problem)?;
        let saved = self.read_result(result, Some(&file))?;
        let (found, characteristic) = self.session.compute(|options| match &saved {
            Saved::Solution(it) => Ok((rankdrop::verify(&file.problem, it, options)?, it.characteristic())),
            Saved::Family(it) => Ok((rankdrop::verify_family(&file.problem, it, options)?, 0)),
        })?;
        let verdict = found.verdict.name();
        files::print(&match self.settings.format() {
            Format::Summary => {
                let field = if characteristic == 0 { "Q".to_owned() } else { format!("F_{characteristic}") };
                let scope = "Only the parametrization is checked, not real points or values saved beside it.";
                format!("Verdict over {field}: {verdict}\n{}\n{scope}\n", wrap(&found.reason))
            }
            _ => format!(
                "{{\"verdict\": \"{verdict}\", \"characteristic\": {characteristic}, \"reason\": {}}}\n",
                serde_json::Value::from(found.reason)
            ),
        })?;
        if found.verdict == Verdict::Refuted { Err(Failure::silent()) } else { Ok(()) }
    }

    fn read_problem(&mut self, path: &Path) -> Outcome<ProblemFile> {
        self.parse_problem(path, &files::read(path, MOST_PROBLEM_BYTES)?)
    }

    fn parse_problem(&mut self, path: &Path, bytes: &[u8]) -> Outcome<ProblemFile> {
        self.parse_with(ProblemFile::read, path, bytes)
    }

    fn parse_with(
        &mut self,
        read: fn(&[u8], rankdrop::InputFormat, &Options) -> rankdrop::Result<ProblemFile>,
        path: &Path,
        bytes: &[u8],
    ) -> Outcome<ProblemFile> {
        let format = self.settings.input_format;
        let file = self.session.step("read", |options| read(bytes, format, options));
        let mut file = file.map_err(|failure| failure.in_file(files::name(path)))?;
        if !self.settings.at.is_empty() {
            file.problem = file.problem.at(&self.settings.at)?;
        }
        for note in file.notes.iter().filter(|_| !self.settings.quiet) {
            notes::note(format_args!("note: {note}"));
        }
        Ok(file)
    }

    fn read_result(&mut self, path: &Path, problem: Option<&ProblemFile>) -> Outcome<Saved> {
        self.parse_result(path, &files::read(path, u64::MAX)?, problem)
    }

    fn parse_result(&mut self, path: &Path, bytes: &[u8], problem: Option<&ProblemFile>) -> Outcome<Saved> {
        if Family::is_saved(bytes) {
            return self.parse_family(path, bytes);
        }
        if problem.is_none() && !self.settings.at.is_empty() {
            return Err(Failure::usage("--at gives values to parameters, and this result has none"));
        }
        let solution = self.session.step("read", |options| Solution::load(bytes, options));
        let solution = solution.map_err(|failure| failure.in_file(files::name(path)))?;
        match (problem.and_then(|file| file.characteristic), solution.characteristic()) {
            (Some(stated), saved) if stated != saved => Err(Failure::new(
                Status::Input,
                format_args!("the problem states characteristic {stated}, but the result has {saved}"),
            )),
            _ => Ok(Saved::Solution(solution.into())),
        }
    }

    /// The flag overrides the file, but never silently.
    fn characteristic(&self, file: &ProblemFile) -> u64 {
        if let (Some(flag), Some(stated)) = (self.settings.characteristic, file.characteristic)
            && flag != stated
            && !self.settings.quiet
        {
            notes::note(format_args!("note: --characteristic {flag} overrides the file's {stated}"));
        }
        self.settings.characteristic.or(file.characteristic).unwrap_or(0)
    }

    /// Refuses, before any long work, a question that would have no answer.
    fn check_questions(&self, problem: Option<&Problem>, characteristic: u64) -> Outcome {
        let Settings { real, optimize, critical_values, .. } = *self.settings;
        let fault = if (optimize || critical_values) && !problem.is_some_and(Problem::has_objective) {
            "--optimize and --critical-values need a problem with an objective; --real gives real points"
        } else if (real || optimize) && characteristic != 0 {
            "--real and --optimize need characteristic 0: a prime field has no real points"
        } else if self.settings.exact && characteristic != 0 {
            "--exact and --value need characteristic 0; --rational and --factor work over a prime field"
        } else if self.settings.plot.is_some() && characteristic != 0 {
            "--plot needs characteristic 0"
        } else {
            return Ok(());
        };
        Err(Failure::new(Status::Input, fault))
    }

    fn output_file(&self, problem: Option<&Path>) -> Outcome<Option<OutputFile>> {
        let path = self.settings.output.as_deref().filter(|path| !files::is_stream(path));
        path.map(|path| OutputFile::prepare(path, problem)).transpose()
    }

    fn analyze(&self, problem: Option<&Problem>, solution: &Solution) -> Outcome<Findings> {
        let precision = self.precision();
        let mut findings = Findings::default();
        if self.settings.real {
            let points = self.session.compute(|options| real_points(problem, solution, precision, options));
            findings.real_points = Some(points?);
        }
        if let Some(problem) = problem.filter(|_| self.settings.optimize) {
            let points = |options: &_| rankdrop::critical_points(problem, solution, precision, options);
            findings.critical_points = Some(self.session.compute(points)?);
        }
        if let Some(problem) = problem.filter(|_| self.settings.critical_values) {
            let values = |options: &_| rankdrop::critical_values(problem, solution, options);
            findings.critical_values = Some(self.session.compute(values)?);
        }
        if self.settings.exact {
            let selection = match self.settings {
                Settings { optimize: true, .. } => Selection::Critical,
                Settings { real: true, .. } => Selection::Real,
                _ => Selection::All,
            };
            let values: Vec<&str> = self.settings.values.iter().map(String::as_str).collect();
            let exact = |options: &_| {
                rankdrop::exact_points(solution, problem, &values, selection, precision, options)
            };
            findings.exact = Some(self.session.compute(exact)?);
        }
        if self.settings.factor {
            findings.factors = Some(self.session.compute(|options| rankdrop::factor(solution, options))?);
        }
        let kept =
            findings.real_points.as_ref().map(Vec::len).or(findings.critical_points.as_ref().map(Vec::len));
        if let Some(kept) = kept.filter(|_| problem.is_some_and(Problem::has_inequalities)) {
            let all = self.session.compute(|options| rankdrop::real_points(solution, 0, options))?;
            findings.infeasible = all.len() - kept;
        }
        Ok(findings)
    }

    fn precision(&self) -> u64 {
        self.settings.precision.unwrap_or(DEFAULT_PRECISION)
    }

    /// The significant digits of a number in a summary.
    fn digits(&self) -> i64 {
        self.settings.precision.map_or(USUAL_DIGITS, |bits| (bits / 10 * 3 + 3) as i64)
    }

    fn summary(
        &self,
        problem: Option<&Problem>,
        solution: &Solution,
        findings: &Findings,
        saved_in: Option<&Path>,
    ) -> Outcome<String> {
        let rows = match (problem.zip(findings.critical_points.as_ref()), &findings.real_points) {
            (Some((problem, points)), _) => Some(self.distinct_rows(
                points,
                |points, digits| rows::of_critical_points(points, digits),
                |precision, options| rankdrop::critical_points(problem, solution, precision, options),
            )?),
            (None, Some(points)) => Some(self.distinct_rows(
                points,
                |points, digits| rows::of_real_points(points.iter(), digits),
                |precision, options| real_points(problem, solution, precision, options),
            )?),
            (None, None) => None,
        };
        let splitting = self
            .session
            .compute(|options| Splitting::find(solution, findings.factors.as_deref(), options))?;
        let summary = Summary {
            solution,
            exact: findings.exact.as_ref(),
            splitting: splitting.as_ref(),
            factors: findings.factors.as_deref(),
            rows: rows.as_deref(),
            infeasible: findings.infeasible,
            critical_values: findings.critical_values.as_ref(),
            settings: self.settings,
            has_objective: problem.is_some_and(Problem::has_objective),
            has_inequalities: problem.is_some_and(Problem::has_inequalities),
            saved_in,
        };
        Ok(summary.to_string())
    }

    /// The rows of `points`, or of narrower boxes from `enclose` if `to_rows` cannot tell them apart.
    ///
    /// The points are distinct, so some precision is enough; the library refuses one above its limit.
    fn distinct_rows<T>(
        &self,
        points: &T,
        to_rows: impl Fn(&T, i64) -> Option<Vec<Row>>,
        enclose: impl Fn(u64, &Options) -> rankdrop::Result<T>,
    ) -> Outcome<Vec<Row>> {
        let digits = self.digits();
        let (mut rows, mut precision) = (to_rows(points, digits), self.precision());
        loop {
            if let Some(rows) = rows {
                return Ok(rows);
            }
            precision = 2 * precision + 8;
            rows = to_rows(&self.session.compute(|options| enclose(precision, options))?, digits);
        }
    }

    fn present(
        &mut self,
        problem: Option<&Problem>,
        solution: &Solution,
        output: Option<&OutputFile>,
    ) -> Outcome {
        let (settings, findings) = (self.settings, self.analyze(problem, solution)?);
        let mut report = Report::new(solution).monic(settings.monic);
        if let Some(points) = &findings.real_points {
            report = report.real_points(points);
        }
        if let Some(points) = &findings.critical_points {
            report = report.critical_points(points);
        }
        if let Some(polynomial) = &findings.critical_values {
            report = report.critical_values(polynomial);
        }
        if let Some(exact) = &findings.exact {
            report = report.exact_points(exact);
        }
        if let Some(factors) = &findings.factors {
            report = report.factors(factors);
        }
        let text = match settings.format() {
            Format::Full(format) => {
                Some(self.session.step("format", |options| report.render(format, options))?)
            }
            _ => None,
        };
        if text.is_some()
            && output.is_none_or(OutputFile::is_in_place)
            && findings.infeasible > 0
            && !settings.quiet
        {
            notes::note(format_args!("note: {}", left_out(findings.infeasible).to_lowercase()));
        }
        let saved_in = settings.output.as_deref().filter(|_| text.is_some());
        deliver(text, output, || self.summary(problem, solution, &findings, saved_in))
    }
}

/// Writes the `full` result if one was asked for, and else the summary. When the former goes to a file, the summary
/// is shown too.
fn deliver(
    full: Option<impl Display>,
    output: Option<&OutputFile>,
    summary: impl FnOnce() -> Outcome<String>,
) -> Outcome {
    let write = |text: &dyn Display| output.map_or_else(|| files::print(text), |file| file.write(text));
    let Some(full) = full else { return write(&summary()?) };
    write(&full)?;
    if output.is_none_or(OutputFile::is_in_place) { Ok(()) } else { files::print(&summary()?) }
}

/// The real points, and with a problem only those that meet its inequalities.
fn real_points(
    problem: Option<&Problem>,
    solution: &Solution,
    precision: u64,
    options: &Options,
) -> rankdrop::Result<Vec<RealPoint>> {
    match problem.filter(|problem| problem.has_inequalities()) {
        Some(problem) => rankdrop::feasible_points(problem, solution, precision, options),
        None => rankdrop::real_points(solution, precision, options),
    }
}
