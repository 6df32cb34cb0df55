//! A result split by the irreducible factors of w, and the rational points of a problem.

use std::sync::Arc;

use super::guard;
use super::job::{self, rankdrop_job};
use super::operations::with_characteristic;
use super::options::rankdrop_options;
use super::pointer::{Handle, Opaque, create, free, get, index};
use super::points::{PointList, rankdrop_points};
use super::problem::rankdrop_problem;
use super::result::rankdrop_result;
use super::string_cache::WithStrings;
use super::task::{Task, run};
use crate::{RealPoint, Result, Solution};

/// A list of results.
pub struct rankdrop_results(Opaque);

impl Handle for rankdrop_results {
    type Value = Vec<Arc<Solution>>;
    const NAME: &str = "rankdrop_results";
}

/// A result for each irreducible factor of w, over Q or F_p, by increasing degree. So the rational
/// points come first. All keep the linear form.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_factor(
    result: Option<&rankdrop_result>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_results {
    create(|| run(factor(result)?, options))
}

/// Starts `rankdrop_factor`; `rankdrop_job_take_results` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_factor(
    result: Option<&rankdrop_result>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(factor(result)?, options))
}

fn factor(result: Option<&rankdrop_result>) -> Result<Task<Vec<Arc<Solution>>>> {
    let solution = Arc::clone(get(result)?);
    Ok(Box::new(move |options| Ok(crate::factor(&solution, options)?.into_iter().map(Arc::new).collect())))
}

/// Like `rankdrop_job_take_result`, for a list of results.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_results(job: Option<&mut rankdrop_job>) -> *mut rankdrop_results {
    create(|| job::take(job))
}

/// The number of results.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_results_count(results: Option<&rankdrop_results>) -> i64 {
    guard::value(|| Ok(get(results)?.len() as i64))
}

/// A new handle for one of them.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_results_get(
    results: Option<&rankdrop_results>,
    position: i64,
) -> *mut rankdrop_result {
    create(|| {
        let results = get(results)?;
        Ok(WithStrings::new(Arc::clone(&results[index(position, results.len(), "result")?])))
    })
}

/// Frees a list of results.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_results_free(results: Option<&mut rankdrop_results>) {
    free(results);
}

/// The isolated points with coordinates in Q that meet the inequalities, or those with coordinates in
/// F_p, for every p. They come in lexicographic order, and both corners of a box are its point.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_rational_points(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_points {
    create(|| run(rational_points(problem, options)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_rational_points`; `rankdrop_job_take_points` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_rational_points(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(rational_points(problem, options)?, options))
}

fn rational_points(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> Result<Task<Arc<PointList>>> {
    let (problem, field) = with_characteristic(problem, options)?;
    Ok(Box::new(move |options| {
        let found = crate::rational_points(&problem, &options.clone().characteristic(field.unwrap_or(0)))?;
        Ok(Arc::new(PointList::Real(found.points.into_iter().map(RealPoint::from).collect())))
    }))
}
