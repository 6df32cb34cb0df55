//! Linear forms 1 + a·x_1 + … + aⁿ·x_n from the moment curve. For distinct non-zero a, any n of them
//! meet in one point and no n + 1 do, in any field.

use std::collections::HashSet;

use kernels::matrix::choices;
use kernels::{Prime, Random, poly};

use super::deformation::LinearForm;

/// A product of such forms. Each is given by its a, which is called its node.
pub(super) struct Product {
    prime: Prime,
    nodes: Vec<u64>,
    inverses: Vec<u64>,
}

impl Product {
    /// Products of these degrees, with no form in common. The field must have room for them.
    pub(super) fn draw(degrees: impl Iterator<Item = usize>, prime: Prime, random: &mut Random) -> Vec<Self> {
        let mut used = HashSet::from([0]);
        let product = |degree| {
            let nodes: Vec<u64> = std::iter::repeat_with(|| prime.draw(random))
                .filter(|&a| used.insert(a))
                .take(degree)
                .collect();
            Self { prime, inverses: nodes.iter().map(|&a| prime.inverse(a)).collect(), nodes }
        };
        degrees.map(product).collect()
    }

    pub(super) fn forms(&self, variables: usize) -> Vec<LinearForm> {
        self.nodes.iter().map(|&a| (0..=variables).map(|k| self.prime.pow(a, k as u64)).collect()).collect()
    }

    pub(super) fn at(&self, point: &[u64]) -> u64 {
        let prime = self.prime;
        let form = |&a: &u64| prime.add(1, prime.mul(a, poly::evaluate(prime, point, a)));
        self.nodes.iter().map(form).fold(1, |product, value| prime.mul(product, value))
    }
}

/// The points where n products vanish: one for each choice of a form from each.
pub(super) fn common_zeros<'a>(products: Vec<&'a Product>) -> impl Iterator<Item = Vec<u64>> + 'a {
    choices(products.iter().map(|product| product.nodes.len()).collect()).map(move |choice| {
        meeting_point(products[0].prime, products.iter().zip(choice).map(|(product, k)| product.inverses[k]))
    })
}

/// The coefficients of ∏ (1 − z/a) after its constant term, given each 1/a.
pub(super) fn meeting_point(prime: Prime, inverses: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut product = vec![1];
    for inverse in inverses {
        product.push(0);
        for k in (1..product.len()).rev() {
            product[k] = prime.sub(product[k], prime.mul(product[k - 1], inverse));
        }
    }
    product.split_off(1)
}
