//! The free pages that the threads of one call share: a best-fit allocator with coalescing, so that the
//! pages of one Newton step serve the larger buffers of the next.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

use super::Lane;
use super::block::{Block, out_of_memory, page_len};
use crate::address_space;

/// Shorter blocks come from the allocator: 8 kB.
const MIN_MAPPED_LEN: usize = 1 << 7;
/// The fewest lanes that are mapped at once: 1 MB at first, and up to 32 MB as the use grows.
const GROWTH: std::ops::RangeInclusive<usize> = 1 << 14..=1 << 19;

#[derive(Clone, Default)]
pub(super) struct PagePool(Arc<Mutex<FreePages>>);

#[derive(Default)]
struct FreePages {
    by_start: BTreeMap<usize, Block>,
    /// The length and the start of each block.
    by_len: BTreeSet<(usize, usize)>,
    /// The lanes in free blocks.
    free: usize,
    /// The lanes in all blocks, free or in use.
    mapped: usize,
}

impl PagePool {
    /// A block of at least `len` lanes, from the shortest free one that fits.
    pub(super) fn take(&self, len: usize) -> Block {
        let Some(page) = Some(len).filter(|&len| len >= MIN_MAPPED_LEN).and_then(|_| page_len()) else {
            return Block::allocated(len);
        };
        let (len, mut pages) =
            (len.next_multiple_of(page), self.0.lock().unwrap_or_else(PoisonError::into_inner));
        let fitting = pages.by_len.range((len, 0)..).next().copied();
        let mut block =
            fitting.and_then(|(_, start)| pages.remove(start)).unwrap_or_else(|| pages.grow(len, page));
        block.split_off(len).into_iter().for_each(|rest| pages.insert(rest));
        block
    }

    /// Returns all free pages to the system.
    pub(super) fn clear(&self) {
        let mut pages = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *pages = FreePages { mapped: pages.mapped.saturating_sub(pages.free), ..FreePages::default() };
    }

    pub(super) fn put(&self, block: Block) {
        if block.span().is_some() {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(block);
        }
    }
}

impl FreePages {
    /// Maps new pages, when no free block fits. First it unmaps about as many free ones, longest first, so
    /// that fragments do not raise the peak; but free pages up to an eighth of all are kept.
    fn grow(&mut self, len: usize, page: usize) -> Block {
        let goal = self.free.saturating_sub(len).max(self.mapped / 8);
        while self.free > goal {
            let longest = self.by_len.last().copied().and_then(|(_, start)| self.remove(start));
            self.mapped = self.mapped.saturating_sub(longest.map_or(0, |block| block.len()));
        }
        // A quarter of the pool's size stays free for the ordinary allocator, which must never fail.
        let fits = |len: &usize| {
            address_space::check_room(((len + self.mapped / 4) * size_of::<Lane>()) as u64).is_ok()
        };
        let ample = len.max(self.mapped.clamp(*GROWTH.start(), *GROWTH.end())).next_multiple_of(page);
        let len = [ample, len].into_iter().find(fits).unwrap_or_else(|| out_of_memory());
        self.mapped += len;
        Block::mapped(len)
    }

    fn remove(&mut self, start: usize) -> Option<Block> {
        let block = self.by_start.remove(&start)?;
        self.by_len.remove(&(block.len(), start));
        self.free -= block.len();
        Some(block)
    }

    /// Adds a free block, joined with the free neighbours from its own mapping.
    fn insert(&mut self, mut block: Block) {
        let Some(mut span) = block.span() else { return };
        if self.by_start.get(&span.end).is_some_and(|next| block.is_continued_by(next))
            && let Some(next) = self.remove(span.end)
        {
            block.append(next);
        }
        if let Some((&start, previous)) = self.by_start.range(..span.start).next_back()
            && previous.is_continued_by(&block)
            && let Some(mut previous) = self.remove(start)
        {
            previous.append(block);
            (block, span.start) = (previous, start);
        }
        self.free += block.len();
        self.by_len.insert((block.len(), span.start));
        self.by_start.insert(span.start, block);
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// Linux places successive mappings side by side, so they would be joined by their addresses alone.
    #[test]
    fn the_parts_of_a_mapping_are_joined_and_separate_mappings_are_not() {
        let (page, mut pages) = (page_len().unwrap(), FreePages::default());
        let mappings: Vec<Block> = (0..16).map(|_| Block::mapped(3 * page)).collect();
        for mut first in mappings {
            let last = first.split_off(2 * page).unwrap();
            let middle = first.split_off(page).unwrap();
            [first, last, middle].into_iter().for_each(|part| pages.insert(part));
        }
        assert_eq!(pages.by_start.values().map(|block| block.len()).collect::<Vec<_>>(), [3 * page; 16]);
    }
}
