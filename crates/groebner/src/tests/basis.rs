//! Expansion, F4, the staircase and traces.

use kernels::matrix::choices;
use kernels::on_every_backend;

use super::buchberger::{Polynomial, buchberger, plain, reduced};
use super::*;
use crate::expansion::expand;
use crate::monomials::Monomials;
use crate::{Dimension, Trace};

fn reduced_basis(basis: &Basis) -> Vec<Polynomial> {
    reduced(basis.polynomials.prime, &plain(&basis.polynomials))
}

fn expanded(system: &System, p: u64) -> Vec<Polynomial> {
    plain(
        &expand(system, Monomials::new(system.variables()), prime(p), &Budget::unlimited(&control()))
            .unwrap(),
    )
}

#[test]
fn an_expansion_has_the_values_of_its_circuit() {
    let (prime, random) = (prime(LARGE), &mut random());
    let texts = [
        "(a - 2*b + c)^5*(a*b - 3) - (a + c)^2",
        "(a^300 + b)^3*(c^40000 - 7)",
        "(a + b)^2 - (b + a)*(a + b)",
    ];
    let (system, point) = (system(3, &texts), prime.draw_many(3, random));
    let value = |polynomial: &Polynomial| {
        polynomial.iter().fold(0, |sum, ((_, exponents), &value)| {
            let powers =
                point.iter().rev().zip(&exponents.0).map(|(&x, &exponent)| prime.pow(x, exponent.into()));
            prime.add(sum, powers.fold(value, |term, power| prime.mul(term, power)))
        })
    };
    let values: Vec<u64> = expanded(&system, LARGE).iter().map(value).collect();
    assert_eq!(values, system.evaluate(&prime, &point, &control()).unwrap().1);
}

#[test]
fn maximal_minors_cut_out_their_determinantal_variety() {
    let random = &mut random();
    for (height, width, count, degree) in [(1, 3, 3, 1), (3, 4, 4, 6), (3, 5, 10, 10)] {
        let variables = width - height + 1;
        let entries: Vec<_> =
            (0..height * width).map(|_| random_polynomial(variables, 1, 60, random)).collect();
        let system = &matrix(variables, width, &entries);
        assert_eq!(expanded(system, LARGE).len(), count);
        assert_eq!(basis_of(system, LARGE).dimension(), Dimension::Finite(degree));
    }
}

#[test]
fn f4_agrees_with_buchberger() {
    let random = &mut random();
    for case in 0..120 {
        let (p, variables) = ([2, 3, 7, 75_011, LARGE][case % 5], 2 + case % 3);
        let (count, terms) = (variables - 1 + random.random_range(0..3), random.random_range(2..7));
        let degree = [5, 3, 2][variables - 2];
        let texts: Vec<_> = (0..count).map(|_| random_polynomial(variables, degree, terms, random)).collect();
        let system = system(variables, &texts);
        let expected = reduced(prime(p), &buchberger(prime(p), expanded(&system, p)));
        on_every_backend(|| {
            let basis = basis_of(&system, p);
            assert_eq!(reduced_basis(&basis), expected, "{texts:?} modulo {p}");
            assert_eq!(basis.polynomials.len(), expected.len());
        });
    }
}

#[test]
fn random_combinations_find_every_row_in_small_fields() {
    // Far more generators than a block holds, and only their whole span holds all cubes.
    let random = &mut random();
    for p in [2, 3, LARGE] {
        let cubic = |_| format!("a*({})", random_polynomial(6, 2, 3, random));
        let system = system(6, &(0..150).map(cubic).collect::<Vec<_>>());
        let expected = reduced(prime(p), &buchberger(prime(p), expanded(&system, p)));
        assert_eq!(reduced_basis(&basis_of(&system, p)), expected);
    }
}

#[test]
fn the_dimension_tells_none_from_some_and_from_infinitely_many() {
    let dimension = |variables, texts: &[&str]| basis_of(&system(variables, texts), LARGE).dimension();
    assert_eq!(dimension(2, &[]), Dimension::Positive);
    assert_eq!(dimension(2, &["0", "a*b - 1"]), Dimension::Positive);
    assert_eq!(dimension(2, &["a*b - 1", "a"]), Dimension::Empty);
    assert_eq!(dimension(1, &["5"]), Dimension::Empty);
    assert_eq!(dimension(2, &["a^2*b^7 - 5", "a*b^150 - 3"]), Dimension::Finite(293));
    assert_eq!(dimension(2, &["a^1000000 - b", "b^3 - 2"]), Dimension::Finite(3_000_000));
    assert_eq!(basis_of(&cyclic(4), LARGE).dimension(), Dimension::Positive);
    assert_eq!(basis_of(&cyclic(6), LARGE).dimension(), Dimension::Finite(156));
}

#[test]
fn many_variables_take_several_words() {
    let chain = ('a'..='z').zip('b'..='z').map(|(x, y)| format!("{x} - 2*{y} + 1"));
    let texts: Vec<_> = chain.chain(["a*m*z^130 - q".to_owned()]).collect();
    let texts = [&texts[..12], &texts[13..], &["m - n".to_owned()]].concat();
    assert_eq!(basis_of(&system(26, &texts), LARGE).dimension(), Dimension::Finite(132));
}

#[test]
fn standard_monomials_are_counted_right() {
    let random = &mut random();
    for _ in 0..50 {
        let exponents = |_| (0..4).map(|_| random.random_range(0..6)).collect::<Vec<usize>>();
        let leading: Vec<_> = (0..8).map(exponents).filter(|exponents| exponents != &[0; 4]).collect();
        let texts = leading.iter().map(|e| format!("a^{}*b^{}*c^{}*d^{}", e[0], e[1], e[2], e[3]));
        let texts: Vec<_> = texts.chain(["a^5", "b^4", "c^6", "d^5"].map(String::from)).collect();
        let is_standard = |m: &Vec<usize>| leading.iter().all(|e| e.iter().zip(m).any(|(e, m)| e > m));
        let count = choices(vec![5, 4, 6, 5]).filter(is_standard).count();
        assert_eq!(basis_of(&system(4, &texts), 2).dimension(), Dimension::Finite(count));
    }
}

#[test]
fn a_trace_gives_the_basis_at_other_primes_for_less_work() {
    let (system, random) = (cyclic(6), &mut random());
    // The second limit leaves no room for the matrices of the trace.
    for (memory_limit, is_kept) in [(None, true), (Some(500_000), false)] {
        let control = Control::new(&Options::new().memory_limit(memory_limit));
        let [learning, witnessing, replaying] = [(); 3].map(|()| Budget::unlimited(&control));
        let trace = Trace::learn(&system, prime(LARGE), random, &learning).unwrap();
        let expected = reduced_basis(&basis_of(&system, 75_011));
        assert_eq!(reduced_basis(&trace.witness(prime(75_011), random, &witnessing).unwrap()), expected);
        assert_eq!(reduced_basis(&trace.replay(prime(75_011), random, &replaying).unwrap()), expected);
        assert_eq!(2.0 * replaying.spent() < learning.spent(), is_kept);
    }
}

#[test]
fn a_trace_from_or_to_a_bad_prime_misleads_no_witness() {
    let (control, random) = (control(), &mut random());
    let budget = &Budget::unlimited(&control);
    // Modulo 7 these lose a leading term, a later term, a rank, and a row that is otherwise not zero.
    let cases = [
        (["7*a^2 + a - 1", "b - 1", "0"], false),
        (["a^2 + 7*a - 1", "b^2 - a", "0"], true),
        (["a + b - 1", "a + 8*b - 1", "0"], false),
        (["a - 1", "b - 1", "a*b - 8"], false),
    ];
    for (texts, fits) in cases {
        let system = system(2, &texts);
        for (first, second) in [(7, LARGE), (LARGE, 7)] {
            let trace = Trace::learn(&system, prime(first), random, budget).unwrap();
            let witness = trace.witness(prime(second), random, budget).unwrap();
            assert_eq!(reduced_basis(&witness), reduced_basis(&basis_of(&system, second)));
        }
        let trace = Trace::learn(&system, prime(LARGE), random, budget).unwrap();
        let fallbacks = control.retry_counts.fallbacks();
        assert_eq!(
            reduced_basis(&trace.replay(prime(7), random, budget).unwrap()),
            reduced_basis(&basis_of(&system, 7))
        );
        assert_eq!(control.retry_counts.fallbacks() == fallbacks, fits);
    }
}
