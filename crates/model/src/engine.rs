//! The boundary of a solving method: a problem in, its points modulo a prime by multiplicity out.
//!
//! What comes after, which is the comparison of primes, the lift to Q and the verification, is the same
//! for all methods.

use crate::Extent;
use dashu_int::IBig;
use kernels::{Field, Poly, Prime, Random};
use runtime::{Control, Points, Result, StepResult};

use crate::Diagnostics;
use crate::parametrization::{Kronecker, PointSet};

/// A method, prepared for one problem.
pub trait ModularSolver {
    /// The wanted points modulo the field's prime. They solve the system there, but a bad prime or an
    /// unlucky choice may have lost or merged some.
    fn solve_modulo(
        &self,
        field: &Field,
        wanted: Points,
        random: &mut Random,
        control: &Control,
    ) -> StepResult<ModularSolution>;

    /// For a method that counts points faster than it finds them: so many long primes, if all show `total` points with
    /// multiplicity and one extent.
    fn witnesses(
        &self,
        _total: usize,
        _count: usize,
        _: &mut Random,
        _: &Control,
    ) -> Result<Option<Witnesses>> {
        Ok(None)
    }

    /// The number of branches that a random linear form must tell apart in one run. With none, no random choice
    /// can make a run wrong.
    fn branches(&self) -> f64;

    /// The field must have more elements than this.
    fn least_characteristic(&self) -> f64;

    /// A short prime, unless a run modulo one would be likely to fail.
    fn draw_short_prime(&self, random: &mut Random) -> Option<Prime>;

    /// A prime from a pool so large that it is unlikely to be bad for a given problem.
    fn draw_long_prime(&self, random: &mut Random) -> Prime {
        Prime::random(random)
    }
}

/// Primes that agree on the number of points, and on what lies beside them.
pub struct Witnesses {
    pub primes: Vec<Prime>,
    pub extent: Extent,
}

/// Points modulo one prime, with their multiplicities.
pub struct ModularSolution {
    pub points: PointSet,
    /// Each multiplicity with the factor of w whose points have it, in increasing order.
    pub classes: Vec<(usize, Poly)>,
    /// That of the solutions modulo this prime.
    pub extent: Extent,
    pub diagnostics: Diagnostics,
}

/// How many points there are. A bad prime or an unlucky choice loses or merges points, so the true
/// counts are the greatest in this type's order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Counts {
    pub with_multiplicity: usize,
    pub distinct: usize,
    /// Each multiplicity with its number of points.
    pub by_multiplicity: Vec<(usize, usize)>,
}

impl ModularSolution {
    pub fn new(points: PointSet, classes: Vec<(usize, Poly)>, extent: Extent) -> Self {
        Self { points, classes, extent, diagnostics: Diagnostics::default() }
    }

    pub fn is_all_simple(&self) -> bool {
        self.classes.iter().all(|class| class.0 == 1)
    }

    pub fn counts(&self) -> Counts {
        let by_multiplicity: Vec<_> = self.classes.iter().map(|(order, w)| (*order, w.len() - 1)).collect();
        let with_multiplicity = by_multiplicity.iter().map(|(order, points)| order * points).sum();
        Counts { with_multiplicity, distinct: self.points.len(), by_multiplicity }
    }

    /// The class at `position`, parametrized by a linear form.
    pub fn class(
        &self,
        position: usize,
        field: &Field,
        form: &[IBig],
        control: &Control,
    ) -> Result<Kronecker> {
        let points = self.points.restricted(field, &self.classes[position].1)?;
        points.kronecker(field, &field.integers(form), control)
    }
}
