//! Sums of products of series. Each operand is transformed once for all sums, products are added in
//! transform space, and each sum is transformed back once.

use super::{Digits, Radix, View};
use crate::Result;
use crate::arith::simd::{Buffer, Lane, Modulo, Simd, dispatch};
use crate::arith::transform::Plan;

/// Sums of products of shared operands.
#[derive(Default)]
pub(crate) struct Sums<'a> {
    pub(super) operands: Vec<View<'a>>,
    pub(super) sums: Vec<Vec<(usize, usize)>>,
}

impl<'a> Sums<'a> {
    /// Registers an operand, and returns its number.
    pub(crate) fn operand(&mut self, view: View<'a>) -> usize {
        self.operands.push(view);
        self.operands.len() - 1
    }

    pub(crate) fn operands(&mut self, views: impl IntoIterator<Item = View<'a>>) -> Vec<usize> {
        views.into_iter().map(|view| self.operand(view)).collect()
    }

    /// Asks for the sum of the products of these pairs of operands.
    pub(crate) fn push(&mut self, pairs: impl IntoIterator<Item = (usize, usize)>) {
        let non_zero =
            |&(a, b): &(usize, usize)| !self.operands[a].is_empty() && !self.operands[b].is_empty();
        self.sums.push(pairs.into_iter().filter(non_zero).collect());
    }

    /// The products of `factor` with each of `others`.
    pub(crate) fn multiples(factor: View<'a>, others: impl IntoIterator<Item = View<'a>>) -> Self {
        let mut sums = Self::default();
        let factor = sums.operand(factor);
        for other in sums.operands(others) {
            sums.push([(factor, other)]);
        }
        sums
    }

    pub(super) fn truncate(&mut self, precision: usize) {
        self.operands.iter_mut().for_each(|operand| *operand = operand.truncated(precision));
    }

    /// The largest `size(a) + size(b)` of a pair.
    pub(super) fn largest(&self, size: impl Fn(View) -> usize) -> usize {
        let pairs = self.sums.iter().flatten();
        pairs.map(|&(a, b)| size(self.operands[a]) + size(self.operands[b])).max().unwrap_or(0)
    }

    /// Splits the sums into runs that each have at most `most` operands and sums, if they can.
    pub(super) fn into_runs(self, most: usize) -> Vec<Self> {
        let mut runs = vec![Self::default()];
        let mut places = vec![(usize::MAX, 0); self.operands.len()];
        for pairs in &self.sums {
            let last = runs.len() - 1;
            let new = pairs.iter().flat_map(|&(a, b)| [a, b]).filter(|&a| places[a].0 != last).count();
            if !runs[last].sums.is_empty()
                && runs[last].operands.len() + new + 2 * runs[last].sums.len() >= most
            {
                runs.push(Self::default());
            }
            let last = runs.len() - 1;
            let mut place = |operand: usize| {
                if places[operand].0 != last {
                    places[operand] = (last, runs[last].operand(self.operands[operand]));
                }
                places[operand].1
            };
            let pairs: Vec<_> = pairs.iter().map(|&(a, b)| (place(a), place(b))).collect();
            runs[last].sums.push(pairs);
        }
        runs
    }
}

/// One thread's transformed operands. Each lives from its first use to its last, and its space is
/// used again, which keeps the working set in the cache.
pub(super) struct Spectra<'a> {
    sums: &'a Sums<'a>,
    len: usize,
    uses: Vec<usize>,
    live: Vec<Option<Buffer>>,
    free: Vec<Buffer>,
    total: Buffer,
}

impl<'a> Spectra<'a> {
    pub(super) fn new(sums: &'a Sums, len: usize) -> Self {
        let (uses, live) = (vec![0; sums.operands.len()], sums.operands.iter().map(|_| None).collect());
        Self { sums, len, uses, live, free: Vec::new(), total: Buffer::new(len) }
    }

    /// Convolves modulo the plan's prime. `load` writes an operand's coefficients and says how many;
    /// `store` gets each sum's `points` coefficients, times the plan's length.
    pub(super) fn convolve(
        &mut self,
        plan: &Plan,
        points: usize,
        load: impl Fn(usize, &mut [Lane]) -> usize,
        mut store: impl FnMut(usize, &mut [Lane]) -> Result<()>,
    ) -> Result<()> {
        for &(a, b) in self.sums.sums.iter().flatten() {
            self.uses[a] += 1;
            self.uses[b] += 1;
        }
        for (index, pairs) in self.sums.sums.iter().enumerate().filter(|(_, pairs)| !pairs.is_empty()) {
            for (count, &(a, b)) in pairs.iter().enumerate() {
                for operand in [a, b] {
                    self.live[operand].get_or_insert_with(|| {
                        let mut spectrum = self.free.pop().unwrap_or_else(|| Buffer::new(self.len));
                        let terms = load(operand, &mut spectrum);
                        plan.forward(&mut spectrum, terms, points);
                        spectrum
                    });
                }
                if let (Some(a), Some(b)) = (&self.live[a], &self.live[b]) {
                    let last = count + 1 == pairs.len();
                    dispatch!(add_products(plan.modulus, count, last, a, b, &mut self.total[..points]));
                }
                for operand in [a, b] {
                    self.uses[operand] -= 1;
                    self.free.extend(self.live[operand].take_if(|_| self.uses[operand] == 0));
                }
            }
            plan.inverse(&mut self.total, points);
            store(index, &mut self.total[..points])?;
        }
        Ok(())
    }
}

/// Adds the product number `count` of a sum. Each has size at most 1; the total must end at most 2.
#[inline(always)]
fn add_products<S: Simd>(modulus: f64, count: usize, last: bool, a: &[Lane], b: &[Lane], total: &mut [Lane]) {
    let modulo = Modulo::<S>::new(modulus);
    let lanes = total.iter_mut().zip(a).zip(b);
    if count == 0 {
        for ((total, a), b) in lanes {
            modulo.mul(S::load(a), S::load(b)).store(total);
        }
    } else if count % 12 == 11 || (last && count > 1) {
        for ((total, a), b) in lanes {
            modulo.reduce(S::load(total).add(modulo.mul(S::load(a), S::load(b)))).store(total);
        }
    } else {
        for ((total, a), b) in lanes {
            S::load(total).add(modulo.mul(S::load(a), S::load(b))).store(total);
        }
    }
}

impl Radix<'_> {
    /// The sums to `precision` digits, for operands of one row: each lane is multiplied on its own.
    pub(crate) fn lane_products(&self, mut sums: Sums, precision: usize) -> Result<Vec<Digits>> {
        sums.truncate(precision);
        let points = sums.largest(|operand| operand.len).saturating_sub(1).max(1);
        let (known, len) = (points.min(precision), precision.min(points + self.carry_len()));
        let allocate = |len| -> Vec<Digits> {
            sums.sums.iter().map(|pairs| Digits::unfilled(usize::from(!pairs.is_empty()), len)).collect()
        };
        let mut results = allocate(len);
        let mut middles = allocate(if self.transforms.len() > 1 { known } else { 0 });
        let mut spectra = Spectra::new(&sums, points.next_power_of_two());
        let load = |operand: usize, lanes: &mut [Lane]| {
            let row = sums.operands[operand].row(0);
            lanes[..row.len()].copy_from_slice(row);
            row.len()
        };
        for (index, transform) in self.transforms.iter().enumerate() {
            let plan = transform.plan(points)?;
            spectra.convolve(plan, points, load, |sum, values| {
                let row = results[sum].rows_mut().next().unwrap_or_default();
                let middle = middles[sum].rows_mut().next().unwrap_or_default();
                self.recombine(index, plan.scale, &mut values[..known], row, middle);
                if points > 256 { self.control.check() } else { Ok(()) }
            })?;
        }
        Ok(results)
    }
}
