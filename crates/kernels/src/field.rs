//! A prime field, with the tables for fast multiplication of its polynomials and series.

use std::ops::Deref;

use crate::Prime;
use crate::fft::Fft;
use crate::ntt::Ntt;
use crate::prime::AUXILIARY_PRIMES;

/// F_p, for an NTT prime or any prime below 2^31. Scalar arithmetic is that of [`Prime`].
#[derive(Debug)]
pub struct Field {
    prime: Prime,
    /// The NTT modulo p itself for an NTT prime, or modulo another for a medium one; then those modulo the two auxiliary primes.
    transforms: Vec<Ntt>,
    /// Only for a short prime.
    fft: Option<Fft>,
}

impl Field {
    pub fn new(prime: Prime) -> Self {
        debug_assert!(prime.is_ntt_prime() || prime.value() >> 31 == 0);
        let own = prime.is_ntt_prime().then_some(prime);
        let primes = own.into_iter().chain(AUXILIARY_PRIMES.map(Prime::known));
        Self { prime, transforms: primes.map(Ntt::new).collect(), fft: None }
    }

    /// The field of a prime from [`Prime::random_short`]. Its series are multiplied by a floating-point
    /// FFT, which is fast but has no proved error bound, so results need an exact check.
    pub fn short(prime: Prime) -> Self {
        Self { fft: Some(Fft::new()), ..Self::new(prime) }
    }

    /// The field of a prime from [`Prime::random_medium`], with a third NTT for the products of integers.
    pub fn medium(prime: Prime) -> Self {
        let mut field = Self::new(prime);
        field.transforms.splice(..0, Prime::descending().next().map(Ntt::new));
        field
    }

    pub fn is_short(&self) -> bool {
        self.fft.is_some()
    }

    /// Whether there is an arithmetic of P-adic integers for this prime.
    pub fn can_lift(&self) -> bool {
        self.is_short() || self.transforms.len() == 3
    }

    pub(crate) fn fft(&self) -> Option<&Fft> {
        self.fft.as_ref()
    }

    pub fn prime(&self) -> Prime {
        self.prime
    }

    /// The NTTs that determine a convolution modulo p. If p is not an NTT prime, the convolution is found
    /// over Z by the CRT: each product has 62 bits and the auxiliary primes have 97 together, so 2^35
    /// products can be added.
    pub fn transforms(&self) -> &[Ntt] {
        if self.prime.is_ntt_prime() {
            &self.transforms[..1]
        } else {
            &self.transforms[self.transforms.len() - 2..]
        }
    }

    /// Three NTTs, which by the CRT determine a sum of up to 2^48 products of 48-bit digits.
    pub(crate) fn integer_transforms(&self) -> &[Ntt] {
        assert_eq!(self.transforms.len(), 3, "integer products need an NTT prime or a medium one");
        &self.transforms
    }
}

impl Deref for Field {
    type Target = Prime;

    fn deref(&self) -> &Prime {
        &self.prime
    }
}

/// For tests: the fields of an NTT prime, of two other primes, and of the largest short prime.
#[cfg(test)]
pub(crate) fn sample_fields() -> Vec<Field> {
    let primes = [Prime::descending().next(), Prime::new(2_147_483_647), Prime::new(65_521)];
    let short = Prime::SHORT.rev().find_map(Prime::new).map(Field::short);
    primes.into_iter().flatten().map(Field::new).chain(short).collect()
}
