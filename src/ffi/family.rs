//! Families: the generic solutions of problems with parameters or algebraic constants.

use std::ffi::c_char;
use std::sync::Arc;

use algebra::Expr;

use super::discs::{DiscList, rankdrop_discs};
use super::job::{self, rankdrop_job};
use super::operations::{selection_of, with_characteristic};
use super::options::rankdrop_options;
use super::pointer::{CChar, Handle, Opaque, create, free, get, index, natural, text, unknown};
use super::points::{PointList, rankdrop_points};
use super::problem::rankdrop_problem;
use super::program::{decode, locked, new_node, rankdrop_node, rankdrop_program};
use super::result::rankdrop_result;
use super::string_cache::WithStrings;
use super::task::{Task, run};
use super::text::rankdrop_text;
use super::verification::rankdrop_verification;
use super::{guard, text as texts};
use crate::{
    Certainty, ClosedForm, Error, Family, FamilyReport, Options, Points, ProblemFile, Result, Verification,
    parse_values,
};

/// The points of a problem for all but exceptional values of its parameters: x_i = v_i(t) / w'(t) at
/// the roots t of w. The coefficients are polynomials in the parameters and in constants such as
/// sqrt(2) and I. A problem with such constants and no parameter is a family of one member.
pub struct rankdrop_family(Opaque);

impl Handle for rankdrop_family {
    type Value = WithStrings<Arc<Solved>>;
    const NAME: &str = "rankdrop_family";
}

/// The names of the coordinates.
pub const RANKDROP_LIST_VARIABLES: i32 = 0;
/// The names of the parameters.
pub const RANKDROP_LIST_PARAMETERS: i32 = 1;
/// The names of the constants.
pub const RANKDROP_LIST_CONSTANTS: i32 = 2;
/// The integer weight of each coordinate in t.
pub const RANKDROP_LIST_WEIGHTS: i32 = 3;
/// The coefficients of w, lowest degree first. They are one more than the points.
pub const RANKDROP_LIST_W: i32 = 4;
/// As many coefficients as there are points, for one coordinate after another.
pub const RANKDROP_LIST_V: i32 = 5;
/// For each factor of w whose points have one multiplicity: that multiplicity, and its degree.
pub const RANKDROP_LIST_MULTIPLICITIES: i32 = 6;
/// The coefficients of those factors, one after another.
pub const RANKDROP_LIST_FACTORS: i32 = 7;
/// Irreducible polynomials in the parameters. The family may be wrong where one vanishes.
pub const RANKDROP_LIST_EXCEPTIONAL: i32 = 8;
/// The coordinates of one point after another, for the points that need at most one square root.
pub const RANKDROP_LIST_FORMULAS: i32 = 9;

/// The exceptional values include those where w gets a multiple root.
pub const RANKDROP_FACT_ROOTS: i32 = 0;
/// They include those where the problem has further solutions, or a point changes its multiplicity.
pub const RANKDROP_FACT_FURTHER: i32 = 1;
/// A generic member has curves or larger components too.
pub const RANKDROP_FACT_CURVES: i32 = 2;
/// Only the simple points were asked for.
pub const RANKDROP_FACT_SIMPLE: i32 = 3;
/// Independent primes agree that no point is missing.
pub const RANKDROP_FACT_CONFIRMED: i32 = 4;

pub(super) struct Solved {
    family: Family,
    closed_forms: Vec<ClosedForm>,
    lists: [(i32, Vec<Item>); 10],
}

enum Item {
    Word(String),
    Polynomial(Expr),
    /// As text and in postfix notation.
    Formula(String, String),
}

impl Solved {
    fn new(family: Family, options: &Options) -> Result<Arc<Self>> {
        let closed_forms = family.closed_forms(options)?;
        let words = |list: Vec<String>| list.into_iter().map(Item::Word).collect();
        let polynomials = |list: Vec<Expr>| list.into_iter().map(Item::Polynomial).collect();
        let formulas = closed_forms.iter().flat_map(|form| form.coordinates.iter().zip(&form.postfix));
        let lists = [
            (RANKDROP_LIST_VARIABLES, words(family.variables().to_vec())),
            (RANKDROP_LIST_PARAMETERS, words(family.parameters().to_vec())),
            (RANKDROP_LIST_CONSTANTS, words(family.constants())),
            (RANKDROP_LIST_WEIGHTS, words(family.linear_form().iter().map(ToString::to_string).collect())),
            (RANKDROP_LIST_W, polynomials(family.w.clone())),
            (RANKDROP_LIST_V, polynomials(family.v.concat())),
            (
                RANKDROP_LIST_MULTIPLICITIES,
                words(
                    family
                        .classes
                        .iter()
                        .flat_map(|it| [it.0, it.1.len() - 1])
                        .map(|it| it.to_string())
                        .collect(),
                ),
            ),
            (
                RANKDROP_LIST_FACTORS,
                polynomials(family.classes.iter().flat_map(|class| class.1.clone()).collect()),
            ),
            (RANKDROP_LIST_EXCEPTIONAL, polynomials(family.exceptional.clone())),
            (
                RANKDROP_LIST_FORMULAS,
                formulas.map(|(text, postfix)| Item::Formula(text.clone(), postfix.clone())).collect(),
            ),
        ];
        Ok(Arc::new(Self { family, closed_forms, lists }))
    }

    fn items(&self, list: i32) -> Result<&[Item]> {
        self.lists.iter().find(|it| it.0 == list).map(|it| &it.1[..]).ok_or_else(|| unknown(list, "LIST"))
    }
}

/// Declares a parameter: a name that stands for a generic number. Its problems are families.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_parameter(
    program: Option<&mut rankdrop_program>,
    name: Option<&CChar>,
) -> rankdrop_node {
    new_node(|| locked(program.as_deref())?.parameter(text(name, "the name")?))
}

/// One of the functions "sqrt", "cbrt", "abs", "sin", "cos", "tan" and "log" at a node. The cube
/// root is the real one, and the square root of -1 is I.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_call(
    program: Option<&mut rankdrop_program>,
    node: rankdrop_node,
    name: Option<&CChar>,
) -> rankdrop_node {
    new_node(|| {
        let (mut program, node) = (locked(program.as_deref())?, decode(node)?);
        program.call(text(name, "the name")?, node)
    })
}

/// The principal root of a node. An odd root of a negative rational number is real.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_root(
    program: Option<&mut rankdrop_program>,
    node: rankdrop_node,
    degree: i64,
) -> rankdrop_node {
    new_node(|| locked(program.as_deref())?.root(decode(node)?, natural(degree, "the degree")?))
}

/// 1 if the problem has parameters or constants such as sqrt(2), and otherwise 0. Such a problem is
/// for `rankdrop_solve_family`, and `rankdrop_solve` refuses it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_is_family(problem: Option<&rankdrop_problem>) -> i32 {
    guard::value(|| Ok(get(problem)?.problem.is_family().into()))
}

/// The problem with values of some or all of its parameters, written as in "a=1,b=2/3".
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_member(
    problem: Option<&rankdrop_problem>,
    values: Option<&CChar>,
) -> *mut rankdrop_problem {
    create(|| {
        let file = get(problem)?;
        let problem = file.problem.at(&parse_values(text(values, "the values")?)?)?;
        Ok(WithStrings::new(ProblemFile { problem, ..ProblemFile::clone(file) }))
    })
}

/// The generic solution of a problem over Q.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_solve_family(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_family {
    create(|| run(solve(problem, options)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_solve_family`; `rankdrop_job_take_family` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_solve_family(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(solve(problem, options)?, options))
}

fn solve(
    problem: Option<&rankdrop_problem>,
    options: Option<&rankdrop_options>,
) -> Result<Task<Arc<Solved>>> {
    let (problem, field) = with_characteristic(problem, options)?;
    Ok(Box::new(move |options| {
        Solved::new(
            crate::solve_family(&problem, &options.clone().characteristic(field.unwrap_or(0)))?,
            options,
        )
    }))
}

/// Like `rankdrop_job_take_result`, for a family.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_family(job: Option<&mut rankdrop_job>) -> *mut rankdrop_family {
    create(|| job::take(job).map(WithStrings::new))
}

/// The member with these values of all parameters, written as in "a=1,b=2/3", without solving again.
/// It fails with `RANKDROP_ERROR_INPUT` if they are exceptional.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_family_member(
    family: Option<&rankdrop_family>,
    values: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_family {
    create(|| run(member(family, values)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_family_member`; `rankdrop_job_take_family` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_family_member(
    family: Option<&rankdrop_family>,
    values: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(member(family, values)?, options))
}

fn member(family: Option<&rankdrop_family>, values: Option<&CChar>) -> Result<Task<Arc<Solved>>> {
    let (solved, values) = (Arc::clone(get(family)?), text(values, "the values")?.to_owned());
    Ok(Box::new(move |options| Solved::new(solved.family.at(&parse_values(&values)?, options)?, options)))
}

/// A family without parameters and constants, as an ordinary result.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_family_result(family: Option<&rankdrop_family>) -> *mut rankdrop_result {
    create(|| match get(family)?.family.solution() {
        Some(solution) => Ok(WithStrings::new(Arc::new(solution))),
        None => Err(Error::input("only a family without parameters and constants is an ordinary result")),
    })
}

/// Like `rankdrop_real_points`, for a family without parameters. `problem` may be NULL. Otherwise the
/// points meet its inequalities, and with an objective they are as from `rankdrop_critical_points`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_family_real_points(
    family: Option<&rankdrop_family>,
    problem: Option<&rankdrop_problem>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_points {
    create(|| run(real_points(family, problem, precision)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_family_real_points`; `rankdrop_job_take_points` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_family_real_points(
    family: Option<&rankdrop_family>,
    problem: Option<&rankdrop_problem>,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(real_points(family, problem, precision)?, options))
}

fn optional(problem: Option<&rankdrop_problem>) -> Result<Option<crate::Problem>> {
    problem.map(|_| Ok(get(problem)?.problem.clone())).transpose()
}

fn real_points(
    family: Option<&rankdrop_family>,
    problem: Option<&rankdrop_problem>,
    precision: i64,
) -> Result<Task<Arc<PointList>>> {
    let (solved, problem) = (Arc::clone(get(family)?), optional(problem)?);
    let precision = natural(precision, "the precision")?;
    Ok(Box::new(move |options| {
        Ok(Arc::new(match &problem {
            Some(problem) if problem.has_objective() => PointList::Critical(crate::family_critical_points(
                &solved.family,
                problem,
                precision,
                options,
            )?),
            _ => PointList::Real(crate::family_real_points(
                &solved.family,
                problem.as_ref(),
                precision,
                options,
            )?),
        }))
    }))
}

/// Like `rankdrop_complex_points_of`, for a family without parameters. `problem` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_family_complex_points(
    family: Option<&rankdrop_family>,
    problem: Option<&rankdrop_problem>,
    selection: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_discs {
    create(|| run(complex_points(family, problem, selection, precision)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_family_complex_points`; `rankdrop_job_take_discs` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_family_complex_points(
    family: Option<&rankdrop_family>,
    problem: Option<&rankdrop_problem>,
    selection: i32,
    precision: i64,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(complex_points(family, problem, selection, precision)?, options))
}

fn complex_points(
    family: Option<&rankdrop_family>,
    problem: Option<&rankdrop_problem>,
    selection: i32,
    precision: i64,
) -> Result<Task<DiscList>> {
    let (solved, problem) = (Arc::clone(get(family)?), optional(problem)?);
    let (selection, precision) = (selection_of(selection)?, natural(precision, "the precision")?);
    Ok(Box::new(move |options| {
        crate::family_complex_points(&solved.family, problem.as_ref(), selection, precision, options)
            .map(DiscList::new)
    }))
}

/// Like `rankdrop_verify`. With parameters, members at random values are checked exactly, and the
/// verdict is at best `RANKDROP_VERDICT_PROBABLE`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_verify_family(
    problem: Option<&rankdrop_problem>,
    family: Option<&rankdrop_family>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_verification {
    create(|| run(verify(problem, family)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_verify_family`; `rankdrop_job_take_verification` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_verify_family(
    problem: Option<&rankdrop_problem>,
    family: Option<&rankdrop_family>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(verify(problem, family)?, options))
}

fn verify(
    problem: Option<&rankdrop_problem>,
    family: Option<&rankdrop_family>,
) -> Result<Task<Verification>> {
    let (problem, solved) = (get(problem)?.problem.clone(), Arc::clone(get(family)?));
    Ok(Box::new(move |options| crate::verify_family(&problem, &solved.family, options)))
}

/// The family as JSON, which `rankdrop_parse_family` and the command line read.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_export_family(
    family: Option<&rankdrop_family>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_text {
    create(|| run(export(family)?, options).map(texts::of))
}

/// Starts `rankdrop_export_family`; `rankdrop_job_take_text` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_export_family(
    family: Option<&rankdrop_family>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(export(family)?, options))
}

fn export(family: Option<&rankdrop_family>) -> Result<Task<String>> {
    let solved = Arc::clone(get(family)?);
    Ok(Box::new(move |options| FamilyReport::new(&solved.family, &solved.closed_forms).to_json(options)))
}

/// A family from its JSON. Only `rankdrop_verify_family` shows that it solves a problem.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_parse_family(
    json: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_family {
    create(|| run(parse(json)?, options).map(WithStrings::new))
}

/// Starts `rankdrop_parse_family`; `rankdrop_job_take_family` ends it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_parse_family(
    json: Option<&CChar>,
    options: Option<&rankdrop_options>,
) -> *mut rankdrop_job {
    create(|| job::start(parse(json)?, options))
}

fn parse(json: Option<&CChar>) -> Result<Task<Arc<Solved>>> {
    let json = text(json, "the text")?.to_owned();
    Ok(Box::new(move |options| Solved::new(Family::load(json.as_bytes(), options)?, options)))
}

/// The number of items in one of `RANKDROP_LIST_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_family_length(family: Option<&rankdrop_family>, list: i32) -> i64 {
    guard::value(|| Ok(get(family)?.items(list)?.len() as i64))
}

/// An item of such a list as text, such as "3*a^2*b-b+1" or "(c*e - b*f)/(a*e - b*d)".
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_family_item(
    family: Option<&rankdrop_family>,
    list: i32,
    position: i64,
) -> *const c_char {
    guard::value(|| item(family, list, position, false))
}

/// A polynomial or a formula of such a list in postfix notation, from which a host builds its own
/// expression with a stack. Spaces separate the words: an integer; "#k" for the parameter k, from 0;
/// "I"; "+n" and "*n" for the sum and the product of the last n values; "/" for a quotient; "^k" for
/// a power; and "rk" for the principal root of degree k. Any other item comes as its text.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_family_postfix(
    family: Option<&rankdrop_family>,
    list: i32,
    position: i64,
) -> *const c_char {
    guard::value(|| item(family, list, position, true))
}

fn item(
    family: Option<&rankdrop_family>,
    list: i32,
    position: i64,
    is_postfix: bool,
) -> Result<*const c_char> {
    let solved = get(family)?;
    let items = solved.items(list)?;
    let position = index(position, items.len(), "item")?;
    solved.string((if is_postfix { "postfix" } else { "text" }, list as usize), position, || {
        match &items[position] {
            Item::Polynomial(polynomial) if is_postfix => solved.family.postfix(polynomial),
            Item::Polynomial(polynomial) => solved.family.text(polynomial),
            Item::Formula(_, postfix) if is_postfix => postfix.clone(),
            Item::Word(text) | Item::Formula(text, _) => text.clone(),
        }
    })
}

/// 1 if one of `RANKDROP_FACT_*` holds, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_family_fact(family: Option<&rankdrop_family>, fact: i32) -> i32 {
    guard::value(|| {
        let family = &get(family)?.family;
        Ok(i32::from(match fact {
            RANKDROP_FACT_ROOTS => family.covers_multiple_roots(),
            RANKDROP_FACT_FURTHER => family.covers_further_points(),
            RANKDROP_FACT_CURVES => family.is_positive_dimensional(),
            RANKDROP_FACT_SIMPLE => family.points() == Points::Simple,
            RANKDROP_FACT_CONFIRMED => family.certainty() > Certainty::Unproved,
            _ => return Err(unknown(fact, "FACT")),
        }))
    })
}

/// Frees a family.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_family_free(family: Option<&mut rankdrop_family>) {
    free(family);
}
