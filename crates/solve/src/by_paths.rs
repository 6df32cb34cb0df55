//! Solving over Q through the complex numbers, for a problem with as many simple points as its bound.
//!
//! The paths find the points in a small part of the time of any modular method, and refining them one by one is cheaper
//! than a lift modulo w. The answer passes the same check at a fresh prime.

use dashu_int::IBig;
use kernels::Random;
use kernels::big::log2;
use model::Extent;
use model::Solution;
use numeric::all_points;
use runtime::{Method, Result, Stage, StepError, StepResult};

use crate::lift::lift_from_roots;
use crate::over_rationals::require_first_form;
use crate::task::{Answer, Task};

/// `None` if the paths do not attain the bound, or the points do not suit fixed point.
pub fn solve(task: &Task, bound: &IBig, random: &mut Random) -> Result<Option<Solution>> {
    match attempt(task, bound, random) {
        Ok(answer) => {
            let reason = format!("paths in floating point led to {bound} points, as many as the bound");
            answer
                .map(|answer| Ok(task.solution(answer, None)?.found_by(Method::Homotopy, reason)))
                .transpose()
        }
        Err(StepError::Fatal(error)) if !error.is_about_memory() => Err(error),
        Err(_) => {
            task.control.retry_counts.count_fallback();
            Ok(None)
        }
    }
}

fn attempt(task: &Task, bound: &IBig, random: &mut Random) -> StepResult<Option<Answer>> {
    let Some((roots, diagnostics)) = all_points(task.system, bound, random, task.control)? else {
        return Ok(None);
    };
    let (form, rejected) = (roots.form.clone(), roots.rejected);
    let height = task.height + diagnostics.branches as f64 * log2(&form.iter().sum());
    let accept = |found: &_, random: &mut _| match task.substitute(found, &form, random)? {
        Some((field, points)) => require_first_form(task, (&field, &points), rejected).map(|()| true),
        None => Ok(false),
    };
    let Some(whole) = lift_from_roots(task.system, roots, height, accept, random, task.control)? else {
        return Ok(None);
    };
    task.control.enter(Stage::Reconstruct);
    let whole = whole.normalized(task.control)?;
    Ok(Some(Answer {
        factors: vec![(1, whole.primitive_w(task.control)?)],
        form,
        whole,
        extent: Extent::Unknown,
        diagnostics,
    }))
}
