//! A pool allocator for the buffers of the SIMD kernels.
//!
//! A solve takes and drops buffers millions of times, and page faults on fresh memory would cost a quarter
//! of its time. So there are two levels of reuse. Each thread caches the small buffers that it dropped, by
//! size class. The threads of one call share a pool of pages for the rest. All of it goes back to the system
//! when the call ends.

mod block;
mod page_pool;

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use block::Block;
pub(crate) use block::OutOfMemory;
use page_pool::PagePool;

/// The doubles in a [`Lane`].
pub const LANES: usize = 8;

/// Eight doubles: one cache line, and the content of one SIMD register. All lengths here count these.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub struct Lane(pub [f64; LANES]);

impl Lane {
    pub const ZERO: Self = Self([0.0; LANES]);
}

/// Small sizes are rounded up to one of this many in each octave.
const CLASSES_PER_OCTAVE: usize = 8;
/// The longest buffer that a thread caches, and the total of its cache: 512 kB and 4 MB.
const MAX_CACHED_LEN: usize = 1 << 13;
const MAX_CACHED_TOTAL: usize = 1 << 16;

/// An owned slice of lanes, which returns to the pool when dropped.
#[derive(Debug)]
pub struct Buffer {
    block: Option<Block>,
    len: usize,
}

#[derive(Default)]
struct ThreadCache {
    by_class: Vec<Vec<Block>>,
    lanes: usize,
    pool: Option<PagePool>,
}

thread_local!(static CACHE: RefCell<ThreadCache> = RefCell::default());

/// Returns this thread's spare memory to the system.
pub(crate) fn release_spare_buffers() {
    // A thread that is ending has already released it.
    let _ = CACHE.try_with(RefCell::take);
}

/// Returns the free pages of this call to the system, before a stage that takes its memory from the
/// ordinary allocator.
pub fn trim_spare_buffers() {
    let _ = CACHE.try_with(|cache| cache.borrow_mut().pool().clear());
}

/// A closure that makes the thread that runs it share this thread's page pool.
pub(crate) fn share_spare_buffers() -> impl FnOnce() + Send {
    let pool = CACHE.try_with(|cache| cache.borrow_mut().pool().clone()).ok();
    move || CACHE.with_borrow_mut(|cache| cache.pool = pool)
}

/// The index of a length's size class, and the capacity of that class.
fn size_class(len: usize) -> (usize, usize) {
    let shift = (len / CLASSES_PER_OCTAVE).max(1).ilog2() as usize;
    let steps = len.div_ceil(1 << shift);
    (shift * CLASSES_PER_OCTAVE + steps, steps << shift)
}

impl ThreadCache {
    fn pool(&mut self) -> &PagePool {
        self.pool.get_or_insert_default()
    }

    fn take(&mut self, len: usize) -> Block {
        let (class, capacity) = if len <= MAX_CACHED_LEN { size_class(len) } else { (usize::MAX, len) };
        match self.by_class.get_mut(class).and_then(Vec::pop) {
            Some(block) => {
                self.lanes -= block.len();
                block
            }
            None => self.pool().take(capacity),
        }
    }

    fn put(&mut self, block: Block, len: usize) {
        if len > MAX_CACHED_LEN {
            return self.pool().put(block);
        }
        if self.lanes > MAX_CACHED_TOTAL {
            let pool = self.pool().clone();
            self.by_class.iter_mut().flat_map(|blocks| blocks.drain(..)).for_each(|block| pool.put(block));
            self.lanes = 0;
        }
        let class = size_class(len).0;
        self.by_class.resize_with(self.by_class.len().max(class + 1), Vec::new);
        self.lanes += block.len();
        self.by_class[class].push(block);
    }
}

impl Buffer {
    /// A buffer with arbitrary values, for the caller to overwrite.
    pub fn new(len: usize) -> Self {
        let take = || {
            CACHE
                .try_with(|cache| cache.borrow_mut().take(len))
                .unwrap_or_else(|_| ThreadCache::default().take(len))
        };
        Self { block: (len > 0).then(take), len }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if let Some(block) = self.block.take() {
            let _ = CACHE.try_with(|cache| cache.borrow_mut().put(block, self.len));
        }
    }
}

impl Deref for Buffer {
    type Target = [Lane];

    #[inline]
    fn deref(&self) -> &[Lane] {
        self.block.as_ref().map_or(&[], |block| &block[..self.len])
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Lane] {
        self.block.as_mut().map_or(&mut [], |block| &mut block[..self.len])
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::Index;
    use testing::seeded_cases;

    use super::*;

    proptest! {
        #![proptest_config(seeded_cases(12))]

        /// Each step takes a buffer and marks it, and perhaps drops one or releases the spare memory.
        #[test]
        fn live_buffers_never_overlap(
            steps in vec(((0..17u32).prop_flat_map(|bits| 0..=2usize.pow(bits)), any::<Index>(), 0..50), 60..120),
        ) {
            let mut live = Vec::new();
            for (mark, (len, victim, action)) in (1..).map(|mark| Lane([mark.into(); LANES])).zip(steps) {
                let mut buffer = Buffer::new(len);
                buffer.fill(mark);
                live.push((mark, buffer));
                if live.len() > 20 {
                    let (mark, buffer) = live.swap_remove(victim.index(live.len()));
                    prop_assert!(buffer.iter().all(|lane| *lane == mark));
                }
                if action == 0 {
                    release_spare_buffers();
                }
            }
        }
    }
}
