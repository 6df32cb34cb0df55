//! The `rankdrop` command: a thin client of the library.
#![warn(clippy::undocumented_unsafe_blocks)]

mod arguments;
mod commands;
mod coordinates;
mod decimal;
mod discs;
mod exact;
mod factors;
mod failure;
mod family;
mod files;
mod launcher;
mod notes;
mod optimum;
mod progress;
mod quantity;
#[cfg(feature = "mpi")]
mod ranks;
mod rows;
mod session;
mod signals;
mod summary;
mod table;

use std::process::ExitCode;

fn main() -> ExitCode {
    signals::install();
    let request = arguments::parse(lexopt::Parser::from_env());
    #[cfg(feature = "mpi")]
    // Without a launcher, starting MPI would only cost time.
    if launcher::rank().is_some() {
        ranks::run(request);
    }
    match request.and_then(commands::run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => ExitCode::from(failure.report()),
    }
}
