//! Refusals, cancelling and progress.

use std::time::Duration;

use rankdrop::{
    Error, ErrorKind, Monitor, Optimality, Options, Problem, Sense, Stage, optimize, optimize_or_best,
};

use super::support::*;
use crate::real_support::read;

fn cube(dimension: usize) -> Problem {
    let each = |text: &str, between| {
        (0..dimension).map(|i| text.replace('x', &format!("x{i}"))).collect::<Vec<_>>().join(between)
    };
    // The quotient keeps the variables together, and floating point out.
    problem(
        &each("x", ", "),
        &format!("({})/(1 + x0^2)", each("x^3 - x", " + ")),
        &each("-1 <= x <= 2", ", "),
    )
}

fn refusal(problem: &Problem, options: &Options) -> Error {
    optimize(problem, Sense::Minimize, 64, options).unwrap_err()
}

#[test]
fn bad_requests_are_refused() {
    let error = refusal(&read("variables: x; equations: x^2 = 2"), &Options::new());
    assert!(error.kind() == ErrorKind::Input && error.message().contains("objective"));
    let error = refusal(&cube(1), &Options::new().characteristic(101));
    assert!(error.kind() == ErrorKind::Input && error.message().contains("only over Q"));
}

#[test]
fn empty_faces_are_not_visited() {
    assert!(minimum("x, y", "x*y", "0 <= x <= 1, 0 <= y <= 1").reason.contains("of 9 faces"));
    // The tangents of a parabola make a polygon with 42 sides, not 2^42 faces.
    let tangents: Vec<String> = (-20..=20).map(|k| format!("y >= {}*x - {}", 2 * k, k * k)).collect();
    let found = minimum("x, y", "y - x^2", &format!("{}, y <= 400", tangents.join(", ")));
    assert!(found.reason.contains("of 85 faces") && found.points.len() == 40, "{found:?}");
}

#[test]
fn a_stopped_search_gives_its_best_point() {
    let (problem, monitor) = (cube(7), Monitor::new());
    let (best, error) = std::thread::scope(|scope| {
        let search = || optimize_or_best(&problem, Sense::Minimize, 64, &Options::new().monitor(&monitor));
        let worker = scope.spawn(search);
        while monitor.fraction() == 0.0 && !worker.is_finished() {
            std::thread::sleep(Duration::from_millis(1));
        }
        monitor.cancel();
        worker.join().unwrap().unwrap()
    });
    assert_eq!((best.verdict, error.unwrap().kind()), (Optimality::Unproved, ErrorKind::Cancelled));
    assert!(best.reason.contains("left") && best.value.is_some() != best.points.is_empty(), "{best:?}");
}

#[test]
fn limits_and_progress_span_all_faces() {
    let error = refusal(&cube(9), &Options::new().time_limit(Some(Duration::from_millis(50))));
    assert!(error.kind() == ErrorKind::Limit && error.message().contains("time limit"), "{error}");

    let monitor = Monitor::new();
    let error = std::thread::scope(|scope| {
        let worker = scope.spawn(|| refusal(&cube(8), &Options::new().monitor(&monitor)));
        while monitor.fraction() == 0.0 && !worker.is_finished() {
            std::thread::sleep(Duration::from_millis(1));
        }
        monitor.cancel();
        worker.join().unwrap()
    });
    assert_eq!(
        (error.kind(), monitor.stage(), monitor.timings().len()),
        (ErrorKind::Cancelled, Stage::Faces, 1)
    );
}
