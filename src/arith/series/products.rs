//! Sums of products of series. Each operand is transformed once for all sums, products are added in
//! transform space, and each sum is transformed back once.

use super::{Digits, Radix, View};
use crate::Result;
use crate::arith::simd::{Buffer, Lane, Modulo, Simd, dispatch};
use crate::arith::transform::{Plan, Transform};

/// Sums of products of shared operands.
#[derive(Default)]
pub(crate) struct Sums<'a> {
    pub(super) operands: Vec<View<'a>>,
    pub(super) sums: Vec<Vec<(usize, usize)>>,
    /// The first operands, already transformed.
    kept: Option<&'a Kept>,
}

/// Transforms of one-row operands, for many products of one length.
pub(crate) struct Kept {
    points: usize,
    by_prime: Vec<Vec<Buffer>>,
}

impl<'a> Sums<'a> {
    /// Sums whose first operands will be those of `kept`.
    pub(crate) fn with_kept(kept: Option<&'a Kept>) -> Self {
        Self { kept, ..Self::default() }
    }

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
    uses: Vec<usize>,
    live: Vec<Option<Buffer>>,
}

impl<'a> Spectra<'a> {
    pub(super) fn new(sums: &'a Sums) -> Self {
        Self { sums, uses: vec![0; sums.operands.len()], live: sums.operands.iter().map(|_| None).collect() }
    }

    /// Convolves modulo the plan's prime. `kept` has the values of the first operands, and `transform`
    /// writes those of any other. `store` gets each sum's coefficients, but for the plan's scale.
    pub(super) fn convolve(
        &mut self,
        plan: &Plan,
        kept: &[Buffer],
        transform: impl Fn(usize, &mut [Lane]) -> Result<()>,
        mut store: impl FnMut(usize, &mut [Lane]),
    ) -> Result<()> {
        for &(a, b) in self.sums.sums.iter().flatten() {
            self.uses[a] += 1;
            self.uses[b] += 1;
        }
        let mut total = Buffer::new(plan.len);
        for (index, pairs) in self.sums.sums.iter().enumerate().filter(|(_, pairs)| !pairs.is_empty()) {
            for (count, &(a, b)) in pairs.iter().enumerate() {
                for operand in [a, b] {
                    if operand >= kept.len() && self.live[operand].is_none() {
                        transform(operand, self.live[operand].insert(Buffer::new(plan.len)))?;
                    }
                }
                let values = |operand: usize| {
                    kept.get(operand).or(self.live[operand].as_ref()).expect("it was just made")
                };
                dispatch!(add_products(
                    plan.modulus,
                    count,
                    count + 1 == pairs.len(),
                    values(a),
                    values(b),
                    &mut total
                ));
                for operand in [a, b] {
                    self.uses[operand] -= 1;
                    self.live[operand].take_if(|_| self.uses[operand] == 0);
                }
            }
            plan.inverse(&mut total);
            store(index, &mut total);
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
    /// Transforms one-row operands for products of up to `points` digits.
    pub(crate) fn keep(&self, operands: &[View], points: usize) -> Result<Kept> {
        let for_prime = |transform: &Transform| {
            let plan = transform.plan(points)?;
            let values = |operand: &View| {
                let mut values = Buffer::new(if operand.is_empty() { 0 } else { plan.len });
                if !operand.is_empty() {
                    self.transform_row(&plan, operand.row(0), &mut values)?;
                }
                Ok(values)
            };
            operands.iter().map(values).collect()
        };
        Ok(Kept { points, by_prime: self.transforms.iter().map(for_prime).collect::<Result<_>>()? })
    }

    /// The sums to `precision` digits, for operands of one row: each lane is multiplied on its own.
    pub(crate) fn lane_products(&self, mut sums: Sums, precision: usize) -> Result<Vec<Digits>> {
        sums.truncate(precision);
        let digits = sums.largest(|operand| operand.len).saturating_sub(1).max(1);
        let points = sums.kept.map_or(digits, |kept| kept.points);
        assert!(digits <= points, "the kept transforms are too short");
        let (known, len) = (digits.min(precision), precision.min(digits + self.carry_len()));
        let allocate = |len| -> Vec<Digits> {
            sums.sums.iter().map(|pairs| Digits::unfilled(usize::from(!pairs.is_empty()), len)).collect()
        };
        let mut results = allocate(len);
        let mut middles = allocate(if self.transforms.len() > 1 { known } else { 0 });
        let mut spectra = Spectra::new(&sums);
        for (index, transform) in self.transforms.iter().enumerate() {
            let (plan, kept) =
                (&transform.plan(points)?, sums.kept.map_or(&[][..], |kept| &kept.by_prime[index]));
            let transform = |operand: usize, values: &mut [Lane]| {
                self.transform_row(plan, sums.operands[operand].row(0), values)
            };
            spectra.convolve(plan, kept, transform, |sum, values| {
                let row = results[sum].rows_mut().next().unwrap_or_default();
                let middle = middles[sum].rows_mut().next().unwrap_or_default();
                self.recombine(index, plan.scale, &mut values[..known], row, middle);
            })?;
        }
        Ok(results)
    }

    fn transform_row(&self, plan: &Plan, row: &[Lane], values: &mut [Lane]) -> Result<()> {
        plan.forward_from(row, values);
        self.control.check()
    }
}
