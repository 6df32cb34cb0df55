//! Whether a solution is what [`Solution`] promises, whatever its problem: a zero-dimensional
//! parametrization of distinct points, as the paper's Section 1 defines it.
//!
//! One from a file or from the caller may not be. A solution goes in, and its first defect comes out.

use std::cmp::Ordering;
use std::hash::{DefaultHasher, Hash, Hasher};

use algebra::crt::from_monic_images;
use algebra::integer_polynomial::{derivative, exact_quotient};
use dashu_int::IBig;
use kernels::big::content;
use kernels::{Field, Prime, Random, poly};
use rand::SeedableRng;
use runtime::{Control, Error, Result};

use super::own_field;
use crate::parametrization::reduced;
use crate::{Problem, Solution};

/// The primes of [`ProductTest::Modular`].
const PRODUCT_PRIMES: usize = 8;

/// What is wrong with a solution, in words for the user; `None` if nothing is.
type Defect = Option<&'static str>;

/// How w is compared with the product of its factors over Q. All other checks are exact.
#[derive(Clone, Copy)]
enum ProductTest {
    /// By division over Z: a proof, but quadratic in the degree.
    Exact,
    /// Modulo random primes, which keeps loading fast.
    Modular,
}

/// Refuses a saved result that contradicts itself or is not in normal form.
pub(crate) fn check_loaded(solution: &Solution, control: &Control) -> Result<()> {
    let mut defect = shape_defect(solution);
    if defect.is_none() {
        defect = normal_form_defect(solution, control)?;
    }
    if defect.is_none() {
        defect = algebraic_defect(solution, ProductTest::Modular, control)?;
    }
    defect.map_or(Ok(()), |defect| Err(Error::input(format!("the result is damaged: {defect}"))))
}

/// Fails on a solution with a [`defect`].
pub fn require(solution: &Solution, control: &Control) -> Result<()> {
    match defect(solution, control)? {
        Some(defect) => Err(Error::input(format!("the solution is not a valid parametrization: {defect}"))),
        None => Ok(()),
    }
}

/// `None` is a proof that the solution parametrizes distinct points, each with one multiplicity.
pub fn defect(solution: &Solution, control: &Control) -> Result<Defect> {
    match shape_defect(solution) {
        None => algebraic_defect(solution, ProductTest::Exact, control),
        defect => Ok(defect),
    }
}

/// A message, if the solution is not in the problem's variables.
pub fn variable_mismatch(problem: &Problem, solution: &Solution) -> Option<String> {
    let (ours, theirs) = (solution.variables(), problem.variables());
    (ours != theirs)
        .then(|| format!("the solution has the variables {ours:?}, but the problem has {theirs:?}"))
}

/// Fails on a [`variable_mismatch`].
pub fn require_variables(problem: &Problem, solution: &Solution) -> Result<()> {
    problem.require_no_symbol()?;
    variable_mismatch(problem, solution).map_or(Ok(()), |defect| Err(Error::input(defect)))
}

fn factors(solution: &Solution) -> impl Iterator<Item = &[IBig]> {
    solution.multiplicities.iter().map(|(_, factor)| factor.integers())
}

/// Sizes, the characteristic and leading coefficients. The other checks rely on these.
fn shape_defect(solution: &Solution) -> Defect {
    let Solution { variables, linear_form, w, v, multiplicities, characteristic: p, .. } = solution;
    let Some(degree) = w.integers().len().checked_sub(1) else { return Some("w is empty") };
    let orders = std::iter::once(0).chain(multiplicities.iter().map(|&(order, _)| order));
    let mut leading = factors(solution).chain([w.integers()]).filter_map(<[IBig]>::last);
    Some(if variables.is_empty() {
        "it has no variable"
    } else if linear_form.len() != variables.len() {
        "linear_form needs one coefficient per variable"
    } else if v.len() != variables.len() {
        "v needs one polynomial per variable"
    } else if v.iter().any(|v| v.integers().len() != degree) {
        "each v needs one coefficient fewer than w"
    } else if !orders.is_sorted_by(|a, b| a < b) {
        "the multiplicities must be positive and increasing"
    } else if factors(solution).any(|factor| factor.len() <= 1) {
        "a factor in multiplicities is constant"
    } else if factors(solution).map(|factor| factor.len() - 1).sum::<usize>() != degree {
        "the degrees in multiplicities do not add up to that of w"
    } else if *p != 0 && Prime::characteristic(*p).is_none() {
        "the characteristic is not 0 or a prime below 2^31"
    } else if *p != 0 && !leading.all(IBig::is_one) {
        "w and its factors must be monic"
    } else if *p == 0 && !leading.all(|c| *c > IBig::ZERO) {
        "w and its factors need positive leading coefficients"
    } else {
        return None;
    })
}

/// Reduced residues over F_p, and no common factor over Q. Only a file can lack this.
fn normal_form_defect(solution: &Solution, control: &Control) -> Result<Defect> {
    let w_and_v = solution.w.integers().iter().rev().chain(solution.v.iter().flat_map(|v| v.integers()));
    if let p @ 1.. = solution.characteristic {
        let is_reduced = |c: &IBig| u64::try_from(c).is_ok_and(|c| c < p);
        let all_reduced = w_and_v.chain(factors(solution).flatten()).all(is_reduced);
        return Ok((!all_reduced).then_some("a coefficient is not in [0, p)"));
    }
    if !content(w_and_v, control)?.is_one() {
        return Ok(Some("w and v have a common integer factor"));
    }
    for factor in factors(solution) {
        if !content(factor.iter().rev(), control)?.is_one() {
            return Ok(Some("a factor in multiplicities is not primitive"));
        }
    }
    Ok(None)
}

fn algebraic_defect(solution: &Solution, test: ProductTest, control: &Control) -> Result<Defect> {
    let field = own_field(solution)?;
    let field = field.as_ref();
    Ok(if !linear_form_holds(solution, field, control)? {
        Some("the linear form does not take the value t at the point of each root t of w")
    } else if !factors_multiply_to_w(solution, field, test, control)? {
        Some("w is not the product of the factors in multiplicities")
    } else if !is_squarefree(solution.w().integers(), field, control)? {
        Some("w is not squarefree")
    } else {
        None
    })
}

/// The form λ takes the value t exactly when Σ λ_i·v_i is the remainder of Y·w′ by w, Y·w′ − (deg w)·w.
fn linear_form_holds(solution: &Solution, field: Option<&Field>, control: &Control) -> Result<bool> {
    let degree = solution.point_count();
    for (k, coefficient) in solution.w().integers()[..degree].iter().enumerate() {
        control.check()?;
        let terms =
            solution.linear_form.iter().zip(solution.v()).map(|(weight, v)| weight * &v.integers()[k]);
        let difference = terms.sum::<IBig>() + coefficient * (degree - k);
        if !field.map_or(difference.is_zero(), |field| field.prime().integer(&difference) == 0) {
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
fn factors_multiply_to_w(
    solution: &Solution,
    field: Option<&Field>,
    test: ProductTest,
    control: &Control,
) -> Result<bool> {
    let w = solution.w().integers();
    let holds_in = |field: &Field| {
        let (prime, mut product) = (field.prime(), vec![1]);
        for factor in factors(solution) {
            product = poly::mul(field, &product, &reduced(factor, prime, control)?)?;
        }
        Ok(product.len() == w.len()
            && poly::monic(prime, &product) == poly::monic(prime, &reduced(w, prime, control)?))
    };
    match (field, test) {
        (Some(field), _) => holds_in(field),
        (None, ProductTest::Modular) => {
            primes_for(solution).try_fold(true, |holds, prime| Ok(holds && holds_in(&Field::new(prime))?))
        }
        (None, ProductTest::Exact) => {
            let mut rest = w.to_vec();
            for factor in factors(solution) {
                let Some(quotient) = exact_quotient(&rest, factor, control)? else { return Ok(false) };
                rest = quotient;
            }
            Ok(rest.len() == 1)
        }
    }
}

/// Random primes that keep the degree of w. They are seeded by w and by its factors, so that no error
/// in either can be made a multiple of them.
fn primes_for(solution: &Solution) -> impl Iterator<Item = Prime> {
    let (w, mut hasher) = (solution.w().integers(), DefaultHasher::new());
    factors(solution).chain([w]).for_each(|polynomial| polynomial.hash(&mut hasher));
    let mut random = Random::seed_from_u64(hasher.finish());
    std::iter::repeat_with(move || Prime::random(&mut random))
        .filter(|prime| prime.integer(&w[w.len() - 1]) != 0)
        .take(PRODUCT_PRIMES)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Polynomial;
    use crate::testing::{control, integers, product};

    #[test]
    fn a_factor_changed_by_a_multiple_of_the_primes_of_the_test_is_refused() {
        let mut solution = Solution::empty(&["x".to_owned()], 0);
        (solution.w, solution.v) =
            (Polynomial::new(integers(&[-2, 0, 1])), vec![Polynomial::new(integers(&[4, 0]))]);
        solution.multiplicities = vec![(1, solution.w.clone())];
        assert_eq!(check_loaded(&solution, &control()), Ok(()));
        let hidden: IBig = primes_for(&solution).map(|prime| IBig::from(prime.value())).product();
        solution.multiplicities[0].1 = Polynomial::new(vec![hidden - 2, IBig::ZERO, IBig::ONE]);
        assert!(check_loaded(&solution, &control()).unwrap_err().message().contains("not the product"));
        assert!(defect(&solution, &control()).unwrap().unwrap().contains("not the product"));
    }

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
