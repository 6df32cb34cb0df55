//! What the search for a minimum or a maximum found.

use std::ffi::c_char;
use std::sync::Arc;

use super::encoding::ascii;
use super::guard;
use super::pointer::{Handle, Opaque, create, free, get};
use super::points::{PointList, fraction, rankdrop_points, select};
use super::result::certainty_constant;
use super::string_cache::WithStrings;
use crate::{Error, Interval, Optimality, Optimum, Result};

/// The best value of an objective that was found, where it is taken, and a verdict on it.
pub struct rankdrop_optimum(Opaque);

impl Handle for rankdrop_optimum {
    type Value = WithStrings<Arc<Optimum>>;
    const NAME: &str = "rankdrop_optimum";
}

/// The search was stopped. The points, if there are any, are feasible and the best that were found.
pub const RANKDROP_OPTIMALITY_UNPROVED: i32 = 0;
/// No feasible point has a better value.
pub const RANKDROP_OPTIMALITY_GLOBAL: i32 = 1;
/// No real point meets the constraints.
pub const RANKDROP_OPTIMALITY_INFEASIBLE: i32 = 2;
/// Feasible points come arbitrarily near the value, but none attains it or is better. There is no point.
pub const RANKDROP_OPTIMALITY_INFIMUM: i32 = 3;
/// Feasible points have arbitrarily good values. There is no value and no point.
pub const RANKDROP_OPTIMALITY_UNBOUNDED: i32 = 4;

/// One of `RANKDROP_OPTIMALITY_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_optimum_verdict(optimum: Option<&rankdrop_optimum>) -> i32 {
    guard::value(|| {
        Ok(match get(optimum)?.verdict {
            Optimality::Unproved => RANKDROP_OPTIMALITY_UNPROVED,
            Optimality::Global => RANKDROP_OPTIMALITY_GLOBAL,
            Optimality::Infeasible => RANKDROP_OPTIMALITY_INFEASIBLE,
            Optimality::Infimum => RANKDROP_OPTIMALITY_INFIMUM,
            Optimality::Unbounded => RANKDROP_OPTIMALITY_UNBOUNDED,
            other => guard::no_constant(other)?,
        })
    })
}

/// How sure the verdict is: one of `RANKDROP_CERTAINTY_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_optimum_certainty(optimum: Option<&rankdrop_optimum>) -> i32 {
    guard::value(|| certainty_constant(get(optimum)?.certainty))
}

/// 1 if there is a best value, attained or not, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_optimum_has_value(optimum: Option<&rankdrop_optimum>) -> i32 {
    guard::value(|| Ok(get(optimum)?.value.is_some().into()))
}

/// An end of the interval that holds the best value, as "a" or "a/b". `end` is one of `RANKDROP_END_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_optimum_value(optimum: Option<&rankdrop_optimum>, end: i32) -> *const c_char {
    guard::value(|| {
        let optimum = get(optimum)?;
        let number = select(end)?(value(optimum)?);
        optimum.string(("value", 0), end as usize, || fraction(number))
    })
}

/// The double nearest to the middle of that interval.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_optimum_approximate_value(optimum: Option<&rankdrop_optimum>) -> f64 {
    guard::value(|| Ok(value(get(optimum)?)?.middle()))
}

fn value(optimum: &Optimum) -> Result<&Interval> {
    let missing =
        || Error::input(format!("there is no value, since the verdict is {}", optimum.verdict.name()));
    optimum.value.as_ref().ok_or_else(missing)
}

/// For the reader, in ASCII: the grounds of the verdict, or what is missing for a proof.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_optimum_reason(optimum: Option<&rankdrop_optimum>) -> *const c_char {
    guard::value(|| {
        let optimum = get(optimum)?;
        optimum.string(("reason", 0), 0, || ascii(&optimum.reason))
    })
}

/// A new handle for the points with the best value; there may be none. `rankdrop_points_value`
/// gives that value for any of them. They have no multiplicity and no level.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_optimum_points(optimum: Option<&rankdrop_optimum>) -> *mut rankdrop_points {
    create(|| Ok(WithStrings::new(Arc::new(PointList::Optimal(Arc::clone(get(optimum)?))))))
}

/// Frees an optimum.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_optimum_free(optimum: Option<&mut rankdrop_optimum>) {
    free(optimum);
}
