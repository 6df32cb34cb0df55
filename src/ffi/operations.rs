//! Whatever can take long, each as a blocking call and as a job.

use std::sync::Arc;

use kernels::big::public_rational;

use super::bounds::rankdrop_bounds;
use super::discs::{DiscList, rankdrop_discs};
use super::guard;
use super::homotopy::rankdrop_homotopy;
use super::job::{self, rankdrop_job};
use super::lists::{numbers, rankdrop_nodes, rankdrop_strings};
use super::optimum::rankdrop_optimum;
use super::options::{rankdrop_options, settings};
use super::pointer::{create, get, natural, unknown};
use super::points::{PointList, rankdrop_points};
use super::polynomial::rankdrop_polynomial;
use super::problem::rankdrop_problem;
use super::program::{locked, rankdrop_program};
use super::result::rankdrop_result;
use super::string_cache::WithStrings;
use super::task::{Task, run};
use super::verification::rankdrop_verification;
use crate::{
    Bounds, Error, LocalDimension, Optimum, Polynomial, Problem, Result, Selection, Sense, Solution,
    Verification,
};

/// The precision of points, in bits, that the command line and the bindings start from.
pub const RANKDROP_DEFAULT_PRECISION: i64 = 64;
const _: () = assert!(RANKDROP_DEFAULT_PRECISION as u64 == crate::DEFAULT_PRECISION);

/// All complex points, the real ones first. Inequalities are ignored.
pub const RANKDROP_SELECTION_ALL: i32 = 0;
/// The real points that meet the inequalities.
pub const RANKDROP_SELECTION_REAL: i32 = 1;
/// The same with the objective's values, by increasing value.
pub const RANKDROP_SELECTION_CRITICAL: i32 = 2;

/// The least value is wanted.
pub const RANKDROP_SENSE_MINIMIZE: i32 = 0;
/// The greatest value is wanted.
pub const RANKDROP_SENSE_MAXIMIZE: i32 = 1;

/// The isolated points of a problem, or its simple ones.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_solve(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_result {
    create(|| run(solve(problem, options)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_solve`; `rankdrop_job_take_result` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_solve(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(solve(problem, options)?, options))
}

fn solve(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> Result<Task<Arc<Solution>>> {
    let (problem, field) = with_characteristic(problem, options)?;
    Ok(Box::new(move |options| {
        crate::solve(&problem, &options.clone().characteristic(field.unwrap_or(0))).map(Arc::new)
    }))
}

pub(super) fn with_characteristic(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> Result<(Problem, Option<u64>)> {
    let stated = get(problem)?;
    Ok((stated.problem.clone(), settings(options)?.characteristic.or(stated.characteristic)))
}

/// The isolated points of B(1, X), or its simple ones. The start is checked to solve B(0, X) and
/// to be simple; that no point is missing rests on assumptions which cannot be checked.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_solve_homotopy(
    homotopy: Option<&rankdrop_homotopy>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_result {
    create(|| run(solve_homotopy(homotopy)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_solve_homotopy`; `rankdrop_job_take_result` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_solve_homotopy(
    homotopy: Option<&rankdrop_homotopy>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(solve_homotopy(homotopy)?, options))
}

fn solve_homotopy(homotopy: Option<&rankdrop_homotopy>) -> Result<Task<Arc<Solution>>> {
    let homotopy = get(homotopy)?.lock()?.clone();
    Ok(Box::new(move |options| crate::solve_homotopy(&homotopy, options).map(Arc::new)))
}

/// Bounds on the number of isolated points, without solving.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_compute_bounds(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_bounds {
    create(|| run(bounds(problem, options)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_compute_bounds`; `rankdrop_job_take_bounds` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_compute_bounds(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(bounds(problem, options)?, options))
}

fn bounds(problem: Option<&rankdrop_problem>, options: Option<&rankdrop_options>) -> Result<Task<Bounds>> {
    let (problem, field) = with_characteristic(problem, options)?;
    Ok(Box::new(move |options| crate::bounds(&problem, &options.clone().characteristic(field.unwrap_or(0)))))
}

/// The local dimension test at a rational point, with a number per variable, where the polynomials
/// vanish. It gives the multiplicity if the point is isolated and that is at most `bound`, and 0
/// if the point is not isolated or its multiplicity is above `bound`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_local_dimension(
    program: Option<&rankdrop_program>,
    polynomials: Option<&rankdrop_nodes>,
    point: Option<&rankdrop_strings>,
    bound: i64,
    options: Option<&rankdrop_options>,
) -> i64 {
    guard::value(|| run(local_dimension(program, polynomials, point, bound)?, options))
}

/// Starts `rankdrop_local_dimension`; `rankdrop_job_take_multiplicity` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_local_dimension(
    program: Option<&rankdrop_program>,
    polynomials: Option<&rankdrop_nodes>,
    point: Option<&rankdrop_strings>,
    bound: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(local_dimension(program, polynomials, point, bound)?, options))
}

fn local_dimension(
    program: Option<&rankdrop_program>,
    polynomials: Option<&rankdrop_nodes>,
    point: Option<&rankdrop_strings>,
    bound: i64,
) -> Result<Task<i64>> {
    let program = locked(program)?.snapshot();
    let polynomials = get(polynomials)?.to_vec()?;
    let point: Vec<_> = numbers(point, "the point")?.iter().map(public_rational).collect();
    let bound = natural(bound, "the bound")?;
    Ok(Box::new(move |options| {
        match crate::local_dimension(&program, &polynomials, &point, bound, options)? {
            LocalDimension::Isolated(multiplicity) => Ok(multiplicity as i64),
            LocalDimension::NotIsolatedOrAboveBound => Ok(0),
        }
    }))
}

/// Certified, disjoint boxes for all real points of a result over Q, by increasing value of the
/// linear form. A side around x is at most 2^-precision * max(1, |x|) wide.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_real_points(
    result: Option<&rankdrop_result>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_points {
    create(|| run(real_points(result, precision)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_real_points`; `rankdrop_job_take_points` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_real_points(
    result: Option<&rankdrop_result>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(real_points(result, precision)?, options))
}

fn real_points(result: Option<&rankdrop_result>, precision: i64) -> Result<Task<Arc<PointList>>> {
    let (solution, precision) = (Arc::clone(get(result)?), natural(precision, "the precision")?);
    Ok(Box::new(move |options| {
        crate::real_points(&solution, precision, options).map(PointList::Real).map(Arc::new)
    }))
}

/// Those of `rankdrop_real_points` that meet the problem's inequalities, by exact signs.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_feasible_points(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_points {
    create(|| run(feasible_points(problem, result, precision)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_feasible_points`; `rankdrop_job_take_points` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_feasible_points(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(feasible_points(problem, result, precision)?, options))
}

fn feasible_points(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
    precision: i64,
) -> Result<Task<Arc<PointList>>> {
    let (problem, solution) = (get(problem)?.problem.clone(), Arc::clone(get(result)?));
    let precision = natural(precision, "the precision")?;
    Ok(Box::new(move |options| {
        crate::feasible_points(&problem, &solution, precision, options).map(PointList::Real).map(Arc::new)
    }))
}

/// The feasible points of a result by increasing value of the problem's objective, with enclosures
/// of those values. The list includes singular points of the constraints, and leaves out critical
/// points that are not isolated or that an inequality creates on its boundary. So it need not hold
/// the global minimum; `rankdrop_optimize` looks for that.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_critical_points(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_points {
    create(|| run(critical_points(problem, result, precision)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_critical_points`; `rankdrop_job_take_points` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_critical_points(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(critical_points(problem, result, precision)?, options))
}

fn critical_points(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
    precision: i64,
) -> Result<Task<Arc<PointList>>> {
    let (problem, solution) = (get(problem)?.problem.clone(), Arc::clone(get(result)?));
    let precision = natural(precision, "the precision")?;
    Ok(Box::new(move |options| {
        crate::critical_points(&problem, &solution, precision, options).map(PointList::Critical).map(Arc::new)
    }))
}

/// Certified, disjoint discs around simple points of a problem over Q, found along paths in floating
/// point, or exactly where that is cheap. `rankdrop_discs_complete` says whether none is missing.
/// `selection` is one of `RANKDROP_SELECTION_*`. A radius is at most 2^-precision * max(1, |x|), for
/// the point's greatest coordinate x.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_complex_points(
    problem: Option<&rankdrop_problem>,
    selection: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_discs {
    create(|| run(complex_points(problem, selection, precision, options)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_complex_points`; `rankdrop_job_take_discs` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_complex_points(
    problem: Option<&rankdrop_problem>,
    selection: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(complex_points(problem, selection, precision, options)?, options))
}

fn complex_points(
    problem: Option<&rankdrop_problem>,
    selection: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> Result<Task<DiscList>> {
    let (problem, field) = with_characteristic(problem, options)?;
    let (selection, precision) = (selection_of(selection)?, natural(precision, "the precision")?);
    Ok(Box::new(move |options| {
        let options = options.clone().characteristic(field.unwrap_or(0));
        crate::complex_points(&problem, selection, precision, &options).map(DiscList::new)
    }))
}

pub(super) fn selection_of(constant: i32) -> Result<Selection> {
    match constant {
        RANKDROP_SELECTION_ALL => Ok(Selection::All),
        RANKDROP_SELECTION_REAL => Ok(Selection::Real),
        RANKDROP_SELECTION_CRITICAL => Ok(Selection::Critical),
        _ => Err(unknown(constant, "SELECTION")),
    }
}

/// Like `rankdrop_complex_points`, for all points of a result over Q, the multiple ones too. The result
/// is first verified against `problem`, and a wrong one is a failure. `problem` may be NULL; then there
/// are no inequalities and no objective, and the list is never complete.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_complex_points_of(
    result: Option<&rankdrop_result>,
    problem: Option<&rankdrop_problem>,
    selection: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_discs {
    create(|| {
        run(complex_points_of(result, problem, selection, precision, options)?, options).map(WithStrings::new)
    })
}

/// Starts `rankdrop_complex_points_of`; `rankdrop_job_take_discs` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_complex_points_of(
    result: Option<&rankdrop_result>,
    problem: Option<&rankdrop_problem>,
    selection: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(complex_points_of(result, problem, selection, precision, options)?, options))
}

fn complex_points_of(
    result: Option<&rankdrop_result>,
    problem: Option<&rankdrop_problem>,
    selection: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> Result<Task<DiscList>> {
    let solution = Arc::clone(get(result)?);
    let problem = problem.map(|_| over_the_field_of(&solution, problem, options)).transpose()?;
    let (selection, precision) = (selection_of(selection)?, natural(precision, "the precision")?);
    Ok(Box::new(move |options| {
        crate::complex_points_of(&solution, problem.as_ref(), selection, precision, options)
            .map(DiscList::new)
    }))
}

/// The minimum or maximum of the objective on the real points that meet all constraints, with a
/// verdict on whether that is proved. `sense` is one of `RANKDROP_SENSE_*`; it fails if the problem's
/// text states the other one. `precision` is as for `rankdrop_real_points`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_optimize(
    problem: Option<&rankdrop_problem>,
    sense: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_optimum {
    create(|| run(optimize(problem, sense, precision, options)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_optimize`; `rankdrop_job_take_optimum` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_optimize(
    problem: Option<&rankdrop_problem>,
    sense: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(optimize(problem, sense, precision, options)?, options))
}

pub(super) fn optimize(
    problem: Option<&rankdrop_problem>,
    sense: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> Result<Task<Arc<Optimum>>> {
    let (sense, opposite) = match sense {
        RANKDROP_SENSE_MINIMIZE => (Sense::Minimize, "maximize"),
        RANKDROP_SENSE_MAXIMIZE => (Sense::Maximize, "minimize"),
        _ => return Err(unknown(sense, "SENSE")),
    };
    if get(problem)?.sense.is_some_and(|stated| stated != sense) {
        return Err(Error::input(format!(
            "the problem's text says \"{opposite}\"; write \"objective:\" to allow both senses"
        )));
    }
    let (problem, field) = with_characteristic(problem, options)?;
    let precision = natural(precision, "the precision")?;
    Ok(Box::new(move |options| {
        let options = options.clone().characteristic(field.unwrap_or(0));
        crate::optimize(&problem, sense, precision, &options).map(Arc::new)
    }))
}

/// The squarefree polynomial whose roots are the objective's values at all points of a result,
/// real or not. Over Q it is primitive with a positive leading coefficient; over F_p it is monic.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_critical_values(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_polynomial {
    create(|| run(critical_values(problem, result)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_critical_values`; `rankdrop_job_take_polynomial` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_critical_values(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(critical_values(problem, result)?, options))
}

fn critical_values(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
) -> Result<Task<Arc<Polynomial>>> {
    let (problem, solution) = (get(problem)?.problem.clone(), Arc::clone(get(result)?));
    Ok(Box::new(move |options| crate::critical_values(&problem, &solution, options).map(Arc::new)))
}

/// Checks a result against a problem exactly, over the result's field, with no random choice. A
/// wrong result is a verdict, not a failure.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_verify(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_verification {
    create(|| run(verify(problem, result, options)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_verify`; `rankdrop_job_take_verification` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_verify(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(verify(problem, result, options)?, options))
}

fn verify(
    problem: Option<&rankdrop_problem>,
    result: Option<&rankdrop_result>,
    options: Option<&rankdrop_options>,
) -> Result<Task<Verification>> {
    // Faults are reported in the order of the arguments.
    get(problem)?;
    let solution = Arc::clone(get(result)?);
    let problem = over_the_field_of(&solution, problem, options)?;
    Ok(Box::new(move |options| crate::verify(&problem, &solution, options)))
}

/// The problem, unless it or the options state another field than the solution's.
fn over_the_field_of(
    solution: &Solution,
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> Result<Problem> {
    let (problem, field) = with_characteristic(problem, options)?;
    if let Some(stated) = field.filter(|&stated| stated != solution.characteristic()) {
        let found = solution.characteristic();
        return Err(Error::input(format!(
            "the problem has characteristic {stated}, but the result has {found}"
        )));
    }
    Ok(problem)
}
