//! Products in R\[Y\]/w, for a ring R of series and a monic w. Sums of products go in, and their remainders
//! come out.
//!
//! Reduction is by Barrett's method (1986), with a reciprocal of w that Newton's iteration lifts along with
//! w. Where many products share a factor, it is by Shoup's method, as in NTL's `MulMod` with a
//! preconditioned multiplier.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use runtime::Result;

use super::bivariate::Window;
use super::{Digits, DotProducts, Precision, Radix, View, views};
use crate::simd::LANES;
use crate::{Poly, poly};

/// A monic polynomial w with series for coefficients, and what reduction by it needs.
pub struct Modulus {
    degree: usize,
    /// Rows of the longest product that can be reduced.
    product_rows: usize,
    /// Whether elements can have a higher degree than a remainder.
    pub(super) has_overhang: bool,
    w: Digits,
    /// The quotient of Y^(8·product_rows) by w, right to `precision` digits.
    reciprocal: Digits,
    precision: usize,
}

impl Modulus {
    /// Starts from w modulo the prime, and modulo T. The factors of a product may have `overhang` more
    /// coefficients than a remainder, so that a product by a low power of Y needs no reduction.
    pub fn new(radix: &Radix, w: &Poly, overhang: usize) -> Result<Self> {
        let (prime, degree) = (radix.field.prime(), w.len() - 1);
        let product_rows = 2 * (degree + overhang).div_ceil(LANES);
        let reciprocal = poly::reciprocal(radix.field, w, product_rows * LANES)?;
        let [w, reciprocal] = [w, &reciprocal].map(|residues| Digits::from_residues(prime, residues));
        Ok(Self {
            degree,
            product_rows,
            has_overhang: overhang > 0,
            w,
            reciprocal,
            precision: radix.residue_precision(),
        })
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn w(&self) -> View<'_> {
        self.w.view()
    }

    /// Takes a new w that agrees with the old one to `agreement` digits.
    pub fn replace(&mut self, w: Digits, agreement: usize) {
        (self.w, self.precision) = (w, self.precision.min(agreement));
    }

    /// A copy after [`Self::replace`], and [`Self::prepare`] for `precision` digits.
    pub fn replaced(&self, radix: &Radix, w: View, [agreement, precision]: [usize; 2]) -> Result<Self> {
        let agreement = self.precision.min(agreement);
        let copy = |value: View, digits| radix.combine_one(vec![value.times(1.0, 0)], digits);
        let (w, reciprocal) = (copy(w, precision)?, copy(self.reciprocal.view(), agreement)?);
        let mut modulus = Self { w, reciprocal, precision: agreement, ..*self };
        modulus.prepare(radix, precision)?;
        Ok(modulus)
    }

    /// Makes reduction right to `precision` digits, by Newton's iteration on the reciprocal.
    pub fn prepare(&mut self, radix: &Radix, precision: usize) -> Result<()> {
        if precision <= self.precision {
            return Ok(());
        }
        if precision == 1 {
            // In the base P³, a residue modulo P is not yet a whole digit.
            (0..radix.steps_to_first_digit()).try_for_each(|_| self.improve(radix, 1))?;
        } else {
            self.prepare(radix, precision.div_ceil(2))?;
            self.improve(radix, precision)?;
        }
        self.precision = precision;
        Ok(())
    }

    /// One Newton step: reciprocal −= (w·reciprocal − Y^N) div w, where N is 8·product_rows.
    fn improve(&mut self, radix: &Radix, precision: usize) -> Result<()> {
        let (known, reciprocal) = (self.precision, self.reciprocal.view().truncated(self.precision.max(1)));
        // From Y^degree up, w·reciprocal is a multiple of base^known, but for its leading term.
        let product = radix.polynomial_products(
            DotProducts::multiples(self.w(), [reciprocal]),
            self.product_rows,
            Precision::Terms(precision),
        )?;
        let error = product[0].view().shifted_down(known);
        let correction = self.quotients(radix, &[error], precision - known)?;
        let terms = vec![reciprocal.times(1.0, 0), correction[0].view().times(-1.0, known)];
        self.reciprocal = radix.combine_one(terms, precision)?;
        Ok(())
    }

    /// The quotients by w: the high part of dividend·reciprocal. A dividend's terms below Y^degree do not
    /// affect them, and the reciprocal is needed only to as many terms as the quotients have.
    fn quotients(&self, radix: &Radix, dividends: &[View], precision: usize) -> Result<Vec<Digits>> {
        let dropped = self.degree / LANES;
        let top = dividends
            .iter()
            .map(|dividend| dividend.rows)
            .max()
            .unwrap_or(0)
            .clamp(dropped, self.product_rows);
        let leading = dividends.iter().map(|dividend| dividend.row_range(dropped..top));
        let reciprocal = self.reciprocal.view().row_range(self.product_rows - top..usize::MAX);
        let rows = (top * LANES).saturating_sub(self.degree).div_ceil(LANES);
        let window = Window { rows: top - dropped..top - dropped + rows, cycle: None };
        radix.windowed_products(DotProducts::multiples(reciprocal, leading), &window, precision)
    }

    /// The sums, to `precision` digits.
    pub(super) fn products(
        &self,
        radix: &Radix,
        mut sums: DotProducts,
        precision: usize,
    ) -> Result<Vec<Digits>> {
        debug_assert!(precision <= self.precision);
        sums.truncate(precision);
        // Unreduced products may take a third as much memory as the scratch space.
        let together = (radix.scratch.lanes() / 3 / (self.product_rows * precision)).max(1);
        if let Some(shared) = shared_factors(&mut sums) {
            return self.products_by_shared_factors(radix, &sums, &shared, together, precision);
        }
        let mut results = Vec::new();
        for run in sums.chunks(together) {
            let products = radix.polynomial_products(run, self.product_rows, Precision::Terms(precision))?;
            results.extend(self.remainders(radix, &views(&products), precision)?);
        }
        Ok(results)
    }

    /// Barrett's method: dividend − quotient·w. That has degree below w's, so it is computed modulo Y^N − 1
    /// for an N just above the degree, at half the length of the full product.
    pub(super) fn remainders(
        &self,
        radix: &Radix,
        dividends: &[View],
        precision: usize,
    ) -> Result<Vec<Digits>> {
        let (rows, cycle) = (self.rows(), radix.cycle(self.rows())?);
        let quotients = self.quotients(radix, dividends, precision)?;
        let multiples =
            self.wrapped_products(radix, DotProducts::multiples(self.w(), views(&quotients)), precision)?;
        drop(quotients);
        let difference = |(&dividend, multiple)| {
            [fold(dividend, cycle, rows), vec![Digits::view(multiple).times(-1.0, 0)]].concat()
        };
        radix.combine(&dividends.iter().zip(&multiples).map(difference).collect::<Vec<_>>(), precision)
    }

    /// Shoup's method. Precompute b′ = b·Y^s div w, for an s above the degree of every a. Then a·b div w is
    /// a·b′ div Y^s, and a·b itself is needed only modulo Y^N − 1. Each pair is (b, a), and `shared` is the
    /// sorted list of the b.
    fn products_by_shared_factors(
        &self,
        radix: &Radix,
        sums: &DotProducts,
        shared: &[usize],
        together: usize,
        precision: usize,
    ) -> Result<Vec<Digits>> {
        let pairs = || sums.sums.iter().flatten();
        let b_rows = pairs().map(|pair| sums.operands[pair.0].rows).max().unwrap_or(0);
        let a_rows = pairs().map(|pair| sums.operands[pair.1].rows).max().unwrap_or(0);
        let quotient_rows = ((a_rows + b_rows) * LANES).saturating_sub(self.degree).div_ceil(LANES);
        let above = |rows: usize| Window { rows: rows..rows + quotient_rows, cycle: None };
        let reciprocal = self.reciprocal.view().row_range(self.product_rows - a_rows - b_rows..usize::MAX);
        let scaled = DotProducts::multiples(reciprocal, shared.iter().map(|&b| sums.operands[b]));
        let scaled = radix.windowed_products(scaled, &above(b_rows), precision)?;
        let negated_w = radix.combine_one(vec![self.w().times(-1.0, 0)], precision)?;

        let mut results = Vec::new();
        for mut run in sums.chunks(2 * together) {
            let mut estimates = DotProducts::default();
            estimates.operands(run.operands.iter().copied());
            let first = estimates.operands(views(&scaled))[0];
            for pairs in &run.sums {
                estimates.push(
                    pairs.iter().map(|&(b, a)| (first + shared.partition_point(|&other| other < b), a)),
                );
            }
            let quotients = radix.windowed_products(estimates, &above(a_rows), precision)?;
            let negated_w = run.operand(negated_w.view());
            for (index, quotient) in
                quotients.iter().enumerate().filter(|(_, quotient)| !quotient.view().is_empty())
            {
                let quotient = run.operand(quotient.view());
                run.sums[index].push((negated_w, quotient));
            }
            results.extend(self.wrapped_products(radix, run, precision)?);
        }
        Ok(results)
    }

    /// The sums modulo Y^N − 1, for the least N from the degree on that suits the transforms. Only as many
    /// rows as a remainder has are returned.
    fn wrapped_products(&self, radix: &Radix, sums: DotProducts, precision: usize) -> Result<Vec<Digits>> {
        let (cycle, uses) = (radix.cycle(self.rows())?, sums.uses());
        let folded = |(operand, uses): (&View, usize)| {
            (uses > 0 && operand.rows > cycle)
                .then(|| radix.combine_one(fold(*operand, cycle, cycle), precision))
                .transpose()
        };
        let folded: Vec<Option<Digits>> =
            sums.operands.iter().zip(uses).map(folded).collect::<Result<_>>()?;
        // Rebinding shortens the lifetime of the views to that of `folded`.
        let mut sums = sums;
        for (operand, folded) in sums.operands.iter_mut().zip(&folded) {
            *operand = folded.as_ref().map_or(*operand, Digits::view);
        }
        radix.windowed_products(sums, &Window { rows: 0..self.rows(), cycle: Some(cycle) }, precision)
    }

    /// Rows of a remainder.
    fn rows(&self) -> usize {
        self.degree.div_ceil(LANES)
    }
}

/// Puts the more often used operand of each pair first. Returns those operands, sorted, if Shoup's method
/// is cheaper than Barrett's for them.
fn shared_factors(sums: &mut DotProducts) -> Option<Vec<usize>> {
    // Costs relative to Barrett's method, where transforming one operand costs 1.
    const SAVING_PER_SUM: f64 = 2.3;
    const COST_PER_SHARED: f64 = 1.8;
    const COST_PER_OPERAND: f64 = 0.6;
    let (uses, mut shared) = (sums.uses(), BTreeSet::new());
    for (a, b) in sums.sums.iter_mut().flatten() {
        if (uses[*a], Reverse(*a)) < (uses[*b], Reverse(*b)) {
            std::mem::swap(a, b);
        }
        shared.insert(*a);
    }
    let operands = uses.iter().filter(|&&count| count > 0).count();
    let saving = SAVING_PER_SUM * sums.sums.iter().filter(|pairs| !pairs.is_empty()).count() as f64;
    (saving > COST_PER_SHARED * shared.len() as f64 + COST_PER_OPERAND * operands as f64)
        .then(|| shared.into_iter().collect())
}

/// The first `rows` rows modulo Y^(8·cycle) − 1.
fn fold(polynomial: View<'_>, cycle: usize, rows: usize) -> super::Combination<'_> {
    (0..polynomial.rows)
        .step_by(cycle)
        .map(|start| polynomial.row_range(start..start + rows).times(1.0, 0))
        .collect()
}
