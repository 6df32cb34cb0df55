//! Straight-line programs: build, parse, differentiate, evaluate.
//!
//! A [`Program`] is what the caller wrote. A [`Circuit`] is the same over Z with its sums collected,
//! and is evaluated over any ring. A [`Tape`] is a circuit planned for long series.

mod arithmetic;
mod circuit;
mod derivative;
mod expand;
mod function;
mod leaf;
pub mod name;
mod operations;
pub mod parse;
mod program;
mod tape;
mod zero_test;

pub use arithmetic::Arithmetic;
pub use circuit::{Circuit, Fraction};
pub use expand::expanded;
pub use function::Function;
pub(crate) use leaf::{Leaf, is_derived_name};
pub use operations::{Op, Operations};
pub use parse::Sign;
pub use program::{Node, Program};
pub use tape::{Coefficients, Setting, Tape};
