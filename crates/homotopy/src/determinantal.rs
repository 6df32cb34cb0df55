//! The paper's ColumnDegree and RowDegree (Propositions 20 and 29), their variants for simple points, and
//! the same with the staircase start.

use kernels::series::Radix;
use kernels::{Field, Prime, Random};
use model::engine::{ModularSolution, ModularSolver};
use model::newton::{HenselLift, Newton};
use model::problem::System;
use runtime::{Control, Points, Stage, Start, StepResult};

use crate::branches::Branches;
use crate::clean::{clean, select};
use crate::curve::{Family, NO_CURVE, follow, planned_precision};
use crate::limit::Limit;
use crate::row_degree::row_degree;
use crate::start::Plan;

pub struct DeterminantalHomotopy<'a> {
    pub system: &'a System,
    /// For an overdetermined system, its target is a square one that each run randomizes.
    pub plan: Plan,
}

impl DeterminantalHomotopy<'_> {
    /// The peak memory of a run, where Newton's step holds `peak_values` elements.
    pub fn peak_bytes(&self, peak_values: f64, control: &Control) -> f64 {
        let (branches, precision) = (self.plan.branches, planned_precision(self.plan.degree_in_t));
        match self.plan.start {
            Start::Row => HenselLift::peak_bytes(branches, precision, peak_values, control),
            _ => {
                let unknowns = [self.system.variables(), self.system.kernel_unknowns()];
                Branches::peak_bytes(branches, precision, unknowns, peak_values, control)
            }
        }
    }

    /// About the nanoseconds of a run modulo a short prime, fitted to dense problems.
    pub fn nanoseconds(&self) -> f64 {
        let (system, size) = (&self.plan.target, self.system.kernel_unknowns() as f64);
        let (values, n) =
            (system.circuit.value_count(&system.polynomials()) as f64, system.variables() as f64);
        // A sparse target does not share its monomials with the start system's products of linear forms.
        let start_products = (self.plan.linear_forms() - values).max(0.0);
        2e6 + self.plan.cost() * (3.0 * values + 12.0 * size * size + 60.0 * n * (1.0 + start_products))
    }

    fn limit(&self, field: &Field, random: &mut Random, control: &Control) -> StepResult<Limit> {
        control.enter(Stage::Start);
        let (plan, radix) = (&self.plan, &Radix::series(field, control));
        if plan.start == Start::Row {
            return row_degree(radix, &plan.target, &plan.profile, random);
        }
        let (homotopy, groups) = plan.rational_start(field.prime(), random, control)?;
        let newton = Newton::in_lanes(&homotopy.kernel_form(&[], random, control)?, radix)?;
        let family = Family::of_degree(&homotopy, &groups[0].valuations, plan.degree_in_t);
        let start = |form: &[u64], _: &mut Random| Ok(Branches::new(radix, &newton, &groups, form.to_vec()));
        follow(radix, &family, start, random)?.ok_or(NO_CURVE)
    }
}

impl ModularSolver for DeterminantalHomotopy<'_> {
    fn solve_modulo(
        &self,
        field: &Field,
        wanted: Points,
        random: &mut Random,
        control: &Control,
    ) -> StepResult<ModularSolution> {
        if self.system.is_overdetermined() {
            let target = self.plan.target.clone().with_spares_of(self.system, || field.draw(random))?;
            let plan = Plan { target: target.clone(), profile: self.plan.profile.clone(), ..self.plan };
            let square = DeterminantalHomotopy { system: &target, plan };
            return select(
                field,
                self.system,
                square.solve_modulo(field, Points::Isolated, random, control)?,
                wanted,
                control,
            );
        }
        let mut solution = clean(field, self.system, &self.limit(field, random, control)?, wanted, control)?;
        solution.diagnostics.start = Some(self.plan.start);
        Ok(solution)
    }

    fn branches(&self) -> f64 {
        // Each of the random combinations can be special at a point, like the linear form.
        let choices = if self.system.is_overdetermined() { 1 + self.system.variables() } else { 1 };
        self.plan.branches * choices as f64
    }

    fn least_characteristic(&self) -> f64 {
        self.plan.least_characteristic()
    }

    fn draw_short_prime(&self, random: &mut Random) -> Option<Prime> {
        self.plan.suits_short_primes().then(|| Prime::random_short(random))
    }
}

#[cfg(test)]
mod tests {
    use model::testing::{by_first_coordinate, control, lifting_fields, random, small_points, system};

    use super::*;

    #[test]
    fn every_start_gives_the_points_by_multiplicity_modulo_either_kind_of_prime() {
        let (system, control) = (system("x y", "y - x^3, y*(x - 2)", ""), control());
        let degrees = system.written_degrees(&control).unwrap();
        for (field, start) in lifting_fields()
            .iter()
            .flat_map(|field| [Start::Column, Start::Row, Start::Staircase].map(|start| (field, start)))
        {
            let homotopy = DeterminantalHomotopy {
                system: &system,
                plan: Plan::choose(&system, &degrees, start, false),
            };
            let found = homotopy.solve_modulo(field, Points::Isolated, &mut random(), &control).unwrap();
            assert_eq!(by_first_coordinate(field, &found.points), small_points(field, &[[0, 0], [2, 8]]));
            assert_eq!(found.counts().by_multiplicity, [(1, 1), (3, 1)], "{start:?}");
            assert_eq!(found.diagnostics.branches - found.diagnostics.diverged, 4);
        }
    }
}
