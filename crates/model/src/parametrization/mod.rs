//! Finite sets of points as rational parametrizations, over Q and modulo a prime.

pub mod consistency;
pub mod fields;
mod integer;
mod linear_form;
mod point_set;
mod polynomial;
pub mod saved;
mod solution;

pub use integer::{IntegerParametrization, reduced};
pub use linear_form::{
    candidate_forms, first_separating_form, forms_modulo, no_separating_form, separating_size,
};
pub use point_set::{Kronecker, PointSet};
pub use polynomial::Polynomial;
pub use solution::{Completeness, Diagnostics, Solution, own_field};
