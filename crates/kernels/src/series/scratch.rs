//! The scratch space of two-dimensional convolutions. The larger its table, the more sums share the
//! transforms of their operands, so its size trades memory for time.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use runtime::Control;

use crate::simd::{Buffer, Lane};

/// A smaller table would slow small problems, to save an amount of memory that does not matter.
const MIN_BYTES: usize = 16 << 20;

pub struct Scratch {
    bytes: AtomicUsize,
    /// Tables kept for reuse. Page faults on fresh ones would cost a tenth of the time.
    spare: Mutex<Vec<Buffer>>,
}

impl Default for Scratch {
    fn default() -> Self {
        Self { bytes: MIN_BYTES.into(), spare: Mutex::default() }
    }
}

impl Scratch {
    /// The size to allow a computation that could use `wanted` bytes.
    pub fn size(wanted: f64, control: &Control) -> f64 {
        control.affordable(wanted.max(MIN_BYTES as f64))
    }

    /// Sets the size that a table should stay within, though a single sum can need more. All spare tables
    /// but the largest are freed.
    pub fn allow(&self, bytes: f64) {
        self.bytes.store(bytes as usize, Ordering::Relaxed);
        let mut tables = self.spare();
        let largest = take_largest(&mut tables);
        *tables = largest.into_iter().collect();
    }

    /// Frees the spare tables.
    pub fn release(&self) {
        self.spare().clear();
    }

    pub(super) fn lanes(&self) -> usize {
        self.bytes.load(Ordering::Relaxed) / size_of::<Lane>()
    }

    /// A table of at least `len` lanes. A request for over a quarter of the allowed size gets all of it, so
    /// that later ones can reuse it; pages cost nothing until they are touched.
    pub(super) fn take(&self, len: usize) -> Buffer {
        let spare = take_largest(&mut self.spare()).filter(|table| table.len() >= len);
        spare.unwrap_or_else(|| Buffer::new(if len > self.lanes() / 4 { len.max(self.lanes()) } else { len }))
    }

    pub(super) fn put(&self, table: Buffer) {
        self.spare().push(table);
    }

    fn spare(&self) -> MutexGuard<'_, Vec<Buffer>> {
        self.spare.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn take_largest(tables: &mut Vec<Buffer>) -> Option<Buffer> {
    runtime::sort::by_key(tables, |table| table.len());
    tables.pop()
}
