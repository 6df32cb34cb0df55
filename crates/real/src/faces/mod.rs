//! The faces of a feasible set: the sets of inequalities that can be active together.
//!
//! An inequality that is a linear combination of active ones is active too, so faces are flats of a matroid. A
//! depth-first search reaches each flat once, from its lexicographically first basis, as Close-by-One does
//! (Kuznetsov 1993). It does not enter a face whose linear relaxation is empty.

pub(crate) mod relaxation;
pub(crate) mod simplex;

use model::Problem;
use runtime::{Control, Result};

use crate::faces::relaxation::{Relaxation, eliminated};
use crate::faces::simplex::{Row, is_feasible};

/// Inequalities are given by their positions, in increasing order.
#[derive(Clone, Default)]
pub(crate) struct Face {
    /// Those whose equations, with the problem's, imply the rest of `active`.
    basis: Vec<usize>,
    pub(crate) active: Vec<usize>,
}

/// Some faces, by the inequalities that must be active and those that may be.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pattern {
    pub(crate) certain: Vec<usize>,
    pub(crate) possible: Vec<usize>,
}

impl Pattern {
    pub(crate) fn exactly(active: Vec<usize>) -> Self {
        Self { certain: active.clone(), possible: active }
    }

    /// Whether the face fits, as far as the inequalities before `end` tell.
    fn allows(&self, face: &Face, end: usize) -> bool {
        face.active.iter().all(|position| self.possible.contains(position))
            && self.certain.iter().all(|position| *position >= end || face.active.contains(position))
    }
}

/// The faces that wait for their turn. Each one adds those below it only when that is asked for.
pub(crate) struct Faces<'a> {
    problem: &'a Problem,
    patterns: Option<&'a [Pattern]>,
    /// The problem's equations, without those that are linear combinations of earlier ones.
    equations: Vec<u32>,
    /// The relaxation where no inequality is made active.
    rows: Vec<Row>,
    waiting: Vec<Face>,
}

impl<'a> Faces<'a> {
    /// With `patterns`, only the faces on the way to one that fits.
    pub(crate) fn new(
        problem: &'a Problem,
        patterns: Option<&'a [Pattern]>,
        control: &Control,
    ) -> Result<Self> {
        let (rows, independent) = Relaxation::new(problem, control)?.reduced(control)?;
        let equations = independent.into_iter().map(|position| problem.equations[position]).collect();
        let mut faces = Self { problem, patterns, equations, rows, waiting: Vec::new() };
        if is_feasible(&faces.rows, control)? {
            faces.waiting.push(Face { basis: Vec::new(), active: faces.active(&faces.rows) });
        }
        Ok(faces)
    }

    pub(crate) fn pop(&mut self) -> Option<Face> {
        self.waiting.pop()
    }

    pub(crate) fn waiting(&self) -> usize {
        self.waiting.len()
    }

    pub(crate) fn is_wanted(&self, face: &Face) -> bool {
        self.allows(face, usize::MAX)
    }

    pub(crate) fn equations(&self, face: &Face) -> Vec<u32> {
        let active = face.basis.iter().map(|&position| self.problem.inequalities[position].polynomial);
        self.equations.iter().copied().chain(active).collect()
    }

    /// Adds the faces whose first basis is that of `parent` and one later inequality.
    pub(crate) fn push_below(&mut self, parent: &Face, control: &Control) -> Result<()> {
        let above = parent
            .basis
            .iter()
            .try_fold(self.rows.clone(), |rows, &next| eliminated(&rows, next, control))?;
        for next in (parent.basis.last().map_or(0, |last| last + 1)..self.problem.inequalities.len()).rev() {
            control.check()?;
            let mut face = Face {
                basis: [&parent.basis[..], &[next]].concat(),
                active: [&parent.active[..], &[next]].concat(),
            };
            if above[next].is_strict || above[next].form.is_zero() || !self.allows(&face, next) {
                continue;
            }
            let rows = eliminated(&above, next, control)?;
            face.active = self.active(&rows);
            let is_first_basis =
                face.active.iter().all(|known| *known >= next || parent.active.contains(known));
            if is_first_basis && self.allows(&face, next) && is_feasible(&rows, control)? {
                self.waiting.push(face);
            }
        }
        Ok(())
    }

    fn allows(&self, face: &Face, end: usize) -> bool {
        self.patterns.is_none_or(|patterns| patterns.iter().any(|pattern| pattern.allows(face, end)))
    }

    fn active(&self, rows: &[Row]) -> Vec<usize> {
        (0..self.problem.inequalities.len()).filter(|&position| rows[position].form.is_zero()).collect()
    }
}
