//! What every solve takes from its options: the field, the number of primes to trust, and the source of random choices.

use std::hash::{DefaultHasher, Hash, Hasher};

use kernels::{Prime, Random};
use model::slp::Operations;
use rand::SeedableRng;
use runtime::{Error, Options, Result};

/// `None` over Q.
pub fn characteristic(options: &Options) -> Result<Option<Prime>> {
    match options.characteristic {
        0 => Ok(None),
        p => Prime::characteristic(p).map(Some).ok_or_else(|| {
            Error::input(format!("the characteristic must be 0 or a prime below 2^31, and {p} is neither"))
        }),
    }
}

/// Choices depend on the input as well as the seed, so no input can be built from the primes it will get.
pub(crate) fn seeded(options: &Options, operations: &Operations) -> Random {
    let mut hasher = DefaultHasher::new();
    (options.seed, &operations.ops, &operations.constants).hash(&mut hasher);
    Random::seed_from_u64(hasher.finish())
}

/// How many long primes must agree, for an input with so many bits of constants. Those can be multiples of some share
/// of the primes, and all of ours are among them with a chance below 2^-30.
pub(crate) fn primes_needed(constant_bits: u64) -> usize {
    let spoiled = (constant_bits as f64 / 48.0 / Prime::POOL).clamp(1e-9, 0.5);
    (30.0 / -spoiled.log2()).ceil().max(2.0) as usize
}
