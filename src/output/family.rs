//! A family as JSON, with what was derived from it.

use model::json::{self, Value, list};
use runtime::Control;

use super::report::point_fields;
use crate::{ClosedForm, CriticalPoint, Family, Options, RealPoint, Result};

/// A family with what was derived from it, ready to be written.
#[derive(Clone, Copy, Debug)]
pub struct FamilyReport<'a> {
    family: &'a Family,
    closed_forms: &'a [ClosedForm],
    real_points: Option<&'a [RealPoint]>,
    critical_points: Option<&'a [CriticalPoint]>,
}

impl<'a> FamilyReport<'a> {
    /// A report of the family and the result of [`Family::closed_forms`].
    pub fn new(family: &'a Family, closed_forms: &'a [ClosedForm]) -> Self {
        Self { family, closed_forms, real_points: None, critical_points: None }
    }

    /// Adds the result of [`crate::family_real_points`].
    #[must_use]
    pub fn real_points(self, points: &'a [RealPoint]) -> Self {
        Self { real_points: Some(points), ..self }
    }

    /// Adds the result of [`crate::family_critical_points`].
    #[must_use]
    pub fn critical_points(self, points: &'a [CriticalPoint]) -> Self {
        Self { critical_points: Some(points), ..self }
    }

    /// The JSON, which [`Family::load`] reads.
    pub fn to_json(&self, options: &Options) -> Result<String> {
        Control::run(options, |control| {
            let form = |form: &'a ClosedForm| {
                let coordinates = list(&form.coordinates, |text| Value::Text(text));
                Value::Record(vec![
                    ("point", coordinates),
                    ("multiplicity", Value::Count(form.multiplicity as u64)),
                ])
            };
            let mut fields = self.family.fields(control)?;
            fields.push(("closed_forms", list(self.closed_forms, form)));
            fields.extend(point_fields(self.real_points, self.critical_points, control)?);
            Ok(json::display(&fields).to_string())
        })
    }
}
