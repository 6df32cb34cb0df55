//! Tables of algebraic numbers.

use std::ffi::c_char;
use std::sync::Arc;

use kernels::big::inner_rational;

use super::discs::position_of;
use super::guard;
use super::job::{self, rankdrop_job};
use super::lists::rankdrop_strings;
use super::operations::{optimize, selection_of};
use super::options::rankdrop_options;
use super::pointer::{Handle, Opaque, create, free, get, index, natural};
use super::polynomial::rankdrop_polynomial;
use super::problem::rankdrop_problem;
use super::result::rankdrop_result;
use super::string_cache::WithStrings;
use super::task::{Task, run};
use crate::{AlgebraicNumber, Error, ExactPoints, Optimality, Polynomial, Result};

/// Exact complex numbers, with a row for each point and a column for each coordinate or expression. Each is given
/// by its minimal polynomial, and a disc that holds no other root of it.
pub struct rankdrop_numbers(Opaque);

impl Handle for rankdrop_numbers {
    type Value = WithStrings<Numbers>;
    const NAME: &str = "rankdrop_numbers";
}

pub(super) struct Numbers {
    table: ExactPoints,
    polynomials: Vec<Arc<Polynomial>>,
    /// For each number, the position of its polynomial.
    positions: Vec<Vec<usize>>,
}

impl Numbers {
    fn new(table: ExactPoints) -> Self {
        let (polynomials, positions) = table.polynomials();
        Self { polynomials: polynomials.into_iter().cloned().collect(), positions, table }
    }

    fn at(&self, point: i64, column: i64) -> Result<&AlgebraicNumber> {
        let row = &self.table.points[index(point, self.table.points.len(), "point")?];
        Ok(&row[index(column, row.len(), "column")?])
    }
}

/// The points of a result over Q, exactly: their coordinates if `expressions` is empty, and else the values of
/// those rational functions. `selection` is one of `RANKDROP_SELECTION_*`, and with the critical points the objective's
/// value is one more column. Real points come first, in the order of `rankdrop_real_points` or `rankdrop_critical_points`.
/// `problem` may be NULL; then there are no inequalities and no objective. A radius is at most 2^-precision * max(1, |x|).
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_exact_points(
    result: Option<&rankdrop_result>,
    problem: Option<&rankdrop_problem>,
    expressions: Option<&rankdrop_strings>,
    selection: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_numbers {
    create(|| {
        run(exact_points(result, problem, expressions, selection, precision)?, options).map(WithStrings::new)
    })
}

/// Starts `rankdrop_exact_points`; `rankdrop_job_take_numbers` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_exact_points(
    result: Option<&rankdrop_result>,
    problem: Option<&rankdrop_problem>,
    expressions: Option<&rankdrop_strings>,
    selection: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(exact_points(result, problem, expressions, selection, precision)?, options))
}

fn exact_points(
    result: Option<&rankdrop_result>,
    problem: Option<&rankdrop_problem>,
    expressions: Option<&rankdrop_strings>,
    selection: i32,
    precision: i64,
) -> Result<Task<Numbers>> {
    let solution = Arc::clone(get(result)?);
    let problem = problem.map(|_| get(problem).map(|stated| stated.problem.clone())).transpose()?;
    let (expressions, selection) = (get(expressions)?.to_vec()?, selection_of(selection)?);
    let precision = natural(precision, "the precision")?;
    Ok(Box::new(move |options| {
        let expressions: Vec<&str> = expressions.iter().map(String::as_str).collect();
        crate::exact_points(&solution, problem.as_ref(), &expressions, selection, precision, options)
            .map(Numbers::new)
    }))
}

/// The value that `rankdrop_optimize` finds, as one exact number. It fails unless that value is shown to be the
/// optimum, attained or not.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_exact_optimum(
    problem: Option<&rankdrop_problem>,
    sense: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_numbers {
    create(|| run(exact_optimum(problem, sense, precision, options)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_exact_optimum`; `rankdrop_job_take_numbers` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_exact_optimum(
    problem: Option<&rankdrop_problem>,
    sense: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(exact_optimum(problem, sense, precision, options)?, options))
}

fn exact_optimum(
    problem: Option<&rankdrop_problem>,
    sense: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> Result<Task<Numbers>> {
    let search = optimize(problem, sense, precision, options)?;
    Ok(Box::new(move |options| {
        let optimum = search(options)?;
        if optimum.verdict == Optimality::Unproved {
            return Err(Error::limit(format!("the optimum is not proved: {}", optimum.reason)));
        }
        optimum.exact_value(precision as u64, options).map(ExactPoints::from).map(Numbers::new)
    }))
}

/// Like `rankdrop_job_take_result`, for exact numbers.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_numbers(job: Option<&mut rankdrop_job>) -> *mut rankdrop_numbers {
    create(|| job::take(job).map(WithStrings::new))
}

/// The number of rows.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_numbers_point_count(numbers: Option<&rankdrop_numbers>) -> i64 {
    guard::value(|| Ok(get(numbers)?.table.points.len() as i64))
}

/// The number of columns.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_numbers_column_count(numbers: Option<&rankdrop_numbers>) -> i64 {
    guard::value(|| Ok(get(numbers)?.table.columns.len() as i64))
}

/// The number of distinct minimal polynomials. Conjugates share one.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_numbers_polynomial_count(numbers: Option<&rankdrop_numbers>) -> i64 {
    guard::value(|| Ok(get(numbers)?.polynomials.len() as i64))
}

/// A new handle for one of those polynomials. It is irreducible and primitive, with a positive leading coefficient.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_numbers_polynomial(
    numbers: Option<&rankdrop_numbers>,
    position: i64,
) -> *mut rankdrop_polynomial {
    create(|| {
        let all = &get(numbers)?.polynomials;
        Ok(WithStrings::new(Arc::clone(&all[index(position, all.len(), "polynomial")?])))
    })
}

/// The position of a number's minimal polynomial among those of `rankdrop_numbers_polynomial`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_numbers_polynomial_index(
    numbers: Option<&rankdrop_numbers>,
    point: i64,
    column: i64,
) -> i64 {
    guard::value(|| {
        let numbers = get(numbers)?;
        numbers.at(point, column).map(|_| numbers.positions[point as usize][column as usize] as i64)
    })
}

/// A number's position among the roots of its polynomial. The real ones come first, in increasing order.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_numbers_root_index(
    numbers: Option<&rankdrop_numbers>,
    point: i64,
    column: i64,
) -> i64 {
    guard::value(|| Ok(get(numbers)?.at(point, column)?.index() as i64))
}

fn string(
    numbers: Option<&rankdrop_numbers>,
    [point, column]: [i64; 2],
    key: &'static str,
    make: impl FnOnce(&AlgebraicNumber) -> String,
) -> Result<*const c_char> {
    let numbers = get(numbers)?;
    let number = numbers.at(point, column)?;
    numbers.string((key, point as usize), column as usize, || make(number))
}

/// A part of the center of a number's disc, as "a" or "a/b". `part` is one of `RANKDROP_PART_*`. The imaginary
/// one is "0" just if the number is real.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_numbers_center(
    numbers: Option<&rankdrop_numbers>,
    point: i64,
    column: i64,
    part: i32,
) -> *const c_char {
    guard::value(|| {
        let part = position_of(part)?;
        string(numbers, [point, column], ["real", "imaginary"][part], |number| {
            number.center()[part].to_string()
        })
    })
}

/// The double nearest to `rankdrop_numbers_center`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_numbers_approximate(
    numbers: Option<&rankdrop_numbers>,
    point: i64,
    column: i64,
    part: i32,
) -> f64 {
    guard::value(|| {
        Ok(inner_rational(&get(numbers)?.at(point, column)?.center()[position_of(part)?])?.to_f64().value())
    })
}

/// The radius of that disc; "0" for a rational number.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_numbers_radius(
    numbers: Option<&rankdrop_numbers>,
    point: i64,
    column: i64,
) -> *const c_char {
    guard::value(|| string(numbers, [point, column], "radius", |number| number.radius().to_string()))
}

/// For degree 1 and 2, a formula such as "-3/2", "(1 + sqrt(5))/2" or "1 - 2*I". Otherwise words for the reader.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_numbers_text(
    numbers: Option<&rankdrop_numbers>,
    point: i64,
    column: i64,
) -> *const c_char {
    guard::value(|| string(numbers, [point, column], "text", AlgebraicNumber::to_string))
}

/// Frees exact numbers.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_numbers_free(numbers: Option<&mut rankdrop_numbers>) {
    free(numbers);
}
