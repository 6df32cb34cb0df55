//! Solving over Q: trusted images modulo primes, their lift, and the check at a fresh prime.

use kernels::{Field, Random, big};
use model::parametrization::{IntegerParametrization, PointSet, candidate_forms, first_separating_form};
use runtime::{Error, Result, Stage, StepError, StepResult};

use crate::classes::Class;
use crate::images::{Image, Images};
use crate::lift::Heights;
use crate::task::{Answer, Task};

/// One attempt fails with a chance far below 2^-10, so this many failures show a fault.
const ATTEMPTS: usize = 12;

/// The heights at which a lift gives up, as multiples of the first, which is already far above the arithmetic
/// Bézout estimate. Only a lift that reached its cap moves on to the next, so a fault cannot run for long.
const CAP_FACTORS: [f64; 3] = [1.0, 4.0, 16.0];

/// A lift gives up at this many times the expected height, though not below these bits for all of w, nor above
/// these for one coefficient. Repeated powers would otherwise let a line of input run for days.
const MOST_TIMES_EXPECTED: f64 = 1000.0;
const HEIGHT_LIMITS: [f64; 2] = [(1 << 20) as f64, (1 << 26) as f64];
/// How the refusal begins.
pub(crate) const ANSWER_TOO_LONG: &str = "the answer's coefficients are longer than the limit";

pub(crate) fn solve(task: &Task, random: &mut Random) -> Result<Answer> {
    let mut caps = &CAP_FACTORS[..];
    let mut failure = StepError::Unlucky("the lift did not reach rational numbers");
    for earlier in 0..ATTEMPTS {
        let Some(&cap_factor) = caps.first() else {
            return Err(Error::internal("the lift did not reach rational numbers, from any of three primes"));
        };
        // Only the first attempt begins with a short prime, since an input can be made so that all are bad.
        let images = Images::new(task, earlier == 0, random);
        match images.and_then(|images| attempt(task, images, cap_factor, random)) {
            Ok(Some(answer)) => return Ok(answer),
            Ok(None) => caps = &caps[1..],
            Err(StepError::Fatal(error)) => return Err(error),
            Err(error) => failure = error,
        }
        task.control.retry_counts.count_retry();
    }
    Err(failure.into())
}

/// `None` if a lift reached its cap.
fn attempt(
    task: &Task,
    mut images: Images,
    cap_factor: f64,
    random: &mut Random,
) -> StepResult<Option<Answer>> {
    let (control, Image { field, solution }) = (task.control, images.first());
    let (rejected, form) = first_separating_form(field, &solution.points, control)?
        .ok_or(StepError::Unlucky("no form separated"))?;
    let (diagnostics, counts) = (solution.diagnostics.clone(), solution.counts());
    let form_height = counts.distinct as f64 * form.iter().map(big::bits).sum::<u64>() as f64;
    let cap = (8.0 * task.height + form_height + 20_000.0) * cap_factor;
    let union = |sets| IntegerParametrization::union(sets, form.len(), control);

    let mut classes = Vec::new();
    for (position, &(multiplicity, points)) in counts.by_multiplicity.iter().enumerate() {
        let expected = task.height * task.bound.map_or(1.0, |bound| points as f64 / bound.max(1.0));
        let [least, most] = HEIGHT_LIMITS;
        let limit =
            (MOST_TIMES_EXPECTED * (expected + form_height)).max(least / points as f64).min(most).ceil();
        let class = Class { task, position, form: &form, heights: Heights { expected, cap: cap.min(limit) } };
        let sets = match class.lift(&mut images, random)? {
            Some(sets) => sets,
            None if cap < limit => return Ok(None),
            None => {
                return Err(
                    Error::limit(format!("{ANSWER_TOO_LONG} of {limit} bits for this problem")).into()
                );
            }
        };
        classes.push((multiplicity, union(sets)?));
    }

    control.enter(Stage::Verify);
    let factors = classes
        .iter()
        .map(|(multiplicity, class)| Ok((*multiplicity, class.primitive_w(control)?)))
        .collect::<Result<_>>()?;
    let whole = match classes.len() {
        1 => classes.remove(0).1,
        _ => union(classes.into_iter().map(|class| class.1).collect())?,
    };
    let (field, points) = task
        .substitute(&whole, &form, random)?
        .ok_or(StepError::Unlucky("the answer did not solve the system"))?;
    require_first_form(task, (&field, &points), rejected)?;
    if !images.agree_with(task, &whole, &form)? {
        return Err(StepError::Unlucky("the primes did not show the same points"));
    }
    Ok(Some(Answer { form, whole, factors, extent: images.extent(), diagnostics }))
}

/// The forms before the answer's own must fail modulo the fresh prime too, or the result would depend on how it was found.
pub(crate) fn require_first_form(
    task: &Task,
    (field, points): (&Field, &PointSet),
    rejected: usize,
) -> StepResult<()> {
    for earlier in candidate_forms(task.variables.len()).take(rejected) {
        if points.is_separated_by(field, &field.integers(&earlier), task.control)? {
            return Err(StepError::Unlucky("an earlier linear form separates the points"));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use dashu_int::IBig;
    use kernels::Prime;
    use model::engine::{ModularSolution, ModularSolver};
    use model::testing::{problem, random};
    use model::{Problem, Solution};
    use runtime::{Control, Method, Options, Points};

    use super::*;
    use crate::planner::Planner;

    /// A solver whose first primes are chosen by the test.
    struct Forced<'a> {
        solver: &'a dyn ModularSolver,
        short: Option<Prime>,
        long: RefCell<Vec<Prime>>,
    }

    impl ModularSolver for Forced<'_> {
        fn solve_modulo(
            &self,
            field: &Field,
            wanted: Points,
            random: &mut Random,
            control: &Control,
        ) -> StepResult<ModularSolution> {
            self.solver.solve_modulo(field, wanted, random, control)
        }

        fn branches(&self) -> f64 {
            self.solver.branches()
        }

        fn least_characteristic(&self) -> f64 {
            self.solver.least_characteristic()
        }

        fn draw_short_prime(&self, _: &mut Random) -> Option<Prime> {
            self.short
        }

        fn draw_long_prime(&self, random: &mut Random) -> Prime {
            self.long.borrow_mut().pop().unwrap_or_else(|| self.solver.draw_long_prime(random))
        }
    }

    fn solve_with(
        problem: &Problem,
        method: Method,
        short: Option<Prime>,
        long: &[Prime],
    ) -> Result<Solution> {
        Planner::new(problem, &Options::new().method(method), &model::testing::control())?.exact_by(
            &|task, random| {
                let solver = &Forced { solver: task.solver, short, long: long.to_vec().into() };
                let task = Task { solver, ..*task };
                task.solution(solve(&task, random)?, None)
            },
        )
    }

    /// Modulo P a point is lost, two merge, one is falsely rational, x does not separate, and a double
    /// point is lost.
    const TRAPS: [&str; 5] = [
        "(P*x - 1)*(x - 2), y",
        "x^2*(x - P), y",
        "P*x^2 + x - 1, y",
        "y^2 - 2*y, x - P*y",
        "(P*x - 1)^2*(x - 2), y",
    ];

    fn trap(equations: &str, primes: &[Prime]) -> Problem {
        let product: IBig = primes.iter().map(|prime| IBig::from(prime.value())).product();
        problem("x y", &equations.replace('P', &product.to_string()), "")
    }

    #[test]
    fn a_bad_prime_costs_a_retry_or_a_fallback_and_changes_nothing() {
        let short = Prime::random_short(&mut random());
        let longs = [Prime::random(&mut random()), Prime::random_word(&mut random())];
        for (method, long) in [Method::Homotopy, Method::Groebner].into_iter().zip(longs) {
            for equations in TRAPS {
                for (short, long) in [(Some(short), None), (None, Some(long)), (Some(short), Some(long))] {
                    let problem = trap(equations, &[short.as_slice(), long.as_slice()].concat());
                    let right = solve_with(&problem, method, None, &[]).unwrap();
                    let forced = solve_with(&problem, method, short, long.as_slice()).unwrap();
                    assert!(right == forced && right.point_count() == 2, "{method:?}: {equations}");
                    let [right, forced] = [right, forced]
                        .map(|solution| solution.diagnostics.retries + solution.diagnostics.fallbacks);
                    assert!(right == 0 && forced > 0, "{method:?}: {equations}");
                }
            }
        }
    }

    #[test]
    fn a_bad_prime_neither_hides_a_curve_nor_invents_one() {
        let bad = Prime::random_word(&mut random());
        let (line, finite) =
            (model::Extent::Infinite(Some(1)), model::Extent::Finite(model::Certainty::Probable));
        for (equations, extent) in [("P*x - 1, (P*x - 1)*y", line), ("P*x*(y - 1) + x*y - 1, x*y", finite)] {
            let solution = solve_with(&trap(equations, &[bad]), Method::Groebner, None, &[bad]).unwrap();
            assert_eq!(solution.evidence.extent, extent, "{equations}");
        }
        let solution = solve_with(
            &trap("P*x*(y - 1) + y*(y - 1), y*(y - 1)*x + P*y", &[bad]),
            Method::Groebner,
            None,
            &[bad],
        );
        assert_eq!(solution.unwrap().evidence.extent, finite);
    }

    #[test]
    fn a_lift_from_bad_primes_that_agree_ends_at_its_cap_and_three_such_lifts_end_the_solve() {
        let primes: Vec<Prime> = Prime::descending().take(6).collect();
        let problem = trap(TRAPS[2], &primes);
        let solve = |long| solve_with(&problem, Method::Homotopy, None, long);
        let solution = solve(&primes[..2]).unwrap();
        assert_eq!((solution.point_count(), solution.diagnostics.retries), (2, 1));
        assert_eq!(solve(&primes).unwrap_err().kind(), runtime::ErrorKind::Internal);
    }
}
