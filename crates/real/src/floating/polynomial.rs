//! Sparse polynomials with interval coefficients, and their first and second derivatives.

use std::collections::{BTreeMap, BTreeSet};

use algebra::Expr;
use algebra::sparse::{Monomial, quotient};
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::interval::{Number, Range};

#[derive(Clone, Default)]
pub(super) struct Polynomial(pub(super) Vec<(Monomial, Range)>);

impl Polynomial {
    /// `exact` over 2^`bits`.
    pub(super) fn new(exact: &Expr, bits: u64) -> Self {
        let term = |(monomial, coefficient): (&Monomial, &dashu_int::IBig)| {
            let nearest = RBig::from_parts(coefficient.clone(), UBig::ONE << bits as usize).to_f64().value();
            (monomial.clone(), Range::outward(nearest, nearest))
        };
        Self(exact.terms().map(term).collect())
    }

    /// Σ factor · polynomial.
    pub(super) fn combination<'a>(parts: impl IntoIterator<Item = (Range, &'a Self)>) -> Self {
        let mut sums: BTreeMap<&Monomial, Range> = BTreeMap::new();
        for (factor, polynomial) in parts {
            for (monomial, coefficient) in &polynomial.0 {
                let sum = sums.entry(monomial).or_insert(0.0.into());
                *sum = *sum + factor * *coefficient;
            }
        }
        Self(sums.into_iter().map(|(monomial, sum)| (monomial.clone(), sum)).collect())
    }

    pub(super) fn at<T: Number>(&self, point: &[T]) -> T {
        self.0.iter().fold(0.0.into(), |sum, (monomial, coefficient)| {
            sum + monomial
                .iter()
                .fold(T::of(*coefficient), |term, &(i, exponent)| term * point[i as usize].power(exponent))
        })
    }

    /// Those by the variables that occur.
    fn derivatives(&self) -> Vec<(usize, Self)> {
        let variables: BTreeSet<u32> =
            self.0.iter().flat_map(|term| &term.0).map(|factor| factor.0).collect();
        let by = |variable: u32| {
            let term = |(monomial, coefficient): &(Monomial, Range)| {
                let exponent = monomial.iter().find(|factor| factor.0 == variable)?.1;
                Some((quotient(monomial, &[(variable, 1)]), *coefficient * f64::from(exponent).into()))
            };
            (variable as usize, Self(self.0.iter().filter_map(term).collect()))
        };
        variables.into_iter().map(by).collect()
    }
}

/// A polynomial with the entries of its gradient and of its Hessian matrix that are not zero.
pub(super) struct Smooth {
    pub(super) value: Polynomial,
    pub(super) gradient: Vec<(usize, Polynomial)>,
    /// On and below the diagonal.
    pub(super) hessian: Vec<(usize, usize, Polynomial)>,
}

impl Smooth {
    pub(super) fn new(value: Polynomial) -> Self {
        let gradient = value.derivatives();
        let row = |(i, first): &(usize, Polynomial)| {
            Vec::from_iter(
                first.derivatives().into_iter().filter(|(j, _)| j <= i).map(|(j, second)| (*i, j, second)),
            )
        };
        Self { hessian: gradient.iter().flat_map(row).collect(), value, gradient }
    }

    /// With zeros for the variables that do not occur.
    pub(super) fn gradient_at<T: Number>(&self, point: &[T]) -> Vec<T> {
        let mut gradient = vec![0.0.into(); point.len()];
        self.gradient.iter().for_each(|(i, derivative)| gradient[*i] = derivative.at(point));
        gradient
    }

    /// Adds `curvature` times the Hessian matrix, and `penalty` times the gradient's outer product with itself.
    pub(super) fn add_hessian<T: Number>(
        &self,
        matrix: &mut [Vec<T>],
        point: &[T],
        curvature: T,
        penalty: Option<T>,
    ) {
        let mut add = |i: usize, j: usize, term: T| {
            matrix[i][j] = matrix[i][j] + term;
            matrix[j][i] = matrix[i][j];
        };
        self.hessian.iter().for_each(|(i, j, second)| add(*i, *j, curvature * second.at(point)));
        let Some(penalty) = penalty else { return };
        let gradient: Vec<(usize, T)> =
            self.gradient.iter().map(|(i, first)| (*i, first.at(point))).collect();
        for (position, &(i, a)) in gradient.iter().enumerate() {
            add(i, i, penalty * a.power(2));
            gradient[..position].iter().for_each(|&(j, b)| add(i, j, penalty * a * b));
        }
    }
}
