//! FGLM, with multiple points and in small fields.

use kernels::{Field, on_every_backend, poly};
use model::parametrization::first_separating_form;
use runtime::{ErrorKind, Result};

use super::*;
use crate::Dimension;

/// Each multiplicity with its number of points, once the points are seen to be distinct and to solve the system.
fn pattern(system: &System, p: u64) -> Result<Vec<(usize, usize)>> {
    let (control, field, basis) = (&control(), &Field::new(prime(p)), basis_of(system, p));
    let dimension = basis.dimension();
    let ModularSolution { points, classes, .. } =
        basis.points(field, &mut random(), &Budget::unlimited(control))?;
    assert!(system.holds_at(field, &points.w, &points.coordinates, &[], control).unwrap());
    let form = field.integers(&first_separating_form(field, &points, control)?.unwrap().1);
    let changed = points.kronecker(field, &form, control)?.points(field, control)?.unwrap();
    assert!(changed.len() == points.len() && changed.has_form(field, &form)?);
    assert!(system.holds_at(field, &changed.w, &changed.coordinates, &[], control).unwrap());
    assert_eq!(classes.iter().try_fold(vec![1], |w, class| poly::mul(field, &w, &class.1))?, points.w);
    let pattern: Vec<_> = classes.iter().map(|(multiplicity, w)| (*multiplicity, w.len() - 1)).collect();
    let total = pattern.iter().map(|(multiplicity, count)| multiplicity * count).sum();
    assert_eq!(dimension, if total == 0 { Dimension::Empty } else { Dimension::Finite(total) });
    Ok(pattern)
}

#[test]
fn simple_points_are_found_whether_or_not_a_variable_separates_them() {
    on_every_backend(|| {
        for p in [75_011, LARGE] {
            assert_eq!(pattern(&cyclic(5), p).unwrap(), [(1, 70)]);
            assert_eq!(pattern(&system(2, &["a^2*b^7 - 5", "a*b^150 - 3"]), p).unwrap(), [(1, 293)]);
            assert_eq!(pattern(&system(2, &["a^9 - 2", "b^11 - 3"]), p).unwrap(), [(1, 99)]);
            assert_eq!(pattern(&system(2, &["a", "b"]), p).unwrap(), [(1, 1)]);
            assert_eq!(pattern(&system(2, &["a", "a - 1"]), p).unwrap(), []);
        }
    });
}

#[test]
fn multiplicities_are_right_at_fat_points_in_every_characteristic() {
    for p in [2, 3, 5, 75_011, LARGE] {
        let pattern = |variables, texts: &[&str]| pattern(&system(variables, texts), p).unwrap();
        assert_eq!(pattern(2, &["a^2", "a*b", "b^2"]), [(3, 1)]);
        assert_eq!(pattern(3, &["a^2", "(b - 1)^3", "c^5"]), [(30, 1)]);
        assert_eq!(pattern(2, &["a^2*(a - 1)^4", "b - a^2"]), [(2, 1), (4, 1)]);
        assert_eq!(pattern(2, &["(a^2 + a + 2)^2", "(b - a)^2"]), [(4, 2)]);
        // A fat origin beside the simple points where b = a and a^7 + a + 1 = 0, whose discriminant is 11·239·331.
        assert_eq!(pattern(2, &["a^2*(a^7 + a + 1)", "a*(b - a)", "b*(b - a)"]), [(1, 7), (3, 1)]);
    }
}

#[test]
fn multiplicities_belong_to_the_right_points() {
    let (control, field) = (&control(), &Field::new(prime(LARGE)));
    let basis = basis_of(&system(2, &["a^2*(a - 1)", "(b - 5)^3*(b - 7)"]), LARGE);
    let ModularSolution { points, classes, .. } =
        basis.points(field, &mut random(), &Budget::unlimited(control)).unwrap();
    let found = classes
        .iter()
        .map(|(multiplicity, w)| (*multiplicity, points.restricted(field, w).unwrap().coordinates));
    let expected = [(1, [1, 7]), (2, [0, 7]), (3, [1, 5]), (6, [0, 5])];
    assert!(found.eq(
        expected.map(|(multiplicity, point)| (multiplicity, point.map(|x| poly::trimmed(vec![x])).to_vec()))
    ));
}

#[test]
fn a_small_field_needs_only_some_separating_form() {
    // The points are (0, 0, 0) and (1, 1, 0) over F_2, and those with a = b = 1, c^2 + c + 1 = 0: only a + c and
    // b + c separate them.
    let texts = ["a - b", "a^2 + a", "c*(a + 1)", "c*(c^2 + c + 1)"];
    assert_eq!(pattern(&system(3, &texts), 2).unwrap(), [(1, 4)]);
    assert_eq!(pattern(&system(2, &["a^81 - a", "b - a^2"]), 3).unwrap(), [(1, 81)]);
    let error = pattern(&system(2, &["a^2 - a", "b^2 - b"]), 3).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.message().contains("no linear form over its field separates"), "{error}");
}

#[test]
fn random_systems_in_small_fields_are_solved_or_refused() {
    let (random, mut solved) = (&mut random(), 0);
    for case in 0..200 {
        let (p, variables) = ([2, 3, 5, 13][case % 4], 2 + case / 4 % 2);
        let texts: Vec<_> = (0..variables).map(|_| random_polynomial(variables, 4, 5, random)).collect();
        let system = system(variables, &texts);
        if basis_of(&system, p).dimension() != Dimension::Positive {
            match pattern(&system, p) {
                Ok(_) => solved += 1,
                Err(error) => assert_eq!(error.kind(), ErrorKind::Input),
            }
        }
    }
    assert!(solved > 120, "{solved}");
}
