//! Staying inside the limits of `ulimit -v` and `ulimit -d`.
//!
//! Under them an allocation can fail, which aborts a Rust program. The allocator belongs to the host, so the library
//! cannot catch that. It watches what is left instead, and stops while there is still a margin.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::message::megabytes;
use crate::{Error, Result};

/// What is always left free, for the allocations between two looks and for the way out.
pub(crate) const LEAST_MARGIN: u64 = 2 << 20;
/// What a thread takes: its stack, and the arena that glibc reserves for its allocations.
const THREAD_BYTES: u64 = 66 << 20;
/// A look takes some microseconds, and less than the margin can be filled between two.
const MICROSECONDS_BETWEEN_LOOKS: u64 = 250;

/// The bytes that this process may still map; `None` if it has no limit.
#[cfg(unix)]
pub(crate) fn left() -> Option<u64> {
    // Each limit, and the field of /proc/self/statm that counts against it.
    let left = [(libc::RLIMIT_AS, 0), (libc::RLIMIT_DATA, 5)].map(|(resource, field)| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the pointer is to a live local of the right type.
        let status = unsafe { libc::getrlimit(resource, &raw mut limit) };
        #[allow(clippy::unnecessary_cast, reason = "its type varies with the system")]
        (status == 0 && limit.rlim_cur != libc::RLIM_INFINITY)
            .then(|| (limit.rlim_cur as u64).saturating_sub(mapped_bytes(field).unwrap_or(0)))
    });
    left.into_iter().flatten().min()
}

#[cfg(not(unix))]
pub(crate) fn left() -> Option<u64> {
    None
}

/// Allocates nothing, since nothing may be left.
#[cfg(unix)]
fn mapped_bytes(field: usize) -> Option<u64> {
    let mut text = [0; 160];
    let len = std::io::Read::read(&mut std::fs::File::open("/proc/self/statm").ok()?, &mut text).ok()?;
    let pages: u64 = str::from_utf8(&text[..len]).ok()?.split_whitespace().nth(field)?.parse().ok()?;
    pages.checked_mul(crate::machine::page_size()? as u64)
}

/// Fails unless `bytes` can be mapped with a margin to spare.
pub fn check_room(bytes: u64) -> Result<()> {
    match left() {
        Some(left) if left < bytes.saturating_add(LEAST_MARGIN) => {
            Err(Error::out_of_memory(format!("only {} of address space is left", megabytes(left as f64))))
        }
        _ => Ok(()),
    }
}

/// Whether a call can afford a thread that it could do without.
pub fn has_room_for_thread() -> bool {
    left().is_none_or(|left| affordable_threads(left) > 0)
}

/// Threads only buy speed, so they get at most a quarter.
fn affordable_threads(left: u64) -> u64 {
    left / 4 / THREAD_BYTES
}

/// Fails on a thread for which glibc could not reserve an arena. Each allocation there takes a whole page, so no
/// estimate of memory would hold.
pub fn check_arena() -> Result<()> {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the block is measured and freed once; both functions accept null.
    unsafe {
        // This is too large for the thread's cache of freed blocks, and well below a page.
        let block = libc::malloc(2000);
        let size = libc::malloc_usable_size(block);
        libc::free(block);
        if !(1..3000).contains(&size) {
            return Err(Error::out_of_memory("a new thread needs 130 MB of free address space"));
        }
    }
    Ok(())
}

/// How one call divides the address space that was left when it began.
pub(crate) struct Budget {
    /// The caller's thread included.
    pub(crate) threads: usize,
    /// What remains beside the threads and the margin.
    pub(crate) usable: u64,
    margin: u64,
    /// In microseconds since the call began.
    next_look: AtomicU64,
}

impl Budget {
    /// `None` if the process has no limit.
    pub(crate) fn new(threads: usize) -> Option<Self> {
        let left = left()?;
        let workers = affordable_threads(left).min(threads as u64 - 1);
        let left = left - workers * THREAD_BYTES;
        // The allocations that no estimate covers grow with the rest.
        let margin = left / 8;
        let usable = left.saturating_sub(margin + LEAST_MARGIN);
        Some(Self { threads: workers as usize + 1, usable, margin, next_look: AtomicU64::new(0) })
    }

    /// Fails once the work has reached the margin.
    pub(crate) fn check(&self, elapsed: Duration) -> Result<()> {
        let now = elapsed.as_micros() as u64;
        if now >= self.next_look.load(Ordering::Relaxed) {
            check_room(self.margin)?;
            self.next_look.store(now + MICROSECONDS_BETWEEN_LOOKS, Ordering::Relaxed);
        }
        Ok(())
    }
}
