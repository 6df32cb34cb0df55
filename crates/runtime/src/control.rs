//! Progress, cancelling, limits, threads and ranks for one call into the library.

use std::fmt::Display;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::address_space::Budget;
use crate::error::RAISE_MEMORY_LIMIT;
use crate::message::megabytes;
use crate::panics::{catch_panics, type_erased};
use crate::retry_counts::RetryCounts;
use crate::thread_pool::ThreadPool;
use crate::work_stealing::WorkQueues;
use crate::{Cluster, Error, ErrorKind, Monitor, Options, Result, Stage, machine};

/// More threads than this would only exhaust the host's.
const MAX_THREADS: usize = 256;
/// The least work, in nanoseconds, that is worth one more thread.
const WORK_PER_THREAD: f64 = 10_000.0;

/// One thread's part of a parallel loop, given the source of its items. The generic loops are thin shells around
/// this, so that their core is compiled once.
type ThreadLoop<'a, T> = &'a (dyn Fn(&mut dyn FnMut() -> Option<T>) -> Result<()> + Sync);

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
    address_space: Option<Arc<Budget>>,
    pub threads: usize,
    pool: Option<Arc<ThreadPool>>,
    pub cluster: Option<Cluster>,
}

impl Control {
    /// Runs one public call. A panic in `work` becomes an internal error.
    pub fn run<T>(options: &Options, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        let control = Self::new(options);
        let result = type_erased(|| control.check().and_then(|()| work(&control)), catch_panics);
        control.finish();
        result
    }

    fn finish(self) {
        self.monitor.leave();
    }

    pub fn new(options: &Options) -> Self {
        let threads = match options.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        };
        let address_space = Budget::new(threads);
        let threads = address_space.as_ref().map_or(threads, |budget| budget.threads);
        Self {
            monitor: options.monitor.clone().unwrap_or_default(),
            reports: true,
            retry_counts: Arc::default(),
            began: Instant::now(),
            time_limit: options.time_limit,
            memory_limit: options.memory_limit.unwrap_or_else(|| machine::memory() / 4 * 3),
            address_space: address_space.map(Arc::new),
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

    /// Fails once the work is cancelled, or out of time or address space. Call it every few milliseconds.
    pub fn check(&self) -> Result<()> {
        if self.monitor.is_cancelled() {
            return Err(Error::new(ErrorKind::Cancelled, "cancelled"));
        }
        if let Some(budget) = &self.address_space {
            budget.check(self.began.elapsed())?;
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
    pub fn check_memory(&self, bytes: f64, what: impl Display) -> Result<()> {
        if bytes <= self.usable_memory() as f64 { Ok(()) } else { Err(self.memory_error(bytes, &what)) }
    }

    #[cold]
    fn memory_error(&self, bytes: f64, what: &dyn Display) -> Error {
        let (need, usable) = (format!("{what} needs about {}", megabytes(bytes)), self.usable_memory());
        let limit = megabytes(usable as f64);
        if usable < self.memory_limit {
            return Error::out_of_memory(format!("{need}, and the address space has room for {limit}"));
        }
        Error::limit(format!("{need}, and the memory limit is {limit}; {RAISE_MEMORY_LIMIT}"))
    }

    fn usable_memory(&self) -> u64 {
        self.address_space.as_ref().map_or(self.memory_limit, |budget| budget.usable.min(self.memory_limit))
    }

    /// As much of `bytes` as is modest under the limit, for memory that only buys speed.
    pub fn affordable(&self, bytes: f64) -> f64 {
        bytes.min(self.usable_memory() as f64 / 4.0)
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
        self.share_items(&mut || items.next(), nanoseconds, &|next| {
            let mut scratch = scratch();
            while let Some(item) = next() {
                self.check()?;
                task(&mut scratch, item)?;
            }
            Ok(())
        })
    }

    /// [`Self::for_each`] with results, in the order of the items.
    pub fn map<T: Send, U: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        nanoseconds: f64,
        task: impl Fn(T) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        let items: Vec<_> = items.into_iter().map(Slot::new).collect();
        let results = Slot::empty(items.len());
        self.for_each_index(items.len(), nanoseconds, &|index| {
            results[index].replace(items[index].replace(None).map(&task).transpose()?);
            Ok(())
        })?;
        Ok(Slot::values(&results))
    }

    fn for_each_index(
        &self,
        count: usize,
        nanoseconds: f64,
        task: &(dyn Fn(usize) -> Result<()> + Sync),
    ) -> Result<()> {
        self.share_indices(count, nanoseconds, &|next| {
            std::iter::from_fn(next).try_for_each(|index| self.check().and_then(|()| task(index)))
        })
    }

    #[inline(never)]
    fn share_items<T: Send>(
        &self,
        next: &mut dyn FnMut() -> Option<T>,
        nanoseconds: f64,
        run: ThreadLoop<T>,
    ) -> Result<()> {
        if self.threads_for(nanoseconds) <= 1 {
            return run(next);
        }
        let mut items = Vec::new();
        while let Some(item) = next() {
            items.push(Slot::new(item));
        }
        self.share_indices(items.len(), nanoseconds, &|next| run(&mut || items[next()?].replace(None)))
    }

    fn share_indices(&self, count: usize, nanoseconds: f64, run: ThreadLoop<usize>) -> Result<()> {
        let (threads, mut indices) = (self.threads_for(nanoseconds).min(count), 0..count);
        let Some(pool) = self.pool.as_ref().filter(|_| threads > 1) else {
            return run(&mut || indices.next());
        };
        let (queues, failure) = (WorkQueues::new(count, threads), OnceLock::new());
        pool.run(threads - 1, &|| {
            let mut indices = queues.claim();
            if let Err(error) = run(&mut || indices.next()) {
                failure.get_or_init(|| error);
                queues.abandon();
            }
        });
        failure.into_inner().map_or(Ok(()), Err)
    }

    fn threads_for(&self, nanoseconds: f64) -> usize {
        self.threads.min((nanoseconds / WORK_PER_THREAD) as usize)
    }
}

/// Where an item or a result passes from one thread to another.
struct Slot<T>(Mutex<Option<T>>);

impl<T> Slot<T> {
    fn new(value: T) -> Self {
        Self(Mutex::new(Some(value)))
    }

    #[inline(never)]
    fn empty(count: usize) -> Vec<Self> {
        (0..count).map(|_| Self(Mutex::new(None))).collect()
    }

    #[inline(never)]
    fn values(slots: &[Self]) -> Vec<T> {
        slots.iter().map(|slot| slot.replace(None).expect("each task gave a result")).collect()
    }

    #[inline(never)]
    fn replace(&self, value: Option<T>) -> Option<T> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), value)
    }
}
