//! Optima, samples and regions.

use std::io::Write;

use super::support::{Folder, Run, assert_has, run};

/// Its faces take minutes, and a feasible point is easy to find.
const LONG_SEARCH: &str = "minimize: (x + 2y - z + 1)^9*(x - y)^3 + (3x - y + z)^12 + (y + 5z - x*y)^6 + x^11 - y^7*z^5\n\
                           subject to: x^8 + y^8 + z^8 + x*y*z <= 7, x^7 - y^5*z^2 + z^7 + y <= 3";

#[test]
fn a_bare_expression_is_the_objective() {
    for (command, problem, headline) in [
        ("minimize", "x^4 - 4x", "The minimum is -3\n"),
        ("minimize", "x^4 -\n  4x;\n", "The minimum is -3\n"),
        ("maximize", "x + y, x^2 + y^2 <= 2", "The maximum is 2\n"),
        ("minimize", "x + y\nx >= 1\ny = 2x", "The minimum is 3\n"),
        ("maximize", "x, x < 1/3", "The supremum is 1/3; no point attains it\n"),
    ] {
        assert_has(&run(&format!("{command} -"), problem).ok(), &[headline, "\nCertainty: pro"]);
    }
    // These are systems of equations.
    for problem in ["x^2 - 1, y^2 - 2", "x^2 = 2", "x^2 - 1\ny - x", "x >= 0, x^2"] {
        run("minimize -", problem).fails(2, "no objective to minimize");
    }
}

#[test]
fn an_objective_may_stand_beside_a_matrix() {
    let nearest = "minimize: (a - 3)^2 + 2b^2 + (c - 1)^2\nmatrix: a, b; b, c\nrank: 1";
    assert_has(&run("minimize -", nearest).ok(), &["The minimum is 1\n", "1  3  0  0\n"]);
}

#[test]
fn a_limit_leaves_the_best_point_so_far() {
    let folder = Folder::with(&[("out.json", "old")]);
    let Run { status, out, err } = folder.run("minimize - --time-limit 0.3", LONG_SEARCH);
    assert_eq!(status, Some(3));
    assert_has(&out, &["Verdict: unproved (", "face", "Certainty: unproved\n"]);
    assert_has(&err, &["time limit of 0.3 s"]);
    let stopped = folder.run("minimize - --time-limit 0.1 -o out.json", LONG_SEARCH);
    assert_has(&stopped.out, &[r#""verdict": "unproved""#]);
    assert_eq!((stopped.status, folder.read("out.json").as_str()), (Some(3), "old"));
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_leaves_the_best_point_so_far() {
    let folder = Folder::with(&[]);
    let mut child = folder.command("minimize - --json").spawn().unwrap();
    child.stdin.take().unwrap().write_all(LONG_SEARCH.as_bytes()).unwrap();
    // Reading takes far less than these ticks of processor time.
    super::support::wait_until(|| {
        let status = std::fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
        status.split(' ').nth(13).unwrap().parse::<u64>().unwrap() >= 20
    });
    // SAFETY: the process is our child, and it has not been waited for.
    assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) }, 0);
    let Run { status, out, err } = Run::of(child);
    assert_eq!((status, err.lines().last()), (Some(130), Some("rankdrop: interrupted")));
    assert_has(&out, &[r#""verdict": "unproved""#]);
}
