//! `cargo bench` times the kernels and the small solves; `-- WORD` runs only the rows that contain WORD.
//! The longer solves run on request, as in `cargo bench -- medium --include-ignored`. `RANKDROP_SIMD` picks
//! a narrower instruction set.

mod arithmetic;
mod polynomial;
#[allow(dead_code, reason = "the rest serves generate.rs")]
mod problems;
mod solves;

fn main() {
    divan::main();
}
