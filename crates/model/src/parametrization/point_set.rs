//! Finite sets of points modulo a prime, in two forms: [`Kronecker`], with coordinates as fractions over χ′,
//! which is how sets are joined and returned, and [`PointSet`], with coordinates as polynomials, for substitution.

use kernels::{Algebra, Field, Poly, Ring, poly};
use runtime::{Control, Result};

/// χ = ∏ (Y − λ(x)) over some points, and for each coordinate Σ x_i·χ/(Y − λ(x)). Where the linear
/// form λ separates the points, these are the paper's w and v_i.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kronecker {
    pub chi: Poly,
    pub numerators: Vec<Poly>,
}

impl Kronecker {
    pub fn empty(variables: usize) -> Self {
        Self { chi: vec![1], numerators: vec![Vec::new(); variables] }
    }

    /// The union of sets with one linear form, by a product tree.
    pub fn union(field: &Field, sets: &[Self], variables: usize) -> Result<Self> {
        if sets.len() <= 1 {
            return Ok(sets.first().cloned().unwrap_or_else(|| Self::empty(variables)));
        }
        let (left, right) = sets.split_at(sets.len() / 2);
        let (left, right) = (Self::union(field, left, variables)?, Self::union(field, right, variables)?);
        let numerator = |(a, b): (&Poly, &Poly)| {
            let mut sum = poly::mul(field, a, &right.chi)?;
            poly::add_multiple(field.prime(), &mut sum, 1, &poly::mul(field, b, &left.chi)?);
            Ok(sum)
        };
        let numerators =
            left.numerators.iter().zip(&right.numerators).map(numerator).collect::<Result<_>>()?;
        Ok(Self { chi: poly::mul(field, &left.chi, &right.chi)?, numerators })
    }

    /// The points, unless χ has a multiple root.
    pub fn points(&self, field: &Field, control: &Control) -> Result<Option<PointSet>> {
        let derivative = poly::derivative(field.prime(), &self.chi);
        PointSet::from_quotients(field, &self.chi, &self.numerators, &derivative, control)
    }
}

/// The points whose coordinates are these polynomials at the roots of the monic, squarefree w.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PointSet {
    pub w: Poly,
    pub coordinates: Vec<Poly>,
}

impl PointSet {
    /// The coordinates are numerators over one denominator; `None` if that vanishes at a root.
    pub fn from_quotients(
        field: &Field,
        w: &[u64],
        numerators: &[Poly],
        denominator: &[u64],
        control: &Control,
    ) -> Result<Option<Self>> {
        let w = poly::monic(field.prime(), w);
        if w.len() == 1 {
            return Ok(Some(Self { w, coordinates: vec![Vec::new(); numerators.len()] }));
        }
        let algebra = Algebra::new(field, &w, control)?;
        let Ok(inverse) = poly::inverse_modulo(field, &algebra.reduce(denominator)?, &w, control)? else {
            return Ok(None);
        };
        let coordinates =
            numerators.iter().map(|numerator| algebra.mul(numerator, &inverse)).collect::<Result<_>>()?;
        Ok(Some(Self { w, coordinates }))
    }

    pub fn len(&self) -> usize {
        self.w.len() - 1
    }

    /// The points at the roots of a monic factor of w.
    pub fn restricted(&self, field: &Field, factor: &[u64]) -> Result<Self> {
        let remainder = |coordinate: &Poly| Ok(poly::divide(field, coordinate, factor)?.1);
        Ok(Self {
            w: factor.to_vec(),
            coordinates: self.coordinates.iter().map(remainder).collect::<Result<_>>()?,
        })
    }

    /// The set under another linear form.
    pub fn kronecker(&self, field: &Field, form: &[u64], control: &Control) -> Result<Kronecker> {
        if self.len() == 0 {
            return Ok(Kronecker::empty(form.len()));
        }
        let algebra = Algebra::new(field, &self.w, control)?;
        let (chi, numerators) =
            algebra.characteristic(&algebra.combination(form, &self.coordinates), &self.coordinates)?;
        Ok(Kronecker { chi, numerators })
    }

    /// Whether the form takes distinct values at the points.
    pub fn is_separated_by(&self, field: &Field, form: &[u64], control: &Control) -> Result<bool> {
        if self.len() <= 1 {
            return Ok(true);
        }
        let algebra = Algebra::new(field, &self.w, control)?;
        algebra.is_generated_by(&algebra.combination(form, &self.coordinates))
    }

    /// Whether the form's value at each point is that point's root of w.
    pub fn has_form(&self, field: &Field, form: &[u64]) -> Result<bool> {
        let mut difference = vec![0, field.neg(1)];
        for (&weight, coordinate) in form.iter().zip(&self.coordinates) {
            poly::add_multiple(field.prime(), &mut difference, weight, coordinate);
        }
        Ok(poly::divide(field, &difference, &self.w)?.1.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{control, integers, kronecker, long_field, small_points};

    #[test]
    fn another_form_gives_the_same_points_at_its_own_values() {
        let (field, control) = (&long_field(), control());
        let points = small_points(field, &[[1, 5], [2, 5], [4, 3]]);
        let moved =
            points.kronecker(field, &[1, 10], &control).unwrap().points(field, &control).unwrap().unwrap();
        for (t, point) in [(51, [1, 5]), (52, [2, 5]), (34, [4, 3])] {
            let at = |polynomial: &Poly| poly::evaluate(field.prime(), polynomial, t);
            assert_eq!(
                [at(&moved.w), at(&moved.coordinates[0]), at(&moved.coordinates[1])],
                [0, point[0], point[1]]
            );
        }
        assert!(moved.has_form(field, &[1, 10]).unwrap() && !moved.has_form(field, &[1, 0]).unwrap());
        assert!(!points.is_separated_by(field, &[0, 1], &control).unwrap());
    }

    #[test]
    fn a_form_that_does_not_separate_gives_no_points() {
        let set = kronecker(&long_field(), &[integers(&[1, 5]), integers(&[1, 6])]);
        assert_eq!(set.points(&long_field(), &control()).unwrap(), None);
    }
}
