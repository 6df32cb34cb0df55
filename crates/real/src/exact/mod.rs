//! Coordinates and values at the points of a solution, as exact algebraic numbers.
//!
//! The values of a function at all points are the roots of one polynomial, which is factored. A value is the one root
//! whose disc meets its enclosure, and that root's factor is its minimal polynomial.

mod number;
mod optimum;

use std::collections::HashMap;
use std::sync::Arc;

use algebra::ball::Ball;
use algebra::factor::irreducible_factors;
use algebra::float::Complex;
use model::json::{self, Value, list};
use model::parametrization::consistency;
use model::parametrization::fields::whole;
use model::slp::Function;
use model::{Polynomial, Problem, Program, Solution};
pub use number::AlgebraicNumber;
use runtime::message::quoted;
use runtime::{Control, Error, Options, Result, Stage};
use solve::proof::zeros_of;

use crate::critical_points::Sorter;
use crate::roots::{Point, checked_precision, real_roots};
use crate::{Selection, signs};

/// The heading of an objective's values.
const OBJECTIVE: &str = "objective";

/// A table of exact numbers: a row for each point, and a column for each coordinate or expression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExactPoints {
    /// The heading of each column: a variable, an expression as it was given, or `objective`.
    pub columns: Vec<String>,
    /// The rows.
    pub points: Vec<Vec<AlgebraicNumber>>,
}

impl ExactPoints {
    /// The distinct minimal polynomials in the order of their first use, and the position among them for each number.
    #[doc(hidden)]
    pub fn polynomials(&self) -> (Vec<&Arc<Polynomial>>, Vec<Vec<usize>>) {
        let (mut distinct, mut known) = (Vec::<&Arc<Polynomial>>::new(), HashMap::new());
        let mut positions = vec![Vec::new(); self.points.len()];
        for (point, positions) in self.points.iter().zip(&mut positions) {
            for polynomial in point.iter().map(AlgebraicNumber::shared_polynomial) {
                positions.push(*known.entry(Arc::as_ptr(polynomial)).or_insert_with(|| {
                    distinct.iter().position(|other| *other == polynomial).unwrap_or_else(|| {
                        distinct.push(polynomial);
                        distinct.len() - 1
                    })
                }));
            }
        }
        (distinct, positions)
    }

    /// JSON with the keys `columns`, `minimal_polynomials` and `points`. A number names its polynomial by position.
    pub fn to_json(&self) -> String {
        json::display(&self.fields()).to_string()
    }

    #[doc(hidden)]
    pub fn fields(&self) -> Vec<json::Field<'_>> {
        let (polynomials, positions) = self.polynomials();
        let rows = self.points.iter().zip(positions).map(|(point, positions)| {
            Value::List(
                point.iter().zip(positions).map(|(x, k)| x.to_value(Value::Count(k as u64))).collect(),
            )
        });
        vec![
            ("columns", list(&self.columns, |name| Value::Text(name))),
            ("minimal_polynomials", Value::List(polynomials.into_iter().map(|it| whole(it)).collect())),
            ("points", Value::List(rows.collect())),
        ]
    }
}

/// The points of a solution over Q as algebraic numbers: their coordinates, or else the values of `expressions`, which
/// are rational functions of the variables.
///
/// The real points come first, in the order of [`crate::real_points`]. `problem` is needed only for its inequalities
/// and its objective. With [`Selection::Critical`] the order is that of [`crate::critical_points`], and the objective's
/// value is one more column. A radius is at most 2^-`precision_bits` · max(1, |x|).
pub fn exact_points(
    solution: &Solution,
    problem: Option<&Problem>,
    expressions: &[&str],
    selection: Selection,
    precision_bits: u64,
    options: &Options,
) -> Result<ExactPoints> {
    Control::run(options, |control| {
        if let prime @ 1.. = solution.characteristic() {
            return Err(Error::input(format!(
                "algebraic numbers exist only over Q, and this solution is over the field with {prime} elements"
            )));
        }
        problem.map_or(Ok(()), |problem| consistency::require_variables(problem, solution))?;
        let mut table =
            Table::new(solution.variables(), expressions, checked_precision(precision_bits)?, options.seed)?;
        let roots = real_roots(solution, control)?;
        let mut points = roots.points(table.precision, control)?;
        if let Some(problem) = problem.filter(|_| selection != Selection::All) {
            points = signs::select(problem, points, control)?;
        }
        if selection == Selection::Critical {
            let problem = problem
                .filter(|it| it.has_objective())
                .ok_or_else(|| Error::input("critical values need a problem with an objective"))?;
            crate::critical_points::objective(problem, solution)?;
            let function = defined(problem, OBJECTIVE, solution, control)?;
            let levels =
                Sorter::new(&function, options.seed).levels(&points, usize::MAX, table.precision, control)?;
            points = levels
                .iter()
                .flat_map(|level| &level.members)
                .map(|&member| points[member].clone())
                .collect();
            table.push_objective(problem);
        }
        let points = table.rows(solution, points, selection == Selection::All, control)?;
        Ok(ExactPoints { columns: table.headings, points })
    })
}

/// The functions whose values are wanted.
struct Table {
    headings: Vec<String>,
    /// Each function as the objective of a problem.
    functions: Vec<Problem>,
    precision: i64,
    seed: u64,
}

impl Table {
    /// Without `expressions`, the columns are the variables.
    fn new(variables: &[String], expressions: &[&str], precision: i64, seed: u64) -> Result<Self> {
        let headings: Vec<String> = if expressions.is_empty() {
            variables.to_vec()
        } else {
            expressions.iter().map(|&it| it.to_owned()).collect()
        };
        let function = |text: &String| {
            let mut program = Program::new();
            variables.iter().try_for_each(|name| program.declare_variable(name).map(drop))?;
            let node = program.find_variable(text).map_or_else(|| program.parse(text), Ok);
            node.and_then(|node| match program.is_rational() {
                true => Problem::critical_points(&program, node, &[]),
                false => Err(Error::input("only rational functions of the coordinates have exact values")),
            })
            .map_err(|error| error.at(format_args!("the expression {}", quoted(text))))
        };
        Ok(Self {
            functions: headings.iter().map(function).collect::<Result<_>>()?,
            headings,
            precision,
            seed,
        })
    }

    fn push_objective(&mut self, problem: &Problem) {
        self.headings.push(OBJECTIVE.to_owned());
        self.functions.push(problem.clone());
    }

    /// The rows for some `real` points of a solution, and then perhaps for all that are not real.
    fn rows(
        &self,
        solution: &Solution,
        mut real: Vec<Point>,
        with_complex: bool,
        control: &Control,
    ) -> Result<Vec<Vec<AlgebraicNumber>>> {
        let count = if with_complex { solution.point_count() } else { real.len() };
        if count == 0 {
            return Ok(Vec::new());
        }
        control.enter(Stage::Values);
        let (mut columns, quiet) = (Vec::new(), &control.quiet());
        for (problem, heading) in self.functions.iter().zip(&self.headings) {
            control.report(columns.len() as f64 / self.functions.len() as f64);
            let function = defined(problem, heading, solution, quiet)?;
            let factors =
                irreducible_factors(&Sorter::new(&function, self.seed).values_on(solution, quiet)?, quiet)?;
            columns.push((
                function,
                factors.into_iter().map(|it| Arc::new(Polynomial::new(it))).collect::<Vec<_>>(),
            ));
        }
        // The enclosures shrink to the values, and the discs to distinct roots. So some precision is enough.
        let mut precision = self.precision;
        loop {
            let finer = precision + precision / 2 + 64;
            let mut boxes = Vec::new();
            for point in &mut real {
                point.refine(finer, quiet)?;
                boxes.push(
                    point
                        .sides()
                        .iter()
                        .map(|side| Complex { re: side.clone(), im: Ball::default() })
                        .collect(),
                );
            }
            if count > real.len() {
                let mut discs = numeric::discs_of(solution, finer, quiet)?;
                discs.sort_by(|a, b| a.0.compare(&b.0));
                boxes.extend(
                    discs.iter().filter(|(disc, _)| !disc.is_real()).map(|(disc, _)| disc.rectangles()),
                );
            }
            let values =
                columns.iter().map(|(function, factors)| values(function, factors, &boxes, precision, quiet));
            if let Some(values) = values.map(Result::transpose).collect::<Option<Result<Vec<_>>>>() {
                return Ok(kernels::matrix::transposed(&values?));
            }
            precision = checked_precision(finer as u64)?;
        }
    }
}

/// The objective of a problem, unless a point is one of its poles.
fn defined<'a>(
    problem: &'a Problem,
    name: &str,
    solution: &Solution,
    control: &Control,
) -> Result<Function<'a>> {
    let function = problem.objective().function(problem);
    match function.denominator {
        Some(denominator) if zeros_of(function.operations, denominator, solution, control)?.len() > 1 => Err(
            Error::input(format!("the denominator of {} vanishes at a point of the solution", quoted(name))),
        ),
        _ => Ok(function),
    }
}

/// The value at the point in each box, given that it is a root of one of the `factors`. `None` if that is in doubt.
fn values(
    function: &Function,
    factors: &[Arc<Polynomial>],
    boxes: &[Vec<Complex<Ball>>],
    precision: i64,
    control: &Control,
) -> Result<Option<Vec<AlgebraicNumber>>> {
    let (mut roots, mut values, bits) = (Vec::new(), Vec::new(), 2 * precision + 128);
    for factor in factors {
        let found = AlgebraicNumber::roots(factor, precision, control)?;
        roots.extend(found.into_iter().map(|root| (root.rectangle(bits), root)));
    }
    let meet = |a: &Ball, b: &Ball| a.add(&b.negated(), bits).is_positive().is_none();
    for sides in boxes {
        let Some(value) = function.enclose_complex(sides, bits, control)? else { return Ok(None) };
        let mut near =
            roots.iter().filter(|(square, _)| meet(&square.re, &value.re) && meet(&square.im, &value.im));
        match (near.next(), near.next()) {
            (Some((_, root)), None) => values.push(root.clone()),
            (None, _) => return Err(Error::internal("a value is no root of the polynomial of the values")),
            _ => return Ok(None),
        }
    }
    Ok(Some(values))
}
