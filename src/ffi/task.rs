//! Long work, and the thread that it runs on.

use std::io;
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use runtime::THREAD_NAME;

use super::guard;
use super::lock::ignore_poison;
use super::options::{rankdrop_options, settings};
use crate::{Options, Result};

/// Work that owns its arguments, so that it can outlive their handles.
pub(super) type Task<T> = Box<dyn FnOnce(&Options) -> Result<T> + Send>;

/// Runs a task on a new thread, and waits for it. On the caller's thread it could overflow a small
/// stack, and Rust would allocate a thread handle there that Valgrind reports as a leak.
pub(super) fn run<T: Send + 'static>(task: Task<T>, options: Option<&rankdrop_options>) -> Result<T> {
    let (task, options) = (Arc::new(Mutex::new(Some(task))), settings(options)?.options);
    let work = move || {
        guard::catch_panics(|| ignore_poison(task.lock()).take().expect("a task runs once")(&options))
    };
    match spawn(work.clone()) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        // If the system refuses a new thread, the task runs on the caller's.
        Err(_) => work(),
    }
}

pub(super) fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> io::Result<JoinHandle<T>> {
    with_signals_blocked(|| thread::Builder::new().name(THREAD_NAME.into()).spawn(work))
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
