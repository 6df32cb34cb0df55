//! The kernel form: the square system yᵀF(x) = 0, G(x) = 0, with y normalised. Where the rank of F drops by
//! exactly one, it has the same points as the minors, with the same multiplicities.

use algebra::Expr;
use dashu_int::IBig;
use kernels::matrix::{self, Matrix};
use kernels::{Algebra, Divide, Poly, Random, Ring};
use rand::RngExt;
use runtime::{Control, Result, StepError, StepResult, wire_struct};

use super::System;
use crate::slp::Circuit;

/// The unknowns are x, then y_1 … y_(p−1). The first entry of y is 1 − Σ normal_i·y_i.
pub struct KernelForm {
    pub circuit: Circuit,
    pub equations: Vec<Expr>,
    pub jacobian: Matrix<Expr>,
}

wire_struct!(KernelForm { circuit, equations, jacobian });

impl System {
    /// The number of unknowns of the kernel form.
    pub fn kernel_unknowns(&self) -> usize {
        self.variables() + self.matrix.len().saturating_sub(1)
    }

    /// A missing entry of `normal` is 0. Random multiples of any equations beyond the number of unknowns
    /// are added to the others, which almost always keeps a simple point simple.
    pub fn kernel_form(&self, normal: &[u64], random: &mut Random, control: &Control) -> Result<KernelForm> {
        let mut circuit = self.circuit.clone();
        let mut kernel = vec![Expr::constant(IBig::ONE)];
        kernel.extend(self.matrix.iter().skip(1).map(|_| circuit.new_input()));
        for (i, &weight) in normal.iter().enumerate() {
            let y = kernel[i + 1].clone();
            kernel[0].add_multiple(&-IBig::from(weight), &y)?;
        }
        let mut equations = vec![Expr::default(); self.columns()];
        for (row, y) in self.matrix.iter().zip(&kernel) {
            for (equation, entry) in equations.iter_mut().zip(row) {
                equation.add_multiple(&IBig::ONE, &circuit.mul(y, entry)?)?;
            }
        }
        equations.extend(self.equations.iter().cloned());
        let size = circuit.input_count();
        for extra in equations.split_off(size) {
            let extra = circuit.share(&extra);
            for equation in &mut equations {
                equation.add_multiple(&random.random::<u32>().into(), &extra)?;
            }
        }
        let mut jacobian = circuit.gradients(&equations.iter().collect::<Vec<_>>(), size, control)?;
        // With linear entries expanded, all q columns share the same few products y_i·x_k.
        let q = self.columns();
        for polynomial in jacobian[..q].iter_mut().flatten().chain(&mut equations[..q]) {
            control.check()?;
            *polynomial = circuit.with_linear_sums_expanded(polynomial)?;
        }
        Ok(KernelForm { circuit, equations, jacobian })
    }

    /// For points where the rank is p − 1, a `normal` that is valid at all of them, and their y_1 … y_(p−1).
    /// The normal 0, which means y_0 = 1, is the cheapest to evaluate and is tried first.
    pub(crate) fn kernel_at(
        &self,
        algebra: &Algebra,
        point: &[Poly],
        t: u64,
        random: &mut Random,
        control: &Control,
    ) -> StepResult<(Vec<u64>, Vec<Poly>)> {
        let size = self.matrix.len();
        if size <= 1 {
            return Ok(Default::default());
        }
        let values = self.circuit.evaluate(
            algebra,
            point,
            &[algebra.integer(&t.into())],
            &self.polynomials(),
            control,
        )?;
        let columns = matrix::transposed(&self.arrange(values).0);
        for normal in [vec![0; size - 1], algebra.field.draw_many(size - 1, random)] {
            // yᵀF = 0 and the normalisation determine y; the last column is the right-hand side.
            let weights =
                [1].iter().chain(&normal).chain(&[1]).map(|&weight| algebra.integer(&weight.into()));
            let homogeneous = columns.iter().map(|column| [&column[..], &[Vec::new()]].concat());
            let mut rows: Matrix<Poly> = [weights.collect()].into_iter().chain(homogeneous).collect();
            control
                .check_memory(algebra.element_bytes() * (rows.len() * size) as f64, "the kernel vector")?;
            match matrix::row_reduce(algebra, &mut rows, size, control) {
                Ok(pivots) if pivots.len() == size => {
                    return Ok((normal, rows[1..size].iter_mut().filter_map(Vec::pop).collect()));
                }
                Ok(_) | Err(StepError::Split(_)) => {}
                Err(error) => return Err(error),
            }
        }
        Err(StepError::Unlucky("the kernel vector could not be normalised"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{control, long_field, random, small_points, system};

    #[test]
    fn the_kernel_vector_solves_the_kernel_form_also_where_its_first_entry_is_zero() {
        let (field, control, system) = (&long_field(), control(), system("x", "x - 1, 3; 0, x - 2", ""));
        for (points, has_zero_entry) in [(&[[1]][..], false), (&[[1], [2]], true)] {
            let points = small_points(field, points);
            let algebra = Algebra::new(field, &points.w, &control).unwrap();
            let (normal, y) =
                system.kernel_at(&algebra, &points.coordinates, 1, &mut random(), &control).unwrap();
            assert_eq!(normal != [0], has_zero_entry);
            let form = system.kernel_form(&normal, &mut random(), &control).unwrap();
            let (unknowns, equations) =
                ([points.coordinates, y].concat(), form.equations.iter().collect::<Vec<_>>());
            let values = form.circuit.evaluate(&algebra, &unknowns, &[], &equations, &control).unwrap();
            assert!(values.len() == 2 && values.iter().all(Vec::is_empty));
        }
    }
}
