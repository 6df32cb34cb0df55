//! Facts about a solution set of any dimension, from Gröbner bases modulo independent primes.

use algebra::Expr;
use groebner::Ideal;
use kernels::{Prime, Random};
use model::Problem;
use model::problem::{Objective, System};
use runtime::{Control, Error, ErrorKind, Options, Result};

use crate::setup::{characteristic, primes_needed, seeded};

/// Bad primes are rare, so this many changes of mind show a fault.
const MOST_DISAGREEMENTS: usize = 16;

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
pub struct Ideals<'a> {
    characteristic: Option<Prime>,
    primes_needed: usize,
    random: Random,
    control: &'a Control,
}

impl<'a> Ideals<'a> {
    pub fn new(problem: &Problem, options: &Options, control: &'a Control) -> Result<Self> {
        Ok(Self {
            characteristic: characteristic(options)?,
            primes_needed: primes_needed(problem.operations.constant_bits()),
            random: seeded(options, &problem.operations),
            control,
        })
    }

    pub fn dimension(&mut self, system: &System) -> Result<Option<usize>> {
        let control = self.control;
        self.agreed(&mut |prime, random| Ideal::new(system, prime, random, control)?.dimension(control))
    }

    /// Whether the larger minors of the Jacobian matrix of a list of equations lie in its ideal. The set is then
    /// smooth, and of that codimension, wherever the rank is attained.
    fn has_jacobian_rank(&mut self, equations: &System, rank: usize) -> Result<bool> {
        let (control, larger) =
            (self.control, equations.clone().with_jacobian_minors(rank + 1, self.control)?);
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
            (self.control, equations.clone().with_jacobian_minors(rank + 1, self.control)?);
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
