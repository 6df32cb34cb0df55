//! Programs and their nodes.

use model::slp::parse::parse_number;
use runtime::limits;

use super::guard;
use super::lock::{Lock, Locked};
use super::pointer::{CChar, Handle, Opaque, array, create, free, get, natural, text};
use super::status::{self, rankdrop_status};
use crate::{Error, Node, Program, Result};

/// A straight-line program over Q: rational functions as they are written, never expanded.
pub struct rankdrop_program(Opaque);

impl Handle for rankdrop_program {
    type Value = Lock<Program>;
    const NAME: &str = "rankdrop_program";
}

/// An expression in one program; any other program rejects it. It needs no freeing.
pub type rankdrop_node = i64;

/// What a function that returns a node gives on failure.
pub const RANKDROP_NO_NODE: rankdrop_node = -1;

const NODE_TYPE: &str = "rankdrop_node";

/// The low bits of a `rankdrop_node` are its index, and the others identify its program.
const INDEX_BITS: u32 = 24;
const _: () = assert!(limits::NODES <= 1 << INDEX_BITS);

pub(super) fn decode(node: rankdrop_node) -> Result<Node> {
    match node {
        RANKDROP_NO_NODE => Err(status::sentinel_passed(NODE_TYPE, "a node is RANKDROP_NO_NODE")),
        _ if node >> INDEX_BITS <= 0 => Err(Error::input(format!("{node} is not a node"))),
        _ => {
            Ok(Node { program: (node >> INDEX_BITS) as u64, index: (node & ((1 << INDEX_BITS) - 1)) as u32 })
        }
    }
}

pub(super) fn locked(program: Option<&rankdrop_program>) -> Result<Locked<'_, Program>> {
    get(program)?.lock()
}

/// The body of an entry point that returns a node.
pub(super) fn new_node(make: impl FnOnce() -> Result<Node>) -> rankdrop_node {
    let node =
        guard::value(|| make().map(|node| (node.program << INDEX_BITS | u64::from(node.index)) as i64));
    if node == RANKDROP_NO_NODE {
        status::sentinel_returned(NODE_TYPE);
    }
    node
}

/// [`new_node`], with the program locked.
fn build(
    program: Option<&mut rankdrop_program>,
    make: impl FnOnce(&mut Program) -> Result<Node>,
) -> rankdrop_node {
    new_node(|| make(&mut *locked(program.as_deref())?))
}

/// An empty program.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_new() -> *mut rankdrop_program {
    create(|| Ok(Lock::new(Program::new())))
}

/// Frees a program. Problems and jobs that were made from it have their own copies.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_free(program: Option<&mut rankdrop_program>) {
    free(program);
}

/// Declares the next variable. Results list coordinates in the order of declaration.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_variable(
    program: Option<&mut rankdrop_program>,
    name: Option<&CChar>,
) -> rankdrop_node {
    build(program, |program| program.variable(text(name, "the name")?))
}

/// Names a node, for the texts that are parsed from now on. All its uses share the one node.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_define(
    program: Option<&mut rankdrop_program>,
    name: Option<&CChar>,
    node: rankdrop_node,
) -> rankdrop_status {
    guard::action(|| locked(program.as_deref())?.define(text(name, "the name")?, decode(node)?))
}

/// A constant of any size, read exactly: "-12", "3/4" or "1.25e-3".
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_constant(
    program: Option<&mut rankdrop_program>,
    number: Option<&CChar>,
) -> rankdrop_node {
    build(program, |program| program.rational(parse_number(text(number, "the number")?)?))
}

/// An expression in the names declared so far, such as "x^2 + y/3 - 1". An equation
/// "lhs = rhs" gives lhs - rhs.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_parse(
    program: Option<&mut rankdrop_program>,
    expression: Option<&CChar>,
) -> rankdrop_node {
    build(program, |program| program.parse(text(expression, "the expression")?))
}

/// a + b.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_add(
    program: Option<&mut rankdrop_program>,
    a: rankdrop_node,
    b: rankdrop_node,
) -> rankdrop_node {
    build(program, |program| program.add(decode(a)?, decode(b)?))
}

/// a - b.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_subtract(
    program: Option<&mut rankdrop_program>,
    a: rankdrop_node,
    b: rankdrop_node,
) -> rankdrop_node {
    build(program, |program| program.sub(decode(a)?, decode(b)?))
}

/// a * b.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_multiply(
    program: Option<&mut rankdrop_program>,
    a: rankdrop_node,
    b: rankdrop_node,
) -> rankdrop_node {
    build(program, |program| program.mul(decode(a)?, decode(b)?))
}

/// a / b. A problem that uses the quotient has no point where b vanishes, even if b cancels. It
/// fails if b is identically zero.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_divide(
    program: Option<&mut rankdrop_program>,
    a: rankdrop_node,
    b: rankdrop_node,
) -> rankdrop_node {
    build(program, |program| program.div(decode(a)?, decode(b)?))
}

/// -a.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_negate(
    program: Option<&mut rankdrop_program>,
    a: rankdrop_node,
) -> rankdrop_node {
    build(program, |program| program.neg(decode(a)?))
}

/// a to a power; 0^0 is 1. A negative power divides by a.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_power(
    program: Option<&mut rankdrop_program>,
    a: rankdrop_node,
    exponent: i64,
) -> rankdrop_node {
    build(program, |program| {
        let base = if exponent < 0 { program.reciprocal(decode(a)?)? } else { decode(a)? };
        program.pow(base, exponent.unsigned_abs())
    })
}

/// The partial derivative of a by a variable.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_derivative(
    program: Option<&mut rankdrop_program>,
    a: rankdrop_node,
    variable: rankdrop_node,
) -> rankdrop_node {
    build(program, |program| program.derivative(decode(a)?, decode(variable)?))
}

/// A sum of terms. `coefficients` has `term_count` numbers, and `exponents` has a row of
/// `variable_count` entries for each, where `variable_count` is the number of variables declared
/// so far. Without arrays, build each term by constant, power and multiply, and add it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_program_polynomial(
    program: Option<&mut rankdrop_program>,
    exponents: *const i64,
    coefficients: *const Option<&CChar>,
    term_count: i64,
    variable_count: i64,
) -> rankdrop_node {
    build(program, |program| {
        let (terms, declared) = (natural::<usize>(term_count, "term_count")?, program.variables().len());
        if variable_count != declared as i64 {
            return Err(Error::input(format!(
                "variable_count is {variable_count}, but the program has {declared}"
            )));
        }
        // SAFETY: the caller passed arrays of these lengths.
        let (exponents, coefficients) = unsafe {
            (
                array(exponents, terms.saturating_mul(declared), "exponents")?,
                array(coefficients, terms, "coefficients")?,
            )
        };
        let in_term = |term: usize| move |error: Error| error.at(format_args!("term {}", term + 1));
        let exponent = |(at, &power)| natural(power, "an exponent").map_err(in_term(at / declared));
        let exponents: Vec<u64> = exponents.iter().enumerate().map(exponent).collect::<Result<_>>()?;
        let mut constants = Vec::new();
        for (term, &coefficient) in coefficients.iter().enumerate() {
            let number = text(coefficient, "the coefficient").and_then(parse_number);
            constants.push(number.and_then(|number| program.rational(number)).map_err(in_term(term))?);
        }
        program.sum_of_terms(&exponents, &constants)
    })
}
