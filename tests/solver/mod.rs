//! The solver through its Rust interface.

mod discs;
mod evidence;
mod fields;
mod general_homotopy;
mod known_answers;
mod limits;
mod local_dimension;
mod methods;
mod paths;
mod properties;
mod random_problems;
mod shapes;
mod singular;
mod support;
