//! Certified boxes around the real points of a solution.
//!
//! The real roots of w are found factor by factor: `rational` divides out the rational ones, `annuli`
//! and `isolate` separate the others, and `refine` narrows them. `points` maps each root to its point,
//! and `zeros` tells a zero from a tiny number.

mod annuli;
mod bernstein;
mod cluster;
mod digits;
mod isolate;
mod points;
mod rational;
mod refine;
mod zeros;

use algebra::ball::Ball;
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::inner_integer;
use kernels::big::{inner_rational, public_integer, public_rational, shifted};
use model::Solution;
use model::json::{Value, list};
use model::parametrization::consistency;
use num_rational::BigRational;
pub(crate) use points::{Point, RealRoots};
use runtime::{Control, Error, Options, Result, Stage};
use solve::rational_points::RationalPoint;
pub(crate) use zeros::{Zeros, lacks_digits, precision_for_digits};

/// The precision, in bits, that the command line and the bindings use when none is given.
pub const DEFAULT_PRECISION: u64 = 64;
/// Over a million digits. Beyond this, a single division would hold up cancelling for too long.
const MOST_PRECISION: u64 = 1 << 22;

/// A closed interval with rational ends, each in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interval {
    /// The lower end.
    pub low: BigRational,
    /// The upper end. If it equals `low`, the number is known exactly.
    pub high: BigRational,
}

impl Interval {
    pub fn to_value(&self) -> Value<'static> {
        // Not num's own printing, which is quadratic in the precision.
        let number = |end: &&BigRational| match (inner_integer(end.numer()), inner_integer(end.denom())) {
            (above, below) if below.is_one() => Value::Number(above.to_string()),
            (above, below) => Value::Number(format!("{above}/{below}")),
        };
        list(&[&self.low, &self.high], number)
    }

    /// The double nearest to the middle.
    pub fn middle(&self) -> f64 {
        let [low, high] = [&self.low, &self.high].map(|end| inner_rational(end).ok());
        low.zip(high).map_or(f64::NAN, |(low, high)| ((low + high) / RBig::from(2)).to_f64().value())
    }

    pub(crate) fn exact(number: &RBig) -> Self {
        let number = public_rational(number);
        Self { low: number.clone(), high: number }
    }

    pub(crate) fn around(ball: &Ball) -> Self {
        // Lowest terms without a gcd, which would be the slowest step at high precision.
        let fraction = |Ball { centre, exponent, .. }: Ball| {
            let halvings = centre.trailing_zeros().map_or(0, |zeros| (-exponent - zeros as i64).max(0));
            let [numerator, denominator] =
                [shifted(&centre, exponent + halvings), shifted(&IBig::ONE, halvings)];
            BigRational::new_raw(public_integer(&numerator), public_integer(&denominator))
        };
        Self { low: fraction(ball.low()), high: fraction(ball.high()) }
    }
}

/// A box that holds exactly one real point of a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RealPoint {
    /// One side per variable. All sides of a rational point are exact.
    pub coordinates: Vec<Interval>,
    /// The multiplicity that the solution gives this point.
    pub multiplicity: usize,
}

/// A box whose sides are exact.
impl From<RationalPoint> for RealPoint {
    fn from(RationalPoint { coordinates, multiplicity, .. }: RationalPoint) -> Self {
        Self {
            coordinates: coordinates.into_iter().map(|x| Interval { low: x.clone(), high: x }).collect(),
            multiplicity,
        }
    }
}

/// Pairwise disjoint boxes for all real points of a solution over Q, in increasing order of the
/// linear form. A side around x is at most 2^-`precision_bits` · max(1, |x|) wide, and holds 0 only if x is 0.
pub fn real_points(solution: &Solution, precision_bits: u64, options: &Options) -> Result<Vec<RealPoint>> {
    Control::run(options, |control| {
        let precision = checked_precision(precision_bits)?;
        let roots = real_roots(solution, control)?;
        let points = roots.points(precision, control)?;
        points.iter().map(|point| control.check().map(|()| point.public())).collect()
    })
}

pub(crate) fn checked_precision(bits: u64) -> Result<i64> {
    if bits > MOST_PRECISION {
        return Err(Error::limit(format!(
            "a precision of {bits} bits is above the limit of {MOST_PRECISION} bits"
        )));
    }
    Ok(bits as i64)
}

/// Enters [`Stage::Real`], checks what a loaded solution could get wrong, and isolates the roots.
pub(crate) fn real_roots<'a>(solution: &'a Solution, control: &Control) -> Result<RealRoots<'a>> {
    control.enter(Stage::Real);
    if let prime @ 1.. = solution.characteristic() {
        return Err(Error::input(format!(
            "real points exist only over Q, and this solution is over the field with {prime} elements"
        )));
    }
    consistency::require(solution, control)?;
    RealRoots::find(solution, control)
}
