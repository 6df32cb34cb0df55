//! From series in T to rational functions of T, with no more terms than their degree needs.

use super::Limit;
use crate::arith::pade::{self, Recurrence};
use crate::arith::series::{Digits, Radix};
use crate::arith::{Field, Random, poly};
use crate::error::{Attempt, Setback};
use crate::parametrization::Kronecker;
use crate::problem::System;
use crate::{Result, Stage};

/// From χ at k values of Y, the common denominator shows after 1 + 1/k times its degree. Tests before
/// the expected degree usually fail, so they take few values.
const PROBES: usize = 12;
const EARLY_PROBES: usize = 4;
/// Lower precisions are not worth a test.
const FIRST_TEST: usize = 12;

/// A [`Kronecker`] with series for coefficients, times Y^padding. It lacks the last numerator, which
/// follows from the others and the linear form.
pub(crate) struct SeriesFraction {
    pub(super) chi: Digits,
    pub(super) numerators: Vec<Digits>,
    pub(super) degree: usize,
    pub(super) padding: usize,
}

/// All branches of a homotopy, to some precision in T.
pub(crate) trait Curve {
    /// The peak memory of reaching a precision and joining the branches there.
    fn bytes(&self, precision: usize) -> f64;
    /// Newton steps to each precision in turn, while the progress moves between two fractions. If they
    /// are `likely_last`, what only serves further steps need not be kept.
    fn refine(&mut self, precisions: &[usize], likely_last: bool, progress: [f64; 2]) -> Attempt<()>;
    /// χ at each value of Y, up to a constant factor.
    fn probe(&self, values: &[u64]) -> Result<Vec<Vec<u64>>>;
    fn into_fraction(self, precision: usize) -> Result<SeriesFraction>;
}

/// A homotopy, apart from its start points.
pub(crate) struct Path<'a> {
    pub(crate) system: &'a System,
    /// The exponents of the circuit's shifts, for any one group of branches.
    pub(crate) valuations: &'a [usize],
    /// The degree in T that a generic input has.
    pub(crate) expected_degree: usize,
    /// A degree in T that the curve cannot exceed.
    pub(crate) highest_degree: usize,
}

/// `last`, its half, its quarter and so on, in increasing order and above 1.
pub(crate) fn precisions_up_to(last: usize) -> Vec<usize> {
    let halves = std::iter::successors(Some(last), |precision| Some(precision.div_ceil(2)));
    let mut precisions: Vec<usize> = halves.take_while(|&precision| precision > 1).collect();
    precisions.reverse();
    precisions
}

/// The ends of the branches that `start` makes for a linear form. `None` if they are not a whole algebraic
/// curve on which the system holds.
pub(crate) fn follow<C: Curve>(
    radix: &Radix,
    path: &Path,
    start: impl Fn(&[u64], &mut Random) -> Attempt<C>,
    random: &mut Random,
) -> Attempt<Option<Limit>> {
    let (field, control) = (radix.field, radix.control);
    let mut least_precision = FIRST_TEST;
    loop {
        control.enter(Stage::Branches);
        let form = [field.draw_many(path.system.variables() - 1, random), vec![1]].concat();
        let mut curve = start(&form, random)?;
        let Some(recurrence) = denominator(radix, path, &mut curve, least_precision, random)? else {
            return Ok(None);
        };
        control.enter(Stage::Limit);
        let fraction = curve.into_fraction(recurrence.length.max(1))?;
        // A series can look rational for a while and not be, and the probes did not see the numerators.
        // The true curve solves the system at any T.
        let t = non_zero(field, random);
        let shifts: Vec<u64> =
            path.valuations.iter().map(|&valuation| field.pow(t, valuation as u64)).collect();
        if poly::evaluate(field.prime(), &recurrence.denominator, t) == 0 {
            return Err(Setback::Unlucky("the test point was a pole"));
        }
        if let Some(fibre) =
            Limit::new(field, &fraction.at(radix, &form, &recurrence, t)?, fraction.branches(), control)?
            && path.system.holds_at(field, &fibre.points.w, &fibre.points.coordinates, &shifts, control)?
        {
            let limit =
                Limit::new(field, &fraction.at(radix, &form, &recurrence, 1)?, fraction.branches(), control)?;
            return limit.map(Some).ok_or(Setback::Unlucky("the linear form was special at T = 1"));
        }
        // In a small field the test itself fails now and then, which is no reason for more terms.
        if recurrence.length + recurrence.spare_terms > 2 * path.highest_degree + 2 {
            return Ok(None);
        }
        least_precision = 2 * (recurrence.length + recurrence.spare_terms).max(least_precision);
    }
}

/// Refines the curve until one denominator predicts some spare terms of all probes.
fn denominator(
    radix: &Radix,
    path: &Path,
    curve: &mut impl Curve,
    least_precision: usize,
    random: &mut Random,
) -> Attempt<Option<Recurrence>> {
    let (field, control) = (radix.field, radix.control);
    let spare = 64usize.div_ceil(field.value().ilog2() as usize).max(4);
    let terms = path.expected_degree + 1;
    let planned = terms + terms.div_ceil(PROBES) + spare + 1;
    let enough = 2 * (path.highest_degree + 1) + spare;
    let later = std::iter::successors(Some(planned), |&precision| Some(precision + precision / 3)).skip(1);
    let (mut pending, mut reached) = (Vec::new(), 0);
    for precision in precisions_up_to(planned).into_iter().chain(later) {
        pending.push(precision);
        if precision < least_precision {
            continue;
        }
        control.reserve(
            curve.bytes(precision),
            format_args!("following the branches to order {precision} in T"),
        )?;
        let progress = [reached, precision].map(|terms| terms as f64 / planned.max(precision) as f64);
        curve.refine(&std::mem::take(&mut pending), precision == planned, progress)?;
        let count = if precision < planned { EARLY_PROBES } else { PROBES };
        let series = curve.probe(&(0..count).map(|_| non_zero(field, random)).collect::<Vec<_>>())?;
        let recurrence = pade::common_denominator(field.prime(), &series, control)?;
        if recurrence.spare_terms >= spare {
            return Ok(Some(recurrence));
        }
        if precision >= enough {
            break;
        }
        reached = precision;
    }
    Ok(None)
}

fn non_zero(field: &Field, random: &mut Random) -> u64 {
    1 + field.draw(random) % (field.value() - 1)
}

impl SeriesFraction {
    fn branches(&self) -> usize {
        self.degree - self.padding
    }

    /// The product by the denominator, at T = t. That is one weighted sum of each series' terms.
    fn at(&self, radix: &Radix, form: &[u64], recurrence: &Recurrence, t: u64) -> Result<Kronecker> {
        let prime = radix.field.prime();
        let powers: Vec<u64> = std::iter::successors(Some(1), |&power| Some(prime.mul(power, t)))
            .take(recurrence.length.max(1))
            .collect();
        let (mut partial_sum, mut weights) = (0, vec![0.0; powers.len()]);
        for (j, k) in (0..powers.len()).zip((0..powers.len()).rev()) {
            partial_sum = prime
                .add(partial_sum, prime.mul(recurrence.denominator.get(j).copied().unwrap_or(0), powers[j]));
            weights[k] = prime.balanced(prime.mul(partial_sum, powers[k]));
        }
        let value = |polynomial: &Digits| {
            let padded = radix.weighted_digit_sums(polynomial.view(), &weights)?;
            Ok(padded.get(self.padding..).unwrap_or_default().to_vec())
        };
        let chi = value(&self.chi)?;
        let mut numerators: Vec<Vec<u64>> = self.numerators.iter().map(value).collect::<Result<_>>()?;
        // The form's own numerator is Y·χ′ − branches·χ, and its last weight is 1.
        let excess =
            |(exponent, &c): (i64, &u64)| prime.mul(c, prime.signed(exponent - self.branches() as i64));
        let mut last = poly::trimmed((0..).zip(&chi).map(excess).collect());
        for (&weight, numerator) in form.iter().zip(&numerators) {
            poly::add_multiple(prime, &mut last, prime.neg(weight), numerator);
        }
        numerators.push(last);
        Ok(Kronecker { chi, numerators })
    }
}
