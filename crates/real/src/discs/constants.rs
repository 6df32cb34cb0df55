//! Discs for a problem with algebraic constants: those of the problem with its conjugates, in which the constants are
//! coordinates, less the discs where these have other values.

use algebra::ball::Ball;
use algebra::radicals::Radicals;
use model::{Problem, Solution};
use runtime::{Control, Options, Points, Result};
use solve::{Family, solve_family_under};

use super::selection::select;
use super::{Disc, Discs, Selection, checked, complex_points, complex_points_of, until_valued};
use crate::constants::{conjugates_for, require_real};
use crate::roots::RealRoots;

/// Discs around all points of a family without parameters, as from [`complex_points_of`].
pub fn family_complex_points(
    family: &Family,
    problem: Option<&Problem>,
    selection: Selection,
    precision_bits: u64,
    options: &Options,
) -> Result<Discs> {
    Control::run(options, |control| {
        let whole = problem.map(|problem| conjugates_for(family, problem)).transpose()?;
        let solution = family.with_conjugates(false, control)?;
        let find = |selection, bits| complex_points_of(&solution, whole.as_ref(), selection, bits, options);
        let source = Source { radicals: &family.radicals, whole: whole.as_ref(), control };
        source.discs(problem, selection, precision_bits, &find, &|| family.with_conjugates(true, control))
    })
}

/// [`complex_points`], for a problem with such constants.
pub(super) fn of_problem(
    problem: &Problem,
    selection: Selection,
    precision_bits: u64,
    options: &Options,
) -> Result<Discs> {
    Control::run(options, |control| {
        let whole = problem.with_conjugates()?;
        let find = |selection, bits| complex_points(&whole, selection, bits, options);
        let real = || {
            solve_family_under(problem, &options.clone().points(Points::Simple), control)?
                .with_conjugates(true, control)
        };
        Source { radicals: &problem.radicals(), whole: Some(&whole), control }.discs(
            Some(problem),
            selection,
            precision_bits,
            &find,
            &real,
        )
    })
}

struct Source<'a> {
    radicals: &'a Radicals,
    /// The problem with its conjugates.
    whole: Option<&'a Problem>,
    control: &'a Control,
}

impl Source<'_> {
    /// `find` gives the discs with the conjugates. With I, a disc cannot show that its point is real, and `real` gives
    /// the exact solution that does.
    fn discs(
        &self,
        problem: Option<&Problem>,
        selection: Selection,
        precision_bits: u64,
        find: &dyn Fn(Selection, u64) -> Result<Discs>,
        real: &dyn Fn() -> Result<Solution>,
    ) -> Result<Discs> {
        let (precision, is_real) = (checked(problem, selection, precision_bits, 0)?, self.radicals.is_real());
        problem
            .filter(|_| selection == Selection::Critical)
            .map_or(Ok(()), |it| require_real(it, "the objective's values"))?;
        // A radius is relative to the greatest coordinate, which a constant must not be.
        let size = self.radicals.enclose(64).iter().filter_map(Ball::size).max().unwrap_or(0).max(0);
        until_valued(precision + size, |precision| {
            let mut discs = find(if is_real { selection } else { Selection::All }, precision as u64)?;
            let n = discs.variables.len() - self.radicals.0.len();
            let Some(mut points) = self.own(std::mem::take(&mut discs.points), n)? else { return Ok(None) };
            if !is_real {
                points.iter_mut().for_each(|it| it.disc = it.disc.truncated(discs.variables.len() - 1));
                let solution = points.iter().any(Disc::is_real).then(real).transpose()?;
                if !solution.as_ref().map_or(Ok(true), |it| self.are_real(&points, it))? {
                    return Ok(None);
                }
                points = select(points, selection, self.whole, solution.as_ref(), precision, self.control)?
                    .unwrap_or_default();
            }
            points.iter_mut().for_each(|it| it.disc = it.disc.truncated(n));
            discs.variables.truncate(n);
            if !self.radicals.0.is_empty() {
                discs.reason = format!("for the problem together with its conjugates, {}", discs.reason);
            }
            Ok(Some(Discs { points, ..discs }))
        })
    }

    /// The discs in which the constants have their values; `None` if one is too wide to tell. If the earlier constants
    /// are right, the next is a root of its binomial of degree k. Of those only the positive one has an argument
    /// below π/k in size, and so a real part above k times the imaginary one.
    fn own(&self, discs: Vec<Disc>, first: usize) -> Result<Option<Vec<Disc>>> {
        let mut kept = Vec::new();
        'discs: for disc in discs {
            self.control.check()?;
            let precision = disc.disc.bits();
            for (radical, side) in self.radicals.0.iter().zip(&disc.disc.rectangles()[first..]) {
                let (along, across) =
                    if radical.is_real() { (&side.re, &side.im) } else { (&side.im, &side.re) };
                let across = across.mul(&Ball::exact(radical.degree.into(), 0), precision);
                let signs = [across.negated(), across].map(|it| along.add(&it, precision).is_positive());
                match signs {
                    [Some(true), Some(true)] => {}
                    [Some(false), _] | [_, Some(false)] => continue 'discs,
                    _ => return Ok(None),
                }
            }
            kept.push(disc);
        }
        Ok(Some(kept))
    }

    /// Whether each disc with a real centre holds a real point. A real point lies well inside its disc.
    fn are_real(&self, discs: &[Disc], solution: &Solution) -> Result<bool> {
        let (roots, precision) =
            (RealRoots::find(solution, self.control)?, discs.iter().map(|it| it.disc.bits()).max());
        let points = roots.points(precision.unwrap_or(0), self.control)?;
        Ok(discs
            .iter()
            .filter(|disc| disc.is_real())
            .all(|disc| points.iter().any(|it| disc.holds(it.sides()))))
    }
}
