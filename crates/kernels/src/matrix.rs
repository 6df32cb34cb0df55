//! Small dense matrices, as lists of rows: Gauss–Jordan elimination over a field or a product of fields,
//! and minors over any commutative ring.

use std::collections::BTreeMap;

use dashu_int::IBig;
use runtime::{Control, Result, StepError, StepResult};

use crate::{Divide, Ring};

pub type Matrix<E> = Vec<Vec<E>>;

pub fn transposed<E: Clone>(rows: &[Vec<E>]) -> Matrix<E> {
    let width = rows.first().map_or(0, Vec::len);
    (0..width).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

/// Gauss–Jordan elimination in place, with pivots in the first `width` columns; returns the pivot columns.
pub fn row_reduce<R: Divide>(
    ring: &R,
    rows: &mut [Vec<R::Element>],
    width: usize,
    control: &Control,
) -> StepResult<Vec<usize>> {
    eliminate(ring, rows, width, true, control)
}

/// Gaussian elimination, which clears the entries above the pivots only if asked.
fn eliminate<R: Divide>(
    ring: &R,
    rows: &mut [Vec<R::Element>],
    width: usize,
    clears_above: bool,
    control: &Control,
) -> StepResult<Vec<usize>> {
    let mut pivots = Vec::new();
    for column in 0..width {
        let top = pivots.len();
        let Some(inverse) = find_pivot(ring, &mut rows[top..], column)? else { continue };
        // This leaves an empty row behind, which the elimination skips.
        let mut pivot_row = std::mem::take(&mut rows[top]);
        pivot_row[column] = ring.one();
        for entry in &mut pivot_row[column + 1..] {
            *entry = ring.mul(entry, &inverse)?;
        }
        // A product takes about a nanosecond for each byte of an element.
        let work = (rows.len() * (pivot_row.len() - column)) as f64 * ring.element_bytes();
        let others = rows[if clears_above { 0 } else { top }..].iter_mut();
        control.for_each(
            others.filter(|row| !row.is_empty() && !ring.is_zero(&row[column])),
            work,
            |row| {
                let factor = ring.neg(&std::mem::replace(&mut row[column], ring.zero()));
                row.iter_mut()
                    .zip(&pivot_row)
                    .skip(column + 1)
                    .try_for_each(|(entry, above)| ring.add_product(entry, &factor, above))
            },
        )?;
        rows[top] = pivot_row;
        pivots.push(column);
    }
    Ok(pivots)
}

/// Brings a unit of `column` to the first row and returns its inverse, or `None` for a zero column.
///
/// In a product of fields the pivot can vanish in some factors. Each later row is then added in those
/// factors alone, which cannot spoil the others. So the ring splits only if the whole column vanishes in
/// one of them, and never for an invertible matrix.
fn find_pivot<R: Divide>(
    ring: &R,
    rows: &mut [Vec<R::Element>],
    column: usize,
) -> StepResult<Option<R::Element>> {
    let Some(first) = rows.iter().position(|row| !ring.is_zero(&row[column])) else { return Ok(None) };
    rows.swap(0, first);
    let (top, others) = rows.split_at_mut(1);
    let mut inverse = ring.invert(&top[0][column]);
    for row in others.iter().filter(|row| !ring.is_zero(&row[column])) {
        let Err(StepError::Split(factor)) = &inverse else { break };
        let multiplier = ring.supported_on(factor)?;
        if ring.is_zero(&ring.mul(&multiplier, &row[column])?) {
            continue;
        }
        for (entry, below) in top[0].iter_mut().zip(row).skip(column) {
            ring.add_product(entry, &multiplier, below)?;
        }
        inverse = ring.invert(&top[0][column]);
    }
    inverse.map(Some)
}

pub fn rank<R: Divide>(ring: &R, mut rows: Matrix<R::Element>, control: &Control) -> StepResult<usize> {
    let width = rows.first().map_or(0, Vec::len);
    Ok(eliminate(ring, &mut rows, width, false, control)?.len())
}

/// The inverse of a square matrix, or `None` if it is singular.
pub fn inverse<R: Divide>(
    ring: &R,
    mut rows: Matrix<R::Element>,
    control: &Control,
) -> StepResult<Option<Matrix<R::Element>>> {
    let size = rows.len();
    for (i, row) in rows.iter_mut().enumerate() {
        row.extend((0..size).map(|j| if i == j { ring.one() } else { ring.zero() }));
    }
    let invertible = row_reduce(ring, &mut rows, size, control)?.len() == size;
    Ok(invertible.then(|| rows.iter_mut().map(|row| row.split_off(size)).collect()))
}

/// A basis of the vectors y with yᵀ·rows = 0.
pub fn left_kernel<R: Divide>(
    ring: &R,
    rows: &[Vec<R::Element>],
    control: &Control,
) -> StepResult<Matrix<R::Element>> {
    let mut columns = transposed(rows);
    let pivots = row_reduce(ring, &mut columns, rows.len(), control)?;
    let vector = |free: usize| {
        let mut y = vec![ring.zero(); rows.len()];
        y[free] = ring.one();
        for (reduced, &pivot) in columns.iter().zip(&pivots) {
            y[pivot] = ring.neg(&reduced[free]);
        }
        y
    };
    Ok((0..rows.len()).filter(|i| !pivots.contains(i)).map(vector).collect())
}

/// The maximal minors up to sign, without division, for no more rows than columns. Zero ones may be
/// left out.
pub fn maximal_minors<R: Ring>(
    ring: &R,
    rows: &[Vec<R::Element>],
    control: &Control,
) -> Result<Vec<R::Element>> {
    /// Laplace's expansion visits up to 2^width sets of columns.
    const LAPLACE_WIDTH: usize = 14;
    let (height, width) = (rows.len(), rows[0].len());
    if width <= LAPLACE_WIDTH || 2 * height <= width {
        return laplace_minors(ring, rows, control);
    }
    let minor = |columns: Vec<usize>| {
        let square: Matrix<_> =
            rows.iter().map(|row| columns.iter().map(|&j| row[j].clone()).collect()).collect();
        bird_determinant(ring, &square, control)
    };
    subsets(width, height).map(minor).collect()
}

/// Laplace expansion by dynamic programming: the minors of the first k rows give those of the first k + 1.
fn laplace_minors<R: Ring>(ring: &R, rows: &[Vec<R::Element>], control: &Control) -> Result<Vec<R::Element>> {
    const MINOR_BYTES: f64 = 4096.0;
    let mut minors = BTreeMap::from([(Vec::new(), ring.one())]);
    for row in rows {
        let mut larger = BTreeMap::new();
        for (columns, minor) in minors.iter().filter(|(_, minor)| !ring.is_zero(minor)) {
            control.check()?;
            control.check_memory(MINOR_BYTES * larger.len() as f64, "the minors at a point of low rank")?;
            for (j, entry) in row.iter().enumerate().filter(|(_, entry)| !ring.is_zero(entry)) {
                let Err(position) = columns.binary_search(&j) else { continue };
                let mut columns = columns.clone();
                columns.insert(position, j);
                let sign = if position % 2 == 0 { IBig::ONE } else { IBig::NEG_ONE };
                let sum = larger.entry(columns).or_insert_with(|| ring.zero());
                ring.add_multiple(sum, &sign, &ring.mul(entry, minor)?);
            }
        }
        minors = larger;
    }
    Ok(minors.into_values().collect())
}

/// The determinant up to sign, without division, in size^4 products (Bird, 2011).
fn bird_determinant<R: Ring>(ring: &R, rows: &[Vec<R::Element>], control: &Control) -> Result<R::Element> {
    let size = rows.len();
    let mut current = rows.to_vec();
    for _ in 1..size {
        let mut next = vec![vec![ring.zero(); size]; size];
        let mut diagonal = ring.zero();
        for i in (0..size).rev() {
            control.check()?;
            for j in i..size {
                ring.add_product(&mut next[i][j], &diagonal, &rows[i][j])?;
                for (k, row) in rows.iter().enumerate().skip(i + 1) {
                    ring.add_product(&mut next[i][j], &current[i][k], &row[j])?;
                }
            }
            ring.add_multiple(&mut diagonal, &IBig::NEG_ONE, &current[i][i]);
        }
        current = next;
    }
    Ok(current.swap_remove(0).swap_remove(0))
}

/// The subsets of `0..count` with `size` elements, each sorted, in lexicographic order.
pub fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> + Send {
    std::iter::successors((size <= count).then(|| (0..size).collect()), move |last: &Vec<usize>| {
        let moved = (0..size).rfind(|&i| last[i] < count - size + i)?;
        Some(last[..moved].iter().copied().chain(last[moved] + 1..).take(size).collect())
    })
}

/// The Cartesian product of the ranges `0..counts[i]`.
pub fn choices(counts: Vec<usize>) -> impl Iterator<Item = Vec<usize>> + Send {
    let first = counts.iter().all(|&count| count > 0).then(|| vec![0; counts.len()]);
    std::iter::successors(first, move |last: &Vec<usize>| {
        let moved = (0..last.len()).find(|&i| last[i] + 1 < counts[i])?;
        let mut next = last.clone();
        next[..moved].fill(0);
        next[moved] += 1;
        Some(next)
    })
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use runtime::Options;
    use testing::seeded_cases;

    use super::*;
    use crate::{Algebra, Field, Prime, poly};

    proptest! {
        #![proptest_config(seeded_cases(256))]

        #[test]
        fn both_division_free_determinants_agree(
            rows in (1..7usize).prop_flat_map(|size| vec(vec(0..65_521u64, size), size)),
        ) {
            let (prime, control) = (Prime::new(65_521).unwrap(), Control::new(&Options::new()));
            let bird = bird_determinant(&prime, &rows, &control).unwrap();
            let laplace = laplace_minors(&prime, &rows, &control).unwrap().pop().unwrap_or(0);
            prop_assert!([bird, prime.neg(bird)].contains(&laplace));
        }

        /// In F_5[Y]/(Y^5 − Y) two elements in three are zero divisors, and so are most combinations.
        #[test]
        fn a_matrix_that_is_invertible_at_every_point_is_inverted_without_a_split(
            rows in vec(vec(vec(0..5u64, 5).prop_map(poly::trimmed), 3), 3),
        ) {
            let (field, control) = (Field::new(Prime::new(5).unwrap()), Control::new(&Options::new()));
            let algebra = Algebra::new(&field, &[0, 4, 0, 0, 0, 1], &control).unwrap();
            let found = inverse(&algebra, rows.clone(), &control).ok().flatten();
            let at = |rows: &Matrix<Vec<u64>>, y: u64| -> Matrix<u64> {
                rows.iter().map(|row| row.iter().map(|a| poly::evaluate(*field, a, y)).collect()).collect()
            };
            let expected: Option<Vec<_>> = (0..5).map(|y| inverse(&*field, at(&rows, y), &control).unwrap()).collect();
            prop_assert_eq!(found.map(|found| (0..5).map(|y| at(&found, y)).collect()), expected);
        }
    }

    #[test]
    fn subsets_and_choices_are_complete() {
        assert_eq!(subsets(7, 3).collect::<std::collections::BTreeSet<_>>().len(), 35);
        assert_eq!((subsets(3, 0).count(), subsets(2, 3).count()), (1, 0));
        assert_eq!((choices(vec![2, 3, 4]).count(), choices(vec![2, 0]).count()), (24, 0));
    }
}
