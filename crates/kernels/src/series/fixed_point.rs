//! Real and complex numbers in fixed point: integers over a power of the base.
//!
//! A product is that of the integers, less its low digits. Digits are balanced, so dropping some rounds to nearest. A
//! complex number has two rows, with the real and the imaginary parts of eight numbers.

use std::ops::Range;

use runtime::{Control, Result};

use super::plans::InnerPasses;
use super::radix::Convolution;
use super::rounding::Rounding;
use super::spectra::{Endpoints, Spectra};
use super::{Digits, DotProducts, Radix, View};
use crate::fft::Plan;
use crate::simd::{Lane, Prefetcher};

/// A precision that truncates nothing, but is small enough to multiply by a count.
pub const ALL_DIGITS: usize = 1 << 28;

/// Which digits of a product are kept.
#[derive(Clone, Copy)]
pub enum Precision {
    /// The lowest ones, of a series.
    Terms(usize),
    /// All but the lowest ones, of a number with this many digits after the point.
    Fraction(usize),
}

impl Precision {
    pub(super) fn one(self) -> Digits {
        Digits::one(if let Self::Fraction(fraction) = self { fraction } else { 0 })
    }

    /// The low digits of a product that must be computed.
    pub(super) fn len(self) -> usize {
        if let Self::Terms(terms) = self { terms } else { ALL_DIGITS }
    }

    /// What is kept of those.
    pub(super) fn kept(self, products: Vec<Digits>) -> Vec<Digits> {
        if let Self::Fraction(fraction) = self { rounded(products, fraction) } else { products }
    }
}

impl Digits {
    /// The number 1, with so many digits after the point.
    pub fn one(fraction: usize) -> Self {
        Self::broadcast(&[vec![0.0; fraction], vec![1.0]].concat())
    }

    /// Complex numbers with these digits of the real and the imaginary parts.
    pub fn complex(parts: [&[Lane]; 2]) -> Self {
        let mut number = Self::zeros(2, parts[0].len().max(parts[1].len()));
        number.rows_mut().zip(parts).for_each(|(row, part)| row[..part.len()].copy_from_slice(part));
        number
    }
}

impl<'a> View<'a> {
    /// The real and the imaginary parts.
    pub fn parts(self) -> [View<'a>; 2] {
        [0, 1].map(|row| self.row_range(row..row + 1).shortened())
    }

    /// About the bits of the greatest integer; 0 for zero.
    pub fn bits(self, radix: &Radix) -> f64 {
        let top = self.shortened().len.saturating_sub(1);
        let digits = (0..self.rows).filter_map(|row| self.row(row).get(top)).flat_map(|lane| lane.0);
        digits.fold(1.0, |most: f64, digit| most.max(digit.abs())).log2() + top as f64 * radix.digit_bits()
    }

    /// A copy that holds no more than it shows.
    fn to_digits(self) -> Digits {
        let mut copy = Digits::unfilled(self.rows, self.len);
        copy.rows_mut().enumerate().for_each(|(row, target)| target.copy_from_slice(self.row(row)));
        copy
    }
}

impl Radix<'_> {
    /// Sums of products of complex numbers, without their lowest `dropped` digits. The radix is that of a short prime.
    pub fn complex_products(&self, mut sums: DotProducts, dropped: usize) -> Result<Vec<Digits>> {
        let Convolution::Fft(rounding) = self.convolution else {
            unreachable!("complex numbers need the FFT")
        };
        sums.operands.iter_mut().for_each(|operand| *operand = operand.shortened());
        // One digit more takes the carries of the sum.
        let len = (sums.largest(|operand| operand.len) + 1).max(dropped);
        let plan = rounding.fft.cyclic_plan(rounding.points(len))?;
        let results = sums.sums.iter().map(|_| Digits::zeros(0, 0)).collect();
        let mut rows =
            ComplexRows { sums: &sums, results, kept: dropped..len, rounding, plan, control: self.control };
        Spectra::new(&sums, InnerPasses::Fft(plan), 2 * plan.points, &[]).convolve(&mut rows)?;
        Ok(rows.results)
    }
}

struct ComplexRows<'a> {
    sums: &'a DotProducts<'a>,
    results: Vec<Digits>,
    kept: Range<usize>,
    rounding: Rounding<'a>,
    plan: Plan<'a>,
    control: &'a Control,
}

impl Endpoints for ComplexRows<'_> {
    fn begin(&mut self, operand: usize, data: &mut [Lane]) -> Result<Prefetcher> {
        self.rounding.begin_complex(&self.plan, self.sums.operands[operand], data);
        self.control.check().map(|()| Prefetcher::NONE)
    }

    fn end(&mut self, sum: usize, data: &mut [Lane]) {
        // One digit below the kept ones gives them their carry.
        let first = self.kept.start.saturating_sub(1);
        let mut number = Digits::unfilled(2, self.kept.end - first);
        self.rounding.end_complex(&self.plan, data, first, &mut number);
        self.results[sum] = number.view().shifted_down(self.kept.start - first).to_digits();
    }
}

/// Numbers without their lowest `dropped` digits.
pub fn rounded(numbers: Vec<Digits>, dropped: usize) -> Vec<Digits> {
    numbers.into_iter().map(|number| number.view().shifted_down(dropped).shortened().to_digits()).collect()
}

#[cfg(test)]
mod tests {
    use dashu_base::Abs;
    use dashu_int::IBig;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use runtime::Options;
    use testing::{any_integer, seeded_cases};

    use super::*;
    use crate::{Field, Prime, on_every_backend};

    proptest! {
        #![proptest_config(seeded_cases(40))]

        #[test]
        fn a_sum_of_complex_products_is_rounded_to_a_unit(parts in vec(any_integer(3000), 7), dropped in 0..70usize) {
            let (field, control) = (Field::short(Prime::new(82_567).unwrap()), Control::new(&Options::new()));
            let radix = Radix::p_adic(&field, &control);
            let rows: Vec<Digits> = parts.iter().map(|part| Digits::broadcast(&radix.digits_of(part))).collect();
            let complex = |k: usize| Digits::complex([rows[k].view().row(0), rows[k + 1].view().row(0)]);
            // The last operand is real, and has one row.
            let (numbers, [a, b, c, d, e, f, g]) = ([0, 2, 4].map(complex), std::array::from_fn(|k| &parts[k]));
            let (exact, unit) = ([a * c - b * d + e * g, a * d + b * c + f * g], IBig::from(radix.base).pow(dropped));
            on_every_backend(|| {
                let mut sums = DotProducts::default();
                sums.operands(numbers.iter().chain([&rows[6]]).map(Digits::view));
                sums.push([(0, 1), (2, 3)]);
                let sum = radix.complex_products(sums, dropped).unwrap().remove(0);
                for (found, exact) in sum.view().parts().iter().zip(&exact) {
                    assert!((radix.integer_of(&found.series(5).collect::<Vec<_>>()) * &unit - exact).abs() < unit);
                }
            });
        }
    }
}
