//! The values of one parameter at which a solution escapes: the non-properness set of Jelonek, for a curve.
//!
//! For a random function λ of the point, ∏ (Y − λ(x)) over the solutions is a rational function of the parameter. Its
//! poles are where some solution goes to infinity. It is interpolated from solutions modulo primes.

use std::sync::Arc;

use algebra::Expr;
use algebra::interpolation::{BlackBox, Evaluator, Interpolation};
use algebra::multivariate::factor;
use dashu_ratio::RBig;
use groebner::{Budget, GroebnerSolver};
use kernels::{Algebra, Field, Prime, Random, poly};
use model::Problem;
use model::engine::{Counts, ModularSolver};
use model::problem::System;
use model::slp::Function;
use rand::{RngExt, SeedableRng};
use runtime::{Control, Options, Points, Result, StepError};

use crate::setup::seeded;

/// The random values of the parameter whose greatest count of points is taken for the generic one.
const TRIALS: usize = 2;

/// A problem over Q, one of whose constants is a parameter.
pub struct Levels {
    pub problem: Problem,
    /// The position of that constant.
    pub slot: usize,
    /// A solution escapes also if one of these polynomials tends to zero. They vanish at none.
    pub open: Vec<u32>,
}

/// Distinct irreducible polynomials whose roots include all values at which an isolated solution of one of the problems escapes.
/// That is probable.
pub fn escape_values(families: &[Levels], options: &Options, control: &Control) -> Result<Vec<Expr>> {
    let mut factors: Vec<Expr> = Vec::new();
    for family in families {
        let seed = seeded(options, &family.problem.operations).random();
        let (mut work, serial) = (Interpolation::new(seed, f64::INFINITY, control), control.quiet());
        let modulo = |prime: Prime| family.evaluator(prime, seed, &serial);
        let denominator = work.denominator(BlackBox { variables: 1, nanoseconds: 1e6, modulo: &modulo })?;
        for (factor, _) in factor(&denominator, &factors, &mut work)?.factors {
            factors.extend((!factors.contains(&factor)).then_some(factor));
        }
    }
    Ok(factors)
}

impl Levels {
    pub fn at(&self, value: RBig) -> Problem {
        let mut problem = self.problem.clone();
        Arc::make_mut(&mut problem.operations).constants[self.slot] = value;
        problem
    }

    fn evaluator(&self, prime: Prime, seed: u64, control: &Control) -> Result<Option<Evaluator<'_>>> {
        if self.problem.operations.constants.iter().any(|it| prime.integer(it.denominator().as_ibig()) == 0) {
            return Ok(None);
        }
        let (field, random) = (Field::new(prime), &mut Random::seed_from_u64(seed ^ prime.value()));
        let weights = prime.draw_many(self.problem.variables().len() + self.open.len() + 1, random);
        let mut generic = None;
        for _ in 0..TRIALS {
            generic =
                generic.max(self.norm(&field, &weights, prime.draw(random), control)?.map(|norm| norm.0));
        }
        Ok(Some(Box::new(move |point: &[u64], control: &Control| {
            let norm = self.norm(&field, &weights, point[0], control)?;
            Ok(norm.filter(|(counts, _)| Some(counts) == generic.as_ref()).map(|(_, value)| vec![value]))
        })))
    }

    /// The product of one linear function of the coordinates and the reciprocals of `open`, over the isolated points.
    fn norm(
        &self,
        field: &Field,
        weights: &[u64],
        value: u64,
        control: &Control,
    ) -> Result<Option<(Counts, u64)>> {
        let (problem, control, random) =
            (self.at(value.into()), &control.quiet(), &mut Random::seed_from_u64(value));
        let system = System::new(&problem, Some(field.prime()), control)?;
        let solver = GroebnerSolver::new(&system, Some(field.prime()), random, &Budget::unlimited(control))?;
        let image = match solver.solve_modulo(field, Points::Isolated, random, control) {
            Err(StepError::Fatal(error)) => return Err(error),
            Err(_) => return Ok(None),
            Ok(image) if image.points.len() == 0 => return Ok(Some((image.counts(), 1))),
            Ok(image) => image,
        };
        let (algebra, mut parts) =
            (Algebra::new(field, &image.points.w, control)?, image.points.coordinates.clone());
        for &polynomial in &self.open {
            let value = Function::new(&problem.operations, polynomial, None).modular(
                &algebra,
                &image.points.coordinates,
                control,
            )?;
            let Ok(inverse) =
                poly::inverse_modulo(field, &value.unwrap_or_default(), &image.points.w, control)?
            else {
                return Ok(None);
            };
            parts.push(inverse);
        }
        parts.push(vec![1]);
        Ok(Some((image.counts(), algebra.characteristic(&algebra.combination(weights, &parts), &[])?.0[0])))
    }
}
