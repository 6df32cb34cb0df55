//! The baby-step giant-step evaluation of Paterson and Stockmeyer (1973), in several variables. A dense
//! polynomial is Σ giant · (a linear combination of babies), so far fewer monomials are formed than it has.
//! The supports of the polynomials go in, and the cheapest degree for the babies comes out.

use std::collections::{HashMap, HashSet};

use algebra::sparse::{self, Monomial};
use runtime::{Control, Result};

/// Babies are the monomials up to the degree `baby`. A higher one, up to the degree `top`, is a baby times
/// a giant.
#[derive(Clone, Copy)]
pub(super) struct BabyGiantSplit {
    top: u32,
    baby: u32,
}

impl BabyGiantSplit {
    /// The cheapest for these polynomials, each given by its weight and its monomials. `sum_cost` is
    /// the cost of a ring product where transforming an operand costs 1.
    pub(super) fn best(
        polynomials: &[(f64, Vec<Monomial>)],
        sum_cost: f64,
        control: &Control,
    ) -> Result<Self> {
        let mut numbers = HashMap::new();
        let mut numbered = Vec::new();
        for (weight, monomials) in polynomials {
            control.check()?;
            let number = |monomial| {
                let next = numbers.len();
                *numbers.entry(monomial).or_insert(next)
            };
            numbered.push((*weight, monomials.iter().map(number).collect::<Vec<_>>()));
        }
        let top = numbers.keys().map(|monomial| sparse::degree(monomial)).max().unwrap_or(1);
        let (mut split, mut best) = (Self { top, baby: top }, (f64::INFINITY, top));
        // Lower the degree of the babies until the cost is clearly past its minimum.
        while split.baby > 0 {
            let cost = split.cost(&numbers, &numbered, sum_cost, control)?;
            if cost < best.0 {
                best = (cost, split.baby);
            } else if cost > 1.5 * best.0 {
                break;
            }
            split.baby -= (split.baby / 8).max(1);
        }
        Ok(Self { top, baby: best.1 })
    }

    /// The estimated cost of forming the babies and giants, and of each polynomial's sum of products.
    fn cost(
        self,
        monomials: &HashMap<&Monomial, usize>,
        polynomials: &[(f64, Vec<usize>)],
        sum_cost: f64,
        control: &Control,
    ) -> Result<f64> {
        let (mut formed, mut giants) = (HashSet::new(), vec![Vec::new(); monomials.len()]);
        for (monomial, &number) in monomials {
            if number % 1024 == 0 {
                control.check()?;
            }
            giants[number] = self.giant(monomial);
            formed.extend([sparse::quotient(monomial, &giants[number]), giants[number].clone()]);
        }
        let mut cost =
            (sum_cost + 0.5) * formed.iter().filter(|monomial| sparse::degree(monomial) > 1).count() as f64;
        for (weight, numbers) in polynomials {
            let used: HashSet<_> =
                numbers.iter().map(|&number| &giants[number]).filter(|giant| !giant.is_empty()).collect();
            cost += if used.is_empty() { 0.0 } else { weight * (sum_cost + 1.4 * used.len() as f64) };
        }
        Ok(cost)
    }

    /// The giant of a monomial; 1 for a baby. The degrees of giants go down from top − baby in steps of
    /// baby + 1, and their factors are taken from the highest exponents. Both keep the number of distinct
    /// giants small.
    pub(super) fn giant(self, monomial: &Monomial) -> Monomial {
        let degree = sparse::degree(monomial);
        if degree <= self.baby {
            return Vec::new();
        }
        let band = (self.top - degree) / (self.baby + 1);
        let mut left = (self.top - self.baby).saturating_sub(band * (self.baby + 1));
        let mut giant = monomial.clone();
        runtime::sort::by_key(&mut giant, |&(atom, exponent)| (std::cmp::Reverse(exponent), atom));
        for (_, exponent) in &mut giant {
            *exponent = left.min(*exponent);
            left -= *exponent;
        }
        giant.retain(|factor| factor.1 > 0);
        runtime::sort::ascending(&mut giant);
        giant
    }
}
