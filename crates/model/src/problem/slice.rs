//! A problem on an affine subspace, in fewer variables.

use std::collections::HashMap;
use std::sync::Arc;

use algebra::Expr;
use algebra::integer_polynomial::derivative;
use dashu_int::IBig;
use kernels::big::public_integer;
use num_bigint::BigInt;

use super::{Problem, RankCondition, System};
use crate::slp::{Op, Operations};
use crate::{Polynomial, Solution};

/// The coefficients a of all variables in a·x + b = 0, and then b.
pub type Hyperplane = Vec<BigInt>;

/// Hyperplanes that give each of the last variables in terms of the first ones. Nearly every subspace has this form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slice {
    /// For each of the last variables, a coefficient for each of the first ones, and then a constant.
    pub rows: Vec<Vec<IBig>>,
}

impl Slice {
    pub fn new(hyperplanes: usize, variables: usize, mut coefficient: impl FnMut() -> IBig) -> Self {
        let row = |_| (hyperplanes..=variables).map(|_| coefficient()).collect();
        Self { rows: (0..hyperplanes).map(row).collect() }
    }

    /// Each hyperplane a·x + b = 0.
    pub fn equations(&self) -> Vec<Hyperplane> {
        let equation = |(own, row): (usize, &Vec<IBig>)| {
            let (first, constant) = row.split_at(row.len() - 1);
            let last = (0..self.rows.len()).map(|other| -IBig::from(other == own));
            first
                .iter()
                .cloned()
                .chain(last)
                .chain(constant.iter().cloned())
                .map(|c| public_integer(&c))
                .collect()
        };
        self.rows.iter().enumerate().map(equation).collect()
    }

    /// The problem on the slice, in the first variables. If the slice is a point, one variable stays, with its equation.
    /// The problem has no objective.
    pub fn cut(&self, problem: &Problem) -> Problem {
        let free = problem.variables().len() - self.rows.len();
        let operations = Operations {
            variables: problem.variables()[..free.max(1)].to_vec(),
            constants: problem.operations.constants.clone(),
            ops: (0..free.max(1) as u32).map(Op::Variable).collect(),
            symbols: 0,
        };
        let mut cut =
            Problem { operations: Arc::new(operations), inequalities: Vec::new(), ..problem.clone() };
        let mut variables: Vec<u32> = (0..free as u32).collect();
        for row in &self.rows {
            let terms = (0..free as u32)
                .map(|variable| vec![(variable, 1)])
                .chain([Vec::new()])
                .zip(row.iter().cloned());
            variables.push(cut.push_expression(&terms.collect(), |variable| variable));
        }
        let kept = (free == 0).then(|| cut.push(Op::Sub(0, std::mem::replace(&mut variables[0], 0))));
        let mut moved: Vec<u32> = Vec::new();
        for &op in &problem.operations.ops {
            let at = |operand: u32| moved[operand as usize];
            moved.push(match op {
                Op::Variable(position) => variables[position as usize],
                Op::Constant(_) => cut.push(op),
                Op::Add(a, b) => cut.push(Op::Add(at(a), at(b))),
                Op::Sub(a, b) => cut.push(Op::Sub(at(a), at(b))),
                Op::Mul(a, b) => cut.push(Op::Mul(at(a), at(b))),
                Op::Neg(a) => cut.push(Op::Neg(at(a))),
                Op::Pow(a, exponent) => cut.push(Op::Pow(at(a), exponent)),
                Op::Reciprocal(a) => cut.push(Op::Reciprocal(at(a))),
            });
        }
        let entries = cut.matrix.iter_mut().flat_map(|matrix| matrix.rows.iter_mut().flatten());
        entries
            .chain(&mut cut.equations)
            .chain(&mut cut.nonzero)
            .for_each(|index| *index = moved[*index as usize]);
        cut.equations.extend(kept);
        cut
    }

    /// A solution over Q of the problem that was [`Self::cut`], in all `variables`.
    pub fn embed(&self, mut solution: Solution, variables: &[String]) -> Solution {
        let (free, slope) = (variables.len() - self.rows.len(), derivative(solution.w().integers()));
        for row in &self.rows[solution.v.len() - free..] {
            let columns = || solution.v[..free].iter().map(Polynomial::integers).chain([&slope[..]]);
            let coefficient = |k: usize| columns().zip(row).map(|(column, weight)| &column[k] * weight).sum();
            solution.v.push(Polynomial::new((0..slope.len()).map(coefficient).collect()));
        }
        solution.linear_form.resize(variables.len(), IBig::ZERO);
        Solution { variables: variables.to_vec(), ..solution }
    }
}

impl Problem {
    /// A system over Z, such as that of some critical points, as a problem without an objective.
    #[doc(hidden)]
    pub fn of_system(system: &System, variables: &[String]) -> Self {
        let ops = (0..variables.len() as u32).map(Op::Variable).collect();
        let mut problem = Self {
            operations: Arc::new(Operations { variables: variables.to_vec(), ops, ..Operations::default() }),
            objective: None,
            matrix: None,
            equations: Vec::new(),
            nonzero: Vec::new(),
            inequalities: Vec::new(),
            written: None,
        };
        let mut atoms: HashMap<_, u32> = system.circuit.input_atoms().iter().copied().zip(0..).collect();
        let all: Vec<&Expr> = system.polynomials().into_iter().chain(&system.nonzero).collect();
        for (atom, sum) in system.circuit.needed_sums(&all) {
            let index = problem.push_expression(&sum, |atom| atoms[&atom]);
            atoms.insert(atom, index);
        }
        let mut push = |list: &Vec<Expr>| {
            list.iter().map(|it| problem.push_expression(it, |atom| atoms[&atom])).collect()
        };
        let rows: Vec<Vec<u32>> = system.matrix.iter().map(&mut push).collect();
        let (equations, nonzero) = (push(&system.equations), push(&system.nonzero));
        let matrix = rows.len().checked_sub(1).map(|most| RankCondition { rows, most });
        Self { matrix, equations, nonzero, ..problem }
    }
}
