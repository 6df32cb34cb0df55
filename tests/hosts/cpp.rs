//! The C++ binding. What its programs test is in `cpp/`.

use std::fs;

use super::support::{Example, Executable, files_in, run_quietly, source};
use super::{header, transcript};

#[test]
fn reaches_the_whole_abi() {
    let code: String =
        files_in("bindings/cpp/rankdrop").iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let words = || code.split(|c: char| !c.is_alphanumeric() && c != '_');
    header::assert_all_reached(
        &words().filter_map(|word| word.strip_prefix("rankdrop_")).map(String::from).collect(),
    );
    for constant in header::named_constants().keys() {
        assert!(words().any(|word| word == format!("RANKDROP_{constant}")), "{constant} is missing");
    }
}

#[test]
#[ignore = "needs a C++ compiler"]
fn first_example_of_the_docs() {
    Example::check_compiled("cpp");
}

#[test]
#[ignore = "needs a C++ compiler"]
fn same_results_as_rust() {
    let executable = Executable::build(&source("tests/hosts/cpp/transcript.cpp"));
    transcript::assert_matches(&run_quietly(executable.command().args(transcript::problems())));
}

#[test]
#[ignore = "needs a C++ compiler and Valgrind"]
fn exceptions_lifetimes_and_jobs() {
    let executable = Executable::build(&source("tests/hosts/cpp/binding.cpp"));
    assert_eq!(run_quietly(executable.under_valgrind().arg(source("tests/hosts/slow.txt"))), "");
}

#[test]
#[ignore = "needs a C++ compiler"]
fn samples_and_verdicts() {
    let executable = Executable::build(&source("tests/hosts/cpp/real_sets.cpp"));
    assert_eq!(run_quietly(&mut executable.command()), "");
}

#[test]
#[ignore = "needs a C++ compiler"]
fn families() {
    assert_eq!(run_quietly(&mut Executable::build(&source("tests/hosts/cpp/families.cpp")).command()), "");
}

#[test]
#[ignore = "needs a C++ compiler and Valgrind"]
fn factors_exact_numbers_and_components() {
    let executable = Executable::build(&source("tests/hosts/cpp/components.cpp"));
    let expected = "1 2 1/4\n2 - sqrt(2); 3/4; 2 + sqrt(2); 256 1\n2124 2214 1 4\n";
    assert_eq!(run_quietly(&mut executable.under_valgrind()), expected);
}
