//! Results as text: JSON, pictures, and code for other systems.

mod code;
mod family;
mod julia;
mod maple;
mod plot;
mod report;
mod sage;
mod singular;

pub use family::FamilyReport;
pub use plot::Plot;
pub use report::{OutputFormat, Report};
