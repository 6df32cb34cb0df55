//! What the unit tests of this folder share.

use dashu_int::IBig;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::Options;
use crate::control::Control;

pub(super) struct Random(ChaCha8Rng);

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    /// An integer of either sign, whose length is spread evenly up to `most_bits`.
    pub(super) fn integer(&mut self, most_bits: usize) -> IBig {
        let size = (0..self.below(most_bits + 1)).fold(IBig::ZERO, |sum, _| sum * 2u8 + self.below(2));
        if self.below(2) == 0 { size } else { -size }
    }
}

pub(super) fn control() -> Control {
    Control::new(&Options::new().threads(1))
}

pub(super) fn integers(coefficients: &[i64]) -> Vec<IBig> {
    coefficients.iter().map(|&coefficient| coefficient.into()).collect()
}

pub(super) fn product(a: &[IBig], b: &[IBig]) -> Vec<IBig> {
    let mut product = vec![IBig::ZERO; a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            product[i + j] += x * y;
        }
    }
    product
}
