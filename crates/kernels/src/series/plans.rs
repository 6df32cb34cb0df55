//! One interface to the NTT and the FFT, for the products of series.
//!
//! A transform has two parts, so that a pointwise product can be fused into the FFT's last pass. The outer
//! part is a plan's `begin` and `end`, which touch the caller's data: the whole of an NTT, or the first
//! pass of an FFT. The rest is the [`InnerPasses`].

use std::ops::Range;

use runtime::Result;

use super::Radix;
use super::garner::Garner;
use super::radix::Convolution;
use super::rounding::Rounding;
use crate::simd::{LANES, Lane, Prefetcher};
use crate::{fft, ntt};

/// The inner part of a convolution, between a plan's `begin` and `end`.
#[derive(Clone, Copy)]
pub(super) enum InnerPasses<'a> {
    /// Only the pointwise products, modulo this prime. A value takes one lane.
    Ntt(f64),
    /// The passes after the first, and the pointwise products. A value takes two lanes.
    Fft(fft::Plan<'a>),
}

/// A transform along the digits of a row.
pub(super) struct RowPlan<'a> {
    /// The length of the convolution.
    digits: usize,
    kind: RowKind<'a>,
}

enum RowKind<'a> {
    Ntt { garner: &'a Garner<'a>, round: usize, plan: ntt::Plan<'a>, scale: u64 },
    Fft { rounding: Rounding<'a>, plan: fft::Plan<'a>, scale: f64 },
}

/// A transform along Y, of eight frequencies of every row.
pub(super) enum ColumnPlan<'a> {
    Ntt(ntt::Plan<'a>),
    Fft(fft::Plan<'a>),
}

impl Radix<'_> {
    /// How often a convolution is computed: once for each NTT prime, or once by the FFT.
    pub(super) fn rounds(&self) -> usize {
        match &self.convolution {
            Convolution::Ntt(garner) => garner.transforms.len(),
            Convolution::Fft(_) => 1,
        }
    }

    /// The plan for a convolution of `digits` digits, with a number of values that is a multiple of
    /// `group`.
    pub(super) fn row_plan(&self, round: usize, digits: usize, group: usize) -> Result<RowPlan<'_>> {
        let kind = match &self.convolution {
            Convolution::Ntt(garner) => {
                let plan = garner.transforms[round].plan(digits.next_multiple_of(group))?;
                RowKind::Ntt { garner, round, plan, scale: plan.scale }
            }
            &Convolution::Fft(rounding) => {
                let plan = rounding.fft.real_plan(rounding.points(digits).next_multiple_of(2 * group))?;
                RowKind::Fft { rounding, plan, scale: plan.scale() }
            }
        };
        Ok(RowPlan { digits, kind })
    }

    /// The plans for a convolution of `digits` digits and `rows` rows. The row plan applies the scale
    /// factors of both inverse transforms.
    pub(super) fn plans(
        &self,
        round: usize,
        digits: usize,
        rows: usize,
    ) -> Result<(RowPlan<'_>, ColumnPlan<'_>)> {
        let mut along_digits = self.row_plan(round, digits, LANES)?;
        let along_y = match &mut along_digits.kind {
            RowKind::Ntt { garner, scale, .. } => {
                let transform = &garner.transforms[round];
                let plan = transform.plan(rows * LANES)?;
                *scale = transform.prime().mul(*scale, plan.scale);
                ColumnPlan::Ntt(plan)
            }
            RowKind::Fft { rounding, scale, .. } => {
                let plan = rounding.fft.cyclic_plan(rows * LANES)?;
                *scale *= plan.scale();
                ColumnPlan::Fft(plan)
            }
        };
        Ok((along_digits, along_y))
    }

    /// Whether transforms of every length give cyclic or negacyclic convolutions. A truncated NTT does not.
    pub(super) fn wraps_at_any_length(&self) -> bool {
        matches!(self.convolution, Convolution::Fft(_))
    }

    /// The least length of a cyclic convolution along Y, in rows, that is at least `rows`.
    pub(super) fn cycle(&self, rows: usize) -> Result<usize> {
        match &self.convolution {
            Convolution::Ntt(_) => Ok(rows.next_power_of_two()),
            Convolution::Fft(rounding) => Ok(rounding.fft.cyclic_plan(rows * LANES)?.points / LANES),
        }
    }
}

impl InnerPasses<'_> {
    /// The lanes of one value.
    pub(super) fn width(self) -> usize {
        match self {
            Self::Ntt(_) => 1,
            Self::Fft(_) => 2,
        }
    }

    /// Completes a transform after `begin`.
    pub(super) fn forward(self, data: &mut [Lane], ahead: &mut Prefetcher) {
        if let Self::Fft(plan) = self {
            plan.forward(data.as_chunks_mut().0, ahead);
        }
    }

    /// The part of an inverse transform before `end`.
    pub(super) fn inverse(self, data: &mut [Lane], ahead: &mut Prefetcher) {
        if let Self::Fft(plan) = self {
            plan.inverse(data.as_chunks_mut().0, ahead);
        }
    }
}

impl<'a> RowPlan<'a> {
    pub(super) fn inner_passes(&self) -> InnerPasses<'a> {
        match self.kind {
            RowKind::Ntt { plan, .. } => InnerPasses::Ntt(plan.modulus),
            RowKind::Fft { plan, .. } => InnerPasses::Fft(plan),
        }
    }

    /// The lanes of all values.
    pub(super) fn lanes(&self) -> usize {
        match &self.kind {
            RowKind::Ntt { plan, .. } => plan.len,
            RowKind::Fft { plan, .. } => 2 * plan.points,
        }
    }

    /// The outer part of the transform of `row`.
    pub(super) fn begin(&self, row: &[Lane], data: &mut [Lane]) {
        match &self.kind {
            RowKind::Ntt { plan, .. } => plan.forward_from(row, data),
            RowKind::Fft { rounding, plan, .. } => rounding.begin(plan, row, data.as_chunks_mut().0),
        }
    }

    /// The outer part of the inverse transform, which overwrites `data`. After the last round `row` has the
    /// digits; until then it and `first_digits` hold the state of [`Garner::recombine`].
    pub(super) fn end(&self, data: &mut [Lane], row: &mut [Lane], first_digits: &mut [Lane]) {
        match &self.kind {
            RowKind::Ntt { garner, round, plan, scale } => {
                plan.inverse(data);
                garner.recombine(*round, *scale, &mut data[..self.digits.min(row.len())], row, first_digits);
            }
            RowKind::Fft { rounding, plan, scale } => {
                rounding.end(plan, *scale, data.as_chunks().0, self.digits, row);
            }
        }
    }
}

impl<'a> ColumnPlan<'a> {
    pub(super) fn inner_passes(&self) -> InnerPasses<'a> {
        match *self {
            Self::Ntt(plan) => InnerPasses::Ntt(plan.modulus),
            Self::Fft(plan) => InnerPasses::Fft(plan),
        }
    }

    /// The lanes of all values.
    pub(super) fn lanes(&self) -> usize {
        match self {
            Self::Ntt(plan) => plan.len,
            Self::Fft(plan) => 2 * plan.points,
        }
    }

    /// The outer part of the transform of `terms` coefficients, in place.
    pub(super) fn begin(&self, data: &mut [Lane], terms: usize) {
        match self {
            Self::Ntt(plan) => plan.forward(data, terms),
            Self::Fft(plan) => plan.begin(data.as_chunks_mut().0, terms),
        }
    }

    /// The outer part of the inverse transform, in place. Only the `wanted` coefficients need be right.
    pub(super) fn end(&self, data: &mut [Lane], wanted: Range<usize>) {
        match self {
            Self::Ntt(plan) => plan.inverse(data),
            Self::Fft(plan) => plan.end(data.as_chunks_mut().0, wanted),
        }
    }
}
