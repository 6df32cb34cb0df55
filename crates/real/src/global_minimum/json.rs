//! An optimum as JSON.

use model::json::{self, Value, list};
use runtime::{Control, Options, Result};

use crate::{ExactPoints, Interval, Optimum};

impl Optimum {
    /// JSON with the keys `variables`, `verdict`, `certainty`, `reason`, `value` and `points`.
    pub fn to_json(&self, options: &Options) -> Result<String> {
        self.json_with(None, options)
    }

    /// [`Self::to_json`], with the key `exact` for the result of [`Self::exact_value`].
    #[doc(hidden)]
    pub fn json_with(&self, exact: Option<&ExactPoints>, options: &Options) -> Result<String> {
        Control::run(options, |control| {
            let points = control.map(&self.points, 0.0, |sides| Ok(list(sides, Interval::to_value)))?;
            let mut fields = vec![
                ("variables", list(&self.variables, |name| Value::Text(name))),
                ("verdict", Value::Text(self.verdict.name())),
                ("certainty", Value::Text(self.certainty.name())),
                ("reason", Value::Text(&self.reason)),
                ("value", self.value.as_ref().map_or(Value::List(Vec::new()), Interval::to_value)),
                ("points", Value::List(points)),
            ];
            fields.extend(exact.map(|exact| ("exact", Value::Record(exact.fields()))));
            Ok(json::display(&fields).to_string())
        })
    }
}
