//! Julia: a named tuple that needs no package.

use std::fmt::{self, Formatter};

use model::json::{Field, Value, write_list, write_string};

use super::code::{Document, write_preface};

pub(super) fn write(f: &mut Formatter<'_>, document: &Document<'_>) -> fmt::Result {
    write_preface(f, "#", &document.parameter("t"))?;
    writeln!(f, "# A polynomial is its coefficients, lowest degree first, as evalpoly takes them.")?;
    write_list(f, ["rankdrop_result = (\n  ", ",\n  ", ",\n);\n"], &document.fields, field)
}

fn field(f: &mut Formatter<'_>, (key, content): &Field<'_>) -> fmt::Result {
    write!(f, "{key} = ")?;
    value(f, content)
}

fn value(f: &mut Formatter<'_>, content: &Value<'_>) -> fmt::Result {
    match content {
        Value::Text(text) => write_string(f, text, &['$']),
        Value::Count(count) => write!(f, "{count}"),
        Value::Number(number) => match number.split_once('/') {
            Some((above, below)) => write!(f, "big({above})//{below}"),
            None => write!(f, "big({number})"),
        },
        Value::Polynomial(numbers) => {
            let whole = !numbers.iter().any(|number| number.contains('/'));
            let open = if whole { "BigInt[" } else { "Rational{BigInt}[" };
            write_list(f, [open, ", ", "]"], numbers, |f, number| f.write_str(&number.replace('/', "//")))
        }
        Value::List(items) => write_list(f, ["[", ", ", "]"], items, value),
        Value::Record(fields) => write_list(f, ["(", ", ", ")"], fields, field),
    }
}
