//! The memory in which products of polynomials share their operands' transforms.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::arith::simd::{Buffer, Lane};

/// What products may use before anyone has allowed more.
const LEAST_BYTES: usize = 16 << 20;

#[derive(Default)]
pub(crate) struct Scratch {
    bytes: AtomicUsize,
    /// Tables that are not in use. Fresh pages for them would cost a tenth of the time.
    spare: Mutex<Vec<Buffer>>,
}

impl Scratch {
    /// Sets the size that a table should keep to. One sum alone can need more.
    pub(crate) fn allow(&self, bytes: f64) {
        self.bytes.store(bytes as usize, Ordering::Relaxed);
    }

    /// Gives the tables' memory to other uses.
    pub(crate) fn release(&self) {
        self.spare().clear();
    }

    pub(super) fn lanes(&self) -> usize {
        self.bytes.load(Ordering::Relaxed).max(LEAST_BYTES) / size_of::<Lane>()
    }

    /// A table of at least `len` lanes. One that is not small gets the whole size at once, since its
    /// pages cost nothing until they are touched.
    pub(super) fn take(&self, len: usize) -> Buffer {
        let spare = self.spare().pop().filter(|table| table.len() >= len);
        spare.unwrap_or_else(|| Buffer::new(if len > self.lanes() / 4 { len.max(self.lanes()) } else { len }))
    }

    pub(super) fn put(&self, table: Buffer) {
        self.spare().push(table);
    }

    fn spare(&self) -> MutexGuard<'_, Vec<Buffer>> {
        self.spare.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
