//! The command under Open MPI's mpirun.

use std::process::{Child, Command};

use super::support::*;

/// Each rank leaves its process number, and all but the first go where there is no input.
const WRAPPER: &str =
    r#"rank=$OMPI_COMM_WORLD_RANK; echo $$ > "pid-$rank"; [ "$rank" = 0 ] || cd /; exec "$@""#;
/// Its paths take minutes.
const ENDLESS: &str = "x^150 + 3y*z - 2z + 1, y^150 - 5x*z + x - 2, z^150 + 2x*y - y + 3";

fn launch(folder: &Folder, ranks: usize, words: &str) -> Child {
    let mut command = Command::new("mpirun");
    command.args([
        "--allow-run-as-root",
        "--oversubscribe",
        "--quiet",
        "--host",
        "localhost",
        "-n",
        &ranks.to_string(),
    ]);
    command.args(["sh", "-c", WRAPPER, "sh", RANKDROP]);
    folder.with_words(command, words).spawn().expect("mpirun is missing; scripts/test installs it")
}

fn mpirun(folder: &Folder, ranks: usize, words: &str) -> Run {
    Run::of(launch(folder, ranks, words))
}

fn process(folder: &Folder, rank: usize) -> libc::pid_t {
    folder.read(&format!("pid-{rank}")).trim().parse().unwrap()
}

/// Whether the rank was still there to get it.
fn signal(folder: &Folder, rank: usize, signal: libc::c_int) -> bool {
    // SAFETY: this only sends a signal, to a process that the test started.
    unsafe { libc::kill(process(folder, rank), signal) == 0 }
}

/// The output of a verbose run, in which the other ranks must have had a part.
#[track_caller]
fn shared_output(run: Run, ranks: usize) -> String {
    let (_, rest) =
        run.err.split_once(&format!("ranks: {ranks}, batches done by the others: ")).expect(&run.err);
    assert!(rest.lines().next().unwrap().parse::<usize>().unwrap() >= ranks - 1, "{}", run.err);
    run.ok()
}

#[test]
fn points_are_the_same_bytes_on_1_2_and_5_ranks() {
    // Some paths of the matrix diverge and are retried, and one of its points is unwanted.
    let matrix = "variables: x, y\nmatrix:\nx^30 - y, y^29 + 2x, x^28*y^2 - 3x*y\ny^20 + x^3, 2x^19*y - y, x^20 + 5y^2 + x\nnonzero: x";
    let folder = Folder::with(&[("p.txt", MANY), ("m.txt", matrix)]);
    for (words, counts) in
        [("points p.txt --json", &[1, 2, 5][..]), ("points m.txt --format csv --precision 150", &[3])]
    {
        let alone = folder.run(words, "").ok();
        for &ranks in counts {
            let threads = if ranks == 2 { "--threads 2" } else { "" };
            assert!(
                shared_output(mpirun(&folder, ranks, &format!("{words} -v {threads}")), ranks) == alone,
                "{ranks}"
            );
        }
    }
}

#[test]
fn the_roots_of_an_exact_answer_are_spread_too() {
    let problem = "x^7 + 123456789012345y^2*z/10^14 - 2z + 1, y^7 - 5x^3*z^2 + x - 987654321987654/10^14, \
                   z^7 + 2x*y^3 - 555555555555557y/10^14 + 3 + (x + y - z)^5/7";
    let folder = Folder::with(&[("p.txt", problem)]);
    let run = mpirun(&folder, 3, "solve p.txt --json -v");
    assert_has(&run.err, &["floating point"]);
    assert!(shared_output(run, 3) == folder.run("solve p.txt --json --method groebner", "").ok());
}

#[test]
fn a_killed_job_resumes_on_any_number_of_ranks() {
    let folder = Folder::with(&[("p.txt", MANY)]);
    let (words, alone) = ("points p.txt --checkpoint c", folder.run("points p.txt --json", "").ok());
    // Nobody reads this pipe, so the job cannot end by itself.
    assert!(Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
    let _reader = std::fs::File::options().read(true).write(true).open(folder.path("pipe")).unwrap();
    let job = launch(&folder, 5, &format!("{words} -o pipe"));
    wait_until(|| folder.log_bytes() > 50_000);
    assert!(signal(&folder, 0, libc::SIGKILL));
    assert_ne!(Run::of(job).status, Some(0));
    let resumed = mpirun(&folder, 2, &format!("{words} --json"));
    assert!(resumed.resumed() > 0 && resumed.ok() == alone);
    let again = folder.run(&format!("{words} --json"), "");
    assert!(again.resumed() >= 4096 && again.ok() == alone);
}

#[track_caller]
fn assert_all_ended(folder: &Folder, run: Run, status: i32, message: &str) {
    assert_eq!(run.err.matches("rankdrop: ").count(), 1, "{}", run.err);
    run.fails(status, message);
    // After a failure mpirun does not wait for its ranks, so they may be left as zombies.
    let state = |rank| std::fs::read_to_string(format!("/proc/{}/stat", process(folder, rank)));
    wait_until(|| (0..3).all(|rank| state(rank).map_or(true, |state| state.contains(") Z "))));
}

#[test]
fn bad_input_and_limits_end_every_rank_with_one_message() {
    let folder = Folder::with(&[("bad.txt", "x^2 + * y"), ("p.txt", ENDLESS)]);
    for (words, status, message) in [
        ("points bad.txt", 2, "bad.txt"),
        ("points p.txt --colour", 2, "--colour"),
        ("points p.txt --time-limit 0.5", 3, "time limit"),
        ("points p.txt --memory-limit 50M", 3, "memory"),
    ] {
        assert_all_ended(&folder, mpirun(&folder, 3, words), status, message);
    }
    assert_eq!(mpirun(&folder, 3, "--version").ok(), run("--version", "").ok());
}

#[test]
fn an_interrupt_of_any_rank_ends_them_all() {
    for interrupted in [&[0][..], &[2], &[1, 0, 2]] {
        let folder = Folder::with(&[("p.txt", ENDLESS), ("out.json", "old")]);
        let job = launch(&folder, 3, "points p.txt --checkpoint c -o out.json");
        wait_until(|| folder.log_bytes() > 50_000);
        interrupted.iter().for_each(|&rank| _ = signal(&folder, rank, libc::SIGINT));
        assert_all_ended(&folder, Run::of(job), 130, "interrupted");
        // Three process numbers, the problem, the checkpoint and the old output.
        assert_eq!((folder.read("out.json").as_str(), folder.file_count()), ("old", 6));
    }
}

#[test]
fn ctrl_c_at_mpirun_ends_every_rank_with_one_message() {
    let folder = Folder::with(&[("p.txt", ENDLESS)]);
    let job = launch(&folder, 3, "points p.txt --checkpoint c -o out.json");
    wait_until(|| folder.log_bytes() > 50_000);
    // SAFETY: the process is our child, and it has not been waited for.
    assert_eq!(unsafe { libc::kill(job.id() as libc::pid_t, libc::SIGINT) }, 0);
    let run = Run::of(job);
    // The status is mpirun's own.
    let status = run.status.filter(|&status| status != 0).unwrap();
    assert_all_ended(&folder, run, status, "interrupted");
    assert_eq!(folder.file_count(), 5);
}

#[test]
fn only_the_command_links_to_mpi() {
    let needs_mpi = |path: &std::path::Path| {
        let output = Command::new("ldd").arg(path).output().unwrap();
        assert!(output.status.success(), "{}", path.display());
        String::from_utf8(output.stdout).unwrap().contains("libmpi")
    };
    assert!(needs_mpi(RANKDROP.as_ref()));
    assert!(!needs_mpi(&std::env::current_exe().unwrap().with_file_name("librankdrop.so")));
}
