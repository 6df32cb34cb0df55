//! Gröbner traces (Traverso, 1988): the matrices of one run of F4, to be filled again modulo other primes.
//!
//! Pairs and reducers depend on monomials alone. So while each step gives polynomials with the recorded leading
//! monomials and no new terms, reducing the recorded matrices is a run of F4 in its own right.

use kernels::{Prime, Random};
use model::problem::System;
use runtime::{Result, StepError, StepResult};

use crate::expansion::expand;
use crate::f4::{Step, f4};
use crate::monomials::{Id, Monomials};
use crate::polynomials::Polynomials;
use crate::reduction::{MatrixRank, Reduction};
use crate::{Basis, Budget};

const TRACE_MISMATCH: StepError =
    StepError::Unlucky("the Groebner basis took another course than at the first prime");

pub(crate) struct Trace {
    system: System,
    basis: Basis,
    /// The supports of the generators.
    generators: Vec<Vec<Id>>,
    /// `None` if they took too much memory. Each prime then has a run of its own.
    steps: Option<Vec<Step>>,
    /// Where the basis is, in the list of the generators and the polynomials of all steps.
    indices: Vec<usize>,
}

impl Trace {
    /// [`Basis::compute`], with a record.
    pub(crate) fn learn(system: &System, prime: Prime, random: &mut Random, budget: &Budget) -> Result<Self> {
        let mut polynomials = expand(system, Monomials::new(system.variables()), prime, budget)?;
        let (generators, mut steps) = (polynomials.supports.clone(), Some(Vec::new()));
        let indices = f4(&mut polynomials, &mut steps, random, budget)?;
        let basis = Basis::new(polynomials.selected(&indices), budget)?;
        Ok(Self { system: system.clone(), basis, generators, steps, indices })
    }

    /// The basis at the first prime.
    pub(crate) fn basis(&self) -> &Basis {
        &self.basis
    }

    /// The basis at another prime, as sure as that of [`Basis::compute`] and independent of the first. It takes the
    /// recorded matrices if they fit, and tests every one. Its leading monomials may differ from the first's.
    pub(crate) fn witness(&self, prime: Prime, random: &mut Random, budget: &Budget) -> Result<Basis> {
        match self.apply(&self.system, prime, false, random, budget) {
            Err(StepError::Unlucky(_)) => Basis::compute(&self.system, prime, random, budget),
            outcome => Ok(outcome?),
        }
    }

    /// The basis at another prime, sooner. This is no witness, since it skips the matrices that gave nothing before.
    pub(crate) fn replay(&self, prime: Prime, random: &mut Random, budget: &Budget) -> Result<Basis> {
        self.replay_on(&self.system, prime, random, budget)
    }

    /// [`Self::replay`], for a system that differs only in its coefficients.
    pub(crate) fn replay_on(
        &self,
        system: &System,
        prime: Prime,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Basis> {
        match self.apply(system, prime, true, random, budget) {
            Err(StepError::Unlucky(_)) => {
                budget.control.retry_counts.count_fallback();
                Basis::compute(system, prime, random, budget)
            }
            outcome => Ok(outcome?),
        }
    }

    fn apply(
        &self,
        system: &System,
        prime: Prime,
        skips_zero_steps: bool,
        random: &mut Random,
        budget: &Budget,
    ) -> StepResult<Basis> {
        let steps = self.steps.as_ref().ok_or(TRACE_MISMATCH)?;
        let mut coefficients = self.generator_coefficients(system, prime, budget)?;
        let terms: usize = steps.iter().flat_map(|step| &step.supports).map(Vec::len).sum();
        let matrices: f64 = steps.iter().map(|step| step.matrix.bytes()).sum();
        let (held, mut done) = (matrices + 8.0 * terms as f64 + 2.0 * self.basis.polynomials.bytes(), 0.0);
        for Step { matrix, supports } in
            steps.iter().filter(|step| !(skips_zero_steps && step.supports.is_empty()))
        {
            let rank = if skips_zero_steps {
                MatrixRank::Trusted(supports.len())
            } else {
                MatrixRank::Expected(supports.len())
            };
            let pivots =
                Reduction::new(prime, matrix, &coefficients).echelon_form(rank, held, random, budget)?;
            if pivots.len() != supports.len() {
                return Err(TRACE_MISMATCH);
            }
            for (pivot, support) in pivots.iter().rev().zip(supports) {
                let values: Vec<u32> = support.iter().map(|&position| pivot.row[position as usize]).collect();
                if pivot.column != support[0] as usize
                    || hamming_weight(&values) != hamming_weight(&pivot.row)
                {
                    return Err(TRACE_MISMATCH);
                }
                coefficients.push(values);
            }
            done += matrix.bytes();
            budget.control.report(done / matrices);
        }
        let first = &self.basis.polynomials;
        let mut polynomials = Polynomials::new(prime, first.monomials.clone());
        for (support, &index) in first.supports.iter().zip(&self.indices) {
            polynomials.push(support.clone(), std::mem::take(&mut coefficients[index]));
        }
        Ok(Basis { polynomials, dimension: self.basis.dimension })
    }

    /// The coefficients of the generators on their recorded supports.
    fn generator_coefficients(
        &self,
        system: &System,
        prime: Prime,
        budget: &Budget,
    ) -> StepResult<Vec<Vec<u32>>> {
        // The same table gives the same ids.
        let expanded = expand(system, self.basis.polynomials.monomials.clone(), prime, budget)?;
        if expanded.len() != self.generators.len() {
            return Err(TRACE_MISMATCH);
        }
        let aligned = |(index, recorded): (usize, &Vec<Id>)| {
            let mut terms = expanded.supports[index].iter().zip(&expanded.coefficients[index]).peekable();
            let values =
                recorded.iter().map(|id| terms.next_if(|term| term.0 == id).map_or(0, |term| *term.1));
            let values: Vec<u32> = values.collect();
            if terms.next().is_none() { Ok(values) } else { Err(TRACE_MISMATCH) }
        };
        self.generators.iter().enumerate().map(aligned).collect()
    }
}

/// The number of values that are not zero.
fn hamming_weight(values: &[u32]) -> usize {
    values.iter().filter(|&&value| value != 0).count()
}
