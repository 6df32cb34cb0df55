//! Scalar arithmetic modulo a prime below 2^49, and the choice of primes.
//!
//! An NTT prime, or long prime, has 49 bits and is 1 modulo 2^22, so it has the roots of unity for
//! number-theoretic transforms. A short prime has 17 bits, so its convolutions fit a floating-point FFT. A
//! medium prime has 24 bits, so that F4 can work modulo it and the lift modulo its square.

use std::ops::Range;

use dashu_base::Sign;
use dashu_int::IBig;
use rand::RngExt;

/// The source of all random choices; its stream is the same on every platform.
pub type Random = rand_chacha::ChaCha8Rng;

/// NTT primes are 1 modulo 2^22, so that is the length of the longest NTT.
pub(crate) const TWO_ADICITY: u32 = 22;
const BITS: u32 = 49;
/// The two largest NTT primes. They serve for convolutions by the CRT, and so are never drawn.
pub(crate) const AUXILIARY_PRIMES: [u64; 2] = [562_949_907_283_969, 562_949_894_701_057];

/// A prime. Residues are words in [0, p).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prime {
    value: u64,
    reciprocal: f64,
}

impl Prime {
    /// About how many primes [`Self::random`] draws from.
    pub const POOL: f64 = 3.9e6;

    /// Where [`Self::random_short`] draws from.
    pub const SHORT: Range<u64> = 72_000..82_570;

    /// `None` unless `value` is a prime below 2^49.
    pub fn new(value: u64) -> Option<Self> {
        let candidate = Self::known(value);
        (value >= 2 && value >> BITS == 0 && candidate.is_prime()).then_some(candidate)
    }

    /// Without the test for primality.
    pub(crate) fn known(value: u64) -> Self {
        Self { value, reciprocal: (value as f64).recip() }
    }

    /// A characteristic that a caller may choose: `None` unless `value` is a prime below 2^31.
    pub fn characteristic(value: u64) -> Option<Self> {
        Self::new(value).filter(|_| value >> 31 == 0)
    }

    /// The least characteristic above `size`, or else the largest.
    pub fn characteristic_above(size: f64) -> u64 {
        const LARGEST: u64 = (1 << 31) - 1;
        ((size as u64).saturating_add(1)..=LARGEST).find_map(Self::new).map_or(LARGEST, Self::value)
    }

    /// A uniformly random NTT prime. About one candidate in 17 is prime.
    pub fn random(random: &mut Random) -> Self {
        let multipliers = 1 << (BITS - TWO_ADICITY - 1)..AUXILIARY_PRIMES[1] >> TWO_ADICITY;
        loop {
            if let Some(prime) = Self::new(random.random_range(multipliers.clone()) << TWO_ADICITY | 1) {
                return prime;
            }
        }
    }

    /// A random short prime, of about 930. Its cube is just below 2^49, and serves as the base of P-adic
    /// digits.
    pub fn random_short(random: &mut Random) -> Self {
        Self::random_in(Self::SHORT, random)
    }

    /// A random medium prime. Its square is just below 2^49.
    pub fn random_medium(random: &mut Random) -> Self {
        Self::random_in(1 << 24..23_700_000, random)
    }

    /// A random prime of 31 bits, of about 50 million.
    pub fn random_word(random: &mut Random) -> Self {
        Self::random_in(1 << 30..1 << 31, random)
    }

    fn random_in(range: Range<u64>, random: &mut Random) -> Self {
        std::iter::repeat_with(|| Self::new(random.random_range(range.clone())))
            .flatten()
            .next()
            .expect("it is endless")
    }

    /// The primes that [`Self::random`] draws from, largest first. Each is above 2^48.
    pub fn descending() -> impl Iterator<Item = Self> {
        let multipliers = 1 << (BITS - TWO_ADICITY - 1)..AUXILIARY_PRIMES[1] >> TWO_ADICITY;
        multipliers.rev().filter_map(|multiplier: u64| Self::new(multiplier << TWO_ADICITY | 1))
    }

    pub fn value(self) -> u64 {
        self.value
    }

    pub(crate) fn is_ntt_prime(self) -> bool {
        self.value >> (BITS - 1) == 1 && (self.value - 1).trailing_zeros() >= TWO_ADICITY
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.value))
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.value - b)
    }

    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        // The estimate is within 1/4 of the quotient, so the remainder lies in (−p, p).
        let quotient = (a as i64 as f64 * b as i64 as f64 * self.reciprocal + 0.5) as i64 as u64;
        let remainder = a.wrapping_mul(b).wrapping_sub(quotient.wrapping_mul(self.value));
        remainder.min(remainder.wrapping_add(self.value))
    }

    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    /// The inverse of a non-zero residue, by the extended Euclidean algorithm.
    pub fn inverse(self, a: u64) -> u64 {
        debug_assert!(a != 0);
        let (mut r, mut t) = ((self.value, a), (0i64, 1i64));
        while r.1 > 1 {
            let quotient = r.0 / r.1;
            (r, t) = ((r.1, r.0 - quotient * r.1), (t.1, t.0 - quotient as i64 * t.1));
        }
        self.signed(t.1)
    }

    /// The residue of a signed word.
    #[inline]
    pub fn signed(self, a: i64) -> u64 {
        a.rem_euclid(self.value as i64) as u64
    }

    /// The residue of a big integer.
    pub fn integer(self, a: &IBig) -> u64 {
        let residue = match u64::try_from(a) {
            Ok(word) => return word % self.value,
            Err(_) => dashu_int::UBig::from_words(a.as_sign_words().1) % self.value,
        };
        if a.sign() == Sign::Negative { self.neg(residue) } else { residue }
    }

    /// [`Self::integer`] for the members of `list`, each by a dot product with the powers of 2^64, in place of a
    /// division for each word.
    pub fn reducer(self, list: &[IBig]) -> impl Fn(&IBig) -> u64 + use<> {
        /// So many products of a word by a residue fit in 128 bits.
        const BLOCK: usize = 1 << 14;
        let longest = list.iter().map(|a| a.as_sign_words().1.len()).max().unwrap_or(0);
        let (p, radix) = (u128::from(self.value), self.add(u64::MAX % self.value, 1));
        let powers: Vec<u64> =
            std::iter::successors(Some(1), |&a| Some(self.mul(a, radix))).take(longest).collect();
        move |a| {
            let (sign, words) = a.as_sign_words();
            let residue =
                words.chunks(BLOCK).zip(powers.chunks(BLOCK)).fold(0, |residue, (words, powers)| {
                    let terms = words.iter().zip(powers).map(|(&a, &b)| u128::from(a) * u128::from(b));
                    self.add(residue, (terms.sum::<u128>() % p) as u64)
                });
            if sign == Sign::Negative { self.neg(residue) } else { residue }
        }
    }

    pub fn integers(self, list: &[IBig]) -> Vec<u64> {
        list.iter().map(|a| self.integer(a)).collect()
    }

    /// The representative in [−p/2, p/2], as the SIMD kernels take it.
    #[inline]
    pub fn balanced(self, a: u64) -> f64 {
        (a as i64 - if a > self.value / 2 { self.value as i64 } else { 0 }) as f64
    }

    /// The residue of an integer in (−p, p), as the SIMD kernels return it.
    #[inline]
    pub fn digit(self, a: f64) -> u64 {
        let word = a as i64 as u64;
        word.min(word.wrapping_add(self.value))
    }

    /// A uniformly random residue.
    pub fn draw(self, random: &mut Random) -> u64 {
        random.random_range(0..self.value)
    }

    pub fn draw_many(self, count: usize, random: &mut Random) -> Vec<u64> {
        (0..count).map(|_| self.draw(random)).collect()
    }

    /// The Miller–Rabin test. With the first two primes as bases it is exact below 2^20, and with nine below 2^61.
    fn is_prime(self) -> bool {
        const BASES: [u64; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];
        let n = self.value;
        if BASES.iter().any(|&base| n.is_multiple_of(base)) {
            return BASES.contains(&n);
        }
        let twos = (n - 1).trailing_zeros();
        BASES[..if n >> 20 == 0 { 2 } else { 9 }].iter().all(|&base| {
            let odd_power = self.pow(base, (n - 1) >> twos);
            let squares = std::iter::successors(Some(odd_power), |&a| Some(self.mul(a, a)));
            odd_power == 1 || squares.take(twos as usize).any(|square| square == n - 1)
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rand::SeedableRng;
    use testing::seeded_cases;

    use super::*;

    #[test]
    fn primality_matches_trial_division_and_rejects_strong_pseudoprimes() {
        for n in 0..3000u64 {
            let expected = n >= 2 && (2..n).all(|d| n % d != 0);
            assert_eq!(Prime::new(n).is_some(), expected, "{n}");
        }
        assert!(Prime::new(3_215_031_751).is_none());
        assert!(Prime::new(341_550_071_728_321).is_none());
    }

    #[test]
    fn the_auxiliary_primes_are_the_largest_ntt_primes() {
        let largest = (1..1u64 << (BITS - TWO_ADICITY)).rev().map(|k| k << TWO_ADICITY | 1);
        let largest: Vec<u64> = largest.filter(|&n| Prime::new(n).is_some()).take(3).collect();
        assert_eq!(largest[..2], AUXILIARY_PRIMES);
        assert_eq!(Prime::descending().next().unwrap().value(), largest[2]);
    }

    #[test]
    fn a_list_is_reduced_as_its_members_are() {
        let longest: IBig = (IBig::ONE << (64 * 40_000)) - 1;
        let list = [IBig::ZERO, IBig::NEG_ONE, IBig::from(3).pow(999), -&longest, longest];
        for prime in [2, 3, 65_521, AUXILIARY_PRIMES[0]].map(|p| Prime::new(p).unwrap()) {
            assert_eq!(list.iter().map(prime.reducer(&list)).collect::<Vec<_>>(), prime.integers(&list));
        }
    }

    /// A prime and two residues, which are often extreme.
    fn operands() -> impl Strategy<Value = (Prime, u64, u64)> {
        let drawn = any::<u64>().prop_map(|seed| Prime::random(&mut Random::seed_from_u64(seed)).value());
        prop_oneof![Just(3), Just(AUXILIARY_PRIMES[0]), drawn].prop_flat_map(|p| {
            let residue = prop_oneof![0..p, proptest::sample::select(vec![0, 1, p - 1, p / 2, p / 2 + 1])];
            (Just(Prime::new(p).unwrap()), residue.clone(), residue)
        })
    }

    proptest! {
        #![proptest_config(seeded_cases(13_000))]

        #[test]
        fn arithmetic_matches_wide_integers((prime, a, b) in operands()) {
            let p = prime.value();
            prop_assert_eq!(u128::from(prime.mul(a, b)), u128::from(a) * u128::from(b) % u128::from(p));
            prop_assert_eq!(prime.add(prime.sub(a, b), b), a);
            prop_assert!(a == 0 || prime.mul(a, prime.inverse(a)) == 1);
            prop_assert_eq!(prime.integer(&(IBig::from(a) - IBig::from(p).pow(3))), a);
        }
    }
}
