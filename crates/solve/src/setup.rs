//! What every solve takes from its options: the method, the field, and the source of random choices.

use std::hash::{DefaultHasher, Hash, Hasher};

use kernels::{Prime, Random};
use model::slp::Operations;
use rand::SeedableRng;
use runtime::{Error, Method, Options, Result, Start};

pub fn method(options: &Options) -> Result<Method> {
    match (options.method, options.start) {
        (method, Start::Auto) => Ok(method),
        (Method::Groebner, _) => {
            Err(Error::input("a start system is for the homotopy, but the method is \"groebner\""))
        }
        _ => Ok(Method::Homotopy),
    }
}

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
