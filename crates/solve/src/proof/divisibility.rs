//! Proof that w divides integer polynomials N that are known only modulo primes.
//!
//! That the remainder vanishes modulo many primes proves little: over Q it can be far taller than N.
//! So the quotient is bounded too. If N ≡ w·Q modulo the product Π of the primes, and both N and w·Q
//! have coefficients below Π/2, then N = w·Q.
//!
//! Q is never written out. Its size comes from the explicit Chinese remainder theorem (Montgomery and
//! Silverman 1990): with c_p the inverse of Π/p modulo p, Q/Π is the sum of the Q_p·c_p/p modulo 1.
//! Only as many bits of that sum are needed as w has.

use algebra::integer_polynomial::height;
use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use kernels::big::{bit_length, bits};
use kernels::{Field, Poly, Prime, poly};
use model::parametrization::reduced;
use runtime::{Control, Error, Result};

/// The most primes in one proof: about a quarter of those that have a number-theoretic transform.
const MOST_PRIMES: u64 = 1 << 20;
/// Each of at most 2^20 primes adds less than 2^49 units to the error of a sum.
const ERROR_BITS: i64 = 69;
/// Primes whose quotients are added to the sums in one pass; 2^15 would still fit the carries.
const BATCH: usize = 16;
/// Sums that one task updates.
const CHUNK: usize = 256;

/// Proved bounds on an integer polynomial.
#[derive(Clone, Copy, Debug)]
pub(super) struct PolynomialBound {
    pub(super) degree: f64,
    /// On log2 of the sum of the sizes of the coefficients.
    pub(super) bits: f64,
}

/// Polynomials over Z, given by their images modulo primes.
pub(super) struct Dividends<F> {
    pub(super) bounds: Vec<PolynomialBound>,
    /// All of them modulo a prime.
    pub(super) images: F,
    /// Estimates for one call of `images`.
    pub(super) bytes: f64,
    pub(super) nanoseconds: f64,
}

enum Finding {
    AllDivisible,
    Remainder(usize),
    LargeQuotient(usize),
}

impl<F: Fn(&Field, &Control) -> Result<Vec<Poly>> + Sync> Dividends<F> {
    /// The position of one that `w` does not divide. `w` is primitive, so a quotient is over Z.
    pub(super) fn find_indivisible(&self, w: &[IBig], control: &Control) -> Result<Option<usize>> {
        // A true quotient has ‖Q‖·‖w‖ ≤ 2^(deg N)·‖N‖ (Mignotte 1974). It is nearly always far smaller, so
        // a first attempt uses fewer primes.
        let most_bits = |excess: f64| {
            self.bounds.iter().map(|bound| bound.bits + bound.degree.min(excess)).fold(0.0, f64::max)
        };
        let (likely, certain) = (most_bits(w.len() as f64), most_bits(f64::INFINITY));
        let mut finding = self.examine(w, likely, control)?;
        if matches!(finding, Finding::LargeQuotient(_)) && likely < certain {
            finding = self.examine(w, certain, control)?;
        }
        Ok(match finding {
            Finding::AllDivisible => None,
            Finding::Remainder(position) | Finding::LargeQuotient(position) => Some(position),
        })
    }

    /// Uses enough primes for a product of the largest coefficients of Q and w up to 2^`most_bits`.
    fn examine(&self, w: &[IBig], most_bits: f64, control: &Control) -> Result<Finding> {
        // A sum passes if |Q|/Π < 2^-(leading + 1), up to as much again in errors. Then |w·Q| < Π/4.
        let spread = bit_length(&w.len().into());
        let leading = height(w) + spread + 2;
        let words = (leading + 2 + ERROR_BITS) as usize / 64 + 1;
        let needed = most_bits + spread as f64 + 8.0;
        if needed > (48 * MOST_PRIMES) as f64 {
            return Err(Error::limit(format!(
                "the proof needs numbers of {needed:.0} bits; the limit is {} bits",
                48 * MOST_PRIMES
            )));
        }
        let lengths = self.bounds.iter().map(|bound| (bound.degree + 2.0 - w.len() as f64).max(0.0));
        let total: f64 = lengths.clone().sum();
        let at_once = control.threads().min(BATCH) as f64;
        control.check_memory(8.0 * total * (words + 2 * BATCH) as f64 + at_once * self.bytes, "the proof")?;
        let lengths: Vec<usize> = lengths.map(|length| length as usize).collect();

        let (primes, product) = primes_for(w, needed as u64 + 1, control)?;
        let mut sums = vec![0u64; total as usize * words];
        let inner = control.single_threaded();
        for (index, batch) in primes.chunks(BATCH).enumerate() {
            control.report((index * BATCH) as f64 / primes.len() as f64);
            let terms = control.map(batch, self.nanoseconds * batch.len() as f64, |&prime| {
                let quotients = self.quotients(w, &lengths, &Field::new(prime), &inner)?;
                Ok(quotients.map(|quotients| (quotients, weight(prime, &product, words))))
            })?;
            let terms = match terms.into_iter().collect::<std::result::Result<Vec<_>, usize>>() {
                Ok(terms) => terms,
                Err(position) => return Ok(Finding::Remainder(position)),
            };
            let weights: Vec<[u64; BATCH]> =
                (0..words).map(|word| across(&terms, |(_, weight)| weight[word])).collect();
            let nanoseconds = (sums.len() * BATCH) as f64;
            control.for_each(sums.chunks_mut(CHUNK * words).enumerate(), nanoseconds, |(chunk, sums)| {
                for (sum, i) in sums.chunks_mut(words).zip(chunk * CHUNK..) {
                    add_products(sum, &across(&terms, |(quotients, _)| quotients[i]), &weights);
                }
                Ok(())
            })?;
        }
        let mut sums = sums.chunks(words);
        for (position, &length) in lengths.iter().enumerate() {
            for sum in sums.by_ref().take(length) {
                control.check()?;
                if !is_near_zero(sum, leading as usize + 1) {
                    return Ok(Finding::LargeQuotient(position));
                }
            }
        }
        Ok(Finding::AllDivisible)
    }

    /// All quotients modulo one prime, padded to `lengths` and concatenated; or the position of a
    /// dividend that leaves a remainder.
    fn quotients(
        &self,
        w: &[IBig],
        lengths: &[usize],
        field: &Field,
        control: &Control,
    ) -> Result<std::result::Result<Vec<u64>, usize>> {
        let (w, images) = (reduced(w, field.prime(), control)?, (self.images)(field, control)?);
        assert_eq!(images.len(), lengths.len());
        let mut all = Vec::with_capacity(lengths.iter().sum());
        for (position, (image, &length)) in images.iter().zip(lengths).enumerate() {
            control.check()?;
            let (mut quotient, remainder) = poly::divide(field, image, &w)?;
            if !remainder.is_empty() {
                return Ok(Err(position));
            }
            assert!(quotient.len() <= length, "a polynomial is above its proved degree");
            quotient.resize(length, 0);
            all.append(&mut quotient);
        }
        Ok(Ok(all))
    }
}

/// The first primes that keep the degree of `w`, and their product, which is at least 2^`needed`.
fn primes_for(w: &[IBig], needed: u64, control: &Control) -> Result<(Vec<Prime>, IBig)> {
    let (mut primes, mut product) = (Vec::new(), IBig::ONE);
    for prime in Prime::descending() {
        control.check()?;
        if prime.integer(&w[w.len() - 1]) != 0 {
            primes.push(prime);
            product *= prime.value();
        }
        if bits(&product) > needed {
            return Ok((primes, product));
        }
    }
    Err(Error::limit("the proof needs more transform primes than there are"))
}

/// c_p/p, rounded down to this many words after the point, lowest word first.
fn weight(prime: Prime, product: &IBig, words: usize) -> Vec<u64> {
    let p = u128::from(prime.value());
    let cofactor = product.unsigned_abs() % (p * p) / p;
    let mut remainder = u128::from(prime.inverse(cofactor as u64));
    let mut weight = vec![0; words];
    for word in weight.iter_mut().rev() {
        (*word, remainder) = (((remainder << 64) / p) as u64, (remainder << 64) % p);
    }
    weight
}

/// One word from each term of a batch, padded with zeros.
fn across<T>(terms: &[T], word: impl Fn(&T) -> u64) -> [u64; BATCH] {
    std::array::from_fn(|k| terms.get(k).map_or(0, &word))
}

/// sum += Σ factor · weight, modulo 1. `weights` holds the same word of each weight side by side.
fn add_products(sum: &mut [u64], factors: &[u64; BATCH], weights: &[[u64; BATCH]]) {
    let mut carry = 0u128;
    for (word, weights) in sum.iter_mut().zip(weights) {
        let products = factors.iter().zip(weights).map(|(&a, &b)| u128::from(a) * u128::from(b));
        carry += products.sum::<u128>() + u128::from(*word);
        (*word, carry) = (carry as u64, carry >> 64);
    }
}

/// Whether the first `count` bits after the point are all equal: the number is within 2^-`count` of
/// an integer.
fn is_near_zero(sum: &[u64], count: usize) -> bool {
    let sign = (sum[sum.len() - 1] as i64 >> 63) as u64;
    let mut words = sum.iter().rev().map(|word| word ^ sign);
    words.by_ref().take(count / 64).all(|word| word == 0)
        && words.next().is_some_and(|word| word.leading_zeros() as usize >= count % 64)
}

#[cfg(test)]
mod tests {
    use kernels::big::log2;
    use model::testing::{control, integers, product};
    use proptest::collection::vec;
    use proptest::prelude::*;
    use testing::{any_integer, seeded_cases};

    use super::*;

    fn find(dividends: &[Vec<IBig>], w: &[IBig]) -> Option<usize> {
        let bound = |dividend: &Vec<IBig>| {
            let norm: IBig = dividend.iter().map(|c| IBig::from(c.unsigned_abs())).sum();
            PolynomialBound { degree: dividend.len() as f64 - 1.0, bits: log2(&norm) + 1e-6 }
        };
        let images = |field: &Field, control: &Control| {
            dividends.iter().map(|dividend| reduced(dividend, field.prime(), control)).collect()
        };
        Dividends { bounds: dividends.iter().map(bound).collect(), images, bytes: 0.0, nanoseconds: 0.0 }
            .find_indivisible(w, &control())
            .unwrap()
    }

    #[test]
    fn multiples_pass_and_their_neighbours_fail() {
        let polynomial = |most_bits| vec(any_integer(most_bits), 2..11);
        let inputs = (polynomial(400), any_integer(300), polynomial(2000), polynomial(3));
        proptest!(seeded_cases(40), |((mut w, leading, a, b) in inputs)| {
            w[0] = IBig::ONE;
            w.push(leading * 2u8 + 1u8);
            let mut dividends = [product(&w, &a), integers(&[0]), product(&w, &b)];
            prop_assert_eq!(find(&dividends, &w), None);
            dividends[2][1] += 1u8;
            prop_assert_eq!(find(&dividends, &w), Some(2));
        });
    }

    #[test]
    fn a_remainder_that_vanishes_modulo_every_prime_used_is_caught() {
        // N has the digits of Π in base b, so N(b) = Π although N is short.
        let hidden: IBig = Prime::descending().take(100).map(|prime| IBig::from(prime.value())).product();
        let base = IBig::ONE << 50;
        let digits: Vec<IBig> = (0..100).map(|k| (&hidden >> (50 * k)) % &base).collect();
        assert_eq!(find(&[digits], &[-base, IBig::ONE]), Some(0));
    }

    #[test]
    fn a_quotient_far_larger_than_the_dividend_passes() {
        // (Y^600 − 1)^40 has 40 bits, and its quotient by (Y − 1)^40 has 360.
        let power = |base: &[IBig]| (0..40).fold(integers(&[1]), |power, _| product(&power, base));
        let w = power(&integers(&[-1, 1]));
        let mut dividend = vec![IBig::ZERO; 600 * 40 + 1];
        dividend
            .iter_mut()
            .step_by(600)
            .zip(&w)
            .for_each(|(entry, coefficient)| *entry = coefficient.clone());
        assert_eq!(find(&[dividend], &w), None);
    }
}
