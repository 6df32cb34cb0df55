//! The lexer: the tokens of an expression.

use super::number::Literal;
use super::relation::Comparison;
use super::{ParseError, Parsed};
use crate::slp::name::name_length;

const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind<'a> {
    Number(Literal<'a>),
    Name,
    /// `√` or `∛`.
    RootSign,
    /// An exponent such as `²`; a huge one saturates, at a value that is still refused.
    Superscript(i64),
    Plus,
    Minus,
    Times,
    Slash,
    /// Julia's `//`.
    DoubleSlash,
    Caret,
    /// With the bracket that closes it.
    Open(char),
    Close(char),
    Comparison(Comparison),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind<'a>,
    pub(super) text: &'a str,
    pub(super) offset: usize,
    pub(super) starts_line: bool,
}

/// The first token of `text` at or after `from`.
pub(super) fn token_at(text: &str, from: usize) -> Parsed<Token<'_>> {
    let rest = text[from..].trim_start_matches(is_space);
    let offset = text.len() - rest.len();
    if rest.starts_with('~') && offset == from {
        // Maple marks a variable that has an assumption so, and `x~ + 1` must not become x = 1.
        return Err(ParseError::input(
            offset,
            "\"~\" makes an equation only with a space before it; no name ends in it",
        ));
    }
    let (kind, length) = classify(rest).map_err(|stray| ParseError::input(offset, explain_stray(stray)))?;
    Ok(Token { kind, text: &rest[..length], offset, starts_line: text[from..offset].contains(['\n', '\r']) })
}

/// Text copied from a web page or a PDF also has spaces of no width.
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

fn classify(text: &str) -> Result<(Kind<'_>, usize), char> {
    let Some(first) = text.chars().next() else { return Ok((Kind::End, 0)) };
    if let Some((comparison, length)) = Comparison::scan(text) {
        return Ok((Kind::Comparison(comparison), length));
    }
    let kind = match first {
        '*' if text.starts_with("**") => return Ok((Kind::Caret, 2)),
        '/' if text.starts_with("//") => return Ok((Kind::DoubleSlash, 2)),
        '+' => Kind::Plus,
        '-' | '−' | '–' | '‐' | '‑' => Kind::Minus,
        '*' | '·' | '⋅' | '∙' | '×' | '∗' | '\u{2062}' => Kind::Times,
        '/' | '÷' | '∕' | '⁄' => Kind::Slash,
        '^' => Kind::Caret,
        '(' => Kind::Open(')'),
        '{' => Kind::Open('}'),
        '√' | '∛' => Kind::RootSign,
        ')' | '}' | ']' => Kind::Close(first),
        _ => {
            let number = Literal::scan(text).map(|literal| (Kind::Number(literal), literal.length));
            let name = || Some((Kind::Name, name_length(text))).filter(|&(_, length)| length > 0);
            return number.or_else(name).or_else(|| superscript(text)).ok_or(first);
        }
    };
    Ok((kind, first.len_utf8()))
}

fn superscript(text: &str) -> Option<(Kind<'_>, usize)> {
    let unsigned = text.strip_prefix(['⁻', '⁺']).unwrap_or(text);
    let digits = unsigned.chars().map_while(|c| SUPERSCRIPT_DIGITS.iter().position(|&digit| digit == c));
    let size =
        digits.map(|digit| digit as i64).reduce(|n, digit| n.saturating_mul(10).saturating_add(digit))?;
    let length = text.len() - unsigned.trim_start_matches(SUPERSCRIPT_DIGITS).len();
    Some((Kind::Superscript(if text.starts_with('⁻') { -size } else { size }), length))
}

fn explain_stray(stray: char) -> String {
    let advice = match stray {
        ',' => ": one expression is expected here, and the decimal mark is a point",
        '[' => ": square brackets only index a name, as in x[1]; group with ( )",
        '\\' => ": LaTeX commands are not read, and a backslash only continues a line",
        _ => "",
    };
    match stray.is_ascii_graphic() {
        true => format!("unexpected character \"{stray}\"{advice}"),
        false => format!("unexpected character {:?} (U+{:04X}){advice}", stray.to_string(), u32::from(stray)),
    }
}
