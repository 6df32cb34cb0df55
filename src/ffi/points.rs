//! Boxes around real points.

use std::ffi::c_char;
use std::sync::Arc;

use kernels::big::inner_integer;
use num_rational::BigRational;

use super::guard;
use super::pointer::{Handle, Opaque, free, get, index, unknown};
use super::string_cache::{List, WithStrings};
use crate::{CriticalPoint, Error, Interval, Optimum, RealPoint, Result, Samples};

/// Real points, each in a box with rational corners. Numbers are written "a" or "a/b", in lowest
/// terms. Where both ends of an interval are equal, the number is exact.
pub struct rankdrop_points(Opaque);

impl Handle for rankdrop_points {
    type Value = WithStrings<Arc<PointList>>;
    const NAME: &str = "rankdrop_points";
}

/// The lower end of an interval.
pub const RANKDROP_END_LOW: i32 = 0;
/// The upper end of an interval.
pub const RANKDROP_END_HIGH: i32 = 1;

pub(super) enum PointList {
    Real(Vec<RealPoint>),
    Critical(Vec<CriticalPoint>),
    Optimal(Arc<Optimum>),
    Samples(Arc<Samples>),
    /// Of an interval of one parameter; `None` if it is infinite.
    End(Option<Interval>),
}

impl PointList {
    fn len(&self) -> usize {
        match self {
            Self::Real(points) => points.len(),
            Self::Critical(points) => points.len(),
            Self::Optimal(optimum) => optimum.points.len(),
            Self::Samples(samples) => samples.points.len(),
            Self::End(end) => end.iter().len(),
        }
    }

    fn real(&self, point: i64) -> Result<&RealPoint> {
        match self {
            Self::Real(points) => Ok(&points[index(point, points.len(), "point")?]),
            _ => Ok(&self.critical(point)?.point),
        }
    }

    fn critical(&self, point: i64) -> Result<&CriticalPoint> {
        match self {
            Self::Real(_) => {
                Err(Error::input("these points have no values; rankdrop_critical_points gives them"))
            }
            Self::Critical(points) => Ok(&points[index(point, points.len(), "point")?]),
            Self::Optimal(_) => {
                Err(Error::input("the points of an optimum have no multiplicity and no level"))
            }
            Self::Samples(_) | Self::End(_) => {
                Err(Error::input("samples and ends have no multiplicity, no value and no level"))
            }
        }
    }

    fn sides(&self, point: i64) -> Result<&[Interval]> {
        match self {
            Self::Optimal(optimum) => Ok(&optimum.points[index(point, self.len(), "point")?]),
            Self::Samples(samples) => Ok(&samples.points[index(point, self.len(), "point")?]),
            Self::End(end) => index(point, self.len(), "point").map(|_| end.as_slice()),
            _ => Ok(&self.real(point)?.coordinates),
        }
    }

    fn value(&self, point: i64) -> Result<&Interval> {
        let Self::Optimal(optimum) = self else { return Ok(&self.critical(point)?.value) };
        index(point, self.len(), "point")?;
        optimum.value.as_ref().ok_or_else(|| Error::internal("an optimum has points but no value"))
    }
}

pub(super) fn select(end: i32) -> Result<fn(&Interval) -> &BigRational> {
    match end {
        RANKDROP_END_LOW => Ok(|interval| &interval.low),
        RANKDROP_END_HIGH => Ok(|interval| &interval.high),
        _ => Err(unknown(end, "END")),
    }
}

/// "a" or "a/b". This goes through dashu, because num prints in time quadratic in the digits.
pub(super) fn fraction(number: &BigRational) -> String {
    match (inner_integer(number.numer()), inner_integer(number.denom())) {
        (above, below) if below.is_one() => above.to_string(),
        (above, below) => format!("{above}/{below}"),
    }
}

fn corner(points: Option<&rankdrop_points>, point: i64, end: i32) -> Result<List<'_, Arc<PointList>>> {
    let points = get(points)?;
    let (sides, select) = (points.sides(point)?, select(end)?);
    let key = ("corner", 2 * point as usize + end as usize);
    Ok(points.list(key, sides.len(), move |variable| fraction(select(&sides[variable]))))
}

/// The number of points.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_points_count(points: Option<&rankdrop_points>) -> i64 {
    guard::value(|| Ok(get(points)?.len() as i64))
}

/// The multiplicity of a point.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_points_multiplicity(points: Option<&rankdrop_points>, point: i64) -> i64 {
    guard::value(|| Ok(get(points)?.real(point)?.multiplicity as i64))
}

/// A corner of a point's box, with a number per variable. `end` is one of `RANKDROP_END_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_points_corner(
    points: Option<&rankdrop_points>,
    point: i64,
    end: i32,
) -> *const *const c_char {
    guard::value(|| corner(points, point, end)?.all())
}

/// One element of `rankdrop_points_corner`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_points_corner_at(
    points: Option<&rankdrop_points>,
    point: i64,
    end: i32,
    variable: i64,
) -> *const c_char {
    guard::value(|| corner(points, point, end)?.at(variable, "variable"))
}

/// The double nearest to the middle of a box's side, for plots and tables.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_points_approximate(
    points: Option<&rankdrop_points>,
    point: i64,
    variable: i64,
) -> f64 {
    guard::value(|| {
        let sides = get(points)?.sides(point)?;
        Ok(sides[index(variable, sides.len(), "variable")?].middle())
    })
}

/// For critical points and an optimum's: an end of the interval that holds the objective's value.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_points_value(
    points: Option<&rankdrop_points>,
    point: i64,
    end: i32,
) -> *const c_char {
    guard::value(|| {
        let points = get(points)?;
        let value = select(end)?(points.value(point)?);
        points.string(("value", point as usize), end as usize, || fraction(value))
    })
}

/// For the same points: the double nearest to the middle of that interval.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_points_approximate_value(points: Option<&rankdrop_points>, point: i64) -> f64 {
    guard::value(|| Ok(get(points)?.value(point)?.middle()))
}

/// For critical points: how many distinct values in the list are smaller than this point's. Two
/// points have the same level exactly when their values are equal.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_points_level(points: Option<&rankdrop_points>, point: i64) -> i64 {
    guard::value(|| Ok(get(points)?.critical(point)?.level as i64))
}

/// Frees points.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_points_free(points: Option<&mut rankdrop_points>) {
    free(points);
}
