//! Discs around all points of a parametrization, from approximations b_i to the roots t_i of w.
//!
//! By Lagrange's formula, v(b)/w(b) = Σ x_j/(b − t_j), and w′(b)/w(b) is the same sum with each x_j = 1. So v(b_i)/w′(b_i) is
//! a mean of the coordinates x_j, with the weights 1 for j = i and (b_i − t_i)/(b_i − t_j) otherwise. If the latter add up to
//! at most η ≤ 1/2 in absolute value, and no such mean exceeds Q, then each differs from its x_i by at most 4ηQ. The b_i thus
//! need few bits, however badly the polynomials are conditioned.

use algebra::ball::Ball;
use algebra::dyadic::Dyadic;
use algebra::float::{Complex, Long};
use algebra::integer_polynomial::derivative;
use dashu_int::IBig;
use kernels::big::{bit_length, shifted};
use model::{Polynomial, Solution};
use runtime::{Control, Result, Stage};

use crate::aberth::{Aberth, Neighbours};
use crate::disc::{Disc, repeats};

/// Disjoint discs for all points of a consistent solution over Q, each with its multiplicity.
pub fn discs_of(solution: &Solution, precision: i64, control: &Control) -> Result<Vec<(Disc, usize)>> {
    control.enter(Stage::Roots);
    let (classes, count) = (solution.multiplicities(), solution.point_count());
    let mut factors: Vec<Aberth> = classes.iter().map(|(_, factor)| Aberth::new(factor.integers())).collect();
    // `wanted` bounds the errors of the roots, and `bits` is the relative accuracy that the coordinates aim for.
    let (mut wanted, mut precision, mut bits) = (i64::MAX, precision, precision + 48);
    // Each round gains bits. The roots are distinct and so are the points, so there are at last enough.
    for round in 0.. {
        let numbers = count as f64 * (4.0 * solution.variables().len() as f64 + 8.0);
        control.check_memory(
            numbers * (64.0 + bits as f64 / 8.0),
            format_args!("enclosing {count} points to {bits} bits"),
        )?;
        let mut done = 0;
        for factor in &mut factors {
            factor.refine(wanted, |more| control.report((done + more) as f64 / count as f64), control)?;
            done += factor.roots.len();
        }
        let roots = || factors.iter().flat_map(|factor| &factor.roots);
        let Some(error) = roots().filter_map(|root| root.error).max() else { break };
        let centres: Vec<&Dyadic> = roots().map(|root| &root.centre).collect();
        // With twice the error below the gap, the discs of the roots are disjoint, so each holds one root.
        let gap = least_distance(&centres, round).unwrap_or(error);
        let weights = i64::from(count.ilog2()) + 2 + error - gap;
        if weights > -bits {
            wanted = error - (weights + bits) - 8;
            continue;
        }
        let points = coordinates(solution, &centres, weights, bits, control)?;
        let discs =
            points.map(|points| control.map(points, 0.0, |point| Ok(Disc::around(&point, precision, None))));
        if let Some(discs) =
            discs.transpose()?.and_then(|discs| discs.into_iter().collect::<Option<Vec<Disc>>>())
        {
            if repeats(&discs.iter().collect::<Vec<_>>(), control)?.iter().all(Option::is_none) {
                let orders =
                    classes.iter().flat_map(|(order, factor)| vec![*order; factor.integers().len() - 1]);
                return Ok(discs.into_iter().zip(orders).collect());
            }
            precision = 2 * precision + 8;
        }
        // A disc that is neither plainly real nor plainly not needs more digits too.
        precision += 4;
        bits = 2 * bits + 16;
    }
    Ok(Vec::new())
}

/// The exponent of a lower bound on the distance between two centres, from their projections to a line that changes with the
/// `round`. `None` if two projections coincide.
fn least_distance(centres: &[&Dyadic], round: u64) -> Option<i64> {
    // Both weights are below 2^32, so the projection stretches by less than 2^33.
    let weights = [2_654_435_769 + round, 1_779_033_703];
    let unit = centres.iter().map(|centre| centre.exponent).min()?;
    let project = |b: &&Dyadic| shifted(&(&b.re * weights[0] + &b.im * weights[1]), b.exponent - unit);
    let mut projections: Vec<IBig> = centres.iter().map(project).collect();
    runtime::sort::ascending(&mut projections);
    match projections.windows(2).map(|pair| bit_length(&(&pair[1] - &pair[0]))).min() {
        None => Some(0),
        Some(0) => None,
        Some(length) => Some(length - 1 + unit - 33),
    }
}

/// Rectangles around the coordinates of each point, if η is at most 2^`weights`. `None` if `bits` are too few.
fn coordinates(
    solution: &Solution,
    centres: &[&Dyadic],
    weights: i64,
    bits: i64,
    control: &Control,
) -> Result<Option<Vec<Vec<Complex<Ball>>>>> {
    let derivative = derivative(solution.w().integers());
    let means = |centre: &&Dyadic| {
        let size = bit_length(solution.leading_coefficient())
            + Neighbours::new(centre, centres.iter().copied()).product;
        let value = |polynomial: &[IBig]| -> Result<Complex<Long>> {
            let value = centre.evaluate(polynomial, size - bits, control)?;
            Ok(value.map(|part| Long { ball: part.clone(), precision: bits + 16 }))
        };
        let denominator = value(&derivative)?;
        let Some(ball) = denominator.norm_squared().ball.reciprocal() else { return Ok(None) };
        let reciprocal = denominator.conjugate().scale(&Long { ball, precision: bits });
        let mean = |v: &Polynomial| Ok(value(v.integers())?.mul(&reciprocal).map(|part| part.ball.clone()));
        solution.v().iter().map(mean).collect::<Result<Vec<_>>>().map(Some)
    };
    let nanoseconds = 500.0 * (centres.len().pow(2) * (solution.v().len() + 1)) as f64;
    let Some(mut points) = control.map(centres, nanoseconds, means)?.into_iter().collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    for k in 0..solution.v().len() {
        let Some(size) = points.iter().filter_map(|point| point[k].size()).max() else { continue };
        let error = Ball { radius: IBig::ONE, exponent: 2 + weights + size + 1, ..Ball::default() };
        points.iter_mut().for_each(|point| point[k] = point[k].map(|part| part.add(&error, bits + 16)));
    }
    Ok(Some(points))
}
