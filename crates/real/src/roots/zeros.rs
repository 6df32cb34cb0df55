//! The exact test for zero at a real point, which ball arithmetic alone cannot make.
//!
//! A gcd splits w into the factor where a function vanishes and its cofactor. As w is squarefree, the cofactor has a
//! sign exactly at the function's zeros.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use algebra::ball::Ball;
use algebra::integer_polynomial::{exact_quotient, primitive};
use dashu_int::IBig;
use model::Solution;
use model::slp::{Function, Operations};
use runtime::{Control, Result};
use solve::proof;

/// Where a function vanishes. That is found for each solution when it is first needed.
pub(crate) struct Zeros<'a> {
    pub(super) function: &'a Function<'a>,
    cofactors: HashMap<*const Solution, Vec<IBig>>,
}

impl<'a> Zeros<'a> {
    pub(crate) fn new(function: &'a Function<'a>) -> Self {
        Self { function, cofactors: HashMap::new() }
    }

    /// w without the roots at which the function vanishes.
    pub(super) fn cofactor(&mut self, solution: &Solution, control: &Control) -> Result<&[IBig]> {
        Ok(match self.cofactors.entry(solution) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                // A function of the coordinates need not have names for them.
                let variables = solution.variables().to_vec();
                let operations = Operations { variables, ..self.function.operations.clone() };
                let zeros = proof::zeros_of(&operations, self.function.numerator, solution, control)?;
                let cofactor =
                    exact_quotient(&primitive(solution.w().integers(), control)?, &zeros, control)?;
                unknown.insert(cofactor.expect("the zeros are a factor of w"))
            }
        })
    }
}

/// Whether a number that was enclosed to `precision` bits is so near zero that few of its digits are known, or none.
pub(crate) fn lacks_digits(ball: &Ball, precision: i64) -> bool {
    !ball.radius.is_zero() && ball.accuracy() <= (precision / 4).min(16)
}

/// The precision that gives a number `precision` significant bits, from a ball around it that excludes zero.
pub(crate) fn precision_for_digits(ball: &Ball, precision: i64) -> i64 {
    precision + 4 - ball.least_size().expect("the ball excludes zero").min(0)
}
