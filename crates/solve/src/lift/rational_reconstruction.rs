//! Simultaneous rational reconstruction: from P-adic coefficients to integers over one denominator.
//!
//! A few random combinations of all coefficients have nearly that denominator, and lattice reduction finds
//! it from fewer digits than one number would need (Bright and Storjohann, 2011).

use algebra::lattice::Lattice;
use dashu_int::IBig;
use kernels::series::{self, Digits, DotProducts, Radix, View};
use kernels::{LANES, Random, rational};
use model::newton::Preview;
use model::parametrization::IntegerParametrization;
use rand::{RngExt, SeedableRng};
use runtime::memory::trim_spare_buffers;
use runtime::{Result, Stage};

/// The weights of a random combination. Larger ones would add to the height.
const WEIGHTS: std::ops::Range<i32> = 1..4096;

/// How many numbers go into the lattice. With k of them the lift needs 1 + 1/k times the height. A digit
/// costs the lattice about k^4 and the lift about the number of points, so k grows with that number.
pub(super) fn lattice_size(points: usize) -> usize {
    [6, 12, 30, 100, 300, 900].iter().filter(|&&least| points >= least).count() + 1
}

/// Tells when a lift has enough digits. w is tested first, since that is cheap. The v_i can have further
/// denominators, so then a random combination of them is tested.
pub(super) struct Recognizer<'a> {
    points: usize,
    weights: Vec<f64>,
    of_w: DenominatorSearch<'a>,
    of_v: DenominatorSearch<'a>,
    /// That of w once it is known, and after a success that of the v_i too.
    denominator: Option<IBig>,
}

impl<'a> Recognizer<'a> {
    pub(super) fn new(radix: &'a Radix, [points, variables]: [usize; 2], random: &mut Random) -> Self {
        let [of_w, of_v] = [(); 2].map(|()| DenominatorSearch::new(radix, lattice_size(points), random));
        let weights = (0..variables).map(|_| random.random_range(WEIGHTS).into()).collect();
        Self { points, weights, of_w, of_v, denominator: None }
    }

    pub(super) fn is_enough(&mut self, preview: &Preview) -> Result<bool> {
        let (radix, precision) = (self.of_w.radix, preview.precision());
        let mut rows: Vec<View> = rows_of(preview.w, self.points + 1, precision).collect();
        if self.denominator.is_none() {
            self.denominator = self.of_w.clear(&rows, precision)?.map(|cleared| cleared.0);
        }
        let Some(denominator) = &mut self.denominator else { return Ok(false) };
        let numerator = preview.numerator(&self.weights)?;
        let of_w = rows.len();
        rows.extend(rows_of(numerator.view(), self.points, precision));
        let cleared = match as_integers(radix, &rows[of_w..], denominator.clone(), precision)? {
            None => self.of_v.clear(&rows, precision)?,
            cleared => cleared,
        };
        Ok(cleared.map(|cleared| *denominator = cleared.0).is_some())
    }

    /// After a wrong answer. Where the coefficients have linear relations, as when y = 10^300·x, a short lattice
    /// vector can make all of them look like integers. One number at a time cannot be misled so.
    pub(super) fn distrust_lattice(&mut self) {
        (self.of_w.count, self.of_v.count, self.denominator) = (1, 1, None);
    }

    /// The parametrization, if `precision` digits determine it after all.
    pub(super) fn reconstruct(
        &self,
        w: View,
        numerators: &[Digits],
        precision: usize,
    ) -> Result<Option<IntegerParametrization>> {
        let (radix, points, denominator) =
            (self.of_w.radix, self.points, self.denominator.clone().unwrap_or(IBig::ONE));
        let lengths = [points + 1].into_iter().chain(numerators.iter().map(|_| points));
        let polynomials: Vec<(View, usize)> =
            [w].into_iter().chain(numerators.iter().map(Digits::view)).zip(lengths).collect();
        let rows: Vec<View> =
            polynomials.iter().flat_map(|&(polynomial, len)| rows_of(polynomial, len, precision)).collect();
        let Some((_, scaled)) = as_integers(radix, &rows, denominator, precision)? else { return Ok(None) };

        radix.control.enter(Stage::Reconstruct);
        trim_spare_buffers();
        let scaled: Vec<View> = scaled.iter().map(|row| row.view().shortened()).collect();
        let (mut integers, mut list) = (series::integers(radix, &scaled)?.into_iter(), Vec::new());
        for (_, len) in polynomials {
            let end = list.len() + len;
            list.extend(integers.by_ref().take(len.next_multiple_of(LANES)));
            list.truncate(end);
        }
        Ok(Some(IntegerParametrization::from_list(list, points, numerators.len())))
    }
}

/// The search for the common denominator of some coefficients, as their precision grows.
pub(super) struct DenominatorSearch<'a> {
    radix: &'a Radix<'a>,
    count: usize,
    /// It gives the same combinations at each precision.
    weights: Random,
    lattice: Lattice<'a>,
}

impl<'a> DenominatorSearch<'a> {
    /// With `count` combinations of the coefficients.
    pub(super) fn new(radix: &'a Radix, count: usize, random: &mut Random) -> Self {
        let lattice = Lattice::new(radix.base, count, radix.control);
        Self { radix, count, weights: Random::from_rng(random), lattice }
    }

    pub(super) fn clear(&mut self, rows: &[View], precision: usize) -> Result<Option<Cleared>> {
        // The lattice cannot tell success within its first digits.
        let (radix, count) = (self.radix, if precision > 2 * self.count + 4 { self.count } else { 1 });
        let numbers = random_combinations(radix, rows, count, precision, &mut self.weights.clone())?;
        if count > 1 {
            let Some(denominator) = self.lattice.extend(&numbers, precision)? else { return Ok(None) };
            if let Some(cleared) = as_integers(radix, rows, denominator, precision)? {
                return Ok(Some(cleared));
            }
        }
        // One number needs twice the height, but linear relations among the coefficients cannot mislead it.
        match denominator_of(radix, &numbers[0], precision)? {
            Some(denominator) => as_integers(radix, rows, denominator, precision),
            None => Ok(None),
        }
    }
}

/// A common denominator, and the rows times that.
type Cleared = (IBig, Vec<Digits>);

/// A polynomial's coefficients, eight at a time.
pub(super) fn rows_of(
    polynomial: View<'_>,
    coefficients: usize,
    precision: usize,
) -> impl Iterator<Item = View<'_>> {
    (0..coefficients.div_ceil(LANES)).map(move |row| polynomial.row_range(row..row + 1).truncated(precision))
}

/// A coefficient's weight is that of its row times that of its lane. Both must be random: with equal
/// weights in the lanes, a polynomial with the root 1 would add nothing, whatever its denominator.
fn random_combinations(
    radix: &Radix,
    rows: &[View],
    count: usize,
    precision: usize,
    random: &mut Random,
) -> Result<Vec<IBig>> {
    let mut terms = || rows.iter().map(|row| row.times(random.random_range(WEIGHTS).into(), 0)).collect();
    let sums = radix.combine(&(0..count).map(|_| terms()).collect::<Vec<_>>(), precision)?;
    let across_lanes = |sum: &Digits| {
        let weights = [(); LANES].map(|()| i128::from(random.random_range(WEIGHTS)));
        let (mut digits, mut carry, base) = (Vec::new(), 0, i128::from(radix.base));
        for lane in sum.view().row(0) {
            carry += lane.0.iter().zip(weights).map(|(&digit, weight)| digit as i128 * weight).sum::<i128>();
            digits.push((carry % base) as f64);
            carry /= base;
        }
        digits.push(carry as f64);
        radix.integer_of(&digits)
    };
    Ok(sums.iter().map(across_lanes).collect())
}

fn denominator_of(radix: &Radix, number: &IBig, precision: usize) -> Result<Option<IBig>> {
    let fraction = rational::fraction(number, &IBig::from(radix.base).pow(precision), radix.control)?;
    Ok(fraction.map(|(_, denominator)| denominator))
}

/// The rows times a multiple of `denominator` that makes them integers, which shows in top digits of zero.
///
/// A random combination can cancel a factor of the true denominator. That factor is then taken from a
/// coefficient that needs it, so success does not depend on the weights.
fn as_integers(
    radix: &Radix,
    rows: &[View],
    mut denominator: IBig,
    precision: usize,
) -> Result<Option<Cleared>> {
    let (control, single) = (radix.control, radix.control.single_threaded());
    let serial = radix.under(&single);
    // Each round at least doubles the denominator, which must stay shorter than the precision.
    loop {
        let digits = radix.digits_of(&denominator);
        if digits.is_empty() || digits.len() >= precision {
            return Ok(None);
        }
        let factor = Digits::broadcast(&digits);
        let times_factor = |rows: &[View]| {
            serial.lane_products(DotProducts::multiples(factor.view(), rows.iter().copied()), precision)
        };
        let scaled = control.map(rows.chunks(8), (40 * rows.len() * precision) as f64, times_factor)?;
        let scaled: Vec<Digits> = scaled.into_iter().flatten().collect();
        let is_fraction = |&(row, lane): &(View, usize)| {
            row.shifted_down(precision - 1).series(lane).any(|top_digit| top_digit != 0.0)
        };
        let mut coefficients = scaled.iter().flat_map(|row| (0..LANES).map(move |lane| (row.view(), lane)));
        let Some((row, lane)) = coefficients.find(is_fraction) else {
            return Ok(Some((denominator, scaled)));
        };
        match missing_factor(radix, &row.series(lane).collect::<Vec<_>>())? {
            Some(factor) => denominator *= factor,
            None => return Ok(None),
        }
    }
}

/// The denominator g > 1 of a P-adic fraction with these k digits. If its numerator is short, it is close to
/// a multiple of P^k/g, so a small g shows in the top two digits, even where the numerator fills most others.
fn missing_factor(radix: &Radix, digits: &[f64]) -> Result<Option<IBig>> {
    for digits in [&digits[digits.len() - 2..], digits] {
        let factor = denominator_of(radix, &radix.integer_of(digits), digits.len())?;
        if let Some(factor) = factor.filter(|factor| !factor.is_one()) {
            return Ok(Some(factor));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;
    use dashu_int::fast_div::ConstDivisor;
    use model::testing::{control, lifting_fields, random};

    use super::*;

    const PRECISION: usize = 30;

    fn p_adic(radix: &Radix, numerators: &[IBig], denominator: &IBig) -> Digits {
        let ring = ConstDivisor::new(UBig::from(radix.base).pow(PRECISION));
        let inverse = ring.reduce(denominator.clone()).inv().unwrap();
        let mut row = Digits::zeros(1, PRECISION);
        for (lane, numerator) in numerators.iter().enumerate() {
            let digits = radix.digits_of(&(ring.reduce(numerator.clone()) * &inverse).residue().into());
            (0..PRECISION).zip(digits).for_each(|(position, digit)| row.set(lane, position, digit));
        }
        row
    }

    fn first_lanes(radix: &Radix, rows: Option<Cleared>) -> Vec<IBig> {
        series::integers(radix, &[rows.unwrap().1[0].view()]).unwrap()[..3].to_vec()
    }

    #[test]
    fn a_combination_keeps_the_denominator_of_coefficients_that_add_up_to_zero() {
        let (control, denominator) = (control(), IBig::from(2).pow(127) - IBig::ONE);
        for field in &lifting_fields() {
            let radix = Radix::p_adic(field, &control);
            let row = p_adic(&radix, &[1.into(), -&denominator - 1, denominator.clone()], &denominator);
            for number in random_combinations(&radix, &[row.view()], 3, PRECISION, &mut random()).unwrap() {
                assert_eq!(denominator_of(&radix, &number, PRECISION).unwrap(), Some(denominator.clone()));
            }
        }
    }

    #[test]
    fn a_cancelled_factor_of_any_size_is_found_again() {
        let (control, found) = (control(), IBig::from(7).pow(50));
        for (field, cancelled) in lifting_fields().iter().zip([IBig::from(1009), IBig::from(10).pow(100)]) {
            let (radix, numerators) =
                (Radix::p_adic(field, &control), [3.into(), cancelled.clone(), (-11).into()]);
            let row = p_adic(&radix, &numerators, &(&found * cancelled));
            let scaled = as_integers(&radix, &[row.view()], found.clone(), PRECISION).unwrap();
            assert_eq!(first_lanes(&radix, scaled), numerators);
        }
    }

    #[test]
    fn too_few_digits_give_no_answer() {
        let (control, denominator) = (control(), IBig::from(7).pow(600));
        for field in &lifting_fields() {
            let radix = Radix::p_adic(field, &control);
            let row = p_adic(&radix, &[IBig::from(5).pow(700), IBig::from(3).pow(1000)], &denominator);
            for count in [1, 2] {
                assert!(
                    DenominatorSearch::new(&radix, count, &mut random())
                        .clear(&[row.view()], PRECISION)
                        .unwrap()
                        .is_none()
                );
            }
        }
    }
}
