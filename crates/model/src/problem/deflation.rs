//! Deflation (Leykin, Verschelde and Zhao, 2006): multiple points in, systems in which they are simple out.
//!
//! At a multiple point the Jacobian matrix J has a kernel. The equations J·v = 0, with the free entries of v
//! fixed, keep the point isolated and lower its multiplicity. A matrix F is replaced by Fᵀ·v = 0 in the same way.

use algebra::Expr;
use dashu_int::IBig;
use kernels::matrix::{self, Matrix};
use kernels::{Algebra, Divide, Field, Poly, Random, Ring};
use rand::RngExt;
use runtime::{Control, Result, StepResult};

use super::System;

/// A step can double the system. Beyond these sizes, Newton's iteration on it is no bargain.
const MOST_UNKNOWNS: usize = 96;
const MOST_EQUATIONS: usize = 256;
const MOST_VALUES: usize = 100_000;

/// Equations, and some of their points modulo a prime. The unknowns begin with the original variables.
pub struct Deflated {
    pub system: System,
    pub w: Poly,
    pub coordinates: Vec<Poly>,
}

/// Splits isolated points of one multiplicity into sets, each simple in its system. `None` if a system grows too
/// large.
pub fn deflate(
    field: &Field,
    mut whole: Deflated,
    multiplicity: usize,
    random: &mut Random,
    control: &Control,
) -> StepResult<Option<Vec<Deflated>>> {
    if let [row] = &mut whole.system.matrix[..] {
        whole.system.equations.append(row);
        whole.system.matrix.clear();
    }
    let (mut pending, mut simple) = (vec![whole], Vec::new());
    // One step removes the matrix, fewer than the multiplicity deflate, and the last finds full rank.
    for _ in 0..=multiplicity {
        for Deflated { mut system, w, coordinates } in std::mem::take(&mut pending) {
            if system.is_too_large() {
                return Ok(None);
            }
            let matrix = system.take_singular_matrix(control)?;
            let entries: Vec<&Expr> = matrix.iter().flatten().collect();
            let (algebra, width) = (Algebra::new(field, &w, control)?, matrix[0].len());
            let values = system.circuit.value_count(&entries) as f64;
            control.check_memory(2.0 * algebra.element_bytes() * values, "deflation")?;
            let values = system.circuit.evaluate(&algebra, &coordinates, &[], &entries, control)?;
            let free: Vec<IBig> = (0..width).map(|_| random.random_range(1..1 << 16).into()).collect();
            let kernel = |part: &Algebra| {
                Ok((part.reduce_all(&coordinates)?, kernel_vector(part, &values, &free, control)?))
            };
            for (w, (mut coordinates, kernel)) in Algebra::over_factors(field, &w, control, kernel)? {
                if kernel.iter().all(Option::is_some) {
                    simple.push(Deflated { system: system.clone(), w, coordinates });
                } else {
                    let system = system.with_kernel(&matrix, &kernel, &free)?;
                    coordinates.extend(kernel.into_iter().flatten());
                    pending.push(Deflated { system, w, coordinates });
                }
            }
        }
        if pending.is_empty() {
            return Ok(Some(simple));
        }
    }
    Ok(None)
}

/// The entries of the kernel vector at the pivot columns, if those at the others are taken from `free`.
fn kernel_vector(
    algebra: &Algebra,
    entries: &[Poly],
    free: &[IBig],
    control: &Control,
) -> StepResult<Vec<Option<Poly>>> {
    let mut rows: Matrix<Poly> =
        entries.chunks(free.len()).map(|row| algebra.reduce_all(row)).collect::<Result<_>>()?;
    let pivots = matrix::row_reduce(algebra, &mut rows, free.len(), control)?;
    let mut vector = vec![None; free.len()];
    for (row, &pivot) in rows.iter().zip(&pivots) {
        let sum = vector[pivot].insert(Vec::new());
        for column in (0..free.len()).filter(|column| !pivots.contains(column)) {
            algebra.add_multiple(sum, &-&free[column], &row[column]);
        }
    }
    Ok(vector)
}

impl System {
    fn is_too_large(&self) -> bool {
        self.variables() > MOST_UNKNOWNS
            || self.equations.len() > MOST_EQUATIONS
            || self.circuit.value_count(&self.polynomials()) > MOST_VALUES
    }

    /// The transposed matrix, which leaves the system, or else the Jacobian matrix of the equations.
    fn take_singular_matrix(&mut self, control: &Control) -> Result<Matrix<Expr>> {
        if !self.matrix.is_empty() {
            return Ok(matrix::transposed(&std::mem::take(&mut self.matrix)));
        }
        let (equations, unknowns) = (self.equations.iter().collect::<Vec<_>>(), self.variables());
        self.circuit.gradients(&equations, unknowns, control)
    }

    /// The system with matrix·v = 0, where v has a new unknown for each entry of `kernel` and is `free` elsewhere.
    fn with_kernel(&self, matrix: &Matrix<Expr>, kernel: &[Option<Poly>], free: &[IBig]) -> Result<Self> {
        let mut system = self.clone();
        let entry = |(found, free): (&Option<Poly>, &IBig)| match found {
            Some(_) => system.circuit.new_input(),
            None => Expr::constant(free.clone()),
        };
        let vector: Vec<Expr> = kernel.iter().zip(free).map(entry).collect();
        for row in matrix {
            let mut equation = Expr::default();
            for (entry, factor) in row.iter().zip(&vector) {
                equation.add_multiple(&IBig::ONE, &system.circuit.mul(entry, factor)?)?;
            }
            system.equations.extend((!equation.is_zero()).then_some(equation));
        }
        Ok(system)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Regularity;
    use crate::testing::{control, long_field, random, small_points, system};

    /// The number of points and of unknowns of each set, after checking that its points are simple.
    fn deflated(matrix: &str, points: &[[i64; 2]], multiplicity: usize) -> Option<Vec<[usize; 2]>> {
        let (field, control) = (&long_field(), control());
        let points = small_points(field, points);
        let whole =
            Deflated { system: system("x y", matrix, ""), w: points.w, coordinates: points.coordinates };
        let size = |Deflated { system, w, coordinates }| {
            assert!(system.holds_at(field, &w, &coordinates, &[], &control).unwrap());
            let regularity = Regularity::new(&system, &control).unwrap();
            assert_eq!(regularity.simple_factor(field, &w, &coordinates, &[], &control).unwrap(), w);
            [w.len() - 1, system.variables()]
        };
        let sets = deflate(field, whole, multiplicity, &mut random(), &control).unwrap()?;
        let mut sizes: Vec<_> = sets.into_iter().map(size).collect();
        sizes.sort_unstable();
        Some(sizes)
    }

    #[test]
    fn tangencies_fat_points_and_low_ranks_become_simple() {
        assert_eq!(deflated("y - (x^2 - 1)^2, y", &[[1, 0], [-1, 0]], 2).unwrap(), [[2, 3]]);
        assert_eq!(deflated("(x - 2)^2, (y - 3)^2", &[[2, 3]], 4).unwrap(), [[1, 2]]);
        assert_eq!(deflated("x - 2, y - 3, 0; 0, x - 2, y - 3", &[[2, 3]], 3).unwrap(), [[1, 2]]);
    }

    #[test]
    fn points_of_one_multiplicity_are_split_by_their_structure() {
        // The origin is fat, and (1, 1) is a contact of order four.
        let sizes = deflated("x^2*(x - 1)^4, y^2*(1 - x) + (y - 1)*x^2", &[[0, 0], [1, 1]], 4).unwrap();
        assert_eq!(sizes, [[1, 2], [1, 9]]);
    }

    #[test]
    fn a_deep_point_is_given_up() {
        assert!(deflated("y - x^20, y", &[[0, 0]], 20).is_none());
    }
}
