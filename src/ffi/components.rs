//! The components of a solution set, and its dimension.

use std::ffi::c_char;
use std::sync::Arc;

use kernels::big::public_rational;

use super::guard;
use super::job::{self, rankdrop_job};
use super::lists::{numbers, rankdrop_strings};
use super::operations::with_characteristic;
use super::options::rankdrop_options;
use super::pointer::{Handle, Opaque, create, free, get, index};
use super::problem::rankdrop_problem;
use super::result::{certainty_constant, rankdrop_result};
use super::string_cache::WithStrings;
use super::task::{Task, run};
use super::text::{self, rankdrop_text};
use crate::{Component, Components, Dimension, Error, Result};

/// The components of a complex solution set that are irreducible over Q, by decreasing dimension and then by
/// increasing degree.
pub struct rankdrop_components(Opaque);

impl Handle for rankdrop_components {
    type Value = WithStrings<Found>;
    const NAME: &str = "rankdrop_components";
}

pub(super) struct Found {
    components: Arc<Components>,
    /// The positions of those that hold a point, if one was tested.
    containing: Option<Vec<usize>>,
}

/// The dimension and the degree of a complex solution set.
pub struct rankdrop_dimension(Opaque);

impl Handle for rankdrop_dimension {
    type Value = Dimension;
    const NAME: &str = "rankdrop_dimension";
}

/// The components of the solutions of a problem over Q, or of its critical points. Embedded ones do not count,
/// nor those on which something vanishes that must not. Inequalities are ignored.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_find_components(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_components {
    create(|| run(find(problem, options)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_find_components`; `rankdrop_job_take_components` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_find_components(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(find(problem, options)?, options))
}

fn find(problem: Option<&rankdrop_problem>, options: Option<&rankdrop_options>) -> Result<Task<Found>> {
    let (problem, field) = with_characteristic(problem, options)?;
    Ok(Box::new(move |options| {
        let components = crate::components(&problem, &options.clone().characteristic(field.unwrap_or(0)))?;
        Ok(Found { components: Arc::new(components), containing: None })
    }))
}

/// A new handle for the same components, whose `rankdrop_components_holds_point` answers for this rational
/// point, with a number per variable. The answers are probable.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_locate_point(
    components: Option<&rankdrop_components>,
    point: Option<&rankdrop_strings>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_components {
    create(|| run(locate(components, point)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_locate_point`; `rankdrop_job_take_components` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_locate_point(
    components: Option<&rankdrop_components>,
    point: Option<&rankdrop_strings>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(locate(components, point)?, options))
}

fn locate(components: Option<&rankdrop_components>, point: Option<&rankdrop_strings>) -> Result<Task<Found>> {
    let components = Arc::clone(&get(components)?.components);
    let point: Vec<_> = numbers(point, "the point")?.iter().map(public_rational).collect();
    Ok(Box::new(move |options| {
        Ok(Found { containing: Some(components.containing(&point, options)?), components })
    }))
}

/// Like `rankdrop_job_take_result`, for components.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_components(job: Option<&mut rankdrop_job>) -> *mut rankdrop_components {
    create(|| job::take(job).map(WithStrings::new))
}

fn nth(components: Option<&rankdrop_components>, component: i64) -> Result<&Component> {
    let list = get(components)?.components.list();
    Ok(&list[index(component, list.len(), "component")?])
}

/// The number of components; 0 if there is no solution.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_components_count(components: Option<&rankdrop_components>) -> i64 {
    guard::value(|| Ok(get(components)?.components.list().len() as i64))
}

/// How sure the list is: one of `RANKDROP_CERTAINTY_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_components_certainty(components: Option<&rankdrop_components>) -> i32 {
    guard::value(|| certainty_constant(get(components)?.components.certainty()))
}

/// For the reader: what the list rests on. Its wording may change.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_components_reason(components: Option<&rankdrop_components>) -> *const c_char {
    guard::value(|| {
        let found = get(components)?;
        found.string(("reason", 0), 0, || found.components.reason().to_owned())
    })
}

/// 0 for conjugate points, 1 for a curve, and so on.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_components_dimension(
    components: Option<&rankdrop_components>,
    component: i64,
) -> i64 {
    guard::value(|| Ok(nth(components, component)?.dimension() as i64))
}

/// The number of its points on as many generic hyperplanes as its dimension.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_components_degree(
    components: Option<&rankdrop_components>,
    component: i64,
) -> i64 {
    guard::value(|| Ok(nth(components, component)?.degree() as i64))
}

/// The multiplicity at a generic point.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_components_multiplicity(
    components: Option<&rankdrop_components>,
    component: i64,
) -> i64 {
    guard::value(|| Ok(nth(components, component)?.multiplicity() as i64))
}

/// A new result with a component's points on the hyperplanes of `rankdrop_components_slice`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_components_witness(
    components: Option<&rankdrop_components>,
    component: i64,
) -> *mut rankdrop_result {
    create(|| Ok(WithStrings::new(Arc::new(nth(components, component)?.witness().clone()))))
}

/// An integer in one of a component's hyperplanes a . x + b = 0, which are as many as its dimension. The positions
/// are those of the variables, and then one for b.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_components_slice(
    components: Option<&rankdrop_components>,
    component: i64,
    hyperplane: i64,
    position: i64,
) -> *const c_char {
    guard::value(|| {
        let (found, own) = (get(components)?, nth(components, component)?);
        let width = found.components.variables().len() + 1;
        let position = index(position, width, "coefficient")?;
        let hyperplane = index(hyperplane, own.dimension(), "hyperplane")?;
        let number = || own.slice()[hyperplane][position].to_string();
        found.string(("slice", component as usize), hyperplane * width + position, number)
    })
}

/// 1 if a component holds the point that was given to `rankdrop_locate_point`; otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_components_holds_point(
    components: Option<&rankdrop_components>,
    component: i64,
) -> i32 {
    guard::value(|| {
        nth(components, component)?;
        let missing = || Error::input("no point was given; rankdrop_locate_point takes one");
        Ok(get(components)?.containing.as_ref().ok_or_else(missing)?.contains(&(component as usize)).into())
    })
}

/// The components as JSON, with their witness sets.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_components_json(components: Option<&rankdrop_components>) -> *mut rankdrop_text {
    create(|| {
        let found = get(components)?;
        let (components, containing) = (Arc::clone(&found.components), found.containing.clone());
        run(Box::new(move |options| components.to_json(containing.as_deref(), options)), None).map(text::of)
    })
}

/// Frees components.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_components_free(components: Option<&mut rankdrop_components>) {
    free(components);
}

/// The dimension and the degree of the set that `rankdrop_find_components` splits, at far less cost. They are
/// probable.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_compute_dimension(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_dimension {
    create(|| run(dimension(problem, options)?, options))
}

/// Starts `rankdrop_compute_dimension`; `rankdrop_job_take_dimension` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_compute_dimension(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(dimension(problem, options)?, options))
}

fn dimension(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> Result<Task<Dimension>> {
    let (problem, field) = with_characteristic(problem, options)?;
    Ok(Box::new(move |options| {
        crate::dimension_and_degree(&problem, &options.clone().characteristic(field.unwrap_or(0)))
    }))
}

/// Like `rankdrop_job_take_result`, for a dimension.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_dimension(job: Option<&mut rankdrop_job>) -> *mut rankdrop_dimension {
    create(|| job::take(job))
}

/// The greatest dimension of a component. It is also 0 if there is no solution, which the degree shows.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_dimension_get(dimension: Option<&rankdrop_dimension>) -> i64 {
    guard::value(|| Ok(get(dimension)?.dimension.unwrap_or(0) as i64))
}

/// The sum of degree times multiplicity over the components of that dimension; 0 if there is no solution.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_dimension_degree(dimension: Option<&rankdrop_dimension>) -> i64 {
    guard::value(|| Ok(get(dimension)?.degree as i64))
}

/// Frees a dimension.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_dimension_free(dimension: Option<&mut rankdrop_dimension>) {
    free(dimension);
}
