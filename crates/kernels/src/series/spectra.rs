//! The pointwise stage of [`DotProducts`]: transforms each operand when it is first needed, and multiplies
//! and adds in the transform domain.

use runtime::Result;

use super::DotProducts;
use super::plans::InnerPasses;
use crate::fft::{Complex, Product};
use crate::simd::{Buffer, Lane, Modulo, Prefetcher, Simd, dispatch};

/// This many products are added in one pass over their total.
const SWEEP: usize = 4;

/// The source of operands and the destination of sums: single rows, or a column of a table.
pub(super) trait Endpoints {
    /// Writes the outer part of an operand's transform to `data`. Returns the memory to prefetch for the
    /// next operand.
    fn begin(&mut self, operand: usize, data: &mut [Lane]) -> Result<Prefetcher>;
    /// Finishes the inverse transform in `data`, and stores the sum.
    fn end(&mut self, sum: usize, data: &mut [Lane]);
}

/// One thread's transformed operands. Each lives from its first use to its last, and then its buffer is
/// reused, which keeps the working set in the cache.
pub(super) struct Spectra<'a> {
    sums: &'a DotProducts<'a>,
    inner_passes: InnerPasses<'a>,
    lanes: usize,
    /// The values of the first operands.
    cached: &'a [Buffer],
    /// How often each operand is still to be used.
    uses: Vec<usize>,
    live: Vec<Option<Buffer>>,
    ahead: Prefetcher,
}

impl<'a> Spectra<'a> {
    pub(super) fn new(
        sums: &'a DotProducts,
        inner_passes: InnerPasses<'a>,
        lanes: usize,
        cached: &'a [Buffer],
    ) -> Self {
        let live = sums.operands.iter().map(|_| None).collect();
        Self { sums, inner_passes, lanes, cached, uses: Vec::new(), live, ahead: Prefetcher::NONE }
    }

    /// Forms each sum that is not empty, in order. An operand is read when a sum first needs it.
    pub(super) fn convolve(&mut self, endpoints: &mut impl Endpoints) -> Result<()> {
        self.uses = self.sums.uses();
        for (index, pairs) in self.sums.sums.iter().enumerate() {
            let (mut total, mut rest) = (None, &pairs[..]);
            while !rest.is_empty() {
                let plain =
                    rest.iter().take(SWEEP).take_while(|&&pair| self.single_use(pair).is_none()).count();
                let taken;
                (taken, rest) = rest.split_at(plain.max(1));
                total = Some(match self.single_use(taken[0]) {
                    Some(pair) => self.add_fused_product(pair, total, rest.is_empty(), endpoints)?,
                    None => self.add_stored_products(taken, total, rest.is_empty(), endpoints)?,
                });
                for operand in taken.iter().flat_map(|&(a, b)| [a, b]) {
                    self.uses[operand] -= 1;
                    self.live[operand].take_if(|_| self.uses[operand] == 0);
                }
            }
            total.into_iter().for_each(|mut total| endpoints.end(index, &mut total));
        }
        Ok(())
    }

    /// If one operand is not yet transformed and is needed only here, the pair with that one first. Its
    /// product can be fused into its FFT, so that its values are never stored.
    fn single_use(&self, (a, b): (usize, usize)) -> Option<(usize, usize)> {
        let can_multiply = matches!(self.inner_passes, InnerPasses::Fft(plan) if plan.can_multiply());
        let is_single_use = |operand: usize| self.uses[operand] == 1 && self.values(operand).is_none();
        [(b, a), (a, b)].into_iter().find(|pair| can_multiply && is_single_use(pair.0))
    }

    fn values(&self, operand: usize) -> Option<&[Lane]> {
        self.cached.get(operand).or(self.live[operand].as_ref()).map(|values| &values[..])
    }

    fn begin(&mut self, operand: usize, endpoints: &mut impl Endpoints) -> Result<Buffer> {
        let mut data = Buffer::new(self.lanes);
        self.ahead = endpoints.begin(operand, &mut data)?;
        Ok(data)
    }

    fn transform(&mut self, operand: usize, endpoints: &mut impl Endpoints) -> Result<()> {
        if self.values(operand).is_none() {
            let mut data = self.begin(operand, endpoints)?;
            self.inner_passes.forward(&mut data, &mut self.ahead);
            self.live[operand] = Some(data);
        }
        Ok(())
    }

    /// Adds one fused product to `total`. After the last product of a sum, also runs the core of the
    /// inverse transform.
    fn add_fused_product(
        &mut self,
        (single_use, other): (usize, usize),
        total: Option<Buffer>,
        is_last: bool,
        endpoints: &mut impl Endpoints,
    ) -> Result<Buffer> {
        self.transform(other, endpoints)?;
        let (mut data, mut ahead) = (self.begin(single_use, endpoints)?, self.ahead);
        if let (InnerPasses::Fft(plan), Some(factor)) = (self.inner_passes, self.values(other)) {
            let summand = total.as_ref().map(|total| total.as_chunks().0);
            let product = Product { factor: factor.as_chunks().0, summand, then_inverse: is_last };
            plan.multiply(data.as_chunks_mut().0, &product, &mut ahead);
        }
        Ok(data)
    }

    /// The same for up to [`SWEEP`] products, whose operands are transformed and stored first.
    fn add_stored_products(
        &mut self,
        pairs: &[(usize, usize)],
        total: Option<Buffer>,
        is_last: bool,
        endpoints: &mut impl Endpoints,
    ) -> Result<Buffer> {
        pairs.iter().flat_map(|&(a, b)| [a, b]).try_for_each(|operand| self.transform(operand, endpoints))?;
        let (accumulate, mut factors) = (total.is_some(), [[&[][..]; 2]; SWEEP]);
        for (factors, &(a, b)) in factors.iter_mut().zip(pairs) {
            *factors = [a, b].map(|operand| self.values(operand).expect("it was just made"));
        }
        let mut total = total.unwrap_or_else(|| Buffer::new(self.lanes));
        add_products(self.inner_passes, &factors[..pairs.len()], accumulate, &mut total);
        if is_last {
            self.inner_passes.inverse(&mut total, &mut self.ahead);
        }
        Ok(total)
    }
}

/// Writes the sum of the pointwise products to `total`, or with `accumulate` adds it.
fn add_products(inner_passes: InnerPasses, factors: &[[&[Lane]; 2]], accumulate: bool, total: &mut [Lane]) {
    match (inner_passes, factors.len()) {
        (InnerPasses::Ntt(modulus), _) => {
            dispatch!(add_residue_products(modulus, factors, accumulate, total))
        }
        (InnerPasses::Fft(_), 1) => dispatch!(add_complex_products::<1>(factors, accumulate, total)),
        (InnerPasses::Fft(_), 2) => dispatch!(add_complex_products::<2>(factors, accumulate, total)),
        (InnerPasses::Fft(_), 3) => dispatch!(add_complex_products::<3>(factors, accumulate, total)),
        (InnerPasses::Fft(_), _) => dispatch!(add_complex_products::<SWEEP>(factors, accumulate, total)),
    }
}

/// In units of the prime, a reduced product has magnitude at most 1, and the inverse NTT takes at most 2.
/// So a single product needs no further reduction.
#[inline(always)]
fn add_residue_products<S: Simd>(
    modulus: f64,
    factors: &[[&[Lane]; 2]],
    accumulate: bool,
    total: &mut [Lane],
) {
    let modulo = Modulo::<S>::new(modulus);
    if let ([[a, b]], false) = (factors, accumulate) {
        for ((total, a), b) in total.iter_mut().zip(*a).zip(*b) {
            modulo.mul(S::load(a), S::load(b)).store(total);
        }
        return;
    }
    for (index, total) in total.iter_mut().enumerate() {
        let mut sum = if accumulate { S::load(total) } else { S::splat(0.0) };
        for [a, b] in factors {
            sum = sum.add(modulo.mul(S::load(&a[index]), S::load(&b[index])));
        }
        modulo.reduce(sum).store(total);
    }
}

#[inline(always)]
fn add_complex_products<S: Simd, const COUNT: usize>(
    factors: &[[&[Lane]; 2]],
    accumulate: bool,
    total: &mut [Lane],
) {
    let total = total.as_chunks_mut().0;
    let mut pairs = [[&[][..]; 2]; COUNT];
    for (pairs, [a, b]) in pairs.iter_mut().zip(&factors[..COUNT]) {
        *pairs = [&a.as_chunks().0[..total.len()], &b.as_chunks().0[..total.len()]];
    }
    for (index, total) in total.iter_mut().enumerate() {
        let mut sum = Complex::<S>::load(if accumulate { total } else { &[Lane::ZERO; 2] });
        for [a, b] in pairs {
            sum = Complex::load(&a[index]).mul_add(Complex::load(&b[index]), sum);
        }
        sum.store(total);
    }
}
