//! Integer and multivariate polynomials, lattices, and enclosures of real and complex numbers, for rankdrop.

pub mod ball;
pub mod crt;
pub mod division;
pub mod expansion;
pub mod float;
pub mod integer_polynomial;
pub mod lattice;
pub mod sparse;

pub use sparse::Expr;
