//! What a caller can choose about a solve.

use std::path::PathBuf;
use std::time::Duration;

use crate::{Cluster, Monitor};

/// How the points are found modulo a prime. The result is the same for all methods.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Paths in floating point if they attain the bound. Else a Gröbner basis while that looks cheaper than the
    /// symbolic homotopy.
    #[default]
    Auto,
    /// The symbolic homotopy. Its time follows the degree bound.
    Homotopy,
    /// F4 and FGLM. Their time follows the points, and the size of the expanded minors.
    Groebner,
}

impl Method {
    /// `"auto"`, `"homotopy"` or `"groebner"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Homotopy => "homotopy",
            Self::Groebner => "groebner",
        }
    }
}

/// The start system of the homotopy. The result is the same for all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// The cheapest by a cost estimate.
    #[default]
    Auto,
    /// The paper's column-degree homotopy.
    Column,
    /// The paper's row-degree homotopy, with its recursion.
    Row,
    /// Row and column degrees together, with rational start points and no recursion.
    Staircase,
}

/// Which points to return.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Points {
    /// All isolated points, with their multiplicities.
    #[default]
    Isolated,
    /// The points of multiplicity one.
    Simple,
}

/// Options of a solve, set by chained calls.
#[derive(Clone, Debug, Default)]
pub struct Options {
    #[doc(hidden)]
    pub seed: u64,
    #[doc(hidden)]
    pub threads: usize,
    #[doc(hidden)]
    pub method: Method,
    #[doc(hidden)]
    pub start: Start,
    #[doc(hidden)]
    pub points: Points,
    #[doc(hidden)]
    pub characteristic: u64,
    #[doc(hidden)]
    pub time_limit: Option<Duration>,
    #[doc(hidden)]
    pub memory_limit: Option<u64>,
    #[doc(hidden)]
    pub monitor: Option<Monitor>,
    #[doc(hidden)]
    pub checkpoint: Option<PathBuf>,
    #[doc(hidden)]
    pub cluster: Option<Cluster>,
}

impl Options {
    /// The defaults: isolated points over Q, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeds the random choices. The result does not depend on it.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The most threads to use; 0 means one per core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The method. A caller's `Homotopy` is followed whatever it is.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The start system. Naming one implies [`Method::Homotopy`], and is an error with [`Method::Groebner`].
    #[must_use]
    pub fn start(self, start: Start) -> Self {
        Self { start, ..self }
    }

    /// All isolated points, or the simple ones.
    #[must_use]
    pub fn points(self, points: Points) -> Self {
        Self { points, ..self }
    }

    /// 0 for Q, or a prime below 2^31. The solve checks it.
    #[must_use]
    pub fn characteristic(self, characteristic: u64) -> Self {
        Self { characteristic, ..self }
    }

    /// Wall-clock time allowed to each call; `None` is no limit.
    #[must_use]
    pub fn time_limit(self, time_limit: Option<Duration>) -> Self {
        Self { time_limit, ..self }
    }

    /// Bytes allowed to each call, by estimate; `None` follows the machine's memory.
    #[must_use]
    pub fn memory_limit(self, memory_limit: Option<u64>) -> Self {
        Self { memory_limit, ..self }
    }

    /// Reports progress to `monitor`, and stops when it is cancelled.
    #[must_use]
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Self { monitor: Some(monitor.clone()), ..self }
    }

    /// `complex_points` saves the ends of its paths in this folder, and takes up those that it finds there.
    #[must_use]
    pub fn checkpoint(self, folder: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(folder.into()), ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn cluster(self, cluster: &Cluster) -> Self {
        Self { cluster: Some(cluster.clone()), ..self }
    }
}
