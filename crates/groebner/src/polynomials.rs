//! Sparse polynomials modulo a prime, and the search for a divisor among their leading monomials.

use kernels::Prime;

use crate::monomials::{Id, Monomials};

/// A list of polynomials over one table of monomials.
#[derive(Clone)]
pub struct Polynomials {
    pub prime: Prime,
    pub monomials: Monomials,
    /// The monomials of each, decreasing.
    pub(crate) supports: Vec<Vec<Id>>,
    /// A replay can leave zeros among these.
    pub coefficients: Vec<Vec<u32>>,
    terms: usize,
}

impl Polynomials {
    pub fn new(prime: Prime, monomials: Monomials) -> Self {
        Self { prime, monomials, supports: Vec::new(), coefficients: Vec::new(), terms: 0 }
    }

    pub fn len(&self) -> usize {
        self.supports.len()
    }

    pub fn bytes(&self) -> f64 {
        (8 * self.terms + 96 * self.len()) as f64 + self.monomials.bytes(0)
    }

    /// Returns the index of the new polynomial.
    pub fn push(&mut self, support: Vec<Id>, coefficients: Vec<u32>) -> usize {
        self.terms += support.len();
        self.supports.push(support);
        self.coefficients.push(coefficients);
        self.len() - 1
    }

    /// [`Self::push`] from decreasing monomials and their values, of which zeros are left out.
    pub(crate) fn push_dense(&mut self, monomials: &[Id], values: &[u32]) -> usize {
        let (support, coefficients) = without_zeros(monomials.iter().copied(), values);
        self.push(support, coefficients)
    }

    /// The leading monomial of a polynomial that is not zero.
    pub fn leading(&self, index: usize) -> Id {
        self.supports[index][0]
    }

    /// Only the polynomials at these distinct indices.
    pub fn selected(mut self, indices: &[usize]) -> Self {
        let mut selected = Self::new(self.prime, self.monomials);
        for &index in indices {
            selected.push(
                std::mem::take(&mut self.supports[index]),
                std::mem::take(&mut self.coefficients[index]),
            );
        }
        selected
    }
}

/// The keys whose values are not zero, and those values.
pub(crate) fn without_zeros(keys: impl Iterator<Item = u32>, values: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let len = values.iter().filter(|&&value| value != 0).count();
    // Each entry is written, and kept by moving on, which needs no branch.
    let (mut kept, mut next) = ((vec![0; len + 1], vec![0; len + 1]), 0);
    for (key, &value) in keys.zip(values) {
        (kept.0[next], kept.1[next]) = (key, value);
        next += usize::from(value != 0);
    }
    kept.0.pop();
    kept.1.pop();
    kept
}

/// Monic polynomials, none of whose leading monomials divides another.
#[derive(Clone, Default)]
pub struct Divisors {
    /// Their indices in a list of polynomials.
    pub indices: Vec<usize>,
    pub leading: Vec<Id>,
    masks: Vec<u64>,
}

impl Divisors {
    /// All polynomials of a minimal basis.
    pub(crate) fn of_basis(basis: &Polynomials) -> Self {
        let leading: Vec<Id> = (0..basis.len()).map(|index| basis.leading(index)).collect();
        let masks =
            leading.iter().map(|&id| basis.monomials.packing().mask(basis.monomials.words(id))).collect();
        Self { indices: (0..basis.len()).collect(), leading, masks }
    }

    /// About the nanoseconds of [`Self::find`].
    pub(crate) fn search_cost(&self, monomials: &Monomials) -> f64 {
        20.0 + 2.0 * monomials.packing().variables as f64 + 0.2 * self.masks.len() as f64
    }

    /// The index of a polynomial whose leading monomial divides this one.
    pub fn find(&self, monomials: &Monomials, words: &[u64]) -> Option<usize> {
        let packing = monomials.packing();
        let lacking = !packing.mask(words);
        let divides = |&(position, &mask): &(usize, &u64)| {
            mask & lacking == 0 && packing.divides(monomials.words(self.leading[position]), words)
        };
        self.masks.iter().enumerate().rev().find(divides).map(|(position, _)| self.indices[position])
    }

    /// Adds a polynomial that has no divisor here, and drops those that it divides.
    pub fn insert(&mut self, polynomials: &Polynomials, index: usize) {
        let (monomials, leading) = (&polynomials.monomials, polynomials.leading(index));
        let (packing, words) = (monomials.packing(), monomials.words(leading));
        let mask = packing.mask(words);
        for position in (0..self.masks.len()).rev() {
            if mask & !self.masks[position] == 0
                && packing.divides(words, monomials.words(self.leading[position]))
            {
                self.indices.remove(position);
                self.leading.remove(position);
                self.masks.remove(position);
            }
        }
        self.indices.push(index);
        self.leading.push(leading);
        self.masks.push(mask);
    }
}
