//! All tests of the public interfaces, in one binary, since each more would link the library again. A word selects
//! some, as in `cargo test --test all solver::`.

mod cli;
mod components;
mod examples;
mod families;
mod header;
mod hosts;
mod input;
mod memory;
mod minimum;
mod optimization;
mod output;
mod pasted;
mod plot;
mod proof;
mod real;
mod real_support;
mod solver;
mod statement;
