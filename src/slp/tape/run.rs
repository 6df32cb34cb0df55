//! Evaluation of a tape on series.

use super::{Batch, Combinations, Slot, Tape};
use crate::Result;
use crate::arith::LANES;
use crate::arith::series::{Digits, Radix, SeriesRing, Source, Sums, View, Weight, Weights};

/// A coefficient with more digits is multiplied through transforms, not digit by digit.
const LONG_COEFFICIENT: usize = 128;

/// A tape's coefficients as digits of one radix.
pub(crate) struct Coefficients {
    digits: Vec<Vec<f64>>,
    /// For each batch, the short ones of its factors and of its totals.
    weights: Vec<[Weights; 2]>,
}

/// The values of one evaluation.
pub(crate) struct Values<'a> {
    tape: &'a Tape,
    ring: &'a SeriesRing<'a>,
    /// The digits of the coefficients, if any is long.
    long: Option<&'a [Vec<f64>]>,
    shifts: Vec<usize>,
    inputs: &'a [Digits],
    steps: Vec<Option<Digits>>,
}

impl Tape {
    pub(crate) fn coefficients(&self, radix: &Radix) -> Result<Coefficients> {
        let digits = |coefficient| radix.control.check().map(|()| radix.digits_of(coefficient));
        let digits: Vec<Vec<f64>> = self.coefficients.iter().map(digits).collect::<Result<_>>()?;
        let short_weights = |terms: &Vec<(usize, usize)>| {
            let short = terms.iter().filter(|term| digits[term.1].len() <= LONG_COEFFICIENT);
            let mut weights: Vec<Weight> = Vec::new();
            for &(source, coefficient) in short {
                weights.extend((0..).zip(&digits[coefficient]).map(|(position, &digit)| Weight {
                    source,
                    position,
                    digit,
                }));
            }
            // Neighbours that reach the same digits are summed together.
            weights.sort_by_key(|weight| weight.position);
            weights
        };
        let of_batch = |batch: &Batch| {
            radix.control.check()?;
            Ok([&batch.factors, &batch.totals]
                .map(|list| radix.weights(list.terms.iter().map(short_weights).collect())))
        };
        Ok(Coefficients { weights: self.batches.iter().map(of_batch).collect::<Result<_>>()?, digits })
    }

    /// `valuations` has the exponent of T for each of the circuit's shifts; missing ones are 0.
    pub(crate) fn evaluate<'a>(
        &'a self,
        ring: &'a SeriesRing,
        coefficients: &'a Coefficients,
        valuations: &[usize],
        inputs: &'a [Digits],
        [fine, coarse]: [usize; 2],
    ) -> Result<Values<'a>> {
        let power = |&(shift, exponent): &(u32, u32)| {
            valuations.get(shift as usize).unwrap_or(&0) * exponent as usize
        };
        let shifts = self.shifts.iter().map(|shift| shift.iter().map(power).sum()).collect();
        let long = Some(&coefficients.digits[..])
            .filter(|all| all.iter().any(|digits| digits.len() > LONG_COEFFICIENT));
        let steps = (0..self.steps).map(|_| None).collect();
        let mut values = Values { tape: self, ring, long, shifts, inputs, steps };
        let mut is_coarse = false;
        for (batch, [factors, totals]) in self.batches.iter().zip(&coefficients.weights) {
            let precision = if batch.coarse { coarse } else { fine };
            if batch.coarse && !std::mem::replace(&mut is_coarse, true) {
                values.shorten(coarse)?;
            }
            if !batch.products.is_empty() {
                let products = values.products(batch, factors, precision)?;
                values.store(batch.products.iter().map(|product| product.0), products);
            }
            let totals = values.combine(&batch.totals, totals, precision)?;
            values.store(batch.finished.iter().copied(), totals);
            batch.expired.iter().for_each(|slot| values.steps[slot - self.first_step] = None);
        }
        Ok(values)
    }
}

impl Values<'_> {
    /// The fine outputs, then the coarse ones. They can have more digits than are right.
    pub(crate) fn outputs(&self) -> Vec<View<'_>> {
        self.tape.outputs.iter().map(|&slot| self.view(slot)).collect()
    }

    fn view(&self, slot: Slot) -> View<'_> {
        match slot.checked_sub(self.tape.first_step) {
            Some(index) => self.steps[index].as_ref().expect("a slot lives until its last use").view(),
            None if slot == 0 => self.ring.one(),
            None => self.inputs[slot - 1].view(),
        }
    }

    fn store(&mut self, slots: impl Iterator<Item = Slot>, values: Vec<Digits>) {
        slots.zip(values).for_each(|(slot, value)| self.steps[slot - self.tape.first_step] = Some(value));
    }

    /// Frees the digits that coarse steps do not read. For eight branches that is not worth a copy.
    fn shorten(&mut self, precision: usize) -> Result<()> {
        let fine_outputs = &self.tape.outputs[..self.tape.fine_outputs];
        for (slot, value) in (self.tape.first_step..).zip(&mut self.steps).filter(|_| self.ring.rows() > 1) {
            if let Some(value) =
                value.as_mut().filter(|value| value.view().len > precision && !fine_outputs.contains(&slot))
            {
                *value = self.ring.radix.combine_one(vec![value.view().times(1.0, 0)], precision)?;
            }
        }
        Ok(())
    }

    fn products(&self, batch: &Batch, factors: &Weights, precision: usize) -> Result<Vec<Digits>> {
        let (factors, mut sums) = (self.combine(&batch.factors, factors, precision)?, Sums::default());
        sums.operands(
            factors.iter().map(Digits::view).chain(batch.operands.iter().map(|&slot| self.view(slot))),
        );
        batch.products.iter().for_each(|(_, pairs)| sums.push(pairs.iter().copied()));
        self.ring.products(sums, precision)
    }

    fn combine(
        &self,
        combinations: &Combinations,
        weights: &Weights,
        precision: usize,
    ) -> Result<Vec<Digits>> {
        if combinations.terms.is_empty() {
            return Ok(Vec::new());
        }
        let source = |&super::Source { shift, slot, raise }| Source {
            view: self.view(slot),
            shift: self.shifts[shift],
            raise,
        };
        let sources: Vec<Source> = combinations.sources.iter().map(source).collect();
        let mut sums = self.ring.radix.weighted(weights, &sources, self.ring.degree(), precision)?;
        if let Some(digits) = self.long {
            for (sum, terms) in sums.iter_mut().zip(&combinations.terms) {
                let terms =
                    terms.iter().map(|&(source, coefficient)| (sources[source], &digits[coefficient][..]));
                self.add_long_terms(
                    sum,
                    terms.filter(|term| term.1.len() > LONG_COEFFICIENT).collect(),
                    precision,
                )?;
            }
        }
        Ok(sums)
    }

    /// Long coefficients are P-adic, so no power of T comes with them.
    fn add_long_terms(&self, sum: &mut Digits, terms: Vec<(Source, &[f64])>, precision: usize) -> Result<()> {
        let Some(raise) = terms.iter().map(|term| term.0.raise).max() else { return Ok(()) };
        let monomials: Vec<Digits> =
            terms.iter().map(|(source, digits)| Digits::monomial(digits, source.raise)).collect();
        let mut products = Sums::default();
        let sources = products.operands(terms.iter().map(|term| term.0.view));
        let factors = products.operands(monomials.iter().map(Digits::view));
        products.push(sources.into_iter().zip(factors));
        let rows = terms
            .iter()
            .map(|term| term.0.view.rows)
            .fold((self.ring.degree() + raise).div_ceil(LANES), usize::max);
        let long = self.ring.radix.polynomial_products(products, rows, precision)?;
        *sum = self
            .ring
            .radix
            .combine_one(vec![sum.view().times(1.0, 0), long[0].view().times(1.0, 0)], precision)?;
        Ok(())
    }
}
