//! The faces of a feasible set: the sets of inequalities that can be active together.
//!
//! An inequality that is a linear combination of active ones is active too, so faces are flats of a matroid. A
//! depth-first search reaches each flat once, from its lexicographically first basis, as Close-by-One does
//! (Kuznetsov 1993). It does not enter a face whose linear relaxation is empty.

pub(crate) mod relaxation;
pub(crate) mod simplex;

use model::Problem;
use runtime::{Control, Error, Result};

use crate::faces::relaxation::{Relaxation, eliminated};
use crate::faces::simplex::{Row, is_feasible};

/// The most faces of one search. A box in 10 variables has 59,049.
const MOST_FACES: usize = 60_000;

/// Inequalities are given by their positions, in increasing order.
#[derive(Clone, Default)]
pub(crate) struct Face {
    /// Those whose equations, with the problem's, imply the rest of `active`.
    basis: Vec<usize>,
    pub(crate) active: Vec<usize>,
}

pub(crate) struct Faces<'a> {
    problem: &'a Problem,
    /// The problem's equations, without those that are linear combinations of earlier ones.
    equations: Vec<u32>,
    /// The relaxation where no inequality is made active.
    rows: Vec<Row>,
    pub(crate) list: Vec<Face>,
}

impl<'a> Faces<'a> {
    /// The faces down to the vertices, which have as many equations as there are variables.
    pub(crate) fn new(problem: &'a Problem, control: &Control) -> Result<Self> {
        let (rows, independent) = Relaxation::new(problem, control)?.reduced(control)?;
        let equations = independent.into_iter().map(|position| problem.equations[position]).collect();
        let mut faces = Self { problem, equations, rows, list: Vec::new() };
        if is_feasible(&faces.rows, control)? {
            let whole = Face { basis: Vec::new(), active: faces.active(&faces.rows) };
            faces.list.push(whole.clone());
            if !faces.is_vertex(&whole) {
                faces.add_below(&whole, control)?;
            }
        }
        Ok(faces)
    }

    pub(crate) fn equations(&self, face: &Face) -> Vec<u32> {
        let active = face.basis.iter().map(|&position| self.problem.inequalities[position].polynomial);
        self.equations.iter().copied().chain(active).collect()
    }

    /// Whether it has enough equations for finitely many solutions. If it has no more, they include its subfaces.
    pub(crate) fn is_vertex(&self, face: &Face) -> bool {
        self.equations.len() + face.basis.len() >= self.problem.variables().len()
    }

    /// Adds the faces that the search reaches from `face`, down to the next vertices.
    pub(crate) fn add_below(&mut self, face: &Face, control: &Control) -> Result<()> {
        let rows =
            face.basis.iter().try_fold(self.rows.clone(), |rows, &next| eliminated(&rows, next, control))?;
        let later =
            |face: &Face| face.basis.last().map_or(0, |last| last + 1)..self.problem.inequalities.len();
        let mut stack = vec![(face.clone(), rows, later(face))];
        while let Some((parent, rows, untried)) = stack.last_mut() {
            control.check()?;
            let Some(next) = untried.next() else {
                stack.pop();
                continue;
            };
            if rows[next].is_strict || rows[next].form.is_zero() {
                continue;
            }
            let rows = eliminated(rows, next, control)?;
            let face = Face { basis: [&parent.basis[..], &[next]].concat(), active: self.active(&rows) };
            let is_first_basis =
                face.active.iter().all(|known| *known >= next || parent.active.contains(known));
            if !is_first_basis || !is_feasible(&rows, control)? {
                continue;
            }
            // Each subset of a basis is that of another face, so a long one shows at once that there are too many.
            if self.list.len() == MOST_FACES || MOST_FACES >> stack.len() == 0 {
                return Err(Error::limit(format!(
                    "the inequalities have more than the limit of {MOST_FACES} faces; leave out those that cannot be \
                     active at the optimum, or replace a box by a ball"
                )));
            }
            self.list.push(face.clone());
            if !self.is_vertex(&face) {
                let untried = later(&face);
                stack.push((face, rows, untried));
            }
        }
        Ok(())
    }

    fn active(&self, rows: &[Row]) -> Vec<usize> {
        (0..self.problem.inequalities.len()).filter(|&position| rows[position].form.is_zero()).collect()
    }
}

impl Face {
    /// Its place, for a reason that speaks of "the critical points".
    pub(crate) fn place(&self, problem: &Problem) -> String {
        let numbers: Vec<String> = self.active.iter().map(|position| (position + 1).to_string()).collect();
        match &numbers[..] {
            [] if problem.inequalities.is_empty() => "of the objective".to_owned(),
            [] => "where no inequality is active".to_owned(),
            [number] => format!("where inequality {number} is active"),
            _ => format!("where the inequalities {} are active", numbers.join(", ")),
        }
    }
}
