//! What the search for a minimum or a maximum found.

use std::ffi::c_char;
use std::sync::Arc;

use super::encoding::ascii;
use super::guard;
use super::pointer::{Handle, Opaque, create, free, get};
use super::points::{PointList, rankdrop_points};
use super::string_cache::WithStrings;
use crate::{Optimality, Optimum};

/// The best value of an objective that was found, where it is taken, and a verdict on it.
pub struct rankdrop_optimum(Opaque);

impl Handle for rankdrop_optimum {
    type Value = WithStrings<Arc<Optimum>>;
    const NAME: &str = "rankdrop_optimum";
}

/// The points, if there are any, are feasible and the best that were found. There may be better ones.
pub const RANKDROP_OPTIMALITY_UNPROVED: i32 = 0;
/// No feasible point has a better value.
pub const RANKDROP_OPTIMALITY_GLOBAL: i32 = 1;
/// No real point meets the constraints.
pub const RANKDROP_OPTIMALITY_INFEASIBLE: i32 = 2;

/// One of `RANKDROP_OPTIMALITY_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_optimum_verdict(optimum: Option<&rankdrop_optimum>) -> i32 {
    guard::value(|| {
        Ok(match get(optimum)?.verdict {
            Optimality::Unproved => RANKDROP_OPTIMALITY_UNPROVED,
            Optimality::Global => RANKDROP_OPTIMALITY_GLOBAL,
            Optimality::Infeasible => RANKDROP_OPTIMALITY_INFEASIBLE,
            other => guard::no_constant(other)?,
        })
    })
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
