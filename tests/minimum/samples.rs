//! Points on the components of real sets that are known by construction.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rankdrop::{
    Certainty, ErrorKind, InputFormat, Interval, Options, ProblemFile, Samples, Sampling, real_points, sample,
};

use crate::real_support::assert_narrow;

fn sampled(text: &str, sampling: Sampling) -> rankdrop::Result<Samples> {
    let problem = ProblemFile::read_set(text.as_bytes(), InputFormat::Auto, &Options::new())?.problem;
    sample(&problem, sampling, 64, &Options::new())
}

fn approximate(side: &Interval) -> f64 {
    ((side.low.numer() << 40u8) / side.low.denom()).to_string().parse::<f64>().unwrap() / 2f64.powi(40)
}

/// The labels of the points, where `--any` agrees on whether there is one.
#[track_caller]
fn labels<T: Ord>(text: &str, label: impl Fn(&[f64]) -> T) -> BTreeSet<T> {
    let (all, any) = (sampled(text, Sampling::EachComponent).unwrap(), sampled(text, Sampling::Any).unwrap());
    assert_eq!(any.points.len(), all.points.len().min(1), "{text}");
    all.points.iter().flatten().for_each(|side| assert_narrow(side, 64));
    all.points.iter().map(|sides| label(&Vec::from_iter(sides.iter().map(approximate)))).collect()
}

#[test]
fn singular_unbounded_and_open_sets() {
    let sign = |point: &[f64]| point[0] > 0.5;
    for text in [
        "y^2 = x^2*(x - 1)",
        "x*y = 1",
        "(x^2 - 1)^2 + (y - z)^2 = 0",
        "(x^2 + y^2 + z^2 - 4)^3 = 0, x^2 >= 1",
        "(x^2 + y^2)*((x - 3)^2 + z^2 - 1) = 0",
        "(x*y - 1)^2 + y^2 < 1/1000",
        "y = x^2, z = x*y, x*z = y^2, x != 1/2",
        "1/(x - 1/2) != 0",
        "matrix: [[x, y, z], [y, z, x]]\ninequalities: x^2 >= 1",
    ] {
        assert_eq!(labels(text, sign).len(), 2, "{text}");
    }
    assert_eq!(labels("x^2 = y^2*z, z <= -1", |point| point[0] == 0.0 && point[1] == 0.0), [true].into());
}

#[test]
fn inequalities_are_proved_by_empty_sets() {
    for text in [
        "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 < 0",
        "a > 0, b > 0, c > 0, a^3 + b^3 + c^3 < 3*a*b*c",
        "x^2 + y^2 < 1, (x - 2)^2 + y^2 <= 1",
        "(x*y - 1)^2 + x^2 <= 0",
        "x = y, x - y != 0",
    ] {
        assert!(labels(text, |_| ()).is_empty(), "{text}");
    }
    assert_eq!(sampled("x^2 + 2*y^2 + 1 = 0", Sampling::Any).unwrap().certainty, Certainty::Proved);
}

#[test]
fn a_solid_gets_a_short_rational_point() {
    for text in
        ["(x - 30)^2 + (y + 20)^2 <= 1", "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 99/100 < 0", "x^2 > 2, x^2 < 2.001"]
    {
        for sampling in [Sampling::EachComponent, Sampling::Any] {
            let first = sampled(text, sampling).unwrap().points.swap_remove(0);
            assert!(first.iter().all(|x| x.low == x.high && x.low.denom().bits() < 16), "{text}: {first:?}");
        }
    }
}

#[test]
fn points_are_exact_and_can_be_refined() {
    let (options, found) =
        (Options::new(), sampled("x^2 = 2, y >= 3, (y - 3)*x != 5", Sampling::EachComponent).unwrap());
    let refined = found.refined(500, &options).unwrap();
    for (position, sides) in refined.points.iter().enumerate() {
        sides.iter().for_each(|side| assert_narrow(side, 500));
        let (solution, index) = found.exact(position).unwrap();
        assert_eq!(&real_points(solution, 500, &options).unwrap()[index].coordinates, sides);
    }
    assert!(refined.points.len() >= 3 && found.exact(refined.points.len()).is_none());
    assert_eq!(sampled("minimize: x", Sampling::Any).unwrap_err().kind(), ErrorKind::Input);
}

/// Disjoint circles, some of them points or squared, as curves, as discs and as open discs.
#[test]
fn each_of_random_circles_is_met() {
    for seed in 0..24 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let relation = ["=", "<=", "<"][seed as usize % 3];
        let mut circle = |k: i64| {
            (10 * k + random.random_range(-2..3), random.random_range(-9..10), random.random_range(0..3))
        };
        let circles: Vec<(i64, i64, i64)> = (-1..2).map(&mut circle).collect();
        let is_squared = |k: usize| k == 0 && seed % 2 == 0;
        let factor = |(k, (a, b, r)): (usize, &(i64, i64, i64))| {
            format!("((x - ({a}))^2 + (y - ({b}))^2 - {})^{}", r * r, 1 + usize::from(is_squared(k)))
        };
        let text =
            format!("{} {relation} 0", circles.iter().enumerate().map(factor).collect::<Vec<_>>().join("*"));
        let has_points = |&k: &usize| relation != "<" || circles[k].2 > 0 && !is_squared(k);
        let expected: BTreeSet<usize> = (0..3).filter(has_points).collect();
        assert_eq!(labels(&text, |point| (point[0] / 10.0 + 1.0).round() as usize), expected, "{text}");
    }
}
