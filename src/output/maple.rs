//! Maple: a table. Its keys and the variables are strings, which no assignment or protection touches.

use std::fmt::{self, Formatter};

use model::json::{Field, Value, write_list, write_string};

use super::code::{Document, write_preface, write_sum};

pub(super) fn write(f: &mut Formatter<'_>, document: &Document<'_>) -> fmt::Result {
    // By Maple's convention, users do not assign to names that start with an underscore.
    let parameter = document.parameter("_t");
    write_preface(f, "#", &parameter)?;
    let open = format!("rankdrop_result := table([\n  \"parameter\" = {parameter},\n  ");
    write_list(f, [&open, ",\n  ", "\n]):\n"], &document.fields, |f, item| field(f, item, &parameter))
}

fn field(f: &mut Formatter<'_>, (key, content): &Field<'_>, parameter: &str) -> fmt::Result {
    write!(f, "\"{key}\" = ")?;
    value(f, content, parameter)
}

fn value(f: &mut Formatter<'_>, content: &Value<'_>, parameter: &str) -> fmt::Result {
    match content {
        Value::Text(text) => write_string(f, text, &[]),
        Value::Count(count) => write!(f, "{count}"),
        Value::Number(number) => f.write_str(number),
        Value::Polynomial(numbers) => write_sum(f, numbers, parameter),
        Value::List(items) => write_list(f, ["[", ", ", "]"], items, |f, item| value(f, item, parameter)),
        Value::Record(fields) => {
            write_list(f, ["table([", ", ", "])"], fields, |f, item| field(f, item, parameter))
        }
    }
}
