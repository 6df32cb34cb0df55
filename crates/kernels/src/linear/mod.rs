//! Large linear algebra modulo a prime below 2^31. Residues are 32-bit words.

mod block;
mod echelon;
mod krylov;
mod operator;
#[cfg(test)]
mod tests;

pub use block::{RowBlock, SparseRow};
pub use echelon::{Echelon, Pivot};
pub use krylov::Krylov;
pub use operator::{Operator, OperatorRow};
