//! Where a generic Gröbner basis specializes: polynomials in variables and symbols go in, and out comes the
//! denominator of the cofactors that express their reduced basis in them.
//!
//! Off its zeros, the basis lies in the member's ideal, and being monic it is that ideal's basis. Buchberger's
//! algorithm (1965) runs on one member modulo a prime, and carries with each polynomial one random value of its
//! cofactors. Its arithmetic is recorded, and replayed for the other members.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use algebra::Expr;
use algebra::interpolation::{Evaluator, Interpolation};
use algebra::multivariate::Residues;
use kernels::{Prime, Random};
use runtime::{Control, Error, Result, StepError};

use super::symbols::{Merge, Symbols};

/// The longest run that is recorded.
const MOST_STEPS: usize = 200_000;
/// The first values of a run. Then come the coordinates of the cofactors' point, negated.
const MINUS_ONE: u32 = 0;
const ONE: u32 = 1;

/// The degree, and the exponents from the last variable on. Its order is the degree reverse lexicographic one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Monomial(u32, Reverse<Vec<u32>>);

impl Monomial {
    fn new(exponents: Vec<u32>) -> Self {
        Self(exponents.iter().sum(), Reverse(exponents))
    }

    fn zip(&self, other: &Self, combine: fn(u32, u32) -> u32) -> Self {
        Self::new(self.1.0.iter().zip(&other.1.0).map(|(&a, &b)| combine(a, b)).collect())
    }

    fn divides(&self, other: &Self) -> bool {
        self.1.0.iter().zip(&other.1.0).all(|(a, b)| a <= b)
    }
}

/// Its numbers are positions in a list of values. Those that are not inputs start as zero.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    /// The first loses the product of the others.
    Subtract(u32, u32, u32),
    /// The first becomes −1 over the second.
    Invert(u32, u32),
}

impl Step {
    /// `None` for a division by zero.
    fn apply(self, prime: Prime, values: &mut [u64]) -> Option<()> {
        let at = |position: u32| values[position as usize];
        let (target, value) = match self {
            Self::Subtract(target, a, b) => (target, prime.sub(at(target), prime.mul(at(a), at(b)))),
            Self::Invert(target, a) => (target, prime.neg(prime.inverse(Some(at(a)).filter(|&it| it != 0)?))),
        };
        values[target as usize] = value;
        Some(())
    }
}

/// The positions of a polynomial's coefficients, and of the value of its cofactors.
#[derive(Clone)]
struct Polynomial {
    terms: BTreeMap<Monomial, u32>,
    tag: u32,
}

impl Polynomial {
    fn leading(&self) -> &Monomial {
        self.terms.keys().next_back().expect("a member of a basis is not zero")
    }
}

/// A run on one member.
struct Run<'a> {
    prime: Prime,
    values: Vec<u64>,
    steps: Vec<Step>,
    basis: Vec<Polynomial>,
    control: &'a Control,
}

impl Run<'_> {
    fn fresh(&mut self) -> u32 {
        self.values.push(0);
        self.values.len() as u32 - 1
    }

    fn step(&mut self, step: Step) {
        step.apply(self.prime, &mut self.values);
        self.steps.push(step);
    }

    fn negated_product(&mut self, a: u32, b: u32) -> u32 {
        let target = self.fresh();
        self.step(Step::Subtract(target, a, b));
        target
    }

    /// sum −= factor · shift · other.
    fn subtract(
        &mut self,
        sum: &mut Polynomial,
        factor: u32,
        shift: &Monomial,
        other: &Polynomial,
    ) -> Result<()> {
        self.control.check()?;
        if self.steps.len() + shift.0 as usize > MOST_STEPS {
            return Err(Error::limit("the Groebner basis is too long for its cofactors"));
        }
        for (monomial, &coefficient) in &other.terms {
            let monomial = monomial.zip(shift, |a, b| a + b);
            let target = sum.terms.remove(&monomial).unwrap_or_else(|| self.fresh());
            self.step(Step::Subtract(target, factor, coefficient));
            sum.terms.extend((self.values[target as usize] != 0).then_some((monomial, target)));
        }
        let coordinates =
            shift.1.0.iter().zip(ONE + 1..).flat_map(|(&power, position)| (0..power).map(move |_| position));
        let tag = coordinates.fold(other.tag, |tag, coordinate| self.negated_product(tag, coordinate));
        self.step(Step::Subtract(sum.tag, factor, tag));
        Ok(())
    }

    /// −factor · shift · polynomial.
    fn multiple(&mut self, factor: u32, shift: &Monomial, polynomial: &Polynomial) -> Result<Polynomial> {
        let mut product = Polynomial { terms: BTreeMap::new(), tag: self.fresh() };
        self.subtract(&mut product, factor, shift, polynomial).map(|()| product)
    }

    /// Reduces the terms below `bound`, or all. Each round leaves only smaller terms to reduce.
    fn reduce(&mut self, polynomial: &mut Polynomial, mut bound: Option<Monomial>) -> Result<()> {
        loop {
            let next = match &bound {
                Some(bound) => polynomial.terms.range(..bound).next_back(),
                None => polynomial.terms.last_key_value(),
            };
            let Some((monomial, coefficient)) = next.map(|it| (it.0.clone(), *it.1)) else { return Ok(()) };
            if let Some(divisor) = self.basis.iter().find(|it| it.leading().divides(&monomial)).cloned() {
                let factor = self.negated_product(coefficient, MINUS_ONE);
                self.subtract(polynomial, factor, &monomial.zip(divisor.leading(), |a, b| a - b), &divisor)?;
            }
            bound = Some(monomial);
        }
    }

    /// The tags of the reduced basis. This ends by Dickson's lemma.
    fn buchberger(&mut self, mut generators: Vec<Polynomial>) -> Result<Vec<u32>> {
        let mut pairs: BTreeSet<(Monomial, usize, usize)> = BTreeSet::new();
        generators.retain(|it| !it.terms.is_empty());
        runtime::sort::by(&mut generators, |a, b| b.leading().cmp(a.leading()));
        loop {
            let is_first = |it: &mut Polynomial| pairs.first().is_none_or(|pair| *it.leading() <= pair.0);
            let mut next = match (generators.pop_if(is_first), pairs.first().cloned()) {
                (Some(generator), _) => generator,
                (None, Some(pair)) => {
                    pairs.remove(&pair);
                    let (common, [a, b]) = (pair.0, [pair.1, pair.2].map(|index| self.basis[index].clone()));
                    let is_lower =
                        |it: &Polynomial, other: &Monomial| it.leading().zip(other, u32::max) != common;
                    let mut others = self.basis.iter().map(Polynomial::leading);
                    // Buchberger's criteria: coprime monomials, and a chain of two lower pairs.
                    if common.0 == a.leading().0 + b.leading().0
                        || others.any(|it| it.divides(&common) && is_lower(&a, it) && is_lower(&b, it))
                    {
                        continue;
                    }
                    let mut difference =
                        self.multiple(MINUS_ONE, &common.zip(a.leading(), |a, b| a - b), &a)?;
                    self.subtract(&mut difference, ONE, &common.zip(b.leading(), |a, b| a - b), &b)?;
                    difference
                }
                (None, None) => break,
            };
            self.reduce(&mut next, None)?;
            let Some((leading, &coefficient)) = next.terms.last_key_value() else { continue };
            let (factor, count) = (self.fresh(), self.basis.len());
            self.step(Step::Invert(factor, coefficient));
            pairs.extend(
                (0..count).map(|index| (self.basis[index].leading().zip(leading, u32::max), index, count)),
            );
            let monic = self.multiple(factor, &leading.zip(leading, |_, _| 0), &next)?;
            self.basis.push(monic);
        }
        let mut tags = Vec::new();
        for (index, member) in self.basis.clone().into_iter().enumerate() {
            let leading = member.leading();
            if !self.basis[index + 1..].iter().any(|it| it.leading().divides(leading)) {
                let mut copy = self.multiple(MINUS_ONE, &leading.zip(leading, |_, _| 0), &member)?;
                self.reduce(&mut copy, Some(leading.clone()))?;
                tags.push(copy.tag);
            }
        }
        Ok(tags)
    }
}

/// The steps that some results depend on.
#[derive(PartialEq)]
struct Recording {
    steps: Vec<Step>,
    results: Vec<u32>,
    values: usize,
}

impl Recording {
    fn new(Run { mut steps, values, .. }: Run, results: Vec<u32>) -> Self {
        let mut is_needed = vec![false; values.len()];
        results.iter().for_each(|&result| is_needed[result as usize] = true);
        steps.reverse();
        steps.retain(|&step| {
            let (Step::Subtract(target, a, b) | Step::Invert(target, a @ b)) = step;
            let is_kept = is_needed[target as usize];
            [a, b].into_iter().for_each(|operand| is_needed[operand as usize] |= is_kept);
            is_kept
        });
        steps.reverse();
        Self { steps, results, values: values.len() }
    }

    fn replay(&self, prime: Prime, mut values: Vec<u64>) -> Option<Vec<u64>> {
        values.resize(self.values, 0);
        self.steps.iter().try_for_each(|step| step.apply(prime, &mut values))?;
        Some(self.results.iter().map(|&result| values[result as usize]).collect())
    }
}

/// The first atoms of the `generators` are the variables, and the others the symbols.
pub(super) fn cofactor_denominator(
    generators: &[Expr],
    variables: usize,
    symbols: Symbols,
    random: &mut Random,
    work: &mut Interpolation,
) -> Result<Expr> {
    // The inputs: −1, 1, the cofactors' point, a weight for each generator, and their coefficients.
    let (mut coefficients, mut polynomials, first) =
        (Vec::new(), Vec::new(), 2 + variables + generators.len());
    for (generator, tag) in generators.iter().zip(2 + variables as u32..) {
        let mut terms = BTreeMap::new();
        for (monomial, coefficient) in generator.terms() {
            let (own, rest) = monomial.split_at(monomial.partition_point(|it| (it.0 as usize) < variables));
            let mut exponents = vec![0; variables];
            own.iter().for_each(|&(atom, power)| exponents[variables - 1 - atom as usize] = power);
            let position = *terms.entry(Monomial::new(exponents)).or_insert_with(|| {
                coefficients.push(Expr::default());
                (first + coefficients.len() - 1) as u32
            });
            let rest = rest.iter().map(|it| (it.0 - variables as u32, it.1)).collect();
            coefficients[position as usize - first].add_term(rest, coefficient.clone());
        }
        polynomials.push(Polynomial { terms, tag });
    }
    let terms: usize = generators.iter().map(|it| it.terms().len()).sum();
    work.repeat(|work| {
        let constants = Prime::random_word(random).draw_many(first - 2, random);
        let inputs = |prime: Prime, coefficients: Vec<u64>| {
            [vec![prime.neg(1), 1], constants.iter().map(|it| it % prime.value()).collect(), coefficients]
                .concat()
        };
        let mut record = || {
            let (field, point) = symbols.draw(random)?;
            let values = inputs(field.prime(), Residues::new(&coefficients, field.prime()).values(&point));
            let mut polynomials = polynomials.clone();
            polynomials
                .iter_mut()
                .for_each(|it| it.terms.retain(|_, position| values[*position as usize] != 0));
            let mut run = Run {
                prime: field.prime(),
                values,
                steps: Vec::new(),
                basis: Vec::new(),
                control: symbols.control,
            };
            run.buchberger(polynomials).map(|tags| Recording::new(run, tags))
        };
        let recording = &record()?;
        if *recording != record()? {
            return Err(StepError::Unlucky("a Groebner basis took different courses at two members"));
        }
        let (inputs, coefficients) = (&inputs, &coefficients);
        let modulo = |prime: Prime| {
            let residues = Residues::new(coefficients, prime);
            Ok(Box::new(move |point: &[u64], _: &Control| {
                Ok(recording.replay(prime, inputs(prime, residues.values(point))))
            }) as Evaluator)
        };
        let nanoseconds = (1500 + 20 * terms + 8 * recording.steps.len() + recording.values / 4) as f64;
        Ok(symbols.interpolate(&modulo, nanoseconds, Merge::List, |it| work.denominator(it))?)
    })
}
