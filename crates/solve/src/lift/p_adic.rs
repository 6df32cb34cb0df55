//! The P-adic lift: Hensel lifting of simple points, until rational reconstruction succeeds.
//!
//! In: the points modulo P, and a guess at the height of the answer. Out: the parametrization over Q.
//!
//! The guess only places the steps. Most of a step's work is a linear solve that gives the digits in order, so they are
//! tested as they come, and the last step ends as soon as they are enough.

use dashu_int::IBig;
use kernels::series::Radix;
use kernels::{Field, Random};
use model::newton::{HenselLift, precisions_up_to};
use model::parametrization::{IntegerParametrization, PointSet};
use model::problem::System;
use runtime::{Control, Result, Stage, StepResult};

use super::rational_reconstruction::{Recognizer, lattice_size};

/// Lengths of the answer's coefficients, in bits.
#[derive(Clone, Copy)]
pub(crate) struct Heights {
    /// The steps are planned to end here.
    pub(crate) expected: f64,
    /// The points of a bad prime need not be defined over Q, so the lift gives up here.
    pub(crate) cap: f64,
}

/// The digits of `digit_bits` bits that determine `points` points of this height.
pub(crate) fn digits_needed(height: f64, points: usize, digit_bits: f64) -> f64 {
    /// What the random combinations add to the height, and the gap by which the lattice tells success.
    const SPARE_BITS: f64 = 80.0;
    ((height + SPARE_BITS) * (1.0 + 1.0 / lattice_size(points) as f64) / digit_bits).ceil() + 1.0
}

/// The parametrization over Q of simple points, on which `form` takes the roots of w as its values.
/// `accept` substitutes a candidate. `None` if there is none below the cap.
pub(crate) fn lift_by_newton(
    field: &Field,
    system: &System,
    (points, form): (&PointSet, &[IBig]),
    heights: Heights,
    accept: impl Fn(&IntegerParametrization, &mut Random) -> StepResult<bool>,
    random: &mut Random,
    control: &Control,
) -> StepResult<Option<IntegerParametrization>> {
    control.enter(Stage::Lift);
    let radix = Radix::p_adic(field, control);
    let digits = |height| digits_needed(height, points.len(), radix.digit_bits()).min(1e12) as usize;
    let (planned, cap) = (digits(heights.expected), digits(heights.cap));
    let mut lift = HenselLift::new(&radix, system, points, form, random)?;
    lift.expect(planned);
    let mut recognizer = Recognizer::new(&radix, [points.len(), form.len()], random);
    let mut steps = Steps { planned, growth: FIRST_GROWTH };
    while lift.precision() < cap {
        let target = affordable(&lift, steps.after(lift.precision()), control)?;
        control.report(0.5 * target as f64 / planned.max(target) as f64);
        let is_enough = lift.step_until(target, &mut |preview| recognizer.is_enough(preview))?;
        if !is_enough {
            continue;
        }
        let numerators = lift.numerators(form.len())?;
        radix.scratch.release();
        let Some(found) = recognizer.reconstruct(lift.w(), &numerators, lift.precision())? else { continue };
        if accept(&found, random)? {
            return Ok(Some(found));
        }
        control.enter(Stage::Lift);
        recognizer.distrust_lattice();
    }
    Ok(None)
}

/// The first step past the plan, relative to the precision. The guess is often nearly right.
const FIRST_GROWTH: f64 = 0.5;

/// The precisions of the steps: by halves up to the plan, and then by a share that grows to all.
struct Steps {
    planned: usize,
    growth: f64,
}

impl Steps {
    fn after(&mut self, known: usize) -> usize {
        if let Some(next) = precisions_up_to(self.planned).into_iter().find(|&precision| precision > known) {
            return next.min(2 * known);
        }
        let gain = (known as f64 * self.growth).ceil() as usize;
        self.growth = (2.0 * self.growth).min(1.0);
        known + gain
    }
}

/// The target of a step, or a nearer one if only that fits in memory, since it may be enough.
fn affordable(lift: &HenselLift, target: usize, control: &Control) -> Result<usize> {
    let (known, points) = (lift.precision(), lift.point_count());
    let check_memory = |target| {
        control.check_memory(lift.bytes(target), format_args!("lifting {points} points to {target} digits"))
    };
    let mut nearer = (known + known.div_ceil(8)..target).rev();
    check_memory(target)
        .map(|()| target)
        .or_else(|refusal| nearer.find(|&target| check_memory(target).is_ok()).ok_or(refusal))
}

#[cfg(test)]
mod tests {
    use kernels::poly;
    use model::testing::{control, integers, lifting_fields, random, small_points, system};

    use super::*;

    fn lifted(
        field: &Field,
        system: &System,
        points: &PointSet,
        expected: f64,
    ) -> Option<IntegerParametrization> {
        let form: Vec<IBig> = (0..system.variables()).map(|i| IBig::from(i == 0)).collect();
        let heights = Heights { expected, cap: 4000.0 };
        let found = lift_by_newton(
            field,
            system,
            (points, &form),
            heights,
            |_, _| Ok(true),
            &mut random(),
            &control(),
        );
        found.unwrap().map(|found| found.normalized(&control()).unwrap())
    }

    #[test]
    fn the_answer_does_not_depend_on_the_expected_height() {
        let system = system("x", "3^700*x^2 - 5", "");
        for field in &lifting_fields() {
            let w =
                poly::monic(field.prime(), &field.integers(&[(-5).into(), 0.into(), IBig::from(3).pow(700)]));
            let points = PointSet { w, coordinates: vec![vec![0, 1]] };
            for expected in [0.0, 1100.0, 3500.0] {
                let found = lifted(field, &system, &points, expected).unwrap();
                assert_eq!(found.w, [(-5).into(), 0.into(), IBig::from(3).pow(700)]);
                assert_eq!(found.v, [integers(&[10, 0])]);
            }
        }
    }

    #[test]
    fn a_point_that_is_rational_only_modulo_the_prime_ends_at_the_cap() {
        for field in &lifting_fields() {
            let system = system("x", &format!("{}*x^2 + x - 1", field.value()), "");
            assert!(lifted(field, &system, &small_points(field, &[[1]]), 100.0).is_none());
        }
    }
}
