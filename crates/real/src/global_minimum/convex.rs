//! Recognises a convex polynomial exactly: a positive semidefinite quadratic, plus even powers of linear forms.

use std::sync::Arc;

use algebra::multivariate::total_degree;
use dashu_ratio::RBig;
use model::Problem;
use model::slp::{Op, expanded};
use runtime::{Control, Result};

use super::bounded::split_squares;
use super::growth::least_pivot_sign;

/// Whether the equations are linear, the objective is convex, and these inequalities are concave.
pub(super) fn is_convex(problem: &Problem, inequalities: &[usize], control: &Control) -> Result<bool> {
    let equations = problem.equations.iter().flat_map(|&equation| [(equation, true), (equation, false)]);
    let inequalities = inequalities.iter().map(|&i| (problem.inequalities[i].polynomial, false));
    for signed in [(problem.objective().numerator, true)].into_iter().chain(inequalities).chain(equations) {
        if !is_convex_sum(problem, signed, control)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The flag is false for the polynomial's negative.
fn is_convex_sum(problem: &Problem, (sum, is_added): (u32, bool), control: &Control) -> Result<bool> {
    let (squares, others) = split_squares(&problem.operations, (sum, is_added), control)?;
    let (degrees, uses) = (problem.operations.degrees(|_| true), problem.operations.use_counts(others));
    let mut rest = problem.clone();
    let zero = Op::Constant(rest.operations.constants.len() as u32);
    rest.push_constant(RBig::ZERO);
    let ops = &mut Arc::make_mut(&mut rest.operations).ops;
    let inside_squares = problem.operations.use_counts(squares.iter().map(|square| square.base));
    for square in squares {
        let (power, base) = (square.power as usize, square.base as usize);
        if degrees[base] == 1 && degrees[power] > 2 && uses[power] + inside_squares[power] == 0 {
            ops[power] = zero;
        }
    }
    let Some(Some(rest)) = expanded(&rest.operations, &[sum], control)?.pop() else { return Ok(false) };
    if total_degree(&rest) > 2 {
        return Ok(false);
    }
    let n = problem.variables().len();
    let mut hessian = vec![vec![RBig::ZERO; n]; n];
    for (monomial, coefficient) in rest.terms() {
        let (i, j) = match monomial[..] {
            [(i, 2)] => (i as usize, i as usize),
            [(i, 1), (j, 1)] => (i as usize, j as usize),
            _ => continue,
        };
        let entry = RBig::from(if is_added { coefficient.clone() } else { -coefficient });
        hessian[i][j] += &entry;
        hessian[j][i] += entry;
    }
    Ok(least_pivot_sign(hessian, control)?.is_ge())
}
