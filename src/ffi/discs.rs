//! Discs around complex points.

use std::ffi::c_char;
use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use super::encoding::ascii;
use super::guard;
use super::lock::Lock;
use super::pointer::{Handle, Opaque, create, free, get, index, unknown};
use super::result::certainty_constant;
use super::string_cache::{List, WithStrings};
use super::text::{self, rankdrop_text};
use crate::{Disc, Discs, Error, Result};

/// Complex points, each with a center and a radius that hold no other point of the list. Numbers are
/// decimals such as "-1.25" or "3e-14", and exact as written. A string is made when it is first read.
pub struct rankdrop_discs(Opaque);

impl Handle for rankdrop_discs {
    type Value = WithStrings<DiscList>;
    const NAME: &str = "rankdrop_discs";
}

/// The real part of a complex number.
pub const RANKDROP_PART_REAL: i32 = 0;
/// The imaginary part of a complex number.
pub const RANKDROP_PART_IMAGINARY: i32 = 1;

/// JSON with "variables", "complete", "reason" and "points".
pub const RANKDROP_LISTING_JSON: i32 = 0;
/// CSV with a line of headings, and a line per point. It does not say whether the list is complete.
pub const RANKDROP_LISTING_CSV: i32 = 1;

type Center = Arc<[[String; 2]]>;

pub(super) struct DiscList {
    pub(super) discs: Arc<Discs>,
    /// The center that was read last, with its point. A center is printed whole, but hosts read it
    /// number by number, which would otherwise take time quadratic in the variables.
    last_center: Lock<Option<(i64, Center)>>,
}

impl DiscList {
    pub(super) fn new(discs: Discs) -> Self {
        Self { discs: Arc::new(discs), last_center: Lock::default() }
    }

    fn disc(&self, point: i64) -> Result<&Disc> {
        Ok(&self.discs.points[index(point, self.discs.points.len(), "point")?])
    }

    fn center(&self, point: i64) -> Result<Center> {
        if let Some((_, center)) = self.last_center.lock()?.as_ref().filter(|(last, _)| *last == point) {
            return Ok(Arc::clone(center));
        }
        let center = Center::from(self.disc(point)?.center());
        *self.last_center.lock()? = Some((point, Arc::clone(&center)));
        Ok(center)
    }

    fn value(&self, point: i64) -> Result<[String; 2]> {
        let missing = || Error::input("these discs have no values; RANKDROP_SELECTION_CRITICAL gives them");
        self.disc(point)?.value().ok_or_else(missing)
    }
}

pub(super) fn position_of(part: i32) -> Result<usize> {
    match part {
        RANKDROP_PART_REAL => Ok(0),
        RANKDROP_PART_IMAGINARY => Ok(1),
        _ => Err(unknown(part, "PART")),
    }
}

fn nearest_double(decimal: &str) -> Result<f64> {
    decimal.parse().map_err(|_| Error::internal(format!("{decimal} is no decimal number")))
}

fn variables(discs: Option<&rankdrop_discs>) -> Result<List<'_, DiscList>> {
    let list = get(discs)?;
    let names = &list.discs.variables;
    Ok(list.list(("variables", 0), names.len(), |variable| names[variable].clone()))
}

fn center(discs: Option<&rankdrop_discs>, point: i64, part: i32) -> Result<List<'_, DiscList>> {
    let list = get(discs)?;
    let (center, part) = (list.center(point)?, position_of(part)?);
    let key = ("center", 2 * point as usize + part);
    Ok(list.list(key, center.len(), move |variable| center[variable][part].clone()))
}

/// The number of points.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_count(discs: Option<&rankdrop_discs>) -> i64 {
    guard::value(|| Ok(get(discs)?.discs.points.len() as i64))
}

/// The number of variables.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_variable_count(discs: Option<&rankdrop_discs>) -> i64 {
    guard::value(|| Ok(get(discs)?.discs.variables.len() as i64))
}

/// The names of the variables, in the order of the coordinates.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_variables(discs: Option<&rankdrop_discs>) -> *const *const c_char {
    guard::value(|| variables(discs)?.all())
}

/// One element of `rankdrop_discs_variables`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_variables_at(
    discs: Option<&rankdrop_discs>,
    variable: i64,
) -> *const c_char {
    guard::value(|| variables(discs)?.at(variable, "variable"))
}

/// 1 if it is proved that, before the selection, no isolated point was missing; otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_complete(discs: Option<&rankdrop_discs>) -> i32 {
    guard::value(|| Ok(get(discs)?.discs.complete.into()))
}

/// How sure it is that no isolated point was missing: one of `RANKDROP_CERTAINTY_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_certainty(discs: Option<&rankdrop_discs>) -> i32 {
    guard::value(|| certainty_constant(get(discs)?.discs.certainty))
}

/// For the reader, in ASCII: why no point is missing, or else what is known about the rest. Its
/// wording may change.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_reason(discs: Option<&rankdrop_discs>) -> *const c_char {
    guard::value(|| {
        let list = get(discs)?;
        list.string(("reason", 0), 0, || ascii(&list.discs.reason))
    })
}

/// 1 if the search saw a positive-dimensional component; otherwise 0, although one may exist.
/// `rankdrop_complex_points_of` does not look for one.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_positive_dimensional(discs: Option<&rankdrop_discs>) -> i32 {
    guard::value(|| Ok(get(discs)?.discs.diagnostics.positive_dimensional.into()))
}

/// A part of a point's center, with a number per variable. `part` is one of `RANKDROP_PART_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_center(
    discs: Option<&rankdrop_discs>,
    point: i64,
    part: i32,
) -> *const *const c_char {
    guard::value(|| center(discs, point, part)?.all())
}

/// One element of `rankdrop_discs_center`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_center_at(
    discs: Option<&rankdrop_discs>,
    point: i64,
    part: i32,
    variable: i64,
) -> *const c_char {
    guard::value(|| center(discs, point, part)?.at(variable, "variable"))
}

/// The double nearest to `rankdrop_discs_center_at`, or an infinity beyond the doubles. The radius
/// does not cover this rounding. The handle does not grow by these calls, as it does by strings.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_approximate(
    discs: Option<&rankdrop_discs>,
    point: i64,
    part: i32,
    variable: i64,
) -> f64 {
    guard::value(|| {
        let center = get(discs)?.center(point)?;
        nearest_double(&center[index(variable, center.len(), "variable")?][position_of(part)?])
    })
}

/// No coordinate of the point is farther than this from the center's.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_radius(discs: Option<&rankdrop_discs>, point: i64) -> *const c_char {
    guard::value(|| {
        let list = get(discs)?;
        let disc = list.disc(point)?;
        list.string(("radius", 0), point as usize, || disc.radius())
    })
}

/// 1 if the point is real, and 0 if it is not. Either is proved.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_is_real(discs: Option<&rankdrop_discs>, point: i64) -> i32 {
    guard::value(|| Ok(get(discs)?.disc(point)?.is_real().into()))
}

/// The multiplicity of a point. Only `rankdrop_complex_points_of` lists points where it is above 1.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_multiplicity(discs: Option<&rankdrop_discs>, point: i64) -> i64 {
    guard::value(|| Ok(get(discs)?.disc(point)?.multiplicity() as i64))
}

/// 1 if the point is so near the boundary of an inequality that it may fail it; otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_is_undecided(discs: Option<&rankdrop_discs>, point: i64) -> i32 {
    guard::value(|| Ok(get(discs)?.disc(point)?.is_undecided().into()))
}

/// 1 if the point has the objective's value, as with `RANKDROP_SELECTION_CRITICAL`; otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_has_value(discs: Option<&rankdrop_discs>, point: i64) -> i32 {
    guard::value(|| Ok(get(discs)?.disc(point)?.value().is_some().into()))
}

/// The objective's value at such a point, to within `rankdrop_discs_value_radius`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_value(discs: Option<&rankdrop_discs>, point: i64) -> *const c_char {
    guard::value(|| {
        let list = get(discs)?;
        let [value, _] = list.value(point)?;
        list.string(("value", 0), point as usize, || value)
    })
}

/// The true value is no farther than this from `rankdrop_discs_value`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_value_radius(discs: Option<&rankdrop_discs>, point: i64) -> *const c_char {
    guard::value(|| {
        let list = get(discs)?;
        let [_, radius] = list.value(point)?;
        list.string(("value radius", 0), point as usize, || radius)
    })
}

/// The double nearest to `rankdrop_discs_value`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_approximate_value(discs: Option<&rankdrop_discs>, point: i64) -> f64 {
    guard::value(|| nearest_double(&get(discs)?.value(point)?[0]))
}

/// A new handle for the discs as text. `format` is one of `RANKDROP_LISTING_*`. The text is made only
/// when it is read, and `rankdrop_text_write` saves it point by point, without holding it whole.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_text(discs: Option<&rankdrop_discs>, format: i32) -> *mut rankdrop_text {
    create(|| {
        let discs = Arc::clone(&get(discs)?.discs);
        match format {
            RANKDROP_LISTING_JSON => Ok(text::of(Listing::Json(discs))),
            RANKDROP_LISTING_CSV => Ok(text::of(Listing::Csv(discs))),
            _ => Err(unknown(format, "LISTING")),
        }
    })
}

/// It shares the discs with their handle, so either can be freed first.
enum Listing {
    Json(Arc<Discs>),
    Csv(Arc<Discs>),
}

impl Display for Listing {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Json(discs) => discs.json().fmt(f),
            Self::Csv(discs) => discs.csv().fmt(f),
        }
    }
}

/// Frees discs.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_discs_free(discs: Option<&mut rankdrop_discs>) {
    free(discs);
}
