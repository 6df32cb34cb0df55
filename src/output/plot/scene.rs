//! What a problem in two variables adds to a picture: its curves, its feasible region and its level curves.

use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::Ring;
use model::problem::RankCondition;
use model::slp::Arithmetic;
use runtime::Control;

use super::contour::{Line, curve, negative_region};
use super::svg::{Figure, Stroke};
use super::window::{Window, number_text};
use crate::{Problem, Result};

/// The samples along a side, and the operations for all of them, which lower that number for a long program.
const SIDE: usize = 200;
const MOST_OPERATIONS: usize = 200_000_000;
/// More curves could not be told apart.
const MOST_CURVES: usize = 6;
const LEVELS: usize = 10;

pub(super) struct Scene<'a> {
    problem: &'a Problem,
    /// The variable of each axis.
    axes: [usize; 2],
    doubles: Doubles,
    /// Each curve's name, and the square matrix whose determinant vanishes on it.
    curves: Vec<(String, Vec<Vec<u32>>)>,
    control: &'a Control,
}

/// Functions on a grid, row by row.
struct Samples {
    curves: Vec<Vec<f64>>,
    inequalities: Vec<Vec<f64>>,
    /// The numerator and the denominator.
    objective: Vec<[f64; 2]>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(problem: &'a Problem, axes: [usize; 2], control: &'a Control) -> Self {
        let numbered = |noun: &str, list: &[u32]| -> Vec<_> {
            list.iter().zip(1..).map(|(&entry, k)| (format!("{noun} {k}"), vec![vec![entry]])).collect()
        };
        let mut curves = numbered("equation", &problem.equations);
        match &problem.matrix {
            Some(RankCondition { rows, most: 0 }) if rows.len() == 1 && curves.is_empty() => {
                curves = numbered("equation", &rows[0])
            }
            Some(RankCondition { rows, most: 0 }) => curves.extend(numbered("entry", &rows.concat())),
            Some(RankCondition { rows, most }) => {
                curves.extend((0..rows[0].len() - most).take(MOST_CURVES).map(|first| {
                    let square =
                        rows[..=*most].iter().map(|row| row[first..=first + most].to_vec()).collect();
                    (format!("minor {}", first + 1), square)
                }))
            }
            None => {}
        }
        curves.truncate(MOST_CURVES);
        let constants =
            problem.operations.constants.iter().map(|constant| constant.to_f64().value()).collect();
        Self { problem, axes, doubles: Doubles { constants }, curves, control }
    }

    /// A window around the points, and around the closed curves and the bounded feasible region that lie near them.
    pub(super) fn window(&self, points: &[[f64; 2]]) -> Result<Window> {
        let near = Window::around(points);
        for wide in [near.scaled(4.0), near.scaled(16.0)] {
            let samples = self.sample(&wide, SIDE / 2)?;
            let least =
                |k: usize| samples.inequalities.iter().map(|values| values[k]).fold(f64::INFINITY, f64::min);
            let slack: Option<Vec<f64>> =
                samples.inequalities.first().map(|first| (0..first.len()).map(least).collect());
            let lines = samples.curves.iter().chain(&slack).flat_map(|values| curve(values));
            let closed: Line = lines.filter(|line| line.first() == line.last()).flatten().collect();
            if !closed.is_empty() {
                let corner = |extreme: fn(f64, f64) -> f64| {
                    wide.point_at(
                        closed.iter().fold(closed[0], |a, b| [extreme(a[0], b[0]), extreme(a[1], b[1])]),
                    )
                };
                let inside = points.iter().copied().filter(|&point| near.shares_of(point).is_some());
                let wanted: Vec<_> = inside.chain([corner(f64::min), corner(f64::max)]).collect();
                return Ok(Window::around(&wanted));
            }
        }
        Ok(near.scaled(1.5))
    }

    /// The level curve through `best` stands out.
    pub(super) fn draw(&self, figure: &mut Figure, best: Option<[f64; 2]>) -> Result<()> {
        let samples = self.sample(&figure.window, SIDE)?;
        if !samples.inequalities.is_empty() {
            figure.feasible_region(
                &samples.inequalities.iter().map(|it| negative_region(it)).collect::<Vec<_>>(),
            );
        }
        let boundaries: Vec<Line> = samples.inequalities.iter().flat_map(|values| curve(values)).collect();
        figure.lines(&boundaries, Stroke::Boundary, "inequality's boundary");
        // The numerator less a multiple of the denominator has no pole, where a quotient would change its sign too.
        let level =
            |value: f64| curve(&samples.objective.iter().map(|[a, b]| a - value * b).collect::<Vec<_>>());
        let mut values: Vec<f64> =
            samples.objective.iter().map(|[a, b]| a / b).filter(|it| it.is_finite()).collect();
        runtime::sort::by(&mut values, f64::total_cmp);
        let quantiles = (0..LEVELS).filter_map(|k| values.get((2 * k + 1) * values.len() / (2 * LEVELS)));
        figure.lines(
            &quantiles.flat_map(|&value| level(value)).collect::<Vec<_>>(),
            Stroke::Level,
            "level curves",
        );
        if let Some([a, b]) = best.and_then(|point| self.objective(&self.evaluate(point))) {
            figure.lines(
                &level(a / b),
                Stroke::BestLevel,
                &format!("objective ≈ {}", number_text(&format!("{:.4e}", a / b))),
            );
        }
        for (k, (values, (name, _))) in samples.curves.iter().zip(&self.curves).enumerate() {
            self.control.check()?;
            figure.lines(&curve(values), Stroke::Curve(k), name);
        }
        Ok(())
    }

    /// The side of a grid, and the values of every equation on it, row by row.
    pub(super) fn equations_on_grid(&self, window: &Window) -> Result<(usize, Vec<Vec<f64>>)> {
        let (side, count) = (self.affordable(2 * SIDE), self.problem.equations.len());
        self.control.check_memory((side * side * (9 * count + 64)) as f64, "the plot")?;
        let mut lists = vec![Vec::new(); count];
        for point in grid(window, side) {
            self.control.check()?;
            lists.iter_mut().zip(self.equations_at(point)).for_each(|(list, value)| list.push(value));
        }
        Ok((side, lists))
    }

    pub(super) fn equations_at(&self, point: [f64; 2]) -> Vec<f64> {
        let values = self.evaluate(point);
        self.problem.equations.iter().map(|&equation| values[equation as usize]).collect()
    }

    /// This side of a grid, or less for a long program.
    fn affordable(&self, side: usize) -> usize {
        let elimination: usize = self.curves.iter().map(|curve| curve.1.len().pow(3)).sum();
        side.min((MOST_OPERATIONS / (self.problem.operations.ops.len() + elimination)).isqrt()).max(2)
    }

    fn sample(&self, window: &Window, side: usize) -> Result<Samples> {
        let side = self.affordable(side);
        let inequalities = &self.problem.inequalities;
        self.control.check_memory((8 * side * side * inequalities.len()) as f64, "the plot")?;
        let (curves, slacks) = (vec![Vec::new(); self.curves.len()], vec![Vec::new(); inequalities.len()]);
        let mut samples = Samples { curves, inequalities: slacks, objective: Vec::new() };
        for point in grid(window, side) {
            self.control.check()?;
            let values = self.evaluate(point);
            for (list, (_, square)) in samples.curves.iter_mut().zip(&self.curves) {
                list.push(determinant(
                    square.iter().map(|row| row.iter().map(|&it| values[it as usize]).collect()).collect(),
                ));
            }
            for (list, inequality) in samples.inequalities.iter_mut().zip(inequalities) {
                list.push(values[inequality.polynomial as usize]);
            }
            samples.objective.extend(self.objective(&values));
        }
        Ok(samples)
    }

    fn objective(&self, values: &[f64]) -> Option<[f64; 2]> {
        let objective = self.problem.objective.as_ref()?;
        Some([
            values[objective.numerator as usize],
            objective.quotient.as_ref().map_or(1.0, |it| values[it.0 as usize]),
        ])
    }

    /// The value of each operation.
    fn evaluate(&self, point: [f64; 2]) -> Vec<f64> {
        let operations = &self.problem.operations;
        let point = [0, 1].map(|variable| point[usize::from(self.axes[1] == variable)]);
        let mut values = Vec::with_capacity(operations.ops.len());
        operations.evaluate(&self.doubles, &point, &mut values).expect("doubles have no limit");
        values.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect()
    }
}

/// Row by row.
fn grid(window: &Window, side: usize) -> impl Iterator<Item = [f64; 2]> {
    (0..side * side)
        .map(move |k| window.point_at([k % side, k / side].map(|it| it as f64 / (side - 1) as f64)))
}

/// Floating point, with the program's constants rounded once.
struct Doubles {
    constants: Vec<f64>,
}

impl Ring for Doubles {
    type Element = f64;

    fn integer(&self, value: &IBig) -> f64 {
        value.to_f64().value()
    }

    fn is_zero(&self, a: &f64) -> bool {
        *a == 0.0
    }

    fn add_multiple(&self, a: &mut f64, factor: &IBig, b: &f64) {
        *a += self.integer(factor) * b;
    }

    fn mul(&self, a: &f64, b: &f64) -> Result<f64> {
        Ok(a * b)
    }
}

impl Arithmetic for Doubles {
    fn reciprocal(&self, a: &f64) -> Result<Option<f64>> {
        Ok(Some(a.recip()))
    }

    fn constant(&self, _: &[RBig], position: usize) -> Result<Option<f64>> {
        Ok(Some(self.constants[position]))
    }
}

/// By Gaussian elimination with partial pivoting.
fn determinant(mut rows: Vec<Vec<f64>>) -> f64 {
    let mut product = 1.0;
    for k in (0..rows.len()).rev() {
        let largest = (0..=k).max_by(|&a, &b| rows[a][k].abs().total_cmp(&rows[b][k].abs())).unwrap_or(k);
        let pivot_row = rows.swap_remove(largest);
        product *= if largest == k { pivot_row[k] } else { -pivot_row[k] };
        for row in rows.iter_mut().filter(|row| row[k] != 0.0) {
            let factor = row[k] / pivot_row[k];
            row.iter_mut().zip(&pivot_row).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    product
}
