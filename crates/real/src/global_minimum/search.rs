//! Solves the critical-point problem of every face, and keeps the feasible real points.
//!
//! By the conditions of Fritz John (1948), a local minimum is a critical or singular point of the face that its
//! active inequalities define.

use model::problem::Inequality;
use model::{Problem, Solution};
use runtime::{Control, Method, Options, Points, Result, Stage, Start};

use super::curves;
use crate::DEFAULT_PRECISION;
use crate::faces::Faces;
use crate::roots::RealRoots;
use crate::signs::are_feasible;

/// A solution, and for each of its real points in order whether it is feasible. One is.
pub(super) struct Found {
    pub(super) solution: Solution,
    pub(super) is_feasible: Vec<bool>,
}

/// If it has no `gap`, and the set of minima is compact, `found` has a point of each connected piece of that set.
#[derive(Default)]
pub(super) struct Search {
    pub(super) found: Vec<Found>,
    pub(super) faces: usize,
    /// The place of the first face whose critical points are not accounted for.
    pub(super) gap: Option<String>,
    /// Some critical points were not isolated, so that a minimum may be missing although its value is not.
    pub(super) is_sampled: bool,
    /// `found` has every feasible point.
    pub(super) is_exhaustive: bool,
}

pub(super) struct Searcher<'a> {
    pub(super) options: &'a Options,
    pub(super) control: &'a Control,
}

impl Searcher<'_> {
    pub(super) fn search(&self, problem: &Problem) -> Result<Search> {
        self.control.enter(Stage::Faces);
        let (mut faces, mut search) = (Faces::new(problem, self.control)?, Search::default());
        // The list grows only up to its limit.
        while let Some(face) = faces.list.get(search.faces).cloned() {
            self.control.report(search.faces as f64 / faces.list.len() as f64);
            let inactive = problem.inequalities.iter().enumerate().filter(|(i, _)| !face.active.contains(i));
            let inequalities: Vec<Inequality> = inactive.map(|(_, &inequality)| inequality).collect();
            let part = Problem { equations: faces.equations(&face), inequalities, ..problem.clone() };
            if self.collect(&part, &mut search)? {
                search.is_exhaustive = search.faces == 0 && faces.is_vertex(&face);
            } else {
                if !curves::account_for(&part, self, &mut search)? {
                    search.gap.get_or_insert_with(|| face.place(problem));
                }
                if faces.is_vertex(&face) {
                    faces.add_below(&face, self.control)?;
                }
            }
            search.faces += 1;
        }
        Ok(search)
    }

    /// Whether it is shown that no real point meets constraints that are all closed. If one does, then one is
    /// nearest to any given point.
    pub(super) fn is_empty(&self, problem: &Problem) -> Result<bool> {
        let search = self.search(&problem.with_distance_as_objective())?;
        Ok(search.found.is_empty() && search.gap.is_none())
    }

    /// Adds the feasible isolated solutions of `problem` to the search. Returns whether all solutions are isolated.
    pub(super) fn collect(&self, problem: &Problem, search: &mut Search) -> Result<bool> {
        let ((solution, is_finite), control) = (self.solve(problem)?, &self.control.quiet());
        let roots = RealRoots::find(&solution, control)?;
        let points = roots.points(DEFAULT_PRECISION as i64, control)?;
        let is_feasible = are_feasible(&problem.operations, &problem.inequalities, &points, control)?;
        if is_feasible.contains(&true) {
            search.found.push(Found { solution, is_feasible });
        }
        Ok(is_finite)
    }

    /// The isolated solutions, and whether it is shown that there is no other.
    pub(super) fn solve(&self, problem: &Problem) -> Result<(Solution, bool)> {
        let (options, control) = (self.options.clone().points(Points::Isolated), &self.control.quiet());
        // A face is searched by the number of its equations; `curves` deals with spare ones.
        let codimension = Some(problem.conditions());
        let objective =
            problem.objective.clone().map(|objective| model::problem::Objective { codimension, ..objective });
        let solution =
            solve::solve_with_extent(&Problem { objective, ..problem.clone() }, &options, control)?;
        let is_finite = solution.evidence.exhaustiveness() > model::Certainty::Unproved;
        Ok((solution, is_finite))
    }
}

pub(super) fn by_groebner(options: Options) -> Options {
    options.method(Method::Groebner).start(Start::Auto)
}
