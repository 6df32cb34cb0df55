//! Whether points modulo a prime solve a system, and whether they are simple, by the Jacobian criterion.
//! All points are tested at once in F_P[Y]/w, which is split where they differ (dynamic evaluation).

use algebra::Expr;
use kernels::matrix::{self, Matrix};
use kernels::{Algebra, Divide, Field, Poly, Ring, poly};
use runtime::{Control, Result, StepResult};

use super::System;
use crate::slp::Circuit;

impl System {
    /// Whether the system holds at every root of the squarefree `w`, where the variables have the
    /// values `point`. `shifts` has T and its other powers; missing ones are 1.
    pub fn holds_at(
        &self,
        field: &Field,
        w: &[u64],
        point: &[Poly],
        shifts: &[u64],
        control: &Control,
    ) -> StepResult<bool> {
        if w.len() == 1 {
            return Ok(true);
        }
        let (algebra, polynomials) = (Algebra::new(field, w, control)?, self.polynomials());
        control.check_memory(
            algebra.element_bytes() * self.circuit.value_count(&polynomials) as f64,
            "checking the points",
        )?;

        let (entries, equations) = self.arrange(self.circuit.evaluate(
            &algebra,
            point,
            &constants(shifts),
            &polynomials,
            control,
        )?);
        if equations.iter().any(|value| !value.is_empty()) {
            return Ok(false);
        }
        let ranks = Algebra::over_factors(field, w, control, |part| {
            let entries = entries.iter().map(|row| part.reduce_all(row)).collect::<Result<_>>()?;
            matrix::rank(part, entries, control)
        })?;
        Ok(entries.is_empty() || ranks.iter().all(|(_, rank)| *rank < entries.len()))
    }

    /// For each of some polynomials of the circuit, the factor of the squarefree `w` at whose points it vanishes.
    pub fn zeros(
        &self,
        polynomials: &[Expr],
        field: &Field,
        w: &[u64],
        point: &[Poly],
        control: &Control,
    ) -> Result<Vec<Poly>> {
        if w.len() == 1 || polynomials.is_empty() {
            return Ok(vec![vec![1]; polynomials.len()]);
        }
        let (algebra, polynomials) =
            (Algebra::new(field, w, control)?, polynomials.iter().collect::<Vec<_>>());
        control.check_memory(
            algebra.element_bytes() * self.circuit.value_count(&polynomials) as f64,
            "checking the points",
        )?;
        let values =
            self.circuit.evaluate(&algebra, &algebra.reduce_all(point)?, &[], &polynomials, control)?;
        values.iter().map(|value| poly::gcd(field, w, value, control)).collect()
    }
}

fn constants(residues: &[u64]) -> Vec<Poly> {
    residues.iter().map(|&residue| poly::trimmed(vec![residue])).collect()
}

/// A system with the gradients that the Jacobian criterion needs.
pub struct Regularity<'a> {
    system: &'a System,
    circuit: Circuit,
    gradients: Matrix<Expr>,
}

impl<'a> Regularity<'a> {
    pub fn new(system: &'a System, control: &Control) -> Result<Self> {
        let mut circuit = system.circuit.clone();
        let gradients = circuit.gradients(&system.polynomials(), system.variables(), control)?;
        Ok(Self { system, circuit, gradients })
    }

    /// The factor of the squarefree `w` whose points are simple. They must all solve the system.
    pub fn simple_factor(
        &self,
        field: &Field,
        w: &[u64],
        point: &[Poly],
        shifts: &[u64],
        control: &Control,
    ) -> StepResult<Poly> {
        if w.len() == 1 {
            return Ok(vec![1]);
        }
        let algebra = Algebra::new(field, w, control)?;
        let entries = self.system.matrix.iter().flatten();
        let polynomials: Vec<&Expr> = self.gradients.iter().flatten().chain(entries).collect();
        control.check_memory(
            2.0 * algebra.element_bytes() * self.circuit.value_count(&polynomials) as f64,
            "the Jacobian test",
        )?;
        let values = self.circuit.evaluate(
            &algebra,
            &algebra.reduce_all(point)?,
            &constants(shifts),
            &polynomials,
            control,
        )?;
        let parts = Algebra::over_factors(field, w, control, |part| {
            self.is_simple(part, part.reduce_all(&values)?, control)
        })?;
        Ok(parts
            .iter()
            .filter(|(_, simple)| *simple)
            .try_fold(vec![1], |product, (factor, _)| poly::mul(field, &product, factor))?)
    }

    /// A point is simple when the rank drops by exactly one and the kernel form's Jacobian matrix has
    /// full rank, but for the scaling of y.
    fn is_simple(&self, algebra: &Algebra, mut values: Vec<Poly>, control: &Control) -> StepResult<bool> {
        let n = self.system.variables();
        let entries = self.system.arrange(values.split_off(self.gradients.len() * n)).0;
        let (entry_gradients, equation_gradients) = self.system.arrange(values.chunks(n).collect());
        let kernel = matrix::left_kernel(algebra, &entries, control)?;
        if kernel.len() > 1 {
            return Ok(false);
        }
        let mut jacobian: Matrix<Poly> = Vec::new();
        for j in 0..self.system.columns() {
            let mut row = vec![Vec::new(); n];
            for (y, gradients) in kernel.iter().flatten().zip(&entry_gradients) {
                row.iter_mut()
                    .zip(gradients[j])
                    .try_for_each(|(sum, derivative)| algebra.add_product(sum, y, derivative))?;
            }
            row.extend(entries.iter().map(|entries| entries[j].clone()));
            jacobian.push(row);
        }
        let padded = |gradient: &&[Poly]| [gradient, &vec![Vec::new(); entries.len()][..]].concat();
        jacobian.extend(equation_gradients.iter().map(padded));
        Ok(matrix::rank(algebra, jacobian, control)? == n + entries.len() - kernel.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{control, long_field, small_points, system};

    #[test]
    fn one_false_point_is_noticed_and_only_simple_points_are_kept() {
        // The rank drops by one at the simple root 1 and the double root 2, and by two at 3.
        let (field, control) = (&long_field(), control());
        let system = system("x", "(x - 1)*(x - 3), 0; 0, (x - 2)^2*(x - 3)", "");
        let [right, wrong] = [[[1], [2], [3]], [[1], [2], [4]]].map(|points| small_points(field, &points));
        assert!(system.holds_at(field, &right.w, &right.coordinates, &[], &control).unwrap());
        assert!(!system.holds_at(field, &wrong.w, &wrong.coordinates, &[], &control).unwrap());
        let regularity = Regularity::new(&system, &control).unwrap();
        let simple = regularity.simple_factor(field, &right.w, &right.coordinates, &[], &control).unwrap();
        assert_eq!(simple, [field.neg(1), 1]);
    }
}
