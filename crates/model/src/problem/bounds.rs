//! Bounds on the number of isolated points: the paper's Theorem 1, and a sharper one.

use dashu_int::IBig;
use kernels::big::public_integer;
use num_bigint::BigInt;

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
