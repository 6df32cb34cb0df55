//! Minimal and characteristic polynomials of a linear map, by Krylov's method with Gaussian elimination.
//! It is cubic, but certain and right in every characteristic.

use runtime::Result;

use super::Echelon;
use crate::{Field, Poly, poly};

/// The span of some vectors v, M·v, M²·v, …, which is invariant under the map M.
pub struct Krylov<'a, Map> {
    field: &'a Field,
    dimension: usize,
    map: Map,
    /// Each row is a vector of the span, followed by its coefficients in the vectors that came so far.
    echelon: Echelon,
}

impl<'a, Map: FnMut(&[u32]) -> Result<Vec<u32>>> Krylov<'a, Map> {
    /// The span of nothing. `map` is called once for each dimension, and is the place to check for cancelling.
    pub fn new(field: &'a Field, dimension: usize, map: Map) -> Self {
        Self { field, dimension, map, echelon: Echelon::new(field.prime()) }
    }

    /// Adds a vector and its images. Returns the monic f of least degree with f(M)·vector in the earlier span.
    pub fn extend(&mut self, mut vector: Vec<u32>) -> Result<Poly> {
        let earlier = self.echelon.pivots().len();
        loop {
            let row = self.reduced(&vector);
            if row[..self.dimension].iter().all(|&value| value == 0) {
                return Ok(row[self.dimension + earlier..=self.end()].iter().map(|&c| c.into()).collect());
            }
            self.echelon.push(row);
            vector = (self.map)(&vector)?;
        }
    }

    /// The f with f(M)·v = `vector`, after one call of [`Self::extend`] with a v that spans everything.
    pub fn express(&self, vector: &[u32]) -> Poly {
        let row = self.reduced(vector);
        poly::trimmed(row[self.dimension..self.end()].iter().map(|&c| self.field.neg(c.into())).collect())
    }

    /// The characteristic polynomial of the map on the quotient by the span.
    pub fn characteristic_polynomial(mut self) -> Result<Poly> {
        let mut product = vec![1];
        // From the last column down, since callers put the vector that spans the most there.
        for column in (0..self.dimension).rev() {
            if self.echelon.pivots().iter().all(|pivot| pivot.column != column) {
                let unit = (0..self.dimension).map(|i| u32::from(i == column)).collect();
                product = poly::mul(self.field, &product, &self.extend(unit)?)?;
            }
        }
        Ok(product)
    }

    /// The column for the coefficient of the next vector.
    fn end(&self) -> usize {
        self.dimension + self.echelon.pivots().len()
    }

    fn reduced(&self, vector: &[u32]) -> Vec<u32> {
        let mut row = vector.to_vec();
        row.resize(self.end(), 0);
        row.push(1);
        self.echelon.reduce(&mut row, 0);
        row
    }
}
