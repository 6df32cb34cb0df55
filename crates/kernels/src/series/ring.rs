//! One interface to the rings in which Newton's iteration runs: R^8 and R\[Y\]/w for a ring R of series, and C^8.

use runtime::Result;

use super::{ALL_DIGITS, Digits, DotProducts, Modulus, Radix, View};
use crate::simd::LANES;

/// With fewer digits for each thread, a product has too few frequencies to divide among them. Each thread
/// then takes whole sums.
const DIGITS_PER_THREAD: usize = 4;

/// Eight separate rings of series side by side, or polynomials in Y with such coefficients modulo w, or eight
/// complex numbers in fixed point. For those, a precision counts the digits after the point.
pub struct SeriesRing<'a> {
    pub radix: &'a Radix<'a>,
    modulus: Option<&'a Modulus>,
    is_complex: bool,
    one: Digits,
}

impl<'a> SeriesRing<'a> {
    /// R^8: an element is one row, and its series are multiplied separately.
    pub fn lanes(radix: &'a Radix) -> Self {
        Self { radix, modulus: None, is_complex: false, one: Digits::broadcast(&[1.0]) }
    }

    /// R\[Y\]/w.
    pub fn quotient(radix: &'a Radix, modulus: &'a Modulus) -> Self {
        Self {
            radix,
            modulus: Some(modulus),
            is_complex: false,
            one: Digits::from_residues(radix.field.prime(), &[1]),
        }
    }

    /// C^8, where 1 has this precision.
    pub fn complex(radix: &'a Radix, precision: usize) -> Self {
        Self { radix, modulus: None, is_complex: true, one: Digits::one(precision) }
    }

    /// An element as an operand at a lower precision. A series needs no change, since its extra digits are ignored.
    pub fn lowered<'b>(&self, element: View<'b>, [own, wanted]: [usize; 2]) -> View<'b> {
        if self.is_complex { element.shifted_down(own - wanted).shortened() } else { element }
    }

    /// The digits that a linear combination may have.
    pub fn sum_len(&self, precision: usize) -> usize {
        if self.is_complex { ALL_DIGITS } else { precision }
    }

    pub fn one(&self) -> View<'_> {
        self.one.view()
    }

    /// The number of series in an element.
    pub fn degree(&self) -> usize {
        self.modulus.map_or(LANES, Modulus::degree)
    }

    /// The number of rows in an element.
    pub fn rows(&self) -> usize {
        self.degree().div_ceil(LANES)
    }

    /// The cost of one sum of [`Self::products`], where that of one operand is 1.
    pub fn sum_cost(is_quotient: bool) -> f64 {
        if is_quotient { 5.0 } else { 1.0 }
    }

    pub fn modulus(&self) -> Option<&Modulus> {
        self.modulus
    }

    /// The sums, to `precision` digits.
    pub fn products(&self, sums: DotProducts, precision: usize) -> Result<Vec<Digits>> {
        if self.is_complex {
            return self.radix.complex_products(sums, precision);
        }
        let Some(modulus) = self.modulus else { return self.radix.lane_products(sums, precision) };
        let (control, count) = (self.radix.control, sums.sums.len());
        if !(2..=count).contains(&control.threads()) || precision >= DIGITS_PER_THREAD * control.threads() {
            return modulus.products(self.radix, sums, precision);
        }
        let single = control.single_threaded();
        let (alone, work) = (self.radix.under(&single), 100 * count * self.degree() * precision);
        let shares = sums.chunks(count.div_ceil(control.threads()));
        let shares = control.map(shares, work as f64, |share| modulus.products(&alone, share, precision))?;
        Ok(shares.into_iter().flatten().collect())
    }

    /// The remainders modulo w; `None` if the modulus has no overhang, so that all elements are reduced
    /// already.
    pub fn reduced(&self, elements: &[View], precision: usize) -> Result<Option<Vec<Digits>>> {
        let modulus = self.modulus.filter(|modulus| modulus.has_overhang);
        modulus.map(|modulus| modulus.remainders(self.radix, elements, precision)).transpose()
    }
}
