//! Problems with parameters, roots, angles or logarithms. They are kept as written, beside the polynomial problem
//! that stands for them.
//!
//! That problem's symbols are the coordinates, then the parameters, then the generators of the field of its
//! constants. Only the coordinates count as its variables, and a solver that knows no others refuses it.

mod likelihood;
mod lowering;

use std::collections::HashMap;
use std::sync::Arc;

use algebra::Expr;
use algebra::radicals::Radicals;
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::inner_rational;
use likelihood::Likelihood;
use lowering::{Lowering, Output};
use num_rational::BigRational;
use runtime::message::quoted;
use runtime::{Control, Error, Options, Result};

use super::{Form, Problem};
use crate::slp::parse::{Condition, Relation};
use crate::slp::{Op, Operations};
use crate::{Node, Program, Sign};

/// What a caller wrote, and what was learned from it.
#[derive(Debug)]
pub struct Written {
    program: Program,
    statement: Statement,
    constants: Radicals,
}

#[derive(Clone, Debug, Default)]
struct Statement {
    matrix: Option<(Vec<Vec<Node>>, Option<usize>)>,
    objective: Option<Node>,
    conditions: Vec<Condition>,
}

impl Statement {
    fn nodes(&mut self) -> Vec<&mut Node> {
        let entries = self.matrix.iter_mut().flat_map(|matrix| matrix.0.iter_mut().flatten());
        entries.chain(&mut self.objective).chain(self.conditions.iter_mut().map(|it| &mut it.0)).collect()
    }

    /// How an error names each of [`Self::nodes`].
    fn outputs(&self) -> Vec<Output> {
        let mut outputs = Vec::new();
        for (row, i) in self.matrix.iter().flat_map(|matrix| &matrix.0).zip(1..) {
            outputs.extend((1..=row.len()).map(|j| Output::Entry(i, j)));
        }
        outputs.extend(self.objective.map(|_| Output::Objective));
        let mut counts = [0; 3];
        for (_, relation) in &self.conditions {
            let (kind, output): (usize, fn(usize) -> Output) = match relation {
                Relation::Zero => (0, Output::Equation),
                Relation::Nonzero => (1, Output::Nonzero),
                Relation::Sign(_) => (2, Output::Inequality),
            };
            counts[kind] += 1;
            outputs.push(output(counts[kind]));
        }
        outputs
    }

    /// The same in a new program, where the parameters that have `values` are numbers.
    fn copied(mut self, source: &Program, values: &HashMap<&str, RBig>) -> Result<(Program, Self)> {
        let mut program = Program::new();
        source.variables().iter().try_for_each(|name| program.declare_variable(name).map(drop))?;
        for name in source.parameters().iter().filter(|name| !values.contains_key(name.as_str())) {
            program.parameter(name)?;
        }
        program.import(source, &mut self.nodes(), |program, name| match values.get(name) {
            Some(value) => program.rational(value.clone()),
            None => symbol(program, name),
        })?;
        Ok((program, self))
    }

    /// The problem of rational functions that it states.
    fn problem(&self, program: &Program, control: Option<&Control>) -> Result<Problem> {
        let matrix = self.matrix.as_ref().map(|(rows, rank)| (&rows[..], *rank));
        let form = Form { matrix, objective: self.objective };
        Problem::of_conditions(program, form, &self.conditions, control)
    }

    fn lowered(self, mut program: Program, control: Option<&Control>) -> Result<Problem> {
        if program.is_rational() {
            return self.problem(&program, control);
        }
        if program.variables().is_empty() {
            return Err(Error::input("no variable is declared"));
        }
        let own = Control::new(&Options::new());
        let (mut lowered, mut outputs) = (self.clone(), self.outputs());
        let mut likelihood = self.objective.map(|it| Likelihood::of(&mut program, it)).transpose()?.flatten();
        if likelihood.is_some() {
            lowered.objective = Some(program.rational(RBig::ZERO)?);
        }
        let mut nodes = lowered.nodes();
        nodes.extend(likelihood.iter_mut().flat_map(Likelihood::nodes));
        outputs.resize(nodes.len(), Output::Objective);
        let Lowering { mut target, conditions, constants, .. } =
            Lowering::new(&program, &mut nodes, &outputs, control.unwrap_or(&own))?;
        lowered
            .conditions
            .extend(conditions.into_iter().chain(likelihood.iter().flat_map(Likelihood::domain)));
        let symbols = program.parameters().len() + constants.0.len();
        let (coordinates, mut problem) =
            (target.variables().len() - symbols, lowered.problem(&target, control)?);
        likelihood.map_or(Ok(()), |it| it.install(&mut problem, &mut target, coordinates, control))?;
        problem.gradient().for_each(|gradient| gradient.truncate(coordinates));
        Arc::make_mut(&mut problem.operations).symbols = symbols;
        Ok(Problem { written: Some(Arc::new(Written { program, statement: self, constants })), ..problem })
    }
}

fn symbol(program: &mut Program, name: &str) -> Result<Node> {
    program
        .find_variable(name)
        .ok_or_else(|| Error::input(format!("the problem has no parameter {}", quoted(name))))
}

impl Written {
    /// [`Problem::state`], for a program that has more than rational functions.
    pub(super) fn state(
        program: &Program,
        form: Form,
        equations: &[Node],
        control: Option<&Control>,
    ) -> Result<Problem> {
        let conditions = equations.iter().map(|&node| (node, Relation::Zero)).collect();
        let matrix = form.matrix.map(|(rows, rank)| (rows.to_vec(), rank));
        let mut statement = Statement { matrix, objective: form.objective, conditions };
        check_nodes(program, &mut statement)?;
        let (program, statement) = statement.copied(program, &HashMap::new())?;
        statement.lowered(program, control)
    }

    /// [`Problem::extend`], where the problem or the program has more than rational functions.
    pub(super) fn extend(
        problem: &Problem,
        source: &Program,
        objective: Option<Node>,
        conditions: Vec<Condition>,
        control: Option<&Control>,
    ) -> Result<Problem> {
        let variables = problem.written.as_ref().map_or(problem.variables(), |it| it.program.variables());
        super::statement::require_variables(source, variables)?;
        if objective.is_none() && conditions.is_empty() {
            return Ok(problem.clone());
        }
        let (mut program, mut statement) = match &problem.written {
            Some(written) => written.statement.clone().copied(&written.program, &HashMap::new())?,
            None => rewritten(problem)?,
        };
        for name in source.parameters() {
            program.find_variable(name).map_or_else(|| program.parameter(name), Ok)?;
        }
        let mut more = Statement { matrix: None, objective, conditions };
        check_nodes(source, &mut more)?;
        program.import(source, &mut more.nodes(), symbol)?;
        statement.conditions.extend(more.conditions);
        statement.objective = more.objective.or(statement.objective);
        statement.lowered(program, control)
    }
}

fn check_nodes(program: &Program, statement: &mut Statement) -> Result<()> {
    let outputs = statement.outputs();
    statement
        .nodes()
        .into_iter()
        .zip(outputs)
        .try_for_each(|(node, output)| program.op(*node).map(drop).map_err(|error| error.at(output)))
}

/// A statement of a problem that has rational functions alone.
fn rewritten(problem: &Problem) -> Result<(Program, Statement)> {
    let (mut program, mut statement) = (Program::resume(&problem.operations)?, Statement::default());
    let row = |row: &Vec<u32>| row.iter().map(|&entry| program.node(entry)).collect();
    statement.matrix = problem.matrix.as_ref().map(|it| (it.rows.iter().map(row).collect(), Some(it.most)));
    if let Some(objective) = &problem.objective {
        let above = program.node(objective.numerator);
        statement.objective =
            Some(objective.denominator().map_or(Ok(above), |it| program.div(above, program.node(it)))?);
    }
    let sign = |is_strict| Relation::Sign(if is_strict { Sign::Positive } else { Sign::NonNegative });
    let conditions = (problem.equations.iter().map(|&it| (it, Relation::Zero)))
        .chain(problem.nonzero.iter().map(|&it| (it, Relation::Nonzero)))
        .chain(problem.inequalities.iter().map(|it| (it.polynomial, sign(it.is_strict))));
    statement.conditions = conditions.map(|(index, relation)| (program.node(index), relation)).collect();
    Ok((program, statement))
}

impl Problem {
    /// The names of the parameters, in order.
    pub fn parameters(&self) -> &[String] {
        let constants = self.written.as_ref().map_or(0, |written| written.constants.0.len());
        &self.operations.variables[self.variables().len()..self.operations.variables.len() - constants]
    }

    /// The names of the numbers that generate the field of its coefficients, such as `sqrt(2)` and `I`.
    pub fn constants(&self) -> &[String] {
        &self.operations.variables[self.variables().len() + self.parameters().len()..]
    }

    /// Whether it has parameters or constants that are not rational. Its exact solution is then a `Family`.
    pub fn is_family(&self) -> bool {
        self.operations.symbols > 0
    }

    /// The member of a family where these parameters have these values. Any others stay parameters.
    pub fn at(&self, values: &[(impl AsRef<str>, BigRational)]) -> Result<Self> {
        let values = by_parameter(self.parameters(), values)?;
        let Some(written) = &self.written else { return Ok(self.clone()) };
        let copied = written.statement.clone().copied(&written.program, &values);
        let member = copied.and_then(|(program, statement)| statement.lowered(program, None));
        member.map_err(|error| error.at("at these values"))
    }

    /// The polynomials with these values of the first symbols, and the others as variables. Unlike [`Self::at`], it
    /// keeps every coordinate, and checks no denominator.
    #[doc(hidden)]
    pub fn with_symbols_set(&self, values: &[RBig]) -> Self {
        let (mut operations, first) = ((*self.operations).clone(), self.variables().len() as u32);
        let (constants, count) = (operations.constants.len() as u32, values.len() as u32);
        for op in &mut operations.ops {
            match *op {
                Op::Variable(position) if position >= first + count => *op = Op::Variable(position - count),
                Op::Variable(position) if position >= first => {
                    *op = Op::Constant(constants + position - first)
                }
                _ => {}
            }
        }
        operations.constants.extend_from_slice(values);
        operations.variables.drain(first as usize..(first + count) as usize);
        operations.symbols = 0;
        Self { operations: Arc::new(operations), written: None, ..self.clone() }
    }

    /// The polynomials with their variables in this order, of which so many of the last are parameters. There is no
    /// objective, and no symbol yet.
    #[doc(hidden)]
    pub fn with_last_as_parameters(&self, order: &[usize], symbols: usize) -> Self {
        let variables = order.iter().map(|&old| self.variables()[old].clone()).collect();
        let moved = |&op: &Op| match op {
            Op::Variable(old) => {
                Op::Variable(order.iter().take_while(|&&it| it != old as usize).count() as u32)
            }
            _ => op,
        };
        let (ops, constants) =
            (self.operations.ops.iter().map(moved).collect(), self.operations.constants.clone());
        Self {
            operations: Arc::new(Operations { variables, symbols, constants, ops }),
            written: None,
            ..self.clone()
        }
    }

    fn gradient(&mut self) -> impl Iterator<Item = &mut Vec<u32>> {
        self.objective.iter_mut().flat_map(|it| &mut it.quotient).map(|it| &mut it.1)
    }

    #[doc(hidden)]
    pub fn radicals(&self) -> Radicals {
        self.written.as_ref().map(|written| written.constants.clone()).unwrap_or_default()
    }

    /// Fails if a parameter has no value.
    #[doc(hidden)]
    pub fn require_no_parameter(&self) -> Result<()> {
        match self.parameters() {
            [] => Ok(()),
            [first, ..] => Err(Error::input(format!(
                "the problem has parameters; give them values, as in \"--at {first}=1/2\", or solve it as a family"
            ))),
        }
    }

    /// Fails unless its coefficients are rational numbers.
    #[doc(hidden)]
    pub fn require_no_symbol(&self) -> Result<()> {
        // The solver of families passes their polynomials without what was written.
        if self.written.is_none() {
            return Ok(());
        }
        self.require_no_parameter()?;
        match self.constants().first() {
            None => Ok(()),
            Some(first) => Err(Error::input(format!(
                "this needs rational coefficients, and the problem has {first}; solve it as a family"
            ))),
        }
    }

    /// The problem over Q in which each constant is one more variable, with its equation. It has the points of all
    /// conjugate problems. If the constants are real, its inequalities keep the real points of this one.
    #[doc(hidden)]
    pub fn with_conjugates(&self) -> Result<Self> {
        self.require_no_parameter().map(|()| self.with_conjugates_at(&[]))
    }

    /// The same, for these values of all parameters.
    #[doc(hidden)]
    pub fn with_conjugates_at(&self, values: &[RBig]) -> Self {
        let (mut problem, first) = (self.with_symbols_set(values), self.variables().len() as u32);
        for (radical, atom) in self.radicals().0.iter().zip(first..) {
            let moved = |it: &algebra::sparse::Monomial| it.iter().map(|it| (it.0 + first, it.1)).collect();
            let mut equation: Expr = radical.power.terms().map(|it| (moved(it.0), -it.1)).collect();
            equation.add_term(vec![(atom, radical.degree)], IBig::ONE);
            let [equation, root, zero] =
                [equation, Expr::atom(atom), Expr::default()].map(|it| problem.push_polynomial(&it));
            problem.equations.push(equation);
            problem.gradient().for_each(|gradient| gradient.push(zero));
            if radical.is_real() {
                problem = problem.with_inequality(root, true);
            }
        }
        problem
    }
}

/// The values by name. Each name must be a parameter, and may come once.
pub fn by_parameter<'a>(
    parameters: &[String],
    values: &'a [(impl AsRef<str>, BigRational)],
) -> Result<HashMap<&'a str, RBig>> {
    let mut found = HashMap::new();
    for (name, value) in values {
        let name = name.as_ref();
        if !parameters.iter().any(|known| known == name) {
            let known = if parameters.is_empty() {
                "there is none".to_owned()
            } else {
                format!("they are {}", parameters.join(", "))
            };
            return Err(Error::input(format!("{} is not a parameter; {known}", quoted(name))));
        }
        if found.insert(name, inner_rational(value)?).is_some() {
            return Err(Error::input(format!("{} has two values", quoted(name))));
        }
    }
    Ok(found)
}
