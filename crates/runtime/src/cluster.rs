//! The link to other processes, and the worker's side of it. The library only sees channels of bytes; the command
//! carries them over MPI.
//!
//! The coordinator, rank 0, sends a worker the description of a [`Job`] and then one batch at a time. The worker answers
//! each batch with its outcomes.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Error, Result, Wire};

/// A rank and bytes: whom they are for, or whom they are from.
type Message = (usize, Vec<u8>);

/// The first byte of a message to a worker.
const DESCRIPTION: u8 = 0;
const BATCH: u8 = 1;
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Work on many items. The outcome of each depends on that item alone, not on its batch or its rank.
pub trait Job: Sync {
    type Item: Wire + Send;
    type Outcome: Wire + Send;
    const KIND: JobKind;
    /// The least and the most items in a batch, for each thread.
    const BATCH: [usize; 2];

    /// What a worker makes the same job from.
    fn describe(&self, bytes: &mut Vec<u8>);

    /// `report` is told how many of the items have been begun.
    fn run(&self, items: Vec<Self::Item>, report: &(dyn Fn(usize) + Sync)) -> Result<Vec<Self::Outcome>>;
}

#[derive(Clone, Copy)]
pub enum JobKind {
    Paths,
    Roots,
}

/// One rank's end of the channels. It serves the command alone, and is no part of the stable interface.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Cluster {
    #[doc(hidden)]
    pub ranks: usize,
    outbox: Sender<Message>,
    /// Whoever spreads or serves jobs holds this lock.
    pub(crate) inbox: Arc<Mutex<Inbox>>,
}

#[derive(Debug)]
pub(crate) struct Inbox {
    pub(crate) messages: Receiver<Message>,
    /// The number of the current job. Answers carry it, so that a late one to a job that failed is not misread.
    pub(crate) job: u64,
}

impl Cluster {
    /// Also returns where to take the messages for other ranks from, and where to put theirs.
    pub fn new(ranks: usize) -> (Self, Receiver<Message>, Sender<Message>) {
        let ((outbox, outgoing), (incoming, messages)) = (mpsc::channel(), mpsc::channel());
        (Self { ranks, outbox, inbox: Arc::new(Mutex::new(Inbox { messages, job: 0 })) }, outgoing, incoming)
    }

    pub(crate) fn send_description<J: Job>(&self, rank: usize, number: u64, job: &J) -> Result<()> {
        let mut bytes = (DESCRIPTION, (VERSION.as_bytes().to_vec(), (number, J::KIND as u8))).encoded();
        job.describe(&mut bytes);
        self.send(rank, bytes)
    }

    pub(crate) fn send_batch<T: Wire>(&self, rank: usize, items: Vec<T>) -> Result<()> {
        self.send(rank, (BATCH, items).encoded())
    }

    fn send(&self, rank: usize, bytes: Vec<u8>) -> Result<()> {
        self.outbox.send((rank, bytes)).map_err(|_| disconnected())
    }

    /// Calls `begin` with each job that the coordinator describes, until the channel closes.
    #[doc(hidden)]
    pub fn serve(&self, mut begin: impl FnMut(JobKind, &[u8], &mut Worker) -> Result<()>) -> Result<()> {
        let inbox = self.inbox.lock().unwrap_or_else(PoisonError::into_inner);
        let next = inbox.messages.recv().ok().map(|(_, bytes)| bytes);
        let mut worker = Worker { cluster: self, messages: &inbox.messages, job: 0, next };
        while let Some(message) = worker.next.take() {
            let mut rest = message.strip_prefix(&[DESCRIPTION]).ok_or_else(garbled)?;
            let (version, (job, kind)) = <(Vec<u8>, (u64, u8))>::take(&mut rest).ok_or_else(garbled)?;
            if version != VERSION.as_bytes() {
                return Err(Error::input(format!(
                    "it runs rankdrop {VERSION}, and the first rank another version"
                )));
            }
            worker.job = job;
            let kind = [JobKind::Paths, JobKind::Roots].get(usize::from(kind)).copied();
            begin(kind.ok_or_else(garbled)?, rest, &mut worker)?;
        }
        Ok(())
    }
}

pub struct Worker<'a> {
    cluster: &'a Cluster,
    messages: &'a Receiver<Message>,
    job: u64,
    /// The description of the next job.
    next: Option<Vec<u8>>,
}

impl Worker<'_> {
    /// Answers batches until another job is described, or the channel closes.
    pub fn work<J: Job>(&mut self, job: &J) -> Result<()> {
        for (_, message) in self.messages {
            let Some(items) = message.strip_prefix(&[BATCH]) else {
                self.next = Some(message);
                break;
            };
            self.cluster.send(0, (self.job, job.run(received(items)?, &|_| ())?).encoded())?;
        }
        Ok(())
    }
}

/// The value in a message.
pub fn received<T: Wire>(bytes: &[u8]) -> Result<T> {
    T::decoded(bytes).ok_or_else(garbled)
}

fn garbled() -> Error {
    Error::internal("a message between ranks is garbled; do all run the same build?")
}

pub(crate) fn disconnected() -> Error {
    Error::internal("the link to the other ranks is closed")
}
