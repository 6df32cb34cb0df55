//! Characteristic polynomials in F_p\[Y\]/w, by power projection with baby steps and giant steps (Shoup,
//! 1994) and Newton's identities.
//!
//! An element u and functions x on the roots of w go in. Out comes the parametrization of the x by the
//! values of u, which is how a point set changes its linear form.

use runtime::Result;

use crate::linear::Krylov;
use crate::pade::{self, Recurrence};
use crate::{Algebra, Poly, Ring, poly, vector};

impl Algebra<'_> {
    /// χ = ∏ (Y − u(t)) over the roots t of the modulus, and for each x of `functions` its numerator
    /// Σ x(t)·χ/(Y − u(t)).
    pub fn characteristic(&self, u: &Poly, functions: &[Poly]) -> Result<(Poly, Vec<Poly>)> {
        let degree = self.degree();
        let weights: Vec<Poly> = [self.one()].into_iter().chain(functions.iter().cloned()).collect();
        let traces = self.power_traces(u, &weights, degree + 1)?;
        let reversed = if (degree as u64) < self.field.value() {
            self.newton_identities(&traces[0])?
        } else {
            self.reversed_characteristic_without_division(u)?
        };
        let unreverse = |list: Vec<u64>| poly::trimmed(list.into_iter().rev().collect());
        let numerator =
            |traces: &Vec<u64>| poly::mul_low(self.field, &reversed, traces, degree).map(unreverse);
        let numerators = traces[1..].iter().map(numerator).collect::<Result<_>>()?;
        Ok((unreverse(reversed), numerators))
    }

    /// Whether u takes distinct values at the roots of the modulus, which is squarefree.
    pub fn is_generated_by(&self, u: &Poly) -> Result<bool> {
        Ok(self.trace_recurrence(u)?.length == self.degree())
    }

    /// The shortest recurrence of Tr(u^j). It has a simple root at each value of u, unless the characteristic
    /// divides the number of times that u takes it.
    fn trace_recurrence(&self, u: &Poly) -> Result<Recurrence> {
        let traces = self.power_traces(u, &[self.one()], 2 * self.degree())?;
        pade::common_denominator(self.field.prime(), &traces, self.control)
    }

    /// χ from its leading coefficient down, given the sums of powers of its roots. It divides by the numbers up
    /// to the degree.
    fn newton_identities(&self, power_sums: &[u64]) -> Result<Vec<u64>> {
        let (prime, degree) = (self.field.prime(), self.degree());
        let sums: Vec<u64> = power_sums[1..].iter().rev().copied().collect();
        let mut reversed = vec![1];
        for k in 1..=degree {
            if k % 1024 == 0 {
                self.control.check()?;
            }
            let sum = vector::dot(prime, &reversed, &sums[degree - k..]);
            reversed.push(prime.mul(sum, prime.inverse(prime.signed(-(k as i64)))));
        }
        Ok(reversed)
    }

    /// χ from its leading coefficient down, in a small field. It is cubic where the values of u are not distinct.
    fn reversed_characteristic_without_division(&self, u: &Poly) -> Result<Vec<u64>> {
        let (degree, Recurrence { mut denominator, length, .. }) = (self.degree(), self.trace_recurrence(u)?);
        if length == degree {
            denominator.resize(degree + 1, 0);
            return Ok(denominator);
        }
        self.control.check_memory(
            6.0 * (degree as f64).powi(2),
            format_args!("a change of form for {degree} points"),
        )?;
        let times_u = |vector: &[u32]| {
            self.control.check()?;
            let product = self.mul(&poly::trimmed(vector.iter().map(|&c| c.into()).collect()), u)?;
            Ok((0..degree).map(|i| product.get(i).map_or(0, |&c| c as u32)).collect())
        };
        Ok(Krylov::new(self.field, degree, times_u).characteristic_polynomial()?.into_iter().rev().collect())
    }

    /// Tr(x·u^j) for each x of `weights` and j below `count`.
    fn power_traces(&self, u: &Poly, weights: &[Poly], count: usize) -> Result<Vec<Vec<u64>>> {
        /// A cap on the memory of the baby steps, in words.
        const MAX_WORDS: usize = 1 << 24;
        let (prime, degree) = (self.field.prime(), self.degree());
        let steps = (count * weights.len()).isqrt().min(MAX_WORDS / degree).max(1);
        let mut babies = vec![self.one()];
        for j in 0..steps {
            babies.push(self.mul(&babies[j], u)?);
        }
        let giant = babies.pop().unwrap_or_default();
        let derivative = poly::derivative(prime, self.modulus());
        let work = (count * (degree / 4 + 100 * degree / steps) * weights.len()) as f64;
        self.control.map(weights, work, |weight| {
            let (mut traces, mut numerator) = (Vec::new(), self.mul(weight, &derivative)?);
            while traces.len() < count {
                // Tr(x·Y^k) is the coefficient of Y^(−k−1) in (x·w′ mod w)/w.
                let mut series = poly::mul(self.field, &numerator, &self.reciprocal)?;
                series.resize(2 * degree, 0);
                let form: Vec<u64> = series[degree..].iter().rev().copied().collect();
                traces.extend(babies.iter().map(|baby| vector::dot(prime, &form, baby)));
                numerator = self.mul(&numerator, &giant)?;
            }
            traces.truncate(count);
            Ok(traces)
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use runtime::{Control, Options};

    use super::*;
    use crate::field::sample_fields;
    use crate::{Field, Prime, Random};

    #[test]
    fn characteristic_polynomials_match_their_definition_on_rational_roots() {
        let (random, control) = (&mut Random::seed_from_u64(4), Control::new(&Options::new()));
        let (large, small) = (sample_fields(), [2, 3, 5, 71].map(|p| Field::new(Prime::new(p).unwrap())));
        let large = large.iter().flat_map(|field| [(field, 1), (field, 5), (field, 70)]);
        let small = small.iter().flat_map(|field| [(field, field.value() as usize); 8]);
        for (field, degree) in large.chain(small) {
            let prime = field.prime();
            let from_roots = |roots: &[u64]| {
                roots.iter().fold(vec![1], |w, &root| poly::mul(field, &w, &[prime.neg(root), 1]).unwrap())
            };
            let roots: Vec<u64> = (0..degree as u64).collect();
            let (u, x) = (prime.draw_many(degree, random), prime.draw_many(degree, random));
            let values: Vec<u64> = roots.iter().map(|&t| poly::evaluate(prime, &u, t)).collect();
            let chi = from_roots(&values);
            let mut numerator = Vec::new();
            for (&t, &value) in roots.iter().zip(&values) {
                let cofactor = poly::divide(field, &chi, &[prime.neg(value), 1]).unwrap().0;
                poly::add_multiple(prime, &mut numerator, poly::evaluate(prime, &x, t), &cofactor);
            }
            let algebra = Algebra::new(field, &from_roots(&roots), &control).unwrap();
            assert_eq!(algebra.characteristic(&u, &[x]).unwrap(), (chi, vec![numerator]));
            let distinct = values.iter().collect::<std::collections::BTreeSet<_>>().len();
            assert_eq!(algebra.is_generated_by(&u).unwrap(), distinct == degree);
        }
    }
}
