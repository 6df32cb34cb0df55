//! One member of a family, by substitution.

use algebra::Expr;
use algebra::multivariate::{substituted, text};
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::Random;
use model::problem::by_parameter;
use model::{Certainty, Completeness, Evidence, Extent, Polynomial, Solution};
use num_rational::BigRational;
use rand::SeedableRng;
use runtime::message::quoted;
use runtime::{Control, Error, Options, Result};

use super::Family;
use super::generic::without_factors;

/// One prime can show that w is squarefree. If so many do not, the values count as exceptional.
const PRIMES: usize = 4;

impl Family {
    /// The member with these values of all parameters, without solving again. Exceptional values are an input error,
    /// which says why. [`Self::solution`] then gives an ordinary result.
    pub fn at(&self, values: &[(impl AsRef<str>, BigRational)], options: &Options) -> Result<Self> {
        Control::run(options, |control| {
            let mut values = by_parameter(&self.parameters, values)?;
            let value = |name: &String| {
                values
                    .remove(name.as_str())
                    .ok_or_else(|| Error::input(format!("the parameter {} needs a value", quoted(name))))
            };
            self.member(&self.parameters.iter().map(value).collect::<Result<Vec<_>>>()?, control)?.map_err(
                |why| {
                    Error::input(format!(
                        "these values are exceptional, since {why}; solve the problem itself at them"
                    ))
                },
            )
        })
    }

    /// The member, or else why the values are exceptional.
    pub(super) fn member(
        &self,
        values: &[RBig],
        control: &Control,
    ) -> Result<std::result::Result<Self, String>> {
        if let Some(zero) = substituted(&self.exceptional, values, control)?.iter().position(Expr::is_zero) {
            let factor = text(&self.exceptional[zero], &self.parameters, true);
            return Ok(Err(format!("{} vanishes", quoted(&factor))));
        }
        let (count, mut list) = (self.point_count(), self.v.concat());
        list.extend(self.w.iter().cloned());
        let list = substituted(&list, values, control)?;
        if list.last().is_none_or(Expr::is_zero) {
            return Ok(Err("w loses its degree".to_owned()));
        }
        let mut list = without_factors(list, &[], control)?.into_iter();
        let class = |(multiplicity, w): &(usize, Vec<Expr>)| {
            Ok((*multiplicity, without_factors(substituted(w, values, control)?, &[], control)?))
        };
        let member = Self {
            variables: self.variables.clone(),
            parameters: Vec::new(),
            radicals: self.radicals.clone(),
            linear_form: self.linear_form.clone(),
            v: self.v.iter().map(|_| list.by_ref().take(count).collect()).collect(),
            w: list.collect(),
            classes: self.classes.iter().map(class).collect::<Result<_>>()?,
            exceptional: Vec::new(),
            covers_multiple_roots: true,
            certainty: if self.covers_further_points { self.certainty } else { Certainty::Unproved },
            ..*self
        };
        Ok(if member.is_squarefree(control)? { Ok(member) } else { Err("w has a multiple root".to_owned()) })
    }

    /// Whether a random member modulo a prime shows it.
    pub(super) fn is_squarefree(&self, control: &Control) -> Result<bool> {
        let mut random = Random::seed_from_u64(0);
        for _ in 0..PRIMES {
            let (field, symbols) = self.symbol_space(control).draw(&mut random)?;
            if self.modulo(field.prime()).member(&symbols, control)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A family without parameters and constants, as an ordinary result.
    pub fn solution(&self) -> Option<Solution> {
        let polynomial = |list: &Vec<Expr>| {
            list.iter().map(Expr::as_constant).collect::<Option<Vec<IBig>>>().map(Polynomial::new)
        };
        let class = |(multiplicity, w): &(usize, Vec<Expr>)| Some((*multiplicity, polynomial(w)?));
        let is_known = self.certainty > Certainty::Unproved;
        self.symbols().is_empty().then_some(())?;
        Some(Solution {
            linear_form: self.linear_form.clone(),
            w: polynomial(&self.w)?,
            v: self.v.iter().map(polynomial).collect::<Option<_>>()?,
            multiplicities: self.classes.iter().map(class).collect::<Option<_>>()?,
            points: self.points,
            completeness: if is_known { Completeness::Confirmed } else { Completeness::Conditional },
            evidence: Evidence { certainty: self.certainty, extent: Extent::Unknown },
            ..Solution::empty(&self.variables, 0)
        })
    }
}
