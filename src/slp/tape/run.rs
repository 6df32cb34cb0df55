//! Evaluation of a tape on series.

use std::collections::HashMap;

use super::{Slot, Step, Tape, Term, copied_slot};
use crate::Result;
use crate::arith::Lane;
use crate::arith::series::{Digits, Radix, SeriesRing, Sums, View};

/// Memory for the combinations that are formed together before they are multiplied.
const FACTOR_BYTES: usize = 8 << 20;
const FEWEST_FACTORS: usize = 8;
/// A coefficient with more digits is multiplied through transforms, not digit by digit.
const LONG_COEFFICIENT: usize = 128;

/// A tape's coefficients as digits of one radix.
pub(crate) struct Coefficients(Vec<Vec<f64>>);

/// The values of one evaluation.
pub(crate) struct Values<'a> {
    tape: &'a Tape,
    ring: &'a SeriesRing<'a>,
    coefficients: &'a Coefficients,
    shifts: Vec<usize>,
    inputs: &'a [Digits],
    steps: Vec<Option<Digits>>,
}

impl Tape {
    pub(crate) fn coefficients(&self, radix: &Radix) -> Result<Coefficients> {
        let digits = |coefficient| radix.control.check().map(|()| radix.digits_of(coefficient));
        Ok(Coefficients(self.coefficients.iter().map(digits).collect::<Result<_>>()?))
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
        let steps = self.steps.iter().map(|_| None).collect();
        let mut values = Values { tape: self, ring, coefficients, shifts, inputs, steps };
        for batch in &self.batches {
            let precision = if batch.coarse { coarse } else { fine };
            let most = (FACTOR_BYTES / (ring.rows() * precision * size_of::<Lane>())).max(FEWEST_FACTORS);
            let mut factors = 0;
            let together = |&index: &usize, _: &usize| {
                factors += self.steps[index].products.len();
                factors < most || std::mem::take(&mut factors) == 0
            };
            for indices in batch.steps.chunk_by(together) {
                let steps: Vec<&Step> = indices.iter().map(|&index| &self.steps[index]).collect();
                for (&index, value) in indices.iter().zip(values.compute(&steps, precision)?) {
                    values.steps[index] = Some(value);
                }
            }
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

    fn compute(&self, steps: &[&Step], precision: usize) -> Result<Vec<Digits>> {
        let mut products = self.products(steps, precision)?;
        let unfinished: Vec<usize> = (0..steps.len()).filter(|&i| !steps[i].linear.is_empty()).collect();
        let sums = unfinished.iter().map(|&i| (&steps[i].linear[..], Some(products[i].view())));
        let totals = self.combine(&sums.collect::<Vec<_>>(), precision)?;
        unfinished.into_iter().zip(totals).for_each(|(i, total)| products[i] = total);
        for (step, value) in steps.iter().zip(&mut products) {
            if let (Some((slot, exponent)), Some(modulus)) = (step.raised, self.ring.modulus()) {
                *value = self.ring.radix.raised(self.view(slot), modulus.degree(), exponent, precision)?;
            }
        }
        Ok(products)
    }

    fn products(&self, steps: &[&Step], precision: usize) -> Result<Vec<Digits>> {
        let pairs = || steps.iter().flat_map(|step| &step.products);
        if pairs().next().is_none() {
            return Ok(steps.iter().map(|_| Digits::zeros(0, 0)).collect());
        }
        let (mut combinations, mut numbers) = (Vec::new(), HashMap::new());
        for (_, terms) in pairs().filter(|(_, terms)| copied_slot(terms).is_none()) {
            numbers.entry(&terms[..]).or_insert_with(|| {
                combinations.push((&terms[..], None));
                combinations.len() - 1
            });
        }
        let factors = self.combine(&combinations, precision)?;
        let (mut sums, mut operands) = (Sums::default(), HashMap::new());
        sums.operands(factors.iter().map(Digits::view));
        for step in steps {
            let mut operand =
                |slot: Slot| *operands.entry(slot).or_insert_with(|| sums.operand(self.view(slot)));
            let pair = |(giant, terms): &(Slot, Vec<Term>)| {
                (operand(*giant), copied_slot(terms).map_or_else(|| numbers[&terms[..]], &mut operand))
            };
            let pairs: Vec<_> = step.products.iter().map(pair).collect();
            sums.push(pairs);
        }
        self.ring.products(sums, precision)
    }

    /// The sum of each list of terms and its extra summand.
    fn combine(&self, sums: &[(&[Term], Option<View>)], precision: usize) -> Result<Vec<Digits>> {
        let long_parts: Vec<_> =
            sums.iter().map(|sum| self.long_part(sum.0, precision)).collect::<Result<_>>()?;
        let mut combinations = Vec::new();
        for ((terms, extra), long_part) in sums.iter().zip(&long_parts) {
            let summands = extra.iter().copied().chain(long_part.as_ref().map(Digits::view));
            let mut combination: Vec<_> = summands.map(|summand| summand.times(1.0, 0)).collect();
            let short = || {
                terms
                    .iter()
                    .filter(|term| !self.is_long(term))
                    .map(|term| (term, &self.coefficients.0[term.coefficient]))
            };
            for position in 0..short().map(|(_, digits)| digits.len()).max().unwrap_or(0) {
                let digit = |(term, digits): (&Term, &Vec<f64>)| {
                    Some(
                        self.view(term.slot)
                            .times(*digits.get(position)?, self.shifts[term.shift] + position),
                    )
                };
                combination.extend(short().filter_map(digit));
            }
            combinations.push(combination);
        }
        self.ring.radix.combine(&combinations, precision)
    }

    fn is_long(&self, term: &Term) -> bool {
        self.coefficients.0[term.coefficient].len() > LONG_COEFFICIENT
    }

    /// The sum of the terms with long coefficients. Those are P-adic, so no power of T comes with them.
    fn long_part(&self, terms: &[Term], precision: usize) -> Result<Option<Digits>> {
        let long: Vec<&Term> = terms.iter().filter(|term| self.is_long(term)).collect();
        if long.is_empty() {
            return Ok(None);
        }
        let constant = |term: &&Term| Digits::constant(&self.coefficients.0[term.coefficient]);
        let constants: Vec<Digits> = long.iter().map(constant).collect();
        let mut sums = Sums::default();
        let sources = sums.operands(long.iter().map(|term| self.view(term.slot)));
        let sources_rows = long.iter().map(|term| self.view(term.slot).rows).max().unwrap_or(0);
        let factors = sums.operands(constants.iter().map(Digits::view));
        sums.push(sources.into_iter().zip(factors));
        Ok(self.ring.radix.polynomial_products(sums, sources_rows, precision)?.pop())
    }
}
