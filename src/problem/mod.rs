//! Matrices and equations, their degrees and the bounds on their number of points.

mod bounds;
mod definition;

pub use bounds::Bounds;
pub use definition::Problem;
pub(crate) use definition::Rank;
