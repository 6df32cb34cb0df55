//! Truncated number-theoretic transforms, eight at a time: each lane is a sequence of its own.
//!
//! A block at `node` holds a polynomial modulo X^n − r², where r is the node's root. A butterfly
//! splits it into its residues modulo X^(n/2) ∓ r, at the nodes 2·node and 2·node + 1. Computing only
//! a prefix of the values (van der Hoeven, 2004) keeps the cost smooth in the length.
//!
//! Entries have size at most 2 on the way in and out, in units of the prime; roots have size 1/2.

use std::sync::OnceLock;

use super::Prime;
use super::prime::TWO_ADICITY;
use super::simd::{Lane, Modulo, Simd, call, dispatch};
use crate::{Error, Result};

/// Blocks of up to this many lanes fit the first-level cache, and are finished layer by layer.
const CACHED_LEN: usize = 256;

/// The transforms modulo one prime. Tables of roots are made when a length is first used.
#[derive(Debug)]
pub(super) struct Transform {
    prime: Prime,
    plans: [OnceLock<Plan>; TWO_ADICITY as usize + 1],
}

/// The roots for one length, which is a power of two.
#[derive(Debug)]
pub(super) struct Plan {
    pub(super) modulus: f64,
    /// The inverse of the length, which [`Plan::inverse`] leaves to the caller.
    pub(super) scale: u64,
    pub(super) len: usize,
    half: f64,
    roots: Vec<f64>,
    inverse_roots: Vec<f64>,
}

impl Transform {
    pub(super) fn new(prime: Prime) -> Self {
        Self { prime, plans: Default::default() }
    }

    pub(super) fn prime(&self) -> Prime {
        self.prime
    }

    /// The plan for at least `points` values.
    pub(super) fn plan(&self, points: usize) -> Result<&Plan> {
        let len = points.next_power_of_two();
        let too_long =
            || Error::limit(format!("a product needs {points} points; the limit is 2^{TWO_ADICITY}"));
        let plan = self.plans.get(len.ilog2() as usize).ok_or_else(too_long)?;
        Ok(plan.get_or_init(|| Plan::new(self.prime, len)))
    }
}

impl Plan {
    fn new(prime: Prime, len: usize) -> Self {
        let p = prime.value();
        let non_square = (2..p).find(|&a| prime.pow(a, p / 2) != 1).expect("an odd prime has a non-square");
        let table = |generator: u64| {
            let mut roots = vec![1];
            while roots.len() < len / 2 {
                let step = prime.pow(generator, p / (4 * roots.len() as u64));
                (0..roots.len()).for_each(|i| roots.push(prime.mul(roots[i], step)));
            }
            roots.into_iter().map(|root| prime.balanced(root)).collect()
        };
        Self {
            modulus: p as f64,
            scale: prime.inverse(len as u64),
            len,
            half: prime.balanced(prime.inverse(2)),
            roots: table(non_square),
            inverse_roots: table(prime.inverse(non_square)),
        }
    }

    /// The point at which the value at `index` is taken.
    #[inline]
    pub(super) fn point(&self, index: usize) -> f64 {
        if index & 1 == 0 { self.roots[index / 2] } else { -self.roots[index / 2] }
    }

    /// Replaces the first `terms` coefficients by the first `points` values. The rest of `data`, up
    /// to the plan's length, is scratch space.
    pub(super) fn forward(&self, data: &mut [Lane], terms: usize, points: usize) {
        let data = &mut data[..self.len];
        if terms == 0 {
            return data[..points].fill(Lane::ZERO);
        }
        dispatch!(forward(self, data, 0, terms, points));
    }

    /// From the first `points` values of a polynomial with at most that many coefficients, to those
    /// coefficients times the plan's length.
    pub(super) fn inverse(&self, data: &mut [Lane], points: usize) {
        let data = &mut data[..self.len];
        data[points..].fill(Lane::ZERO);
        dispatch!(inverse(self, data, 0, points));
    }
}

#[inline(always)]
fn forward<S: Simd>(plan: &Plan, data: &mut [Lane], node: usize, terms: usize, points: usize) {
    let (len, half) = (data.len(), data.len() / 2);
    if points == len && (terms > half || len <= 4) {
        data[terms..].fill(Lane::ZERO);
        return call!(S, forward_whole(plan, data, node));
    }
    let (modulo, root) = (Modulo::<S>::new(plan.modulus), S::splat(plan.roots[node]));
    let (low, high) = data.split_at_mut(half);
    let (paired, kept) = (terms.saturating_sub(half), terms.min(half));
    for (a, b) in low[..paired].iter_mut().zip(high.iter_mut()) {
        let (x, y) = (modulo.reduce(S::load(a)), modulo.mul(S::load(b), root));
        x.add(y).store(a);
        x.sub(y).store(b);
    }
    if points > half {
        high[paired..kept].copy_from_slice(&low[paired..kept]);
    }
    call!(S, forward(plan, low, 2 * node, kept, points.min(half)));
    if points > half {
        call!(S, forward(plan, high, 2 * node + 1, kept, points - half));
    }
}

#[inline(always)]
fn forward_whole<S: Simd>(plan: &Plan, data: &mut [Lane], node: usize) {
    let modulo = Modulo::<S>::new(plan.modulus);
    if data.len() > CACHED_LEN {
        forward_two_layers(modulo, &plan.roots, data, node);
        for (i, quarter) in data.chunks_exact_mut(data.len() / 4).enumerate() {
            call!(S, forward_whole(plan, quarter, 4 * node + i));
        }
        return;
    }
    let (mut len, mut first) = (data.len(), node);
    if len.ilog2() % 2 == 1 {
        let (root, (low, high)) = (S::splat(plan.roots[node]), data.split_at_mut(len / 2));
        for (a, b) in low.iter_mut().zip(high) {
            let (x, y) = (modulo.reduce(S::load(a)), modulo.mul(S::load(b), root));
            x.add(y).store(a);
            x.sub(y).store(b);
        }
        (len, first) = (len / 2, 2 * first);
    }
    while len > 4 {
        for (i, block) in data.chunks_exact_mut(len).enumerate() {
            forward_two_layers(modulo, &plan.roots, block, first + i);
        }
        (len, first) = (len / 4, 4 * first);
    }
    for (i, block) in data.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        forward_two_layers(modulo, &plan.roots, block, first + i);
    }
}

/// Outputs have size at most 0.5 + 0.625 + 0.67 < 1.8, so two of them can be multiplied.
#[inline(always)]
fn forward_two_layers<S: Simd>(modulo: Modulo<S>, roots: &[f64], data: &mut [Lane], node: usize) {
    let [root, left, right] = three_roots::<S>(roots, node);
    for (((a, b), c), d) in quarters(data) {
        let (x0, x1) = (modulo.reduce(S::load(a)), S::load(b));
        let (x2, x3) = (modulo.mul(S::load(c), root), modulo.mul(S::load(d), root));
        let (y0, y1) = (x0.add(x2), modulo.mul(x1.add(x3), left));
        let (y2, y3) = (x0.sub(x2), modulo.mul(x1.sub(x3), right));
        y0.add(y1).store(a);
        y0.sub(y1).store(b);
        y2.add(y3).store(c);
        y2.sub(y3).store(d);
    }
}

/// `data` holds `points` values, and after them the polynomial's later coefficients times the length.
#[inline(always)]
fn inverse<S: Simd>(plan: &Plan, data: &mut [Lane], node: usize, points: usize) {
    if points == data.len() {
        return call!(S, inverse_whole(plan, data, node));
    }
    if points == 0 {
        return;
    }
    let (modulo, root) = (Modulo::<S>::new(plan.modulus), S::splat(plan.roots[node]));
    let half = data.len() / 2;
    let (low, high) = data.split_at_mut(half);
    if let Some(rest) = points.checked_sub(half) {
        call!(S, inverse_whole(plan, low, 2 * node));
        for (a, b) in low[rest..].iter_mut().zip(&mut high[rest..]) {
            let left = S::load(a);
            let right = modulo.reduce(left).sub(modulo.mul(S::load(b), root));
            modulo.reduce(left.add(right)).store(a);
            right.store(b);
        }
        call!(S, inverse(plan, high, 2 * node + 1, rest));
        inverse_layer(modulo, plan.inverse_roots[node], &mut low[..rest], high);
    } else {
        let one_half = S::splat(plan.half);
        for (a, b) in low[points..].iter_mut().zip(&high[points..]) {
            modulo.mul(S::load(a).add(modulo.mul(S::load(b), root)), one_half).store(a);
        }
        call!(S, inverse(plan, low, 2 * node, points));
        for (a, b) in low[..points].iter_mut().zip(high.iter()) {
            let left = S::load(a);
            modulo.reduce(left.add(left).sub(modulo.mul(S::load(b), root))).store(a);
        }
    }
}

#[inline(always)]
fn inverse_whole<S: Simd>(plan: &Plan, data: &mut [Lane], node: usize) {
    let (modulo, roots, total) = (Modulo::<S>::new(plan.modulus), &plan.inverse_roots, data.len());
    if total > CACHED_LEN {
        for (i, quarter) in data.chunks_exact_mut(total / 4).enumerate() {
            call!(S, inverse_whole(plan, quarter, 4 * node + i));
        }
        return inverse_two_layers(modulo, roots, data, node);
    }
    for (i, block) in data.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        inverse_two_layers(modulo, roots, block, node * (total / 4) + i);
    }
    let mut len = 16;
    while len <= total {
        for (i, block) in data.chunks_exact_mut(len).enumerate() {
            inverse_two_layers(modulo, roots, block, node * (total / len) + i);
        }
        len *= 4;
    }
    if total.ilog2() % 2 == 1 {
        let (low, high) = data.split_at_mut(total / 2);
        inverse_layer(modulo, roots[node], low, high);
    }
}

#[inline(always)]
fn inverse_layer<S: Simd>(modulo: Modulo<S>, root: f64, low: &mut [Lane], high: &mut [Lane]) {
    for (a, b) in low.iter_mut().zip(high) {
        let (x, y) = (S::load(a), S::load(b));
        modulo.reduce(x.add(y)).store(a);
        modulo.mul(x.sub(y), S::splat(root)).store(b);
    }
}

/// The largest product is of size 8 by a root, and the largest output 0.75 + 0.75.
#[inline(always)]
fn inverse_two_layers<S: Simd>(modulo: Modulo<S>, roots: &[f64], data: &mut [Lane], node: usize) {
    let [root, left, right] = three_roots::<S>(roots, node);
    for (((a, b), c), d) in quarters(data) {
        let (x0, x1, x2, x3) = (S::load(a), S::load(b), S::load(c), S::load(d));
        let (y0, y1) = (x0.add(x1), modulo.mul(x0.sub(x1), left));
        let (y2, y3) = (x2.add(x3), modulo.mul(x2.sub(x3), right));
        modulo.reduce(y0.add(y2)).store(a);
        y1.add(y3).store(b);
        modulo.mul(y0.sub(y2), root).store(c);
        modulo.mul(y1.sub(y3), root).store(d);
    }
}

#[inline(always)]
fn three_roots<S: Simd>(roots: &[f64], node: usize) -> [S; 3] {
    let right = S::splat(roots[2 * node + 1]);
    [S::splat(roots[node]), S::splat(roots[2 * node]), right]
}

#[inline(always)]
fn quarters(data: &mut [Lane]) -> impl Iterator<Item = (((&mut Lane, &mut Lane), &mut Lane), &mut Lane)> {
    let quarter = data.len() / 4;
    let (a, rest) = data.split_at_mut(quarter);
    let (b, rest) = rest.split_at_mut(quarter);
    let (c, d) = rest.split_at_mut(quarter);
    a.iter_mut().zip(b).zip(c).zip(d)
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::arith::simd::on_every_backend;
    use crate::arith::{Random, poly};

    #[test]
    fn truncated_transforms_evaluate_and_interpolate() {
        let prime = Prime::descending().next().unwrap();
        let transform = Transform::new(prime);
        let small = (1..=34).flat_map(|points| (1..=points).map(move |terms| (terms, points)));
        let sizes: Vec<_> = small.chain([(300, 600), (1024, 1024), (700, 1100), (5, 2048)]).collect();
        on_every_backend(|| {
            let random = &mut Random::seed_from_u64(2);
            for &(terms, points) in &sizes {
                let plan = transform.plan(points).unwrap();
                let coefficients = prime.draw_many(terms, random);
                let mut data = vec![Lane([7.0; 8]); plan.len];
                for (lane, &c) in data.iter_mut().zip(&coefficients) {
                    // The second lane is as large as the contract allows.
                    lane.0[..2].copy_from_slice(&[prime.balanced(c), (c + prime.value()) as f64]);
                }
                let residues = |lane: &Lane| [0, 1].map(|i| prime.signed(lane.0[i] as i64));
                plan.forward(&mut data, terms, points);
                for (index, lane) in data[..points].iter().enumerate() {
                    let value = poly::evaluate(prime, &coefficients, prime.digit(plan.point(index)));
                    assert_eq!(residues(lane), [value; 2], "{terms} terms, {points} points");
                }
                plan.inverse(&mut data, points);
                for (index, lane) in data[..points].iter().enumerate() {
                    let expected = coefficients.get(index).copied().unwrap_or(0);
                    assert_eq!(residues(lane).map(|r| prime.mul(r, plan.scale)), [expected; 2]);
                }
            }
        });
    }
}
