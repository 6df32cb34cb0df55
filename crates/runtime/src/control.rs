//! Progress, cancelling, limits, threads and ranks for one call into the library.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::error::RAISE_MEMORY_LIMIT;
use crate::float_mode::DefaultFloatMode;
use crate::retry_counts::RetryCounts;
use crate::thread_pool::ThreadPool;
use crate::work_stealing::WorkQueues;
use crate::{Cluster, Error, ErrorKind, Monitor, Options, Result, Stage, machine, memory};

/// The name of every thread that the library starts.
pub const THREAD_NAME: &str = "rankdrop";
/// More threads than this would only exhaust the host's.
const MAX_THREADS: usize = 256;
/// The least work, in nanoseconds, that is worth one more thread.
const WORK_PER_THREAD: f64 = 10_000.0;

/// The context of one call, passed to every long computation: whether to stop, the memory budget, and the
/// threads.
#[derive(Clone)]
pub struct Control {
    monitor: Monitor,
    /// Whether stages and progress go to the monitor.
    reports: bool,
    pub retry_counts: Arc<RetryCounts>,
    began: Instant,
    time_limit: Option<Duration>,
    memory_limit: u64,
    pub threads: usize,
    pool: Option<Arc<ThreadPool>>,
    pub cluster: Option<Cluster>,
}

impl Control {
    /// Runs one public call. A panic in `work` becomes an internal error.
    pub fn run<T>(options: &Options, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        let _mode = DefaultFloatMode::enter();
        let control = Self::new(options);
        let result = catch_unwind(AssertUnwindSafe(|| control.check().and_then(|()| work(&control))));
        control.monitor.leave();
        memory::release_spare_buffers();
        result.unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            Err(Error::internal(format!("internal error, please report it: {text}")))
        })
    }

    pub fn new(options: &Options) -> Self {
        let threads = match options.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        };
        Self {
            monitor: options.monitor.clone().unwrap_or_default(),
            reports: true,
            retry_counts: Arc::default(),
            began: Instant::now(),
            time_limit: options.time_limit,
            memory_limit: options.memory_limit.unwrap_or_else(machine::default_memory_limit),
            threads: threads.min(MAX_THREADS),
            pool: (threads > 1).then(Arc::default),
            cluster: options.cluster.clone(),
        }
    }

    /// The same limits, for work inside one task of [`Self::map`].
    pub fn single_threaded(&self) -> Self {
        Self { threads: 1, pool: None, ..self.clone() }
    }

    /// The same limits and threads, for one of many computations whose progress the caller reports as a whole.
    pub fn quiet(&self) -> Self {
        Self { reports: false, ..self.clone() }
    }

    pub fn threads(&self) -> usize {
        self.threads
    }

    /// Fails once the work is cancelled or out of time. Call it every few milliseconds.
    pub fn check(&self) -> Result<()> {
        if self.monitor.is_cancelled() {
            return Err(Error::new(ErrorKind::Cancelled, "cancelled"));
        }
        match self.time_limit {
            Some(limit) if self.began.elapsed() >= limit => Err(Error::limit(format!(
                "the time limit of {} s was reached in the stage \"{}\"; the option time-limit raises it",
                limit.as_secs_f64(),
                self.monitor.stage().name()
            ))),
            _ => Ok(()),
        }
    }

    /// Fails if `bytes`, the estimated peak memory of `what`, is past the limit.
    pub fn check_memory(&self, bytes: f64, what: impl std::fmt::Display) -> Result<()> {
        if bytes <= self.memory_limit as f64 {
            return Ok(());
        }
        Err(Error::limit(format!(
            "{what} needs about {}, and the memory limit is {}; {RAISE_MEMORY_LIMIT}",
            size_text(bytes),
            size_text(self.memory_limit as f64)
        )))
    }

    /// As much of `bytes` as is modest under the limit, for memory that only buys speed.
    pub fn affordable(&self, bytes: f64) -> f64 {
        bytes.min(self.memory_limit as f64 / 4.0)
    }

    pub fn enter(&self, stage: Stage) {
        if self.reports {
            self.monitor.enter(stage);
        }
    }

    /// Reports the fraction of the current stage that is done.
    pub fn report(&self, fraction: f64) {
        if self.reports {
            self.monitor.report(fraction);
        }
    }

    /// Runs `task` on each item, with a check before each. `nanoseconds` estimates the whole work,
    /// to decide how many threads pay.
    pub fn for_each<T: Send>(
        &self,
        items: impl Iterator<Item = T>,
        nanoseconds: f64,
        task: impl Fn(T) -> Result<()> + Sync,
    ) -> Result<()> {
        self.for_each_with(items, nanoseconds, || (), |(), item| task(item))
    }

    /// [`Self::for_each`], where each thread makes its own scratch space once.
    pub fn for_each_with<T: Send, S>(
        &self,
        mut items: impl Iterator<Item = T>,
        nanoseconds: f64,
        scratch: impl Fn() -> S + Sync,
        task: impl Fn(&mut S, T) -> Result<()> + Sync,
    ) -> Result<()> {
        let run = |items: &mut dyn Iterator<Item = T>| {
            let mut scratch = scratch();
            for item in items {
                self.check()?;
                task(&mut scratch, item)?;
            }
            Ok(())
        };
        let threads = self.threads.min((nanoseconds / WORK_PER_THREAD) as usize);
        let Some(pool) = self.pool.as_ref().filter(|_| threads > 1) else { return run(&mut items) };
        let items: Vec<T> = items.collect();
        let threads = threads.min(items.len()).max(1);
        let (queues, failure) = (WorkQueues::new(items, threads), OnceLock::new());
        pool.run(threads - 1, &|| {
            if let Err(error) = run(&mut queues.claim()) {
                failure.get_or_init(|| error);
                queues.abandon();
            }
        });
        failure.into_inner().map_or(Ok(()), Err)
    }

    /// [`Self::for_each`] with results, in the order of the items.
    pub fn map<T: Send, U: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        nanoseconds: f64,
        task: impl Fn(T) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        let items: Vec<T> = items.into_iter().collect();
        let mut results: Vec<Option<U>> = items.iter().map(|_| None).collect();
        self.for_each(items.into_iter().zip(&mut results), nanoseconds, |(item, result)| {
            *result = Some(task(item)?);
            Ok(())
        })?;
        Ok(results.into_iter().flatten().collect())
    }
}

fn size_text(bytes: f64) -> String {
    match bytes / f64::from(1 << 20) {
        megabytes if megabytes < 10.0 => format!("{megabytes:.2} MB"),
        megabytes if megabytes < 1e7 => format!("{megabytes:.0} MB"),
        megabytes => format!("{:.1e} MB", megabytes.min(f64::MAX)),
    }
}
