//! Real C programs, linked to the shared library. What they test is in `c/`.

use super::support::{Example, Executable, run_quietly, source};
use super::transcript;

fn build(name: &str) -> Executable {
    Executable::build(&source(&format!("tests/hosts/c/{name}.c")))
}

/// The library prints nothing, so a program that passes prints nothing.
fn assert_passes(command: &mut std::process::Command) {
    assert_eq!(run_quietly(command.arg(source("tests/hosts/slow.txt"))), "");
}

#[test]
fn first_example_of_the_docs() {
    Example::check_compiled("c");
}

#[test]
fn same_results_as_rust() {
    transcript::assert_matches(&run_quietly(build("transcript").command().args(transcript::problems())));
}

#[test]
fn errors_and_lifetimes() {
    assert_passes(&mut build("errors").command());
}

#[test]
fn samples_and_verdicts() {
    assert_passes(&mut build("real_sets").command());
}

#[test]
fn jobs_and_threads() {
    assert_passes(&mut build("jobs").command());
}

#[test]
fn fork_signals_rounding_and_limits() {
    assert_passes(&mut build("guest").command());
}

#[test]
#[cfg(target_os = "linux")]
fn any_limit_on_the_address_space_gives_the_answer_or_the_limit_status() {
    assert_passes(&mut build("address_space").command());
}

/// `guest.c` is left out: Valgrind has no floating-point traps, and cannot run under its memory cap.
#[test]
#[ignore = "needs Valgrind"]
fn clean_under_valgrind() {
    transcript::assert_matches(&run_quietly(
        build("transcript").under_valgrind().args(transcript::problems()),
    ));
    assert_passes(&mut build("errors").under_valgrind());
    assert_passes(&mut build("jobs").under_valgrind());
    assert_passes(&mut build("real_sets").under_valgrind());
}
