//! The caller's view of running work.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A stage of the work. A stage can come again, for instance for a second prime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Degrees, bounds and the choice of start system.
    #[default]
    Plan,
    /// The start points.
    Start,
    /// Newton's iteration on the branches, as series in T.
    Branches,
    /// The limit of the branches at T = 1.
    Limit,
    /// Removal of the points that are not isolated, and the choice of the linear form.
    Clean,
    /// Newton's iteration from one prime towards Q.
    Lift,
    /// From P-adic digits to integers and their decimal form.
    Reconstruct,
    /// Substitution of the answer into the system.
    Verify,
    /// Isolation of the real points.
    Real,
    /// The objective's values.
    Values,
    /// Expansion, and a Gröbner basis modulo a prime.
    Groebner,
    /// From a Gröbner basis to its points.
    Fglm,
    /// The critical points of one face after another, in search of an optimum.
    Faces,
    /// Tracking and certifying paths in floating point.
    Paths,
    /// The complex roots of an exact solution.
    Roots,
    /// The irreducible factors of w, and their parametrizations.
    Factor,
    /// The points on generic slices, one dimension after another.
    Slices,
}

impl Stage {
    /// The name in lower case, such as `"branches"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Plan => "plan",
            Self::Start => "start",
            Self::Branches => "branches",
            Self::Limit => "limit",
            Self::Clean => "clean",
            Self::Lift => "lift",
            Self::Reconstruct => "reconstruct",
            Self::Verify => "verify",
            Self::Real => "real",
            Self::Values => "values",
            Self::Groebner => "groebner",
            Self::Fglm => "fglm",
            Self::Faces => "faces",
            Self::Paths => "paths",
            Self::Roots => "roots",
            Self::Factor => "factor",
            Self::Slices => "slices",
        }
    }
}

/// Watches and cancels work from another thread. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    progress: Mutex<Progress>,
}

#[derive(Debug, Default)]
struct Progress {
    stage: Stage,
    fraction: f64,
    entered: Option<Instant>,
    timings: Vec<(Stage, Duration)>,
}

impl Monitor {
    /// A monitor that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the work stop soon with [`crate::ErrorKind::Cancelled`]. This is one atomic store, so
    /// a signal handler may call it.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Ordering::Relaxed)
    }

    /// The current stage.
    pub fn stage(&self) -> Stage {
        self.progress().stage
    }

    /// An estimate of how much of the current stage is done, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        self.progress().fraction
    }

    /// The total time of each finished stage, in order of first appearance.
    pub fn timings(&self) -> Vec<(Stage, Duration)> {
        self.progress().timings.clone()
    }

    #[doc(hidden)]
    pub fn enter(&self, stage: Stage) {
        self.leave();
        let mut progress = self.progress();
        (progress.stage, progress.fraction) = (stage, 0.0);
        progress.entered = Some(Instant::now());
    }

    #[doc(hidden)]
    pub fn leave(&self) {
        let mut progress = self.progress();
        let Some(entered) = progress.entered.take() else { return };
        let stage = progress.stage;
        match progress.timings.iter_mut().find(|(known, _)| *known == stage) {
            Some((_, total)) => *total += entered.elapsed(),
            None => progress.timings.push((stage, entered.elapsed())),
        }
    }

    #[doc(hidden)]
    pub fn report(&self, fraction: f64) {
        self.progress().fraction = fraction.clamp(0.0, 1.0);
    }

    fn progress(&self) -> MutexGuard<'_, Progress> {
        self.0.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
