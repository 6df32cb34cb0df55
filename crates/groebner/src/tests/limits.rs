//! Budgets, memory, cancelling and threads.

use kernels::Field;
use model::parametrization::PointSet;
use runtime::{Error, ErrorKind, Monitor, Result};

use super::*;
use crate::Trace;

fn solve(system: &System, budget: &Budget) -> Result<PointSet> {
    let (field, random) = (&Field::new(prime(75_011)), &mut random());
    let trace = Trace::learn(system, prime(LARGE), random, budget)?;
    Ok(trace.replay(field.prime(), random, budget)?.points(field, random, budget)?.points)
}

fn refusal(system: &System, options: &Options) -> Error {
    let control = Control::new(options);
    let budget = Budget::unlimited(&control);
    let error = solve(system, &budget).unwrap_err();
    assert!(!budget.is_exhausted());
    error
}

#[test]
fn neither_the_result_nor_the_count_depends_on_the_threads() {
    let system = cyclic(6);
    let run = |threads: usize| {
        let control = Control::new(&Options::new().threads(threads));
        let budget = Budget::unlimited(&control);
        (solve(&system, &budget).unwrap(), budget.spent())
    };
    assert_eq!(run(1), run(3));
}

#[test]
fn a_budget_is_never_overdrawn() {
    let (system, control) = (cyclic(5), control());
    let ample = Budget::unlimited(&control);
    solve(&system, &ample).unwrap();
    for percent in (0..=100).step_by(5) {
        let limit = ample.spent() * (f64::from(percent) / 100.0);
        let budget = Budget::new(limit, limit, &control);
        let kind = solve(&system, &budget).err().map(|error| error.kind());
        assert_eq!(kind, (percent < 100).then_some(ErrorKind::Limit));
        assert!(budget.spent() <= limit && budget.is_exhausted() == (percent < 100));
    }
}

#[test]
fn fglm_gives_up_before_it_starts() {
    let (basis, control) = (basis_of(&system(1, &["a^100000 - 2"]), LARGE), control());
    let budget = Budget::new(0.9 * basis.points_cost(), 0.0, &control);
    assert!(basis.points(&Field::new(prime(LARGE)), &mut random(), &budget).is_err());
    assert!(budget.is_exhausted() && budget.spent() == 0.0);
}

#[test]
fn what_would_explode_is_refused_with_figures() {
    let random = &mut random();
    let entries: Vec<_> = (0..20 * 44).map(|_| random_polynomial(4, 1, 5, random)).collect();
    let powers =
        |count, exponent| ('a'..='z').take(count).map(|x| format!("{x}^{exponent} - 2")).collect::<Vec<_>>();
    let cases = [
        (
            system(6, &["(a + b + c + d + e + f + 1)^1000"]),
            1 << 30,
            "a product of polynomials with 54264 and 74613 terms",
        ),
        (matrix(4, 44, &entries), 1 << 30, "the minors of size"),
        (system(26, &powers(26, 1000)), 1 << 30, "at least 1.0e78 points"),
        (system(8, &powers(8, 10)), 1 << 30, "at least 100000000 points"),
        (cyclic(8), 2 << 20, "matrix of the Groebner basis"),
    ];
    for (system, memory_limit, text) in cases {
        let error = refusal(&system, &Options::new().memory_limit(Some(memory_limit)));
        assert!(error.kind() == ErrorKind::Limit && error.message().contains(text), "{error}");
    }
}

#[test]
fn running_work_is_cancelled() {
    // F4 and FGLM would each take minutes. Progress shows that they are under way.
    for system in [cyclic(11), system(1, &["a^300000 - a - 1"])] {
        let monitor = Monitor::new();
        std::thread::scope(|scope| {
            let work = scope.spawn(|| refusal(&system, &Options::new().monitor(&monitor)));
            while !(1e-9..0.99).contains(&monitor.fraction()) && !work.is_finished() {
                std::thread::yield_now();
            }
            monitor.cancel();
            assert_eq!(work.join().unwrap().kind(), ErrorKind::Cancelled);
        });
    }
}
