//! Points of a real set of any dimension.

use std::sync::Arc;

use super::guard;
use super::job::{self, rankdrop_job};
use super::operations::with_characteristic;
use super::options::rankdrop_options;
use super::pointer::{Handle, Opaque, create, free, get, index, natural, unknown};
use super::points::{PointList, rankdrop_points};
use super::problem::rankdrop_problem;
use super::result::{certainty_constant, rankdrop_result};
use super::string_cache::WithStrings;
use super::task::{Task, run};
use crate::{Result, Samples, Sampling, Solution};

/// Points of a real set. If there is none, the set is empty.
pub struct rankdrop_samples(Opaque);

impl Handle for rankdrop_samples {
    type Value = Arc<Samples>;
    const NAME: &str = "rankdrop_samples";
}

/// At least one point on each connected component.
pub const RANKDROP_SAMPLING_EACH_COMPONENT: i32 = 0;
/// Any one point.
pub const RANKDROP_SAMPLING_ANY: i32 = 1;

/// Points of the real set that meets all conditions of a problem without an objective. The set may be
/// singular, unbounded and of any dimension; see `rankdrop_parse_set` and `rankdrop_set_from_equations`.
/// `sampling` is one of `RANKDROP_SAMPLING_*`, and `precision` is as for `rankdrop_real_points`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_sample(
    problem: Option<&rankdrop_problem>,
    sampling: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_samples {
    create(|| run(sample(problem, sampling, precision, options)?, options))
}

/// Starts `rankdrop_sample`; `rankdrop_job_take_samples` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_sample(
    problem: Option<&rankdrop_problem>,
    sampling: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(sample(problem, sampling, precision, options)?, options))
}

fn sample(
    problem: Option<&rankdrop_problem>,
    sampling: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> Result<Task<Arc<Samples>>> {
    let (problem, field) = with_characteristic(problem, options)?;
    let sampling = match sampling {
        RANKDROP_SAMPLING_EACH_COMPONENT => Sampling::EachComponent,
        RANKDROP_SAMPLING_ANY => Sampling::Any,
        _ => return Err(unknown(sampling, "SAMPLING")),
    };
    let precision = natural(precision, "the precision")?;
    Ok(Box::new(move |options| {
        let options = options.clone().characteristic(field.unwrap_or(0));
        crate::sample(&problem, sampling, precision, &options).map(Arc::new)
    }))
}

/// The same points to another precision.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_refine_samples(
    samples: Option<&rankdrop_samples>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_samples {
    create(|| run(refine(samples, precision)?, options))
}

/// Starts `rankdrop_refine_samples`; `rankdrop_job_take_samples` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_refine_samples(
    samples: Option<&rankdrop_samples>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(refine(samples, precision)?, options))
}

fn refine(samples: Option<&rankdrop_samples>, precision: i64) -> Result<Task<Arc<Samples>>> {
    let (samples, precision) = (Arc::clone(get(samples)?), natural(precision, "the precision")?);
    Ok(Box::new(move |options| samples.refined(precision, options).map(Arc::new)))
}

/// Like `rankdrop_job_take_result`, for samples.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_samples(job: Option<&mut rankdrop_job>) -> *mut rankdrop_samples {
    create(|| job::take(job))
}

/// A new handle for the points, which have no multiplicity and no value. The rational ones come first,
/// and are exact. The open conditions hold on all of each box.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_samples_points(samples: Option<&rankdrop_samples>) -> *mut rankdrop_points {
    create(|| Ok(WithStrings::new(Arc::new(PointList::Samples(Arc::clone(get(samples)?))))))
}

/// How sure it is that no component is missed, or for `RANKDROP_SAMPLING_ANY` that the set is empty
/// or not: one of `RANKDROP_CERTAINTY_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_samples_certainty(samples: Option<&rankdrop_samples>) -> i32 {
    guard::value(|| certainty_constant(get(samples)?.certainty))
}

/// A new handle for an exact parametrization that has a point. Its other points need not lie in the set.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_samples_result(
    samples: Option<&rankdrop_samples>,
    point: i64,
) -> *mut rankdrop_result {
    create(|| Ok(WithStrings::new(Arc::new(exact(samples, point)?.0.clone()))))
}

/// The position of the point among the `rankdrop_real_points` of that result.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_samples_position(samples: Option<&rankdrop_samples>, point: i64) -> i64 {
    guard::value(|| Ok(exact(samples, point)?.1 as i64))
}

fn exact(samples: Option<&rankdrop_samples>, point: i64) -> Result<(&Solution, usize)> {
    let samples = get(samples)?;
    Ok(samples.exact(index(point, samples.points.len(), "point")?).expect("each point has a parametrization"))
}

/// Frees samples.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_samples_free(samples: Option<&mut rankdrop_samples>) {
    free(samples);
}
