use dashu_ratio::RBig;
use proptest::prelude::*;
use runtime::ErrorKind;
use testing::seeded_cases;

use crate::{Node, Problem, Program, Sign};

/// The points that functions are compared at. Denominators vanish at many of them.
fn points() -> impl Iterator<Item = [RBig; 2]> {
    (-2..=2).flat_map(|x| (-2..=2).map(move |y| [x.into(), y.into()]))
}

/// A value and its two partial derivatives.
type Jet = [RBig; 3];

#[derive(Clone, Debug)]
enum Tree {
    Variable(usize),
    Constant(i32),
    Binary(char, Box<Tree>, Box<Tree>),
    Power(Box<Tree>, i32),
}

impl Tree {
    fn text(&self) -> String {
        match self {
            Self::Variable(position) => ["x", "y"][*position].into(),
            Self::Constant(value) => format!("({value})"),
            Self::Binary(operator, a, b) => format!("({} {operator} {})", a.text(), b.text()),
            Self::Power(base, exponent) => format!("(-{}^{exponent})", base.text()),
        }
    }

    /// `None` where a denominator as written vanishes.
    fn at(&self, point: &[RBig; 2]) -> Option<Jet> {
        let product =
            |a: &Jet, b: &Jet| [&a[0] * &b[0], &a[0] * &b[1] + &a[1] * &b[0], &a[0] * &b[2] + &a[2] * &b[0]];
        let inverse =
            |a: Jet| (!a[0].is_zero()).then(|| [RBig::ONE / &a[0], -&a[1] / a[0].sqr(), -&a[2] / a[0].sqr()]);
        Some(match self {
            Self::Variable(k) => [point[*k].clone(), (1 - k).into(), (*k).into()],
            Self::Constant(value) => [*value, 0, 0].map(RBig::from),
            Self::Binary(operator, a, b) => match (operator, a.at(point)?, b.at(point)?) {
                ('+', a, b) => [0, 1, 2].map(|k| &a[k] + &b[k]),
                ('-', a, b) => [0, 1, 2].map(|k| &a[k] - &b[k]),
                ('*', a, b) => product(&a, &b),
                (_, a, b) => product(&a, &inverse(b)?),
            },
            Self::Power(base, exponent) => {
                let base = if *exponent < 0 { inverse(base.at(point)?)? } else { base.at(point)? };
                (0..exponent.abs()).fold([-1, 0, 0].map(RBig::from), |power, _| product(&power, &base))
            }
        })
    }
}

fn trees() -> impl Strategy<Value = Tree> {
    let leaf = prop_oneof![2 => (0..2usize).prop_map(Tree::Variable), 1 => (-2..3).prop_map(Tree::Constant)];
    leaf.prop_recursive(5, 32, 2, |inner| {
        let operator = proptest::sample::select(&['+', '-', '*', '/'][..]);
        prop_oneof![
            5 => (operator, inner.clone(), inner.clone()).prop_map(|(op, a, b)| Tree::Binary(op, a.into(), b.into())),
            1 => (inner, -2..3).prop_map(|(base, exponent)| Tree::Power(base.into(), exponent)),
        ]
    })
}

fn plane() -> Program {
    let mut program = Program::new();
    ["x", "y"].into_iter().for_each(|name| drop(program.variable(name)));
    program
}

/// `None` if a denominator is identically zero.
fn parsed(program: &mut Program, tree: &Tree) -> Option<Node> {
    let refused = |error: &runtime::Error| {
        assert!(error.message().contains("division by zero"), "{error}");
        assert_eq!(tree.at(&[1_000_003.into(), (-77_777).into()]), None);
    };
    program.parse(&tree.text()).inspect_err(refused).ok()
}

/// The values of a problem's operations, unless something vanishes that must not.
fn values(problem: &Problem, point: &[RBig]) -> Option<Vec<RBig>> {
    let values: Vec<RBig> = problem.operations.values_at(point).into_iter().map(Option::unwrap).collect();
    problem.nonzero.iter().all(|&index| !values[index as usize].is_zero()).then_some(values)
}

fn rows(problem: &Problem) -> &[Vec<u32>] {
    problem.matrix.as_ref().map_or(std::slice::from_ref(&problem.equations), |matrix| &matrix.rows)
}

fn sign(value: &RBig) -> std::cmp::Ordering {
    value.cmp(&RBig::ZERO)
}

proptest! {
    #![proptest_config(seeded_cases(400))]

    #[test]
    fn conditions_keep_their_domain_zeros_and_signs(trees in [trees(), trees(), trees()]) {
        let program = &mut plane();
        let [Some(equation), Some(nonzero), Some(side)] = trees.each_ref().map(|tree| parsed(program, tree)) else {
            return Ok(());
        };
        let problem = Problem::of_equations(program, &[equation, equation])?
            .with_nonzero(program, &[nonzero])?
            .with_inequalities(program, &[(side, Sign::Positive)])?;
        for point in points() {
            let expected = match trees.each_ref().map(|tree| tree.at(&point)) {
                [Some(a), Some(b), Some(c)] if !b[0].is_zero() => Some((a[0].is_zero(), sign(&c[0]))),
                _ => None,
            };
            let (equation, side) = (rows(&problem)[0][0] as usize, problem.inequalities[0].polynomial as usize);
            let found = values(&problem, &point).map(|values| (values[equation].is_zero(), sign(&values[side])));
            prop_assert_eq!(found, expected);
        }
    }

    #[test]
    fn an_objective_keeps_its_value_and_the_direction_of_its_gradient(tree in trees()) {
        let program = &mut plane();
        let Some(node) = parsed(program, &tree) else { return Ok(()) };
        let problem = Problem::critical_points(program, node, &[])?;
        let objective = problem.objective();
        for point in points() {
            let (expected, found) = (tree.at(&point), values(&problem, &point));
            prop_assert_eq!(expected.is_some(), found.is_some());
            let (Some([value, dx, dy]), Some(values)) = (expected, found) else { continue };
            let at = |index: u32| &values[index as usize];
            let Some((denominator, gradient)) = &objective.quotient else {
                prop_assert_eq!(at(objective.numerator), &value);
                continue;
            };
            prop_assert_eq!(at(objective.numerator) / at(*denominator), value);
            prop_assert_eq!(at(gradient[0]) * &dy, at(gradient[1]) * &dx);
            prop_assert_eq!([at(gradient[0]).is_zero(), at(gradient[1]).is_zero()], [dx.is_zero(), dy.is_zero()]);
        }
    }

    #[test]
    fn a_matrix_keeps_its_rank(trees in [trees(), trees(), trees(), trees()]) {
        let program = &mut plane();
        let [Some(a), Some(b), Some(c), Some(d)] = trees.each_ref().map(|tree| parsed(program, tree)) else {
            return Ok(());
        };
        let problem = Problem::new(program, &[vec![a, b], vec![c, d]], &[a])?;
        let zeros = |m: Vec<RBig>| (&m[0] * &m[3] == &m[1] * &m[2], m.iter().map(RBig::is_zero).collect::<Vec<_>>());
        for point in points() {
            let expected: Option<Vec<_>> = trees.iter().map(|tree| Some(tree.at(&point)?[0].clone())).collect();
            let entries = |values: Vec<RBig>| rows(&problem).concat().iter().map(|&k| values[k as usize].clone()).collect();
            prop_assert_eq!(values(&problem, &point).map(entries).map(zeros), expected.map(zeros));
        }
    }

    #[test]
    fn a_derivative_keeps_the_domain(tree in trees()) {
        let program = &mut plane();
        let Some(node) = parsed(program, &tree) else { return Ok(()) };
        let derivative = program.derivative(node, program.find_variable("y").unwrap())?;
        for point in points() {
            let found = program.operations.values_at(&point).swap_remove(derivative.index as usize);
            prop_assert_eq!(found, tree.at(&point).map(|[_, _, dy]| dy));
        }
    }
}

fn nodes(program: &mut Program, texts: &str) -> Vec<Node> {
    texts.split(',').map(|text| program.parse(text).unwrap()).collect()
}

fn degrees(problem: &Problem, indices: &[u32]) -> Vec<u64> {
    let program = Program::resume(&problem.operations).unwrap();
    indices.iter().map(|&index| program.degree(index)).collect()
}

#[test]
fn each_written_factor_is_excluded_once_and_degrees_stay_low() {
    for (text, degree, factors) in [
        ("(x - 1)^2/(x - 1)", 1, &[1][..]),
        ("0/x", 0, &[1]),
        ("1/x - 1/x", 0, &[1]),
        ("(1/x)^0", 0, &[1]),
        ("1/(1/x)", 1, &[1]),
        ("1/(1 + 1/x)", 1, &[1, 1]),
        ("1/(-6*x^3*(x^2 + y)^2) + x^-1", 6, &[1, 2]),
        ("(x/(y + 1))^2 + (y/(y + 1))^2 + (2/(1 + y))^2 - 1", 2, &[1]),
        ("x/(2*x*y - y + 1) + y/(y - 1 - y*x*2)", 1, &[2]),
        ("x/3 + y/2^-1", 1, &[]),
    ] {
        let program = &mut plane();
        program.parse("1/(x + y + 7)").unwrap();
        let equation = program.parse(text).unwrap();
        let problem = Problem::of_equations(program, &[equation, equation]).unwrap();
        assert_eq!(degrees(&problem, &rows(&problem)[0]), [degree; 2], "{text}");
        assert_eq!(degrees(&problem, &problem.nonzero), factors, "{text}");
    }
}

#[test]
fn nonzero_products_are_split_and_join_the_denominators() {
    let program = &mut plane();
    let equations = nodes(program, "1/(x - y) - 1, x");
    let other = &mut plane();
    let nonzero = nodes(other, "3*x^2*(y - x), x/y, 5");
    let problem = Problem::of_equations(program, &equations).unwrap().with_nonzero(other, &nonzero).unwrap();
    assert_eq!(degrees(&problem, &problem.nonzero), [1, 1, 1]);
    other.variable("z").unwrap();
    assert!(problem.with_nonzero(other, &nonzero).unwrap_err().message().contains("has the variables"));
}

#[test]
fn squared_denominators_give_cubes_in_the_gradient() {
    let program = &mut plane();
    let objective = program.parse("(x/(x + y) - 1)^2 + y^2/(x + y)^2 + (y/(x - y + 2) - 3)^2").unwrap();
    let problem = Problem::critical_points(program, objective, &[]).unwrap();
    let objective = problem.objective();
    let (denominator, gradient) = objective.quotient.as_ref().unwrap();
    assert_eq!(degrees(&problem, &[objective.numerator, *denominator]), [4, 4]);
    assert_eq!(degrees(&problem, gradient), [5, 5]);
}

#[test]
fn a_matrix_is_cleared_by_rows_or_columns_for_the_lower_degrees() {
    for (texts, expected) in [
        (["1/x, 2/y, 3/(x + y)", "1, 1, 1"], [0, 0, 0, 1, 1, 1]),
        (["1/x, 2/x, 3/x", "1, y, 1"], [0, 0, 0, 0, 1, 0]),
    ] {
        let program = &mut plane();
        let matrix = texts.map(|row| nodes(program, row));
        let problem = Problem::new(program, &matrix, &[]).unwrap();
        assert_eq!(degrees(&problem, &rows(&problem).concat()), expected);
    }
}

#[test]
fn a_polynomial_problem_has_its_programs_operations() {
    let program = &mut plane();
    let equations = nodes(program, "(x + y)^2*x/3 - 1, 0*x + y^0 - y");
    let problem = Problem::of_equations(program, &equations).unwrap();
    assert_eq!(problem.operations.ops, program.operations.ops);
}

#[test]
fn a_long_sum_of_fractions_stays_short_or_is_refused() {
    let sum = |terms: usize| {
        let program = &mut plane();
        let text: String = (1..=terms).map(|k| format!("+ (y + {k})/(x - {k})")).collect();
        let equation = program.parse(&text).unwrap();
        Problem::of_equations(program, &[equation, equation])
    };
    assert!(sum(300).unwrap().operations.ops.len() < 10 * 300);
    assert_eq!(sum(4_000).unwrap_err().kind(), ErrorKind::Limit);
}
