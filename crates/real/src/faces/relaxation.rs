//! The linear relaxation of the constraints: each monomial is an unknown of its own, as in the linearization step
//! of Sherali and Tuncbilek (1992). It is exact for linear constraints, and else can only show that a set is empty.

use std::collections::{BTreeSet, HashMap};

use algebra::Expr;
use algebra::division::cancelled;
use algebra::sparse::Monomial;
use algebra::sparse::term;
use dashu_int::IBig;
use model::Problem;
use model::slp::expanded;
use runtime::{Control, Result};

use super::simplex::{Row, is_feasible};

/// A problem's constraints, multiplied out. One that is too long for that is a single unknown, as an atom beyond
/// the variables.
pub(crate) struct Relaxation {
    pub(crate) equations: Vec<Expr>,
    pub(crate) inequalities: Vec<Row>,
    /// The variables that a simple bound keeps from changing sign, and whether they are negative.
    signs: HashMap<u32, bool>,
}

impl Relaxation {
    pub(crate) fn new(problem: &Problem, control: &Control) -> Result<Self> {
        let mut outputs = problem.equations.clone();
        outputs.extend(problem.inequalities.iter().map(|inequality| inequality.polynomial));
        let opaque = |index: u32| term(vec![(problem.variables().len() as u32 + index, 1)], IBig::ONE);
        let forms = expanded(&problem.operations, &outputs, control)?.into_iter().zip(outputs);
        let mut equations: Vec<Expr> =
            forms.map(|(form, index)| form.unwrap_or_else(|| opaque(index))).collect();
        let forms = equations.split_off(problem.equations.len()).into_iter().zip(&problem.inequalities);
        let inequalities: Vec<Row> =
            forms.map(|(form, inequality)| Row { form, is_strict: inequality.is_strict }).collect();
        let signs = inequalities.iter().filter_map(|row| sign_from_bound(&row.form)).collect();
        Ok(Self { equations, inequalities, signs })
    }

    /// Whether the monomial is never positive, or never negative, on the closure of the feasible set.
    pub(crate) fn is_negative(&self, monomial: &Monomial) -> Option<bool> {
        let mut odd = monomial.iter().filter(|(_, exponent)| exponent % 2 == 1);
        odd.try_fold(false, |is_negative, (variable, _)| Some(is_negative ^ self.signs.get(variable)?))
    }

    /// A row for each monomial of `forms` whose sign is known. That for 1 is strict.
    pub(crate) fn sign_rows<'a>(&self, forms: impl Iterator<Item = &'a Expr>) -> Vec<Row> {
        let one = Monomial::new();
        let mut monomials: BTreeSet<&Monomial> = forms.flat_map(Expr::terms).map(|term| term.0).collect();
        monomials.insert(&one);
        let row = |monomial: &Monomial| {
            let sign = if self.is_negative(monomial)? { IBig::NEG_ONE } else { IBig::ONE };
            Some(Row { form: term(monomial.clone(), sign), is_strict: monomial.is_empty() })
        };
        monomials.into_iter().filter_map(row).collect()
    }

    /// The inequalities and then the signs of the monomials, with the equations eliminated. Beside them are the
    /// positions of linearly independent equations that imply the others.
    pub(crate) fn reduced(&self, control: &Control) -> Result<(Vec<Row>, Vec<usize>)> {
        let signs = self.sign_rows(self.inequalities.iter().map(|row| &row.form).chain(&self.equations));
        let equations = self.equations.iter().map(|form| Row { form: form.clone(), is_strict: false });
        let mut rows: Vec<Row> = equations.chain(self.inequalities.iter().cloned()).chain(signs).collect();
        let mut independent = Vec::new();
        for position in 0..self.equations.len() {
            if !rows[position].form.is_zero() {
                rows = eliminated(&rows, position, control)?;
                independent.push(position);
            }
        }
        Ok((rows.split_off(self.equations.len()), independent))
    }

    pub(crate) fn is_empty(&self, control: &Control) -> Result<bool> {
        Ok(!is_feasible(&self.reduced(control)?.0, control)?)
    }
}

/// The rows on the hyperplane where the one at `position`, which is not zero, vanishes: a step of Gaussian
/// elimination.
pub(crate) fn eliminated(rows: &[Row], position: usize, control: &Control) -> Result<Vec<Row>> {
    let equation = &rows[position].form;
    let (pivot, _) = equation.terms().last().expect("the row is not zero");
    rows.iter().map(|row| Ok(Row { form: cancelled(&row.form, equation, pivot, control)?, ..*row })).collect()
}

/// For a·x − b ≥ 0 with b ≥ 0: x, and whether it is negative.
fn sign_from_bound(form: &Expr) -> Option<(u32, bool)> {
    let mut terms = form.terms().filter(|(monomial, factor)| !monomial.is_empty() || **factor > IBig::ZERO);
    let ((monomial, factor), None) = (terms.next()?, terms.next()) else { return None };
    let [(variable, 1)] = monomial[..] else { return None };
    Some((variable, *factor < IBig::ZERO))
}
