//! Exact verification: a problem and a solution go in, and a verdict comes out.
//!
//! `substitution` shows that the points solve the system, the Jacobian criterion that they are simple,
//! and `bound`, from the paper's Theorem 1, that none is missing. `docs/proof.md` lists the steps.

mod bound;
mod divisibility;
mod fractions;
mod minors;
mod multiplicity;
mod products;
mod resultant;
mod substitution;
mod zeros;

use crate::ideal::with_codimension;
use algebra::integer_polynomial::primitive;
pub use bound::proved_bound;
use dashu_int::IBig;
use kernels::{Field, Prime, poly};
use model::parametrization::{PointSet, consistency, own_field, reduced};
use model::problem::{Bound, RankCondition, Regularity, System};
use model::{Problem, Solution};
use runtime::{Control, Error, Options, Result, Stage};
use substitution::{Violation, exact_violation, modular_violation};
pub use zeros::zeros_of;

/// Primes at which the Jacobian matrix gets the chance to show its full rank over Q.
const RANK_TRIALS: usize = 3;

/// What [`verify`] proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The result is wrong or malformed, or belongs to another problem.
    Refuted,
    /// The points are distinct and each solves the system. The reason says what is left unproved:
    /// that none is missing, and perhaps that they are isolated and have the stated multiplicities.
    Solutions,
    /// The points are exactly the isolated solutions, and each has multiplicity one.
    Complete,
    /// A family with parameters is right at random values, which is no proof.
    Probable,
}

impl Verdict {
    /// `"refuted"`, `"solutions"`, `"complete"` or `"probable"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Refuted => "refuted",
            Self::Solutions => "solutions",
            Self::Complete => "complete",
            Self::Probable => "probable",
        }
    }
}

/// A verdict with its grounds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// What was proved.
    pub verdict: Verdict,
    /// For the reader: what is wrong, or what was proved and why not more.
    pub reason: String,
}

/// Checks `solution` against `problem` exactly, over the solution's field, with no random choice.
/// A wrong solution is a verdict, not an error.
pub fn verify(problem: &Problem, solution: &Solution, options: &Options) -> Result<Verification> {
    Control::run(options, |control| {
        control.enter(Stage::Verify);
        Ok(judge(problem, solution, options, control)?.0)
    })
}

/// [`verify`], with the number of points that are proved simple.
pub fn judge(
    problem: &Problem,
    solution: &Solution,
    options: &Options,
    control: &Control,
) -> Result<(Verification, usize)> {
    let refuted = |reason: String| Ok((Verification { verdict: Verdict::Refuted, reason }, 0));
    if let Some(defect) = consistency::variable_mismatch(problem, solution) {
        return refuted(defect);
    }
    if let Some(defect) = consistency::defect(solution, control)? {
        return refuted(defect.to_owned());
    }
    let characteristic = own_field(solution)?.map(|field| field.prime());
    let options = &options.clone().characteristic(solution.characteristic());
    let problem = &with_codimension(problem, options, &control.quiet())?;
    let system = System::new(problem, characteristic, control)?;
    let count = solution.point_count();
    let mut simple = 0;
    if count > 0 {
        let mut images = Images { solution, characteristic, primes: &mut Prime::descending() };
        let (field, points) = images.next(control)?;
        let violation = match modular_violation(&system, &field, &points, control)? {
            None if characteristic.is_none() => {
                let w = primitive(solution.w().integers(), control)?;
                exact_violation(&system, solution, &w, (&field, &points.w), control)?
            }
            violation => violation,
        };
        if let Some(violation) = violation {
            return refuted(violation_text(violation, problem));
        }
        // What is not zero modulo a prime is not zero.
        let suspects = system.zeros(&system.nonzero, &field, &points.w, &points.coordinates, control)?;
        for (&polynomial, _) in problem.nonzero.iter().zip(suspects).filter(|(_, zeros)| zeros.len() > 1) {
            if zeros_of(&problem.operations, polynomial, solution, control)?.len() > 1 {
                let reason = "a denominator or something in nonzero vanishes at one of the points";
                return refuted(reason.to_owned());
            }
        }
        match simple_points(&system, (field, points), images, control)? {
            Ok(proved) => simple = proved,
            Err(defect) => return refuted(defect),
        }
    }
    let classes = solution.multiplicities().iter();
    let total: IBig = classes.map(|(order, factor)| IBig::from(*order) * (factor.integers().len() - 1)).sum();
    let (Bound { points: bound, rules_out_curves }, _) =
        proved_bound(problem, &system, characteristic, &total, control)?;
    if total > IBig::from(count) && total <= bound {
        let (field, points) =
            Images { solution, characteristic, primes: &mut Prime::descending() }.next(control)?;
        if let Some(order) = multiplicity::wrong_multiplicity(&system, solution, (&field, &points), control)?
        {
            return refuted(format!("a point that is given the multiplicity {order} does not have it"));
        }
    }
    let (mut verdict, mut reason) = conclusion(count, simple, &total, &bound);
    // Had the constraints a greater dimension than was assumed, all their points would be critical.
    let is_rank_assumed = problem.has_objective() && problem.conditions() > 0;
    if verdict == Verdict::Complete && is_rank_assumed && !rules_out_curves {
        verdict = Verdict::Solutions;
        reason += "; the dimension of the constraints is probable, but not proved";
    }
    Ok((Verification { verdict, reason }, simple))
}

/// The solution modulo its own characteristic, or else modulo one good prime after another.
struct Images<'a> {
    solution: &'a Solution,
    characteristic: Option<Prime>,
    primes: &'a mut dyn Iterator<Item = Prime>,
}

impl Images<'_> {
    fn next(&mut self, control: &Control) -> Result<(Field, PointSet)> {
        for prime in self.characteristic.into_iter().chain(&mut self.primes) {
            let field = Field::new(prime);
            if let Some(points) = self.solution.modulo(&field, control)? {
                return Ok((field, points));
            }
        }
        Err(Error::limit("w has a repeated root modulo every transform prime"))
    }
}

/// The system of a problem that is not of the paper's shape has its minors after the problem's equations.
fn violation_text(violation: Violation, problem: &Problem) -> String {
    let (equations, is_finite) = (problem.equations.len(), problem.conditions() >= problem.variables().len());
    match (violation, &problem.matrix) {
        (Violation::Equation(k), _) if k < equations => numbered_equation(k),
        _ if problem.has_objective() && !is_finite => {
            "one of the points is not critical for the objective".to_owned()
        }
        (_, Some(RankCondition { rows, most })) if most + 1 < rows.len() => {
            format!("the matrix has a rank above {most} at one of the points")
        }
        (_, Some(RankCondition { rows, .. })) if rows.len() > 1 || equations > 0 => {
            "the matrix has full rank at one of the points".to_owned()
        }
        _ => "an equation does not vanish at one of the points: their row has full rank there".to_owned(),
    }
}

fn numbered_equation(position: usize) -> String {
    format!("equation {} does not vanish at one of the points", position + 1)
}

/// How many points are proved simple, or how that contradicts the solution's multiplicities. The
/// points solve the system. Full rank modulo a prime proves full rank; a lower rank there proves
/// nothing over Q.
fn simple_points(
    system: &System,
    first: (Field, PointSet),
    mut images: Images,
    control: &Control,
) -> Result<std::result::Result<usize, String>> {
    let (regularity, solution) = (Regularity::new(system, control)?, images.solution);
    let (mut image, mut most) = (first, 0);
    for trial in 1..=RANK_TRIALS {
        let (field, points) = &image;
        let simple = regularity.simple_factor(field, &points.w, &points.coordinates, &[], control)?;
        let mut is_settled = true;
        for (order, factor) in solution.multiplicities() {
            let factor = reduced(factor.integers(), field.prime(), control)?;
            let common = poly::gcd(field, &factor, &simple, control)?;
            if *order > 1 && common.len() > 1 {
                return Ok(Err(format!("a point that is given the multiplicity {order} is simple")));
            }
            is_settled &= *order > 1 || common.len() == factor.len();
        }
        if !is_settled && images.characteristic.is_some() {
            return Ok(Err("a point that is given the multiplicity 1 is not simple".to_owned()));
        }
        most = most.max(simple.len() - 1);
        if is_settled || trial == RANK_TRIALS {
            break;
        }
        image = images.next(control)?;
    }
    Ok(Ok(most))
}

/// The verdict on `count` distinct solutions, of which `simple` are proved simple, and whose
/// multiplicities are said to add up to `total`.
fn conclusion(count: usize, simple: usize, total: &IBig, bound: &IBig) -> (Verdict, String) {
    let solved = match count {
        0 => "there is no point to check".to_owned(),
        1 => "the point solves the system".to_owned(),
        _ => format!("the {count} points are distinct and solve the system"),
    };
    let allowed = format!("the degrees allow at most {bound} isolated, counted with multiplicity");
    if total > bound {
        return (
            Verdict::Refuted,
            format!("{solved}, but their multiplicities add up to {total}, and {allowed}"),
        );
    }
    let reason = match count - simple {
        0 if count == 0 && bound.is_zero() => "the degrees allow no isolated point".to_owned(),
        0 if count == 0 => format!("{solved}; that none is missing is not proved, since {allowed}"),
        0 if total == bound => format!("{solved}, the Jacobian matrix has full rank at each, and {allowed}"),
        0 => format!(
            "{solved}, and the Jacobian matrix has full rank at each, so each is isolated and simple; that none \
             is missing is not proved, since {allowed}"
        ),
        doubtful => format!(
            "{solved}; at {doubtful} of them the Jacobian matrix was not shown to have full rank, so it is not \
             proved that those are isolated, that their multiplicities are right, or that no point is missing"
        ),
    };
    (if simple == count && total == bound { Verdict::Complete } else { Verdict::Solutions }, reason)
}
