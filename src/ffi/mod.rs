//! The C ABI: a file per handle family, and no mathematics.
//!
//! cbindgen makes `include/rankdrop.h` from these files, in the order of the modules below, and
//! their doc comments are what C programmers read. `cbindgen.toml` states the pointer rules.
#![allow(non_camel_case_types)]

// What the entry points share. The blank lines below keep rustfmt from reordering the header.
mod atomic_write;
mod encoding;
mod guard;
mod lock;
mod pointer;
mod string_cache;
mod task;

mod status;

mod program;

mod copy;

mod lists;

mod matrix;

mod problem;

mod homotopy;

mod options;

mod operations;

mod files;

mod job;

mod result;

mod family;

mod bounds;

mod points;

mod discs;

mod optimum;

mod samples;

mod regions;

mod factors;

mod numbers;

mod components;

mod plot;

mod polynomial;

mod verification;

mod text;
