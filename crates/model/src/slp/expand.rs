//! The polynomials of a program, multiplied out. The variable at position i is the atom i.

use algebra::Expr;
use algebra::expansion::Expansion;
use runtime::{Control, Result};

use super::{Circuit, Fraction, Operations};

/// A positive multiple of each of these polynomials over Q, multiplied out; `None` for one that is too long.
pub fn expanded(operations: &Operations, outputs: &[u32], control: &Control) -> Result<Vec<Option<Expr>>> {
    let (circuit, fractions) = Circuit::from_operations(operations, outputs, None, None, control)?;
    let inputs: Vec<Expr> = (0..circuit.input_count()).map(|i| circuit.input(i)).collect();
    let expand = |fraction: &Fraction| {
        let ring = Expansion::new(None, control);
        let mut values = circuit.evaluate(&ring, &inputs, &[], &[&fraction.numerator], control)?;
        Ok(values.pop().filter(|_| !ring.is_exhausted()))
    };
    fractions.iter().map(expand).collect()
}
