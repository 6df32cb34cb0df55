//! The fractions x_i = v_i/w′, and two rings in which to substitute them: one gives numerators modulo a
//! prime, the other bounds them over Z.

use std::collections::BTreeMap;

use algebra::integer_polynomial::{derivative, height};
use dashu_int::IBig;
use kernels::big::{bit_length, log2};
use kernels::{Field, Poly, Ring, poly};
use model::Solution;
use runtime::{Control, Result};

use super::divisibility::PolynomialBound;

/// The points x_i = numerator_i(t) / denominator(t), at the roots t of w.
pub(super) struct Point {
    pub(super) numerators: Vec<Vec<IBig>>,
    pub(super) denominator: Vec<IBig>,
}

impl Point {
    pub(super) fn of(solution: &Solution) -> Self {
        match &solution.linear_form[..] {
            // The linear form has been checked, and with one variable it gives that variable.
            [weight] if !weight.is_zero() => {
                Self { numerators: vec![vec![IBig::ZERO, IBig::ONE]], denominator: vec![weight.clone()] }
            }
            _ => Self {
                numerators: solution.v().iter().map(|v| v.integers().to_vec()).collect(),
                denominator: derivative(solution.w().integers()),
            },
        }
    }

    /// One bound for the numerators and the denominator.
    pub(super) fn bound(&self) -> PolynomialBound {
        let parts = || self.numerators.iter().chain([&self.denominator]);
        let norm_bits = |part: &Vec<IBig>| height(part) + bit_length(&(part.len() - 1).into());
        PolynomialBound {
            degree: parts().map(|part| part.len() - 1).max().unwrap_or(0) as f64,
            bits: parts().map(norm_bits).max().unwrap_or(0) as f64,
        }
    }
}

/// Sums of terms a_k/D^k in F_p(Y). Terms of different k stay apart until they must be joined, so a
/// dense polynomial costs one product by D per degree, not one per term.
pub(super) struct Fractions<'a> {
    pub(super) field: &'a Field,
    pub(super) denominator: Poly,
    pub(super) control: &'a Control,
}

/// The numerators a_k by k.
pub(super) type Fraction = BTreeMap<u64, Poly>;

impl Fractions<'_> {
    /// `a`·D^`degree`. No term of `a` has a higher power of D.
    pub(super) fn numerator(&self, a: &Fraction, degree: u64) -> Result<Poly> {
        let (mut sum, mut reached) = (Vec::new(), 0);
        for (&k, term) in a {
            sum = self.times_power(sum, k - reached)?;
            poly::add_multiple(self.field.prime(), &mut sum, 1, term);
            reached = k;
        }
        self.times_power(sum, degree.checked_sub(reached).expect("the degree is a proved bound"))
    }

    fn times_power(&self, a: Poly, exponent: u64) -> Result<Poly> {
        if exponent == 0 || a.is_empty() {
            return Ok(a);
        }
        let mut power = self.denominator.clone();
        for bit in (0..exponent.ilog2()).rev() {
            power = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, &self.denominator)?;
            }
        }
        self.product(&a, &power)
    }

    fn product(&self, a: &[u64], b: &[u64]) -> Result<Poly> {
        self.control.check()?;
        poly::mul(self.field, a, b)
    }
}

impl Ring for Fractions<'_> {
    type Element = Fraction;

    fn integer(&self, value: &IBig) -> Fraction {
        let residue = self.field.prime().integer(value);
        (residue != 0).then(|| (0, vec![residue])).into_iter().collect()
    }

    fn is_zero(&self, a: &Fraction) -> bool {
        a.is_empty()
    }

    fn add_multiple(&self, a: &mut Fraction, factor: &IBig, b: &Fraction) {
        let prime = self.field.prime();
        let factor = prime.integer(factor);
        for (&k, term) in b.iter().filter(|_| factor != 0) {
            poly::add_multiple(prime, a.entry(k).or_default(), factor, term);
        }
    }

    fn mul(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        let (Some((&j, _)), Some((&k, _))) = (a.last_key_value(), b.last_key_value()) else {
            return Ok(Fraction::new());
        };
        Ok([(j + k, self.product(&self.numerator(a, j)?, &self.numerator(b, k)?)?)].into())
    }
}

/// Bounds on a polynomial in the variables, from the way it is written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    pub(super) degree: u64,
    /// On log2 of the sum of the sizes of the coefficients; −∞ for zero.
    pub(super) bits: f64,
}

impl Size {
    pub(super) const VARIABLE: Self = Self { degree: 1, bits: 0.0 };
}

/// Above the result of a few floating-point operations on non-negative logarithms, whatever their
/// rounding errors.
pub(super) fn rounded_up(bits: f64) -> f64 {
    bits * (1.0 + 1e-13) + 1e-9
}

/// Arithmetic on [`Size`]. It assumes that nothing cancels, so its results are upper bounds.
pub(super) struct Sizes;

impl Ring for Sizes {
    type Element = Size;

    fn integer(&self, value: &IBig) -> Size {
        Size { degree: 0, bits: rounded_up(log2(value)) }
    }

    fn is_zero(&self, a: &Size) -> bool {
        a.bits == f64::NEG_INFINITY
    }

    fn add_multiple(&self, a: &mut Size, factor: &IBig, b: &Size) {
        if !factor.is_zero() && !self.is_zero(b) {
            let bits = log2(factor) + b.bits;
            let sum = a.bits.max(bits) + (1.0 + (-(a.bits - bits).abs()).exp2()).log2();
            *a = Size { degree: a.degree.max(b.degree), bits: rounded_up(sum) };
        }
    }

    fn mul(&self, a: &Size, b: &Size) -> Result<Size> {
        Ok(Size { degree: a.degree + b.degree, bits: rounded_up(a.bits + b.bits) })
    }
}
