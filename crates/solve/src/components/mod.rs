//! The components of a solution set that are irreducible over Q, by witness sets (Sommese and Wampler, *The Numerical
//! Solution of Systems of Polynomials*, ch. 13), computed exactly.
//!
//! The isolated points on d generic hyperplanes are those of the components of dimension d, with their multiplicities.
//! By Hilbert's irreducibility theorem, the points of one component are the roots of one irreducible factor of w. A
//! special slice can lose points or split a component, so the coefficients are long and two slices must agree.

mod membership;

use dashu_int::IBig;
use groebner::Ideal;
use kernels::{Prime, Random};
use model::json::{self, Value, list};
use model::parametrization::fields::multiplicity;
use model::problem::{Hyperplane, Slice, System};
use model::{Certainty, Problem, Solution};
use rand::RngExt;
use runtime::{Control, Error, Options, Points, Result, Stage};

use crate::factors::{factors_of_w, parts};
use crate::family::{Family, of_component};
use crate::ideal::with_codimension;
use crate::setup::{primes_needed, seeded};
use crate::{solve_under, solve_with_extent};

/// The bits of a slice's coefficients. A conic meets a share of about 2^-bits of such lines in rational points.
const SLICE_BITS: usize = 20;
/// After a disagreement the coefficients grow, so this many slices without an agreement show a fault.
const MOST_SLICES: usize = 8;

/// A part of the complex solution set that is irreducible over Q.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    slice: Slice,
    witness: Solution,
}

impl Component {
    /// 0 for conjugate points, 1 for a curve, and so on.
    pub fn dimension(&self) -> usize {
        self.slice.rows.len()
    }

    /// The number of its points on as many generic hyperplanes as its dimension.
    pub fn degree(&self) -> usize {
        self.witness.point_count()
    }

    /// The multiplicity at a generic point.
    pub fn multiplicity(&self) -> usize {
        self.witness.multiplicities()[0].0
    }

    /// Its points on the [`Self::slice`].
    pub fn witness(&self) -> &Solution {
        &self.witness
    }

    /// As many hyperplanes a·x + b = 0 as its dimension: for each, the coefficients a of the variables and then b.
    pub fn slice(&self) -> Vec<Hyperplane> {
        self.slice.equations()
    }
}

/// What [`components`] found.
#[derive(Clone, Debug)]
pub struct Components {
    /// Without an objective.
    problem: Problem,
    list: Vec<Component>,
    certainty: Certainty,
}

impl Components {
    /// The names of the variables, in order.
    pub fn variables(&self) -> &[String] {
        self.problem.variables()
    }

    /// By decreasing dimension, and then by increasing degree.
    pub fn list(&self) -> &[Component] {
        &self.list
    }

    /// The curve or surface at `position` of the list, as a family whose parameters are variables that are free on it:
    /// the last such. The component is the closure of those points. `None` for points, for the whole space, and if the
    /// formulas would be very long.
    pub fn family(&self, position: usize, options: &Options) -> Result<Option<Family>> {
        let is_proper = |it: &&Component| (1..self.variables().len()).contains(&it.dimension());
        let Some(component) = self.list.get(position).filter(is_proper) else { return Ok(None) };
        let options = &options.clone().points(Points::Isolated);
        Control::run(options, |control| {
            of_component(
                &self.problem,
                (component.dimension(), &component.witness),
                options,
                &control.quiet(),
            )
        })
    }

    /// How sure it is that the list is right. Each witness set is proved to be irreducible in any case.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// For the reader: the grounds of the [`Self::certainty`]. Its wording may change.
    pub fn reason(&self) -> &'static str {
        match self.list.first().map(Component::dimension) {
            _ if self.certainty == Certainty::Proved => {
                "the points attain a bound that leaves room for no other solution"
            }
            None => "there is no solution modulo independent primes",
            Some(0) => "independent primes agree on the points; the factors are proved",
            Some(_) => {
                "independent primes agree on the dimension, and independent slices on the components; each witness set \
                 is proved to be irreducible"
            }
        }
    }

    /// JSON with the keys `variables`, `certainty`, `reason` and `components`. Each `witness` in it is a saved result.
    /// The result of [`Self::containing`] can go with it, under that key.
    pub fn to_json(&self, containing: Option<&[usize]>, options: &Options) -> Result<String> {
        Control::run(options, |control| {
            let mut records = Vec::new();
            for component in &self.list {
                let equation =
                    |row: &Hyperplane| list(row, |coefficient| Value::Number(coefficient.to_string()));
                records.push(Value::Record(vec![
                    ("dimension", Value::Count(component.dimension() as u64)),
                    ("degree", Value::Count(component.degree() as u64)),
                    multiplicity(component.multiplicity()),
                    ("slice", list(&component.slice.equations(), equation)),
                    ("witness", Value::Record(component.witness.fields(false, control)?)),
                ]));
            }
            let mut fields = vec![
                ("variables", list(self.variables(), |name| Value::Text(name))),
                ("certainty", Value::Text(self.certainty.name())),
                ("reason", Value::Text(self.reason())),
            ];
            fields.extend(
                containing.map(|all| ("containing", list(all, |&position| Value::Count(position as u64)))),
            );
            fields.push(("components", Value::List(records)));
            Ok(json::display(&fields).to_string())
        })
    }
}

/// The components of the complex solutions of a problem over Q, or of its critical points. Embedded ones do not count,
/// nor those on which something vanishes that must not. Inequalities are ignored.
pub fn components(problem: &Problem, options: &Options) -> Result<Components> {
    Control::run(options, |control| components_under(problem, options, control))
}

/// [`components`], as one part of a longer call.
pub fn components_under(problem: &Problem, options: &Options, control: &Control) -> Result<Components> {
    let (problem, options) =
        (as_plain_set(problem, options, control)?, &options.clone().points(Points::Isolated));
    control.enter(Stage::Groebner);
    let (n, quiet) = (problem.variables().len(), &control.quiet());
    // By Krull's theorem and that of Eagon and Northcott, each condition lowers a dimension by at most one.
    let least = n.saturating_sub(problem.conditions());
    let isolated = (least == 0).then(|| solve_with_extent(&problem, options, control)).transpose()?;
    let exhaustiveness = isolated.as_ref().map_or(Certainty::Unproved, |it| it.evidence.exhaustiveness());
    let top = match exhaustiveness {
        Certainty::Unproved => crate::dimension(&problem, options, quiet)?.unwrap_or(0),
        _ => 0,
    };
    control.enter(Stage::Slices);
    let (mut list, dimensions) = (Vec::new(), if top == n { n } else { least.max(1) }..=top);
    for (done, dimension) in dimensions.clone().rev().enumerate() {
        control.report(done as f64 / dimensions.clone().count() as f64);
        list.extend(confirmed_section(&problem, dimension, options, quiet)?.components(&problem, quiet)?);
    }
    if let Some(points) = isolated {
        let factors = factors_of_w(&points, control)?;
        list.extend(
            Section { slice: Slice { rows: Vec::new() }, points, factors }.components(&problem, control)?,
        );
    }
    if list.first().map_or(0, Component::dimension) != top {
        return Err(Error::internal("the slices and the Groebner bases did not agree on the dimension"));
    }
    Ok(Components { problem, list, certainty: exhaustiveness.max(Certainty::Probable) })
}

/// The size of a solution set.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dimension {
    /// The greatest dimension of a component; `None` if there is no solution.
    pub dimension: Option<usize>,
    /// The sum of degree times multiplicity over the components of that dimension.
    pub degree: usize,
    /// How sure both are.
    pub certainty: Certainty,
}

impl Dimension {
    /// JSON with the keys `dimension`, which is −1 for the empty set, `degree` and `certainty`.
    pub fn to_json(&self) -> String {
        let (dimension, certainty) = (self.dimension.map_or(-1, |it| it as i64), self.certainty.name());
        format!(
            "{{\"dimension\": {dimension}, \"degree\": {}, \"certainty\": \"{certainty}\"}}\n",
            self.degree
        )
    }
}

/// The dimension and the degree of the set that [`components`] splits. It works modulo primes only, and so costs far less.
pub fn dimension_and_degree(problem: &Problem, options: &Options) -> Result<Dimension> {
    Control::run(options, |control| {
        let problem = &as_plain_set(problem, options, control)?;
        control.enter(Stage::Groebner);
        let found = |dimension, degree| Dimension { dimension, degree, certainty: Certainty::Probable };
        let Some(dimension) = crate::dimension(problem, options, control)? else { return Ok(found(None, 0)) };
        let (random, mut counts) = (&mut seeded(options, &problem.operations), Vec::new());
        let needed = primes_needed(problem.operations.constant_bits());
        for _ in 0..MOST_SLICES * needed {
            let system =
                System::new(&random_slice(problem, dimension, 31, random).cut(problem), None, control)?;
            let count = Ideal::new(&system, Prime::random_word(random), random, control)?.total();
            counts.push(count);
            if let Some(degree @ 1..) = count.filter(|_| counts.ends_with(&vec![count; needed])) {
                return Ok(found(Some(dimension), degree));
            }
        }
        Err(Error::internal("the slices did not agree on the degree"))
    })
}

/// A slice would change the critical points of an objective, so their conditions take its place.
fn as_plain_set(problem: &Problem, options: &Options, control: &Control) -> Result<Problem> {
    if let prime @ 1.. = options.characteristic {
        return Err(Error::input(format!(
            "components are found only over Q, and the characteristic is {prime}"
        )));
    }
    problem.require_no_symbol()?;
    if !problem.has_objective() {
        return Ok(problem.clone());
    }
    let system = System::new(&with_codimension(problem, options, control)?, None, control)?;
    Ok(Problem::of_system(&system, problem.variables()))
}

fn random_slice(problem: &Problem, dimension: usize, bits: usize, random: &mut Random) -> Slice {
    let mut draw = || (0..bits).fold(IBig::ZERO, |sum, _| (sum << 1) + u8::from(random.random::<bool>()));
    Slice::new(dimension, problem.variables().len(), || draw() - (IBig::ONE << (bits - 1)))
}

/// The isolated points on a slice.
struct Section {
    slice: Slice,
    points: Solution,
    factors: Vec<(usize, Vec<IBig>)>,
}

impl Section {
    fn new(problem: &Problem, slice: Slice, options: &Options, control: &Control) -> Result<Self> {
        let points = solve_under(&slice.cut(problem), options, control)?;
        Ok(Self { slice, factors: factors_of_w(&points, control)?, points })
    }

    /// The degree and the multiplicity for each factor, sorted.
    fn pattern(&self) -> Vec<(usize, usize)> {
        let mut pattern: Vec<_> =
            self.factors.iter().map(|(multiplicity, w)| (w.len() - 1, *multiplicity)).collect();
        pattern.sort_unstable();
        pattern
    }

    fn components(self, problem: &Problem, control: &Control) -> Result<Vec<Component>> {
        let component = |part: Solution| {
            // A witness set is the same whichever method found it.
            let Solution { completeness, evidence, diagnostics, .. } = Solution::empty(&[], 0);
            let part = Solution { completeness, evidence, diagnostics, ..part };
            Component { witness: self.slice.embed(part, problem.variables()), slice: self.slice.clone() }
        };
        Ok(parts(&self.points, self.factors, control)?.into_iter().map(component).collect())
    }
}

/// The earlier of the first two sections with the same pattern. The first slice ignores the seed, so that the answer
/// does too unless that slice is special.
fn confirmed_section(
    problem: &Problem,
    dimension: usize,
    options: &Options,
    control: &Control,
) -> Result<Section> {
    let mut sections: Vec<Section> = Vec::new();
    for count in 0..MOST_SLICES {
        let seed =
            if count == 0 { 0 } else { options.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ count as u64 };
        let random = &mut seeded(
            &options.clone().seed(seed.wrapping_add((dimension as u64) << 32)),
            &problem.operations,
        );
        let slice = random_slice(problem, dimension, SLICE_BITS * count.max(1), random);
        let section = Section::new(problem, slice, options, control)?;
        match sections.iter().position(|earlier| earlier.pattern() == section.pattern()) {
            Some(position) => return Ok(sections.swap_remove(position)),
            None => sections.push(section),
        }
    }
    Err(Error::internal(format!("no two slices agreed on the components of dimension {dimension}")))
}
