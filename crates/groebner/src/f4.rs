//! Faugère's F4 (1999) in the degree reverse lexicographic order: generators in, a minimal Gröbner basis out.

use kernels::Random;
use runtime::Result;

use crate::Budget;
use crate::matrix::Matrix;
use crate::monomials::Monomials;
use crate::pairs::Queue;
use crate::polynomials::{Divisors, Polynomials, without_zeros};
use crate::reduction::{MatrixRank, Reduction};

/// A trace saves only a constant factor, so it is dropped beyond this size.
const MAX_TRACE_BYTES: f64 = 1e9;

/// One matrix of a run, and what came of it.
pub struct Step {
    pub matrix: Matrix,
    /// For each new polynomial in turn, the positions of its terms among the free columns.
    pub(crate) supports: Vec<Vec<u32>>,
}

/// Appends polynomials of the ideal to its generators, and returns the indices of a minimal basis, by
/// increasing leading monomial. Records each step in `steps`, which becomes `None` if they grow too large.
pub(crate) fn f4(
    polynomials: &mut Polynomials,
    steps: &mut Option<Vec<Step>>,
    random: &mut Random,
    budget: &Budget,
) -> Result<Vec<usize>> {
    let (mut queue, mut basis) = (Queue::default(), Divisors::default());
    (0..polynomials.len()).for_each(|index| queue.push_generator(polynomials, index));
    if !has_all_pure_powers(polynomials) {
        budget.note_points_at_infinity();
    }
    let (mut recorded, mut done, mut progress) = (0.0, 0, 0.0);
    // This ends by Dickson's lemma: only a step that enlarges the ideal of leading monomials adds to the queue.
    while queue.len() > 0 && basis.leading != [Monomials::ONE] {
        let waiting = queue.len();
        budget.spend(2000.0 + 5.0 * waiting as f64)?;
        let multiples = queue.select();
        let (degree, held) = (polynomials.monomials.degree(multiples[0].leading), recorded + queue.bytes());
        let mut matrix = Matrix::new(polynomials, &basis, &multiples, held, budget)?;
        matrix.drop_repeated_rows();
        let held = held + polynomials.bytes() + matrix.bytes();
        let reduction = Reduction::new(polynomials.prime, &matrix, &polynomials.coefficients);
        let pivots = reduction.echelon_form(MatrixRank::Unknown, held, random, budget)?;
        done += waiting - queue.len();

        let mut supports = Vec::new();
        for pivot in pivots.into_iter().rev() {
            let (positions, coefficients) = without_zeros(0.., &pivot.row);
            let support = positions.iter().map(|&position| matrix.free_monomials[position as usize]);
            let new = polynomials.push(support.collect(), coefficients);
            supports.push(positions);
            let monomials = &polynomials.monomials;
            if monomials.degree(polynomials.leading(new)) < degree {
                budget.note_points_at_infinity();
            }
            // A smaller polynomial of the same step may divide this one.
            if basis.find(monomials, monomials.words(polynomials.leading(new))).is_some() {
                queue.push_generator(polynomials, new);
            } else {
                queue.update(polynomials, &basis, new, budget)?;
                basis.insert(polynomials, new);
            }
        }
        if let Some(list) = steps {
            recorded += matrix.bytes() + 4.0 * supports.iter().map(Vec::len).sum::<usize>() as f64;
            list.push(Step { matrix, supports });
        }
        if recorded > budget.control.affordable(MAX_TRACE_BYTES) {
            (*steps, recorded) = (None, 0.0);
        }
        progress = f64::max(progress, done as f64 / (done + 2 * queue.len()) as f64);
        budget.control.report(progress);
    }
    let mut indices = basis.indices;
    runtime::sort::by(&mut indices, |&a, &b| {
        polynomials.monomials.compare(polynomials.leading(a), polynomials.leading(b))
    });
    Ok(indices)
}

/// Whether each variable has a power of its own among the top-degree terms. If not, its axis leads to a point at
/// infinity.
fn has_all_pure_powers(Polynomials { monomials, supports, .. }: &Polynomials) -> bool {
    let mut has_power = vec![false; monomials.packing().variables];
    for support in supports.iter().filter(|support| !support.is_empty()) {
        let degree = monomials.degree(support[0]);
        for &id in support.iter().take_while(|&&id| monomials.degree(id) == degree) {
            let exponents = monomials.packing().exponents(monomials.words(id));
            has_power.iter_mut().zip(exponents).for_each(|(has, exponent)| *has |= exponent == degree);
        }
    }
    has_power.into_iter().all(|has| has)
}
