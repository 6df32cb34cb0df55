//! What a reader must know about the coordinates that stand for roots and angles.

use std::f64::consts::PI;
use std::fmt::{self, Formatter};

use rankdrop::BigRational;

use crate::rows::Row;
use crate::summary::{wrap, write_table};
use crate::table::Table;

/// The most decimal places of an angle, which is computed in doubles.
const ANGLE_PLACES: usize = 9;

/// Says that the complex points are not all the problem's, if a coordinate is a root.
pub fn write_branches(f: &mut Formatter<'_>, variables: &[String]) -> fmt::Result {
    let is_root = |name: &&str| ["sqrt(", "cbrt(", "abs(", "("].iter().any(|start| name.starts_with(start));
    let roots: Vec<&str> = variables.iter().map(String::as_str).filter(is_root).collect();
    if roots.is_empty() {
        return Ok(());
    }
    let note = format!(
        "The complex points include those on the other branches of {}. The problem's real points are those on the \
         principal ones.",
        roots.join(", ")
    );
    writeln!(f, "{}", wrap(&note))
}

/// The angles of the rows, if some coordinates are a cosine and a sine.
pub fn write_angles(f: &mut Formatter<'_>, variables: &[String], rows: &[Row], all: bool) -> fmt::Result {
    let angles = variables.iter().enumerate().filter_map(|(position, name)| {
        let angle = name.strip_prefix("cos(")?.strip_suffix(')')?;
        (variables.get(position + 1) == Some(&format!("sin({angle})"))).then_some((position, angle))
    });
    let angles: Vec<(usize, &str)> = angles.collect();
    if angles.is_empty() {
        return Ok(());
    }
    let headings =
        angles.iter().flat_map(|(_, name)| [(*name).to_owned(), format!("{name} in degrees")]).collect();
    let cells = |row: &Row| angles.iter().flat_map(|&(position, _)| angle(row, position)).collect();
    writeln!(f, "\nThe angles of these points, up to multiples of 2*pi")?;
    write_table(f, &Table { headings, rows: rows.iter().map(cells).collect(), omitted: 0 }, all)
}

/// In radians and in degrees, with no digit that the cosine and the sine leave open.
fn angle(row: &Row, position: usize) -> [String; 2] {
    let double = |it: BigRational| {
        let [above, below] = [it.numer(), it.denom()].map(kernels::big::inner_integer);
        algebra::ball::Ball::quotient(&above, &below, 64).to_double()
    };
    let [[c, high_c], [s, high_s]] =
        [position, position + 1].map(|it| row.coordinates[it].range().map(double));
    let (radians, error) = ((s + high_s).atan2(c + high_c), 2.0 * (high_c - c + high_s - s));
    [1.0, 180.0 / PI].map(|scale| {
        let places = (-(error * scale).log10()).clamp(0.0, ANGLE_PLACES as f64) as usize;
        format!("{:.places$}", radians * scale)
    })
}
