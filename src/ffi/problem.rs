//! Problems: equations, perhaps with a matrix or an objective, and conditions on signs.

use std::ffi::c_char;

use runtime::message::quoted;

use super::guard;
use super::lists::{rankdrop_nodes, rankdrop_strings};
use super::matrix::rankdrop_matrix;
use super::pointer::{Handle, Opaque, create, free, get, natural, unknown};
use super::program::{decode, locked, rankdrop_node, rankdrop_program};
use super::string_cache::{List, WithStrings};
use crate::{Problem, ProblemFile, Result, Sign};

/// A matrix F and equations G, perhaps with conditions on signs. It has its own copy of their
/// program, and never changes.
pub struct rankdrop_problem(Opaque);

impl Handle for rankdrop_problem {
    type Value = WithStrings<ProblemFile>;
    const NAME: &str = "rankdrop_problem";
}

/// Not zero. This removes points from the result, also complex ones.
pub const RANKDROP_SIGN_NONZERO: i32 = 0;
/// Above zero. An inequality selects among the real points, and leaves the result alone.
pub const RANKDROP_SIGN_POSITIVE: i32 = 1;
/// Zero or above; an inequality too.
pub const RANKDROP_SIGN_NONNEGATIVE: i32 = 2;

fn built(problem: Problem) -> WithStrings<ProblemFile> {
    WithStrings::new(ProblemFile { problem, characteristic: None, sense: None, notes: Vec::new() })
}

/// The points where a matrix drops rank and the equations vanish. A p x q matrix with s equations
/// allows up to q - p + s + 1 variables; one with more rows than columns is transposed.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_from_matrix(
    program: Option<&rankdrop_program>,
    matrix: Option<&rankdrop_matrix>,
    equations: Option<&rankdrop_nodes>,
) -> *mut rankdrop_problem {
    create(|| {
        let (rows, equations) = (get(matrix)?.to_rows()?, get(equations)?.to_vec()?);
        Problem::new(&*locked(program)?, &rows, &equations).map(built)
    })
}

/// The points where a matrix has at most this rank, which is below its full rank, and the equations
/// vanish. A p x q matrix with s equations allows up to (p - rank)(q - rank) + s variables.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_from_rank(
    program: Option<&rankdrop_program>,
    matrix: Option<&rankdrop_matrix>,
    rank: i64,
    equations: Option<&rankdrop_nodes>,
) -> *mut rankdrop_problem {
    create(|| {
        let (rows, equations) = (get(matrix)?.to_rows()?, get(equations)?.to_vec()?);
        Problem::rank_at_most(&*locked(program)?, &rows, natural(rank, "the rank")?, &equations).map(built)
    })
}

/// The points where the equations vanish. They must be at least as many as the variables.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_from_equations(
    program: Option<&rankdrop_program>,
    equations: Option<&rankdrop_nodes>,
) -> *mut rankdrop_problem {
    create(|| {
        let equations = get(equations)?.to_vec()?;
        Problem::of_equations(&*locked(program)?, &equations).map(built)
    })
}

/// The critical points of an objective on the set where the equations vanish: F is the Jacobian
/// matrix of the objective and the equations.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_from_objective(
    program: Option<&rankdrop_program>,
    objective: rankdrop_node,
    equations: Option<&rankdrop_nodes>,
) -> *mut rankdrop_problem {
    create(|| {
        let (objective, equations) = (decode(objective)?, get(equations)?.to_vec()?);
        Problem::critical_points(&*locked(program)?, objective, &equations).map(built)
    })
}

/// Like `rankdrop_problem_from_equations`, for a set of any dimension: there may be few equations, or none.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_set_from_equations(
    program: Option<&rankdrop_program>,
    equations: Option<&rankdrop_nodes>,
) -> *mut rankdrop_problem {
    create(|| {
        let equations = get(equations)?.to_vec()?;
        Problem::solution_set(&*locked(program)?, None, &equations).map(built)
    })
}

/// Like `rankdrop_problem_from_rank`, for a set of any dimension.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_set_from_rank(
    program: Option<&rankdrop_program>,
    matrix: Option<&rankdrop_matrix>,
    rank: i64,
    equations: Option<&rankdrop_nodes>,
) -> *mut rankdrop_problem {
    create(|| {
        let (rows, equations) = (get(matrix)?.to_rows()?, get(equations)?.to_vec()?);
        let matrix = (&rows[..], natural(rank, "the rank")?);
        Problem::solution_set(&*locked(program)?, Some(matrix), &equations).map(built)
    })
}

/// A new problem: the critical points of an objective on a problem's set, in place of any other
/// objective. `program` may be any program with the problem's variables, in the same order.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_with_objective(
    problem: Option<&rankdrop_problem>,
    program: Option<&rankdrop_program>,
    objective: rankdrop_node,
) -> *mut rankdrop_problem {
    create(|| {
        let (stated, objective): (&ProblemFile, _) = (get(problem)?, decode(objective)?);
        let problem = stated.problem.clone().with_objective(&*locked(program)?, objective)?;
        Ok(WithStrings::new(ProblemFile { problem, sense: None, notes: Vec::new(), ..*stated }))
    })
}

/// A new problem, in which each of `nodes` must also have a sign, one of `RANKDROP_SIGN_*`.
/// `program` may be any program with the problem's variables, in the same order.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_with_signs(
    problem: Option<&rankdrop_problem>,
    program: Option<&rankdrop_program>,
    nodes: Option<&rankdrop_nodes>,
    sign: i32,
) -> *mut rankdrop_problem {
    restricted(problem, |problem| {
        let nodes = get(nodes)?.to_vec()?;
        let sign = match sign {
            RANKDROP_SIGN_NONZERO => return problem.with_nonzero(&*locked(program)?, &nodes),
            RANKDROP_SIGN_POSITIVE => Sign::Positive,
            RANKDROP_SIGN_NONNEGATIVE => Sign::NonNegative,
            _ => return Err(unknown(sign, "SIGN")),
        };
        let inequalities: Vec<_> = nodes.into_iter().map(|node| (node, sign)).collect();
        problem.with_inequalities(&*locked(program)?, &inequalities)
    })
}

/// Like `rankdrop_problem_with_signs`, for inequalities as text, such as "x*y >= 25" and "1 <= x < 5".
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_with_inequalities(
    problem: Option<&rankdrop_problem>,
    program: Option<&mut rankdrop_program>,
    texts: Option<&rankdrop_strings>,
) -> *mut rankdrop_problem {
    restricted(problem, |problem| {
        let (texts, mut inequalities) = (get(texts)?.to_vec()?, Vec::new());
        let mut program = locked(program.as_deref())?;
        for text in &texts {
            let chain = program.parse_inequality(text);
            inequalities
                .extend(chain.map_err(|error| error.at(format_args!("the inequality {}", quoted(text))))?);
        }
        problem.with_inequalities(&program, &inequalities)
    })
}

/// The new handle keeps the characteristic and the sense that the problem's text states.
fn restricted(
    problem: Option<&rankdrop_problem>,
    restrict: impl FnOnce(Problem) -> Result<Problem>,
) -> *mut rankdrop_problem {
    create(|| {
        let stated: &ProblemFile = get(problem)?;
        Ok(WithStrings::new(ProblemFile {
            problem: restrict(stated.problem.clone())?,
            notes: Vec::new(),
            ..*stated
        }))
    })
}

/// The number of variables.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_variable_count(problem: Option<&rankdrop_problem>) -> i64 {
    guard::value(|| Ok(get(problem)?.problem.variables().len() as i64))
}

/// The names of the variables, in order.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_variables(problem: Option<&rankdrop_problem>) -> *const *const c_char {
    guard::value(|| variables(get(problem)?).all())
}

/// One element of `rankdrop_problem_variables`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_variables_at(
    problem: Option<&rankdrop_problem>,
    variable: i64,
) -> *const c_char {
    guard::value(|| variables(get(problem)?).at(variable, "variable"))
}

fn variables(problem: &WithStrings<ProblemFile>) -> List<'_, ProblemFile> {
    let names = problem.problem.variables();
    problem.list(("variables", 0), names.len(), |variable| names[variable].clone())
}

/// 1 if the problem came from an objective, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_has_objective(problem: Option<&rankdrop_problem>) -> i32 {
    guard::value(|| Ok(get(problem)?.problem.has_objective().into()))
}

/// The characteristic that the problem's text states, and otherwise 0. It applies unless the
/// options set one.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_characteristic(problem: Option<&rankdrop_problem>) -> i64 {
    guard::value(|| Ok(get(problem)?.characteristic.unwrap_or(0).min(i64::MAX as u64) as i64))
}

/// Frees a problem.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_problem_free(problem: Option<&mut rankdrop_problem>) {
    free(problem);
}
