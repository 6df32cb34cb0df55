//! The number of standard monomials, from the leading monomials of a Gröbner basis.
//!
//! The staircase is cut into boxes along one variable after another, so long sides cost nothing.

use runtime::{Error, Result};

use crate::Budget;

/// The least memory that FGLM takes for each standard monomial and variable.
const BYTES_PER_COORDINATE: f64 = 32.0;

/// How many points an ideal has, over the algebraic closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Empty,
    /// The number of standard monomials, which is the sum of the multiplicities. It is not zero.
    Finite(usize),
    Positive,
}

/// Part of a slice of the staircase, in which the variables after `variable` are fixed.
struct Slice {
    variable: usize,
    /// The leading monomials that the fixed exponents allow to divide, by increasing exponent of `variable`.
    divisors: Vec<usize>,
    /// The exponents of `variable` that are still to count.
    exponents: std::ops::Range<u32>,
    /// The number of equal slices.
    copies: f64,
}

/// Fails as soon as the standard monomials are known to be more than FGLM could hold.
pub fn dimension(leading: &[Vec<u32>], variables: usize, budget: &Budget) -> Result<Dimension> {
    let first_variable = |exponents: &Vec<u32>| exponents.iter().position(|&exponent| exponent > 0);
    let Some(first) = leading.iter().map(first_variable).collect::<Option<Vec<usize>>>() else {
        return Ok(Dimension::Empty);
    };
    let is_power = |index: &usize| leading[*index][first[*index] + 1..].iter().all(|&exponent| exponent == 0);
    if (0..leading.len()).filter(is_power).count() < variables {
        return Ok(Dimension::Positive);
    }
    let slice = |variable: usize, mut divisors: Vec<usize>, copies: f64| {
        runtime::sort::by_key(&mut divisors, |&index| leading[index][variable]);
        // The power of the variable is among the divisors, so the slice has an end.
        let end = divisors.iter().find(|&&index| first[index] >= variable);
        Slice { variable, exponents: 0..end.map_or(0, |&index| leading[index][variable]), divisors, copies }
    };
    let Some(last) = variables.checked_sub(1) else { return Ok(Dimension::Finite(1)) };
    let (mut slices, mut count) = (vec![slice(last, (0..leading.len()).collect(), 1.0)], 0.0);
    while let Some(Slice { variable, divisors, exponents, copies }) = slices.pop() {
        budget.spend(50.0 + 10.0 * divisors.len() as f64)?;
        if variable == 0 {
            count += copies * exponents.len() as f64;
            check_count(count, variables, budget)?;
        } else if !exponents.is_empty() {
            let reached = divisors.partition_point(|&index| leading[index][variable] <= exponents.start);
            let next = leading[divisors[reached]][variable];
            let thinner =
                slice(variable - 1, divisors[..reached].to_vec(), copies * f64::from(next - exponents.start));
            slices.extend([Slice { variable, divisors, exponents: next..exponents.end, copies }, thinner]);
        }
    }
    Ok(Dimension::Finite(count as usize))
}

fn check_count(count: f64, variables: usize, budget: &Budget) -> Result<()> {
    if count > f64::from(i32::MAX) {
        return Err(Error::limit(format!(
            "the system has at least {:.1e} points, counted with multiplicity, and the limit is {}",
            count.min(f64::MAX),
            i32::MAX
        )));
    }
    let bytes = count * BYTES_PER_COORDINATE * (variables + 1) as f64;
    budget.control.check_memory(
        bytes,
        format_args!("a system with at least {count} points, counted with multiplicity,"),
    )
}
