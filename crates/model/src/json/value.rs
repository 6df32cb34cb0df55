//! A report as data, which each format spells in its own way. Its depth does not depend on the
//! input, so the writers may recurse.

use std::borrow::Cow;
use std::fmt::{self, Formatter, Write};

pub enum Value<'a> {
    /// May hold anything, so every format must escape it.
    Text(&'a str),
    Count(u64),
    /// An integer or `a/b`. In JSON it may also be a polynomial in the symbols of a family.
    Number(String),
    /// Numbers, lowest degree first.
    Polynomial(Cow<'a, [String]>),
    List(Vec<Self>),
    Record(Vec<Field<'a>>),
}

pub type Field<'a> = (&'static str, Value<'a>);

/// Writes `items` between the first and the last of `marks`, with the middle one between them.
pub fn write_list<T>(
    f: &mut Formatter<'_>,
    [open, between, close]: [&str; 3],
    items: &[T],
    write: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    f.write_str(open)?;
    for (position, item) in items.iter().enumerate() {
        if position > 0 {
            f.write_str(between)?;
        }
        write(f, item)?;
    }
    f.write_str(close)
}

/// Writes a string in double quotes, with a backslash before each of `special`. A control
/// character, which no declared name has and which could end the line, becomes U+FFFD.
pub fn write_string(f: &mut Formatter<'_>, text: &str, special: &[char]) -> fmt::Result {
    f.write_char('"')?;
    for c in text.chars() {
        if matches!(c, '"' | '\\') || special.contains(&c) {
            f.write_char('\\')?;
        }
        f.write_char(if c.is_control() { char::REPLACEMENT_CHARACTER } else { c })?;
    }
    f.write_char('"')
}

pub fn list<'a, 'b, T>(items: &'b [T], value: impl Fn(&'b T) -> Value<'a>) -> Value<'a> {
    Value::List(items.iter().map(value).collect())
}
