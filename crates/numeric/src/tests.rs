use std::collections::HashSet;

use algebra::ball::{Ball, scaled_double};
use algebra::float::Complex;
use dashu_int::IBig;
use kernels::on_every_backend;
use model::testing::{control, random, system};

use crate::certify::{Purpose, certify};
use crate::determinantal::DeterminantalHomotopy;
use crate::disc::{ordered_key, repeats};
use crate::start::StartSystem;
use crate::target::Target;
use crate::tracker::{TrackerSettings, track};
use crate::{Decimal, Disc};

fn target(variables: &str, matrix: &str, equations: &str) -> Target {
    let system = system(variables, matrix, equations);
    Target::new(&system, &system.written_degrees(&control()).unwrap(), &control()).unwrap()
}

/// The centre that is certified from a real approximation to a point of a square system.
fn certified(equations: &str, point: [f64; 2], is_persistent: bool) -> Option<String> {
    let target = target("x y", equations, "");
    let scaled = point.iter().zip(&target.exponents).map(|(x, exponent)| scaled_double(*x, -exponent));
    let unknowns: Vec<_> = [1.0].into_iter().chain(scaled).chain([1.0]).map(Complex::real).collect();
    let disc = certify(&target, &[&unknowns], Purpose::Output(64), is_persistent, &control())
        .unwrap()
        .remove(0)?
        .disc;
    Some(disc.centre().flatten().map(|part| part.to_string()).collect::<Vec<_>>().join(" "))
}

#[test]
fn a_moved_centre_is_rejected_or_moved_back() {
    on_every_backend(|| {
        let circle = |point, is_persistent| certified("x^2 + y^2 - 25, x*y - 12", point, is_persistent);
        assert_eq!(circle([3.0, 4.0 + 1e-10], false).unwrap(), "3 0 4 0");
        assert_eq!(circle([3.0, 4.0 + 1e-5], false), None);
        assert_eq!(circle([3.0, 4.0 + 1e-5], true).unwrap(), "3 0 4 0");
        assert_eq!(circle([3.5, 3.5], true), None);
    });
}

#[test]
fn a_multiple_point_a_point_on_a_curve_and_a_near_miss_are_rejected() {
    for equations in [
        "y - x^2 + 2*x - 2, y - 1",
        "(x - y)*(x + 3), (x - y)*(y - 7)",
        "(x - y)*(x + 3), (x - y)*(y - 7) + 1/10^200",
    ] {
        for offset in [0.0, 1e-15, 1e-9] {
            assert_eq!(certified(equations, [1.0 + offset, 1.0], true), None, "{equations}");
        }
    }
}

fn disc(centre: i64, precision: i64) -> Disc {
    let re = Ball::exact(centre.into(), -10);
    Disc::around(&[Complex { re, im: Ball::default() }], precision, None).unwrap()
}

#[test]
fn a_doubled_point_is_found_whatever_the_radii() {
    let discs =
        [disc(1000, 20), disc(1001, 20), disc(1000, 70), disc(-1000, 20), disc(1001, 20), disc(1030, 3)];
    let found = repeats(&discs.each_ref(), &control()).unwrap();
    assert_eq!(found, [None, None, Some(0), None, Some(1), Some(0)]);
}

#[test]
fn keys_keep_the_order_of_numbers_of_any_size() {
    let exponents = [-9000, -8193, -8192, -70, -1, 0, 1, 8130, 8190, 8191, 9000];
    let centres = [0, 1, 2, 3, (1 << 60) - 1, 1 << 60].into_iter().flat_map(|it: i64| [it, -it]);
    let mut numbers: Vec<_> = centres.flat_map(|it| exponents.map(|e| Ball::exact(it.into(), e))).collect();
    numbers.sort_by(Ball::compare);
    let mut keys: Vec<i64> = numbers.iter().map(ordered_key).collect();
    assert!(keys.is_sorted());
    keys.dedup();
    assert!(keys.len() > numbers.len() / 3);
}

#[test]
fn no_disc_is_made_from_a_wide_rectangle_or_next_to_the_reals() {
    let around = |radius: u8, im: i64| {
        let re = Ball { centre: IBig::ONE << 39usize, radius: radius.into(), exponent: -40 };
        Disc::around(&[Complex { re, im: Ball::exact(im.into(), -40) }], 32, None).map(|disc| disc.is_real())
    };
    // The unit is 10^-10, or 110 times 2^-40.
    assert_eq!(
        [around(15, 50), around(30, 0), around(0, 110), around(0, 220)],
        [Some(true), None, None, Some(false)]
    );
}

#[test]
fn decimals_are_short_and_hold_their_ball() {
    let text = |centre: i64, radius: i64, exponent| {
        let ball = Ball { centre: centre.into(), radius: radius.into(), exponent };
        Decimal::around(&ball, 20).map(|part| part.to_string()).join(" ")
    };
    assert_eq!(text(-5, 0, -2), "-1.25 1e-7");
    assert_eq!(text(1200, 0, 0), "1200 0.0001");
    assert_eq!(text(1, 0, -15), "3.05e-5 1e-7");
    assert_eq!(text(1 << 20, 1, 80), "1.2677e30 1e26");
}

#[test]
fn both_starts_have_one_path_for_each_point_in_every_way_of_tracking() {
    let rows = "x + 2*y - 1, 3*z - x + 2, y - z + 5; x^2 + y*z - 3, y^2 - 2*x*z + 1, z^2 + 3*x*y - x";
    let columns = "x + 2*y - 1, 3*z*y - x^2 + 2, y - z + 5; x + z - 3, y^2 - 2*x*z + 1, z + 3*y - x";
    for (matrix, is_staircase, count) in [(rows, true, 14), (columns, false, 10)] {
        let target = target("x y z", matrix, "x^2 + 2*y^2 - 5*z^2 + x*z - 7");
        assert_eq!((target.is_staircase, target.profile.count()), (is_staircase, count.into()));
        let homotopy = DeterminantalHomotopy(StartSystem::new(&target, &mut random()));
        let paths = Vec::from_iter(0..count);
        on_every_backend(|| {
            for settings in
                [TrackerSettings::Fast, TrackerSettings::ShortSteps, TrackerSettings::DoubleDouble]
            {
                let ends = track(&homotopy, &paths, settings, &|_| (), &control()).unwrap();
                let points: Vec<_> = ends.iter().map(|end| end.point.as_deref().unwrap()).collect();
                let discs = certify(&target, &points, Purpose::Output(30), false, &control()).unwrap();
                let distinct: HashSet<String> =
                    discs.into_iter().map(|disc| format!("{:?}", disc.unwrap().disc)).collect();
                assert_eq!(distinct.len() as u64, count, "{settings:?}");
            }
        });
    }
}
