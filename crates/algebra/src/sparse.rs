//! Sparse integer polynomials in the atoms of a circuit.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use dashu_int::IBig;
use kernels::{Prime, big};
use runtime::{Result, Wire};

/// The index of a circuit's variable, or of a sum that it defines. Sums use only earlier atoms.
pub type Atom = u32;

/// Atoms in increasing order, with their positive exponents.
pub type Monomial = Vec<(Atom, u32)>;

pub fn degree(monomial: &[(Atom, u32)]) -> u32 {
    monomial.iter().map(|factor| factor.1).sum()
}

pub fn product(a: &[(Atom, u32)], b: &[(Atom, u32)]) -> Monomial {
    let mut product = a.to_vec();
    for &(atom, exponent) in b {
        match product.binary_search_by_key(&atom, |factor| factor.0) {
            Ok(place) => product[place].1 += exponent,
            Err(place) => product.insert(place, (atom, exponent)),
        }
    }
    product
}

/// a / b, where b divides a.
pub fn quotient(a: &[(Atom, u32)], b: &[(Atom, u32)]) -> Monomial {
    let removed = |atom| b.iter().find(|factor| factor.0 == atom).map_or(0, |factor| factor.1);
    a.iter().map(|&(atom, exponent)| (atom, exponent - removed(atom))).filter(|factor| factor.1 > 0).collect()
}

/// Two factors of a monomial of degree at least 2. They are its halves, as in binary powering, unless those
/// are not yet computed and removing one atom leaves a monomial that is.
pub fn factors(monomial: &[(Atom, u32)], is_known: impl Fn(&Monomial) -> bool) -> [Monomial; 2] {
    // Odd exponents are rounded up and down in turn, which balances the degrees of the halves.
    let mut odd_ones = 0;
    let halve = |&(atom, exponent): &(Atom, u32)| {
        odd_ones += exponent % 2;
        (atom, exponent / 2 + exponent % 2 * (odd_ones % 2))
    };
    let half: Monomial = monomial.iter().map(halve).filter(|factor| factor.1 > 0).collect();
    let halves = [quotient(monomial, &half), half];
    if halves.iter().all(|half| degree(half) == 1 || is_known(half)) {
        return halves;
    }
    let mut peeled = monomial.iter().map(|&(atom, _)| [quotient(monomial, &[(atom, 1)]), vec![(atom, 1)]]);
    peeled.find(|[rest, _]| is_known(rest)).unwrap_or(halves)
}

pub fn term(monomial: Monomial, coefficient: IBig) -> Expr {
    Expr::from_iter([(monomial, coefficient)])
}

/// A sum of monomials with non-zero integer coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Expr(BTreeMap<Monomial, IBig>);

impl Expr {
    pub fn constant(value: IBig) -> Self {
        Self::from_iter([(Vec::new(), value)])
    }

    pub fn atom(atom: Atom) -> Self {
        Self::from_iter([(vec![(atom, 1)], IBig::ONE)])
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &IBig)> {
        self.0.iter()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The value, if no atom appears.
    pub fn as_constant(&self) -> Option<IBig> {
        self.0.keys().all(Vec::is_empty).then(|| self.0.values().sum())
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: IBig) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    /// self += factor · other.
    pub fn add_multiple(&mut self, factor: &IBig, other: &Self) -> Result<()> {
        for (monomial, coefficient) in other.terms() {
            self.add_term(monomial.clone(), big::bounded_product(factor, coefficient)?);
        }
        Ok(())
    }

    pub fn scaled(&self, factor: &IBig) -> Result<Self> {
        self.expanded_product(&Self::constant(factor.clone()))
    }

    /// The product, multiplied out. `Circuit::mul` keeps it short.
    pub fn expanded_product(&self, other: &Self) -> Result<Self> {
        let pairs = self.terms().flat_map(|a| other.terms().map(move |b| (a, b)));
        pairs.map(|(a, b)| Ok((product(a.0, b.0), big::bounded_product(a.1, b.1)?))).collect()
    }

    pub fn map_coefficients(&self, map: impl Fn(&IBig) -> IBig) -> Self {
        self.terms().map(|(monomial, coefficient)| (monomial.clone(), map(coefficient))).collect()
    }

    pub fn modulo(&self, prime: Prime) -> Self {
        self.map_coefficients(|coefficient| prime.integer(coefficient).into())
    }
}

impl Wire for Expr {
    fn put(&self, bytes: &mut Vec<u8>) {
        Vec::from_iter(self.0.clone()).put(bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Vec::take(bytes).map(Self::from_iter)
    }
}

impl FromIterator<(Monomial, IBig)> for Expr {
    fn from_iter<I: IntoIterator<Item = (Monomial, IBig)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(monomial, coefficient)| sum.add_term(monomial, coefficient));
        sum
    }
}
