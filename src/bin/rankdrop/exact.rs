//! Algebraic numbers for a person: closed forms, and else roots of polynomials that are listed below.

use std::fmt::{self, Display, Formatter};

use rankdrop::{AlgebraicNumber, ExactPoints};

use crate::summary::{TABLE_LINES, WIDTH, describe_polynomial, write_table};
use crate::table::Table;

pub struct ExactSummary<'a> {
    pub exact: &'a ExactPoints,
    pub all: bool,
}

impl Display for ExactSummary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { exact, all } = *self;
        if exact.points.is_empty() {
            return Ok(());
        }
        let ((polynomials, positions), mut named) = (exact.polynomials(), Vec::new());
        let mut cell = |(number, &position): (&AlgebraicNumber, &usize)| {
            if let Some(formula) = number.closed_form().filter(|formula| all || formula.len() < WIDTH - 20) {
                return formula.to_owned();
            }
            let name = named.iter().position(|&known| known == position).unwrap_or_else(|| {
                named.push(position);
                named.len() - 1
            });
            format!("root of p{} near {}", name + 1, number.approximation())
        };
        let rows = exact
            .points
            .iter()
            .zip(&positions)
            .map(|(point, positions)| point.iter().zip(positions).map(&mut cell).collect());
        writeln!(f, "\nExactly:")?;
        write_table(f, &Table { headings: exact.columns.clone(), rows: rows.collect(), omitted: 0 }, all)?;
        let shown = if all { named.len() } else { TABLE_LINES / 2 };
        for (&position, number) in named.iter().zip(1..).take(shown) {
            writeln!(f, "p{number}(t) = {}", describe_polynomial(polynomials[position], all))?;
        }
        match named.len().saturating_sub(shown) {
            0 => Ok(()),
            more => writeln!(f, "... {more} more polynomials; --all lists them"),
        }
    }
}
