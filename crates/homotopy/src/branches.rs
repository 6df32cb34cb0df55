//! Branches that start at rational points. Each is lifted by Newton's iteration on its own power series in T,
//! eight at a time across SIMD lanes.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use kernels::series::{Digits, DotProducts, Precision, Radix, SeriesKronecker, SeriesRing, lane_product};
use kernels::{LANES, matrix, poly};
use model::newton::{InverseJacobian, Newton, element_bytes, with_overhead};
use runtime::{Control, Result, StepError, StepResult};

use crate::curve::Curve;
use crate::product_tree;
use crate::start::StartGroup;

/// Eight branches. Lanes beyond `count` repeat the first one.
struct Bundle<'a> {
    valuations: &'a [usize],
    count: usize,
    point: Vec<Digits>,
    inverse: InverseJacobian,
}

pub(crate) struct Branches<'a> {
    radix: &'a Radix<'a>,
    newton: &'a Newton,
    form: Vec<u64>,
    bundles: Vec<Bundle<'a>>,
    precision: usize,
}

impl<'a> Branches<'a> {
    pub(crate) fn new(
        radix: &'a Radix,
        newton: &'a Newton,
        groups: &'a [StartGroup],
        form: Vec<u64>,
    ) -> Self {
        let bundle = |valuations: &'a [usize], points: &[Vec<u64>]| {
            let lanes: Vec<Vec<u64>> =
                points.iter().chain(std::iter::repeat(&points[0])).take(LANES).cloned().collect();
            let point = matrix::transposed(&lanes)
                .iter()
                .map(|values| Digits::from_residues(radix.field.prime(), values))
                .collect();
            Bundle { valuations, count: points.len(), point, inverse: InverseJacobian::default() }
        };
        let bundles = groups
            .iter()
            .flat_map(|group| group.points.chunks(LANES).map(|points| bundle(&group.valuations, points)));
        Self { radix, newton, form, bundles: bundles.collect(), precision: 1 }
    }

    /// The peak memory of following and joining branches in `n` variables, with `unknowns` in the kernel
    /// form, where Newton's step holds `peak_values` elements.
    pub(crate) fn peak_bytes(
        branches: f64,
        precision: f64,
        [n, unknowns]: [usize; 2],
        peak_values: f64,
        control: &Control,
    ) -> f64 {
        // Each branch keeps its point and its inverse Jacobian matrix, and each thread takes one step.
        let following = element_bytes(branches, precision) * unknowns as f64 * (1.0 + unknowns as f64 / 16.0)
            + element_bytes(LANES as f64, precision) * 3.0 * peak_values * control.threads() as f64;
        with_overhead(following, control).max(product_tree::peak_bytes(branches, precision, n, control))
    }

    /// A low estimate of the nanoseconds that a pass over all bundles takes.
    fn work(&self, precision: usize) -> f64 {
        100.0 * (self.bundles.len() * precision) as f64
    }

    /// For each value of Y, the product of Y − λ(x) over some bundles, lane by lane. An unused lane gives Y.
    fn chi_in_lanes(&self, radix: &Radix, bundles: &[Bundle], values: &[u64]) -> Result<Vec<Digits>> {
        let prime = radix.field.prime();
        let leaf = |bundle: &Bundle| {
            let mut chi = product_tree::linear_factor(radix, &bundle.point, &self.form, self.precision)?;
            chi[0].keep_lanes(bundle.count);
            Ok(vec![chi])
        };
        let chi = lane_product(
            radix,
            bundles.iter().map(leaf).collect::<Result<_>>()?,
            Precision::Terms(self.precision),
        )?
        .swap_remove(0);
        let at = |&y: &u64| {
            (0..).zip(&chi).map(|(k, c)| c.view().times(prime.balanced(prime.pow(y, k)), 0)).collect()
        };
        radix.combine(&values.iter().map(at).collect::<Vec<_>>(), self.precision)
    }
}

/// The entrywise product of at least one list.
fn product_of_lists(
    radix: &Radix,
    mut lists: impl Iterator<Item = Result<Vec<Digits>>>,
    precision: usize,
) -> Result<Vec<Digits>> {
    let first = lists.next().expect("there is a branch")?;
    lists.try_fold(first, |product, next| {
        let (next, mut sums) = (next?, DotProducts::default());
        for (a, b) in product.iter().zip(&next) {
            let pair = (sums.operand(a.view()), sums.operand(b.view()));
            sums.push([pair]);
        }
        radix.lane_products(sums, precision)
    })
}

impl Curve for Branches<'_> {
    fn bytes(&self, precision: usize) -> f64 {
        let (branches, unknowns) =
            (self.bundles.len() * LANES, [self.form.len(), self.bundles[0].point.len()]);
        let (peak_values, control) = (self.newton.peak_values(), self.radix.control);
        Self::peak_bytes(branches as f64, precision as f64, unknowns, peak_values, control)
    }

    fn refine(&mut self, precisions: &[usize], likely_last: bool, [from, to]: [f64; 2]) -> StepResult<()> {
        let (control, start) = (self.radix.control, self.precision);
        self.precision = precisions.last().copied().unwrap_or(start);
        let (single, work) = (control.single_threaded(), 10.0 * self.work(self.precision));
        let (radix, total) = (self.radix.under(&single), self.bundles.len());
        let (done, error) = (AtomicUsize::new(0), Mutex::new(None));
        let newton = self.newton;
        let lift = |bundle: &mut Bundle| -> StepResult<()> {
            let (ring, mut known) = (SeriesRing::lanes(&radix), start);
            for &target in precisions {
                let (correction, _) = newton.correction(
                    &ring,
                    bundle.valuations,
                    &bundle.point,
                    [known, target],
                    &mut bundle.inverse,
                    None,
                )?;
                bundle.point = radix.extended(&bundle.point, -1.0, &correction, [known, target])?;
                known = target;
            }
            if likely_last {
                bundle.inverse = InverseJacobian::default();
            }
            Ok(())
        };
        control.for_each(self.bundles.iter_mut(), work, |bundle| {
            match lift(bundle) {
                Err(StepError::Fatal(error)) => return Err(error),
                Err(unlucky) => {
                    *error.lock().unwrap_or_else(std::sync::PoisonError::into_inner) = Some(unlucky)
                }
                Ok(()) => control
                    .report(from + (to - from) * done.fetch_add(1, Ordering::Relaxed) as f64 / total as f64),
            }
            Ok(())
        })?;
        error.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner).map_or(Ok(()), Err)
    }

    fn chi_at(&self, values: &[u64]) -> Result<Vec<Vec<u64>>> {
        let (control, field, precision) = (self.radix.control, self.radix.field, self.precision);
        let single = control.single_threaded();
        let radix = self.radix.under(&single);
        // With k values of Y, it pays to multiply k linear factors as polynomials before evaluating.
        let shares = self.bundles.chunks(self.bundles.len().div_ceil(control.threads()));
        let shares = control.map(shares, self.work(precision), |bundles| {
            let groups = bundles.chunks(values.len()).map(|group| self.chi_in_lanes(&radix, group, values));
            product_of_lists(&radix, groups, precision)
        })?;
        let across_lanes = |row: Digits| {
            let terms = |lane| row.view().series(lane).map(|digit| field.digit(digit)).collect::<Vec<_>>();
            (0..LANES)
                .try_fold(vec![1], |product, lane| poly::mul_low(field, &product, &terms(lane), precision))
        };
        control.map(
            product_of_lists(&radix, shares.into_iter().map(Ok), precision)?,
            2000.0 * precision as f64,
            across_lanes,
        )
    }

    fn into_kronecker(self, precision: usize) -> Result<SeriesKronecker> {
        let padding = self.bundles.iter().map(|bundle| LANES - bundle.count).sum();
        let coordinates = |Bundle { mut point, count, .. }| {
            point.truncate(self.form.len());
            point.iter_mut().for_each(|x| x.keep_lanes(count));
            point
        };
        let leaves = self.bundles.into_iter().map(coordinates).collect();
        Ok(SeriesKronecker {
            padding,
            ..product_tree::join_branches(self.radix, leaves, &self.form, precision)?
        })
    }
}
