//! One step along eight paths: a Runge–Kutta predictor of order four, and two Newton steps as the corrector.
//!
//! This is the only part of the tracker that is compiled for each precision and instruction set.

use std::ops::Range;

use algebra::float::{Complex, Lanes, solve};
use kernels::{LANES, Simd};
use runtime::{Control, Result};

use crate::homotopy::{Evaluation, Homotopy, Point};

pub(crate) trait Stepper {
    /// Puts a lane at the start of a path. Its first step must have length zero, which finds the tangent.
    fn start_path(&mut self, lane: usize, index: u64) -> Result<()>;
    /// Tries a step in s, and returns the squares of the two Newton corrections.
    fn try_step(&mut self, from: [f64; LANES], to: [f64; LANES]) -> Result<[[f64; LANES]; 2]>;
    /// Moves these lanes to where that step led.
    fn accept(&mut self, lanes: [bool; LANES]);
    fn point(&self, lane: usize) -> Point;
}

pub(crate) fn predictor_corrector<'a, R: Lanes + 'a>(
    homotopy: &'a impl Homotopy,
    control: &'a Control,
) -> Box<dyn Stepper + 'a> {
    let size = homotopy.unknowns();
    Box::new(PredictorCorrector::<R> {
        homotopy: homotopy.evaluation(control),
        groups: homotopy.projective_groups(),
        point: zeros(size),
        tangent: zeros(size),
        trial: zeros(size),
        slope: zeros(size),
        matrix: zeros(size * (size + 2)),
        control,
    })
}

#[inline(never)]
fn zeros<R: Lanes>(count: usize) -> Vec<Complex<R>> {
    vec![Complex::zero(); count]
}

struct PredictorCorrector<'a, R: Lanes> {
    homotopy: Box<dyn Evaluation<R> + 'a>,
    groups: Vec<Range<usize>>,
    point: Vec<Complex<R>>,
    tangent: Vec<Complex<R>>,
    /// Where the step that is being tried leads.
    trial: Vec<Complex<R>>,
    /// The weighted sum of the Runge–Kutta stages.
    slope: Vec<Complex<R>>,
    /// The Jacobian matrix of H and the patches, with H and ∂H/∂t as two more columns.
    matrix: Vec<Complex<R>>,
    control: &'a Control,
}

impl<R: Lanes> Stepper for PredictorCorrector<'_, R> {
    fn start_path(&mut self, lane: usize, index: u64) -> Result<()> {
        for (k, value) in self.homotopy.start_path(lane, index)?.into_iter().enumerate() {
            for (slot, value) in [(&mut self.point[k], value), (&mut self.tangent[k], Complex::zero())] {
                slot.re.set_lane(lane, value.re);
                slot.im.set_lane(lane, value.im);
            }
        }
        Ok(())
    }

    fn try_step(&mut self, from: [f64; LANES], to: [f64; LANES]) -> Result<[[f64; LANES]; 2]> {
        R::run(
            #[inline(always)]
            || self.predict_and_correct(R::from_array(from), R::from_array(to)),
        )
    }

    /// The last Newton step has left the tangent at the new point.
    fn accept(&mut self, lanes: [bool; LANES]) {
        R::run(
            #[inline(always)]
            || {
                let (size, half, moves) =
                    (self.point.len(), R::splat(0.5), R::from_array(lanes.map(f64::from)));
                for k in 0..size {
                    self.point[k] = Complex::if_less(&half, &moves, &self.trial[k], &self.point[k]);
                    self.tangent[k] =
                        Complex::if_less(&half, &moves, &self.velocity(k, size), &self.tangent[k]);
                }
            },
        )
    }

    fn point(&self, lane: usize) -> Point {
        self.point.iter().map(|z| z.map(|part| part.leading().to_array()[lane])).collect()
    }
}

impl<R: Lanes> PredictorCorrector<'_, R> {
    #[inline(always)]
    fn predict_and_correct(&mut self, from: R, to: R) -> Result<[[f64; LANES]; 2]> {
        let size = self.point.len();
        let whole = to.sub(&from);
        let half = whole.mul(&R::splat(0.5));
        self.slope.copy_from_slice(&self.tangent);
        for k in 0..size {
            self.trial[k] = self.tangent[k].scale_add(&half, &self.point[k]);
        }
        for (at, weight, next) in [(half, 2.0, half), (half, 2.0, whole), (whole, 1.0, whole)] {
            self.linearize(&from.add(&at))?;
            for k in 0..size {
                let stage = self.velocity(k, size);
                self.slope[k] = stage.scale_add(&R::splat(weight), &self.slope[k]);
                self.trial[k] = stage.scale_add(&next, &self.point[k]);
            }
        }
        let sixth = whole.mul(&R::splat(6.0).reciprocal());
        for k in 0..size {
            self.trial[k] = self.slope[k].scale_add(&sixth, &self.point[k]);
        }
        let mut corrections = [[0.0; LANES]; 2];
        for squares in &mut corrections {
            self.linearize(&to)?;
            let mut sum = R::splat(0.0);
            for k in 0..size {
                let correction = self.correction(k, size);
                self.trial[k] = self.trial[k].sub(&correction);
                sum = sum.add(&correction.norm_squared());
            }
            *squares = sum.leading().to_array();
        }
        Ok(corrections)
    }

    /// Finds [`Self::correction`] and [`Self::velocity`] at `trial`.
    #[inline(never)]
    fn linearize(&mut self, s: &R) -> Result<()> {
        let size = self.trial.len();
        let (rows, patches) = self.matrix.split_at_mut((size - self.groups.len()) * (size + 2));
        R::run(
            #[inline(always)]
            || {
                rows.fill(Complex::zero());
                patches.fill(Complex::zero());
                for (row, group) in self.groups.iter().enumerate() {
                    for k in group.clone() {
                        patches[row * (size + 2) + k] = self.trial[k].conjugate();
                    }
                }
            },
        );
        self.homotopy.evaluate(&self.trial, s, rows)?;
        solve(&mut self.matrix, size, self.control)
    }

    /// What Newton's iteration subtracts from the unknown at `k`, of `size`.
    #[inline(always)]
    fn correction(&self, k: usize, size: usize) -> Complex<R> {
        self.matrix[k * (size + 2) + size]
    }

    /// Its derivative by s.
    #[inline(always)]
    fn velocity(&self, k: usize, size: usize) -> Complex<R> {
        self.matrix[k * (size + 2) + size + 1]
    }
}
