//! A variable for each product in a system's program, which leaves conditions of degree two.
//!
//! The product a·b becomes a variable z, with the equation a·b − z = 0. At the points z = u/w′, where the
//! Kronecker numerator u is about as tall as w and the true values of z together, whatever the degree of
//! z. It is found by Chinese remaindering and rational reconstruction (von zur Gathen and Gerhard, *Modern
//! Computer Algebra*, ch. 5). That is only a guess, which the new equations prove.

use std::cell::RefCell;

use algebra::integer_polynomial::{derivative, height};
use dashu_int::IBig;
use kernels::matrix::Matrix;
use kernels::rational::Crt;
use kernels::{Algebra, Field, Poly, Prime, Ring, big, poly};
use model::Solution;
use model::parametrization::reduced;
use model::problem::System;
use runtime::{Control, Result};

use super::fractions::Point;

/// Primes whose images wait in memory at once.
const BATCH: usize = 16;
/// Coefficients that one task lifts.
const CHUNK: usize = 256;

/// `ring`, with each product passed through `hook`. A circuit asks for its products in the same order
/// over every ring.
pub(super) struct Hooked<'a, R, F> {
    pub(super) ring: &'a R,
    pub(super) hook: RefCell<F>,
}

impl<R: Ring, F: FnMut(R::Element) -> R::Element> Ring for Hooked<'_, R, F> {
    type Element = R::Element;

    fn integer(&self, value: &IBig) -> R::Element {
        self.ring.integer(value)
    }

    fn is_zero(&self, a: &R::Element) -> bool {
        self.ring.is_zero(a)
    }

    fn add_multiple(&self, a: &mut R::Element, factor: &IBig, b: &R::Element) {
        self.ring.add_multiple(a, factor, b);
    }

    fn mul(&self, a: &R::Element, b: &R::Element) -> Result<R::Element> {
        self.ring.mul(a, b).map(&mut *self.hook.borrow_mut())
    }
}

/// The matrix and the equations at `point`. If it has more coordinates than the system has variables,
/// those stand for the products, and their equations a·b − z follow the system's.
pub(super) fn evaluate<E: Clone>(
    system: &System,
    ring: &impl Ring<Element = E>,
    point: &[E],
    control: &Control,
) -> Result<(Matrix<E>, Vec<E>)> {
    let (variables, products) = point.split_at(system.variables());
    let mut differences = Vec::new();
    let hook = RefCell::new(|mut product: E| {
        let Some(variable) = products.get(differences.len()) else { return product };
        ring.add_multiple(&mut product, &IBig::NEG_ONE, variable);
        differences.push(product);
        variable.clone()
    });
    let (entries, mut equations) = system.evaluate(&Hooked { ring, hook }, variables, control)?;
    equations.append(&mut differences);
    Ok((entries, equations))
}

/// The multi-modular lift of the values that a system's products take at the points of a solution.
pub(super) struct ProductLift<'a> {
    pub(super) system: &'a System,
    pub(super) solution: &'a Solution,
    pub(super) products: usize,
}

/// Some coefficients of the numerators, after their sum. The sum nearly always has their common
/// denominator, so that one run of Euclid's algorithm serves for all.
enum Chunk {
    Residues(Crt),
    Lifted { denominator: IBig, numerators: Vec<IBig> },
}

impl ProductLift<'_> {
    /// The points, with a guess at each product as a further coordinate. It gives up when the next number
    /// of primes is not `worthwhile` or is past the memory limit, and when a prime refutes the solution.
    pub(super) fn run(&self, worthwhile: impl Fn(usize) -> bool, control: &Control) -> Result<Option<Point>> {
        let length = self.products * self.solution.point_count();
        let residues = |first: usize| Chunk::Residues(Crt::new(1 + CHUNK.min(length - first)));
        // A prime adds up to 7 bytes to each number, and the point holds a second copy.
        let fits = |primes| {
            control.check_memory(length as f64 * (14 * primes + 32 * BATCH) as f64, "the proof").is_ok()
        };
        let (mut primes, mut used, mut target) = (Prime::descending(), 0, self.least_primes());
        let mut chunks = Vec::new();
        while worthwhile(target) && fits(target) {
            if used == 0 {
                chunks = (0..length).step_by(CHUNK).map(residues).collect();
            }
            let round: Vec<Prime> = primes.by_ref().take(target - used).collect();
            // The numerators of a wrong solution are far taller, so it is not waited for.
            if round.last().map_or(Ok(true), |&prime| self.is_refuted(prime, control))? {
                break;
            }
            let nanoseconds = self.nanoseconds(target) / target as f64;
            for batch in round.chunks(BATCH) {
                self.extend(&mut chunks, batch, nanoseconds * batch.len() as f64, control)?;
            }
            control.for_each(chunks.iter_mut(), nanoseconds, |chunk| chunk.reconstruct(control))?;
            if let Some(lifted) = chunks.iter().map(Chunk::lifted).collect::<Option<Vec<_>>>() {
                return self.point(&lifted, control).map(Some);
            }
            (used, target) = (target, target + target.div_ceil(4));
        }
        Ok(None)
    }

    /// As many as the solution itself would need.
    pub(super) fn least_primes(&self) -> usize {
        let parts = self.solution.v().iter().chain([self.solution.w()]);
        parts.map(|part| height(part.integers())).max().unwrap_or(0) as usize / 48 + 2
    }

    /// An estimate for this many primes. Each takes an inverse modulo w, and for each coefficient a share
    /// of two products modulo w and a step of Chinese remaindering.
    pub(super) fn nanoseconds(&self, primes: usize) -> f64 {
        let (points, primes) = (self.solution.point_count() as f64, primes as f64);
        let inverse = points * (500.0 + 0.5 * points);
        primes * (2e4 + inverse + self.products as f64 * points * (300.0 + 1.5 * primes))
    }

    fn is_refuted(&self, prime: Prime, control: &Control) -> Result<bool> {
        let field = Field::new(prime);
        let Some(points) = self.solution.modulo(&field, control)? else { return Ok(false) };
        Ok(!self.system.holds_at(&field, &points.w, &points.coordinates, &[], control)?)
    }

    fn extend(
        &self,
        chunks: &mut [Chunk],
        primes: &[Prime],
        nanoseconds: f64,
        control: &Control,
    ) -> Result<()> {
        let inner = control.single_threaded();
        let images = control.map(primes, nanoseconds, |&prime| self.image(&Field::new(prime), &inner))?;
        control.for_each(chunks.iter_mut().enumerate(), nanoseconds, |(index, chunk)| {
            let Chunk::Residues(residues) = chunk else { return Ok(()) };
            for (&prime, image) in primes.iter().zip(&images) {
                control.check()?;
                if let Some(part) = image.as_ref().and_then(|image| image.chunks(CHUNK).nth(index)) {
                    let sum = part.iter().fold(0, |sum, &residue| prime.add(sum, residue));
                    residues.extend(prime, &[&[sum], part].concat());
                }
            }
            Ok(())
        })
    }

    /// All numerators modulo a prime, padded and concatenated, unless the points do not reduce there.
    fn image(&self, field: &Field, control: &Control) -> Result<Option<Vec<u64>>> {
        let Some(points) = self.solution.modulo(field, control)? else { return Ok(None) };
        let (algebra, mut values) = (Algebra::new(field, &points.w, control)?, Vec::new());
        let hook = RefCell::new(|product: Poly| {
            values.push(product.clone());
            product
        });
        self.system.evaluate(&Hooked { ring: &algebra, hook }, &points.coordinates, control)?;
        let denominator =
            poly::derivative(field.prime(), &reduced(self.solution.w().integers(), field.prime(), control)?);
        let mut all = Vec::with_capacity(values.len() * points.len());
        for (index, value) in values.iter().enumerate() {
            control.check()?;
            all.extend(algebra.mul(value, &denominator)?);
            all.resize((index + 1) * points.len(), 0);
        }
        Ok(Some(all))
    }

    /// The coordinates and the lifted chunks, over one multiple of w′.
    fn point(&self, lifted: &[(&IBig, &[IBig])], control: &Control) -> Result<Point> {
        let mut common = IBig::ONE;
        for &(denominator, _) in lifted {
            control.check()?;
            common *= denominator / big::gcd(&common, denominator);
        }
        let scaled = |list: &[IBig], factor: &IBig| -> Result<Vec<IBig>> {
            list.iter().map(|coefficient| control.check().map(|()| coefficient * factor)).collect()
        };
        let mut numerators: Vec<_> =
            self.solution.v().iter().map(|v| scaled(v.integers(), &common)).collect::<Result<_>>()?;
        let mut coefficients = Vec::new();
        for &(denominator, chunk) in lifted {
            coefficients.extend(scaled(chunk, &(&common / denominator))?);
        }
        let (mut coefficients, points) = (coefficients.into_iter(), self.solution.point_count());
        numerators.extend((0..self.products).map(|_| coefficients.by_ref().take(points).collect()));
        Ok(Point { numerators, denominator: scaled(&derivative(self.solution.w().integers()), &common)? })
    }
}

impl Chunk {
    fn reconstruct(&mut self, control: &Control) -> Result<()> {
        if let Self::Residues(residues) = self
            && let Some((denominator, numerators)) = residues.reconstruct(control)?
        {
            *self = Self::Lifted { denominator, numerators };
        }
        Ok(())
    }

    /// The denominator, and the numerators without the sum.
    fn lifted(&self) -> Option<(&IBig, &[IBig])> {
        match self {
            Self::Residues(_) => None,
            Self::Lifted { denominator, numerators } => Some((denominator, &numerators[1..])),
        }
    }
}
