//! Pictures of points; each as a blocking call and as a job.

use std::sync::Arc;

use super::discs::rankdrop_discs;
use super::job::{self, rankdrop_job};
use super::options::rankdrop_options;
use super::pointer::{self, CChar, create, get};
use super::points::{PointList, rankdrop_points};
use super::problem::rankdrop_problem;
use super::task::{Task, run};
use super::text::{self, rankdrop_text};
use crate::{Error, Plot, Result};

/// A picture of real, feasible or critical points, of samples, or of those of an optimum, as SVG.
/// `axes` names two variables, as in "x, y", or one for its complex plane; "" gives the first two.
/// In two variables it also shows the problem's curves, its feasible region and its level curves.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_plot_points(
    points: Option<&rankdrop_points>,
    problem: Option<&rankdrop_problem>,
    axes: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_text {
    create(|| run(of_points(points, problem, axes)?, options).map(text::of))
}

/// Starts `rankdrop_plot_points`; `rankdrop_job_take_text` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_plot_points(
    points: Option<&rankdrop_points>,
    problem: Option<&rankdrop_problem>,
    axes: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(of_points(points, problem, axes)?, options))
}

fn of_points(
    points: Option<&rankdrop_points>,
    problem: Option<&rankdrop_problem>,
    axes: Option<&CChar>,
) -> Result<Task<String>> {
    let (points, problem) = (Arc::clone(get(points)?), get(problem)?.problem.clone());
    let axes = pointer::text(axes, "the axes")?.to_owned();
    Ok(Box::new(move |options| {
        let plot = match &*points {
            PointList::Real(points) => Plot::of_real_points(problem.variables(), points),
            PointList::Critical(points) => Plot::of_critical_points(problem.variables(), points),
            PointList::Optimal(optimum) => Plot::of_optimum(optimum),
            PointList::Samples(samples) => Plot::of_samples(samples),
            PointList::End(_) => return Err(Error::input("the end of an interval has no picture")),
        };
        plot.svg(Some(&problem), &axes, options)
    }))
}

/// Like `rankdrop_plot_points`, for discs; `problem` may be NULL. With more than two variables and a
/// point that is not real, "" gives the complex plane of the first variable.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_plot_discs(
    discs: Option<&rankdrop_discs>,
    problem: Option<&rankdrop_problem>,
    axes: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_text {
    create(|| run(of_discs(discs, problem, axes)?, options).map(text::of))
}

/// Starts `rankdrop_plot_discs`; `rankdrop_job_take_text` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_plot_discs(
    discs: Option<&rankdrop_discs>,
    problem: Option<&rankdrop_problem>,
    axes: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(of_discs(discs, problem, axes)?, options))
}

fn of_discs(
    discs: Option<&rankdrop_discs>,
    problem: Option<&rankdrop_problem>,
    axes: Option<&CChar>,
) -> Result<Task<String>> {
    let discs = Arc::clone(&get(discs)?.discs);
    let problem = problem.map(|_| get(problem).map(|file| file.problem.clone())).transpose()?;
    let axes = pointer::text(axes, "the axes")?.to_owned();
    Ok(Box::new(move |options| Plot::of_discs(&discs).svg(problem.as_ref(), &axes, options)))
}
