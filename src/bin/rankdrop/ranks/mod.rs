//! The command under MPI. The first rank runs it as usual, and the others work for it.
//!
//! On each rank the main thread alone calls MPI, and carries the library's messages. The work has another thread, so a
//! rank can end at any moment. Only the first rank prints, and its exit status is the job's.

mod post;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use mpi::Threading;
use mpi::topology::SimpleCommunicator;
use mpi::traits::Communicator;
use rankdrop::Cluster;

use crate::arguments::Request;
use crate::failure::{Failure, Outcome, Status};
use crate::notes::note;
use crate::{commands, launcher, signals};
use post::{Kind, Letter, Post};

/// MPI's own waiting would spin, and take a core from the work.
const POLL: Duration = Duration::from_micros(500);
/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// Ends the process.
pub fn run(mut request: Outcome<Request>) -> ! {
    let is_interrupted = signals::defer_interrupts(launcher::rank() == Some(0));
    let (universe, _) =
        mpi::initialize_with_threading(Threading::Funneled).expect("MPI is started only here");
    let world = universe.world();
    let (is_first, ranks, threads) = (world.rank() == 0, world.size() as usize, fair_threads(&world));
    let (cluster, outgoing, incoming) = Cluster::new(ranks);
    let mut is_verbose = false;
    if let Ok(Request::Run(_, settings)) = &mut request {
        settings.threads = if settings.threads == 0 { threads } else { settings.threads };
        settings.options = settings.options.clone().cluster(&cluster);
        is_verbose = settings.verbose;
    }
    let work = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || match request {
        request if is_first => request.and_then(commands::run),
        Ok(Request::Run(_, settings)) => {
            Ok(solve::serve(&cluster, &settings.options.threads(settings.threads))?)
        }
        // The first rank has the same words, and answers them.
        _ => Ok(()),
    });
    let work = Some(work.expect("a new process can start one thread"));
    let mut rank = Process { post: Post::new(world), outgoing, incoming, work, is_interrupted };
    let status = if is_first { rank.coordinate(ranks, is_verbose) } else { rank.serve() };
    drop((rank, universe));
    signals::clean_up();
    // SAFETY: _exit runs no destructors, so the work's threads may be anywhere.
    unsafe { libc::_exit(status.into()) }
}

/// The cores that this rank may use, but no more than its share of the machine.
fn fair_threads(world: &SimpleCommunicator) -> usize {
    let neighbours = world.split_shared(0).size() as usize;
    // SAFETY: sysconf only reads a system setting.
    let cores = unsafe { libc::sysconf(libc::_SC_NPROCESSORS_ONLN) }.max(1) as usize;
    std::thread::available_parallelism().map_or(1, usize::from).min(cores.div_ceil(neighbours))
}

struct Process {
    post: Post,
    outgoing: Receiver<(usize, Vec<u8>)>,
    incoming: Sender<(usize, Vec<u8>)>,
    work: Option<JoinHandle<Outcome>>,
    is_interrupted: &'static AtomicBool,
}

impl Process {
    /// Carries messages until the command ends or some rank fails. Then ends all ranks, and returns the exit status.
    fn coordinate(&mut self, ranks: usize, is_verbose: bool) -> u8 {
        let mut batches = 0;
        let outcome = loop {
            if let Some(outcome) = self.own_outcome() {
                break outcome;
            }
            match self.exchange() {
                Some(Letter { kind: Kind::Failure, rank, bytes }) => break Err(failure_of(rank, &bytes)),
                Some(Letter { rank, bytes, .. }) => {
                    batches += 1;
                    let _ = self.incoming.send((rank, bytes));
                }
                None => {}
            }
        };
        if is_verbose {
            note(format_args!("ranks: {ranks}, batches done by the others: {batches}"));
        }
        let status = outcome.map_or_else(Failure::report, |()| 0);
        (1..ranks).for_each(|rank| self.post.send(rank, Kind::End, &[]));
        let mut running = ranks - 1;
        while running > 0 {
            match self.post.receive() {
                Some(letter) => running -= usize::from(letter.kind == Kind::End),
                None => std::thread::sleep(POLL),
            }
        }
        status
    }

    /// Carries messages until the first rank sends the end, which it does after any failure.
    fn serve(&mut self) -> u8 {
        loop {
            if let Some(Err(Failure { status, message })) = self.own_outcome() {
                let bytes = [&[status as u8], message.unwrap_or_default().as_bytes()].concat();
                self.post.send(0, Kind::Failure, &bytes);
            }
            match self.exchange() {
                Some(Letter { kind: Kind::End, .. }) => break,
                Some(Letter { rank, bytes, .. }) => drop(self.incoming.send((rank, bytes))),
                None => {}
            }
        }
        self.post.send(0, Kind::End, &[]);
        0
    }

    /// Sends what the library has posted, and returns a message that has come. Waits a little if there is none.
    fn exchange(&mut self) -> Option<Letter> {
        while let Ok((rank, bytes)) = self.outgoing.try_recv() {
            self.post.send(rank, Kind::Work, &bytes);
        }
        self.post.receive().or_else(|| {
            std::thread::sleep(POLL);
            None
        })
    }

    /// An interrupt or the end of the work, each once.
    fn own_outcome(&mut self) -> Option<Outcome> {
        if self.is_interrupted.swap(false, Ordering::SeqCst) {
            return Some(Err(Failure::new(Status::Interrupted, "interrupted")));
        }
        let outcome = self.work.take_if(|work| work.is_finished())?.join();
        Some(outcome.unwrap_or_else(|_| Err(Failure::new(Status::Other, "internal error, please report it"))))
    }
}

fn failure_of(rank: usize, bytes: &[u8]) -> Failure {
    let (code, text) = bytes.split_first().unwrap_or((&0, &[]));
    let text = String::from_utf8_lossy(text);
    match [Status::Input, Status::Limit, Status::Interrupted].into_iter().find(|&it| it as u8 == *code) {
        Some(Status::Interrupted) => Failure::new(Status::Interrupted, text),
        status => Failure::new(status.unwrap_or(Status::Other), format_args!("rank {rank}: {text}")),
    }
}
