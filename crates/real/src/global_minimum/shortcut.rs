//! Spares most faces of a large problem. A local search gives a certified point. If the constraints that are active there
//! and the objective are convex, it is the minimum; else branch and bound shows where better points could lie.

use model::Problem;
use model::slp::Function;
use runtime::{Control, Result};

use super::convex::is_convex;
use super::least::Least;
use crate::Interval;
use crate::faces::Pattern;
use crate::floating::{KktPoint, Outcome, Program};

/// About the milliseconds that solving all faces may take before a shortcut is tried, and that the one face of a known
/// minimum may take, for the sake of its exact value.
const PATIENCE: f64 = 200.0;

pub(super) enum Shortcut {
    /// The one minimum, and why.
    Minimum(Box<Least>, &'static str),
    /// The minimum is attained, and only on such faces.
    Faces(Vec<Pattern>),
    None,
}

/// Whether solving every face would take long, by a count from the degrees.
pub(super) fn is_worthwhile(problem: &Problem) -> bool {
    let degrees = problem.operations.degrees(|_| true);
    let mut weak: Vec<usize> =
        (0..problem.inequalities.len()).filter(|&i| !problem.inequalities[i].is_strict).collect();
    weak.sort_by_key(|&i| std::cmp::Reverse(degrees[problem.inequalities[i].polynomial as usize]));
    let (mut faces, mut total) = (1.0, 0.0);
    for count in 0..=weak.len().min(problem.variables().len().saturating_sub(problem.equations.len())) {
        total += faces * milliseconds(problem, &weak[..count]);
        faces *= (weak.len() - count) as f64 / (count + 1) as f64;
    }
    total > PATIENCE
}

/// For one face, from the row-degree bound on its critical points.
fn milliseconds(problem: &Problem, active: &[usize]) -> f64 {
    let all = problem.operations.degrees(|_| true);
    let equations =
        problem.equations.iter().copied().chain(active.iter().map(|&i| problem.inequalities[i].polynomial));
    let degrees: Vec<f64> = equations.map(|equation| all[equation as usize] as f64).collect();
    let mut sums = vec![0.0; problem.variables().len().saturating_sub(degrees.len()) + 1];
    sums[0] = 1.0;
    for degree in degrees.iter().chain([&(all[problem.objective().numerator as usize] as f64)]) {
        (1..sums.len()).for_each(|k| sums[k] += (degree - 1.0).max(0.0) * sums[k - 1]);
    }
    let points = sums[sums.len() - 1] * degrees.iter().product::<f64>();
    1.0 + points * points / 500.0
}

pub(super) fn narrow(problem: &Problem, precision: i64, control: &Control) -> Result<Shortcut> {
    let Some(program) = Program::new(problem, control)? else { return Ok(Shortcut::None) };
    let active = |point: &KktPoint| point.active_among(problem.inequalities.len());
    let (point, reason) = match program
        .local_minimum(|point| is_convex(problem, &active(point), control), control)?
    {
        Some((point, true)) => (
            point,
            "a certified point meets the KKT conditions, and the objective and its active constraints are convex",
        ),
        Some((point, false)) => match program.branch_and_bound(point, control)? {
            Outcome::Unique(point) => (
                point,
                "a certified point meets the KKT conditions, and interval arithmetic rules out all others",
            ),
            Outcome::OnFaces(patterns) if crate::proper::open_factors(problem).is_empty() => {
                return Ok(Shortcut::Faces(patterns));
            }
            _ => return Ok(Shortcut::None),
        },
        None => return Ok(Shortcut::None),
    };
    Ok(match enclosed(problem, &program, &point, precision, control)? {
        Some(_) if milliseconds(problem, &active(&point)) <= PATIENCE => {
            Shortcut::Faces(vec![Pattern::exactly(active(&point))])
        }
        Some(least) => Shortcut::Minimum(least.into(), reason),
        None => Shortcut::None,
    })
}

/// A feasible point from a few local searches.
pub(super) fn local_minimum(problem: &Problem, precision: i64, control: &Control) -> Result<Option<Least>> {
    let Some(program) = Program::new(problem, control)?.filter(|_| problem.matrix.is_none()) else {
        return Ok(None);
    };
    let Some((point, _)) = program.local_minimum(|_| Ok(false), control)? else { return Ok(None) };
    enclosed(problem, &program, &point, precision, control)
}

/// The point of the closure with its value, unless it may fail an open condition.
fn enclosed(
    problem: &Problem,
    program: &Program,
    point: &KktPoint,
    precision: i64,
    control: &Control,
) -> Result<Option<Least>> {
    let mut working = precision + 64;
    // The objective is continuous, so this ends.
    loop {
        let sides = program.enclose(point, problem, working, control)?;
        let range = |polynomial: u32| {
            Function::new(&problem.operations, polynomial, None).enclose(&sides, 2 * working, control)
        };
        for factor in crate::proper::open_factors(problem) {
            if range(factor)?.and_then(|range| range.is_positive()).is_none() {
                return Ok(None);
            }
        }
        let balls = sides.iter().cloned().chain(range(problem.objective().numerator)?);
        if let Ok(mut balls) =
            balls.map(|ball| ball.shortened(precision)).collect::<std::result::Result<Vec<_>, _>>()
        {
            let value = Interval::around(&balls.pop().expect("the value comes last"));
            return Ok(Some(Least {
                value,
                points: vec![balls.iter().map(Interval::around).collect()],
                source: 0,
                exact: None,
            }));
        }
        working *= 2;
    }
}
