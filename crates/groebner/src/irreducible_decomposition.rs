//! The irreducible decomposition of a monomial ideal, one generator at a time (Gao and Zhu, 2009).
//!
//! The standard monomials are a union of boxes. Each has a corner c, and holds the exponents that are below c in
//! every variable.

use runtime::Result;

use crate::Budget;

/// The side of a box that has no end.
pub(crate) const UNBOUNDED: u32 = u32::MAX;

pub(crate) fn is_below(exponents: &[u32], corner: &[u32]) -> bool {
    exponents.iter().zip(corner).all(|(exponent, side)| exponent < side)
}

/// The corners of the maximal boxes.
pub fn corners(leading: &[Vec<u32>], variables: usize, budget: &Budget) -> Result<Vec<Vec<u32>>> {
    let mut corners = vec![vec![UNBOUNDED; variables]];
    for generator in leading {
        let cut: Vec<_> = corners.extract_if(.., |corner| is_below(generator, corner)).collect();
        let kept = corners.len();
        for (variable, &side) in generator.iter().enumerate().filter(|(_, side)| **side > 0) {
            let mut parts = cut.clone();
            parts.iter_mut().for_each(|part| part[variable] = side);
            // No other box can hold a part, since it would have been cut too.
            let rivals: Vec<_> =
                corners[..kept].iter().filter(|corner| corner[variable] == side).chain(&parts).collect();
            budget.spend((100 + 5 * kept) as f64)?;
            let mut maximal = Vec::new();
            for part in &parts {
                budget.spend((50 + 5 * rivals.len()) as f64)?;
                let holds =
                    |rival: &&Vec<u32>| *rival != part && part.iter().zip(*rival).all(|(a, b)| a <= b);
                maximal.extend((!rivals.iter().any(holds)).then(|| part.clone()));
            }
            corners.append(&mut maximal);
            let bytes = 3 * corners.len() * (40 + 4 * variables);
            budget.control.check_memory(bytes as f64, "the staircase of a Groebner basis")?;
        }
    }
    Ok(corners)
}
