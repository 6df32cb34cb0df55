//! The squarefree polynomial whose roots are the objective's values at the points of a solution.
//!
//! Modulo a prime P it is the squarefree part of the characteristic polynomial of the objective in
//! F_P\[Y\]/w (Stickelberger's theorem). Over Q it comes from such images by Chinese remaindering and
//! rational reconstruction (Wang 1981), and is checked modulo random primes.

use std::cmp::Ordering;
use std::hash::{DefaultHasher, Hash, Hasher};

use algebra::crt::from_monic_images;
use algebra::integer_polynomial::height;
use dashu_int::IBig;
use kernels::{Algebra, Field, Poly, Prime, Random, poly};
use model::Solution;
use model::parametrization::{own_field, reduced};
use model::slp::Function;
use rand::SeedableRng;
use runtime::{Control, Error, Result};

/// The number of random primes at which a reconstructed polynomial is checked. They are drawn from 3.9
/// million primes above 2^48, of which fewer than b/48 can divide an error of b bits.
const CHECKS: usize = 12;

/// The values of an objective on solutions over one field, whose consistency has been checked.
pub(super) struct CriticalValues<'a> {
    pub(super) objective: &'a Function<'a>,
    pub(super) solutions: Vec<&'a Solution>,
    pub(super) seed: u64,
}

impl CriticalValues<'_> {
    /// The squarefree polynomial with these values as its roots.
    pub(super) fn polynomial(&self, control: &Control) -> Result<Vec<IBig>> {
        if self.point_count() == 0 {
            return Ok(vec![IBig::ONE]);
        }
        let Some(field) = own_field(self.solutions[0])? else { return self.over_rationals(control) };
        let (p, count) = (field.value(), self.point_count());
        if count as u64 >= p {
            return Err(Error::input(format!(
                "the characteristic {p} is too small for the values at {count} points; a prime above {count} works"
            )));
        }
        let undefined =
            || Error::input(format!("the characteristic {p} divides a denominator of the objective"));
        Ok(self.image(&field, control)?.ok_or_else(undefined)?.into_iter().map(IBig::from).collect())
    }

    /// Whether one prime proves that no two points, real or not, have the same value.
    pub(super) fn are_proved_distinct(&self, control: &Control) -> Result<bool> {
        for prime in Prime::descending() {
            if let Some(image) = self.image(&Field::new(prime), control)? {
                return Ok(image.len() > self.point_count());
            }
        }
        Ok(false)
    }

    fn point_count(&self) -> usize {
        self.solutions.iter().map(|solution| solution.point_count()).sum()
    }

    fn over_rationals(&self, control: &Control) -> Result<Vec<IBig>> {
        let degree = self.point_count() as f64;
        let products = self.objective.operation_count() as f64 + 4.0 * degree.sqrt();
        let nanoseconds = degree * (degree + 20.0 * products) + 5e3;
        // The number of primes is not known ahead, so the fraction only approaches one.
        let bits: i64 = self.solutions.iter().map(|solution| height(solution.w().integers())).sum();
        let expected = 1.0 + bits as f64 / 24.0;
        let started = std::sync::atomic::AtomicUsize::new(0);
        let image = |prime: Prime, control: &Control| {
            let count = started.fetch_add(1, std::sync::atomic::Ordering::Relaxed) as f64;
            control.report(count / (count + expected));
            self.image(&Field::new(prime), control)
        };
        let holds = |candidate: &[IBig]| {
            let (mut random, mut passed) = (self.random(candidate), 0);
            // This ends, since a prime is skipped only if it divides one fixed non-zero integer: a
            // denominator, or the discriminant of w or of the true polynomial.
            while passed < CHECKS {
                let prime = Prime::random(&mut random);
                let Some(image) = image(prime, control)? else { continue };
                let expected = poly::monic(prime, &reduced(candidate, prime, control)?);
                match image.len().cmp(&candidate.len()) {
                    // Two different values are congruent modulo this prime, so it shows nothing.
                    Ordering::Less => {}
                    Ordering::Equal if image == expected => passed += 1,
                    _ => return Ok(false),
                }
            }
            Ok(true)
        };
        from_monic_images(image, nanoseconds, Ordering::Less, holds, control)
    }

    /// The monic polynomial of the distinct values modulo a prime, unless they are undefined there.
    fn image(&self, field: &Field, control: &Control) -> Result<Option<Poly>> {
        let degree = self.point_count() as f64;
        control
            .check_memory(16.0 * degree * (degree.sqrt() + 64.0), "the polynomial of the critical values")?;
        let mut all = vec![1];
        for solution in &self.solutions {
            let Some(points) = solution.modulo(field, control)? else { return Ok(None) };
            let algebra = Algebra::new(field, &points.w, control)?;
            let Some(values) = self.objective.modular(&algebra, &points.coordinates, control)? else {
                return Ok(None);
            };
            all = poly::mul(field, &all, &algebra.characteristic(&values, &[])?.0)?;
        }
        let repeated = poly::gcd(field, &all, &poly::derivative(field.prime(), &all), control)?;
        Ok(Some(poly::divide(field, &all, &repeated)?.0))
    }

    /// The generator for the primes of the check. Its seed hashes the whole input, so that no input can
    /// be built to pass at those primes.
    fn random(&self, candidate: &[IBig]) -> Random {
        let mut hasher = DefaultHasher::new();
        let operations = self.objective.operations;
        (self.seed, candidate, &operations.ops, &operations.constants).hash(&mut hasher);
        for solution in &self.solutions {
            solution.v().iter().chain([solution.w()]).for_each(|p| p.integers().hash(&mut hasher));
        }
        Random::seed_from_u64(hasher.finish())
    }
}
