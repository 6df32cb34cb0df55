//! Transposed Vandermonde systems modulo a prime (Kaltofen and Lakshman, 1988): the sums Σ c_i·z_i^j for
//! j = 1, 2, … go in, and the c_i come out.

use kernels::{Field, Poly, poly};
use runtime::{Control, Result};

use super::line::times_root;
use crate::sparse::Monomial;

/// So many nodes are handled by Horner's rule.
const LEAF: usize = 128;

pub(super) struct Vandermonde {
    nodes: Vec<u64>,
    /// The levels of the product tree of the Z − z_i, leaves first. Its root is M.
    tree: Vec<Vec<Poly>>,
    /// 1 / (z_i·M′(z_i)).
    weights: Vec<u64>,
}

impl Vandermonde {
    pub(super) fn nanoseconds(size: usize) -> f64 {
        size as f64 * (200.0 + 6.0 * size.min(8 * LEAF) as f64)
    }

    /// The nodes are the values of the monomials at a point. `None` unless they are distinct and not zero.
    pub(super) fn new(
        field: &Field,
        support: &[Monomial],
        point: &[u64],
        control: &Control,
    ) -> Result<Option<Self>> {
        let prime = field.prime();
        let times = |value, &(atom, power): &(u32, u32)| {
            prime.mul(value, prime.pow(point[atom as usize], power.into()))
        };
        let nodes: Vec<u64> = support.iter().map(|monomial| monomial.iter().fold(1, times)).collect();
        let mut sorted = [&nodes[..], &[0]].concat();
        sorted.sort_unstable();
        control.check()?;
        if sorted.windows(2).any(|pair| pair[0] == pair[1]) {
            return Ok(None);
        }
        let leaf =
            |nodes: &[u64]| nodes.iter().fold(vec![1], |product, &node| times_root(prime, &product, node));
        let mut tree: Vec<Vec<Poly>> = vec![nodes.chunks(LEAF).map(leaf).collect()];
        while let Some(level) = tree.last().filter(|level| level.len() > 1) {
            control.check()?;
            let product = |pair: &[Poly]| poly::mul(field, &pair[0], pair.get(1).map_or(&[1], |it| it));
            tree.push(level.chunks(2).map(product).collect::<Result<_>>()?);
        }
        let mut system = Self { nodes, tree, weights: Vec::new() };
        let slopes = system.values(field, poly::derivative(prime, system.root()), control)?;
        system.weights =
            slopes.iter().zip(&system.nodes).map(|(&a, &b)| prime.inverse(prime.mul(a, b))).collect();
        Ok(Some(system))
    }

    fn root(&self) -> &[u64] {
        self.tree.last().and_then(|level| level.first()).map_or(&[1], |root| root)
    }

    /// `None` if the sums beyond the number of nodes do not fit.
    pub(super) fn solve(&self, field: &Field, sums: &[u64], control: &Control) -> Result<Option<Vec<u64>>> {
        let reversed: Vec<u64> = self.root().iter().rev().copied().collect();
        let mut numerator = poly::mul_low(field, &reversed, sums, sums.len())?;
        if numerator.drain(self.nodes.len()..).any(|value| value != 0) {
            return Ok(None);
        }
        numerator.reverse();
        let values = self.values(field, poly::trimmed(numerator), control)?;
        Ok(Some(
            values.into_iter().zip(&self.weights).map(|(value, &weight)| field.mul(value, weight)).collect(),
        ))
    }

    /// A polynomial of lower degree than M at all nodes, by a remainder tree.
    fn values(&self, field: &Field, polynomial: Poly, control: &Control) -> Result<Vec<u64>> {
        let mut remainders = vec![polynomial];
        for level in self.tree.iter().rev().skip(1) {
            control.check()?;
            let remainder = |(index, divisor): (usize, &Poly)| {
                Ok(poly::divide(field, &remainders[index / 2], divisor)?.1)
            };
            remainders = level.iter().enumerate().map(remainder).collect::<Result<_>>()?;
        }
        let (prime, mut values) = (field.prime(), vec![0; self.nodes.len()]);
        for ((values, nodes), remainder) in
            values.chunks_mut(LEAF).zip(self.nodes.chunks(LEAF)).zip(remainders)
        {
            for &coefficient in remainder.iter().rev() {
                for (value, &node) in values.iter_mut().zip(nodes) {
                    *value = prime.add(prime.mul(*value, node), coefficient);
                }
            }
        }
        Ok(values)
    }
}
