//! Global minima: known answers, traps for a false `global`, random problems, and limits.

mod known_answers;
mod large;
mod limits;
mod random_problems;
mod regions;
mod samples;
mod support;
mod traps;
