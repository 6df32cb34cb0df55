//! Facts about a solution set of any dimension, from Gröbner bases modulo independent primes.

use std::cmp::Ordering;

use algebra::Expr;
use algebra::crt::lift_by_crt;
use algebra::multivariate::primitive;
use algebra::sparse::Monomial;
use dashu_int::IBig;
use groebner::Ideal;
use kernels::{Prime, Random};
use model::Problem;
use model::problem::{Objective, System};
use model::slp::Circuit;
use runtime::{Control, Error, ErrorKind, Options, Result};

use crate::setup::{characteristic, primes_needed, seeded};

/// Bad primes are rare, so this many changes of mind show a fault.
const MOST_DISAGREEMENTS: usize = 16;
/// After so many primes in a row with other terms than the first, that one is taken for bad.
const MOST_MISFITS: usize = 3;

/// The dimension of the problem's solutions, or of its critical points, unless there is none. It is probable.
pub fn dimension(problem: &Problem, options: &Options, control: &Control) -> Result<Option<usize>> {
    let system =
        System::new(&with_codimension(problem, options, control)?, characteristic(options)?, control)?;
    Ideals::new(problem, options, control)?.dimension(&system)
}

/// The problem, with the codimension of its constraints if it has an objective and that is not their number.
pub(crate) fn with_codimension(problem: &Problem, options: &Options, control: &Control) -> Result<Problem> {
    let (n, conditions) = (problem.variables().len(), problem.conditions());
    let Some(objective) = problem.objective.as_ref().filter(|it| it.codimension.is_none() && conditions > 0)
    else {
        return Ok(problem.clone());
    };
    let mut ideals = Ideals::new(problem, options, control)?;
    let constraints = System::of_constraints(problem, ideals.characteristic, control)?;
    let is_expected =
        |dimension: &Option<usize>| dimension.is_none_or(|it| it == n.saturating_sub(conditions));
    // What must not vanish makes a basis much dearer, and cannot raise the dimension.
    let dimension = match ideals.dimension(&System { nonzero: Vec::new(), ..constraints.clone() }) {
        // The homotopy needs no expansion, and notices nearly any spare equation as a curve of critical points.
        Err(error) if error.kind() == ErrorKind::Limit && problem.matrix.is_none() => {
            control.check().map(|()| None)?
        }
        Ok(dimension) if !is_expected(&dimension) && !problem.nonzero.is_empty() => {
            ideals.dimension(&constraints)?
        }
        outcome => outcome?,
    };
    if is_expected(&dimension) && problem.matrix.is_none() {
        return Ok(problem.clone());
    }
    let codimension = n - dimension.unwrap_or(0);
    let needs_all_minors = codimension < n && !ideals.has_jacobian_rank(&constraints, codimension)?;
    if needs_all_minors && ideals.exceeds_rank_somewhere(&constraints, codimension)? {
        return Err(Error::input(
            "the constraints have components of different dimensions, so no one rank defines the critical points; \
             state each component by itself. The commands minimize and maximize take such a set",
        ));
    }
    let objective = Some(Objective { codimension: Some(codimension), needs_all_minors, ..objective.clone() });
    Ok(Problem { objective, ..problem.clone() })
}

/// Answers questions about the ideals of systems that derive from one problem.
pub struct Ideals {
    characteristic: Option<Prime>,
    primes_needed: usize,
    random: Random,
    control: Control,
}

impl Ideals {
    pub fn new(problem: &Problem, options: &Options, control: &Control) -> Result<Self> {
        Ok(Self {
            characteristic: characteristic(options)?,
            primes_needed: primes_needed(problem.operations.constant_bits()),
            random: seeded(options, &problem.operations),
            control: control.clone(),
        })
    }

    pub fn dimension(&mut self, system: &System) -> Result<Option<usize>> {
        let control = &self.control.clone();
        self.agreed(&mut |prime, random| Ideal::new(system, prime, random, control)?.dimension(control))
    }

    /// The least r such that the Jacobian matrix's minors of size r + 1 lie in the ideal, for a set of this codimension
    /// that is not empty.
    pub fn jacobian_rank(&mut self, equations: &System, codimension: usize) -> Result<usize> {
        let mut rank = codimension;
        while !self.has_jacobian_rank(equations, rank)? {
            rank += 1;
        }
        while (1..=codimension).contains(&rank) && self.has_jacobian_rank(equations, rank - 1)? {
            rank -= 1;
        }
        Ok(rank)
    }

    /// Few generators over Q of a system's ideal, whatever must not vanish: elements of its reduced Gröbner basis, by
    /// Chinese remaindering. Other primes confirm that they generate the same ideal.
    pub fn generators(&mut self, system: &System) -> Result<Vec<Expr>> {
        let (system, control) = (&System { nonzero: Vec::new(), ..system.clone() }, &self.control.clone());
        for _ in 0..MOST_DISAGREEMENTS {
            let Some(generators) = self.lifted_generators(system)? else { continue };
            let (circuit, equations) = (Circuit::new(system.variables()), generators.clone());
            let found = System { circuit, matrix: Vec::new(), equations, nonzero: Vec::new() };
            let is_same = self.agreed(&mut |prime, random| {
                let mut basis = |system| Ideal::new(system, prime, random, control)?.reduced_basis(control);
                Ok(basis(system)? == basis(&found)?)
            })?;
            if is_same {
                return Ok(generators);
            }
        }
        Err(Error::internal("the generators of an ideal did not lift to the rationals"))
    }

    /// `None` if the first prime turns out to be bad.
    fn lifted_generators(&mut self, system: &System) -> Result<Option<Vec<Expr>>> {
        let (control, random) = (&self.control, &mut self.random);
        let first = Ideal::new(system, Prime::random_word(random), random, control)?;
        let (shape, chosen) = (first.reduced_basis(control)?, first.generating_positions(random, control)?);
        let supports: Vec<Vec<&Monomial>> =
            chosen.iter().map(|&k| shape[k].iter().map(|term| &term.0).collect()).collect();
        let (mut used, mut misfits) = (Vec::new(), 0);
        let images = |_| {
            let prime = Prime::random_word(random);
            let basis = Ideal::new(system, prime, random, control)?.reduced_basis(control)?;
            let terms = chosen.iter().flat_map(|&k| basis.get(k)).flatten();
            let fits = terms.clone().map(|term| &term.0).eq(supports.iter().flatten().copied())
                && !used.contains(&prime);
            misfits = if fits { 0 } else { misfits + 1 };
            used.push(prime);
            let image = fits.then(|| (prime, terms.map(|term| term.1).collect()));
            Ok::<_, Error>((misfits < MOST_MISFITS).then(|| Vec::from_iter(image)))
        };
        let accept = |numerators: Vec<IBig>| {
            let mut numerators = numerators.into_iter();
            let polynomial = |support: &Vec<&Monomial>| {
                support.iter().map(|&it| it.clone()).zip(numerators.by_ref()).collect()
            };
            let multiples: Vec<Expr> = supports.iter().map(polynomial).collect();
            multiples
                .iter()
                .map(|multiple| Ok(primitive(multiple, control)?.1))
                .collect::<Result<_>>()
                .map(Some)
        };
        lift_by_crt(images, Ordering::Less, accept, control)
    }

    /// Whether the larger minors of the Jacobian matrix of a list of equations lie in its ideal. The set is then
    /// smooth, and of that codimension, wherever the rank is attained.
    fn has_jacobian_rank(&mut self, equations: &System, rank: usize) -> Result<bool> {
        let (control, larger) =
            (&self.control.clone(), equations.clone().with_jacobian_minors(rank + 1, &self.control)?);
        if larger.equations.len() == equations.equations.len() {
            return Ok(true);
        }
        self.agreed(&mut |prime, random| {
            Ok(Ideal::new(equations, prime, random, control)?
                .is_all_of(&Ideal::new(&larger, prime, random, control)?))
        })
    }

    /// Whether the Jacobian matrix of a list of equations has a higher rank at some solution.
    fn exceeds_rank_somewhere(&mut self, equations: &System, rank: usize) -> Result<bool> {
        let (control, mut system) =
            (&self.control.clone(), equations.clone().with_jacobian_minors(rank + 1, &self.control)?);
        let minors = system.equations.split_off(equations.equations.len());
        self.agreed(&mut |prime, random| {
            let (mut system, mut sum) = (system.clone(), Expr::default());
            minors.iter().try_for_each(|minor| sum.add_multiple(&prime.draw(random).into(), minor))?;
            system.nonzero.push(sum);
            Ok(Ideal::new(&system, prime, random, control)?.dimension(control)?.is_some())
        })
    }

    /// The answer that enough primes in a row give.
    fn agreed<T: PartialEq>(&mut self, answer: &mut dyn FnMut(Prime, &mut Random) -> Result<T>) -> Result<T> {
        let mut draw = |random: &mut Random| {
            answer(self.characteristic.unwrap_or_else(|| Prime::random_word(random)), random)
        };
        let (mut known, mut agreeing) = (draw(&mut self.random)?, 1);
        for _ in 0..MOST_DISAGREEMENTS * self.primes_needed {
            if agreeing == self.primes_needed || self.characteristic.is_some() {
                return Ok(known);
            }
            let next = draw(&mut self.random)?;
            (agreeing, known) = (if next == known { agreeing + 1 } else { 1 }, next);
        }
        Err(Error::internal("Groebner bases modulo different primes did not agree"))
    }
}

#[cfg(test)]
mod tests {
    use model::testing::{control, problem};

    use super::*;

    #[test]
    fn a_bad_prime_does_not_decide_a_dimension() {
        let (options, control, plain) = (Options::new(), control(), problem("x", "x", ""));
        let first = Prime::random_word(&mut Ideals::new(&plain, &options, &control).unwrap().random).value();
        // Modulo P a line is lost, and a line is gained.
        for (equations, dimension) in [("P*x - 1, (P*x - 1)*y", Some(1)), ("P*x, y", Some(0))] {
            let trap = problem("x y", &equations.replace('P', &first.to_string()), "");
            let system = System::new(&trap, None, &control).unwrap();
            assert_eq!(
                Ideals::new(&plain, &options, &control).unwrap().dimension(&system).unwrap(),
                dimension
            );
        }
    }
}
