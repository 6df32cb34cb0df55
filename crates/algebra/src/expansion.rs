//! Multiplies polynomials out, within a fixed budget of work. The variable at position i is the atom i.

use std::cell::Cell;

use dashu_int::IBig;
use kernels::big::bits;
use kernels::{Prime, Ring};
use runtime::{Control, Result};

use crate::Expr;

/// The most products of terms that the whole expansion may take, and that one product of sums may take.
const EXPANSION_WORK: u64 = 2_000_000;
const PRODUCT_WORK: u64 = 200_000;
/// About the memory of one term.
const TERM_BYTES: f64 = 200.0;

/// The ring of expanded polynomials. Once it is exhausted, its results must be thrown away.
pub struct Expansion<'a> {
    pub prime: Option<Prime>,
    work_left: Cell<Option<u64>>,
    pub control: &'a Control,
}

impl<'a> Expansion<'a> {
    pub fn new(prime: Option<Prime>, control: &'a Control) -> Self {
        Self { prime, work_left: Cell::new(Some(EXPANSION_WORK)), control }
    }

    pub fn exhaust(&self) {
        self.work_left.set(None);
    }

    pub fn is_exhausted(&self) -> bool {
        self.work_left.get().is_none()
    }

    pub fn normalize(&self, polynomial: &mut Expr) {
        if let Some(prime) = self.prime {
            *polynomial = polynomial.modulo(prime);
        }
    }

    /// Whether a step of this much work may be taken.
    pub fn spend(&self, work: u64) -> bool {
        let left =
            self.work_left.get().and_then(|left| left.checked_sub(work)).filter(|_| work <= PRODUCT_WORK);
        let spent = left.map_or(0, |left| EXPANSION_WORK - left);
        self.work_left.set(left.filter(|_| self.control.check_memory(spent as f64 * TERM_BYTES, "").is_ok()));
        !self.is_exhausted()
    }
}

/// A term counts once for each 1024 bits of its coefficient.
fn weight(polynomial: &Expr) -> u64 {
    polynomial.terms().map(|(_, coefficient)| 1 + bits(coefficient) / 1024).sum()
}

impl Ring for Expansion<'_> {
    type Element = Expr;

    fn integer(&self, value: &IBig) -> Expr {
        Expr::constant(value.clone())
    }

    fn is_zero(&self, a: &Expr) -> bool {
        a.is_zero()
    }

    fn add_multiple(&self, a: &mut Expr, factor: &IBig, b: &Expr) {
        if self.spend(weight(b) * (1 + bits(factor) / 1024)) {
            b.terms().for_each(|(monomial, coefficient)| a.add_term(monomial.clone(), coefficient * factor));
        }
    }

    fn mul(&self, a: &Expr, b: &Expr) -> Result<Expr> {
        let is_affordable = self.spend(weight(a) * weight(b));
        match is_affordable.then(|| a.expanded_product(b)) {
            Some(Ok(mut product)) => {
                self.normalize(&mut product);
                Ok(product)
            }
            // Only the limit on the size of numbers makes a product fail.
            _ => {
                self.exhaust();
                Ok(Expr::default())
            }
        }
    }
}
