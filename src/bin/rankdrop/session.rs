//! The calls into the library that one command makes, under one clock and one monitor.

use std::time::{Duration, Instant};

use rankdrop::{Error, ErrorKind, Monitor, Options};

use crate::arguments::Settings;
use crate::failure::{Failure, Outcome, Status};
use crate::notes::note;
use crate::progress::ProgressBar;
use crate::signals;

pub struct Session {
    options: Options,
    monitor: Monitor,
    began: Instant,
    time_limit: Option<Duration>,
    quiet: bool,
    /// The time spent reading and formatting, which the library's monitor does not record.
    steps: Vec<(&'static str, Duration)>,
}

impl Session {
    pub fn new(settings: &Settings) -> Self {
        let monitor = Monitor::new();
        Self {
            options: settings.options.clone().threads(settings.threads).monitor(&monitor),
            monitor,
            began: Instant::now(),
            time_limit: settings.time_limit,
            quiet: settings.quiet,
            steps: Vec::new(),
        }
    }

    /// Runs a call that reports its stages, with a progress bar.
    pub fn compute<T>(&self, call: impl FnOnce(&Options) -> rankdrop::Result<T>) -> Outcome<T> {
        let _bar = if self.quiet { None } else { ProgressBar::start(&self.monitor, self.began) };
        self.call(None, call)
    }

    /// [`Self::compute`], for a call that has something to show when a limit or Ctrl-C stops it.
    pub fn compute_until_stopped<T>(
        &self,
        call: impl FnOnce(&Options) -> rankdrop::Result<(T, Option<Error>)>,
    ) -> Outcome<(T, Option<Failure>)> {
        signals::cancel_on_interrupt(Some(&self.monitor));
        let outcome = self.compute(call);
        signals::cancel_on_interrupt(None);
        outcome.map(|(found, stop)| (found, stop.map(|error| self.failure(None, error))))
    }

    /// Runs a call that reads or writes, and times it as `name`.
    pub fn step<T>(
        &mut self,
        name: &'static str,
        call: impl FnOnce(&Options) -> rankdrop::Result<T>,
    ) -> Outcome<T> {
        let began = Instant::now();
        let result = self.call(Some(name), call);
        match self.steps.iter_mut().find(|(known, _)| *known == name) {
            Some((_, total)) => *total += began.elapsed(),
            None => self.steps.push((name, began.elapsed())),
        }
        result
    }

    /// The library limits each call, so each gets the time that the command has left.
    fn call<T>(&self, step: Option<&str>, call: impl FnOnce(&Options) -> rankdrop::Result<T>) -> Outcome<T> {
        let left = self.time_limit.map(|limit| limit.saturating_sub(self.began.elapsed()));
        call(&self.options.clone().time_limit(left)).map_err(|error| self.failure(step, error))
    }

    fn failure(&self, step: Option<&str>, error: Error) -> Failure {
        match self.time_limit {
            _ if error.kind() == ErrorKind::Cancelled => Failure::new(Status::Interrupted, "interrupted"),
            Some(limit) if error.kind() == ErrorKind::Limit && self.began.elapsed() >= limit => {
                let (seconds, stage) = (limit.as_secs_f64(), step.unwrap_or(self.monitor.stage().name()));
                let message = format!(
                    "the time limit of {seconds} s was reached in the stage \"{stage}\"; --time-limit raises it"
                );
                Failure::new(Status::Limit, message)
            }
            _ => error.into(),
        }
    }

    pub fn print_timings(&self) {
        let stages = self.monitor.timings().into_iter().map(|(stage, time)| (stage.name(), time));
        let (reading, writing) = self.steps.split_at(self.steps.len().min(1));
        let steps = reading.iter().copied().chain(stages).chain(writing.iter().copied());
        for (name, time) in steps.chain([("total", self.began.elapsed())]) {
            note(format_args!("{name:<12}{:>10.3} s", time.as_secs_f64()));
        }
    }
}
