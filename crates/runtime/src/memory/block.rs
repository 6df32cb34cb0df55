//! Owned, aligned memory from the system.
//!
//! Large blocks come straight from `mmap`. They can be split at page boundaries, the parts of one mapping
//! can be joined again, and they go back to the system when dropped, whatever the host's allocator does.

use std::alloc::Layout;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
#[cfg(unix)]
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Lane;

/// What unwinds the stack if memory runs out despite the estimates. The call ends with a limit error, where the
/// standard allocator would abort the host.
pub(crate) struct OutOfMemory;

/// Unlike a panic, this runs no hook and prints nothing.
pub(super) fn out_of_memory() -> ! {
    std::panic::resume_unwind(Box::new(OutOfMemory))
}

#[derive(Debug)]
pub(super) struct Block {
    start: NonNull<Lane>,
    len: usize,
    /// The number of the `mmap` call that it came from; `None` for the allocator. The address cannot serve
    /// for this, since the system uses that of unmapped pages again.
    mapping: Option<usize>,
}

// SAFETY: this is the only owner of its plain numbers, like a box.
unsafe impl Send for Block {}
// SAFETY: as above; a shared reference only reads.
unsafe impl Sync for Block {}

fn layout(len: usize) -> Layout {
    Layout::array::<Lane>(len).ok().filter(|_| len > 0).expect("the size is positive, and was estimated")
}

/// The length of a page in lanes; `None` on a system without `mmap`.
pub(super) fn page_len() -> Option<usize> {
    crate::machine::page_size().map(|bytes| bytes / size_of::<Lane>())
}

impl Block {
    pub(super) fn allocated(len: usize) -> Self {
        // SAFETY: the size is positive.
        let start = unsafe { std::alloc::alloc_zeroed(layout(len)) };
        Self { start: NonNull::new(start.cast()).unwrap_or_else(|| out_of_memory()), len, mapping: None }
    }

    /// `len` is a whole number of pages.
    #[cfg(unix)]
    pub(super) fn mapped(len: usize) -> Self {
        static MAPPINGS: AtomicUsize = AtomicUsize::new(0);
        let mapping = Some(MAPPINGS.fetch_add(1, Ordering::Relaxed));
        let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: a new anonymous mapping touches no existing memory.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), layout(len).size(), access, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            out_of_memory();
        }
        // Without huge pages, the transposes are slowed by TLB misses.
        // SAFETY: the advice concerns the new mapping alone.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::madvise(start, layout(len).size(), libc::MADV_HUGEPAGE)
        };
        Self { start: NonNull::new(start.cast()).unwrap_or_else(|| out_of_memory()), len, mapping }
    }

    #[cfg(not(unix))]
    pub(super) fn mapped(len: usize) -> Self {
        Self::allocated(len)
    }

    /// The addresses of a mapped block.
    pub(super) fn span(&self) -> Option<std::ops::Range<usize>> {
        let start = self.start.as_ptr().addr();
        self.mapping.map(|_| start..start + self.len * size_of::<Lane>())
    }

    /// Cuts a mapped block after `len` lanes, which are whole pages, and returns the rest.
    pub(super) fn split_off(&mut self, len: usize) -> Option<Self> {
        // Unmapping a part of a page would take the rest of it from its owner.
        assert!(page_len().is_some_and(|page| len.is_multiple_of(page)));
        assert!(self.mapping.is_some() && (1..=self.len).contains(&len));
        let rest = std::mem::replace(&mut self.len, len) - len;
        // SAFETY: the offset lies within the block.
        (rest > 0).then(|| Self { start: unsafe { self.start.add(len) }, len: rest, mapping: self.mapping })
    }

    /// Whether `next` begins where this block ends, in the same mapping. The system can place separate
    /// mappings side by side, but a pointer into one may not be used to reach the other.
    pub(super) fn is_continued_by(&self, next: &Self) -> bool {
        self.mapping == next.mapping && self.span().zip(next.span()).is_some_and(|(a, b)| a.end == b.start)
    }

    /// Joins the block that continues this one.
    pub(super) fn append(&mut self, next: Self) {
        assert!(self.is_continued_by(&next));
        self.len += next.len;
        std::mem::forget(next);
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        #[cfg(unix)]
        if self.mapping.is_some() {
            // SAFETY: these whole pages are mapped, and nothing else owns or borrows them.
            unsafe { libc::munmap(self.start.as_ptr().cast(), layout(self.len).size()) };
            return;
        }
        // SAFETY: the block came from the allocator with this layout.
        unsafe { std::alloc::dealloc(self.start.as_ptr().cast(), layout(self.len)) }
    }
}

impl Deref for Block {
    type Target = [Lane];

    #[inline]
    fn deref(&self) -> &[Lane] {
        // SAFETY: the block owns `len` aligned lanes of one allocation or mapping, which began as zeros.
        unsafe { std::slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl DerefMut for Block {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Lane] {
        // SAFETY: as in `deref`, and the borrow is exclusive.
        unsafe { std::slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}
