//! One step of Newton's iteration: from a simple solution of a square system modulo B^k to one modulo
//! B^2k. The system is evaluated to 2k digits, and its Jacobian matrix only to k.

use algebra::Expr;
use kernels::series::{Digits, Radix, SeriesRing, View, views};
use runtime::{Result, StepError, StepResult};

use super::{Approximation, InverseJacobian, IsEnough};
use crate::problem::KernelForm;
use crate::slp::{Coefficients, Setting, Tape};

/// A square system and its Jacobian matrix, compiled for one radix.
pub struct Newton {
    pub(super) tape: Tape,
    pub(super) coefficients: Coefficients,
    pub(super) size: usize,
    /// How many times the linear solve halves its digits before it uses the inverse matrix.
    pub(super) halvings: u32,
}

impl Newton {
    /// For points with series as coordinates, eight at a time.
    pub fn in_lanes(form: &KernelForm, radix: &Radix) -> Result<Self> {
        let setting = Setting { sum_cost: SeriesRing::sum_cost(false), most_factors: 64, root: None };
        // The transforms of the Jacobian matrix are cached here, which makes a product by it cheaper.
        Self::new(form, radix, setting, 0.4)
    }

    /// For complex points in fixed point, eight at a time.
    pub fn in_complex_lanes(form: &KernelForm, radix: &Radix) -> Result<Self> {
        Self::new(
            form,
            radix,
            Setting { sum_cost: SeriesRing::sum_cost(false), most_factors: 32, root: None },
            1.2,
        )
    }

    /// For points with polynomials modulo w as coordinates. The unknown at `root`, if any, is Y itself.
    pub(super) fn in_quotient(form: &KernelForm, radix: &Radix, root: Option<usize>) -> Result<Self> {
        // Elements of a quotient are large, so few are formed at once.
        Self::new(form, radix, Setting { sum_cost: SeriesRing::sum_cost(true), most_factors: 16, root }, 1.0)
    }

    /// `entry_cost` is that of one entry in a matrix-vector product, in the units of `setting`.
    fn new(form: &KernelForm, radix: &Radix, setting: Setting, entry_cost: f64) -> Result<Self> {
        let equations: Vec<&Expr> = form.equations.iter().collect();
        let jacobian: Vec<&Expr> = form.jacobian.iter().flatten().collect();
        let tape = Tape::new(&form.circuit, &equations, &jacobian, setting, radix.control)?;
        // Each halving adds a matrix-vector product and halves the cost of the inverse: balance the two.
        let (size, entries) =
            (equations.len() as f64, jacobian.iter().filter(|entry| !entry.is_zero()).count());
        let product_cost = size * (setting.sum_cost + 1.0) + entries as f64 * entry_cost;
        let inverse_cost = 1.5 * size * size * (setting.sum_cost + 2.0 + size / 6.0);
        let halvings = (inverse_cost / product_cost).log2().round().max(0.0) as u32;
        Ok(Self { coefficients: tape.coefficients(radix)?, tape, size: equations.len(), halvings })
    }

    /// See [`Tape::overhang`].
    pub(super) fn overhang(&self) -> usize {
        self.tape.overhang()
    }

    /// About how many elements of the target precision a step holds at once.
    pub fn peak_values(&self) -> f64 {
        Self::values_held(self.tape.peak_values(), self.size, self.halvings)
    }

    /// [`Self::peak_values`] for a system that is not compiled yet, which has `size` unknowns and
    /// computes `values` monomials and sums. A tape seldom holds more than a hundred of them at once.
    pub fn expected_peak_values(values: usize, size: usize) -> f64 {
        Self::values_held(values.min(100) as f64, size, 3)
    }

    /// The tape's values, three vectors, and the inverse matrix at its lower precision.
    fn values_held(tape_values: f64, size: usize, halvings: u32) -> f64 {
        tape_values + size as f64 * (3.0 + size as f64 / f64::from(1 << halvings))
    }

    /// For a point that is right to `known` digits, the δ such that point − B^known·δ is right to
    /// `target` digits, which is at most twice as many. From no digits, it gains one power of the prime.
    /// `valuations` has the exponent of each power of T in the circuit.
    pub fn correction(
        &self,
        ring: &SeriesRing,
        valuations: &[usize],
        point: &[Digits],
        [known, target]: [usize; 2],
        inverse: &mut InverseJacobian,
        is_enough: Option<IsEnough>,
    ) -> StepResult<Approximation> {
        let gain = target - known;
        let values = self.tape.evaluate(ring, &self.coefficients, valuations, point, [target, gain])?;
        let outputs = values.outputs();
        let (residual, jacobian) = outputs.split_at(self.size);
        let reduced = ring.reduced(residual, target)?;
        let residual = reduced.as_ref().map_or_else(|| residual.to_vec(), |reduced| views(reduced));
        if !residual.iter().all(|value| value.truncated(known).is_zero()) {
            return Err(StepError::Unlucky("a point of Newton's iteration did not solve its system"));
        }
        // Transforms of fewer than four digits are no cheaper, and J has only `known` right digits.
        inverse.extend(ring, jacobian, gain.div_ceil(1 << self.halvings).max(gain.min(4)).min(known))?;
        let residual: Vec<View> = residual.iter().map(|value| value.shifted_down(known)).collect();
        Ok(inverse.solve(ring, jacobian, &residual, gain, is_enough)?)
    }
}
