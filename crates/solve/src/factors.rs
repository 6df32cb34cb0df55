//! A solution split by the irreducible factors of w.
//!
//! The numerators for a factor g are v·g′/w′ modulo g. They are short where the inverse of w′ is not, so they are
//! reconstructed from primes. Then v/w less their fraction has no pole at the roots of g: an exact division that
//! proves them, and leaves the parametrization of the other points.

use std::cmp::Ordering;

use algebra::crt::lift_by_crt;
use algebra::factor::{compare, irreducible_factors, modular};
use algebra::integer_polynomial::{difference, exact_quotient, product, reduced, trimmed};
use dashu_int::IBig;
use kernels::{Algebra, Field, Prime, Ring, poly};
use model::parametrization::{IntegerParametrization, consistency, own_field};
use model::{Polynomial, Solution};
use runtime::{Control, Error, Options, Result, Stage};

/// One solution for each irreducible factor of w, by increasing degree. So the rational points come first, and the
/// points of each part are conjugate over Q, or over F_p. All parts keep the linear form.
pub fn factor(solution: &Solution, options: &Options) -> Result<Vec<Solution>> {
    Control::run(options, |control| {
        consistency::require(solution, control)?;
        parts(solution, factors_of_w(solution, control)?, control)
    })
}

/// The irreducible factors of a consistent solution's w, each after the multiplicity of its points.
pub fn factors_of_w(solution: &Solution, control: &Control) -> Result<Vec<(usize, Vec<IBig>)>> {
    control.enter(Stage::Factor);
    let (field, mut all) = (own_field(solution)?, Vec::new());
    for (multiplicity, class) in solution.multiplicities() {
        let factors = match &field {
            None => irreducible_factors(class.integers(), control)?,
            Some(field) => modular::irreducible_factors(field, &field.integers(class.integers()), control)?
                .into_iter()
                .map(|factor| factor.into_iter().map(IBig::from).collect())
                .collect(),
        };
        all.extend(factors.into_iter().map(|factor| (*multiplicity, factor)));
    }
    all.sort_by(|a, b| compare(&a.1, &b.1));
    Ok(all)
}

/// [`factor`], given the [`factors_of_w`].
pub(crate) fn parts(
    solution: &Solution,
    factors: Vec<(usize, Vec<IBig>)>,
    control: &Control,
) -> Result<Vec<Solution>> {
    if factors.len() == 1 {
        return Ok(vec![solution.clone()]);
    }
    let v = solution.v().iter().map(|v| v.integers().to_vec()).collect();
    let mut rest = IntegerParametrization { w: solution.w().integers().to_vec(), v };
    let (field, mut parts, mut done) = (own_field(solution)?, Vec::new(), 0);
    for (multiplicity, factor) in factors {
        control.report(done as f64 / solution.point_count() as f64);
        done += factor.len() - 1;
        let part = match &field {
            Some(field) => {
                let image = numerators(&rest, &factor, field, control)?;
                let image = image.ok_or_else(|| Error::internal("w has a repeated root"))?;
                from_numerators(factor.clone(), image.into_iter().map(IBig::from).collect())
            }
            None if factor.len() == rest.w.len() => rest.clone(),
            None => split_off(&mut rest, &factor, control)?,
        };
        parts.push(Solution {
            linear_form: solution.linear_form.clone(),
            w: Polynomial::new(part.w),
            v: part.v.into_iter().map(Polynomial::new).collect(),
            multiplicities: vec![(multiplicity, Polynomial::new(factor))],
            points: solution.points,
            ..Solution::empty(solution.variables(), solution.characteristic())
        });
    }
    Ok(parts)
}

/// Removes the points of a primitive factor from `whole`, and returns them.
fn split_off(
    whole: &mut IntegerParametrization,
    factor: &[IBig],
    control: &Control,
) -> Result<IntegerParametrization> {
    let cofactor = exact_quotient(&whole.w, factor, control)?;
    let cofactor = cofactor.ok_or_else(|| Error::internal("a factor does not divide w"))?;
    // With the content of w in it, the numerators seldom have a denominator.
    let scaled = product(factor, &[kernels::big::content(whole.w.iter(), control)?], control)?;
    let (mut primes, serial) = (Prime::descending(), control.single_threaded());
    let images = |count: usize| {
        let batch: Vec<Prime> = primes.by_ref().take(count).collect();
        let image = |&prime: &Prime| {
            let image = numerators(whole, &scaled, &Field::new(prime), &serial)?;
            Ok(image.map(|image| (prime, [vec![1], image].concat())))
        };
        let images = control.map(&batch, 1e3 * (batch.len() * whole.w.len()) as f64, image)?;
        Ok::<_, Error>((!batch.is_empty()).then(|| images.into_iter().flatten().collect()))
    };
    let accept = |mut list: Vec<IBig>| {
        let denominator = [list.remove(0)];
        let part = from_numerators(product(&scaled, &denominator, control)?, list);
        let scale = [&part.w[factor.len() - 1] / &factor[factor.len() - 1]];
        let mut rest = IntegerParametrization { w: product(&cofactor, &scale, control)?, v: Vec::new() };
        for (all, own) in whole.v.iter().zip(&part.v) {
            let multiple =
                trimmed(difference(product(all, &scale, control)?, &product(own, &cofactor, control)?));
            let quotient = if multiple.is_empty() {
                Some(multiple)
            } else {
                exact_quotient(&multiple, factor, control)?
            };
            let Some(mut quotient) = quotient else { return Ok(None) };
            quotient.resize(cofactor.len() - 1, IBig::ZERO);
            rest.v.push(quotient);
        }
        Ok(Some((part.normalized(control)?, rest.normalized(control)?)))
    };
    let found = lift_by_crt(images, Ordering::Less, accept, control)?;
    let (part, rest) =
        found.ok_or_else(|| Error::limit("a factor is too large for all transform primes together"))?;
    *whole = rest;
    Ok(part)
}

/// The coefficients of all numerators for a factor of w, unless the prime loses or merges one of its roots.
fn numerators(
    whole: &IntegerParametrization,
    factor: &[IBig],
    field: &Field,
    control: &Control,
) -> Result<Option<Vec<u64>>> {
    let (prime, image) = (field.prime(), reduced(factor, field.prime(), control)?);
    if image.len() < factor.len() {
        return Ok(None);
    }
    let algebra = Algebra::new(field, &poly::monic(prime, &image), control)?;
    let slope = algebra.reduce(&poly::derivative(prime, &reduced(&whole.w, prime, control)?))?;
    let Ok(inverse) = poly::inverse_modulo(field, &slope, algebra.modulus(), control)? else {
        return Ok(None);
    };
    let (ratio, mut list) = (algebra.mul(&inverse, &poly::derivative(prime, &image))?, Vec::new());
    for v in &whole.v {
        list.extend(
            algebra
                .mul(&algebra.reduce(&reduced(v, prime, control)?)?, &ratio)?
                .into_iter()
                .chain(std::iter::repeat(0))
                .take(algebra.degree()),
        );
    }
    Ok(Some(list))
}

fn from_numerators(w: Vec<IBig>, list: Vec<IBig>) -> IntegerParametrization {
    let points = w.len() - 1;
    let variables = list.len() / points;
    IntegerParametrization::from_list(w.into_iter().chain(list).collect(), points, variables)
}
