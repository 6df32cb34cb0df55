//! What goes into a written result.

use model::json::list;
use model::parametrization::fields::{convert_to_decimal, multiplicity, parametrization, quotients, whole};
use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use dashu_int::IBig;
use model::json::{self, Field, Value};
use runtime::Control;
use runtime::message::quoted;

use super::code::Document;
use super::{julia, maple, sage, singular};
use crate::{CriticalPoint, Error, ExactPoints, Interval, Options, Polynomial, RealPoint, Result, Solution};

/// How a result is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// What [`Solution::load`] reads. It is all ASCII.
    #[default]
    Json,
    /// Code that defines the table `rankdrop_result`.
    Maple,
    /// Code that defines the named tuple `rankdrop_result`.
    Julia,
    /// Code that defines `rankdrop_ring`, `rankdrop_w`, `rankdrop_v` and so on.
    Singular,
    /// Code that defines `rankdrop_ring` and the dictionary `rankdrop_result`.
    Sage,
}

impl FromStr for OutputFormat {
    type Err = Error;

    /// From `json`, `maple`, `julia`, `singular` or `sage`.
    fn from_str(name: &str) -> Result<Self> {
        match name {
            "json" => Ok(Self::Json),
            "maple" => Ok(Self::Maple),
            "julia" => Ok(Self::Julia),
            "singular" => Ok(Self::Singular),
            "sage" => Ok(Self::Sage),
            _ => Err(Error::input(format!(
                "unknown output format {}; use json, maple, julia, singular or sage",
                quoted(name)
            ))),
        }
    }
}

/// A solution with what was derived from it, ready to be written.
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    solution: &'a Solution,
    monic: bool,
    real_points: Option<&'a [RealPoint]>,
    critical_points: Option<&'a [CriticalPoint]>,
    critical_values: Option<&'a Polynomial>,
    factors: Option<&'a [Solution]>,
    exact: Option<&'a ExactPoints>,
}

impl<'a> Report<'a> {
    /// A report of the solution alone.
    pub fn new(solution: &'a Solution) -> Self {
        Self {
            solution,
            monic: false,
            real_points: None,
            critical_points: None,
            critical_values: None,
            factors: None,
            exact: None,
        }
    }

    /// Whether to give w and v in the monic form: beside the integer form in JSON, and in its
    /// place in the other formats. It costs a gcd for each coefficient.
    #[must_use]
    pub fn monic(self, monic: bool) -> Self {
        Self { monic, ..self }
    }

    /// Adds the result of [`crate::real_points`] or [`crate::feasible_points`].
    #[must_use]
    pub fn real_points(self, points: &'a [RealPoint]) -> Self {
        Self { real_points: Some(points), ..self }
    }

    /// Adds the result of [`crate::critical_points`].
    #[must_use]
    pub fn critical_points(self, points: &'a [CriticalPoint]) -> Self {
        Self { critical_points: Some(points), ..self }
    }

    /// Adds the result of [`crate::critical_values`].
    #[must_use]
    pub fn critical_values(self, polynomial: &'a Polynomial) -> Self {
        Self { critical_values: Some(polynomial), ..self }
    }

    /// Adds the result of [`crate::factor`].
    #[must_use]
    pub fn factors(self, factors: &'a [Solution]) -> Self {
        Self { factors: Some(factors), ..self }
    }

    /// Adds the result of [`crate::exact_points`].
    #[must_use]
    pub fn exact_points(self, exact: &'a ExactPoints) -> Self {
        Self { exact: Some(exact), ..self }
    }

    /// Does the arithmetic that the text needs. Displaying the value then only copies digits, so
    /// `write!` streams a large result without a second copy in memory.
    pub fn render(&self, format: OutputFormat, options: &Options) -> Result<impl Display + use<'a>> {
        Control::run(options, |control| self.prepare(format, control))
    }

    fn prepare(&self, format: OutputFormat, control: &Control) -> Result<Rendered<'a>> {
        let solution = self.solution;
        let is_json = format == OutputFormat::Json;
        let monic = self.monic && !is_json;
        let mut fields = solution.fields(monic, control)?;
        if !is_json {
            fields.retain(|(key, _)| !matches!(*key, "format_version" | "points"));
            let after_v = fields.iter().position(|(key, _)| *key == "v").map_or(0, |v| v + 1);
            fields.insert(after_v, ("denominator", denominator(solution, monic, control)?));
        }
        if self.monic && is_json {
            fields.push(("monic", Value::Record(parametrization(solution, true, control)?.into())));
        }
        self.add_analysis(&mut fields, control)?;
        if let Some(factors) = self.factors {
            let record = |part: &'a Solution| {
                let mut fields = vec![multiplicity(part.multiplicities().first().map_or(0, |class| class.0))];
                fields.extend(parametrization(part, monic, control)?);
                if !is_json {
                    fields.push(("denominator", denominator(part, monic, control)?));
                }
                Ok(Value::Record(fields))
            };
            fields.push(("factors", Value::List(factors.iter().map(record).collect::<Result<_>>()?)));
        }
        fields.extend(self.exact.map(|exact| ("exact", Value::Record(exact.fields()))));
        Ok(Rendered { format, document: Document::new(fields, solution) })
    }

    fn add_analysis(&self, fields: &mut Vec<Field<'a>>, control: &Control) -> Result<()> {
        fields.extend(point_fields(self.real_points, self.critical_points, control)?);
        if let Some(polynomial) = self.critical_values {
            convert_to_decimal([polynomial].into_iter(), control)?;
            fields.push(("critical_values", whole(polynomial)));
        }
        Ok(())
    }
}

pub(super) fn point_fields<'a>(
    real_points: Option<&[RealPoint]>,
    critical_points: Option<&[CriticalPoint]>,
    control: &Control,
) -> Result<Vec<Field<'a>>> {
    let mut fields = Vec::new();
    let sides = |point: &RealPoint| list(&point.coordinates, Interval::to_value);
    if let Some(points) = real_points {
        fields.push(("real", Value::List(control.map(points, 0.0, |point| Ok(sides(point)))?)));
        fields.push(("real_multiplicities", list(points, |point| Value::Count(point.multiplicity as u64))));
    }
    if let Some(points) = critical_points {
        let records = control.map(points, 0.0, |critical| {
            Ok(Value::Record(vec![
                ("point", sides(&critical.point)),
                multiplicity(critical.point.multiplicity),
                ("value", critical.value.to_value()),
                ("level", Value::Count(critical.level as u64)),
            ]))
        })?;
        fields.push(("critical_points", Value::List(records)));
    }
    Ok(fields)
}

struct Rendered<'a> {
    format: OutputFormat,
    document: Document<'a>,
}

impl Display for Rendered<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.format {
            OutputFormat::Json => json::write(f, &self.document.fields),
            OutputFormat::Maple => maple::write(f, &self.document),
            OutputFormat::Julia => julia::write(f, &self.document),
            OutputFormat::Singular => singular::write(f, &self.document),
            OutputFormat::Sage => sage::write(f, &self.document),
        }
    }
}

/// w′.
fn denominator(solution: &Solution, monic: bool, control: &Control) -> Result<Value<'static>> {
    let coefficient = |(c, degree): (&IBig, u64)| match solution.characteristic {
        0 => c * degree,
        p => c * degree % IBig::from(p),
    };
    let derivative =
        Polynomial::new(solution.w.integers().iter().zip(0..).skip(1).map(coefficient).collect());
    let divisor = if monic { solution.leading_coefficient().clone() } else { IBig::ONE };
    quotients(&derivative, &divisor, control)
}
