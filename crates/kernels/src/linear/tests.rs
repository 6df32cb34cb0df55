//! Each kernel against scalar arithmetic, on every instruction set.

use rand::{RngExt, SeedableRng};
use runtime::{Control, Options};

use super::*;
use crate::{Field, Prime, Random, matrix, on_every_backend, poly};

fn for_each_prime(test: impl Fn(Prime, &mut Random, &Control)) {
    let control = Control::new(&Options::new().threads(1));
    on_every_backend(|| {
        for p in [2, 3, 75_011, (1 << 31) - 1] {
            test(Prime::new(p).unwrap(), &mut Random::seed_from_u64(p), &control);
        }
    });
}

/// Many of the values are 0, or p − 1, which makes the sums as large as they get.
fn values(prime: Prime, len: usize, random: &mut Random) -> Vec<u32> {
    let value = |_| [0, prime.value() - 1, prime.draw(random)][random.random_range(0..3)] as u32;
    (0..len).map(value).collect()
}

fn wide(values: &[u32]) -> Vec<u64> {
    values.iter().map(|&value| value.into()).collect()
}

fn dot(prime: Prime, a: &[u32], b: &[u32]) -> u32 {
    a.iter().zip(b).fold(0, |sum, (&a, &b)| prime.add(sum, prime.mul(a.into(), b.into()))) as u32
}

#[test]
fn a_block_is_reduced_like_each_of_its_rows() {
    for_each_prime(|prime, random, _| {
        let columns: Vec<u32> = (0..40).collect();
        let monic: Vec<_> = (0..25).map(|i| [vec![1], values(prime, 39 - i, random)].concat()).collect();
        let reducers: Vec<_> =
            (0..25).map(|i| SparseRow { columns: &columns[i..], values: &monic[i] }).collect();
        for height in [1, 8, 9, 24, RowBlock::MAX_ROWS] {
            let mut rows: Vec<_> = (0..height).map(|_| values(prime, 40, random)).collect();
            let mut block = RowBlock::new(prime, height, 40);
            for (index, row) in rows.iter_mut().enumerate() {
                block.set_row(index, SparseRow { columns: &columns, values: row });
                for (i, reducer) in monic.iter().enumerate() {
                    let factor = prime.neg(row[i].into()) as u32;
                    row[i..]
                        .iter_mut()
                        .zip(reducer)
                        .for_each(|(a, &b)| *a = dot(prime, &[1, factor], &[*a, b]));
                }
            }
            // Combinations of the reducers change the rows, but not their remainders.
            let before = block.rows(&columns);
            block.add_combinations(&reducers, random);
            assert!(block.rows(&columns).iter().zip(&before).all(|(after, before)| after != before));
            block.eliminate(&reducers);
            assert_eq!(block.rows(&columns), rows);
        }
    });
}

#[test]
fn the_echelon_form_is_that_of_gauss_and_jordan() {
    for_each_prime(|prime, random, control| {
        for (height, width) in [(1, 1), (30, 19), (20, 48)] {
            let rows: Vec<_> = (0..height).map(|_| values(prime, width, random)).collect();
            let mut expected: Vec<_> = rows.iter().map(|row| wide(row)).collect();
            let columns = matrix::row_reduce(&prime, &mut expected, width, control).unwrap();
            let mut echelon = Echelon::new(prime);
            for mut row in rows {
                echelon.reduce(&mut row, 0);
                echelon.push(row);
            }
            let found = echelon.into_reduced(control).unwrap();
            let found: Vec<_> = found.iter().map(|pivot| (pivot.column, wide(&pivot.row[..width]))).collect();
            assert_eq!(found, columns.into_iter().zip(expected).collect::<Vec<_>>());
        }
    });
}

#[test]
fn an_operator_multiplies_from_either_side() {
    for_each_prime(|prime, random, control| {
        for (height, width) in [(1, 1), (7, 16), (150, 101)] {
            let mut rows: Vec<_> = (0..height).map(|_| values(prime, width, random)).collect();
            rows.iter_mut().step_by(3).for_each(|row| row[..width.saturating_sub(3)].fill(0));
            let mut operator = Operator::new(prime, width);
            rows.iter().for_each(|row| operator.push(OperatorRow::new(row)));
            let (right, left) = (values(prime, width, random), values(prime, height, random));
            let products = |rows: &[Vec<u32>], vector| {
                rows.iter().map(|row| dot(prime, row, vector)).collect::<Vec<_>>()
            };
            assert_eq!(operator.apply(&right, control).unwrap(), products(&rows, &right));
            assert_eq!(operator.apply_left(&left), products(&matrix::transposed(&rows), &left));
        }
    });
}

#[test]
fn a_triangular_matrix_has_its_diagonal_for_eigenvalues() {
    for_each_prime(|prime, random, _| {
        let field = Field::new(prime);
        let rows: Vec<_> = (0..20).map(|i| [vec![0; i], values(prime, 20 - i, random)].concat()).collect();
        let factor =
            |product: Vec<u64>, i: usize| poly::mul(&field, &product, &[prime.neg(rows[i][i].into()), 1]);
        let map = |vector: &[u32]| Ok(rows.iter().map(|row| dot(prime, row, vector)).collect());
        assert_eq!(
            Krylov::new(&field, 20, map).characteristic_polynomial(),
            (0..20).try_fold(vec![1], factor)
        );
    });
}
