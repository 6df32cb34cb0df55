//! Discs as JSON and as CSV. Both are written point by point, so that the text is never held whole.

use std::fmt::{self, Display, Formatter};

use model::json::{write_list, write_string};

use crate::{Disc, Discs};

impl Discs {
    /// JSON with the keys `variables`, `complete`, `certainty`, `reason` and `points`, and one line for each point.
    pub fn json(&self) -> impl Display {
        Json(self)
    }

    /// CSV with a line of headings, and one line for each point. It does not say whether the list is complete.
    pub fn csv(&self) -> impl Display {
        Csv(self)
    }
}

struct Json<'a>(&'a Discs);

impl Display for Json<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Discs { variables, points, complete, certainty, reason, .. } = self.0;
        write_list(f, ["{\n  \"variables\": [", ", ", "],\n"], variables, |f, name| {
            write_string(f, name, &[])
        })?;
        write!(f, "  \"complete\": {complete},\n  \"certainty\": \"{}\",\n  \"reason\": ", certainty.name())?;
        write_string(f, reason, &[])?;
        let marks = if points.is_empty() { ["", "", ""] } else { ["\n    ", ",\n    ", "\n  "] };
        f.write_str(",\n  \"points\": [")?;
        write_list(f, marks, points, write_disc)?;
        f.write_str("]\n}\n")
    }
}

fn write_disc(f: &mut Formatter<'_>, disc: &Disc) -> fmt::Result {
    write_list(f, ["{\"center\": [", ", ", "]"], &disc.center(), |f, [re, im]| {
        write!(f, "[\"{re}\", \"{im}\"]")
    })?;
    write!(f, ", \"radius\": \"{}\", \"real\": {}", disc.radius(), disc.is_real())?;
    if disc.multiplicity() > 1 {
        write!(f, ", \"multiplicity\": {}", disc.multiplicity())?;
    }
    if let Some([value, radius]) = disc.value() {
        write!(f, ", \"value\": \"{value}\", \"value_radius\": \"{radius}\"")?;
    }
    f.write_str(if disc.is_undecided() { ", \"undecided\": true}" } else { "}" })
}

struct Csv<'a>(&'a Discs);

impl Display for Csv<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // A name is inside re(...), so no spreadsheet takes it for a formula, and it cannot equal another heading.
        for name in self.0.variables.iter().map(|name| name.replace('"', "\"\"")) {
            let quote = if name.contains([',', '"']) { "\"" } else { "" };
            write!(f, "{quote}re({name}){quote},{quote}im({name}){quote},")?;
        }
        f.write_str("radius,real,multiplicity,value,value_radius,undecided\n")?;
        for disc in &self.0.points {
            disc.center().iter().try_for_each(|[re, im]| write!(f, "{re},{im},"))?;
            let [value, radius] = disc.value().unwrap_or_default();
            let (is_real, multiplicity) = (disc.is_real(), disc.multiplicity());
            writeln!(
                f,
                "{},{is_real},{multiplicity},{value},{radius},{}",
                disc.radius(),
                disc.is_undecided()
            )?;
        }
        Ok(())
    }
}
