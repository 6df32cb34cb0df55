//! `cargo bench` times the kernels and whole solves. `cargo bench -- WORD` runs the rows that contain
//! WORD, and `RANKDROP_SIMD` picks a narrower instruction set.

mod kernels;
mod solves;

// The kernels are private to the library, so their layers are compiled here again.
#[allow(unused)]
#[path = "../../src/arith/mod.rs"]
mod arith;
#[allow(unused)]
#[path = "../../src/control/mod.rs"]
mod control;
#[allow(unused)]
#[path = "../../src/error.rs"]
mod error;
#[allow(unused)]
#[path = "../../src/limits.rs"]
mod limits;
#[allow(unused)]
#[path = "../../src/options.rs"]
mod options;

use control::Monitor;
use error::{Error, ErrorKind, Result};
use options::Options;

fn main() {
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    kernels::run(&word);
    solves::run(&word);
}
