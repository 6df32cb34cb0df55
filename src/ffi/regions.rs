//! The number of real points of a problem with parameters, region by region.

use std::ffi::c_char;
use std::sync::Arc;

use super::job::{self, rankdrop_job};
use super::operations::with_characteristic;
use super::options::rankdrop_options;
use super::pointer::{Handle, Opaque, create, free, get, index, natural, unknown};
use super::points::{PointList, RANKDROP_END_HIGH, RANKDROP_END_LOW, fraction, rankdrop_points};
use super::problem::rankdrop_problem;
use super::result::certainty_constant;
use super::string_cache::{List, WithStrings};
use super::task::{Task, run};
use super::text::rankdrop_text;
use super::{guard, text};
use crate::{Error, Plot, Region, Regions, Result};

/// The space of the parameters less a boundary, with at least one rational sample in each connected
/// component. The number of real points is constant on a component.
pub struct rankdrop_regions(Opaque);

impl Handle for rankdrop_regions {
    type Value = WithStrings<Arc<Regions>>;
    const NAME: &str = "rankdrop_regions";
}

/// How many real isolated points that meet the inequalities a problem with parameters has, for all
/// values of those off a boundary. `precision` is that of `rankdrop_regions_end`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_classify(
    problem: Option<&rankdrop_problem>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_regions {
    create(|| run(classify(problem, precision, options)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_classify`; `rankdrop_job_take_regions` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_classify(
    problem: Option<&rankdrop_problem>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(classify(problem, precision, options)?, options))
}

fn classify(
    problem: Option<&rankdrop_problem>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> Result<Task<Arc<Regions>>> {
    let (problem, field) = with_characteristic(problem, options)?;
    let precision = natural(precision, "the precision")?;
    Ok(Box::new(move |options| {
        crate::classify(&problem, precision, &options.clone().characteristic(field.unwrap_or(0)))
            .map(Arc::new)
    }))
}

/// Like `rankdrop_job_take_result`, for regions.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_regions(job: Option<&mut rankdrop_job>) -> *mut rankdrop_regions {
    create(|| job::take(job).map(WithStrings::new))
}

/// The number of parameters.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_regions_parameter_count(regions: Option<&rankdrop_regions>) -> i64 {
    guard::value(|| Ok(get(regions)?.parameters.len() as i64))
}

/// The name of a parameter.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_regions_parameter(
    regions: Option<&rankdrop_regions>,
    parameter: i64,
) -> *const c_char {
    guard::value(|| texts(regions, "parameters", |it| &it.parameters)?.at(parameter, "parameter"))
}

/// The number of irreducible factors of the boundary.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_regions_boundary_count(regions: Option<&rankdrop_regions>) -> i64 {
    guard::value(|| Ok(get(regions)?.boundary.len() as i64))
}

/// One of those factors, such as "4*p^3+27*q^2". Nothing is claimed where it vanishes.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_regions_boundary(
    regions: Option<&rankdrop_regions>,
    factor: i64,
) -> *const c_char {
    guard::value(|| texts(regions, "boundary", |it| &it.boundary)?.at(factor, "factor"))
}

fn texts<'a>(
    regions: Option<&'a rankdrop_regions>,
    key: &'static str,
    field: fn(&Regions) -> &[String],
) -> Result<List<'a, Arc<Regions>>> {
    let regions = get(regions)?;
    let texts = field(regions);
    Ok(regions.list((key, 0), texts.len(), |position| texts[position].clone()))
}

/// How sure it is that the boundary is whole and no component is missed: one of `RANKDROP_CERTAINTY_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_regions_certainty(regions: Option<&rankdrop_regions>) -> i32 {
    guard::value(|| certainty_constant(get(regions)?.certainty))
}

/// The number of regions. With one parameter they are distinct intervals, in order. With more,
/// several may stand for the same component.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_regions_count(regions: Option<&rankdrop_regions>) -> i64 {
    guard::value(|| Ok(get(regions)?.regions.len() as i64))
}

/// The number of real isolated points that meet the inequalities, throughout a region.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_regions_real_count(regions: Option<&rankdrop_regions>, region: i64) -> i64 {
    guard::value(|| Ok(one(regions, region)?.real as i64))
}

/// A parameter's value at a region's sample, as "a" or "a/b".
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_regions_sample(
    regions: Option<&rankdrop_regions>,
    region: i64,
    parameter: i64,
) -> *const c_char {
    guard::value(|| {
        let sample = &one(regions, region)?.sample;
        get(regions)?
            .list(("sample", region as usize), sample.len(), |i| fraction(&sample[i]))
            .at(parameter, "parameter")
    })
}

/// With one parameter: a new handle for an end of a region's open interval, as one point with one
/// coordinate, or as no point if that end is infinite. `end` is one of `RANKDROP_END_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_regions_end(
    regions: Option<&rankdrop_regions>,
    region: i64,
    end: i32,
) -> *mut rankdrop_points {
    create(|| {
        let found = match (&one(regions, region)?.ends, end) {
            (Some([low, _]), RANKDROP_END_LOW) => low,
            (Some([_, high]), RANKDROP_END_HIGH) => high,
            (Some(_), _) => return Err(unknown(end, "END")),
            (None, _) => return Err(Error::input("only a region of one parameter has ends")),
        };
        Ok(WithStrings::new(Arc::new(PointList::End(found.clone()))))
    })
}

fn one(regions: Option<&rankdrop_regions>, region: i64) -> Result<&Region> {
    let regions = &get(regions)?.regions;
    Ok(&regions[index(region, regions.len(), "region")?])
}

/// A picture of the regions of two parameters, as SVG, filled by their number of real points.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_plot_regions(
    regions: Option<&rankdrop_regions>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_text {
    create(|| run(plot(regions)?, options).map(text::of))
}

/// Starts `rankdrop_plot_regions`; `rankdrop_job_take_text` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_plot_regions(
    regions: Option<&rankdrop_regions>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(plot(regions)?, options))
}

fn plot(regions: Option<&rankdrop_regions>) -> Result<Task<String>> {
    let regions = Arc::clone(get(regions)?);
    Ok(Box::new(move |options| Plot::of_regions(&regions).svg(None, "", options)))
}

/// Frees regions.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_regions_free(regions: Option<&mut rankdrop_regions>) {
    free(regions);
}
