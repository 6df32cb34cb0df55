//! Exact proof that a solution is a parametrization of distinct points, whatever its problem.

use std::cmp::Ordering;

use dashu_int::IBig;

use super::integers::{derivative, exact_quotient};
use super::modular::{from_monic_images, own_field};
use crate::arith::{Field, Prime, poly};
use crate::control::Control;
use crate::parametrization::reduced;
use crate::{Error, Problem, Result, Solution};

/// Fails on a solution with a [`fault`].
pub(super) fn require(solution: &Solution, control: &Control) -> Result<()> {
    match fault(solution, control)? {
        Some(fault) => Err(Error::input(format!("the solution is not a valid parametrization: {fault}"))),
        None => Ok(()),
    }
}

/// A message, if the solution is not in the problem's variables.
pub(super) fn other_variables(problem: &Problem, solution: &Solution) -> Option<String> {
    let (ours, theirs) = (solution.variables(), problem.variables());
    (ours != theirs)
        .then(|| format!("the solution has the variables {ours:?}, but the problem has {theirs:?}"))
}

/// What is wrong with the solution in itself, if anything is.
pub(super) fn fault(solution: &Solution, control: &Control) -> Result<Option<&'static str>> {
    let field = own_field(solution)?;
    let field = field.as_ref();
    Ok(if !has_right_sizes(solution, field) {
        Some("the degrees of its polynomials do not fit each other")
    } else if !linear_form_holds(solution, field, control)? {
        Some("the linear form does not take the value t at the point of each root t of w")
    } else if !is_squarefree(solution.w().integers(), field, control)? {
        Some("w is not squarefree")
    } else if !factors_multiply_to_w(solution, field, control)? {
        Some("w is not the product of its factors by multiplicity")
    } else {
        None
    })
}

fn is_zero(number: &IBig, field: Option<&Field>) -> bool {
    field.map_or(number.is_zero(), |field| field.prime().integer(number) == 0)
}

fn has_right_sizes(solution: &Solution, field: Option<&Field>) -> bool {
    let has_full_degree = |list: &[IBig]| list.last().is_some_and(|leading| !is_zero(leading, field));
    let count = solution.variables().len();
    has_full_degree(solution.w().integers())
        && (solution.linear_form.len(), solution.v().len()) == (count, count)
        && solution.v().iter().all(|v| v.integers().len() == solution.point_count())
        && solution
            .multiplicities()
            .iter()
            .all(|(order, factor)| *order > 0 && has_full_degree(factor.integers()))
}

/// Σ λ_i·v_i = Y·w′ − d·w, which is the remainder of Y·w′ by w.
fn linear_form_holds(solution: &Solution, field: Option<&Field>, control: &Control) -> Result<bool> {
    let degree = solution.point_count();
    for (k, coefficient) in solution.w().integers()[..degree].iter().enumerate() {
        control.check()?;
        let terms =
            solution.linear_form.iter().zip(solution.v()).map(|(weight, v)| weight * &v.integers()[k]);
        if !is_zero(&(terms.sum::<IBig>() + coefficient * (degree - k)), field) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Over Q, one prime with a trivial gcd of w and w′ proves it, and a common factor disproves it.
fn is_squarefree(w: &[IBig], field: Option<&Field>, control: &Control) -> Result<bool> {
    if let Some(field) = field {
        return poly::is_squarefree(field, &reduced(w, field.prime(), control)?, control);
    }
    if w.len() <= 2 {
        return Ok(true);
    }
    let image = |prime: Prime, control: &Control| {
        let image = reduced(w, prime, control)?;
        let common = || poly::gcd(&Field::new(prime), &image, &poly::derivative(prime, &image), control);
        (image.len() == w.len()).then(common).transpose()
    };
    let divides_both = |factor: &[IBig]| {
        Ok(factor.len() == 1
            || exact_quotient(w, factor, control)?.is_some()
                && exact_quotient(&derivative(w), factor, control)?.is_some())
    };
    let nanoseconds = (w.len() * w.len()) as f64;
    Ok(from_monic_images(image, nanoseconds, Ordering::Greater, divides_both, control)?.len() == 1)
}

/// Up to a constant, which over Q is an integer since the factors are primitive.
fn factors_multiply_to_w(solution: &Solution, field: Option<&Field>, control: &Control) -> Result<bool> {
    let factors = solution.multiplicities().iter().map(|(_, factor)| factor.integers());
    if let Some(field) = field {
        let monic =
            |list| reduced(list, field.prime(), control).map(|image| poly::monic(field.prime(), &image));
        let mut product = vec![1];
        for factor in factors {
            product = poly::mul(field, &product, &monic(factor)?)?;
        }
        return Ok(product == monic(solution.w().integers())?);
    }
    let mut rest = solution.w().integers().to_vec();
    for factor in factors {
        let Some(quotient) = exact_quotient(&rest, factor, control)? else { return Ok(false) };
        rest = quotient;
    }
    Ok(rest.len() == 1)
}

#[cfg(test)]
mod tests {
    use super::super::testing::{control, integers, product};
    use super::*;

    #[test]
    fn squarefreeness_is_decided_even_where_the_first_primes_lie() {
        let unlucky: IBig = Prime::descending().take(20).map(|prime| IBig::from(prime.value())).product();
        let colliding = product(&integers(&[-1, 1]), &[-&unlucky - 1, IBig::ONE]);
        assert!(is_squarefree(&colliding, None, &control()).unwrap());
        let vanishing = [IBig::from(3), unlucky.clone()];
        assert!(is_squarefree(&product(&colliding, &vanishing), None, &control()).unwrap());
        for repeated in [&vanishing[..], &[unlucky + 5, IBig::from(7)], &integers(&[2, 0, 3])] {
            let w = product(&colliding, &product(repeated, repeated));
            assert!(!is_squarefree(&w, None, &control()).unwrap());
        }
    }
}
