//! The memory estimate against the peak that the system measures for the command, and the command under `ulimit -v`.
#![cfg(all(feature = "cli", target_os = "linux"))]

use std::io::Read;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const MEGABYTE: f64 = (1 << 20) as f64;

/// A matrix of dense polynomials with coefficients of `bits` bits, as a problem file.
fn dense(rows: usize, columns: usize, degree: usize, bits: u32) -> String {
    let (n, mut random) = (columns - rows + 1, ChaCha8Rng::seed_from_u64(1));
    let mut monomials = vec![(String::new(), 0)];
    for i in 0..n {
        let multiples = |(monomial, used): (String, usize)| {
            (0..=degree - used).map(move |exponent| (format!("{monomial}*x{i}^{exponent}"), used + exponent))
        };
        monomials = monomials.into_iter().flat_map(multiples).collect();
    }
    let mut entry = || -> String {
        let term = |(monomial, _): &(String, _)| {
            format!("{:+}{monomial}", random.random_range(-1i64 << bits..1 << bits))
        };
        monomials.iter().map(term).collect()
    };
    let matrix: Vec<Vec<String>> = (0..rows).map(|_| (0..columns).map(|_| entry()).collect()).collect();
    serde_json::json!({"variables": (0..n).map(|i| format!("x{i}")).collect::<Vec<_>>(), "matrix": matrix})
        .to_string()
}

/// The peak of the process in megabytes, and the megabytes that it asks for if it refuses.
fn run(problem: &str, flags: &str, limit: f64) -> (f64, Option<f64>) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, problem).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_rankdrop"));
    command
        .args(["solve", "--json", "--memory-limit", &format!("{limit}M")])
        .args(flags.split(' '))
        .arg(file.path());
    // SAFETY: the hook does nothing. It forces a true fork, which keeps the test's own code out of the child's peak.
    unsafe { command.pre_exec(|| Ok(())) };
    #[expect(clippy::zombie_processes, reason = "wait4 reaps it, and gives its peak")]
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut message = String::new();
    child.stderr.take().unwrap().read_to_string(&mut message).unwrap();
    let (mut status, mut usage) = (0, std::mem::MaybeUninit::<libc::rusage>::zeroed());
    // SAFETY: both pointers are to live locals, and zeros are a valid `rusage`.
    let usage = unsafe {
        assert!(libc::wait4(child.id() as i32, &raw mut status, 0, usage.as_mut_ptr()) > 0);
        usage.assume_init()
    };
    let needed =
        message.split_once("needs about ").map(|(_, rest)| rest.split(' ').next().unwrap().parse().unwrap());
    assert!(status == 0 || needed.is_some(), "{message}");
    (usage.ru_maxrss as f64 * 1024.0 / MEGABYTE, needed)
}

#[test]
fn the_least_limit_that_is_accepted_holds_the_peak_and_is_not_far_above_it() {
    // A child's peak starts at its parent's, which other tests raise. So this test runs again on its own.
    if std::env::var_os("RANKDROP_TEST_CHILD").is_none() {
        let mut alone = Command::new(std::env::current_exe().unwrap());
        let output = alone.arg("memory::the_least_limit").env("RANKDROP_TEST_CHILD", "1").output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        return assert!(printed.contains("ok. 1 passed"), "{printed}");
    }
    let (idle, _) = run(&dense(2, 3, 1, 7), "--threads 1", 100.0);
    for (problem, flags) in [
        (dense(4, 5, 8, 7), "--start column --threads 2"),
        (dense(2, 4, 3, 60), "--start column --threads 1"),
        (dense(2, 3, 8, 7), "--start row --threads 2"),
        (dense(3, 5, 3, 30), "--method auto --threads 2"),
    ] {
        let mut limit = 1.0;
        // Each refusal raises the limit to more than it asks for.
        let peak = loop {
            match run(&problem, flags, limit) {
                (peak, None) => break peak - idle,
                (_, Some(needed)) => limit = 1.03 * needed + 0.5,
            }
        };
        assert!(
            peak <= limit && limit <= 2.5 * peak,
            "{flags}: a peak of {peak} MB under a limit of {limit} MB"
        );
    }
}

/// The exit status of the command with `megabytes` of address space.
fn status_under(megabytes: usize, words: &str, problem: &std::path::Path) -> Option<i32> {
    let script = format!("ulimit -v {} && exec \"$0\" {words} \"$1\"", megabytes << 10);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_rankdrop")]).arg(problem).output().unwrap().status.code()
}

#[test]
fn under_any_limit_on_its_address_space_the_command_answers_or_exits_with_3() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, dense(2, 4, 3, 30)).unwrap();
    let least =
        (1..).find(|&megabytes| status_under(megabytes, "--version", file.path()) == Some(0)).unwrap();
    for words in ["solve --json --threads 16", "solve --method homotopy --memory-limit 9G", "points"] {
        let statuses =
            [1, 3, 4, 6, 10, 20, 110, 600].map(|room| status_under(least + room, words, file.path()));
        assert!(statuses.iter().all(|status| matches!(status, Some(0 | 3))), "{words}: {statuses:?}");
        assert!(matches!(statuses, [Some(3), .., Some(0)]), "{words}: {statuses:?}");
    }
}
