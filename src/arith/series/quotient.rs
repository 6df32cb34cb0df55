//! The rings in which Newton's iteration runs.

use super::bivariate::{Window, runs};
use super::{Digits, Radix, Sums, View};
use crate::Result;
use crate::arith::simd::LANES;
use crate::arith::{Poly, poly};

/// A monic polynomial w with series for coefficients, and what Barrett's reduction by it needs.
pub(crate) struct Modulus {
    degree: usize,
    /// Rows of the longest product that can be reduced.
    product_rows: usize,
    has_overhang: bool,
    w: Digits,
    /// The quotient of Y^(8·product_rows) by w, right to `precision` digits.
    reciprocal: Digits,
    precision: usize,
}

impl Modulus {
    /// Factors of a product may exceed the degree of a remainder by `overhang`.
    pub(crate) fn new(radix: &Radix, w: &Poly, overhang: usize) -> Result<Self> {
        let (prime, degree) = (radix.field.prime(), w.len() - 1);
        let product_rows = (2 * (degree + overhang) - 1).div_ceil(LANES);
        let reciprocal = poly::reciprocal(radix.field, w, product_rows * LANES)?;
        let [w, reciprocal] = [w, &reciprocal].map(|residues| Digits::from_residues(prime, residues));
        Ok(Self { degree, product_rows, has_overhang: overhang > 0, w, reciprocal, precision: 1 })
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
        let correction = self.quotients(radix, &[error], precision - known)?;
        let terms = vec![reciprocal.times(1.0, 0), correction[0].view().times(-1.0, known)];
        (self.reciprocal, self.precision) = (radix.combine_one(terms, precision)?, precision);
        Ok(())
    }

    /// The quotients by w. Terms below Y^degree do not matter to them, and nor do more terms of the
    /// reciprocal than they have.
    fn quotients(&self, radix: &Radix, dividends: &[View], precision: usize) -> Result<Vec<Digits>> {
        let dropped = self.degree / LANES;
        let top = dividends
            .iter()
            .map(|dividend| dividend.rows)
            .max()
            .unwrap_or(0)
            .clamp(dropped, self.product_rows);
        let leading = dividends.iter().map(|dividend| dividend.row_range(dropped..top));
        let reciprocal = self.reciprocal.view().row_range(self.product_rows - top..usize::MAX);
        let rows = (top * LANES).saturating_sub(self.degree).div_ceil(LANES);
        let window = Window { rows: top - dropped..top - dropped + rows, cycle: None };
        radix.windowed_products(Sums::multiples(reciprocal, leading), &window, precision)
    }

    /// The remainder has low degree, so it is found modulo a short Y^N − 1.
    fn remainders(&self, radix: &Radix, dividends: &[View], precision: usize) -> Result<Vec<Digits>> {
        debug_assert!(precision <= self.precision);
        let rows = self.degree.div_ceil(LANES);
        let cycle = rows.next_power_of_two();
        let folded = |polynomial: View| {
            (polynomial.rows > cycle).then(|| radix.combine_one(fold(polynomial, cycle, cycle), precision))
        };
        let mut quotients = self.quotients(radix, dividends, precision)?;
        for quotient in &mut quotients {
            folded(quotient.view()).transpose()?.into_iter().for_each(|short| *quotient = short);
        }
        let w = folded(self.w()).transpose()?;
        let sums =
            Sums::multiples(w.as_ref().map_or(self.w(), Digits::view), quotients.iter().map(Digits::view));
        let multiples =
            radix.windowed_products(sums, &Window { rows: 0..rows, cycle: Some(cycle) }, precision)?;
        drop(quotients);
        let difference = |(&dividend, multiple)| {
            [fold(dividend, cycle, rows), vec![Digits::view(multiple).times(-1.0, 0)]].concat()
        };
        radix.combine(&dividends.iter().zip(&multiples).map(difference).collect::<Vec<_>>(), precision)
    }
}

/// The first `rows` rows modulo Y^(8·cycle) − 1.
fn fold(polynomial: View<'_>, cycle: usize, rows: usize) -> super::Combination<'_> {
    (0..polynomial.rows)
        .step_by(cycle)
        .map(|start| polynomial.row_range(start..start + rows).times(1.0, 0))
        .collect()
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
            let products = self.radix.polynomial_products(run, modulus.product_rows, precision)?;
            results.extend(modulus.remainders(
                self.radix,
                &products.iter().map(Digits::view).collect::<Vec<_>>(),
                precision,
            )?);
        }
        Ok(results)
    }

    /// The remainders of elements that overhang; `None` in a ring where none does.
    pub(crate) fn reduced(&self, elements: &[View], precision: usize) -> Result<Option<Vec<Digits>>> {
        let modulus = self.modulus.filter(|modulus| modulus.has_overhang);
        modulus.map(|modulus| modulus.remainders(self.radix, elements, precision)).transpose()
    }
}
