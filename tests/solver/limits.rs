//! Refusals, cancelling, and inputs that are long or deep.

use std::time::Duration;

use rankdrop::{ErrorKind, Monitor, Options, Problem, Stage, bounds, solve};

use super::support::*;

fn slow() -> Problem {
    problem(
        "x y z",
        "(x + y + z + 1)^7 - 91*x^3*y, (x - 2*y + 5)^7 + 83*z^6 - x, (3*x + z)^7 + y^7 - 77*x*y*z",
        "",
    )
}

#[test]
fn a_problem_past_the_memory_limit_is_refused_with_its_figures() {
    for (problem, options, bound) in [
        (slow(), Options::new().memory_limit(Some(1 << 20)), "343 points"),
        (problem("x y z", "x^1000000 - y, y^1000000 - z, z^1000000 - 2", ""), Options::new(), "10^18 points"),
    ] {
        let error = solve(&problem, &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(
            [bound, " MB", "memory-limit", "rankdrop points"]
                .iter()
                .all(|part| error.message().contains(part)),
            "{error}"
        );
    }
}

#[test]
fn the_time_limit_names_its_option() {
    let error = solve(&slow(), &Options::new().time_limit(Some(Duration::from_millis(2)))).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains("time-limit"), "{error}");
}

#[test]
fn cancelling_stops_the_long_stages() {
    for (stage, options) in [(Stage::Branches, homotopy()), (Stage::Lift, Options::new())] {
        let monitor = Monitor::new();
        let options = options.threads(2).monitor(&monitor);
        let solving = std::thread::spawn(move || solve(&slow(), &options));
        while monitor.stage() != stage && !solving.is_finished() {
            std::thread::sleep(Duration::from_micros(200));
        }
        monitor.cancel();
        assert_eq!(solving.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
    }
}

#[test]
fn numbers_that_the_input_only_implies_are_limited_too() {
    let error = bounds(&problem("x", "(3^1000*x)^1000000", ""), &Options::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains("bits"), "{error}");
}

#[test]
fn long_sums_and_deep_nests_solve_on_a_small_stack() {
    let work = || {
        let sum: String = (1..=100_000).map(|k| format!("+{k}*x^{}", k % 2)).collect();
        assert_eq!(text(solved(&problem("x", &sum, "")).w()), "50001 50000");
        let nest = format!("{}x{}", "1-(".repeat(20_000), ")".repeat(20_000));
        assert_eq!(text(solved(&problem("x", &format!("{nest} - 3"), "")).w()), "-3 1");
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
