//! A fork–join thread pool for one call. Its threads start when they are first needed and are joined when
//! the call ends, so none outlives it, and the child of a `fork` never waits for one that it lacks.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::float_mode::DefaultFloatMode;
use crate::memory;

/// The name of every thread that the library starts.
pub const THREAD_NAME: &str = "rankdrop";

/// A lift posts thousands of short jobs, and waking a sleeping thread would take longer than many of them.
/// So a waiting thread spins for `SPIN`, yields until `AWAKE`, and only then sleeps.
const SPIN: Duration = Duration::from_micros(50);
const AWAKE: Duration = Duration::from_millis(2);

type Job<'a> = &'a (dyn Fn() + Sync);

#[derive(Default)]
pub(crate) struct ThreadPool {
    shared: Arc<Shared>,
    /// Locked for the whole of a job.
    workers: Mutex<Vec<JoinHandle<()>>>,
}

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    changed: Condvar,
    /// Goes up with each new job, and at shutdown. This and `busy` change only under the lock; they are
    /// atomic so that a waiting thread can poll them without it.
    epoch: AtomicUsize,
    /// The workers that are running the job.
    busy: AtomicUsize,
}

#[derive(Default)]
struct State {
    job: Option<Job<'static>>,
    /// How many more workers may join the job.
    vacancies: usize,
    shutdown: bool,
    sleepers: usize,
    panic: Option<Box<dyn Any + Send>>,
}

impl ThreadPool {
    /// Runs `job` on this thread, and on up to `helpers` others that are ready before it ends here.
    pub(crate) fn run(&self, helpers: usize, job: Job) {
        // A nested job finds the lock taken, and runs on its own thread alone.
        let Some(mut workers) = self.workers.try_lock().ok().filter(|_| helpers > 0) else { return job() };
        while workers.len() < helpers {
            let (shared, share_buffers) = (Arc::clone(&self.shared), memory::share_spare_buffers());
            let work = move || {
                share_buffers();
                shared.serve();
            };
            // A thread that the system refuses leaves its share to the others.
            let Ok(worker) = std::thread::Builder::new().name(THREAD_NAME.into()).spawn(work) else { break };
            workers.push(worker);
        }
        // SAFETY: a worker calls the job only while it counts as busy, and becomes busy only while the job
        // is posted. Below, even after a panic, the job is withdrawn and no worker is busy before this
        // function returns. So no use outlives the borrow.
        let posted = unsafe { std::mem::transmute::<Job, Job<'static>>(job) };
        self.shared.publish(|state| (state.job, state.vacancies) = (Some(posted), helpers));
        let own = catch_unwind(AssertUnwindSafe(job));
        self.shared.lock().job = None;
        let theirs = self.shared.wait_until(|| self.shared.busy.load(Ordering::Relaxed) == 0).panic.take();
        drop(workers);
        if let Some(panic) = own.err().or(theirs) {
            resume_unwind(panic);
        }
    }
}

impl Drop for ThreadPool {
    fn drop(&mut self) {
        self.shared.publish(|state| state.shutdown = true);
        for worker in self.workers.get_mut().unwrap_or_else(PoisonError::into_inner).drain(..) {
            // Panics of jobs have been passed on already.
            let _ = worker.join();
        }
    }
}

impl Shared {
    /// A worker's loop, which ends when the pool is dropped.
    fn serve(&self) {
        let (_mode, mut seen) = (DefaultFloatMode::enter(), 0);
        loop {
            let mut state = self.wait_until(|| self.epoch.load(Ordering::Relaxed) != seen);
            seen = self.epoch.load(Ordering::Relaxed);
            if state.shutdown {
                return;
            }
            let Some(job) = state.job.filter(|_| state.vacancies > 0) else { continue };
            state.vacancies -= 1;
            self.busy.fetch_add(1, Ordering::Relaxed);
            drop(state);
            let outcome = catch_unwind(AssertUnwindSafe(job));
            let mut state = self.lock();
            state.panic = state.panic.take().or(outcome.err());
            self.busy.fetch_sub(1, Ordering::Relaxed);
            self.wake(&state);
        }
    }

    fn publish(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.lock();
        change(&mut state);
        self.epoch.fetch_add(1, Ordering::Relaxed);
        self.wake(&state);
    }

    fn wake(&self, state: &State) {
        if state.sleepers > 0 {
            self.changed.notify_all();
        }
    }

    /// Waits until `ready` holds under the lock, and returns the locked state.
    fn wait_until(&self, ready: impl Fn() -> bool) -> MutexGuard<'_, State> {
        let began = Instant::now();
        while !ready() && began.elapsed() < AWAKE {
            if began.elapsed() < SPIN { std::hint::spin_loop() } else { std::thread::yield_now() }
        }
        let mut state = self.lock();
        state.sleepers += 1;
        state = self.changed.wait_while(state, |_| !ready()).unwrap_or_else(PoisonError::into_inner);
        state.sleepers -= 1;
        state
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
