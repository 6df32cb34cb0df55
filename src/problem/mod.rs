//! Matrices and equations, their degrees and the bounds on their number of points.

mod bounds;
mod definition;
mod degrees;
mod height;
mod kernel;
mod profile;
mod reduction;
mod regularity;
mod system;

pub use bounds::Bounds;
pub use definition::Problem;
pub(crate) use definition::{Rank, indices};
pub(crate) use degrees::Degrees;
pub(crate) use height::{expected_height, heights};
pub(crate) use kernel::KernelForm;
pub(crate) use profile::Profile;
pub(crate) use reduction::{Prepared, Reduction};
pub(crate) use regularity::Regularity;
pub(crate) use system::System;
