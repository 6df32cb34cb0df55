//! Start systems, and the choice among them.
//!
//! In: a target system and its degrees. Out: a homotopy in T from a start system to the target, with the start
//! system's points modulo a prime.

mod column;
mod deformation;
mod moment_curve;
pub mod row;
mod staircase;

pub(crate) use deformation::StartGroup;
use kernels::{LANES, Prime, Random, big};
use model::problem::{Degrees, Profile, System};
use runtime::{Control, Result, Start};

/// The cost of one term of a branch that starts in an algebra F_P[Y]/w, relative to one that starts at a
/// rational point. It allows for the long primes that such a start usually needs.
const ALGEBRA_COST: f64 = 15.0;

/// A start system for a target whose rows, columns and equations all have positive degree.
pub struct Plan {
    /// Never [`Start::Auto`].
    pub start: Start,
    /// The target, with its rows and columns in the order of the profile.
    pub target: System,
    pub profile: Profile,
    pub branches: f64,
    pub(crate) degree_in_t: f64,
}

impl Plan {
    /// `small_field` rules out the row-degree start, whose points a linear form must separate.
    pub fn choose(target: &System, degrees: &Degrees, start: Start, small_field: bool) -> Self {
        let plan = |start| {
            let (target, profile) = match start {
                Start::Column => (target.clone(), degrees.by_columns()),
                Start::Row => (target.clone(), degrees.by_rows()),
                _ => staircase::best_order(target, &degrees.sharpest()),
            };
            let degree_in_t = if start == Start::Staircase {
                staircase::degree_in_t(&profile)
            } else {
                profile.degree_in_t()
            };
            Self { start, target, branches: big::log2(&profile.count()).exp2().round(), profile, degree_in_t }
        };
        if start != Start::Auto {
            return plan(start);
        }
        let others =
            [Start::Staircase, Start::Row].into_iter().filter(|&start| !small_field || start != Start::Row);
        others
            .map(plan)
            .fold(plan(Start::Column), |best, other| if other.cost() < best.cost() { other } else { best })
    }

    /// The series terms to compute over all branches. A staircase group wastes half a register on average.
    pub fn cost(&self) -> f64 {
        let (p, q) = (self.profile.rows.len(), self.profile.columns.len());
        let tie_sets: f64 = (1..p).map(|k| (q + 1 - k) as f64 / k as f64).product();
        let lanes = match self.start {
            Start::Column => self.branches,
            Start::Staircase => self.branches + tie_sets * (LANES / 2) as f64,
            _ => self.branches * ALGEBRA_COST,
        };
        lanes * (self.degree_in_t + 16.0)
    }

    /// A field must have more elements than this: one for each branch, and for each linear form.
    pub fn least_characteristic(&self) -> f64 {
        self.branches.max(self.linear_forms()).max(self.profile.columns.len() as f64)
    }

    /// How many the start system has.
    pub(crate) fn linear_forms(&self) -> f64 {
        let Profile { rows, columns, equations } = &self.profile;
        let rows = if self.start == Start::Column { 1 } else { rows.len() };
        let entries = (0..rows).flat_map(|i| (0..columns.len()).map(move |j| self.profile.degree(i, j)));
        entries.chain(equations.iter().copied()).sum::<usize>() as f64
    }

    /// Whether a short prime leaves room for the random choices. The row-degree start needs a linear
    /// form that separates its points, and each pair of them collides with a chance of 1/P.
    pub(crate) fn suits_short_primes(&self) -> bool {
        let collisions = if self.start == Start::Row { self.branches * self.branches } else { 0.0 };
        self.least_characteristic().max(4.0 * collisions) < Prime::SHORT.start as f64
    }

    /// The homotopy and its start points, for the column-degree and staircase starts.
    pub(crate) fn rational_start(
        &self,
        prime: Prime,
        random: &mut Random,
        control: &Control,
    ) -> Result<(System, Vec<StartGroup>)> {
        let start = if self.start == Start::Column { column::column_degree } else { staircase::staircase };
        start(&self.target, &self.profile, prime, random, control)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use model::testing::{control, long_field, random, system};

    use super::*;

    #[test]
    fn start_points_are_distinct_solutions_at_t_zero_and_as_many_as_planned() {
        let (prime, control) = (long_field().prime(), control());
        let target = system("x y z", "x, x*y, y; x^2, y^3, z^2", "x*y + z");
        let degrees = target.written_degrees(&control).unwrap();
        for (start, count) in [(Start::Column, 32), (Start::Staircase, 20)] {
            let plan = Plan::choose(&target, &degrees, start, false);
            let (homotopy, groups) = plan.rational_start(prime, &mut random(), &control).unwrap();
            let form = homotopy.kernel_form(&[], &mut random(), &control).unwrap();
            let mut seen = HashSet::new();
            for group in &groups {
                let shifts: Vec<u64> =
                    group.valuations.iter().map(|&exponent| u64::from(exponent == 0)).collect();
                for point in &group.points {
                    let equations: Vec<_> = form.equations.iter().collect();
                    let values = form.circuit.evaluate(&prime, point, &shifts, &equations, &control).unwrap();
                    assert!(values.iter().all(|&value| value == 0) && seen.insert(point), "{start:?}");
                }
            }
            assert_eq!((seen.len(), plan.branches), (count, count as f64));
        }
    }
}
