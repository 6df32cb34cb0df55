//! What the tests of minima share.

use rankdrop::{BigRational, Interval, Optimality, Optimum, Options, Problem, Sense, optimize};

use crate::real_support::{assert_narrow, at_most, read};

/// The constraints are separated by commas.
pub fn problem(variables: &str, objective: &str, constraints: &str) -> Problem {
    let section = if constraints.is_empty() { "" } else { "; subject to: " };
    read(&format!("variables: {variables}; minimize: {objective}{section}{constraints}"))
}

pub fn minimum(variables: &str, objective: &str, constraints: &str) -> Optimum {
    let found =
        optimize(&problem(variables, objective, constraints), Sense::Minimize, 64, &Options::new()).unwrap();
    found.points.iter().flatten().chain(&found.value).for_each(|side| assert_narrow(side, 64));
    assert_eq!(found.verdict == Optimality::Global, !found.points.is_empty());
    found
}

pub fn is_near(interval: &Interval, x: f64) -> bool {
    let slack = 1e-7 * x.abs().max(1.0);
    let [low, high] = [x - slack, x + slack].map(|end| BigRational::from_float(end).unwrap());
    at_most(&low, &interval.low) && at_most(&interval.high, &high)
}

/// Returns the number of points.
#[track_caller]
pub fn global(variables: &str, objective: &str, constraints: &str, value: f64) -> usize {
    let found = minimum(variables, objective, constraints);
    assert!(
        found.verdict == Optimality::Global && is_near(found.value.as_ref().unwrap(), value),
        "{found:?}"
    );
    found.points.len()
}

#[track_caller]
pub fn infeasible(variables: &str, objective: &str, constraints: &str) {
    let found = minimum(variables, objective, constraints);
    assert!(found.verdict == Optimality::Infeasible && found.value.is_none(), "{found:?}");
}

#[track_caller]
pub fn infimum(variables: &str, objective: &str, constraints: &str, value: f64) {
    let found = minimum(variables, objective, constraints);
    assert!(
        found.verdict == Optimality::Infimum && is_near(found.value.as_ref().unwrap(), value),
        "{found:?}"
    );
}

#[track_caller]
pub fn unbounded(variables: &str, objective: &str, constraints: &str) {
    let found = minimum(variables, objective, constraints);
    assert!(found.verdict == Optimality::Unbounded && found.value.is_none(), "{found:?}");
}
