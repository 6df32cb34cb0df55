//! Accounts for a face whose critical points are not all isolated, by critical points of the critical set K, in
//! the manner of Aubry, Rouillier and Safey El Din (2002).
//!
//! A local minimum of a function on K is isolated in K, or the Jacobian matrix of the function and the equations
//! of K drops rank there. That function is the objective, or a distance where the objective is constant on K.

use algebra::Expr;
use algebra::division::interreduced;
use algebra::expansion::Expansion;
use kernels::Ring;
use kernels::matrix::{Matrix, maximal_minors, subsets, transposed};
use model::Problem;
use model::slp::{Circuit, expanded};
use runtime::{ErrorKind, Result};

use super::search::{Search, Searcher, by_groebner};
use model::problem::derived::distance;

/// A matrix with more maximal minors than this is given up on.
const MOST_MINORS: usize = 2_000;

/// Adds points of `face` to the search. Returns whether they stand for all local minima at which its inequalities
/// are positive; the others belong to smaller faces.
pub(super) fn account_for(face: &Problem, searcher: &Searcher, search: &mut Search) -> Result<bool> {
    let mut face = face.clone();
    face.nonzero.extend(face.inequalities.iter().map(|inequality| inequality.polynomial));
    let options = &by_groebner(searcher.options.clone());
    let sampler = Sampler {
        face: &face,
        searcher: Searcher { options, control: searcher.control },
        ring: Expansion::new(None, searcher.control),
    };
    match sampler.run(search) {
        // The best point so far is still worth having.
        Err(error) if error.kind() == ErrorKind::Limit => searcher.control.check().map(|()| false),
        outcome => outcome,
    }
}

struct Sampler<'a> {
    face: &'a Problem,
    searcher: Searcher<'a>,
    ring: Expansion<'a>,
}

impl Sampler<'_> {
    fn run(&self, search: &mut Search) -> Result<bool> {
        let (objective, n) = (self.face.objective(), self.face.variables().len());
        let outputs =
            [&self.face.equations[..], &[objective.numerator], objective.denominator().as_slice()].concat();
        let polynomials = expanded(&self.face.operations, &outputs, self.ring.control)?;
        let Some(mut equations) = polynomials.into_iter().collect::<Option<Vec<Expr>>>() else {
            return Ok(false);
        };
        let gradient = self.gradient(&equations.split_off(self.face.equations.len()))?;
        let equations = interreduced(equations, &self.ring)?;
        let is_vertex = equations.len() >= n;
        let critical =
            if is_vertex { equations.clone() } else { self.rank_drops(&equations, Some(&gradient))? };
        if self.collect(&critical, search)?
            || self.collect(&self.rank_drops(&critical, Some(&gradient))?, search)?
        {
            return Ok(true);
        }
        // The objective is constant on each component of K that does not lie in the singular locus of the face.
        if is_vertex || !(equations.is_empty() || self.is_finite(&self.rank_drops(&equations, None)?)?) {
            return Ok(false);
        }
        search.is_sampled = true;
        self.collect(&self.rank_drops(&critical, Some(&self.gradient(&[distance(n)])?))?, search)
    }

    /// That of a polynomial, or that of a quotient times the square of its denominator.
    fn gradient(&self, parts: &[Expr]) -> Result<Vec<Expr>> {
        let (mut rows, ring) = (self.jacobian(parts)?, &self.ring);
        let [numerator, denominator] = parts else { return Ok(rows.swap_remove(0)) };
        let entry = |(above, below): (&Expr, &Expr)| {
            let mut difference = ring.neg(&ring.mul(numerator, below)?);
            ring.add_product(&mut difference, denominator, above).map(|()| difference)
        };
        rows[0].iter().zip(&rows[1]).map(entry).collect()
    }

    fn jacobian(&self, polynomials: &[Expr]) -> Result<Matrix<Expr>> {
        let n = self.face.variables().len();
        Circuit::new(n).gradients(&polynomials.iter().collect::<Vec<_>>(), n, self.ring.control)
    }

    /// Equations for the solutions of `equations` where their Jacobian matrix, with one more row if it is given,
    /// does not have full rank.
    fn rank_drops(&self, equations: &[Expr], row: Option<&Vec<Expr>>) -> Result<Vec<Expr>> {
        let mut rows = self.jacobian(equations)?;
        rows.extend(row.cloned());
        if rows.len() > rows[0].len() {
            rows = transposed(&rows);
        }
        if subsets(rows[0].len(), rows.len()).nth(MOST_MINORS).is_some() {
            self.ring.exhaust();
            return Ok(Vec::new());
        }
        interreduced(
            [equations.to_vec(), maximal_minors(&self.ring, &rows, self.ring.control)?].concat(),
            &self.ring,
        )
    }

    fn collect(&self, equations: &[Expr], search: &mut Search) -> Result<bool> {
        self.problem(equations).map_or(Ok(false), |problem| self.searcher.collect(&problem, search))
    }

    fn is_finite(&self, equations: &[Expr]) -> Result<bool> {
        self.problem(equations).map_or(Ok(false), |problem| Ok(self.searcher.solve(&problem)?.1))
    }

    /// The face with just these equations; `None` if they were too long to compute, or are none.
    fn problem(&self, equations: &[Expr]) -> Option<Problem> {
        if self.ring.is_exhausted() || equations.is_empty() {
            return None;
        }
        let mut problem = self.face.clone();
        let equations: Vec<u32> =
            equations.iter().map(|equation| problem.push_polynomial(equation)).collect();
        // Too few are repeated, so that the objective plays no part, and the solver finds out whether any solution
        // is left beside those where something must not vanish.
        let count = equations.len().max(problem.variables().len());
        Some(Problem { equations: equations.into_iter().cycle().take(count).collect(), ..problem })
    }
}
