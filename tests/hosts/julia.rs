//! The Julia package, in real Julia: the command in `$JULIA`, or else `julia`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Command, Stdio};

use super::header::{self, is_handle};
use super::packaging::with_quick_builds;
use super::support::{
    Example, compiler, read, run, run_quietly, shared_library, source, tool, with_deadline,
};
use super::transcript;

/// Julia with the package as its project, and a depot that is not the user's.
fn julia() -> Command {
    let mut command = tool("JULIA", "julia");
    command
        .args(["--startup-file=no", "--color=no", "--depwarn=error"])
        .env("JULIA_PROJECT", source("bindings/julia"))
        .env("JULIA_DEPOT_PATH", format!("{}/julia:", env!("CARGO_TARGET_TMPDIR")))
        .env("JULIA_NUM_THREADS", "2")
        .env("RANKDROP_LIBRARY", shared_library());
    command
}

#[test]
fn signatures_match_the_header_and_reach_all_of_it() {
    let (code, functions) = (read("bindings/julia/src/native.jl"), header::functions());
    let mut used = BTreeSet::from(["abi_version", "last_status", "last_message"].map(String::from));
    for line in code.lines().filter_map(|line| line.strip_prefix("@native ")) {
        let name = line.split_once('(').unwrap().0;
        let function = &functions[name];
        let parameters = function.parameters.iter().map(|kind| match kind.as_str() {
            "char*" => "Cstring",
            "char**" => "Ptr{Cstring}",
            "int64_t*" | "rankdrop_node*" => "Ptr{Int64}",
            _ if is_handle(kind) => "Handle",
            _ => number_type(kind),
        });
        let returns = match function.returns.as_str() {
            "char*" => "String",
            "char**" => "Strings",
            "rankdrop_status" => "Status",
            kind if is_handle(kind) => &kind["rankdrop_".len()..kind.len() - 1],
            kind => number_type(kind),
        };
        assert_eq!(line, format!("{name}({})::{returns}", parameters.collect::<Vec<_>>().join(", ")));
        used.extend([name.to_owned(), format!("{returns}_free")]);
    }
    header::assert_all_reached(&used);
}

fn number_type(kind: &str) -> &'static str {
    match kind {
        "int64_t" | "rankdrop_node" => "Int64",
        "int32_t" => "Int32",
        "double" => "Float64",
        _ => panic!("no Julia type for {kind}"),
    }
}

#[test]
fn constants_and_version_match_the_librarys() {
    let code = read("bindings/julia/src/native.jl") + &read("bindings/julia/src/library.jl");
    let mut constants = BTreeMap::new();
    for (name, value) in code.lines().filter_map(|line| line.strip_prefix("const ")?.split_once(" = ")) {
        if let Ok(number) = value.parse() {
            constants.insert(name.to_owned(), number);
        } else if let Some(members) = value.strip_prefix('(') {
            for (member, number) in
                members.trim_end_matches(')').split(", ").filter_map(|pair| pair.split_once(" = "))
            {
                // A keyword is written as var"global".
                let member = member.trim_start_matches("var\"").trim_end_matches('"');
                constants.insert(format!("{name}_{}", member.to_uppercase()), number.parse().unwrap());
            }
        }
    }
    assert_eq!(constants, header::named_constants());
    assert!(read("bindings/julia/Project.toml").contains(concat!(
        "version = \"",
        env!("CARGO_PKG_VERSION"),
        "\""
    )));
}

#[test]
#[ignore = "needs Julia"]
fn first_example_of_the_docs() {
    let example = Example::of("julia", "julia");
    assert_eq!(run(julia().args(["-e", &example.code])), example.output);
}

#[test]
#[ignore = "needs Julia"]
fn every_example_of_the_docs_runs() {
    let (page, folder) = (read("docs/julia.md"), tempfile::tempdir().unwrap());
    let blocks = page.split("```julia\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let code: String = blocks.filter(|block| !block.contains("Pkg.")).collect();
    run(julia().current_dir(&folder).args(["-e", &code]));
    assert!(folder.path().join("points.csv").exists());
}

#[test]
#[ignore = "needs Julia"]
fn same_results_as_rust() {
    transcript::assert_matches(&run(julia()
        .arg(source("tests/hosts/julia/transcript.jl"))
        .args(transcript::problems())));
}

#[test]
#[ignore = "needs Julia"]
fn the_packages_own_tests() {
    assert!(run(julia().arg(source("bindings/julia/test/runtests.jl"))).contains("Test Summary"));
}

#[test]
#[ignore = "needs Julia"]
fn ctrl_c_stops_a_solve_and_the_session_goes_on() {
    let mut command = julia();
    command.arg(source("tests/hosts/julia/interrupt.jl")).arg(source("tests/hosts/slow.txt"));
    let mut child = with_deadline(&mut command).stdout(Stdio::piped()).spawn().unwrap();
    let (mut output, mut printed) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    output.read_line(&mut printed).unwrap();
    // SAFETY: this only signals our own child, which has not been waited for.
    unsafe { libc::kill(child.id() as _, libc::SIGINT) };
    output.read_to_string(&mut printed).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(printed, "solving\nInterruptException()\nthreads left: 0\nthen 2 points\n");
}

#[test]
#[ignore = "needs Julia"]
fn refuses_a_library_with_another_abi() {
    let folder = tempfile::tempdir().unwrap();
    let (code, library) = (folder.path().join("other.c"), folder.path().join("other.so"));
    fs::write(&code, "int rankdrop_abi_version(void) { return 99; }\n").unwrap();
    run_quietly(compiler(&code).args(["-shared", "-fPIC", "-o"]).arg(&library));
    assert!(failure_on_loading(&library).contains("has ABI version 99"));
    assert!(failure_on_loading(&folder.path().join("missing.so")).contains("RANKDROP_LIBRARY"));
}

fn failure_on_loading(library: &Path) -> String {
    let output = julia().env("RANKDROP_LIBRARY", library).args(["-e", "using Rankdrop"]).output().unwrap();
    assert!(!output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

#[test]
#[ignore = "needs Julia"]
fn builds_the_library_of_its_checkout() {
    let example = Example::of("julia", "julia");
    let mut command = julia();
    let (_lock, target) = with_quick_builds(&mut command);
    let library = target.join("release").join(shared_library().file_name().unwrap());
    let _ = fs::remove_file(&library);
    assert_eq!(run(command.env_remove("RANKDROP_LIBRARY").args(["-e", &example.code])), example.output);
    assert!(library.exists());
}
