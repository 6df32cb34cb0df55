//! A progress bar on standard error, when that is a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use rankdrop::Monitor;

/// Moves to the start of the line and erases it.
pub const ERASE_LINE: &str = "\r\x1b[K";
/// Quick work never shows a bar.
const FIRST_FRAME: Duration = Duration::from_millis(400);
const FRAME: Duration = Duration::from_millis(100);
const CELLS: usize = 24;

/// Dropping it wakes the drawing thread at once and erases the bar.
pub struct ProgressBar(Option<(Sender<()>, JoinHandle<()>)>);

impl ProgressBar {
    pub fn start(monitor: &Monitor, began: Instant) -> Option<Self> {
        if !can_draw() {
            return None;
        }
        let ((stop, stopped), monitor) = (mpsc::channel(), monitor.clone());
        let draw = move || {
            let mut wait = FIRST_FRAME;
            while stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let line = line(monitor.stage().name(), monitor.fraction(), began.elapsed());
                // Wrapping is off meanwhile, or a narrow terminal would scroll with each frame.
                let _ = io::stderr().write_all(format!("{ERASE_LINE}\x1b[?7l{line}\x1b[?7h").as_bytes());
                wait = FRAME;
            }
            if wait == FRAME {
                let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
            }
        };
        thread::Builder::new().spawn(draw).ok().map(|thread| Self(Some((stop, thread))))
    }
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

pub fn can_draw() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

fn line(stage: &str, fraction: f64, elapsed: Duration) -> String {
    let (bar, seconds) = ("#".repeat((fraction * CELLS as f64) as usize), elapsed.as_secs());
    format!("{stage:<11} [{bar:-<CELLS$}] {:>3.0}%  {}:{:02}", fraction * 100.0, seconds / 60, seconds % 60)
}

#[test]
fn the_line_shows_stage_fraction_and_time() {
    assert_eq!(
        line("lift", 0.25, Duration::from_secs(65)),
        "lift        [######------------------]  25%  1:05"
    );
}
