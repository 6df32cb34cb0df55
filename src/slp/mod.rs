//! Straight-line programs: build, parse, differentiate, evaluate.

mod derivative;
pub(crate) mod parse;
mod program;

pub use program::{Node, Program};
pub(crate) use program::{Op, Operations};
