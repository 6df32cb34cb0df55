//! Solutions with known points, and the checks that the tests of the analysis share.

use rankdrop::{
    BigInt, BigRational, InputFormat, Interval, Node, Options, Problem, ProblemFile, Program, RealPoint,
    Solution,
};
use serde_json::json;

pub type Integers = Vec<BigInt>;

pub fn integers(list: &[i64]) -> Integers {
    list.iter().map(|&c| c.into()).collect()
}

pub fn two_to(exponent: u64) -> BigInt {
    BigInt::from(1) << exponent
}

pub fn ratio(text: &str) -> BigRational {
    text.parse().unwrap()
}

pub fn product(factors: &[Integers]) -> Integers {
    factors.iter().fold(integers(&[1]), |a, b| {
        let mut product = vec![BigInt::ZERO; a.len() + b.len() - 1];
        for (i, x) in a.iter().enumerate() {
            b.iter().enumerate().for_each(|(j, y)| product[i + j] += x * y);
        }
        product
    })
}

/// The sign of a polynomial at a rational number.
pub fn sign_at(polynomial: &[BigInt], x: &BigRational) -> std::cmp::Ordering {
    let (mut value, mut power) = (BigInt::ZERO, BigInt::from(1));
    for coefficient in polynomial.iter().rev() {
        value = value * x.numer() + coefficient * &power;
        power *= x.denom();
    }
    value.cmp(&BigInt::ZERO)
}

/// The points (t, p_1(t), p_2(t), ...) at the roots t of primitive factors with these multiplicities.
/// The variables are x, y, z.
pub fn on_curve(classes: &[(usize, Integers)], polynomials: &[Integers]) -> Solution {
    let mut w = product(&classes.iter().map(|(_, factor)| factor.clone()).collect::<Vec<_>>());
    let (degree, modulus) = (w.len() - 1, w.clone());
    let derivative: Integers = (1..=degree).map(|k| &w[k] * k).collect();
    let all = [&[integers(&[0, 1])], polynomials].concat();
    let scale = w[degree].pow(all.iter().map(|p| p.len().saturating_sub(2)).max().unwrap() as u32);
    let numerator = |polynomial: &Integers| {
        let mut v = product(&[polynomial.clone(), derivative.clone(), vec![scale.clone()]]);
        while v.len() > degree {
            let (shift, digit) = (v.len() - 1 - degree, v.pop().unwrap() / &modulus[degree]);
            v[shift..].iter_mut().zip(&modulus).for_each(|(a, b)| *a -= &digit * b);
        }
        v
    };
    let mut v: Vec<Integers> = all.iter().map(numerator).collect();
    let gcd = |a: BigInt, b: &BigInt| &a / BigRational::new(b.clone(), a.clone()).denom();
    let content = v.iter().flatten().fold(scale.clone(), gcd);
    w.iter_mut().for_each(|c| *c *= &scale / &content);
    v.iter_mut().flatten().for_each(|c| *c /= &content);
    let text = |list: &Integers| list.iter().map(BigInt::to_string).collect::<Vec<_>>();
    let classes: Vec<_> =
        classes.iter().map(|(order, w)| json!({"multiplicity": order, "w": text(w)})).collect();
    let saved = json!({
        "variables": &["x", "y", "z"][..v.len()], "linear_form": &["1", "0", "0"][..v.len()],
        "w": text(&w), "v": v.iter().map(text).collect::<Vec<_>>(),
        "multiplicities": classes, "completeness": "confirmed",
    });
    Solution::load(saved.to_string().as_bytes(), &Options::new()).unwrap()
}

/// The simple points at the roots of `w`, in the variable x.
pub fn roots_of(w: &Integers) -> Solution {
    on_curve(&[(1, w.clone())], &[])
}

fn program(variables: &str) -> Program {
    let mut program = Program::new();
    for name in variables.split(' ') {
        program.variable(name).unwrap();
    }
    program
}

fn nodes(program: &mut Program, texts: &[&str]) -> Vec<Node> {
    texts.iter().map(|text| program.parse(text).unwrap()).collect()
}

pub fn matrix_problem(variables: &str, rows: &[&[&str]], equations: &[&str]) -> Problem {
    let mut program = program(variables);
    let rows: Vec<_> = rows.iter().map(|row| nodes(&mut program, row)).collect();
    let equations = nodes(&mut program, equations);
    Problem::new(&program, &rows, &equations).unwrap()
}

pub fn objective_problem(variables: &str, objective: &str, constraints: &[&str]) -> Problem {
    let mut program = program(variables);
    let (objective, constraints) = (program.parse(objective).unwrap(), nodes(&mut program, constraints));
    Problem::critical_points(&program, objective, &constraints).unwrap()
}

/// a ≤ b. The comparison of `BigRational` recurses on the continued fraction.
pub fn at_most(a: &BigRational, b: &BigRational) -> bool {
    a.numer() * b.denom() <= b.numer() * a.denom()
}

pub fn holds(interval: &Interval, x: &BigRational) -> bool {
    at_most(&interval.low, x) && at_most(x, &interval.high)
}

pub fn assert_narrow(interval: &Interval, precision: u64) {
    let Interval { low, high, .. } = interval;
    let (a, b, one) = (low.numer() * high.denom(), high.numer() * low.denom(), low.denom() * high.denom());
    assert!(a <= b && one > BigInt::ZERO);
    assert!((&b - &a) << precision <= one.max(a).max(-b), "wider than {precision} bits");
}

/// The boxes are narrow enough and pairwise disjoint.
pub fn assert_boxes(points: &[RealPoint], precision: u64) {
    let are_apart = |(a, b): (&Interval, &Interval)| !at_most(&a.low, &b.high) || !at_most(&b.low, &a.high);
    for (i, point) in points.iter().enumerate() {
        point.coordinates.iter().for_each(|side| assert_narrow(side, precision));
        assert!(
            points[..i].iter().all(|other| point.coordinates.iter().zip(&other.coordinates).any(are_apart))
        );
    }
}

/// The product of the first primes that the library works modulo: 49 bits, and 1 modulo 2^22.
pub fn first_primes(count: usize) -> BigInt {
    let is_prime =
        |n: &BigInt| [2, 3, 5].iter().all(|&base| BigInt::from(base).modpow(&(n - 1), n) == 1.into());
    (1..1u64 << 27).rev().map(|k| BigInt::from(k << 22 | 1)).filter(is_prime).take(count).product()
}

/// A problem in the text format, with `;` between its lines.
pub fn read(text: &str) -> Problem {
    ProblemFile::read(text.replace(';', "\n").as_bytes(), InputFormat::Text, &Options::new()).unwrap().problem
}
