//! Memory for lanes.
//!
//! A solve takes and drops buffers millions of times, and fresh pages for them would cost a quarter of
//! its time. So each thread keeps the small ones that it dropped, which are still in its cache, and the
//! threads of one call share a [`Store`] of the rest, until [`release_spare_buffers`].

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use super::Lane;
use super::block::Block;
use super::store::Store;

/// Small sizes are rounded up to one of this many in each octave.
const CLASSES_PER_OCTAVE: usize = 8;
/// The lanes of the longest buffer that a thread keeps, and of all of them: 512 kB and 4 MB.
const LONGEST_KEPT: usize = 1 << 13;
const MOST_KEPT: usize = 1 << 16;

#[derive(Debug)]
pub(crate) struct Buffer {
    block: Option<Block>,
    len: usize,
}

#[derive(Default)]
struct Spare {
    by_class: Vec<Vec<Block>>,
    lanes: usize,
    store: Option<Store>,
}

thread_local!(static SPARE: RefCell<Spare> = RefCell::default());

/// Returns this thread's spare memory to the system.
pub(crate) fn release_spare_buffers() {
    // A thread that is ending has already released it.
    let _ = SPARE.try_with(RefCell::take);
}

/// Returns the free pages of this call to the system, so that the allocator can have them.
pub(crate) fn trim_spare_buffers() {
    let _ = SPARE.try_with(|spare| spare.borrow_mut().store().clear());
}

/// A closure that makes another thread share this one's store.
pub(crate) fn share_spare_buffers() -> impl FnOnce() + Send {
    let store = SPARE.try_with(|spare| spare.borrow_mut().store().clone()).ok();
    move || SPARE.with_borrow_mut(|spare| spare.store = store)
}

/// The number of a size's class, and the size that the class holds.
fn class(len: usize) -> (usize, usize) {
    let shift = (len / CLASSES_PER_OCTAVE).max(1).ilog2() as usize;
    let steps = len.div_ceil(1 << shift);
    (shift * CLASSES_PER_OCTAVE + steps, steps << shift)
}

impl Spare {
    fn store(&mut self) -> &Store {
        self.store.get_or_insert_default()
    }

    fn take(&mut self, len: usize) -> Block {
        let (class, capacity) = if len <= LONGEST_KEPT { class(len) } else { (usize::MAX, len) };
        match self.by_class.get_mut(class).and_then(Vec::pop) {
            Some(block) => {
                self.lanes -= block.len();
                block
            }
            None => self.store().take(capacity),
        }
    }

    fn keep(&mut self, block: Block, len: usize) {
        if len > LONGEST_KEPT {
            return self.store().put(block);
        }
        if self.lanes > MOST_KEPT {
            let store = self.store().clone();
            self.by_class.iter_mut().flat_map(|blocks| blocks.drain(..)).for_each(|block| store.put(block));
            self.lanes = 0;
        }
        let class = class(len).0;
        self.by_class.resize_with(self.by_class.len().max(class + 1), Vec::new);
        self.lanes += block.len();
        self.by_class[class].push(block);
    }
}

impl Buffer {
    /// Space whose content is arbitrary.
    pub(crate) fn new(len: usize) -> Self {
        let take = || {
            SPARE
                .try_with(|spare| spare.borrow_mut().take(len))
                .unwrap_or_else(|_| Spare::default().take(len))
        };
        Self { block: (len > 0).then(take), len }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if let Some(block) = self.block.take() {
            let _ = SPARE.try_with(|spare| spare.borrow_mut().keep(block, self.len));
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
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn live_buffers_never_overlap() {
        let (mut random, mut live) = (crate::arith::Random::seed_from_u64(9), Vec::new());
        for mark in (1..600).map(f64::from) {
            let bits = random.random_range(0..17);
            let mut buffer = Buffer::new(random.random_range(0..=1 << bits));
            buffer.fill(Lane([mark; 8]));
            live.push((mark, buffer));
            if live.len() > 20 {
                let (mark, buffer) = live.swap_remove(random.random_range(0..live.len()));
                assert!(buffer.iter().all(|lane| *lane == Lane([mark; 8])));
            }
            if mark == 300.0 {
                release_spare_buffers();
            }
        }
    }
}
