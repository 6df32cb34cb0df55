//! Removal of constant rows and columns, which the start systems cannot take.

use dashu_int::IBig;

use super::{Degrees, System};
use crate::Result;
use crate::arith::matrix::{Matrix, transposed};
use crate::arith::{Prime, Random, big};
use crate::control::Control;
use crate::slp::Expr;

/// A system with what its degrees show.
pub(crate) struct Prepared {
    /// The system as given, and its true degrees.
    pub(crate) given: (System, Degrees),
    pub(crate) reduction: Reduction,
    /// The least known bound on the sum of the multiplicities of the isolated points.
    pub(crate) bound: IBig,
}

pub(crate) enum Reduction {
    /// A system with the same ideal, in which every row, column and equation has positive degree.
    Solvable(Box<System>, Degrees),
    /// There is no solution.
    Inconsistent,
    /// There are too few conditions for a solution to be isolated.
    Underdetermined,
}

impl Prepared {
    pub(crate) fn new(
        mut system: System,
        characteristic: Option<Prime>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let mut degrees = system.settle_degrees(characteristic, random, control)?;
        let given = (system.clone(), degrees.clone());
        let reduction = loop {
            if let Some(verdict) = degenerate(&system, &degrees) {
                break verdict;
            }
            let Some(pivot) = constant_pivot(&system.matrix, &degrees.entries) else {
                break Reduction::Solvable(Box::new(system), degrees);
            };
            system.matrix = eliminated(&system.matrix, pivot, characteristic, control)?;
            degrees = system.settle_degrees(characteristic, random, control)?;
        };
        let bound = match &reduction {
            Reduction::Solvable(_, degrees) => degrees.sharpest().count().min(given.1.sharpest().count()),
            _ => IBig::ZERO,
        };
        Ok(Self { given, reduction, bound })
    }
}

fn degenerate(system: &System, degrees: &Degrees) -> Option<Reduction> {
    let mut equations = system.equations.iter().zip(&degrees.equations);
    if system.matrix.is_empty() || equations.any(|(equation, &degree)| degree == 0 && !equation.is_zero()) {
        return Some(Reduction::Inconsistent);
    }
    let zero_row = system.matrix.iter().any(|row| row.iter().all(Expr::is_zero));
    let zero_column = (0..system.columns()).any(|j| system.matrix.iter().all(|row| row[j].is_zero()));
    (zero_row || zero_column || system.equations.iter().any(Expr::is_zero))
        .then_some(Reduction::Underdetermined)
}

/// A non-zero entry of a constant row or column, whose crossing line has the least degree.
fn constant_pivot(matrix: &Matrix<Expr>, degrees: &Matrix<usize>) -> Option<(usize, usize)> {
    let highest = |lines: &Matrix<usize>| -> Vec<usize> {
        lines.iter().filter_map(|line| line.iter().copied().max()).collect()
    };
    let (rows, columns) = (highest(degrees), highest(&transposed(degrees)));
    let places = (0..rows.len()).flat_map(|i| (0..columns.len()).map(move |j| (i, j)));
    let pivots = places.filter(|&(i, j)| rows[i].min(columns[j]) == 0 && !matrix[i][j].is_zero());
    pivots.min_by_key(|&(i, j)| rows[i] + columns[j])
}

/// The Schur complement of the pivot, with each row scaled to small integer coefficients.
fn eliminated(
    matrix: &Matrix<Expr>,
    (row, column): (usize, usize),
    characteristic: Option<Prime>,
    control: &Control,
) -> Result<Matrix<Expr>> {
    let others = |count: usize, pivot: usize| (0..count).filter(move |&index| index != pivot);
    let entry = |i: usize, j: usize| {
        control.check()?;
        let mut entry = matrix[i][j].expanded_product(&matrix[row][column])?;
        entry.add_multiple(&IBig::NEG_ONE, &matrix[i][column].expanded_product(&matrix[row][j])?)?;
        Ok(entry)
    };
    let reduced_row = |i: usize| {
        let entries: Vec<Expr> =
            others(matrix[i].len(), column).map(|j| entry(i, j)).collect::<Result<_>>()?;
        Ok(match characteristic {
            Some(prime) => entries.iter().map(|entry| entry.modulo(prime)).collect(),
            None => {
                let content = big::content(entries.iter().flat_map(Expr::terms).map(|term| term.1), control)?;
                entries
                    .iter()
                    .map(|entry| entry.map_coefficients(|coefficient| coefficient / &content))
                    .collect()
            }
        })
    };
    others(matrix.len(), row).map(reduced_row).collect()
}
