//! Problems and results from text, and results as text; each as a blocking call and as a job.

use std::fs;
use std::sync::Arc;

use kernels::big::bits;
use runtime::Control;

use super::job::{self, rankdrop_job};
use super::options::rankdrop_options;
use super::pointer::{CChar, create, get, text, unknown};
use super::points::{PointList, rankdrop_points};
use super::polynomial::rankdrop_polynomial;
use super::problem::rankdrop_problem;
use super::result::{is_monic, rankdrop_result};
use super::string_cache::WithStrings;
use super::task::{Task, run};
use super::text::{self, rankdrop_text};
use crate::{Error, InputFormat, Options, OutputFormat, ProblemFile, Report, Result, Solution};

/// The format is told from the content.
pub const RANKDROP_INPUT_AUTO: i32 = 0;
/// An object with "variables", "matrix" or "objective", and "equations".
pub const RANKDROP_INPUT_JSON: i32 = 1;
/// Plain text, with sections such as "variables:" and "matrix:".
pub const RANKDROP_INPUT_TEXT: i32 = 2;
/// msolve's input: equations, at least as many as the variables.
pub const RANKDROP_INPUT_MSOLVE: i32 = 3;

/// JSON with a format version, in ASCII. This is how a result is saved.
pub const RANKDROP_OUTPUT_JSON: i32 = 0;
/// Code for Maple.
pub const RANKDROP_OUTPUT_MAPLE: i32 = 1;
/// Code for Julia.
pub const RANKDROP_OUTPUT_JULIA: i32 = 2;
/// Code for Singular.
pub const RANKDROP_OUTPUT_SINGULAR: i32 = 3;
/// Code for Sage.
pub const RANKDROP_OUTPUT_SAGE: i32 = 4;

/// A problem from text. `format` is one of `RANKDROP_INPUT_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_parse_problem(
    content: Option<&CChar>,
    format: i32,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_problem {
    create(|| {
        run(problem(Source::content(content)?, format, ProblemFile::read)?, options).map(WithStrings::new)
    })
}

/// Starts `rankdrop_parse_problem`; `rankdrop_job_take_problem` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_parse_problem(
    content: Option<&CChar>,
    format: i32,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(problem(Source::content(content)?, format, ProblemFile::read)?, options))
}

/// A problem from a file in UTF-8, UTF-16 or UTF-32. `format` is one of `RANKDROP_INPUT_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_read_problem(
    path: Option<&CChar>,
    format: i32,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_problem {
    create(|| run(problem(Source::file(path)?, format, ProblemFile::read)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_read_problem`; `rankdrop_job_take_problem` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_read_problem(
    path: Option<&CChar>,
    format: i32,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(problem(Source::file(path)?, format, ProblemFile::read)?, options))
}

/// Like `rankdrop_parse_problem`, for a set of any dimension: too few conditions to isolate a point
/// are no error.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_parse_set(
    content: Option<&CChar>,
    format: i32,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_problem {
    create(|| {
        run(problem(Source::content(content)?, format, ProblemFile::read_set)?, options).map(WithStrings::new)
    })
}

/// Starts `rankdrop_parse_set`; `rankdrop_job_take_problem` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_parse_set(
    content: Option<&CChar>,
    format: i32,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(problem(Source::content(content)?, format, ProblemFile::read_set)?, options))
}

/// Like `rankdrop_read_problem`, for a set of any dimension: too few conditions to isolate a point
/// are no error.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_read_set(
    path: Option<&CChar>,
    format: i32,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_problem {
    create(|| {
        run(problem(Source::file(path)?, format, ProblemFile::read_set)?, options).map(WithStrings::new)
    })
}

/// Starts `rankdrop_read_set`; `rankdrop_job_take_problem` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_read_set(
    path: Option<&CChar>,
    format: i32,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(problem(Source::file(path)?, format, ProblemFile::read_set)?, options))
}

fn problem(
    source: Source,
    format: i32,
    read: fn(&[u8], InputFormat, &Options) -> Result<ProblemFile>,
) -> Result<Task<ProblemFile>> {
    let format = match format {
        RANKDROP_INPUT_AUTO => InputFormat::Auto,
        RANKDROP_INPUT_JSON => InputFormat::Json,
        RANKDROP_INPUT_TEXT => InputFormat::Text,
        RANKDROP_INPUT_MSOLVE => InputFormat::Msolve,
        _ => return Err(unknown(format, "INPUT")),
    };
    Ok(source.task(move |bytes, options| read(bytes, format, options)))
}

/// A result from JSON that was saved. Only `rankdrop_verify` shows that it solves a problem.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_parse_result(
    content: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_result {
    create(|| run(result(Source::content(content)?), options).map(WithStrings::new))
}

/// Starts `rankdrop_parse_result`; `rankdrop_job_take_result` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_parse_result(
    content: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(result(Source::content(content)?), options))
}

/// Like `rankdrop_parse_result`, from a file.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_read_result(
    path: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_result {
    create(|| run(result(Source::file(path)?), options).map(WithStrings::new))
}

/// Starts `rankdrop_read_result`; `rankdrop_job_take_result` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_read_result(
    path: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(result(Source::file(path)?), options))
}

fn result(source: Source) -> Task<Arc<Solution>> {
    source.task(|bytes, options| Solution::load(bytes, options).map(Arc::new))
}

enum Source {
    Content(String),
    File(String),
}

impl Source {
    fn content(content: Option<&CChar>) -> Result<Self> {
        Ok(Self::Content(text(content, "the text")?.to_owned()))
    }

    fn file(path: Option<&CChar>) -> Result<Self> {
        Ok(Self::File(text(path, "the path")?.to_owned()))
    }

    fn task<T>(self, read: impl FnOnce(&[u8], &Options) -> Result<T> + Send + 'static) -> Task<T> {
        Box::new(move |options| match self {
            Self::Content(content) => read(content.as_bytes(), options),
            Self::File(path) => read_file(&path, options)
                .and_then(|bytes| read(&bytes, options))
                .map_err(|error| error.at(path)),
        })
    }
}

fn read_file(path: &str, options: &Options) -> Result<Vec<u8>> {
    let unreadable = |error| Error::input(format!("cannot be read: {error}"));
    let metadata = fs::metadata(path).map_err(unreadable)?;
    // A pipe or a device could block, or never end, out of reach of cancelling.
    if !metadata.is_file() {
        return Err(Error::input("not a regular file"));
    }
    Control::run(options, |control| control.check_memory(metadata.len() as f64, "the file"))?;
    fs::read(path).map_err(unreadable)
}

/// A result as text. `format` is one of `RANKDROP_OUTPUT_*`, and `form` one of `RANKDROP_FORM_*`;
/// JSON always has the integer form too. The result's real, feasible or critical `points` and
/// its `critical_values` are written with it, unless they are NULL.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_export_result(
    result: Option<&rankdrop_result>,
    format: i32,
    form: i32,
    points: Option<&rankdrop_points>,
    critical_values: Option<&rankdrop_polynomial>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_text {
    create(|| run(export(result, format, form, points, critical_values)?, options).map(text::of))
}

/// Starts `rankdrop_export_result`; `rankdrop_job_take_text` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_export_result(
    result: Option<&rankdrop_result>,
    format: i32,
    form: i32,
    points: Option<&rankdrop_points>,
    critical_values: Option<&rankdrop_polynomial>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(export(result, format, form, points, critical_values)?, options))
}

fn export(
    result: Option<&rankdrop_result>,
    format: i32,
    form: i32,
    points: Option<&rankdrop_points>,
    critical_values: Option<&rankdrop_polynomial>,
) -> Result<Task<String>> {
    let (solution, monic) = (Arc::clone(get(result)?), is_monic(form)?);
    let format = match format {
        RANKDROP_OUTPUT_JSON => OutputFormat::Json,
        RANKDROP_OUTPUT_MAPLE => OutputFormat::Maple,
        RANKDROP_OUTPUT_JULIA => OutputFormat::Julia,
        RANKDROP_OUTPUT_SINGULAR => OutputFormat::Singular,
        RANKDROP_OUTPUT_SAGE => OutputFormat::Sage,
        _ => return Err(unknown(format, "OUTPUT")),
    };
    let points = points.map(|_| get(points).map(|points| Arc::clone(points))).transpose()?;
    let values =
        critical_values.map(|_| get(critical_values).map(|values| Arc::clone(values))).transpose()?;
    Ok(Box::new(move |options| {
        let report = Report::new(&solution).monic(monic);
        let report = match points.as_deref() {
            None => report,
            Some(PointList::Real(points)) => report.real_points(points),
            Some(PointList::Critical(points)) => report.critical_points(points),
            Some(PointList::Optimal(_) | PointList::Samples(_) | PointList::End(_)) => {
                return Err(Error::input(
                    "samples, ends and the points of an optimum belong to no result, and cannot be written with one",
                ));
            }
        };
        let report = values.as_deref().map_or(report, |values| report.critical_values(values));
        Control::run(options, |control| control.check_memory(text_memory(&solution, monic), "the text"))?;
        Ok(report.render(format, options)?.to_string())
    }))
}

/// The peak bytes of an export. Each digit is held four times: with its coefficient, twice while the
/// string grows, and in the C string. The monic form adds a numerator and a denominator to each
/// coefficient, which triples that.
fn text_memory(solution: &Solution, monic: bool) -> f64 {
    let coefficients = solution.v().iter().chain([solution.w()]).flat_map(|polynomial| polynomial.integers());
    let digits = coefficients.map(bits).sum::<u64>() as f64 * std::f64::consts::LOG10_2;
    digits * if monic { 12.0 } else { 4.0 }
}
