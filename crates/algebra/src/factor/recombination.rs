//! From the factors modulo a prime to those over Z, by van Hoeij's method (Hart, van Hoeij and Novocin,
//! *Practical polynomial factoring in polynomial time*, 2011).
//!
//! The logarithmic derivative f·g′/g is additive in g, and has small coefficients if g is a true factor. So the
//! sets of modular factors that make true ones solve a knapsack problem for each coefficient.
//!
//! The largest modular factor is not lifted. Its true factor is what remains when all others are divided out.

use dashu_int::IBig;
use kernels::big::{bit_length, log2};
use kernels::rational::centered;
use kernels::{Field, Poly};
use runtime::{Control, Error, Result};

use super::hensel::Lift;
use super::knapsack::Knapsack;
use super::normalized;
use super::residues::{Residues, reversed};
use crate::integer_polynomial::{derivative, exact_quotient, height};

/// The irreducible factors of a primitive f, from at least two modular factors in the order of their degrees.
/// The prime divides neither the discriminant nor an outer coefficient.
pub(super) fn factors(
    f: &[IBig],
    field: &Field,
    mut modular: Vec<Poly>,
    control: &Control,
) -> Result<Vec<Vec<IBig>>> {
    modular.pop();
    let mut lift = Lift::new(f, field, &modular, control)?;
    let mut search = Search {
        f,
        bounds: coefficient_bounds(f),
        knapsack: Knapsack::new(modular.len(), control)?,
        is_used: vec![false; modular.len()],
        found: Vec::new(),
        rest: f.to_vec(),
    };
    // The factors are rarely longer than f, and the knapsack needs some bits beyond its bounds.
    let digits = |bits: f64| (bits / (field.value() as f64).log2()).ceil() as usize;
    let usual =
        digits(height(f) as f64 + 2.0 * (f.len() as f64).log2() + (search.knapsack.least_bits() + 32) as f64);
    // Far beyond the precision that is proved to suffice (Belabas, van Hoeij, Klüners and Steel, 2009).
    let most = usual * 8 * f.len() * f.len();
    let halvings = (1..usual.ilog2().saturating_sub(1)).rev().map(|halvings| usual.div_ceil(1 << halvings));
    let doublings =
        std::iter::successors(Some(usual), |exponent| Some(2 * exponent).filter(|&next| next <= most));
    for exponent in halvings.chain(doublings) {
        lift.lift_to(exponent, control)?;
        if search.run(&Residues::new(lift.modulus(), control), lift.divisors(), exponent >= usual)? {
            search.found.push(search.rest);
            return Ok(search.found);
        }
    }
    Err(Error::internal("the factors modulo a prime could not be recombined"))
}

struct Search<'a> {
    f: &'a [IBig],
    bounds: Vec<i64>,
    knapsack: Knapsack,
    /// For each modular factor, whether it divides one that is `found`.
    is_used: Vec<bool>,
    found: Vec<Vec<IBig>>,
    /// f without the factors that are found.
    rest: Vec<IBig>,
}

impl Search<'_> {
    /// Uses the coefficients that the precision allows, from both ends inwards. True once `rest` is irreducible.
    fn run(&mut self, ring: &Residues, lifted: &[Vec<IBig>], is_precise: bool) -> Result<bool> {
        if self.divide_out(ring, lifted)? {
            return Ok(true);
        }
        let mut ends: [Option<Vec<LogarithmicDerivative>>; 2] = [None, None];
        let (mut unused, mut idle) = (0..self.bounds.len(), 0);
        let sides = [self.f.to_vec(), reversed(self.f)];
        // If the lattice looks finished, it is probably precision that the factors lack.
        while !unused.is_empty() && (is_precise || idle < 4 || self.knapsack.partition().is_none()) {
            let from_top = self.bounds[unused.end - 1] <= self.bounds[unused.start];
            let index = if from_top { unused.next_back() } else { unused.next() }.expect("it is not empty");
            let spare_bits = bit_length(&ring.modulus) - 1 - self.bounds[index];
            if spare_bits < self.knapsack.least_bits() as i64 {
                break;
            }
            let start = || lifted.iter().map(|g| LogarithmicDerivative::new(ring, g, from_top)).collect();
            let next = |series: &mut LogarithmicDerivative| {
                Ok((series.next(ring, &sides[usize::from(from_top)]) << (spare_bits + 1) as usize)
                    / &ring.modulus)
            };
            let fractions =
                ring.control.map(ends[usize::from(from_top)].get_or_insert_with(start), 0.0, next)?;
            if !self.knapsack.impose(&fractions, spare_bits as usize, ring.control)? {
                idle += 1;
            } else if self.divide_out(ring, lifted)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries the sets that the lattice suggests, and says whether all gave factors. A true factor is a union of
    /// such sets, so one that comes from a single set is irreducible.
    fn divide_out(&mut self, ring: &Residues, lifted: &[Vec<IBig>]) -> Result<bool> {
        let Some(sets) = self.knapsack.partition() else { return Ok(false) };
        for set in &sets {
            ring.control.check()?;
            let members: Vec<&[IBig]> = set.iter().map(|&i| &lifted[i][..]).collect();
            if !self.is_used[set[0]]
                && let Some(factor) = self.candidate(ring, &members)?
                && let Some(cofactor) = exact_quotient(&self.rest, &factor, ring.control)?
            {
                self.rest = cofactor;
                self.found.push(factor);
                set.iter().for_each(|&i| self.is_used[i] = true);
            }
        }
        Ok(sets.iter().all(|set| self.is_used[set[0]]))
    }

    /// The primitive polynomial that is congruent to a multiple of the product, unless its constant term rules it out.
    fn candidate(&self, ring: &Residues, members: &[&[IBig]]) -> Result<Option<Vec<IBig>>> {
        let leading = &self.rest[self.rest.len() - 1];
        let constant = members.iter().fold(leading.clone(), |product, g| ring.residue(&(product * &g[0])));
        if bit_length(leading) >= bit_length(&ring.modulus)
            || !(leading * &self.rest[0] % centered(constant, &ring.modulus)).is_zero()
        {
            return Ok(None);
        }
        let multiple = ring.product(&ring.product_of(members)?, std::slice::from_ref(leading))?;
        let multiple: Vec<IBig> = multiple.into_iter().map(|c| centered(c, &ring.modulus)).collect();
        normalized(&multiple, ring.control).map(Some)
    }
}

/// The coefficients of f·g′/g one by one, as those of a power series in Y or in 1/Y.
struct LogarithmicDerivative {
    g: Vec<IBig>,
    slope: Vec<IBig>,
    inverse: IBig,
    known: Vec<IBig>,
}

impl LogarithmicDerivative {
    fn new(ring: &Residues, g: &[IBig], from_top: bool) -> Self {
        let (g, slope) =
            if from_top { (reversed(g), reversed(&derivative(g))) } else { (g.to_vec(), derivative(g)) };
        Self { inverse: ring.inverse(&g[0]), g, slope, known: Vec::new() }
    }

    /// `f` is reversed if g is.
    fn next(&mut self, ring: &Residues, f: &[IBig]) -> IBig {
        let convolution =
            |a: &[IBig], b: &[IBig]| a.iter().zip(b.iter().rev()).map(|(a, b)| a * b).sum::<IBig>();
        let sum = convolution(&self.slope, &f[..=self.known.len()]) - convolution(&self.g[1..], &self.known);
        self.known.push(ring.residue(&(ring.residue(&sum) * &self.inverse)));
        self.known[self.known.len() - 1].clone()
    }
}

/// For each j, a bound in bits on the coefficient of Y^j in f·g′/g, for all factors g.
///
/// At a root α, that coefficient of f/(Y − α) is the sum of f_i·α^(i−j−1) over i > j, and also minus the sum over
/// i ≤ j. For any ρ, one of the two has terms of at most |f_i|·ρ^(i−j−1). With the best ρ, the largest of those is
/// the height of the Newton polygon at j + 1. There are at most n terms for each of at most n roots.
fn coefficient_bounds(f: &[IBig]) -> Vec<i64> {
    let slope = |a: (usize, f64), b: (usize, f64)| (b.1 - a.1) / (b.0 - a.0) as f64;
    let mut corners: Vec<(usize, f64)> = Vec::new();
    for point in f.iter().map(log2).enumerate().filter(|point| point.1.is_finite()) {
        while matches!(corners[..], [.., a, b] if slope(a, b) <= slope(b, point)) {
            corners.pop();
        }
        corners.push(point);
    }
    // One more bit covers the rounding.
    let margin = 2.0 * (f.len() as f64).log2() + 1.0;
    let heights = corners.windows(2).flat_map(|side| {
        (1..=side[1].0 - side[0].0).map(move |step| side[0].1 + step as f64 * slope(side[0], side[1]))
    });
    heights.map(|bits| (bits + margin).ceil() as i64).collect()
}
