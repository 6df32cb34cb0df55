//! The queue of critical pairs, pruned by the criteria of Gebauer and Möller (1988), and emptied degree by
//! degree (the normal strategy).

use runtime::Result;

use crate::Budget;
use crate::monomials::{Id, Monomials};
use crate::polynomials::{Divisors, Polynomials};

struct Pair {
    /// The divisibility mask and the degree of `lcm`.
    mask: u64,
    degree: u32,
    lcm: Id,
    indices: [usize; 2],
}

/// The multiple of a polynomial that has this leading monomial.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Multiple {
    pub leading: Id,
    pub polynomial: usize,
}

#[derive(Default)]
pub(crate) struct Queue {
    pairs: Vec<Pair>,
    /// Polynomials of the ideal that wait to be reduced, with their degrees.
    generators: Vec<(u32, Multiple)>,
}

impl Queue {
    pub(crate) fn len(&self) -> usize {
        self.pairs.len() + self.generators.len()
    }

    pub(crate) fn bytes(&self) -> f64 {
        (2 * size_of::<Pair>() * self.len()) as f64
    }

    pub(crate) fn push_generator(&mut self, polynomials: &Polynomials, polynomial: usize) {
        if let Some(&leading) = polynomials.supports[polynomial].first() {
            self.generators.push((polynomials.monomials.degree(leading), Multiple { leading, polynomial }));
        }
    }

    /// Removes the generators and pairs of least degree. Returns the generators and both halves of each pair.
    pub(crate) fn select(&mut self) -> Vec<Multiple> {
        let degrees = self.pairs.iter().map(|pair| pair.degree);
        let least = degrees.chain(self.generators.iter().map(|generator| generator.0)).min();
        let halves = |pair: Pair| pair.indices.map(|polynomial| Multiple { leading: pair.lcm, polynomial });
        let pairs = self.pairs.extract_if(.., |pair| Some(pair.degree) == least).flat_map(halves);
        let generators = self.generators.extract_if(.., |generator| Some(generator.0) == least);
        let mut selected: Vec<_> = pairs.chain(generators.map(|generator| generator.1)).collect();
        selected.sort_unstable();
        selected.dedup();
        selected
    }

    /// Gebauer and Möller's update, for a polynomial that is about to join the basis.
    pub(crate) fn update(
        &mut self,
        polynomials: &mut Polynomials,
        basis: &Divisors,
        new: usize,
        budget: &Budget,
    ) -> Result<()> {
        let leading = polynomials.leading(new);
        let degree = polynomials.monomials.degree(leading);
        // A least common multiple has at most twice the greater degree.
        polynomials.monomials.allow_degree(2 * u64::from(degree))?;
        let packing = polynomials.monomials.packing();
        budget.spend((500 + self.pairs.len() + (8 + 2 * packing.stride) * basis.leading.len()) as f64)?;
        self.drop_chains(polynomials, leading);
        let (monomials, words) = (&mut polynomials.monomials, &mut vec![0; packing.stride]);
        for position in minimal_partners(monomials, &basis.leading, leading, budget)? {
            let operands = monomials.words(basis.leading[position]).iter().zip(monomials.words(leading));
            words
                .iter_mut()
                .zip(operands)
                .for_each(|(lcm, (&old, &new))| *lcm = new + packing.excess(old, new));
            self.pairs.push(Pair {
                mask: packing.mask(words),
                degree: packing.degree(words),
                lcm: monomials.insert(words),
                indices: [basis.indices[position], new],
            });
        }
        Ok(())
    }

    /// The criterion B: a pair follows from those of its members with the new polynomial, if their least
    /// common multiples properly divide its own.
    fn drop_chains(&mut self, polynomials: &Polynomials, leading: Id) {
        let monomials = &polynomials.monomials;
        let (packing, new) = (monomials.packing(), monomials.words(leading));
        let mask = packing.mask(new);
        let is_chain = |pair: &Pair| {
            let lcm = monomials.words(pair.lcm);
            let is_proper = |&index: &usize| {
                let old = monomials.words(polynomials.leading(index));
                old.iter().zip(new).zip(lcm).any(|((&old, &new), &lcm)| new + packing.excess(old, new) != lcm)
            };
            packing.divides(new, lcm) && pair.indices.iter().all(is_proper)
        };
        self.pairs.retain(|pair| mask & !pair.mask != 0 || !is_chain(pair));
    }
}

/// The positions in `old` of the partners that `new` needs. Of those with a minimal least common multiple, one is
/// kept for each (the criteria M and F), or none if one of them is coprime to `new` (Buchberger's first).
fn minimal_partners(monomials: &Monomials, old: &[Id], new: Id, budget: &Budget) -> Result<Vec<usize>> {
    let (packing, new) = (monomials.packing(), monomials.words(new));
    // The quotients lcm/new. Those that are variables rule out most others at once.
    let mut quotients = vec![0; old.len() * packing.stride];
    let mut variables = vec![0; packing.stride];
    for (quotient, &id) in quotients.chunks_exact_mut(packing.stride).zip(old) {
        let operands = monomials.words(id).iter().zip(new);
        quotient.iter_mut().zip(operands).for_each(|(word, (&old, &new))| *word = packing.excess(old, new));
        if packing.degree(quotient) == 1 {
            variables.iter_mut().zip(quotient).for_each(|(fields, word)| *fields |= packing.filled(*word));
        }
    }
    let quotient = |position: usize| &quotients[position * packing.stride..][..packing.stride];
    let mut candidates = Vec::new();
    for (position, &id) in old.iter().enumerate() {
        let degree = packing.degree(quotient(position));
        if degree == 1 || quotient(position).iter().zip(&variables).all(|(word, fields)| word & fields == 0) {
            // Among equal quotients, a coprime partner comes first.
            candidates.push((degree, degree != monomials.degree(id), position));
        }
    }
    candidates.sort_unstable();
    let (mut minimal, mut partners) = (Vec::new(), Vec::new());
    for chunk in candidates.chunks(256) {
        budget.spend((chunk.len() * (20 + minimal.len())) as f64)?;
        for &(_, shares_a_variable, position) in chunk {
            if !minimal.iter().any(|&divisor| packing.divides(divisor, quotient(position))) {
                minimal.push(quotient(position));
                partners.extend(shares_a_variable.then_some(position));
            }
        }
    }
    Ok(partners)
}
