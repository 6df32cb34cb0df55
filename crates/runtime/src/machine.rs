//! The memory of the machine, and of the container or batch job that the process runs in.

use std::path::Path;

/// Assumed where the system does not tell.
const FALLBACK_MEMORY: u64 = 4 << 30;

pub(crate) fn memory() -> u64 {
    [physical_memory(), cgroup_limit(Path::new("/"))].into_iter().flatten().min().unwrap_or(FALLBACK_MEMORY)
}

/// In bytes; `None` on a system without `mmap`.
pub(crate) fn page_size() -> Option<usize> {
    // SAFETY: sysconf only reads a system setting.
    #[cfg(unix)]
    return usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).ok();
    #[cfg(not(unix))]
    None
}

fn physical_memory() -> Option<u64> {
    // SAFETY: sysconf only reads a system setting.
    #[cfg(unix)]
    return u64::try_from(unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) })
        .ok()?
        .checked_mul(page_size()? as u64);
    #[cfg(not(unix))]
    None
}

/// The least limit from this process's cgroup up to the top, in the file system at `root`.
///
/// Slurm and systemd set theirs part of the way up. A container may see its own cgroup as the top, under a path that
/// does not exist there.
fn cgroup_limit(root: &Path) -> Option<u64> {
    let memberships = std::fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    // Version 2 names no controller, and writes "max" for no limit.
    let versions = [("", "memory.max"), ("memory", "memory.limit_in_bytes")];
    let limits = versions.map(|(controller, file)| {
        let group = memberships.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|name| name == controller).then_some(group)
        });
        let top = root.join("sys/fs/cgroup").join(controller);
        let limit = |group: &Path| {
            std::fs::read_to_string(top.join(group).join(file)).ok()?.trim().parse::<u64>().ok()
        };
        Path::new(group.unwrap_or("").trim_start_matches('/')).ancestors().filter_map(limit).min()
    });
    limits.into_iter().flatten().min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_in(memberships: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let files = files.iter().map(|(path, text)| (format!("sys/fs/cgroup/{path}"), *text));
        for (path, text) in files.chain([("proc/self/cgroup".into(), memberships)]) {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, format!("{text}\n")).unwrap();
        }
        cgroup_limit(root.path())
    }

    #[test]
    fn the_least_limit_on_the_way_up_holds_in_version_2() {
        let files = [
            ("slurm/memory.max", "9000"),
            ("slurm/job_7/memory.max", "2000"),
            ("slurm/job_7/step_0/memory.max", "3000"),
            ("slurm/job_7/step_0/task_0/memory.max", "max"),
            ("slurm/job_8/memory.max", "1000"),
        ];
        assert_eq!(limit_in("0::/slurm/job_7/step_0/task_0", &files), Some(2000));
        assert_eq!(limit_in("0::/", &files), None);
    }

    #[test]
    fn version_1_follows_the_memory_controller() {
        let files = [
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/other/memory.limit_in_bytes", "1000"),
            ("memory/slurm/job:7/memory.limit_in_bytes", "2000"),
        ];
        assert_eq!(
            limit_in("5:cpu:/other\n4:blkio,memory:/slurm/job:7/step_0\n0::/other", &files),
            Some(2000)
        );
    }

    #[test]
    fn a_container_finds_its_limit_at_the_top() {
        assert_eq!(limit_in("4:memory:/docker/1f", &[("memory/memory.limit_in_bytes", "500")]), Some(500));
        assert_eq!(limit_in("", &[("memory.max", "600")]), Some(600));
    }
}
