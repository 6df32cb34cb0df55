//! A guess at the length of the answer's coefficients, in the manner of the arithmetic Bézout theorem. It
//! plans the lift, and no result depends on it.

use algebra::Expr;
use dashu_int::IBig;
use kernels::{Ring, big};
use runtime::{Control, Result};

use super::{Degrees, System};

/// The bits by which a polynomial's norm overstates its effect on the height, and the bits that each point
/// adds. Both are fitted to random dense systems, and err towards a larger height, since one more Newton
/// step costs more than a few spare digits.
const NORM_EXCESS: f64 = 0.8;
const BITS_PER_POINT: f64 = 0.3;

/// The bits expected when the input is dense and has as many points as the bound. w is a resultant: a
/// homogeneous polynomial in the coefficients of each row and each equation. So its height is about the sum
/// of their heights, each times its degree in them.
pub fn expected_height(system: &System, degrees: &Degrees, control: &Control) -> Result<f64> {
    let (entries, equations) = system.arrange(heights(system, control)?);
    let content = |polynomials: &[Expr]| {
        big::content(polynomials.iter().flat_map(Expr::terms).map(|term| term.1), control)
            .map(|content| big::log2(&content))
    };
    let row_contents: Vec<f64> = system.matrix.iter().map(|row| content(row)).collect::<Result<_>>()?;
    let equation_contents: Vec<f64> = system.equations.chunks(1).map(content).collect::<Result<_>>()?;

    // A minor's size follows the large entries, so each entry is taken as its row's and column's size.
    let rows: Vec<f64> = entries.iter().map(|row| root_mean_square(row.iter().copied())).collect();
    let column = |j: usize| root_mean_square(entries.iter().zip(&rows).map(|(row, size)| row[j] - size));
    let columns: Vec<f64> = (0..system.columns()).map(column).collect();
    let determinant = 0.5 * (rows.len() as f64).log2();
    // The leading coefficient of w depends on the leading forms alone, which have this share of the norm.
    let discount =
        |degree: usize| -0.5 * (1.0 + degree as f64 / system.variables() as f64).log2() - NORM_EXCESS;
    let profile = degrees.sharpest();
    let entry = |i: usize, j: usize| {
        rows[i] - row_contents[i] + columns[j] + determinant + discount(profile.degree(i, j))
    };
    let equation = |k: usize| equations[k] - equation_contents[k] + discount(profile.equations[k]);
    Ok(profile.weighted_count(entry, equation).max(0.0) + BITS_PER_POINT * big::log2(&profile.count()).exp2())
}

/// Of numbers given by their logarithms.
fn root_mean_square(logarithms: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = logarithms.len() as f64;
    logarithms.fold(f64::NEG_INFINITY, orthogonal_sum) - 0.5 * count.log2()
}

/// The logarithm of √(A² + B²), from those of A and B.
fn orthogonal_sum(a: f64, b: f64) -> f64 {
    if b == f64::NEG_INFINITY { a } else { a.max(b) + 0.5 * (1.0 + (-2.0 * (a - b).abs()).exp2()).log2() }
}

/// For each polynomial, about the logarithm of the Euclidean norm of its coefficients.
pub fn heights(system: &System, control: &Control) -> Result<Vec<f64>> {
    let inputs = vec![0.0; system.variables()];
    let logarithms = system.circuit.evaluate(&Norms, &inputs, &[], &system.polynomials(), control)?;
    Ok(logarithms.into_iter().map(|logarithm| logarithm.max(0.0)).collect())
}

/// Logarithms of norms, as if all summands were orthogonal.
struct Norms;

impl Ring for Norms {
    type Element = f64;

    fn integer(&self, value: &IBig) -> f64 {
        big::log2(value)
    }

    fn is_zero(&self, a: &f64) -> bool {
        *a == f64::NEG_INFINITY
    }

    fn add_multiple(&self, a: &mut f64, factor: &IBig, b: &f64) {
        *a = orthogonal_sum(*a, big::log2(factor) + b);
    }

    fn mul(&self, a: &f64, b: &f64) -> Result<f64> {
        Ok(a + b)
    }
}
