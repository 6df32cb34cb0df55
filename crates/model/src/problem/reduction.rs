//! Preparing a system for the start systems, which need every row, column and equation to have positive
//! degree. Constant rows and columns are eliminated, as the paper notes after Theorem 2.

use super::Bound;
use algebra::Expr;
use kernels::{Prime, Random};
use runtime::{Control, Result};

use super::{Degrees, System};

/// A system with what its degrees show.
pub struct Prepared {
    /// The system as given, or a square one for a list of equations, and its true degrees.
    pub given: (System, Degrees),
    pub reduction: Reduction,
    /// The least known bound on the sum of the multiplicities of the isolated points.
    pub bound: Bound,
}

pub enum Reduction {
    /// A system with the same ideal, in which every row, column and equation has positive degree.
    Solvable(Box<System>, Degrees),
    /// More equations than variables, by decreasing degree, which is positive.
    Overdetermined(Box<System>),
    /// There is no solution.
    Inconsistent,
    /// There are too few conditions for a solution to be isolated.
    Underdetermined,
}

impl Prepared {
    pub fn new(
        mut system: System,
        characteristic: Option<Prime>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let mut degrees = system.settle_degrees(characteristic, random, control)?;
        if system.matrix.is_empty() {
            let square = system.sort_and_square(&mut degrees)?;
            if degrees.equations.last() == Some(&0) {
                return Ok(Self {
                    given: square,
                    reduction: Reduction::Inconsistent,
                    bound: Bound::zero(true),
                });
            }
            if system.is_overdetermined() {
                let (bound, reduction) =
                    (Bound::of(&square.1.sharpest()), Reduction::Overdetermined(Box::new(system)));
                return Ok(Self { given: square, reduction, bound });
            }
            (system, degrees) = square;
        }
        let given = (system.clone(), degrees.clone());
        // Each round removes a row.
        let reduction = loop {
            if let Some(verdict) = degenerate(&system, &degrees) {
                break verdict;
            }
            let Some(pivot) = system.constant_pivot(&degrees) else {
                break Reduction::Solvable(Box::new(system), degrees);
            };
            system.eliminate(pivot, characteristic, control)?;
            degrees = system.settle_degrees(characteristic, random, control)?;
        };
        let bound = match &reduction {
            Reduction::Solvable(_, degrees) => {
                Bound::of(&degrees.sharpest()).min(Bound::of(&given.1.sharpest()))
            }
            other => Bound::zero(matches!(other, Reduction::Inconsistent)),
        };
        Ok(Self { given, reduction, bound })
    }
}

fn degenerate(system: &System, degrees: &Degrees) -> Option<Reduction> {
    let mut equations = system.equations.iter().zip(&degrees.equations);
    if system.matrix.is_empty() || equations.any(|(equation, &degree)| degree == 0 && !equation.is_zero()) {
        return Some(Reduction::Inconsistent);
    }
    (system.has_zero_line() || system.equations.iter().any(Expr::is_zero))
        .then_some(Reduction::Underdetermined)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{control, random, system};

    fn prepared(matrix: &str, equations: &str) -> Prepared {
        Prepared::new(system("x y", matrix, equations), None, &mut random(), &control()).unwrap()
    }

    #[test]
    fn a_constant_row_goes_with_its_column_of_least_degree() {
        let Prepared { reduction, bound, .. } = prepared("2, (x + 1)^2 - x^2 - 2*x, 3; x^4, y, x*y", "");
        let Reduction::Solvable(system, degrees) = reduction else { panic!("not solvable") };
        assert_eq!((degrees.entries, bound.points), (vec![vec![4, 2]], 8.into()));
        // x⁴ − 2y and xy − 3y vanish at (3, 81/2), which is (3, 91) modulo 101.
        let (matrix, _) = system.evaluate(&Prime::new(101).unwrap(), &[3, 91], &control()).unwrap();
        assert_eq!(matrix, [[0, 0]]);
    }

    #[test]
    fn degenerate_systems_are_told_apart() {
        assert!(matches!(prepared("1, 2; 3, 4", "x*y").reduction, Reduction::Inconsistent));
        assert!(matches!(prepared("x", "y - y + 5").reduction, Reduction::Inconsistent));
        assert!(matches!(prepared("1, 2; 2, 4", "x*y").reduction, Reduction::Underdetermined));
        assert!(matches!(
            prepared("x", "(x + y)^2 - x^2 - y^2 - 2*x*y").reduction,
            Reduction::Underdetermined
        ));
    }
}
