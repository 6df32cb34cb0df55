//! All points of a system that attains its bound, as start values for an exact solution.

use algebra::ball::{Ball, overlapping_groups};
use algebra::float::{Complex, Long, Real};
use dashu_int::IBig;
use kernels::Random;
use kernels::big::bits;
use model::Diagnostics;
use model::parametrization::candidate_forms;
use model::problem::System;
use rand::RngExt;
use runtime::{Control, Result};

use crate::certify::{Certified, Purpose};
use crate::search::Search;

/// One register of paths is enough to turn away most systems below their bound.
const SAMPLE: u64 = 8;
/// 2^32 times the golden section.
const SLOPE: u32 = 2_654_435_769;
/// The candidates beyond the coordinates that are tried. Their weights must fit one digit.
const MOST_MIXED_FORMS: usize = 16;
const MOST_WEIGHT_BITS: u64 = 40;

/// Each point is its coordinates, and then its kernel vector without the first entry, which is 1.
pub struct Approximations {
    pub real: Vec<Vec<Complex<Ball>>>,
    /// Of each two conjugates, the one where the linear form has a positive imaginary part.
    pub upper: Vec<Vec<Complex<Ball>>>,
    /// The first of the candidate forms that was seen to separate the points, and its position among them.
    pub form: Vec<IBig>,
    pub rejected: usize,
}

/// `None` unless the paths lead to `bound` points, whose kernel vectors do not begin with zero.
pub fn all_points(
    system: &System,
    bound: &IBig,
    random: &mut Random,
    control: &Control,
) -> Result<Option<(Approximations, Diagnostics)>> {
    let Some(mut search) = Search::new(system, Purpose::Refinement, random.random(), None, control)? else {
        return Ok(None);
    };
    search.sample(SAMPLE)?;
    if !search.run_if_all_arrive()? || IBig::from(search.count()) != *bound {
        return Ok(None);
    }
    let (diagnostics, points) = (Diagnostics { retries: 0, ..search.diagnostics() }, search.into_points());
    let variables = system.variables();
    let forms = candidate_forms(variables).take(variables + MOST_MIXED_FORMS);
    for (rejected, form) in
        forms.take_while(|form| form.iter().all(|it| bits(it) <= MOST_WEIGHT_BITS)).enumerate()
    {
        let values =
            control.map(&points, 1e3 * points.len() as f64, |point| Ok(value(&form, &point.unknowns)))?;
        if !are_apart(&values, control)? {
            continue;
        }
        let mut all = Approximations { real: Vec::new(), upper: Vec::new(), form, rejected };
        for (Certified { disc, unknowns }, value) in points.into_iter().zip(values) {
            let Some(mut unknowns) = normalised(unknowns, variables) else { return Ok(None) };
            if disc.is_real() {
                unknowns.iter_mut().for_each(|unknown| unknown.im = Ball::default());
                all.real.push(unknowns);
            } else if value.im.centre > IBig::ZERO {
                all.upper.push(unknowns);
            }
        }
        return Ok(Some((all, diagnostics)));
    }
    Ok(None)
}

fn value(form: &[IBig], point: &[Complex<Ball>]) -> Complex<Ball> {
    let terms = form.iter().zip(point).filter(|(weight, _)| !weight.is_zero());
    terms.fold(Complex::default(), |sum, (weight, x)| {
        let add = |sum: &Ball, part: &Ball| sum.add(&part.mul(&Ball::exact(weight.clone(), 0), 192), 192);
        Complex { re: add(&sum.re, &x.re), im: add(&sum.im, &x.im) }
    })
}

/// Whether the rectangles are plainly disjoint. Values that are wrongly taken for equal only cost a fallback, since the
/// rejected forms are checked modulo a prime.
fn are_apart(values: &[Complex<Ball>], control: &Control) -> Result<bool> {
    // A slanted projection keeps conjugates apart.
    let slope = Ball::exact(SLOPE.into(), -32);
    let project = |z: &Complex<Ball>| Ok(z.re.add(&z.im.mul(&slope, 192), 192));
    Ok(overlapping_groups(&control.map(values, 0.0, project)?).len() == values.len())
}

/// Divides y by its first entry, and drops that.
fn normalised(mut unknowns: Vec<Complex<Ball>>, variables: usize) -> Option<Vec<Complex<Ball>>> {
    let y = unknowns.split_off(variables);
    let long = |z: &Complex<Ball>| z.map(|part| Long::constant(&part.midpoint(), 192));
    let reciprocal = y[0].least_size().map(|_| long(&y[0]).reciprocal())?;
    unknowns.extend(y[1..].iter().map(|y| long(y).mul(&reciprocal).map(|part| part.ball.clone())));
    Some(unknowns)
}
