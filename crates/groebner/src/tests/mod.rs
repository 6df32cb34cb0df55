//! The contract of each stage.

mod basis;
mod buchberger;
mod limits;
mod points;

use kernels::{Prime, Random};
use model::Program;
use model::engine::ModularSolution;
use model::problem::{System, indices};
use rand::{RngExt, SeedableRng};
use runtime::{Control, Options};

use crate::{Basis, Budget};

const LARGE: u64 = (1 << 31) - 1;

fn prime(p: u64) -> Prime {
    Prime::new(p).unwrap()
}

fn random() -> Random {
    Random::seed_from_u64(11)
}

fn control() -> Control {
    Control::new(&Options::new().threads(1))
}

/// Equations in so many of the variables a, b, c, ….
fn system(variables: usize, equations: &[impl AsRef<str>]) -> System {
    let mut program = Program::new();
    ('a'..='z').take(variables).for_each(|name| drop(program.variable(&name.to_string())));
    let nodes: Vec<_> = equations.iter().map(|text| program.parse(text.as_ref()).unwrap()).collect();
    let equations = indices(&program, &nodes, "equation").unwrap();
    System::of_equations(&program.operations, &equations, None, None, &control()).unwrap()
}

/// A matrix with these entries, row by row.
fn matrix(variables: usize, width: usize, entries: &[impl AsRef<str>]) -> System {
    let system = system(variables, entries);
    System {
        matrix: system.equations.chunks(width).map(<[_]>::to_vec).collect(),
        equations: Vec::new(),
        ..system
    }
}

fn basis_of(system: &System, p: u64) -> Basis {
    Basis::compute(system, prime(p), &mut random(), &Budget::unlimited(&control())).unwrap()
}

fn random_polynomial(variables: usize, degree: usize, terms: usize, random: &mut Random) -> String {
    let term = |_| {
        let (coefficient, degree) =
            (random.random_range(1..100).to_string(), random.random_range(0..=degree));
        let factors = (0..degree).map(|_| char::from(b'a' + random.random_range(0..variables as u8)));
        factors.fold(coefficient, |term, variable| format!("{term}*{variable}"))
    };
    (0..terms).map(term).collect::<Vec<_>>().join(" + ")
}

/// The cyclic roots in so many variables.
fn cyclic(variables: usize) -> System {
    let name = |index: usize| char::from(b'a' + (index % variables) as u8).to_string();
    let product = |first: usize, len: usize| (first..first + len).map(name).collect::<Vec<_>>().join("*");
    let sum = |len: usize| (0..variables).map(|first| product(first, len)).collect::<Vec<_>>().join(" + ");
    let equations: Vec<_> = (1..variables).map(sum).chain([product(0, variables) + " - 1"]).collect();
    system(variables, &equations)
}
