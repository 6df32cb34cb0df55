//! Options, set through functions so that more can be added.

use std::time::Duration;

use super::guard;
use super::lock::Lock;
use super::pointer::{Handle, Opaque, create, free, get, natural, unknown};
use super::status::rankdrop_status;
use crate::{Error, Method, Options, Points, Result, Start};

/// Options of a computation. Wherever they are an argument, NULL means the defaults.
pub struct rankdrop_options(Opaque);

impl Handle for rankdrop_options {
    type Value = Lock<Settings>;
    const NAME: &str = "rankdrop_options";
}

#[derive(Clone, Default)]
pub(super) struct Settings {
    pub(super) options: Options,
    /// `None` until the caller sets it. Any value, even 0, overrides what a problem's text states.
    pub(super) characteristic: Option<u64>,
}

/// A Groebner basis while that looks cheaper, and else the homotopy. This is the default.
pub const RANKDROP_METHOD_AUTO: i32 = 0;
/// The symbolic homotopy. Its time follows the degree bound.
pub const RANKDROP_METHOD_HOMOTOPY: i32 = 1;
/// F4 and FGLM. Their time follows the points, and the size of the expanded minors.
pub const RANKDROP_METHOD_GROEBNER: i32 = 2;

/// The start system that is cheapest by a cost estimate. This is the default.
pub const RANKDROP_START_AUTO: i32 = 0;
/// The column-degree homotopy.
pub const RANKDROP_START_COLUMN: i32 = 1;
/// The row-degree homotopy, with its recursion.
pub const RANKDROP_START_ROW: i32 = 2;
/// Row and column degrees together, with rational start points and no recursion.
pub const RANKDROP_START_STAIRCASE: i32 = 3;

/// All isolated points, with their multiplicities. This is the default.
pub const RANKDROP_POINTS_ISOLATED: i32 = 0;
/// The points of multiplicity one.
pub const RANKDROP_POINTS_SIMPLE: i32 = 1;

pub(super) fn method_constant(method: Method) -> i32 {
    match method {
        Method::Homotopy => RANKDROP_METHOD_HOMOTOPY,
        Method::Groebner => RANKDROP_METHOD_GROEBNER,
        _ => RANKDROP_METHOD_AUTO,
    }
}

pub(super) fn start_constant(start: Start) -> i32 {
    match start {
        Start::Column => RANKDROP_START_COLUMN,
        Start::Row => RANKDROP_START_ROW,
        Start::Staircase => RANKDROP_START_STAIRCASE,
        _ => RANKDROP_START_AUTO,
    }
}

pub(super) fn settings(options: Option<&rankdrop_options>) -> Result<Settings> {
    match options {
        None => Ok(Settings::default()),
        Some(_) => Ok(get(options)?.lock()?.clone()),
    }
}

fn set(
    options: Option<&mut rankdrop_options>,
    change: impl FnOnce(Options) -> Result<Options>,
) -> rankdrop_status {
    guard::action(|| {
        let mut settings = get(options.as_deref())?.lock()?;
        settings.options = change(settings.options.clone())?;
        Ok(())
    })
}

/// The defaults: isolated points over Q, on all cores, with no time limit.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_new() -> *mut rankdrop_options {
    create(|| Ok(Lock::default()))
}

/// Frees options. Jobs have their own copies.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_free(options: Option<&mut rankdrop_options>) {
    free(options);
}

/// Seeds the random choices. The result does not depend on it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_set_seed(
    options: Option<&mut rankdrop_options>,
    seed: i64,
) -> rankdrop_status {
    set(options, |options| Ok(options.seed(seed.cast_unsigned())))
}

/// The most threads to use. The default, 0, means one per core.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_set_threads(
    options: Option<&mut rankdrop_options>,
    threads: i64,
) -> rankdrop_status {
    set(options, |options| Ok(options.threads(natural(threads, "the number of threads")?)))
}

/// One of `RANKDROP_METHOD_*`, for `rankdrop_solve`. The result does not depend on it.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_set_method(
    options: Option<&mut rankdrop_options>,
    method: i32,
) -> rankdrop_status {
    set(options, |options| match method {
        RANKDROP_METHOD_AUTO => Ok(options.method(Method::Auto)),
        RANKDROP_METHOD_HOMOTOPY => Ok(options.method(Method::Homotopy)),
        RANKDROP_METHOD_GROEBNER => Ok(options.method(Method::Groebner)),
        _ => Err(unknown(method, "METHOD")),
    })
}

/// One of `RANKDROP_START_*`. The result does not depend on it.
/// Naming one implies the homotopy, and makes a solve by `RANKDROP_METHOD_GROEBNER` fail.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_set_start(
    options: Option<&mut rankdrop_options>,
    start: i32,
) -> rankdrop_status {
    set(options, |options| {
        Ok(options.start(match start {
            RANKDROP_START_AUTO => Start::Auto,
            RANKDROP_START_COLUMN => Start::Column,
            RANKDROP_START_ROW => Start::Row,
            RANKDROP_START_STAIRCASE => Start::Staircase,
            _ => return Err(unknown(start, "START")),
        }))
    })
}

/// One of `RANKDROP_POINTS_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_set_points(
    options: Option<&mut rankdrop_options>,
    points: i32,
) -> rankdrop_status {
    set(options, |options| match points {
        RANKDROP_POINTS_ISOLATED => Ok(options.points(Points::Isolated)),
        RANKDROP_POINTS_SIMPLE => Ok(options.points(Points::Simple)),
        _ => Err(unknown(points, "POINTS")),
    })
}

/// 0 for Q, or a prime below 2^31; the solve checks that it is one. The default is what the
/// problem's text states, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_set_characteristic(
    options: Option<&mut rankdrop_options>,
    characteristic: i64,
) -> rankdrop_status {
    guard::action(|| {
        let mut settings = get(options.as_deref())?.lock()?;
        let characteristic = natural(characteristic, "the characteristic")?;
        settings.characteristic = Some(characteristic);
        settings.options.characteristic = characteristic;
        Ok(())
    })
}

/// Wall-clock seconds allowed to each computation. The default is `INFINITY`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_set_time_limit(
    options: Option<&mut rankdrop_options>,
    seconds: f64,
) -> rankdrop_status {
    set(options, |options| {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Error::input(format!("the time limit must be 0 seconds or more, not {seconds}")));
        }
        Ok(options.time_limit(Duration::try_from_secs_f64(seconds).ok()))
    })
}

/// Bytes allowed to each computation, by estimate. The default, 0, follows the machine's memory.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_set_memory_limit(
    options: Option<&mut rankdrop_options>,
    bytes: i64,
) -> rankdrop_status {
    set(options, |options| {
        let bytes = natural(bytes, "the memory limit")?;
        Ok(options.memory_limit((bytes > 0).then_some(bytes)))
    })
}
