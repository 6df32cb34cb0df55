//! The search for points along paths: track, certify, drop repeats, and try again where a path failed or two met.

use std::collections::HashSet;

use model::Diagnostics;
use model::problem::System;
use runtime::{Control, Result, Stage, Start, Workload};

use crate::certify::{Certified, Purpose};
use crate::checkpoint::{Checkpoint, with_ends};
use crate::disc::{Disc, repeats};
use crate::round::{Outcome, Paths, Round};
use crate::tracker::{TrackerSettings, USUAL_STEPS};

const MOST_STARTS: u8 = 3;
/// The paths of a later start system come in this many parts, each of at least so many paths.
const PARTS: u64 = 8;
const LEAST_PART: u64 = 4096;
/// A round of retries may take this many times as long as all paths, and ten times that for points known to be missing.
const RETRY_ALLOWANCE: f64 = 2.0;
/// It may always take this many nanoseconds.
const LEAST_ALLOWANCE: f64 = 5e8;

/// A certified point.
struct Found {
    point: Certified,
    /// Whether all that must not vanish was shown not to.
    is_wanted: bool,
    /// The path from the current start system that led to it.
    path: Option<u64>,
}

pub struct Search<'a> {
    paths: Paths<'a>,
    checkpoint: Option<Checkpoint>,
    /// The number of the current start system.
    start: u8,
    /// How many paths of that system have been tracked once.
    tracked: u64,
    /// The paths that gave no point of their own.
    pending: Vec<u64>,
    found: Vec<Found>,
    /// The mean time of a path in the sample, by estimate.
    path_nanoseconds: f64,
    retries: usize,
    resumed: usize,
}

impl<'a> Search<'a> {
    /// `None` if the system has no matrix, no path or hopelessly many. `key` chooses the start systems.
    pub fn new(
        system: &'a System,
        purpose: Purpose,
        key: u64,
        checkpoint: Option<Checkpoint>,
        control: &'a Control,
    ) -> Result<Option<Self>> {
        let key = checkpoint.as_ref().map_or(key, |checkpoint| checkpoint.key);
        Ok(Paths::new(system, purpose, key, control)?.map(|paths| Self {
            path_nanoseconds: USUAL_STEPS * paths.target.step_nanoseconds(),
            paths,
            checkpoint,
            start: 0,
            tracked: 0,
            pending: Vec::new(),
            found: Vec::new(),
            retries: 0,
            resumed: 0,
        }))
    }

    /// Tracks the first paths, which show what the others will cost, and how many of them will end at a point.
    pub fn sample(&mut self, count: u64) -> Result<()> {
        self.paths.control.enter(Stage::Paths);
        let steps = self.track_up_to(count.min(self.paths.count))?;
        self.path_nanoseconds = steps as f64 / self.tracked as f64 * self.paths.target.step_nanoseconds();
        Ok(())
    }

    /// Whether nearly every path so far has led to a wanted point.
    pub fn found_new_points(&self) -> bool {
        self.count() as f64 >= 0.9 * self.tracked as f64
    }

    /// About the time of all paths, on one thread.
    pub fn nanoseconds(&self) -> f64 {
        self.paths.count as f64 * self.path_nanoseconds
    }

    /// The wanted points that were found.
    pub fn count(&self) -> usize {
        self.found.iter().filter(|found| found.is_wanted).count()
    }

    /// The points at which something that must not vanish is zero, or too small to tell.
    pub fn doubtful(&self) -> usize {
        self.found.len() - self.count()
    }

    /// Searches until `goal` wanted points are found, or more work is unlikely to find another.
    pub fn run(&mut self, goal: Option<usize>) -> Result<()> {
        self.paths.control.enter(Stage::Paths);
        let expected = self.found.len() as f64 / self.tracked as f64 * self.paths.count as f64;
        check_memory(
            &self.paths,
            goal.map_or(expected, |goal| goal as f64),
            self.paths.count as f64 - expected,
        )?;
        for start in 0..MOST_STARTS {
            let known = self.found.len();
            if self.is_done(goal) {
                break;
            } else if start == 0 {
                self.track_up_to(self.paths.count)?;
            } else {
                self.start_again(goal)?;
            }
            self.retry(TrackerSettings::ShortSteps, goal)?;
            self.retry(TrackerSettings::DoubleDouble, goal)?;
            if start > 0 && self.found.len() == known {
                break;
            }
        }
        Ok(())
    }

    /// Whether every path leads to a point of its own. It gives up as soon as more than a few hard ones fail.
    pub(crate) fn run_if_all_arrive(&mut self) -> Result<bool> {
        let is_hopeless = |search: &Self| search.pending.len() as u64 > 1 + search.tracked / 12;
        // Each round tracks more paths than the last.
        while self.tracked < self.paths.count && !is_hopeless(self) {
            self.track_up_to((16 * self.tracked).min(self.paths.count))?;
        }
        if !is_hopeless(self) {
            self.retry(TrackerSettings::ShortSteps, None)?;
            self.retry(TrackerSettings::DoubleDouble, None)?;
        }
        Ok(self.is_done(None))
    }

    fn is_done(&self, goal: Option<usize>) -> bool {
        self.found.len() as u64 == self.paths.count || goal.is_some_and(|goal| self.count() >= goal)
    }

    /// Tracks the pending paths again. A path that is put right may show that another has jumped to its point, so this
    /// goes on until each pending one has been tracked once with these settings.
    fn retry(&mut self, settings: TrackerSettings, goal: Option<usize>) -> Result<()> {
        let allowance = RETRY_ALLOWANCE * if goal.is_some() { 10.0 } else { 1.0 } * self.nanoseconds();
        let mut tried = HashSet::new();
        while !self.is_done(goal) {
            // A path that fails takes about three times the steps of one that arrives.
            let cost = |paths: usize| 3.0 * paths as f64 * settings.cost() * self.path_nanoseconds;
            let (paths, others): (Vec<_>, _) = self.pending.iter().partition(|path| !tried.contains(*path));
            if paths.is_empty() || cost(tried.len() + paths.len()) > allowance.max(LEAST_ALLOWANCE) {
                break;
            }
            self.pending = others;
            self.retries += paths.len();
            tried.extend(paths.iter().copied());
            self.round(paths, settings)?;
        }
        Ok(())
    }

    pub fn diagnostics(&self) -> Diagnostics {
        let start = Some(if self.paths.target.is_staircase { Start::Staircase } else { Start::Column });
        Diagnostics {
            start,
            branches: if self.start == 0 { self.tracked } else { self.paths.count } as usize,
            retries: self.retries,
            resumed: self.resumed,
            ..Diagnostics::default()
        }
    }

    /// The discs of the wanted points. They are disjoint.
    pub fn into_discs(self) -> Vec<Disc> {
        self.found.into_iter().filter(|found| found.is_wanted).map(|found| found.point.disc).collect()
    }

    pub(crate) fn into_points(self) -> Vec<Certified> {
        self.found.into_iter().map(|found| found.point).collect()
    }

    /// Tracks the paths of the next start system. Most lead to known points, so it goes part by part: the repeats then
    /// take little memory, and it can stop once nothing is missing.
    fn start_again(&mut self, goal: Option<usize>) -> Result<()> {
        self.start += 1;
        (self.tracked, self.pending) = (0, Vec::new());
        self.found.iter_mut().for_each(|found| found.path = None);
        let count = self.paths.count;
        while self.tracked < count && !self.is_done(goal) {
            self.track_up_to(count.min(self.tracked + count.div_ceil(PARTS).max(LEAST_PART)))?;
        }
        self.retries += self.tracked as usize;
        Ok(())
    }

    /// Tracks more paths for the first time, and returns their steps.
    fn track_up_to(&mut self, end: u64) -> Result<usize> {
        let first = std::mem::replace(&mut self.tracked, end);
        self.round((first..end).collect(), TrackerSettings::Fast)
    }

    /// Tracks and certifies these paths, which are in order, and returns their steps.
    fn round(&mut self, numbers: Vec<u64>, settings: TrackerSettings) -> Result<usize> {
        let (paths, name, known) = (&self.paths, (self.start, settings as u8), self.found.len());
        let (earlier, mut log) = self.checkpoint.as_mut().map(|it| (&it.earlier, &mut it.log)).unzip();
        let (count, nanoseconds) = (numbers.len(), settings.cost() * self.path_nanoseconds);
        let work =
            Workload { items: with_ends(numbers, earlier, name)?, count, nanoseconds, progress: [0.0, 1.0] };
        let mut steps = 0;
        paths.control.spread(&Round { paths, start: self.start, settings }, work, |outcomes| {
            log.iter_mut().try_for_each(|log| log.append(name, &outcomes))?;
            for Outcome { path, end, is_resumed, point } in outcomes {
                steps += end.steps;
                self.resumed += usize::from(is_resumed);
                match point {
                    Some((point, is_wanted)) => self.found.push(Found { point, is_wanted, path: Some(path) }),
                    None => self.pending.push(path),
                }
            }
            check_memory(paths, self.found.len() as f64, self.pending.len() as f64)
        })?;
        log.iter_mut().try_for_each(|log| log.sync())?;
        // The order of arrival must not decide which of two discs around one point stays.
        runtime::sort::by_key(&mut self.found[known..], |found| found.path);
        self.drop_repeats()?;
        Ok(steps)
    }

    /// Two discs that meet hold the same point, since the greater is a quarter of its point's isolation. Two paths from
    /// one start system cannot end at one simple point, so one of them has jumped, and both are to be tracked again.
    fn drop_repeats(&mut self) -> Result<()> {
        let repeats = repeats(
            &self.found.iter().map(|found| &found.point.disc).collect::<Vec<_>>(),
            self.paths.control,
        )?;
        let mut disputed = Vec::new();
        for (position, first) in repeats.iter().enumerate().filter_map(|(k, first)| Some((k, (*first)?))) {
            let path = self.found[position].path;
            match self.found[first].path {
                None => self.found[first].path = path,
                earlier if earlier != path => {
                    self.pending.extend(earlier.into_iter().chain(path));
                    disputed.push(first);
                }
                _ => {}
            }
        }
        // The point belongs to whichever path comes back to it.
        disputed.into_iter().for_each(|first| self.found[first].path = None);
        let mut is_first = repeats.iter().map(Option::is_none);
        self.found.retain(|_| is_first.next() == Some(true));
        runtime::sort::ascending(&mut self.pending);
        self.pending.dedup();
        Ok(())
    }
}

fn check_memory(paths: &Paths, points: f64, failures: f64) -> Result<()> {
    let part = match paths.purpose {
        Purpose::Output(precision) => 4.0 + precision as f64 / 8.0,
        Purpose::Refinement => 224.0,
    };
    let point = 250.0 + 2.0 * paths.target.exponents.len() as f64 * part;
    let what = format_args!("the list of about {points:.0} points from {} paths", paths.count);
    paths.control.check_memory(points * point + 24.0 * failures, what)
}
