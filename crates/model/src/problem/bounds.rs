//! Bounds on the number of isolated points: the paper's Theorem 1, and a sharper one.

use super::{Problem, System};
use dashu_int::IBig;
use kernels::Prime;
use kernels::big::public_integer;
use num_bigint::BigInt;
use runtime::{Control, Result};

use super::{Degrees, Profile};

/// Bounds on the sum of the multiplicities of the isolated points, and on the homotopy curves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The paper's c, from the column degrees.
    pub column: BigInt,
    /// The paper's c′, from the row degrees.
    pub row: BigInt,
    /// The paper's e, which bounds the degree of the column-degree homotopy's curve.
    pub column_curve: BigInt,
    /// The paper's e′, the same for the row-degree homotopy.
    pub row_curve: BigInt,
    /// The least bound that the solver knows; at most c and c′.
    pub least: BigInt,
}

/// A bound on the sum of the multiplicities of the isolated points.
#[derive(Clone, Debug)]
pub struct Bound {
    pub points: IBig,
    /// Whether so many points leave no room for a curve either, as when all degrees are positive (Fulton and
    /// Lazarsfeld, 1983).
    pub rules_out_curves: bool,
}

impl Bound {
    pub fn of(profile: &Profile) -> Self {
        Self { points: profile.count(), rules_out_curves: profile.is_positive() }
    }

    /// For a system with no solution, or else with too few conditions.
    pub fn zero(is_inconsistent: bool) -> Self {
        Self { points: IBig::ZERO, rules_out_curves: is_inconsistent }
    }

    /// By the written degrees of a matrix whose rank is to drop by more than one, in as many variables as conditions.
    pub fn of_lower_rank(
        problem: &Problem,
        characteristic: Option<Prime>,
        control: &Control,
    ) -> Result<Option<Self>> {
        let is_square = !problem.has_objective() && problem.conditions() == problem.variables().len();
        let Some(matrix) =
            problem.matrix.as_ref().filter(|it| is_square && (1..it.rows.len() - 1).contains(&it.most))
        else {
            return Ok(None);
        };
        let degrees = System::as_stated(problem, &[], characteristic, control)?.0.written_degrees(control)?;
        let profiles = [degrees.by_columns(), degrees.by_rows(), degrees.sharpest()];
        let counts = profiles.iter().filter(|it| it.is_positive()).map(|it| it.count_for_rank(matrix.most));
        Ok(counts.min().map(|points| Self { points, rules_out_curves: true }))
    }

    /// The sharper of two bounds for one ideal.
    #[must_use]
    pub fn min(self, other: impl Into<Option<Self>>) -> Self {
        let key = |bound: &Self| (bound.points.clone(), !bound.rules_out_curves);
        other.into().filter(|other| key(other) < key(&self)).unwrap_or(self)
    }
}

impl Bounds {
    #[doc(hidden)]
    pub fn new(given: &Degrees, least: &IBig) -> Self {
        let (by_columns, by_rows) = (given.by_columns(), given.by_rows());
        // The paper's e and e′ count the degree in T with that in X.
        let with_t = |profile: &Profile| {
            let columns = profile.columns.iter().map(|degree| degree + 1).collect();
            let equations = profile.equations.iter().map(|degree| degree + 1).collect();
            Profile { rows: profile.rows.clone(), columns, equations }
        };
        Self {
            column: public_integer(&by_columns.count()),
            row: public_integer(&by_rows.count()),
            column_curve: public_integer(&with_t(&by_columns).count()),
            row_curve: public_integer(&with_t(&by_rows).count()),
            least: public_integer(least),
        }
    }
}
