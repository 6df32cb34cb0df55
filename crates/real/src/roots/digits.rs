//! A row of big natural numbers, stored digit by digit so that adding neighbours uses vector
//! instructions and no carries. This is the inner loop of de Casteljau's algorithm.

use dashu_int::{IBig, UBig};

/// A digit has 32 bits and is stored in 64, so 32 rounds of additions need no carry.
pub(super) const DIGIT_BITS: usize = 32;
/// Digits that are added side by side, which the compiler turns into vector instructions.
const LANES: usize = 4;

type Lanes = [u64; LANES];

/// Adds to each entry but the last the one after it. This flat form is the one that vectorises.
pub(super) fn add_neighbours(row: &mut [Lanes]) {
    let digits = row.as_flattened_mut();
    for i in LANES..digits.len() {
        digits[i - LANES] = digits[i - LANES].wrapping_add(digits[i]);
    }
}

/// `count` natural numbers. A plane holds the same [`LANES`] digits of each, lowest plane first.
#[derive(Clone)]
pub(super) struct Digits {
    count: usize,
    lanes: Vec<Lanes>,
}

impl Digits {
    pub(super) fn zero(count: usize, bits: usize) -> Self {
        Self { count, lanes: vec![[0; LANES]; count * bits.div_ceil(DIGIT_BITS * LANES)] }
    }

    pub(super) fn planes(&mut self) -> impl Iterator<Item = &mut [Lanes]> {
        self.lanes.chunks_exact_mut(self.count)
    }

    pub(super) fn set(&mut self, i: usize, number: &UBig) {
        let digits = self.lanes[i..].iter_mut().step_by(self.count).flatten();
        for (digit, bytes) in digits.zip(number.to_le_bytes().chunks(DIGIT_BITS / 8)) {
            *digit = bytes.iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte));
        }
    }

    pub(super) fn get(&self, i: usize) -> IBig {
        let mut bytes = Vec::with_capacity(self.lanes.len() / self.count * LANES * DIGIT_BITS / 8);
        for &digit in self.lanes[i..].iter().step_by(self.count).flatten() {
            bytes.extend_from_slice(&(digit as u32).to_le_bytes());
        }
        UBig::from_le_bytes(&bytes).into()
    }

    /// Divides these numbers by 2^32, rounding down. A digit may be up to 2^64 − 2^32 before, which
    /// leaves room for the carry, and is below 2^32 after.
    pub(super) fn drop_digit(&mut self, positions: std::ops::Range<usize>) {
        const MASK: u64 = (1 << DIGIT_BITS) - 1;
        for i in positions {
            let mut carry = self.lanes[i][0] >> DIGIT_BITS;
            for at in (i..self.lanes.len()).step_by(self.count) {
                let above = self.lanes.get(at + self.count).map_or(0, |lanes| lanes[0]);
                let lanes = &mut self.lanes[at];
                for lane in 0..LANES {
                    let sum = carry + lanes.get(lane + 1).map_or(above, |&digit| digit);
                    (lanes[lane], carry) = (sum & MASK, sum >> DIGIT_BITS);
                }
            }
        }
    }
}
