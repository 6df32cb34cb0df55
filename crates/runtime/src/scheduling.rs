//! Hands out a job's items in batches, to this process and to other ranks as they become free.
//!
//! A batch lasts a few seconds by its rank's last speed. Towards the end it shrinks with the work that is left, as in
//! factoring and guided self-scheduling, so that all ranks finish together.

use std::sync::mpsc::RecvTimeoutError;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::cluster::{Cluster, Inbox, Job, disconnected, received};
use crate::{Control, Error, Result, THREAD_NAME, Wire};

/// A kill loses about this much of each rank's work.
const BATCH_NANOSECONDS: f64 = 3e9;
/// Less work than this is done before other ranks could have set it up.
const LEAST_SPREAD_NANOSECONDS: f64 = 1e7;
/// How long the coordinator waits for an answer before it looks at the limits again.
const PATIENCE: Duration = Duration::from_millis(20);

/// The items of a job.
pub struct Workload<I> {
    pub items: I,
    /// About how many they are.
    pub count: usize,
    /// About the time of one, on one thread.
    pub nanoseconds: f64,
    /// Progress goes from the first of these fractions to the second.
    pub progress: [f64; 2],
}

/// What a rank is doing.
#[derive(Clone, Copy)]
struct Process {
    /// For an item, with all its threads.
    nanoseconds: f64,
    /// The size of its batch, and when it got it.
    batch: Option<(usize, Instant)>,
}

struct Schedule<I, C> {
    work: Workload<I>,
    given: usize,
    done: usize,
    ranks: Vec<Process>,
    collect: C,
    has_failed: bool,
}

struct Coordinator<'a, J, I, C> {
    job: &'a J,
    schedule: Mutex<Schedule<I, C>>,
    control: &'a Control,
}

impl Control {
    /// Runs a job, with the cluster if there is one. `collect` gets the outcomes batch by batch, in no fixed order.
    pub fn spread<J: Job>(
        &self,
        job: &J,
        work: Workload<impl Iterator<Item = Result<J::Item>> + Send>,
        collect: impl FnMut(Vec<J::Outcome>) -> Result<()> + Send,
    ) -> Result<()> {
        let cluster = self.cluster.as_ref().filter(|cluster| {
            cluster.ranks > 1 && work.count as f64 * work.nanoseconds >= LEAST_SPREAD_NANOSECONDS
        });
        // A job beside another finds the lock taken, and stays in this process.
        let link = cluster.and_then(|cluster| Some((cluster, cluster.inbox.try_lock().ok()?)));
        let rank = Process { nanoseconds: work.nanoseconds / self.threads as f64, batch: None };
        let ranks = vec![rank; link.as_ref().map_or(1, |(cluster, _)| cluster.ranks)];
        let schedule = Mutex::new(Schedule { work, given: 0, done: 0, ranks, collect, has_failed: false });
        let coordinator = Coordinator { job, schedule, control: self };
        let Some((cluster, mut inbox)) = link else { return coordinator.work() };
        let inbox = &mut *inbox;
        std::thread::scope(|scope| {
            let dispatch = || coordinator.noted(coordinator.dispatch(cluster, inbox));
            let others = std::thread::Builder::new().name(THREAD_NAME.into()).spawn_scoped(scope, dispatch);
            let others = others.map_err(|error| Error::limit(format!("cannot start a thread: {error}")))?;
            let own = coordinator.noted(coordinator.work());
            own.and(others.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }
}

impl<J, I, C> Coordinator<'_, J, I, C>
where
    J: Job,
    I: Iterator<Item = Result<J::Item>>,
    C: FnMut(Vec<J::Outcome>) -> Result<()>,
{
    /// The share of rank 0. Each round takes items, and they are finitely many.
    fn work(&self) -> Result<()> {
        while let Some(items) = self.next_batch(0)? {
            let Schedule { done, work: Workload { count, progress: [from, to], .. }, .. } = *self.lock();
            let control = self.control;
            let report =
                |begun: usize| control.report(from + (to - from) * (done + begun) as f64 / count as f64);
            let outcomes = self.job.run(items, &report)?;
            self.finish_batch(0);
            (self.lock().collect)(outcomes)?;
        }
        Ok(())
    }

    /// Keeps the other ranks busy, and ends when all have answered their last batch.
    fn dispatch(&self, cluster: &Cluster, inbox: &mut Inbox) -> Result<()> {
        inbox.job += 1;
        let mut busy = 0;
        for rank in 1..cluster.ranks {
            let Some(items) = self.next_batch(rank)? else { break };
            cluster.send_description(rank, inbox.job, self.job)?;
            cluster.send_batch(rank, items)?;
            busy += 1;
        }
        while busy > 0 && !self.lock().has_failed {
            self.control.check()?;
            let (rank, answer) = match inbox.messages.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) => continue,
                message => message.map_err(|_| disconnected())?,
            };
            let Some(outcomes) = answer.strip_prefix(&inbox.job.encoded()[..]) else { continue };
            self.finish_batch(rank);
            match self.next_batch(rank)? {
                Some(items) => cluster.send_batch(rank, items)?,
                None => busy -= 1,
            }
            let outcomes = received(outcomes)?;
            (self.lock().collect)(outcomes)?;
        }
        Ok(())
    }

    fn next_batch(&self, rank: usize) -> Result<Option<Vec<J::Item>>> {
        let mut schedule = self.lock();
        let [least, most] = J::BATCH.map(|size| size.saturating_mul(self.control.threads));
        let by_time = (BATCH_NANOSECONDS / schedule.ranks[rank].nanoseconds) as usize;
        let share = match schedule.ranks.len() {
            1 => usize::MAX,
            ranks => schedule.work.count.saturating_sub(schedule.given) / (2 * ranks),
        };
        let size = if schedule.has_failed { 0 } else { by_time.min(share).clamp(least, most) };
        let items = schedule.work.items.by_ref().take(size).collect::<Result<Vec<_>>>()?;
        schedule.given += items.len();
        schedule.ranks[rank].batch = Some((items.len(), Instant::now()));
        Ok((!items.is_empty()).then_some(items))
    }

    fn finish_batch(&self, rank: usize) {
        let mut schedule = self.lock();
        if let Some((size, began)) = schedule.ranks[rank].batch.take() {
            schedule.ranks[rank].nanoseconds = began.elapsed().as_nanos() as f64 / size as f64;
            schedule.done += size;
        }
    }

    /// After a failure on either thread, the other hands out no more.
    fn noted(&self, outcome: Result<()>) -> Result<()> {
        self.lock().has_failed |= outcome.is_err();
        outcome
    }

    fn lock(&self) -> MutexGuard<'_, Schedule<I, C>> {
        self.schedule.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
