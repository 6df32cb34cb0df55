//! A guess at where a cluster of roots lies in an interval, from the Bernstein coefficients there.
//!
//! It uses Newton's step for a multiple root (Schröder 1870). The caller checks the guess.

use dashu_base::Abs;
use dashu_int::IBig;
use kernels::big::{bit_length, scaled_quotient, shifted};

use super::bernstein::Bernstein;

/// The roots seem to lie in part number `index` of the 2^`levels` equal parts of the interval.
pub(super) struct Cluster {
    pub(super) index: IBig,
    pub(super) levels: i64,
}

impl Cluster {
    /// For a cluster of `count` roots.
    pub(super) fn guess(bernstein: &Bernstein, count: usize) -> Self {
        let forward: Vec<&IBig> = bernstein.coefficients.iter().take(count + 1).collect();
        let backward: Vec<&IBig> = bernstein.coefficients.iter().rev().take(count + 1).collect();
        // Roots at an end show in the steep growth of the first coefficients.
        let steepness = |from_end: &[&IBig]| {
            let rate =
                |i: usize| (bit_length(from_end[count]) - bit_length(from_end[i])) / (count - i) as i64;
            ((0..count).map(rate).min().unwrap_or(0) - 4).max(0)
        };
        let (first, last) = (steepness(&forward), steepness(&backward));
        let mut guesses = vec![
            Self { index: IBig::ZERO, levels: first },
            Self { index: shifted(&IBig::ONE, last) - 1u8, levels: last },
        ];
        // Elsewhere, Newton steps for a root of that multiplicity agree from both ends.
        let digits = bit_length(forward[0]).min(bit_length(backward[0]));
        let newton = |from_end: &[&IBig]| {
            let derivative = (from_end[0] - from_end[1]) * bernstein.degree();
            (!derivative.is_zero()).then(|| scaled_quotient(&(from_end[0] * count), &derivative, digits))
        };
        let one = shifted(&IBig::ONE, digits);
        if let (Some(centre), Some(from_right)) = (newton(&forward), newton(&backward))
            && (IBig::ZERO..one.clone()).contains(&centre)
        {
            let levels = (digits - bit_length(&(&centre + from_right - one).abs()) - 6).max(0);
            guesses.push(Self { index: shifted(&centre, levels - digits), levels });
        }
        guesses.into_iter().max_by_key(|guess| guess.levels).expect("there are at least two")
    }
}
