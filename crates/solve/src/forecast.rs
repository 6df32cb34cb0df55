//! The early refusal of a problem that will not fit in memory.
//!
//! Each stage has one function for its peak memory, and checks it before every Newton step. Here the same
//! functions are asked in advance.

use dashu_int::IBig;
use dashu_ratio::RBig;
use homotopy::DeterminantalHomotopy;
use kernels::big;
use model::Problem;
use model::newton::{HenselLift, Newton};
use model::problem::System;
use model::slp::Function;
use runtime::{Control, Result};

use crate::lift::digits_needed;

/// A problem with fewer points than its bound is not refused unless this share of their expected height is too much.
const LEAST_SHARE_OF_HEIGHT: f64 = 0.1;

pub(crate) struct Forecast<'a> {
    bound: &'a IBig,
    /// The expected height if the bound is attained, and there is a lift to Q.
    height: Option<f64>,
    /// The elements that a Newton step holds.
    values: f64,
    /// The memory that paths were refused, if they were. A refusal quotes the least that would do.
    pub(crate) by_paths: f64,
    control: &'a Control,
}

impl<'a> Forecast<'a> {
    pub(crate) fn new(system: &System, bound: &'a IBig, height: Option<f64>, control: &'a Control) -> Self {
        let values = system.circuit.value_count(&system.polynomials());
        Self {
            bound,
            height,
            values: Newton::expected_peak_values(values, system.kernel_unknowns()),
            by_paths: f64::INFINITY,
            control,
        }
    }

    pub(crate) fn bound(&self) -> f64 {
        self.bound.to_f64().value()
    }

    /// Fails unless the homotopy fits, with the lift of as many points as the bound.
    pub(crate) fn homotopy(&self, homotopy: &DeterminantalHomotopy) -> Result<()> {
        let stages = [homotopy.peak_bytes(self.values, self.control), self.lift_bytes(self.bound(), 1.0)];
        let bytes =
            if stages.iter().all(|bytes| bytes.is_finite()) { stages[0].max(stages[1]) } else { f64::MAX };
        let shown = match self.bound() < 1e15 {
            true => self.bound.to_string(),
            false => format!("10^{:.0}", big::log2(self.bound) * 2f64.log10()),
        };
        self.control.check_memory(
            bytes.min(self.by_paths),
            format_args!("this problem, with a bound of {shown} points,"),
        )
    }

    /// Fails if the lift of so many points is sure not to fit.
    pub(crate) fn lift(&self, total: usize) -> Result<()> {
        let (points, bound) = (total as f64, self.bound());
        let share = if points == bound { 1.0 } else { LEAST_SHARE_OF_HEIGHT * points / bound };
        let bytes = if share > 0.0 { self.lift_bytes(points, share) } else { 0.0 };
        let bytes = if points == bound { bytes.min(self.by_paths) } else { bytes };
        self.control.check_memory(bytes, format_args!("this problem, with {total} points,"))
    }

    /// Whether as many points as the bound could be found and held. FGLM takes about a byte for each pair of them.
    pub(crate) fn is_bound_within_reach(&self) -> bool {
        let bytes = [self.bound().powi(2), self.lift_bytes(self.bound(), 1.0)];
        bytes.iter().all(|&bytes| self.control.check_memory(bytes, "").is_ok())
    }

    fn lift_bytes(&self, points: f64, share_of_height: f64) -> f64 {
        self.height.map_or(0.0, |height| {
            let digits = digits_needed(height * share_of_height, points as usize, 48.0);
            HenselLift::peak_bytes(points, digits, self.values, self.control)
        })
    }
}

/// Fails at the limit on derived numbers, if equations that are linear in one variable after another imply too long a
/// one. The lift would take far longer to find that out.
pub(crate) fn check_forced_values(problem: &Problem, control: &Control) -> Result<()> {
    let (operations, n) = (&*problem.operations, problem.variables().len());
    let (mut point, mut is_known) = (vec![RBig::ZERO; n], vec![false; n]);
    // Each round finds the value of one more variable.
    'rounds: loop {
        let degrees = operations.degrees(|position| !is_known[position as usize]);
        for &equation in problem.equations.iter().filter(|&&equation| degrees[equation as usize] == 1) {
            let unknowns = operations.variables_of([equation]).into_iter().filter(|&i| !is_known[i]);
            let [i] = unknowns.collect::<Vec<_>>()[..] else { continue };
            let mut value_at = |x: RBig| {
                point[i] = x;
                Function::new(operations, equation, None).exact(&point, control)
            };
            let (at_one, at_zero) = (value_at(RBig::ONE)?, value_at(RBig::ZERO)?);
            if at_one != at_zero {
                (point[i], is_known[i]) = (&at_zero / (&at_zero - at_one), true);
                continue 'rounds;
            }
        }
        return Ok(());
    }
}
