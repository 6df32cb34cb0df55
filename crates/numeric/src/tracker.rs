//! Path tracking: a homotopy and the indices of paths in, their ends out.
//!
//! The step size follows the contraction of Newton's iteration, as in Deuflhard's affine invariant continuation. Each
//! lane has its own path and step, and takes the next path when its own ends. What becomes of a path depends on
//! nothing but the path, so not on the number of threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use algebra::float::{Double, DoubleDouble};
use kernels::{LANES, with_backend};
use runtime::{Control, Result, wire_struct};

use crate::homotopy::{Homotopy, Point};
use crate::stepper::{Stepper, predictor_corrector};

const FIRST_STEP: f64 = 0.05;
pub(crate) const USUAL_STEPS: f64 = 50.0;
/// A path that needs more steps is given up.
pub(crate) const MOST_STEPS: usize = 1000;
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

    /// The least step, and the least distance from infinity of a finite point.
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
    /// Its unknowns, if it reached what looks like a simple finite point.
    pub point: Option<Point>,
    pub steps: usize,
}

wire_struct!(PathEnd { steps, point });

/// Tracks the paths with these indices. `report` is told how many have been begun.
pub(crate) fn track(
    homotopy: &impl Homotopy,
    paths: &[u64],
    settings: TrackerSettings,
    report: &(dyn Fn(usize) + Sync),
    control: &Control,
) -> Result<Vec<PathEnd>> {
    let queue = Queue { paths, next: AtomicUsize::new(0), report, settings };
    let threads = control.threads().min(paths.len().div_ceil(LANES));
    let nanoseconds = USUAL_STEPS * paths.len() as f64 * homotopy.step_nanoseconds();
    let by_thread = control.map(0..threads, nanoseconds, |_| {
        let mut stepper = with_backend!(S => match settings {
            TrackerSettings::DoubleDouble => predictor_corrector::<DoubleDouble<S>>(homotopy, control),
            _ => predictor_corrector::<Double<S>>(homotopy, control),
        });
        let mut ends = queue.run(&mut *stepper, control)?;
        for (_, end) in &mut ends {
            end.point = end.point.take().and_then(|point| homotopy.end_point(&point, settings.resolution()));
        }
        Ok(ends)
    })?;
    let mut ends: Vec<(usize, PathEnd)> = by_thread.into_iter().flatten().collect();
    runtime::sort::by_key(&mut ends, |(position, _)| *position);
    Ok(ends.into_iter().map(|(_, end)| end).collect())
}

struct Queue<'a> {
    paths: &'a [u64],
    next: AtomicUsize,
    report: &'a (dyn Fn(usize) + Sync),
    settings: TrackerSettings,
}

impl Queue<'_> {
    /// The ends of the paths that this thread took, with their positions. Each path has at most [`MOST_STEPS`].
    fn run(&self, stepper: &mut dyn Stepper, control: &Control) -> Result<Vec<(usize, PathEnd)>> {
        let (mut ends, mut lanes) = (Vec::new(), [None; LANES]);
        for (lane, path) in lanes.iter_mut().enumerate() {
            *path = self.begin(stepper, lane)?;
        }
        while lanes.iter().any(Option::is_some) {
            control.check()?;
            let from = lanes.map(|path| path.map_or(1.0, |path| path.s));
            let to = lanes.map(|path| path.map_or(1.0, |path| path.s - path.step));
            let corrections = stepper.try_step(from, to)?;
            let verdicts: [_; LANES] = std::array::from_fn(|lane| {
                Some(
                    lanes[lane]
                        .as_mut()?
                        .judge(corrections.map(|squares| squares[lane].sqrt()), self.settings),
                )
            });
            stepper.accept(
                verdicts.map(|verdict| matches!(verdict, Some(Verdict::Accepted | Verdict::Arrived))),
            );
            for (lane, verdict) in verdicts.into_iter().enumerate() {
                if let (Some(path), Some(Verdict::Arrived | Verdict::Failed)) = (lanes[lane], verdict) {
                    let point = matches!(verdict, Some(Verdict::Arrived)).then(|| stepper.point(lane));
                    ends.push((path.position, PathEnd { point, steps: path.steps }));
                    lanes[lane] = self.begin(stepper, lane)?;
                }
            }
        }
        Ok(ends)
    }

    /// Gives a lane the next path, if there is one.
    fn begin(&self, stepper: &mut dyn Stepper, lane: usize) -> Result<Option<Path>> {
        let position = self.next.fetch_add(1, Ordering::Relaxed);
        let Some(&index) = self.paths.get(position) else { return Ok(None) };
        (self.report)(position);
        stepper.start_path(lane, index)?;
        Ok(Some(Path { position, s: 1.0, step: 0.0, steps: 0, final_steps: 0 }))
    }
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

#[derive(Clone, Copy)]
enum Verdict {
    Accepted,
    Rejected,
    Arrived,
    Failed,
}

impl Path {
    /// Judges a step by its two Newton corrections, and sets the length of the next.
    fn judge(&mut self, [first, second]: [f64; 2], settings: TrackerSettings) -> Verdict {
        let is_noise = second <= settings.noise();
        let contraction = if is_noise { 0.0 } else { second / first };
        let error =
            if second.is_finite() { first.max(contraction) / settings.tolerance() } else { f64::INFINITY };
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
        let is_stuck = self.s > 0.0 && step < settings.resolution().max(1e-13 * self.s);
        match is_accepted {
            _ if is_stuck || self.steps >= MOST_STEPS => Verdict::Failed,
            true => Verdict::Accepted,
            false => Verdict::Rejected,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use algebra::float::{Complex, Lanes};
    use runtime::Options;

    use super::*;
    use crate::homotopy::Evaluation;

    /// z^n = 1 + t, in one affine unknown.
    #[derive(Clone, Copy)]
    struct Radical(usize);

    impl Homotopy for Radical {
        fn unknowns(&self) -> usize {
            1
        }

        fn projective_groups(&self) -> Vec<Range<usize>> {
            Vec::new()
        }

        fn step_nanoseconds(&self) -> f64 {
            100.0
        }

        fn evaluation<'a, R: Lanes + 'a>(&'a self, _: &'a Control) -> Box<dyn Evaluation<R> + 'a> {
            Box::new(*self)
        }

        fn end_point(&self, end: &[Complex<f64>], _: f64) -> Option<Point> {
            Some(end.to_vec())
        }
    }

    impl<R: Lanes> Evaluation<R> for Radical {
        fn start_path(&mut self, _: usize, index: u64) -> Result<Point> {
            Ok(vec![Complex::on_circle(index as f64 / self.0 as f64)])
        }

        fn evaluate(&mut self, point: &[Complex<R>], s: &R, rows: &mut [Complex<R>]) -> Result<()> {
            rows[0] = point[0].pow(self.0 - 1).scale(&R::splat(self.0 as f64));
            rows[1] = point[0].pow(self.0).sub(&Complex::real(R::splat(2.0).sub(s)));
            rows[2] = Complex::real(R::splat(-1.0));
            Ok(())
        }
    }

    #[test]
    fn roots_of_unity_lead_to_the_roots_of_two() {
        let paths: Vec<u64> = (0..11).collect();
        for settings in TrackerSettings::ALL {
            let track = |control: &Control| track(&Radical(11), &paths, settings, &|_| (), control);
            let ends = Control::run(&Options::default(), track).unwrap();
            assert_eq!(ends.len(), 11);
            for (k, end) in ends.into_iter().enumerate() {
                let root = Complex::on_circle(k as f64 / 11.0).scale(&2f64.powf(1.0 / 11.0));
                assert!(end.point.unwrap()[0].sub(&root).norm_squared() < 1e-24, "{settings:?}");
                assert!(end.steps < 20, "a wrong tangent would take many more steps");
            }
        }
    }
}
