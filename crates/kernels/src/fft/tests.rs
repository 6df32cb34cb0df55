//! The transforms against schoolbook convolutions.

use rand::{RngExt, SeedableRng};

use super::*;
use crate::Random;
use crate::simd::on_every_backend;

/// Takes two operands after their first pass, and returns twice their product, but for the inverse of that
/// pass. One copy comes from the fused kernel and the other from a plain pointwise product.
fn doubled_product(plan: &Plan, [mut a, mut b]: [Vec<ComplexLane>; 2]) -> Vec<ComplexLane> {
    let (ahead, mut plain) = (&mut { Prefetcher::NONE }, a.clone());
    plan.forward(&mut plain, ahead);
    plan.forward(&mut b, ahead);
    let times = if plan.can_multiply() { 1.0 } else { 2.0 };
    for ([re, im], [c, d]) in plain.iter_mut().zip(&b) {
        let (x, y) = (times * re.0[0], times * im.0[0]);
        (re.0[0], im.0[0]) = (x * c.0[0] - y * d.0[0], x * d.0[0] + y * c.0[0]);
    }
    if !plan.can_multiply() {
        plan.inverse(&mut plain, ahead);
        return plain;
    }
    let mut apart = a.clone();
    for (data, then_inverse) in [(&mut a, true), (&mut apart, false)] {
        plan.multiply(data, &Product { factor: &b, summand: Some(&plain), then_inverse }, ahead);
    }
    plan.inverse(&mut apart, ahead);
    assert_eq!(a, apart);
    a
}

/// The product modulo X^len − wrap.
fn schoolbook(a: &[f64], b: &[f64], len: usize, wrap: f64) -> Vec<f64> {
    let mut product = vec![0.0; len];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        product[(i + j) % len] += a[i] * b[j] * if i + j < len { 1.0 } else { wrap };
    }
    product
}

#[test]
fn every_radix_convolves_in_every_pass() {
    let fft = Fft::new();
    on_every_backend(|| {
        let random = &mut Random::seed_from_u64(3);
        for points in fft.0.iter().map(|length| length.points).take_while(|&points| points <= 600) {
            let mut draw = |len| (0..len).map(|_| random.random_range(-41_000..41_000).into()).collect();
            let (a, b): (Vec<f64>, Vec<f64>) = (draw(points + 1), draw(points - 1));
            let lanes = |list: &[f64]| list.iter().map(|&digit| Lane([digit; LANES])).collect::<Vec<_>>();
            let assert_close = |found: f64, expected: f64| {
                let usual_error = 2f64.powi(-22) * (2.0 * points as f64).sqrt();
                assert!(
                    (found / (2 * points) as f64 - expected).abs() < 8.0 * usual_error,
                    "{points} points"
                );
            };

            let plan = fft.real_plan(2 * points).unwrap();
            let begun = [&a, &[&b[..], &b].concat()].map(|source| {
                let mut values = vec![[Lane([7.0; LANES]); 2]; points];
                plan.begin_real(&lanes(source), &mut values);
                values
            });
            let mut product = vec![Lane::ZERO; 2 * points - 1];
            plan.end_real(&doubled_product(&plan, begun), &mut product);
            let expected = schoolbook(&a, &[&b[..], &b].concat(), 2 * points, -1.0);
            product.iter().zip(expected).for_each(|(lane, expected)| assert_close(lane.0[0], expected));

            let plan = fft.cyclic_plan(points).unwrap();
            let begun = [&a[..points / 2], &b].map(|source| {
                let mut values: Vec<ComplexLane> = lanes(source).into_iter().map(|lane| [lane; 2]).collect();
                values.resize(points, [Lane([7.0; LANES]); 2]);
                plan.begin(&mut values, source.len());
                values
            });
            let mut values = doubled_product(&plan, begun);
            plan.end(&mut values, 1..points);
            // Both factors are 1 + i times a real one.
            for ([re, im], expected) in
                values.iter().zip(schoolbook(&a[..points / 2], &b, points, 1.0)).skip(1)
            {
                assert_close(re.0[0], 0.0);
                assert_close(im.0[0], 2.0 * expected);
            }
        }
    });
}

#[test]
fn lengths_waste_little() {
    let fft = Fft::new();
    for terms in (64..100_000).step_by(37) {
        let points = fft.length(terms).unwrap().points;
        assert!(points.is_multiple_of(LANES) && (terms..terms * 4 / 3).contains(&points), "{terms}");
    }
    assert!(fft.length(MAX_LEN + 1).is_err());
}
