//! The linear form of a result. It is the first of a fixed list that separates the points, so the
//! result is short, and depends on the points alone.

use dashu_int::IBig;
use kernels::{Field, Prime};
use runtime::{Control, Error, Result};

use super::PointSet;

/// Over a small field, at most so many forms follow the candidates.
const MAX_FURTHER_FORMS: usize = 4096;

/// The coordinates, then x_1 + k·x_2 + k²·x_3 + … for k = 1, 2, …. Two points rule out fewer than n
/// values of k, so over Q some form separates.
pub fn candidate_forms(variables: usize) -> impl Iterator<Item = Vec<IBig>> {
    let coordinates = (0..variables).map(move |i| (0..variables).map(|j| IBig::from(i == j)).collect());
    coordinates.chain((1u64..).map(move |k| (0..variables).map(|j| IBig::from(k).pow(j)).collect()))
}

/// The list modulo a prime: the candidates with k below it, and then further forms. These are all whose first
/// non-zero weight is 1, in lexicographic order, or a fixed sample if those are too many.
pub fn forms_modulo(prime: Prime, variables: usize) -> impl Iterator<Item = Vec<u64>> {
    let (p, count) = (prime.value(), count_up_to_scale(prime, variables));
    let candidates = candidate_forms(variables).take(distinct_candidates(prime, variables));
    let digits =
        move |number: u64| (0..variables as u32).rev().map(|place| number / p.pow(place) % p).collect();
    let all = (0..variables as u32).flat_map(move |zeros| p.pow(zeros)..2 * p.pow(zeros)).map(digits);
    // Knuth's linear congruential generator, whose high bits are the good ones.
    let mut state = 0u64;
    let mut weight = move |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 32) % p
    };
    let sample = std::iter::repeat_with(move || (0..variables).map(&mut weight).collect());
    let further = all.take(count.unwrap_or(0)).chain(sample).take(count.unwrap_or(MAX_FURTHER_FORMS));
    let is_nonzero = |form: &Vec<u64>| form.iter().any(|&weight| weight != 0);
    candidates.map(move |form| prime.integers(&form)).chain(further.filter(is_nonzero))
}

fn distinct_candidates(prime: Prime, variables: usize) -> usize {
    usize::try_from(prime.value() - 1).unwrap_or(usize::MAX).saturating_add(variables)
}

/// The number of forms up to a factor, if the list has room for all of them.
fn count_up_to_scale(prime: Prime, variables: usize) -> Option<usize> {
    let next =
        |count: u64, _| Some(count * prime.value() + 1).filter(|&count| count <= MAX_FURTHER_FORMS as u64);
    (0..variables).try_fold(0, next).map(|count| count as usize)
}

/// A size of field, well above `prime`, in which most forms separate any `points` points, as does one of our list.
pub fn separating_size(prime: Prime, variables: usize, points: f64) -> f64 {
    2.0 * (variables as f64 * points * points).max(prime.value() as f64)
}

/// The error for at most `points` points that no form of [`forms_modulo`] separates.
pub fn no_separating_form(prime: Prime, variables: usize, points: usize) -> Error {
    let forms = match count_up_to_scale(prime, variables) {
        Some(_) => "no linear form over its field".to_owned(),
        None => {
            format!("none of the {} linear forms that were tried", forms_modulo(prime, variables).count())
        }
    };
    Error::input(format!(
        "the characteristic {} is too small for this problem: {forms} separates the points. List those \
         with coordinates in the field by \"rankdrop solve --rational\", or use a prime of at least {}",
        prime.value(),
        Prime::characteristic_above(separating_size(prime, variables, points as f64))
    ))
}

/// The first separating form and its position in the list. Only a small field can have none.
pub fn first_separating_form(
    field: &Field,
    points: &PointSet,
    control: &Control,
) -> Result<Option<(usize, Vec<IBig>)>> {
    let (prime, variables) = (field.prime(), points.coordinates.len());
    let mut candidates = candidate_forms(variables).take(distinct_candidates(prime, variables));
    for (position, form) in forms_modulo(prime, variables).enumerate() {
        control.check()?;
        // A candidate keeps its weights over Z.
        let candidate = candidates.next();
        if points.is_separated_by(field, &form, control)? {
            return Ok(Some((
                position,
                candidate.unwrap_or_else(|| form.into_iter().map(IBig::from).collect()),
            )));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn a_small_field_goes_on_to_every_form_or_to_a_sample() {
        let prime = Prime::new(3).unwrap();
        let forms: Vec<_> = forms_modulo(prime, 3).collect();
        assert_eq!(forms[..7], [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1], [1, 2, 1], [0, 0, 1], [0, 1, 0]]);
        assert_eq!(forms[5..].iter().collect::<BTreeSet<_>>().len(), 13);
        assert!(forms.iter().all(|form| form.iter().find(|&&weight| weight != 0) == Some(&1)));
        assert!(no_separating_form(prime, 3, 9).message().contains("no linear form"));
        assert_eq!(forms_modulo(prime, 50).collect::<BTreeSet<_>>().len(), 52 + MAX_FURTHER_FORMS);
        assert!(no_separating_form(prime, 50, 9).message().contains("none of the 4148"));
    }
}
