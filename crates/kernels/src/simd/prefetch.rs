//! Software prefetching, spread over the butterflies of a transform, so that the next operand arrives in
//! the cache while the present one is computed on.

use super::{Lane, Simd};

/// Cache lines prefetched at each step. Fetching them takes about as long as one butterfly.
const BURST: usize = 4;

/// A cursor over equally spaced runs of memory that will be needed soon. It never reads them, so a wrong
/// address only wastes time.
#[derive(Clone, Copy)]
pub struct Prefetcher {
    next: *const Lane,
    /// This and `run` count bursts.
    left_in_run: usize,
    runs: usize,
    run: usize,
    /// Lanes from the end of one run to the start of the next.
    gap: usize,
}

impl Prefetcher {
    pub(crate) const NONE: Self = Self { next: std::ptr::null(), left_in_run: 0, runs: 0, run: 0, gap: 0 };

    /// `runs` runs like `first`, each `stride` lanes after the last.
    pub(crate) fn strided(first: &[Lane], stride: usize, runs: usize) -> Self {
        let run = first.len() / BURST;
        let runs = if run == 0 { 0 } else { runs };
        Self { next: first.as_ptr(), left_in_run: run, runs, run, gap: stride - run * BURST }
    }

    /// A single run.
    pub fn at(lanes: &[Lane]) -> Self {
        Self::strided(lanes, lanes.len(), 1)
    }

    /// The same runs, `lanes` further on.
    pub fn moved(self, lanes: usize) -> Self {
        Self { next: self.next.wrapping_add(lanes), ..self }
    }

    /// Prefetches one burst.
    #[inline(always)]
    pub fn advance<S: Simd>(&mut self) {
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
