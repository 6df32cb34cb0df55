//! Proves that a guess is near a point that meets the conditions of Karush, Kuhn and Tucker with strict complementarity.
//!
//! Such a point is a critical point of the Lagrangian f − Σ λ_j·h_j of its active constraints. The simplified Newton
//! map z − A·∇L(z) is shown to contract a box around it, as in Krawczyk's test, and then refines it to any precision.

use std::sync::Arc;

use algebra::Expr;
use algebra::ball::Ball;
use algebra::sparse::term;
use dashu_int::IBig;
use kernels::big::bits;
use model::Problem;
use model::slp::{Circuit, Function};
use runtime::{Control, Result};

use super::Program;
use super::interval::{Number, Range};
use super::local::Iterate;
use super::matrix::{dot, solve, zeros};
use super::polynomial::{Polynomial, Smooth};

/// A multiplier below this share of the largest is taken for zero.
const LEAST_MULTIPLIER: f64 = 1e-9;

pub(crate) struct KktPoint {
    /// The positions of the active constraints, the equations among them.
    pub(super) active: Vec<usize>,
    /// A box with just one critical point of the Lagrangian: the variables, and then the multipliers. On it the other
    /// constraints are positive, and so are the multipliers of inequalities.
    pub(super) sides: Vec<Range>,
    /// Over 2^bits, as the program's polynomials.
    lagrangian: Expr,
    inverse: Vec<Vec<f64>>,
}

impl Program {
    pub(super) fn certify(&self, Iterate { mut point, multipliers }: Iterate) -> Result<Option<KktPoint>> {
        let least = LEAST_MULTIPLIER * multipliers.iter().fold(0.0, |most: f64, it| most.max(it.abs()));
        let active: Vec<usize> =
            (0..multipliers.len()).filter(|&j| self.is_equation(j) || multipliers[j] > least).collect();
        let mut lagrangian = self.exact[self.constraints.len()].clone();
        for &j in &active {
            let multiplier = term(vec![(point.len() as u32, 1)], IBig::ONE);
            lagrangian.add_multiple(&IBig::NEG_ONE, &self.exact[j].expanded_product(&multiplier)?)?;
            point.push(multipliers[j]);
        }
        let Some((sides, inverse)) = isolate(&Smooth::new(Polynomial::new(&lagrangian, self.bits)), point)
        else {
            return Ok(None);
        };
        let is_strict = |j: usize| match active.iter().position(|&known| known == j) {
            Some(position) => sides[self.variables + position].is_positive(),
            None => self.constraints[j].value.at(&sides).is_positive(),
        };
        Ok((0..self.inequalities).all(is_strict).then_some(KktPoint { active, sides, lagrangian, inverse }))
    }

    /// The point's coordinates to about so many bits after the point. `problem` is the program's.
    pub(crate) fn enclose(
        &self,
        point: &KktPoint,
        problem: &Problem,
        precision: i64,
        control: &Control,
    ) -> Result<Vec<Ball>> {
        let (size, mut problem) = (point.sides.len(), problem.clone());
        // The multipliers are variables too.
        Arc::make_mut(&mut problem.operations).variables.resize(size, String::new());
        let gradient = Circuit::new(size).gradients(&[&point.lagrangian], size, control)?.swap_remove(0);
        let gradient: Vec<u32> = gradient.iter().map(|entry| problem.push_polynomial(entry)).collect();
        let gradient: Vec<Function> =
            gradient.iter().map(|&entry| Function::new(&problem.operations, entry, None)).collect();
        let exact = |value: f64| Ball::of_double(value).expect("a certificate has finite numbers");
        let mut centre: Vec<Ball> = point.sides.iter().map(|side| exact(side.middle())).collect();
        let mut working = precision + 128;
        // Each round at least halves the error, and the rounding errors shrink faster.
        loop {
            working += 2;
            let values = gradient
                .iter()
                .map(|entry| Ok(entry.enclose(&centre, working, control)?.unwrap_or_default()));
            let values: Vec<Ball> = values.collect::<Result<_>>()?;
            let product = |row: &Vec<f64>| {
                let terms = row.iter().zip(&values).map(|(&entry, value)| exact(entry).mul(value, working));
                terms.fold(Ball::default(), |sum, term| sum.add(&term, working)).scaled(-(self.bits as i64))
            };
            let steps: Vec<Ball> = point.inverse.iter().map(product).collect();
            // With a contraction by half, the error is at most twice the step.
            let error = steps.iter().map(upper_exponent).max().unwrap_or(0) + 1;
            if error < -precision {
                let radius = Ball::between(&IBig::NEG_ONE, &IBig::ONE, error.max(-working));
                return Ok(centre[..self.variables].iter().map(|x| x.add(&radius, working)).collect());
            }
            centre
                .iter_mut()
                .zip(steps)
                .for_each(|(x, step)| *x = x.add(&step.negated(), working).midpoint());
        }
    }
}

impl KktPoint {
    /// The positions of the active inequalities.
    pub(crate) fn active_among(&self, inequalities: usize) -> Vec<usize> {
        self.active.iter().copied().filter(|&position| position < inequalities).collect()
    }
}

/// All of the ball is below 2 to this power.
fn upper_exponent(ball: &Ball) -> i64 {
    let size =
        |end: Ball| if end.centre.is_zero() { i64::MIN / 2 } else { bits(&end.centre) as i64 + end.exponent };
    size(ball.low()).max(size(ball.high()))
}

/// A box near `point` that the Newton map contracts by half into its inner part, and the map's matrix A.
fn isolate(function: &Smooth, mut point: Vec<f64>) -> Option<(Vec<Range>, Vec<Vec<f64>>)> {
    let (size, mut inverse) = (point.len(), Vec::new());
    for _ in 0..4 {
        let mut rows = zeros(size);
        function.add_hessian(&mut rows, &point, 1.0, None);
        rows.iter_mut().enumerate().for_each(|(i, row)| row.extend((0..size).map(|j| f64::from(i == j))));
        inverse = solve(rows)?;
        let gradient = function.gradient_at(&point);
        point.iter_mut().zip(&inverse).for_each(|(x, row)| *x -= dot(row, &gradient));
    }
    let gradient = function.gradient_at(&Vec::from_iter(point.iter().map(|&x| Range::from(x))));
    let steps = inverse.iter().map(|row| dot(row, &gradient).magnitude());
    let radius = steps.chain(point.iter().map(|x| 1e-15 * x.abs())).fold(1e-100, f64::max) * 16.0;
    let sides: Vec<Range> = point.iter().map(|x| Range::outward(x - radius, x + radius)).collect();
    let mut hessian = zeros(size);
    function.add_hessian(&mut hessian, &sides, 1.0.into(), None);
    let contracts = |(i, row): (usize, &Vec<f64>)| {
        let entries = hessian
            .iter()
            .enumerate()
            .map(|(j, column)| (dot(row, column) - f64::from(i == j).into()).magnitude());
        entries.fold(Range::from(0.0), |sum, entry| sum + entry.into()).high < 0.5
    };
    let is_finite = point.iter().chain([&radius]).all(|x| x.is_finite());
    (is_finite && inverse.iter().enumerate().all(contracts)).then_some((sides, inverse))
}
