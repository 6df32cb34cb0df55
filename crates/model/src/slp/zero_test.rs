//! Identity testing by evaluation at a random point modulo a random prime (Schwartz 1980; Zippel 1979): an
//! operation goes in, and out comes whether it is the zero function.

use std::hash::{DefaultHasher, Hash, Hasher};

use kernels::{Prime, Random};
use rand::SeedableRng;

use super::Operations;

/// One value that is not zero is a proof. Zero is believed after this many points, each with its own prime.
const TRIALS: usize = 6;

/// The values of a growing program at one point. They are kept, so that many tests cost one evaluation.
#[derive(Debug)]
pub(super) struct ZeroTest {
    random: Box<Random>,
    prime: Prime,
    point: Vec<u64>,
    /// `None` where a denominator vanishes.
    values: Vec<Option<u64>>,
}

impl ZeroTest {
    pub(super) fn new() -> Self {
        Self::seeded(0)
    }

    fn seeded(seed: u64) -> Self {
        let mut random = Box::new(Random::seed_from_u64(seed));
        Self { prime: Prime::random(&mut random), random, point: Vec::new(), values: Vec::new() }
    }

    pub(super) fn is_zero(&mut self, operations: &Operations, index: u32) -> bool {
        for trial in 0..TRIALS {
            if self.value(operations, index as usize).is_some_and(|value| value != 0) {
                return false;
            }
            // The next point depends on the program, so no program can be built to vanish there.
            let mut hasher = DefaultHasher::new();
            (trial, &operations.ops, &operations.constants).hash(&mut hasher);
            *self = Self::seeded(hasher.finish());
        }
        true
    }

    fn value(&mut self, operations: &Operations, index: usize) -> Option<u64> {
        self.point.resize_with(operations.variables.len(), || self.prime.draw(&mut self.random));
        operations.evaluate(&self.prime, &self.point, &mut self.values).expect("residues have no limit");
        self.values[index]
    }
}
