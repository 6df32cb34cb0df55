//! Work on a thread of its own, which the host polls.

use std::any::Any;
use std::ffi::c_char;
use std::sync::{Arc, Condvar, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

use runtime::address_space;

use super::bounds::rankdrop_bounds;
use super::discs::rankdrop_discs;
use super::guard;
use super::lock::ignore_poison;
use super::optimum::rankdrop_optimum;
use super::options::{rankdrop_options, settings};
use super::pointer::{Handle, Opaque, create, free, get, natural};
use super::points::rankdrop_points;
use super::polynomial::rankdrop_polynomial;
use super::problem::rankdrop_problem;
use super::result::rankdrop_result;
use super::status::rankdrop_status;
use super::string_cache::WithStrings;
use super::task::{Task, spawn};
use super::text::{self, rankdrop_text};
use super::verification::rankdrop_verification;
use crate::{Error, Monitor, Result};

/// A computation that runs on threads of its own, with copies of its arguments.
pub struct rankdrop_job(Opaque);

impl Handle for rankdrop_job {
    type Value = WithStrings<Job>;
    const NAME: &str = "rankdrop_job";
}

pub(super) struct Job {
    monitor: Monitor,
    shared: Arc<Shared>,
    thread: Option<JoinHandle<()>>,
    /// The process that started the job. The child of a fork inherits the handle but not the thread,
    /// so it must neither wait for the job nor take its lock.
    process: u32,
}

/// What the job's thread shares with its handle.
struct Shared {
    state: Mutex<State>,
    ended: Condvar,
}

enum State {
    Running,
    Done(Result<Box<dyn Any + Send>>),
    Taken,
}

impl State {
    fn is_running(&mut self) -> bool {
        matches!(self, Self::Running)
    }
}

pub(super) fn start<T: Send + 'static>(
    task: Task<T>,
    options: Option<&rankdrop_options>,
) -> Result<WithStrings<Job>> {
    start_any(Box::new(|options| Ok(Box::new(task(options)?))), options)
}

fn start_any(
    task: Task<Box<dyn Any + Send>>,
    options: Option<&rankdrop_options>,
) -> Result<WithStrings<Job>> {
    let monitor = Monitor::new();
    let options = settings(options)?.options.monitor(&monitor);
    let shared = Arc::new(Shared { state: Mutex::new(State::Running), ended: Condvar::new() });
    let sender = Arc::clone(&shared);
    let work = move || {
        let outcome = guard::catch_panics(|| address_space::check_arena().and_then(|()| task(&options)));
        *ignore_poison(sender.state.lock()) = State::Done(outcome);
        sender.ended.notify_all();
    };
    let thread = spawn(Box::new(work))?;
    Ok(WithStrings::new(Job { monitor, shared, thread: Some(thread), process: std::process::id() }))
}

impl Drop for Job {
    fn drop(&mut self) {
        self.monitor.cancel();
        match self.thread.take() {
            Some(thread) if self.process == std::process::id() => drop(thread.join()),
            inherited => std::mem::forget(inherited),
        }
    }
}

fn in_this_process(job: Option<&rankdrop_job>) -> Result<&WithStrings<Job>> {
    let job = get(job)?;
    if job.process != std::process::id() {
        return Err(Error::input("the job was started before a fork, and runs only in the parent"));
    }
    Ok(job)
}

pub(super) fn take<T: 'static>(job: Option<&mut rankdrop_job>) -> Result<T> {
    let shared = &in_this_process(job.as_deref())?.shared;
    let waited = shared.ended.wait_while(ignore_poison(shared.state.lock()), State::is_running);
    let mut state = ignore_poison(waited);
    match std::mem::replace(&mut *state, State::Taken) {
        State::Done(Ok(value)) => value.downcast().map(|value| *value).map_err(|value| {
            *state = State::Done(Ok(value));
            Error::input("the job gives another kind of value; use the take function that goes with it")
        }),
        State::Done(Err(error)) => {
            *state = State::Done(Err(error.clone()));
            Err(error)
        }
        State::Running | State::Taken => Err(Error::input("the job's value was taken already")),
    }
}

/// Waits for at most `milliseconds`. It gives 1 if the job has ended, in success or failure, and 0
/// if it still runs.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_wait(job: Option<&rankdrop_job>, milliseconds: i64) -> i32 {
    guard::value(|| {
        let shared = &in_this_process(job)?.shared;
        let timeout = Duration::from_millis(natural(milliseconds, "the time-out")?);
        let waited =
            shared.ended.wait_timeout_while(ignore_poison(shared.state.lock()), timeout, State::is_running);
        Ok((!ignore_poison(waited).0.is_running()).into())
    })
}

/// The name of the current stage, such as "groebner", "fglm", "branches", "lift" or "paths". A stage
/// can come more than once.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_stage(job: Option<&rankdrop_job>) -> *const c_char {
    guard::value(|| {
        let job = in_this_process(job)?;
        let name = job.monitor.stage().name();
        job.string((name, 0), 0, || name.to_owned())
    })
}

/// An estimate of how much of the current stage is done, from 0 to 1.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_fraction(job: Option<&rankdrop_job>) -> f64 {
    guard::value(|| Ok(in_this_process(job)?.monitor.fraction()))
}

/// Asks the job to stop, and returns at once. Unless the job has ended, it soon frees its memory,
/// and taking its value fails with `RANKDROP_ERROR_CANCELLED`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_cancel(job: Option<&mut rankdrop_job>) -> rankdrop_status {
    guard::action(|| in_this_process(job.as_deref()).map(|job| job.monitor.cancel()))
}

/// Waits for the job to end, and gives its result, or fails as the blocking call would have. The
/// value can be taken once; the job must still be freed.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_result(job: Option<&mut rankdrop_job>) -> *mut rankdrop_result {
    create(|| take(job).map(WithStrings::new))
}

/// Like `rankdrop_job_take_result`, for a problem.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_problem(job: Option<&mut rankdrop_job>) -> *mut rankdrop_problem {
    create(|| take(job).map(WithStrings::new))
}

/// Like `rankdrop_job_take_result`, for an exported result.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_text(job: Option<&mut rankdrop_job>) -> *mut rankdrop_text {
    create(|| take::<String>(job).map(text::of))
}

/// Like `rankdrop_job_take_result`, for bounds.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_bounds(job: Option<&mut rankdrop_job>) -> *mut rankdrop_bounds {
    create(|| take(job).map(WithStrings::new))
}

/// Like `rankdrop_job_take_result`, for the local dimension test.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_multiplicity(job: Option<&mut rankdrop_job>) -> i64 {
    guard::value(|| take(job))
}

/// Like `rankdrop_job_take_result`, for real, feasible or critical points.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_points(job: Option<&mut rankdrop_job>) -> *mut rankdrop_points {
    create(|| take(job).map(WithStrings::new))
}

/// Like `rankdrop_job_take_result`, for complex points.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_discs(job: Option<&mut rankdrop_job>) -> *mut rankdrop_discs {
    create(|| take(job).map(WithStrings::new))
}

/// Like `rankdrop_job_take_result`, for a minimum or a maximum.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_optimum(job: Option<&mut rankdrop_job>) -> *mut rankdrop_optimum {
    create(|| take(job).map(WithStrings::new))
}

/// Like `rankdrop_job_take_result`, for the polynomial of the critical values.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_polynomial(job: Option<&mut rankdrop_job>) -> *mut rankdrop_polynomial {
    create(|| take(job).map(WithStrings::new))
}

/// Like `rankdrop_job_take_result`, for a verification.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_take_verification(
    job: Option<&mut rankdrop_job>,
) -> *mut rankdrop_verification {
    create(|| take(job).map(WithStrings::new))
}

/// Frees a job. One that still runs is cancelled first, and its threads are joined.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_job_free(job: Option<&mut rankdrop_job>) {
    free(job);
}
