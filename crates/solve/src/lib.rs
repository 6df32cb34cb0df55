//! From a problem to its points:
//!
//! ```text
//! program → degrees → planner → homotopy or Gröbner basis → points modulo primes, by multiplicity → lift to Q → verify
//! ```
//!
//! Where paths in floating point attain the bound, `by_paths` takes the place of the two middle steps.

mod by_paths;
mod certified;
mod classes;
pub mod components;
mod escape;
pub mod factors;
mod family;
mod forecast;
mod given_homotopy;
pub mod ideal;
mod images;
mod lift;
mod local_dimension;
mod over_prime_field;
mod over_rationals;
mod planner;
pub mod proof;
pub mod rational_points;
mod setup;
mod task;
mod worker;

pub use certified::CertifiedPoints;
pub use escape::{Levels, escape_values};
pub use family::{ClosedForm, Family, boundary, solve_family, solve_family_under, verify_family};
pub use given_homotopy::{Homotopy, solve_homotopy};
pub use ideal::dimension;
pub use local_dimension::{LocalDimension, local_dimension};
use model::{Bounds, Certainty, Extent, Problem, Solution};
use planner::Planner;
pub use proof::{Verdict, Verification, verify};
use runtime::{Control, Error, Options, Result};
pub use worker::serve;

/// The isolated points of a problem, or its simple ones.
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution> {
    Control::run(options, |control| {
        problem.require_isolating()?;
        solve_under(problem, options, control).map_err(|error| match options.characteristic {
            0 if error.is_about_memory() => Error::limit(format!(
                "{error}. Certified points in floating point, as from \"rankdrop points\", need far less memory"
            )),
            _ => error,
        })
    })
}

/// [`solve`], as one part of a longer call. Too few conditions are no error here.
pub fn solve_under(problem: &Problem, options: &Options, control: &Control) -> Result<Solution> {
    Planner::new(problem, options, control)?.exact()
}

/// [`solve_under`], whose evidence always says whether the solutions are finitely many.
pub fn solve_with_extent(problem: &Problem, options: &Options, control: &Control) -> Result<Solution> {
    let mut solution = solve_under(problem, options, control)?;
    if solution.evidence.extent == Extent::Unknown {
        solution.evidence.extent = match dimension(problem, options, control)? {
            None | Some(0) => Extent::Finite(Certainty::Probable),
            dimension => Extent::Infinite(dimension),
        };
    }
    Ok(solution)
}

/// Discs around the simple points of a problem over Q. `suffices` says whether discs from paths answer the caller's
/// question; if not, the exact solver takes over where it is cheap.
pub fn certified_points(
    problem: &Problem,
    precision: i64,
    suffices: &dyn Fn(&[numeric::Disc]) -> Result<bool>,
    options: &Options,
    control: &Control,
) -> Result<CertifiedPoints> {
    problem.require_isolating()?;
    Planner::new(problem, options, control)?.certified(precision, suffices)
}

/// The bounds of a problem, without solving it.
pub fn bounds(problem: &Problem, options: &Options) -> Result<Bounds> {
    Control::run(options, |control| {
        problem.require_isolating()?;
        let planner = Planner::new(problem, options, control)?;
        Ok(Bounds::new(&planner.prepared.given.1, &planner.prepared.bound.points))
    })
}
