//! From a basis of positive dimension to a basis of its isolated points, with their multiplicities.
//!
//! In the quotient A, the elements that vanish outside finitely many points form an ideal H of finite dimension,
//! the zeroth local cohomology. It is the product of the local rings of the isolated points and of a nilpotent part,
//! which comes from embedded points. Linear algebra finds H, and Fitting's lemma splits it. `docs/algorithms.md`
//! has the derivation.

use std::collections::HashMap;

use kernels::linear::{Echelon, Krylov, Operator, OperatorRow};
use kernels::{Field, Prime, Random};
use runtime::Result;

use crate::irreducible_decomposition::{UNBOUNDED, corners, is_below};
use crate::quotient::Quotient;
use crate::{Basis, Budget, Dimension};

/// Each point is missed with a chance below 2^-90.
const CONFIDENCE_BITS: f64 = 90.0;

impl Basis {
    /// The basis of the isolated points, which is this one if there are no others.
    pub(crate) fn isolated(self, random: &mut Random, budget: &Budget) -> Result<Self> {
        if self.dimension != Dimension::Positive {
            return Ok(self);
        }
        budget.note_points_at_infinity();
        let (field, variables) =
            (&Field::new(self.polynomials.prime), self.polynomials.monomials.packing().variables);
        let (unbounded, finite): (Vec<_>, Vec<_>) = corners(&self.leading_monomials(), variables, budget)?
            .into_iter()
            .partition(|corner| corner.contains(&UNBOUNDED));
        let top_degree = |corner: &Vec<u32>| corner.iter().map(|&side| u64::from(side - 1)).sum::<u64>();
        let Some(degree) = finite.iter().map(top_degree).max() else { return Ok(self.of_no_point()) };

        let mut quotient = Quotient::up_to_degree(self, degree + 1, budget)?;
        let candidates = Candidates::new(&mut quotient, &unbounded, field.prime(), budget)?;
        let (conditions, multiplications) = candidates.conditions()?;
        let mut separator = quotient.one();
        for _ in 0..(CONFIDENCE_BITS / (field.value() as f64).log2()).ceil() as usize {
            let element = random_solution(&conditions, candidates.positions.len(), field.prime(), random);
            let multiples = candidates.multiples(element, &multiplications)?;
            separator = candidates.annihilate_units(separator, &multiples, field)?;
        }
        drop(candidates);
        quotient.modulo(&separator, random, budget)
    }
}

/// A space of polynomials that contains H. The leading monomial of an element of H lies in no unbounded box of the
/// staircase. Its coefficients at those few *bounded* monomials are its coordinates, and determine all others.
struct Candidates<'a> {
    prime: Prime,
    /// The standard monomials up to one degree above the bounded ones, decreasing.
    exponents: Vec<Vec<u32>>,
    /// Where the bounded ones are among them.
    positions: Vec<usize>,
    index: HashMap<Vec<u32>, usize>,
    /// The product by each variable, for polynomials up to the greatest bounded monomial.
    products: Vec<Operator>,
    /// From coordinates to all coefficients.
    coefficients: Operator,
    budget: &'a Budget<'a>,
}

impl<'a> Candidates<'a> {
    fn new(
        quotient: &mut Quotient,
        unbounded: &[Vec<u32>],
        prime: Prime,
        budget: &'a Budget<'a>,
    ) -> Result<Self> {
        let (exponents, variables) = (quotient.standard_exponents(), quotient.variables());
        let ray = |monomial: &Vec<u32>| {
            budget.spend((100 + 4 * unbounded.len()) as f64)?;
            let corner = unbounded.iter().find(|corner| is_below(monomial, corner));
            Ok(corner.and_then(|corner| corner.iter().rposition(|&side| side == UNBOUNDED)))
        };
        // For each monomial that is not bounded, a variable that keeps it so.
        let rays: Vec<Option<usize>> = exponents.iter().map(ray).collect::<Result<_>>()?;
        let positions: Vec<usize> = (0..rays.len()).filter(|&position| rays[position].is_none()).collect();
        let (len, width) = (exponents.len(), positions.len());
        budget.require(len as f64 * (len + width) as f64)?;
        let (mut products, mut bytes) = (Vec::new(), 20.0 * len as f64 * (width + 4 * variables) as f64);
        for variable in 0..variables {
            budget.control.check_memory(
                bytes + quotient.bytes(),
                format_args!("the search for isolated points among {len} monomials"),
            )?;
            products.push(quotient.multiplication_from(variable, positions[0], budget)?);
            bytes += products[variable].bytes();
        }
        let index = exponents.iter().cloned().zip(0..).collect();
        let coefficients = Operator::new(prime, width);
        let mut candidates = Self { prime, exponents, positions, index, products, coefficients, budget };

        let mut rows: Vec<Vec<u32>> = Vec::new();
        for (position, ray) in rays.into_iter().enumerate() {
            budget.control.report(position as f64 / len as f64);
            rows.push(match ray {
                Some(variable) if position > candidates.positions[0] => {
                    let higher = candidates.neighbour(position, variable, 1);
                    candidates.coefficient_below(higher, &rows[higher], variable)?
                }
                _ => candidates.positions.iter().map(|&bounded| u32::from(bounded == position)).collect(),
            });
            candidates.coefficients.push(OperatorRow::new(&rows[position]));
        }
        Ok(candidates)
    }

    /// The position of a monomial with one exponent changed.
    fn neighbour(&self, position: usize, variable: usize, change: i32) -> usize {
        let mut exponents = self.exponents[position].clone();
        exponents[variable] = exponents[variable].wrapping_add_signed(change);
        self.index[&exponents]
    }

    /// The coefficient at m in terms of the coordinates, from that at x·m, which is `row`. With f in H, x·f is too.
    /// That is a linear condition on f, in which m has the weight 1 and all other monomials are greater.
    fn coefficient_below(&self, higher: usize, row: &[u32], variable: usize) -> Result<Vec<u32>> {
        let product = &self.products[variable];
        self.budget.spend(product.cost() + self.coefficients.cost() + self.exponents.len() as f64)?;
        let mut condition = vec![0; self.exponents.len()];
        self.positions.iter().zip(row).for_each(|(&position, &weight)| condition[position] = weight);
        condition[higher] = self.prime.neg(1) as u32;
        Ok(self.coefficients.apply_left(&product.apply(&condition, self.budget.control)?))
    }

    fn polynomial(&self, coordinates: &[u32]) -> Result<Vec<u32>> {
        self.budget.spend(self.coefficients.cost())?;
        self.coefficients.apply(coordinates, self.budget.control)
    }

    /// The linear conditions on the coordinates that define H, and the product by each variable in coordinates.
    /// H is the largest space of candidates that these products keep.
    fn conditions(&self) -> Result<(Echelon, Vec<Operator>)> {
        let (width, control) = (self.positions.len(), self.budget.control);
        let unit = |one: usize| self.polynomial(&(0..width).map(|i| u32::from(i == one)).collect::<Vec<_>>());
        let basis: Vec<Vec<u32>> = (0..width).map(unit).collect::<Result<_>>()?;
        let mut conditions = Echelon::new(self.prime);
        let add = |conditions: &mut Echelon, mut row: Vec<u32>| {
            self.budget.spend(Echelon::cost(conditions.pivots().len(), width))?;
            conditions.reduce(&mut row, 0);
            Ok::<_, runtime::Error>(conditions.push(row))
        };
        let mut multiplications = Vec::new();
        for product in &self.products {
            let (mut multiplication, mut errors) = (Operator::new(self.prime, width), Vec::new());
            for polynomial in &basis {
                self.budget.spend(2.0 * product.cost())?;
                let mut error = product.apply_left(polynomial);
                let coordinates: Vec<u32> = self.positions.iter().map(|&position| error[position]).collect();
                for (value, expected) in error.iter_mut().zip(self.polynomial(&coordinates)?) {
                    *value = self.prime.sub((*value).into(), expected.into()) as u32;
                }
                multiplication.push(OperatorRow::new(&coordinates));
                errors.push(error);
            }
            let columns = (0..self.exponents.len())
                .map(|position| errors.iter().map(|error| error[position]).collect());
            for column in columns.filter(|column: &Vec<u32>| column.iter().any(|&value| value != 0)) {
                add(&mut conditions, column)?;
            }
            multiplications.push(multiplication);
        }
        // The conditions must also hold for the products. There are at most `width` independent ones.
        let mut next = 0;
        while let Some(condition) = conditions.pivots().get(next).map(|pivot| pivot.row[..width].to_vec()) {
            for multiplication in &multiplications {
                add(&mut conditions, multiplication.apply(&condition, control)?)?;
            }
            next += 1;
        }
        Ok((conditions, multiplications))
    }

    /// The coordinates of an element of H times each monomial up to the greatest bounded one.
    fn multiples(&self, element: Vec<u32>, multiplications: &[Operator]) -> Result<Operator> {
        let mut rows = vec![Vec::new(); self.exponents.len()];
        rows[self.exponents.len() - 1] = element;
        for position in (self.positions[0]..rows.len() - 1).rev() {
            let variable = self.exponents[position]
                .iter()
                .position(|&exponent| exponent > 0)
                .expect("only the last is 1");
            self.budget.spend(2.0 * multiplications[variable].cost() + 100.0)?;
            rows[position] =
                multiplications[variable].apply_left(&rows[self.neighbour(position, variable, -1)]);
        }
        let mut multiples = Operator::new(self.prime, self.positions.len());
        rows.iter().for_each(|row| multiples.push(OperatorRow::new(row)));
        Ok(multiples)
    }

    /// For the element a of H with these multiples: h(a)·g, where Y^k·h(Y) is the minimal polynomial of a on g and
    /// h(0) ≠ 0. So g becomes zero at the isolated points where a is a unit, and changes by a unit everywhere else.
    fn annihilate_units(&self, g: Vec<u32>, multiples: &Operator, field: &Field) -> Result<Vec<u32>> {
        let times_a = |polynomial: &[u32]| {
            self.budget.spend(2.0 * multiples.cost() + Echelon::cost(self.positions.len() / 4, g.len()))?;
            self.polynomial(&multiples.apply_left(polynomial))
        };
        let minimal = Krylov::new(field, g.len(), times_a).extend(g.clone())?;
        let order = minimal.iter().take_while(|&&coefficient| coefficient == 0).count();
        minimal[order..].iter().rev().skip(1).try_fold(g.clone(), |value, &coefficient| {
            let add =
                |(sum, &term): (u32, &u32)| field.add(sum.into(), field.mul(coefficient, term.into())) as u32;
            Ok(times_a(&value)?.into_iter().zip(&g).map(add).collect())
        })
    }
}

/// A uniformly random vector on which the rows vanish, by back substitution.
fn random_solution(conditions: &Echelon, width: usize, prime: Prime, random: &mut Random) -> Vec<u32> {
    let mut vector = prime.draw_many(width, random);
    for pivot in conditions.pivots().iter().rev() {
        let value =
            vector.iter().zip(&pivot.row).fold(0, |sum, (&a, &b)| prime.add(sum, prime.mul(a, b.into())));
        vector[pivot.column] = prime.sub(vector[pivot.column], value);
    }
    vector.into_iter().map(|value| value as u32).collect()
}
