//! Work stealing over a range of indices.
//!
//! Each thread has a queue of consecutive indices, and steals from the backs of the others when that is
//! empty. With consecutive items, what a thread prefetches is what it will use, and threads do not wait on
//! the same page fault.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) struct WorkQueues {
    queues: Vec<Queue>,
    claimed: AtomicUsize,
}

/// Each lock has a cache line of its own.
#[repr(align(128))]
struct Queue(Mutex<Range<usize>>);

impl Queue {
    fn lock(&self) -> MutexGuard<'_, Range<usize>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl WorkQueues {
    pub(crate) fn new(count: usize, threads: usize) -> Self {
        let first = |thread: usize| (thread * count).div_ceil(threads);
        let queue = |thread| Queue(Mutex::new(first(thread)..first(thread + 1)));
        Self { queues: (0..threads).map(queue).collect(), claimed: AtomicUsize::new(0) }
    }

    /// The indices for one more thread: its own queue from the front, and then the others from the back.
    pub(crate) fn claim(&self) -> impl Iterator<Item = usize> {
        let own = self.claimed.fetch_add(1, Ordering::Relaxed);
        let from = move |distance: usize| {
            let queue = &self.queues[(own + distance) % self.queues.len()];
            std::iter::from_fn(
                move || if distance == 0 { queue.lock().next() } else { queue.lock().next_back() },
            )
        };
        (0..self.queues.len()).flat_map(from)
    }

    /// Drops the remaining indices, so that all threads stop after a failure.
    pub(crate) fn abandon(&self) {
        self.queues.iter().for_each(|queue| *queue.lock() = 0..0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_begin_apart_and_the_last_one_takes_what_is_left() {
        let queues = WorkQueues::new(8, 3);
        assert_eq!(queues.claim().take(2).collect::<Vec<_>>(), [0, 1]);
        assert_eq!(queues.claim().collect::<Vec<_>>(), [3, 4, 5, 7, 6, 2]);
        assert_eq!(queues.claim().count(), 0);
    }
}
