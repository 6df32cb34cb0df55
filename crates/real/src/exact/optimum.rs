//! An optimal value as an exact number.

use std::sync::Arc;

use kernels::big::inner_integer;
use model::Polynomial;
use runtime::{Control, Error, Options, Result};

use super::{AlgebraicNumber, ExactPoints, OBJECTIVE, Table};
use crate::Optimum;
use crate::roots::{checked_precision, real_roots};

impl Optimum {
    /// The [`Self::value`] with its minimal polynomial. It fails if there is none, and if the value was certified
    /// without an exact solution.
    pub fn exact_value(&self, precision_bits: u64, options: &Options) -> Result<AlgebraicNumber> {
        Control::run(options, |control| {
            let precision = checked_precision(precision_bits)?;
            let no_value =
                || Error::input(format!("there is no optimal value: the verdict is {}", self.verdict.name()));
            let value = self.value.as_ref().ok_or_else(no_value)?;
            if value.low == value.high {
                let linear = vec![-inner_integer(value.low.numer()), inner_integer(value.low.denom())];
                return Ok(
                    AlgebraicNumber::roots(&Arc::new(Polynomial::new(linear)), precision, control)?.remove(0)
                );
            }
            let exact = self.exact.as_deref().ok_or_else(|| {
                Error::limit("the optimal value was certified without an exact solution, so its minimal polynomial is not known")
            })?;
            let mut table =
                Table { headings: Vec::new(), functions: Vec::new(), precision, seed: options.seed };
            table.push_objective(&exact.problem);
            let roots = real_roots(&exact.solution, control)?;
            let point = roots.points(0, control)?.swap_remove(exact.position);
            Ok(table.rows(&exact.solution, vec![point], false, control)?.remove(0).remove(0))
        })
    }
}

/// An optimal value as a table.
impl From<AlgebraicNumber> for ExactPoints {
    fn from(value: AlgebraicNumber) -> Self {
        Self { columns: vec![OBJECTIVE.to_owned()], points: vec![vec![value]] }
    }
}
