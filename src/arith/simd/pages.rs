//! Zeroed lanes from the system.
//!
//! Large blocks are mapped directly. They then go back to the system when dropped, whatever the host's
//! allocator does, and can ask for huge pages, without which the transposes wait on address lookups.

use std::alloc::Layout;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use super::Lane;

#[derive(Debug)]
pub(super) struct Pages {
    start: NonNull<Lane>,
    len: usize,
}

// SAFETY: this is the only owner of its plain numbers, like a box.
unsafe impl Send for Pages {}
// SAFETY: as above; a shared reference only reads.
unsafe impl Sync for Pages {}

impl Pages {
    /// `len` is positive. If memory runs out despite the estimates, this panics, which the library
    /// turns into an error; the standard allocator would abort the host.
    pub(super) fn new(len: usize) -> Self {
        Self {
            start: NonNull::new(allocate(layout(len)).cast()).expect("the system has no more memory"),
            len,
        }
    }
}

fn layout(len: usize) -> Layout {
    Layout::array::<Lane>(len).ok().filter(|_| len > 0).expect("the size is positive, and was estimated")
}

#[cfg(target_os = "linux")]
const MAPPED_BYTES: usize = 1 << 20;

fn allocate(layout: Layout) -> *mut u8 {
    #[cfg(target_os = "linux")]
    if layout.size() >= MAPPED_BYTES {
        let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: a new anonymous mapping touches no existing memory, and the advice concerns it alone.
        return unsafe {
            let start = libc::mmap(std::ptr::null_mut(), layout.size(), access, flags, -1, 0);
            if start == libc::MAP_FAILED {
                return std::ptr::null_mut();
            }
            libc::madvise(start, layout.size(), libc::MADV_HUGEPAGE);
            start.cast()
        };
    }
    // SAFETY: the size is positive.
    unsafe { std::alloc::alloc_zeroed(layout) }
}

impl Drop for Pages {
    fn drop(&mut self) {
        let layout = layout(self.len);
        #[cfg(target_os = "linux")]
        if layout.size() >= MAPPED_BYTES {
            // SAFETY: `allocate` mapped exactly this range, and nothing borrows it any more.
            unsafe { libc::munmap(self.start.as_ptr().cast(), layout.size()) };
            return;
        }
        // SAFETY: `allocate` got this block from the allocator, with this layout.
        unsafe { std::alloc::dealloc(self.start.as_ptr().cast(), layout) }
    }
}

impl Deref for Pages {
    type Target = [Lane];

    #[inline]
    fn deref(&self) -> &[Lane] {
        // SAFETY: the block holds `len` aligned lanes, which began as zeros.
        unsafe { std::slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl DerefMut for Pages {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Lane] {
        // SAFETY: as in `deref`, and the borrow is exclusive.
        unsafe { std::slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}
