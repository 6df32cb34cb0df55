//! From a problem to its generic parametrization: one linear form, many members modulo primes, and interpolation.

use algebra::Expr;
use algebra::interpolation::{Evaluator, Interpolation};
use algebra::multivariate::{exact_quotient, factor, is_negative};
use dashu_int::IBig;
use groebner::{Budget, Members};
use kernels::big::content;
use kernels::{Field, Prime, Random};
use model::engine::ModularSolution;
use model::parametrization::first_separating_form;
use model::problem::System;
use model::{Certainty, Extent, Problem};
use rand::{RngExt, SeedableRng};
use runtime::{Control, Error, ErrorKind, Options, Points, Result, Stage, StepError, StepResult};

use super::Family;
use super::symbols::Symbols;
use crate::ideal::with_codimension;
use crate::setup::{primes_needed, seeded};
use crate::solve_under;

/// The generic solution of a problem over Q with parameters, or with constants such as `sqrt(2)` and `I`.
///
/// It is interpolated from members modulo primes, and compared with further members that are solved afresh.
pub fn solve_family(problem: &Problem, options: &Options) -> Result<Family> {
    Control::run(options, |control| {
        problem.require_isolating()?;
        solve_family_under(problem, options, control).map_err(|error| match problem.parameters() {
            [first, ..] if error.kind() == ErrorKind::Limit => Error::limit(format!(
                "{error}. One member, as with \"--at {first}=1/2\", is far smaller, and so is a family with fewer parameters"
            )),
            _ => error,
        })
    })
}

/// [`solve_family`], as one part of a longer call.
pub fn solve_family_under(problem: &Problem, options: &Options, control: &Control) -> Result<Family> {
    if options.characteristic != 0 {
        return Err(Error::input(
            "parameters, roots of numbers and I need characteristic 0; over a prime field, give them values",
        ));
    }
    let random = &mut seeded(options, &problem.operations);
    let work = &mut Interpolation::new(random.random(), f64::INFINITY, control);
    let (mut family, system) = generic(problem, options, random, work)?;
    family.add_exceptional_values(&system, random, control)?;
    Ok(family)
}

/// The family with only those exceptional values where w loses its degree, and the system of all members.
pub(super) fn generic(
    problem: &Problem,
    options: &Options,
    random: &mut Random,
    work: &mut Interpolation,
) -> Result<(Family, System)> {
    let (control, radicals) = (work.control, problem.radicals());
    let symbols = Symbols { parameters: problem.parameters().len(), radicals: &radicals, control };
    work.repeat(|work| {
        control.enter(Stage::Groebner);
        let (field, values) = symbols.draw(random)?;
        let system = system(problem, &field, &values, options, control)?;
        let shape = Shape::learn(&system, (&field, &values), options.points, random, control)?;
        control.enter(Stage::Lift);
        let mut family = shape.interpolate(problem, symbols, work)?;
        control.enter(Stage::Verify);
        for _ in 0..primes_needed(problem.operations.constant_bits()) {
            family.has_curves = confirm(&family, problem, options, random, control)?;
        }
        Ok((family, system))
    })
}

/// A member modulo a prime, as a problem with its options.
pub(super) fn member(
    problem: &Problem,
    field: &Field,
    values: &[u64],
    options: &Options,
) -> (Problem, Options) {
    let values: Vec<_> = values.iter().map(|&value| value.into()).collect();
    let options = Options::new().seed(options.seed).points(options.points).characteristic(field.value());
    (problem.with_symbols_set(&values), options)
}

/// The system of all members. A random one tells the codimension of an objective's constraints.
fn system(
    problem: &Problem,
    field: &Field,
    values: &[u64],
    options: &Options,
    control: &Control,
) -> Result<System> {
    let (member, options) = member(problem, field, values, options);
    let objective = with_codimension(&member, &options, &control.quiet())?.objective;
    System::new(&Problem { objective, written: None, ..problem.clone() }, None, control)
}

/// What all generic members share.
struct Shape {
    members: Members,
    wanted: Points,
    form: Vec<IBig>,
    /// Each multiplicity with its number of points.
    counts: Vec<(usize, usize)>,
    nanoseconds: f64,
}

impl Shape {
    fn learn(
        system: &System,
        (field, values): (&Field, &[u64]),
        wanted: Points,
        random: &mut Random,
        control: &Control,
    ) -> StepResult<Self> {
        let (quiet, members) =
            (control.quiet(), Members::learn(system, field.prime(), values, random, control)?);
        let mut shape = Self { members, wanted, form: Vec::new(), counts: Vec::new(), nanoseconds: 0.0 };
        let budget = Budget::unlimited(&quiet);
        let solution = shape.points(field, values, &budget)?;
        let form = first_separating_form(field, &solution.points, control)?;
        shape.form = form.ok_or(StepError::Unlucky("no form separated"))?.1;
        Ok(Self { counts: solution.counts().by_multiplicity, nanoseconds: 2e4 + budget.spent(), ..shape })
    }

    fn points(&self, field: &Field, values: &[u64], budget: &Budget) -> Result<ModularSolution> {
        let seed = values.iter().fold(field.value(), |seed, value| seed.rotate_left(29) ^ value);
        let mut solution = self.members.points(field, values, &mut Random::seed_from_u64(seed), budget)?;
        if self.wanted == Points::Simple {
            solution.classes.retain(|class| class.0 == 1);
            solution.points =
                solution.points.restricted(field, solution.classes.first().map_or(&[1], |it| &it.1))?;
        }
        Ok(solution)
    }

    /// 1, the coefficients of the monic w and of each v_i, and those of the classes if there are several.
    fn coefficients(&self, field: &Field, values: &[u64], control: &Control) -> Result<Option<Vec<u64>>> {
        let solution = self.points(field, values, &Budget::unlimited(control))?;
        if solution.counts().by_multiplicity != self.counts {
            return Ok(None);
        }
        let mut list =
            [vec![1], solution.points.kronecker(field, &field.integers(&self.form), control)?.to_list()]
                .concat();
        for position in (0..self.counts.len()).filter(|_| self.counts.len() > 1) {
            list.extend(solution.class(position, field, &self.form, control)?.chi);
        }
        Ok(Some(list))
    }

    fn interpolate(&self, problem: &Problem, symbols: Symbols, work: &mut Interpolation) -> Result<Family> {
        let modulo = |prime: Prime| {
            let field = Field::new(prime);
            Ok(Box::new(move |values: &[u64], control: &Control| self.coefficients(&field, values, control))
                as Evaluator)
        };
        let mut list = symbols.numerators(&modulo, self.nanoseconds, work)?.into_iter().skip(1);
        let mut take = |count: usize| list.by_ref().take(count).collect::<Vec<Expr>>();
        let count: usize = self.counts.iter().map(|class| class.1).sum();
        let (w, v) = (take(count + 1), self.form.iter().map(|_| take(count)).collect());
        let exceptional: Vec<Expr> =
            factor(&w[count], &[], work)?.factors.into_iter().map(|it| it.0).collect();
        let class = |&(multiplicity, points): &(usize, usize)| {
            let multiple = if self.counts.len() > 1 { take(points + 1) } else { w.clone() };
            Ok((multiplicity, without_factors(multiple, &exceptional, symbols.control)?))
        };
        Ok(Family {
            variables: problem.variables().to_vec(),
            parameters: problem.parameters().to_vec(),
            radicals: symbols.radicals.clone(),
            linear_form: self.form.clone(),
            classes: self.counts.iter().map(class).collect::<Result<_>>()?,
            w,
            v,
            points: self.wanted,
            exceptional,
            covers_multiple_roots: false,
            covers_further_points: false,
            has_curves: false,
            certainty: Certainty::Probable,
        })
    }
}

/// The list without its common integer factor and any common powers of `factors`, and with a last member that starts
/// with a positive term.
pub(super) fn without_factors(mut list: Vec<Expr>, factors: &[Expr], control: &Control) -> Result<Vec<Expr>> {
    for factor in factors {
        let divided =
            |list: &[Expr]| list.iter().map(|it| exact_quotient(it, factor, control).transpose()).collect();
        while let Some(quotients) = Option::<Result<Vec<Expr>>>::transpose(divided(&list))? {
            list = quotients;
        }
    }
    let content = content(list.iter().rev().flat_map(Expr::terms).map(|term| term.1), control)?;
    let unit = if list.last().is_some_and(is_negative) { -content } else { content };
    Ok(list.iter().map(|it| it.map_coefficients(|coefficient| coefficient / &unit)).collect())
}

/// Compares the family with a random member that is solved afresh. Returns whether that showed a curve.
fn confirm(
    family: &Family,
    problem: &Problem,
    options: &Options,
    random: &mut Random,
    control: &Control,
) -> StepResult<bool> {
    let (field, values) = family.symbol_space(control).draw(random)?;
    let (member, options) = member(problem, &field, &values, options);
    let solved = solve_under(&member, &options.method(runtime::Method::Groebner), &control.quiet())?;
    let classes =
        solved.multiplicities().iter().map(|(multiplicity, w)| (*multiplicity, field.integers(w.integers())));
    let is_same = family
        .modulo(field.prime())
        .member(&values, control)?
        .zip(solved.modulo(&field, control)?)
        .is_some_and(|((points, factors), theirs)| {
            points == theirs && family.classes.iter().map(|it| it.0).zip(factors).eq(classes)
        });
    match is_same && field.integers(&family.linear_form) == field.integers(&solved.linear_form) {
        true => Ok(matches!(solved.evidence.extent, Extent::Infinite(_))),
        false => Err(StepError::Unlucky("a member that was solved afresh differed from the family")),
    }
}

/// Whether one of a few random members confirms the family. A single one could be exceptional by chance.
pub(super) fn is_confirmed(
    family: &Family,
    problem: &Problem,
    options: &Options,
    random: &mut Random,
    control: &Control,
) -> Result<bool> {
    let options = &options.clone().points(family.points);
    for _ in 0..3 {
        match confirm(family, problem, options, random, control) {
            Err(StepError::Unlucky(_)) => {}
            outcome => return Ok(outcome.map(|_| true)?),
        }
    }
    Ok(false)
}
