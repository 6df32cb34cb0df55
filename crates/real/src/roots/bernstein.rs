//! Polynomials on an interval in the Bernstein basis, in fixed point with an error bound, and
//! their subdivision by de Casteljau's algorithm (Lane and Riesenfeld 1981).
//!
//! Passing to a subinterval only takes averages of the coefficients, so their errors never grow
//! except by rounding. By Descartes' rule, the sign changes among them bound the number of roots.

use algebra::ball::Ball;
use algebra::integer_polynomial::height;
use dashu_base::{Abs, UnsignedAbs};
use dashu_int::IBig;
use kernels::big::{bit_length, scaled_quotient, shifted};
use runtime::{Control, Error, Result};

use super::digits::{DIGIT_BITS, Digits, add_neighbours};

/// Up to this depth, halving again and again is cheaper than two cuts with multiplications.
const MOST_HALVINGS: usize = 48;

/// Coefficients, each within `error` of the true one times a common positive factor.
#[derive(Clone, Debug)]
pub(super) struct Bernstein {
    pub(super) coefficients: Vec<IBig>,
    pub(super) error: u64,
}

impl Bernstein {
    /// (1−t)^d · p(±2^`scale`·t/(1−t)) on [0, 1], to `precision` bits of the largest coefficient.
    /// This is the whole half-line, and it needs no Taylor shift.
    pub(super) fn of_half_line(
        polynomial: &[IBig],
        is_negative: bool,
        scale: i64,
        precision: i64,
        control: &Control,
    ) -> Result<Self> {
        let degree = polynomial.len() - 1;
        let terms = || polynomial.iter().zip(binomials(degree)).zip(0i64..);
        let sizes = terms().filter(|((coefficient, _), _)| !coefficient.is_zero());
        let top = sizes
            .map(|((coefficient, binomial), i)| bit_length(coefficient) + scale * i - bit_length(&binomial));
        let unit = top.max().unwrap_or(0) - precision;
        let coefficients = terms().map(|((coefficient, binomial), i)| {
            control.check()?;
            let quotient = scaled_quotient(coefficient, &binomial, scale * i - unit);
            Ok(if is_negative && i % 2 == 1 { -quotient } else { quotient })
        });
        Ok(Self { coefficients: coefficients.collect::<Result<_>>()?, error: 1 })
    }

    pub(super) fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The values at the two ends.
    pub(super) fn ends(&self) -> [&IBig; 2] {
        [&self.coefficients[0], &self.coefficients[self.degree()]]
    }

    /// Whether a coefficient is positive, if its sign is certain.
    pub(super) fn is_positive(&self, coefficient: &IBig) -> Option<bool> {
        (bit_length(coefficient) > 64 || coefficient.abs() > self.error.into())
            .then(|| *coefficient > IBig::ZERO)
    }

    /// The fewest and the most sign changes that the true coefficients can have.
    pub(super) fn sign_changes(&self) -> (usize, usize) {
        let (mut fewest, mut most) = (0, 0);
        let mut last: Option<(usize, bool)> = None;
        for (i, coefficient) in self.coefficients.iter().enumerate() {
            let Some(sign) = self.is_positive(coefficient) else { continue };
            match last.replace((i, sign)) {
                None => most += i,
                Some((earlier, earlier_sign)) => {
                    let (steps, change) = (i - earlier, usize::from(sign != earlier_sign));
                    fewest += change;
                    most += steps - (steps + change) % 2;
                }
            }
        }
        (fewest, most + self.degree() - last.map_or(0, |(i, _)| i))
    }

    /// Drops the lowest `bits` of each coefficient.
    pub(super) fn truncate(&mut self, bits: usize) {
        self.coefficients.iter_mut().for_each(|coefficient| *coefficient >>= bits);
        self.error = (self.error >> bits.min(63)) + 2;
    }

    /// The same polynomial on [`index`, `index` + 1] / 2^`depth`.
    pub(super) fn restricted(mut self, index: &IBig, depth: usize, control: &Control) -> Result<Self> {
        if depth <= MOST_HALVINGS {
            for level in (0..depth).rev() {
                let [left, right] = self.bisect(control)?;
                self = if ((index >> level) % 2u8) == 0 { left } else { right };
            }
            return Ok(self);
        }
        let gain = depth as i64 - bit_length(&self.degree().into()) - 1;
        let terms = (height(&self.coefficients) / gain.max(1) + 1) as usize;
        if gain > 0 && terms * terms <= 4 * self.degree() && terms <= self.degree() {
            return self.by_taylor_terms(index, depth, terms, control);
        }
        let end = index + 1u8;
        self.cut(|step| (step * &end) >> depth, control)?;
        self.coefficients.reverse();
        self.cut(|step| step / &end, control)?;
        self.coefficients.reverse();
        Ok(self)
    }

    /// [`Self::restricted`] in time linear in the degree d, for a cell so narrow that few terms of the
    /// Taylor expansion at its lower end t count.
    ///
    /// With h the width and D_k the value at t of the k-th differences, the new coefficient i is
    /// Σ C(i,k)·h^k·D_k. Its terms are at most (2dh)^k times the largest coefficient, so those from
    /// `terms` on add up to at most 2.
    fn by_taylor_terms(self, index: &IBig, depth: usize, terms: usize, control: &Control) -> Result<Self> {
        let (degree, degree_bits) = (self.degree(), bit_length(&self.degree().into()));
        let precision = height(&self.coefficients) + 4 * degree_bits + 32;
        let rest = (IBig::ONE << depth) - index;
        let ratio = Ball::quotient(index, &rest, precision);
        let rest = Ball::exact(rest, -(depth as i64));
        // D_k = (1−t)^(d−k) · Σ C(d−k, j)·Δ_j·(t/(1−t))^j.
        let mut factors = vec![Ball::exact(IBig::ONE, 0)];
        for power in 1..=degree {
            control.check()?;
            let next = factors[factors.len() - 1].mul(&rest, precision);
            if power + terms <= degree + 1 {
                factors.clear();
            }
            factors.push(next);
        }
        let (mut differences, mut taylor) = (self.coefficients, Vec::new());
        for (k, factor) in factors.iter().rev().enumerate() {
            let needed = (precision - k as i64 * (depth as i64 - degree_bits - 1)).max(32);
            let weighted = differences.iter().zip(binomials(degree - k));
            let weighted =
                weighted.map(|(difference, binomial)| control.check().map(|()| difference * binomial));
            let sum = ratio.evaluate(&weighted.collect::<Result<Vec<_>>>()?, needed, control)?;
            taylor.push(sum.mul(factor, needed).mul(&Ball::exact(IBig::ONE, -((k * depth) as i64)), needed));
            differences = differences.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
        }
        let (mut coefficients, mut worst) = (Vec::new(), IBig::ZERO);
        for _ in 0..=degree {
            control.check()?;
            let Ball { centre, radius, .. } = taylor[0].with_exponent(0);
            coefficients.push(centre);
            worst = worst.max(radius);
            (1..terms).for_each(|k| taylor[k - 1] = taylor[k - 1].add(&taylor[k], precision));
        }
        let worst =
            u32::try_from(worst).map_err(|_| Error::internal("a Taylor expansion lost its precision"))?;
        Ok(Self { coefficients, error: self.error + u64::from(worst) + 2 })
    }

    /// De Casteljau's algorithm for [0, r], where `times_r` multiplies with an error below one.
    fn cut(&mut self, times_r: impl Fn(IBig) -> IBig, control: &Control) -> Result<()> {
        let degree = self.degree();
        let row = &mut self.coefficients;
        for round in 1..=degree {
            for i in (round..=degree).rev() {
                control.check()?;
                row[i] = times_r(&row[i] - &row[i - 1]) + &row[i - 1];
            }
        }
        self.error += degree as u64;
        Ok(())
    }

    /// De Casteljau's algorithm for [0, 1/2] and [1/2, 1]. It is linear, so it runs on each 32-bit
    /// digit separately. Its averages are taken as sums, and after 32 rounds the lowest digit is dropped.
    pub(super) fn bisect(&self, control: &Control) -> Result<[Self; 2]> {
        let count = self.coefficients.len();
        // A common offset makes all numbers positive, and averaging leaves it unchanged.
        let top = height(&self.coefficients);
        let offset = shifted(&IBig::ONE, top);
        let mut row = Digits::zero(count, top as usize + 1);
        for (i, coefficient) in self.coefficients.iter().enumerate() {
            row.set(i, &(coefficient + &offset).unsigned_abs());
        }
        let mut edges = [row.clone(), row.clone()];
        for (edge, end) in edges[1].planes().zip(row.planes()) {
            edge[0] = end[count - 1];
        }
        for done in (0..count - 1).step_by(DIGIT_BITS) {
            let [left, right] = &mut edges;
            for ((plane, left), right) in row.planes().zip(left.planes()).zip(right.planes()) {
                control.check()?;
                for level in done + 1..count.min(done + DIGIT_BITS + 1) {
                    add_neighbours(&mut plane[..=count - level]);
                    let rounds_left = done + DIGIT_BITS - level;
                    left[level] = plane[0].map(|sum| sum << rounds_left);
                    right[level] = plane[count - 1 - level].map(|sum| sum << rounds_left);
                }
            }
            row.drop_digit(0..count.saturating_sub(done + DIGIT_BITS));
        }
        let error = self.error + count.div_ceil(DIGIT_BITS) as u64;
        let [left, mut right] = edges.map(|mut edge| {
            edge.drop_digit(1..count);
            Self { coefficients: (0..count).map(|i| edge.get(i) - &offset).collect(), error }
        });
        right.coefficients.reverse();
        Ok([left, right])
    }
}

/// C(n, 0) to C(n, n).
fn binomials(n: usize) -> impl Iterator<Item = IBig> {
    (0..=n).scan(IBig::ONE, move |next, i| {
        let following = &*next * (n - i) / (i + 1);
        Some(std::mem::replace(next, following))
    })
}

#[cfg(test)]
mod tests {
    use model::testing::{control, integers};
    use proptest::collection::vec;
    use proptest::prelude::*;
    use testing::{any_integer, seeded_cases};

    use super::*;

    /// The coefficients on [index, index + 1] / 2^depth, times 2^(depth·degree), as blossom values.
    fn exact_restriction(coefficients: &[IBig], index: &IBig, depth: usize) -> Vec<IBig> {
        let blossom = |uppers: usize| {
            let mut row = coefficients.to_vec();
            for round in 0..coefficients.len() - 1 {
                let t = index + usize::from(round < uppers);
                row = row.windows(2).map(|pair| (&pair[0] << depth) + (&pair[1] - &pair[0]) * &t).collect();
            }
            row.remove(0)
        };
        (0..coefficients.len()).map(blossom).collect()
    }

    #[test]
    fn restriction_stays_within_its_error_bound() {
        let small = (1..12).flat_map(|degree| [1, 7, 49, 60, 130, 400].map(|depth| (degree, depth)));
        // Around the multiples of 32, where a bisection drops a digit.
        let large = [31, 32, 33, 35, 63, 64, 65, 70].map(|degree| (degree, 2));
        let shapes = small.chain([(40, 70)]).chain(large);
        for ((degree, depth), size) in shapes.zip([1, 127, 128, 300, 64].into_iter().cycle()) {
            let largest = (IBig::ONE << size) - 1u8;
            let extremes = [vec![largest.clone(); degree + 1], vec![-largest; degree + 1]];
            let inputs = (vec(any_integer(size), degree + 1), any_integer(depth), any::<bool>());
            proptest!(seeded_cases(2), |((mixed, offset, from_left) in inputs)| {
                let index = if from_left { offset.abs() } else { (IBig::ONE << depth) - offset.abs() - 1u8 };
                for coefficients in extremes.iter().cloned().chain([mixed]) {
                    let exact = exact_restriction(&coefficients, &index, depth);
                    let whole = Bernstein { coefficients, error: 0 };
                    let part = whole.restricted(&index, depth, &control()).unwrap();
                    for (computed, exact) in part.coefficients.iter().zip(exact) {
                        let error = ((computed << (depth * degree)) - exact).abs();
                        prop_assert!(error <= IBig::from(part.error) << (depth * degree));
                    }
                }
            });
        }
    }

    #[test]
    fn uncertain_signs_count_both_ways() {
        let changes = |list: &[i64]| Bernstein { coefficients: integers(list), error: 1 }.sign_changes();
        assert_eq!(changes(&[2, -2, -2, 2]), (2, 2));
        assert_eq!(changes(&[2, 1, -2]), (1, 1));
        assert_eq!(changes(&[2, 1, 2]), (0, 2));
        assert_eq!(changes(&[2, 0, 0, -2]), (1, 3));
        assert_eq!(changes(&[-1, 2, 2, 0]), (0, 2));
        assert_eq!(changes(&[0, 0, 0]), (0, 2));
    }
}
