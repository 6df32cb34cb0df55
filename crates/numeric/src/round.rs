//! One round of the search, as a job for threads and ranks: numbered paths in, certified points out.

use algebra::ball::Ball;
use algebra::float::{Complex, Long};
use kernels::{LANES, Random, big};
use model::problem::System;
use rand::SeedableRng;
use runtime::{Control, Error, Job, JobKind, Result, Wire, Worker, received, wire_struct};

use crate::certify::{Certified, Purpose, certify};
use crate::determinantal::DeterminantalHomotopy;
use crate::start::StartSystem;
use crate::tape::{Evaluator, Tape};
use crate::target::Target;
use crate::tracker::{MOST_STEPS, PathEnd, TrackerSettings, track};

/// More paths than this would take years.
const MOST_PATHS: u64 = 1 << 40;

/// A system's paths. They are numbered in strides through the start points, so that the first few are a fair sample.
pub struct Paths<'a> {
    system: &'a System,
    pub target: Target,
    /// What must not vanish.
    nonzero: Tape,
    pub count: u64,
    stride: u64,
    pub purpose: Purpose,
    /// Of the start systems.
    key: u64,
    pub control: &'a Control,
}

impl<'a> Paths<'a> {
    /// `None` if the system has no matrix, no path or hopelessly many.
    pub fn new(system: &'a System, purpose: Purpose, key: u64, control: &'a Control) -> Result<Option<Self>> {
        if system.matrix.is_empty() {
            return Ok(None);
        }
        let degrees = system.written_degrees(control)?;
        let Ok(count @ 1..=MOST_PATHS) = u64::try_from(degrees.sharpest().count()) else {
            return Ok(None);
        };
        let target = Target::new(system, &degrees, control)?;
        control.check_memory(control.threads() as f64 * target.bytes(400.0, 50.0), "tracking paths")?;
        let nonzero = [system.nonzero.iter().map(|polynomial| (polynomial, 0)).collect()];
        let nonzero = Tape::new(&system.circuit, &nonzero, &vec![0; system.variables()], control)?;
        let is_coprime = |stride: &u64| big::gcd(&(*stride).into(), &count.into()).is_one();
        let stride =
            ((count as f64 * 0.618) as u64..).find(is_coprime).expect("count + 1 is coprime to count");
        Ok(Some(Self { system, target, nonzero, count, stride, purpose, key, control }))
    }

    /// The point, and whether all that must not vanish was shown not to.
    fn judged(&self, mut point: Certified) -> Result<(Certified, bool)> {
        let is_wanted = self.nonzero.outputs.is_empty() || self.is_nonzero_at(&point.unknowns)?;
        if let Purpose::Output(_) = self.purpose {
            point.unknowns = Vec::new();
        }
        Ok((point, is_wanted))
    }

    fn is_nonzero_at(&self, unknowns: &[Complex<Ball>]) -> Result<bool> {
        let coordinates = &unknowns[..self.target.exponents.len()];
        let precision =
            coordinates.iter().flat_map(Complex::parts).map(Ball::accuracy).fold(64, i64::max) + 32;
        let mut evaluator = Evaluator::<Long>::new(&self.nonzero, precision);
        let point: Vec<_> =
            coordinates.iter().map(|z| z.map(|it| Long { ball: it.clone(), precision })).collect();
        evaluator.evaluate(&point, 0, self.control)?;
        let is_nonzero = |k| evaluator.value(k).parts().iter().any(|part| part.ball.is_positive().is_some());
        Ok((0..self.nonzero.outputs.len()).all(is_nonzero))
    }
}

pub(crate) struct Round<'a> {
    pub(crate) paths: &'a Paths<'a>,
    /// Which start system.
    pub(crate) start: u8,
    pub(crate) settings: TrackerSettings,
}

/// What became of a path.
pub struct Outcome {
    pub path: u64,
    /// It has a point only if that is certified.
    pub end: PathEnd,
    /// Whether the end is that of the checkpoint.
    pub(crate) is_resumed: bool,
    /// See [`Paths::judged`].
    pub point: Option<(Certified, bool)>,
}

wire_struct!(Outcome { path, end, is_resumed, point });

impl Round<'_> {
    fn track(&self, paths: &[u64], report: &(dyn Fn(usize) + Sync)) -> Result<Vec<PathEnd>> {
        let Paths { target, count, stride, key, control, .. } = self.paths;
        let mut random = Random::seed_from_u64(*key);
        random.set_stream(self.start.into());
        let index = |path: &u64| (u128::from(*path) * u128::from(*stride) % u128::from(*count)) as u64;
        let indices: Vec<u64> = paths.iter().map(index).collect();
        track(
            &DeterminantalHomotopy(StartSystem::new(target, &mut random)),
            &indices,
            self.settings,
            report,
            control,
        )
    }

    fn certify(&self, ends: Vec<(u64, PathEnd)>, is_resumed: bool) -> Result<Vec<Outcome>> {
        let Paths { target, purpose, control, .. } = self.paths;
        let points: Vec<_> = ends.iter().filter_map(|(_, end)| end.point.as_deref()).collect();
        let mut points =
            certify(target, &points, *purpose, self.settings == TrackerSettings::DoubleDouble, control)?
                .into_iter();
        let outcome = |(path, end): (u64, PathEnd)| {
            let point = end.point.as_ref().and_then(|_| points.next().flatten());
            Ok(Outcome { path, end, is_resumed, point: point.map(|it| self.paths.judged(it)).transpose()? })
        };
        ends.into_iter().map(outcome).collect()
    }
}

impl Job for Round<'_> {
    /// A path, and its end if a checkpoint has it.
    type Item = (u64, Option<PathEnd>);
    type Outcome = Outcome;
    const KIND: JobKind = JobKind::Paths;
    const BATCH: [usize; 2] = [2 * LANES, 2048];

    fn describe(&self, bytes: &mut Vec<u8>) {
        self.paths.system.put(bytes);
        ((self.paths.purpose, self.paths.key), (self.start, self.settings as u8)).put(bytes);
    }

    /// A stored end is only a guess. It is certified afresh, and its path is tracked if that fails.
    fn run(&self, items: Vec<Self::Item>, report: &(dyn Fn(usize) + Sync)) -> Result<Vec<Outcome>> {
        let (mut stored, mut missing) = (Vec::new(), Vec::new());
        for (path, end) in items {
            match end.filter(|end| is_well_formed(end, &self.paths.target)) {
                Some(end) => stored.push((path, end)),
                None => missing.push(path),
            }
        }
        let mut outcomes = self.certify(stored, true)?;
        let refuted = outcomes.extract_if(.., |it| it.end.point.is_some() && it.point.is_none());
        missing.extend(refuted.map(|it| it.path));
        report(outcomes.len());
        let ends = self.track(&missing, &|begun| report(outcomes.len() + begun))?;
        outcomes.extend(self.certify(missing.into_iter().zip(ends).collect(), false)?);
        outcomes.iter_mut().filter(|it| it.point.is_none()).for_each(|it| it.end.point = None);
        Ok(outcomes)
    }
}

/// Whether a stored end has the form that tracking leaves, which the certificate takes for granted.
fn is_well_formed(end: &PathEnd, target: &Target) -> bool {
    let is_point = |point: &Vec<Complex<f64>>| {
        let is_power_of_two = |x: f64| x.is_normal() && x > 0.0 && x.to_bits().trailing_zeros() >= 52;
        point.len() == target.unknowns()
            && point.iter().all(|z| z.norm_squared() <= 4.0)
            && is_power_of_two(point[0].re)
            && point[0].im == 0.0
    };
    end.steps <= MOST_STEPS && end.point.as_ref().is_none_or(is_point)
}

/// A worker's part in the round that `Round::describe` wrote.
pub fn serve_paths(description: &[u8], worker: &mut Worker, control: &Control) -> Result<()> {
    let (system, ((purpose, key), (start, settings))): (System, (_, (_, u8))) = received(description)?;
    match (&Paths::new(&system, purpose, key, control)?, TrackerSettings::ALL.get(usize::from(settings))) {
        (Some(paths), Some(&settings)) => worker.work(&Round { paths, start, settings }),
        _ => Err(Error::internal("a worker has no such paths")),
    }
}
