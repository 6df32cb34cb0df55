//! Selects and sorts discs: the real ones, those that meet the inequalities, and by the objective's value.

use algebra::ball::Ball;
use dashu_ratio::RBig;
use model::slp::Function;
use model::{Problem, Solution};
use numeric::Decimal;
use runtime::{Control, Result};

use super::{Disc, Selection};
use crate::roots::RealRoots;
use crate::{logarithm, signs};

/// The selected discs in their order, or `None` if one is too wide for the objective's value.
///
/// With the exact `solution` that they come from, every inequality is decided.
pub(super) fn select(
    mut discs: Vec<Disc>,
    selection: Selection,
    problem: Option<&Problem>,
    solution: Option<&Solution>,
    precision: i64,
    control: &Control,
) -> Result<Option<Vec<Disc>>> {
    discs.retain(|disc| selection == Selection::All || disc.is_real());
    discs.sort_unstable_by(|a, b| a.disc.compare(&b.disc));
    let Some(problem) = problem.filter(|_| selection != Selection::All) else { return Ok(Some(discs)) };
    discs = possibly_feasible(discs, problem, control)?;
    if let Some(solution) = solution.filter(|_| discs.iter().any(Disc::is_undecided)) {
        discs = exactly_feasible(discs, problem, solution, control)?;
    }
    match (&problem.objective, selection) {
        (Some(objective), Selection::Critical) => {
            by_value(discs, &objective.function(problem), objective.log_weight.as_ref(), precision, control)
        }
        _ => Ok(Some(discs)),
    }
}

/// Whether the discs alone show which of them are selected.
pub(super) fn is_decided(
    discs: &[numeric::Disc],
    selection: Selection,
    problem: &Problem,
    control: &Control,
) -> Result<bool> {
    if selection == Selection::All || !problem.has_inequalities() {
        return Ok(true);
    }
    let real = discs.iter().filter(|disc| disc.is_real()).map(|disc| Disc::new(disc.clone(), 1)).collect();
    Ok(!possibly_feasible(real, problem, control)?.iter().any(Disc::is_undecided))
}

/// The range of a function on the real points of a disc.
fn range(function: &Function, disc: &Disc, control: &Control) -> Result<Option<Ball>> {
    let sides: Vec<Ball> = disc.disc.rectangles().into_iter().map(|rectangle| rectangle.re).collect();
    function.enclose(&sides, disc.disc.bits(), control)
}

/// Drops the discs on which an inequality fails, and marks those on which one has no sign.
fn possibly_feasible(mut discs: Vec<Disc>, problem: &Problem, control: &Control) -> Result<Vec<Disc>> {
    for inequality in &problem.inequalities {
        let function = Function::new(&problem.operations, inequality.polynomial, None);
        for mut disc in std::mem::take(&mut discs) {
            let is_positive = range(&function, &disc, control)?.and_then(|range| range.is_positive());
            disc.is_undecided |= is_positive.is_none();
            discs.extend((is_positive != Some(false)).then_some(disc));
        }
    }
    Ok(discs)
}

/// A point lies well inside its own disc, and the discs are disjoint. So a much narrower box around a feasible point
/// lies in just that disc.
fn exactly_feasible(
    mut discs: Vec<Disc>,
    problem: &Problem,
    solution: &Solution,
    control: &Control,
) -> Result<Vec<Disc>> {
    let precision = discs.iter().map(|disc| disc.disc.bits()).max().unwrap_or(0);
    let roots = RealRoots::find(solution, control)?;
    let feasible = signs::select(problem, roots.points(precision, control)?, control)?;
    discs.retain_mut(|disc| {
        !std::mem::take(&mut disc.is_undecided) || feasible.iter().any(|point| disc.holds(point.sides()))
    });
    Ok(discs)
}

fn by_value(
    discs: Vec<Disc>,
    objective: &Function,
    log_weight: Option<&RBig>,
    precision: i64,
    control: &Control,
) -> Result<Option<Vec<Disc>>> {
    let mut valued = Vec::new();
    for disc in discs {
        let mut range = range(objective, &disc, control)?;
        if let Some((product, weight)) = range.as_ref().zip(log_weight) {
            range = logarithm::on_ball(product, weight, precision, control)?;
        }
        let Some(range) = range else { return Ok(None) };
        let value = Some(Box::new(Decimal::around(&range, precision)));
        valued.push((range, Disc { value, ..disc }));
    }
    valued.sort_by(|a, b| a.0.compare(&b.0));
    Ok(Some(valued.into_iter().map(|(_, disc)| disc).collect()))
}
