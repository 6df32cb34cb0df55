//! The plan and the pipeline:
//!
//! ```text
//! program → degrees, plan → start points → branches → limit at T = 1 → clean → lift → verify
//! ```

mod clean;
mod general;
mod local;
mod over_prime_field;
mod over_rationals;
mod task;

use std::hash::{DefaultHasher, Hash, Hasher};

use rand::SeedableRng;

use crate::arith::series::Scratch;
use crate::arith::{LANES, Lane, Prime, Random, big};
use crate::control::Control;
use crate::problem::{Prepared, Reduction, System, expected_height};
use crate::slp::Operations;
use crate::start::Plan;
use crate::{Bounds, Completeness, Diagnostics, Error, Options, Problem, Result, Solution, Stage, lift};
pub(crate) use clean::{local_multiplicities, local_multiplicity};
pub use general::{Homotopy, solve_homotopy};
pub use local::{LocalDimension, local_dimension};
use task::Task;

/// The isolated points of a problem, or its simple ones.
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution> {
    with_task(problem, options, |task, random| task.solve(characteristic(options)?, random))
}

/// Plans the homotopy, and leaves the rest to `run` unless the answer is plainly empty.
fn with_task(
    problem: &Problem,
    options: &Options,
    run: impl FnOnce(&Task, &mut Random) -> Result<Solution>,
) -> Result<Solution> {
    Control::run(options, |control| {
        let (prepared, mut random) = prepare(problem, options, control)?;
        let characteristic = characteristic(options)?;
        let Reduction::Solvable(system, degrees) = &prepared.reduction else {
            let underdetermined = matches!(prepared.reduction, Reduction::Underdetermined);
            let diagnostics = Diagnostics { underdetermined, ..Diagnostics::default() };
            return Ok(Solution {
                diagnostics,
                points: options.points,
                ..Solution::empty(problem.variables(), options.characteristic, Completeness::BoundAttained)
            });
        };
        let plan = Plan::choose(system, degrees, options.start, characteristic.is_some());
        let height = expected_height(&prepared.given.0, &prepared.given.1, control)?;
        check_size(&prepared, &plan, if characteristic.is_some() { 0.0 } else { height }, control)?;
        let task = Task {
            variables: problem.variables(),
            system,
            limit: &|field, random| plan.limit(field, random, control),
            start: Some(plan.start),
            points: options.points,
            bound: usize::try_from(&prepared.bound).ok(),
            branches: plan.branches,
            least_characteristic: plan.least_characteristic(),
            suits_short_primes: plan.suits_short_primes(),
            height,
            constant_bits: problem.operations.constant_bits(),
            control,
        };
        run(&task, &mut random)
    })
}

/// The bounds of a problem, without solving it.
pub fn bounds(problem: &Problem, options: &Options) -> Result<Bounds> {
    Control::run(options, |control| {
        let (prepared, _) = prepare(problem, options, control)?;
        Ok(Bounds::new(&prepared.given.1, &prepared.bound))
    })
}

fn prepare(problem: &Problem, options: &Options, control: &Control) -> Result<(Prepared, Random)> {
    control.enter(Stage::Plan);
    let (characteristic, mut random) = (characteristic(options)?, seeded(options, &problem.operations));
    let system = System::new(problem, characteristic, control)?;
    Ok((Prepared::new(system, characteristic, &mut random, control)?, random))
}

fn characteristic(options: &Options) -> Result<Option<Prime>> {
    match options.characteristic {
        0 => Ok(None),
        p => Prime::characteristic(p).map(Some).ok_or_else(|| {
            Error::input(format!("the characteristic must be 0 or a prime below 2^31, and {p} is neither"))
        }),
    }
}

/// Choices depend on the input as well as the seed, so no input can be built from the primes it will get.
fn seeded(options: &Options, operations: &Operations) -> Random {
    let mut hasher = DefaultHasher::new();
    (options.seed, &operations.ops, &operations.constants).hash(&mut hasher);
    Random::seed_from_u64(hasher.finish())
}

/// Refuses at once what the later stages would not have room for. They check again, more closely.
fn check_size(prepared: &Prepared, plan: &Plan, height: f64, control: &Control) -> Result<()> {
    let system = &prepared.given.0;
    let (n, size) = (system.variables() as f64, (system.variables() + system.matrix.len()) as f64);
    let per_digit = |points: f64| (points / LANES as f64 + 2.0).ceil() * size_of::<Lane>() as f64;
    let branches = per_digit(plan.branches) * (1.125 * plan.degree_in_t + 12.0) * (2.0 * n + 10.0);
    let bound = big::log2(&prepared.bound).exp2();
    let values = 30.0
        + size * (3.0 + size / 2.0)
        + (system.circuit.value_count(&system.polynomials()) as f64).min(100.0);
    let lift = per_digit(bound) * lift::digits_needed(height, bound as usize, 48.0) * values;
    let shown = if bound < 1e15 {
        prepared.bound.to_string()
    } else {
        format!("10^{:.0}", big::log2(&prepared.bound) * 2f64.log10())
    };
    let bytes = if (branches + lift).is_finite() { branches.max(lift) } else { f64::MAX };
    // Products share their transforms in scratch space.
    let bytes = bytes + Scratch::size(bytes / 2.0, control);
    control.reserve(bytes, format_args!("this problem, with a bound of {shown} points,"))
}
