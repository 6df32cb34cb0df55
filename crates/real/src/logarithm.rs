//! Certified values of an objective Σ u_i·log f_i, from those of the product of the f_i^(u_i).

use algebra::ball::Ball;
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::{bit_length, inner_rational, rational_bits};
use model::problem::Objective;
use model::{Problem, Solution};
use runtime::{Control, Options, Result};

use crate::{CriticalPoint, Interval};

/// The problem with the product as its objective, and the weight of its logarithm; if the objective is such a sum.
pub(crate) fn of_product(problem: &Problem) -> Option<(Problem, RBig)> {
    let objective = problem.objective.clone()?;
    let weight = objective.log_weight.clone()?;
    Some((
        Problem { objective: Some(Objective { log_weight: None, ..objective }), ..problem.clone() },
        weight,
    ))
}

/// weight·log on a ball, unless that reaches zero.
pub(crate) fn on_ball(
    product: &Ball,
    weight: &RBig,
    precision: i64,
    control: &Control,
) -> Result<Option<Ball>> {
    if product.is_positive() != Some(true) {
        return Ok(None);
    }
    let precision = precision + 64 + rational_bits(weight) as i64;
    let two = twice_atanh(&IBig::ONE, &IBig::from(3), precision, control)?;
    let [low, high] = [product.low(), product.high()].map(|end| {
        // The end is 2^k·m with 1 ≤ m < 2, and log m = 2·atanh((m − 1)/(m + 1)).
        let shift = bit_length(&end.centre) - 1;
        let one = IBig::ONE << shift as usize;
        let rest = twice_atanh(&(&end.centre - &one), &(&end.centre + &one), precision, control)?;
        Ok::<_, runtime::Error>(
            two.mul(&Ball::exact((end.exponent + shift).into(), 0), precision).add(&rest, precision),
        )
    });
    Ok(Some(low?.hull(&high?).mul(&Ball::rational(weight, precision), precision)))
}

/// For a quotient from 0 to 1/3. Each term is below a ninth of the one before, so the rest is below twice its first.
fn twice_atanh(above: &IBig, below: &IBig, precision: i64, control: &Control) -> Result<Ball> {
    if above.is_zero() {
        return Ok(Ball::default());
    }
    let (mut power, mut sum) = (Ball::quotient(above, below, precision), Ball::default());
    let square = power.mul(&power, precision);
    for odd in (1..precision).step_by(2) {
        control.check()?;
        sum = sum.add(&power.mul(&Ball::quotient(&IBig::ONE, &odd.into(), precision), precision), precision);
        power = power.mul(&square, precision);
    }
    Ok(sum.add(&power.scaled(1).hull(&Ball::default()), precision).scaled(1))
}

/// The same on an interval, if the result is at most 2^-precision · max(1, |y|) wide.
pub(crate) fn on_interval(
    product: &Interval,
    weight: &RBig,
    precision: u64,
    control: &Control,
) -> Result<Option<Interval>> {
    let (precision, [low, high]) = (precision as i64, [&product.low, &product.high].map(inner_rational));
    let [low, high] = [low?, high?].map(|end| {
        let scale = bit_length(end.denominator().as_ibig()) - bit_length(end.numerator());
        Ball::rational(&end, 2 * precision + 128 + scale.max(0))
    });
    let ball = on_ball(&low.hull(&high), weight, precision, control)?;
    Ok(ball.and_then(|ball| ball.shortened(precision).ok()).map(|ball| Interval::around(&ball)))
}

/// The bits to ask of the product first. They are doubled until they are enough.
pub(crate) fn first_precision(precision: u64, weight: &RBig) -> u64 {
    precision.saturating_add(16 + rational_bits(weight))
}

/// [`crate::critical_points`], for such an objective. Distinct values get disjoint intervals at some precision.
pub(crate) fn critical_points(
    (problem, weight): (Problem, RBig),
    solution: &Solution,
    mut precision: u64,
    options: &Options,
) -> Result<Vec<CriticalPoint>> {
    loop {
        let points =
            crate::critical_points(&problem, solution, first_precision(precision, &weight), options)?;
        let points: Option<Vec<CriticalPoint>> = Control::run(options, |control| {
            let valued = |it: CriticalPoint| {
                Ok(on_interval(&it.value, &weight, precision, control)?
                    .map(|value| CriticalPoint { value, ..it }))
            };
            points.into_iter().map(valued).collect()
        })?;
        let are_apart =
            |pair: &[CriticalPoint]| pair[0].level == pair[1].level || pair[0].value.high < pair[1].value.low;
        match points.filter(|points| points.windows(2).all(are_apart)) {
            Some(points) => return Ok(points),
            None => precision = 2 * precision + 8,
        }
    }
}
