//! Short ways to state the input of one stage, for unit tests.

use dashu_int::IBig;
use kernels::{Field, Prime, Random, poly};
use rand::SeedableRng;
use runtime::{Control, Options};

use crate::parametrization::{Kronecker, PointSet};
use crate::problem::System;
use crate::{Node, Problem, Program};

pub fn control() -> Control {
    Control::new(&Options::new().threads(1))
}

pub fn random() -> Random {
    Random::seed_from_u64(2021)
}

pub fn integers(list: &[i64]) -> Vec<IBig> {
    list.iter().copied().map(IBig::from).collect()
}

/// A field of each kind that can be lifted from: those of a short, a long and a medium prime.
pub fn lifting_fields() -> [Field; 3] {
    [
        Field::short(Prime::random_short(&mut random())),
        long_field(),
        Field::medium(Prime::random_medium(&mut random())),
    ]
}

pub fn long_field() -> Field {
    Field::new(Prime::random(&mut random()))
}

/// Variables are separated by spaces, polynomials by commas and rows by semicolons.
pub fn problem(variables: &str, matrix: &str, equations: &str) -> Problem {
    let mut program = Program::new();
    for name in variables.split_whitespace() {
        program.variable(name).unwrap();
    }
    let mut nodes = |list: &str| -> Vec<Node> {
        list.split(',').filter(|text| !text.is_empty()).map(|text| program.parse(text).unwrap()).collect()
    };
    let (rows, equations): (Vec<_>, _) = (matrix.split(';').map(&mut nodes).collect(), nodes(equations));
    Problem::new(&program, &rows, &equations).unwrap()
}

/// [`problem`], over Z.
pub fn system(variables: &str, matrix: &str, equations: &str) -> System {
    System::new(&problem(variables, matrix, equations), None, &control()).unwrap()
}

/// The points under their first coordinate, which need not separate them.
pub fn kronecker(field: &Field, points: &[Vec<IBig>]) -> Kronecker {
    let single = |point: &Vec<IBig>| {
        let point = field.integers(point);
        let numerators = point.iter().map(|&x| poly::trimmed(vec![x])).collect();
        Kronecker { chi: vec![field.neg(point[0]), 1], numerators }
    };
    Kronecker::union(field, &points.iter().map(single).collect::<Vec<_>>(), points[0].len()).unwrap()
}

/// The points, with their distinct first coordinates as the roots of w.
pub(crate) fn rational_points(field: &Field, points: &[Vec<IBig>]) -> PointSet {
    kronecker(field, points).points(field, &control()).unwrap().unwrap()
}

/// `rational_points`, for small coordinates.
pub fn small_points<const N: usize>(field: &Field, points: &[[i64; N]]) -> PointSet {
    rational_points(field, &points.iter().map(|point| integers(point)).collect::<Vec<_>>())
}

/// The same points, with their first coordinates as the roots of w.
pub fn by_first_coordinate(field: &Field, points: &PointSet) -> PointSet {
    let form: Vec<u64> = (0..points.coordinates.len()).map(|i| u64::from(i == 0)).collect();
    points.kronecker(field, &form, &control()).unwrap().points(field, &control()).unwrap().unwrap()
}

pub fn product(a: &[IBig], b: &[IBig]) -> Vec<IBig> {
    let mut product = vec![IBig::ZERO; a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            product[i + j] += x * y;
        }
    }
    product
}
