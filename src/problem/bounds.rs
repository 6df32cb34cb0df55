//! Bounds on the number of isolated points: the paper's Theorem 1, and a sharper one.

use num_bigint::BigInt;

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
