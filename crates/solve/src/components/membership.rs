//! Which components hold a rational point.
//!
//! A generic slice through the point meets a component there just if that holds it. But such a slice does not tell the
//! components apart where they meet. So take a slice that passes through the point only modulo some primes, and
//! equals the slice of the witness sets modulo another. Over Q it is generic, and has a factor for each component. The
//! last prime shows which component that is, and the others whether it holds the point.

use std::hash::{DefaultHasher, Hash, Hasher};

use algebra::integer_polynomial::{derivative, reduced};
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::inner_rational;
use kernels::rational::Crt;
use kernels::{Field, Prime, Random, poly};
use model::Solution;
use model::parametrization::PointSet;
use model::problem::Slice;
use num_rational::BigRational;
use rand::SeedableRng;
use runtime::message::counted;
use runtime::{Control, Error, Options, Points, Result, Stage};

use super::{Component, Components, MOST_SLICES, Section};

/// The primes modulo which the slice passes through the point.
const PRIMES: usize = 2;

impl Components {
    /// The positions in [`Self::list`] of the components that hold a point. A component counts with its limit points,
    /// where something may vanish that must not. The answer is probable: it is read modulo random primes.
    pub fn containing(&self, point: &[BigRational], options: &Options) -> Result<Vec<usize>> {
        Control::run(options, |control| {
            if point.len() != self.variables().len() {
                let (given, needed) =
                    (counted(point.len(), "coordinate"), counted(self.variables().len(), "variable"));
                return Err(Error::input(format!("the point has {given}, but the problem has {needed}")));
            }
            let point: Vec<RBig> = point.iter().map(inner_rational).collect::<Result<_>>()?;
            // The primes depend on the whole input, so that none can be built to suit them.
            let (mut hasher, operations) = (DefaultHasher::new(), &self.problem.operations);
            (options.seed, &point, &operations.ops, &operations.constants).hash(&mut hasher);
            let (random, options) =
                (&mut Random::seed_from_u64(hasher.finish()), &options.clone().points(Points::Isolated));
            control.enter(Stage::Slices);
            let mut holds = Vec::new();
            for known in self.list.chunk_by(|a, b| a.dimension() == b.dimension()) {
                control.report(holds.len() as f64 / self.list.len() as f64);
                let mut attempts =
                    (0..MOST_SLICES).map(|_| self.test(known, &point, random, options, &control.quiet()));
                let found = attempts.find_map(Result::transpose);
                holds.extend(found.ok_or_else(|| Error::internal("no slice matched the witness sets"))??);
            }
            Ok((0..holds.len()).filter(|&position| holds[position]).collect())
        })
    }

    /// For all components of one dimension, whether they hold the point. `None` after an unlucky choice.
    fn test(
        &self,
        known: &[Component],
        point: &[RBig],
        random: &mut Random,
        options: &Options,
        control: &Control,
    ) -> Result<Option<Vec<bool>>> {
        let matching = Field::new(Prime::random_word(random));
        let mut images: Vec<(Prime, Vec<u64>)> = Vec::new();
        while images.len() < PRIMES {
            let prime = Prime::random_word(random);
            let is_new = prime != matching.prime() && images.iter().all(|image| image.0 != prime);
            images.extend(residues(point, prime).filter(|_| is_new).map(|point| (prime, point)));
        }
        let moved = match known[0].dimension() {
            0 => known.to_vec(),
            _ => {
                let slice = bridge(&known[0].slice, matching.prime(), &images, random);
                Section::new(&self.problem, slice, options, control)?.components(&self.problem, control)?
            }
        };
        // Each set of points under the linear form of the witness sets.
        let form = &matching.integers(&known[0].witness.linear_form);
        let label = |component: &Component| {
            let points = component.witness.modulo(&matching, control)?;
            points.map(|points: PointSet| points.kronecker(&matching, form, control)).transpose()
        };
        let labels = moved.iter().map(label).collect::<Result<Vec<_>>>()?;
        let mut holds = Vec::new();
        for component in known {
            let own = label(component)?;
            let Some(position) = labels.iter().position(|other| own.is_some() && *other == own) else {
                return Ok(None);
            };
            let meets = |(prime, point): &(Prime, Vec<u64>)| {
                passes_through(&moved[position].witness, point, *prime, control)
            };
            match images.iter().map(meets).collect::<Result<Vec<_>>>()?[..] {
                [Some(first), ref others @ ..] if others.iter().all(|other| *other == Some(first)) => {
                    holds.push(first)
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(holds))
    }
}

fn residues(point: &[RBig], prime: Prime) -> Option<Vec<u64>> {
    let residue = |x: &RBig| {
        let denominator = prime.integer(x.denominator().as_ibig());
        (denominator != 0).then(|| prime.mul(prime.integer(x.numerator()), prime.inverse(denominator)))
    };
    point.iter().map(residue).collect()
}

/// A slice that equals `slice` modulo `matching`, and is a random one through each image of the point modulo its prime.
fn bridge(slice: &Slice, matching: Prime, images: &[(Prime, Vec<u64>)], random: &mut Random) -> Slice {
    let row = |(index, row): (usize, &Vec<IBig>)| {
        let (free, mut combined) = (row.len() - 1, Crt::new(row.len()));
        combined.extend(matching, &matching.integers(row));
        for (prime, point) in images {
            let mut weights = prime.draw_many(free, random);
            weights.push(prime.sub(point[free + index], kernels::vector::dot(*prime, &weights, point)));
            combined.extend(*prime, &weights);
        }
        combined.values
    };
    Slice { rows: slice.rows.iter().enumerate().map(row).collect() }
}

/// Whether one of the points reduces to this one, even where several merge. `None` if some have no reduction.
///
/// The linear form takes the point's value nowhere else on a generic slice through it, unless the form is constant on
/// the component. Its degree is then one, so the root is simple and the numerators decide.
fn passes_through(
    witness: &Solution,
    point: &[u64],
    prime: Prime,
    control: &Control,
) -> Result<Option<bool>> {
    let w = witness.w().integers();
    if prime.integer(&w[w.len() - 1]) == 0 {
        return Ok(None);
    }
    let root = kernels::vector::dot(prime, &prime.integers(&witness.linear_form), point);
    let value = |polynomial: &[IBig]| {
        reduced(polynomial, prime, control).map(|image| poly::evaluate(prime, &image, root))
    };
    let (slope, mut holds) = (value(&derivative(w))?, value(w)? == 0);
    for (v, &coordinate) in witness.v().iter().zip(point) {
        holds = holds && value(v.integers())? == prime.mul(slope, coordinate);
    }
    Ok(Some(holds))
}
