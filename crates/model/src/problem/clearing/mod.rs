//! Clearing denominators: a program's rational functions go in, and polynomials come out, with the factors that
//! must not vanish.
//!
//! Away from the zeros of those factors, each polynomial is its function times a unit. So points and their
//! multiplicities stay as they are.

mod factored;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use factored::{Factored, Fractions, Powers, merged};
use kernels::matrix::transposed;
use runtime::{Control, Result};

use super::Objective;
use crate::slp::{Op, Operations};
use crate::{Node, Program};

/// Its methods take indices in the source, and give indices in the target.
pub(super) struct Clearing<'a> {
    source: &'a Program,
    fractions: Fractions<'a>,
    /// The copy of each operation that has no division.
    copies: Vec<Node>,
    /// The values of the others.
    quotients: BTreeMap<u32, Factored>,
    nonzero: BTreeSet<u32>,
}

impl<'a> Clearing<'a> {
    /// Evaluates `outputs` in `target`, which has the same variables, and the `nonzero` factors known so far.
    pub(super) fn new(
        source: &'a Program,
        outputs: &[u32],
        target: Program,
        nonzero: &[u32],
        control: Option<&'a Control>,
    ) -> Result<Self> {
        let variables = target.variable_nodes();
        let uses = source.operations.use_counts(outputs.iter().copied());
        let mut clearing = Self {
            source,
            fractions: Fractions::new(target, control),
            copies: vec![variables[0]; uses.len()],
            quotients: BTreeMap::new(),
            nonzero: nonzero.iter().copied().collect(),
        };
        // Met first, the known factors stand for the sums that equal them.
        for &factor in nonzero {
            clearing.fractions.split(clearing.fractions.program.node(factor))?;
        }
        for (&op, index) in source.operations.ops.iter().zip(0..).filter(|op| uses[op.1 as usize] > 0) {
            clearing.fractions.spend(0)?;
            if source.divides(source.node(index)) {
                let quotient = clearing.quotient(op)?;
                clearing.quotients.insert(index, quotient);
                continue;
            }
            let target = &mut clearing.fractions.program;
            clearing.copies[index as usize] = match op {
                Op::Variable(position) => variables[position as usize],
                Op::Constant(position) => {
                    target.rational(source.operations.constants[position as usize].clone())?
                }
                _ => target.repeat(op, |operand| clearing.copies[operand as usize])?,
            };
        }
        Ok(clearing)
    }

    /// The target's operations, and those that must not vanish.
    pub(super) fn finish(self) -> (Operations, Vec<u32>) {
        (self.fractions.program.operations, self.nonzero.into_iter().collect())
    }

    fn quotient(&mut self, op: Op) -> Result<Factored> {
        let operands: Vec<_> =
            op.operands().map(|operand| self.value(operand as u32)).collect::<Result<_>>()?;
        match op {
            Op::Reciprocal(denominator) => {
                self.exclude_zeros(denominator)?;
                self.fractions.pow(&operands[0], -1)
            }
            Op::Pow(_, exponent) => self.fractions.pow(&operands[0], exponent.into()),
            Op::Mul(..) => self.fractions.mul(&operands[0], &operands[1]),
            _ => self.linear(op, &operands),
        }
    }

    /// Applies a sum, a difference or a negation.
    fn linear(&mut self, op: Op, operands: &[Factored]) -> Result<Factored> {
        match op {
            Op::Add(..) => self.fractions.add(&operands[0], &operands[1]),
            Op::Sub(..) => {
                let negated = self.fractions.scale(&operands[1], -1)?;
                self.fractions.add(&operands[0], &negated)
            }
            _ => self.fractions.scale(&operands[0], -1),
        }
    }

    fn value(&mut self, index: u32) -> Result<Factored> {
        match self.quotients.get(&index) {
            Some(quotient) => Ok(quotient.clone()),
            None => self.fractions.split(self.copies[index as usize]),
        }
    }

    /// Records that the function must not vanish. The factors of its denominator are on record already.
    pub(super) fn exclude_zeros(&mut self, index: u32) -> Result<()> {
        let value = self.value(index)?;
        if self.fractions.is_zero(&value) {
            self.nonzero.insert(self.fractions.polynomial(&value)?.index);
        }
        self.nonzero.extend(value.powers.keys());
        Ok(())
    }

    fn denominator(&self, index: u32) -> Powers {
        self.quotients.get(&index).map(Factored::denominator).unwrap_or_default()
    }

    /// The function times a multiple of its denominator. A polynomial stays as it is written.
    fn times(&mut self, index: u32, multiple: &Powers) -> Result<u32> {
        let product = match self.quotients.get(&index) {
            Some(quotient) => self.fractions.polynomial(&quotient.times(multiple))?,
            None => {
                let multiple = self.fractions.product(multiple)?;
                self.fractions.program.mul(self.copies[index as usize], multiple)?
            }
        };
        Ok(product.index)
    }

    pub(super) fn numerators(&mut self, indices: &[u32]) -> Result<Vec<u32>> {
        indices.iter().map(|&index| self.times(index, &self.denominator(index))).collect()
    }

    /// The function times the least square that clears it.
    pub(super) fn with_same_sign(&mut self, index: u32) -> Result<u32> {
        let mut square = self.denominator(index);
        square.values_mut().for_each(|exponent| *exponent += *exponent % 2);
        self.times(index, &square)
    }

    /// A matrix whose minors of size `most` + 1 generate the same ideal. Its rows are cleared, or its columns if
    /// that gives lower degrees, as it does for the row (u_1/x_1, ..., u_n/x_n) of a likelihood problem.
    pub(super) fn matrix(&mut self, rows: &[Vec<u32>], most: usize) -> Result<Vec<Vec<u32>>> {
        if most == 0 {
            return rows.iter().map(|row| self.numerators(row)).collect();
        }
        let columns = transposed(rows);
        let (by_rows, by_columns) = (self.common_denominators(rows)?, self.common_denominators(&columns)?);
        if self.added_degree(&columns, &by_columns) < self.added_degree(rows, &by_rows) {
            return Ok(transposed(&self.scaled(&columns, &by_columns)?));
        }
        self.scaled(rows, &by_rows)
    }

    fn common_denominators(&mut self, lines: &[Vec<u32>]) -> Result<Vec<Powers>> {
        let common = |line: &Vec<u32>| {
            let denominators: Vec<_> = line.iter().map(|&entry| self.denominator(entry)).collect();
            self.least_common_multiple(&denominators)
        };
        lines.iter().map(common).collect()
    }

    fn least_common_multiple(&mut self, list: &[Powers]) -> Result<Powers> {
        list.iter().try_fold(Powers::new(), |common, powers| {
            self.fractions.spend(common.len() + powers.len())?;
            Ok(merged(&common, powers, i64::max))
        })
    }

    fn added_degree(&self, lines: &[Vec<u32>], multiples: &[Powers]) -> f64 {
        let degree = |(&factor, &exponent)| self.fractions.program.degree(factor) as f64 * exponent as f64;
        lines[0].len() as f64 * multiples.iter().flatten().map(degree).sum::<f64>()
    }

    fn scaled(&mut self, lines: &[Vec<u32>], multiples: &[Powers]) -> Result<Vec<Vec<u32>>> {
        let scaled = |(line, multiple): (&Vec<u32>, _)| {
            line.iter().map(|&entry| self.times(entry, multiple)).collect()
        };
        lines.iter().zip(multiples).map(scaled).collect()
    }

    pub(super) fn objective(&mut self, index: u32) -> Result<Objective> {
        let denominator = self.denominator(index);
        let numerator = self.times(index, &denominator)?;
        if denominator.is_empty() {
            return Ok(Objective::polynomial(numerator));
        }
        let gradient = self.gradient(index)?;
        let common =
            self.least_common_multiple(&gradient.iter().map(Factored::denominator).collect::<Vec<_>>())?;
        let cleared = |entry: &Factored| Ok(self.fractions.polynomial(&entry.times(&common))?.index);
        let gradient = gradient.iter().map(cleared).collect::<Result<_>>()?;
        let quotient = Some((self.fractions.product(&denominator)?.index, gradient));
        Ok(Objective { quotient, ..Objective::polynomial(numerator) })
    }

    /// An objective with a given row in the place of its gradient.
    pub(super) fn objective_with_gradient(&mut self, index: u32, row: Vec<u32>) -> Result<Objective> {
        let (denominator, rows) = (self.denominator(index), [row]);
        let common = self.common_denominators(&rows)?;
        let quotient =
            Some((self.fractions.product(&denominator)?.index, self.scaled(&rows, &common)?.concat()));
        Ok(Objective { quotient, ..Objective::polynomial(self.times(index, &denominator)?) })
    }

    /// Differentiates the outer sum term by term, and each term by its logarithmic derivative, so that the exponent
    /// of a factor in the denominator rises by one at most.
    fn gradient(&mut self, index: u32) -> Result<Vec<Factored>> {
        let (mut sums, mut terms, mut pending) = (BTreeMap::new(), BTreeMap::new(), BTreeSet::from([index]));
        while let Some(index) = pending.pop_last() {
            match self.source.operations.ops[index as usize] {
                op @ (Op::Add(..) | Op::Sub(..) | Op::Neg(_)) if self.quotients.contains_key(&index) => {
                    pending.extend(op.operands().map(|operand| operand as u32));
                    sums.insert(index, op);
                }
                _ => drop(terms.insert(index, self.value(index)?)),
            }
        }
        let factors: Vec<u32> = terms.values().flat_map(|term| term.powers.keys().copied()).collect();
        let mut gradient = Vec::new();
        for variable in self.fractions.program.variable_nodes() {
            let of_factors = self.fractions.program.derivatives(&factors, variable)?;
            self.fractions.spend(of_factors.len())?;
            let mut derivatives = BTreeMap::new();
            for (&index, term) in &terms {
                derivatives.insert(index as usize, self.fractions.derivative(term, &of_factors)?);
            }
            for (&index, &op) in &sums {
                let operands: Vec<_> = op.operands().map(|operand| derivatives[&operand].clone()).collect();
                derivatives.insert(index as usize, self.linear(op, &operands)?);
            }
            gradient.push(derivatives[&(index as usize)].clone());
        }
        Ok(gradient)
    }
}
