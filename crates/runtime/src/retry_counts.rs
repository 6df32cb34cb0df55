//! Counts of the work that one call had to repeat. No result depends on them, but without them a fault
//! that only costs a retry would go unseen.

use std::sync::atomic::{AtomicUsize, Ordering};

#[derive(Default)]
pub struct RetryCounts {
    retries: AtomicUsize,
    fallbacks: AtomicUsize,
}

impl RetryCounts {
    /// Work is repeated with another prime or other random choices.
    pub fn count_retry(&self) {
        self.retries.fetch_add(1, Ordering::Relaxed);
    }

    /// A slower path takes over from a fast one that failed.
    pub fn count_fallback(&self) {
        self.fallbacks.fetch_add(1, Ordering::Relaxed);
    }

    pub fn retries(&self) -> usize {
        self.retries.load(Ordering::Relaxed)
    }

    pub fn fallbacks(&self) -> usize {
        self.fallbacks.load(Ordering::Relaxed)
    }
}
