//! Branches that start at rational points. Each is lifted alone, eight to a register.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::curve::{Curve, Probe, SeriesFraction};
use super::newton::{Inverse, element_bytes};
use super::{Newton, tree};
use crate::Result;
use crate::arith::series::{Digits, Radix, SeriesRing, Sums};
use crate::arith::{LANES, matrix, poly};
use crate::error::{Attempt, Setback};

/// Start points of the kernel form that share the exponents of the circuit's shifts.
pub(crate) struct StartGroup {
    pub(crate) valuations: Vec<usize>,
    pub(crate) points: Vec<Vec<u64>>,
}

/// Eight branches. Lanes beyond `count` repeat the first one.
struct Bundle<'a> {
    valuations: &'a [usize],
    count: usize,
    point: Vec<Digits>,
    inverse: Inverse,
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
            Bundle { valuations, count: points.len(), point, inverse: Inverse::default() }
        };
        let bundles = groups
            .iter()
            .flat_map(|group| group.points.chunks(LANES).map(|points| bundle(&group.valuations, points)));
        Self { radix, newton, form, bundles: bundles.collect(), precision: 1 }
    }

    /// A low estimate of the nanoseconds that a pass over all bundles takes.
    fn work(&self, precision: usize) -> f64 {
        100.0 * (self.bundles.len() * precision) as f64
    }

    /// For each probe, y − λ(x) and the weighted coordinates. Spare lanes give y and 0.
    fn probe_factors(&self, radix: &Radix, bundle: &Bundle, probes: &[Probe]) -> Result<Vec<Digits>> {
        let (prime, one) = (radix.field.prime(), Digits::broadcast(&[1.0]));
        let weighted = |weights: &[u64]| {
            let terms = bundle
                .point
                .iter()
                .zip(weights)
                .map(|(x, &weight)| x.view().times(prime.balanced(weight), 0));
            let mut sum = radix.combine_one(terms.collect(), self.precision)?;
            sum.keep_lanes(bundle.count);
            Ok(sum)
        };
        let (form, mut factors): (Result<Digits>, _) = (weighted(&self.form), Vec::new());
        let form = form?;
        for probe in probes {
            let terms = vec![one.view().times(prime.balanced(probe.y), 0), form.view().times(-1.0, 0)];
            factors.extend([radix.combine_one(terms, self.precision)?, weighted(&probe.weights)?]);
        }
        Ok(factors)
    }
}

/// Sums of fractions, each given as its denominator and then its numerator.
fn add_fractions(radix: &Radix, a: &[Digits], b: &[Digits], precision: usize) -> Result<Vec<Digits>> {
    let mut sums = Sums::default();
    let (a, b) = (sums.operands(a.iter().map(Digits::view)), sums.operands(b.iter().map(Digits::view)));
    for (a, b) in a.chunks(2).zip(b.chunks(2)) {
        sums.push([(a[0], b[0])]);
        sums.push([(a[0], b[1]), (a[1], b[0])]);
    }
    radix.lane_products(sums, precision)
}

impl Curve for Branches<'_> {
    fn bytes(&self, precision: usize) -> f64 {
        let (unknowns, n) = (self.bundles[0].point.len() as f64, self.form.len() as f64);
        let all = element_bytes(self.bundles.len() * LANES, precision)
            * (unknowns * (1.0 + unknowns / 16.0)).max(2.0 * n + 10.0);
        all + element_bytes(LANES, precision)
            * 3.0
            * self.newton.peak_values()
            * self.radix.control.threads() as f64
    }

    fn refine(&mut self, precisions: &[usize], [from, to]: [f64; 2]) -> Attempt<()> {
        let (control, start) = (self.radix.control, self.precision);
        self.precision = precisions.last().copied().unwrap_or(start);
        let (single, work) = (control.single_threaded(), 10.0 * self.work(self.precision));
        let (radix, total) = (self.radix.under(&single), self.bundles.len());
        let (done, setback) = (AtomicUsize::new(0), Mutex::new(None));
        let newton = self.newton;
        let lift = |bundle: &mut Bundle| -> Attempt<()> {
            let (ring, mut known) = (SeriesRing::lanes(&radix), start);
            for &target in precisions {
                let correction = newton.correction(
                    &ring,
                    bundle.valuations,
                    &bundle.point,
                    [known, target],
                    &mut bundle.inverse,
                )?;
                bundle.point = radix.extended(&bundle.point, -1.0, &correction, [known, target])?;
                known = target;
            }
            Ok(())
        };
        control.for_each(self.bundles.iter_mut(), work, |bundle| {
            match lift(bundle) {
                Err(Setback::Fatal(error)) => return Err(error),
                Err(unlucky) => {
                    *setback.lock().unwrap_or_else(std::sync::PoisonError::into_inner) = Some(unlucky)
                }
                Ok(()) => control
                    .report(from + (to - from) * done.fetch_add(1, Ordering::Relaxed) as f64 / total as f64),
            }
            Ok(())
        })?;
        setback.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner).map_or(Ok(()), Err)
    }

    fn probe(&mut self, probes: &[Probe]) -> Result<Vec<Vec<u64>>> {
        let (control, field, precision) = (self.radix.control, self.radix.field, self.precision);
        let single = control.single_threaded();
        let radix = self.radix.under(&single);
        let total = |fractions: &mut dyn Iterator<Item = Result<Vec<Digits>>>| {
            let first = fractions.next().expect("there is a branch")?;
            Iterator::try_fold(&mut &mut *fractions, first, |sum, next| {
                add_fractions(&radix, &sum, &next?, precision)
            })
        };
        let shares = self.bundles.chunks(self.bundles.len().div_ceil(control.threads()));
        let shares = control.map(shares, self.work(precision), |bundles| {
            total(&mut bundles.iter().map(|bundle| self.probe_factors(&radix, bundle, probes)))
        })?;
        let mut series = Vec::new();
        for fraction in total(&mut shares.into_iter().map(Ok))?.chunks(2) {
            let (mut denominator, mut numerator) = (vec![1], Vec::new());
            for lane in 0..LANES {
                control.check()?;
                let [below, above] = [0, 1]
                    .map(|i| fraction[i].view().series(lane).map(|a| field.digit(a)).collect::<Vec<_>>());
                numerator = poly::mul_low(field, &numerator, &below, precision)?;
                crate::arith::vector::add_multiple(
                    field.prime(),
                    &mut numerator,
                    1,
                    &poly::mul_low(field, &denominator, &above, precision)?,
                );
                denominator = poly::mul_low(field, &denominator, &below, precision)?;
            }
            series.extend([denominator, numerator]);
        }
        Ok(series)
    }

    fn into_fraction(self, precision: usize) -> Result<SeriesFraction> {
        let padding = self.bundles.iter().map(|bundle| LANES - bundle.count).sum();
        let coordinates = |Bundle { mut point, count, .. }| {
            point.truncate(self.form.len());
            point.iter_mut().for_each(|x| x.keep_lanes(count));
            point
        };
        let leaves = self.bundles.into_iter().map(coordinates).collect();
        Ok(SeriesFraction { padding, ..tree::fraction(self.radix, leaves, &self.form, precision)? })
    }
}
