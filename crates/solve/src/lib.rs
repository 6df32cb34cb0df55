//! The pipeline:
//!
//! ```text
//! program → degrees, plan → homotopy or Gröbner basis → points modulo primes, by multiplicity → lift to Q → verify
//! ```
//!
//! Where paths in floating point attain the bound, `by_paths` takes the place of the two middle steps.

mod by_paths;
mod census;
mod choice;
mod classes;
mod driver;
mod given_homotopy;
mod images;
mod lift;
mod local_dimension;
mod memory;
mod over_prime_field;
mod over_rationals;
pub mod proof;
mod setup;
mod task;
mod worker;

pub use census::{Census, census};
use choice::Choice;
use driver::over_field;
pub use given_homotopy::{Homotopy, solve_homotopy};
use homotopy::DeterminantalHomotopy;
use homotopy::start::Plan;
use kernels::Random;
pub use local_dimension::{LocalDimension, local_dimension};
use memory::Forecast;
use model::engine::ModularSolver;
use model::problem::{Prepared, Reduction, System, expected_height};
use model::{Bounds, Completeness, Diagnostics, Problem, Solution};
pub use proof::{Verdict, Verification, verify};
use runtime::{Control, Error, Method, Options, Result, Stage};
use setup::{characteristic, method, seeded};
use task::Task;
pub use worker::serve;

/// The isolated points of a problem, or its simple ones.
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution> {
    Control::run(options, |control| {
        solve_under(problem, options, control).map_err(|error| match options.characteristic {
            0 if error.is_about_memory() => Error::limit(format!(
                "{error}. Certified points in floating point, as from \"rankdrop points\", need far less memory"
            )),
            _ => error,
        })
    })
}

/// [`solve`], as one part of a longer call.
pub fn solve_under(problem: &Problem, options: &Options, control: &Control) -> Result<Solution> {
    with_task(problem, options, control, |task, random| over_field(task, characteristic(options)?, random))
}

/// Chooses the method, and leaves the rest to `run` unless the answer is plainly empty.
fn with_task(
    problem: &Problem,
    options: &Options,
    control: &Control,
    run: impl Fn(&Task, &mut Random) -> Result<Solution>,
) -> Result<Solution> {
    let (method, characteristic) = (method(options)?, characteristic(options)?);
    let (prepared, mut random) = prepare(problem, options, control)?;
    let overdetermined = problem.is_overdetermined();
    let (system, square, degrees) = match &prepared.reduction {
        Reduction::Solvable(system, degrees) => (system, &**system, degrees),
        Reduction::Overdetermined(system) => (system, &prepared.given.0, &prepared.given.1),
        empty => {
            let underdetermined = matches!(empty, Reduction::Underdetermined);
            return Ok(Solution {
                diagnostics: Diagnostics { underdetermined, overdetermined, ..Diagnostics::default() },
                points: options.points,
                ..Solution::empty(problem.variables(), options.characteristic, Completeness::BoundAttained)
            });
        }
    };
    let plan = Plan::choose(square, degrees, options.start, characteristic.is_some());
    let homotopy = DeterminantalHomotopy { system, plan };
    let height = expected_height(&prepared.given.0, &prepared.given.1, control)?;
    let mut forecast =
        Forecast::new(system, &prepared.bound, characteristic.is_none().then_some(height), control);
    let task = Task {
        variables: problem.variables(),
        system,
        solver: &homotopy,
        points: options.points,
        bound: Some(prepared.bound.to_f64().value()),
        height,
        constant_bits: problem.operations.constant_bits(),
        control,
    };
    if method == Method::Auto
        && characteristic.is_none()
        && let Some(bytes) = by_paths::peak_bytes(&task, &prepared.bound)
    {
        if control.check_memory(bytes, "").is_err() {
            forecast.by_paths = bytes;
        } else if let Some(solution) = by_paths::solve(&task, &prepared.bound, &mut random)? {
            return Ok(solution);
        }
    }
    let run = |solver: &dyn ModularSolver, random: &mut Random| run(&Task { solver, ..task }, random);
    let mut solution =
        Choice { homotopy: &homotopy, forecast, characteristic, control, run }.solve(method, &mut random)?;
    solution.diagnostics.overdetermined = overdetermined;
    Ok(solution)
}

/// The bounds of a problem, without solving it.
pub fn bounds(problem: &Problem, options: &Options) -> Result<Bounds> {
    Control::run(options, |control| {
        let (prepared, _) = prepare(problem, options, control)?;
        Ok(Bounds::new(&prepared.given.1, &prepared.bound))
    })
}

/// The system with its true degrees, and the source of random choices.
pub fn prepare(problem: &Problem, options: &Options, control: &Control) -> Result<(Prepared, Random)> {
    control.enter(Stage::Plan);
    let (characteristic, mut random) = (characteristic(options)?, seeded(options, &problem.operations));
    let system = System::new(problem, characteristic, control)?;
    Ok((Prepared::new(system, characteristic, &mut random, control)?, random))
}
