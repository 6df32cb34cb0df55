//! A problem as polynomials over Z.

use algebra::Expr;
use dashu_int::IBig;
use kernels::matrix::Matrix;
use kernels::{Prime, Ring, big};
use runtime::{Control, Result, wire_struct};

use super::minors::minors;
use super::{Objective, Problem, Rank};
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
    /// The problem with each row and equation cleared of denominators, which keeps its ideal. Unless it has the
    /// paper's shape, its minors follow the equations, and there is no matrix.
    pub fn new(problem: &Problem, characteristic: Option<Prime>, control: &Control) -> Result<Self> {
        let (n, s) = (problem.variables().len(), problem.equations.len());
        let (rows, equations, is_objective) = match &problem.rank {
            Rank::Matrix { rows, .. } => (rows.clone(), &problem.equations[..], false),
            Rank::Objective(_) if s >= n => (vec![problem.equations.clone()], &[][..], false),
            Rank::Objective(Objective { quotient: Some((_, gradient)), .. }) => {
                (vec![gradient.clone()], &problem.equations[..], true)
            }
            Rank::Objective(objective) => (vec![vec![objective.numerator]], &problem.equations[..], true),
        };
        let outputs = [&rows.concat(), equations, &problem.nonzero].concat();
        let (mut circuit, mut entries) =
            Circuit::from_operations(&problem.operations, &outputs, None, characteristic, control)?;
        let mut take = |count: usize| -> Vec<Expr> {
            entries.drain(entries.len() - count..).map(|fraction| fraction.numerator).collect()
        };
        let (nonzero, mut equations) = (take(problem.nonzero.len()), take(equations.len()));
        let mut matrix: Matrix<Expr> =
            entries.chunks(rows[0].len()).map(integer_row).collect::<Result<_>>()?;
        if is_objective {
            // A quotient comes with its gradient.
            let is_polynomial = matches!(problem.rank, Rank::Objective(Objective { quotient: None, .. }));
            let objective = matrix.pop_if(|_| is_polynomial).unwrap_or_default();
            matrix.extend(circuit.gradients(
                &objective.iter().chain(&equations).collect::<Vec<_>>(),
                n,
                control,
            )?);
        }
        let most = if let Rank::Matrix { most, .. } = problem.rank { most } else { matrix.len() - 1 };
        if most + 1 < matrix.len() || problem.is_overdetermined() {
            equations.extend(minors(&mut circuit, &std::mem::take(&mut matrix), most + 1, control)?);
        }
        Ok(Self { circuit, matrix, equations, nonzero })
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
        Ok(self.arrange(self.circuit.evaluate(ring, point, &[], &self.polynomials(), control)?))
    }
}

fn integer_row(row: &[Fraction]) -> Result<Vec<Expr>> {
    let common = row.iter().try_fold(IBig::ONE, |common, entry| big::lcm(&common, &entry.denominator))?;
    row.iter().map(|entry| entry.numerator.scaled(&(&common / &entry.denominator))).collect()
}
