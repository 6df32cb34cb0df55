//! Threads, cancelling, progress, limits and errors for rankdrop. There is no mathematics here.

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
mod retry_counts;
mod scheduling;
mod thread_pool;
mod wire;
mod work_stealing;

pub use cluster::{Cluster, Job, JobKind, Worker, received};
pub use control::{Control, THREAD_NAME};
pub use error::{Error, ErrorKind, Result, StepError, StepResult};
pub use monitor::{Monitor, Stage};
pub use options::{Method, Options, Points, Start};
pub use scheduling::Workload;
pub use wire::Wire;
