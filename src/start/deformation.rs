//! The homotopy (1 − T)·start + T·target, for start polynomials that are products of linear forms.

use dashu_int::IBig;

use crate::Result;
use crate::arith::Prime;
use crate::arith::matrix::Matrix;
use crate::control::Control;
use crate::problem::System;
use crate::slp::{Circuit, Expr};

/// A constant, then the coefficient of each variable.
pub(super) type LinearForm = Vec<u64>;

/// About how many terms of a sum cost as much as one product of series.
const TERMS_PER_PRODUCT: usize = 12;

/// Adds start polynomials to a target's circuit.
pub(super) struct Deformation<'a> {
    pub(super) circuit: Circuit,
    target: &'a System,
    prime: Prime,
    control: &'a Control,
    /// How many monomials the target forms anyway.
    monomials: usize,
}

impl<'a> Deformation<'a> {
    pub(super) fn new(target: &'a System, prime: Prime, control: &'a Control) -> Self {
        let monomials = target.circuit.value_count(&target.polynomials());
        Self { circuit: target.circuit.clone(), target, prime, control, monomials }
    }

    /// The product is multiplied out where that costs less than its factors and their derivatives,
    /// as it does beside a dense target, whose monomials it shares.
    pub(super) fn product(&mut self, forms: &[LinearForm]) -> Result<Expr> {
        const MOST_WORK: f64 = 3e6;
        let (n, degree) = (self.target.variables(), forms.len());
        let terms: f64 = (1..=n).map(|k| (degree + k) as f64 / k as f64).product();
        let affordable = (2 * self.monomials).max(TERMS_PER_PRODUCT * degree) as f64;
        let factors: Vec<Expr> =
            forms.iter().map(|form| linear(&self.circuit, form)).collect::<Result<_>>()?;
        if terms > affordable || terms * degree as f64 > MOST_WORK {
            return self.circuit.product(&factors);
        }
        factors.iter().try_fold(Expr::constant(IBig::ONE), |product, factor| {
            self.control.check()?;
            Ok(product.expanded_product(factor)?.modulo(self.prime))
        })
    }

    /// (1 − T)·start + T·f_ij.
    pub(super) fn entry(&self, start: &Expr, row: usize, column: usize) -> Result<Expr> {
        self.between(start, &self.target.matrix[row][column])
    }

    /// The homotopy with this matrix, whose equations start from the products of `equations`.
    pub(super) fn finish(mut self, matrix: Matrix<Expr>, equations: &[Vec<LinearForm>]) -> Result<System> {
        let targets = &self.target.equations;
        let equation = |(forms, target): (&Vec<LinearForm>, &Expr)| {
            self.product(forms).and_then(|start| self.between(&start, target))
        };
        let equations = equations.iter().zip(targets).map(equation).collect::<Result<_>>()?;
        Ok(System { circuit: self.circuit, matrix, equations })
    }

    fn between(&self, start: &Expr, target: &Expr) -> Result<Expr> {
        self.control.check()?;
        let mut difference = target.clone();
        difference.add_multiple(&IBig::NEG_ONE, start)?;
        let mut homotopy = difference.expanded_product(&self.circuit.t())?;
        homotopy.add_multiple(&IBig::ONE, start)?;
        Ok(homotopy)
    }
}

pub(super) fn linear(circuit: &Circuit, form: &[u64]) -> Result<Expr> {
    let mut sum = Expr::constant(form[0].into());
    for (position, &weight) in form[1..].iter().enumerate() {
        sum.add_multiple(&weight.into(), &circuit.input(position))?;
    }
    Ok(sum)
}
