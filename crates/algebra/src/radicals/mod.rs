//! Number fields made of real roots and the imaginary unit.
//!
//! A field is a tower. Each step adds the positive root of X^k − a for a positive a of the field so far. Such a
//! binomial is irreducible unless a is a p-th power for a prime p that divides k (Capelli's theorem).

mod number;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use dashu_int::IBig;
use kernels::big::shifted;
use kernels::{Field, Random};
pub use number::{Number, Tower};
use rand::SeedableRng;
use runtime::message::quoted;
use runtime::{Control, Error, Result};

use crate::Expr;
use crate::ball::Ball;
use crate::factor::modular::roots;
use crate::multivariate::{Residues, height, parse_text, text};
use crate::sparse::{Monomial, product};

/// The most that the real roots of one problem may generate, as a degree over Q.
pub const MOST_DEGREE: usize = 64;

/// The number r with r^degree = power. It is positive, unless it is I.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Radical {
    pub name: String,
    pub degree: u32,
    /// In the earlier radicals, which are the atoms.
    pub power: Expr,
}

impl Radical {
    fn imaginary_unit() -> Self {
        Self { name: "I".to_owned(), degree: 2, power: Expr::constant(IBig::NEG_ONE) }
    }

    pub fn is_real(&self) -> bool {
        self.name != "I"
    }
}

/// The generators of a field, with I as the last if it is one. Their monomials below the degrees are a basis.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Radicals(pub Vec<Radical>);

impl Radicals {
    /// The field whose generators have these [`Self::names`].
    pub fn named(names: &[String], control: &Control) -> Result<Self> {
        let mut tower = Tower::new(control);
        let real = names.strip_suffix(&["I".to_owned()]).unwrap_or(names);
        for (count, name) in real.iter().enumerate() {
            let atoms: HashMap<&str, u32> = names[..count].iter().map(String::as_str).zip(0..).collect();
            let square = name.strip_prefix("sqrt(").and_then(|rest| Some((rest.strip_suffix(')')?, 2)));
            let parts = square.or_else(|| {
                let (base, degree) = name.strip_suffix(')')?.rsplit_once("^(1/")?;
                let bare = base.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
                Some((
                    bare.unwrap_or(base),
                    degree.parse().ok().filter(|degree| (3..=MOST_DEGREE as u32).contains(degree))?,
                ))
            });
            if let Some((base, degree)) = parts {
                let radicand = tower.number(parse_text(base, &atoms)?, IBig::ONE)?;
                tower.root(&radicand, degree)?;
            }
            if tower.radicals.names() != names[..=count] {
                return Err(Error::input(format!(
                    "{} is not a constant as rankdrop writes it",
                    quoted(name)
                )));
            }
        }
        tower.radicals.0.extend((real.len() < names.len()).then(Radical::imaginary_unit));
        Ok(tower.radicals)
    }

    pub fn names(&self) -> Vec<String> {
        self.0.iter().map(|radical| radical.name.clone()).collect()
    }

    pub fn is_real(&self) -> bool {
        self.0.iter().all(Radical::is_real)
    }

    /// The degree of the field over Q.
    pub fn degree(&self) -> usize {
        self.0.iter().map(|radical| radical.degree as usize).product()
    }

    /// It starts with 1.
    pub fn basis(&self) -> Vec<Monomial> {
        let mut basis = vec![Monomial::new()];
        for (radical, atom) in self.0.iter().zip(0..) {
            let lower = basis.clone();
            basis.extend(
                (1..radical.degree)
                    .flat_map(|power| lower.iter().map(move |it| product(it, &[(atom, power)]))),
            );
        }
        basis
    }

    /// The ways to give the generators values in F_p, none of them zero. The prime splits if there are as many as the
    /// degree. Neighbours differ only in the last generator, as far as they can.
    pub fn embeddings(&self, field: &Field, control: &Control) -> Result<Vec<Vec<u64>>> {
        let mut embeddings = vec![Vec::new()];
        for Radical { degree, power, .. } in &self.0 {
            let power = Residues::new([power], field.prime());
            for earlier in std::mem::take(&mut embeddings) {
                let binomial =
                    [vec![field.neg(power.values(&earlier)[0])], vec![0; *degree as usize - 1], vec![1]];
                let roots = roots(field, &binomial.concat(), control)?.into_iter().filter(|&root| root != 0);
                embeddings.extend(roots.map(|root| [&earlier[..], &[root]].concat()));
            }
        }
        Ok(embeddings)
    }

    /// Balls around the real generators, from arithmetic with so many bits.
    pub fn enclose(&self, precision: i64) -> Vec<Ball> {
        let mut balls = Vec::new();
        for Radical { degree, power, .. } in self.0.iter().filter(|radical| radical.is_real()) {
            let power = value(power, &balls, precision);
            let root = |end: Ball| {
                let scaled = shifted(&end.centre, end.exponent + precision * i64::from(*degree));
                scaled.max(IBig::ZERO).nth_root(*degree as usize)
            };
            balls.push(Ball::between(&root(power.low()), &(root(power.high()) + 1), -precision));
        }
        balls
    }

    /// Whether a polynomial in the real generators, reduced and not zero, is positive. Some precision shows it.
    fn is_positive(&self, polynomial: &Expr, control: &Control) -> Result<bool> {
        let mut precision = 64;
        loop {
            control.check()?;
            if let Some(is_positive) = value(polynomial, &self.enclose(precision), precision).is_positive() {
                return Ok(is_positive);
            }
            precision *= 2;
        }
    }

    /// Whether a prime proves that this element is no p-th power: by Hensel's lemma, an embedding into F_q extends to
    /// one into the q-adic numbers.
    fn shows_no_power(&self, element: &Expr, p: u32, control: &Control) -> Result<bool> {
        const WITNESSES: usize = 16;
        let (mut random, mut witnesses) = (Random::seed_from_u64(height(element)), 0);
        // By Chebotarev's theorem, such primes have a positive density.
        while witnesses < WITNESSES {
            control.check()?;
            let prime = kernels::Prime::random_word(&mut random);
            if prime.value() % u64::from(p) == 1 {
                let (residues, embeddings) =
                    (Residues::new([element], prime), self.embeddings(&Field::new(prime), control)?);
                if embeddings
                    .iter()
                    .any(|it| prime.pow(residues.values(it)[0], prime.value() / u64::from(p)) > 1)
                {
                    return Ok(true);
                }
                witnesses += usize::from(!embeddings.is_empty());
            }
        }
        Ok(false)
    }

    fn push(&mut self, degree: u32, power: Expr) {
        let base = text(&power, &self.names(), false);
        let name = match degree {
            2 => format!("sqrt({base})"),
            _ if power.as_constant().is_some() => format!("{base}^(1/{degree})"),
            _ => format!("({base})^(1/{degree})"),
        };
        self.0.push(Radical { name, degree, power });
    }
}

fn value(polynomial: &Expr, atoms: &[Ball], precision: i64) -> Ball {
    polynomial.terms().fold(Ball::default(), |sum, (monomial, coefficient)| {
        let factors = monomial
            .iter()
            .flat_map(|&(atom, power)| std::iter::repeat_n(&atoms[atom as usize], power as usize));
        sum.add(
            &factors.fold(Ball::exact(coefficient.clone(), 0), |term, it| term.mul(it, precision)),
            precision,
        )
    })
}
