//! Factors, rational points and components.

#[cfg(feature = "cli")]
mod command;
mod exact;
mod factors;
mod sets;
mod singular;

use rankdrop::{BigRational, InputFormat, Options, Problem, ProblemFile};

fn read(text: &str) -> Problem {
    ProblemFile::read_set(text.as_bytes(), InputFormat::Auto, &Options::new()).unwrap().problem
}

fn point(text: &str) -> Vec<BigRational> {
    text.split_whitespace().map(|number| number.parse().unwrap()).collect()
}
