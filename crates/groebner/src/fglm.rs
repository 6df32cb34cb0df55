//! From a Gröbner basis with finitely many points to those points and their multiplicities.
//!
//! If a linear form u generates the quotient A, then A = F_p[Y]/χ, where χ is the characteristic polynomial of u.
//! The variables are then polynomials in u, and the orders of the roots of χ are the multiplicities. Sparse FGLM
//! (Faugère and Mou, 2017) finds both, and proves that u generates A by the degree of what it finds.
//!
//! No form generates A if a point is fat. If most points are simple, they are taken from the minimal polynomial and
//! split off. In what is left, nilpotent elements are divided out until a form generates it (Seidenberg, 1974). That
//! form separates the points, so its characteristic polynomial still gives the multiplicities.

use kernels::linear::{Echelon, Krylov, Operator};
use kernels::{Field, Poly, Random, pade, poly};
use model::engine::ModularSolution;
use model::parametrization::{Kronecker, PointSet, forms_modulo, no_separating_form};
use model::{Certainty, Extent};
use runtime::{Error, Result, Stage};

use crate::quotient::Quotient;
use crate::{Basis, Budget, Dimension};

/// Random forms that are tried on a quotient with nilpotent elements, before the fixed list.
const RANDOM_FORMS: usize = 4;
/// Modulo a short prime, more points than this often have no separating form. Another prime is the quicker way.
const MOST_POINTS_OF_SHORT_PRIME: usize = 256;

/// For a linear form u that separates the points: its characteristic polynomial, and each variable as a numerator
/// over one denominator, all of them polynomials in u.
struct RationalUnivariate {
    chi: Poly,
    numerators: Vec<Poly>,
    denominator: Poly,
}

impl RationalUnivariate {
    fn solution(self, field: &Field, budget: &Budget) -> Result<ModularSolution> {
        let degree = (self.chi.len() - 1) as f64;
        budget.spend(degree * (degree + 200.0 * (self.numerators.len() + 4) as f64))?;
        let classes = poly::squarefree_factors(field, &self.chi, budget.control)?;
        Ok(finite(self.points(field, &radical(field, &classes)?, budget)?, classes))
    }

    /// Those at the roots of a squarefree factor of χ.
    fn points(&self, field: &Field, w: &[u64], budget: &Budget) -> Result<PointSet> {
        PointSet::from_quotients(field, w, &self.numerators, &self.denominator, budget.control)?
            .ok_or_else(|| Error::internal("the denominator of FGLM vanished at a point"))
    }
}

impl Basis {
    /// About the operations of [`Self::points`], if the last variable separates the points. Otherwise it takes
    /// several times as many.
    pub(crate) fn points_cost(&self) -> f64 {
        let Dimension::Finite(dimension) = self.dimension else { return 0.0 };
        let ends_in_last = |exponents: &&Vec<u32>| exponents.last().is_some_and(|&exponent| exponent > 0);
        let dense_rows = self.leading_monomials().iter().filter(ends_in_last).count();
        wiedemann_cost(dimension, Operator::dense_cost(dense_rows, dimension) + dimension as f64)
    }

    /// The points under some separating linear form. `field` is that of the basis. An input error says that the
    /// field is too small to have such a form.
    pub(crate) fn points(
        self,
        field: &Field,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<ModularSolution> {
        let (control, variables) = (budget.control, self.polynomials.monomials.packing().variables);
        assert_eq!(field.prime(), self.polynomials.prime);
        control.enter(Stage::Fglm);
        match self.dimension {
            Dimension::Empty => {
                return Ok(finite(
                    PointSet { w: vec![1], coordinates: vec![Vec::new(); variables] },
                    Vec::new(),
                ));
            }
            Dimension::Finite(_) if variables == 0 => {
                return Ok(finite(
                    PointSet { w: vec![0, 1], coordinates: Vec::new() },
                    vec![(1, vec![0, 1])],
                ));
            }
            Dimension::Finite(_) => budget.require(self.points_cost())?,
            Dimension::Positive => return Err(Error::internal("FGLM was asked for infinitely many points")),
        }
        let quotient = &mut Quotient::new(self, budget)?;
        // The last variable has the sparsest matrix by far.
        for form in [coordinate_form(variables, variables - 1), random_form(field, variables, random)] {
            let multiplication = quotient.multiplication(&form, budget)?;
            let shape = wiedemann(quotient, &multiplication, field, random, budget)?;
            if shape.chi.len() > quotient.dimension() {
                return shape.solution(field, budget);
            }
            if let Some(solution) =
                with_fat_points(quotient, (&form, &multiplication), &shape, field, random, budget)?
            {
                return Ok(solution);
            }
        }
        shape_by_elimination(quotient, field, random, budget)?.solution(field, budget)
    }
}

fn finite(points: PointSet, classes: Vec<(usize, Poly)>) -> ModularSolution {
    ModularSolution::new(points, classes, Extent::Finite(Certainty::Probable))
}

fn radical(field: &Field, classes: &[(usize, Poly)]) -> Result<Poly> {
    classes.iter().try_fold(vec![1], |product, (_, factor)| poly::mul(field, &product, factor))
}

pub(crate) fn coordinate_form(variables: usize, variable: usize) -> Vec<u64> {
    (0..variables).map(|other| u64::from(other == variable)).collect()
}

/// Its last weight is 1, so it is not zero.
fn random_form(field: &Field, variables: usize, random: &mut Random) -> Vec<u64> {
    [field.draw_many(variables - 1, random), vec![1]].concat()
}

/// f(u) in the quotient, by Horner's rule.
fn evaluate_in_quotient(
    f: &[u64],
    multiplication: &Operator,
    dimension: usize,
    field: &Field,
    budget: &Budget,
) -> Result<Vec<u32>> {
    f.iter().rev().try_fold(vec![0; dimension], |value, &coefficient| {
        budget.spend(2.0 * multiplication.cost())?;
        let mut value = multiplication.apply_left(&value);
        value[dimension - 1] = field.add(value[dimension - 1].into(), coefficient) as u32;
        Ok(value)
    })
}

/// All points, from a `shape` that has only a minimal polynomial s·m of the form u, with s its simple roots. If the
/// quotient by m(u) lacks just deg s dimensions, those roots are simple points, and elimination finds the few others.
fn with_fat_points(
    quotient: &Quotient,
    (form, multiplication): (&[u64], &Operator),
    shape: &RationalUnivariate,
    field: &Field,
    random: &mut Random,
    budget: &Budget,
) -> Result<Option<ModularSolution>> {
    let (control, dimension) = (budget.control, quotient.dimension());
    let factors = poly::squarefree_factors(field, &shape.chi, control)?;
    let [(1, simple), _, ..] = &factors[..] else { return Ok(None) };
    if 4 * simple.len() < dimension {
        return Ok(None);
    }
    let repeated = evaluate_in_quotient(
        &poly::divide(field, &shape.chi, simple)?.0,
        multiplication,
        dimension,
        field,
        budget,
    )?;
    let rest = quotient.modulo(&repeated, random, budget)?;
    if rest.total() + simple.len() - 1 != dimension {
        return Ok(None);
    }
    let rest = shape_by_elimination(&mut Quotient::new(rest, budget)?, field, random, budget)?
        .solution(field, budget)?;
    let mut sets = vec![shape.points(field, simple, budget)?.kronecker(field, form, control)?];
    for (_, factor) in &rest.classes {
        sets.push(rest.points.restricted(field, factor)?.kronecker(field, form, control)?);
    }
    // If u separates all points, each of the others has a repeated root to itself, and so is multiple.
    let orders = [1].into_iter().chain(rest.classes.iter().map(|class| class.0));
    let classes = orders.zip(sets.iter().map(|set| set.chi.clone())).collect();
    let points = Kronecker::union(field, &sets, form.len())?.points(field, control)?;
    Ok(points.map(|points| finite(points, classes)))
}

fn wiedemann_cost(dimension: usize, product_cost: f64) -> f64 {
    2.0 * dimension as f64 * (product_cost + 100.0 + 0.3 * dimension as f64)
}

/// Wiedemann's method, with a random linear map ℓ on the quotient. The series Σ ℓ(f·u^k)/Y^(k+1) is N_f/χ, and
/// f = N_f/N_1. The χ that it gives has too low a degree if u does not generate the quotient, and with a chance of at
/// most 1/p for each point. It then divides the minimal polynomial.
fn wiedemann(
    quotient: &Quotient,
    multiplication: &Operator,
    field: &Field,
    random: &mut Random,
    budget: &Budget,
) -> Result<RationalUnivariate> {
    let (control, dimension) = (budget.control, quotient.dimension());
    budget.spend(wiedemann_cost(dimension, multiplication.cost()))?;
    // The values of ℓ(· u^k) at the standard monomials.
    let mut values: Vec<u32> = (0..dimension).map(|_| field.draw(random) as u32).collect();
    let (mut at_one, mut at_variables) = (Vec::new(), vec![Vec::new(); quotient.variables()]);
    for k in 0..2 * dimension {
        control.report(k as f64 / (2 * dimension) as f64);
        at_one.push(u64::from(values[dimension - 1]));
        values = multiplication.apply(&values, control)?;
        at_variables
            .iter_mut()
            .zip(values.drain(dimension..))
            .for_each(|(series, value)| series.push(value.into()));
    }
    let recurrence = pade::common_denominator(field.prime(), std::slice::from_ref(&at_one), control)?;
    let reversed_product = |series: &[u64], len: usize| {
        control.check()?;
        Ok(poly::trimmed(
            poly::mul_low(field, &recurrence.denominator, series, len)?.into_iter().rev().collect(),
        ))
    };
    let degree = recurrence.length;
    Ok(RationalUnivariate {
        chi: reversed_product(&[1], degree + 1)?,
        numerators: at_variables
            .iter()
            .map(|series| reversed_product(series, degree))
            .collect::<Result<_>>()?,
        denominator: reversed_product(&at_one, degree)?,
    })
}

/// The cubic method for fat points and small fields. The radical of each form's minimal polynomial is nilpotent,
/// and is divided out. Once all variables had their turn, none is left, and any separating form generates the rest.
fn shape_by_elimination(
    whole: &mut Quotient,
    field: &Field,
    random: &mut Random,
    budget: &Budget,
) -> Result<RationalUnivariate> {
    let variables = whole.variables();
    let random_forms: Vec<_> = (0..RANDOM_FORMS).map(|_| random_form(field, variables, random)).collect();
    let coordinates = (0..variables).map(|variable| coordinate_form(variables, variable));
    let mut smaller: Option<Quotient> = None;
    let patience = match field.is_short() {
        true if whole.dimension() > MOST_POINTS_OF_SHORT_PRIME => 0,
        true => 2 * (variables + RANDOM_FORMS),
        false => usize::MAX,
    };
    for form in random_forms
        .into_iter()
        .chain(coordinates)
        .chain(forms_modulo(field.prime(), variables))
        .take(patience)
    {
        let quotient = smaller.as_mut().unwrap_or(whole);
        let (multiplication, dimension) = (quotient.multiplication(&form, budget)?, quotient.dimension());
        let mut powers = krylov(quotient, &multiplication, field, budget);
        let minimal = powers.extend(quotient.one())?;
        if minimal.len() > dimension {
            let variable = |row: usize| multiplication.apply_left(&[vec![0; row], vec![1]].concat());
            let numerators =
                (dimension..dimension + variables).map(|row| powers.express(&variable(row))).collect();
            drop(powers);
            let chi = match smaller {
                None => minimal,
                Some(_) => {
                    let multiplication = whole.multiplication(&form, budget)?;
                    krylov(whole, &multiplication, field, budget).characteristic_polynomial()?
                }
            };
            return Ok(RationalUnivariate { chi, numerators, denominator: vec![1] });
        }
        drop(powers);
        let radical = radical(field, &poly::squarefree_factors(field, &minimal, budget.control)?)?;
        if radical.len() < minimal.len() {
            let nilpotent = evaluate_in_quotient(&radical, &multiplication, dimension, field, budget)?;
            smaller = Some(Quotient::new(quotient.modulo(&nilpotent, random, budget)?, budget)?);
        }
    }
    Err(no_separating_form(field.prime(), variables, whole.dimension()))
}

/// An empty Krylov space for a multiplication, which pays for each vector and its elimination.
pub(crate) fn krylov<'a>(
    quotient: &Quotient,
    multiplication: &'a Operator,
    field: &'a Field,
    budget: &'a Budget<'a>,
) -> Krylov<'a, impl FnMut(&[u32]) -> Result<Vec<u32>> + use<'a>> {
    let (dimension, held, mut rank) = (quotient.dimension(), quotient.bytes() + multiplication.bytes(), 0);
    Krylov::new(field, dimension, move |vector: &[u32]| {
        rank += 1;
        budget.spend(2.0 * multiplication.cost() + Echelon::cost(rank, dimension))?;
        let bytes = held + (4 * rank * (dimension + rank / 2)) as f64;
        budget.control.check_memory(bytes, format_args!("the elimination for {dimension} points"))?;
        Ok(multiplication.apply_left(vector))
    })
}
