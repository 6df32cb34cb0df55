use runtime::{ErrorKind, Options};

use super::*;
use crate::multivariate::tests::random_polynomial;
use crate::multivariate::{exact_quotient, primitive};

/// The first polynomial's numerators, with all others divided by it.
fn recovered(polynomials: &[Expr], variables: usize, nanoseconds: f64) -> Result<Vec<Expr>> {
    let modulo = |prime: Prime| {
        let residues = Residues::new(polynomials, prime);
        let quotients = move |point: &[u64], _: &Control| {
            let values = residues.values(point);
            Ok((values[0] != 0)
                .then(|| values.iter().map(|&it| prime.mul(it, prime.inverse(values[0]))).collect()))
        };
        Ok(Some(Box::new(quotients) as Evaluator))
    };
    let control = Control::new(&Options::new());
    Interpolation::new(1, nanoseconds, &control).numerators(BlackBox {
        variables,
        nanoseconds: 1e3,
        modulo: &modulo,
    })
}

#[test]
fn rational_functions_come_back_over_their_least_denominator() {
    let (mut random, control) = (Random::seed_from_u64(0), Control::new(&Options::new()));
    for (variables, degree, terms, bits) in
        [(0, 0, 1, 90), (1, 30, 20, 200), (2, 25, 400, 9), (3, 5, 9, 70), (12, 4, 15, 5)]
    {
        let mut draw = |terms| random_polynomial(variables, degree, terms, bits, &mut random);
        let mut wanted = vec![draw(terms.min(20)), draw(terms), Expr::default(), Expr::constant(IBig::ONE)];
        let common = draw(3);
        let given: Vec<Expr> = wanted.iter().map(|it| it.expanded_product(&common).unwrap()).collect();
        let found = recovered(&given, variables, f64::INFINITY).unwrap();
        if found[3] != wanted[3] {
            wanted.iter_mut().for_each(|it| *it = it.map_coefficients(|coefficient| -coefficient));
        }
        assert_eq!(found, wanted);
        assert!(
            exact_quotient(&given[0], &primitive(&found[0], &control).unwrap().1, &control)
                .unwrap()
                .is_some()
        );
    }
}

#[test]
fn too_much_work_and_too_many_terms_are_limits() {
    let sparse = random_polynomial(4, 6, 30, 5, &mut Random::seed_from_u64(0));
    assert_eq!(recovered(&[Expr::constant(IBig::ONE), sparse], 4, 1e5).unwrap_err().kind(), ErrorKind::Limit);
    // The 40th power of a sum of 12 variables.
    let modulo = |prime: Prime| {
        let power = move |point: &[u64], _: &Control| {
            Ok(Some(vec![prime.pow(point.iter().fold(1, |a, &b| prime.add(a, b)), 40)]))
        };
        Ok(Some(Box::new(power) as Evaluator))
    };
    let control = Control::new(&Options::new());
    let dense = BlackBox { variables: 12, nanoseconds: 1e3, modulo: &modulo };
    let error = Interpolation::new(0, f64::INFINITY, &control).polynomials(dense).unwrap_err();
    assert!(error.message().contains("degree 40 with an estimated 2.1e11 terms"), "{error}");
}
