//! Monomials as packed exponents (Monagan and Pearce, 2007), numbered by a hash table.
//!
//! Each exponent has a field of 8, 16 or 32 bits whose top bit is clear. Products, quotients and tests of
//! divisibility then take one or two operations for each word.

use std::cmp::Ordering;

use runtime::{Error, Result};

/// The number of a monomial in its table.
pub type Id = u32;

const VACANT: Id = Id::MAX;
/// A sparse table spares the processor mispredicted probes.
const SLOTS_PER_MONOMIAL: usize = 4;

/// How exponents lie in words: the first variable is in the lowest field of the first word.
#[derive(Clone, Copy)]
pub struct Packing {
    pub variables: usize,
    /// Words for one monomial.
    pub(crate) stride: usize,
    bits: usize,
    /// The lowest bit of each field.
    ones: u64,
}

impl Packing {
    fn new(variables: usize, bits: usize) -> Self {
        let stride = (variables * bits).div_ceil(64).max(1);
        Self { variables, stride, bits, ones: u64::MAX / ((1 << bits) - 1) }
    }

    /// The top bit of each field.
    fn guards(self) -> u64 {
        self.ones << (self.bits - 1)
    }

    fn pack(self, exponents: impl Iterator<Item = u32>) -> Vec<u64> {
        let mut words = vec![0; self.stride];
        for (position, exponent) in (0..).step_by(self.bits).zip(exponents) {
            words[position / 64] |= u64::from(exponent) << (position % 64);
        }
        words
    }

    pub fn exponents(self, words: &[u64]) -> impl Iterator<Item = u32> {
        (0..self.variables).map(move |variable| {
            let position = variable * self.bits;
            (words[position / 64] >> (position % 64) & ((1 << self.bits) - 1)) as u32
        })
    }

    /// The product with `ones` gathers the sum of a word's fields in its top field.
    #[inline]
    pub fn degree(self, words: &[u64]) -> u32 {
        (words.iter().sum::<u64>().wrapping_mul(self.ones) >> (64 - self.bits)) as u32
    }

    /// A field of b − a borrows its top bit just if a's exponent is the greater.
    #[inline]
    pub fn divides(self, a: &[u64], b: &[u64]) -> bool {
        a.iter().zip(b).all(|(a, b)| ((b | self.guards()) - a) & self.guards() == self.guards())
    }

    /// One word of a/gcd(a, b).
    #[inline]
    pub fn excess(self, a: u64, b: u64) -> u64 {
        let difference = (a | self.guards()) - b;
        let kept = difference & self.guards();
        difference & (kept - (kept >> (self.bits - 1)))
    }

    /// One word of a monomial of degree 1, with its field filled.
    #[inline]
    pub(crate) fn filled(self, word: u64) -> u64 {
        word * ((1 << self.bits) - 1)
    }

    /// The divisibility mask: each bit says that an exponent exceeds a threshold, so a divisor has no bit
    /// that its multiple lacks.
    pub(crate) fn mask(self, words: &[u64]) -> u64 {
        let share = (64 / self.variables.max(1)).clamp(1, 32) as u32;
        let bits = |(variable, exponent): (u32, u32)| {
            ((1u64 << exponent.min(share)) - 1).rotate_left(variable * share)
        };
        (0..).zip(self.exponents(words)).map(bits).fold(0, |mask, bits| mask | bits)
    }
}

#[derive(Clone)]
pub struct Monomials {
    packing: Packing,
    words: Vec<u64>,
    /// Open addressing with linear probing. The length is a power of two.
    slots: Vec<Id>,
    len: usize,
}

impl Monomials {
    /// The id of the monomial 1 in a table from [`Self::new`].
    pub const ONE: Id = 0;

    /// A table of 1 and the variables.
    pub fn new(variables: usize) -> Self {
        let mut table = Self::empty(Packing::new(variables, 8));
        for id in 0..=variables {
            table.insert(&table.packing.pack((1..=variables).map(|other| u32::from(other == id))));
        }
        table
    }

    /// The id of a variable in a table from [`Self::new`].
    pub fn variable(index: usize) -> Id {
        index as Id + 1
    }

    pub fn empty(packing: Packing) -> Self {
        Self { packing, words: Vec::new(), slots: vec![VACANT; 64], len: 0 }
    }

    pub(crate) fn packing(&self) -> Packing {
        self.packing
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The memory that the table can take with `more` monomials.
    pub fn bytes(&self, more: usize) -> f64 {
        (self.len + more) as f64 * (16 * self.packing.stride + 8 * SLOTS_PER_MONOMIAL) as f64
    }

    #[inline]
    pub fn words(&self, id: Id) -> &[u64] {
        &self.words[id as usize * self.packing.stride..][..self.packing.stride]
    }

    pub fn exponents(&self, id: Id) -> Vec<u32> {
        self.packing.exponents(self.words(id)).collect()
    }

    pub fn degree(&self, id: Id) -> u32 {
        self.packing.degree(self.words(id))
    }

    /// The degree reverse lexicographic order.
    pub fn compare(&self, a: Id, b: Id) -> Ordering {
        let reversed = |id| self.words(id).iter().rev();
        self.degree(a).cmp(&self.degree(b)).then_with(|| reversed(b).cmp(reversed(a)))
    }

    /// Sorts from the greatest monomial to the least.
    pub(crate) fn sort_decreasing(&self, ids: &mut [Id]) {
        // The degree and the leading fields nearly always decide, and they are compared without a look-up.
        let Packing { variables, stride, bits, .. } = self.packing;
        let unused = (64 * stride - variables.max(1) * bits) as u32;
        let key = |&id: &Id| {
            let leading = self.words(id).iter().rev().take(2).zip([64, 0]);
            let fields =
                leading.fold(0, |fields, (&word, shift)| fields | u128::from(word) << shift) << unused;
            (u128::from(!self.degree(id)) << 96 | fields >> 32, id)
        };
        let mut keys: Vec<_> = ids.iter().map(key).collect();
        keys.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| self.compare(b.1, a.1)));
        ids.iter_mut().zip(keys).for_each(|(id, key)| *id = key.1);
    }

    /// Widens the fields if monomials of this degree need it. Ids stay, and packed words go stale.
    pub(crate) fn allow_degree(&mut self, degree: u64) -> Result<()> {
        let Some(bits) = [8, 16, 32].into_iter().find(|bits| degree >> (bits - 1) == 0) else {
            return Err(Error::limit(format!(
                "the Groebner basis needs monomials of degree {degree}, and the limit is {}",
                i32::MAX
            )));
        };
        if bits > self.packing.bits {
            let mut wider = Self::empty(Packing::new(self.packing.variables, bits));
            for id in 0..self.len as Id {
                wider.insert(&wider.packing.pack(self.packing.exponents(self.words(id))));
            }
            *self = wider;
        }
        Ok(())
    }

    pub fn insert(&mut self, words: &[u64]) -> Id {
        self.make_room(1);
        self.find_or_push(words)
    }

    /// Its degree must be allowed.
    pub fn product(&mut self, a: Id, b: Id) -> Id {
        self.insert(&self.words(a).iter().zip(self.words(b)).map(|(a, b)| a + b).collect::<Vec<_>>())
    }

    /// The ids of the products of `factor` with each of `terms`. Their degree must be allowed.
    pub(crate) fn insert_products<'a>(
        &mut self,
        factor: &[u64],
        terms: impl ExactSizeIterator<Item = &'a [u64]>,
    ) -> Vec<Id> {
        self.make_room(terms.len());
        // Fixed lengths keep the common cases in registers.
        match *factor {
            [a] => terms.map(|term| self.find_or_push(&[a + term[0]])).collect(),
            [a, b] => terms.map(|term| self.find_or_push(&[a + term[0], b + term[1]])).collect(),
            _ => {
                let mut product = factor.to_vec();
                let insert = |term: &[u64]| {
                    product.iter_mut().zip(factor.iter().zip(term)).for_each(|(sum, (a, b))| *sum = a + b);
                    self.find_or_push(&product)
                };
                terms.map(insert).collect()
            }
        }
    }

    #[inline(always)]
    fn find_or_push(&mut self, words: &[u64]) -> Id {
        let mut slot = self.first_slot(words);
        loop {
            let id = self.slots[slot];
            if id == VACANT {
                self.slots[slot] = self.len as Id;
                self.words.extend_from_slice(words);
                self.len += 1;
                return self.slots[slot];
            }
            if self.words[id as usize * words.len()..][..words.len()].iter().zip(words).all(|(a, b)| a == b) {
                return id;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    #[inline(always)]
    fn first_slot(&self, words: &[u64]) -> usize {
        let mix = |hash: u64, word: &u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (words.iter().fold(0, mix) >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    fn make_room(&mut self, more: usize) {
        let needed = SLOTS_PER_MONOMIAL * self.len + 2 * more;
        if needed <= self.slots.len() {
            return;
        }
        assert!(self.len + more < VACANT as usize, "more than 2^32 monomials");
        self.slots = vec![VACANT; needed.next_power_of_two()];
        for id in 0..self.len as Id {
            let mut slot = self.first_slot(self.words(id));
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = id;
        }
    }
}
