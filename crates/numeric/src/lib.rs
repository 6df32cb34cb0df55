//! Certified points in floating point: a system or a parametrization in, discs out.
//!
//! ```text
//! system → scaling, tape → start points → paths → Krawczyk's test → discs
//! parametrization → Aberth's iteration → coordinates with error bounds → discs
//! ```
//!
//! `tracker` and `stepper` know only the traits of `homotopy`, which `determinantal` implements.
//!
//! Only `krawczyk`, `roots` and `disc` prove anything. A fault elsewhere can lose a point, but not invent one.

mod aberth;
mod approximations;
mod certify;
mod checkpoint;
mod determinantal;
mod disc;
mod homotopy;
mod krawczyk;
mod packed;
mod roots;
mod round;
mod scaling;
mod search;
mod start;
mod stepper;
mod tape;
mod target;
#[cfg(test)]
mod tests;
mod tracker;

pub use approximations::{Approximations, all_points};
pub use certify::Purpose;
pub use checkpoint::Checkpoint;
pub use disc::{Decimal, Disc};
pub use roots::discs_of;
pub use round::serve_paths;
pub use search::Search;
