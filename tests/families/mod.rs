//! Parameters, algebraic constants, roots of expressions, angles and logarithms.

mod algebraic;
mod parameters;
mod random;

use rankdrop::{Family, InputFormat, Options, Problem, ProblemFile, RealPoint, Result};

fn options() -> Options {
    Options::new().threads(1)
}

fn read(text: &str) -> Result<Problem> {
    Ok(ProblemFile::read(text.replace(" | ", "\n").as_bytes(), InputFormat::Auto, &options())?.problem)
}

fn family(text: &str) -> Family {
    rankdrop::solve_family(&read(text).unwrap(), &options()).unwrap()
}

fn assert_near(found: &[Vec<f64>], expected: &[&[f64]]) {
    let is_near =
        |a: &Vec<f64>, b: &[f64]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-9);
    let has_all = expected.iter().all(|point| found.iter().any(|it| is_near(it, point)));
    assert!(has_all && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

fn middles(points: &[RealPoint]) -> Vec<Vec<f64>> {
    points.iter().map(|point| point.coordinates.iter().map(|side| side.middle()).collect()).collect()
}
