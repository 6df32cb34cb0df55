//! Number-theoretic transforms (Pollard, 1971) modulo a 49-bit prime. Coefficients go in and values at
//! roots of unity come out, in bit-reversed order. Eight independent sequences are transformed at once, one
//! in each position of a [`Lane`].
//!
//! The transform descends a binary tree of factors of X^N − 1. A block at `node` holds a polynomial modulo
//! X^n − r², where r is the node's twiddle factor, `roots[node]`. A Cooley–Tukey butterfly splits it into
//! its residues modulo X^(n/2) ∓ r, at the nodes 2·node and 2·node + 1.
//!
//! As in the truncated Fourier transform (van der Hoeven, 2004), the length need not be a power of two. It
//! is a sum of up to three, each a block of the tree, so that the cost does not jump at powers of two.
//!
//! In units of the prime, entries have magnitude at most 2 on the way in and out, and twiddle factors 1/2.

mod butterfly;

use std::sync::OnceLock;

use butterfly::{forward_block, inverse_block};
use runtime::{Error, Result};

use crate::Prime;
use crate::prime::TWO_ADICITY;
use crate::simd::{Buffer, Lane, Modulo, Simd, call, dispatch, with_backend};

/// The most powers of two in a length. One more would cost more in reductions than it saves in points.
const MAX_BLOCKS: u32 = 3;

/// The least length of a transform that has at least `points` values.
pub(crate) fn length_for(points: usize) -> usize {
    let mut len = points.max(1);
    while len.count_ones() > MAX_BLOCKS {
        len += 1 << len.trailing_zeros();
    }
    len
}

/// The transforms modulo one prime. Tables of roots are made when a size is first used.
#[derive(Debug)]
pub struct Ntt {
    prime: Prime,
    tables: [OnceLock<Roots>; TWO_ADICITY as usize + 1],
}

/// The twiddle factor of each node, and its inverse.
#[derive(Debug)]
struct Roots {
    forward: Vec<f64>,
    inverse: Vec<f64>,
}

/// A transform of one length.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    prime: Prime,
    pub modulus: f64,
    pub len: usize,
    /// The factor by which the caller must still multiply the results of [`Plan::inverse`].
    pub scale: u64,
    roots: &'a [f64],
    inverse_roots: &'a [f64],
}

impl Ntt {
    pub fn new(prime: Prime) -> Self {
        Self { prime, tables: Default::default() }
    }

    pub fn prime(&self) -> Prime {
        self.prime
    }

    /// The plan for at least this many points; see [`length_for`].
    pub fn plan(&self, points: usize) -> Result<Plan<'_>> {
        let (prime, len) = (self.prime, length_for(points));
        let too_long =
            || Error::limit(format!("a product needs {points} points; the limit is 2^{TWO_ADICITY}"));
        let table = self.tables.get(len.next_power_of_two().ilog2() as usize).ok_or_else(too_long)?;
        let roots = table.get_or_init(|| Roots::new(prime, len.next_power_of_two() / 2));
        // 1/2^k is −(p − 1)/2^k.
        let scale = prime.neg((prime.value() - 1) >> len.ilog2());
        Ok(Plan {
            prime,
            modulus: prime.value() as f64,
            len,
            scale,
            roots: &roots.forward,
            inverse_roots: &roots.inverse,
        })
    }
}

impl Roots {
    fn new(prime: Prime, count: usize) -> Self {
        let p = prime.value();
        // A non-square has the largest possible power of two in its order, so its powers give all the
        // roots.
        let non_square = (2..p).find(|&a| prime.pow(a, p / 2) != 1).expect("an odd prime has a non-square");
        let table = |generator: u64| {
            let mut roots = vec![1];
            while roots.len() < count {
                let step = prime.pow(generator, p / (4 * roots.len() as u64));
                (0..roots.len()).for_each(|i| roots.push(prime.mul(roots[i], step)));
            }
            roots.into_iter().map(|root| prime.balanced(root)).collect()
        };
        Self { forward: table(non_square), inverse: table(prime.inverse(non_square)) }
    }
}

/// The square of a node's twiddle factor, which is its parent's up to sign. It serves for the inverses too.
#[inline]
fn squared(roots: &[f64], node: usize) -> f64 {
    if node & 1 == 0 { roots[node / 2] } else { -roots[node / 2] }
}

impl Plan<'_> {
    /// The point at which the value at `index` is taken.
    #[inline]
    pub fn point(&self, index: usize) -> f64 {
        squared(self.roots, index)
    }

    /// Writes the values of the polynomial `source`, which has at most as many coefficients.
    pub(crate) fn forward_from(&self, source: &[Lane], values: &mut [Lane]) {
        dispatch!(forward_truncated(self, source, &mut values[..self.len], 0));
    }

    /// The same in place, for a polynomial in the first `terms` entries.
    pub fn forward(&self, data: &mut [Lane], terms: usize) {
        let first = self.first_block(terms);
        if terms > first {
            let mut source = Buffer::new(terms);
            source.copy_from_slice(&data[..terms]);
            return self.forward_from(&source, data);
        }
        let (head, tail) = data[..self.len].split_at_mut(first);
        with_backend!(S => {
            call!(S, forward_truncated(self, &head[..terms], tail, first));
            head[terms..].fill(Lane::ZERO);
            call!(S, forward_block(self, head, 0));
        });
    }

    /// From values to coefficients, but for the factor [`Self::scale`].
    pub fn inverse(&self, data: &mut [Lane]) {
        dispatch!(inverse_truncated(self, &mut data[..self.len]));
    }

    /// The length of the first block. A polynomial that fills at most half of a power of two is its own
    /// residue in both halves, so two blocks of half the length save the first layer.
    fn first_block(&self, terms: usize) -> usize {
        if self.len.is_power_of_two() && (1..=self.len / 2).contains(&terms) {
            self.len / 2
        } else {
            1 << self.len.ilog2()
        }
    }
}

/// Fills `values`, which begin at `offset` in the transform: reduces `source` modulo each block's modulus,
/// and transforms the residue.
#[inline(always)]
fn forward_truncated<S: Simd>(plan: &Plan, source: &[Lane], mut values: &mut [Lane], mut offset: usize) {
    let modulo = Modulo::<S>::new(plan.modulus);
    while !values.is_empty() {
        let len = if offset == 0 { plan.first_block(source.len()) } else { 1 << values.len().ilog2() };
        let block;
        (block, values) = values.split_at_mut(len);
        fold(modulo, source, plan.point(offset / len), block);
        call!(S, forward_block(plan, block, offset / len));
        offset += len;
    }
}

/// The residue of `source` modulo X^n − `constant`, for the length n of `residue`, by Horner's rule.
#[inline(always)]
fn fold<S: Simd>(modulo: Modulo<S>, source: &[Lane], constant: f64, residue: &mut [Lane]) {
    let mut chunks = source.chunks(residue.len());
    let top = chunks.next_back().unwrap_or_default();
    residue[..top.len()].copy_from_slice(top);
    let Some(bottom) = chunks.next() else { return residue[top.len()..].fill(Lane::ZERO) };
    let (constant, mut filled) = (S::splat(constant), top.len());
    for chunk in chunks.rev() {
        for (sum, term) in residue[..filled].iter_mut().zip(chunk) {
            modulo.mul(S::load(sum), constant).add(S::load(term)).store(sum);
        }
        residue[filled..].copy_from_slice(&chunk[filled..]);
        filled = chunk.len();
    }
    for (sum, term) in residue[..filled].iter_mut().zip(bottom) {
        modulo.mul(S::load(sum), constant).add(modulo.reduce(S::load(term))).store(sum);
    }
    residue[filled..].copy_from_slice(&bottom[filled..]);
}

/// Inverts each block, and joins their residues by the CRT. With the blocks' moduli M_k, the polynomial is
/// g_0 + M_0·(g_1 + M_1·g_2). Modulo any later block, M_k = X^n − z is the constant −2·z, so Garner's
/// algorithm finds the g_k with scalar inverses alone.
#[inline(always)]
fn inverse_truncated<S: Simd>(plan: &Plan, data: &mut [Lane]) {
    if data.len().is_power_of_two() {
        return call!(S, inverse_block(plan, data, 0));
    }
    let (modulo, prime) = (Modulo::<S>::new(plan.modulus), plan.prime);
    let mut blocks = [(0, 0); MAX_BLOCKS as usize];
    let (blocks, mut offset) = (&mut blocks[..data.len().count_ones() as usize], 0);
    for block in blocks.iter_mut() {
        *block = (offset, 1 << (data.len() - offset).ilog2());
        offset += block.1;
    }
    let mut known = Buffer::new(blocks[1].1);
    for (k, &(offset, len)) in blocks.iter().enumerate() {
        let (earlier, block) = data[..offset + len].split_at_mut(offset);
        call!(S, inverse_block(plan, block, offset / len));
        // Each inverse is too large by its own length, so bring this one to the scale of the first.
        let mut scale = S::splat((blocks[0].1 / len) as f64);
        for &(start, size) in &blocks[..k] {
            fold(modulo, &earlier[start..start + size], plan.point(offset / len), &mut known[..len]);
            let inverse =
                prime.mul(prime.digit(squared(plan.inverse_roots, start / size)), prime.value() / 2);
            let inverse = S::splat(prime.balanced(inverse));
            for (value, known) in block.iter_mut().zip(known.iter()) {
                modulo.mul(modulo.mul(S::load(value), scale).sub(S::load(known)), inverse).store(value);
            }
            scale = S::splat(1.0);
        }
    }
    // Horner's rule in the M_k. The product by X^n is already in place; this subtracts that by z.
    for &(offset, len) in blocks.iter().rev().skip(1) {
        let (constant, (low, high)) = (S::splat(plan.point(offset / len)), data[offset..].split_at_mut(len));
        for (low, high) in low.iter_mut().zip(high.iter()) {
            modulo.reduce(S::load(low)).sub(modulo.mul(S::load(high), constant)).store(low);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::simd::on_every_backend;
    use crate::{Random, poly};

    #[test]
    fn truncated_transforms_evaluate_and_interpolate() {
        let prime = Prime::descending().next().unwrap();
        let transform = Ntt::new(prime);
        let small = (1..=34).flat_map(|points| (1..=points).map(move |terms| (terms, points)));
        let sizes: Vec<_> = small.chain([(300, 600), (1024, 1024), (700, 1100), (5, 2048)]).collect();
        on_every_backend(|| {
            let random = &mut Random::seed_from_u64(2);
            for &(terms, points) in &sizes {
                let plan = transform.plan(points).unwrap();
                assert!((points..=points * 8 / 7 + 1).contains(&plan.len));
                let coefficients = prime.draw_many(terms, random);
                let mut data = vec![Lane([7.0; 8]); plan.len];
                for (lane, &c) in data.iter_mut().zip(&coefficients) {
                    // The second sequence is as large as the contract allows.
                    lane.0[..2].copy_from_slice(&[prime.balanced(c), (c + prime.value()) as f64]);
                }
                let residues = |lane: &Lane| [0, 1].map(|i| prime.signed(lane.0[i] as i64));
                let (source, mut copied) = (data[..terms].to_vec(), data.clone());
                plan.forward(&mut data, terms);
                plan.forward_from(&source, &mut copied);
                assert!(data.iter().map(residues).eq(copied.iter().map(residues)));
                for (index, lane) in data.iter().enumerate() {
                    let value = poly::evaluate(prime, &coefficients, prime.digit(plan.point(index)));
                    assert_eq!(residues(lane), [value; 2], "{terms} terms, {points} points");
                }
                plan.inverse(&mut data);
                for (index, lane) in data.iter().enumerate() {
                    let expected = coefficients.get(index).copied().unwrap_or(0);
                    assert_eq!(residues(lane).map(|r| prime.mul(r, plan.scale)), [expected; 2]);
                }
            }
        });
    }
}
