//! What a Gröbner basis modulo one prime says about an ideal of any dimension.

use kernels::{Prime, Random};
use model::problem::System;
use runtime::{Control, Result};

use crate::rational_points::RootFinder;
use crate::{Basis, Budget, Dimension};

/// The ideal of a system modulo a prime, away from the zeros of what must not vanish.
pub struct Ideal(Basis);

impl Ideal {
    pub fn new(system: &System, prime: Prime, random: &mut Random, control: &Control) -> Result<Self> {
        Basis::compute(&system.saturated()?, prime, random, &Budget::unlimited(control)).map(Self)
    }

    /// That of its zeros, unless there is none.
    pub fn dimension(&self, control: &Control) -> Result<Option<usize>> {
        self.0.krull_dimension(&Budget::unlimited(control))
    }

    /// The sum of the multiplicities of its zeros, if they are finitely many.
    pub fn total(&self) -> Option<usize> {
        (self.0.dimension != Dimension::Positive).then(|| self.0.total())
    }

    /// The isolated zeros with coordinates in the prime field, each with its multiplicity. What must not vanish
    /// adds a last coordinate.
    pub fn rational_points(
        self,
        roots: RootFinder,
        random: &mut Random,
        control: &Control,
    ) -> Result<Vec<(Vec<u64>, usize)>> {
        let budget = &Budget::unlimited(control);
        self.0.isolated(random, budget)?.rational_points(roots, budget)
    }

    /// Whether it equals an ideal that contains it.
    pub fn is_all_of(&self, larger: &Self) -> bool {
        self.0.leading_monomials() == larger.0.leading_monomials()
    }
}
