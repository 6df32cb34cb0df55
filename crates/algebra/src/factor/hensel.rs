//! Hensel lifting: from monic divisors of f modulo p to divisors modulo p^k.
//!
//! Each divisor g takes Newton's step g + (f·g′/f′ mod g) by itself, so the divisors need not be all the
//! factors of f. One remainder tree reduces f and f′ by all of them.

use dashu_int::{IBig, UBig};
use kernels::{Field, Poly, poly};
use runtime::{Control, Error, Result};

use super::residues::{Divisor, ProductTree, Residues};
use crate::integer_polynomial::{derivative, difference, product, reduced};

/// Monic divisors of an integer polynomial modulo a growing power of a prime.
pub struct Lift<'a> {
    f: &'a [IBig],
    prime: UBig,
    exponent: usize,
    divisors: Vec<Vec<IBig>>,
    /// 1/f′ modulo each divisor, to at least half as many digits.
    inverses: Vec<Vec<IBig>>,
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
        let [full, half] =
            [exponent, self.exponent].map(|exponent| Residues::new(self.prime.pow(exponent), control));
        let long = ProductTree::new(&full, &self.divisors.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        let tree = long.reduced(&half)?;
        let root = Divisor::new(&half, &tree.product)?;
        // This error is a multiple of the old modulus, so all else needs only half the digits.
        let (f, known) = (full.reduce(self.f)?, &half.modulus);
        let ([cofactor, _], [_, slope]) =
            (root.divide(half.reduce(&f)?)?, root.divide(half.reduce(&derivative(&f))?)?);
        let error = difference(f, &product(&long.product, &cofactor, control)?);
        let [_, error] = root.divide(half.reduce(&control.map(&error, 0.0, |c| Ok(c / known))?)?)?;
        let (errors, slopes) = (tree.remainders(&root, error)?, tree.remainders(&root, slope)?);
        let leaves = self.divisors.iter_mut().zip(&mut self.inverses).zip(errors).zip(slopes);
        control.for_each(leaves, 100.0 * bytes, |(((g, inverse), error), slope)| {
            let short = half.reduce(g)?;
            let divisor = Divisor::new(&half, &short)?;
            if self.exponent > 1 {
                let factor = difference(vec![2.into()], &divisor.product(inverse, &slope)?);
                *inverse = divisor.product(inverse, &factor)?;
            }
            let step = divisor.product(&divisor.product(&error, inverse)?, &derivative(&short))?;
            g.iter_mut().zip(step).for_each(|(c, step)| *c = full.residue(&(&*c + step * known)));
            Ok(())
        })?;
        self.exponent = exponent;
        Ok(())
    }
}
