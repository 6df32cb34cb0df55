//! What a Gröbner basis modulo one prime says about an ideal of any dimension.

use kernels::{Prime, Random};
use model::problem::System;
use runtime::{Control, Result};

use crate::{Basis, Budget};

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

    /// Whether it equals an ideal that contains it.
    pub fn is_all_of(&self, larger: &Self) -> bool {
        self.0.leading_monomials() == larger.0.leading_monomials()
    }
}
