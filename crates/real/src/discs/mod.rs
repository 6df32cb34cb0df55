//! Certified discs around the complex points of a problem, or of an exact solution.

mod constants;
mod selection;
mod write;

use algebra::ball::Ball;
pub use constants::family_complex_points;
use model::Certainty;
use model::parametrization::consistency;
use model::{Diagnostics, Problem, Solution};
use numeric::{self, Decimal};
use runtime::Stage;
use runtime::{Control, Error, Options, Result};
use selection::select;
use solve::proof::judge;
use solve::{CertifiedPoints, Verdict, certified_points};

use crate::roots::checked_precision;

/// Which points to list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// All complex points, the real ones first. Inequalities are ignored.
    #[default]
    All,
    /// The real points that meet the inequalities.
    Real,
    /// The same with the objective's values, by increasing value.
    Critical,
}

/// A disc in each coordinate, which together hold exactly one point. Numbers are decimal text, and exact as written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disc {
    disc: numeric::Disc,
    multiplicity: usize,
    value: Option<Box<[Decimal; 2]>>,
    is_undecided: bool,
}

impl Disc {
    /// The real and the imaginary part of each coordinate.
    pub fn center(&self) -> Vec<[String; 2]> {
        self.disc.centre().map(|parts| parts.map(|part| part.to_string())).collect()
    }

    /// No coordinate of the point is farther than this from the centre's.
    pub fn radius(&self) -> String {
        self.disc.radius().to_string()
    }

    /// Whether the point is real. Either answer is proved.
    pub fn is_real(&self) -> bool {
        self.disc.is_real()
    }

    /// 1, except for a point to which an exact solution gives another.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// With [`Selection::Critical`], the objective's value as a centre and a radius.
    pub fn value(&self) -> Option<[String; 2]> {
        self.value.as_ref().map(|value| value.each_ref().map(Decimal::to_string))
    }

    /// Whether the point is so near the boundary of an inequality that it may fail it. This happens only in a problem
    /// that is too large to solve exactly.
    pub fn is_undecided(&self) -> bool {
        self.is_undecided
    }

    /// Whether a real box lies in the disc.
    fn holds(&self, sides: &[Ball]) -> bool {
        let mut pairs = sides.iter().zip(self.disc.rectangles());
        pairs.all(|(side, around)| {
            around.re.low().compare(side).is_le() && side.compare(&around.re.high()).is_le()
        })
    }

    fn new(disc: numeric::Disc, multiplicity: usize) -> Self {
        Self { disc, multiplicity, value: None, is_undecided: false }
    }
}

/// Pairwise disjoint discs around isolated points.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Discs {
    /// The names of the variables, in the caller's order.
    pub variables: Vec<String>,
    /// The points that were selected.
    pub points: Vec<Disc>,
    /// Whether it is proved that, before the selection, no isolated point was missing.
    pub complete: bool,
    /// `Proved` if the list is complete, and `Probable` if very probably no simple point is missing.
    pub certainty: Certainty,
    /// For the reader: why none is missing, or else what is known about the rest. Its wording may change.
    pub reason: String,
    /// How the work went. `method` is set only if the exact solver was used, `branches` counts the paths, and `retries`
    /// those that were tracked again.
    pub diagnostics: Diagnostics,
}

/// Discs around the simple points of a problem over Q. Each radius is at most 2^-`precision_bits` · max(1, |x|), for the
/// point's greatest coordinate x.
///
/// Paths are tracked in floating point. If they do not account for the degree bound, the exact solver takes over
/// wherever it is cheap.
pub fn complex_points(
    problem: &Problem,
    selection: Selection,
    precision_bits: u64,
    options: &Options,
) -> Result<Discs> {
    Control::run(options, |control| {
        let precision = checked(Some(problem), selection, precision_bits, options.characteristic)?;
        if problem.is_family() {
            return constants::of_problem(problem, selection, precision_bits, options);
        }
        until_valued(precision, |precision| {
            let is_decided =
                |discs: &[numeric::Disc]| selection::is_decided(discs, selection, problem, control);
            let CertifiedPoints { discs, solution, certainty, reason, diagnostics } =
                certified_points(problem, precision, &is_decided, options, control)?;
            let points = discs.into_iter().map(|disc| Disc::new(disc, 1)).collect();
            let points = select(points, selection, Some(problem), solution.as_ref(), precision, control)?;
            let (variables, complete) = (problem.variables().to_vec(), certainty == Certainty::Proved);
            Ok(points.map(|points| Discs { variables, points, complete, certainty, reason, diagnostics }))
        })
    })
}

/// Discs around all points of an exact solution over Q, the multiple ones too, as narrow as those of [`complex_points`].
///
/// With a `problem`, the solution is first verified as by [`solve::verify`]. Without one, the list is never `complete`.
pub fn complex_points_of(
    solution: &Solution,
    problem: Option<&Problem>,
    selection: Selection,
    precision_bits: u64,
    options: &Options,
) -> Result<Discs> {
    Control::run(options, |control| {
        let precision = checked(problem, selection, precision_bits, solution.characteristic())?;
        let (complete, reason) = trust(solution, problem, options, control)?;
        // What a file says of itself is no proof.
        let certainty =
            if complete { Certainty::Proved } else { solution.certainty().min(Certainty::Probable) };
        until_valued(precision, |precision| {
            let points = numeric::discs_of(solution, precision, control)?;
            let points =
                points.into_iter().map(|(disc, multiplicity)| Disc::new(disc, multiplicity)).collect();
            Ok(select(points, selection, problem, Some(solution), precision, control)?.map(|points| Discs {
                variables: solution.variables().to_vec(),
                points,
                complete,
                certainty,
                reason: reason.clone(),
                diagnostics: Diagnostics::default(),
            }))
        })
    })
}

/// Refuses a question that has no answer, and returns the precision.
fn checked(
    problem: Option<&Problem>,
    selection: Selection,
    precision_bits: u64,
    characteristic: u64,
) -> Result<i64> {
    if characteristic != 0 {
        return Err(Error::input(format!(
            "complex points exist only over Q, and this is over the field with {characteristic} elements"
        )));
    }
    if selection == Selection::Critical && !problem.is_some_and(Problem::has_objective) {
        return Err(Error::input("critical values need a problem with an objective"));
    }
    checked_precision(precision_bits)
}

/// `find` gives `None` if a disc is too wide to keep the objective's denominator from zero. That is not zero at a
/// point, so some precision is enough.
fn until_valued(mut precision: i64, find: impl Fn(i64) -> Result<Option<Discs>>) -> Result<Discs> {
    loop {
        match find(precision)? {
            Some(discs) => return Ok(discs),
            None => precision = checked_precision(2 * precision as u64 + 64)?,
        }
    }
}

/// Whether a caller's solution is proved to have all isolated points of the problem, and why.
fn trust(
    solution: &Solution,
    problem: Option<&Problem>,
    options: &Options,
    control: &Control,
) -> Result<(bool, String)> {
    control.enter(Stage::Verify);
    let Some(problem) = problem else {
        consistency::require(solution, control)?;
        return Ok((
            false,
            "these are all points of the result; without its problem, nothing more is proved".to_owned(),
        ));
    };
    let (verification, _) = judge(problem, solution, options, control)?;
    match verification.verdict {
        Verdict::Refuted => {
            Err(Error::input(format!("the result does not solve the problem: {}", verification.reason)))
        }
        verdict => Ok((verdict == Verdict::Complete, verification.reason)),
    }
}
