//! Hensel lifting of a parametrization: the global Newton iteration of Giusti, Lecerf and Salvy (2001).
//!
//! In: simple points of a system modulo B, as polynomials modulo w, with the linear form whose values are
//! the roots of w. Out: the same modulo B^k, for the same form.

use dashu_int::IBig;
use kernels::series::{Digits, DotProducts, Modulus, Radix, Scratch, SeriesRing, View, views};
use kernels::{Algebra, Random};
use runtime::{Control, Result, StepResult};

use super::{Approximation, InverseJacobian, IsEnough, Newton, element_bytes, with_overhead};
use crate::parametrization::PointSet;
use crate::problem::System;

/// The memory that a product modulo w needs, in elements of the quotient.
const PRODUCT_VALUES: f64 = 30.0;
/// Scratch space for this many elements lets a step's products share nearly all their transforms.
const SCRATCH_VALUES: f64 = 36.0;
/// An element is stored with up to this many coefficients beyond the degree of w.
const SPARE_COEFFICIENTS: f64 = 16.0;

/// Looks at the lift on its way, and says whether it has gone far enough.
pub type Test<'a> = &'a mut dyn FnMut(&Preview) -> Result<bool>;

pub struct HenselLift<'a> {
    pub radix: &'a Radix<'a>,
    newton: Newton,
    /// The digits of each coefficient of the linear form.
    form: Vec<Vec<f64>>,
    modulus: Modulus,
    /// The coordinates, then the kernel vector.
    point: Vec<Digits>,
    inverse: InverseJacobian,
    precision: usize,
    expected_precision: usize,
}

impl<'a> HenselLift<'a> {
    /// `points` solve the system at T = 0 for a radix of series, and at T = 1 for a P-adic one.
    pub fn new(
        radix: &'a Radix,
        system: &System,
        points: &PointSet,
        form: &[IBig],
        random: &mut Random,
    ) -> StepResult<Self> {
        let (field, control) = (radix.field, radix.control);
        let algebra = Algebra::new(field, &points.w, control)?;
        let (normal, kernel) =
            system.kernel_at(&algebra, &points.coordinates, radix.carries.into(), random, control)?;
        let square = system.kernel_form(&normal, random, control)?;
        let point =
            points.coordinates.iter().chain(&kernel).map(|value| Digits::from_residues(field.prime(), value));
        let is_coordinate = form.iter().filter(|weight| !weight.is_zero()).count() == 1;
        let root = form.iter().position(IBig::is_one).filter(|_| is_coordinate);
        let newton = Newton::in_quotient(&square, radix, root)?;
        let mut lift = Self {
            radix,
            form: form.iter().map(|weight| radix.digits_of(weight)).collect(),
            modulus: Modulus::new(radix, &points.w, newton.overhang())?,
            newton,
            point: point.collect(),
            inverse: InverseJacobian::default(),
            precision: 0,
            expected_precision: 0,
        };
        // Where a digit is a power of the prime, it takes several steps to get the first one.
        (0..radix.steps_to_first_digit()).try_for_each(|_| lift.newton_step(1, None).map(drop))?;
        Ok(Self { precision: 1, ..lift })
    }

    pub fn w(&self) -> View<'_> {
        self.modulus.w()
    }

    pub fn point_count(&self) -> usize {
        self.modulus.degree()
    }

    pub fn precision(&self) -> usize {
        self.precision
    }

    pub fn variables(&self) -> usize {
        self.form.len()
    }

    /// The peak memory of a step to `precision` digits, where Newton's step holds `peak_values` elements.
    pub fn peak_bytes(points: f64, precision: f64, peak_values: f64, control: &Control) -> f64 {
        let element = element_bytes(points + SPARE_COEFFICIENTS, precision);
        with_overhead((peak_values + PRODUCT_VALUES) * element, control)
            + scratch_bytes(points, precision, control)
    }

    /// [`Self::peak_bytes`] for this lift.
    pub fn bytes(&self, precision: usize) -> f64 {
        let (points, control) = (self.point_count() as f64, self.radix.control);
        Self::peak_bytes(points, precision as f64, self.newton.peak_values(), control)
    }

    /// Lets the steps before this precision use the scratch space that will be needed there anyway.
    pub fn expect(&mut self, precision: usize) {
        self.expected_precision = precision;
    }

    /// One step, to at most twice the precision.
    pub fn step(&mut self, target: usize) -> StepResult<()> {
        self.precision = self.newton_step(target, None)?;
        Ok(())
    }

    /// [`Self::step`], which ends as soon as `test` is content. Says whether it was.
    pub fn step_until(&mut self, target: usize, test: Test) -> StepResult<bool> {
        self.precision = self.newton_step(target, Some(&mut *test))?;
        self.modulus.prepare(self.radix, self.precision)?;
        Ok(self.precision < target || test(&Preview { lift: self, w: self.w(), pending: None })?)
    }

    /// Returns the new precision.
    fn newton_step(&mut self, target: usize, test: Option<Test>) -> StepResult<usize> {
        let (radix, known) = (self.radix, self.precision);
        let scratch_digits = self.expected_precision.clamp(target, 4 * target);
        radix.scratch.allow(scratch_bytes(self.point_count() as f64, scratch_digits as f64, radix.control));
        self.modulus.prepare(radix, target)?;
        let (mut inverse, lift) = (std::mem::take(&mut self.inverse), &*self);
        let mut is_enough = test.map(|test| {
            move |correction: &Approximation| {
                let w = lift.moved(&[lift.w()], &[], correction)?;
                test(&Preview { lift, w: w[0].view(), pending: Some(correction) })
            }
        });
        let (ring, valuations) = (&SeriesRing::quotient(radix, &lift.modulus), [usize::from(!radix.carries)]);
        let is_enough = is_enough.as_mut().map(|test| test as IsEnough);
        let correction = lift.newton.correction(
            ring,
            &valuations,
            &lift.point,
            [known, target],
            &mut inverse,
            is_enough,
        )?;
        let old = [views(&lift.point), vec![lift.w()]].concat();
        (self.point, self.inverse) = (lift.moved(&old, &correction.0, &correction)?, inverse);
        self.modulus.replace(self.point.pop().expect("w comes last"), known);
        Ok(known + correction.1)
    }

    /// Polynomials after a correction of the point, which takes `changes` from the first of them.
    ///
    /// At the corrected points the linear form has the value Y + Δ. To make it Y again, each polynomial f, and w
    /// too, becomes f(Y − Δ), which is f − Δ·f′ to the new precision.
    fn moved(
        &self,
        old: &[View],
        changes: &[Digits],
        (correction, gain): &Approximation,
    ) -> Result<Vec<Digits>> {
        let (radix, known, target) = (self.radix, self.precision, self.precision + gain);
        let y = Digits::from_residues(radix.field.prime(), &[0, 1]);
        let mut terms = vec![y.view().times(-1.0, 0)];
        // For one point, Y itself must be reduced modulo w.
        terms.extend((self.point_count() == 1).then(|| self.w().times(1.0, 0)));
        for ((weight, value), change) in self.form.iter().zip(&self.point).zip(correction) {
            for (shift, &digit) in weight.iter().enumerate() {
                terms.extend([value.view().times(digit, shift), change.view().times(-digit, known + shift)]);
            }
        }
        let (delta, ring) = (radix.combine_one(terms, target)?, SeriesRing::quotient(radix, &self.modulus));
        let derivatives: Vec<Digits> =
            old.iter().map(|&value| radix.derivative(value, *gain)).collect::<Result<_>>()?;
        let factors = derivatives.iter().map(|derivative| derivative.view().row_range(0..ring.rows()));
        let shifts =
            ring.products(DotProducts::multiples(delta.view().shifted_down(known), factors), *gain)?;
        drop(derivatives);
        let mut sums: Vec<_> = old
            .iter()
            .zip(&shifts)
            .map(|(value, shift)| vec![value.times(1.0, 0), shift.view().times(-1.0, known)])
            .collect();
        sums.iter_mut().zip(changes).for_each(|(sum, change)| sum.push(change.view().times(-1.0, known)));
        radix.combine(&sums, target)
    }

    /// The paper's v_i = x_i·w′ mod w, for the first `count` coordinates.
    pub fn numerators(&mut self, count: usize) -> Result<Vec<Digits>> {
        self.modulus.prepare(self.radix, self.precision)?;
        numerators(self.radix, &self.modulus, &self.point[..count], self.precision)
    }
}

/// The lift as it would be if its step ended here.
pub struct Preview<'a> {
    lift: &'a HenselLift<'a>,
    pub w: View<'a>,
    /// The correction so far, unless the step is over.
    pending: Option<&'a Approximation>,
}

impl Preview<'_> {
    pub fn precision(&self) -> usize {
        self.lift.precision + self.pending.map_or(0, |correction| correction.1)
    }

    /// Σ weight_i·v_i, which costs several times as much as w.
    pub fn numerator(&self, weights: &[f64]) -> Result<Digits> {
        let (lift, radix, precision) = (self.lift, self.lift.radix, self.precision());
        let combined = |vector: &[Digits]| {
            let terms = vector.iter().zip(weights).map(|(value, &weight)| value.view().times(weight, 0));
            radix.combine(&[terms.collect()], precision)
        };
        let value = combined(&lift.point)?;
        let Some(correction) = self.pending else {
            return Ok(numerators(radix, &lift.modulus, &value, precision)?.remove(0));
        };
        let value = lift.moved(&views(&value), &combined(&correction.0)?, correction)?;
        let modulus = lift.modulus.replaced(radix, self.w, [lift.precision, precision])?;
        Ok(numerators(radix, &modulus, &value, precision)?.remove(0))
    }
}

/// The values times w′, modulo w.
fn numerators(radix: &Radix, modulus: &Modulus, values: &[Digits], precision: usize) -> Result<Vec<Digits>> {
    let (ring, derivative) =
        (SeriesRing::quotient(radix, modulus), radix.derivative(modulus.w(), precision)?);
    ring.products(
        DotProducts::multiples(derivative.view().row_range(0..ring.rows()), views(values)),
        precision,
    )
}

fn scratch_bytes(points: f64, precision: f64, control: &Control) -> f64 {
    Scratch::size(SCRATCH_VALUES * element_bytes(points + SPARE_COEFFICIENTS, precision), control)
}

#[cfg(test)]
mod tests {
    use kernels::Field;

    use super::*;
    use crate::newton::precisions_up_to;
    use crate::testing::{control, integers, lifting_fields, random, rational_points, system};

    #[test]
    fn each_step_gives_w_and_the_numerators_to_its_precision() {
        // The points (3, 7^90) and (−5^80, 11), where the rank of the matrix drops.
        let (a, b) = (IBig::from(5).pow(80), IBig::from(7).pow(90));
        let line = "(x - 3)*(11 - 7^90) + (y - 7^90)*(3 + 5^80)";
        let system = system("x y", "(x - 3)*(x + 5^80), y; 0, 1", line);
        let expected = [vec![-3 * &a, &a - 3], vec![6 * &a, 3 - &a], vec![&b * &a - 33, &b + 11]];
        for field in lifting_fields() {
            let (field, control): (&Field, _) = (&field, control());
            let points = rational_points(field, &[vec![3.into(), b.clone()], vec![-&a, 11.into()]]);
            let radix = Radix::p_adic(field, &control);
            let mut lift =
                HenselLift::new(&radix, &system, &points, &integers(&[1, 0]), &mut random()).unwrap();
            for precision in precisions_up_to(13) {
                lift.step(precision).unwrap();
                let numerators = lift.numerators(2).unwrap();
                for (found, expected) in [lift.w()].into_iter().chain(views(&numerators)).zip(&expected) {
                    for (k, expected) in expected.iter().enumerate() {
                        let error: IBig = radix.integer_of(&found.series(k).collect::<Vec<_>>()) - expected;
                        assert!(
                            (error % IBig::from(radix.base).pow(precision)).is_zero(),
                            "{precision} digits"
                        );
                    }
                }
            }
        }
    }

    #[test]
    fn a_multiple_point_or_a_false_one_is_refused() {
        for (field, polynomial) in lifting_fields().iter().zip(["(x - 4)^2", "x - 5"]) {
            let (control, points) = (control(), rational_points(field, &[integers(&[4])]));
            let (radix, system) = (Radix::p_adic(field, &control), system("x", polynomial, ""));
            let lift = HenselLift::new(&radix, &system, &points, &integers(&[1]), &mut random());
            assert!(lift.and_then(|mut lift| lift.step(2)).is_err(), "{polynomial}");
        }
    }
}
