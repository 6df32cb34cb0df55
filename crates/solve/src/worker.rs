//! What a process other than the first does under MPI.

use runtime::{Cluster, Control, JobKind, Options, Result};

use crate::lift;

/// Does the coordinator's batches, until the channel from it closes.
pub fn serve(cluster: &Cluster, options: &Options) -> Result<()> {
    Control::run(options, |control| {
        cluster.serve(|kind, description, worker| match kind {
            JobKind::Paths => numeric::serve_paths(description, worker, control),
            JobKind::Roots => lift::serve_roots(description, worker, control),
        })
    })
}
