//! Whole solves of random dense problems, by stage.

use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rankdrop::{BigInt, BigRational, Monitor, Node, Options, Problem, Program, Result, solve};

/// A matrix with these row degrees, or an objective of this degree under constraints of those.
enum Shape {
    Matrix(&'static [u64]),
    Optimization(u64, &'static [u64]),
}

/// A name, the number of variables, the shape, and the bits of a coefficient.
const CASES: [(&str, usize, Shape, usize); 7] = [
    ("solve 3x5 matrix of cubics", 3, Shape::Matrix(&[3, 3, 3]), 7),
    ("solve 2x4 matrix, row degrees 2 and 5", 3, Shape::Matrix(&[2, 5]), 7),
    ("solve 6x9 pencil", 4, Shape::Matrix(&[1; 6]), 7),
    ("solve quadric on a sextic surface", 3, Shape::Optimization(2, &[6]), 7),
    ("solve linear on two cubics, 8 bits", 4, Shape::Optimization(1, &[3, 3]), 8),
    ("solve linear on two cubics, 80 bits", 4, Shape::Optimization(1, &[3, 3]), 80),
    ("solve linear on two cubics, 800 bits", 4, Shape::Optimization(1, &[3, 3]), 800),
];

pub fn run(word: &str) {
    for (name, variables, shape, bits) in CASES.iter().filter(|case| case.0.contains(word)) {
        let problem = generate(*variables, shape, *bits).expect("the shapes are right");
        for threads in [1, 2] {
            let (monitor, began) = (Monitor::new(), Instant::now());
            let solution =
                solve(&problem, &Options::new().threads(threads).monitor(&monitor)).expect("it solves");
            let seconds = began.elapsed().as_secs_f64();
            let stage = |(stage, time): (rankdrop::Stage, std::time::Duration)| {
                format!(" {} {:.2}", stage.name(), time.as_secs_f64())
            };
            let stages: String = monitor.timings().into_iter().map(stage).collect();
            println!(
                "{name:40} {:4} points, {threads} threads {seconds:7.2} s:{stages}",
                solution.point_count()
            );
        }
    }
}

fn generate(variables: usize, shape: &Shape, bits: usize) -> Result<Problem> {
    let (mut program, mut random) = (Program::new(), ChaCha8Rng::seed_from_u64(0));
    for index in 1..=variables {
        program.variable(&format!("x{index}"))?;
    }
    let mut dense = |degree: u64| dense(&mut program, degree, bits, &mut random);
    match *shape {
        Shape::Matrix(degrees) => {
            let columns = variables + degrees.len() - 1;
            let rows: Result<Vec<Vec<Node>>> =
                degrees.iter().map(|&degree| (0..columns).map(|_| dense(degree)).collect()).collect();
            Problem::new(&program, &rows?, &[])
        }
        Shape::Optimization(degree, degrees) => {
            let (objective, constraints) =
                (dense(degree)?, degrees.iter().map(|&degree| dense(degree)).collect::<Result<Vec<_>>>()?);
            Problem::critical_points(&program, objective, &constraints)
        }
    }
}

fn dense(program: &mut Program, degree: u64, bits: usize, random: &mut ChaCha8Rng) -> Result<Node> {
    let mut monomials: Vec<Vec<u64>> = vec![Vec::new()];
    for _ in program.variables() {
        let longer = |start: Vec<u64>| {
            (0..=degree - start.iter().sum::<u64>()).map(move |exponent| [&start[..], &[exponent]].concat())
        };
        monomials = monomials.into_iter().flat_map(longer).collect();
    }
    let coefficient = |_| {
        let unsigned = (0..=bits).fold(BigInt::ZERO, |sum, _| sum * 2 + u8::from(random.random::<bool>()));
        BigRational::from(unsigned - (BigInt::from(1) << bits))
    };
    program.polynomial(&monomials.concat(), &monomials.iter().map(coefficient).collect::<Vec<_>>())
}
