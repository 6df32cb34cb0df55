//! Factoring over Z in several variables, after Kaltofen and Trager (1990).
//!
//! On a random line the irreducible factors stay irreducible, by Hilbert's theorem. Hensel lifting in the plane
//! through that line and a point gives a factor's value there, and interpolation gives its terms. Division then
//! proves that it is a factor, and the line that it is irreducible.

use dashu_int::IBig;
use kernels::{Field, Poly, Prime, poly};
use rand::RngExt;
use runtime::{Control, Result, StepError, StepResult};

use super::{exact_quotient, height, ordered, primitive, total_degree, variable_count};
use crate::Expr;
use crate::interpolation::{BlackBox, Evaluator, Interpolation};

/// An integer times powers of distinct polynomials, each without an integer factor and with a positive first term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factored {
    pub unit: IBig,
    pub factors: Vec<(Expr, u32)>,
}

impl Factored {
    /// With the powers of the variables and of the `known` irreducible polynomials taken out. The last factor is
    /// what remains, unless that is 1; the flag says whether there is one.
    pub fn by_trial(polynomial: &Expr, known: &[Expr], control: &Control) -> Result<(Self, bool)> {
        if polynomial.is_zero() {
            return Ok((Self { unit: IBig::ZERO, factors: Vec::new() }, false));
        }
        let ((unit, rest), mut factors) = (primitive(polynomial, control)?, Vec::new());
        let mut common = rest.terms().next().map(|term| term.0.clone()).unwrap_or_default();
        for (monomial, _) in rest.terms() {
            common.retain_mut(|(atom, exponent)| {
                *exponent = monomial.iter().find(|it| it.0 == *atom).map_or(0, |it| it.1.min(*exponent));
                *exponent > 0
            });
        }
        factors.extend(common.iter().map(|&(atom, exponent)| (Expr::atom(atom), exponent)));
        let mut rest: Expr =
            rest.terms().map(|it| (crate::sparse::quotient(it.0, &common), it.1.clone())).collect();
        for divisor in known {
            let mut exponent = 0;
            while let Some(quotient) = exact_quotient(&rest, divisor, control)? {
                (rest, exponent) = (quotient, exponent + 1);
            }
            factors.extend((exponent > 0).then(|| (divisor.clone(), exponent)));
        }
        let has_rest = rest.as_constant().is_none();
        factors.extend(has_rest.then_some((rest, 1)));
        Ok((Self { unit, factors }, has_rest))
    }

    /// By degree, then by length, then by terms.
    pub fn sort_key(factor: &Expr) -> impl Ord + use<> {
        let terms: Vec<_> = ordered(factor, variable_count(factor)).into_iter().rev().collect();
        (
            total_degree(factor),
            terms.len(),
            terms.into_iter().map(|it| (std::cmp::Reverse(it.0), it.1)).collect::<Vec<_>>(),
        )
    }
}

/// The irreducible factors, in the order of [`Factored::sort_key`]. The `known` irreducible polynomials, in the form
/// of such factors, are tried first.
pub fn factor(polynomial: &Expr, known: &[Expr], work: &mut Interpolation) -> Result<Factored> {
    let (mut found, has_rest) = Factored::by_trial(polynomial, known, work.control)?;
    if let Some((rest, _)) = found.factors.pop_if(|_| has_rest) {
        let mut bits = 4;
        found.factors.extend(work.repeat(|work| {
            bits += 6;
            split(&rest, bits, work)
        })?);
    }
    found.factors.sort_by_cached_key(|it| Factored::sort_key(&it.0));
    Ok(found)
}

/// The factors of a primitive polynomial, by a line whose coefficients have so many bits.
fn split(polynomial: &Expr, bits: u32, work: &mut Interpolation) -> StepResult<Vec<(Expr, u32)>> {
    let (control, degree, variables) = (work.control, total_degree(polynomial), variable_count(polynomial));
    let size = degree as f64 * (height(polynomial) as f64 + f64::from(bits) * degree as f64);
    work.spend(size * (200.0 + polynomial.terms().len() as f64 / 20.0) + (degree as f64).powi(3))?;
    let mut atoms = polynomial.terms().flat_map(|term| term.0).map(|factor| factor.0);
    if atoms.all(|atom| atom as usize + 1 == variables) {
        let mut coefficients = vec![IBig::ZERO; degree + 1];
        polynomial.terms().for_each(|it| coefficients[crate::sparse::degree(it.0) as usize] = it.1.clone());
        let monomial = |exponent| Vec::from_iter((exponent > 0).then_some((variables as u32 - 1, exponent)));
        let sparse = |(factor, exponent): (Vec<IBig>, usize)| {
            ((0..).map(monomial).zip(factor).collect(), exponent as u32)
        };
        return Ok(crate::factor::factor(&coefficients, control)?.into_iter().map(sparse).collect());
    }
    let mut draw = || IBig::from(work.random.random_range(-1i64 << bits..1 << bits));
    let line: Vec<[IBig; 2]> = (0..variables).map(|_| [draw(), draw()]).collect();
    let image = on_line(polynomial, &line, control)?;
    if image.len() <= degree || image[degree].is_zero() || image[0].is_zero() {
        return Err(StepError::Unlucky("a polynomial lost its first or last term on a random line"));
    }
    // The last factor needs no interpolation if it is simple.
    let mut images = crate::factor::factor(&image, control)?;
    images.sort_by_key(|(factor, exponent)| (*exponent == 1, factor.len()));
    let last = images.pop_if(|image| image.1 == 1);
    let (mut rest, mut factors) = (polynomial.clone(), Vec::new());
    for (image, exponent) in images {
        let terms = Horner::new(&rest, variables);
        let modulo = |prime| Plane::evaluator(&terms, &line, (&image, exponent), prime, control);
        let nanoseconds =
            (image.len() * total_degree(&rest)) as f64 * (4 * terms.0.len() + 50 * image.len()) as f64;
        let found = work.polynomials(BlackBox { variables, nanoseconds, modulo: &modulo })?;
        let found = primitive(&found[0], control)?.1;
        for _ in 0..exponent {
            let quotient =
                (total_degree(&found) + 1 == image.len()).then(|| exact_quotient(&rest, &found, control));
            rest = quotient
                .transpose()?
                .flatten()
                .ok_or(StepError::Unlucky("a factor split on a random line"))?;
        }
        factors.push((found, exponent as u32));
    }
    // A factor that was found is a multiple of its image on the line, so what is left has the last image.
    factors.extend(last.map(|_| (rest, 1)));
    Ok(factors)
}

/// The polynomial at the points base + X·direction.
fn on_line(polynomial: &Expr, line: &[[IBig; 2]], control: &Control) -> Result<Vec<IBig>> {
    let add = |sum: &mut Vec<IBig>, other: &[IBig]| {
        sum.resize(sum.len().max(other.len()), IBig::ZERO);
        sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += other);
    };
    let times = |value: &mut Vec<IBig>, variable: usize| {
        let [base, direction] = &line[variable];
        let shifted = std::iter::once(IBig::ZERO).chain(value.iter().map(|it| it * direction)).collect();
        let scaled: Vec<IBig> = std::mem::replace(value, shifted).into_iter().map(|it| it * base).collect();
        add(value, &scaled);
    };
    let terms = Horner::new(polynomial, line.len());
    terms.evaluate(
        |position| vec![terms.0[position].1.clone()],
        times,
        |sum, other| add(sum, &other),
        control,
    )
}

/// Exponents and coefficients in decreasing lexicographic order, for Horner's rule in one variable after another.
struct Horner(Vec<(Vec<u32>, IBig)>);

impl Horner {
    fn new(polynomial: &Expr, variables: usize) -> Self {
        let mut terms: Vec<_> =
            ordered(polynomial, variables).into_iter().map(|it| (it.0[1..].to_vec(), it.1)).collect();
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        Self(terms)
    }

    /// The value in a ring whose default element is zero, and which can multiply by a variable.
    fn evaluate<T: Default>(
        &self,
        coefficient: impl Fn(usize) -> T,
        times: impl Fn(&mut T, usize),
        add: impl Fn(&mut T, T),
        control: &Control,
    ) -> Result<T> {
        let variables = self.0[0].0.len();
        let mut sums: Vec<T> = (0..variables).map(|_| T::default()).collect();
        for (position, (exponents, _)) in self.0.iter().enumerate() {
            control.check()?;
            let next = self.0.get(position + 1).map(|next| &next.0);
            let outer =
                next.and_then(|next| (0..variables).find(|&it| next[it] != exponents[it])).unwrap_or(0);
            let mut value = coefficient(position);
            for variable in (outer..variables).rev() {
                add(&mut sums[variable], value);
                let kept = next.filter(|_| variable == outer).map_or(0, |next| next[variable]);
                (kept..exponents[variable]).for_each(|_| times(&mut sums[variable], variable));
                value = if variable > outer { std::mem::take(&mut sums[variable]) } else { T::default() };
            }
        }
        Ok(sums.swap_remove(0))
    }
}

/// A polynomial modulo a prime on the planes base + X·direction + Y·(point − base). At Y = 0 it is A·B, where A is
/// the power of one factor.
struct Plane<'a> {
    field: Field,
    terms: &'a Horner,
    coefficients: Vec<u64>,
    line: Vec<[u64; 2]>,
    /// The factor's degree, and its exponent in A.
    degree: usize,
    exponent: u64,
    a: Poly,
    b: Poly,
    /// Of B, modulo A.
    inverse: Poly,
}

impl<'a> Plane<'a> {
    /// The factor at a point, over its value at the base. `None` for a prime that is bad for A and B.
    fn evaluator(
        terms: &'a Horner,
        line: &[[IBig; 2]],
        (image, exponent): (&[IBig], usize),
        prime: Prime,
        control: &Control,
    ) -> Result<Option<Evaluator<'a>>> {
        let (field, factor) = (Field::new(prime), prime.integers(image));
        let a = (0..exponent).try_fold(vec![1], |power, _| poly::mul(&field, &power, &factor))?;
        let mut plane = Self {
            coefficients: terms.0.iter().map(|term| prime.integer(&term.1)).collect(),
            line: line.iter().map(|pair| pair.each_ref().map(|it| prime.integer(it))).collect(),
            degree: image.len() - 1,
            exponent: exponent as u64,
            b: Vec::new(),
            inverse: Vec::new(),
            field,
            terms,
            a,
        };
        if factor[0] == 0 || factor[plane.degree] == 0 {
            return Ok(None);
        }
        let on_line = plane.series(&vec![0; line.len()], control)?.swap_remove(0);
        plane.b = poly::divide(&plane.field, &on_line, &plane.a)?.0;
        let reduced = poly::divide(&plane.field, &plane.b, &plane.a)?.1;
        let Ok(inverse) = poly::inverse_modulo(&plane.field, &reduced, &plane.a, control)? else {
            return Ok(None);
        };
        plane.inverse = inverse;
        Ok(Some(Box::new(move |point, control| Ok(Some(vec![plane.value(point, control)?])))))
    }

    /// The coefficients of the powers of Y up to the factor's degree.
    fn series(&self, point: &[u64], control: &Control) -> Result<Vec<Poly>> {
        let prime = self.field.prime();
        let times = |value: &mut Vec<Poly>, variable: usize| {
            let [base, direction] = self.line[variable];
            value.resize((value.len() + 1).min(self.degree + 1), Vec::new());
            for order in (0..value.len()).rev() {
                let (lower, row) = value.split_at_mut(order);
                let (row, mut previous) = (&mut row[0], 0);
                row.push(0);
                for entry in row.iter_mut() {
                    let shifted = prime.mul(std::mem::replace(&mut previous, *entry), direction);
                    *entry = prime.add(prime.mul(*entry, base), shifted);
                }
                let lower = lower.last().map_or(&[][..], |lower| lower);
                poly::add_multiple(prime, row, prime.sub(point[variable], base), lower);
            }
        };
        let add = |sum: &mut Vec<Poly>, other: Vec<Poly>| {
            sum.resize(sum.len().max(other.len()), Vec::new());
            sum.iter_mut().zip(other).for_each(|(sum, other)| poly::add_multiple(prime, sum, 1, &other));
        };
        let series =
            self.terms.evaluate(|position| vec![vec![self.coefficients[position]]], times, add, control)?;
        Ok(series.into_iter().map(poly::trimmed).collect())
    }

    fn value(&self, point: &[u64], control: &Control) -> Result<u64> {
        let (field, prime) = (&self.field, self.field.prime());
        let (mut a, mut b) = (vec![self.a.clone()], vec![self.b.clone()]);
        for mut error in self.series(point, control)?.into_iter().skip(1) {
            control.check()?;
            for (a, b) in a[1..].iter().zip(b[1..].iter().rev()) {
                error = poly::sub(prime, &error, &poly::mul(field, a, b)?);
            }
            let next = poly::divide(field, &poly::mul(field, &error, &self.inverse)?, &self.a)?.1;
            b.push(
                poly::divide(field, &poly::sub(prime, &error, &poly::mul(field, &next, &self.b)?), &self.a)?
                    .0,
            );
            a.push(next);
        }
        // At X = 0 the factor is the root g of A, with A′·g = exponent·A·g′.
        let a: Vec<u64> = a.iter().map(|it| it.first().copied().unwrap_or(0)).collect();
        let mut root = vec![1];
        for k in 1..a.len() as u64 {
            let term = |j: u64| {
                let weight = prime.sub(j, prime.mul(self.exponent, k - j));
                prime.mul(weight, prime.mul(a[j as usize], root[(k - j) as usize]))
            };
            let sum = (1..=k).map(term).fold(0, |sum, term| prime.add(sum, term));
            root.push(prime.mul(sum, prime.inverse(prime.mul(prime.mul(self.exponent, k), a[0]))));
        }
        Ok(poly::evaluate(prime, &root, 1))
    }
}
