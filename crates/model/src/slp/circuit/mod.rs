//! Circuits: straight-line programs over Z, with sums of monomials collected and products of sums left
//! unexpanded.
//!
//! A circuit is a list of atoms. Each is an unknown, a power of T, or a name for a polynomial in earlier
//! atoms. An [`Expr`] is a sparse polynomial in the atoms. So a dense input is a plain sum of monomials,
//! which can be evaluated by linear algebra, while an input such as (x + y + 1)^50 stays short.

mod convert;
mod evaluate;
mod homogenize;

use std::collections::HashMap;
use std::sync::Arc;

use algebra::Expr;
use algebra::sparse::{self, Atom, Monomial};
pub use convert::Fraction;
use dashu_int::IBig;
use kernels::big;
use runtime::{Control, Result, Wire};

/// About how much memory a term of a sum takes, through all copies that a solve makes.
const TERM_BYTES: f64 = 400.0;

#[derive(Clone, Debug)]
pub(super) enum Definition {
    /// The unknown at this position.
    Input(usize),
    /// A power of T whose exponent is given at evaluation; a product by it only shifts a series. The first
    /// is T itself. A family has its symbols in the place of the others.
    Shift(usize),
    Sum(Arc<Expr>),
}

/// The atoms that [`Expr`]s are written in.
#[derive(Clone, Debug, Default)]
pub struct Circuit {
    pub(super) atoms: Vec<Definition>,
    pub(super) inputs: Vec<Atom>,
    shifts: Vec<Atom>,
    /// The atom of each sum, so that equal sums are defined once (hash consing).
    known: HashMap<Arc<Expr>, Atom>,
}

impl Circuit {
    /// A circuit in this many unknowns and T.
    pub fn new(inputs: usize) -> Self {
        let mut circuit = Self::default();
        (0..inputs).for_each(|_| drop(circuit.new_input()));
        circuit.new_shift();
        circuit
    }

    pub fn input(&self, position: usize) -> Expr {
        Expr::atom(self.inputs[position])
    }

    pub fn t(&self) -> Expr {
        Expr::atom(self.shifts[0])
    }

    pub fn input_atoms(&self) -> &[Atom] {
        &self.inputs
    }

    pub fn input_count(&self) -> usize {
        self.inputs.len()
    }

    /// Adds an unknown.
    pub(crate) fn new_input(&mut self) -> Expr {
        self.inputs.push(self.atoms.len() as Atom);
        self.push(Definition::Input(self.inputs.len() - 1))
    }

    /// Adds a power of T; see `Definition::Shift`.
    pub fn new_shift(&mut self) -> Expr {
        self.shifts.push(self.atoms.len() as Atom);
        self.push(Definition::Shift(self.shifts.len() - 1))
    }

    /// A family's circuit with these values of its symbols.
    pub(crate) fn member(&self, symbols: &[u64]) -> Self {
        let mut atoms = self.atoms.clone();
        for (&atom, &value) in self.shifts[1..].iter().zip(symbols) {
            atoms[atom as usize] = Definition::Sum(Arc::new(Expr::constant(value.into())));
        }
        Self { atoms, inputs: self.inputs.clone(), shifts: self.shifts[..1].to_vec(), known: HashMap::new() }
    }

    /// The same polynomial as at most one term: a longer sum becomes an atom.
    pub fn share(&mut self, sum: &Expr) -> Expr {
        if sum.terms().len() <= 1 { sum.clone() } else { Expr::atom(self.define(sum.clone())) }
    }

    /// The product as at most one term, without expanding it.
    pub fn mul(&mut self, a: &Expr, b: &Expr) -> Result<Expr> {
        self.share(a).expanded_product(&self.share(b))
    }

    /// The same polynomial, with each product of an unknown and a linear sum multiplied out. Many such
    /// products then share a few monomials.
    pub(crate) fn with_linear_sums_expanded(&self, polynomial: &Expr) -> Result<Expr> {
        let is_shift = |factor: &&(Atom, u32)| matches!(self.atoms[factor.0 as usize], Definition::Shift(_));
        let is_input = |factor: &(Atom, u32)| {
            factor.1 == 1 && matches!(self.atoms[factor.0 as usize], Definition::Input(_))
        };
        let unshifted = |monomial: &Monomial| -> Monomial {
            monomial.iter().filter(|factor| !is_shift(factor)).copied().collect()
        };
        let linear_sum = |factor: &(Atom, u32)| match &self.atoms[factor.0 as usize] {
            Definition::Sum(sum) if factor.1 == 1 => {
                let is_linear = |monomial: Monomial| monomial.len() <= 1 && monomial.iter().all(is_input);
                sum.terms().all(|term| is_linear(unshifted(term.0))).then_some((*factor, sum))
            }
            _ => None,
        };
        let mut expanded = Expr::default();
        for (monomial, coefficient) in polynomial.terms() {
            let factors = unshifted(monomial);
            match factors
                .iter()
                .find_map(linear_sum)
                .filter(|_| factors.len() == 2 && factors.iter().any(is_input))
            {
                Some((factor, sum)) => {
                    let rest = Expr::from_iter([(sparse::quotient(monomial, &[factor]), IBig::ONE)]);
                    expanded.add_multiple(coefficient, &sum.expanded_product(&rest)?)?;
                }
                None => expanded.add_term(monomial.clone(), coefficient.clone()),
            }
        }
        Ok(expanded)
    }

    /// The product of the factors, as a balanced tree of atoms. Its derivatives then stay short.
    pub fn product(&mut self, factors: &[Expr]) -> Result<Expr> {
        match factors {
            [] => Ok(Expr::constant(IBig::ONE)),
            [factor] => Ok(factor.clone()),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                let (left, right) = (self.product(left)?, self.product(right)?);
                let product = self.mul(&left, &right)?;
                Ok(Expr::atom(self.define(product)))
            }
        }
    }

    /// For each polynomial, its derivatives by the first `count` unknowns, by forward-mode differentiation.
    /// The derivative of each atom is kept to one term, with a new atom if need be, so that nothing is
    /// expanded.
    pub fn gradients(
        &mut self,
        polynomials: &[&Expr],
        count: usize,
        control: &Control,
    ) -> Result<Vec<Vec<Expr>>> {
        let needed = self.needed_sums(polynomials);
        let sums = needed.iter().map(|(_, sum)| &**sum).chain(polynomials.iter().copied());
        let factors: usize = sums.flat_map(Expr::terms).map(|(monomial, _)| monomial.len()).sum();
        control.check_memory(TERM_BYTES * factors as f64, "the Jacobian matrix")?;
        let mut gradients = vec![Vec::new(); polynomials.len()];
        for position in 0..count {
            let mut derivatives = HashMap::from([(self.inputs[position], (Vec::new(), IBig::ONE))]);
            for (atom, sum) in &needed {
                let derivative = chain_rule(sum, &derivatives, control)?;
                let simple = derivative.terms().all(|(monomial, _)| sparse::degree(monomial) <= 1);
                let derivative =
                    if simple { self.share(&derivative) } else { Expr::atom(self.define(derivative)) };
                derivatives.extend(
                    derivative.terms().map(|(monomial, factor)| (*atom, (monomial.clone(), factor.clone()))),
                );
            }
            control.check_memory(TERM_BYTES * self.atoms.len() as f64, "the Jacobian matrix")?;
            for (gradient, polynomial) in gradients.iter_mut().zip(polynomials) {
                gradient.push(chain_rule(polynomial, &derivatives, control)?);
            }
        }
        Ok(gradients)
    }

    /// The sums that the polynomials depend on, in the order of their definition.
    pub fn needed_sums(&self, polynomials: &[&Expr]) -> Vec<(Atom, Arc<Expr>)> {
        fn mark(needed: &mut [bool], sum: &Expr) {
            sum.terms()
                .flat_map(|(monomial, _)| monomial)
                .for_each(|&(atom, _)| needed[atom as usize] = true);
        }
        let (mut needed, mut sums) = (vec![false; self.atoms.len()], Vec::new());
        polynomials.iter().for_each(|polynomial| mark(&mut needed, polynomial));
        for (atom, definition) in self.atoms.iter().enumerate().rev() {
            if let (true, Definition::Sum(sum)) = (needed[atom], definition) {
                mark(&mut needed, sum);
                sums.push((atom as Atom, Arc::clone(sum)));
            }
        }
        sums.reverse();
        sums
    }

    /// How many values an evaluation of the polynomials holds: their distinct monomials and sums.
    pub fn value_count(&self, polynomials: &[&Expr]) -> usize {
        let needed = self.needed_sums(polynomials);
        let sums = needed.iter().map(|(_, sum)| &**sum).chain(polynomials.iter().copied());
        let monomials: std::collections::HashSet<_> = sums.flat_map(Expr::terms).map(|term| term.0).collect();
        monomials.len() + needed.len() + polynomials.len()
    }

    /// The atom for a sum.
    fn define(&mut self, sum: Expr) -> Atom {
        if let Some(&atom) = self.known.get(&sum) {
            return atom;
        }
        let (atom, sum) = (self.atoms.len() as Atom, Arc::new(sum));
        self.known.insert(Arc::clone(&sum), atom);
        self.atoms.push(Definition::Sum(sum));
        atom
    }

    fn push(&mut self, definition: Definition) -> Expr {
        self.atoms.push(definition);
        Expr::atom(self.atoms.len() as Atom - 1)
    }
}

impl Wire for Circuit {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.atoms.len().put(bytes);
        for definition in &self.atoms {
            match definition {
                Definition::Input(_) => 0u8.put(bytes),
                Definition::Shift(_) => 1u8.put(bytes),
                Definition::Sum(sum) => (2u8, Expr::clone(sum)).put(bytes),
            }
        }
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let mut circuit = Self::default();
        for atom in 0..usize::take(bytes)? {
            match u8::take(bytes)? {
                0 => drop(circuit.new_input()),
                1 => drop(circuit.new_shift()),
                _ => drop(circuit.define(Expr::take(bytes)?)),
            }
            // A circuit defines no sum twice, so each keeps its number.
            (circuit.atoms.len() == atom + 1).then_some(())?;
        }
        Some(circuit)
    }
}

/// The derivative of a sum, given the non-zero derivatives of its atoms as single terms.
fn chain_rule(sum: &Expr, derivatives: &HashMap<Atom, (Monomial, IBig)>, control: &Control) -> Result<Expr> {
    let mut derivative = Expr::default();
    for (index, (monomial, coefficient)) in sum.terms().enumerate() {
        if index % 1024 == 0 {
            control.check()?;
        }
        for &(atom, exponent) in monomial {
            let Some((inner, factor)) = derivatives.get(&atom) else { continue };
            let monomial = sparse::product(&sparse::quotient(monomial, &[(atom, 1)]), inner);
            derivative.add_term(monomial, big::bounded_product(coefficient, factor)? * exponent);
        }
    }
    Ok(derivative)
}
