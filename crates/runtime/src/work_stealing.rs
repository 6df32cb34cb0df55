//! Work stealing over a fixed list of items.
//!
//! Each thread has a queue of consecutive items, and steals from the backs of the others when that is
//! empty. With consecutive items, what a thread prefetches is what it will use, and threads do not wait on
//! the same page fault.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) struct WorkQueues<T> {
    queues: Vec<Queue<T>>,
    claimed: AtomicUsize,
}

/// Each lock has a cache line of its own.
#[repr(align(128))]
struct Queue<T>(Mutex<VecDeque<T>>);

impl<T> Queue<T> {
    fn lock(&self) -> MutexGuard<'_, VecDeque<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> WorkQueues<T> {
    pub(crate) fn new(items: Vec<T>, threads: usize) -> Self {
        let mut items = items.into_iter();
        let queue = |left: usize| {
            let len = items.len().div_ceil(left);
            Queue(Mutex::new(items.by_ref().take(len).collect()))
        };
        Self { queues: (1..=threads).rev().map(queue).collect(), claimed: AtomicUsize::new(0) }
    }

    /// The items for one more thread: its own queue from the front, and then the others from the back.
    pub(crate) fn claim(&self) -> impl Iterator<Item = T> {
        let own = self.claimed.fetch_add(1, Ordering::Relaxed);
        let from = move |distance: usize| {
            let queue = &self.queues[(own + distance) % self.queues.len()];
            std::iter::from_fn(
                move || if distance == 0 { queue.lock().pop_front() } else { queue.lock().pop_back() },
            )
        };
        (0..self.queues.len()).flat_map(from)
    }

    /// Drops the remaining items, so that all threads stop after a failure.
    pub(crate) fn abandon(&self) {
        self.queues.iter().for_each(|queue| queue.lock().clear());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_begin_apart_and_the_last_one_takes_what_is_left() {
        let queues = WorkQueues::new((0..8).collect(), 3);
        assert_eq!(queues.claim().take(2).collect::<Vec<_>>(), [0, 1]);
        assert_eq!(queues.claim().collect::<Vec<_>>(), [3, 4, 5, 7, 6, 2]);
        assert_eq!(queues.claim().count(), 0);
    }
}
