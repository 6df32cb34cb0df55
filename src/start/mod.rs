//! Start systems, and the choice among them.

mod column;
mod deformation;
mod moment;
mod row;
mod staircase;

use crate::arith::series::Radix;
use crate::arith::{Field, LANES, Prime, Random, big};
use crate::control::Control;
use crate::error::{Attempt, Setback};
use crate::homotopy::{Branches, Limit, Newton, Path, StartGroup, follow};
use crate::problem::{Degrees, Profile, System};
use crate::{Stage, Start};

/// What a term of a branch costs in the recursion's algebras, where one at a rational start costs 1.
/// It includes that a short prime seldom suits the recursion.
const ALGEBRA_COST: f64 = 15.0;

/// A start system for a target whose rows, columns and equations all have positive degree.
pub(crate) struct Plan {
    /// Never [`Start::Auto`].
    pub(crate) start: Start,
    /// The target, with its rows and columns in the order of the profile.
    target: System,
    profile: Profile,
    pub(crate) branches: f64,
    pub(crate) degree_in_t: f64,
}

impl Plan {
    /// `small_field` rules out the recursion, whose start points a linear form must separate.
    pub(crate) fn choose(target: &System, degrees: &Degrees, start: Start, small_field: bool) -> Self {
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

    /// The terms of all branches, counting the lanes that a group of start points leaves empty.
    fn cost(&self) -> f64 {
        let (p, q) = (self.profile.rows.len(), self.profile.columns.len());
        let tie_sets: f64 = (1..p).map(|k| (q + 1 - k) as f64 / k as f64).product();
        let lanes = match self.start {
            Start::Column => self.branches,
            Start::Staircase => self.branches + tie_sets * (LANES / 2) as f64,
            _ => self.branches * ALGEBRA_COST,
        };
        lanes * (self.degree_in_t + 16.0)
    }

    /// A field must have more elements than this.
    pub(crate) fn least_characteristic(&self) -> f64 {
        let Profile { rows, columns, equations } = &self.profile;
        let rows = if self.start == Start::Column { 1 } else { rows.len() };
        let entries = (0..rows).flat_map(|i| (0..columns.len()).map(move |j| self.profile.degree(i, j)));
        self.branches.max(entries.chain(equations.iter().copied()).sum::<usize>().max(columns.len()) as f64)
    }

    /// Whether a short prime leaves room for the random choices. In the recursion a linear form must
    /// separate start points that are rational, and any two can meet.
    pub(crate) fn suits_short_primes(&self) -> bool {
        let meetings = if self.start == Start::Row { self.branches * self.branches } else { 0.0 };
        self.least_characteristic().max(4.0 * meetings) < Prime::SHORT.start as f64
    }

    /// Where the branches end.
    pub(crate) fn limit(&self, field: &Field, random: &mut Random, control: &Control) -> Attempt<Limit> {
        control.enter(Stage::Start);
        let radix = Radix::series(field, control);
        let (homotopy, groups) = match self.start {
            Start::Row => return row::row_degree(&radix, &self.target, &self.profile, random),
            Start::Column => {
                column::column_degree(&self.target, &self.profile, field.prime(), random, control)?
            }
            _ => staircase::staircase(&self.target, &self.profile, field.prime(), random, control)?,
        };
        self.follow_rational_starts(&radix, &homotopy, &groups, random)
    }

    fn follow_rational_starts(
        &self,
        radix: &Radix,
        homotopy: &System,
        groups: &[StartGroup],
        random: &mut Random,
    ) -> Attempt<Limit> {
        let newton = Newton::new(&homotopy.kernel_form(&[], random, radix.control)?, radix, false, None)?;
        let path = path(homotopy, &groups[0].valuations, self.degree_in_t);
        follow(radix, &path, |form, _| Ok(Branches::new(radix, &newton, groups, form.to_vec())), random)?
            .ok_or(NO_CURVE)
    }
}

const NO_CURVE: Setback = Setback::Unlucky("the branches were not found to be a curve");

fn path<'a>(system: &'a System, valuations: &'a [usize], degree_in_t: f64) -> Path<'a> {
    let expected_degree = degree_in_t.round() as usize;
    // The staircase's degree is a formula that we have observed, not proved, so it gets a margin.
    Path { system, valuations, expected_degree, highest_degree: 2 * expected_degree + 8 }
}
