//! Exact feasibility of homogeneous linear inequalities, by the simplex method with Bland's rule, in the form of
//! Dutertre and de Moura (2006). The unknowns are the monomials of the inequalities.

use std::collections::{BTreeMap, HashMap};

use algebra::Expr;
use dashu_ratio::RBig;
use runtime::{Control, Result};

/// About the memory of an entry of the tableau.
const ENTRY_BYTES: f64 = 200.0;

/// A linear form in the monomials that must be positive, or else not negative.
#[derive(Clone)]
pub(crate) struct Row {
    pub(crate) form: Expr,
    pub(crate) is_strict: bool,
}

/// A basic variable, as a constant plus a combination of the non-basic ones, which are zero.
struct Basic {
    constant: RBig,
    combination: BTreeMap<usize, RBig>,
}

/// Whether real numbers in place of the monomials, 1 among them, meet all rows.
pub(crate) fn is_feasible(rows: &[Row], control: &Control) -> Result<bool> {
    // The variable i is the slack of row i, and not negative. The monomials follow, and are free. Solutions can
    // be scaled, so a positive form may be taken to be at least 1.
    let (slacks, mut unknowns) = (rows.len(), HashMap::new());
    let mut tableau = BTreeMap::new();
    for (slack, row) in rows.iter().enumerate() {
        let entries = row.form.terms().map(|(monomial, coefficient)| {
            let next = slacks + unknowns.len();
            (*unknowns.entry(monomial).or_insert(next), RBig::from(coefficient.clone()))
        });
        let constant = if row.is_strict { RBig::NEG_ONE } else { RBig::ZERO };
        tableau.insert(slack, Basic { constant, combination: entries.collect() });
    }
    // Both choices take the least index, so no basis comes twice and the loop ends.
    while let Some((&leaving, _)) = tableau.iter().find(|(_, basic)| basic.constant < RBig::ZERO) {
        let Basic { constant, mut combination } = tableau.remove(&leaving).expect("it was just found");
        let can_raise = |(variable, factor): &(&usize, &RBig)| **variable >= slacks || **factor > RBig::ZERO;
        let Some((&entering, _)) = combination.iter().find(can_raise) else { return Ok(false) };
        let scale = RBig::NEG_ONE / combination.remove(&entering).expect("it was just found");
        combination.insert(leaving, RBig::NEG_ONE);
        combination.values_mut().for_each(|factor| *factor *= &scale);
        let solved = Basic { constant: constant * scale, combination };
        let mut entries = 0;
        for basic in tableau.values_mut() {
            if let Some(factor) = basic.combination.remove(&entering) {
                control.check()?;
                basic.add_multiple(&factor, &solved);
            }
            entries += basic.combination.len();
            control.check_memory(ENTRY_BYTES * entries as f64, "the simplex method")?;
        }
        // A free variable meets no bound, so its row is never needed again.
        if entering < slacks {
            tableau.insert(entering, solved);
        }
    }
    Ok(true)
}

impl Basic {
    fn add_multiple(&mut self, factor: &RBig, other: &Self) {
        self.constant += factor * &other.constant;
        for (&variable, entry) in &other.combination {
            let sum = self.combination.remove(&variable).unwrap_or_default() + factor * entry;
            if !sum.is_zero() {
                self.combination.insert(variable, sum);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use model::testing::control;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use testing::seeded_cases;

    use super::*;

    fn by_fourier_motzkin(mut rows: Vec<(Vec<i64>, bool)>) -> bool {
        for k in 0..3 {
            let mut next: Vec<_> = rows.iter().filter(|row| row.0[k] == 0).cloned().collect();
            for (above, is_strict) in rows.iter().filter(|row| row.0[k] > 0) {
                for below in rows.iter().filter(|row| row.0[k] < 0) {
                    let sum = above.iter().zip(&below.0).map(|(a, b)| b * above[k] - a * below.0[k]);
                    next.push((sum.collect(), *is_strict || below.1));
                }
            }
            rows = next;
        }
        rows.iter().all(|row| !row.1)
    }

    #[test]
    fn it_agrees_with_fourier_motzkin_elimination() {
        let feasible = Cell::new(0);
        proptest!(seeded_cases(500), |(rows in vec((vec(-2..=2i64, 3), any::<bool>()), 1..8))| {
            let row = |(factors, is_strict): &(Vec<i64>, bool)| Row {
                form: factors.iter().zip(0..).map(|(&factor, i)| (vec![(i, 1)], factor.into())).collect(),
                is_strict: *is_strict,
            };
            let found = is_feasible(&rows.iter().map(row).collect::<Vec<_>>(), &control()).unwrap();
            prop_assert_eq!(found, by_fourier_motzkin(rows));
            feasible.set(feasible.get() + usize::from(found));
        });
        assert!((100..400).contains(&feasible.get()), "{}", feasible.get());
    }
}
