//! The command, as a user or a script runs it.
#![cfg(feature = "cli")]

mod checkpoint;
mod commands;
mod digits;
#[cfg(all(feature = "mpi", target_os = "linux"))]
mod families;
mod ranks;
mod real_sets;
pub mod support;
