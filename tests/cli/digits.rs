//! Tiny numbers get certain digits, and exact zeros do not hold up the refinement.

use super::support::*;

#[test]
fn a_tiny_minimum_has_its_digits() {
    for (scale, value) in [(49, "4.89897948557e-49"), (18, "4.89897948557e-18"), (900, "4.89897948557e-900")]
    {
        let problem = format!("variables: x\nminimize: x/10^{scale}\nsubject to: x^2 = 24, x >= 0");
        assert_has(&run("minimize -", &problem).ok(), &[&format!(" is {value}")]);
    }
}

#[test]
fn a_value_that_nearly_cancels_is_told_from_one_that_does() {
    let problem = |rest| format!("variables: x\nminimize: x^3 - 2*x{rest}\nsubject to: x^2 = 2");
    assert_has(&run("minimize -", &problem(" + x/10^300")).ok(), &[" is -1.41421356237e-300"]);
    assert_has(&run("minimize -", &problem("")).ok(), &["The minimum is 0\n", "2 points"]);
}

#[test]
fn a_tiny_coordinate_is_told_from_a_zero() {
    // y is 0 where x^2 = 2, and x/10^60 where x^2 = 3.
    let problem = "variables: x, y\nequations: (x^2 - 2)*(x^2 - 3), 10^60*y - x*(x^2 - 2)";
    let summary = run("solve - --real", problem).ok();
    assert_has(&summary, &["-1.73205080757e-60", " 1.73205080757e-60"]);
    assert_eq!(summary.matches(" 0.e-").count(), 2, "{summary}");
}

#[test]
fn one_unit_of_a_disc_is_no_digit() {
    let summary = run("points -", "variables: x, y\nequations: x^2 - 2, y - x^2 + 2 - x/(2*10^23)").ok();
    assert_eq!(summary.matches(" 0.e-22").count(), 2, "{summary}");
}
