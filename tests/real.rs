//! Real points: each box is checked against an exact certificate, and their number against a count
//! that is known or comes from Sturm's theorem.

use std::cmp::Ordering;
use std::time::Duration;

use crate::real_support::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rankdrop::{BigInt, BigRational, ErrorKind, Monitor, Options, RealPoint, Solution, Stage, real_points};

/// The boxes of `w`: `count` of them, increasing, each an exact root or around a change of sign.
fn certified_roots(w: &Integers, count: usize, precision: u64) -> Vec<RealPoint> {
    let points = real_points(&roots_of(w), precision, &Options::new()).unwrap();
    assert_eq!(points.len(), count);
    assert_boxes(&points, precision);
    for point in &points {
        let side = &point.coordinates[0];
        let signs = [&side.low, &side.high].map(|end| sign_at(w, end));
        assert_eq!(signs[0], signs[1].reverse());
        assert_eq!(signs[0] == Ordering::Equal, at_most(&side.high, &side.low));
    }
    assert!(points.is_sorted_by(|a, b| at_most(&a.coordinates[0].high, &b.coordinates[0].low)));
    points
}

fn exact_roots(points: &[RealPoint]) -> Vec<BigRational> {
    let sides = points.iter().map(|point| &point.coordinates[0]);
    sides.filter(|side| at_most(&side.high, &side.low)).map(|side| side.low.clone()).collect()
}

/// The number of real roots by Sturm's theorem, or `None` if a root is repeated.
fn sturm_count(w: &Integers) -> Option<usize> {
    let mut a: Vec<BigRational> = w.iter().map(|c| c.clone().into()).collect();
    let mut b: Vec<BigRational> = (1..w.len()).map(|k| (&w[k] * k).into()).collect();
    let (zero, mut count) = (ratio("0"), 0);
    while let Some(leading) = b.last().cloned() {
        if (a.len() - b.len()) % 2 == 1 {
            count += if (a[a.len() - 1] > zero) == (leading > zero) { 1 } else { -1 };
        }
        while a.len() >= b.len() {
            let (shift, digit) = (a.len() - b.len(), a.pop().unwrap() / &leading);
            a[shift..].iter_mut().zip(&b).for_each(|(x, y)| *x -= &digit * y);
        }
        while a.pop_if(|c| *c == zero).is_some() {}
        (a, b) = (b, a.into_iter().map(|c| -c).collect());
    }
    (a.len() == 1).then_some(count as usize)
}

fn chebyshev(degree: usize) -> Integers {
    let (mut a, mut b) = (integers(&[1]), integers(&[0, 1]));
    for _ in 1..degree {
        let mut next = product(&[b.clone(), integers(&[0, 2])]);
        next.iter_mut().zip(&a).for_each(|(x, y)| *x -= y);
        (a, b) = (b, next);
    }
    b
}

/// 2^exponent · (bY − a)² − offset, for odd `offset`: two roots, or none that is real, near a/b.
fn close_pair(a: i64, b: i64, exponent: u64, offset: i64) -> Integers {
    let mut pair = product(&[integers(&[-a, b]), integers(&[-a, b]), vec![two_to(exponent)]]);
    pair[0] -= offset;
    pair
}

/// Primitive polynomials of degree 1 to 4, whose coefficients differ in size by up to `spread` bits.
fn factor(spread: u32) -> impl Strategy<Value = Integers> {
    let coefficient = (-3..=3, 0..spread).prop_map(|(small, shift)| BigInt::from(small) << shift);
    (vec(coefficient, 1..=4), any::<bool>()).prop_map(|(mut factor, is_reversed)| {
        factor.push(1.into());
        if is_reversed && factor[0] > BigInt::ZERO {
            factor.reverse();
        }
        factor
    })
}

#[test]
fn random_polynomials_agree_with_sturm() {
    let config = ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let factors = select(&[1, 4, 60][..]).prop_flat_map(|spread| vec(factor(spread), 1..=3));
    proptest!(config, |(factors in factors, precision in select(&[0, 1, 20, 64, 200][..]))| {
        let w = product(&factors);
        let count = sturm_count(&w);
        prop_assume!(count.is_some());
        certified_roots(&w, count.unwrap(), precision);
    });
}

#[test]
fn all_roots_may_be_real() {
    certified_roots(&chebyshev(96), 96, 64);
    let mut wilkinson = product(&(1..=60).map(|k| integers(&[-k, 1])).collect::<Vec<_>>());
    let expected: Vec<BigRational> = (1..=60).map(|k| BigInt::from(k).into()).collect();
    assert_eq!(exact_roots(&certified_roots(&wilkinson, 60, 64)), expected);
    wilkinson[0] += 1;
    assert_eq!(exact_roots(&certified_roots(&wilkinson, 60, 64)), []);
}

#[test]
fn clustered_roots_come_apart_at_any_precision() {
    for (degree, a) in [(7, BigInt::from(1000)), (32, two_to(40) + 1), (8, two_to(700) - 3)] {
        let mut mignotte = vec![BigInt::ZERO; degree + 1];
        mignotte[..3].clone_from_slice(&[(-2).into(), &a * 4, &a * &a * -2]);
        mignotte[degree] = 1.into();
        certified_roots(&mignotte, 4 - degree % 2, 10);
    }
    // At and beside the ends of cells, nested, and with near misses that are not real.
    for (a, b) in [(1, 1), (3, 1), (-7, 5), (0, 1)] {
        let pairs = [(3001, 1), (3001, 11), (3001, -1), (801, 1), (200, -13)];
        let mut factors = pairs.map(|(exponent, offset)| close_pair(a, b, exponent, offset)).to_vec();
        factors.extend([integers(&[-2, 0, 0, 1]), integers(&[-a, b])]);
        let points = certified_roots(&product(&factors), 8, 64);
        assert_eq!(exact_roots(&points), [BigRational::new(a.into(), b.into())]);
    }
}

#[test]
fn roots_may_be_huge_and_tiny() {
    let squared = |bottom: BigInt, top: BigInt| vec![-top, BigInt::ZERO, bottom];
    let far = [squared(1.into(), two_to(9001)), squared(two_to(9001), 1.into()), chebyshev(6)];
    certified_roots(&product(&far), 10, 64);
    for step in [2, 10, 30, 36] {
        let factors: Vec<_> = (0..12).map(|k| squared(1.into(), two_to(step * k + 1))).collect();
        certified_roots(&product(&factors), 24, 30);
    }
    // Each root is alone in its annulus.
    let lonely = vec![-two_to(300) - 1, two_to(500), two_to(600), -two_to(400), 1.into()];
    certified_roots(&lonely, 4, 64);
}

#[test]
fn rational_roots_are_exact_and_near_misses_are_not() {
    let (top, bottom) = (BigInt::from(3).pow(700), two_to(1100));
    let small_primes: BigInt =
        (2..200u32).filter(|n| (2..*n).all(|d| n % d != 0)).map(BigInt::from).product();
    // It has a root modulo every prime, and no rational one.
    let everywhere = product(&[integers(&[-2, 0, 1]), integers(&[-3, 0, 1]), integers(&[-6, 0, 1])]);
    let expected = [ratio("-5/3"), ratio("0"), BigRational::new(1.into(), small_primes.clone()), ratio("1")];
    let expected = [&expected[..], &[BigRational::new(top, bottom), (small_primes + 1u8).into()]].concat();
    let mut factors: Vec<_> = expected.iter().map(|x| vec![-x.numer(), x.denom().clone()]).collect();
    factors.extend([everywhere, close_pair(1, 3, 901, 1)]);
    assert_eq!(exact_roots(&certified_roots(&product(&factors), 14, 64)), expected);
}

#[test]
fn every_coordinate_is_enclosed_and_each_point_has_its_multiplicity() {
    let classes = [
        (1, product(&[integers(&[-1, 3]), integers(&[1, 0, 1])])),
        (2, integers(&[-2, 0, 1])),
        (5, integers(&[1, 1])),
    ];
    // y = t² − 2 vanishes at two points, and z = 2^300·y + 7 cancels there.
    let z = vec![7 - two_to(301), BigInt::ZERO, two_to(300)];
    let solution = on_curve(&classes, &[integers(&[-2, 0, 1]), z]);
    for precision in [0, 64, 5000] {
        let points = real_points(&solution, precision, &Options::new()).unwrap();
        assert_boxes(&points, precision);
        assert_eq!(points.iter().map(|point| point.multiplicity).collect::<Vec<_>>(), [2, 5, 1, 2]);
        for point in [&points[0], &points[3]] {
            assert!(holds(&point.coordinates[1], &ratio("0")) && holds(&point.coordinates[2], &ratio("7")));
        }
        let y = ratio("-17/9");
        let expected = [ratio("1/3"), y.clone(), y * two_to(300) + ratio("7")];
        assert!(
            points[2].coordinates.iter().zip(&expected).all(|(side, x)| side.low == *x && side.high == *x)
        );
    }
}

#[test]
fn ends_are_in_lowest_terms() {
    for point in certified_roots(&product(&[chebyshev(10), vec![-two_to(301), 0.into(), 1.into()]]), 12, 8) {
        for end in [&point.coordinates[0].low, &point.coordinates[0].high] {
            assert_eq!(end.denom(), end.reduced().denom());
        }
    }
}

#[test]
fn there_may_be_no_real_point() {
    certified_roots(&integers(&[1, 0, 1]), 0, 64);
    let empty = br#"{"variables": ["x"], "linear_form": ["1"], "w": ["1"], "v": [[]], "multiplicities": [],
        "completeness": "confirmed"}"#;
    let empty = Solution::load(empty, &Options::new()).unwrap();
    assert_eq!(real_points(&empty, 64, &Options::new()).unwrap(), []);
}

#[test]
fn boxes_do_not_depend_on_threads_or_seed() {
    let solution =
        on_curve(&[(1, product(&[chebyshev(70), close_pair(1, 3, 401, 1)]))], &[integers(&[1, 2, 3])]);
    let boxes =
        |threads| real_points(&solution, 64, &Options::new().threads(threads).seed(threads as u64)).unwrap();
    assert_eq!(boxes(1), boxes(5));
}

#[test]
fn a_prime_field_has_no_real_points() {
    let saved =
        br#"{"variables": ["x"], "characteristic": 7, "linear_form": ["1"], "w": ["1", "1"], "v": [["6"]],
        "multiplicities": [{"multiplicity": 1, "w": ["1", "1"]}], "completeness": "confirmed"}"#;
    let error =
        real_points(&Solution::load(saved, &Options::new()).unwrap(), 64, &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.message().contains("only over Q") && error.message().contains('7'));
}

#[test]
fn limits_refuse_and_stop_the_work() {
    let solution = roots_of(&chebyshev(40));
    let failure = |precision, options: Options| real_points(&solution, precision, &options).unwrap_err();
    assert!(failure(u64::MAX, Options::new()).message().contains("above the limit"));
    assert!(failure(1 << 20, Options::new().memory_limit(Some(1 << 20))).message().contains("memory-limit"));
    let monitor = Monitor::new();
    let options = Options::new().monitor(&monitor).time_limit(Some(Duration::from_millis(200)));
    assert!(failure(1 << 20, options).message().contains("time-limit"));
    assert_eq!(monitor.stage(), Stage::Real);
    monitor.cancel();
    assert_eq!(failure(64, Options::new().monitor(&monitor)).kind(), ErrorKind::Cancelled);
}

/// The positions, among all real points, of those that meet the inequalities.
fn selected(variables: &str, equations: &str, inequalities: &str) -> Vec<usize> {
    let problem =
        read(&format!("variables: {variables}; equations: {equations}; inequalities: {inequalities}"));
    let solution = rankdrop::solve(&problem, &Options::new()).unwrap();
    let all = real_points(&solution, 10, &Options::new()).unwrap();
    let feasible = rankdrop::feasible_points(&problem, &solution, 10, &Options::new()).unwrap();
    feasible.iter().map(|point| all.iter().position(|other| other == point).unwrap()).collect()
}

#[test]
fn inequalities_select_by_exact_signs() {
    // The points are −√3, −√2, 1, √2 and √3.
    let on_line = |inequalities: &str| selected("x", "(x^2 - 2)*(x^2 - 3)*(x - 1)^2", inequalities);
    assert_eq!(on_line("x^2 >= 2"), [0, 1, 3, 4]);
    assert_eq!(on_line("x^2 > 2"), [0, 4]);
    assert_eq!(on_line("2 <= x^2 < 3, x^3 >= 2*x"), [1, 3]);
    assert_eq!(on_line("x^2 >= 2 + 10^-500"), [0, 4]);
    assert_eq!(on_line("x^2 > 2 - 10^-500"), [0, 1, 3, 4]);
    assert_eq!((on_line("x/3 >= 1/3"), on_line("x/3 > 1/3")), (vec![2, 3, 4], vec![3, 4]));
    assert_eq!(on_line("(x + 1)^2 >= x^2 + 2*x + 1").len(), 5);
    assert!(on_line("(x + 1)^2 > x^2 + 2*x + 1").is_empty());
    // This is zero modulo the first primes, and at no point.
    assert_eq!(on_line(&format!("x^2 - 2 > -{}/10^400", first_primes(3))), [0, 1, 3, 4]);
    assert_eq!(on_line(&format!("(x^2 - 2 + {})*(x^2 - 3)/10^400 >= 0", first_primes(3))), [0, 4]);
    let on_circle = |inequality: &str| selected("x, y", "x^2 + y^2 = 3, x*y*(x - y) = 0", inequality).len();
    assert_eq!(["x >= y", "x > y", "x*y >= 0", "x*y > 0", "1/(x + 2*y) > 0"].map(on_circle), [4, 2, 6, 2, 3]);
}

#[test]
fn inequalities_need_the_variables_of_the_solution() {
    let problem = read("variables: y; equations: y^2 = 2; inequalities: y > 0");
    let error = rankdrop::feasible_points(&problem, &roots_of(&integers(&[-2, 0, 1])), 64, &Options::new());
    assert!(error.unwrap_err().message().contains("variables"));
}
