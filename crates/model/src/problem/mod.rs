//! Matrices and equations, their degrees and the bounds on their number of points.

mod bounds;
mod clearing;
mod critical;
mod definition;
mod deflation;
mod degrees;
mod derived;
mod elimination;
mod height;
mod kernel_form;
mod minors;
mod overdetermined;
mod profile;
mod reduction;
mod regularity;
mod slice;
mod statement;
mod system;
mod written;

pub use bounds::{Bound, Bounds};
pub use definition::{Inequality, Objective, RankCondition};
pub use definition::{Problem, Sense};
pub use deflation::{Deflated, deflate};
pub use degrees::Degrees;
pub use height::{expected_height, heights};
pub use kernel_form::KernelForm;
pub use profile::{Profile, staircase_valuation};
pub use reduction::{Prepared, Reduction};
pub use regularity::Regularity;
pub use slice::{Hyperplane, Slice};
pub use statement::{Form, indices};
pub use system::System;
pub use written::by_parameter;
