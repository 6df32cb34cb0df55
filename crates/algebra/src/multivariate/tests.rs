use kernels::Random;
use rand::{RngExt, SeedableRng};
use runtime::Options;

use super::*;
use crate::interpolation::Interpolation;
use crate::sparse::product;

/// Its constant term is odd, so it is not zero.
pub(crate) fn random_polynomial(
    variables: usize,
    degree: u32,
    terms: usize,
    bits: usize,
    random: &mut Random,
) -> Expr {
    let mut sum = Expr::constant(IBig::ONE);
    for _ in 0..terms {
        let mut monomial = Vec::new();
        for _ in 0..random.random_range(0..=degree) {
            monomial = product(&monomial, &[(random.random_range(0..variables as u32), 1)]);
        }
        let size = (0..bits).fold(IBig::ONE, |size, _| 2 * size + random.random_range(0..2));
        sum.add_term(monomial, size * if random.random() { 2 } else { -2 });
    }
    sum
}

fn names() -> Vec<String> {
    ["a", "b", "c[-1]", "2^(1/3)"].map(String::from).into()
}

fn read(text: &str) -> Expr {
    parse_text(text, &names().iter().map(String::as_str).zip(0..).collect()).unwrap()
}

fn factors(polynomial: &Expr) -> Factored {
    factor(polynomial, &[], &mut Interpolation::new(0, f64::INFINITY, &Control::new(&Options::new())))
        .unwrap()
}

#[test]
fn products_of_irreducible_polynomials_come_apart() {
    let (mut random, control) = (Random::seed_from_u64(0), Control::new(&Options::new()));
    for round in 0..40 {
        let variables = 1 + round % 4;
        let mut wanted = Factored { unit: IBig::from(-6), factors: vec![(Expr::atom(0), 2)] };
        for _ in 0..3 {
            // By Eisenstein's criterion at 2: a power of the first variable, and even terms of lower degree.
            let degree = random.random_range(1..4);
            let mut factor =
                random_polynomial(variables, degree - 1, 3, 3, &mut random).scaled(&2.into()).unwrap();
            factor.add_term(vec![(0, degree)], IBig::ONE);
            if wanted.factors.iter().all(|it| it.0 != factor) {
                wanted.factors.push((factor, random.random_range(1..3)));
            }
        }
        wanted.factors.sort_by_cached_key(|it| Factored::sort_key(&it.0));
        let powers = wanted.factors.iter().flat_map(|(factor, exponent)| vec![factor; *exponent as usize]);
        let whole =
            powers.fold(Expr::constant(wanted.unit.clone()), |all, it| all.expanded_product(it).unwrap());
        assert_eq!(factors(&whole), wanted);
        assert_eq!(exact_quotient(&whole, &read("a+b+1"), &control).unwrap(), None);
    }
}

#[test]
fn text_is_read_back_and_quotients_are_in_lowest_terms() {
    for written in ["0", "-7", "3*a^2*b-b+1", "-c[-1]*(2^(1/3))^2+2*2^(1/3)-1"] {
        assert_eq!(text(&read(written), &names(), false), written);
    }
    for unreadable in ["", "a+", "a*2", "d", "a^0", "a*a", "a^"] {
        assert!(parse_text(unreadable, &[("a", 0)].into()).is_err(), "{unreadable}");
    }
    let quotient = |above, below| quotient_text(&factors(&read(above)), &factors(&read(below)), &names());
    assert_eq!(quotient("2*a^2-2*b^2", "4*a*b+4*b^2"), "(a - b)/(2*b)");
    assert_eq!(quotient("-a*b+c[-1]", "a+1"), "(c[-1] - a*b)/(a + 1)");
    assert_eq!(quotient("-a^3-2*a^2-a", "b^2"), "-a*(a + 1)^2/b^2");
    assert_eq!(quotient("a+1", "-1"), "-a - 1");
}

#[test]
fn fractions_are_substituted_over_one_denominator() {
    let half = dashu_ratio::RBig::from_parts(1.into(), 2u8.into());
    let found = substituted(&[read("a^2*b+1"), read("a")], &[half], &Control::new(&Options::new())).unwrap();
    assert_eq!(found, [read("a+4"), read("2")]);
}
