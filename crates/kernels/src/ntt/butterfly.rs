//! The NTT of one block, whose length is a power of two, by radix-4 butterflies in place.

use super::Plan;
use crate::simd::{Lane, Modulo, Simd, call};

/// Blocks of up to this many lanes fit the first-level cache, and are done layer by layer. Longer ones
/// recurse.
const CACHED_LEN: usize = 256;

/// From the residue at `node` to its values.
#[inline(always)]
pub(super) fn forward_block<S: Simd>(plan: &Plan, data: &mut [Lane], node: usize) {
    let modulo = Modulo::<S>::new(plan.modulus);
    if data.len() > CACHED_LEN {
        forward_two_layers(modulo, plan.roots, data, node);
        for (i, quarter) in data.chunks_exact_mut(data.len() / 4).enumerate() {
            call!(S, forward_block(plan, quarter, 4 * node + i));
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
            forward_two_layers(modulo, plan.roots, block, first + i);
        }
        (len, first) = (len / 4, 4 * first);
    }
    for (i, block) in data.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        forward_two_layers(modulo, plan.roots, block, first + i);
    }
}

/// Radix-4 butterflies. Outputs have magnitude at most 0.5 + 0.625 + 0.67 < 1.8, so two of them can be
/// multiplied without a reduction.
#[inline(always)]
fn forward_two_layers<S: Simd>(modulo: Modulo<S>, roots: &[f64], data: &mut [Lane], node: usize) {
    let [root, left, right] = three_roots::<S>(roots, node);
    let [a, b, c, d] = quarters(data);
    for i in 0..a.len() {
        let (a, b, c, d) = (&mut a[i], &mut b[i], &mut c[i], &mut d[i]);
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

/// Undoes [`forward_block`], but for a factor of the block's length.
#[inline(always)]
pub(super) fn inverse_block<S: Simd>(plan: &Plan, data: &mut [Lane], node: usize) {
    let (modulo, roots, total) = (Modulo::<S>::new(plan.modulus), plan.inverse_roots, data.len());
    if total > CACHED_LEN {
        for (i, quarter) in data.chunks_exact_mut(total / 4).enumerate() {
            call!(S, inverse_block(plan, quarter, 4 * node + i));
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

/// Radix-4 Gentleman–Sande butterflies. The largest product is of magnitude 8 by a twiddle factor, and the
/// largest output has magnitude 0.75 + 0.75.
#[inline(always)]
fn inverse_two_layers<S: Simd>(modulo: Modulo<S>, roots: &[f64], data: &mut [Lane], node: usize) {
    let [root, left, right] = three_roots::<S>(roots, node);
    let [a, b, c, d] = quarters(data);
    for i in 0..a.len() {
        let (a, b, c, d) = (&mut a[i], &mut b[i], &mut c[i], &mut d[i]);
        let (x0, x1, x2, x3) = (S::load(a), S::load(b), S::load(c), S::load(d));
        let (y0, y1) = (x0.add(x1), modulo.mul(x0.sub(x1), left));
        let (y2, y3) = (x2.add(x3), modulo.mul(x2.sub(x3), right));
        modulo.reduce(y0.add(y2)).store(a);
        y1.add(y3).store(b);
        modulo.mul(y0.sub(y2), root).store(c);
        modulo.mul(y1.sub(y3), root).store(d);
    }
}

/// The twiddle factors of a node and of its children.
#[inline(always)]
fn three_roots<S: Simd>(roots: &[f64], node: usize) -> [S; 3] {
    let right = S::splat(roots[2 * node + 1]);
    [S::splat(roots[node]), S::splat(roots[2 * node]), right]
}

#[inline(always)]
fn quarters(data: &mut [Lane]) -> [&mut [Lane]; 4] {
    let quarter = data.len() / 4;
    let (a, rest) = data.split_at_mut(quarter);
    let (b, rest) = rest.split_at_mut(quarter);
    let (c, d) = rest.split_at_mut(quarter);
    [a, b, c, &mut d[..quarter]]
}
