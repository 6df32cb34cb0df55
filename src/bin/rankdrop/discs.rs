//! Certified points for a person.

use crate::summary::write_certainty;
use std::fmt::{self, Display, Formatter};

use rankdrop::{Disc, Discs, Selection};

use crate::decimal::Number;
use crate::summary::{TABLE_LINES, counted, unused_name, wrap, write_table};
use crate::table::Table;

pub struct DiscSummary<'a> {
    pub discs: &'a Discs,
    pub selection: Selection,
    /// Significant digits of each number; `None` shows all.
    pub digits: Option<i64>,
    pub all: bool,
}

impl Display for DiscSummary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Discs { variables, points, complete, certainty, reason, .. } = self.discs;
        let real = points.iter().filter(|disc| disc.is_real()).count();
        match self.selection {
            Selection::All if points.is_empty() => writeln!(f, "No certified point")?,
            Selection::All => {
                writeln!(f, "{}, {real} of them real", counted(points.len(), "certified point"))?
            }
            Selection::Critical => {
                writeln!(f, "{}, by increasing value", counted(real, "real critical point"))?
            }
            _ => writeln!(f, "{}", counted(real, "certified real point"))?,
        }
        let verdict = if *complete { "Complete" } else { "Not proved complete" };
        writeln!(f, "{}", wrap(&format!("{verdict}: {reason}.")))?;
        write_certainty(f, *certainty)?;
        if points.is_empty() {
            return Ok(());
        }
        let has_value = self.selection == Selection::Critical;
        let has_multiple = points.iter().any(|disc| disc.multiplicity() > 1);
        let has_undecided = points.iter().any(Disc::is_undecided);
        let extra = |is_shown: bool, name| is_shown.then(|| unused_name(name, variables));
        let headings = (extra(has_value, "value").into_iter().chain(variables.iter().cloned()))
            .chain(extra(has_multiple, "multiplicity"))
            .chain(extra(has_undecided, "feasible"));
        let row = |disc: &Disc, digits| {
            let value = disc.value().map(|[value, radius]| part(&value, &radius, digits));
            let multiplicity = has_multiple.then(|| disc.multiplicity().to_string());
            let feasible =
                has_undecided.then(|| if disc.is_undecided() { "unknown" } else { "yes" }.to_owned());
            let coordinates = disc.center().into_iter().map(|parts| complex(&parts, &disc.radius(), digits));
            Vec::from_iter(value.into_iter().chain(coordinates).chain(multiplicity).chain(feasible))
        };
        // Text for all of a million points would take more memory than their discs.
        let omitted = if self.all { 0 } else { points.len().saturating_sub(2 * TABLE_LINES) };
        let (head, rest) = points.split_at(points.len().min(TABLE_LINES));
        let points: Vec<_> = head.iter().chain(&rest[omitted..]).collect();
        let mut rows: Vec<_> = points.iter().map(|disc| row(disc, self.digits)).collect();
        for position in repeated(&rows) {
            rows[position] = row(points[position], None);
        }
        writeln!(f)?;
        write_table(f, &Table { headings: headings.collect(), rows, omitted }, self.all)?;
        writeln!(f, "Numbers are rounded; --json or --format csv gives the discs.")
    }
}

/// The positions of the rows that equal another.
fn repeated(rows: &[Vec<String>]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_unstable_by_key(|&position| &rows[position]);
    order.chunk_by(|&a, &b| rows[a] == rows[b]).filter(|same| same.len() > 1).flatten().copied().collect()
}

/// As in `1.5-2.25i`.
fn complex([re, im]: &[String; 2], radius: &str, digits: Option<i64>) -> String {
    let [real, imaginary] = [re, im].map(|text| part(text, radius, digits));
    match (&re[..], &im[..]) {
        (_, "0") => real,
        ("0", _) => format!("{imaginary}i"),
        _ => format!("{real}{}{imaginary}i", if imaginary.starts_with('-') { "" } else { "+" }),
    }
}

/// A real number, which is a multiple of its `radius`, a power of ten.
fn part(text: &str, radius: &str, digits: Option<i64>) -> String {
    if text.trim_start_matches('-') == radius {
        let (mantissa, exponent) = radius.split_once('e').unwrap_or((radius, "0"));
        let [mantissa, exponent] = [mantissa, exponent].map(|it| it.parse::<f64>().expect("it is a number"));
        return Number::without_digits((mantissa.log10() + exponent).round() as i64).to_string();
    }
    digits.map_or_else(|| text.to_owned(), |digits| Number::shortened(text, digits))
}
