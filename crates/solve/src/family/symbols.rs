//! Functions of a family's parameters and constants, from their values modulo primes.
//!
//! Only primes that split in the constants' field are used. Each embedding then gives an ordinary problem, and linear
//! algebra turns the values at all embeddings into coordinates in the field's basis.

use algebra::Expr;
use algebra::interpolation::{BlackBox, Evaluator, Interpolation};
use algebra::multivariate::{Residues, is_negative};
use algebra::radicals::Radicals;
use algebra::sparse::term;
use dashu_int::IBig;
use kernels::{Field, Poly, Prime, Random, matrix, poly};
use model::parametrization::{Kronecker, PointSet};
use runtime::{Control, Result};

use super::Family;

/// Functions of all symbols, modulo a field's prime.
pub(super) type Modulo<'a> = &'a (dyn Fn(Prime) -> Result<Evaluator<'a>> + Sync);

#[derive(Clone, Copy)]
pub(super) struct Symbols<'a> {
    pub(super) parameters: usize,
    pub(super) radicals: &'a Radicals,
    pub(super) control: &'a Control,
}

impl Symbols<'_> {
    /// `None` unless the prime splits.
    pub(super) fn embeddings(self, prime: Prime) -> Result<Option<Vec<Vec<u64>>>> {
        let has_unit_roots =
            self.radicals.0.iter().all(|radical| prime.value() % u64::from(radical.degree) == 1);
        let found =
            has_unit_roots.then(|| self.radicals.embeddings(&Field::new(prime), self.control)).transpose()?;
        Ok(found.filter(|found| found.len() == self.radicals.degree()))
    }

    /// A random prime that splits, with its embeddings. Such primes have a positive density.
    pub(super) fn split_prime(self, random: &mut Random) -> Result<(Prime, Vec<Vec<u64>>)> {
        loop {
            self.control.check()?;
            let prime = Prime::random_word(random);
            if let Some(embeddings) = self.embeddings(prime)? {
                return Ok((prime, embeddings));
            }
        }
    }

    /// A random member modulo a random prime.
    pub(super) fn draw(self, random: &mut Random) -> Result<(Field, Vec<u64>)> {
        let (prime, mut embeddings) = self.split_prime(random)?;
        Ok((
            Field::new(prime),
            [prime.draw_many(self.parameters, random), embeddings.swap_remove(0)].concat(),
        ))
    }

    /// Runs `interpolate` on functions of the parameters. `merge` makes them from the values at each embedding.
    pub(super) fn interpolate<T>(
        self,
        functions: Modulo,
        nanoseconds: f64,
        merge: Merge,
        interpolate: impl FnOnce(BlackBox) -> Result<T>,
    ) -> Result<T> {
        let modulo = |prime: Prime| -> Result<Option<Evaluator>> {
            let Some(embeddings) = self.embeddings(prime)? else { return Ok(None) };
            let basis: Vec<Expr> = self.radicals.basis().into_iter().map(|it| term(it, IBig::ONE)).collect();
            let basis = Residues::new(&basis, prime);
            let rows: Vec<Vec<u64>> = embeddings.iter().map(|embedding| basis.values(embedding)).collect();
            let Some(inverse) = matrix::inverse(&prime, rows, self.control)? else { return Ok(None) };
            let evaluate = functions(prime)?;
            Ok(Some(Box::new(move |point, control| {
                let at =
                    |embedding: &Vec<u64>| evaluate(&[point, embedding].concat(), &control.single_threaded());
                let values = control.map(&embeddings, nanoseconds * embeddings.len() as f64, at)?;
                let Some(values) = values.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
                let column = |index: usize| values.iter().map(move |list| list[index]);
                let dot = |row: &[u64], index| {
                    column(index).zip(row).fold(0, |sum, it| prime.add(sum, prime.mul(it.0, *it.1)))
                };
                let indices = 0..values[0].len();
                Ok(Some(match merge {
                    Merge::Coordinates => {
                        indices.flat_map(|index| inverse.iter().map(move |row| dot(row, index))).collect()
                    }
                    Merge::Norm => {
                        indices.map(|index| column(index).fold(1, |a, b| prime.mul(a, b))).collect()
                    }
                    Merge::List => values.concat(),
                }))
            })))
        };
        let nanoseconds = nanoseconds * self.radicals.degree() as f64;
        interpolate(BlackBox { variables: self.parameters, nanoseconds, modulo: &modulo })
    }

    /// Rational functions, of which the first is 1, times their least denominator in the parameters alone.
    pub(super) fn numerators(
        self,
        functions: Modulo,
        nanoseconds: f64,
        work: &mut Interpolation,
    ) -> Result<Vec<Expr>> {
        let coordinates =
            self.interpolate(functions, nanoseconds, Merge::Coordinates, |it| work.numerators(it))?;
        let (basis, is_negated) = (self.radicals.basis(), is_negative(&coordinates[0]));
        let element = |coordinates: &[Expr]| {
            let terms = coordinates.iter().zip(&basis).flat_map(|(polynomial, constants)| {
                let constants = constants.iter().map(|&(atom, power)| (atom + self.parameters as u32, power));
                polynomial.terms().map(move |(monomial, coefficient)| {
                    let monomial = monomial.iter().copied().chain(constants.clone()).collect();
                    (monomial, if is_negated { -coefficient } else { coefficient.clone() })
                })
            });
            terms.collect()
        };
        Ok(coordinates.chunks(basis.len()).map(element).collect())
    }
}

#[derive(Clone, Copy)]
pub(super) enum Merge {
    /// Of each function, in the basis.
    Coordinates,
    /// The product of each function's values.
    Norm,
    List,
}

/// A family modulo a prime.
pub(super) struct Reduced<'a> {
    family: &'a Family,
    pub(super) field: Field,
    residues: Residues,
}

impl Family {
    pub(super) fn symbol_space<'a>(&'a self, control: &'a Control) -> Symbols<'a> {
        Symbols { parameters: self.parameters.len(), radicals: &self.radicals, control }
    }

    /// Those of w, of each v_i, and of each class.
    pub(super) fn coefficients(&self) -> impl Iterator<Item = &Expr> {
        self.w.iter().chain(self.v.iter().flatten()).chain(self.classes.iter().flat_map(|class| &class.1))
    }

    pub(super) fn modulo(&self, prime: Prime) -> Reduced<'_> {
        Reduced {
            family: self,
            field: Field::new(prime),
            residues: Residues::new(self.coefficients(), prime),
        }
    }

    /// An estimate for [`Reduced::member`].
    pub(super) fn member_nanoseconds(&self) -> f64 {
        let terms: usize = self.coefficients().map(|it| it.terms().len()).sum();
        2000.0 + (8 * terms + 10 * self.w.len().pow(2) * (self.v.len() + 2)) as f64
    }
}

impl Reduced<'_> {
    /// The points for these values of the symbols, with the monic w of each class. `None` if w loses its degree or
    /// gets a multiple root.
    pub(super) fn member(&self, symbols: &[u64], control: &Control) -> Result<Option<(PointSet, Vec<Poly>)>> {
        let (family, mut values) = (self.family, self.residues.values(symbols).into_iter());
        let mut take = |list: &Vec<Expr>| poly::trimmed(values.by_ref().take(list.len()).collect());
        let set = Kronecker { chi: take(&family.w), numerators: family.v.iter().map(&mut take).collect() };
        let classes: Vec<Poly> = family.classes.iter().map(|class| take(&class.1)).collect();
        if set.chi.len() < family.w.len()
            || classes.iter().zip(&family.classes).any(|it| it.0.len() < it.1.1.len())
        {
            return Ok(None);
        }
        let classes = classes.iter().map(|class| poly::monic(self.field.prime(), class)).collect();
        Ok(set.points(&self.field, control)?.map(|points| (points, classes)))
    }
}
