//! Following branches from T = 0 to T = 1: Section 3 of the paper, up to the cleaning.

mod branches;
mod curve;
mod fibre;
mod limit;
mod local_dimension;
mod newton;
mod tree;

pub(crate) use branches::{Branches, StartGroup};
pub(crate) use curve::{Path, follow, precisions_up_to};
pub(crate) use fibre::{Fibre, follow_points};
pub(crate) use limit::Limit;
pub(crate) use local_dimension::{Jet, Jets, multiplicity};
pub(crate) use newton::Newton;
