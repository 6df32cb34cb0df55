//! The default memory limit, from physical memory and the limits of the container and the process.

/// Assumed where the system does not tell.
const FALLBACK_MEMORY: u64 = 4 << 30;

/// Three quarters of the memory that this process can still take.
pub(crate) fn default_memory_limit() -> u64 {
    let caps = [physical_memory(), container_memory(), address_space_left()];
    caps.into_iter().flatten().min().unwrap_or(FALLBACK_MEMORY) / 4 * 3
}

#[cfg(unix)]
fn pages_to_bytes(pages: u64) -> Option<u64> {
    // SAFETY: sysconf only reads a system setting.
    let page_size = unsafe { libc::sysconf(libc::_SC_PAGESIZE) };
    pages.checked_mul(u64::try_from(page_size).ok()?)
}

#[cfg(unix)]
fn physical_memory() -> Option<u64> {
    // SAFETY: sysconf only reads a system setting.
    pages_to_bytes(u64::try_from(unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) }).ok()?)
}

fn container_memory() -> Option<u64> {
    ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
        .into_iter()
        .find_map(first_number)
}

/// What `ulimit -v` leaves.
#[cfg(unix)]
fn address_space_left() -> Option<u64> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the pointer is to a live local of the right type.
    let status = unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) };
    if status != 0 || limit.rlim_cur == libc::RLIM_INFINITY {
        return None;
    }
    let used = first_number("/proc/self/statm").and_then(pages_to_bytes);
    #[allow(clippy::useless_conversion, reason = "its type varies with the system")]
    Some(u64::try_from(limit.rlim_cur).ok()?.saturating_sub(used.unwrap_or(0)))
}

#[cfg(not(unix))]
fn physical_memory() -> Option<u64> {
    None
}

#[cfg(not(unix))]
fn address_space_left() -> Option<u64> {
    None
}

fn first_number(path: &str) -> Option<u64> {
    std::fs::read_to_string(path).ok()?.split_whitespace().next()?.parse().ok()
}
