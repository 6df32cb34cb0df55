//! Singular: a ring in the parameter, with one object per key.

use std::fmt::{self, Formatter};

use model::json::{Value, write_list, write_string};

use super::code::{Document, write_preface, write_sum};

pub(super) fn write(f: &mut Formatter<'_>, document: &Document<'_>) -> fmt::Result {
    let parameter = document.parameter("t");
    write_preface(f, "//", &parameter)?;
    writeln!(f, "ring rankdrop_ring = {}, ({parameter}), dp;", document.characteristic)?;
    for (key, content) in &document.fields {
        let kind = match content {
            Value::Text(_) => "string",
            Value::Count(_) => "int",
            Value::Number(_) => "number",
            Value::Polynomial(_) => "poly",
            Value::List(_) | Value::Record(_) => "list",
        };
        write!(f, "{kind} rankdrop_{key} = ")?;
        value(f, content)?;
        f.write_str(";\n")?;
    }
    Ok(())
}

fn value(f: &mut Formatter<'_>, content: &Value<'_>) -> fmt::Result {
    match content {
        Value::Text(text) => write_string(f, text, &[]),
        Value::Count(count) => write!(f, "{count}"),
        Value::Number(number) => write!(f, "number({number})"),
        Value::Polynomial(numbers) => {
            f.write_str("poly(")?;
            // Not the parameter's name: Singular would prefer a user's global variable of that name.
            write_sum(f, numbers, "var(1)")?;
            f.write_str(")")
        }
        Value::List(items) => write_list(f, ["list(", ", ", ")"], items, value),
        Value::Record(fields) => write_list(f, ["list(", ", ", ")"], fields, |f, (_, item)| value(f, item)),
    }
}
