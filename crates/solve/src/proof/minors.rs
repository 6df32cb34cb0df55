//! A few minors that vanish at a point only if a p×q matrix drops rank there.
//!
//! If the first p−1 columns are independent at the point, the q−p+1 minors that contain them do.
//! Otherwise read each row as a polynomial in X, and shift X by s: that mixes the columns, and the
//! first minor becomes the Wronskian of the rows at s. It has degree at most p(q−p) in s, and in
//! characteristic zero it vanishes for all s only if the rows are dependent. So one never needs more
//! than p(q−p)+1 of the C(q,p) minors.

use kernels::matrix::{self, Matrix};
use kernels::{Algebra, Field, Poly, poly};
use runtime::{Control, Result};

use super::divisibility::PolynomialBound;

/// Shifts that are tried in search of independent columns.
const SHIFTS_TRIED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Minors {
    /// Those with the first p−1 columns, after this shift.
    Bordered(usize),
    /// The first one, after each shift from 0 to p(q−p).
    Wronskians,
}

impl Minors {
    /// The choice for the roots of a polynomial over Q that reduces to the algebra's modulus: columns
    /// that are independent modulo a prime are so over Q.
    pub(super) fn choose(algebra: &Algebra, mut rows: Matrix<Poly>, control: &Control) -> Result<Self> {
        let rank = rows.len().saturating_sub(1);
        if rank == 0 || rows.len() == rows[0].len() {
            return Ok(Self::Bordered(0));
        }
        for shift in 0..SHIFTS_TRIED {
            let ranks = Algebra::over_factors(algebra.field, algebra.modulus(), control, |factor| {
                let first = rows.iter().map(|row| factor.reduce_all(&row[..rank])).collect::<Result<_>>()?;
                matrix::rank(factor, first, control)
            })?;
            if ranks.iter().all(|&(_, found)| found == rank) {
                return Ok(Self::Bordered(shift));
            }
            shift_by_one(algebra.field, &mut rows, control)?;
        }
        Ok(Self::Wronskians)
    }

    /// Bounds on each minor, from bounds on the entries.
    pub(super) fn bounds(self, entries: &Matrix<PolynomialBound>) -> Vec<PolynomialBound> {
        let (p, Some(q)) = (entries.len(), entries.first().map(Vec::len)) else { return Vec::new() };
        let (count, shift) = match self {
            Self::Bordered(shift) => (q - p + 1, shift),
            Self::Wronskians => (p * (q - p) + 1, p * (q - p)),
        };
        // A determinant is at most the product of the sums along its rows, or along its columns.
        let bound = |size: fn(&PolynomialBound) -> f64, growth: f64| {
            let largest = |line: &Vec<PolynomialBound>| line.iter().map(size).fold(0.0, f64::max) + growth;
            let mut columns: Vec<f64> = matrix::transposed(entries).iter().map(largest).collect();
            runtime::sort::by(&mut columns, |a, b| b.total_cmp(a));
            let by_rows: f64 = entries.iter().map(largest).sum();
            if shift == 0 { by_rows.min(columns[..p].iter().sum()) } else { by_rows }
        };
        // A shifted entry is a sum of q entries, with factors of at most (1 + s)^(q−1).
        let growth = ((p * q) as f64).log2() + (q - 1) as f64 * (1.0 + shift as f64).log2() + 1.0;
        vec![
            PolynomialBound {
                degree: bound(|entry| entry.degree, 0.0),
                bits: bound(|entry| entry.bits, growth)
            };
            count
        ]
    }

    pub(super) fn compute(
        self,
        field: &Field,
        mut rows: Matrix<Poly>,
        control: &Control,
    ) -> Result<Vec<Poly>> {
        let (p, Some(q)) = (rows.len(), rows.first().map(Vec::len)) else { return Ok(Vec::new()) };
        if let Self::Bordered(shift) = self {
            (0..shift).try_for_each(|_| shift_by_one(field, &mut rows, control))?;
            return bordered_minors(field, rows, control);
        }
        let mut minors = Vec::new();
        for _ in 0..=p * (q - p) {
            minors.extend(bordered_minors(
                field,
                rows.iter().map(|row| row[..p].to_vec()).collect(),
                control,
            )?);
            shift_by_one(field, &mut rows, control)?;
        }
        Ok(minors)
    }
}

/// Replaces each row, as the coefficients of r(X), by those of r(X + 1).
fn shift_by_one(field: &Field, rows: &mut Matrix<Poly>, control: &Control) -> Result<()> {
    for row in rows {
        for first in 1..row.len() {
            control.check()?;
            for j in (first..row.len()).rev() {
                let (lower, upper) = row.split_at_mut(j);
                poly::add_multiple(field.prime(), &mut lower[j - 1], 1, &upper[0]);
            }
        }
    }
    Ok(())
}

/// The minors on the first p−1 columns and each other one, by fraction-free elimination (Bareiss
/// 1968). Their signs are exact, since images modulo different primes must fit together.
fn bordered_minors(field: &Field, mut rows: Matrix<Poly>, control: &Control) -> Result<Vec<Poly>> {
    let count = rows[0].len() + 1 - rows.len();
    let mut previous = vec![1];
    while rows.len() > 1 {
        let Some(position) = rows.iter().position(|row| !row[0].is_empty()) else {
            return Ok(vec![Vec::new(); count]);
        };
        // Moving the pivot row past `position` others changes the sign as often.
        let mut top = rows.remove(position);
        if position % 2 == 1 {
            top.iter_mut().flatten().for_each(|coefficient| *coefficient = field.neg(*coefficient));
        }
        let pivot = top.remove(0);
        for row in &mut rows {
            let first = row.remove(0);
            for (entry, above) in row.iter_mut().zip(&top) {
                control.check()?;
                *entry = poly::sub(
                    field.prime(),
                    &poly::mul(field, entry, &pivot)?,
                    &poly::mul(field, above, &first)?,
                );
            }
        }
        divide_all(field, &mut rows, &previous, control)?;
        previous = pivot;
    }
    Ok(rows.remove(0))
}

/// Divides each entry by a common factor, with one reciprocal for all.
fn divide_all(field: &Field, rows: &mut Matrix<Poly>, factor: &[u64], control: &Control) -> Result<()> {
    let longest = rows.iter().flatten().map(Vec::len).max().unwrap_or(0);
    if longest == 0 || factor == [1] {
        return Ok(());
    }
    let reciprocal = poly::reciprocal(field, factor, longest - 1)?;
    for entry in rows.iter_mut().flatten().filter(|entry| !entry.is_empty()) {
        control.check()?;
        let upper = &entry[factor.len() - 1..];
        *entry = poly::mul(field, upper, &reciprocal[reciprocal.len() - upper.len()..])?
            .split_off(upper.len() - 1);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use kernels::Prime;
    use model::testing::control;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use testing::seeded_cases;

    use super::*;

    fn field() -> Field {
        Field::new(Prime::descending().next().unwrap())
    }

    fn laplace(field: &Field, rows: &[Vec<Poly>], columns: &[usize]) -> Poly {
        let mut sum = if columns.is_empty() { vec![1] } else { Vec::new() };
        for (k, &j) in columns.iter().enumerate() {
            let minor = laplace(field, &rows[1..], &[&columns[..k], &columns[k + 1..]].concat());
            let sign = if k % 2 == 0 { 1 } else { field.neg(1) };
            poly::add_multiple(
                field.prime(),
                &mut sum,
                sign,
                &poly::mul(field, &rows[0][j], &minor).unwrap(),
            );
        }
        sum
    }

    /// Matrices of up to `most_rows` rows, and up to two more columns than rows.
    fn matrices(most_rows: usize, entry: impl Strategy<Value = Poly>) -> impl Strategy<Value = Matrix<Poly>> {
        let entry = std::sync::Arc::new(entry.prop_map(poly::trimmed));
        (1..=most_rows, 0..3usize).prop_flat_map(move |(p, extra)| vec(vec(entry.clone(), p + extra), p))
    }

    #[test]
    fn elimination_gives_the_minors_with_their_signs() {
        let field = field();
        for longest in [2, 3, 40] {
            proptest!(seeded_cases(100), |(rows in matrices(5, vec(0..5u64, 0..longest)))| {
                let (p, q) = (rows.len(), rows[0].len());
                let minor = |last| laplace(&field, &rows, &(0..p - 1).chain([last]).collect::<Vec<_>>());
                let expected: Vec<Poly> = (p - 1..q).map(minor).collect();
                prop_assert_eq!(bordered_minors(&field, rows, &control()).unwrap(), expected);
            });
        }
    }

    #[test]
    fn the_chosen_minors_vanish_exactly_when_the_rank_drops() {
        let (field, control) = (field(), control());
        let algebra = Algebra::new(&field, &[0, 1], &control).unwrap();
        let choices = RefCell::new(Vec::new());
        let zero_or_one = proptest::bool::weighted(0.25).prop_map(|is_one| vec![u64::from(is_one)]);
        proptest!(seeded_cases(600), |(rows in matrices(4, zero_or_one))| {
            let (p, q) = (rows.len(), rows[0].len());
            let drops = matrix::rank(&algebra, rows.clone(), &control).unwrap() < p;
            let chosen = Minors::choose(&algebra, rows.clone(), &control).unwrap();
            for minors in [chosen, Minors::Wronskians] {
                let values = minors.compute(&field, rows.clone(), &control).unwrap();
                prop_assert_eq!(values.iter().all(Vec::is_empty), drops);
                let bounds = minors.bounds(&vec![vec![PolynomialBound { degree: 0.0, bits: 0.0 }; q]; p]);
                prop_assert_eq!(bounds.len(), values.len());
                let size = |value: &Poly| value.first().map_or(0.0, |&c| field.balanced(c).abs());
                for (value, bound) in values.iter().zip(bounds) {
                    prop_assert!(size(value).log2() <= bound.bits);
                }
            }
            choices.borrow_mut().push(chosen);
        });
        assert!(
            [Minors::Bordered(1), Minors::Wronskians].iter().all(|choice| choices.borrow().contains(choice))
        );
    }
}
