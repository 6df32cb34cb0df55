//! A guess at the length of the answer's coefficients. It plans the lift, and no result depends on it.

use dashu_int::IBig;

use super::{Degrees, System};
use crate::Result;
use crate::arith::{Ring, big};
use crate::control::Control;

/// The bits expected when the input is dense and has as many points as the bound.
pub(crate) fn expected_height(system: &System, degrees: &Degrees, control: &Control) -> Result<f64> {
    let (entries, equations) = system.arrange(heights(system, control)?);
    let determinant = 0.5 * (entries.len() as f64).log2();
    let profile = degrees.sharpest();
    if std::env::var("RD_FIT").is_ok() {
        eprintln!(
            "FIT {} {} {} {} {} {}",
            profile.weighted_count(|i, j| entries[i][j], |k| equations[k]),
            profile.weighted_count(|_, _| 1.0, |_| 0.0),
            profile.weighted_count(|_, _| 0.0, |_| 1.0),
            entries.len(),
            system.variables(),
            profile.count()
        );
    }
    Ok(profile.weighted_count(|i, j| entries[i][j] + determinant - 0.8, |k| equations[k] - 0.8).max(0.0))
}

/// For each polynomial, about the logarithm of the Euclidean norm of its coefficients.
pub(crate) fn heights(system: &System, control: &Control) -> Result<Vec<f64>> {
    let inputs = vec![0.0; system.variables()];
    let logarithms = system.circuit.evaluate(&Norms, &inputs, &[], &system.polynomials(), control)?;
    Ok(logarithms.into_iter().map(|logarithm| logarithm.max(0.0)).collect())
}

/// Logarithms of norms, as if all summands were orthogonal.
struct Norms;

impl Ring for Norms {
    type Element = f64;

    fn integer(&self, value: &IBig) -> f64 {
        big::log2(value)
    }

    fn is_zero(&self, a: &f64) -> bool {
        *a == f64::NEG_INFINITY
    }

    fn add_multiple(&self, a: &mut f64, factor: &IBig, b: &f64) {
        let term = big::log2(factor) + b;
        if !self.is_zero(&term) {
            *a = a.max(term) + 0.5 * (1.0 + (-2.0 * (*a - term).abs()).exp2()).log2();
        }
    }

    fn mul(&self, a: &f64, b: &f64) -> Result<f64> {
        Ok(a + b)
    }
}
