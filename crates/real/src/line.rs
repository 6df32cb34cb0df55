//! The real line, cut at the roots of polynomials in one variable.

use algebra::Expr;
use algebra::multivariate::total_degree;
use algebra::sparse::degree;
use dashu_int::IBig;
use dashu_ratio::RBig;
use model::Solution;
use runtime::{Control, Result};

use crate::roots::Point;

/// The roots of distinct irreducible polynomials, as the points of a solution.
pub(crate) fn roots_of(factors: &[Expr], control: &Control) -> Result<Solution> {
    let multiply =
        |product: Expr, factor: &Expr| control.check().and_then(|()| product.expanded_product(factor));
    let product = factors.iter().try_fold(Expr::constant(IBig::ONE), multiply)?;
    let mut w = vec![RBig::ZERO; total_degree(&product) + 1];
    product
        .terms()
        .for_each(|(monomial, coefficient)| w[degree(monomial) as usize] = coefficient.clone().into());
    // t·w′(t), modulo w.
    let v = w
        .iter()
        .zip(1 - w.len() as i64..0)
        .map(|(coefficient, excess)| coefficient * RBig::from(excess))
        .collect();
    Solution::from_rationals(vec!["t".to_owned()], vec![IBig::ONE], w, vec![v])
}

/// A simple rational number before, between and after the roots, which are in order; all are below `top`.
pub(crate) fn gaps(roots: &[Point], top: Option<RBig>) -> Vec<RBig> {
    let lows = roots.iter().map(|root| Some(root.sides()[0].high().to_rational()));
    let highs = roots.iter().map(|root| Some(root.sides()[0].low().to_rational()));
    let simplest = |ends: (Option<RBig>, Option<RBig>)| match ends {
        // `simplest_in` can return an end, which may be a root.
        (Some(low), Some(high)) => {
            let margin: RBig = (&high - &low) / RBig::from(16);
            RBig::simplest_in(low + &margin, high - margin)
        }
        (Some(low), None) => (RBig::floor(&low) + IBig::ONE).into(),
        (None, high) => high.map_or(IBig::ZERO, |high: RBig| high.ceil() - 1).into(),
    };
    [None].into_iter().chain(lows).zip(highs.chain([top])).map(simplest).collect()
}
