//! The real side of rankdrop: real roots, exact signs, the faces of a feasible set, and optimization.

mod critical_points;
mod discs;
mod faces;
mod global_minimum;
mod roots;
mod signs;

pub use critical_points::{CriticalPoint, critical_points, critical_values};
pub use discs::{Disc, Discs, Selection, complex_points, complex_points_of};
pub use global_minimum::{Optimality, Optimum, optimize};
pub use roots::{DEFAULT_PRECISION, Interval, RealPoint, real_points};
pub use signs::feasible_points;
