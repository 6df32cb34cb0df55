use proptest::collection::vec;
use proptest::prelude::*;
use testing::{any_integer, seeded_cases};

use super::*;

fn value(ball: &Ball) -> RBig {
    let scale = |shift: i64| RBig::from(shifted(&IBig::ONE, shift.max(0)));
    RBig::from(ball.centre.clone()) * scale(ball.exponent) / scale(-ball.exponent)
}

fn holds(ball: &Ball, number: &RBig) -> bool {
    value(&ball.low()) <= *number && *number <= value(&ball.high())
}

fn ball() -> impl Strategy<Value = Ball> {
    let radius = prop_oneof![1 => Just(IBig::ZERO), 2 => any_integer(70).prop_map(Abs::abs)];
    (any_integer(150), radius, -250..150i64).prop_map(|(centre, radius, exponent)| Ball {
        centre,
        radius,
        exponent,
    })
}

fn samples(ball: &Ball) -> [RBig; 3] {
    [value(&ball.low()), value(ball), value(&ball.high())]
}

#[test]
fn operations_hold_the_exact_results() {
    proptest!(seeded_cases(1000), |(a in ball(), b in ball(), precision in 2..202i64)| {
        prop_assert_eq!(a.compare(&b), value(&a).cmp(&value(&b)));
        for x in samples(&a) {
            prop_assert!(holds(&a.hull(&b), &x));
            prop_assert!(holds(&Ball::rational(&(&x / RBig::from(7)), precision), &(&x / RBig::from(7))));
            prop_assert!(a.reciprocal().is_none_or(|inverse| holds(&inverse, &(RBig::ONE / &x))));
            if let Ok(short) = a.shortened(precision) {
                let width = value(&short.high()) - value(&short.low());
                let scaled = width * RBig::from(shifted(&IBig::ONE, precision + 1));
                prop_assert!(holds(&short, &x) && scaled <= x.clone().abs().max(RBig::ONE));
            }
            for y in samples(&b) {
                prop_assert!(holds(&a.add(&b, precision), &(&x + &y)));
                prop_assert!(holds(&a.mul(&b, precision), &(&x * &y)));
            }
        }
    });
}

#[test]
fn evaluation_holds_the_exact_values() {
    let polynomials = vec(any_integer(300), 0..12);
    proptest!(seeded_cases(500), |(polynomial in polynomials, ball in ball(), precision in 1..=300i64)| {
        let values = ball.evaluate(&polynomial, precision, &Control::new(&runtime::Options::new())).unwrap();
        for x in samples(&ball) {
            let exact = polynomial.iter().rev().fold(RBig::ZERO, |sum, c| sum * &x + c);
            prop_assert!(holds(&values, &exact));
        }
    });
}

#[test]
fn evaluation_on_a_narrow_ball_around_zero_is_accurate() {
    for centre in [-1, 0, 1] {
        let ball = Ball { centre: centre.into(), radius: 2.into(), exponent: -200 };
        for polynomial in [&[-4, 2, 7][..], &[3]] {
            let values = ball
                .evaluate(
                    &polynomial.iter().map(|&c| c.into()).collect::<Vec<_>>(),
                    300,
                    &Control::new(&runtime::Options::new()),
                )
                .unwrap();
            assert!(values.accuracy() > 180 && holds(&values, &polynomial[0].into()));
        }
    }
}

#[test]
fn touching_balls_share_a_group() {
    let ends = [(7, 8), (0, 5), (1, 2), (5, 6), (-3, -1)];
    let balls = ends.map(|(low, high)| Ball::between(&low.into(), &high.into(), 0));
    assert_eq!(overlapping_groups(&balls), [vec![4], vec![1, 2, 3], vec![0]]);
}
