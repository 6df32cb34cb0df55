//! The SIMD kernels of linear combinations: shifted rows of digits times one-digit factors go in, and their
//! reduced sums come out. The digits are taken a tile at a time, for all sums, so that each source is read
//! from memory once.
//!
//! There are three kernels. [`combine_rows`] is general. [`combine_small_rows`] needs no reduction before
//! the end, which holds for series modulo a small prime. [`combine_panels`] is the same with register
//! blocking, as in a matrix product.

use std::ops::Range;

use crate::simd::{Lane, Modulo, Simd, dispatch};

/// The digits in a tile of the general kernel, few enough that the sources stay in the cache.
const TILE: usize = 32;
/// A term adds at most 2^49 to an accumulator, which is exact up to 2^53.
pub(super) const TERMS_PER_REDUCTION: usize = 14;
/// Terms that cover the same digits are summed this many at a time, with one reduction.
const GROUP: usize = 8;
/// The digits in a tile of [`combine_small_rows`], few enough that the sums stay in registers.
const SMALL_TILE: usize = 16;
/// A panel is this many combinations, which share each load of a source.
pub(super) const PANEL: usize = 4;
/// The digits in a tile of a panel, few enough that its sums stay in registers.
const PANEL_TILE: usize = 6;

/// For each source of a panel, its index and its factor in each combination.
pub(super) type Panel = Vec<(usize, [f64; PANEL])>;

/// One digit for all eight series of a row, or one for each.
#[derive(Clone, Copy)]
pub(super) enum Factor<'a> {
    Scalar(f64),
    PerLane(&'a Lane),
}

impl Factor<'_> {
    #[inline(always)]
    fn load<S: Simd>(self) -> S {
        match self {
            Self::Scalar(factor) => S::splat(factor),
            Self::PerLane(factors) => S::load(factors),
        }
    }
}

/// factor · base^shift · row.
pub(super) struct RowTerm<'a> {
    pub(super) row: &'a [Lane],
    pub(super) factor: Factor<'a>,
    pub(super) shift: usize,
}

impl RowTerm<'_> {
    /// The positions in `tile` at which the term has digits.
    #[inline(always)]
    fn span(&self, tile: Range<usize>) -> Range<usize> {
        tile.start.max(self.shift)..tile.end.min(self.shift + self.row.len())
    }
}

/// [`combine_rows`] without carries, for digits and factors so small that whole sums are exact.
pub(super) fn combine_small_rows(base: u64, jobs: &mut [(Vec<RowTerm>, &mut [Lane])]) {
    dispatch!(combine_small_tiles(base as f64, jobs));
}

/// The same for panels, each with its output rows. A source is a row and its shift.
pub(super) fn combine_panels(
    base: u64,
    sources: &[(&[Lane], usize)],
    panels: &mut [(&Panel, [&mut [Lane]; PANEL])],
) {
    dispatch!(combine_panel_tiles(base as f64, sources, panels));
}

#[inline(always)]
fn combine_small_tiles<S: Simd>(base: f64, jobs: &mut [(Vec<RowTerm>, &mut [Lane])]) {
    let modulo = Modulo::<S>::new(base);
    let longest = jobs.iter().map(|job| job.1.len()).max().unwrap_or(0);
    for start in (0..longest).step_by(SMALL_TILE) {
        for (terms, target) in jobs.iter_mut().filter(|job| job.1.len() > start) {
            let mut sums = [[S::splat(0.0); SMALL_TILE]];
            for term in terms.iter() {
                add_small_term(&mut sums, [term.factor.load()], (term.row, term.shift), start);
            }
            store_small_sums(modulo, &sums[0], target, start);
        }
    }
}

#[inline(always)]
fn combine_panel_tiles<S: Simd>(
    base: f64,
    sources: &[(&[Lane], usize)],
    panels: &mut [(&Panel, [&mut [Lane]; PANEL])],
) {
    let modulo = Modulo::<S>::new(base);
    let longest = panels.iter().flat_map(|panel| &panel.1).map(|target| target.len()).max().unwrap_or(0);
    for start in (0..longest).step_by(PANEL_TILE) {
        // The hardware prefetcher cannot follow so many rows, so prefetch their next tiles between the
        // terms.
        let mut upcoming = sources.iter().map(|source| source.0.as_ptr().wrapping_add(start + PANEL_TILE));
        for (panel, targets) in panels.iter_mut() {
            let mut sums = [[S::splat(0.0); PANEL_TILE]; PANEL];
            for (index, &(source, [a, b, c, d])) in panel.iter().enumerate() {
                if index % 2 == 0
                    && let Some(tile) = upcoming.next()
                {
                    for position in 0..PANEL_TILE {
                        S::prefetch(tile.wrapping_add(position));
                    }
                }
                add_small_term(
                    &mut sums,
                    [S::splat(a), S::splat(b), S::splat(c), S::splat(d)],
                    sources[source],
                    start,
                );
            }
            for (sums, target) in sums.iter().zip(targets) {
                store_small_sums(modulo, sums, target, start);
            }
        }
    }
}

/// Adds the digits of a shifted row, from `start` on, to each tile of sums with its factor. A tile that
/// overlaps an end of the row is padded with zeros.
#[inline(always)]
fn add_small_term<S: Simd, const LEN: usize, const COUNT: usize>(
    sums: &mut [[S; LEN]; COUNT],
    factors: [S; COUNT],
    (row, shift): (&[Lane], usize),
    start: usize,
) {
    let (first, mut edge) = (start.wrapping_sub(shift), None);
    let digits = match row.get(first..).and_then(<[Lane]>::first_chunk::<LEN>) {
        Some(digits) => digits,
        None if start + LEN <= shift || start >= shift + row.len() => return,
        None => {
            let edge = edge.insert([Lane::ZERO; LEN]);
            for (position, digit) in edge.iter_mut().enumerate() {
                S::load(row.get(first.wrapping_add(position)).unwrap_or(&Lane::ZERO)).store(digit);
            }
            edge
        }
    };
    for (position, digit) in digits.iter().enumerate() {
        for (sums, factor) in sums.iter_mut().zip(factors) {
            sums[position] = S::load(digit).mul_add(factor, sums[position]);
        }
    }
}

#[inline(always)]
fn store_small_sums<S: Simd, const LEN: usize>(
    modulo: Modulo<S>,
    sums: &[S; LEN],
    target: &mut [Lane],
    start: usize,
) {
    for (position, sum) in sums.iter().enumerate() {
        if let Some(digit) = target.get_mut(start + position) {
            modulo.reduce(*sum).store(digit);
        }
    }
}

/// Each job is a list of terms, and the row that receives their sum.
pub(super) fn combine_rows(base: u64, carries: bool, jobs: &mut [(Vec<RowTerm>, &mut [Lane])]) {
    dispatch!(combine_tiles(base as f64, carries, jobs));
}

#[inline(always)]
fn combine_tiles<S: Simd>(base: f64, carries: bool, jobs: &mut [(Vec<RowTerm>, &mut [Lane])]) {
    let modulo = Modulo::<S>::new(base);
    let longest = jobs.iter().map(|job| job.1.len()).max().unwrap_or(0);
    // Two digits of carries pass from each tile to the next.
    let mut overflows = vec![[Lane::ZERO; 2]; jobs.len()];
    let (mut tile, mut singles) = ([Lane::ZERO; TILE + 2], Vec::new());
    for start in (0..longest).step_by(TILE) {
        for ((terms, target), overflow) in jobs.iter_mut().zip(&mut overflows) {
            let len = target.len().saturating_sub(start).min(TILE);
            if len == 0 {
                continue;
            }
            let sums = &mut tile[..len + 2];
            sums[..2].copy_from_slice(overflow);
            for sum in &mut sums[2..] {
                S::splat(0.0).store(sum);
            }
            singles.clear();
            let mut rest = &terms[..];
            while let [first, others @ ..] = rest {
                let span = first.span(start..start + len);
                match rest.first_chunk::<GROUP>() {
                    Some(group)
                        if !span.is_empty()
                            && group.iter().all(|term| term.span(start..start + len) == span) =>
                    {
                        accumulate_group(
                            modulo,
                            carries,
                            group,
                            span.clone(),
                            &mut sums[span.start - start..],
                        );
                        rest = &rest[GROUP..];
                    }
                    _ => {
                        singles.extend((!span.is_empty()).then_some((terms.len() - rest.len(), span)));
                        rest = others;
                    }
                }
            }
            let mut unreduced = 0;
            for (index, span) in &singles {
                let (term, from, to) = (&terms[*index], span.start, span.end);
                if unreduced == TERMS_PER_REDUCTION {
                    reduce(modulo, carries, sums);
                    unreduced = 0;
                }
                unreduced += 1;
                let digits = &term.row[from - term.shift..to - term.shift];
                accumulate(modulo, carries, term.factor, digits, &mut sums[from - start..]);
            }
            reduce(modulo, carries, sums);
            for (target, sum) in target[start..start + len].iter_mut().zip(sums.iter()) {
                S::load(sum).store(target);
            }
            overflow.copy_from_slice(&sums[len..]);
        }
    }
}

/// Adds a group of terms with one reduction for each digit, at half the cost of reducing each product.
///
/// The sum is kept exactly as `high` + `low`. `high` starts at 1.5·2^102, so adding a product rounds it to
/// a multiple of 2^50, and a fused multiply-add recovers the error for `low`. The eight errors add up to at
/// most 2^52. `sums` is reduced on the way in and out.
#[inline(always)]
fn accumulate_group<S: Simd>(
    modulo: Modulo<S>,
    carries: bool,
    group: &[RowTerm; GROUP],
    span: Range<usize>,
    sums: &mut [Lane],
) {
    // `keep` is 1 or 0, and multiplies each carry in place of a branch.
    let (offset, keep) = (S::splat((3u128 << 101) as f64), S::splat(f64::from(carries)));
    let (mut rows, mut factors, len) = ([&[][..]; GROUP], [offset; GROUP], span.len());
    for (k, term) in group.iter().enumerate() {
        rows[k] = &term.row[span.start - term.shift..][..len];
        factors[k] = term.factor.load();
    }
    let (sums, beyond) = sums.split_at_mut(len);
    let mut carry = S::splat(0.0);
    for (position, sum) in sums.iter_mut().enumerate() {
        let (mut high, mut low) = (offset, S::load(sum));
        for k in 0..GROUP {
            let digit = S::load(&rows[k][position]);
            let next = digit.mul_add(factors[k], high);
            (high, low) = (next, low.add(digit.mul_add(factors[k], high.sub(next))));
        }
        let (quotient, remainder) = modulo.divide(high.sub(offset));
        let (overflow, digit) = modulo.divide(carry.mul_add(keep, low.add(remainder)));
        digit.store(sum);
        carry = quotient.add(overflow);
    }
    let (overflow, digit) = modulo.divide(carry.mul_add(keep, S::load(&beyond[0])));
    digit.store(&mut beyond[0]);
    overflow.mul_add(keep, S::load(&beyond[1])).store(&mut beyond[1]);
}

/// Adds one term to `sums`, which it leaves unreduced.
#[inline(always)]
fn accumulate<S: Simd>(modulo: Modulo<S>, carries: bool, factor: Factor, digits: &[Lane], sums: &mut [Lane]) {
    let factor = match factor {
        Factor::Scalar(unit) if unit.abs() == 1.0 => {
            for (sum, digit) in sums.iter_mut().zip(digits) {
                S::load(digit).mul_add(S::splat(unit), S::load(sum)).store(sum);
            }
            return;
        }
        _ => factor.load::<S>(),
    };
    if carries {
        let mut carry = S::splat(0.0);
        for (sum, digit) in sums.iter_mut().zip(digits) {
            let (high, low) = modulo.divide_product(S::load(digit), factor);
            S::load(sum).add(carry).add(low).store(sum);
            carry = high;
        }
        S::load(&sums[digits.len()]).add(carry).store(&mut sums[digits.len()]);
    } else {
        for (sum, digit) in sums.iter_mut().zip(digits) {
            S::load(sum).add(modulo.mul(S::load(digit), factor)).store(sum);
        }
    }
}

/// Reduces each digit. A carry moves one place and is not propagated further, which is why a digit can
/// exceed half the base by a few units.
#[inline(always)]
fn reduce<S: Simd>(modulo: Modulo<S>, carries: bool, sums: &mut [Lane]) {
    let (keep, mut carry) = (S::splat(f64::from(carries)), S::splat(0.0));
    for sum in sums {
        let (high, low) = modulo.divide(S::load(sum));
        carry.mul_add(keep, low).store(sum);
        carry = high;
    }
}
