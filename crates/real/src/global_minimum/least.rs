//! The least value at the points of several solutions, and the distinct points that have it.

use dashu_ratio::RBig;
use kernels::big::bits;
use std::cmp::Ordering;

use algebra::ball::overlapping_groups;
use model::Problem;
use model::slp::{Function, Op, Operations};
use runtime::{Control, Result};

use super::ExactValue;
use crate::Interval;
use crate::critical_points::Sorter;
use crate::roots::{Point, RealRoots, Zeros};
use crate::search::Found;

/// The bits from which a rational value is guessed.
const GUESS_PRECISION: i64 = 192;

pub(super) struct Least {
    pub(super) value: Interval,
    /// In lexicographic order of their centres.
    pub(super) points: Vec<Vec<Interval>>,
    /// The position of the first solution that has the value.
    pub(super) source: usize,
    pub(super) exact: Option<ExactValue>,
}

impl Least {
    pub(super) fn among<'a>(
        problem: &Problem,
        found: impl Iterator<Item = &'a Found> + Clone,
        precision: i64,
        seed: u64,
        control: &Control,
    ) -> Result<Option<Self>> {
        let control = &control.quiet();
        let roots = found.clone().map(|found| RealRoots::find(&found.solution, control));
        let roots: Vec<RealRoots> = roots.collect::<Result<_>>()?;
        let (mut points, mut sources) = (Vec::new(), Vec::new());
        for (source, (roots, found)) in roots.iter().zip(found).enumerate() {
            let all = roots.points(precision, control)?.into_iter().zip(&found.is_feasible);
            points.extend(all.filter_map(|(point, &keep)| keep.then_some(point)));
            let positions = (0..found.is_feasible.len()).filter(|&position| found.is_feasible[position]);
            sources.extend(positions.map(|position| (source, position)));
            roots.check_memory(points.len(), precision, control)?;
        }
        let objective = problem.objective().function(problem);
        let Some(level) = Sorter::new(&objective, seed).levels(&points, 1, precision, control)?.pop() else {
            return Ok(None);
        };
        let rational = rational_value(problem, points[level.members[0]].clone(), control)?;
        let best = level.members.iter().map(|&member| points[member].clone()).collect();
        let mut distinct = distinct(best, problem.variables(), seed, control)?;
        runtime::sort::by(&mut distinct, |a, b| {
            let mut orders = a.sides().iter().zip(b.sides()).map(|(a, b)| a.compare(b));
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
        let points = distinct.iter().map(|point| point.public().coordinates).collect();
        let (source, position) = sources[level.members[0]];
        let exact =
            Some(ExactValue { problem: problem.clone(), solution: roots[source].solution.clone(), position });
        Ok(Some(Self {
            value: rational.as_ref().map_or(level.value, Interval::exact),
            points,
            source,
            exact,
        }))
    }
}

/// The objective's value if it is a short fraction, as it often is at an irrational point too.
fn rational_value(problem: &Problem, mut point: Point, control: &Control) -> Result<Option<RBig>> {
    point.refine(GUESS_PRECISION, control)?;
    let range =
        problem.objective().function(problem).enclose(point.sides(), GUESS_PRECISION + 32, control)?;
    let guess = range.map(|range| RBig::simplest_in(range.low().to_rational(), range.high().to_rational()));
    let Some(guess) = guess.filter(|guess| 3 * bits(guess.denominator().as_ibig()) < GUESS_PRECISION as u64)
    else {
        return Ok(None);
    };
    let mut problem = problem.clone();
    let excess = problem.push_excess(guess.clone());
    let excess = Function::new(&problem.operations, excess, None);
    Ok(point.nonzero_value(&mut Zeros::new(&excess), control)?.is_none().then_some(guess))
}

/// Each point once. Classes of points are split by one coordinate after another: first where their boxes part,
/// which is cheap and nearly always enough, and then by exact comparison.
fn distinct<'a>(
    points: Vec<Point<'a>>,
    variables: &[String],
    seed: u64,
    control: &Control,
) -> Result<Vec<Point<'a>>> {
    let n = variables.len();
    let coordinates = Operations { ops: (0..n as u32).map(Op::Variable).collect(), ..Operations::default() };
    let (mut classes, mut distinct) = (vec![points], Vec::new());
    for (is_exact, i) in [false, true].into_iter().flat_map(|is_exact| (0..n).map(move |i| (is_exact, i))) {
        let coordinate = Function::new(&coordinates, i as u32, None);
        let mut sorter = Sorter::new(&coordinate, seed);
        for class in std::mem::take(&mut classes) {
            control.check()?;
            if class.iter().all(|point| std::ptr::eq(point.roots, class[0].roots)) {
                distinct.extend(class);
                continue;
            }
            let groups = match is_exact {
                true => sorter
                    .levels(&class, usize::MAX, 0, control)?
                    .into_iter()
                    .map(|level| level.members)
                    .collect(),
                false => overlapping_groups(
                    &class.iter().map(|point| point.sides()[i].clone()).collect::<Vec<_>>(),
                ),
            };
            classes.extend(
                groups.iter().map(|group| group.iter().map(|&member| class[member].clone()).collect()),
            );
        }
    }
    distinct.extend(classes.into_iter().map(|mut class| class.swap_remove(0)));
    Ok(distinct)
}
