//! The values of the parameters at which a generic parametrization may fail.
//!
//! Where the cofactors of a Gröbner basis have no pole, the members form a flat family, so every isolated point is a
//! limit of generic ones. Where moreover w keeps its degree and has no multiple root, those limits are finite and
//! distinct. `docs/families.md` has the argument.

use algebra::Expr;
use algebra::expansion::Expansion;
use algebra::interpolation::{Evaluator, Interpolation};
use algebra::multivariate::{Factored, Residues, factor, height, total_degree};
use dashu_int::IBig;
use kernels::{Algebra, Field, Poly, Prime, Random, Ring, matrix, poly};
use model::Problem;
use model::problem::System;
use model::slp::Function;
use rand::RngExt;
use runtime::{Control, ErrorKind, Points, Result};

use super::Family;
use super::cofactors::cofactor_denominator;
use super::symbols::Merge;

/// The estimated work for each kind of exceptional values, beyond which the kind is left out.
const NANOSECONDS: f64 = 1e9;

/// The result of work that may be left out if it is too much.
pub(super) fn optional<T>(outcome: Result<T>, control: &Control) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Limit => control.check().map(|()| None),
        outcome => outcome.map(Some),
    }
}

impl Family {
    pub(super) fn add_exceptional_values(
        &mut self,
        system: &System,
        random: &mut Random,
        control: &Control,
    ) -> Result<()> {
        if self.parameters.is_empty() {
            (self.covers_multiple_roots, self.covers_further_points) = (true, true);
            return Ok(());
        }
        let mut work = Interpolation::new(random.random(), NANOSECONDS, control);
        let found = self.discriminant(&mut work).and_then(|it| self.add_factors(&it, &mut work));
        self.covers_multiple_roots = optional(found, control)?.is_some();
        let mut work = Interpolation::new(random.random(), NANOSECONDS, control);
        let found = self.poles(system, random, &mut work).and_then(|it| self.add_factors(&it, &mut work));
        self.covers_further_points = optional(found, control)?.is_some();
        runtime::sort::by_cached_key(&mut self.exceptional, Factored::sort_key);
        Ok(())
    }

    pub(super) fn add_factors(&mut self, polynomial: &Expr, work: &mut Interpolation) -> Result<()> {
        for (factor, _) in factor(polynomial, &self.exceptional, work)?.factors {
            if !self.exceptional.contains(&factor) {
                self.exceptional.push(factor);
            }
        }
        Ok(())
    }

    /// A polynomial in the parameters that vanishes where w has a multiple root, and else only where w loses its
    /// degree. With constants it is the norm of the discriminant.
    #[doc(hidden)]
    pub fn discriminant(&self, work: &mut Interpolation) -> Result<Expr> {
        if self.point_count() < 2 {
            return Ok(Expr::constant(IBig::ONE));
        }
        let w = &super::generic::without_factors(self.w.clone(), &self.exceptional, work.control)?;
        let nanoseconds = w.iter().map(|it| 30 * it.terms().len() + 400 + 5 * w.len()).sum::<usize>() as f64;
        // It is a form of this degree in the coefficients, which tells about how many terms and primes it takes.
        let degree = (2 * (w.len() - 2) * self.radicals.degree()) as f64;
        let terms = degree * w.iter().map(total_degree).max().unwrap_or(0) as f64 / 2.0;
        work.require(terms * degree * w.iter().map(height).max().unwrap_or(0) as f64 / 15.0 * nanoseconds)?;
        let modulo = |prime: Prime| {
            let (field, residues) = (Field::new(prime), Residues::new(w, prime));
            Ok(Box::new(move |symbols: &[u64], control: &Control| {
                let w = residues.values(symbols);
                let Some(&leading) = w.last().filter(|&&leading| leading != 0) else { return Ok(None) };
                let product = norm(&field, &w, &poly::derivative(prime, &w), control)?;
                Ok(Some(vec![prime.mul(product, prime.pow(leading, w.len() as u64 - 3))]))
            }) as Evaluator)
        };
        let symbols = self.symbol_space(work.control);
        Ok(symbols.interpolate(&modulo, nanoseconds, Merge::Norm, |it| work.polynomials(it))?.remove(0))
    }

    /// The numerator of the product of a polynomial of the problem over the points, less those at which it vanishes
    /// for all values of the parameters.
    #[doc(hidden)]
    pub fn norm(&self, problem: &Problem, polynomial: u32, work: &mut Interpolation) -> Result<Expr> {
        let (function, space) =
            (&Function::new(&problem.operations, polynomial, None), self.symbol_space(work.control));
        let product = |reduced: &super::symbols::Reduced,
                       symbols: &[u64],
                       control: &Control|
         -> Result<Option<(usize, u64)>> {
            let (field, Some((points, _))) = (&reduced.field, reduced.member(symbols, control)?) else {
                return Ok(None);
            };
            let point: Vec<Poly> = points
                .coordinates
                .into_iter()
                .chain(symbols.iter().map(|&it| poly::trimmed(vec![it])))
                .collect();
            let Some(values) =
                function.modular(&Algebra::new(field, &points.w, control)?, &point, control)?
            else {
                return Ok(None);
            };
            let rest = poly::divide(field, &points.w, &poly::gcd(field, &points.w, &values, control)?)?.0;
            Ok(Some((rest.len(), norm(field, &rest, &values, control)?)))
        };
        if self.point_count() == 0 {
            return Ok(Expr::constant(IBig::ONE));
        }
        let nanoseconds = self.member_nanoseconds() * (2.0 + function.operation_count() as f64 / 8.0);
        work.repeat(|work| {
            let (field, symbols) = space.draw(&mut work.random)?;
            let generic = product(&self.modulo(field.prime()), &symbols, space.control)?.map(|it| it.0);
            let modulo = |prime: Prime| {
                let reduced = self.modulo(prime);
                Ok(Box::new(move |symbols: &[u64], control: &Control| {
                    Ok(product(&reduced, symbols, control)?
                        .filter(|it| Some(it.0) == generic)
                        .map(|it| vec![it.1]))
                }) as Evaluator)
            };
            Ok(space.interpolate(&modulo, nanoseconds, Merge::Norm, |it| work.numerators(it))?.remove(0))
        })
    }

    /// The denominator of the cofactors.
    pub(super) fn poles(
        &self,
        system: &System,
        random: &mut Random,
        work: &mut Interpolation,
    ) -> Result<Expr> {
        let (control, system) = (work.control, system.saturated()?);
        let (ring, n, symbols) =
            (&Expansion::new(None, control), system.variables(), self.symbol_space(control));
        let atoms: Vec<Expr> = (0..n + self.symbols().len()).map(|atom| Expr::atom(atom as u32)).collect();
        let (entries, mut generators) = system.evaluate_members(ring, &atoms[..n], &atoms[n..], control)?;
        if !entries.is_empty() {
            generators.extend(matrix::maximal_minors(ring, &entries, control)?);
        }
        let mut ideals = vec![generators.clone()];
        // A point could land on a curve, or on a point that was not asked for. It has not, where this larger ideal
        // keeps its basis too: at the point, its length is then the generic multiplicity.
        if let Some((highest, _)) =
            self.classes.last().filter(|_| self.has_curves || self.points == Points::Simple)
        {
            for equation in self.equations(ring, n as u32)? {
                generators
                    .push((0..*highest).try_fold(equation.clone(), |power, _| ring.mul(&power, &equation))?);
            }
            ideals.push(generators);
        }
        work.require(if ring.is_exhausted() { f64::INFINITY } else { 0.0 })?;
        ideals.iter().try_fold(Expr::constant(IBig::ONE), |product, generators| {
            product.expanded_product(&cofactor_denominator(generators, n, symbols, random, work)?)
        })
    }

    /// w(t) and each w′(t)·x_i − v_i(t) in the variables, with the symbols from the atom `first` on.
    fn equations(&self, ring: &Expansion, first: u32) -> Result<Vec<Expr>> {
        let form: Expr = self
            .linear_form
            .iter()
            .zip(0..)
            .map(|(weight, atom)| (vec![(atom, 1)], weight.clone()))
            .collect();
        let at_form = |coefficients: &[Expr]| {
            coefficients.iter().rev().try_fold(Expr::default(), |value, coefficient| {
                let mut value = ring.mul(&value, &form)?;
                for (monomial, factor) in coefficient.terms() {
                    value.add_term(monomial.iter().map(|it| (it.0 + first, it.1)).collect(), factor.clone());
                }
                Ok::<_, runtime::Error>(value)
            })
        };
        let (mut equations, slope) = (vec![at_form(&self.w)?], at_form(&self.slope())?);
        for (v, atom) in self.v.iter().zip(0..) {
            let mut equation = ring.mul(&slope, &Expr::atom(atom))?;
            ring.add_multiple(&mut equation, &IBig::NEG_ONE, &at_form(v)?);
            equations.push(equation);
        }
        Ok(equations)
    }
}

/// The product of g over the roots of f, by Euclid's algorithm.
fn norm(field: &Field, f: &[u64], g: &[u64], control: &Control) -> Result<u64> {
    let (mut f, mut g, mut product) = (poly::monic(field.prime(), f), g.to_vec(), 1);
    while f.len() > 1 {
        control.check()?;
        let remainder = poly::divide(field, &g, &f)?.1;
        let Some(&leading) = remainder.last() else { return Ok(0) };
        product = field.mul(product, field.pow(leading, f.len() as u64 - 1));
        if (f.len() - 1) * (remainder.len() - 1) % 2 == 1 {
            product = field.neg(product);
        }
        g = std::mem::replace(&mut f, poly::monic(field.prime(), &remainder));
    }
    Ok(product)
}
