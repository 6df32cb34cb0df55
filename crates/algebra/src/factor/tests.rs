use dashu_int::IBig;
use kernels::{Field, Prime, Random, poly};
use proptest::collection::vec;
use proptest::prelude::*;
use rand::SeedableRng;
use runtime::{Control, Options};
use testing::{any_integer, seeded_cases};

use super::*;
use crate::integer_polynomial::product;

fn control() -> Control {
    Control::new(&Options::new().threads(1))
}

fn integers(list: &[i64]) -> Vec<IBig> {
    list.iter().map(|&c| c.into()).collect()
}

fn times(a: &[IBig], b: &[IBig]) -> Vec<IBig> {
    product(a, b, &control()).unwrap()
}

/// The minimal polynomial of `shift` plus the square roots of the primes. Modulo any prime, its factors are at most quadratic.
fn swinnerton_dyer(primes: &[i64], shift: i64) -> Vec<IBig> {
    primes.iter().fold(integers(&[-shift, 1]), |f, &p| {
        // f(Y + √p) = a + b·√p, by Horner's rule.
        let (mut a, mut b) = (Vec::new(), Vec::new());
        for c in f.iter().rev() {
            let next = difference([std::slice::from_ref(c), &a].concat(), &times(&b, &integers(&[-p])));
            b = difference([&[IBig::ZERO], &b[..]].concat(), &times(&a, &integers(&[-1])));
            a = next;
        }
        trimmed(difference(times(&a, &a), &times(&times(&b, &b), &integers(&[p]))))
    })
}

fn assert_recovered(mut factors: Vec<(Vec<IBig>, usize)>) {
    factors.sort_by(|a, b| compare(&a.0, &b.0));
    factors.dedup_by(|a, b| a.0 == b.0);
    let powers = factors.iter().flat_map(|(factor, multiplicity)| std::iter::repeat_n(factor, *multiplicity));
    let whole = powers.fold(integers(&[-6]), |whole, factor| times(&whole, factor));
    assert_eq!(factor(&whole, &control()).unwrap(), factors);
}

#[test]
fn polynomials_that_split_modulo_every_prime_are_recombined() {
    assert_recovered(vec![(swinnerton_dyer(&[2, 3, 5, 7, 11, 13, 17, 19], 0), 1)]);
    let parts = [(&[2, 3, 5, 7, 11][..], 0), (&[2, 3, 5, 7], 1), (&[2, 3, 5, 13], 0), (&[3], 0), (&[], 0)];
    assert_recovered(parts.map(|(primes, shift)| (swinnerton_dyer(primes, shift), 1)).to_vec());
    assert_recovered((-40..40).map(|root| (integers(&[root, 1]), 1)).collect());
    assert_recovered(Vec::new());
}

#[test]
fn roots_of_unity_split_by_their_order() {
    for n in [1usize, 2, 12, 105, 128, 360] {
        let f = difference([vec![IBig::ZERO; n], vec![IBig::ONE]].concat(), &[IBig::ONE]);
        let totient = |d: usize| (1..=d).filter(|&k| dashu_base::Gcd::gcd(k, d) == 1).count();
        let mut expected: Vec<usize> = (1..=n).filter(|d| n % d == 0).map(totient).collect();
        expected.sort_unstable();
        let degrees: Vec<usize> = factor(&f, &control()).unwrap().iter().map(|(f, _)| f.len() - 1).collect();
        assert_eq!(degrees, expected);
    }
}

#[test]
fn primes_that_lose_or_merge_roots_are_passed_over() {
    let bad: IBig =
        (LEAST_PRIME..LEAST_PRIME + 400).filter_map(Prime::new).map(|p| IBig::from(p.value())).product();
    let linear =
        [[1.into(), bad.clone()], [bad.clone(), 1.into()], [1.into(), 1.into()], [bad + 1, 1.into()]];
    assert_recovered(linear.map(|factor| (factor.to_vec(), 1)).to_vec());
    assert!(irreducible_factors(&integers(&[1, 2, 1]), &control()).is_err());
}

#[test]
fn the_field_equation_of_an_extension_has_all_irreducible_polynomials_as_factors() {
    // The numbers of irreducible polynomials of each degree that divides the last, by Gauss's formula.
    let cases: [(u64, &[(usize, usize)]); 3] = [
        (2, &[(1, 2), (3, 2), (9, 56)]),
        (3, &[(1, 3), (2, 3), (3, 8), (6, 116)]),
        (17, &[(1, 17), (2, 136)]),
    ];
    for (p, counts) in cases {
        let (field, size) = (Field::new(Prime::new(p).unwrap()), p.pow(counts[counts.len() - 1].0 as u32));
        let f = poly::sub(field.prime(), &[vec![0; size as usize], vec![1]].concat(), &[0, 1]);
        let factors = modular::irreducible_factors(&field, &f, &control()).unwrap();
        let runs = factors.chunk_by(|a, b| a.len() == b.len()).map(|run| (run[0].len() - 1, run.len()));
        assert_eq!(runs.collect::<Vec<_>>(), counts);
        assert_eq!(modular::roots(&field, &f, &control()).unwrap(), (0..p).collect::<Vec<_>>());
    }
}

/// Ben-Or's test: f has no common factor with Y^(p^k) − Y up to half its degree.
fn is_irreducible(field: &Field, f: &[u64]) -> bool {
    let mul = |a: &[u64], b: &[u64]| poly::divide(field, &poly::mul(field, a, b).unwrap(), f).unwrap().1;
    let mut power = vec![0, 1];
    (0..(f.len() - 1) / 2).all(|_| {
        power = (0..=field.value().ilog2()).rev().fold(vec![1], |a, bit| {
            mul(&mul(&a, &a), if field.value() >> bit & 1 == 1 { &power } else { &[1] })
        });
        poly::gcd(field, f, &poly::sub(field.prime(), &power, &[0, 1]), &control()).unwrap() == [1]
    })
}

/// Irreducible by Eisenstein's criterion at 2.
fn eisenstein() -> impl Strategy<Value = Vec<IBig>> {
    let parts = |bits| (vec(any_integer(bits), 1..14), any_integer(bits));
    prop_oneof![Just(3), Just(40), Just(400)].prop_flat_map(parts).prop_map(|(mut lower, leading)| {
        lower[0] = &lower[0] * 2 + 1;
        let all: Vec<IBig> = lower.into_iter().map(|c| c * 2).chain([leading * 2 + 1]).collect();
        normalized(&all, &control()).unwrap()
    })
}

proptest! {
    #![proptest_config(seeded_cases(60))]

    #[test]
    fn products_of_irreducible_polynomials_come_apart(factors in vec((eisenstein(), prop_oneof![4 => Just(1usize), 1 => 2..4usize]), 1..6)) {
        assert_recovered(factors);
    }

    #[test]
    fn modular_factors_are_irreducible_and_multiply_back(lens in vec(1..30usize, 1..5), seed: u64) {
        let random = &mut Random::seed_from_u64(seed);
        let primes = [2, 3, 7, 65_521, 2_147_483_647, Prime::random(random).value()];
        let field = &Field::new(Prime::new(primes[seed as usize % 6]).unwrap());
        let mul = |a: Vec<u64>, b: &Vec<u64>| poly::mul(field, &a, b).unwrap();
        let parts: Vec<_> = lens.iter().map(|&len| [field.draw_many(len, random), vec![1]].concat()).collect();
        let f = parts.iter().chain(parts.last()).fold(vec![1], mul);
        let factors = modular::factor(field, &f, &control()).unwrap();
        prop_assert!(factors.iter().all(|(factor, _)| is_irreducible(field, factor)));
        let roots = factors.iter().filter(|(factor, _)| factor.len() == 2).count();
        prop_assert_eq!(modular::roots(field, &f, &control()).unwrap().len(), roots);
        prop_assert_eq!(factors.iter().flat_map(|(f, count)| std::iter::repeat_n(f, *count)).fold(vec![1], mul), f);
    }

    #[test]
    fn products_and_quotients_match_the_schoolbook(a in vec(any_integer(130), 1..40), b in vec(any_integer(61), 1..40)) {
        let [a, b] = [a, b].map(|lower| [lower, integers(&[-3])].concat());
        let mut expected = vec![IBig::ZERO; a.len() + b.len() - 1];
        for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
            expected[i + j] += &a[i] * &b[j];
        }
        prop_assert_eq!(&times(&a, &b), &expected);
        prop_assert_eq!(exact_quotient(&expected, &b, &control()).unwrap(), Some(a.clone()));
        expected[a.len() / 2] += 1;
        prop_assert_eq!(exact_quotient(&expected, &b, &control()).unwrap(), None);
    }
}
