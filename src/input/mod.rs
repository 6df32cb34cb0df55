//! Problems and saved results, from the bytes of a file.

mod bare;
mod conditions;
mod definitions;
mod fence;
mod json_problem;
mod labels;
mod list;
mod msolve;
mod problem_file;
mod sections;
mod short_form;
mod source;
mod text;
mod variables;

pub use problem_file::{InputFormat, ProblemFile};
