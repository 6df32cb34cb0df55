//! Memory for lanes.
//!
//! A solve takes and drops the same few sizes millions of times. Fresh pages for each would cost a
//! quarter of its time, so each thread keeps what it dropped, until [`release_spare_buffers`].

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use super::Lane;
use super::pages::Pages;

/// Sizes are rounded up to one of this many in each octave.
const CLASSES_PER_OCTAVE: usize = 8;
/// Spare lanes that a thread keeps even when none of them suits a request: 8 MB.
const KEPT_LANES: usize = 1 << 17;

#[derive(Debug)]
pub(crate) struct Buffer {
    pages: Option<Pages>,
    len: usize,
}

#[derive(Default)]
struct Spare {
    by_class: Vec<Vec<Pages>>,
    lanes: usize,
}

thread_local!(static SPARE: RefCell<Spare> = RefCell::default());

/// Returns this thread's spare memory to the system.
pub(crate) fn release_spare_buffers() {
    // A thread that is ending has already released it.
    let _ = SPARE.try_with(RefCell::take);
}

/// The number of a size's class, and the size that the class holds.
fn class(len: usize) -> (usize, usize) {
    let shift = (len / CLASSES_PER_OCTAVE).max(1).ilog2() as usize;
    let steps = len.div_ceil(1 << shift);
    (shift * CLASSES_PER_OCTAVE + steps, steps << shift)
}

impl Spare {
    /// A buffer of this class or a slightly larger one. If there is none, as much is released as the
    /// caller will allocate, so that keeping buffers hardly raises the peak.
    fn take(&mut self, class: usize, len: usize) -> Option<Pages> {
        let found = self.by_class.iter_mut().skip(class).take(CLASSES_PER_OCTAVE / 2).find_map(Vec::pop);
        if let Some(pages) = &found {
            self.lanes -= pages.len();
            return found;
        }
        let goal = self.lanes.saturating_sub(len).max(KEPT_LANES);
        for list in self.by_class.iter_mut().rev() {
            while self.lanes > goal {
                let Some(pages) = list.pop() else { break };
                self.lanes -= pages.len();
            }
        }
        None
    }

    fn keep(&mut self, pages: Pages) {
        let class = class(pages.len()).0;
        self.by_class.resize_with(self.by_class.len().max(class + 1), Vec::new);
        self.lanes += pages.len();
        self.by_class[class].push(pages);
    }
}

impl Buffer {
    /// Space whose content is arbitrary.
    pub(crate) fn new(len: usize) -> Self {
        let (class, capacity) = class(len);
        let spare = || SPARE.try_with(|spare| spare.borrow_mut().take(class, capacity)).ok().flatten();
        Self { pages: (len > 0).then(|| spare().unwrap_or_else(|| Pages::new(capacity))), len }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if let Some(pages) = self.pages.take() {
            let _ = SPARE.try_with(|spare| spare.borrow_mut().keep(pages));
        }
    }
}

impl Deref for Buffer {
    type Target = [Lane];

    #[inline]
    fn deref(&self) -> &[Lane] {
        self.pages.as_ref().map_or(&[], |pages| &pages[..self.len])
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Lane] {
        self.pages.as_mut().map_or(&mut [], |pages| &mut pages[..self.len])
    }
}
