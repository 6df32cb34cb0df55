//! The quotient by an ideal, as a vector space over its standard monomials, and the matrices of multiplication in
//! it.

use std::collections::HashMap;

use kernels::Random;
use kernels::linear::{Operator, OperatorRow, RowBlock};
use runtime::Result;

use crate::matrix::Matrix;
use crate::monomials::{Id, Monomials};
use crate::pairs::Multiple;
use crate::polynomials::{Divisors, Polynomials};
use crate::reduction::Reduction;
use crate::{Basis, Budget};

pub(crate) struct Quotient {
    /// The basis, then the variables, then the linear forms that were used.
    polynomials: Polynomials,
    basis: Divisors,
    /// Decreasing, so 1 is the last.
    standard: Vec<Id>,
}

impl Quotient {
    /// The dimension of the basis is finite.
    pub(crate) fn new(basis: Basis, budget: &Budget) -> Result<Self> {
        Self::up_to_degree(basis, u64::MAX, budget)
    }

    /// The elements up to a degree.
    pub(crate) fn up_to_degree(basis: Basis, degree: u64, budget: &Budget) -> Result<Self> {
        let (basis, mut polynomials) = (Divisors::of_basis(&basis.polynomials), basis.polynomials);
        let monomials = &mut polynomials.monomials;
        let variables = monomials.packing().variables;
        // Each standard monomial is met once, as the product of another by its last variable.
        let (mut standard, mut pending) = (Vec::new(), vec![(Monomials::ONE, 0)]);
        while let Some((monomial, last)) = pending.pop() {
            budget.spend((variables - last) as f64 * (basis.search_cost(monomials) + 50.0))?;
            standard.push(monomial);
            let (next_degree, count) = (u64::from(monomials.degree(monomial)) + 1, standard.len());
            monomials.allow_degree(next_degree)?;
            budget.control.check_memory(
                2.0 * monomials.bytes(variables),
                format_args!("a quotient of dimension {count} or more"),
            )?;
            for variable in (last..variables).filter(|_| next_degree <= degree) {
                let product = monomials.product(monomial, Monomials::variable(variable));
                if basis.find(monomials, monomials.words(product)).is_none() {
                    pending.push((product, variable));
                }
            }
        }
        monomials.sort_decreasing(&mut standard);
        for variable in 0..variables {
            polynomials.push(vec![Monomials::variable(variable)], vec![1]);
        }
        Ok(Self { polynomials, basis, standard })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.standard.len()
    }

    pub(crate) fn variables(&self) -> usize {
        self.polynomials.monomials.packing().variables
    }

    pub(crate) fn bytes(&self) -> f64 {
        self.polynomials.bytes()
    }

    pub(crate) fn standard_exponents(&self) -> Vec<Vec<u32>> {
        self.standard.iter().map(|&monomial| self.polynomials.monomials.exponents(monomial)).collect()
    }

    /// The element 1.
    pub(crate) fn one(&self) -> Vec<u32> {
        self.standard.iter().map(|&monomial| u32::from(monomial == Monomials::ONE)).collect()
    }

    /// The normal forms of a non-zero linear form times each standard monomial, and then those of the variables.
    pub(crate) fn multiplication(&mut self, form: &[u64], budget: &Budget) -> Result<Operator> {
        let variables: Vec<Id> = (0..form.len()).map(Monomials::variable).collect();
        let weights: Vec<u32> = form.iter().map(|&weight| weight as u32).collect();
        let polynomial = self.polynomials.push_dense(&variables, &weights);
        let (first, monomials) = (self.polynomials.leading(polynomial), &mut self.polynomials.monomials);
        let products = self
            .standard
            .iter()
            .map(|&monomial| Multiple { leading: monomials.product(monomial, first), polynomial });
        let variables = variables.iter().zip(self.basis.indices.len()..);
        let multiples: Vec<_> = products
            .chain(variables.map(|(&leading, polynomial)| Multiple { leading, polynomial }))
            .collect();
        self.normal_forms(0, &multiples, budget)
    }

    /// The normal forms of a variable times each standard monomial, but zero for those before `first`.
    pub(crate) fn multiplication_from(
        &mut self,
        variable: usize,
        first: usize,
        budget: &Budget,
    ) -> Result<Operator> {
        let (monomials, polynomial) = (&mut self.polynomials.monomials, self.basis.indices.len() + variable);
        let multiple = |&monomial| Multiple {
            leading: monomials.product(monomial, Monomials::variable(variable)),
            polynomial,
        };
        let multiples: Vec<_> = self.standard[first..].iter().map(multiple).collect();
        self.normal_forms(first, &multiples, budget)
    }

    fn normal_forms(
        &mut self,
        zero_rows: usize,
        multiples: &[Multiple],
        budget: &Budget,
    ) -> Result<Operator> {
        let (control, dimension) = (budget.control, self.dimension());
        // Most products by a variable are standard monomials, which need no reduction.
        let index: HashMap<Id, u32> = self.standard.iter().copied().zip(0..).collect();
        let unit = |multiple: &Multiple| match self.polynomials.coefficients[multiple.polynomial][..] {
            [value] => Some(OperatorRow::Sparse(vec![(*index.get(&multiple.leading)?, value)])),
            _ => None,
        };
        let units: Vec<Option<OperatorRow>> = multiples.iter().map(unit).collect();
        let multiples: Vec<Multiple> =
            multiples.iter().zip(&units).filter(|pair| pair.1.is_none()).map(|pair| *pair.0).collect();
        let matrix = Matrix::new(&mut self.polynomials, &self.basis, &multiples, 0.0, budget)?;
        let positions: Vec<usize> = matrix.free_monomials.iter().map(|id| index[id] as usize).collect();

        let reduction = Reduction::new(self.polynomials.prime, &matrix, &self.polynomials.coefficients);
        let block_cost = reduction.block_cost(RowBlock::MAX_ROWS) + (RowBlock::MAX_ROWS * dimension) as f64;
        let mut blocks = (0..multiples.len()).step_by(RowBlock::MAX_ROWS);
        budget.spend(block_cost * blocks.len() as f64)?;
        let mut reduced: Vec<OperatorRow> = Vec::new();
        while blocks.len() > 0 {
            control.report(reduced.len() as f64 / multiples.len() as f64);
            let held = self.bytes() + matrix.bytes() + reduced.iter().map(OperatorRow::bytes).sum::<f64>();
            control.check_memory(held, format_args!("a multiplication matrix for {dimension} points"))?;
            let batch = blocks.by_ref().take(reduction.blocks_at_once(held, control)?);
            let rows = control.map(batch, block_cost * control.threads() as f64, |first| {
                let height = RowBlock::MAX_ROWS.min(multiples.len() - first);
                let mut values = vec![0; dimension];
                let row = |remainder: Vec<u32>| {
                    positions.iter().zip(remainder).for_each(|(&position, value)| values[position] = value);
                    OperatorRow::new(&values)
                };
                Ok(reduction.remainders(first, height, control)?.into_iter().map(row).collect::<Vec<_>>())
            })?;
            reduced.extend(rows.into_iter().flatten());
        }
        let (mut operator, mut reduced) =
            (Operator::new(self.polynomials.prime, dimension), reduced.into_iter());
        (0..zero_rows).for_each(|_| operator.push(OperatorRow::new(&[])));
        units
            .into_iter()
            .filter_map(|unit| unit.or_else(|| reduced.next()))
            .for_each(|row| operator.push(row));
        Ok(operator)
    }

    /// The basis of the ideal with one more element.
    pub(crate) fn modulo(&self, element: &[u32], random: &mut Random, budget: &Budget) -> Result<Basis> {
        let mut generators = self.polynomials.clone().selected(&self.basis.indices);
        generators.push_dense(&self.standard, element);
        Basis::of_generators(generators, random, budget)
    }
}
