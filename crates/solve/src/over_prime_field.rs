//! Solving over a caller's prime field. There is no second prime, so trust comes from repeating the
//! random choices.

use dashu_int::IBig;
use kernels::{Field, Prime, Random};
use model::engine::ModularSolution;
use model::parametrization::{
    IntegerParametrization, Kronecker, first_separating_form, no_separating_form, separating_size,
};
use runtime::{Error, Result, StepError, StepResult};

use crate::task::{Answer, Task};

/// If k runs must agree, at most RUNS_PER_AGREEMENT·k + SPARE_RUNS are made.
const RUNS_PER_AGREEMENT: usize = 4;
const SPARE_RUNS: usize = 32;

/// The points of one run under the linear form of a result, so that two runs can be compared.
#[derive(PartialEq)]
struct Canonical {
    form: Vec<IBig>,
    classes: Vec<(usize, Kronecker)>,
}

pub fn solve(task: &Task, prime: Prime, random: &mut Random) -> Result<Answer> {
    let p = prime.value() as f64;
    if p <= task.solver.least_characteristic() {
        return Err(too_small(task, prime));
    }
    let (field, needed) = (Field::new(prime), agreements(task.solver.branches(), p));
    let (mut best, mut agreeing): (Option<(ModularSolution, Canonical)>, _) = (None, 0);
    for _ in 0..RUNS_PER_AGREEMENT * needed.unwrap_or(0) + SPARE_RUNS {
        let (image, canonical) = match run(task, &field, random) {
            Ok(found) => found,
            Err(StepError::Fatal(error)) => return Err(error),
            Err(_) => {
                task.control.retry_counts.count_retry();
                continue;
            }
        };
        match &best {
            Some((_, known)) if *known == canonical => agreeing += 1,
            Some((known, _)) => {
                task.control.retry_counts.count_retry();
                if known.counts() > image.counts() {
                    continue;
                }
                agreeing = 1;
            }
            None => agreeing = 1,
        }
        if task.is_certain(&image) || needed == Some(agreeing) {
            return answer(&field, image, canonical);
        }
        best = Some((image, canonical));
    }
    Err(too_small(task, prime))
}

/// How many runs must agree for an error below 2^-60, if any number will do.
///
/// With c branches, a run loses or merges a given point only if its linear form takes the same value on
/// another branch, or stays finite on one that diverges. That has a chance of at most c/p. If k runs agree
/// on a wrong answer, they all spoil the same one of c points: a union bound over the point and the k runs.
fn agreements(branches: f64, p: f64) -> Option<usize> {
    let runs = |k: usize| (RUNS_PER_AGREEMENT * k + SPARE_RUNS) as f64;
    let error = |k: usize| {
        (0..k).map(|i| (runs(k) - i as f64) / (i + 1) as f64 * branches / p).product::<f64>() * branches
    };
    (1..=64).find(|&k| error(k) < 2f64.powi(-60))
}

fn run(task: &Task, field: &Field, random: &mut Random) -> StepResult<(ModularSolution, Canonical)> {
    let image = task.solve_modulo(field, random)?;
    let (_, form) = first_separating_form(field, &image.points, task.control)?
        .ok_or_else(|| no_separating_form(field.prime(), task.variables.len(), image.points.len()))?;
    let class =
        |position: usize| Ok((image.classes[position].0, image.class(position, field, &form, task.control)?));
    let classes = (0..image.classes.len()).map(class).collect::<Result<_>>()?;
    Ok((image, Canonical { form, classes }))
}

/// The method has substituted these points into the system, which over F_p is exact.
fn answer(field: &Field, image: ModularSolution, Canonical { form, classes }: Canonical) -> Result<Answer> {
    let factors = classes
        .iter()
        .map(|(multiplicity, class)| (*multiplicity, IntegerParametrization::from_residues(class).w))
        .collect();
    let sets: Vec<Kronecker> = classes.into_iter().map(|class| class.1).collect();
    let whole = IntegerParametrization::from_residues(&Kronecker::union(field, &sets, form.len())?);
    let form = field.integers(&form).into_iter().map(IBig::from).collect();
    Ok(Answer { form, whole, factors, extent: image.extent, diagnostics: image.diagnostics })
}

fn too_small(task: &Task, prime: Prime) -> Error {
    let c = task.solver.branches();
    let enough =
        separating_size(prime, task.variables.len(), c).max(64.0 * c).max(task.solver.least_characteristic());
    Error::input(format!(
        "the characteristic {} is too small for this problem, which has {c} branches; use a prime of at least {}",
        prime.value(),
        Prime::characteristic_above(enough)
    ))
}
