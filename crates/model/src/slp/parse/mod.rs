//! Expressions as text: as Maple, Julia, Python and papers print them.

mod expression;
mod function;
mod number;
mod operator;
mod relation;
mod token;
mod unknown_name;

#[cfg(test)]
mod tests;

pub use function::IMAGINARY_UNITS;
pub use number::parse_number;
pub(crate) use operator::power;
pub use relation::Sign;
pub use relation::{Condition, Relation, Role};
pub use unknown_name::split_into;

use relation::Comparison;
use runtime::message::line_and_column;
use runtime::{Control, Error, Options, Result};
use token::{Kind, token_at};

use super::name::name_length;
use super::{Node, Program};

/// Bytes of text from which the machine's memory is worth looking up.
const LONG_TEXT: usize = 1 << 20;

impl Program {
    /// Adds the expression that `text` describes, in the names declared so far. An equation
    /// `lhs = rhs` gives lhs − rhs. Decimals are exact, and an error names its column.
    pub fn parse(&mut self, text: &str) -> Result<Node> {
        Ok(self.parse_alone(text, Role::Equation)?[0].0)
    }

    /// Reads an inequality such as `x*y >= 25`, or a chain such as `1 <= x < 5`. Each comparison gives its
    /// greater side less the other, with the sign that this must have.
    pub fn parse_inequality(&mut self, text: &str) -> Result<Vec<(Node, Sign)>> {
        let signed = |(node, relation)| match relation {
            Relation::Sign(sign) => Some((node, sign)),
            _ => None,
        };
        Ok(self.parse_alone(text, Role::Inequality)?.into_iter().filter_map(signed).collect())
    }

    fn parse_alone(&mut self, text: &str, role: Role) -> Result<Vec<Condition>> {
        let control = (text.len() > LONG_TEXT).then(|| Control::new(&Options::new()));
        self.parse_as(text, role, control.as_ref()).map_err(|error| error.locate(text))
    }

    /// For callers that know where `text` lies in a file. It gives one condition, or more for a chain of
    /// inequalities.
    #[doc(hidden)]
    pub fn parse_as(&mut self, text: &str, role: Role, control: Option<&Control>) -> Parsed<Vec<Condition>> {
        if !text.contains('\\') {
            return self.parse_joined(text, role, control);
        }
        self.parse_joined(&joined(text), role, control)
            .map_err(|error| ParseError { offset: offset_before_joining(text, error.offset), ..error })
    }

    fn parse_joined(&mut self, text: &str, role: Role, control: Option<&Control>) -> Parsed<Vec<Condition>> {
        let Some((name, comparison, sides)) = comparison_call(text) else {
            return expression::parse(self, text, role, control);
        };
        let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
        let at_name = |error| ParseError { offset: offset(name), error };
        comparison.check(name, role, None).map_err(at_name)?;
        let [left, right] = sides.map(|side| {
            expression::parse(self, side, Role::Expression, control)
                .map_err(|error| ParseError { offset: offset(side) + error.offset, ..error })
        });
        Ok(vec![comparison.condition(self, left?[0].0, right?[0].0).map_err(at_name)?])
    }
}

/// The name, the comparison and the two sides of a text such as `Eq(a, b)`.
fn comparison_call(text: &str) -> Option<(&str, Comparison, [&str; 2])> {
    let (name, rest) = text.trim().split_at_checked(2)?;
    let (comparison, inside) = (Comparison::named(name)?, rest.strip_prefix('(')?.strip_suffix(')')?);
    let mut rest = inside;
    // A whole name at once, for the commas of its index.
    while !rest.starts_with(',') {
        rest = &rest[name_length(rest).max(rest.chars().next()?.len_utf8())..];
    }
    Some((name, comparison, [&inside[..inside.len() - rest.len()], &rest[1..]]))
}

/// Visits the names in a text, each with whether it is called. It skips what is no token.
pub fn names_in(text: &str, mut visit: impl FnMut(&str, bool)) {
    let (text, mut offset) = (joined(text), 0);
    while offset < text.len() {
        offset = match token_at(&text, offset) {
            Ok(token) => {
                let call = function::bracketed_call(&text[token.offset..]);
                let end = token.offset + call.unwrap_or(token.text).len();
                if matches!(token.kind, Kind::Name) {
                    visit(&text[token.offset..end], call.is_some() || text[end..].starts_with('('));
                }
                end
            }
            Err(stray) => stray.offset + text[stray.offset..].chars().next().map_or(0, char::len_utf8),
        };
    }
}

pub type Parsed<T> = std::result::Result<T, ParseError>;

/// An error at a byte offset of the text.
#[derive(Debug)]
pub struct ParseError {
    pub offset: usize,
    pub error: Error,
}

impl ParseError {
    pub fn input(offset: usize, message: impl Into<String>) -> Self {
        Self { offset, error: Error::input(message) }
    }

    /// Puts the column before the message, and the line if `text` has several.
    pub fn locate(self, text: &str) -> Error {
        match line_and_column(text, self.offset) {
            (line, column) if text.contains('\n') => {
                self.error.at(format_args!("line {line}, column {column}"))
            }
            (_, column) => self.error.at(format_args!("column {column}")),
        }
    }
}

/// The text between the backslash-newlines that Maple puts anywhere, even inside a number, each
/// piece with its offset.
fn pieces(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive('\n').scan(0, |next, line| {
        let offset = std::mem::replace(next, *next + line.len());
        let continued = line.strip_suffix('\n').and_then(|line| line.trim_end().strip_suffix('\\'));
        Some((offset, continued.unwrap_or(line)))
    })
}

fn joined(text: &str) -> String {
    pieces(text).map(|(_, piece)| piece).collect()
}

fn offset_before_joining(text: &str, mut offset: usize) -> usize {
    for (start, piece) in pieces(text) {
        if offset < piece.len() {
            return start + offset;
        }
        offset -= piece.len();
    }
    text.len()
}
