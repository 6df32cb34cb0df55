//! What the memory estimates of all stages that work on series have in common.

use kernels::{LANES, Lane};
use runtime::Control;

/// The memory of one series of `precision` digits for each of `points` points.
pub fn element_bytes(points: f64, precision: f64) -> f64 {
    (points / LANES as f64).ceil() * precision * size_of::<Lane>() as f64
}

/// The peak of the process for a stage that holds `bytes`. It adds the tables of the transforms, the compiled
/// system, and each thread's own scratch space and spare buffers. These stop growing at some megabytes.
pub fn with_overhead(bytes: f64, control: &Control) -> f64 {
    const MEGABYTE: f64 = (1 << 20) as f64;
    bytes + (2.0 * bytes).min((2.0 + 14.0 * control.threads() as f64) * MEGABYTE)
}
