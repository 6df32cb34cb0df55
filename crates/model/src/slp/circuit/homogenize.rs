//! Homogenization, without expanding anything.

use std::collections::HashMap;

use algebra::Expr;
use algebra::sparse::{self, Atom, Monomial};
use dashu_int::IBig;
use runtime::{Control, Result};

use super::Circuit;

impl Circuit {
    /// Each polynomial as a form of its given degree, which is at least the written one, in a circuit with one more
    /// unknown. The new unknown comes first. The polynomials are free of T.
    pub fn homogenized(
        &self,
        polynomials: &[&Expr],
        degrees: &[usize],
        control: &Control,
    ) -> Result<(Self, Vec<Expr>)> {
        let mut circuit = Self::new(self.input_count() + 1);
        let images = self.inputs.iter().zip(&circuit.inputs[1..]).map(|(&old, &new)| (old, (new, 1)));
        let mut atoms = Images { of_atoms: images.collect(), filler: circuit.inputs[0], control };
        for (atom, sum) in self.needed_sums(polynomials) {
            let degree = sum.terms().map(|(monomial, _)| atoms.degree(monomial)).max().unwrap_or(0);
            let form = atoms.form(&sum, degree)?;
            atoms.of_atoms.insert(atom, (circuit.define(form), degree));
        }
        let forms = polynomials.iter().zip(degrees).map(|(sum, &degree)| atoms.form(sum, degree as u32));
        Ok((circuit, forms.collect::<Result<_>>()?))
    }
}

struct Images<'a> {
    /// For each old atom, the new one and its degree.
    of_atoms: HashMap<Atom, (Atom, u32)>,
    /// The new unknown.
    filler: Atom,
    control: &'a Control,
}

impl Images<'_> {
    fn degree(&self, monomial: &Monomial) -> u32 {
        monomial.iter().map(|(atom, exponent)| self.of_atoms[atom].1 * exponent).sum()
    }

    fn form(&self, sum: &Expr, degree: u32) -> Result<Expr> {
        let term = |(monomial, coefficient): (&Monomial, &IBig)| {
            self.control.check()?;
            let mut factors: Monomial =
                monomial.iter().map(|(atom, exponent)| (self.of_atoms[atom].0, *exponent)).collect();
            factors.push((self.filler, degree - self.degree(monomial)));
            factors.retain(|factor| factor.1 > 0);
            Ok((sparse::product(&[], &factors), coefficient.clone()))
        };
        sum.terms().map(term).collect()
    }
}
