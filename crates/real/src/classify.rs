//! The number of real points of a family, region by region: one member is solved in each connected component of the
//! complement of its discriminant variety (Lazard and Rouillier, 2007).

use algebra::Expr;
use algebra::multivariate::text;
use dashu_ratio::RBig;
use kernels::big::{inner_rational, public_rational};
use model::json::{self, Value, list};
use model::{Certainty, Problem, Program};
use num_rational::BigRational;
use runtime::{Control, Error, Options, Result};
use solve::solve_under;

use crate::constants::require_real;
use crate::line::{gaps, roots_of};
use crate::roots::{RealRoots, checked_precision};
use crate::sample::sample_under;
use crate::search::{Searcher, feasible};
use crate::{DEFAULT_PRECISION, Interval, Sampling};

/// The space of the parameters, cut into regions with a constant number of real points.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Regions {
    /// The names of the parameters, in order.
    pub parameters: Vec<String>,
    /// Irreducible polynomials in the parameters, such as `4*p^3+27*q^2`. Nothing is claimed where one of them vanishes.
    pub boundary: Vec<String>,
    /// At least one for each connected component of the rest. With one parameter there is just one, and they are in order.
    pub regions: Vec<Region>,
    /// How sure it is that the boundary is whole, and that no component is missed.
    pub certainty: Certainty,
    factors: Problem,
}

/// A point of the space of the parameters, which stands for its connected component.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Region {
    /// A value for each parameter.
    pub sample: Vec<BigRational>,
    /// The number of real isolated points that meet the inequalities, throughout the component.
    pub real: usize,
    /// With one parameter, the ends of the open interval; `None` stands for an infinite one.
    pub ends: Option<[Option<Interval>; 2]>,
}

impl Regions {
    /// JSON with the keys `parameters`, `boundary`, `certainty` and `regions`. An infinite end is an empty list.
    pub fn to_json(&self, options: &Options) -> Result<String> {
        Control::run(options, |_| {
            let region = |Region { sample, real, ends }: &Region| {
                let end =
                    |end: &Option<Interval>| end.as_ref().map_or(Value::List(Vec::new()), Interval::to_value);
                let mut fields = vec![
                    ("sample", list(sample, |it| Value::Number(it.to_string()))),
                    ("real", Value::Count(*real as u64)),
                ];
                fields.extend(ends.as_ref().map(|ends| ("ends", list(ends, end))));
                Value::Record(fields)
            };
            let fields = [
                ("parameters", list(&self.parameters, |name| Value::Text(name))),
                ("boundary", list(&self.boundary, |factor| Value::Text(factor))),
                ("certainty", Value::Text(self.certainty.name())),
                ("regions", list(&self.regions, region)),
            ];
            Ok(json::display(&fields).to_string())
        })
    }

    /// The boundary's factors as the equations of a problem in the parameters, for a picture.
    #[doc(hidden)]
    pub fn boundary_problem(&self) -> Problem {
        self.factors.clone()
    }
}

/// How many real isolated points a problem with parameters has, for all values of those off a boundary. With one
/// parameter, an end x of an interval is enclosed to 2^-`precision_bits` · max(1, |x|).
pub fn classify(problem: &Problem, precision_bits: u64, options: &Options) -> Result<Regions> {
    Control::run(options, |control| {
        let (precision, searcher) =
            (checked_precision(precision_bits)?, Searcher::new("a real point", options, control)?);
        let (parameters, options) = (problem.parameters().to_vec(), &searcher.options);
        if parameters.is_empty() {
            return Err(Error::input(
                "regions need a problem with parameters, and this one has none; declare them as \"parameters: a, b\"",
            ));
        }
        problem.require_isolating()?;
        require_real(problem, "regions")?;
        let boundary = solve::boundary(problem, options, control)?;
        let factors = in_parameters(&parameters, &boundary)?;
        let samples = match parameters.len() {
            1 => intervals(&boundary, precision, control)?,
            _ => components(&factors, &searcher)?,
        };
        let mut regions = Vec::new();
        for (values, ends) in samples {
            let (member, control) = (problem.with_conjugates_at(&values), &control.quiet());
            let found = feasible(&member, solve_under(&member, options, control)?, control)?;
            let real = found.map_or(0, |found| found.is_feasible.into_iter().filter(|&keep| keep).count());
            regions.push(Region { sample: values.iter().map(public_rational).collect(), real, ends });
        }
        let boundary = boundary.iter().map(|factor| text(factor, &parameters, false)).collect();
        Ok(Regions { parameters, boundary, regions, certainty: Certainty::Probable, factors })
    })
}

type Sample = (Vec<RBig>, Option<[Option<Interval>; 2]>);

fn in_parameters(parameters: &[String], equations: &[Expr]) -> Result<Problem> {
    let mut program = Program::new();
    parameters.iter().try_for_each(|name| program.variable(name).map(drop))?;
    let mut problem = Problem::solution_set(&program, None, &[])?;
    problem.equations = equations.iter().map(|equation| problem.push_polynomial(equation)).collect();
    Ok(problem)
}

fn intervals(boundary: &[Expr], precision: i64, control: &Control) -> Result<Vec<Sample>> {
    let solution = roots_of(boundary, control)?;
    let roots = RealRoots::find(&solution, control)?;
    let ends = roots.points(precision, control)?;
    let end =
        |position: Option<usize>| ends.get(position?).map(|end| end.public().coordinates.swap_remove(0));
    let samples = gaps(&roots.points(DEFAULT_PRECISION as i64, control)?, None).into_iter().enumerate();
    Ok(samples.map(|(gap, value)| (vec![value], Some([end(gap.checked_sub(1)), end(Some(gap))]))).collect())
}

fn components(factors: &Problem, searcher: &Searcher) -> Result<Vec<Sample>> {
    let complement = Problem { equations: Vec::new(), nonzero: factors.equations.clone(), ..factors.clone() };
    let points =
        sample_under(&complement, Sampling::EachComponent, DEFAULT_PRECISION as i64, searcher)?.points;
    // The points of an open set are rational.
    points
        .iter()
        .map(|sides| Ok((sides.iter().map(|side| inner_rational(&side.low)).collect::<Result<_>>()?, None)))
        .collect()
}
