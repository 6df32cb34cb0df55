//! A curve or a surface as a family, whose parameters are variables that are free on it.
//!
//! With d variables as parameters, the generic points are those of the components of dimension d on which these
//! variables are free. Each is a factor of w, and the witness points of one tell its factor from the others'.

use algebra::Expr;
use algebra::interpolation::{Evaluator, Interpolation};
use algebra::multivariate::{Residues, factor};
use kernels::{Algebra, Field, Poly, Prime, Random, Ring, matrix, poly};
use model::parametrization::PointSet;
use model::{Problem, Solution};
use runtime::{Control, Options, Result};

use super::Family;
use super::exceptional::optional;
use super::generic::{generic, without_factors};
use crate::setup::seeded;

/// The estimated work for one component, beyond which it gets no description.
const NANOSECONDS: f64 = 5e7;
/// The choices of free variables that are tried.
const MOST_CHOICES: usize = 20;

/// The component of this dimension that has these witness points, over the last variables that are free on it.
/// `None` if that is too long. The problem has no objective, and the dimension is below that of its space.
pub(crate) fn of_component(
    problem: &Problem,
    (dimension, witness): (usize, &Solution),
    options: &Options,
    control: &Control,
) -> Result<Option<Family>> {
    let (n, random) = (problem.variables().len(), &mut seeded(options, &problem.operations));
    let (field, points) = witness_modulo(witness, random, control)?;
    let work = &mut Interpolation::new(options.seed, NANOSECONDS, control);
    for backwards in matrix::subsets(n, dimension).take(MOST_CHOICES) {
        let (free, bound): (Vec<usize>, Vec<usize>) =
            (0..n).partition(|it| backwards.contains(&(n - 1 - it)));
        let order = [bound, free].concat();
        let points = PointSet {
            w: points.w.clone(),
            coordinates: order.iter().map(|&it| points.coordinates[it].clone()).collect(),
        };
        let found = generic(&problem.with_last_as_parameters(&order, dimension), options, random, work)
            .and_then(|(family, _)| family.part_through(&field, &points, work));
        match optional(found, control)? {
            Some(None) => {}
            outcome => return Ok(outcome.flatten()),
        }
    }
    Ok(None)
}

/// Only finitely many primes are bad for the points.
fn witness_modulo(witness: &Solution, random: &mut Random, control: &Control) -> Result<(Field, PointSet)> {
    loop {
        let field = Field::new(Prime::random(random));
        if let Some(points) = witness.modulo(&field, control)? {
            return Ok((field, points));
        }
    }
}

impl Family {
    /// The irreducible part that has these points, whose last coordinates are values of the parameters.
    fn part_through(
        &self,
        field: &Field,
        points: &PointSet,
        work: &mut Interpolation,
    ) -> Result<Option<Self>> {
        let (algebra, control) = (&Algebra::new(field, &points.w, work.control)?, work.control);
        let (coordinates, parameters) = points.coordinates.split_at(self.variables.len());
        let t = algebra.combination(&field.integers(&self.linear_form), coordinates);
        let value = |coefficients: &[Expr]| {
            coefficients.iter().rev().try_fold(Poly::new(), |higher, coefficient| {
                let mut sum = algebra.mul(&higher, &t)?;
                for (monomial, factor) in coefficient.terms() {
                    let mut powers = monomial
                        .iter()
                        .flat_map(|&(atom, power)| (0..power).map(move |_| &parameters[atom as usize]));
                    algebra.add_multiple(
                        &mut sum,
                        factor,
                        &powers.try_fold(vec![1], |product, it| algebra.mul(&product, it))?,
                    );
                }
                control.check().map(|()| sum)
            })
        };
        let slope = value(&self.slope())?;
        for (coordinate, v) in coordinates.iter().zip(&self.v) {
            if slope.is_empty() || algebra.mul(coordinate, &slope)? != value(v)? {
                return Ok(None);
            }
        }
        for (multiplicity, class) in &self.classes {
            for part in self.factors_in_t(class, work)? {
                if value(&part)?.is_empty() {
                    return self.restricted(*multiplicity, &part, work).map(Some);
                }
            }
        }
        Ok(None)
    }

    /// The points at the roots of one factor of w.
    fn restricted(&self, multiplicity: usize, part: &[Expr], work: &mut Interpolation) -> Result<Self> {
        let modulo = |prime: Prime| {
            let (reduced, residues) = (self.modulo(prime), Residues::new(part, prime));
            Ok(Box::new(move |symbols: &[u64], control: &Control| {
                let (field, Some((points, _))) = (&reduced.field, reduced.member(symbols, control)?) else {
                    return Ok(None);
                };
                let points = points.restricted(field, &poly::monic(prime, &residues.values(symbols)))?;
                Ok(Some(
                    [
                        vec![1],
                        points.kronecker(field, &field.integers(&self.linear_form), control)?.to_list(),
                    ]
                    .concat(),
                ))
            }) as Evaluator)
        };
        let mut list = self
            .symbol_space(work.control)
            .numerators(&modulo, 2.0 * self.member_nanoseconds(), work)?
            .into_iter()
            .skip(1);
        let w: Vec<Expr> = list.by_ref().take(part.len()).collect();
        Ok(Self {
            exceptional: factor(&w[w.len() - 1], &self.exceptional, work)?
                .factors
                .into_iter()
                .map(|it| it.0)
                .collect(),
            v: self.v.iter().map(|_| list.by_ref().take(part.len() - 1).collect()).collect(),
            classes: vec![(multiplicity, without_factors(part.to_vec(), &[], work.control)?)],
            has_curves: false,
            w,
            ..self.clone()
        })
    }
}
