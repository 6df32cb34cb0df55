//! Gaussian elimination of a constant row or column. The Schur complement of a non-zero constant has the
//! same ideal of maximal minors, and often a lower bound.

use algebra::Expr;
use dashu_int::IBig;
use kernels::matrix::{Matrix, transposed};
use kernels::{Prime, big};
use runtime::{Control, Result};

use super::{Degrees, System};

impl System {
    /// Whether a row or a column is zero. There are then fewer conditions than variables.
    pub fn has_zero_line(&self) -> bool {
        self.matrix.iter().any(|row| row.iter().all(Expr::is_zero))
            || (0..self.columns()).any(|j| self.matrix.iter().all(|row| row[j].is_zero()))
    }

    /// A non-zero entry of a constant row or column. Of those, it is one whose crossing column or row has the
    /// least degree, since the elimination adds that line to all others.
    pub fn constant_pivot(&self, degrees: &Degrees) -> Option<(usize, usize)> {
        let highest = |lines: &Matrix<usize>| -> Vec<usize> {
            lines.iter().filter_map(|line| line.iter().copied().max()).collect()
        };
        let (rows, columns) = (highest(&degrees.entries), highest(&transposed(&degrees.entries)));
        let is_unit = |entry: &Expr| entry.as_constant().is_some_and(|value| !value.is_zero());
        let places = (0..rows.len()).flat_map(|i| (0..columns.len()).map(move |j| (i, j)));
        let pivots = places.filter(|&(i, j)| rows[i].min(columns[j]) == 0 && is_unit(&self.matrix[i][j]));
        pivots.min_by_key(|&(i, j)| rows[i] + columns[j])
    }

    /// Replaces the matrix by the Schur complement of a [`Self::constant_pivot`].
    pub fn eliminate(
        &mut self,
        (i, j): (usize, usize),
        characteristic: Option<Prime>,
        control: &Control,
    ) -> Result<()> {
        let mut pivot_row = self.matrix.remove(i);
        let pivot = pivot_row.remove(j);
        for row in &mut self.matrix {
            let crossing = row.remove(j);
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                control.check()?;
                *entry = entry.expanded_product(&pivot)?;
                entry.add_multiple(&IBig::NEG_ONE, &crossing.expanded_product(above)?)?;
            }
            // Otherwise the coefficients would double in length with each elimination.
            if let Some(prime) = characteristic {
                row.iter_mut().for_each(|entry| *entry = entry.modulo(prime));
            } else {
                let content = big::content(row.iter().flat_map(Expr::terms).map(|term| term.1), control)?;
                row.iter_mut().for_each(|entry| *entry = entry.map_coefficients(|c| c / &content));
            }
        }
        Ok(())
    }
}
