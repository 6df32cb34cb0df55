//! The multi-modular lift: Chinese remaindering over more and more primes, until rational reconstruction
//! gives numbers that the caller accepts (von zur Gathen and Gerhard, *Modern Computer Algebra*, ch. 5).

use std::cmp::Ordering;

use dashu_int::IBig;
use kernels::rational::Crt;
use kernels::{Poly, Prime};
use runtime::{Control, Error};

use crate::integer_polynomial::primitive;

/// A list of rational numbers from its images modulo primes.
///
/// `images(count)` gives the list modulo at most `count` new primes, or `None` when no more are to be had.
/// At a bad prime the list may have another length, which compares to the true one as `bad_length`.
/// `accept` gets each candidate, as numerators over their common denominator.
pub fn lift_by_crt<T, E: From<Error>>(
    mut images: impl FnMut(usize) -> Result<Option<Vec<(Prime, Vec<u64>)>>, E>,
    bad_length: Ordering,
    mut accept: impl FnMut(Vec<IBig>) -> Result<Option<T>, E>,
    control: &Control,
) -> Result<Option<T>, E> {
    /// The most images that wait in memory at once.
    const LARGEST_BATCH: usize = 64;
    let (mut known, mut used, mut next_test): (Option<Crt>, usize, usize) = (None, 0, 1);
    while let Some(batch) = images((next_test - used).min(LARGEST_BATCH))? {
        for (prime, image) in batch {
            match known.as_ref().map(|known| image.len().cmp(&known.values.len())) {
                Some(Ordering::Equal) => {}
                Some(order) if order == bad_length => continue,
                _ => (known, used, next_test) = (None, 0, 1),
            }
            control.check()?;
            // A prime adds up to 7 bytes to each number, and reconstruction holds a few copies.
            control.check_memory(4.0 * 7.0 * (used * image.len()) as f64, "Chinese remaindering")?;
            known.get_or_insert_with(|| Crt::new(image.len())).extend(prime, &image);
            used += 1;
        }
        if let Some(known) = known.as_ref().filter(|_| used >= next_test) {
            if let Some((_, numerators)) = known.reconstruct(control)?
                && let Some(accepted) = accept(numerators)?
            {
                return Ok(Some(accepted));
            }
            next_test = used + used.div_ceil(12);
        }
    }
    Ok(None)
}

/// A primitive polynomial with a positive leading coefficient, from its monic images.
///
/// `image` may skip a prime. At finitely many others it may be wrong, with a degree that compares to
/// the right one as `wrong_degree`. Candidates go to `is_right` until it accepts one.
pub fn from_monic_images(
    image: impl Fn(Prime, &Control) -> runtime::Result<Option<Poly>> + Sync,
    nanoseconds_each: f64,
    wrong_degree: Ordering,
    mut is_right: impl FnMut(&[IBig]) -> runtime::Result<bool>,
    control: &Control,
) -> runtime::Result<Vec<IBig>> {
    let (mut primes, serial) = (Prime::descending(), control.single_threaded());
    let images = |count: usize| {
        let batch: Vec<Prime> = primes.by_ref().take(count).collect();
        let with_prime = |&prime: &Prime| Ok(image(prime, &serial)?.map(|image| (prime, image)));
        let images = control.map(&batch, nanoseconds_each * batch.len() as f64, with_prime)?;
        Ok::<_, Error>((!batch.is_empty()).then(|| images.into_iter().flatten().collect()))
    };
    let accept = |numerators: Vec<IBig>| {
        let candidate = primitive(&numerators, control)?;
        Ok(is_right(&candidate)?.then_some(candidate))
    };
    lift_by_crt(images, wrong_degree, accept, control)?
        .ok_or_else(|| Error::limit("a polynomial is too large for all transform primes together"))
}

#[cfg(test)]
mod tests {

    use super::*;

    /// (5^300/7^200, 1) from `supply` primes. The first and the fourth are bad, and give one number.
    fn lifted(supply: usize) -> Option<Vec<IBig>> {
        let mut primes = Prime::descending().take(supply).enumerate();
        let image = |(index, prime): (usize, Prime)| {
            let quotient = prime.mul(prime.pow(5, 300), prime.inverse(prime.pow(7, 200)));
            (
                prime,
                if index == 0 || index == 3 { vec![prime.value() / 1_000_003] } else { vec![quotient, 1] },
            )
        };
        let images = |_| Ok::<_, Error>(primes.next().map(|prime| vec![image(prime)]));
        lift_by_crt(
            images,
            Ordering::Less,
            |list| Ok((list.len() == 2).then_some(list)),
            &Control::new(&runtime::Options::new()),
        )
        .unwrap()
    }

    #[test]
    fn bad_primes_are_passed_over_and_too_few_give_nothing() {
        assert_eq!(lifted(40), Some(vec![IBig::from(5).pow(300), IBig::from(7).pow(200)]));
        assert_eq!(lifted(20), None);
    }
}
