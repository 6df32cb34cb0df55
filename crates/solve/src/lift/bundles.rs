//! Complex points in bundles of eight, and their refinement as a job for threads and ranks.

use std::sync::atomic::{AtomicUsize, Ordering};

use algebra::ball::Ball;
use algebra::float::Complex;
use kernels::series::Radix;
use kernels::{Field, LANES, Prime};
use model::newton::{Newton, Refinement};
use model::problem::KernelForm;
use numeric::Approximations;
use runtime::{
    Control, Error, Job, JobKind, Result, StepError, StepResult, Wire, Worker, Workload, received,
    wire_struct,
};

/// Eight real points, or eight with their conjugates.
pub(super) struct Bundle {
    pub(super) refinement: Refinement,
    /// The lanes in use.
    pub(super) count: usize,
    pub(super) is_real: bool,
    /// Among all bundles.
    position: usize,
}

wire_struct!(Bundle { refinement, count, is_real, position });

pub(super) struct Refiner<'a> {
    form: KernelForm,
    newton: Newton,
    radix: &'a Radix<'a>,
}

impl<'a> Refiner<'a> {
    pub(super) fn new(form: KernelForm, radix: &'a Radix<'a>) -> Result<Self> {
        Ok(Self { newton: Newton::in_complex_lanes(&form, radix)?, form, radix })
    }

    /// Points of one size share a bundle, since its worst lane sets its precision. `None` if one does not suit fixed point.
    pub(super) fn bundles(&self, mut roots: Approximations, height: f64) -> Result<Option<Vec<Bundle>>> {
        for points in [&mut roots.real, &mut roots.upper] {
            runtime::sort::by_cached_key(points, |point| point.iter().filter_map(Complex::size).max());
        }
        let groups = [(&roots.upper, false), (&roots.real, true)].into_iter();
        let groups = groups.flat_map(|(points, is_real)| points.chunks(LANES).map(move |it| (it, is_real)));
        let bundles =
            in_parallel(self.radix, groups.zip(0..).collect(), |radix, ((points, is_real), position)| {
                let points: Vec<&[Complex<Ball>]> = points.iter().map(Vec::as_slice).collect();
                let refinement = Refinement::new(&self.newton, radix, &points, height)?;
                Ok(refinement.map(|refinement| Bundle { refinement, count: points.len(), is_real, position }))
            })?;
        Ok(bundles.into_iter().collect())
    }

    /// Makes `bits` right. `share` is that of the planned precision; at 1, this is likely the last step.
    pub(super) fn refine(&self, bundles: Vec<Bundle>, bits: f64, share: f64) -> StepResult<Vec<Bundle>> {
        let (count, step) = (bundles.len(), Step { refiner: self, bits, is_last: share == 1.0 });
        let nanoseconds = 15.0 * bits * self.form.equations.len().pow(2) as f64;
        let (items, progress) = (bundles.into_iter().map(Ok), [0.35 * share, 0.7 * share]);
        let mut refined = Vec::new();
        self.radix.control.spread(&step, Workload { items, count, nanoseconds, progress }, |bundles| {
            refined.extend(bundles.into_iter().flatten());
            Ok(())
        })?;
        if refined.len() < count {
            return Err(StepError::Unlucky("Newton's iteration on the complex points did not converge"));
        }
        runtime::sort::by_key(&mut refined, |bundle: &Bundle| bundle.position);
        Ok(refined)
    }
}

struct Step<'a> {
    refiner: &'a Refiner<'a>,
    bits: f64,
    is_last: bool,
}

impl Job for Step<'_> {
    type Item = Bundle;
    /// `None` if the iteration does not converge.
    type Outcome = Option<Bundle>;
    const KIND: JobKind = JobKind::Roots;
    const BATCH: [usize; 2] = [1, usize::MAX];

    fn describe(&self, bytes: &mut Vec<u8>) {
        self.refiner.form.put(bytes);
        (self.refiner.radix.field.value(), (self.bits, self.is_last)).put(bytes);
    }

    fn run(&self, bundles: Vec<Bundle>, report: &(dyn Fn(usize) + Sync)) -> Result<Vec<Option<Bundle>>> {
        let begun = AtomicUsize::new(0);
        in_parallel(self.refiner.radix, bundles, |radix, mut bundle| {
            report(begun.fetch_add(1, Ordering::Relaxed));
            let has_converged = bundle.refinement.refine(&self.refiner.newton, radix, self.bits)?;
            if self.is_last {
                bundle.refinement.shorten_inverse(radix)?;
            }
            Ok(has_converged.then_some(bundle))
        })
    }
}

/// A worker's part in the step that [`Step::describe`] wrote.
pub(crate) fn serve_roots(description: &[u8], worker: &mut Worker, control: &Control) -> Result<()> {
    let (form, (prime, (bits, is_last))) = received(description)?;
    let field = Field::short(Prime::new(prime).ok_or_else(|| Error::internal("the base is no prime"))?);
    let radix = Radix::p_adic(&field, control);
    worker.work(&Step { refiner: &Refiner::new(form, &radix)?, bits, is_last })
}

/// Runs each task on one thread.
pub(super) fn in_parallel<T: Send, U: Send>(
    radix: &Radix,
    items: Vec<T>,
    task: impl Fn(&Radix, T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let (single, nanoseconds) = (radix.control.single_threaded(), 2e5 * items.len() as f64);
    let serial = radix.under(&single);
    radix.control.map(items, nanoseconds, |item| task(&serial, item))
}
