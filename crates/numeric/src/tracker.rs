//! Path tracking: a Runge–Kutta predictor of order four, and two Newton steps.
//!
//! The step size follows the contraction of Newton's iteration, as in Deuflhard's affine invariant continuation. Each
//! lane has its own path and step, and takes the next path when its own ends. What becomes of a path depends on
//! nothing but the path, so not on the number of threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use algebra::ball::scaled_double;
use algebra::float::{Complex, Double, DoubleDouble, Lanes};
use kernels::{LANES, Simd, with_backend};
use runtime::{Control, Result, wire_struct};

use crate::homotopy::Homotopy;
use crate::start::{StartSystem, unit_vector};
use crate::target::Target;

const FIRST_STEP: f64 = 0.05;
pub(crate) const USUAL_STEPS: f64 = 50.0;
/// A path that needs more steps is given up.
const MOST_STEPS: usize = 1000;
/// Steps of length zero at s = 0, within which Newton's iteration must reach the noise.
const FINAL_STEPS: usize = 3;

/// How a path is tracked, from the cheapest way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TrackerSettings {
    Fast,
    ShortSteps,
    DoubleDouble,
}

impl TrackerSettings {
    /// Checkpoints store the position in this list.
    pub(crate) const ALL: [Self; 3] = [Self::Fast, Self::ShortSteps, Self::DoubleDouble];

    /// The greatest ratio of the second Newton correction to the first, and the greatest first one.
    fn tolerance(self) -> f64 {
        if self == Self::Fast { 0.1 } else { 0.004 }
    }

    /// Corrections below this are put down to rounding.
    fn noise(self) -> f64 {
        if self == Self::DoubleDouble { 1e-18 } else { 1e-9 }
    }

    /// The least step, and the least x_0 of a point that is not at infinity.
    fn resolution(self) -> f64 {
        if self == Self::DoubleDouble { 1e-26 } else { 1e-13 }
    }

    /// About the time of a path, relative to the fast way.
    pub(crate) fn cost(self) -> f64 {
        [1.0, 2.0, 40.0][self as usize]
    }
}

/// What became of a path.
pub struct PathEnd {
    /// Its unknowns, if it reached what looks like a simple finite point. x_0 is a power of two.
    pub point: Option<Vec<Complex<f64>>>,
    pub steps: usize,
}

wire_struct!(PathEnd { steps, point });

impl PathEnd {
    /// Whether it has the form that tracking leaves, which the certificate takes for granted.
    pub(crate) fn is_well_formed(&self, target: &Target) -> bool {
        let is_point = |point: &Vec<Complex<f64>>| {
            let is_power_of_two = |x: f64| x.is_normal() && x > 0.0 && x.to_bits().trailing_zeros() >= 52;
            point.len() == target.unknowns()
                && point.iter().all(|z| z.norm_squared() <= 4.0)
                && is_power_of_two(point[0].re)
                && point[0].im == 0.0
        };
        self.steps <= MOST_STEPS && self.point.as_ref().is_none_or(is_point)
    }
}

/// About the time of one step of one path, in the fast way.
pub(crate) fn step_nanoseconds(target: &Target) -> f64 {
    200.0 + 0.15 * target.operations()
}

/// Tracks the paths with these indices. `report` is told how many have been begun.
pub(crate) fn track(
    start: &StartSystem,
    paths: &[u64],
    care: TrackerSettings,
    report: &(dyn Fn(usize) + Sync),
    control: &Control,
) -> Result<Vec<PathEnd>> {
    let queue = Queue { start, paths, next: AtomicUsize::new(0), report };
    let threads = control.threads().min(paths.len().div_ceil(LANES));
    let nanoseconds = USUAL_STEPS * paths.len() as f64 * step_nanoseconds(start.target);
    let by_thread = control.map(0..threads, nanoseconds, |_| {
        with_backend!(S => match care {
            TrackerSettings::DoubleDouble => Tracker::<DoubleDouble<S>>::new(&queue, care, control).run(),
            _ => Tracker::<Double<S>>::new(&queue, care, control).run(),
        })
    })?;
    let mut ends: Vec<(usize, PathEnd)> = by_thread.into_iter().flatten().collect();
    ends.sort_unstable_by_key(|(position, _)| *position);
    Ok(ends.into_iter().map(|(_, end)| end).collect())
}

struct Queue<'a> {
    start: &'a StartSystem<'a>,
    paths: &'a [u64],
    next: AtomicUsize,
    report: &'a (dyn Fn(usize) + Sync),
}

/// The state of one path.
#[derive(Clone, Copy)]
struct Path {
    /// In the queue.
    position: usize,
    s: f64,
    /// The length of the next step. The first has length zero, and only finds the tangent.
    step: f64,
    steps: usize,
    final_steps: usize,
}

enum Verdict {
    Accepted,
    Rejected,
    Arrived,
    Failed,
}

impl Path {
    /// Judges a step by its two Newton corrections, and sets the length of the next.
    fn judge(&mut self, [first, second]: [f64; 2], care: TrackerSettings) -> Verdict {
        let is_noise = second <= care.noise();
        let contraction = if is_noise { 0.0 } else { second / first };
        let error =
            if second.is_finite() { first.max(contraction) / care.tolerance() } else { f64::INFINITY };
        self.steps += 1;
        if self.s == 0.0 {
            self.final_steps += 1;
            return match error <= 1.0 {
                true if is_noise => Verdict::Arrived,
                true if self.final_steps < FINAL_STEPS => Verdict::Accepted,
                _ => Verdict::Failed,
            };
        }
        let is_accepted = error <= 1.0;
        if is_accepted {
            self.s -= self.step;
        }
        // The error grows with the fifth power of the step. The next aims well below the tolerance, since a rejected
        // step is lost.
        let factor = (0.15 / error).powf(0.2).clamp(0.2, if is_accepted { 2.5 } else { 0.5 });
        let step = if self.step == 0.0 && is_accepted { FIRST_STEP } else { self.step * factor };
        self.step = step.min(self.s);
        let is_stuck = self.s > 0.0 && step < care.resolution().max(1e-13 * self.s);
        match is_accepted {
            _ if is_stuck || self.steps >= MOST_STEPS => Verdict::Failed,
            true => Verdict::Accepted,
            false => Verdict::Rejected,
        }
    }
}

struct Tracker<'a, R: Lanes> {
    queue: &'a Queue<'a>,
    care: TrackerSettings,
    homotopy: Homotopy<'a, R>,
    lanes: [Option<Path>; LANES],
    point: Vec<Complex<R>>,
    tangent: Vec<Complex<R>>,
    /// Where the step that is being tried leads.
    trial: Vec<Complex<R>>,
    /// The weighted sum of the Runge–Kutta stages.
    slope: Vec<Complex<R>>,
    control: &'a Control,
}

#[inline(always)]
fn in_lanes<R: Lanes>(values: [f64; LANES]) -> R {
    R::from_register(R::Register::from_array(values))
}

/// Replaces one lane.
fn set<R: Lanes>(number: &mut R, lane: usize, value: f64) {
    let others = in_lanes::<R>(std::array::from_fn(|k| f64::from(k != lane)));
    let old = *number;
    *number = R::run(
        #[inline(always)]
        || others.if_less(&R::splat(0.5), &R::splat(value), &old),
    );
}

impl<'a, R: Lanes> Tracker<'a, R> {
    fn new(queue: &'a Queue, care: TrackerSettings, control: &'a Control) -> Self {
        let zeros = vec![Complex::zero(); queue.start.target.unknowns()];
        let [point, tangent, trial, slope] = std::array::from_fn(|_| zeros.clone());
        let homotopy = Homotopy::new(queue.start, control);
        Self { queue, care, homotopy, lanes: [None; LANES], point, tangent, trial, slope, control }
    }

    /// The ends of the paths that this thread took, with their positions. Each path has at most [`MOST_STEPS`].
    fn run(mut self) -> Result<Vec<(usize, PathEnd)>> {
        let mut ends = Vec::new();
        (0..LANES).try_for_each(|lane| self.begin(lane))?;
        while self.lanes.iter().any(Option::is_some) {
            self.control.check()?;
            let corrections = R::run(
                #[inline(always)]
                || self.try_step(),
            )?;
            let (mut keeps_old, mut ended) = ([1.0; LANES], Vec::new());
            for (lane, path) in self.lanes.iter_mut().enumerate() {
                let Some(path) = path else { continue };
                match path.judge(corrections.map(|squares| squares[lane].sqrt()), self.care) {
                    Verdict::Accepted => keeps_old[lane] = 0.0,
                    Verdict::Rejected => {}
                    Verdict::Arrived => ended.push((lane, *path, true)),
                    Verdict::Failed => ended.push((lane, *path, false)),
                }
            }
            R::run(
                #[inline(always)]
                || self.accept(in_lanes(keeps_old)),
            );
            for (lane, path, has_arrived) in ended {
                let point = has_arrived.then(|| self.end_point(lane)).flatten();
                ends.push((path.position, PathEnd { point, steps: path.steps }));
                self.begin(lane)?;
            }
        }
        Ok(ends)
    }

    /// Gives a lane the next path, if there is one.
    fn begin(&mut self, lane: usize) -> Result<()> {
        let position = self.queue.next.fetch_add(1, Ordering::Relaxed);
        self.lanes[lane] = None;
        let Some(&index) = self.queue.paths.get(position) else { return Ok(()) };
        (self.queue.report)(position);
        let start = self.queue.start.point(index, self.control)?;
        for (list, values) in [(&mut self.point, Some(start.unknowns)), (&mut self.tangent, None)] {
            for (k, unknown) in list.iter_mut().enumerate() {
                let value = values.as_ref().map_or(Complex::zero(), |values| values[k]);
                set(&mut unknown.re, lane, value.re);
                set(&mut unknown.im, lane, value.im);
            }
        }
        if self.queue.start.target.is_staircase {
            for (slot, valuation) in self.homotopy.valuations.iter_mut().zip(start.valuations) {
                set(slot, lane, valuation as f64);
            }
        }
        self.lanes[lane] = Some(Path { position, s: 1.0, step: 0.0, steps: 0, final_steps: 0 });
        Ok(())
    }

    /// Predicts and corrects into `trial`, and returns the squares of the two corrections.
    #[inline(always)]
    fn try_step(&mut self) -> Result<[[f64; LANES]; 2]> {
        let size = self.point.len();
        let from = self.lanes.map(|path| path.map_or(1.0, |path| path.s));
        let to = self.lanes.map(|path| path.map_or(1.0, |path| path.s - path.step));
        let (from, to) = (in_lanes::<R>(from), in_lanes::<R>(to));
        let whole = to.sub(&from);
        let half = whole.mul(&R::splat(0.5));
        self.slope.copy_from_slice(&self.tangent);
        for k in 0..size {
            self.trial[k] = self.tangent[k].scale_add(&half, &self.point[k]);
        }
        for (at, weight, next) in [(half, 2.0, half), (half, 2.0, whole), (whole, 1.0, whole)] {
            self.homotopy.linearize(&self.trial, &from.add(&at))?;
            for k in 0..size {
                let stage = self.homotopy.tangent(k, size);
                self.slope[k] = stage.scale_add(&R::splat(weight), &self.slope[k]);
                self.trial[k] = stage.scale_add(&next, &self.point[k]);
            }
        }
        let sixth = whole.mul(&R::splat(6.0).reciprocal());
        for k in 0..size {
            self.trial[k] = self.slope[k].scale_add(&sixth, &self.point[k]);
        }
        let mut corrections = [[0.0; LANES]; 2];
        for squares in &mut corrections {
            self.homotopy.linearize(&self.trial, &to)?;
            let mut sum = R::splat(0.0);
            for k in 0..size {
                let correction = self.homotopy.correction(k, size);
                self.trial[k] = self.trial[k].sub(&correction);
                sum = sum.add(&correction.norm_squared());
            }
            *squares = sum.leading().to_array();
        }
        Ok(corrections)
    }

    /// The last Newton step has left the tangent at the new point.
    #[inline(always)]
    fn accept(&mut self, keeps_old: R) {
        let (size, half) = (self.point.len(), R::splat(0.5));
        for k in 0..size {
            self.point[k] = Complex::if_less(&keeps_old, &half, &self.trial[k], &self.point[k]);
            self.tangent[k] =
                Complex::if_less(&keeps_old, &half, &self.homotopy.tangent(k, size), &self.tangent[k]);
        }
    }

    /// Rescales x so that x_0 is a power of two. Row i of F has degrees α_i + δ_j, so y_i takes the factor's power −α_i.
    fn end_point(&self, lane: usize) -> Option<Vec<Complex<f64>>> {
        let target = self.queue.start.target;
        let point: Vec<_> =
            self.trial.iter().map(|z| z.map(|part| part.leading().to_array()[lane])).collect();
        let (x, y) = point.split_at(target.x_count());
        let size = Some(x[0].norm_squared().sqrt()).filter(|&size| size > self.care.resolution())?;
        let x_0 = scaled_double(1.0, size.log2().round() as i64);
        let factor = x[0].reciprocal().scale(&x_0);
        let highest = target.profile.rows.iter().max()?;
        let rows = y.iter().zip(&target.profile.rows);
        let y: Vec<_> = rows.map(|(y, degree)| y.mul(&factor.pow((highest - degree) as usize))).collect();
        let x = [Complex::real(x_0)].into_iter().chain(x[1..].iter().map(|x| x.mul(&factor)));
        let point: Vec<_> = x.chain(unit_vector(&y)).collect();
        point.iter().all(|z| z.norm_squared().is_finite()).then_some(point)
    }
}
