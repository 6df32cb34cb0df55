//! Threads, cancelling, progress, limits and errors for rankdrop. There is no mathematics here.

pub mod address_space;
mod cluster;
mod control;
mod error;
mod float_mode;
pub mod limits;
mod machine;
pub mod memory;
pub mod message;
mod monitor;
mod options;
pub mod panics;
mod retry_counts;
mod scheduling;
pub mod sort;
mod thread_pool;
mod wire;
mod work_stealing;

pub use cluster::{Cluster, Job, JobKind, Worker, received};
pub use control::Control;
pub use error::{Error, ErrorKind, Result, StepError, StepResult};
pub use monitor::{Monitor, Stage};
pub use options::{Method, Options, Points, Start};
pub use scheduling::Workload;
pub use thread_pool::THREAD_NAME;
pub use wire::Wire;
