//! From series in T to rational functions of T, and their value at T = 1 (Section 3.2 of the paper).
//!
//! The coefficients of χ = ∏ (Y − λ(x(T))) and of its numerators share one denominator D(T). Simultaneous Padé
//! approximation of χ at a few random values of Y finds it, from little more than deg D terms.

use kernels::pade::{self, Recurrence};
use kernels::series::{Digits, Radix, SeriesKronecker};
use kernels::{Field, Random, poly};
use model::newton::precisions_up_to;
use model::parametrization::Kronecker;
use model::problem::System;
use runtime::{Result, Stage, StepError, StepResult};

use crate::limit::Limit;

/// With χ at k values of Y, 1 + 1/k times deg D terms determine D. Tests before the expected degree
/// usually fail, so they take few values.
const PROBES: usize = 12;
const EARLY_PROBES: usize = 4;
/// Lower precisions are not worth a test.
const FIRST_TEST: usize = 12;

pub(crate) const NO_CURVE: StepError = StepError::Unlucky("the branches were not found to be a curve");

/// All branches of a homotopy, to some precision in T.
pub trait Curve {
    /// The peak memory of reaching a precision and joining the branches there.
    fn bytes(&self, precision: usize) -> f64;
    /// Takes a Newton step to each precision in turn, and reports `progress` from one fraction to the other.
    /// If these steps are `likely_last`, the inverse Jacobian matrices may be freed.
    fn refine(&mut self, precisions: &[usize], likely_last: bool, progress: [f64; 2]) -> StepResult<()>;
    /// χ at each value of Y, up to a constant factor.
    fn chi_at(&self, values: &[u64]) -> Result<Vec<Vec<u64>>>;
    /// χ and its numerators, to at least `precision` terms.
    fn into_kronecker(self, precision: usize) -> Result<SeriesKronecker>;
}

/// A family of systems in T: a homotopy, apart from its start points.
pub struct Family<'a> {
    pub system: &'a System,
    /// The exponent of each power of T in the circuit, for any one group of branches.
    pub valuations: &'a [usize],
    /// The degree in T that a generic input has.
    pub expected_degree: usize,
    /// A degree in T that the curve cannot exceed.
    pub highest_degree: usize,
}

impl<'a> Family<'a> {
    /// For the degree that a start system's formula gives. That of the staircase is not proved, so the
    /// highest degree has a margin.
    pub(crate) fn of_degree(system: &'a System, valuations: &'a [usize], degree_in_t: f64) -> Self {
        let expected_degree = degree_in_t.round() as usize;
        Self { system, valuations, expected_degree, highest_degree: 2 * expected_degree + 8 }
    }
}

/// The terms that determine a denominator of this degree, without the few that confirm it.
pub(crate) fn planned_precision(degree: f64) -> f64 {
    degree + 2.0 + ((degree + 1.0) / PROBES as f64).ceil()
}

/// The limit of the branches, which `start` sets up for a given linear form λ. `None` if they are not a
/// whole algebraic curve on which the system holds.
pub(crate) fn follow<C: Curve>(
    radix: &Radix,
    family: &Family,
    start: impl Fn(&[u64], &mut Random) -> StepResult<C>,
    random: &mut Random,
) -> StepResult<Option<Limit>> {
    let (field, control) = (radix.field, radix.control);
    let mut least_precision = FIRST_TEST;
    // Each round doubles the least precision, and none goes far beyond twice the highest degree.
    loop {
        control.enter(Stage::Branches);
        let form = [field.draw_many(family.system.variables() - 1, random), vec![1]].concat();
        let mut curve = start(&form, random)?;
        let Some(recurrence) = denominator(radix, family, &mut curve, least_precision, random)? else {
            return Ok(None);
        };
        control.enter(Stage::Limit);
        let series = curve.into_kronecker(recurrence.length.max(1))?;
        // D may fit the first terms by chance, or fit χ but not the numerators. With the true D, the points
        // at a random T solve the system there.
        let t = non_zero(field, random);
        let shifts: Vec<u64> =
            family.valuations.iter().map(|&valuation| field.pow(t, valuation as u64)).collect();
        if poly::evaluate(field.prime(), &recurrence.denominator, t) == 0 {
            return Err(StepError::Unlucky("the test point was a pole"));
        }
        if let Some(fibre) =
            Limit::new(field, &value_at(&series, radix, &form, &recurrence, t)?, series.branches(), control)?
            && family.system.holds_at(field, &fibre.points.w, &fibre.points.coordinates, &shifts, control)?
        {
            let limit = Limit::new(
                field,
                &value_at(&series, radix, &form, &recurrence, 1)?,
                series.branches(),
                control,
            )?;
            return limit.map(Some).ok_or(StepError::Unlucky("the linear form was special at T = 1"));
        }
        // So many terms determine any curve of the family, and more cannot help.
        if recurrence.length + recurrence.spare_terms > 2 * family.highest_degree + 2 {
            return Ok(None);
        }
        control.retry_counts.count_retry();
        least_precision = 2 * (recurrence.length + recurrence.spare_terms).max(least_precision);
    }
}

/// Refines the curve until one denominator also predicts some further terms of χ at each probed value.
fn denominator(
    radix: &Radix,
    family: &Family,
    curve: &mut impl Curve,
    least_precision: usize,
    random: &mut Random,
) -> StepResult<Option<Recurrence>> {
    let (field, control) = (radix.field, radix.control);
    let spare = 64usize.div_ceil(field.value().ilog2() as usize).max(4);
    let planned = planned_precision(family.expected_degree as f64) as usize + spare;
    let enough = 2 * (family.highest_degree + 1) + spare;
    let later = std::iter::successors(Some(planned), |&precision| Some(precision + precision / 3)).skip(1);
    let (mut pending, mut reached) = (Vec::new(), 0);
    for precision in precisions_up_to(planned).into_iter().chain(later) {
        pending.push(precision);
        if precision < least_precision {
            continue;
        }
        control.check_memory(
            curve.bytes(precision),
            format_args!("following the branches to order {precision} in T"),
        )?;
        let progress = [reached, precision].map(|terms| terms as f64 / planned.max(precision) as f64);
        curve.refine(&std::mem::take(&mut pending), precision == planned, progress)?;
        let count = if precision < planned { EARLY_PROBES } else { PROBES };
        let series = curve.chi_at(&(0..count).map(|_| non_zero(field, random)).collect::<Vec<_>>())?;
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

/// D·χ and D times each numerator, at T = t. For a series s, the value of the polynomial D·s is a
/// weighted sum of the terms of s, with the same weights for all series.
fn value_at(
    series: &SeriesKronecker,
    radix: &Radix,
    form: &[u64],
    recurrence: &Recurrence,
    t: u64,
) -> Result<Kronecker> {
    let prime = radix.field.prime();
    let powers: Vec<u64> = std::iter::successors(Some(1), |&power| Some(prime.mul(power, t)))
        .take(recurrence.length.max(1))
        .collect();
    let (mut partial_sum, mut weights) = (0, vec![0.0; powers.len()]);
    for (j, k) in (0..powers.len()).zip((0..powers.len()).rev()) {
        partial_sum =
            prime.add(partial_sum, prime.mul(recurrence.denominator.get(j).copied().unwrap_or(0), powers[j]));
        weights[k] = prime.balanced(prime.mul(partial_sum, powers[k]));
    }
    let value = |polynomial: &Digits| {
        let padded = radix.weighted_digit_sums(polynomial.view(), &weights)?;
        Ok(padded.get(series.padding..).unwrap_or_default().to_vec())
    };
    let chi = value(&series.chi)?;
    let mut numerators: Vec<Vec<u64>> = series.numerators.iter().map(value).collect::<Result<_>>()?;
    // The numerator of λ itself is Y·χ′ − deg χ·χ, and the last coordinate has the weight 1 in λ.
    let excess =
        |(exponent, &c): (i64, &u64)| prime.mul(c, prime.signed(exponent - series.branches() as i64));
    let mut last = poly::trimmed((0..).zip(&chi).map(excess).collect());
    for (&weight, numerator) in form.iter().zip(&numerators) {
        poly::add_multiple(prime, &mut last, prime.neg(weight), numerator);
    }
    numerators.push(last);
    Ok(Kronecker { chi, numerators })
}
