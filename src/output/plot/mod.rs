//! Pictures of points, as SVG. They are drawn in doubles, and prove nothing.

mod contour;
mod regions;
mod scene;
mod svg;
mod window;

use model::slp::name::{name_length, without_spaces};
use runtime::Control;
use runtime::message::quoted;
use scene::Scene;
use svg::{Figure, Marker};
use window::Window;

use crate::{
    CriticalPoint, Discs, Error, Interval, Optimality, Optimum, Options, Problem, RealPoint, Regions, Result,
    Samples, Sense,
};

/// Points to draw.
///
/// ```
/// use rankdrop::{InputFormat, Options, Plot, ProblemFile, Sense, optimize};
///
/// let (text, options) = ("minimize: x + y\nsubject to: x^2 + y^2 <= 1", Options::new());
/// let problem = ProblemFile::read(text.as_bytes(), InputFormat::Auto, &options)?.problem;
/// let optimum = optimize(&problem, Sense::Minimize, 64, &options)?;
/// let svg = Plot::of_optimum(&optimum).svg(Some(&problem), "", &options)?;
/// assert!(svg.contains("feasible region") && svg.contains("minimum"));
/// # Ok::<(), rankdrop::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plot {
    variables: Vec<String>,
    series: Vec<Series>,
    /// In place of the series.
    regions: Option<Regions>,
}

/// Points that share a marker and a line of the legend.
#[derive(Clone, Debug)]
struct Series {
    label: &'static str,
    marker: Marker,
    /// The real and the imaginary part of each coordinate.
    points: Vec<Vec<[f64; 2]>>,
}

enum Axes {
    /// The real points in two coordinates.
    Real([usize; 2]),
    /// All points in the complex plane of one coordinate.
    Complex(usize),
}

impl Plot {
    /// Real points, whose coordinates belong to these variables.
    pub fn of_real_points(variables: &[String], points: &[RealPoint]) -> Self {
        let points = points.iter().map(|point| middles(&point.coordinates)).collect();
        Self {
            variables: variables.to_vec(),
            series: vec![Series { label: "real point", marker: Marker::Real, points }],
            regions: None,
        }
    }

    /// Critical points. Those with the least value and with the greatest are marked.
    pub fn of_critical_points(variables: &[String], points: &[CriticalPoint]) -> Self {
        let top = points.iter().map(|it| it.level).max().unwrap_or(0);
        let series = |label, marker, levels: std::ops::Range<usize>| {
            let chosen = points.iter().filter(|it| levels.contains(&it.level));
            Series { label, marker, points: chosen.map(|it| middles(&it.point.coordinates)).collect() }
        };
        let series = vec![
            series("critical point", Marker::Real, 1..top),
            series("greatest critical value", Marker::Greatest, top.max(1)..top + 1),
            series("least critical value", Marker::Best, 0..1),
        ];
        Self { variables: variables.to_vec(), series, regions: None }
    }

    /// The points of an optimum. They are called the minimum or the maximum only if that is proved.
    pub fn of_optimum(optimum: &Optimum) -> Self {
        let label = match (optimum.verdict, optimum.sense) {
            (Optimality::Global, Sense::Minimize) => "minimum",
            (Optimality::Global, Sense::Maximize) => "maximum",
            _ => "best point found, unproved",
        };
        let points = optimum.points.iter().map(|sides| middles(sides)).collect();
        Self {
            variables: optimum.variables.clone(),
            series: vec![Series { label, marker: Marker::Best, points }],
            regions: None,
        }
    }

    /// The samples of a real set. With their problem, a picture in two variables shows the set too.
    pub fn of_samples(samples: &Samples) -> Self {
        let points = samples.points.iter().map(|sides| middles(sides)).collect();
        Self {
            variables: samples.variables.clone(),
            series: vec![Series { label: "sample", marker: Marker::Real, points }],
            regions: None,
        }
    }

    /// The regions of two parameters, filled by their number of real points, with their boundary and their samples.
    pub fn of_regions(regions: &Regions) -> Self {
        Self { variables: regions.parameters.clone(), series: Vec::new(), regions: Some(regions.clone()) }
    }

    /// The centres of discs. If they have values, the first is marked.
    pub fn of_discs(discs: &Discs) -> Self {
        let mut series = [
            ("non-real point", Marker::NonReal),
            ("real point", Marker::Real),
            ("least critical value", Marker::Best),
        ]
        .map(|(label, marker)| Series { label, marker, points: Vec::new() });
        let least = discs.points.first().and_then(crate::Disc::value);
        for disc in &discs.points {
            let center =
                disc.center().into_iter().map(|parts| parts.map(|part| part.parse().unwrap_or(f64::NAN)));
            let is_least = least.is_some() && disc.value() == least;
            series[if is_least { 2 } else { usize::from(disc.is_real()) }].points.push(center.collect());
        }
        Self { variables: discs.variables.clone(), series: series.into(), regions: None }
    }

    /// The picture. `axes` has two variables, as in `"x, y"`, for the real points, or one for its complex plane. If it is
    /// empty, the axes are the first two variables; but the first one's complex plane if there is no other, or if there
    /// are more than two and some point is not real.
    ///
    /// A `problem` in two variables adds its curves, its feasible region and the level curves of its objective.
    pub fn svg(&self, problem: Option<&Problem>, axes: &str, options: &Options) -> Result<String> {
        let n = self.variables.len();
        if let Some(regions) = &self.regions {
            let (Axes::Real(pair), 2) = (self.axes(axes)?, n) else {
                return Err(Error::input("a picture of regions needs two parameters, with both as its axes"));
            };
            return Control::run(options, |control| regions::svg(regions, pair, control));
        }
        if problem.is_some_and(|problem| problem.variables() != self.variables)
            || self.series.iter().flat_map(|series| &series.points).any(|point| point.len() != n)
        {
            return Err(Error::input("the points to plot do not have the problem's variables"));
        }
        Control::run(options, |control| {
            let (axes, name) = (self.axes(axes)?, |i: usize| self.variables[i].clone());
            let (labels, scene) = match axes {
                Axes::Complex(i) => (["Re", "Im"].map(|part| format!("{part} {}", name(i))), None),
                Axes::Real(pair) => (
                    pair.map(name),
                    problem.filter(|it| n == 2 && !it.is_family()).map(|it| Scene::new(it, pair, control)),
                ),
            };
            let is_shown =
                |series: &&Series| series.marker != Marker::NonReal || matches!(axes, Axes::Complex(_));
            let place = |point: &Vec<[f64; 2]>| match axes {
                Axes::Complex(i) => point[i],
                Axes::Real(pair) => pair.map(|i| point[i][0]),
            };
            let shown: Vec<(&Series, Vec<_>)> = self
                .series
                .iter()
                .filter(is_shown)
                .map(|it| (it, it.points.iter().map(place).collect()))
                .collect();
            let points: Vec<[f64; 2]> = shown.iter().flat_map(|it| it.1.iter().copied()).collect();
            let window = match &scene {
                Some(scene) => scene.window(&points)?,
                None => Window::around(&points),
            };
            let mut figure = Figure::new(window, labels);
            if let Some(scene) = &scene {
                let best = shown.iter().find(|it| it.0.marker == Marker::Best).and_then(|it| it.1.first());
                scene.draw(&mut figure, best.copied())?;
            }
            shown.iter().for_each(|(series, points)| figure.points(points, series.marker, series.label));
            Ok(figure.finish())
        })
    }

    fn axes(&self, text: &str) -> Result<Axes> {
        let (mut rest, mut chosen) = (text.trim(), Vec::new());
        while !rest.is_empty() {
            let name = &rest[..Some(name_length(rest)).filter(|&length| length > 0).unwrap_or(rest.len())];
            let position =
                self.variables.iter().position(|known| without_spaces(known).eq(without_spaces(name)));
            chosen.push(
                position.ok_or_else(|| Error::input(format!("the axis {} is no variable", quoted(name))))?,
            );
            rest = rest[name.len()..].trim_start_matches([',', ' ']);
        }
        let has_non_real = self.series.iter().any(|it| it.marker == Marker::NonReal && !it.points.is_empty());
        match (&chosen[..], self.variables.len()) {
            ([], n) if n == 2 || n > 2 && !has_non_real => Ok(Axes::Real([0, 1])),
            ([], 1..) => Ok(Axes::Complex(0)),
            (&[i], _) => Ok(Axes::Complex(i)),
            (&[i, j], _) if i != j => Ok(Axes::Real([i, j])),
            _ => Err(Error::input(format!(
                "the axes are one variable or two different ones, not {}",
                quoted(text)
            ))),
        }
    }
}

fn middles(sides: &[Interval]) -> Vec<[f64; 2]> {
    sides.iter().map(|side| [side.middle(), 0.0]).collect()
}
