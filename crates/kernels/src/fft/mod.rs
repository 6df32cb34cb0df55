//! Mixed-radix complex FFTs in doubles (Cooley and Tukey, 1965), for convolutions of small integers. Eight
//! independent sequences are transformed at once, one in each position of a [`Lane`]. Values come out in
//! digit-reversed order, which a convolution does not need to undo.
//!
//! They take about half as long as the NTT, but results are rounded. For digits of 17 bits the error of a
//! sum of N random products is about 2^-22·√N, so it is harmless up to N = 2^36. Digits that are not random
//! can defeat that, and so whatever is computed here must be checked exactly later.
//!
//! A block holds a polynomial modulo X^n − r^R. A pass of radix R splits it into its residues modulo
//! X^(n/R) − r·ω^t, for the R-th roots of unity ω^t. A whole transform is a first pass, which also reads
//! the input, and then [`Plan::forward`].

mod butterfly;
mod passes;
#[cfg(test)]
mod tests;

use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::OnceLock;

use runtime::{Error, Result};

use crate::simd::{LANES, Lane, Prefetcher};
pub use butterfly::Complex;

/// Eight complex numbers: their real parts, then their imaginary parts.
pub type ComplexLane = [Lane; 2];
/// A twiddle factor: the real and the imaginary part of a root of unity.
type Twiddle = [f64; 2];

/// Blocks of up to this many complex lanes fit the first-level cache, and are done pass by pass.
const CACHED_LEN: usize = 256;
const MAX_LEN: usize = 1 << 23;
/// Each radix, with the processor cycles that its pass takes for one lane.
const RADICES: [(usize, f64); 6] = [(3, 1.6), (4, 1.6), (5, 2.2), (6, 2.0), (7, 2.7), (8, 2.1)];
/// The cycles that a product spends on one lane outside the passes.
const OTHER_CYCLES: f64 = 8.0;

/// The lengths worth using, in increasing order. Their tables are made at first use.
#[derive(Debug)]
pub(crate) struct Fft(Vec<Length>);

#[derive(Debug)]
struct Length {
    points: usize,
    radices: Vec<usize>,
    /// The passes modulo X^n − 1.
    cyclic: OnceLock<Vec<Pass>>,
    /// The passes modulo X^n − i.
    real: OnceLock<Vec<Pass>>,
}

#[derive(Debug)]
struct Pass {
    radix: usize,
    /// The length of the blocks that it produces, and so the distance between the inputs of a butterfly.
    stride: usize,
    /// For each block in turn, r, r², …, r^(radix − 1).
    twiddles: Vec<Twiddle>,
}

/// Work that is fused into the last pass: the values become values·factor + summand, and are then perhaps
/// transformed back.
pub struct Product<'a> {
    pub factor: &'a [ComplexLane],
    pub(crate) summand: Option<&'a [ComplexLane]>,
    pub(crate) then_inverse: bool,
}

/// A transform of one length, cyclic or real. Only the first pass differs in its input and output.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub points: usize,
    first: &'a Pass,
    later: &'a [Pass],
}

impl Fft {
    /// Finds the cheapest radices for each length by dynamic programming. It keeps 4 and the multiples of
    /// 8, unless a longer transform is cheaper.
    pub(crate) fn new() -> Self {
        let mut cheapest = std::collections::BTreeMap::from([(1, (0.0, Vec::new()))]);
        let mut candidates = Vec::new();
        while let Some((points, (cycles, radices))) = cheapest.pop_first() {
            for (radix, more) in RADICES.into_iter().filter(|radix| radix.0 * points <= MAX_LEN) {
                let best = cheapest.entry(radix * points).or_insert((f64::INFINITY, Vec::new()));
                if cycles + more < best.0 {
                    *best = (cycles + more, [&radices[..], &[radix]].concat());
                }
            }
            if points == 4 || points % LANES == 0 {
                candidates.push((points, points as f64 * (cycles + OTHER_CYCLES), radices));
            }
        }
        let (mut lengths, mut least) = (Vec::new(), f64::INFINITY);
        for (points, cost, mut radices) in candidates.into_iter().rev() {
            if cost < least {
                // The first pass mostly waits for memory, which hides the cost of an odd radix.
                runtime::sort::by_key(&mut radices, |&radix| (radix % 2 == 0, radix));
                lengths.push(Length { points, radices, cyclic: OnceLock::new(), real: OnceLock::new() });
                least = cost;
            }
        }
        lengths.reverse();
        Self(lengths)
    }

    /// For complex polynomials modulo X^n − 1, with n at least `terms`.
    pub(crate) fn cyclic_plan(&self, terms: usize) -> Result<Plan<'_>> {
        let length = self.length(terms)?;
        Ok(Plan::new(length.cyclic.get_or_init(|| length.passes(0))))
    }

    /// For real polynomials modulo X^2n + 1, with 2n at least `terms`. Their residues modulo X^n − i
    /// determine them: the right-angle convolution of Crandall and Fagin (1994).
    pub(crate) fn real_plan(&self, terms: usize) -> Result<Plan<'_>> {
        let length = self.length(terms.div_ceil(2))?;
        Ok(Plan::new(length.real.get_or_init(|| length.passes(1))))
    }

    fn length(&self, points: usize) -> Result<&Length> {
        let too_long = || Error::limit(format!("a product needs {points} points; the limit is {MAX_LEN}"));
        self.0.get(self.0.partition_point(|length| length.points < points)).ok_or_else(too_long)
    }
}

impl Length {
    /// The passes for the modulus X^n − i^`quarter_turns`.
    fn passes(&self, quarter_turns: usize) -> Vec<Pass> {
        // The angle of each block's constant, as a fraction of a turn.
        let (mut numerators, mut denominator, mut stride) = (vec![quarter_turns], 4, self.points);
        let pass = |&radix: &usize| {
            let powers = numerators.iter().flat_map(|angle| (1..radix).map(move |power| angle * power));
            let twiddles = powers.map(|angle| root_of_unity(angle, denominator * radix)).collect();
            let children =
                numerators.iter().flat_map(|angle| (0..radix).map(move |t| angle + t * denominator));
            (numerators, denominator, stride) = (children.collect(), denominator * radix, stride / radix);
            Pass { radix, stride, twiddles }
        };
        self.radices.iter().map(pass).collect()
    }
}

/// exp(2πi·numerator/denominator). Whole quarter turns are taken out first, which keeps the angle's
/// rounding error small.
fn root_of_unity(numerator: usize, denominator: usize) -> Twiddle {
    let quarters = (4 * numerator + denominator / 2) / denominator;
    let rest = (4 * numerator) as f64 - (quarters * denominator) as f64;
    let (sin, cos) = (TAU * rest / (4 * denominator) as f64).sin_cos();
    [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos]][quarters % 4]
}

impl<'a> Plan<'a> {
    fn new(passes: &'a [Pass]) -> Self {
        let (first, later) = passes.split_first().expect("every length has a pass");
        Self { points: first.radix * first.stride, first, later }
    }

    /// The factor by which the caller must still multiply the results of an inverse transform.
    pub fn scale(&self) -> f64 {
        (self.points as f64).recip()
    }

    /// The first pass of a cyclic plan, in place, on `terms` coefficients.
    pub fn begin(&self, data: &mut [ComplexLane], terms: usize) {
        passes::cyclic_forward(self.first, &mut data[..self.points], terms);
    }

    /// Undoes the first pass of a cyclic plan, in place, for the `wanted` coefficients.
    pub fn end(&self, data: &mut [ComplexLane], wanted: Range<usize>) {
        passes::cyclic_inverse(self.first, &mut data[..self.points], wanted);
    }

    /// The first pass of a real plan.
    pub(crate) fn begin_real(&self, source: &[Lane], data: &mut [ComplexLane]) {
        passes::real_forward(self.first, source, &mut data[..self.points]);
    }

    /// Undoes the first pass of a real plan, for as many coefficients as `target` takes.
    pub(crate) fn end_real(&self, data: &[ComplexLane], target: &mut [Lane]) {
        passes::real_inverse(self.first, &data[..self.points], target);
    }

    /// The passes after the first. They produce the values.
    pub fn forward(&self, data: &mut [ComplexLane], ahead: &mut Prefetcher) {
        forward_passes(self.later, &mut data[..self.points], 0, ahead);
    }

    /// Undoes the later passes.
    pub fn inverse(&self, data: &mut [ComplexLane], ahead: &mut Prefetcher) {
        inverse_passes(self.later, &mut data[..self.points], 0, ahead);
    }

    /// Whether there is a pass after the first, into which [`Self::multiply`] can fuse its product.
    pub(crate) fn can_multiply(&self) -> bool {
        !self.later.is_empty()
    }

    /// [`Self::forward`] and then `product`, while the values are still in registers.
    pub(crate) fn multiply(&self, data: &mut [ComplexLane], product: &Product, ahead: &mut Prefetcher) {
        multiplying_passes(self.later, &mut data[..self.points], 0, product, ahead);
    }
}

impl Pass {
    /// The blocks of `data` in groups that fit the cache, each with the index of its first block.
    fn groups<'a>(
        &self,
        data: &'a mut [ComplexLane],
        first: usize,
    ) -> impl Iterator<Item = (usize, &'a mut [ComplexLane])> {
        let block = self.radix * self.stride;
        let together = (CACHED_LEN / block).max(1);
        (first..).step_by(together).zip(data.chunks_mut(together * block))
    }
}

/// Runs the passes depth first, so that each group of blocks is finished while it is in the cache.
fn forward_passes(passes: &[Pass], data: &mut [ComplexLane], first_block: usize, ahead: &mut Prefetcher) {
    let Some((pass, later)) = passes.split_first() else { return };
    for (first, group) in pass.groups(data, first_block) {
        passes::forward(pass, group, first, ahead);
        forward_passes(later, group, first * pass.radix, ahead);
    }
}

fn inverse_passes(passes: &[Pass], data: &mut [ComplexLane], first_block: usize, ahead: &mut Prefetcher) {
    let Some((pass, later)) = passes.split_first() else { return };
    for (first, group) in pass.groups(data, first_block) {
        inverse_passes(later, group, first * pass.radix, ahead);
        passes::inverse(pass, group, first, ahead);
    }
}

fn multiplying_passes(
    passes: &[Pass],
    data: &mut [ComplexLane],
    first_block: usize,
    product: &Product,
    ahead: &mut Prefetcher,
) {
    let (pass, later) = (&passes[0], &passes[1..]);
    if later.is_empty() {
        return passes::multiply(pass, data, first_block, product, ahead);
    }
    for (first, group) in pass.groups(data, first_block) {
        passes::forward(pass, group, first, ahead);
        multiplying_passes(later, group, first * pass.radix, product, ahead);
        if product.then_inverse {
            passes::inverse(pass, group, first, ahead);
        }
    }
}
