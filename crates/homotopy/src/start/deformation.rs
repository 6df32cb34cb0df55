//! The homotopy (1 − T)·start + T·target, for start polynomials that are products of linear forms.

use algebra::Expr;
use dashu_int::IBig;
use kernels::Prime;
use kernels::matrix::Matrix;
use model::problem::System;
use model::slp::Circuit;
use runtime::{Control, Result};

/// A constant, then the coefficient of each variable.
pub(crate) type LinearForm = Vec<u64>;

/// Start points of the kernel form, whose branches all solve the same system.
pub(crate) struct StartGroup {
    /// The exponent of each power of T in the circuit. They differ between groups in the staircase only.
    pub(crate) valuations: Vec<usize>,
    pub(crate) points: Vec<Vec<u64>>,
}

/// About how many terms of a sum cost as much as one product of series.
const TERMS_PER_PRODUCT: usize = 12;

/// Adds start polynomials to a target's circuit.
pub(super) struct Deformation<'a> {
    pub(super) circuit: Circuit,
    target: &'a System,
    prime: Prime,
    control: &'a Control,
    /// How many monomials an evaluation of the target computes.
    monomials: usize,
}

impl<'a> Deformation<'a> {
    pub(super) fn new(target: &'a System, prime: Prime, control: &'a Control) -> Self {
        let monomials = target.circuit.value_count(&target.polynomials());
        Self { circuit: target.circuit.clone(), target, prime, control, monomials }
    }

    /// The product of the forms. It is expanded if that is cheaper to evaluate than its factors with their
    /// derivatives. That is so for a dense target, which computes the same monomials anyway.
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
        Ok(System { circuit: self.circuit, matrix, equations, nonzero: Vec::new() })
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
