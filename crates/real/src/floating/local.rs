//! A local search by the augmented Lagrangian method of Hestenes, Powell and Rockafellar, with damped Newton steps. Its
//! results are guesses.

use kernels::Random;
use rand::{RngExt, SeedableRng};
use runtime::{Control, Result};

use super::Program;
use super::matrix::{dot, is_positive_definite, reduce, solve, zeros};

/// How many start points a caller should try.
pub(crate) const STARTS: u64 = 12;

const ROUNDS: usize = 24;
const NEWTON_STEPS: usize = 30;
/// The violation of the constraints, whose largest coefficient is about 1, at which the search ends.
const TOLERANCE: f64 = 1e-11;

/// A point and a multiplier for each constraint.
pub(super) struct Iterate {
    pub(super) point: Vec<f64>,
    pub(super) multipliers: Vec<f64>,
}

/// f + Σ (t² − λ²)/(2ρ), where t is the next multiplier.
struct Merit<'a> {
    program: &'a Program,
    multipliers: Vec<f64>,
    penalty: f64,
    /// By how much each inequality must hold.
    margin: f64,
}

impl Program {
    /// The same for the same number, and ever farther from the origin.
    pub(super) fn start(&self, number: u64) -> Vec<f64> {
        let (mut random, size) = (Random::seed_from_u64(number), 2f64.powi((number % STARTS / 3) as i32));
        (0..self.variables).map(|_| size * random.random_range(-1.0..1.0)).collect()
    }

    /// A point near the equations and inside the inequalities, and the variables that the equations leave free there.
    pub(crate) fn feasible_point(
        &self,
        start: u64,
        control: &Control,
    ) -> Result<Option<(Vec<f64>, Vec<usize>)>> {
        let margin = [1e-3, 1e-5, 1e-7][start as usize % 3];
        let Some(Iterate { point, .. }) = self.search(self.start(start), margin, control)? else {
            return Ok(None);
        };
        let equations = &self.constraints[self.inequalities..];
        let mut jacobian: Vec<_> = equations.iter().map(|equation| equation.gradient_at(&point)).collect();
        let bound = reduce(&mut jacobian, self.variables, 1e-7);
        Ok(Some((point, (0..self.variables).filter(|i| !bound.contains(i)).collect())))
    }

    /// `None` unless it converges.
    pub(super) fn search(
        &self,
        mut point: Vec<f64>,
        margin: f64,
        control: &Control,
    ) -> Result<Option<Iterate>> {
        let multipliers = vec![0.0; self.constraints.len()];
        let mut merit = Merit { program: self, multipliers, penalty: 10.0 * self.variables as f64, margin };
        let (mut best, mut stalls) = (f64::INFINITY, 0);
        // Without an objective a higher penalty changes nothing, so there is no use in waiting for it.
        let patience = if self.objective.gradient.is_empty() { 1 } else { 8 };
        for _ in 0..ROUNDS {
            for _ in 0..NEWTON_STEPS {
                control.check()?;
                let Some(next) = merit.step(&point) else { break };
                point = next;
            }
            let next = merit.next_multipliers(&point);
            let change = next
                .iter()
                .zip(&merit.multipliers)
                .map(|(a, b)| (a - b).abs() / merit.penalty)
                .fold(0.0, f64::max);
            merit.multipliers = next;
            if change <= TOLERANCE * point.iter().fold(1.0, |size: f64, x| size.max(x.abs())) {
                let is_finite = point.iter().all(|x| x.abs() < 1e30);
                return Ok(is_finite.then_some(Iterate { point, multipliers: merit.multipliers }));
            }
            if change > 0.1 * best {
                merit.penalty *= 10.0;
            }
            stalls = if change > 0.9 * best { stalls + 1 } else { 0 };
            if stalls >= patience {
                break;
            }
            best = best.min(change);
        }
        Ok(None)
    }
}

impl Merit<'_> {
    fn next_multipliers(&self, point: &[f64]) -> Vec<f64> {
        let next = |(position, multiplier): (usize, &f64)| {
            let next = multiplier - self.penalty * self.program.constraints[position].value.at(point);
            if self.program.is_equation(position) {
                next
            } else {
                (next + self.penalty * self.margin).max(0.0)
            }
        };
        self.multipliers.iter().enumerate().map(next).collect()
    }

    fn value(&self, point: &[f64]) -> f64 {
        let next = self.next_multipliers(point);
        self.program.objective.value.at(point) + dot(&next, &next) / (2.0 * self.penalty)
    }

    /// A point with a lower value, unless this one is a minimum as far as doubles tell.
    fn step(&self, point: &[f64]) -> Option<Vec<f64>> {
        let Program { objective, constraints, variables, .. } = self.program;
        let (mut gradient, mut hessian) = (objective.gradient_at(point), zeros(*variables));
        objective.add_hessian(&mut hessian, point, 1.0, None);
        for (position, multiplier) in self.next_multipliers(point).into_iter().enumerate() {
            if multiplier != 0.0 || self.program.is_equation(position) {
                let constraint = &constraints[position];
                constraint
                    .gradient
                    .iter()
                    .for_each(|(i, first)| gradient[*i] -= multiplier * first.at(point));
                constraint.add_hessian(&mut hessian, point, -multiplier, Some(self.penalty));
            }
        }
        let size =
            hessian.iter().flatten().chain(&gradient).fold(0.0, |size: f64, entry| size.max(entry.abs()));
        let damped = |power: i32| {
            let mut damped = hessian.clone();
            (0..*variables).for_each(|i| damped[i][i] += size * 10f64.powi(power));
            damped
        };
        let rows =
            [-14].into_iter().chain(-8..4).map(damped).find(|matrix| is_positive_definite(matrix.clone()))?;
        let step = solve(
            rows.into_iter().zip(&gradient).map(|(row, &entry)| [row, vec![entry]].concat()).collect(),
        )?
        .concat();
        let (value, slope) = (self.value(point), dot(&gradient, &step));
        let moved = |length: f64| Vec::from_iter(point.iter().zip(&step).map(|(x, step)| x - length * step));
        let mut lengths = (0..50)
            .map(|halvings| 0.5f64.powi(halvings))
            .take_while(|length| length * slope > 1e-16 * value.abs());
        lengths.find(|&length| self.value(&moved(length)) < value - 1e-4 * length * slope).map(moved)
    }
}
