//! What a Gröbner basis modulo one prime says about an ideal of any dimension.

use crate::matrix::Matrix;
use crate::monomials::Id;
use crate::pairs::Multiple;
use crate::polynomials::{Divisors, Polynomials};
use crate::reduction::Reduction;
use algebra::sparse::Monomial;
use kernels::linear::RowBlock;
use kernels::{Prime, Random};
use model::problem::System;
use runtime::{Control, Result};

use crate::{Basis, Budget, Dimension};

/// The ideal of a system modulo a prime, away from the zeros of what must not vanish.
pub struct Ideal(Basis);

impl Ideal {
    pub fn new(system: &System, prime: Prime, random: &mut Random, control: &Control) -> Result<Self> {
        Basis::compute(&system.saturated()?, prime, random, &Budget::unlimited(control)).map(Self)
    }

    /// That of its zeros, unless there is none.
    pub fn dimension(&self, control: &Control) -> Result<Option<usize>> {
        self.0.krull_dimension(&Budget::unlimited(control))
    }

    /// The sum of the multiplicities of its zeros, if they are finitely many.
    pub fn total(&self) -> Option<usize> {
        (self.0.dimension != Dimension::Positive).then(|| self.0.total())
    }

    /// The isolated zeros with coordinates in the prime field, each with its multiplicity. What must not vanish
    /// adds a last coordinate.
    pub fn rational_points(self, random: &mut Random, control: &Control) -> Result<Vec<(Vec<u64>, usize)>> {
        let budget = &Budget::unlimited(control);
        self.0.isolated(random, budget)?.rational_points(budget)
    }

    /// The reduced basis, by increasing leading monomial. Each element is monic, with its terms in decreasing order.
    pub fn reduced_basis(&self, control: &Control) -> Result<Vec<Vec<(Monomial, u64)>>> {
        let reduced = self.reduced(&Budget::unlimited(control))?;
        let term = |(&id, &coefficient): (&Id, &u32)| {
            let factors = (0..).zip(reduced.monomials.exponents(id)).filter(|factor| factor.1 > 0);
            (factors.collect(), coefficient.into())
        };
        let elements = reduced.supports.iter().zip(&reduced.coefficients);
        Ok(elements.map(|(support, values)| support.iter().zip(values).map(term).collect()).collect())
    }

    /// The positions of some elements of the reduced basis that generate the ideal: each is the first whose leading
    /// monomial the earlier ones do not give.
    pub fn generating_positions(&self, random: &mut Random, control: &Control) -> Result<Vec<usize>> {
        let budget = &Budget::unlimited(control);
        let (reduced, mut chosen, mut reached) = (self.reduced(budget)?, Vec::new(), Vec::new());
        for (position, leading) in self.0.leading_monomials().iter().enumerate() {
            if !reached.contains(leading) {
                chosen.push(position);
                reached = Basis::of_generators(reduced.clone().selected(&chosen), random, budget)?
                    .leading_monomials();
            }
        }
        Ok(chosen)
    }

    /// Each leading monomial less its normal form.
    fn reduced(&self, budget: &Budget) -> Result<Polynomials> {
        let (mut polynomials, divisors) =
            (self.0.polynomials.clone(), Divisors::of_basis(&self.0.polynomials));
        let monomial =
            |&leading: &Id| Multiple { leading, polynomial: polynomials.push(vec![leading], vec![1]) };
        let multiples: Vec<Multiple> = divisors.leading.iter().map(monomial).collect();
        let matrix = Matrix::new(&mut polynomials, &divisors, &multiples, 0.0, budget)?;
        let (prime, mut reduced) =
            (polynomials.prime, Polynomials::new(polynomials.prime, polynomials.monomials.clone()));
        let reduction = Reduction::new(prime, &matrix, &polynomials.coefficients);
        for leading in divisors.leading.chunks(RowBlock::MAX_ROWS) {
            for (&leading, form) in
                leading.iter().zip(reduction.remainders(reduced.len(), leading.len(), budget.control)?)
            {
                let tail = form
                    .into_iter()
                    .take(matrix.free_monomials.len())
                    .map(|value| prime.neg(value.into()) as u32);
                reduced.push_dense(
                    &[&[leading], &matrix.free_monomials[..]].concat(),
                    &Vec::from_iter([1].into_iter().chain(tail)),
                );
            }
        }
        Ok(reduced)
    }

    /// Whether it equals an ideal that contains it.
    pub fn is_all_of(&self, larger: &Self) -> bool {
        self.0.leading_monomials() == larger.0.leading_monomials()
    }
}
