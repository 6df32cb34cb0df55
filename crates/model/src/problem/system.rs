//! A problem as polynomials over Z.

use algebra::Expr;
use dashu_int::IBig;
use kernels::matrix::Matrix;
use kernels::{Prime, Ring, big};
use runtime::{Control, Result, wire_struct};

use super::minors::minors;
use super::{Problem, RankCondition};
use crate::slp::{Circuit, Fraction, Operations};

/// The points where a matrix drops rank and equations vanish. Its polynomials may depend on T; the
/// system that is to be solved is then that at T = 1.
#[derive(Clone, Debug)]
pub struct System {
    pub circuit: Circuit,
    /// No more rows than columns. Without rows, only the equations count.
    pub matrix: Matrix<Expr>,
    pub equations: Vec<Expr>,
    /// Points where one of these vanishes are not wanted. They are not among [`Self::polynomials`].
    pub nonzero: Vec<Expr>,
}

wire_struct!(System { circuit, matrix, equations, nonzero });

/// Something for each entry of the matrix, and for each equation.
pub type Arranged<T> = (Matrix<T>, Vec<T>);

impl System {
    /// The system whose solutions the problem asks for. Unless it has the paper's shape, its minors follow the
    /// equations, and there is no matrix.
    pub fn new(problem: &Problem, characteristic: Option<Prime>, control: &Control) -> Result<Self> {
        let n = problem.variables().len();
        let critical =
            problem.objective.as_ref().map(|it| (it, it.codimension.unwrap_or(problem.conditions())));
        match (critical, &problem.matrix) {
            (Some((objective, codimension)), _) if codimension < n => {
                Self::of_critical_points(problem, objective, codimension, characteristic, control)
            }
            (_, Some(matrix)) if problem.conditions() == n && matrix.most + 1 == matrix.rows.len() => {
                Ok(Self::as_stated(problem, &[], characteristic, control)?.0)
            }
            (_, None) if problem.conditions() == n => {
                let matrix = Some(RankCondition { rows: vec![problem.equations.clone()], most: 0 });
                Self::new(
                    &Problem { matrix, equations: Vec::new(), ..problem.clone() },
                    characteristic,
                    control,
                )
            }
            _ => Self::of_constraints(problem, characteristic, control),
        }
    }

    /// The equations and then the minors, whatever the objective.
    pub fn of_constraints(
        problem: &Problem,
        characteristic: Option<Prime>,
        control: &Control,
    ) -> Result<Self> {
        Self::as_stated(problem, &[], characteristic, control)?.0.with_minors(problem, control)
    }

    /// The matrix, whatever its rank is to be, and the equations; and beside them one more `row`. Each row and equation
    /// is cleared of denominators, which keeps the ideal.
    pub(super) fn as_stated(
        problem: &Problem,
        row: &[u32],
        characteristic: Option<Prime>,
        control: &Control,
    ) -> Result<(Self, Vec<Expr>)> {
        problem.require_no_symbol()?;
        let rows = problem.matrix.as_ref().map_or(&[][..], |matrix| &matrix.rows);
        let outputs = [row, &rows.concat(), &problem.equations, &problem.nonzero].concat();
        let (circuit, mut entries) =
            Circuit::from_operations(&problem.operations, &outputs, None, characteristic, control)?;
        let mut take = |count: usize| entries.split_off(entries.len() - count);
        let numerators = |list: Vec<Fraction>| list.into_iter().map(|fraction| fraction.numerator).collect();
        let (nonzero, equations) =
            (numerators(take(problem.nonzero.len())), numerators(take(problem.equations.len())));
        let mut matrix: Matrix<Expr> =
            rows.iter().map(|row| integer_row(&take(row.len()))).collect::<Result<_>>()?;
        matrix.reverse();
        Ok((Self { circuit, matrix, equations, nonzero }, integer_row(&entries)?))
    }

    /// With the minors that the problem's rank condition asks for in place of the matrix.
    pub(super) fn with_minors(mut self, problem: &Problem, control: &Control) -> Result<Self> {
        if let Some(RankCondition { most, .. }) = problem.matrix {
            let matrix = std::mem::take(&mut self.matrix);
            self.equations.extend(minors(&mut self.circuit, &[], &matrix, most + 1, control)?);
        }
        Ok(self)
    }

    /// Equations without a matrix. The variable at `parameter`, if any, becomes T.
    pub fn of_equations(
        operations: &Operations,
        equations: &[u32],
        parameter: Option<usize>,
        characteristic: Option<Prime>,
        control: &Control,
    ) -> Result<Self> {
        let (circuit, equations) =
            Circuit::from_operations(operations, equations, parameter, characteristic, control)?;
        Ok(Self {
            circuit,
            matrix: Vec::new(),
            equations: equations.into_iter().map(|fraction| fraction.numerator).collect(),
            nonzero: Vec::new(),
        })
    }

    /// Rabinowitsch's trick: a new unknown z with z·h = 1, for the product h of what must not vanish. One unknown
    /// for each factor makes F4's matrices far wider.
    pub fn saturated(&self) -> Result<Self> {
        let mut system = self.clone();
        let mut factors = std::mem::take(&mut system.nonzero);
        if !factors.is_empty() {
            factors.push(system.circuit.new_input());
            let mut equation = system.circuit.product(&factors)?;
            equation.add_multiple(&IBig::NEG_ONE, &Expr::constant(IBig::ONE))?;
            system.equations.push(equation);
        }
        Ok(system)
    }

    /// A family's system with these values of its symbols.
    pub fn member(&self, symbols: &[u64]) -> Self {
        let (matrix, equations, nonzero) =
            (self.matrix.clone(), self.equations.clone(), self.nonzero.clone());
        Self { circuit: self.circuit.member(symbols), matrix, equations, nonzero }
    }

    /// [`Self::evaluate`], for a family.
    pub fn evaluate_members<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Element],
        symbols: &[R::Element],
        control: &Control,
    ) -> Result<Arranged<R::Element>> {
        let shifts = [&[ring.one()], symbols].concat();
        Ok(self.arrange(self.circuit.evaluate(ring, point, &shifts, &self.polynomials(), control)?))
    }

    pub fn variables(&self) -> usize {
        self.circuit.input_count()
    }

    pub fn columns(&self) -> usize {
        self.matrix.first().map_or(0, Vec::len)
    }

    /// The entries row by row, then the equations.
    pub fn polynomials(&self) -> Vec<&Expr> {
        self.matrix.iter().flatten().chain(&self.equations).collect()
    }

    /// Arranges a list in the order of [`Self::polynomials`] as the matrix and the equations.
    pub(crate) fn arrange<T>(&self, list: Vec<T>) -> Arranged<T> {
        let mut items = list.into_iter();
        (self.matrix.iter().map(|row| items.by_ref().take(row.len()).collect()).collect(), items.collect())
    }

    /// The matrix and the equations at a point, for T = 1.
    pub fn evaluate<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Element],
        control: &Control,
    ) -> Result<Arranged<R::Element>> {
        self.evaluate_members(ring, point, &[], control)
    }
}

fn integer_row(row: &[Fraction]) -> Result<Vec<Expr>> {
    let common = row.iter().try_fold(IBig::ONE, |common, entry| big::lcm(&common, &entry.denominator))?;
    row.iter().map(|entry| entry.numerator.scaled(&(&common / &entry.denominator))).collect()
}
