//! Scaling by powers of two, so that the numbers on a path are near 1 whatever the user's units.
//!
//! The unknowns are scaled so that the logarithms of all coefficients are least in the sense of least squares, as in
//! Meintjes and Morgan (1987). Each sum is then scaled by the length of its coefficient vector.

use std::collections::HashMap;

use algebra::Expr;
use algebra::sparse::{Atom, Monomial};
use dashu_int::IBig;
use kernels::big::log2;
use model::problem::System;
use model::slp::Circuit;
use runtime::{Control, Result};

/// The exponents are rounded, so the least-squares problem needs no exact solution.
const MOST_ITERATIONS: usize = 200;

/// One equation of the least-squares problem: unknowns with their weights, and the right-hand side.
type Row = (Vec<(usize, f64)>, f64);

/// For each variable x, an exponent e such that x/2^e is a better unknown.
pub(crate) fn variable_exponents(system: &System, control: &Control) -> Result<Vec<i64>> {
    let sums = system.circuit.needed_sums(&system.polynomials());
    let atoms = system.circuit.input_atoms().iter().chain(sums.iter().map(|(atom, _)| atom));
    let position: HashMap<Atom, usize> = atoms.copied().zip(0..).collect();
    // Beside the atoms, each row, column and equation has a scale.
    let first_column = position.len() + system.matrix.len();
    let first_equation = first_column + system.columns();
    let mut rows = Vec::new();
    let mut add = |sum: &Expr, scales: &[usize]| {
        rows.extend(sum.terms().map(|(monomial, coefficient)| {
            let factors = monomial.iter().map(|(atom, exponent)| (position[atom], f64::from(*exponent)));
            (factors.chain(scales.iter().map(|&scale| (scale, -1.0))).collect(), -log2(coefficient))
        }));
    };
    sums.iter().for_each(|(atom, sum)| add(sum, &[position[atom]]));
    for (i, row) in system.matrix.iter().enumerate() {
        row.iter().enumerate().for_each(|(j, entry)| add(entry, &[position.len() + i, first_column + j]));
    }
    system.equations.iter().enumerate().for_each(|(k, equation)| add(equation, &[first_equation + k]));
    let solution = least_squares(&rows, first_equation + system.equations.len(), control)?;
    Ok(solution[..system.variables()].iter().map(|exponent| exponent.round() as i64).collect())
}

/// Conjugate gradients on the normal equations (CGLS).
fn least_squares(rows: &[Row], unknowns: usize, control: &Control) -> Result<Vec<f64>> {
    let square = |vector: &[f64]| vector.iter().map(|x| x * x).sum::<f64>();
    let (mut solution, mut direction) = (vec![0.0; unknowns], vec![0.0; unknowns]);
    let mut residual: Vec<f64> = rows.iter().map(|row| row.1).collect();
    let mut previous = f64::INFINITY;
    for _ in 0..MOST_ITERATIONS {
        control.check()?;
        let mut gradient = vec![0.0; unknowns];
        for ((weights, _), rest) in rows.iter().zip(&residual) {
            weights.iter().for_each(|&(k, weight)| gradient[k] += weight * rest);
        }
        let size = square(&gradient);
        if size < 1e-4 {
            break;
        }
        direction.iter_mut().zip(gradient).for_each(|(old, new)| *old = new + size / previous * *old);
        let image = |(weights, _): &Row| weights.iter().map(|&(k, weight)| weight * direction[k]).sum();
        let image: Vec<f64> = rows.iter().map(image).collect();
        let step = size / square(&image);
        solution.iter_mut().zip(&direction).for_each(|(x, along)| *x += step * along);
        residual.iter_mut().zip(image).for_each(|(rest, along)| *rest -= step * along);
        previous = size;
    }
    Ok(solution)
}

/// For each atom, the exponent of the power of two that its value is divided by.
pub(crate) struct Exponents(HashMap<Atom, i64>);

impl Exponents {
    /// For the atoms that the polynomials need, given those of the unknowns.
    pub(crate) fn new(circuit: &Circuit, polynomials: &[&Expr], of_inputs: &[i64]) -> Self {
        let mut exponents =
            Self(circuit.input_atoms().iter().copied().zip(of_inputs.iter().copied()).collect());
        for (atom, sum) in circuit.needed_sums(polynomials) {
            exponents.0.insert(atom, exponents.of_sum(&sum).unwrap_or(0));
        }
        exponents
    }

    pub(crate) fn of_monomial(&self, monomial: &[(Atom, u32)]) -> i64 {
        monomial.iter().map(|(atom, exponent)| self.0[atom] * i64::from(*exponent)).sum()
    }

    /// About the logarithm of the length of the scaled coefficients; `None` for zero.
    pub(crate) fn of_sum(&self, sum: &Expr) -> Option<i64> {
        let size = |(monomial, coefficient): (&Monomial, &IBig)| {
            log2(coefficient) + self.of_monomial(monomial) as f64
        };
        let greatest = sum.terms().map(size).reduce(f64::max)?;
        let squares: f64 = sum.terms().map(|term| (2.0 * (size(term) - greatest)).exp2()).sum();
        Some((greatest + squares.log2() / 2.0).round() as i64)
    }
}
