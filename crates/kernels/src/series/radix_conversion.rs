//! Radix conversion of many long integers, eight at a time: from P-adic digits to binary, and from binary
//! to decimal text.
//!
//! It is by divide and conquer (Brent and Zimmermann, Modern Computer Arithmetic, section 1.7), with all
//! arithmetic in the target base, so that it needs products and no division.

use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use runtime::{Control, Result};

use super::accumulate::{Factor, RowTerm};
use super::{Digits, DotProducts, Radix, View};
use crate::simd::{LANES, Lane};
use crate::{Field, Prime, big};

const BYTES_PER_DIGIT: usize = 6;
const BINARY_BASE: u64 = 1 << (8 * BYTES_PER_DIGIT);
const DECIMALS_PER_DIGIT: usize = 14;
const DECIMAL_BASE: u64 = 10u64.pow(DECIMALS_PER_DIGIT as u32);
/// Pieces of up to this many digits are converted from a table of powers, in quadratic time.
const PIECE: usize = 128;
/// Nanoseconds to convert one digit of eight numbers.
const DIGIT_COST: f64 = 100.0;

/// The integers in `rows`, eight from each. They are written in the base of `radix`.
pub fn integers(radix: &Radix, rows: &[View]) -> Result<Vec<IBig>> {
    let len = rows.iter().map(|row| row.len).max().unwrap_or(0);
    let single = radix.control.single_threaded();
    let field = ntt_field();
    let converter = Converter::new(radix.base, Radix::integers(BINARY_BASE, &field, &single), len)?;
    let groups = radix.control.map(rows, DIGIT_COST * (rows.len() * len) as f64, |row| {
        let converted = converter.convert(row.row(0))?;
        Ok(std::array::from_fn::<_, LANES, _>(|lane| {
            let (sign, digits) = unsigned_digits(converted.view(), lane, BINARY_BASE);
            let mut bytes = Vec::with_capacity(digits.len() * BYTES_PER_DIGIT);
            digits.iter().for_each(|digit| bytes.extend_from_slice(&digit.to_le_bytes()[..BYTES_PER_DIGIT]));
            IBig::from_parts(sign, UBig::from_le_bytes(&bytes))
        }))
    })?;
    Ok(groups.into_flattened())
}

/// The decimal text of each integer.
pub fn decimals(integers: &[&IBig], control: &Control) -> Result<Vec<String>> {
    let bits = integers.iter().map(|integer| big::bits(integer)).max().unwrap_or(0);
    let len = bits as usize / (8 * BYTES_PER_DIGIT) + 2;
    if len <= 8 {
        return Ok(integers.iter().map(ToString::to_string).collect());
    }
    let field = ntt_field();
    let single = control.single_threaded();
    let converter = Converter::new(BINARY_BASE, Radix::integers(DECIMAL_BASE, &field, &single), len)?;
    let groups =
        control.map(integers.chunks(LANES), DIGIT_COST * (integers.len() * len) as f64, |group| {
            let converted = converter.convert(&binary_digits(group))?;
            let text = |lane| decimal_text(unsigned_digits(converted.view(), lane, DECIMAL_BASE));
            Ok((0..group.len()).map(text).collect::<Vec<_>>())
        })?;
    Ok(groups.into_iter().flatten().collect())
}

/// A field for its three NTTs; which prime it has does not matter.
fn ntt_field() -> Field {
    Field::new(Prime::descending().next().expect("there are transform primes"))
}

struct Converter<'a> {
    target: Radix<'a>,
    /// The first powers of the source base, in the target base: one for each digit of a piece.
    powers: Vec<Digits>,
    /// The source base to the length of a piece, then its repeated squares.
    squares: Vec<Digits>,
}

impl<'a> Converter<'a> {
    fn new(source: u64, target: Radix<'a>, len: usize) -> Result<Self> {
        let pieces = len.div_ceil(PIECE).next_power_of_two();
        let (piece, factor) = (len.div_ceil(pieces).max(1), target.digits_of(&source.into()));
        let mut powers = vec![Digits::broadcast(&[1.0])];
        for k in 0..piece {
            let terms = factor.iter().enumerate().map(|(shift, &digit)| powers[k].view().times(digit, shift));
            let next = target.combine_one(terms.collect(), usize::MAX)?;
            powers.push(shortened(&next));
        }
        let mut squares = powers.split_off(piece);
        for k in 1..pieces.ilog2() as usize {
            let last = squares[k - 1].view();
            squares
                .push(shortened(&target.lane_products(DotProducts::multiples(last, [last]), usize::MAX)?[0]));
        }
        Ok(Self { target, powers, squares })
    }

    /// Converts each piece as a linear combination of `powers`, then joins neighbours as low + square·high.
    fn convert(&self, row: &[Lane]) -> Result<Digits> {
        let mut pieces = Vec::new();
        for digits in row.chunks(self.powers.len()) {
            let term = |(digit, power)| RowTerm {
                row: Digits::view(power).row(0),
                factor: Factor::PerLane(digit),
                shift: 0,
            };
            let mut piece = Digits::unfilled(1, self.powers[digits.len() - 1].view().len + 2);
            let terms = digits.iter().zip(&self.powers).map(term).collect();
            self.target.combine_rows(&mut [(terms, piece.rows_mut().next().unwrap_or_default())]);
            pieces.push(piece);
        }
        for square in &self.squares {
            if pieces.len() <= 1 {
                break;
            }
            let highs =
                DotProducts::multiples(square.view(), pieces.iter().skip(1).step_by(2).map(Digits::view));
            let highs = self.target.lane_products(highs, usize::MAX)?;
            let sum = |k: usize| {
                [&pieces[2 * k]].into_iter().chain(highs.get(k)).map(|a| a.view().times(1.0, 0)).collect()
            };
            pieces = self
                .target
                .combine(&(0..pieces.len().div_ceil(2)).map(sum).collect::<Vec<_>>(), usize::MAX)?;
        }
        Ok(pieces.pop().unwrap_or_else(|| Digits::zeros(0, 0)))
    }
}

/// A number that is the same in all eight positions, without its leading zeros.
fn shortened(number: &Digits) -> Digits {
    Digits::broadcast(&number.view().shortened().series(0).collect::<Vec<_>>())
}

/// The sign of one of the eight numbers, and the digits in [0, base) of its absolute value, with no leading
/// zero.
fn unsigned_digits(number: View, lane: usize, base: u64) -> (Sign, Vec<u64>) {
    let negative = number.series(lane).rfind(|&digit| digit != 0.0).is_some_and(|top| top < 0.0);
    let mut borrow = 0;
    let unsigned = number.series(lane).map(|digit| {
        let digit = if negative { -digit } else { digit } as i64 + borrow;
        borrow = digit >> 63;
        (digit + (borrow & base as i64)) as u64
    });
    (Sign::from(negative), crate::poly::trimmed(unsigned.collect()))
}

/// Up to eight integers as a row of balanced digits in base 2^48.
fn binary_digits(group: &[&IBig]) -> Vec<Lane> {
    let mut row = Vec::new();
    for (lane, integer) in group.iter().enumerate() {
        let (sign, words) = integer.as_sign_words();
        let mut bytes = UBig::from_words(words).to_le_bytes().into_vec();
        bytes.resize((bytes.len() / BYTES_PER_DIGIT + 2) * BYTES_PER_DIGIT, 0);
        let chunks = bytes.as_chunks::<BYTES_PER_DIGIT>().0;
        row.resize(row.len().max(chunks.len()), Lane::ZERO);
        let mut carry = 0;
        for (target, chunk) in row.iter_mut().zip(chunks) {
            let mut word = [0; 8];
            word[..BYTES_PER_DIGIT].copy_from_slice(chunk);
            let digit = i64::from_le_bytes(word) + carry;
            carry = i64::from(digit >= BINARY_BASE as i64 / 2);
            let digit = (digit - carry * BINARY_BASE as i64) as f64;
            target.0[lane] = if sign == Sign::Negative { -digit } else { digit };
        }
    }
    row.truncate(row.iter().rposition(|lane| *lane != Lane::ZERO).map_or(0, |last| last + 1));
    row
}

fn decimal_text((sign, digits): (Sign, Vec<u64>)) -> String {
    let mut text = vec![b'0'; digits.len() * DECIMALS_PER_DIGIT + 1];
    for (places, &digit) in text.rchunks_exact_mut(DECIMALS_PER_DIGIT).zip(&digits) {
        let mut rest = digit;
        for pair in places.rchunks_exact_mut(2) {
            let value = (rest % 100) as u8;
            pair.copy_from_slice(&[b'0' + value / 10, b'0' + value % 10]);
            rest /= 100;
        }
    }
    let mut first = text.iter().position(|&place| place != b'0').unwrap_or(0);
    if sign == Sign::Negative {
        first -= 1;
        text[first] = b'-';
    }
    text.drain(..first);
    String::from_utf8(text).expect("digits are ASCII")
}
