//! The isolated points whose coordinates lie in the field of the problem: in Q, or in F_p.

use algebra::factor::modular::roots;
use algebra::integer_polynomial::{derivative, homogeneous_value};
use dashu_int::IBig;
use dashu_ratio::RBig;
use groebner::Ideal;
use kernels::big::{inner_rational, public_rational};
use kernels::{Prime, poly};
use model::json::{self, Value, list};
use model::parametrization::fields::multiplicity;
use model::parametrization::own_field;
use model::problem::System;
use model::slp::Function;
use model::{Certainty, Diagnostics, Problem, Solution};
use num_rational::BigRational;
use runtime::{Control, Error, ErrorKind, Method, Options, Points, Result};

use crate::factors::factors_of_w;
use crate::ideal::with_codimension;
use crate::setup::{characteristic, seeded};
use crate::solve_under;

/// Below this characteristic a separating linear form is unlikely, so no time goes into the search for one.
const SMALL_FIELD: u64 = 256;

/// A point with coordinates in Q or in F_p.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct RationalPoint {
    /// One number per variable. Over F_p it is an integer from 0 to p − 1.
    pub coordinates: Vec<BigRational>,
    /// Its multiplicity as a solution.
    pub multiplicity: usize,
}

/// What [`rational_points`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RationalPoints {
    /// The names of the variables, in order.
    pub variables: Vec<String>,
    /// 0 over Q.
    pub characteristic: u64,
    /// In lexicographic order.
    pub points: Vec<RationalPoint>,
    /// How sure it is that no isolated one is missing.
    pub certainty: Certainty,
    /// How the work went, and whether points on curves or surfaces were left out.
    pub diagnostics: Diagnostics,
}

impl RationalPoints {
    /// JSON with the keys `variables`, `characteristic`, `certainty` and `points`.
    pub fn to_json(&self) -> String {
        let point = |point: &RationalPoint| {
            let coordinates = list(&point.coordinates, |x| Value::Number(x.to_string()));
            Value::Record(vec![("coordinates", coordinates), multiplicity(point.multiplicity)])
        };
        json::display(&[
            ("variables", list(&self.variables, |name| Value::Text(name))),
            ("characteristic", Value::Count(self.characteristic)),
            ("certainty", Value::Text(self.certainty.name())),
            ("points", list(&self.points, point)),
        ])
        .to_string()
    }
}

/// The isolated points with coordinates in Q that meet the inequalities, or those with coordinates in F_p. Unlike
/// [`crate::solve`], it works in every characteristic.
pub fn rational_points(problem: &Problem, options: &Options) -> Result<RationalPoints> {
    Control::run(options, |control| {
        problem.require_isolating()?;
        let small_field = characteristic(options)?.filter(|_| options.method != Method::Homotopy);
        if let Some(prime) = small_field.filter(|prime| prime.value() < SMALL_FIELD) {
            return without_linear_form(problem, prime, options, control);
        }
        let solution = match (solve_under(problem, options, control), small_field) {
            (Err(error), Some(prime)) if error.kind() == ErrorKind::Input => {
                return without_linear_form(problem, prime, options, control);
            }
            (outcome, _) => outcome?,
        };
        let mut points = Vec::new();
        for point in points_of(&solution, control)? {
            if options.characteristic != 0 || is_feasible(problem, &point, control)? {
                points.push(point);
            }
        }
        Ok(RationalPoints {
            variables: solution.variables().to_vec(),
            characteristic: options.characteristic,
            points,
            certainty: solution.certainty(),
            diagnostics: solution.diagnostics,
        })
    })
}

/// Over F_p the roots cost far less than all factors.
fn points_of(solution: &Solution, control: &Control) -> Result<Vec<RationalPoint>> {
    let Some(field) = own_field(solution)? else {
        return at_linear_factors(solution, &factors_of_w(solution, control)?, control);
    };
    let mut factors = Vec::new();
    for (multiplicity, class) in solution.multiplicities() {
        let roots = roots(&field, &field.integers(class.integers()), control)?;
        factors
            .extend(roots.into_iter().map(|root| (*multiplicity, vec![field.neg(root).into(), IBig::ONE])));
    }
    at_linear_factors(solution, &factors, control)
}

/// The points of those [`factors_of_w`] that are linear, in lexicographic order.
pub fn at_linear_factors(
    solution: &Solution,
    factors: &[(usize, Vec<IBig>)],
    control: &Control,
) -> Result<Vec<RationalPoint>> {
    let (slope, prime) =
        (derivative(solution.w().integers()), Prime::characteristic(solution.characteristic()));
    let mut points = Vec::new();
    for (multiplicity, factor) in factors.iter().filter(|(_, factor)| factor.len() == 2) {
        let root = RBig::from_parts_signed(-&factor[0], factor[1].clone());
        let value = |polynomial: &[IBig]| match prime {
            Some(p) => Ok(poly::evaluate(p, &p.integers(polynomial), p.integer(root.numerator())).into()),
            None => homogeneous_value(polynomial, &root, control),
        };
        let denominator = value(&slope)?;
        if denominator.is_zero() {
            return Err(Error::internal("w has a repeated root"));
        }
        let quotient = |numerator: IBig| match prime {
            Some(p) => p.mul(p.integer(&numerator), p.inverse(p.integer(&denominator))).into(),
            None => RBig::from_parts_signed(numerator, denominator.clone()),
        };
        let coordinates =
            control.map(solution.v(), 0.0, |v| Ok(public_rational(&quotient(value(v.integers())?))))?;
        points.push(RationalPoint { coordinates, multiplicity: *multiplicity });
    }
    points.sort();
    Ok(points)
}

fn is_feasible(problem: &Problem, point: &RationalPoint, control: &Control) -> Result<bool> {
    let coordinates: Vec<RBig> = point.coordinates.iter().map(inner_rational).collect::<Result<_>>()?;
    for inequality in &problem.inequalities {
        let value =
            Function::new(&problem.operations, inequality.polynomial, None).exact(&coordinates, control)?;
        if value < RBig::ZERO || value.is_zero() && inequality.is_strict {
            return Ok(false);
        }
    }
    Ok(true)
}

fn without_linear_form(
    problem: &Problem,
    prime: Prime,
    options: &Options,
    control: &Control,
) -> Result<RationalPoints> {
    let system = System::new(&with_codimension(problem, options, control)?, Some(prime), control)?;
    let random = &mut seeded(options, &problem.operations);
    control.enter(runtime::Stage::Groebner);
    let ideal = Ideal::new(&system, prime, random, control)?;
    let positive_dimensional = ideal.total().is_none();
    let mut points = Vec::new();
    for (mut residues, multiplicity) in ideal.rational_points(random, control)? {
        residues.truncate(system.variables());
        let constants: Vec<_> = residues.iter().map(|&x| poly::trimmed(vec![x])).collect();
        if !system.holds_at(&kernels::Field::new(prime), &[0, 1], &constants, &[], control)? {
            return Err(Error::internal("a point of the Groebner basis does not solve the system"));
        }
        if multiplicity == 1 || options.points != Points::Simple {
            let coordinates = residues.into_iter().map(|x| BigRational::from_integer(x.into())).collect();
            points.push(RationalPoint { coordinates, multiplicity });
        }
    }
    points.sort();
    let reason = "no linear form has to separate the points".to_owned();
    Ok(RationalPoints {
        variables: problem.variables().to_vec(),
        characteristic: prime.value(),
        points,
        certainty: Certainty::Probable,
        diagnostics: Diagnostics {
            method: Some(Method::Groebner),
            reason,
            positive_dimensional,
            ..Diagnostics::default()
        },
    })
}
