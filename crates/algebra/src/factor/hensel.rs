//! Hensel lifting: from monic divisors of f modulo p to divisors modulo p^k.
//!
//! Each divisor g takes Newton's step g + (f·g′/f′ mod g) by itself, so the cofactor is never computed, and
//! the divisors need not be all the factors of f. One remainder tree reduces f and f′ by all of them.

use dashu_int::{IBig, UBig};
use kernels::{Field, Poly, poly};
use runtime::{Control, Error, Result};

use super::residues::{Divisor, ProductTree, Residues};
use crate::integer_polynomial::{derivative, difference, reduced};

/// Monic divisors of an integer polynomial modulo a growing power of a prime.
pub struct Lift<'a> {
    f: &'a [IBig],
    prime: UBig,
    exponent: usize,
    divisors: Vec<Vec<IBig>>,
    /// 1/f′ modulo each divisor, and modulo the power `inverse_exponent` of the prime.
    inverses: Vec<Vec<IBig>>,
    inverse_exponent: usize,
}

impl<'a> Lift<'a> {
    /// There is at least one divisor. None is constant, and their roots are simple roots of f modulo the prime.
    pub fn new(f: &'a [IBig], field: &Field, divisors: &[Poly], control: &Control) -> Result<Self> {
        let slope = poly::derivative(field.prime(), &reduced(f, field.prime(), control)?);
        let integers = |residues: &Poly| residues.iter().map(|&c| IBig::from(c)).collect();
        let inverse = |divisor: &Poly| {
            control.check()?;
            let inverse =
                poly::inverse_modulo(field, &poly::divide(field, &slope, divisor)?.1, divisor, control)?;
            Ok(integers(&inverse.map_err(|_| Error::internal("a multiple root cannot be lifted"))?))
        };
        Ok(Self {
            f,
            prime: field.value().into(),
            exponent: 1,
            divisors: divisors.iter().map(integers).collect(),
            inverses: divisors.iter().map(inverse).collect::<Result<_>>()?,
            inverse_exponent: 1,
        })
    }

    /// The power of the prime that the divisors are right to.
    pub fn modulus(&self) -> UBig {
        self.prime.pow(self.exponent)
    }

    /// In their first order, with coefficients from 0 to below the modulus.
    pub fn divisors(&self) -> &[Vec<IBig>] {
        &self.divisors
    }

    /// Lifts to this power of the prime, unless it has been reached.
    pub fn lift_to(&mut self, exponent: usize, control: &Control) -> Result<()> {
        if exponent <= self.exponent {
            return Ok(());
        }
        self.lift_to(exponent.div_ceil(2), control)?;
        let bytes = (self.f.len() * exponent) as f64 * self.prime.to_f64().value().log2() / 8.0;
        control.check_memory(bytes * f64::from(24 + self.divisors.len().ilog2()), "lifting the factors")?;
        let (gain, known) = (exponent - self.exponent, IBig::from(self.modulus()));
        let [full, half] = [exponent, gain].map(|exponent| Residues::new(self.prime.pow(exponent), control));
        let tree = ProductTree::new(&full, &self.divisors.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        let [values, slopes] = tree.remainders(&full, [(self.f, &full), (&derivative(self.f), &half)])?;
        let steps_of_inverse = gain.div_ceil(self.inverse_exponent).next_power_of_two().ilog2();
        for (((g, inverse), value), slope) in
            self.divisors.iter_mut().zip(&mut self.inverses).zip(values).zip(slopes)
        {
            let short = half.reduce(g)?;
            let divisor = Divisor::new(&half, &short)?;
            for _ in 0..steps_of_inverse {
                let factor = difference(vec![2.into()], &divisor.product(inverse, &slope)?);
                *inverse = divisor.product(inverse, &factor)?;
            }
            let error = control.map(&value, 0.0, |coefficient| Ok(coefficient / &known))?;
            let step = divisor.product(&divisor.product(&error, inverse)?, &derivative(&short))?;
            g.iter_mut().zip(step).for_each(|(coefficient, step)| *coefficient += step * &known);
        }
        (self.exponent, self.inverse_exponent) = (exponent, self.inverse_exponent.max(gain));
        Ok(())
    }
}
