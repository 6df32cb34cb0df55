//! A system's equations and minors, multiplied out modulo a prime.
//!
//! Minors grow row by row through Laplace's expansion, so each smaller one is computed once. Those that depend
//! linearly on others are left to F4, whose first matrix of their degree brings them to echelon form.

use std::cell::RefCell;
use std::collections::BTreeMap;

use dashu_int::IBig;
use kernels::{Prime, Ring};
use model::problem::System;
use runtime::{Error, Result};

use crate::Budget;
use crate::monomials::{Id, Monomials};
use crate::polynomials::Polynomials;

/// An expansion that takes more operations, a second's worth, is refused: F4 would take far longer on it.
const MAX_OPERATIONS: f64 = 1e9;
/// Operations for a product of two polynomials, beside those for its terms.
const PRODUCT_COST: f64 = 200.0;

/// The equations and then the maximal minors, at T = 1, over a table that stems from [`Monomials::new`]. A polynomial
/// that vanishes only by its coefficients keeps its place.
pub(crate) fn expand(
    system: &System,
    monomials: Monomials,
    prime: Prime,
    budget: &Budget,
) -> Result<Polynomials> {
    let expander =
        Expander { prime, monomials, budget, sums: Vec::new(), met: Vec::new(), operations: 0.0, terms: 0 };
    let ring = Expansion { expander: RefCell::new(expander), failure: RefCell::new(None) };
    let variable = |index| Sum::collected(vec![(Monomials::variable(index), 1)]);
    let variables: Vec<Sum> = (0..system.variables()).map(variable).collect();
    let (matrix, equations) = system.evaluate(&ring, &variables, budget.control)?;
    ring.failure.into_inner().map_or(Ok(()), Err)?;

    let mut expander = ring.expander.into_inner();
    let mut collect =
        |sums: Vec<Sum>| sums.iter().map(|sum| expander.collect(&sum.terms)).collect::<Result<Vec<_>>>();
    let mut generators = collect(equations)?;
    if !matrix.is_empty() {
        let matrix = matrix.into_iter().map(collect).collect::<Result<Vec<_>>>()?;
        generators.extend(expander.minors(&matrix)?);
    }
    expander.into_polynomials(generators)
}

/// Monomials with their coefficients, in any order. A coefficient that cancels stays as a zero, so that the work
/// and the order of the minors are the same for every prime.
type Terms = Vec<(Id, u32)>;

/// Terms in which a monomial may come again, so that adding a short sum to a long one is quick.
#[derive(Clone)]
struct Sum {
    terms: Terms,
    /// So many terms at the front have distinct monomials.
    distinct: usize,
}

impl Sum {
    fn collected(terms: Terms) -> Self {
        Self { distinct: terms.len(), terms }
    }
}

/// The ring in which the circuit is evaluated.
struct Expansion<'a> {
    expander: RefCell<Expander<'a>>,
    /// A sum cannot fail, so it leaves its error here.
    failure: RefCell<Option<Error>>,
}

impl Ring for Expansion<'_> {
    type Element = Sum;

    fn integer(&self, value: &IBig) -> Sum {
        let residue = self.expander.borrow().prime.integer(value) as u32;
        Sum::collected(if value.is_zero() { Vec::new() } else { vec![(Monomials::ONE, residue)] })
    }

    fn is_zero(&self, a: &Sum) -> bool {
        a.terms.is_empty()
    }

    fn add_multiple(&self, a: &mut Sum, factor: &IBig, b: &Sum) {
        let mut failure = self.failure.borrow_mut();
        if failure.is_none() {
            *failure = self.expander.borrow_mut().add_multiple(a, factor, b).err();
        }
    }

    fn mul(&self, a: &Sum, b: &Sum) -> Result<Sum> {
        self.failure.borrow().clone().map_or(Ok(()), Err)?;
        let mut expander = self.expander.borrow_mut();
        let (a, b) = (expander.collect(&a.terms)?, expander.collect(&b.terms)?);
        expander.require(expander.product_cost(1, (a.len() * b.len()) as f64), || {
            format!("a product of polynomials with {} and {} terms", a.len(), b.len())
        })?;
        expander.add_product(false, &a, &b)?;
        Ok(Sum::collected(expander.take_sum()))
    }
}

struct Expander<'a> {
    prime: Prime,
    monomials: Monomials,
    budget: &'a Budget<'a>,
    /// The sum under way: for each monomial, 0 if it was not met, or else p² more than a number below p².
    sums: Vec<u64>,
    met: Vec<Id>,
    operations: f64,
    /// Terms that are held.
    terms: usize,
}

impl Expander<'_> {
    fn product_cost(&self, products: usize, pairs_of_terms: f64) -> f64 {
        PRODUCT_COST * products as f64 + (2.5 + 0.5 * self.monomials.packing().stride as f64) * pairs_of_terms
    }

    /// Fails unless so many more operations are allowed.
    fn require(&self, operations: f64, what: impl Fn() -> String) -> Result<()> {
        self.budget.require(operations)?;
        let total = self.operations + operations;
        if total <= MAX_OPERATIONS {
            return Ok(());
        }
        Err(Error::limit(format!(
            "the system is too long to expand for a Groebner basis: with {} it takes {total:.1e} operations, and the limit is {MAX_OPERATIONS:.0e}",
            what()
        )))
    }

    /// Pays for the operations, and for the memory of `more` terms and monomials.
    fn spend(&mut self, operations: f64, more: usize) -> Result<()> {
        self.require(operations, || format!("its first {} terms", self.terms))?;
        self.operations += operations;
        self.budget.spend(operations)?;
        let (terms, monomials) = (self.terms + more, self.monomials.len() + more);
        let bytes = 16.0 * terms as f64 + 24.0 * monomials as f64 + self.monomials.bytes(more);
        self.budget
            .control
            .check_memory(bytes, format_args!("the expanded system, with at least {terms} terms,"))
    }

    #[inline]
    fn add_term(&mut self, monomial: Id, value: u64) {
        let (sum, square) = (&mut self.sums[monomial as usize], self.prime.value().pow(2));
        if *sum == 0 {
            self.met.push(monomial);
            *sum = square;
        }
        *sum += value;
        *sum -= if *sum >= 2 * square { square } else { 0 };
    }

    fn take_sum(&mut self) -> Terms {
        self.terms += self.met.len();
        let term = |id: Id| (id, (std::mem::take(&mut self.sums[id as usize]) % self.prime.value()) as u32);
        self.met.drain(..).map(term).collect()
    }

    /// The same polynomial with distinct monomials, in place of one that is counted as held.
    fn collect(&mut self, terms: &[(Id, u32)]) -> Result<Terms> {
        self.spend(20.0 + 4.0 * terms.len() as f64, 0)?;
        self.sums.resize(self.monomials.len(), 0);
        terms.iter().for_each(|&(monomial, value)| self.add_term(monomial, value.into()));
        let collected = self.take_sum();
        self.terms -= collected.len();
        Ok(collected)
    }

    fn add_multiple(&mut self, a: &mut Sum, factor: &IBig, b: &Sum) -> Result<()> {
        self.spend(100.0 + 3.0 * b.terms.len() as f64, b.terms.len())?;
        let (prime, factor) = (self.prime, self.prime.integer(factor));
        a.terms.extend(
            b.terms.iter().map(|&(monomial, value)| (monomial, prime.mul(factor, value.into()) as u32)),
        );
        self.terms += b.terms.len();
        if a.terms.len() > 2 * a.distinct + 16 {
            let before = a.terms.len();
            *a = Sum::collected(self.collect(&a.terms)?);
            self.terms -= before - a.distinct;
        }
        Ok(())
    }

    /// Adds ±a·b to the sum under way.
    fn add_product(&mut self, negates: bool, a: &[(Id, u32)], b: &[(Id, u32)]) -> Result<()> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let degree =
            |terms: &[(Id, u32)]| terms.iter().map(|term| self.monomials.degree(term.0)).max().unwrap_or(0);
        self.monomials.allow_degree(u64::from(degree(a)) + u64::from(degree(b)))?;
        let words = |terms: &[(Id, u32)]| {
            terms.iter().flat_map(|term| self.monomials.words(term.0)).copied().collect()
        };
        let (factors, terms, stride): (Vec<u64>, Vec<u64>, _) =
            (words(short), words(long), self.monomials.packing().stride);
        self.spend(self.product_cost(1, 0.0), 0)?;
        for (factor, &(_, value)) in factors.chunks_exact(stride).zip(short) {
            self.spend(self.product_cost(0, long.len() as f64), long.len())?;
            let products = self.monomials.insert_products(factor, terms.chunks_exact(stride));
            let value = if negates { self.prime.neg(value.into()) } else { value.into() };
            self.sums.resize(self.monomials.len(), 0);
            products
                .into_iter()
                .zip(long)
                .for_each(|(id, term)| self.add_term(id, value * u64::from(term.1)));
        }
        Ok(())
    }

    /// The maximal minors up to sign, but for those that the zero entries cancel.
    fn minors(&mut self, matrix: &[Vec<Terms>]) -> Result<Vec<Terms>> {
        // Each with its columns, increasing.
        let mut minors = vec![(Vec::new(), vec![(Monomials::ONE, 1)])];
        for (order, row) in (1..).zip(matrix) {
            let extensions = |columns: &[usize]| {
                let (entries, columns) =
                    (row.iter().enumerate().filter(|(_, entry)| !entry.is_empty()), columns.to_vec());
                entries.filter_map(move |(j, entry)| Some((j, entry, columns.binary_search(&j).err()?)))
            };
            let (mut products, mut pairs_of_terms) = (0, 0.0);
            for (columns, minor) in &minors {
                self.spend(row.len() as f64, 0)?;
                for (_, entry, _) in extensions(columns) {
                    products += 1;
                    pairs_of_terms += (entry.len() * minor.len()) as f64;
                }
                let what = || format!("the minors of size {order}");
                self.require(self.product_cost(products * (1 + order / 8), pairs_of_terms), what)?;
            }
            let bytes = products as f64 * (128 + 16 * order) as f64 + 16.0 * self.terms as f64;
            self.budget
                .control
                .check_memory(bytes, format_args!("the expansion of the minors of size {order}"))?;

            let mut sums: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for (columns, minor) in &minors {
                self.budget.control.check()?;
                for (j, entry, position) in extensions(columns) {
                    let key = [&columns[..position], &[j], &columns[position..]].concat();
                    sums.entry(key).or_default().push((position % 2 == 1, entry, minor));
                }
            }
            let mut larger = Vec::new();
            for (key, products) in sums {
                products
                    .into_iter()
                    .try_for_each(|(negates, entry, minor)| self.add_product(negates, entry, minor))?;
                larger.push((key, self.take_sum()));
            }
            minors = larger;
        }
        Ok(minors.into_iter().map(|minor| minor.1).collect())
    }

    /// Sorts the terms of each polynomial, and drops the zeros among them.
    fn into_polynomials(self, generators: Vec<Terms>) -> Result<Polynomials> {
        let mut ranks = vec![Id::MAX; self.monomials.len()];
        generators.iter().flatten().for_each(|term| ranks[term.0 as usize] = 0);
        let mut order: Vec<Id> = (0..ranks.len() as Id).filter(|&id| ranks[id as usize] == 0).collect();
        self.budget.spend(50.0 * order.len() as f64)?;
        self.monomials.sort_decreasing(&mut order);
        (0..).zip(order).for_each(|(rank, id)| ranks[id as usize] = rank);
        let mut polynomials = Polynomials::new(self.prime, self.monomials);
        for mut terms in generators {
            self.budget.spend(20.0 * terms.len() as f64)?;
            terms.sort_unstable_by_key(|term| ranks[term.0 as usize]);
            let (support, coefficients) = terms.into_iter().filter(|term| term.1 != 0).unzip();
            polynomials.push(support, coefficients);
        }
        Ok(polynomials)
    }
}
