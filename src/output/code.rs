//! What the writers of code for other systems share.

use std::fmt::{self, Formatter};

use model::json::Field;

/// What one format writes.
pub(super) struct Document<'a> {
    pub(super) fields: Vec<Field<'a>>,
    pub(super) characteristic: u64,
    variables: &'a [String],
}

impl<'a> Document<'a> {
    pub(super) fn new(fields: Vec<Field<'a>>, solution: &'a crate::Solution) -> Self {
        Self { fields, characteristic: solution.characteristic, variables: &solution.variables }
    }

    /// A name for the parameter that no variable has: `stem`, or else `stem` with a number.
    pub(super) fn parameter(&self, stem: &str) -> String {
        let mut name = stem.to_owned();
        for number in 0.. {
            if !self.variables.contains(&name) {
                break;
            }
            name = format!("{stem}{number}");
        }
        name
    }
}

/// The comment at the top of exported code.
pub(super) fn write_preface(f: &mut Formatter<'_>, comment: &str, parameter: &str) -> fmt::Result {
    writeln!(f, "{comment} A result of rankdrop. At each root {parameter} of w there is one point:")?;
    writeln!(f, "{comment} the variables, in order, are the entries of v divided by denominator.")
}

/// Writes a polynomial as a sum, highest degree first.
pub(super) fn write_sum(f: &mut Formatter<'_>, coefficients: &[String], parameter: &str) -> fmt::Result {
    const LINE: usize = 80;
    let (mut first, mut column) = (true, 0);
    for (degree, coefficient) in coefficients.iter().enumerate().rev().filter(|(_, c)| *c != "0") {
        let size = coefficient.trim_start_matches('-');
        match (size.len() < coefficient.len(), first) {
            (false, true) => {}
            (true, true) => f.write_str("-")?,
            (negative, false) => {
                f.write_str(if negative { " -" } else { " +" })?;
                column = if column > LINE { 0 } else { column };
                f.write_str(if column == 0 { "\n    " } else { " " })?;
            }
        }
        match (degree, size) {
            (0, _) => f.write_str(size)?,
            (_, "1") => f.write_str(parameter)?,
            _ => write!(f, "{size}*{parameter}")?,
        }
        if degree > 1 {
            write!(f, "^{degree}")?;
        }
        (first, column) = (false, column + size.len() + 8);
    }
    if first { f.write_str("0") } else { Ok(()) }
}
