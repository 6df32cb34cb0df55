//! JSON: a key on each line, all in ASCII.

use std::fmt::{self, Formatter, Write};

use super::{Field, Value, write_list};

pub fn write(f: &mut Formatter<'_>, fields: &[Field<'_>]) -> fmt::Result {
    write_list(f, ["{", ",\n ", "}\n"], fields, field)
}

fn field(f: &mut Formatter<'_>, (key, content): &Field<'_>) -> fmt::Result {
    write!(f, "\"{key}\": ")?;
    value(f, content)
}

fn value(f: &mut Formatter<'_>, content: &Value<'_>) -> fmt::Result {
    match content {
        Value::Text(text) => string(f, text),
        Value::Count(count) => write!(f, "{count}"),
        Value::Number(number) if number.is_ascii() => write!(f, "\"{number}\""),
        Value::Number(polynomial) => string(f, polynomial),
        Value::Polynomial(numbers) => write_list(f, ["[", ", ", "]"], numbers, |f, n| write!(f, "\"{n}\"")),
        Value::List(items) => write_list(f, ["[", ", ", "]"], items, value),
        Value::Record(fields) => write_list(f, ["{", ", ", "}"], fields, field),
    }
}

fn string(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    f.write_char('"')?;
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') if !matches!(byte, b'"' | b'\\') => f.write_char(byte.into())?,
            _ => write!(f, "\\u{unit:04x}")?,
        }
    }
    f.write_char('"')
}

/// The fields as a JSON object.
pub fn display<'a>(fields: &'a [Field<'a>]) -> impl fmt::Display {
    struct Object<'a>(&'a [Field<'a>]);
    impl fmt::Display for Object<'_> {
        fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
            write(f, self.0)
        }
    }
    Object(fields)
}
