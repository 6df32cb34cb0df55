//! The Newton polygon of the sizes of a polynomial's coefficients (Ostrowski 1940), by Andrew's monotone chain. Along
//! an edge, the roots are about 2 to minus its slope in size.

use dashu_int::IBig;

/// The degrees at the vertices of the upper convex hull of the points (i, `height`(p_i)), for p_i ≠ 0. A vertex at which
/// the slope falls by at most `slack` is left out.
pub fn newton_polygon(polynomial: &[IBig], height: fn(&IBig) -> i64, slack: i64) -> Vec<usize> {
    let mut hull: Vec<(i128, i128)> = Vec::new();
    for (x, coefficient) in (0..).zip(polynomial).filter(|(_, coefficient)| !coefficient.is_zero()) {
        let y = i128::from(height(coefficient));
        while let [.., (x0, y0), (x1, y1)] = hull[..]
            && (y1 - y0) * (x - x1) <= (y - y1 + i128::from(slack) * (x - x1)) * (x1 - x0)
        {
            hull.pop();
        }
        hull.push((x, y));
    }
    hull.into_iter().map(|(x, _)| x as usize).collect()
}
