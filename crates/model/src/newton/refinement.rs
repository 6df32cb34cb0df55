//! Newton's iteration on eight complex points at a time, from some dozens of bits to many thousands.
//!
//! It is the archimedean twin of Hensel lifting, on the same tape. The linear system is solved by halves, with an
//! inverse Jacobian matrix of few digits that Schulz's iteration extends. Accuracy is measured from the corrections, and
//! never proved: whatever is built from these points must be checked exactly.

use algebra::ball::Ball;
use algebra::float::Complex;
use dashu_int::IBig;
use kernels::big::shifted;
use kernels::series::{Digits, Radix, SeriesRing, View};
use kernels::{LANES, Lane};
use runtime::{Result, wire_struct};

use super::Newton;
use super::block_float::{Block, BlockView};

/// The digits after the point that the first approximations are given, beside the height, and the bits that they are taken to have right.
const FIRST_DIGITS: usize = 4;
const FIRST_ACCURACY: f64 = 64.0;
/// The bits that the inverse in double-doubles is taken to have right.
const FIRST_INVERSE_BITS: f64 = 32.0;
/// Beyond the condition number, for the degree and the number of terms.
const SPARE_BITS: f64 = 16.0;

/// To one target. Only the first takes more than one step, unless the iteration fails.
const MOST_STEPS: usize = 6;

/// Eight points of a square system.
pub struct Refinement {
    point: Block,
    /// The bits after the point that are believed right.
    accuracy: f64,
    inverse: Block,
    inverse_bits: f64,
    /// The bits that the conditioning of the worst lane costs, in every rounding and in every step.
    loss: f64,
}

wire_struct!(Refinement { point, accuracy, inverse, inverse_bits, loss });

impl Refinement {
    /// From one to eight points; the last fills the other lanes. `height` is the bits of the system's coefficients. `None` if
    /// the Jacobian matrix is singular, or its entries are too unlike for doubles.
    pub fn new(
        newton: &Newton,
        radix: &Radix,
        points: &[&[Complex<Ball>]],
        height: f64,
    ) -> Result<Option<Self>> {
        let fraction = FIRST_DIGITS + (height / radix.digit_bits()) as usize;
        let unit = IBig::from(radix.base).pow(fraction);
        let unknown = |k: usize| {
            let mut parts = [Vec::new(), Vec::new()];
            for (lane, point) in (0..LANES).map(|lane| (lane, points[lane.min(points.len() - 1)])) {
                for (row, part) in parts.iter_mut().zip(point[k].parts()) {
                    let digits = radix.digits_of(&shifted(&(&part.centre * &unit), part.exponent));
                    row.resize(row.len().max(digits.len()), Lane::ZERO);
                    row.iter_mut().zip(digits).for_each(|(slot, digit)| slot.0[lane] = digit);
                }
            }
            Digits::complex([&parts[0], &parts[1]])
        };
        let point =
            Block { entries: (0..newton.size).map(unknown).collect(), exponent: -(fraction as isize) };
        let ring = SeriesRing::complex(radix, fraction);
        let values = newton.tape.evaluate(&ring, &newton.coefficients, &[], &point.entries, [fraction; 2])?;
        let jacobian = BlockView::new(values.outputs().split_off(newton.size), point.exponent);
        let Some(inverse) = jacobian.rough_inverse(radix)? else { return Ok(None) };
        // A rounding error in a tiny monomial is multiplied by its coefficient, which J does not show.
        let loss = (inverse.view().size(radix) + jacobian.size(radix).max(height)).max(0.0) + SPARE_BITS;
        drop(values);
        Ok(Some(Self { point, accuracy: FIRST_ACCURACY, inverse, inverse_bits: FIRST_INVERSE_BITS, loss }))
    }

    /// A step takes a bits to twice as many, less these.
    pub fn loss(&self) -> f64 {
        self.loss
    }

    /// The first `count` unknowns, with at most as many digits after the point as the last step had.
    pub fn unknowns(&self, count: usize, fraction: usize) -> Vec<View<'_>> {
        let dropped = self.point.exponent.unsigned_abs() - fraction;
        self.point.entries[..count].iter().map(|entry| entry.view().shifted_down(dropped)).collect()
    }

    /// Makes so many bits after the point right, which are at most about twice as many as before. `false` if the
    /// iteration does not converge.
    pub fn refine(&mut self, newton: &Newton, radix: &Radix, target: f64) -> Result<bool> {
        for _ in 0..MOST_STEPS {
            // The loss is a cautious figure, which the first steps need not heed.
            let next = (2.0 * self.accuracy - self.loss).max(2.0 * self.loss + FIRST_ACCURACY).min(target);
            let (gain, before) = (next - self.accuracy, self.step(newton, radix, next)?);
            let expected = (before + gain).min(2.0 * before - self.loss).max(before);
            // A step that falls short by a few bits only uses up the spare ones.
            self.accuracy = if expected + SPARE_BITS < next { expected } else { next };
            if self.accuracy >= target {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Frees most of the inverse matrix, which is as large as the point. Another step would extend it again.
    pub fn shorten_inverse(&mut self, radix: &Radix) -> Result<()> {
        let short = self.inverse.view().leading(self.significant(FIRST_INVERSE_BITS, radix));
        (self.inverse, self.inverse_bits) = (short.in_units(short.exponent, radix)?, FIRST_INVERSE_BITS);
        Ok(())
    }

    /// The digits that hold so many bits, with those that are lost.
    fn digits(&self, bits: f64, radix: &Radix) -> usize {
        ((bits + self.loss) / radix.digit_bits()).ceil() as usize
    }

    /// The same for a block, whose first digit may be nearly empty.
    fn significant(&self, bits: f64, radix: &Radix) -> usize {
        self.digits(bits, radix) + 1
    }

    /// One step towards `target` bits. Returns the bits that were right before it.
    fn step(&mut self, newton: &Newton, radix: &Radix, target: f64) -> Result<f64> {
        let gain = target - self.accuracy;
        let fine = self.digits(target, radix).max(self.point.exponent.unsigned_abs());
        let (coarse, exponent) = (self.digits(gain, radix).min(fine), -(fine as isize));
        let point = self.point.view().in_units(exponent, radix)?;
        let ring = SeriesRing::complex(radix, fine);
        let values =
            newton.tape.evaluate(&ring, &newton.coefficients, &[], &point.entries, [fine, coarse])?;
        let mut residual = values.outputs();
        let jacobian = BlockView::new(residual.split_off(newton.size), -(coarse as isize));
        // The Jacobian matrix is no more accurate than the point.
        let inverse_bits =
            (gain / f64::from(1 << newton.halvings)).max(self.loss).min(self.accuracy - self.loss);
        self.extend_inverse(&jacobian, inverse_bits, radix)?;
        let correction = self.solve(&jacobian, &BlockView::new(residual, exponent), gain, radix)?;
        self.point = point.view().plus(-1.0, &correction.view(), exponent, radix)?;
        Ok(-correction.view().size(radix))
    }

    /// X ← X − X·(J·X − 1), until X has so many bits right.
    fn extend_inverse(&mut self, jacobian: &BlockView, bits: f64, radix: &Radix) -> Result<()> {
        if bits <= self.inverse_bits {
            return Ok(());
        }
        self.extend_inverse(jacobian, bits / 2.0, radix)?;
        let (digits, inverse, one) = (self.significant(bits, radix), self.inverse.view(), Digits::one(0));
        let size = jacobian.entries.len().isqrt();
        let diagonal = |k: usize| one.view().truncated(usize::from(k.is_multiple_of(size + 1)));
        let identity = BlockView::new((0..size * size).map(diagonal).collect(), 0);
        let product = jacobian.times(&inverse, digits + 1, radix)?;
        let error = product.view().plus(-1.0, &identity, product.exponent, radix)?;
        let correction = inverse.times(&error.view(), self.significant(bits / 2.0, radix), radix)?;
        let exponent = inverse.leading(1).exponent + 1 - digits as isize;
        (self.inverse, self.inverse_bits) = (inverse.plus(-1.0, &correction.view(), exponent, radix)?, bits);
        Ok(())
    }

    /// J⁻¹·`right` to so many bits: first half of them, and then the rest from what that leaves of `right`.
    fn solve(&self, jacobian: &BlockView, right: &BlockView, bits: f64, radix: &Radix) -> Result<Block> {
        let digits = self.significant(bits, radix);
        if bits <= self.inverse_bits {
            return self.inverse.view().times(right, digits, radix);
        }
        let (first, right) = (self.solve(jacobian, right, bits / 2.0, radix)?, right.leading(digits));
        let image = jacobian.times(&first.view(), digits + 1, radix)?;
        let rest = right.plus(-1.0, &image.view(), right.exponent, radix)?;
        let second = self.solve(jacobian, &rest.view(), bits / 2.0, radix)?;
        let exponent = second.exponent.max(first.view().leading(1).exponent - digits as isize);
        first.view().plus(1.0, &second.view(), exponent, radix)
    }
}
