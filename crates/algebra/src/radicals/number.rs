//! Exact arithmetic in a tower that grows with each new root.

use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::{content, gcd, lcm};
use kernels::{Rationals, matrix};
use runtime::{Control, Error, Result};

use super::{MOST_DEGREE, Radical, Radicals};
use crate::Expr;
use crate::integer_polynomial::exact_quotient;
use crate::sparse::{Atom, Monomial, quotient, term};

/// The atom of I while the tower still grows.
const I: Atom = Atom::MAX;
/// Powers of the integers below this are taken out of a root.
const SMALL_FACTORS: u32 = 1000;

/// A polynomial in the generators, below their degrees, over a positive integer; in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    pub above: Expr,
    pub below: IBig,
}

impl Number {
    pub fn rational(value: &RBig) -> Self {
        Self { above: Expr::constant(value.numerator().clone()), below: value.denominator().clone().into() }
    }

    fn of(above: Expr) -> Self {
        Self { above, below: IBig::ONE }
    }

    pub fn negated(&self) -> Self {
        Self { above: self.above.map_coefficients(|it| -it), below: self.below.clone() }
    }

    pub fn is_real(&self) -> bool {
        self.parts()[1].above.is_zero()
    }

    /// The real and the imaginary part, perhaps not in lowest terms.
    fn parts(&self) -> [Self; 2] {
        [false, true].map(|is_imaginary| {
            let terms = self.above.terms().filter(|term| term.0.contains(&(I, 1)) == is_imaginary);
            Self {
                above: terms.map(|it| (quotient(it.0, &[(I, 1)]), it.1.clone())).collect(),
                below: self.below.clone(),
            }
        })
    }
}

pub struct Tower<'a> {
    /// The real generators.
    pub(super) radicals: Radicals,
    control: &'a Control,
}

impl<'a> Tower<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { radicals: Radicals::default(), control }
    }

    /// The least part of the tower that has these numbers, which are rewritten in its generators.
    pub fn finish(self, mut numbers: Vec<&mut Number>) -> Radicals {
        let atoms = |it: &Expr| it.terms().flat_map(|term| term.0).map(|factor| factor.0).collect::<Vec<_>>();
        let mut used: std::collections::BTreeSet<Atom> =
            numbers.iter().flat_map(|it| atoms(&it.above)).collect();
        for (atom, radical) in self.radicals.0.iter().enumerate().rev() {
            if used.contains(&(atom as Atom)) {
                used.extend(atoms(&radical.power));
            }
        }
        let renamed = |it: &Expr| -> Expr {
            let monomial =
                |it: &Monomial| it.iter().map(|it| (used.range(..it.0).count() as Atom, it.1)).collect();
            it.terms().map(|term| (monomial(term.0), term.1.clone())).collect()
        };
        numbers.iter_mut().for_each(|number| number.above = renamed(&number.above));
        let radical = |&atom: &Atom| match self.radicals.0.get(atom as usize) {
            Some(radical) => Radical { power: renamed(&radical.power), ..radical.clone() },
            None => Radical::imaginary_unit(),
        };
        Radicals(used.iter().map(radical).collect())
    }

    /// The quotient of any polynomial in the generators by an integer that is not zero.
    pub(super) fn number(&self, above: Expr, below: IBig) -> Result<Number> {
        let above = self.reduced(above)?;
        let common = gcd(&content(above.terms().map(|term| term.1), self.control)?, &below) * below.signum();
        Ok(match above.is_zero() {
            true => Number::of(above),
            false => Number { above: above.map_coefficients(|it| it / &common), below: below / common },
        })
    }

    fn reduced(&self, mut polynomial: Expr) -> Result<Expr> {
        let unit = Radical::imaginary_unit();
        for (atom, radical) in
            self.radicals.0.iter().enumerate().map(|it| (it.0 as Atom, it.1)).chain([(I, &unit)]).rev()
        {
            let is_high =
                |monomial: &Monomial| monomial.iter().any(|it| it.0 == atom && it.1 >= radical.degree);
            // Each round lowers the degree in this generator.
            while polynomial.terms().any(|term| is_high(term.0)) {
                self.control.check()?;
                let (high, low): (Vec<_>, Vec<_>) =
                    polynomial.terms().map(|it| (it.0.clone(), it.1.clone())).partition(|it| is_high(&it.0));
                let lowered: Expr =
                    high.into_iter().map(|it| (quotient(&it.0, &[(atom, radical.degree)]), it.1)).collect();
                polynomial = lowered.expanded_product(&radical.power)?;
                polynomial.add_multiple(&IBig::ONE, &low.into_iter().collect())?;
            }
        }
        Ok(polynomial)
    }

    pub fn add(&self, a: &Number, b: &Number) -> Result<Number> {
        let mut sum = a.above.scaled(&b.below)?;
        sum.add_multiple(&a.below, &b.above)?;
        self.number(sum, &a.below * &b.below)
    }

    pub fn mul(&self, a: &Number, b: &Number) -> Result<Number> {
        self.number(a.above.expanded_product(&b.above)?, kernels::big::bounded_product(&a.below, &b.below)?)
    }

    pub fn pow(&self, a: &Number, exponent: u32) -> Result<Number> {
        (0..exponent.ilog2()).rev().try_fold(a.clone(), |power, bit| {
            let square = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { Ok(square) }
        })
    }

    fn squared_size(&self, a: &Number) -> Result<Number> {
        let [real, imaginary] = a.parts();
        self.add(&self.mul(&real, &real)?, &self.mul(&imaginary, &imaginary)?)
    }

    pub fn abs(&mut self, a: &Number) -> Result<Number> {
        match a.is_real() {
            true => Ok(if self.is_negative(a)? { a.negated() } else { a.clone() }),
            false => self.real_root(&self.squared_size(a)?, 2),
        }
    }

    pub fn reciprocal(&self, a: &Number) -> Result<Number> {
        if !a.is_real() {
            let [real, imaginary] = a.parts();
            return self
                .mul(&self.complex(&real, &imaginary.negated())?, &self.reciprocal(&self.squared_size(a)?)?);
        }
        let basis = self.radicals.basis();
        let multiple =
            |monomial: &Monomial| self.reduced(a.above.expanded_product(&term(monomial.clone(), IBig::ONE))?);
        let multiples: Vec<Expr> = basis.iter().map(multiple).collect::<Result<_>>()?;
        let found = self.combination(&multiples, &Expr::constant(a.below.clone()))?;
        let (weights, below) = found.ok_or_else(|| Error::input("division by zero"))?;
        self.number(basis.into_iter().zip(weights).collect(), below)
    }

    fn complex(&self, real: &Number, imaginary: &Number) -> Result<Number> {
        self.add(real, &self.mul(imaginary, &Number::of(Expr::atom(I)))?)
    }

    /// For a real number.
    fn is_negative(&self, a: &Number) -> Result<bool> {
        Ok(!a.above.is_zero() && !self.radicals.is_positive(&a.above, self.control)?)
    }

    /// The real root of a real number, where the degree is odd or the number is not negative.
    pub fn real_root(&mut self, a: &Number, degree: u32) -> Result<Number> {
        if a.above.is_zero() {
            return Ok(a.clone());
        }
        let sign = if self.is_negative(a)? { IBig::NEG_ONE } else { IBig::ONE };
        let (mut a, mut degree) = (self.number(a.above.scaled(&sign)?, a.below.clone())?, degree);
        for p in (2..=degree).filter(|&p| (2..p).all(|divisor| p % divisor != 0)) {
            while degree % p == 0
                && let Some(root) = self.root_inside(&self.cleared(&a, p)?, p)?
            {
                (a, degree) = (self.number(root.above, root.below * a.below)?, degree / p);
            }
        }
        if degree == 1 {
            return self.number(a.above.scaled(&sign)?, a.below);
        }
        self.check_degree(degree, MOST_DEGREE)?;
        let power = self.cleared(&a, degree)?;
        let (mut common, mut outside, mut inside) =
            (content(power.terms().map(|it| it.1), self.control)?, sign, IBig::ONE);
        for small in 2..SMALL_FACTORS {
            let small_power = IBig::from(small).pow(degree as usize);
            while (&common % &small_power).is_zero() {
                self.control.check()?;
                (common, outside, inside) = (common / &small_power, outside * small, inside * &small_power);
            }
        }
        let atom = self.radicals.0.len() as Atom;
        self.radicals.push(degree, power.map_coefficients(|it| it / &inside));
        self.number(term(vec![(atom, 1)], outside), a.below)
    }

    /// The principal root, except that an odd root of a negative rational number is real.
    pub fn root(&mut self, a: &Number, degree: u32) -> Result<Number> {
        let is_plain = a.is_real() && !self.is_negative(a)?;
        if is_plain || degree % 2 == 1 && a.above.as_constant().is_some() {
            return self.real_root(a, degree);
        }
        if !degree.is_power_of_two() {
            return Err(Error::input(
                "of a negative or complex number, only square roots and their square roots are read; \
                 cbrt gives a real cube root, and any other needs a variable with its equation",
            ));
        }
        (0..degree.ilog2()).try_fold(a.clone(), |a, _| {
            let ([real, imaginary], size) = (a.parts(), self.abs(&a)?);
            let [sum, difference] = [real.clone(), real.negated()].map(|it| self.add(&size, &it));
            let [sum, difference] = [sum?, difference?].map(|it| self.number(it.above, 2 * it.below));
            let (x, y) = (self.real_root(&sum?, 2)?, self.real_root(&difference?, 2)?);
            self.complex(&x, &if self.is_negative(&imaginary)? { y.negated() } else { y })
        })
    }

    /// The number times the power of its denominator.
    fn cleared(&self, a: &Number, power: u32) -> Result<Expr> {
        (1..power).try_fold(a.above.clone(), |product, _| product.scaled(&a.below))
    }

    fn check_degree(&self, step: u32, most: usize) -> Result<()> {
        match self.radicals.degree() * step as usize {
            degree if degree > most => Err(Error::limit(format!(
                "the roots of numbers generate a field of degree {degree}, and the limit is {MOST_DEGREE}; \
                 write decimals for some of them"
            ))),
            _ => Ok(()),
        }
    }

    /// The positive p-th root of a positive number, if the field has it. Then X^p − a has a linear factor, which
    /// shows in the minimal polynomial of a primitive element of the algebra modulo that binomial (Trager, 1976).
    fn root_inside(&self, a: &Expr, p: u32) -> Result<Option<Number>> {
        if let Some(integer) = a.as_constant() {
            let root = integer.nth_root(p as usize);
            if root.pow(p as usize) == integer {
                return Ok(Some(Number::of(Expr::constant(root))));
            }
        }
        if self.radicals.shows_no_power(a, p, self.control)? {
            return Ok(None);
        }
        self.check_degree(p, 2 * MOST_DEGREE)?;
        let (x, mut algebra) =
            (self.radicals.0.len() as Atom, Tower { radicals: self.radicals.clone(), ..*self });
        algebra.radicals.push(p, a.clone());
        // Only finitely many weights fail to give a primitive element.
        let mut weight = IBig::ZERO;
        let (powers, minimal) = loop {
            weight += 1;
            let element: Expr = (0..=x).map(|atom| (vec![(atom, 1)], weight.pow(atom as usize))).collect();
            let mut powers = vec![Expr::constant(IBig::ONE)];
            for last in 0..algebra.radicals.degree() {
                powers.push(algebra.reduced(powers[last].expanded_product(&element)?)?);
            }
            let highest = powers.pop().expect("it was pushed");
            if let Some((lower, leading)) = algebra.combination(&powers, &highest)? {
                break (powers, lower.into_iter().map(|it| -it).chain([leading]).collect::<Vec<_>>());
            }
        };
        let factors = crate::factor::irreducible_factors(&minimal, self.control)?;
        let Some(linear) = factors.iter().find(|it| it.len() == self.radicals.degree() + 1) else {
            return Ok(None);
        };
        // The cofactor is a multiple of X^(p−1) + root·X^(p−2) + ….
        let mut cofactor = Expr::default();
        for (weight, power) in exact_quotient(&minimal, linear, self.control)?.iter().flatten().zip(&powers) {
            cofactor.add_multiple(weight, power)?;
        }
        let [second, first] = [p - 2, p - 1].map(|degree| {
            let of_degree =
                |it: &(&Monomial, _)| it.0.iter().find(|it| it.0 == x).map_or(0, |it| it.1) == degree;
            Number::of(
                cofactor
                    .terms()
                    .filter(of_degree)
                    .map(|it| (quotient(it.0, &[(x, degree)]), it.1.clone()))
                    .collect(),
            )
        });
        let root = self.mul(&second, &self.reciprocal(&first)?)?;
        Ok(Some(if self.is_negative(&root)? { root.negated() } else { root }))
    }

    /// The target in terms of as many elements as the field's degree, over a common denominator; `None` unless they
    /// are a basis.
    fn combination(&self, elements: &[Expr], target: &Expr) -> Result<Option<(Vec<IBig>, IBig)>> {
        let entry = |it: &Expr, monomial: &Monomial| {
            crate::division::coefficient(it, monomial).cloned().unwrap_or_default().into()
        };
        let row =
            |monomial: &Monomial| elements.iter().chain([target]).map(|it| entry(it, monomial)).collect();
        let (mut rows, size): (Vec<Vec<RBig>>, _) =
            (self.radicals.basis().iter().map(row).collect(), elements.len());
        if matrix::row_reduce(&Rationals, &mut rows, size, self.control)?.len() < size {
            return Ok(None);
        }
        let weights: Vec<RBig> =
            rows.iter().enumerate().map(|(index, row)| &row[size] / &row[index]).collect();
        let below =
            weights.iter().try_fold(IBig::ONE, |common, it| lcm(&common, it.denominator().as_ibig()))?;
        Ok(Some((weights.iter().map(|it| it.numerator() * (&below / it.denominator())).collect(), below)))
    }
}
