//! Parametrizations with integer coefficients.

use algebra::integer_polynomial::add_product;
pub use algebra::integer_polynomial::reduced;
use dashu_base::Sign;
use dashu_int::IBig;
use kernels::{Field, big};
use runtime::{Control, Result};

use super::{Kronecker, PointSet};

/// The paper's w and v_i times a common denominator. Each v_i has deg w coefficients.
#[derive(Clone, Debug)]
pub struct IntegerParametrization {
    pub w: Vec<IBig>,
    pub v: Vec<Vec<IBig>>,
}

impl IntegerParametrization {
    /// From the coefficients of w, then those of each v_i, for `points` points.
    pub fn from_list(mut list: Vec<IBig>, points: usize, variables: usize) -> Self {
        let mut numerators = list.split_off(points + 1).into_iter();
        Self { w: list, v: (0..variables).map(|_| numerators.by_ref().take(points).collect()).collect() }
    }

    /// The residues as they stand, for a result over F_p.
    pub fn from_residues(set: &Kronecker) -> Self {
        Self::from_list(
            set.to_list().into_iter().map(IBig::from).collect(),
            set.chi.len() - 1,
            set.numerators.len(),
        )
    }

    /// Without a common factor, and with a positive leading coefficient.
    pub fn normalized(mut self, control: &Control) -> Result<Self> {
        let sign = self.w.last().map_or(Sign::Positive, IBig::sign);
        let content = big::content(self.w.iter().rev().chain(self.v.iter().flatten()), control)? * sign;
        if !content.is_one() {
            for coefficient in self.w.iter_mut().chain(self.v.iter_mut().flatten()) {
                control.check()?;
                *coefficient /= &content;
            }
        }
        Ok(self)
    }

    /// w alone, without a common factor.
    pub fn primitive_w(&self, control: &Control) -> Result<Vec<IBig>> {
        Ok(Self { w: self.w.clone(), v: Vec::new() }.normalized(control)?.w)
    }

    /// The normalized union of sets on which the same form takes distinct values.
    pub fn union(sets: Vec<Self>, variables: usize, control: &Control) -> Result<Self> {
        let mut sets = sets.into_iter();
        let first = sets.next().unwrap_or_else(|| Self::from_list(vec![IBig::ONE], 0, variables));
        sets.try_fold(first.normalized(control)?, |whole, set| {
            whole.joined(&set, control)?.normalized(control)
        })
    }

    fn joined(&self, other: &Self, control: &Control) -> Result<Self> {
        let numerator = |(a, b): (&Vec<IBig>, &Vec<IBig>)| {
            let mut sum = vec![IBig::ZERO; a.len() + b.len()];
            add_product(&mut sum, a, &other.w, control)?;
            add_product(&mut sum, b, &self.w, control)?;
            Ok(sum)
        };
        let mut w = vec![IBig::ZERO; self.w.len() + other.w.len() - 1];
        add_product(&mut w, &self.w, &other.w, control)?;
        Ok(Self { w, v: self.v.iter().zip(&other.v).map(numerator).collect::<Result<_>>()? })
    }

    /// The monic form modulo a prime, unless w loses its degree there.
    pub fn monic_modulo(&self, field: &Field, control: &Control) -> Result<Option<Kronecker>> {
        let (prime, w) = (field.prime(), reduced(&self.w, field.prime(), control)?);
        let Some(&leading) = w.last().filter(|_| w.len() == self.w.len()) else { return Ok(None) };
        let monic = |list: &Vec<IBig>| {
            Ok(kernels::poly::scaled(prime, &reduced(list, prime, control)?, prime.inverse(leading)))
        };
        Ok(Some(Kronecker {
            chi: monic(&self.w)?,
            numerators: self.v.iter().map(monic).collect::<Result<_>>()?,
        }))
    }

    /// The points modulo a prime, unless w loses its degree or gets a multiple root there.
    pub fn modulo(&self, field: &Field, control: &Control) -> Result<Option<PointSet>> {
        points_modulo(&self.w, self.v.iter().map(Vec::as_slice), field, control)
    }
}

/// [`IntegerParametrization::modulo`], for polynomials that are held elsewhere.
pub(super) fn points_modulo<'a>(
    w: &'a [IBig],
    v: impl Iterator<Item = &'a [IBig]>,
    field: &Field,
    control: &Control,
) -> Result<Option<PointSet>> {
    let all: Vec<&[IBig]> = [w].into_iter().chain(v).collect();
    let work = all.len() * w.len() * w.last().map_or(0, big::bits) as usize / 32;
    let mut numerators = control.map(all, work as f64, |list| reduced(list, field.prime(), control))?;
    let chi = numerators.remove(0);
    if chi.len() < w.len() {
        return Ok(None);
    }
    Kronecker { chi, numerators }.points(field, control)
}

impl Kronecker {
    /// The residues in the order of [`IntegerParametrization::from_list`].
    pub fn to_list(&self) -> Vec<u64> {
        let padded = |numerator| {
            Vec::clone(numerator).into_iter().chain(std::iter::repeat(0)).take(self.chi.len() - 1)
        };
        self.chi.iter().copied().chain(self.numerators.iter().flat_map(padded)).collect()
    }
}

#[cfg(test)]
mod tests {
    use kernels::Prime;

    use super::*;
    use crate::testing::{control, integers, long_field, small_points};

    #[test]
    fn a_union_is_normalized_and_reduces_to_its_points() {
        // The points (1, 5) and (2, 7), each with a factor that its parametrization does not need.
        let [a, b] = [[3, -3, -3, -15], [-4, 2, 4, 14]]
            .map(|list| IntegerParametrization::from_list(integers(&list), 1, 2));
        let union = IntegerParametrization::union(vec![a, b], 2, &control()).unwrap();
        assert_eq!(union.w, integers(&[2, -3, 1]));
        let field = &long_field();
        assert_eq!(union.modulo(field, &control()).unwrap(), Some(small_points(field, &[[1, 5], [2, 7]])));
    }

    #[test]
    fn a_prime_that_loses_or_merges_roots_gives_no_points() {
        let field = Field::new(Prime::new(101).unwrap());
        for w in [[-1, 1, 101], [0, -101, 1]] {
            let set = IntegerParametrization { w: integers(&w), v: vec![integers(&[1, 1])] };
            assert_eq!(set.modulo(&field, &control()).unwrap(), None);
        }
    }
}
