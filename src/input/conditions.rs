//! The conditions that a file states, in any format: the rank, equations, what must not vanish, and inequalities.

use model::problem::Form;
use model::slp::parse::{Condition, Relation};
use runtime::Control;
use runtime::message::quoted;

use crate::{Error, Problem, Program, Result};

pub(super) fn parse_rank(text: &str) -> Result<usize> {
    text.parse().map_err(|_| {
        Error::input(format!(
            "the rank must be a whole number from 0 to one less than full rank, not {}",
            quoted(text)
        ))
    })
}

/// The conditions may come in any order.
pub(super) fn problem(
    program: &Program,
    form: Form<'_>,
    conditions: &[Condition],
    control: &Control,
) -> Result<Problem> {
    let (mut equations, mut nonzero, mut inequalities) = (Vec::new(), Vec::new(), Vec::new());
    for &(node, relation) in conditions {
        match relation {
            Relation::Zero => equations.push(node),
            Relation::Nonzero => nonzero.push(node),
            Relation::Sign(sign) => inequalities.push((node, sign)),
        }
    }
    let control = Some(control);
    Problem::state(program, form, &equations, control)?.extend(
        program,
        None,
        &nonzero,
        &inequalities,
        control,
    )
}
