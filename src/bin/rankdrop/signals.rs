//! Ctrl-C ends the process at once, wherever it is, and leaves no half-written file behind. Only a search for an
//! optimum is first asked to stop.

#[cfg(unix)]
pub use unix::{cancel_on_interrupt, install, remove_on_signal};
#[cfg(all(unix, feature = "mpi"))]
pub use unix::{clean_up, defer_interrupts};

#[cfg(not(unix))]
pub fn install() {}

#[cfg(not(unix))]
pub fn remove_on_signal(_: Option<&std::path::Path>) {}

#[cfg(not(unix))]
pub fn cancel_on_interrupt(_: Option<&rankdrop::Monitor>) {}

#[cfg(unix)]
mod unix {
    use std::ffi::{CString, c_char, c_int};
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::ptr::null_mut;
    use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};

    use rankdrop::Monitor;

    use crate::failure::Status;
    use crate::progress;

    const INTERRUPTED: &str = "rankdrop: interrupted\n";

    /// Null, or a C string that is never freed.
    static UNFINISHED_FILE: AtomicPtr<c_char> = AtomicPtr::new(null_mut());
    /// Null, or a monitor that is never freed.
    static TO_CANCEL: AtomicPtr<Monitor> = AtomicPtr::new(null_mut());
    static ON_TERMINAL: AtomicBool = AtomicBool::new(false);

    pub fn install() {
        ON_TERMINAL.store(progress::can_draw(), Ordering::SeqCst);
        let handler = stop as extern "C" fn(c_int) as libc::sighandler_t;
        // SAFETY: the handler calls only functions that are safe in a signal handler.
        unsafe {
            libc::signal(libc::SIGINT, handler);
            libc::signal(libc::SIGTERM, handler);
            // Under nohup, a hang-up must stay ignored.
            if libc::signal(libc::SIGHUP, libc::SIG_IGN) != libc::SIG_IGN {
                libc::signal(libc::SIGHUP, handler);
            }
            // A limit on the size of files then fails the write, which removes the unfinished file.
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        }
    }

    pub fn remove_on_signal(path: Option<&Path>) {
        let path = path.and_then(|path| CString::new(path.as_os_str().as_bytes()).ok());
        UNFINISHED_FILE.store(path.map_or(null_mut(), CString::into_raw), Ordering::SeqCst);
    }

    /// The next Ctrl-C only cancels this monitor's work.
    pub fn cancel_on_interrupt(monitor: Option<&Monitor>) {
        TO_CANCEL
            .store(monitor.map_or(null_mut(), |it| Box::into_raw(Box::new(it.clone()))), Ordering::SeqCst);
    }

    /// From now on Ctrl-C only raises the flag that is returned, since ranks must end together. mpirun passes its own
    /// Ctrl-C on as SIGTERM to all ranks, and says nothing, so the first rank does.
    #[cfg(feature = "mpi")]
    pub fn defer_interrupts(is_first_rank: bool) -> &'static AtomicBool {
        static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
        extern "C" fn raise_flag(_: c_int) {
            IS_INTERRUPTED.store(true, Ordering::SeqCst);
        }
        extern "C" fn stop_aloud(signal: c_int) {
            say(INTERRUPTED);
            stop(signal);
        }
        // SAFETY: the handlers store to an atomic, or call only functions that are safe in a signal handler.
        unsafe {
            libc::signal(libc::SIGINT, raise_flag as extern "C" fn(c_int) as libc::sighandler_t);
            if is_first_rank {
                libc::signal(libc::SIGTERM, stop_aloud as extern "C" fn(c_int) as libc::sighandler_t);
            }
        }
        &IS_INTERRUPTED
    }

    fn say(text: &str) {
        // SAFETY: the pointer and the length are those of `text`.
        unsafe { libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len()) };
    }

    /// Removes the unfinished file and the progress bar, before an exit that runs no destructors.
    pub fn clean_up() {
        let path = UNFINISHED_FILE.load(Ordering::SeqCst);
        if !path.is_null() {
            // SAFETY: the path is a C string that is never freed.
            unsafe { libc::unlink(path) };
        }
        if ON_TERMINAL.load(Ordering::SeqCst) {
            say(progress::ERASE_LINE);
        }
    }

    extern "C" fn stop(signal: c_int) {
        // SAFETY: the monitor is never freed.
        let monitor = unsafe { TO_CANCEL.swap(null_mut(), Ordering::SeqCst).as_ref() };
        if let Some(monitor) = monitor.filter(|_| signal == libc::SIGINT) {
            return monitor.cancel();
        }
        clean_up();
        if signal == libc::SIGINT {
            say(INTERRUPTED);
            // SAFETY: _exit runs no destructors, so other threads may be anywhere.
            unsafe { libc::_exit(Status::Interrupted as c_int) };
        }
        // SAFETY: both are safe in a handler; the default action follows when this one returns.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}
