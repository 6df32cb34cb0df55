//! Evaluation of a circuit over any ring, with each monomial computed once. Long series take a `Tape`
//! instead.

use std::collections::HashMap;

use algebra::Expr;
use algebra::sparse::{self, Monomial};
use kernels::Ring;
use runtime::{Control, Result};

use super::Circuit;

impl Circuit {
    /// The values of the polynomials at `inputs`. `shifts` has the values of T and of the circuit's other
    /// powers of T; missing ones are 1.
    pub fn evaluate<R: Ring>(
        &self,
        ring: &R,
        inputs: &[R::Element],
        shifts: &[R::Element],
        polynomials: &[&Expr],
        control: &Control,
    ) -> Result<Vec<R::Element>> {
        let shifts = shifts.iter().cloned().chain(std::iter::repeat(ring.one()));
        let given = self.inputs.iter().zip(inputs.iter().cloned()).chain(self.shifts.iter().zip(shifts));
        let mut known: HashMap<_, _> = given.map(|(&atom, value)| (vec![(atom, 1)], value)).collect();
        known.insert(Vec::new(), ring.one());
        let mut values = Values { ring, known, control };
        for (atom, sum) in self.needed_sums(polynomials) {
            let value = values.sum(&sum)?;
            values.known.insert(vec![(atom, 1)], value);
        }
        polynomials.iter().map(|polynomial| values.sum(polynomial)).collect()
    }
}

struct Values<'a, R: Ring> {
    ring: &'a R,
    known: HashMap<Monomial, R::Element>,
    control: &'a Control,
}

impl<R: Ring> Values<'_, R> {
    fn sum(&mut self, sum: &Expr) -> Result<R::Element> {
        let mut total = self.ring.zero();
        for (monomial, coefficient) in sum.terms() {
            self.compute(monomial)?;
            self.ring.add_multiple(&mut total, coefficient, &self.known[monomial]);
        }
        Ok(total)
    }

    /// Computes a monomial as a product of two smaller ones. The depth of the recursion is the logarithm of
    /// the degree.
    fn compute(&mut self, monomial: &Monomial) -> Result<()> {
        if !self.known.contains_key(monomial) {
            self.control.check()?;
            assert!(sparse::degree(monomial) > 1, "an unknown has no value");
            let [a, b] = sparse::factors(monomial, |factor| self.known.contains_key(factor));
            self.compute(&a)?;
            self.compute(&b)?;
            let product = self.ring.mul(&self.known[&a], &self.known[&b])?;
            self.known.insert(monomial.clone(), product);
        }
        Ok(())
    }
}
