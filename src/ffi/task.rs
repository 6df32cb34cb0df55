//! Long work, and the thread that it runs on.

use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use runtime::{THREAD_NAME, address_space};

use super::guard;
use super::lock::ignore_poison;
use super::options::{rankdrop_options, settings};
use crate::{Error, Options, Result};

const STACK_BYTES: usize = 2 << 20;

/// Work that owns its arguments, so that it can outlive their handles.
pub(super) type Task<T> = Box<dyn FnOnce(&Options) -> Result<T> + Send>;

/// Runs a task on a new thread, and waits for it. On the caller's thread it could overflow a small
/// stack, and Rust would allocate a thread handle there that Valgrind reports as a leak.
pub(super) fn run<T: Send + 'static>(task: Task<T>, options: Option<&rankdrop_options>) -> Result<T> {
    let (options, slot) = (settings(options)?.options, Arc::new(Mutex::new((Some(task), None))));
    let shared = Arc::clone(&slot);
    run_and_wait(Arc::new(move || {
        let (task, outcome) = &mut *ignore_poison(shared.lock());
        *outcome = task.take().map(|task| guard::catch_panics(|| task(&options)));
    }));
    ignore_poison(slot.lock()).1.take().expect("the task has run")
}

fn run_and_wait(work: Arc<dyn Fn() + Send + Sync>) {
    let shared = Arc::clone(&work);
    match address_space::has_room_for_thread().then(|| spawn(Box::new(move || shared()))) {
        Some(Ok(thread)) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        // Where a thread would take too much of the address space, or is refused, the caller's has to do.
        _ => work(),
    }
}

pub(super) fn spawn(work: Box<dyn FnOnce() + Send>) -> Result<JoinHandle<()>> {
    address_space::check_room(STACK_BYTES as u64)?;
    with_signals_blocked(|| {
        thread::Builder::new().name(THREAD_NAME.into()).stack_size(STACK_BYTES).spawn(work)
    })
    .map_err(|error| Error::limit(format!("the system gives no thread for the job: {error}")))
}

/// Threads inherit the mask, so the host's handlers, such as Ctrl-C's, never run on our threads.
#[cfg(unix)]
fn with_signals_blocked<T>(spawn: impl FnOnce() -> T) -> T {
    let mut blocked = std::mem::MaybeUninit::uninit();
    let mut hosts_mask = std::mem::MaybeUninit::uninit();
    // SAFETY: the pointers are to live locals, and each set is filled before it is read.
    unsafe {
        libc::sigfillset(blocked.as_mut_ptr());
        for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL] {
            libc::sigdelset(blocked.as_mut_ptr(), fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, blocked.as_ptr(), hosts_mask.as_mut_ptr());
    }
    let thread = spawn();
    // SAFETY: the call above filled the set; it fails only for a wrong first argument.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, hosts_mask.as_ptr(), std::ptr::null_mut()) };
    thread
}

#[cfg(not(unix))]
fn with_signals_blocked<T>(spawn: impl FnOnce() -> T) -> T {
    spawn()
}
