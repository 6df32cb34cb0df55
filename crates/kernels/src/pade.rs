//! Simultaneous Padé approximation, by the Berlekamp–Massey algorithm for several sequences (Schmidt and
//! Sidorenko, 2006). Truncated series over F_p go in, and their least common denominator comes out.
//!
//! It is quadratic in the precision, with a constant so small that computing the series always costs more.

use runtime::{Control, Result};

use crate::{Poly, Prime, poly, vector};

/// The shortest recurrence that all series satisfy, as far as they are known.
pub struct Recurrence {
    /// D, with D(0) = 1.
    pub denominator: Poly,
    /// D times each series has no term from this degree on, and deg D is at most this.
    pub length: usize,
    /// How many of the last terms it predicted in every series, without a correction.
    pub spare_terms: usize,
}

/// For one series, the recurrence just before that series last made it longer. A shifted multiple of it
/// cancels the next discrepancy in that series.
#[derive(Clone)]
struct Auxiliary {
    denominator: Poly,
    length: usize,
    terms: usize,
    inverse_discrepancy: u64,
}

/// There is at least one series, and all have the same number of terms.
pub fn common_denominator(prime: Prime, series: &[Vec<u64>], control: &Control) -> Result<Recurrence> {
    let precision = series[0].len();
    let reversed: Vec<Vec<u64>> = series.iter().map(|terms| terms.iter().rev().copied().collect()).collect();
    let none = Auxiliary { denominator: Vec::new(), length: 0, terms: 0, inverse_discrepancy: 1 };
    let mut auxiliaries = vec![none; series.len()];
    let (mut denominator, mut length, mut settled) = (vec![1], 0, 0);
    for terms in 1..=precision {
        if terms % 64 == 0 {
            control.check()?;
        }
        for (sequence, auxiliary) in reversed.iter().zip(&mut auxiliaries) {
            if terms <= length {
                break;
            }
            let discrepancy = vector::dot(prime, &denominator, &sequence[precision - terms..]);
            if discrepancy == 0 {
                continue;
            }
            settled = terms;
            let shift = terms - auxiliary.terms;
            // The correction makes the recurrence longer, so the present one becomes the auxiliary one.
            let earlier = (shift + auxiliary.length > length).then(|| denominator.clone());
            let factor = prime.neg(prime.mul(discrepancy, auxiliary.inverse_discrepancy));
            if !auxiliary.denominator.is_empty() {
                denominator.resize(denominator.len().max(shift + auxiliary.denominator.len()), 0);
                vector::add_multiple(prime, &mut denominator[shift..], factor, &auxiliary.denominator);
            }
            if let Some(denominator) = earlier {
                let length = std::mem::replace(&mut length, shift + auxiliary.length);
                *auxiliary =
                    Auxiliary { denominator, length, terms, inverse_discrepancy: prime.inverse(discrepancy) };
            }
        }
    }
    let spare_terms = precision - settled.max(length);
    Ok(Recurrence { denominator: poly::trimmed(denominator), length, spare_terms })
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use runtime::Options;

    use super::*;
    use crate::{Field, Random};

    #[test]
    fn k_series_need_little_more_than_the_degree() {
        let (random, control) = (&mut Random::seed_from_u64(6), Control::new(&Options::new()));
        let field = Field::new(Prime::random(random));
        for (count, degree, numerator_len) in [(1, 10, 11), (4, 40, 41), (8, 96, 97), (4, 0, 9), (3, 30, 25)]
        {
            let denominator = [vec![1], field.draw_many(degree, random)].concat();
            let length = degree.max(numerator_len);
            let precision = length + length.div_ceil(count.min(numerator_len)) + 5;
            let inverse = poly::inverse_series(&field, &denominator, precision).unwrap();
            let expand =
                |_| poly::mul_low(&field, &field.draw_many(numerator_len, random), &inverse, precision);
            let series: Vec<_> = (0..count).map(expand).collect::<Result<_>>().unwrap();
            let found = common_denominator(field.prime(), &series, &control).unwrap();
            assert_eq!((found.denominator, found.length), (denominator, length));
            assert!(found.spare_terms >= 5);
        }
    }
}
