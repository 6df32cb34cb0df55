//! The examples, run as their comments say. The reference values come from Singular.
#![cfg(feature = "cli")]

use std::process::Command;

use rankdrop::BigRational;
use serde_json::Value;

fn solve(name: &str) -> Value {
    let root = env!("CARGO_MANIFEST_DIR");
    let text = std::fs::read_to_string(format!("{root}/examples/{name}")).unwrap();
    let (_, words) = text.lines().find_map(|line| line.split_once("  rankdrop ")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_rankdrop"));
    let output = command.current_dir(root).args(words.split(' ')).arg("--json").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn assert_near(sides: &[Value], expected: &[f64]) {
    assert_eq!(sides.len(), expected.len());
    for (side, &x) in sides.iter().zip(expected) {
        let [low, high] = [x - 1e-13, x + 1e-13].map(|end| BigRational::from_float(end).unwrap());
        for end in list(side) {
            let end: BigRational = end.as_str().unwrap().parse().unwrap();
            assert!(low < end && end < high, "{side} is not at {x}");
        }
    }
}

#[test]
fn nearest_point() {
    let result = solve("nearest-point.txt");
    assert_eq!(list(&result["w"]).len() - 1, 6);
    let [nearest, farthest] = list(&result["critical_points"]) else { panic!("{result}") };
    assert_near(list(&nearest["point"]), &[0.444294122756206, 1.066450174146434, 2.15973694023149]);
    assert_near(
        &[nearest["value"].clone(), farthest["value"].clone()],
        &[3.997778063453644, 45.35789621220131],
    );
}

#[test]
fn constrained_minimum() {
    let result = solve("constrained-minimum.txt");
    let describe = |critical: &Value| {
        let point: Vec<_> = list(&critical["point"]).iter().map(|side| side[0].as_str().unwrap()).collect();
        format!("{} {} {}", critical["level"], critical["value"], point.join(","))
    };
    let mut found: Vec<_> = list(&result["critical_points"]).iter().map(describe).collect();
    assert!(found.is_sorted_by_key(|line| &line[..1]));
    found.sort();
    let least = ["0,3,3", "3,0,3", "3,3,0"].map(|point| format!(r#"0 ["0","0"] {point}"#));
    let greatest = ["1,1,4", "1,4,1", "4,1,1"].map(|point| format!(r#"1 ["4","4"] {point}"#));
    assert_eq!(found, [least, greatest].concat());
    assert_eq!(result["critical_values"].to_string(), r#"["0","-4","1"]"#);
}

#[test]
fn multiparameter_eigenvalues() {
    let result = solve("multiparameter-eigenvalues.txt");
    assert_eq!((list(&result["w"]).len() - 1, result["completeness"].as_str()), (6, Some("bound-attained")));
    let [first, second] = list(&result["real"]) else { panic!("{result}") };
    assert_near(list(first), &[-3.39678192605614, 1.531948361307671]);
    assert_near(list(second), &[-0.575026134101524, -3.641300444627681]);
}

#[test]
fn cheapest_crate() {
    let result = solve("cheapest-crate.txt");
    let ([point], side) = (list(&result["points"]), (20.0f64 / 3.0).sqrt()) else { panic!("{result}") };
    assert_eq!(result["verdict"], "global");
    assert_near(list(point), &[side, side, 1.5]);
    assert_near(&[result["value"].clone()], &[20.0 + 12.0 * side]);
}

#[test]
fn planar_platform() {
    let result = solve("planar-platform.txt");
    assert_eq!(list(&result["w"]).len() - 1, 6);
    let [first, second] = list(&result["real"]) else { panic!("{result}") };
    assert_near(list(first), &[-14.8420466749046, 2.17109430931808, 0.976288466853302, 0.216473623079645]);
    assert_near(list(second), &[-8.49238266630291, 12.36444243179116, 0.541934173349833, -0.840420937242542]);
}

#[test]
fn blood_groups() {
    let result = solve("blood-groups.txt");
    assert_eq!(list(&result["w"]).len() - 1, 4);
    let [estimate] = list(&result["real"]) else { panic!("{result}") };
    assert_near(list(estimate), &[0.265005080849343, 0.072597610352353, 0.662397308798304]);
}

/// Each `$ rankdrop` line of the tutorial prints the lines that follow it.
#[test]
fn the_tutorial_shows_real_output() {
    let root = env!("CARGO_MANIFEST_DIR");
    let page = std::fs::read_to_string(format!("{root}/docs/tutorial.md")).unwrap();
    let sessions: Vec<&str> = page.split("$ rankdrop ").skip(1).collect();
    assert_eq!(sessions.len(), 7);
    for session in sessions {
        let (words, shown) = session.split_once("```").unwrap().0.split_once('\n').unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_rankdrop"));
        let output = command.current_dir(root).args(words.split(' ')).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert!(shown.split("...\n").all(|part| printed.contains(part)), "{printed}");
    }
}

#[test]
fn himmelblau_and_its_picture() {
    let (root, folder) = (env!("CARGO_MANIFEST_DIR"), tempfile::tempdir().unwrap());
    assert_eq!(solve("himmelblau.txt")["verdict"], "global");
    let (mut command, path) = (Command::new(env!("CARGO_BIN_EXE_rankdrop")), folder.path().join("new.svg"));
    command
        .current_dir(root)
        .args(["minimize", "examples/himmelblau.txt", "--plot"])
        .arg(&path)
        .output()
        .unwrap();
    assert!(std::fs::read(path).unwrap() == std::fs::read(format!("{root}/docs/minimum.svg")).unwrap());
}

/// The commands run in order, with the nearest point as `problem.txt`, and the problems can be read.
#[test]
fn every_command_and_problem_in_the_docs_works() {
    let (root, folder) = (std::path::Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir().unwrap());
    std::fs::copy(root.join("examples/nearest-point.txt"), folder.path().join("problem.txt")).unwrap();
    let run = |line: &str| {
        let line = line.replacen("rankdrop", env!("CARGO_BIN_EXE_rankdrop"), 1);
        let line = line.replace(" examples/", &format!(" {}/examples/", root.display()));
        let output = Command::new("sh").current_dir(&folder).args(["-c", &line]).output().unwrap();
        assert!(output.status.success(), "{line}\n{}", String::from_utf8_lossy(&output.stderr));
    };
    run("rankdrop solve problem.txt -o result.json");
    let (pages, mut count) = (root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()), 0);
    for path in pages.chain([root.join("README.md")]) {
        let page = std::fs::read_to_string(&path).unwrap();
        for (language, block) in page.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n')) {
            if language == "sh" {
                count += block.lines().filter(|line| line.starts_with("rankdrop ")).map(run).count();
            } else if path.ends_with("input.md") && !block.starts_with("rankdrop:") {
                run(&format!("rankdrop solve - <<'END'\n{block}END"));
            }
        }
    }
    assert!(count >= 20, "{count}");
}
