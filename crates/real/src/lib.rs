//! The real side of rankdrop: real roots, exact signs, the faces of a feasible set, and optimization.

mod classify;
mod constants;
mod critical_points;
mod discs;
mod exact;
mod faces;
mod floating;
mod global_minimum;
mod line;
mod logarithm;
mod proper;
mod roots;
mod sample;
mod search;
mod signs;

pub use classify::{Region, Regions, classify};
pub use constants::{family_critical_points, family_real_points};
pub use critical_points::{CriticalPoint, critical_points, critical_values};
pub use discs::{Disc, Discs, Selection, complex_points, complex_points_of, family_complex_points};
pub use exact::{AlgebraicNumber, ExactPoints, exact_points};
pub use global_minimum::{Optimality, Optimum, optimize, optimize_or_best};
pub use roots::{DEFAULT_PRECISION, Interval, RealPoint, real_points};
pub use sample::{Samples, Sampling, sample};
pub use signs::feasible_points;
