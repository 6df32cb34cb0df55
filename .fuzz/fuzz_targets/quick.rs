use std::time::{Duration, Instant};

use libfuzzer_sys::Corpus;

/// Runs `check`, and keeps a slow input out of the corpus: huge constants would take all the time.
pub fn keep_if_quick(check: impl FnOnce()) -> Corpus {
    let began = Instant::now();
    check();
    if began.elapsed() < Duration::from_millis(1) { Corpus::Keep } else { Corpus::Reject }
}
