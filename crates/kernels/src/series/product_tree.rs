//! The product tree that joins points into χ = ∏ (Y − λ(x)) and its numerators Σ x_i·χ/(Y − λ(x)), as in
//! the sum of fractions x_i/(Y − λ(x)) (von zur Gathen and Gerhard, *Modern Computer Algebra*, Section 10.2).
//!
//! The lowest levels work on eight sets of points at once, one in each SIMD lane.

use runtime::Result;

use super::{Digits, DotProducts, Precision, Radix, views};
use crate::LANES;

/// Up to this degree, polynomials are multiplied within their lanes; its coefficients fill two rows.
pub const LANE_DEGREE: usize = 15;

/// χ and then the numerators, each as the list of its coefficients, for eight sets of points.
pub type LaneFractions = Vec<Vec<Digits>>;

/// A Kronecker parametrization with long coefficients, times Y^padding, which unused lanes add.
/// It lacks one numerator, which follows from the others and the linear form.
pub struct SeriesKronecker {
    pub chi: Digits,
    pub numerators: Vec<Digits>,
    pub degree: usize,
    pub padding: usize,
}

impl SeriesKronecker {
    pub fn branches(&self) -> usize {
        self.degree - self.padding
    }
}

pub struct ProductTree<'a> {
    pub radix: &'a Radix<'a>,
    pub precision: Precision,
    /// For the transforms of all threads.
    pub scratch_bytes: f64,
    /// About the nanoseconds of one level.
    pub work: f64,
}

impl ProductTree<'_> {
    /// Joins the leaves of at least one bundle of eight lanes. A leaf has at most the degree `leaf_degree`.
    pub fn join<Bundle: Send>(
        &self,
        bundles: Vec<Bundle>,
        leaf_degree: usize,
        leaf: impl Fn(&Radix, Bundle) -> Result<LaneFractions> + Sync,
    ) -> Result<SeriesKronecker> {
        let Self { radix, precision, scratch_bytes, work } = *self;
        let (control, single) = (radix.control, radix.control.single_threaded());
        let serial = radix.under(&single);
        let least = bundles.len().div_ceil(LANE_DEGREE / leaf_degree);
        // Where there are enough groups for all threads, each gets as many.
        let count = least.next_multiple_of(control.threads().min(least)).min(bundles.len());
        let mut groups: Vec<Vec<_>> = (0..count).map(|_| Vec::new()).collect();
        for (index, bundle) in (0..count).cycle().zip(bundles) {
            groups[index].push(bundle);
        }
        let leaves = control.map(groups, work, |group| {
            let leaves = group.into_iter().map(|bundle| leaf(&serial, bundle)).collect::<Result<_>>()?;
            Ok(separate_lanes(&lane_product(&serial, leaves, precision)?))
        })?;
        let mut level: Vec<SeriesKronecker> = leaves.into_iter().flatten().collect();
        let levels = level.len().next_power_of_two().ilog2();
        for done in 1..=levels {
            control.report(f64::from(done) / f64::from(levels + 1));
            // The first level joins just enough pairs to leave a power of two, so that the others are balanced.
            let mut joined = level.split_off((1 << (levels - done + 1)) - level.len()).into_iter();
            let pairs: Vec<_> = std::iter::from_fn(|| joined.next().zip(joined.next())).collect();
            let (radix, work, tables) = if pairs.len() >= 2 * control.threads() {
                (&serial, work, control.threads())
            } else {
                (radix, 0.0, 1)
            };
            radix.scratch.allow(scratch_bytes / tables as f64);
            level.extend(control.map(pairs, work, |(a, b)| join(radix, &a, &b, precision))?);
        }
        Ok(level.swap_remove(0))
    }
}

/// The union of the leaves' sets, lane by lane.
pub fn lane_product(
    radix: &Radix,
    mut leaves: Vec<LaneFractions>,
    precision: Precision,
) -> Result<LaneFractions> {
    if leaves.len() == 1 {
        return Ok(leaves.swap_remove(0));
    }
    let right = lane_product(radix, leaves.split_off(leaves.len() / 2), precision)?;
    let left = lane_product(radix, leaves, precision)?;
    let (degree, mut sums) = (left[0].len() + right[0].len() - 2, DotProducts::default());
    let [left, right] =
        [&left, &right].map(|side| side.iter().map(|list| sums.operands(views(list))).collect::<Vec<_>>());
    let of_degree = |k: usize, a: &[usize], b: &[usize]| -> Vec<(usize, usize)> {
        (0..=k).filter_map(|i| Some((*a.get(i)?, *b.get(k - i)?))).collect()
    };
    (0..degree).for_each(|k| sums.push(of_degree(k, &left[0], &right[0])));
    for (a, b) in left.iter().zip(&right).skip(1) {
        (0..degree).for_each(|k| sums.push([of_degree(k, a, &right[0]), of_degree(k, &left[0], b)].concat()));
    }
    let mut products = precision.kept(radix.lane_products(sums, precision.len())?).into_iter();
    let mut fractions: LaneFractions =
        left.iter().map(|_| products.by_ref().take(degree).collect()).collect();
    fractions[0].push(precision.one());
    Ok(fractions)
}

fn separate_lanes(fractions: &LaneFractions) -> Vec<SeriesKronecker> {
    let precision = fractions.iter().flatten().map(|coefficient| coefficient.view().len).max().unwrap_or(0);
    let mut parts: Vec<_> =
        fractions.iter().map(|list| Digits::from_lanes(&views(list), precision).into_iter()).collect();
    let fraction = |_| {
        let mut polynomials: Vec<Digits> = parts.iter_mut().filter_map(Iterator::next).collect();
        SeriesKronecker {
            chi: polynomials.remove(0),
            numerators: polynomials,
            degree: fractions[0].len() - 1,
            padding: 0,
        }
    };
    (0..LANES).map(fraction).collect()
}

fn join(
    radix: &Radix,
    a: &SeriesKronecker,
    b: &SeriesKronecker,
    precision: Precision,
) -> Result<SeriesKronecker> {
    let (degree, mut sums) = (a.degree + b.degree, DotProducts::default());
    let (a_chi, b_chi) = (sums.operand(a.chi.view()), sums.operand(b.chi.view()));
    sums.push([(a_chi, b_chi)]);
    for (a, b) in a.numerators.iter().zip(&b.numerators) {
        let (a, b) = (sums.operand(a.view()), sums.operand(b.view()));
        sums.push([(a, b_chi), (a_chi, b)]);
    }
    let mut numerators = radix.polynomial_products(sums, (degree + 1).div_ceil(LANES), precision)?;
    Ok(SeriesKronecker { chi: numerators.remove(0), numerators, degree, padding: 0 })
}
