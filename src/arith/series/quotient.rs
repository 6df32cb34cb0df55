//! The rings in which Newton's iteration runs.

use super::bivariate::{Window, runs};
use super::{Digits, Radix, Sums, View};
use crate::Result;
use crate::arith::simd::LANES;
use crate::arith::{Poly, poly};

/// A monic polynomial w with series for coefficients, and what Barrett's reduction by it needs.
pub(crate) struct Modulus {
    degree: usize,
    w: Digits,
    /// The quotient of Y^(8·product_rows) by w, right to `precision` digits.
    reciprocal: Digits,
    precision: usize,
}

impl Modulus {
    pub(crate) fn new(radix: &Radix, w: &Poly) -> Result<Self> {
        let (prime, degree) = (radix.field.prime(), w.len() - 1);
        let reciprocal = poly::reciprocal(radix.field, w, product_rows(degree) * LANES)?;
        let [w, reciprocal] = [w, &reciprocal].map(|residues| Digits::from_residues(prime, residues));
        Ok(Self { degree, w, reciprocal, precision: 1 })
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    pub(crate) fn w(&self) -> View<'_> {
        self.w.view()
    }

    /// Takes a new w that agrees with the old one to `agreement` digits.
    pub(crate) fn replace(&mut self, w: Digits, agreement: usize) {
        (self.w, self.precision) = (w, self.precision.min(agreement));
    }

    /// Makes reduction right to `precision` digits, by Newton's iteration on the reciprocal.
    pub(crate) fn prepare(&mut self, radix: &Radix, precision: usize) -> Result<()> {
        if precision <= self.precision {
            return Ok(());
        }
        self.prepare(radix, precision.div_ceil(2))?;
        let (known, reciprocal) = (self.precision, self.reciprocal.view().truncated(self.precision));
        // From Y^degree up, w·reciprocal is a power of Y plus a multiple of base^known.
        let product =
            radix.polynomial_products(Sums::multiples(self.w(), [reciprocal]), usize::MAX, precision)?;
        let error = product[0].view().shifted_down(known);
        let correction = self.quotients(radix, [error], usize::MAX, precision - known)?;
        let terms = vec![reciprocal.times(1.0, 0), correction[0].view().times(-1.0, known)];
        (self.reciprocal, self.precision) = (radix.combine_one(terms, precision)?, precision);
        Ok(())
    }

    /// The first `rows` rows of the quotients by w. Terms below Y^degree do not matter to them.
    fn quotients<'a>(
        &'a self,
        radix: &Radix,
        dividends: impl IntoIterator<Item = View<'a>>,
        rows: usize,
        precision: usize,
    ) -> Result<Vec<Digits>> {
        let (dropped, top) = (self.degree / LANES, product_rows(self.degree));
        let leading = dividends.into_iter().map(|dividend| dividend.row_range(dropped..top));
        let window = Window { rows: top - dropped..rows.saturating_add(top - dropped), cycle: None };
        radix.windowed_products(Sums::multiples(self.reciprocal.view(), leading), &window, precision)
    }

    /// The remainder has low degree, so it is found modulo a short Y^N − 1.
    fn remainders(&self, radix: &Radix, dividends: &[Digits], precision: usize) -> Result<Vec<Digits>> {
        debug_assert!(precision <= self.precision);
        let rows = self.degree.div_ceil(LANES);
        let cycle = rows.next_power_of_two();
        let quotients = self.quotients(radix, dividends.iter().map(Digits::view), rows, precision)?;
        let folded;
        let mut w = self.w();
        if w.rows > cycle {
            folded = radix.combine_one(fold(w, cycle, cycle), precision)?;
            w = folded.view();
        }
        let sums = Sums::multiples(w, quotients.iter().map(Digits::view));
        let multiples =
            radix.windowed_products(sums, &Window { rows: 0..rows, cycle: Some(cycle) }, precision)?;
        drop(quotients);
        let difference = |(dividend, multiple)| {
            [fold(Digits::view(dividend), cycle, rows), vec![Digits::view(multiple).times(-1.0, 0)]].concat()
        };
        radix.combine(&dividends.iter().zip(&multiples).map(difference).collect::<Vec<_>>(), precision)
    }
}

/// The first `rows` rows modulo Y^(8·cycle) − 1.
fn fold(polynomial: View<'_>, cycle: usize, rows: usize) -> super::Combination<'_> {
    [0, cycle].map(|start| polynomial.row_range(start..start + rows).times(1.0, 0)).to_vec()
}

/// Rows of a product of two remainders.
fn product_rows(degree: usize) -> usize {
    (2 * degree - 1).div_ceil(LANES)
}

/// Eight separate rings of series side by side, or polynomials in Y with such coefficients modulo w.
pub(crate) struct SeriesRing<'a> {
    pub(crate) radix: &'a Radix<'a>,
    modulus: Option<&'a Modulus>,
    one: Digits,
}

impl<'a> SeriesRing<'a> {
    pub(crate) fn lanes(radix: &'a Radix) -> Self {
        Self { radix, modulus: None, one: Digits::broadcast(&[1.0]) }
    }

    pub(crate) fn quotient(radix: &'a Radix, modulus: &'a Modulus) -> Self {
        Self { radix, modulus: Some(modulus), one: Digits::from_residues(radix.field.prime(), &[1]) }
    }

    pub(crate) fn one(&self) -> View<'_> {
        self.one.view()
    }

    /// Rows of an element.
    pub(crate) fn rows(&self) -> usize {
        self.modulus.map_or(1, |modulus| modulus.degree.div_ceil(LANES))
    }

    /// The cost of one sum of [`Self::products`], where that of one operand is 1.
    pub(crate) fn sum_cost(is_quotient: bool) -> f64 {
        if is_quotient { 5.0 } else { 1.0 }
    }

    pub(crate) fn modulus(&self) -> Option<&Modulus> {
        self.modulus
    }

    /// The sums, to `precision` digits.
    pub(crate) fn products(&self, sums: Sums, precision: usize) -> Result<Vec<Digits>> {
        let Some(modulus) = self.modulus else { return self.radix.lane_products(sums, precision) };
        let mut results = Vec::new();
        for run in runs(sums, precision) {
            let products = self.radix.polynomial_products(run, product_rows(modulus.degree), precision)?;
            results.extend(modulus.remainders(self.radix, &products, precision)?);
        }
        Ok(results)
    }
}
