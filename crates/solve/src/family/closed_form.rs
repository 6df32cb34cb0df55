//! The points of a family as formulas: those at the factors of w of degree 1 and 2, as x = A ± B·sqrt(R).

use algebra::Expr;
use algebra::interpolation::{Evaluator, Interpolation};
use algebra::multivariate::{Factored, Residues, factor, quotient_text, total_degree};
use algebra::sparse::{Monomial, product};
use dashu_int::IBig;
use kernels::{Poly, Prime, poly};
use runtime::{Control, Options, Result};

use super::Family;
use super::exceptional::optional;

/// The estimated work for one class, beyond which its points get no formula.
const NANOSECONDS: f64 = 2e9;
/// Squares of the integers below this are taken out of a root.
const SMALL_FACTORS: u32 = 1000;

/// One point of a family, solved and factored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClosedForm {
    /// One text for each variable, such as `(c*e - b*f)/(a*e - b*d)`. All `sqrt` of one point are the same root.
    pub coordinates: Vec<String>,
    /// That of the point.
    pub multiplicity: usize,
    /// The coordinates in the notation of `Family::postfix`.
    #[doc(hidden)]
    pub postfix: Vec<String>,
}

impl Family {
    /// The points that are rational functions of the parameters and constants, or need one square root. Others are
    /// left out, and so are any whose formulas would be very long.
    pub fn closed_forms(&self, options: &Options) -> Result<Vec<ClosedForm>> {
        Control::run(options, |control| {
            let mut forms = Vec::new();
            for (multiplicity, w) in &self.classes {
                let work = &mut Interpolation::new(options.seed, NANOSECONDS, control);
                let factors = optional(self.factors_in_t(w, work), control)?.unwrap_or_default();
                for factor in factors.into_iter().filter(|factor| factor.len() <= 3) {
                    forms.extend(
                        optional(self.solved(&factor, *multiplicity, work), control)?.unwrap_or_default(),
                    );
                }
            }
            Ok(forms)
        })
    }

    /// The irreducible factors that have t, with the constants as if they were parameters.
    pub(super) fn factors_in_t(&self, w: &[Expr], work: &mut Interpolation) -> Result<Vec<Vec<Expr>>> {
        let t = self.symbols().len() as u32;
        let term = |monomial: &Monomial, power| {
            if power > 0 { product(monomial, &[(t, power)]) } else { monomial.clone() }
        };
        let terms = w
            .iter()
            .zip(0..)
            .flat_map(|(it, power)| it.terms().map(move |it| (term(it.0, power), it.1.clone())));
        let coefficients = |(factor, _): (Expr, u32)| {
            let mut list = Vec::new();
            for (monomial, coefficient) in factor.terms() {
                let mut monomial = monomial.clone();
                let power = monomial.pop_if(|it| it.0 == t).map_or(0, |it| it.1 as usize);
                list.resize(list.len().max(power + 1), Expr::default());
                list[power].add_term(monomial, coefficient.clone());
            }
            list
        };
        let factors = factor(&terms.collect(), &[], work)?.factors.into_iter().map(coefficients);
        Ok(factors.filter(|factor| factor.len() > 1).collect())
    }

    /// A rational function of the symbols, the points and the values of `polynomials`, as a numerator and a denominator.
    fn fraction(
        &self,
        polynomials: &[Expr],
        value: impl Fn(&kernels::Field, &[Poly], &[u64]) -> Result<Option<u64>> + Sync,
        work: &mut Interpolation,
    ) -> Result<[Factored; 2]> {
        let value = &value;
        let modulo = |prime: Prime| {
            let (reduced, residues) = (self.modulo(prime), Residues::new(polynomials, prime));
            Ok(Box::new(move |symbols: &[u64], control: &Control| {
                let Some((points, _)) = reduced.member(symbols, control)? else { return Ok(None) };
                Ok(value(&reduced.field, &points.coordinates, &residues.values(symbols))?
                    .map(|value| vec![1, value]))
            }) as Evaluator)
        };
        let found = self.symbol_space(work.control).numerators(&modulo, self.member_nanoseconds(), work)?;
        Ok([factor(&found[1], &self.exceptional, work)?, factor(&found[0], &self.exceptional, work)?])
    }

    /// The points at the roots of one factor. Those of t² − 2·m·t + c are m ± sqrt(m² − c).
    fn solved(
        &self,
        factor: &[Expr],
        multiplicity: usize,
        work: &mut Interpolation,
    ) -> Result<Vec<ClosedForm>> {
        let monic = |prime: Prime, values: &[u64]| {
            (values[factor.len() - 1] != 0).then(|| poly::monic(prime, &values[..factor.len()]))
        };
        let middle =
            |prime: Prime, q: &[u64]| prime.neg(prime.mul(q[q.len() - 2], prime.inverse(q.len() as u64 - 1)));
        let (mut polynomials, mut root) = (factor.to_vec(), None);
        if factor.len() == 3 {
            let square = |field: &kernels::Field, _: &[Poly], values: &[u64]| {
                Ok(monic(field.prime(), values)
                    .map(|q| field.sub(field.pow(middle(field.prime(), &q), 2), q[0])))
            };
            let (outside, inside) = square_root(self.fraction(factor, square, work)?)?;
            polynomials.extend(outside);
            root = Some(inside);
        }
        let mut names = self.symbols();
        let one = Factored { unit: IBig::ONE, factors: Vec::new() };
        names.extend(root.iter().map(|it| format!("sqrt({})", quotient_text(it, &one, &self.symbols()))));
        let mut forms =
            vec![ClosedForm { coordinates: Vec::new(), multiplicity, postfix: Vec::new() }; factor.len() - 1];
        for variable in 0..self.variables.len() {
            let mut part = |is_root: bool| {
                let value = |field: &kernels::Field, coordinates: &[Poly], values: &[u64]| {
                    let Some(q) = monic(field.prime(), values) else { return Ok(None) };
                    let linear = poly::divide(field, &coordinates[variable], &q)?.1;
                    Ok(match is_root {
                        false => Some(poly::evaluate(field.prime(), &linear, middle(field.prime(), &q))),
                        true => (values[4] != 0).then(|| {
                            field.mul(
                                field.mul(*linear.get(1).unwrap_or(&0), values[3]),
                                field.inverse(values[4]),
                            )
                        }),
                    })
                };
                self.fraction(&polynomials, value, work)
            };
            let ([above, below], irrational) = (part(false)?, root.as_ref().map(|_| part(true)).transpose()?);
            for (form, sign) in forms.iter_mut().zip([1, -1]) {
                let mut text = quotient_text(&above, &below, &names);
                let mut postfix =
                    format!("{} {} /", self.product_postfix(&above), self.product_postfix(&below));
                if let Some(([top, bottom], root)) =
                    irrational.clone().zip(root.as_ref()).filter(|it| !it.0[0].unit.is_zero())
                {
                    let mut top = Factored { unit: top.unit * sign, ..top };
                    let [first, second, radicand] = [&top, &bottom, root].map(|it| self.product_postfix(it));
                    postfix += &format!(" {first} {second} / {radicand} r2 *2 +2");
                    top.factors.push((Expr::atom(names.len() as u32 - 1), 1));
                    text = match quotient_text(&top, &bottom, &names) {
                        term if above.unit.is_zero() => term,
                        term if term.starts_with('-') => format!("{text} - {}", &term[1..]),
                        term => format!("{text} + {term}"),
                    };
                }
                form.coordinates.push(text);
                form.postfix.push(postfix);
            }
        }
        Ok(forms)
    }
}

/// A quotient as the square of a numerator over a denominator, times a product without squares.
fn square_root([above, below]: [Factored; 2]) -> Result<([Expr; 2], Factored)> {
    let (mut top, mut bottom) = (Expr::constant(IBig::ONE), Expr::constant(below.unit.clone()));
    let mut inside = Factored { unit: above.unit * below.unit, factors: Vec::new() };
    for small in 2..SMALL_FACTORS {
        while (&inside.unit % IBig::from(small * small)).is_zero() {
            (inside.unit, top) = (&inside.unit / (small * small), top.scaled(&small.into())?);
        }
    }
    for (factors, outside, round_up) in [(above.factors, &mut top, 0), (below.factors, &mut bottom, 1)] {
        for (factor, exponent) in factors {
            *outside = (0..(exponent + round_up) / 2)
                .try_fold(outside.clone(), |it, _| it.expanded_product(&factor))?;
            inside.factors.extend((exponent % 2 == 1).then_some((factor, 1)));
        }
    }
    runtime::sort::by_key(&mut inside.factors, |it| total_degree(&it.0));
    Ok(([top, bottom], inside))
}
