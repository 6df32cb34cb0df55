//! Joins branches into a parametrization with series in T for coefficients, by a product tree.

use kernels::LANES;
use kernels::series::{Digits, LANE_DEGREE, Precision, ProductTree, Radix, Scratch, SeriesKronecker};
use model::newton::{element_bytes, with_overhead};
use runtime::{Control, Result};

/// With scratch space for this many series per branch, a join transforms each χ only once or twice.
const SCRATCH_VALUES: f64 = 6.0;

/// The peak memory of joining branches in `n` variables.
pub fn peak_bytes(branches: f64, precision: f64, n: usize, control: &Control) -> f64 {
    let levels = element_bytes(branches, precision) * (2.0 * n as f64 + 8.0);
    // Each thread holds the factors, the transforms and the products of one group of branches.
    let in_groups = branches.min((control.threads() * LANE_DEGREE * LANES) as f64);
    let groups = element_bytes(in_groups, precision) * 4.0 * (n + 1) as f64;
    with_overhead(levels + groups, control) + scratch_bytes(branches, precision, control)
}

fn scratch_bytes(branches: f64, precision: f64, control: &Control) -> f64 {
    Scratch::size(SCRATCH_VALUES * element_bytes(branches, precision), control)
}

/// `bundles` has the coordinates of eight branches each. The last numerator is left out.
pub(crate) fn join_branches(
    radix: &Radix,
    bundles: Vec<Vec<Digits>>,
    form: &[u64],
    precision: usize,
) -> Result<SeriesKronecker> {
    let work = 50.0 * (bundles.len() * precision * form.len()) as f64;
    let scratch_bytes = scratch_bytes((bundles.len() * LANES) as f64, precision as f64, radix.control);
    ProductTree { radix, precision: Precision::Terms(precision), scratch_bytes, work }.join(
        bundles,
        1,
        |radix, point| {
            let chi = linear_factor(radix, &point, form, precision)?;
            Ok([chi].into_iter().chain(point.into_iter().take(form.len() - 1).map(|x| vec![x])).collect())
        },
    )
}

/// The coefficients of Y − λ(x).
pub(crate) fn linear_factor(
    radix: &Radix,
    point: &[Digits],
    form: &[u64],
    precision: usize,
) -> Result<Vec<Digits>> {
    let terms = point.iter().zip(form).map(|(x, &weight)| x.view().times(-radix.field.balanced(weight), 0));
    Ok(vec![radix.combine_one(terms.collect(), precision)?, Digits::broadcast(&[1.0])])
}
