//! The paper's Homotopy and Homotopy_simple (Section 3), on a homotopy that the caller gives.

use std::sync::Arc;

use homotopy::{Family, solve_from_points};
use kernels::{Field, Prime, Random, big, poly};
use model::engine::{ModularSolution, ModularSolver};
use model::parametrization::PointSet;
use model::problem::{Regularity, System, heights, indices};
use model::slp::{Op, Operations};
use model::{Node, Program, Solution};
use runtime::{Control, Error, Method, Options, Points, Result, Stage, StepError, StepResult};

use crate::setup::{characteristic, seeded};
use crate::task::Task;

/// No series can have more terms than the longest transform allows.
const MOST_TERMS: f64 = (1 << 21) as f64;

/// A caller's homotopy B(T, X) with the points of its fibre at T = 0. It holds its own copies.
#[derive(Clone, Debug)]
pub struct Homotopy {
    operations: Arc<Operations>,
    /// The position of T among the variables.
    parameter: usize,
    equations: Vec<u32>,
    start: Arc<Solution>,
    curve_degree: Option<u64>,
}

impl Homotopy {
    /// `parameter` is the variable T; the program's other variables are X, and must be those of
    /// `start`, in order. Only the simple points of `start` are used.
    pub fn new(program: &Program, parameter: Node, equations: &[Node], start: &Solution) -> Result<Self> {
        let Op::Variable(parameter) = program.op(parameter).map_err(|error| error.at("parameter"))? else {
            return Err(Error::input("the homotopy's parameter must be a variable"));
        };
        let mut unknowns = program.variables().to_vec();
        unknowns.remove(parameter as usize);
        if unknowns != start.variables {
            return Err(Error::input(format!(
                "the start points have the variables {:?}, but apart from its parameter the homotopy has {unknowns:?}",
                start.variables
            )));
        }
        if equations.len() < unknowns.len() {
            let (m, n) = (equations.len(), unknowns.len());
            return Err(Error::input(format!(
                "a homotopy in {n} unknowns needs at least {n} equations, not {m}"
            )));
        }
        Ok(Self {
            operations: Arc::new(program.operations.clone()),
            parameter: parameter as usize,
            equations: indices(program, equations, "equation")?,
            start: Arc::new(start.clone()),
            curve_degree: None,
        })
    }

    /// The paper's e: a bound on the degree of the curve. It guides the precision in T.
    #[must_use]
    pub fn curve_degree(self, degree: u64) -> Self {
        Self { curve_degree: Some(degree), ..self }
    }

    /// The simple start points modulo a prime, if the parametrization is sound there.
    fn start_points(&self, field: &Field, control: &Control) -> Result<Option<PointSet>> {
        let start = &self.start;
        let Some(points) = start.modulo(field, control)? else { return Ok(None) };
        let simple = poly::monic(field.prime(), &field.integers(start.multiplicities[0].1.integers()));
        let sound = points.has_form(field, &field.integers(&start.linear_form))?;
        sound.then(|| points.restricted(field, &simple)).transpose()
    }

    /// What is wrong with the start points modulo this prime.
    fn start_fault(
        &self,
        field: &Field,
        system: &System,
        control: &Control,
    ) -> StepResult<Option<&'static str>> {
        let Some(PointSet { w, coordinates }) = self.start_points(field, control)? else {
            return Ok(Some(
                "the start is not a parametrization: w must be squarefree, and the linear form of the v_i must be t*w'(t) modulo w",
            ));
        };
        if !system.holds_at(field, &w, &coordinates, &[0], control)? {
            return Ok(Some("the start points do not solve the homotopy at T = 0"));
        }
        let simple =
            Regularity::new(system, control)?.simple_factor(field, &w, &coordinates, &[0], control)?;
        Ok((simple != w).then_some("a start point is not a simple solution of the homotopy at T = 0"))
    }

    /// Over Q a prime may be bad, so a fault counts only if three primes show one.
    fn check_start(
        &self,
        system: &System,
        characteristic: Option<Prime>,
        random: &mut Random,
        control: &Control,
    ) -> Result<()> {
        let mut fault = "";
        for _ in 0..if characteristic.is_some() { 1 } else { 3 } {
            let field = Field::new(characteristic.unwrap_or_else(|| Prime::random(random)));
            let Some(found) = self.start_fault(&field, system, control)? else { return Ok(()) };
            fault = found;
        }
        Err(Error::input(fault))
    }
}

/// A caller's homotopy as a method.
struct GivenSolver<'a> {
    homotopy: &'a Homotopy,
    family: Family<'a>,
    branches: f64,
}

impl ModularSolver for GivenSolver<'_> {
    fn solve_modulo(
        &self,
        field: &Field,
        wanted: Points,
        random: &mut Random,
        control: &Control,
    ) -> StepResult<ModularSolution> {
        control.enter(Stage::Start);
        let start = self.homotopy.start_points(field, control)?;
        let start = start.ok_or(StepError::Unlucky("the start points met modulo the prime"))?;
        solve_from_points(field, &self.family, start, wanted, random, control)?.ok_or_else(|| {
            let degree = self.family.highest_degree;
            StepError::Fatal(Error::input(format!(
                "the branches from the start points are not a whole curve of the homotopy with degree at most {degree} in T: \
                 the start must have every solution at T = 0, each on a curve of solutions{}",
                if self.homotopy.curve_degree.is_some() { ", and the given degree must bound that curve's" } else { "" }
            )))
        })
    }

    fn branches(&self) -> f64 {
        self.branches
    }

    fn least_characteristic(&self) -> f64 {
        self.branches
    }

    /// A failed run is reported as a fault of the homotopy, and short primes fail too often for that.
    fn draw_short_prime(&self, _: &mut Random) -> Option<Prime> {
        None
    }
}

/// The isolated points of B(1, X), or its simple ones: the paper's Homotopy and Homotopy_simple.
///
/// None is missing if the homotopy meets the paper's assumptions, of which only those on the start
/// points can be checked. So the result is [`model::Completeness::Conditional`].
pub fn solve_homotopy(homotopy: &Homotopy, options: &Options) -> Result<Solution> {
    Control::run(options, |control| {
        control.enter(Stage::Plan);
        let (characteristic, start) = (characteristic(options)?, &homotopy.start);
        if start.characteristic != 0 && start.characteristic != options.characteristic {
            let (own, asked) = (start.characteristic, options.characteristic);
            return Err(Error::input(format!(
                "the start points have the characteristic {own}, but the options have {asked}"
            )));
        }
        let Some((1, simple)) = start.multiplicities.first() else {
            let empty = Solution::empty(&start.variables, options.characteristic);
            return Ok(Solution { points: options.points, ..empty });
        };
        let mut random = seeded(options, &homotopy.operations);
        let system = System::of_equations(
            &homotopy.operations,
            &homotopy.equations,
            Some(homotopy.parameter),
            characteristic,
            control,
        )?;
        homotopy.check_start(&system, characteristic, &mut random, control)?;

        let (branches, n) = ((simple.integers().len() - 1) as f64, system.variables());
        let [in_x, in_t] = [[1, 0], [0, 1]].map(|weights| system.weighted_degrees(weights, control));
        let (in_x, in_t) = (in_x?, in_t?);
        let degree = bezout_degree_in_t(&in_x, &in_t, n)
            .min(homotopy.curve_degree.map_or(MOST_TERMS, |e| e as f64))
            .min(MOST_TERMS) as usize;
        let family =
            Family { system: &system, valuations: &[1], expected_degree: degree, highest_degree: degree };
        let tallest = heights(&system, control)?.into_iter().fold(1.0, f64::max);
        let task = Task {
            variables: &start.variables,
            system: &system,
            solver: &GivenSolver { homotopy, family, branches },
            points: options.points,
            bound: None,
            height: tallest
                * branches
                * in_x.iter().map(|&degree| 1.0 / degree.max(1) as f64).take(n).sum::<f64>(),
            constant_bits: homotopy.operations.constant_bits() + big::bits(start.leading_coefficient()),
            control,
        };
        Ok(task.solve(characteristic, &mut random)?.found_by(Method::Homotopy, "the caller gave it".into()))
    })
}

/// The two-homogeneous Bézout bound on the curve's degree in T, for n generic combinations of the
/// equations. They can be taken with the n highest degrees in X.
fn bezout_degree_in_t(in_x: &[usize], in_t: &[usize], n: usize) -> f64 {
    let mut degrees: Vec<(usize, usize)> = in_x.iter().copied().zip(in_t.iter().copied()).collect();
    runtime::sort::by(&mut degrees, |a, b| b.cmp(a));
    let mixed_in = degrees[n..].iter().map(|degree| degree.1).max().unwrap_or(0);
    let times = |(count, total): (f64, f64), &(x, t): &(usize, usize)| {
        (count * x as f64, total * x as f64 + count * t.max(mixed_in) as f64)
    };
    degrees[..n].iter().fold((1.0, 0.0), times).1
}
