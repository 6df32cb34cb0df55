//! A hypersurface in the space of the parameters that contains the discriminant variety of Lazard and Rouillier
//! (*Solving parametric polynomial systems*, 2007). Off it, the points are finite, distinct and continuous, and the
//! inequalities keep their signs.

use algebra::Expr;
use algebra::factor::modular::roots;
use algebra::interpolation::Interpolation;
use algebra::multivariate::{Factored, factor};
use kernels::{Field, Poly, Prime, Random, poly};
use model::Problem;
use rand::RngExt;
use runtime::{Control, Options, Result};

use super::Family;
use super::generic::{generic, member};
use crate::setup::{primes_needed, seeded};
use crate::solve_under;

/// The lines modulo random primes on which a zero of a factor is looked for. Without one, the factor is kept.
const LINES: usize = 24;

/// The irreducible factors of that hypersurface, for a problem over Q with parameters. They are probable.
pub fn boundary(problem: &Problem, options: &Options, control: &Control) -> Result<Vec<Expr>> {
    let random = &mut seeded(options, &problem.operations);
    let work = &mut Interpolation::new(random.random(), f64::INFINITY, control);
    let (mut family, system) = generic(problem, options, random, work)?;
    let discriminant = family.discriminant(work)?;
    let poles = family.poles(&system, random, work)?;
    family.add_factors(&poles, work)?;
    for inequality in &problem.inequalities {
        let norm = family.norm(problem, inequality.polynomial, work)?;
        family.add_factors(&norm, work)?;
    }
    for (factor, exponent) in factor(&discriminant, &family.exceptional, work)?.factors {
        // Where only the linear form takes equal values, the discriminant has a double zero.
        if !family.exceptional.contains(&factor)
            && (exponent % 2 == 1 || !family.stays_distinct_on(&factor, problem, options, random, control)?)
        {
            family.exceptional.push(factor);
        }
    }
    runtime::sort::by_cached_key(&mut family.exceptional, Factored::sort_key);
    Ok(family.exceptional)
}

impl Family {
    /// Whether members at random zeros of `factor`, modulo enough primes, have all their points.
    fn stays_distinct_on(
        &self,
        factor: &Expr,
        problem: &Problem,
        options: &Options,
        random: &mut Random,
        control: &Control,
    ) -> Result<bool> {
        let mut needed = primes_needed(problem.operations.constant_bits());
        for _ in (0..LINES).filter(|_| self.constants().is_empty()) {
            let field = Field::new(Prime::random_word(random));
            let Some(values) = random_zero(factor, self.parameters.len(), &field, random, control)? else {
                continue;
            };
            let (member, options) = member(problem, &field, &values, options);
            if solve_under(&member, &options, &control.quiet())?.point_count() != self.point_count() {
                break;
            }
            needed -= 1;
            if needed == 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A zero on a random line that is parallel to the axis of one of the polynomial's variables, if it has one.
fn random_zero(
    polynomial: &Expr,
    variables: usize,
    field: &Field,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Vec<u64>>> {
    let Some(&(free, _)) = polynomial.terms().flat_map(|term| term.0).next() else { return Ok(None) };
    let (mut point, mut on_line): (_, Poly) = (field.draw_many(variables, random), Vec::new());
    point[free as usize] = 1;
    for (monomial, coefficient) in polynomial.terms() {
        let power = |value: u64, &(i, exponent): &(u32, u32)| {
            field.mul(value, field.pow(point[i as usize], exponent.into()))
        };
        let degree = monomial.iter().find(|factor| factor.0 == free).map_or(0, |factor| factor.1 as usize);
        on_line.resize(on_line.len().max(degree + 1), 0);
        on_line[degree] = field.add(on_line[degree], monomial.iter().fold(field.integer(coefficient), power));
    }
    let on_line = poly::trimmed(on_line);
    let root = if on_line.len() > 1 { roots(field, &on_line, control)?.pop() } else { None };
    Ok(root.map(|root| {
        point[free as usize] = root;
        point
    }))
}
