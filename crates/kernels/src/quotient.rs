//! The quotient algebra F_p\[Y\]/w. For squarefree w it is the ring of functions on the roots of w, and a
//! product of fields.
//!
//! It is used as if it were one field, by dynamic evaluation (the D5 principle of Della Dora, Dicrescenzo
//! and Duval, 1985): inverting a zero divisor yields a factor of w, and the computation starts again on
//! each factor. So w is never factored.

use dashu_int::IBig;
use runtime::{Control, Result, StepError, StepResult};

use crate::{Divide, Field, Poly, Ring, poly};

/// Elements are polynomials of degree below that of the monic modulus.
pub struct Algebra<'a> {
    pub field: &'a Field,
    pub control: &'a Control,
    modulus: Poly,
    /// The quotient of Y^(2·degree) by the modulus, for Barrett reduction.
    pub reciprocal: Poly,
}

impl<'a> Algebra<'a> {
    /// `modulus` is monic, of degree at least 1.
    pub fn new(field: &'a Field, modulus: &[u64], control: &'a Control) -> Result<Self> {
        debug_assert!(modulus.len() > 1 && modulus.last() == Some(&1));
        let reciprocal = poly::reciprocal(field, modulus, 2 * (modulus.len() - 1))?;
        Ok(Self { field, control, modulus: modulus.to_vec(), reciprocal })
    }

    pub fn modulus(&self) -> &[u64] {
        &self.modulus
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The remainder of any polynomial.
    pub fn reduce(&self, a: &[u64]) -> Result<Poly> {
        if self.degree() > poly::LONG_DIVISION_LEN && a.len() <= 2 * self.degree() + 1 {
            self.control.check()?;
            return Ok(poly::divide_by_reciprocal(self.field, a, &self.modulus, &self.reciprocal)?.1);
        }
        Ok(poly::divide(self.field, a, &self.modulus)?.1)
    }

    pub fn reduce_all(&self, list: &[Poly]) -> Result<Vec<Poly>> {
        list.iter().map(|a| self.reduce(a)).collect()
    }

    /// Σ factor · element.
    pub fn combination(&self, factors: &[u64], elements: &[Poly]) -> Poly {
        let mut sum = Vec::new();
        for (&factor, element) in factors.iter().zip(elements) {
            poly::add_multiple(self.field.prime(), &mut sum, factor, element);
        }
        sum
    }

    /// Dynamic evaluation: runs `task` on the algebra of the squarefree `modulus`, and again on both
    /// factors whenever it meets a zero divisor. Returns each final factor with its result. It ends because
    /// each split lowers the degree.
    pub fn over_factors<T>(
        field: &Field,
        modulus: &[u64],
        control: &Control,
        mut task: impl FnMut(&Algebra) -> StepResult<T>,
    ) -> StepResult<Vec<(Poly, T)>> {
        let (mut pending, mut done) = (vec![modulus.to_vec()], Vec::new());
        while let Some(modulus) = pending.pop() {
            if modulus.len() == 1 {
                continue;
            }
            match task(&Algebra::new(field, &modulus, control)?) {
                Ok(result) => done.push((modulus, result)),
                Err(StepError::Split(factor)) => {
                    pending.extend([poly::divide(field, &modulus, &factor)?.0, factor])
                }
                Err(error) => return Err(error),
            }
        }
        Ok(done)
    }
}

impl Ring for Algebra<'_> {
    type Element = Poly;

    fn integer(&self, value: &IBig) -> Poly {
        poly::trimmed(vec![self.field.prime().integer(value)])
    }

    fn zero(&self) -> Poly {
        Vec::new()
    }

    fn is_zero(&self, a: &Poly) -> bool {
        a.is_empty()
    }

    fn add_multiple(&self, a: &mut Poly, factor: &IBig, b: &Poly) {
        let prime = self.field.prime();
        poly::add_multiple(prime, a, prime.integer(factor), b);
    }

    fn mul(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        let product = poly::mul(self.field, a, b)?;
        if product.len() <= self.degree() { Ok(product) } else { self.reduce(&product) }
    }
}

impl Divide for Algebra<'_> {
    fn invert(&self, a: &Poly) -> StepResult<Poly> {
        if a.is_empty() {
            return Err(StepError::Unlucky("a divisor vanished at every point"));
        }
        poly::inverse_modulo(self.field, a, &self.modulus, self.control)?.map_err(StepError::Split)
    }

    fn supported_on(&self, factor: &[u64]) -> Result<Poly> {
        Ok(poly::divide(self.field, &self.modulus, factor)?.0)
    }

    fn element_bytes(&self) -> f64 {
        40.0 + 16.0 * self.degree() as f64
    }
}
