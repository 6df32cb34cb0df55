//! How w splits, and the rational points, for a person.

use std::fmt::{self, Formatter};

use rankdrop::{BigRational, ErrorKind, Options, RationalPoint, Solution};
use runtime::Control;
use solve::factors::factors_of_w;
use solve::rational_points::at_linear_factors;

use crate::summary::{Summary, counted, unused_name, wrap, write_table};
use crate::table::Table;

/// A longer number would not fit on a line.
const MOST_BITS: u64 = 280;

pub struct Splitting {
    /// Those of the irreducible factors, in increasing order.
    degrees: Vec<usize>,
    points: Vec<RationalPoint>,
}

impl Splitting {
    /// From the `parts` if they are known. `None` if a limit is reached, which must not cost the rest of the summary.
    pub fn find(
        solution: &Solution,
        parts: Option<&[Solution]>,
        options: &Options,
    ) -> rankdrop::Result<Option<Self>> {
        let found = Control::run(options, |control| {
            let of_part = |part: &Solution| {
                (part.multiplicities()[0].0, part.multiplicities()[0].1.integers().to_vec())
            };
            let factors = parts.map_or_else(
                || factors_of_w(solution, control),
                |parts| Ok(parts.iter().map(of_part).collect()),
            )?;
            let degrees = factors.iter().map(|(_, factor)| factor.len() - 1).collect();
            Ok(Self { degrees, points: at_linear_factors(solution, &factors, control)? })
        });
        match found {
            Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    pub fn write(&self, f: &mut Formatter<'_>, summary: &Summary) -> fmt::Result {
        let Summary { solution, rows, has_inequalities, settings, .. } = *summary;
        let field = field_name(solution.characteristic());
        let run = |run: &[usize]| {
            if run.len() <= 3 {
                vec![run[0].to_string(); run.len()].join(", ")
            } else {
                format!("{} ({} times)", run[0], run.len())
            }
        };
        let degrees = self.degrees.chunk_by(usize::eq).map(run).collect::<Vec<_>>().join(", ");
        match self.degrees[..] {
            [1] => {}
            [_] => writeln!(f, "w is irreducible over {field}.")?,
            _ => writeln!(
                f,
                "{}",
                wrap(&format!(
                    "w has {} irreducible factors over {field}, of degree {degrees}.",
                    self.degrees.len()
                ))
            )?,
        }
        // A table of the real points shows the rational ones too.
        if self.points.is_empty() || rows.is_some() {
            return Ok(());
        }
        let aside = if has_inequalities { ", whatever the inequalities" } else { "" };
        writeln!(f, "\n{}{aside}", heading(self.points.len(), solution.characteristic()))?;
        write_points(f, solution.variables(), &self.points, settings.all)
    }
}

fn field_name(characteristic: u64) -> String {
    if characteristic == 0 { "Q".to_owned() } else { format!("F_{characteristic}") }
}

pub fn heading(count: usize, characteristic: u64) -> String {
    match characteristic {
        0 => counted(count, "rational point"),
        p => format!("{} with coordinates in F_{p}", counted(count, "point")),
    }
}

pub fn write_points(
    f: &mut Formatter<'_>,
    variables: &[String],
    points: &[RationalPoint],
    all: bool,
) -> fmt::Result {
    if points.is_empty() {
        return Ok(());
    }
    let has_multiple = points.iter().any(|point| point.multiplicity > 1);
    let headings =
        variables.iter().cloned().chain(has_multiple.then(|| unused_name("multiplicity", variables)));
    let number = |x: &BigRational| match x.numer().bits() + x.denom().bits() {
        bits if bits <= MOST_BITS || all => x.to_string(),
        bits => format!("(about {} digits; --all shows them)", bits * 3 / 10),
    };
    let cells = |point: &RationalPoint| {
        point
            .coordinates
            .iter()
            .map(number)
            .chain(has_multiple.then(|| point.multiplicity.to_string()))
            .collect()
    };
    write_table(
        f,
        &Table { headings: headings.collect(), rows: points.iter().map(cells).collect(), omitted: 0 },
        all,
    )
}
