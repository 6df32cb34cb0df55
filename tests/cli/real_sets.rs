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

#[test]
fn each_component_gets_a_sample_and_rational_ones_are_exact() {
    let hyperbola = run("sample - --json", "x*y = 1").json();
    let signs: Vec<_> = hyperbola["points"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it[0][0].as_str().unwrap().starts_with('-'))
        .collect();
    assert!(hyperbola["verdict"] == "nonempty" && signs.contains(&true) && signs.contains(&false));
    assert_eq!(run("sample - --json --any", "x*y = 1").json()["points"].as_array().unwrap().len(), 1);
    assert_has(
        &run("sample -", "(7^30*x - 1)^2 <= 0").ok(),
        &["1 real point, ", "Certainty: pro", "1/22539340290692258087863249\n"],
    );
    assert_has(&run("sample - --precision 100", "x^2 = 2, x > 0").ok(), &["1.41421356237309504880168872"]);
    assert_has(&run("sample -", "x^2 + y^2 < 2x*y").ok(), &["The set is empty"]);
    assert_eq!(run("sample - --json", r#"{"nonzero": ["x"]}"#).json()["points"].as_array().unwrap().len(), 2);
}

#[test]
fn a_set_is_refused_by_the_wrong_command() {
    run("solve -", "x^2 + y^2 < 1").fails(2, "\"rankdrop sample\" finds real points");
    run("solve -", "x^2 + y^2 = 1").fails(2, "\"rankdrop components\" describes");
    run("sample -", "minimize: x").fails(2, "has no objective");
    run("sample -", "characteristic: 7\nequations: x*y = 1").fails(2, "7");
    run("solve - --any", "x = 1").fails(2, "--any is for sample");
}

#[test]
fn a_plane_set_is_drawn_with_its_samples() {
    let folder = Folder::with(&[]);
    folder.run("sample - --plot set.svg", "x^2 + y^2 < 4, x^2 > 1").ok();
    assert_has(&folder.read("set.svg"), &[">feasible region<", ">sample ("]);
}

#[test]
fn one_parameter_has_intervals_and_two_have_a_picture() {
    let (folder, root) = (Folder::with(&[]), "parameters: a\nequations: x^2 = a^2 - 2");
    let summary = folder.run("classify -", root).ok();
    assert_has(
        &summary,
        &["\n  a^2-2\n", "3 open intervals", " -infinity  -1.41421356237 ", "Certainty: pro"],
    );
    let counts: String =
        summary.lines().rev().take(3).filter_map(|line| line.split(' ').next_back()).collect();
    assert_eq!(counts, "202");
    folder.run("classify - --plot regions.svg", root).fails(2, "two parameters");
    folder.run("classify -", "x^2 = 2").fails(2, "has none");

    let cubic = folder
        .run("classify - --json --plot regions.svg", "parameters: p, q\nequations: x^3 + p*x + q")
        .json();
    assert_eq!(cubic["boundary"][0], "4*p^3+27*q^2");
    assert_has(&folder.read("regions.svg"), &[">1 real point<", ">3 real points<", ">boundary<"]);
}
