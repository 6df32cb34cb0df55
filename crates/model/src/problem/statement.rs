//! From a caller's nodes to a problem: its shape is checked, and its denominators are cleared.

use std::sync::Arc;

use kernels::matrix::transposed;
use runtime::message::counted;
use runtime::{Control, Error, Result, limits};

use super::clearing::Clearing;
use super::written::Written;
use super::{Inequality, Objective, Problem, RankCondition};
use crate::slp::parse::{Condition, Relation};
use crate::{Node, Program, Sign};

/// What a problem has beside its equations.
#[derive(Clone, Copy, Default)]
pub struct Form<'a> {
    /// The rows and the rank, which by default is one less than full.
    pub matrix: Option<(&'a [Vec<Node>], Option<usize>)>,
    pub objective: Option<Node>,
}

impl Problem {
    #[doc(hidden)]
    pub fn state(
        program: &Program,
        form: Form<'_>,
        equations: &[Node],
        control: Option<&Control>,
    ) -> Result<Self> {
        if !program.is_rational() {
            return Written::state(program, form, equations, control);
        }
        let equations = any_indices(program, equations, "equation")?;
        let matrix = form.matrix.map(|(rows, rank)| matrix(program, rows, rank)).transpose()?;
        let objective = objective_index(program, form.objective)?;
        if program.variables().is_empty() {
            return Err(Error::input("no variable is declared"));
        }
        let inequalities = Vec::new();
        if !program.has_division() {
            let (operations, objective) =
                (Arc::new(program.operations.clone()), objective.map(Objective::polynomial));
            return Ok(Self {
                operations,
                objective,
                matrix,
                equations,
                nonzero: Vec::new(),
                inequalities,
                written: None,
            });
        }
        let mut target = Program::new();
        program.variables().iter().try_for_each(|name| target.declare_variable(name).map(drop))?;
        let entries = matrix.iter().flat_map(|matrix| matrix.rows.concat());
        let outputs: Vec<u32> = entries.chain(objective).chain(equations.clone()).collect();
        let mut clearing = Clearing::new(program, &outputs, target, &[], control)?;
        let cleared = |RankCondition { rows, most }| {
            clearing.matrix(&rows, most).map(|rows| RankCondition { rows, most })
        };
        let matrix = matrix.map(cleared).transpose()?;
        let objective = objective.map(|index| clearing.objective(index)).transpose()?;
        let equations = clearing.numerators(&equations)?;
        let (operations, nonzero) = clearing.finish();
        Ok(Self {
            operations: Arc::new(operations),
            objective,
            matrix,
            equations,
            nonzero,
            inequalities,
            written: None,
        })
    }

    /// The conditions may come in any order.
    #[doc(hidden)]
    pub fn of_conditions(
        program: &Program,
        form: Form<'_>,
        conditions: &[Condition],
        control: Option<&Control>,
    ) -> Result<Self> {
        let (mut equations, mut nonzero, mut inequalities) = (Vec::new(), Vec::new(), Vec::new());
        for &(node, relation) in conditions {
            match relation {
                Relation::Zero => equations.push(node),
                Relation::Nonzero => nonzero.push(node),
                Relation::Sign(sign) => inequalities.push((node, sign)),
            }
        }
        Self::state(program, form, &equations, control)?.extend(
            program,
            None,
            &nonzero,
            &inequalities,
            control,
        )
    }

    /// The problem, if [`Self::require_isolating`] allows it.
    pub(super) fn isolating(self) -> Result<Self> {
        self.require_isolating().map(|()| self)
    }

    /// With fewer conditions than variables no point is isolated, which is nearly always a slip.
    #[doc(hidden)]
    pub fn require_isolating(&self) -> Result<()> {
        let (conditions, variables) = (self.conditions(), self.variables().len());
        if conditions >= variables || self.has_objective() {
            return Ok(());
        }
        if conditions == 0 && (self.has_inequalities() || !self.nonzero.is_empty()) {
            return Err(Error::input(
                "wrong shape: there is no equation, so no point is isolated. \"rankdrop sample\" finds real points that meet \
                 the inequalities, or shows that there is none; \"rankdrop components\" describes complex sets",
            ));
        }
        let equations = counted(self.equations.len(), "equation");
        let what = match &self.matrix {
            None => format!("a system of {equations}"),
            Some(RankCondition { rows, most }) => {
                format!("a {}x{} matrix of rank at most {most} with {equations}", rows.len(), rows[0].len())
            }
        };
        let missing = variables - conditions;
        Err(Error::input(format!(
            "wrong shape: {what} needs {} or fewer to have an isolated point, but {variables} {} declared; {} missing. \
             Any solutions form components of dimension {missing} or more: \"rankdrop components\" describes them, and \
             \"rankdrop sample\" finds real points on them",
            counted(conditions, "variable"),
            if variables == 1 { "is" } else { "are" },
            if missing == 1 { "1 equation is".into() } else { format!("{missing} equations are") },
        )))
    }

    /// Sets the objective, and adds expressions that must not vanish, and inequalities.
    #[doc(hidden)]
    pub fn extend(
        mut self,
        program: &Program,
        objective: Option<Node>,
        nonzero: &[Node],
        inequalities: &[(Node, Sign)],
        control: Option<&Control>,
    ) -> Result<Self> {
        if !program.is_rational()
            || self.is_family()
            || self.written.is_some() && program.variables() != self.variables()
        {
            let signs = inequalities.iter().map(|&(node, sign)| (node, Relation::Sign(sign)));
            let conditions = nonzero.iter().map(|&node| (node, Relation::Nonzero)).chain(signs).collect();
            return Written::extend(&self, program, objective, conditions, control);
        }
        require_variables(program, self.variables())?;
        let (sides, signs): (Vec<Node>, Vec<Sign>) = inequalities.iter().copied().unzip();
        let nonzero = any_indices(program, nonzero, "nonzero")?;
        let sides = any_indices(program, &sides, "inequality")?;
        let objective = objective_index(program, objective)?;
        let outputs = [&nonzero[..], &sides, objective.as_slice()].concat();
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
        if let Some(index) = objective {
            self.objective = Some(clearing.objective(index)?);
        }
        let (operations, nonzero) = clearing.finish();
        Ok(Self { operations: Arc::new(operations), nonzero, written: None, ..self })
    }
}

pub(super) fn require_variables(program: &Program, variables: &[String]) -> Result<()> {
    match program.variables() {
        theirs if theirs == variables => Ok(()),
        theirs => Err(Error::input(format!(
            "the program has the variables {theirs:?}, but the problem has {variables:?}"
        ))),
    }
}

fn objective_index(program: &Program, objective: Option<Node>) -> Result<Option<u32>> {
    let index = |node: Node| program.op(node).map(|_| node.index).map_err(|error| error.at("objective"));
    objective.map(index).transpose()
}

fn matrix(program: &Program, rows: &[Vec<Node>], rank: Option<usize>) -> Result<RankCondition> {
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
    Ok(RankCondition { rows: if height > width { transposed(&matrix) } else { matrix }, most })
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
    if !program.is_rational() {
        return Err(Error::input(format!(
            "{place}: only polynomials are allowed, and the program has a parameter, a root or a function"
        )));
    }
    let indices = any_indices(program, nodes, place)?;
    match nodes.iter().position(|&node| program.divides(node)) {
        None => Ok(indices),
        Some(position) => Err(Error::input(format!(
            "{place} {}: division by a polynomial, where only polynomials are allowed; clear the denominator",
            position + 1
        ))),
    }
}
