//! Sparse interpolation: values modulo primes go in, and polynomials over Z in several variables come out.
//!
//! The terms are found modulo one prime, a variable at a time (Zippel, 1979). Further primes give only their
//! coefficients, for Chinese remaindering. Rational functions are first cleared of their common denominator, whose
//! values come from lines through a fixed point (Kaltofen and Trager, 1990).

mod line;
#[cfg(test)]
mod tests;
mod vandermonde;

use std::cmp::Ordering;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use dashu_int::IBig;
use kernels::{Field, Poly, Prime, Random, poly};
use rand::{RngExt, SeedableRng};
use runtime::{Control, Error, Result, StepError, StepResult};
use vandermonde::Vandermonde;

use crate::Expr;
use crate::crt::lift_by_crt;
use crate::multivariate::Residues;
use crate::sparse::{Monomial, degree, product};

/// The candidate terms of one polynomial. More would not take distinct values modulo a prime of 31 bits.
const MOST_TERMS: usize = 100_000;
pub(crate) const MOST_DEGREE: usize = 10_000;
/// From so many terms on, their growth tells the size of the answer.
const TELLING_TERMS: usize = 500;
/// How often a step is repeated with new random choices.
const ATTEMPTS: usize = 8;
const TERM_BYTES: f64 = 160.0;

/// The values of some functions at a point, modulo a prime; `None` at one of the few points that are bad.
pub type Evaluator<'a> = Box<dyn Fn(&[u64], &Control) -> Result<Option<Vec<u64>>> + Sync + 'a>;

/// A list of functions that can only be evaluated.
#[derive(Clone, Copy)]
pub struct BlackBox<'a> {
    pub variables: usize,
    /// An estimate for one evaluation.
    pub nanoseconds: f64,
    /// The functions modulo a prime of 31 bits, or `None` to pass over that prime.
    pub modulo: &'a (dyn Fn(Prime) -> Result<Option<Evaluator<'a>>> + Sync),
}

/// The source of random choices, and the work that may still be done.
pub struct Interpolation<'a> {
    pub random: Random,
    nanoseconds_left: f64,
    pub control: &'a Control,
}

/// A black box modulo one prime.
struct Image<'a> {
    field: Field,
    evaluate: Evaluator<'a>,
    nanoseconds: f64,
}

/// The monomials of each polynomial of a list.
type Supports = Vec<Vec<Monomial>>;

impl<'a> Interpolation<'a> {
    /// Work beyond so many estimated nanoseconds is a limit error. It does not depend on the machine.
    pub fn new(seed: u64, nanoseconds: f64, control: &'a Control) -> Self {
        Self { random: Random::seed_from_u64(seed), nanoseconds_left: nanoseconds, control }
    }

    /// Fails if so much more work is not allowed.
    pub fn require(&self, nanoseconds: f64) -> Result<()> {
        match nanoseconds <= self.nanoseconds_left {
            true => self.control.check(),
            false => Err(Error::limit("the interpolation takes more than its share of the work")),
        }
    }

    pub(crate) fn spend(&mut self, nanoseconds: f64) -> Result<()> {
        self.require(nanoseconds)?;
        self.nanoseconds_left -= nanoseconds;
        Ok(())
    }

    /// The polynomials of a black box, times one rational number that leaves them without a common integer factor.
    /// The box may scale them by any constant at each prime.
    pub fn polynomials(&mut self, black_box: BlackBox) -> Result<Vec<Expr>> {
        self.repeat(|this| this.try_polynomials(black_box, MOST_DEGREE))
    }

    /// The least common denominator of rational functions, up to its sign.
    pub fn denominator(&mut self, black_box: BlackBox) -> Result<Expr> {
        self.repeat(|this| Ok(this.try_denominator(black_box)?.0))
    }

    /// Rational functions times their least common denominator, up to one rational number as in
    /// [`Self::polynomials`]. If one of them is 1, it becomes that denominator.
    pub fn numerators(&mut self, black_box: BlackBox) -> Result<Vec<Expr>> {
        self.repeat(|this| {
            let (denominator, most_degree) = this.try_denominator(black_box)?;
            let modulo = |prime: Prime| {
                let Some(evaluate) = (black_box.modulo)(prime)? else { return Ok(None) };
                let denominator = Residues::new([&denominator], prime);
                let cleared = move |point: &[u64], control: &Control| {
                    let scale = denominator.values(point)[0];
                    let values = evaluate(point, control)?;
                    Ok(values.map(|values| values.into_iter().map(|value| prime.mul(value, scale)).collect()))
                };
                Ok(Some(Box::new(cleared) as Evaluator))
            };
            let BlackBox { variables, nanoseconds, .. } = black_box;
            this.try_polynomials(BlackBox { variables, nanoseconds, modulo: &modulo }, most_degree)
        })
    }

    /// Runs a step until its random choices are good.
    pub fn repeat<T>(&mut self, mut step: impl FnMut(&mut Self) -> StepResult<T>) -> Result<T> {
        for _ in 1..ATTEMPTS {
            match step(self) {
                Err(StepError::Unlucky(_)) => self.control.retry_counts.count_retry(),
                outcome => return Ok(outcome?),
            }
        }
        Ok(step(self)?)
    }

    /// The denominator, and the greatest degree of a numerator over it.
    fn try_denominator(&mut self, black_box: BlackBox) -> StepResult<(Expr, usize)> {
        let (variables, one) = (black_box.variables, Expr::constant(IBig::ONE));
        if variables == 0 {
            return Ok((one, 0));
        }
        let image = self.image(black_box)?;
        let [base, direction] = [(); 2].map(|()| image.field.draw_many(variables, &mut self.random));
        let (weight, mut values) = (u64::from(self.random.random::<u32>() >> 2), Vec::new());
        let [above, below] = loop {
            let count = values.len() + 4 + values.len() / 4;
            if count > 2 * MOST_DEGREE {
                return Err(too_high().into());
            }
            let points = line::points(image.field.prime(), &base, &direction, values.len()..count);
            let combined = |values: Vec<u64>| poly::evaluate(image.field.prime(), &values, weight);
            values.extend(self.sample(&image, points)?.into_iter().map(combined));
            self.spend(line::fraction_nanoseconds(count))?;
            if let Some(fraction) = line::fraction(&image.field, &values, self.control)? {
                break fraction.map(|part| part.len());
            }
        };
        if below == 1 {
            return Ok((one, above));
        }
        // The denominator at a point, over that at the base.
        let (count, control) = (above + below + 1, self.control);
        let modulo = |prime: Prime| -> Result<Option<Evaluator>> {
            let Some(evaluate) = (black_box.modulo)(prime)? else { return Ok(None) };
            let field = Field::new(prime);
            let base: Vec<u64> = base.iter().map(|coordinate| coordinate % prime.value()).collect();
            let origin = base[0];
            let towards = move |point: &[u64], control: &Control| -> Result<Option<Poly>> {
                let direction: Vec<u64> = point.iter().zip(&base).map(|(&a, &b)| prime.sub(a, b)).collect();
                let mut values = Vec::new();
                for point in line::points(prime, &base, &direction, 0..count) {
                    let Some(found) = evaluate(&point, control)? else { return Ok(None) };
                    values.push(poly::evaluate(prime, &found, weight));
                }
                let denominator =
                    line::fraction(&field, &values, control)?.map(|[_, denominator]| denominator);
                let denominator = denominator.filter(|it| it.len() == below && it[0] != 0);
                Ok(denominator.map(|it| poly::scaled(prime, &it, prime.inverse(it[0]))))
            };
            Ok(Some(if variables == 1 {
                let only = towards(&[prime.add(origin, 1)], &control.single_threaded())?;
                Box::new(move |point, _| {
                    Ok(only.as_ref().map(|it| vec![poly::evaluate(prime, it, prime.sub(point[0], origin))]))
                })
            } else {
                Box::new(move |point, control| {
                    Ok(towards(point, control)?.map(|it| vec![poly::evaluate(prime, &it, 1)]))
                })
            }))
        };
        let each_line = count as f64 * black_box.nanoseconds + line::fraction_nanoseconds(count);
        let nanoseconds = if variables == 1 { each_line / below as f64 } else { each_line };
        let mut found = self.try_polynomials(BlackBox { variables, nanoseconds, modulo: &modulo }, below)?;
        Ok((found.remove(0), above))
    }

    fn try_polynomials(&mut self, black_box: BlackBox, most_degree: usize) -> StepResult<Vec<Expr>> {
        let image = self.image(black_box)?;
        let (supports, first) = self.terms(&image, black_box.variables, most_degree)?;
        if first.is_empty() {
            return Ok(vec![Expr::default(); supports.len()]);
        }
        let scaled = |prime: Prime, list: Vec<u64>| {
            let scale = prime.inverse(list[0]);
            (prime, list.into_iter().map(|value| prime.mul(value, scale)).collect::<Vec<_>>())
        };
        let (mut first, mut used) = (Some(scaled(image.field.prime(), first)), vec![image.field.prime()]);
        let control = self.control;
        // A term that the first prime lacks makes every other prime fail.
        let mut next = |this: &mut Self| {
            for _ in 0..ATTEMPTS {
                let image = this.image(black_box)?;
                let (prime, at) = (image.field.prime(), vec![None; black_box.variables]);
                match this.coefficients(&image, &supports, &at).map(|lists| lists.concat()) {
                    Ok(list) if list[0] != 0 && !used.contains(&prime) => {
                        used.push(prime);
                        return Ok(scaled(prime, list));
                    }
                    Err(StepError::Fatal(error)) => return Err(StepError::Fatal(error)),
                    _ => {}
                }
            }
            Err(StepError::Unlucky("the primes did not agree on the terms of a polynomial"))
        };
        let images = |_| Ok::<_, StepError>(Some(vec![first.take().map_or_else(|| next(self), Ok)?]));
        let integers = lift_by_crt(images, Ordering::Less, |list| Ok(Some(list)), control)?;
        let integers = integers.expect("the primes do not run out");
        let (prime, witness) = next(self)?;
        if poly::scaled(prime, &witness, prime.integer(&integers[0]))
            != poly::trimmed(prime.integers(&integers))
        {
            return Err(StepError::Unlucky("a fresh prime refuted the interpolated polynomials"));
        }
        let mut integers = integers.into_iter();
        Ok(supports.into_iter().map(|support| support.into_iter().zip(&mut integers).collect()).collect())
    }

    /// The black box modulo a new prime. Those that it takes have a positive density.
    fn image<'b>(&mut self, black_box: BlackBox<'b>) -> Result<Image<'b>> {
        loop {
            self.control.check()?;
            let prime = Prime::random_word(&mut self.random);
            if let Some(evaluate) = (black_box.modulo)(prime)? {
                return Ok(Image { field: Field::new(prime), evaluate, nanoseconds: black_box.nanoseconds });
            }
        }
    }

    fn sample(&mut self, image: &Image, points: Vec<Vec<u64>>) -> StepResult<Vec<Vec<u64>>> {
        let (nanoseconds, inner) = (points.len() as f64 * image.nanoseconds, self.control.quiet());
        self.spend(nanoseconds)?;
        let inner = if points.len() > 1 { inner.single_threaded() } else { inner };
        let values = self.control.map(points, nanoseconds, |point| (image.evaluate)(&point, &inner))?;
        values.into_iter().collect::<Option<_>>().ok_or(StepError::Unlucky("a random point was a bad one"))
    }

    /// The number of coefficients of each polynomial on a line, by finite differences.
    fn lengths(&mut self, image: &Image, direction: &[u64], most_degree: usize) -> StepResult<Vec<usize>> {
        let (prime, base) = (image.field.prime(), image.field.draw_many(direction.len(), &mut self.random));
        let (mut tables, mut count): (Vec<line::Differences>, usize) = (Vec::new(), 0);
        while count == 0 || tables.iter().any(|table| table.length() + 2 > count) {
            match count > most_degree + 3 {
                true if most_degree == MOST_DEGREE => return Err(too_high().into()),
                true => return Err(StepError::Unlucky("a denominator was missed")),
                false => {}
            }
            let more = 1 + count / 8;
            for values in self.sample(image, line::points(prime, &base, direction, count..count + more))? {
                tables.resize_with(values.len(), Default::default);
                tables.iter_mut().zip(values).for_each(|(table, value)| table.push(prime, value));
            }
            count += more;
            self.control.check_memory(8.0 * (count * tables.len()) as f64, "the degrees of the answer")?;
        }
        Ok(tables.iter().map(line::Differences::length).collect())
    }

    /// Zippel's method: the supports, and all coefficients. The later variables keep random values, while each term
    /// that is known is tried with every power of the next.
    fn terms(&mut self, image: &Image, variables: usize, most: usize) -> StepResult<(Supports, Vec<u64>)> {
        if variables == 0 {
            let values = self.sample(image, vec![Vec::new()])?.remove(0);
            let supports = values.iter().map(|&value| vec![Vec::new(); usize::from(value != 0)]).collect();
            return Ok((supports, values.into_iter().filter(|&value| value != 0).collect()));
        }
        let direction = image.field.draw_many(variables, &mut self.random);
        let total = self.lengths(image, &direction, most)?;
        let axis = |variable| (0..variables).map(|other| u64::from(other == variable)).collect::<Vec<_>>();
        let partial: Vec<Vec<usize>> = match variables {
            1 => vec![total.clone()],
            _ => (0..variables).map(|it| self.lengths(image, &axis(it), most)).collect::<StepResult<_>>()?,
        };
        let mut at: Vec<_> =
            image.field.draw_many(variables, &mut self.random).into_iter().map(Some).collect();
        let (mut supports, mut coefficients) = (vec![vec![Vec::new()]; total.len()], Vec::new());
        for (variable, lengths) in partial.iter().enumerate() {
            self.control.report(variable as f64 / variables as f64);
            let powers = |index: usize, monomial: &Monomial| {
                0..lengths[index].min(total[index].saturating_sub(degree(monomial) as usize)) as u32
            };
            let mut all = 0;
            for (index, support) in supports.iter().enumerate() {
                let count = support.iter().map(|monomial| powers(index, monomial).len()).sum();
                let lengths: Vec<usize> = partial.iter().map(|lengths| lengths[index]).collect();
                check_size(support.len(), count, total[index], lengths.split_at(variable))?;
                all += count;
            }
            let bytes = all as f64 * (TERM_BYTES + 8.0 * variables as f64);
            self.control.check_memory(bytes, format_args!("an answer with about {all} terms"))?;
            for (index, support) in supports.iter_mut().enumerate() {
                let multiples = |monomial| {
                    let times = move |power| match power {
                        0 => Monomial::clone(monomial),
                        _ => product(monomial, &[(variable as u32, power)]),
                    };
                    powers(index, monomial).map(times)
                };
                *support = support.iter().flat_map(multiples).collect();
            }
            at[variable] = None;
            coefficients = self.coefficients(image, &supports, &at)?;
            for (support, coefficients) in supports.iter_mut().zip(&coefficients) {
                let mut coefficients = coefficients.iter();
                support.retain(|_| coefficients.next() != Some(&0));
            }
        }
        Ok((supports, coefficients.into_iter().flatten().filter(|&value| value != 0).collect()))
    }

    /// The coefficients on these supports, from the values at the powers of a random point. Variables that `at` gives
    /// a value keep it. One spare value shows whether a term is missing.
    fn coefficients(
        &mut self,
        image: &Image,
        supports: &Supports,
        at: &[Option<u64>],
    ) -> StepResult<Vec<Vec<u64>>> {
        let (field, control) = (&image.field, self.control);
        let count = supports.iter().map(Vec::len).max().unwrap_or(0) + usize::from(!at.is_empty());
        control.check_memory(16.0 * count as f64 * (supports.len() + at.len()) as f64, "interpolation")?;
        self.spend(supports.iter().map(|support| Vandermonde::nanoseconds(support.len())).sum())?;
        // With the most terms, about one point in 30 gives them distinct values.
        let (ratios, systems) = 'draw: loop {
            let (ratios, mut systems) = (field.draw_many(at.len(), &mut self.random), HashMap::new());
            for support in supports {
                if let Entry::Vacant(entry) = systems.entry(support) {
                    let Some(system) = Vandermonde::new(field, support, &ratios, control)? else {
                        continue 'draw;
                    };
                    entry.insert(system);
                }
            }
            break (ratios, systems);
        };
        let next =
            |powers: &Vec<u64>| Some(powers.iter().zip(&ratios).map(|(&a, &b)| field.mul(a, b)).collect());
        let fixed =
            |powers: Vec<u64>| powers.into_iter().zip(at).map(|(power, at)| at.unwrap_or(power)).collect();
        let points = std::iter::successors(Some(ratios.clone()), next).take(count).map(fixed).collect();
        let values = self.sample(image, points)?;
        let nanoseconds = supports.len() as f64 * Vandermonde::nanoseconds(count);
        let solved = control.map(supports.iter().enumerate(), nanoseconds, |(index, support)| {
            systems[support].solve(field, &values.iter().map(|row| row[index]).collect::<Vec<_>>(), control)
        })?;
        solved.into_iter().collect::<Option<_>>().ok_or(StepError::Unlucky("a term was missed"))
    }
}

fn too_high() -> Error {
    Error::limit(format!("the answer has a degree above the limit of {MOST_DEGREE}"))
}

/// Refuses a polynomial that has `known` terms in the first variables and `candidates` with the next, if it is
/// going to have too many. The lengths are one more than its degrees: in all variables, and in each.
fn check_size(
    known: usize,
    candidates: usize,
    total: usize,
    (done, rest): (&[usize], &[usize]),
) -> Result<()> {
    // The logarithm of the number of monomials within those degrees.
    let dense = |lengths: &[usize]| {
        let present = lengths.iter().filter(|&&length| length > 1);
        let simplex = (1..=present.clone().count()).map(|k| ((total + k - 1) as f64 / k as f64).ln());
        simplex.sum::<f64>().min(present.map(|&length| (length as f64).ln()).sum())
    };
    let density = if known > 1 { (known as f64).ln() / dense(done) } else { 1.0 };
    let estimate = (density * dense(&[done, rest].concat())).exp();
    if candidates <= MOST_TERMS && (known < TELLING_TERMS || estimate <= 20.0 * MOST_TERMS as f64) {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the answer has a polynomial of degree {} with an estimated {:.1e} terms, and the limit is {MOST_TERMS}",
        total - 1,
        estimate.max(candidates as f64)
    )))
}
