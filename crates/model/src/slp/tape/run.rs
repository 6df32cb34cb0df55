//! Evaluation of a tape in a ring of series: the values of the unknowns go in, and those of its polynomials
//! come out.

use kernels::series::{Digits, DotProducts, Radix, SeriesRing, Source, View, Weights};
use runtime::Result;

use super::{Batch, Combinations, Slot, Tape};

/// A tape's coefficients in one radix: for each batch, those of its factors and of its totals.
pub struct Coefficients(Vec<[Weights; 2]>);

/// The values of one evaluation.
pub struct Values<'a> {
    tape: &'a Tape,
    ring: &'a SeriesRing<'a>,
    shifts: Vec<usize>,
    inputs: &'a [Digits],
    /// Each with its precision.
    steps: Vec<Option<(Digits, usize)>>,
    /// The fine one, which the inputs have, and the coarse one.
    precisions: [usize; 2],
}

impl Tape {
    pub fn coefficients(&self, radix: &Radix) -> Result<Coefficients> {
        let digits = |coefficient| radix.control.check().map(|()| radix.digits_of(coefficient));
        let digits: Vec<Vec<f64>> = self.coefficients.iter().map(digits).collect::<Result<_>>()?;
        let weights = |combinations: &Combinations| {
            let term = |&(source, coefficient): &(usize, usize)| (source, &digits[coefficient][..]);
            radix.weights(
                &combinations.terms.iter().map(|terms| terms.iter().map(term).collect()).collect::<Vec<_>>(),
            )
        };
        let of_batch =
            |batch: &Batch| radix.control.check().map(|()| [&batch.factors, &batch.totals].map(weights));
        self.batches.iter().map(of_batch).collect::<Result<_>>().map(Coefficients)
    }

    /// Evaluates the outputs to `fine` and `coarse` digits. `valuations` has the exponent of T for each of
    /// the circuit's shifts; missing ones are 0.
    pub fn evaluate<'a>(
        &'a self,
        ring: &'a SeriesRing,
        coefficients: &Coefficients,
        valuations: &[usize],
        inputs: &'a [Digits],
        [fine, coarse]: [usize; 2],
    ) -> Result<Values<'a>> {
        let power = |&(shift, exponent): &(u32, u32)| {
            valuations.get(shift as usize).unwrap_or(&0) * exponent as usize
        };
        let shifts = self.shifts.iter().map(|shift| shift.iter().map(power).sum()).collect();
        let steps = (0..self.steps).map(|_| None).collect();
        let mut values = Values { tape: self, ring, shifts, inputs, steps, precisions: [fine, coarse] };
        let mut is_coarse = false;
        for (batch, [factors, totals]) in self.batches.iter().zip(&coefficients.0) {
            let precision = if batch.coarse { coarse } else { fine };
            if batch.coarse && !std::mem::replace(&mut is_coarse, true) {
                values.shorten(coarse)?;
            }
            if !batch.products.is_empty() {
                let products = values.products(batch, factors, precision)?;
                values.store(batch.products.iter().map(|product| product.0), products, precision);
            }
            let totals = values.combine(&batch.totals, totals, precision)?;
            values.store(batch.finished.iter().copied(), totals, precision);
            batch.expired.iter().for_each(|slot| values.steps[slot - self.first_step] = None);
        }
        Ok(values)
    }
}

impl Values<'_> {
    /// The fine outputs, then the coarse ones. Digits beyond their precision may be present, and wrong.
    pub fn outputs(&self) -> Vec<View<'_>> {
        let output = |(k, &slot)| self.view(slot, self.precisions[usize::from(k >= self.tape.fine_outputs)]);
        self.tape.outputs.iter().enumerate().map(output).collect()
    }

    fn view(&self, slot: Slot, precision: usize) -> View<'_> {
        let (view, own) = match slot.checked_sub(self.tape.first_step) {
            Some(index) => {
                let (value, own) = self.steps[index].as_ref().expect("a slot lives until its last use");
                (value.view(), *own)
            }
            None if slot == 0 => (self.ring.one(), self.precisions[0]),
            None => (self.inputs[slot - 1].view(), self.precisions[0]),
        };
        self.ring.lowered(view, [own, precision])
    }

    fn store(&mut self, slots: impl Iterator<Item = Slot>, values: Vec<Digits>, precision: usize) {
        for (slot, value) in slots.zip(values) {
            self.steps[slot - self.tape.first_step] = Some((value, precision));
        }
    }

    /// Truncates the live values before the coarse steps, to free memory. For values of one row that is not
    /// worth a copy.
    fn shorten(&mut self, precision: usize) -> Result<()> {
        let fine_outputs = &self.tape.outputs[..self.tape.fine_outputs];
        for (slot, value) in (self.tape.first_step..).zip(&mut self.steps).filter(|_| self.ring.rows() > 1) {
            if let Some((value, _)) = value
                .as_mut()
                .filter(|(value, _)| value.view().len > precision && !fine_outputs.contains(&slot))
            {
                *value = self.ring.radix.combine_one(vec![value.view().times(1.0, 0)], precision)?;
            }
        }
        Ok(())
    }

    fn products(&self, batch: &Batch, factors: &Weights, precision: usize) -> Result<Vec<Digits>> {
        let (factors, mut sums) = (self.combine(&batch.factors, factors, precision)?, DotProducts::default());
        sums.operands(
            factors
                .iter()
                .map(Digits::view)
                .chain(batch.operands.iter().map(|&slot| self.view(slot, precision))),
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
        let source = |&super::Source { shift, slot, y_shift }| Source {
            view: self.view(slot, precision),
            shift: self.shifts[shift],
            y_shift,
            coefficients: self.ring.degree(),
        };
        let sources: Vec<Source> = combinations.sources.iter().map(source).collect();
        self.ring.radix.weighted(weights, &sources, self.ring.sum_len(precision))
    }
}
