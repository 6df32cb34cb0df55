//! What surrounds every entry point: panics are caught, and a failure becomes a sentinel.

use std::cell::Cell;
use std::ffi::c_char;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{panic, ptr, thread};

use runtime::{THREAD_NAME, panics};

use super::status::{self, RANKDROP_OK, rankdrop_status};
use crate::Result;

/// A return type with a value that no successful call gives.
pub(super) trait Sentinel {
    const FAILED: Self;
}

impl Sentinel for () {
    const FAILED: Self = ();
}

impl Sentinel for i32 {
    const FAILED: Self = -1;
}

impl Sentinel for i64 {
    const FAILED: Self = -1;
}

impl Sentinel for f64 {
    const FAILED: Self = f64::NAN;
}

impl<H> Sentinel for *mut H {
    const FAILED: Self = ptr::null_mut();
}

/// Maple cannot take a null string.
impl Sentinel for *const c_char {
    const FAILED: Self = c"".as_ptr();
}

impl Sentinel for *const *const c_char {
    const FAILED: Self = ptr::null();
}

/// The body of an entry point that returns a value.
pub(super) fn value<T: Sentinel>(work: impl FnOnce() -> Result<T>) -> T {
    catch_panics(work).unwrap_or_else(|error| {
        status::record(&error);
        T::FAILED
    })
}

/// The body of an entry point that returns a status.
pub(super) fn action(work: impl FnOnce() -> Result<()>) -> rankdrop_status {
    catch_panics(work).map_or_else(|error| status::record(&error), |()| RANKDROP_OK)
}

/// For a variant that another crate has gained and the header has not.
pub(super) fn no_constant(variant: impl std::fmt::Debug) -> Result<i32> {
    Err(crate::Error::internal(format!("the C interface has no constant for {variant:?}")))
}

thread_local! {
    /// Whether this thread is running library code, so that a panic on it is ours.
    static INSIDE: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` in the default floating-point mode. A panic is silent, and becomes an error.
pub(super) fn catch_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panics::type_erased(work, catch_silently)
}

fn catch_silently(work: &mut dyn FnMut() -> Result<()>) -> Result<()> {
    silence_own_panics();
    let was_inside = INSIDE.replace(true);
    let outcome = panics::catch_panics(work);
    INSIDE.set(was_inside);
    outcome
}

/// Not a `Once`: that makes other callers wait, and in the child of a fork the thread that they wait
/// for may not exist.
static HOOK_CLAIMED: AtomicBool = AtomicBool::new(false);

/// Installs a panic hook that prints nothing for the library's panics. A Rust host shares the hook
/// with us, so its own panics still go to the one that it had.
fn silence_own_panics() {
    // The hook cannot be changed from a destructor that runs during a panic.
    if thread::panicking()
        || HOOK_CLAIMED.load(Ordering::Relaxed)
        || HOOK_CLAIMED.swap(true, Ordering::Relaxed)
    {
        return;
    }
    let hosts_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !INSIDE.get() && thread::current().name() != Some(THREAD_NAME) {
            hosts_hook(info);
        }
    }));
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;
    use std::process::Command;
    use std::sync::Barrier;

    use runtime::{Control, Options};

    use super::*;
    use crate::ffi::status::{RANKDROP_ERROR_INTERNAL, rankdrop_last_message, rankdrop_last_status};

    /// The hook belongs to the whole process, so a test runs itself again as a child process. This
    /// checks that `body` passes there, and what it prints on standard error.
    fn in_own_process(test: &str, body: fn(), expected: &str) {
        if std::env::var_os("RANKDROP_TEST_CHILD").is_some() {
            return body();
        }
        let child = Command::new(std::env::current_exe().unwrap())
            .args([test, "--nocapture"])
            .env("RANKDROP_TEST_CHILD", "1")
            .output()
            .unwrap();
        let printed = String::from_utf8(child.stderr).unwrap();
        assert!(child.status.success(), "{printed}");
        assert_eq!(printed, expected);
    }

    #[test]
    fn own_panics_are_silent_errors_and_the_hosts_still_print() {
        in_own_process(
            "own_panics_are_silent_errors",
            panic_everywhere,
            "the host's hook saw: in the host\n",
        );
    }

    #[cfg(unix)]
    #[test]
    fn a_fork_during_the_first_call_does_not_hang() {
        in_own_process("a_fork_during_the_first_call", fork_during_the_first_call, "the child's status: 0\n");
    }

    #[cfg(unix)]
    fn fork_during_the_first_call() {
        // A hook cannot be replaced while it runs. So the first call is stuck installing ours for as
        // long as the host's hook is between its two waits.
        static IN_HOOK: Barrier = Barrier::new(2);
        panic::set_hook(Box::new(|_| {
            IN_HOOK.wait();
            IN_HOOK.wait();
        }));
        thread::spawn(|| panic!("in the host"));
        IN_HOOK.wait();
        let first = thread::spawn(|| action(|| Ok(())));
        while !HOOK_CLAIMED.load(Ordering::Relaxed) {
            thread::yield_now();
        }
        let mut status = -1;
        // SAFETY: the child only makes one call and exits; its alarm ends a hang.
        unsafe {
            let child = libc::fork();
            if child == 0 {
                libc::alarm(60);
                libc::_exit(action(|| Ok(())));
            }
            libc::waitpid(child, &raw mut status, 0);
        }
        IN_HOOK.wait();
        assert_eq!(first.join().unwrap(), RANKDROP_OK);
        eprintln!("the child's status: {status}");
    }

    fn panic_everywhere() {
        panic::set_hook(Box::new(|info| {
            eprintln!("the host's hook saw: {}", info.payload().downcast_ref::<&str>().unwrap_or(&"?"));
        }));
        assert_eq!(value::<i64>(|| panic!("at the entry")), -1);
        assert_eq!(rankdrop_last_status(), RANKDROP_ERROR_INTERNAL);
        // SAFETY: the message is a C string that lives until the next failure on this thread.
        let message = unsafe { CStr::from_ptr(rankdrop_last_message()) };
        assert!(message.to_str().unwrap().contains("at the entry"));

        // The barrier keeps the caller's thread from taking both items.
        let both = Barrier::new(2);
        let fail = |_| {
            both.wait();
            panic!("on a worker")
        };
        let options = Options::new().threads(2);
        let on_workers = action(|| Control::run(&options, |control| control.for_each(0..2, 1e9, fail)));
        assert_eq!(on_workers, RANKDROP_ERROR_INTERNAL);

        assert!(panic::catch_unwind(|| panic!("in the host")).is_err());
    }
}
