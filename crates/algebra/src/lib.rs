//! Integer and multivariate polynomials, lattices, and enclosures of real and complex numbers, for rankdrop.

pub mod ball;
pub mod crt;
pub mod division;
pub mod dyadic;
pub mod expansion;
pub mod factor;
pub mod float;
mod horner;
pub mod integer_polynomial;
pub mod interpolation;
pub mod lattice;
pub mod multivariate;
pub mod newton_polygon;
pub mod radicals;
pub mod sparse;

pub use sparse::Expr;
