//! A figure as SVG: the frame with its axes, what is drawn in it, and the legend. It has no ids and no style sheet, so
//! that several can stand in one page.

use std::collections::BTreeSet;

use super::contour::Line;
use super::window::Window;

/// The frame, in pixels.
const LEFT: f64 = 90.0;
const TOP: f64 = 16.0;
const SIZE: f64 = 420.0;
const LEGEND: f64 = LEFT + SIZE + 20.0;
const FEASIBLE: &str = "#dcefdd";
/// From the palette of Okabe and Ito, which readers with any colour vision can tell apart.
const CURVES: [&str; 6] = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#8c6d31"];
const BEST: &str = "#d55e00";
/// More points than these are drawn as dots on a grid of this many pixels, so that the size of the file is bounded.
const FEW: usize = 300;
const CELL: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Marker {
    NonReal,
    Real,
    Best,
    Greatest,
}

#[derive(Clone, Copy)]
pub(super) enum Stroke {
    Boundary,
    /// Between regions of parameters.
    Border,
    Level,
    BestLevel,
    Curve(usize),
}

pub(super) struct Figure {
    pub(super) window: Window,
    labels: [String; 2],
    content: String,
    /// Each line's sample, drawn around the origin, and its text.
    legend: Vec<(String, String)>,
    /// The points that were given, and those of them outside the window.
    counts: [usize; 2],
}

impl Figure {
    pub(super) fn new(window: Window, labels: [String; 2]) -> Self {
        Self { window, labels, content: String::new(), legend: Vec::new(), counts: [0; 2] }
    }

    /// The frame, less the region that each inequality excludes.
    pub(super) fn feasible_region(&mut self, excluded: &[Vec<Line>]) {
        self.content +=
            &format!("<rect x='{LEFT}' y='{TOP}' width='{SIZE}' height='{SIZE}' fill='{FEASIBLE}'/>\n");
        for lines in excluded {
            self.content += &format!("<path fill='white' fill-rule='evenodd' d='{}'/>\n", path(lines));
        }
        let sample = format!("<rect x='-9' y='-6' width='18' height='12' fill='{FEASIBLE}'/>");
        self.legend.push((sample, "feasible region".to_owned()));
    }

    /// Fills what the lines enclose with one of so many shades, from pale yellow to blue.
    pub(super) fn area(&mut self, lines: &[Line], shade: usize, shades: usize, label: &str) {
        let share = shade as f64 / (shades - 1).max(1) as f64;
        let [red, green, blue] = [(255.0, 74.0), (245.0, 152.0), (196.0, 214.0)]
            .map(|(from, to)| (from + share * (to - from)) as u8);
        let fill = format!("fill='#{red:02x}{green:02x}{blue:02x}'");
        self.content += &format!("<path {fill} fill-rule='evenodd' d='{}'/>\n", path(lines));
        self.legend.push((format!("<rect x='-9' y='-6' width='18' height='12' {fill}/>"), label.to_owned()));
    }

    pub(super) fn lines(&mut self, lines: &[Line], stroke: Stroke, label: &str) {
        let style = match stroke {
            Stroke::Boundary => "stroke='#4d9a58'".to_owned(),
            Stroke::Border => "stroke='#333333' stroke-width='1.5'".to_owned(),
            Stroke::Level => "stroke='#b0b0b0'".to_owned(),
            Stroke::BestLevel => format!("stroke='{BEST}' stroke-dasharray='5 3'"),
            Stroke::Curve(k) => format!("stroke='{}' stroke-width='2'", CURVES[k % CURVES.len()]),
        };
        if !lines.is_empty() {
            self.content += &format!("<path {style} d='{}'/>\n", path(lines));
            self.legend.push((format!("<path {style} d='M-9 0h18'/>"), label.to_owned()));
        }
    }

    pub(super) fn points(&mut self, points: &[[f64; 2]], marker: Marker, label: &str) {
        let inside: Vec<[f64; 2]> =
            points.iter().filter_map(|&point| self.window.shares_of(point)).map(pixels).collect();
        self.counts = [self.counts[0] + points.len(), self.counts[1] + points.len() - inside.len()];
        let (colour, shape) = match marker {
            Marker::NonReal => (CURVES[0], "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0"),
            Marker::Real => ("black", "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"),
            Marker::Greatest => ("#6a3d9a", "m0-7l7 12h-14z"),
            Marker::Best => {
                (BEST, "m0-10l2.6 6.4 6.9 .5-5.3 4.5 1.7 6.7-5.9-3.7-5.9 3.7 1.7-6.7-5.3-4.5 6.9-.5z")
            }
        };
        let markers = |places: &[[f64; 2]]| {
            let shapes: String = places.iter().map(|[x, y]| format!("M{x:.1} {y:.1}{shape}")).collect();
            format!("<path fill='{colour}' stroke='white' stroke-width='0.7' d='{shapes}'/>\n")
        };
        if !points.is_empty() {
            self.content += &if inside.len() > FEW { dots(&inside, colour) } else { markers(&inside) };
            let count = if points.len() > 1 { format!(" ({})", points.len()) } else { String::new() };
            self.legend.push((markers(&[[0.0; 2]]), format!("{label}{count}")));
        }
    }

    pub(super) fn finish(mut self) -> String {
        match self.counts {
            [0, _] => self.legend.push((String::new(), "no point to show".to_owned())),
            [_, 0] => {}
            [_, outside] => self.legend.push((String::new(), format!("{outside} outside the frame"))),
        }
        let ([x_label, y_label], bottom) = (self.labels.each_ref().map(|label| escaped(label)), TOP + SIZE);
        let (width, height) = (LEGEND + 200.0, bottom + 52.0);
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
             role='img' font-family='sans-serif' font-size='13'>\n<title>{y_label} against {x_label}</title>\n\
             <rect width='{width}' height='{height}' fill='white'/>\n<g fill='none' stroke-linejoin='round'>\n{}\
             <rect x='{LEFT}' y='{TOP}' width='{SIZE}' height='{SIZE}' stroke='black'/>\n</g>\n",
            self.content
        );
        for (share, text) in self.window.ticks(0) {
            let [x, y] = pixels([share, 0.0]);
            svg += &format!(
                "<path stroke='black' d='M{x:.1} {y}v5'/><text x='{x:.1}' y='{}' text-anchor='middle'>{text}</text>\n",
                y + 20.0
            );
        }
        for (share, text) in self.window.ticks(1) {
            let [x, y] = pixels([0.0, share]);
            svg += &format!(
                "<path stroke='black' d='M{x} {y:.1}h-5'/><text x='{}' y='{:.1}' text-anchor='end'>{text}</text>\n",
                x - 8.0,
                y + 4.0
            );
        }
        let [x, y] = pixels([0.5; 2]);
        svg += &format!(
            "<g text-anchor='middle' font-size='15'><text x='{x}' y='{}'>{x_label}</text>\
             <text transform='translate(20 {y}) rotate(-90)'>{y_label}</text></g>\n",
            bottom + 42.0
        );
        for ((sample, text), row) in self.legend.iter().zip(0..) {
            let (x, y) = (LEGEND + 9.0, TOP + 12.0 + 22.0 * f64::from(row));
            svg += &format!(
                "<g transform='translate({x} {y})'>{sample}<text x='16' y='4'>{}</text></g>\n",
                escaped(text)
            );
        }
        svg + "</svg>\n"
    }
}

fn pixels([x, y]: [f64; 2]) -> [f64; 2] {
    [LEFT + SIZE * x, TOP + SIZE * (1.0 - y)]
}

/// A point is left out if it is within a fifth of a pixel of the chord that replaces it.
fn path(lines: &[Line]) -> String {
    let mut text = String::new();
    for line in lines {
        let points: Line = line.iter().copied().map(pixels).collect();
        let mut kept = 0;
        for (k, [x, y]) in points.iter().enumerate() {
            let is_spanned = |&[to_x, to_y]: &[f64; 2]| {
                let [from_x, from_y] = points[kept];
                let (dx, dy) = (to_x - from_x, to_y - from_y);
                points[kept..=k]
                    .iter()
                    .all(|[x, y]| ((x - from_x) * dy - (y - from_y) * dx).abs() < 0.2 * dx.hypot(dy))
            };
            if k == 0 || !points.get(k + 1).is_some_and(is_spanned) {
                (text, kept) = (text + &format!("{}{x:.1} {y:.1}", if k == 0 { 'M' } else { ' ' }), k);
            }
        }
    }
    text
}

/// Each run of occupied cells in a row is one stroke.
fn dots(places: &[[f64; 2]], colour: &str) -> String {
    let cells: BTreeSet<[i64; 2]> =
        places.iter().map(|[x, y]| [y, x].map(|it| (it / CELL).round() as i64)).collect();
    let cells: Vec<[i64; 2]> = cells.into_iter().collect();
    let runs = cells.chunk_by(|a, b| *b == [a[0], a[1] + 1]);
    let strokes: String = runs.map(|run| format!("M{} {}h{}", run[0][1], run[0][0], run.len() - 1)).collect();
    format!("<path stroke='{colour}' stroke-linecap='round' transform='scale({CELL})' d='{strokes}'/>\n")
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(c)),
        _ if c.is_control() => char::REPLACEMENT_CHARACTER.to_string(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
