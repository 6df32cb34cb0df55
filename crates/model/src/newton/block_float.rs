//! Vectors and matrices of complex numbers in block floating point: all entries, in all eight lanes, share one exponent.

use algebra::float::{self, Complex, DoubleDouble, Float, Lanes, Real};
use kernels::series::{ALL_DIGITS, Combination, Digits, DotProducts, Radix, View, views};
use kernels::simd::dispatch;
use kernels::{Lane, Simd};
use runtime::{Result, wire_struct};

/// Integers times base^`exponent`. A matrix is square, and stored by rows.
pub(super) struct Block<Entry = Digits> {
    pub(super) entries: Vec<Entry>,
    pub(super) exponent: isize,
}

wire_struct!(Block { entries, exponent });

pub(super) type BlockView<'a> = Block<View<'a>>;

impl Block {
    pub(super) fn view(&self) -> BlockView<'_> {
        Block::new(views(&self.entries), self.exponent)
    }
}

impl<'a> BlockView<'a> {
    pub(super) fn new(entries: Vec<View<'a>>, exponent: isize) -> Self {
        Self { entries: entries.into_iter().map(View::shortened).collect(), exponent }
    }

    fn len(&self) -> usize {
        self.entries.iter().map(|entry| entry.len).max().unwrap_or(0)
    }

    /// The first `digits` significant digits.
    pub(super) fn leading(&self, digits: usize) -> Self {
        let dropped = self.len().saturating_sub(digits);
        let entries = self.entries.iter().map(|entry| entry.shifted_down(dropped)).collect();
        Self { entries, exponent: self.exponent + dropped as isize }
    }

    /// About the logarithm to base 2 of the greatest entry; for zero, of the unit.
    pub(super) fn size(&self, radix: &Radix) -> f64 {
        self.entries.iter().map(|entry| entry.bits(radix)).fold(0.0, f64::max)
            + self.exponent as f64 * radix.digit_bits()
    }

    /// This matrix times a matrix or a vector, to `digits` digits of the product of their greatest entries.
    pub(super) fn times(&self, other: &BlockView, digits: usize, radix: &Radix) -> Result<Block> {
        let (left, right) = (self.leading(digits), other.leading(digits));
        let dropped = (left.len() + right.len()).saturating_sub(digits + 1);
        let exponent = left.exponent + right.exponent + dropped as isize;
        let sums = DotProducts::of_matrices(&left.entries, None, &right.entries, 0);
        Ok(Block { entries: radix.complex_products(sums, dropped)?, exponent })
    }

    /// A copy in units of base^`exponent`.
    pub(super) fn in_units(&self, exponent: isize, radix: &Radix) -> Result<Block> {
        let sums: Vec<_> = self.terms(1.0, exponent).collect();
        Ok(Block { entries: radix.combine(&sums, ALL_DIGITS)?, exponent })
    }

    /// self + `sign`·other, in units of base^`exponent`.
    pub(super) fn plus(
        &self,
        sign: f64,
        other: &BlockView<'a>,
        exponent: isize,
        radix: &Radix,
    ) -> Result<Block> {
        let sums = self.terms(1.0, exponent).zip(other.terms(sign, exponent)).map(|(a, b)| [a, b].concat());
        Ok(Block { entries: radix.combine(&sums.collect::<Vec<_>>(), ALL_DIGITS)?, exponent })
    }

    fn terms(&self, sign: f64, exponent: isize) -> impl Iterator<Item = Combination<'a>> {
        let [dropped, added] =
            [exponent - self.exponent, self.exponent - exponent].map(|it| it.max(0) as usize);
        self.entries.iter().map(move |entry| vec![entry.shifted_down(dropped).times(sign, added)])
    }

    /// The inverse matrix by elimination in double-doubles. `None` if it is singular or beyond their range.
    pub(super) fn rough_inverse(&self, radix: &Radix) -> Result<Option<Block>> {
        let matrix = self.leading(RANGE_DIGITS);
        let inverse = dispatch!(invert(&matrix.entries, matrix.len(), radix))?;
        let shift = matrix.exponent + matrix.len() as isize;
        Ok(inverse.map(|inverse| Block { exponent: inverse.exponent - shift, ..inverse }))
    }
}

/// The digits that the range of doubles spans below 1.
const RANGE_DIGITS: usize = 20;

/// The inverse of the entries over base^`len`.
#[inline(always)]
fn invert<S: Simd>(entries: &[View], len: usize, radix: &Radix) -> Result<Option<Block>> {
    let (size, base) = (entries.len().isqrt(), DoubleDouble::<S>::splat(radix.base as f64));
    let reciprocal = base.reciprocal();
    let mut matrix = vec![Complex::zero(); 2 * size * size];
    for (k, entry) in entries.iter().enumerate() {
        let [re, im] = [entry.row(0), entry.row(1)];
        matrix[k + k / size * size] =
            Complex { re: value(re, len, &reciprocal), im: value(im, len, &reciprocal) };
    }
    for k in 0..size {
        matrix[k * 2 * size + size + k] = Complex::one();
    }
    float::solve(&mut matrix, size, radix.control)?;
    let (mut greatest, mut inverse) = (1f64, Vec::new());
    for entry in matrix.chunks(2 * size).flat_map(|row| &row[size..]) {
        for part in [entry.re.leading().to_array(), entry.im.leading().to_array()].into_iter().flatten() {
            greatest = if part.is_finite() { greatest.max(part.abs()) } else { return Ok(None) };
        }
        inverse.push(*entry);
    }
    // The least entries that matter are near 1.
    let whole = ((greatest.log2() + 2.0) / radix.digit_bits()) as usize;
    let (mut scale, count) = (DoubleDouble::splat(1.0), whole + 3);
    for _ in 0..whole {
        scale = scale.mul(&reciprocal);
    }
    let mut entries = Vec::new();
    for entry in inverse {
        let entry = entry.scale(&scale);
        entries.push(Digits::complex([&digits(entry.re, count, &base), &digits(entry.im, count, &base)]));
    }
    Ok(Some(Block { entries, exponent: -2 }))
}

/// The digits over base^`len`, by Horner's rule.
#[inline(always)]
fn value<S: Simd>(digits: &[Lane], len: usize, reciprocal: &DoubleDouble<S>) -> DoubleDouble<S> {
    let mut value = DoubleDouble::splat(0.0);
    for position in 0..len {
        let digit = S::load(digits.get(position).unwrap_or(&Lane::ZERO));
        value = value.add(&DoubleDouble::from_register(digit)).mul(reciprocal);
    }
    value
}

/// The first `count` digits of a value below half the base, lowest first. The last is its whole part.
#[inline(always)]
fn digits<S: Simd>(mut value: DoubleDouble<S>, count: usize, base: &DoubleDouble<S>) -> Vec<Lane> {
    // Adding and subtracting 1.5·2^52 rounds to an integer.
    let (rounder, mut digits) = (S::splat((3u64 << 51) as f64), vec![Lane::ZERO; count]);
    for digit in digits.iter_mut().rev() {
        let whole = value.leading().add(rounder).sub(rounder);
        whole.store(digit);
        value = value.sub(&DoubleDouble::from_register(whole)).mul(base);
    }
    digits
}
