//! From a caller's nodes to a problem: its shape is checked, and its denominators are cleared.

use std::sync::Arc;

use kernels::matrix::transposed;
use runtime::message::counted;
use runtime::{Control, Error, Result, limits};

use super::clearing::Clearing;
use super::{Inequality, Objective, Problem, Rank};
use crate::{Node, Program, Sign};

/// What a problem has beside its equations.
#[derive(Clone, Copy)]
pub enum Form<'a> {
    Equations,
    /// Without a `rank`, it is one less than full.
    Matrix {
        rows: &'a [Vec<Node>],
        rank: Option<usize>,
    },
    Objective(Node),
}

impl Problem {
    #[doc(hidden)]
    pub fn state(
        program: &Program,
        form: Form<'_>,
        equations: &[Node],
        control: Option<&Control>,
    ) -> Result<Self> {
        let variables = program.variables().len();
        let mut equations = any_indices(program, equations, "equation")?;
        let rank = match form {
            Form::Equations => {
                require_conditions(
                    equations.len(),
                    variables,
                    &format!("a system of {}", counted(equations.len(), "equation")),
                )?;
                Rank::Matrix { rows: vec![std::mem::take(&mut equations)], most: 0 }
            }
            Form::Matrix { rows, rank } => matrix(program, rows, rank, equations.len())?,
            Form::Objective(objective) => {
                program.op(objective).map_err(|error| error.at("objective"))?;
                Rank::Objective(Objective { numerator: objective.index, quotient: None })
            }
        };
        if variables == 0 {
            return Err(Error::input("no variable is declared"));
        }
        let inequalities = Vec::new();
        if !program.has_division() {
            let operations = Arc::new(program.operations.clone());
            return Ok(Self { operations, rank, equations, nonzero: Vec::new(), inequalities });
        }

        let mut target = Program::new();
        program.variables().iter().try_for_each(|name| target.variable(name).map(drop))?;
        let outputs = match &rank {
            Rank::Matrix { rows, .. } => [rows.concat(), equations.clone()].concat(),
            Rank::Objective(objective) => [&[objective.numerator], &equations[..]].concat(),
        };
        let mut clearing = Clearing::new(program, &outputs, target, &[], control)?;
        let rank = match rank {
            Rank::Matrix { rows, most } => Rank::Matrix { rows: clearing.matrix(&rows, most)?, most },
            Rank::Objective(objective) => Rank::Objective(clearing.objective(objective.numerator)?),
        };
        let equations = clearing.numerators(&equations)?;
        let (operations, nonzero) = clearing.finish();
        Ok(Self { operations: Arc::new(operations), rank, equations, nonzero, inequalities })
    }

    /// Adds expressions that must not vanish, and inequalities.
    #[doc(hidden)]
    pub fn restrict(
        mut self,
        program: &Program,
        nonzero: &[Node],
        inequalities: &[(Node, Sign)],
        control: Option<&Control>,
    ) -> Result<Self> {
        if program.variables() != self.variables() {
            return Err(Error::input(format!(
                "the program has the variables {:?}, but the problem has {:?}",
                program.variables(),
                self.variables()
            )));
        }
        let (sides, signs): (Vec<Node>, Vec<Sign>) = inequalities.iter().copied().unzip();
        let nonzero = any_indices(program, nonzero, "nonzero")?;
        let sides = any_indices(program, &sides, "inequality")?;
        let outputs = [&nonzero[..], &sides].concat();
        if outputs.is_empty() {
            return Ok(self);
        }
        let target = Program::resume(&self.operations)?;
        let mut clearing = Clearing::new(program, &outputs, target, &self.nonzero, control)?;
        nonzero.into_iter().try_for_each(|index| clearing.exclude_zeros(index))?;
        for (side, sign) in sides.into_iter().zip(signs) {
            let polynomial = clearing.with_same_sign(side)?;
            self.inequalities.push(Inequality { polynomial, is_strict: sign == Sign::Positive });
        }
        let (operations, nonzero) = clearing.finish();
        Ok(Self { operations: Arc::new(operations), nonzero, ..self })
    }
}

fn matrix(program: &Program, rows: &[Vec<Node>], rank: Option<usize>, equations: usize) -> Result<Rank> {
    let (height, width) = (rows.len(), rows.first().map_or(0, Vec::len));
    let mut matrix = Vec::new();
    for (row, i) in rows.iter().zip(1..) {
        if row.len() != width {
            let length = row.len();
            return Err(Error::input(format!(
                "ragged matrix: row {i} has length {length}, but row 1 has length {width}"
            )));
        }
        matrix.push(any_indices(program, row, &format!("matrix row {i}, entry"))?);
    }
    if width == 0 {
        return Err(Error::input("the matrix is empty"));
    }
    if height * width > limits::MATRIX_ENTRIES {
        let limit = limits::MATRIX_ENTRIES;
        return Err(Error::limit(format!("the matrix has more than the limit of {limit} entries")));
    }
    let highest = height.min(width) - 1;
    let most = rank.unwrap_or(highest);
    if most > highest {
        return Err(Error::input(format!(
            "the rank {most} is out of range: every {height}x{width} matrix has at most that rank; \
             the highest that can be asked for is {highest}"
        )));
    }
    let what =
        format!("a {height}x{width} matrix of rank at most {most} with {}", counted(equations, "equation"));
    require_conditions((height - most) * (width - most) + equations, program.variables().len(), &what)?;
    Ok(Rank::Matrix { rows: if height > width { transposed(&matrix) } else { matrix }, most })
}

/// With fewer conditions than variables no point is isolated, which is nearly always a slip.
fn require_conditions(conditions: usize, variables: usize, what: &str) -> Result<()> {
    if conditions >= variables {
        return Ok(());
    }
    let missing = variables - conditions;
    Err(Error::input(format!(
        "wrong shape: {what} needs {} or fewer to have an isolated point, but {variables} {} declared; {} missing",
        counted(conditions, "variable"),
        if variables == 1 { "is" } else { "are" },
        if missing == 1 { "1 equation is".into() } else { format!("{missing} equations are") },
    )))
}

/// The operations behind `nodes`; an error names the node as `place` and its position.
fn any_indices(program: &Program, nodes: &[Node], place: &str) -> Result<Vec<u32>> {
    let index = |(position, &node): (usize, &Node)| match program.op(node) {
        Ok(_) => Ok(node.index),
        Err(error) => Err(error.at(format_args!("{place} {}", position + 1))),
    };
    nodes.iter().enumerate().map(index).collect()
}

/// The same, where only polynomials have a meaning.
pub fn indices(program: &Program, nodes: &[Node], place: &str) -> Result<Vec<u32>> {
    let indices = any_indices(program, nodes, place)?;
    match nodes.iter().position(|&node| program.divides(node)) {
        None => Ok(indices),
        Some(position) => Err(Error::input(format!(
            "{place} {}: division by a polynomial, where only polynomials are allowed; clear the denominator",
            position + 1
        ))),
    }
}
