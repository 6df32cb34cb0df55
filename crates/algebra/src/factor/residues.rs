//! Polynomials over Z/m for a long m: products, and remainders by monic divisors.
//!
//! Coefficients lie in [0, m), and a remainder keeps its zeros at the end.

use std::ops::Range;

use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};
use runtime::{Control, Error, Result};

use crate::integer_polynomial::{difference, product};

/// The ring Z/m.
pub(super) struct Residues<'a> {
    pub modulus: IBig,
    divisor: ConstDivisor,
    pub control: &'a Control,
}

impl<'a> Residues<'a> {
    pub fn new(modulus: UBig, control: &'a Control) -> Self {
        Self { divisor: ConstDivisor::new(modulus.clone()), modulus: modulus.into(), control }
    }

    pub fn residue(&self, integer: &IBig) -> IBig {
        let remainder = integer % &self.divisor;
        if remainder < IBig::ZERO { remainder + &self.modulus } else { remainder }
    }

    /// For a unit.
    pub fn inverse(&self, unit: &IBig) -> IBig {
        self.divisor.reduce(unit.clone()).inv().expect("it is a unit").residue().into()
    }

    pub fn reduce(&self, polynomial: &[IBig]) -> Result<Vec<IBig>> {
        let words = self.modulus.as_sign_words().1.len();
        self.control
            .map(polynomial, (polynomial.len() * words * words.min(200)) as f64, |c| Ok(self.residue(c)))
    }

    pub fn product(&self, a: &[IBig], b: &[IBig]) -> Result<Vec<IBig>> {
        self.reduce(&product(a, b, self.control)?)
    }

    /// The coefficients of a·b in a range.
    fn terms(&self, a: &[IBig], b: &[IBig], range: Range<usize>) -> Result<Vec<IBig>> {
        let mut all = product(&a[..a.len().min(range.end)], &b[..b.len().min(range.end)], self.control)?;
        all.resize(range.end, IBig::ZERO);
        self.reduce(&all[range])
    }

    /// The product of at least one polynomial.
    pub fn product_of(&self, factors: &[&[IBig]]) -> Result<Vec<IBig>> {
        Ok(ProductTree::new(self, factors)?.product)
    }
}

/// A monic polynomial that is prepared for Barrett's division.
pub(super) struct Divisor<'a> {
    ring: &'a Residues<'a>,
    monic: &'a [IBig],
    /// As many terms as the degree of 1/monic, a series in 1/Y.
    reciprocal: Vec<IBig>,
}

impl<'a> Divisor<'a> {
    pub fn new(ring: &'a Residues, monic: &'a [IBig]) -> Result<Self> {
        let (degree, series, mut reciprocal) = (monic.len() - 1, reversed(monic), vec![IBig::ONE]);
        // Newton's iteration, through the lengths degree/2^k.
        for halvings in (0..degree.next_power_of_two().ilog2()).rev() {
            let (known, len) = (reciprocal.len(), degree.div_ceil(1 << halvings));
            let error: Vec<IBig> =
                ring.terms(&series, &reciprocal, known..len)?.into_iter().map(|c| -c).collect();
            reciprocal.extend(ring.terms(&error, &reciprocal, 0..len - known)?);
        }
        Ok(Self { ring, monic, reciprocal })
    }

    /// The quotient and the remainder. Each round removes as many leading terms as the degree.
    pub fn divide(&self, mut a: Vec<IBig>) -> Result<[Vec<IBig>; 2]> {
        let (degree, mut quotient) = (self.monic.len() - 1, Vec::new());
        while a.len() > degree {
            let leading = reversed(&a.split_off((a.len() - degree).max(degree)));
            let terms = self.ring.terms(&leading, &self.reciprocal, 0..leading.len())?;
            let multiple = product(&reversed(&terms), &self.monic[..degree], self.ring.control)?;
            let next = a.split_off(a.len() - degree);
            a.extend(self.ring.reduce(&difference(next, &multiple[..degree]))?);
            quotient.extend(terms);
        }
        a.resize(degree, IBig::ZERO);
        quotient.reverse();
        Ok([quotient, a])
    }

    pub fn product(&self, a: &[IBig], b: &[IBig]) -> Result<Vec<IBig>> {
        self.divide(self.ring.product(a, b)?).map(|[_, remainder]| remainder)
    }
}

/// The products of monic polynomials, halved down to single ones.
pub(super) struct ProductTree {
    pub product: Vec<IBig>,
    halves: Option<Box<[ProductTree; 2]>>,
}

impl ProductTree {
    pub fn new(ring: &Residues, leaves: &[&[IBig]]) -> Result<Self> {
        if let [leaf] = leaves {
            return Ok(Self { product: leaf.to_vec(), halves: None });
        }
        let (left, right) = leaves.split_at(leaves.len() / 2);
        let halves = [Self::new(ring, left)?, Self::new(ring, right)?];
        Ok(Self {
            product: ring.product(&halves[0].product, &halves[1].product)?,
            halves: Some(Box::new(halves)),
        })
    }

    /// The same tree modulo a divisor of its modulus.
    pub fn reduced(&self, ring: &Residues) -> Result<Self> {
        let halves =
            |[left, right]: &[Self; 2]| Ok::<_, Error>(Box::new([left.reduced(ring)?, right.reduced(ring)?]));
        Ok(Self {
            product: ring.reduce(&self.product)?,
            halves: self.halves.as_deref().map(halves).transpose()?,
        })
    }

    /// The remainders by each leaf, from that by the `root`, by the scaled remainder tree (Bernstein, 2004).
    pub fn remainders(&self, root: &Divisor, remainder: Vec<IBig>) -> Result<Vec<Vec<IBig>>> {
        if self.halves.is_none() {
            return Ok(vec![remainder]);
        }
        self.descend(
            root.ring,
            &root.ring.terms(&reversed(&remainder), &root.reciprocal, 0..remainder.len())?,
        )
    }

    /// `fraction` is the remainder by this node's product over that product, as a series in 1/Y.
    fn descend(&self, ring: &Residues, fraction: &[IBig]) -> Result<Vec<Vec<IBig>>> {
        let times =
            |node: &Self, start| ring.terms(fraction, &reversed(&node.product), start..fraction.len());
        let Some([left, right]) = self.halves.as_deref() else { return Ok(vec![reversed(&times(self, 0)?)]) };
        let mut remainders = left.descend(ring, &times(right, right.product.len() - 1)?)?;
        remainders.extend(right.descend(ring, &times(left, left.product.len() - 1)?)?);
        Ok(remainders)
    }
}

pub(super) fn reversed(polynomial: &[IBig]) -> Vec<IBig> {
    polynomial.iter().rev().cloned().collect()
}
