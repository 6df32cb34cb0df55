//! Each command, its flags and its errors.

use std::io::Write;

use serde_json::Value;

use super::support::*;

const SAVED: &str = include_str!("../input/result-v1.json");
/// The problem of `SAVED`.
const TANGENT: &str = "variables: x, y\nmatrix: (x + 3)*(x - 1)^3, y - 2x";
const CIRCLE: &str = "variables: x, y\nminimize: x + y\nsubject to: x^2 + y^2 = 1";

#[test]
fn json_is_the_same_for_any_seed_method_start_and_thread_count() {
    let expected = SAVED.replace("\"bound-attained\"", "\"bound-attained\",\n \"certainty\": \"probable\"");
    for flags in [
        "",
        "--method auto",
        "--method homotopy",
        "--method=groebner --seed 3 -v",
        "--seed 7 --start column",
        "--start=row --threads 1",
        "--start staircase --threads 3 -v",
    ] {
        assert_eq!(run(&format!("solve - --json {flags}"), TANGENT).ok(), expected, "{flags}");
    }
}

#[test]
fn flags_choose_the_points_and_the_field() {
    assert_eq!(run("solve - --json --simple", TANGENT).json()["w"].to_string(), r#"["3","1"]"#);
    let modular = run("solve - --json --characteristic 65521", TANGENT).json();
    assert_eq!(modular["w"].to_string(), r#"["65518","2","1"]"#);
    assert_eq!(run("solve - --json", "x\n65521\nx^2-2").json()["w"][0], "65519");
    let overridden = run("solve - --json --characteristic 0", "x\n65521\nx^2-2");
    assert_has(&overridden.err, &["overrides the file's 65521"]);
    assert_eq!(overridden.json()["w"][0], "-2");
}

#[test]
fn points_come_as_json_as_csv_and_as_a_summary() {
    let problem = "variables: x[1,2], y\nequations: (4x[1,2]^2 + 1)*(x[1,2] - 3), y = 2/3";
    let json = run("points - --json --precision 50", problem).json();
    assert_eq!((&json["complete"], json["points"].as_array().unwrap().len()), (&Value::Bool(true), 3));
    let third = r#"{"center":[["0","0.5"],["0.6666666666666667","0"]],"radius":"1e-16","real":false}"#;
    assert_eq!(json["points"][2].to_string(), third);
    let folder = Folder::with(&[]);
    let summary = folder.run("points - -o points.csv", problem).ok();
    assert_has(&summary, &["3 certified points, 1 of them real", "Complete: ", "-0.5i  0.6666667"]);
    let headings =
        r#""re(x[1,2])","im(x[1,2])",re(y),im(y),radius,real,multiplicity,value,value_radius,undecided"#;
    assert_has(
        &folder.read("points.csv"),
        &[headings, "\n0,-0.5,0.66666666666666666667,0,1e-20,false,1,,,false\n"],
    );
    assert_has(
        &run("points - --optimize", CIRCLE).ok(),
        &["2 real critical points", "-1.41421356237  -0.707106781187"],
    );
    let close = run("points - --real", "variables: x\nequations: (x - 1/3)*(x - 1/3 - 1/10^30)").ok();
    assert_has(&close, &["0.333333333333333333333333333333333", "0.333333333333333333333333333334333"]);
}

#[test]
fn points_say_what_they_leave_out_and_a_saved_result_has_it() {
    let simple = run("points - --json", TANGENT);
    assert_has(&simple.err, &["1 multiple point"]);
    let simple = simple.json();
    assert_eq!((&simple["complete"], simple["points"].as_array().unwrap().len()), (&Value::Bool(false), 1));
    let folder = Folder::with(&[("saved.json", SAVED), ("tangent.txt", TANGENT), ("circle.txt", CIRCLE)]);
    let saved = folder.run("points saved.json --problem tangent.txt --json", "").json();
    assert_eq!(
        format!("{} {}", saved["points"][1]["center"], saved["points"][1]["multiplicity"]),
        r#"[["1","0"],["2","0"]] 3"#
    );
    folder.run("points saved.json --problem circle.txt", "").fails(2, "does not solve the problem");
    folder.run("points saved.json --optimize", "").fails(2, "need a problem with an objective");
    folder.run("points saved.json -o saved.json", "").fails(2, "cannot write");
    folder.run("points circle.txt --problem circle.txt", "").fails(2, "goes with a saved result");
    run("points -", "x\n65521\nx^2-2").fails(2, "only over Q");
}

#[test]
fn an_empty_set_is_a_result() {
    let problem = "variables: x, y\nequations: x*y - 1, x";
    let result = run("solve - --json --real", problem).json();
    assert_eq!(format!("{} {} {}", result["w"], result["v"], result["real"]), r#"["1"] [[],[]] []"#);
    assert_has(&run("solve -", problem).ok(), &["No isolated point"]);
}

#[test]
fn a_small_result_is_spelt_out() {
    let expected = "\
2 isolated points over the complex numbers
  1 of multiplicity 1
  1 of multiplicity 3
Completeness: bound-attained (the multiplicities add up to the bound)
Certainty: probable

There is one point for each root t of w, and t = x:
  w(t) = t^2 + 2*t - 3
  x = (-2*t + 6) / w'(t)
  y = (-4*t + 12) / w'(t)
w has 2 irreducible factors over Q, of degree 1, 1.

2 real points
   x   y  multiplicity
  -3  -6             1
   1   2             3

All coefficients: --json, --format maple|julia|singular|sage, or --output FILE
";
    assert_eq!(run("show - --real", SAVED).ok(), expected.replace("probable", "unproved"));
}

#[test]
fn a_large_result_does_not_flood_the_screen() {
    let factors: Vec<_> = (1..=60).map(|k| format!("(x - {k})")).collect();
    let problem = format!("variables: x, y\nequations: {}, y = 10^300*x", factors.join("*"));
    let saved = run("solve - --json", &problem).ok();
    let summary = run("show - --real", &saved).ok();
    assert!(summary.lines().count() < 45 && summary.lines().all(|line| line.len() <= 100), "{summary}");
    assert_has(&summary, &["60 real points", "30 more; --all", "60  6.00000000000e301", "--json"]);
    assert_has(&run("show - --real --all", &saved).ok(), &["35  3.50000000000e301"]);
}

#[test]
fn decimals_are_rounded_and_follow_the_precision() {
    let root = |square: &str, flags: &str| {
        run(&format!("solve - --real {flags}"), &format!("variables: x\nequations: x^2 = {square}")).ok()
    };
    assert_has(&root("2", ""), &[" -1.41421356237\n", " 1.41421356237\n"]);
    assert_has(
        &root("2", "--precision 200"),
        &[" 1.414213562373095048801688724209698078569671875376948073176"],
    );
    assert_has(&root("2e-6", ""), &[" -0.00141421356237\n"]);
    assert_has(&root("2e-12", ""), &[" 1.41421356237e-6\n"]);
    assert_has(&root("4/9", ""), &[" -2/3\n"]);
}

/// The cells of the summary's table of real points, without its headings.
fn table(flags: &str, problem: &str) -> Vec<Vec<String>> {
    let summary = run(&format!("solve - --time-limit 60 {flags}"), problem).ok();
    let lines = summary.lines().skip_while(|line| !line.contains(" real ")).skip(2);
    let rows = lines.take_while(|line| line.starts_with(' '));
    rows.map(|row| row.split_whitespace().map(str::to_owned).collect()).collect()
}

#[test]
fn close_points_get_the_digits_that_tell_them_apart() {
    let roots = |flags: &str, w: &str| table(flags, &format!("variables: x\nequations: {w}")).concat();
    // Only the close pairs get more digits.
    let pairs = roots("--real", "(x^2 - 2)*(x^2 - 2 - 1/10^30)*(x^2 - 3)");
    let expected =
        ["1.4142135623730950488016887242097", "1.4142135623730950488016887242101", "1.73205080757"];
    assert_eq!(pairs[3..], expected);
    assert_eq!(roots("--real", "(x - 1)*(x - 1 - 1/10^20)"), ["1", "1.000000000000000000010"]);

    let mut problems = vec!["x^2 - 2/10^80".to_owned(), "(x - 1)*((x - 1)^2 - 2/10^60)".to_owned()];
    // Some of these have boxes that are disjoint and yet too wide for the digit that differs.
    problems.extend((56..68).map(|bits| format!("(x^2 - 2)*(x^2 - 2 - 1/2^{bits})")));
    for w in &problems {
        for flags in ["--real", "--real --precision 0"] {
            let mut shown = roots(flags, w);
            shown.iter_mut().for_each(|x| *x = x.trim_end_matches(['0', '.']).to_owned());
            assert!(shown.len() > 1 && shown.windows(2).all(|pair| pair[0] != pair[1]), "{w}: {shown:?}");
        }
    }
}

#[test]
fn points_that_differ_in_another_coordinate_need_no_more_digits() {
    let rows = table("--real", "variables: x, y\nequations: y^2 = 2, x = 2 + y/10^30");
    assert_eq!(rows, [["2.00000000000", "-1.41421356237"], ["2.00000000000", "1.41421356237"]]);
}

#[test]
fn close_values_are_told_apart_and_equal_ones_look_equal() {
    let values = |objective: &str| -> Vec<String> {
        let rows = table("--optimize", &format!("variables: x\nminimize: {objective}"));
        rows.into_iter().map(|mut row| row.remove(0)).collect()
    };
    // The minima are about 3 ∓ √2/10^30.
    let close = values("(x^2 - 2)^2 + 3 + x/10^30");
    assert_eq!(close[..2], ["2.9999999999999999999999999999986", "3.0000000000000000000000000000014"]);
    let tied = values("(x^2 - 2)^2");
    assert!(tied[0].starts_with("0.e-") && tied[0] == tied[1] && tied[2] == "4", "{tied:?}");
}

#[test]
fn optimization_sorts_the_points_and_says_what_the_list_means() {
    let summary = run("solve - --optimize --critical-values", CIRCLE).ok();
    let rows = "  -1.41421356237  -0.707106781187  -0.707106781187\n   1.41421356237   0.707106781187";
    assert_has(&summary, &[rows, "\nvalue^2 - 2\n"]);
    assert_has(
        &summary.replace('\n', " "),
        &["singular points", "need not hold the global minimum", "rankdrop minimize"],
    );
}

#[test]
fn a_minimum_and_a_maximum_come_with_a_verdict() {
    // The least value is at a corner, and the greatest inside an edge.
    let problem = "variables: x, y\nobjective: y - x^2\nsubject to: -1 <= x <= 2, 0 <= y <= 1";
    for (command, headline, answer) in [
        (
            "minimize",
            "The minimum is -4\nVerdict: global (",
            r#""global" ["-4","-4"] [[["2","2"],["0","0"]]]"#,
        ),
        ("maximize", "The maximum is 1\nVerdict: global (", r#""global" ["1","1"] [[["0","0"],["1","1"]]]"#),
    ] {
        let summary = run(&format!("{command} -"), problem).ok();
        assert_has(&summary, &[headline, "\n1 point found with this value\n  value  x  y\n"]);
        let found = run(&format!("{command} - --json"), problem).json();
        assert_eq!(format!("{} {} {}", found["verdict"], found["value"], found["points"]), answer);
        for flags in ["--method homotopy --seed 5", "--method groebner --threads 1"] {
            assert_eq!(run(&format!("{command} - --json {flags}"), problem).json(), found, "{flags}");
        }
    }
    assert_has(&run("minimize - -v", problem).err, &["\nfaces "]);
    assert_has(&run("minimize - --precision 100", CIRCLE).ok(), &["is -1.41421356237309504880168872"]);
}

#[test]
fn a_missing_minimum_has_its_verdict() {
    for (problem, verdict, headline) in [
        ("minimize: x^3 - 3x", "unbounded", "There is no minimum: the objective is unbounded below\n"),
        ("minimize: 2 + 1/x^2", "infimum", "The infimum is 2; no point attains it\n"),
        ("minimize: x\nsubject to: x^2 <= 1, x >= 2", "infeasible", "No real point meets the constraints\n"),
    ] {
        let problem = format!("variables: x\n{problem}");
        assert!(run("minimize -", &problem).ok().starts_with(&format!("{headline}Verdict: {verdict} (")));
        assert_eq!(run("minimize - --json", &problem).json()["verdict"], verdict);
    }
}

#[test]
fn a_minimum_can_be_saved() {
    let folder = Folder::with(&[("circle.txt", CIRCLE)]);
    assert_has(
        &folder.run("minimize circle.txt -o least.json", "").ok(),
        &["The minimum is -1.41421356237\n"],
    );
    assert_eq!(folder.read("least.json"), folder.run("minimize circle.txt --json", "").ok());
}

#[test]
fn an_optimum_needs_an_objective_of_the_same_sense_over_q() {
    run("maximize -", CIRCLE).fails(2, "standard input: the problem says \"minimize\"");
    run("minimize -", &CIRCLE.replace("minimize", "maximize")).fails(2, "run rankdrop maximize");
    run("minimize -", TANGENT).fails(2, "no objective to minimize");
    run("minimize -", &format!("{CIRCLE}\ncharacteristic: 65521")).fails(2, "65521");
}

#[test]
fn inequalities_select_among_the_real_points() {
    let problem = "variables: x\nobjective: x^4/4 - x^2/2\nsubject to: x > 0";
    let folder = Folder::with(&[("problem.txt", problem)]);
    let saved = folder.run("solve problem.txt --json", "").ok();
    for (words, heading) in [
        ("solve problem.txt --real", "\n1 feasible real point\n"),
        ("show - --problem problem.txt --real", "\n1 feasible real point\n"),
        ("solve problem.txt --optimize", "\n1 feasible real critical point\n"),
    ] {
        assert_has(&folder.run(words, &saved).ok(), &[heading, "The inequalities leave out 2 real points."]);
    }
    assert_has(&folder.run("show - --real", &saved).ok(), &["\n3 real points\n"]);
    let selected = run("solve - --real --json", problem);
    assert_eq!(selected.err, "note: the inequalities leave out 2 real points.\n");
    assert_eq!(selected.json()["real"].to_string(), r#"[[["1","1"]]]"#);
}

#[test]
fn spare_conditions_are_noted_only_if_they_leave_no_point() {
    let notes = |equations: &str| run("solve -", &format!("variables: x, y\nequations: {equations}")).err;
    assert_has(&notes("x = 1, y = 2, x*y = 3"), &["more conditions than variables", "may be a slip"]);
    assert_eq!(notes("x = 1, y = 2, x*y = 2") + &notes("x*y - 1, x"), "");
    assert!(!notes("x*y, x*y^2, x^2*y").contains("slip"));
}

#[test]
fn a_curve_of_critical_points_is_noted_beside_the_result() {
    let problem = "variables: x, y\nminimize: (x^2 + y^2 - 1)^2";
    for method in ["auto", "homotopy"] {
        let noted = run(&format!("solve - --optimize --json --method {method}"), problem);
        assert_has(&noted.err, &["positive-dimensional"]);
        assert_eq!(noted.json()["critical_points"][0]["value"].to_string(), r#"["1","1"]"#);
    }
    assert_eq!(run("solve - --quiet", problem).err, "");
    assert_eq!(run("solve -", CIRCLE).err, "");
}

#[test]
fn a_curve_that_a_groebner_basis_shows_is_noted_too() {
    let noted = run("solve - -v --method groebner", "variables: x, y\nequations: x*y, x*y^2");
    assert_has(&noted.err, &["note: the solutions include a positive-dimensional component"]);
}

#[test]
fn verbose_reports_the_method_its_stages_and_any_branches() {
    let homotopy = run("solve - -v --start column", CIRCLE).err;
    assert_has(&homotopy, &["method: homotopy (", "\ncolumn start: ", "\nbranches ", "\ntotal "]);
    for flags in ["", "--method groebner"] {
        let basis = run(&format!("solve - -v {flags}"), CIRCLE).err;
        assert_has(&basis, &["method: groebner (", "\ngroebner ", "\nfglm ", "\ntotal "]);
        assert!(!basis.contains("branches") && !basis.contains("()"), "{basis}");
    }
    assert_has(&run("solve - -v", "variables: x, y\nequations: x, 0").err, &["method: none"]);
}

#[test]
fn bounds_need_no_solve() {
    let problem = "variables: x, y\nmatrix: x^2, y^2, x*y; x^3, y^3, x^3 + y";
    let bounds = run("bounds - --json", problem).json();
    assert_eq!([&bounds["column"], &bounds["row"], &bounds["least"]], ["27", "19", "19"]);
    assert_eq!([&bounds["column_curve"], &bounds["row_curve"]], ["48", "37"]);
    assert_has(&run("bounds -", problem).ok(), &["at most 19\n", "c  = 27"]);
}

#[test]
fn a_saved_result_is_verified_and_a_changed_digit_is_caught() {
    let folder = Folder::with(&[("circle.txt", CIRCLE), ("tangent.txt", TANGENT)]);
    assert_has(
        &folder.run("solve circle.txt -o result.json", "").ok(),
        &["The exact result is in result.json"],
    );
    assert_has(&folder.run("verify circle.txt result.json", "").ok(), &["Verdict over Q: complete"]);
    assert_eq!(folder.run("verify tangent.txt - --json", SAVED).json()["verdict"], "solutions");
    let changed = folder.run("verify tangent.txt -", &SAVED.replace("12", "13"));
    assert!(changed.status == Some(1) && changed.out.contains("refuted"), "{changed:?}");
    folder.run("verify tangent.txt -", &SAVED.replace("-3", "-4")).fails(2, "the result is damaged");
    let solved = folder.run("solve circle.txt --optimize --format maple", "").ok();
    assert_eq!(
        folder.run("show result.json --problem circle.txt --optimize --format maple", "").ok(),
        solved
    );
}

#[test]
fn an_output_file_is_replaced_only_by_a_whole_result() {
    let folder = Folder::with(&[("out.json", "old"), ("circle.txt", CIRCLE)]);
    folder.run("solve - -o out.json --time-limit 0.05", LONG).fails(3, "time limit of 0.05 s");
    assert_eq!((folder.read("out.json").as_str(), folder.file_count()), ("old", 2));
    folder.run("solve - -o missing/out.json", LONG).fails(2, "cannot write missing/out.json");
    folder.run("solve - -o .", LONG).fails(2, "it names a folder");
    folder.run("solve circle.txt -o ./circle.txt", "").fails(2, "the problem's own file");
    folder.run("show - -o out.json", SAVED).ok();
    assert_eq!((folder.read("out.json").as_str(), folder.file_count()), (SAVED, 2));
    folder.run("show out.json -o out.jl", "").ok();
    assert_has(&folder.read("out.jl"), &["w = BigInt[-3, 2, 1]"]);
}

#[test]
fn bad_usage_and_input_exit_with_2() {
    for (words, message) in [
        ("", "a command is missing"),
        ("slove -", "unknown command \"slove\""),
        ("solve", "takes one problem file"),
        ("solve - --jsno", "unknown option --jsno"),
        ("solve - --threads many", "--threads takes a whole number"),
        ("solve - --seed", "missing argument"),
        ("solve - --start diagonal", "auto, column, row or staircase"),
        ("solve - --method f4", "auto, homotopy or groebner"),
        ("solve - --method groebner --start row", "start"),
        ("bounds - --method groebner", "--method is for solve"),
        ("solve - --json --format maple", "two different formats"),
        ("solve - --precision 100", "--precision needs --real"),
        ("solve - --optimize", "need a problem with an objective"),
        ("solve - --real --characteristic 65521", "no real points"),
        ("solve - --characteristic 65520", "prime"),
        ("solve absent.json", "cannot read absent.json"),
        ("solve - --input-format json", "standard input: invalid JSON"),
        ("minimize - --simple", "--simple is for solve, not for minimize"),
        ("minimize - --format maple", "write a summary or json"),
        ("bounds - --real", "--real is for solve, points and show"),
        ("points - --monic", "--monic is for solve and show"),
        ("points - --format maple", "points writes a summary, json or csv"),
        ("solve - --format csv", "only points writes csv"),
        ("show - --optimize", "--problem FILE"),
        ("verify - -", "only one file"),
    ] {
        run(words, TANGENT).fails(2, message);
    }
}

#[test]
fn limits_exit_with_3() {
    run("solve -", "variables: x\nmatrix: x^1000000000").fails(3, "line 2, column 10: the exponent is above");
    for method in ["auto", "homotopy", "groebner"] {
        run(&format!("solve - --memory-limit 1M --method {method}"), LONG).fails(3, "memory-limit");
    }
}

#[test]
fn help_and_version_go_to_standard_output() {
    assert_has(&run("solve --help", "").ok(), &["Usage:", "--method", "--time-limit"]);
    assert_eq!(run("--version", "").ok(), format!("rankdrop {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::with(&[("result.json", SAVED)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = folder.command("show result.json --json --verbose");
    assert_eq!(command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap().code(), Some(0));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_links_stay_links() {
    let folder = Folder::with(&[("target.json", "old")]);
    folder.run("show - -o /dev/full", SAVED).fails(1, "cannot write /dev/full");
    std::os::unix::fs::symlink("target.json", folder.path("link.json")).unwrap();
    folder.run("show - -o link.json", SAVED).ok();
    assert!(folder.path("link.json").is_symlink());
    assert_eq!(folder.read("target.json"), SAVED);
}

#[cfg(unix)]
#[test]
fn ctrl_c_exits_with_130_and_leaves_the_output_alone() {
    let folder = Folder::with(&[("out.json", "old")]);
    let mut child = folder.command("solve - -o out.json").spawn().unwrap();
    // More than a pipe holds, so the command is running once this is written.
    child.stdin.take().unwrap().write_all(format!("{LONG}\n#{}", " ".repeat(1 << 21)).as_bytes()).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(100));
    // SAFETY: the process is our child, and it has not been waited for.
    assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) }, 0);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(130), 0));
    assert_eq!((folder.read("out.json").as_str(), folder.file_count()), ("old", 1));
}

#[test]
fn a_problem_on_the_command_line_is_solved_and_plotted() {
    let folder = Folder::with(&[("a=b", "y = 7")]);
    let run = |words: &[&str]| {
        let output = folder.command("").args(words).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    for (command, legend) in
        [("solve", "least critical value"), ("minimize", ">minimum<"), ("points", "real point (2)")]
    {
        let (status, printed) =
            run(&[command, "minimize: x + y; subject to: x^2 + y^2 = 1", "--plot", "p.svg"]);
        assert!(status == 0 && printed.contains("note: found 2 variables: x, y"), "{printed}");
        assert!(folder.read("p.svg").contains(legend), "{command}");
    }
    assert_eq!(run(&["solve", "x^2 = -1, y = x", "-o", "r.json"]).0, 0);
    assert_eq!(run(&["show", "r.json", "--plot", "p.svg", "--axes", "y"]).0, 0);
    assert!(folder.read("p.svg").contains("Im y") && folder.read("p.svg").contains("non-real point (2)"));
    // A file of that name comes first, and a missing file is not taken for a problem.
    assert!(run(&["solve", "a=b"]).1.contains("found 1 variable: y"));
    for (words, expected) in [
        (&["solve", "a+b.txt"][..], "cannot read a+b.txt"),
        (&["solve", "x^2 = "], "the problem on the command line: equation 1"),
        (&["solve", LONG, "--plot", "p.svg", "--axes", "w"], "the axis \"w\" is no variable"),
        (&["solve", LONG, "--plot", "p.png"], "must end in .svg"),
        (&["solve", LONG, "--axes", "x"], "--axes needs --plot"),
        (&["solve", LONG, "--plot", "p.svg", "--characteristic", "7"], "needs characteristic 0"),
    ] {
        let (status, printed) = run(words);
        assert!(status == 2 && printed.contains(expected), "{printed}");
    }
}
