//! Certified discs around simple points, with what may be said about the points that were not found.
//!
//! As many certified points as a proved bound are all. Below the bound, Gröbner bases modulo primes count the points,
//! which is no proof, but tells whether the paths have missed any.

use dashu_int::IBig;
use model::engine::Counts;
use model::{Certainty, Diagnostics, Extent, Problem, Solution};
use numeric::{Disc, Search, discs_of};
use runtime::message::counted;
use runtime::{Control, Error, Options, Result, Stage};

use crate::Verdict;
use crate::proof::judge;

pub struct CertifiedPoints {
    pub discs: Vec<Disc>,
    /// The exact solution that they come from, if they do.
    pub solution: Option<Solution>,
    /// `Proved` says that there is no other isolated point, and `Probable` that there is no other simple one.
    pub certainty: Certainty,
    pub reason: String,
    pub diagnostics: Diagnostics,
}

/// What Gröbner bases modulo several primes agree on.
pub(crate) struct PointCount {
    /// The isolated points with multiplicity, and then the distinct ones of each kind.
    pub(crate) total: usize,
    pub(crate) simple: usize,
    pub(crate) multiple: usize,
    pub(crate) extent: Extent,
    /// Those of one basis and its points.
    pub(crate) operations: f64,
}

impl PointCount {
    pub(crate) fn new(counts: &Counts, extent: Extent, operations: f64) -> Self {
        let simple = counts.by_multiplicity.iter().find(|class| class.0 == 1).map_or(0, |class| class.1);
        Self {
            total: counts.with_multiplicity,
            simple,
            multiple: counts.distinct - simple,
            extent,
            operations,
        }
    }
}

impl CertifiedPoints {
    pub(crate) fn of_paths(search: Search, bound: &IBig, count: Option<&PointCount>) -> Self {
        let found = search.count();
        let (certainty, reason) = if *bound == found.into() {
            let reason =
                format!("the degrees allow at most {bound} isolated points, and as many are certified");
            (Certainty::Proved, reason)
        } else {
            let has_all = count.is_some_and(|count| count.simple <= found);
            let certainty = if has_all { Certainty::Probable } else { Certainty::Unproved };
            (certainty, shortfall(found, search.doubtful(), bound, count))
        };
        let positive_dimensional = count.is_some_and(|count| matches!(count.extent, Extent::Infinite(_)));
        let diagnostics = Diagnostics { positive_dimensional, ..search.diagnostics() };
        Self { discs: search.into_discs(), solution: None, certainty, reason, diagnostics }
    }

    pub(crate) fn of_solution(
        problem: &Problem,
        solution: Solution,
        precision: i64,
        options: &Options,
        control: &Control,
    ) -> Result<Self> {
        let all = discs_of(&solution, precision, control)?.into_iter();
        let discs: Vec<Disc> =
            all.filter_map(|(disc, multiplicity)| (multiplicity == 1).then_some(disc)).collect();
        control.enter(Stage::Verify);
        let (verification, simple) = judge(problem, &solution, options, control)?;
        if verification.verdict == Verdict::Refuted || simple < discs.len() {
            return Err(Error::internal(format!("the exact solution has no proof: {}", verification.reason)));
        }
        let (certainty, reason) = match verification.verdict {
            Verdict::Complete => {
                (Certainty::Proved, format!("the problem was solved exactly: {}", verification.reason))
            }
            _ => {
                let (found, others) =
                    (counted(simple, "simple point"), left_out(solution.point_count() - simple));
                let doubt = "that none is missing is probable, but not proved";
                (Certainty::Probable, format!("the exact solver found {found}{others}; {doubt}"))
            }
        };
        Ok(Self {
            discs,
            diagnostics: solution.diagnostics().clone(),
            solution: Some(solution),
            certainty,
            reason,
        })
    }
}

/// What is known when the paths lead to fewer points than the bound.
fn shortfall(found: usize, doubtful: usize, bound: &IBig, count: Option<&PointCount>) -> String {
    let paths =
        format!("the paths led to {}, where the degrees allow {bound}", counted(found, "simple point"));
    match count {
        Some(count) if count.simple <= found => format!(
            "{paths}; Groebner bases modulo random primes show no more{}; that none is missing is probable, but not proved",
            left_out(count.multiple)
        ),
        Some(count) => format!(
            "{paths}; points are missing: Groebner bases modulo random primes show {}{}; another seed may find more",
            count.simple,
            left_out(count.multiple)
        ),
        None if doubtful == 0 => format!(
            "{paths}; the other paths diverged, ended at multiple points or on curves, or failed, so points may be missing"
        ),
        None => format!(
            "{paths}; they also led to {doubtful} where a denominator or something in nonzero may vanish, which are left \
             out; points may be missing"
        ),
    }
}

fn left_out(multiple: usize) -> String {
    match multiple {
        0 => String::new(),
        _ => format!(", and {}, which only an exact solve lists", counted(multiple, "multiple point")),
    }
}
