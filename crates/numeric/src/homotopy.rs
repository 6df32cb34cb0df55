//! What the path tracker needs of a homotopy H(z, s) = 0.
//!
//! The parameter s falls from 1 at the start system to 0 at the target, since doubles are dense where paths end. A
//! [`Homotopy`] is shared by all threads. Each thread gets an [`Evaluation`] of it, behind a pointer, so that a new
//! homotopy adds no copy of the tracker.

use std::ops::Range;

use algebra::float::{Complex, Lanes};
use runtime::{Control, Result};

pub(crate) type Point = Vec<Complex<f64>>;

pub(crate) trait Homotopy: Sync {
    fn unknowns(&self) -> usize;

    /// The groups of unknowns in which H is homogeneous. H has one equation less for each, and the tracker adds a
    /// patch that moves with the point: its steps are orthogonal to the group, which so keeps its length.
    fn projective_groups(&self) -> Vec<Range<usize>>;

    /// About the time of one step of one path, in doubles.
    fn step_nanoseconds(&self) -> f64;

    fn evaluation<'a, R: Lanes + 'a>(&'a self, control: &'a Control) -> Box<dyn Evaluation<R> + 'a>;

    /// The end of a path as the caller wants it; `None` if it is within `resolution` of infinity.
    fn end_point(&self, end: &[Complex<f64>], resolution: f64) -> Option<Point>;
}

/// A homotopy on eight paths at a time, one in each lane.
pub(crate) trait Evaluation<R: Lanes> {
    /// Gives a lane to the path with this index, and returns its point at s = 1, with projective groups of length 1.
    fn start_path(&mut self, lane: usize, index: u64) -> Result<Point>;

    /// Writes one row for each equation into `rows`, which are zero: its derivatives by the unknowns, its value, and
    /// its derivative by t = 1 − s. The arithmetic belongs inside `R::run`.
    fn evaluate(&mut self, point: &[Complex<R>], s: &R, rows: &mut [Complex<R>]) -> Result<()>;
}
