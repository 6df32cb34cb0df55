//! Fetching memory a little at a time, while a transform computes on other data.

use super::{Lane, Simd};

/// The lanes that are asked for at once; one butterfly lasts about as long as their fetch.
const BURST: usize = 4;

/// Runs of lanes at equal distances that will be needed soon. They are never read through this, so a
/// wrong address only wastes time.
#[derive(Clone, Copy)]
pub(crate) struct Lookahead {
    next: *const Lane,
    left_in_run: usize,
    runs: usize,
    run: usize,
    gap: usize,
}

impl Lookahead {
    pub(crate) const NONE: Self = Self { next: std::ptr::null(), left_in_run: 0, runs: 0, run: 0, gap: 0 };

    /// `runs` runs like `first`, each `stride` lanes after the last.
    pub(crate) fn strided(first: &[Lane], stride: usize, runs: usize) -> Self {
        let run = first.len() / BURST;
        let runs = if run == 0 { 0 } else { runs };
        Self { next: first.as_ptr(), left_in_run: run, runs, run, gap: stride - run * BURST }
    }

    pub(crate) fn at(lanes: &[Lane]) -> Self {
        Self::strided(lanes, lanes.len(), 1)
    }

    /// The same runs, `lanes` further on.
    pub(crate) fn moved(self, lanes: usize) -> Self {
        Self { next: self.next.wrapping_add(lanes), ..self }
    }

    #[inline(always)]
    pub(crate) fn advance<S: Simd>(&mut self) {
        if self.runs == 0 {
            return;
        }
        for offset in 0..BURST {
            S::prefetch(self.next.wrapping_add(offset));
        }
        (self.next, self.left_in_run) = (self.next.wrapping_add(BURST), self.left_in_run - 1);
        if self.left_in_run == 0 {
            (self.next, self.left_in_run, self.runs) =
                (self.next.wrapping_add(self.gap), self.run, self.runs - 1);
        }
    }
}
