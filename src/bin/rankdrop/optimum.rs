//! A minimum or maximum for a person.

use std::fmt::{self, Display, Formatter};

use rankdrop::{Optimality, Optimum, Sense};

use crate::decimal::Number;
use crate::rows::Row;
use crate::summary::{counted, wrap, write_certainty, write_rows};

pub struct OptimumSummary<'a> {
    pub optimum: &'a Optimum,
    /// The optimum's points, each with the value.
    pub rows: &'a [Row],
    pub digits: i64,
    pub all: bool,
}

impl Display for OptimumSummary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Optimum { variables, sense, verdict, certainty, reason, value, .. } = self.optimum;
        let (goal, best, limit, side) = match sense {
            Sense::Minimize => ("minimum", "least", "infimum", "below"),
            Sense::Maximize => ("maximum", "greatest", "supremum", "above"),
        };
        let value = self
            .rows
            .first()
            .map_or_else(|| value.as_ref().map(|it| Number::new(it, self.digits)), |row| row.value.clone());
        match (verdict, value) {
            (Optimality::Global, Some(value)) => writeln!(f, "The {goal} is {value}")?,
            (Optimality::Infimum, Some(value)) => writeln!(f, "The {limit} is {value}; no point attains it")?,
            (Optimality::Unbounded, _) => {
                writeln!(f, "There is no {goal}: the objective is unbounded {side}")?
            }
            (Optimality::Infeasible, _) => writeln!(f, "No real point meets the constraints")?,
            (_, Some(value)) => writeln!(f, "The {best} value found is {value}; it need not be the {goal}")?,
            (_, None) => writeln!(f, "No feasible point was found so far")?,
        }
        writeln!(f, "{}", wrap(&format!("Verdict: {} ({reason})", verdict.name())))?;
        write_certainty(f, *certainty)?;
        if !self.rows.is_empty() {
            writeln!(f, "\n{} found with this value", counted(self.rows.len(), "point"))?;
        }
        write_rows(f, variables, self.rows, self.all)
    }
}
