//! The traits of generic algorithms, and the simplest rings. A ring is a value that holds its modulus and
//! tables, so that its elements are plain data.

use dashu_int::IBig;
use dashu_ratio::RBig;
use runtime::{Result, StepResult};

use crate::Prime;

/// A commutative ring.
pub trait Ring {
    type Element: Clone;

    fn integer(&self, value: &IBig) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    /// a += factor · b.
    fn add_multiple(&self, a: &mut Self::Element, factor: &IBig, b: &Self::Element);
    /// Fails only on a limit, or when cancelled.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element>;

    fn zero(&self) -> Self::Element {
        self.integer(&IBig::ZERO)
    }

    fn one(&self) -> Self::Element {
        self.integer(&IBig::ONE)
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        let mut negative = self.zero();
        self.add_multiple(&mut negative, &IBig::NEG_ONE, a);
        negative
    }

    /// sum += a · b.
    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element) -> Result<()> {
        if !self.is_zero(a) && !self.is_zero(b) {
            self.add_multiple(sum, &IBig::ONE, &self.mul(a, b)?);
        }
        Ok(())
    }
}

/// A field, or a product of fields under dynamic evaluation.
pub trait Divide: Ring<Element: Send + Sync> + Sync {
    /// The inverse of a non-zero element. A zero divisor fails with [`runtime::StepError::Split`].
    fn invert(&self, a: &Self::Element) -> StepResult<Self::Element>;
    /// An element that is non-zero exactly at the roots of a `factor` that [`Self::invert`] found. A field
    /// has no such factors.
    fn supported_on(&self, _factor: &[u64]) -> Result<Self::Element> {
        Ok(self.one())
    }
    /// About how much memory an element takes.
    fn element_bytes(&self) -> f64;
}

impl Ring for Prime {
    type Element = u64;

    fn integer(&self, value: &IBig) -> u64 {
        Prime::integer(*self, value)
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn add_multiple(&self, a: &mut u64, factor: &IBig, b: &u64) {
        *a = self.add(*a, Prime::mul(*self, Prime::integer(*self, factor), *b));
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> Result<u64> {
        Ok(Prime::mul(*self, *a, *b))
    }

    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        Prime::neg(*self, *a)
    }

    #[inline]
    fn add_product(&self, sum: &mut u64, a: &u64, b: &u64) -> Result<()> {
        *sum = self.add(*sum, Prime::mul(*self, *a, *b));
        Ok(())
    }
}

impl Divide for Prime {
    fn invert(&self, a: &u64) -> StepResult<u64> {
        Ok(self.inverse(*a))
    }

    fn element_bytes(&self) -> f64 {
        8.0
    }
}

/// Z, with the limit on constants as a bound on its products.
pub struct Integers;

impl Ring for Integers {
    type Element = IBig;

    fn integer(&self, value: &IBig) -> IBig {
        value.clone()
    }

    fn is_zero(&self, a: &IBig) -> bool {
        a.is_zero()
    }

    fn add_multiple(&self, a: &mut IBig, factor: &IBig, b: &IBig) {
        *a += factor * b;
    }

    fn mul(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        super::big::bounded_product(a, b)
    }
}

/// Q, with the limit on constants as a bound on its products.
pub struct Rationals;

impl Ring for Rationals {
    type Element = RBig;

    fn integer(&self, value: &IBig) -> RBig {
        value.clone().into()
    }

    fn is_zero(&self, a: &RBig) -> bool {
        a.is_zero()
    }

    fn add_multiple(&self, a: &mut RBig, factor: &IBig, b: &RBig) {
        *a += b * factor;
    }

    fn mul(&self, a: &RBig, b: &RBig) -> Result<RBig> {
        super::big::check_derived_size(super::big::rational_bits(a) + super::big::rational_bits(b))?;
        Ok(a * b)
    }
}

impl Divide for Rationals {
    fn invert(&self, a: &RBig) -> StepResult<RBig> {
        Ok(RBig::ONE / a)
    }

    fn element_bytes(&self) -> f64 {
        128.0
    }
}
