//! Results: parametrizations, with what is known about them.

use std::ffi::c_char;
use std::sync::Arc;

use dashu_ratio::RBig;

use super::encoding::ascii;
use super::guard;
use super::lists::{numbers, rankdrop_strings};
use super::options::{
    RANKDROP_METHOD_AUTO, RANKDROP_POINTS_ISOLATED, RANKDROP_POINTS_SIMPLE, RANKDROP_START_AUTO,
    method_constant, start_constant,
};
use super::pointer::{Handle, Opaque, create, free, get, index, unknown};
use super::polynomial::decimals;
use super::string_cache::{List, WithStrings};
use crate::{Certainty, Completeness, Error, Points, Polynomial, Result, Solution};

/// A finite set of points: x_i = v_i(t) / w'(t) at the roots t of w, where t is the value of the
/// linear form. Polynomials are lists of decimal strings, lowest degree first.
pub struct rankdrop_result(Opaque);

/// A job that works on a result shares it, so either can be freed first.
type Shared = Arc<Solution>;

impl Handle for rankdrop_result {
    type Value = WithStrings<Shared>;
    const NAME: &str = "rankdrop_result";
}

/// Integer coefficients: w has a positive leading one, and no integer above 1 divides w and all v_i.
pub const RANKDROP_FORM_INTEGER: i32 = 0;
/// The integer form over w's leading coefficient, each number as "a" or "a/b" in lowest terms.
pub const RANKDROP_FORM_MONIC: i32 = 1;

/// The multiplicities add up to the least bound that the solver knows.
pub const RANKDROP_COMPLETENESS_BOUND_ATTAINED: i32 = 0;
/// Independent runs agreed.
pub const RANKDROP_COMPLETENESS_CONFIRMED: i32 = 1;
/// It rests on assumptions about the caller's homotopy or parametrization.
pub const RANKDROP_COMPLETENESS_CONDITIONAL: i32 = 2;

/// The `RANKDROP_START_*` that was used; `RANKDROP_START_AUTO` if none was.
pub const RANKDROP_DIAGNOSTIC_START: i32 = 0;
/// How many branches were followed.
pub const RANKDROP_DIAGNOSTIC_BRANCHES: i32 = 1;
/// How many of them went to infinity.
pub const RANKDROP_DIAGNOSTIC_DIVERGED: i32 = 2;
/// How many ended on a positive-dimensional component. If none did, one may still exist.
pub const RANKDROP_DIAGNOSTIC_ON_COMPONENTS: i32 = 3;
/// 1 if degrees alone show that no solution is isolated, as when a row is zero; otherwise 0.
pub const RANKDROP_DIAGNOSTIC_UNDERDETERMINED: i32 = 4;
/// How often work was repeated after a bad prime or an unlucky random choice. It costs time only.
pub const RANKDROP_DIAGNOSTIC_RETRIES: i32 = 5;
/// How often a fast path failed and a slower one took over. It costs time only.
pub const RANKDROP_DIAGNOSTIC_FALLBACKS: i32 = 6;
/// The `RANKDROP_METHOD_*` that found the points; `RANKDROP_METHOD_AUTO` if none was used.
pub const RANKDROP_DIAGNOSTIC_METHOD: i32 = 7;
/// 1 if a branch or a Groebner basis showed a positive-dimensional component; otherwise 0. The
/// homotopy can miss one.
pub const RANKDROP_DIAGNOSTIC_POSITIVE_DIMENSIONAL: i32 = 8;
/// 1 if there are more conditions than variables; otherwise 0. If there is then no point, one of
/// them may be a slip.
pub const RANKDROP_DIAGNOSTIC_OVERDETERMINED: i32 = 9;

/// The caller's own points over Q, as the start of a homotopy. `linear_form` has an integer per
/// variable, `w` has rational coefficients, and `v` has deg w of them for each variable in turn.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_from_parametrization(
    variables: Option<&rankdrop_strings>,
    linear_form: Option<&rankdrop_strings>,
    w: Option<&rankdrop_strings>,
    v: Option<&rankdrop_strings>,
) -> *mut rankdrop_result {
    create(|| {
        let (variables, linear_form) = (get(variables)?.to_vec()?, numbers(linear_form, "the linear form")?);
        let (w, v) = (numbers(w, "w")?, numbers(v, "v")?);
        if !linear_form.iter().all(RBig::is_int) {
            return Err(Error::input("the linear form must have integer coefficients"));
        }
        let (count, degree) = (variables.len(), w.len().saturating_sub(1));
        if v.len() != count * degree {
            let found = v.len();
            return Err(Error::input(format!(
                "v needs {degree} coefficients for each of {count} variables, not {found} in all"
            )));
        }
        let linear_form = linear_form.iter().map(|number| number.numerator().clone()).collect();
        let v = (0..count).map(|variable| v[variable * degree..][..degree].to_vec()).collect();
        Ok(WithStrings::new(Arc::new(Solution::from_rationals(variables, linear_form, w, v)?)))
    })
}

/// The number of variables.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_variable_count(result: Option<&rankdrop_result>) -> i64 {
    guard::value(|| Ok(get(result)?.variables().len() as i64))
}

/// The number of distinct points, which is the degree of w.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_point_count(result: Option<&rankdrop_result>) -> i64 {
    guard::value(|| Ok(get(result)?.point_count() as i64))
}

/// Which points were asked for: one of `RANKDROP_POINTS_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_point_kind(result: Option<&rankdrop_result>) -> i32 {
    guard::value(|| {
        Ok(match get(result)?.points() {
            Points::Isolated => RANKDROP_POINTS_ISOLATED,
            Points::Simple => RANKDROP_POINTS_SIMPLE,
            other => guard::no_constant(other)?,
        })
    })
}

/// 0 over Q. Over F_p it is p; then w is monic and all coefficients lie in [0, p).
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_characteristic(result: Option<&rankdrop_result>) -> i64 {
    guard::value(|| Ok(get(result)?.characteristic() as i64))
}

/// The names of the variables, in order.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_variables(result: Option<&rankdrop_result>) -> *const *const c_char {
    guard::value(|| variables(get(result)?).all())
}

/// One element of `rankdrop_result_variables`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_variables_at(
    result: Option<&rankdrop_result>,
    variable: i64,
) -> *const c_char {
    guard::value(|| variables(get(result)?).at(variable, "variable"))
}

fn variables(result: &WithStrings<Shared>) -> List<'_, Shared> {
    result.list(("variables", 0), result.variables().len(), |variable| result.variables()[variable].clone())
}

/// The coefficient of each variable in the linear form.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_linear_form(result: Option<&rankdrop_result>) -> *const *const c_char {
    guard::value(|| linear_form(get(result)?).all())
}

/// One element of `rankdrop_result_linear_form`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_linear_form_at(
    result: Option<&rankdrop_result>,
    variable: i64,
) -> *const c_char {
    guard::value(|| linear_form(get(result)?).at(variable, "variable"))
}

fn linear_form(result: &WithStrings<Shared>) -> List<'_, Shared> {
    result.list(("linear form", 0), result.linear_form.len(), |variable| {
        result.linear_form[variable].to_string()
    })
}

/// The squarefree polynomial w, with one coefficient more than there are points. `form` is one of
/// `RANKDROP_FORM_*`; the monic one costs a gcd for each coefficient.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_w(result: Option<&rankdrop_result>, form: i32) -> *const *const c_char {
    guard::value(|| w(get(result)?, form)?.all())
}

/// One element of `rankdrop_result_w`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_w_at(
    result: Option<&rankdrop_result>,
    form: i32,
    power: i64,
) -> *const c_char {
    guard::value(|| w(get(result)?, form)?.at(power, "coefficient"))
}

/// The numerator of a variable, with as many coefficients as there are points.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_v(
    result: Option<&rankdrop_result>,
    form: i32,
    variable: i64,
) -> *const *const c_char {
    guard::value(|| v(get(result)?, form, variable)?.all())
}

/// One element of `rankdrop_result_v`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_v_at(
    result: Option<&rankdrop_result>,
    form: i32,
    variable: i64,
    power: i64,
) -> *const c_char {
    guard::value(|| v(get(result)?, form, variable)?.at(power, "coefficient"))
}

fn w(result: &WithStrings<Shared>, form: i32) -> Result<List<'_, Shared>> {
    in_form(result, form, result.w(), 0)
}

fn v(result: &WithStrings<Shared>, form: i32, variable: i64) -> Result<List<'_, Shared>> {
    let variable = index(variable, result.v().len(), "variable")?;
    in_form(result, form, &result.v()[variable], variable + 1)
}

/// `number` tells w and the v_i apart among the cached strings.
fn in_form<'a>(
    result: &'a WithStrings<Shared>,
    form: i32,
    polynomial: &'a Polynomial,
    number: usize,
) -> Result<List<'a, Shared>> {
    let monic = |power| polynomial.divided(power, result.leading_coefficient()).to_string();
    Ok(match is_monic(form)? {
        false => decimals(result, ("integer", number), polynomial),
        true => result.list(("monic", number), polynomial.integers().len(), monic),
    })
}

pub(super) fn is_monic(form: i32) -> Result<bool> {
    match form {
        RANKDROP_FORM_INTEGER => Ok(false),
        RANKDROP_FORM_MONIC => Ok(true),
        _ => Err(unknown(form, "FORM")),
    }
}

/// The number of factors of w. There is one for each multiplicity that occurs, in increasing order.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_factor_count(result: Option<&rankdrop_result>) -> i64 {
    guard::value(|| Ok(get(result)?.multiplicities().len() as i64))
}

/// The multiplicity of the points at a factor's roots.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_factor_multiplicity(result: Option<&rankdrop_result>, factor: i64) -> i64 {
    guard::value(|| Ok(nth_factor(get(result)?, factor)?.0 as i64))
}

/// A factor's degree, which is its number of points.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_factor_degree(result: Option<&rankdrop_result>, factor: i64) -> i64 {
    guard::value(|| Ok(nth_factor(get(result)?, factor)?.1.integers().len() as i64 - 1))
}

/// A factor: primitive with a positive leading coefficient over Q, and monic over F_p.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_factor(
    result: Option<&rankdrop_result>,
    factor: i64,
) -> *const *const c_char {
    guard::value(|| factor_coefficients(get(result)?, factor)?.all())
}

/// One element of `rankdrop_result_factor`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_factor_at(
    result: Option<&rankdrop_result>,
    factor: i64,
    power: i64,
) -> *const c_char {
    guard::value(|| factor_coefficients(get(result)?, factor)?.at(power, "coefficient"))
}

fn nth_factor(solution: &Solution, factor: i64) -> Result<&(usize, Polynomial)> {
    Ok(&solution.multiplicities()[index(factor, solution.multiplicities().len(), "factor")?])
}

fn factor_coefficients(result: &WithStrings<Shared>, factor: i64) -> Result<List<'_, Shared>> {
    Ok(decimals(result, ("factor", factor as usize), &nth_factor(result, factor)?.1))
}

/// Why no point is missing: one of `RANKDROP_COMPLETENESS_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_completeness(result: Option<&rankdrop_result>) -> i32 {
    guard::value(|| {
        Ok(match get(result)?.completeness() {
            Completeness::BoundAttained => RANKDROP_COMPLETENESS_BOUND_ATTAINED,
            Completeness::Confirmed => RANKDROP_COMPLETENESS_CONFIRMED,
            Completeness::Conditional => RANKDROP_COMPLETENESS_CONDITIONAL,
            other => guard::no_constant(other)?,
        })
    })
}

/// Something may be missing.
pub const RANKDROP_CERTAINTY_UNPROVED: i32 = 0;
/// Computations modulo independent random primes, or with independent random choices, agree.
pub const RANKDROP_CERTAINTY_PROBABLE: i32 = 1;
/// No choice of primes or random numbers could make the answer false.
pub const RANKDROP_CERTAINTY_PROVED: i32 = 2;

pub(super) fn certainty_constant(certainty: Certainty) -> Result<i32> {
    match certainty {
        Certainty::Unproved => Ok(RANKDROP_CERTAINTY_UNPROVED),
        Certainty::Probable => Ok(RANKDROP_CERTAINTY_PROBABLE),
        Certainty::Proved => Ok(RANKDROP_CERTAINTY_PROVED),
        other => guard::no_constant(other),
    }
}

/// How sure it is that no point is missing: one of `RANKDROP_CERTAINTY_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_certainty(result: Option<&rankdrop_result>) -> i32 {
    guard::value(|| certainty_constant(get(result)?.certainty()))
}

/// One of `RANKDROP_DIAGNOSTIC_*`. These depend on the options and the seed, and are not saved.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_diagnostic(result: Option<&rankdrop_result>, which: i32) -> i64 {
    guard::value(|| {
        let diagnostics = get(result)?.diagnostics();
        Ok(match which {
            RANKDROP_DIAGNOSTIC_START => diagnostics.start.map_or(RANKDROP_START_AUTO, start_constant).into(),
            RANKDROP_DIAGNOSTIC_BRANCHES => diagnostics.branches as i64,
            RANKDROP_DIAGNOSTIC_DIVERGED => diagnostics.diverged as i64,
            RANKDROP_DIAGNOSTIC_ON_COMPONENTS => diagnostics.on_components as i64,
            RANKDROP_DIAGNOSTIC_UNDERDETERMINED => diagnostics.underdetermined.into(),
            RANKDROP_DIAGNOSTIC_RETRIES => diagnostics.retries as i64,
            RANKDROP_DIAGNOSTIC_FALLBACKS => diagnostics.fallbacks as i64,
            RANKDROP_DIAGNOSTIC_METHOD => {
                diagnostics.method.map_or(RANKDROP_METHOD_AUTO, method_constant).into()
            }
            RANKDROP_DIAGNOSTIC_POSITIVE_DIMENSIONAL => diagnostics.positive_dimensional.into(),
            RANKDROP_DIAGNOSTIC_OVERDETERMINED => diagnostics.overdetermined.into(),
            _ => return Err(unknown(which, "DIAGNOSTIC")),
        })
    })
}

/// For the reader, in ASCII: why the method of `RANKDROP_DIAGNOSTIC_METHOD` was used. Its wording may
/// change, and it is not saved.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_method_reason(result: Option<&rankdrop_result>) -> *const c_char {
    guard::value(|| {
        let result = get(result)?;
        result.string(("reason", 0), 0, || match result.diagnostics().reason.as_str() {
            // An empty string would read as a failure.
            "" => "no method was used".to_owned(),
            reason => ascii(&reason.replace('ö', "oe")),
        })
    })
}

/// Frees a result, and every string that came from it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_result_free(result: Option<&mut rankdrop_result>) {
    free(result);
}
