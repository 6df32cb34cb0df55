//! Sage: a dictionary. Numbers are strings, so they are exact with and without the preparser, and
//! Python's limit on the length of a literal does not apply.

use std::fmt::{self, Formatter};

use model::json::{Field, Value, write_list, write_string};

use super::code::{Document, write_preface};

pub(super) fn write(f: &mut Formatter<'_>, document: &Document<'_>) -> fmt::Result {
    let parameter = document.parameter("t");
    write_preface(f, "#", &parameter)?;
    match document.characteristic {
        0 => writeln!(f, "rankdrop_ring = PolynomialRing(QQ, \"{parameter}\")")?,
        p => writeln!(f, "rankdrop_ring = PolynomialRing(GF({p}), \"{parameter}\")")?,
    }
    write_list(f, ["rankdrop_result = {\n  ", ",\n  ", ",\n}\n"], &document.fields, field)
}

fn field(f: &mut Formatter<'_>, (key, content): &Field<'_>) -> fmt::Result {
    write!(f, "\"{key}\": ")?;
    value(f, content)
}

fn value(f: &mut Formatter<'_>, content: &Value<'_>) -> fmt::Result {
    match content {
        Value::Text(text) => write_string(f, text, &[]),
        Value::Count(count) => write!(f, "{count}"),
        Value::Number(number) => write!(f, "QQ(\"{number}\")"),
        Value::Polynomial(numbers) => {
            write_list(f, ["rankdrop_ring([", ", ", "])"], numbers, |f, number| write!(f, "QQ(\"{number}\")"))
        }
        Value::List(items) => write_list(f, ["[", ", ", "]"], items, value),
        Value::Record(fields) => write_list(f, ["{", ", ", "}"], fields, field),
    }
}
