//! Names of variables and definitions: `x`, `α`, `x_1`, `x₁`, `x'`, `x[1, 2]`, `x_{12}`, `a_(1,2)`.

use runtime::message::quoted;
use runtime::{Error, Result};
use unicode_ident::{is_xid_continue, is_xid_start};

/// Accepts the names that an expression can refer to. `kind` is what is being named.
pub(crate) fn check_name(name: &str, kind: &str) -> Result<()> {
    if name.is_empty() {
        return Err(Error::input(format!("a {kind}'s name is empty")));
    }
    if name_length(name) < name.len() {
        return Err(Error::input(format!(
            "{} cannot name a {kind}: a name is a letter or _, then letters, digits or _, then \
             perhaps an index such as [1]",
            quoted(name)
        )));
    }
    Ok(())
}

/// Systems differ on the space in `x[1, 2]`.
pub fn without_spaces(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|&c| c != ' ')
}

/// The bytes of the name that `text` starts with; 0 if there is none.
pub fn name_length(text: &str) -> usize {
    if !text.starts_with(|c| c == '_' || is_xid_start(c)) {
        return 0;
    }
    // Unicode lets the middle dots continue a name, but in a formula they multiply.
    let mut rest = text.trim_start_matches(|c| is_xid_continue(c) && !matches!(c, '·' | '\u{387}'));
    if text[..text.len() - rest.len()].ends_with('_') {
        // Only numbers make Macaulay2's index, since `a_(x)` is a product.
        let is_numeric = |after: &&str| {
            !rest[..rest.len() - after.len()].contains(|c: char| c.is_alphabetic() || c == '_')
        };
        rest = after_index(rest, '{', '}').or(after_index(rest, '(', ')').filter(is_numeric)).unwrap_or(rest);
    }
    // A subscript ends the name, so x₁x₂ is a product.
    rest = rest.trim_start_matches(|c| matches!(c, '₀'..='₉' | '₋' | '\'' | '′'));
    while let Some(after) = after_index(rest, '[', ']') {
        rest = after;
    }
    text.len() - rest.len()
}

fn after_index(text: &str, open: char, close: char) -> Option<&str> {
    let inside = text.strip_prefix(open)?;
    let rest = inside.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_, -".contains(c));
    rest.strip_prefix(close).filter(|_| rest.len() < inside.len())
}
