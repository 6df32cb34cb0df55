//! The minors of a matrix as polynomials of its circuit, for a rank condition that is not of the paper's shape.
//! Nothing is expanded, and equal smaller minors are defined once.

use std::cell::RefCell;

use algebra::Expr;
use dashu_int::IBig;
use kernels::Ring;
use kernels::matrix::{Matrix, maximal_minors, subsets};
use runtime::{Control, Error, Result};

use crate::slp::Circuit;

/// Each takes a few hundred bytes, and a product of series in every step of the lift.
const MOST_PRODUCTS: f64 = 2e6;

/// The minors of one size, up to sign; each has the `first` rows and some of the others. Zero ones may be left out.
pub(super) fn minors(
    circuit: &mut Circuit,
    first: &[Vec<Expr>],
    matrix: &[Vec<Expr>],
    size: usize,
    control: &Control,
) -> Result<Vec<Expr>> {
    let (height, width) = (matrix.len(), first.first().unwrap_or_else(|| &matrix[0]).len());
    let chosen = size - first.len();
    let binomial = |n: usize, k: usize| (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product::<f64>();
    let products = binomial(height, chosen) * (2..=size).map(|k| k as f64 * binomial(width, k)).sum::<f64>();
    if products > MOST_PRODUCTS {
        return Err(Error::limit(format!(
            "the minors of size {size} of a {height}x{width} matrix take {products:.1e} products, and the limit is {MOST_PRODUCTS:.0e}"
        )));
    }
    control.check_memory(400.0 * products, format_args!("the minors of size {size}"))?;
    let (ring, mut minors) = (Unexpanded(RefCell::new(circuit)), Vec::new());
    for rows in subsets(height, chosen) {
        let rows: Matrix<Expr> = rows.into_iter().map(|i| &matrix[i]).chain(first).cloned().collect();
        minors.extend(maximal_minors(&ring, &rows, control)?);
    }
    Ok(minors)
}

/// Polynomials whose products define new atoms.
struct Unexpanded<'a>(RefCell<&'a mut Circuit>);

impl Ring for Unexpanded<'_> {
    type Element = Expr;

    fn integer(&self, value: &IBig) -> Expr {
        Expr::constant(value.clone())
    }

    fn is_zero(&self, a: &Expr) -> bool {
        a.is_zero()
    }

    fn add_multiple(&self, a: &mut Expr, factor: &IBig, b: &Expr) {
        b.terms().for_each(|(monomial, coefficient)| a.add_term(monomial.clone(), factor * coefficient));
    }

    fn mul(&self, a: &Expr, b: &Expr) -> Result<Expr> {
        self.0.borrow_mut().mul(a, b)
    }
}
