//! Problems and saved results, from the bytes of a file.

mod bare;
mod definitions;
mod fence;
mod json_problem;
mod labels;
mod list;
mod msolve;
mod problem_file;
mod rank;
mod sections;
mod short_form;
mod source;
mod symbols;
mod text;
mod variables;

pub use problem_file::{InputFormat, ProblemFile};
pub use symbols::parse_values;
