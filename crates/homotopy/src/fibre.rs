//! Branches whose start points are not rational. Their parametrization is lifted as a whole, as in the
//! paper's Homotopy (Proposition 9).

use dashu_int::IBig;
use kernels::series::{Radix, SeriesKronecker};
use kernels::{Field, Random};
use model::engine::ModularSolution;
use model::newton::HenselLift;
use model::parametrization::{Kronecker, PointSet};
use runtime::{Control, Points, Result, StepError, StepResult};

use crate::clean::clean;
use crate::curve::{Curve, Family, follow};
use crate::limit::Limit;

/// The paper's Homotopy and Homotopy_simple: the wanted points at T = 1, from the simple points at T = 0.
/// `None` if their branches are not a whole curve of the family.
pub fn solve_from_points(
    field: &Field,
    family: &Family,
    start: PointSet,
    wanted: Points,
    random: &mut Random,
    control: &Control,
) -> StepResult<Option<ModularSolution>> {
    let limit = follow_points(&Radix::series(field, control), family, &[start], random)?;
    limit.map(|limit| clean(field, family.system, &limit, wanted, control)).transpose()
}

/// [`follow`], from the union of `pieces`.
pub(crate) fn follow_points(
    radix: &Radix,
    family: &Family,
    pieces: &[PointSet],
    random: &mut Random,
) -> StepResult<Option<Limit>> {
    let (field, control, system) = (radix.field, radix.control, family.system);
    let start = |form: &[u64], random: &mut Random| {
        let sets: Vec<Kronecker> =
            pieces.iter().map(|piece| piece.kronecker(field, form, control)).collect::<Result<_>>()?;
        let points = Kronecker::union(field, &sets, system.variables())?.points(field, control)?;
        let points = points.ok_or(StepError::Unlucky("the linear form did not separate the start points"))?;
        let form: Vec<IBig> = form.iter().copied().map(IBig::from).collect();
        HenselLift::new(radix, system, &points, &form, random)
    };
    follow(radix, family, start, random)
}

impl Curve for HenselLift<'_> {
    fn bytes(&self, precision: usize) -> f64 {
        HenselLift::bytes(self, precision)
    }

    fn refine(&mut self, precisions: &[usize], _: bool, _: [f64; 2]) -> StepResult<()> {
        precisions.iter().try_for_each(|&precision| self.step(precision))
    }

    fn chi_at(&self, values: &[u64]) -> Result<Vec<Vec<u64>>> {
        values.iter().map(|&y| self.radix.at_y(self.w(), y, self.precision())).collect()
    }

    fn into_kronecker(mut self, precision: usize) -> Result<SeriesKronecker> {
        let numerators = self.numerators(self.variables() - 1)?;
        let chi = self.radix.combine_one(vec![self.w().times(1.0, 0)], precision)?;
        Ok(SeriesKronecker { chi, numerators, degree: self.point_count(), padding: 0 })
    }
}
