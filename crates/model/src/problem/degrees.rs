//! The true degrees of polynomials that are never expanded, from their restriction to random lines. The
//! lemma of Schwartz and Zippel bounds the chance that a line lowers a degree.

use algebra::Expr;
use dashu_int::IBig;
use kernels::matrix::Matrix;
use kernels::{Field, Integers, Poly, Prime, Random, Ring, poly};
use runtime::{Control, Result};

use super::System;

/// Upper bounds on degrees, with 0 for the zero polynomial.
#[derive(Clone, Debug)]
pub struct Degrees {
    pub entries: Matrix<usize>,
    pub equations: Vec<usize>,
}

impl System {
    /// The degrees as written, once like terms are collected. They are proved upper bounds.
    pub fn written_degrees(&self, control: &Control) -> Result<Degrees> {
        let (entries, equations) = self.arrange(self.weighted_degrees([1, 0], control)?);
        Ok(Degrees { entries, equations })
    }

    /// The written degree of each polynomial, for given degrees of the unknowns and of T.
    pub fn weighted_degrees(&self, [x, t]: [usize; 2], control: &Control) -> Result<Vec<usize>> {
        let ring = LeadingTerms(Prime::new(2).expect("2 is prime"));
        let terms = self.circuit.evaluate(
            &ring,
            &vec![(x, 1); self.variables()],
            &[(t, 1)],
            &self.polynomials(),
            control,
        )?;
        Ok(terms.into_iter().map(|term| term.0).collect())
    }

    /// The true degrees, but for a chance below 2^-60. Each polynomial of degree 0 is replaced by
    /// its value. Over a field too small to tell, written degrees stand.
    pub(super) fn settle_degrees(
        &mut self,
        characteristic: Option<Prime>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Degrees> {
        let polynomials = self.polynomials();
        let degrees = true_degrees(self, characteristic, random, control)?;
        let constant = polynomials.iter().zip(&degrees).filter(|(_, degree)| **degree == 0);
        let (constant, n): (Vec<&Expr>, _) =
            (constant.map(|(&polynomial, _)| polynomial).collect(), self.variables());
        let values: Vec<IBig> = match characteristic {
            None => self.circuit.evaluate(&Integers, &vec![IBig::ZERO; n], &[], &constant, control)?,
            Some(prime) => {
                let residues = self.circuit.evaluate(&prime, &vec![0; n], &[], &constant, control)?;
                residues.into_iter().map(IBig::from).collect()
            }
        };
        let places = self.matrix.iter_mut().flatten().chain(&mut self.equations).zip(&degrees);
        for ((polynomial, _), value) in places.filter(|(_, degree)| **degree == 0).zip(values) {
            *polynomial = Expr::constant(value);
        }
        let (entries, equations) = self.arrange(degrees);
        Ok(Degrees { entries, equations })
    }
}

fn true_degrees(
    system: &System,
    characteristic: Option<Prime>,
    random: &mut Random,
    control: &Control,
) -> Result<Vec<usize>> {
    let (circuit, polynomials) = (&system.circuit, &system.polynomials());
    let written = system.weighted_degrees([1, 0], control)?;
    let highest = written.iter().copied().max().unwrap_or(0).max(1) as f64;
    // A trial gives too low a degree if the leading form vanishes at its direction, or modulo its prime.
    // It succeeds at least `odds` times as often as that.
    let odds = characteristic.map_or(2f64.powi(16), |prime| prime.value() as f64 / highest);
    if odds < 2.0 {
        return Ok(written);
    }
    let mut found = vec![0; polynomials.len()];
    for _ in 0..((61.0 + (polynomials.len() as f64).log2()) / odds.log2()).ceil() as usize {
        let prime = characteristic.unwrap_or_else(|| Prime::random(random));
        let direction = prime.draw_many(circuit.input_count(), random);
        let leading: Vec<_> = direction.iter().map(|&step| (1, step)).collect();
        let leading = circuit.evaluate(&LeadingTerms(prime), &leading, &[], polynomials, control)?;
        for (found, (degree, coefficient)) in found.iter_mut().zip(leading) {
            *found = if coefficient == 0 { *found } else { degree };
        }
        let doubtful: Vec<usize> = (0..found.len()).filter(|&i| found[i] < written[i]).collect();
        if doubtful.is_empty() {
            break;
        }
        let cancelling: Vec<&Expr> = doubtful.iter().map(|&i| polynomials[i]).collect();
        let words = highest * (circuit.value_count(&cancelling) as f64 * 3.0 + 30.0);
        control.check_memory(
            8.0 * words,
            format_args!("the true degree of a polynomial written with degree {highest}"),
        )?;
        let line: Vec<Poly> =
            direction.iter().map(|&step| poly::trimmed(vec![prime.draw(random), step])).collect();
        let on_line = circuit.evaluate(&Univariate(Field::new(prime)), &line, &[], &cancelling, control)?;
        for (i, polynomial) in doubtful.into_iter().zip(on_line) {
            found[i] = found[i].max(polynomial.len().saturating_sub(1));
        }
    }
    Ok(found)
}

/// A polynomial on a line, as its written degree and its coefficient of that degree, which can be zero.
struct LeadingTerms(Prime);

impl Ring for LeadingTerms {
    type Element = (usize, u64);

    fn integer(&self, value: &IBig) -> Self::Element {
        (0, self.0.integer(value))
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == (0, 0)
    }

    fn add_multiple(&self, a: &mut Self::Element, factor: &IBig, b: &Self::Element) {
        if b.0 > a.0 {
            *a = (b.0, 0);
        }
        if b.0 == a.0 {
            self.0.add_multiple(&mut a.1, factor, &b.1);
        }
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element> {
        Ok((a.0 + b.0, self.0.mul(a.1, b.1)))
    }
}

struct Univariate(Field);

impl Ring for Univariate {
    type Element = Poly;

    fn integer(&self, value: &IBig) -> Poly {
        poly::trimmed(vec![self.0.prime().integer(value)])
    }

    fn is_zero(&self, a: &Poly) -> bool {
        a.is_empty()
    }

    fn add_multiple(&self, a: &mut Poly, factor: &IBig, b: &Poly) {
        poly::add_multiple(self.0.prime(), a, self.0.prime().integer(factor), b);
    }

    fn mul(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        poly::mul(&self.0, a, b)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{control, random, system};

    #[test]
    fn cancelled_terms_do_not_count_and_a_hidden_constant_becomes_one() {
        let given = system("x y", "(x + y)^9 - (y + x + 1)^9", "(x + 1)^3 - x^3 - 3*x*(x + 1) + 6*(y + 1)^2");
        assert_eq!(given.written_degrees(&control()).unwrap().entries, [[9]]);
        for characteristic in [None, Prime::new(65_521)] {
            let degrees = given.clone().settle_degrees(characteristic, &mut random(), &control()).unwrap();
            assert_eq!((degrees.entries, degrees.equations), (vec![vec![8]], vec![2]));
        }
        let mut constant = system("x", "(x + 2)^2 - x^2 - 4*x", "");
        constant.settle_degrees(None, &mut random(), &control()).unwrap();
        assert_eq!(constant.matrix[0][0].as_constant(), Some(4.into()));
    }
}
