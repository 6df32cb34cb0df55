use dashu_int::IBig;
use kernels::{LANES, on_every_backend, with_backend};
use proptest::collection::vec;
use proptest::prelude::*;
use runtime::Options;
use testing::{any_integer, seeded_cases};

use super::*;

/// So many bits that the tests' sums and products are exact.
const EXACT: i64 = 1 << 16;

fn holds(ball: &Ball, exact: &Ball) -> bool {
    ball.low().compare(exact).is_le() && exact.compare(&ball.high()).is_le()
}

/// a·b − c, then (a + b)·c + a, then the difference of the two.
fn formulas<R: Real>(numbers: &[Ball; 3]) -> [R; 3] {
    let [a, b, c] = numbers.each_ref().map(|number| R::broadcast(&R::constant(number, EXACT)));
    let (first, second) = (a.neg_mul_add(&b, &c).neg(), a.add(&b).mul_add(&c, &a));
    [first.clone(), second.clone(), first.sub(&second)]
}

fn assert_encloses<F: Lanes>(numbers: &[Ball; 3]) {
    let is_moderate = numbers.iter().all(|number| number.size().is_none_or(|size| size < 400));
    for (found, exact) in formulas::<Enclosure<F>>(numbers).iter().zip(formulas::<Long>(numbers)) {
        assert!(exact.ball.radius.is_zero());
        for ball in [found.ball(3), found.in_doubles().ball(3)] {
            assert!(ball.map_or(!is_moderate, |ball| holds(&ball, &exact.ball)), "{numbers:?}");
        }
    }
}

fn number() -> impl Strategy<Value = Ball> {
    let exponent = prop_oneof![4 => -160..0i64, 1 => -1300..1000i64];
    (any_integer(160), exponent).prop_map(|(centre, exponent)| Ball::exact(centre, exponent))
}

/// The greatest error in the solution of a system whose solution is (1, 2, 3, ...), with another matrix in each lane.
fn solution_error<F: Lanes>(entries: &[[i8; LANES]], size: usize) -> f64 {
    let lanes = |k: usize| F::from_register(F::Register::from_array(entries[k].map(f64::from)));
    let unknown = |j: usize| Complex::real(F::splat(j as f64 + 1.0));
    let mut matrix = Vec::new();
    for i in 0..size {
        // A zero diagonal needs exchanges, and rows of very different sizes need scaling.
        let scale = |j: usize| F::splat(if i == j { 0.0 } else { 2f64.powi(100 * i as i32) });
        let entry = |j| Complex { re: lanes(2 * (i * size + j)), im: lanes(2 * (i * size + j) + 1) };
        let row: Vec<_> = (0..size).map(|j| entry(j).scale(&scale(j))).collect();
        let side = (0..size).fold(Complex::zero(), |sum, j| row[j].mul_add(&unknown(j), &sum));
        matrix.extend(row.into_iter().chain([side]));
    }
    solve(&mut matrix, size, &Control::new(&Options::new())).unwrap();
    let errors = (0..size).map(|j| matrix[j * (size + 1) + size].sub(&unknown(j)).norm_squared());
    errors.flat_map(|error| error.leading().to_array()).max_by(f64::total_cmp).unwrap().sqrt()
}

proptest! {
    #![proptest_config(seeded_cases(2000))]

    #[test]
    fn enclosures_hold_the_exact_result_through_cancellation_underflow_and_overflow(
        a in number(), b in number(), c in number(), cancels in any::<bool>()
    ) {
        let near_product = a.mul(&b, 100).midpoint();
        let numbers = [a, b, if cancels { near_product } else { c }];
        on_every_backend(|| with_backend!(S => {
            assert_encloses::<Double<S>>(&numbers);
            assert_encloses::<DoubleDouble<S>>(&numbers);
        }));
    }
}

proptest! {
    #![proptest_config(seeded_cases(20))]

    #[test]
    fn each_lane_solves_its_own_system(entries in vec(any::<[i8; LANES]>(), 50)) {
        on_every_backend(|| with_backend!(S => {
            assert!(solution_error::<Double<S>>(&entries, 5) < 1e-11);
            assert!(solution_error::<DoubleDouble<S>>(&entries, 5) < 1e-27);
        }));
    }
}

#[test]
fn an_enclosure_in_double_doubles_has_a_hundred_bits() {
    let numbers = [3u8, 7, 11].map(|base| Ball::exact(IBig::from(base).pow(90), -200));
    let [product, ..] =
        with_backend!(S => formulas::<Enclosure<DoubleDouble<S>>>(&numbers).map(|it| it.ball(0)));
    assert!(product.unwrap().accuracy() >= 99);
}
