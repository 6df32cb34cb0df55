//! A Gröbner basis modulo a prime, and what its leading monomials say.

use crate::irreducible_decomposition::{UNBOUNDED, corners};
use kernels::{Prime, Random};
use model::problem::System;
use model::{Certainty, Extent};
use runtime::Result;

use crate::expansion::expand;
use crate::f4::f4;
use crate::monomials::Monomials;
use crate::polynomials::Polynomials;
use crate::staircase::dimension;
use crate::{Budget, Dimension};

/// A minimal Gröbner basis for the degree reverse lexicographic order. Tails are not reduced, since neither the
/// dimension nor normal forms need that.
#[derive(Clone)]
pub(crate) struct Basis {
    /// Monic, by increasing leading monomial.
    pub(crate) polynomials: Polynomials,
    pub(crate) dimension: Dimension,
}

impl Basis {
    /// Expansion and F4. The basis is wrong with a chance below 2^-60, whatever the prime.
    pub(crate) fn compute(
        system: &System,
        prime: Prime,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Self> {
        Self::of_generators(
            expand(system, Monomials::new(system.variables()), prime, budget)?,
            random,
            budget,
        )
    }

    pub(crate) fn of_generators(
        mut polynomials: Polynomials,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Self> {
        let indices = f4(&mut polynomials, &mut None, random, budget)?;
        Self::new(polynomials.selected(&indices), budget)
    }

    pub(crate) fn new(polynomials: Polynomials, budget: &Budget) -> Result<Self> {
        let mut basis = Self { polynomials, dimension: Dimension::Positive };
        let variables = basis.polynomials.monomials.packing().variables;
        basis.dimension = dimension(&basis.leading_monomials(), variables, budget)?;
        Ok(basis)
    }

    #[cfg(test)]
    pub(crate) fn dimension(&self) -> Dimension {
        self.dimension
    }

    pub(crate) fn prime(&self) -> Prime {
        self.polynomials.prime
    }

    /// The sum of the multiplicities, if the points are finitely many.
    pub(crate) fn total(&self) -> usize {
        if let Dimension::Finite(total) = self.dimension { total } else { 0 }
    }

    /// The dimension of the solution set, unless that is empty: the most variables whose monomials are all standard.
    pub(crate) fn krull_dimension(&self, budget: &Budget) -> Result<Option<usize>> {
        if self.dimension != Dimension::Positive {
            return Ok((self.dimension != Dimension::Empty).then_some(0));
        }
        let support = |exponents: Vec<u32>| exponents.into_iter().map(|exponent| exponent.min(1)).collect();
        let mut supports: Vec<Vec<u32>> = self.leading_monomials().into_iter().map(support).collect();
        supports.sort_unstable();
        supports.dedup();
        let boxes = corners(&supports, self.polynomials.monomials.packing().variables, budget)?;
        Ok(boxes.iter().map(|corner| corner.iter().filter(|&&side| side == UNBOUNDED).count()).max())
    }

    pub(crate) fn extent(&self, budget: &Budget) -> Result<Extent> {
        Ok(match self.krull_dimension(budget)? {
            None | Some(0) => Extent::Finite(Certainty::Probable),
            dimension => Extent::Infinite(dimension),
        })
    }

    /// The basis of the whole ring, in the same variables.
    pub(crate) fn of_no_point(self) -> Self {
        let mut polynomials = self.polynomials.selected(&[]);
        polynomials.push(vec![Monomials::ONE], vec![1]);
        Self { polynomials, dimension: Dimension::Empty }
    }

    /// The exponents of the leading monomials, in increasing order. They depend on the ideal alone.
    pub(crate) fn leading_monomials(&self) -> Vec<Vec<u32>> {
        let polynomials = &self.polynomials;
        (0..polynomials.len())
            .map(|index| polynomials.monomials.exponents(polynomials.leading(index)))
            .collect()
    }
}
