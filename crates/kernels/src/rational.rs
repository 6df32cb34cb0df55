//! From residues to rational numbers: Chinese remaindering, and rational reconstruction (Wang, 1981) by a half-gcd.

use dashu_base::{Abs, DivRem, RemEuclid, Sign};
use dashu_int::IBig;
use runtime::{Control, Result};

use crate::Prime;
use crate::big::bits;

/// A residue counts as a small integer when it is this many bits shorter than the modulus.
const MARGIN: u64 = 40;

/// A list of numbers, known modulo a growing product of primes.
pub struct Crt {
    pub modulus: IBig,
    pub values: Vec<IBig>,
}

impl Crt {
    pub fn new(len: usize) -> Self {
        Self { modulus: IBig::ONE, values: vec![IBig::ZERO; len] }
    }

    /// Adds the images modulo a prime that does not divide the modulus. Values stay in [0, modulus).
    pub fn extend(&mut self, prime: Prime, images: &[u64]) {
        let inverse = prime.inverse(prime.integer(&self.modulus));
        for (value, &image) in self.values.iter_mut().zip(images) {
            *value += &self.modulus * prime.mul(prime.sub(image, prime.integer(value)), inverse);
        }
        self.modulus *= prime.value();
    }

    /// A positive common denominator and the numerators, if they are clearly shorter than the
    /// modulus. The caller must check them: a wrong answer is improbable, not impossible.
    pub fn reconstruct(&self, control: &Control) -> Result<Option<(IBig, Vec<IBig>)>> {
        let (mut denominator, mut numerators) = (IBig::ONE, Vec::<IBig>::new());
        let is_small = |a: &IBig| bits(a) + MARGIN <= bits(&self.modulus);
        for value in &self.values {
            control.check()?;
            let mut numerator = centered(value * &denominator, &self.modulus);
            if !is_small(&numerator) {
                let Some((top, bottom)) = fraction(&numerator, &self.modulus, control)? else {
                    return Ok(None);
                };
                numerators.iter_mut().for_each(|earlier| *earlier *= &bottom);
                (numerator, denominator) = (top, denominator * bottom);
            }
            numerators.push(numerator);
        }
        let small = is_small(&denominator) && numerators.iter().all(is_small);
        Ok(small.then_some((denominator, numerators)))
    }
}

/// The representative of least size.
pub fn centered(a: IBig, modulus: &IBig) -> IBig {
    let residue = IBig::from(a.rem_euclid(modulus));
    if &residue << 1 > *modulus { residue - modulus } else { residue }
}

/// (n, d) with d > 0 and n ≡ d·a, where n·d is clearly shorter than the modulus and both are below
/// its square root.
pub fn fraction(a: &IBig, modulus: &IBig, control: &Control) -> Result<Option<(IBig, IBig)>> {
    let mut pair = [modulus.clone(), a.rem_euclid(modulus).into()];
    let [_, [_, denominator]] = euclid(&mut pair, bits(modulus) / 2, control)?;
    let [_, numerator] = pair;
    let short = !denominator.is_zero() && bits(&numerator) + bits(&denominator) + MARGIN <= bits(modulus);
    Ok(short.then(|| (numerator * denominator.sign(), denominator.abs())))
}

type Steps = [[IBig; 2]; 2];

/// Runs Euclid's algorithm on a decreasing pair until the second has at most `target` bits, and
/// returns the matrix of its steps. Long runs are found from the leading bits, which makes it
/// subquadratic; a step that they get wrong only leaves a basis that later steps mend.
fn euclid(pair: &mut [IBig; 2], target: u64, control: &Control) -> Result<Steps> {
    const GUARD: u64 = 64;
    let mut steps = [[IBig::ONE, IBig::ZERO], [IBig::ZERO, IBig::ONE]];
    while bits(&pair[1]) > target {
        let size = bits(&pair[0]);
        let gain = (size - target).saturating_sub(GUARD).min(size / 4);
        if gain > GUARD && bits(&pair[1]) + gain > size {
            control.check()?;
            let mut leading = pair.each_ref().map(|a| a >> (size - 2 * gain - GUARD) as usize);
            let run = euclid(&mut leading, gain + GUARD, control)?;
            let apply = |x: &IBig, y: &IBig| run.each_ref().map(|[a, b]| a * x + b * y);
            let [left, right] = [0, 1].map(|j| apply(&steps[0][j], &steps[1][j]));
            *pair = apply(&pair[0], &pair[1]);
            steps = [0, 1].map(|i| [left[i].clone(), right[i].clone()]);
            for i in (0..2).filter(|&i| pair[i].sign() == Sign::Negative).collect::<Vec<_>>() {
                pair[i] = -&pair[i];
                steps[i] = steps[i].each_ref().map(|a| -a);
            }
            if pair[0] < pair[1] {
                pair.swap(0, 1);
                steps.swap(0, 1);
            }
            if bits(&pair[1]) <= target {
                break;
            }
        }
        let (quotient, remainder) = (&pair[0]).div_rem(&pair[1]);
        pair[0] = remainder;
        steps[0] = [0, 1].map(|j| &steps[0][j] - &quotient * &steps[1][j]);
        pair.swap(0, 1);
        steps.swap(0, 1);
    }
    Ok(steps)
}

#[cfg(test)]
mod tests {
    use runtime::Options;

    use super::*;

    #[test]
    fn fractions_come_back_from_enough_primes_and_not_from_too_few() {
        let control = Control::new(&Options::new());
        for exponent in [1, 40, 3000] {
            let denominator = IBig::from(3).pow(exponent) * 7;
            let numerators = vec![IBig::from(-5).pow(exponent / 2) * 7, IBig::ZERO, IBig::ONE << exponent];
            let (mut residues, needed) = (Crt::new(3), (2 * bits(&denominator) + MARGIN) / 48 + 1);
            for (index, prime) in Prime::descending().take(needed as usize).enumerate() {
                if index as u64 == needed / 3 {
                    assert!(residues.reconstruct(&control).unwrap().is_none());
                }
                let inverse = prime.inverse(prime.integer(&denominator));
                let images: Vec<u64> =
                    numerators.iter().map(|a| prime.mul(prime.integer(a), inverse)).collect();
                residues.extend(prime, &images);
            }
            assert_eq!(residues.reconstruct(&control).unwrap(), Some((denominator, numerators)));
        }
    }
}
