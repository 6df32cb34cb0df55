//! Names of variables: `x`, `α`, `x_1`, `x₁`, `x'`, `x[1, 2]`, `x_{12}`.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::quoted;
use crate::{Error, Program, Result};

/// Accepts the names that an expression can refer to.
pub(crate) fn check_name(name: &str) -> Result<()> {
    if name.is_empty() {
        return Err(Error::input("a variable's name is empty"));
    }
    if name_length(name) < name.len() {
        return Err(Error::input(format!(
            "{} cannot name a variable: a name is a letter or _, then letters, digits or _, then \
             perhaps an index such as [1]",
            quoted(name)
        )));
    }
    Ok(())
}

/// The bytes of the name that `text` starts with; 0 if there is none.
pub(crate) fn name_length(text: &str) -> usize {
    if !text.starts_with(|c| c == '_' || is_xid_start(c)) {
        return 0;
    }
    // Unicode lets the middle dots continue a name, but in a formula they multiply.
    let mut rest = text.trim_start_matches(|c| is_xid_continue(c) && !matches!(c, '·' | '\u{387}'));
    if text[..text.len() - rest.len()].ends_with('_') {
        rest = after_index(rest, '{', '}').unwrap_or(rest);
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

/// Systems differ on the space in `x[1, 2]`.
pub(super) fn without_spaces(name: &str) -> String {
    name.replace(' ', "")
}

/// Why `name`, which is not declared, cannot be read. `called` says that a `(` follows.
pub(super) fn explain_unknown(program: &Program, name: &str, called: bool) -> String {
    const LISTED: usize = 8;
    let shown = quoted(name);
    if let Some(factors) = split_into_variables(program, name) {
        return format!("unknown name {shown}; if it is a product, write {}", factors.join("*"));
    }
    if called {
        return format!("unknown name {shown}: a polynomial cannot call a function");
    }
    let variables = program.variables();
    let listed: Vec<_> = variables.iter().take(LISTED).map(|name| quoted(name)).collect();
    match variables.len() {
        0 => format!("unknown name {shown}; no variable is declared"),
        1..=LISTED => format!("unknown name {shown}; the variables are {}", listed.join(", ")),
        _ => format!("unknown name {shown}; the variables are {}, ...", listed.join(", ")),
    }
}

fn split_into_variables<'a>(program: &Program, name: &'a str) -> Option<Vec<&'a str>> {
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return None;
    }
    // For each prefix that is a product, where its last factor starts.
    let mut starts: Vec<Option<usize>> = vec![None; name.len() + 1];
    for end in 1..=name.len() {
        starts[end] = (0..end).find(|&start| {
            (start == 0 || starts[start].is_some())
                && name.get(start..end).is_some_and(|part| program.find_variable(part).is_some())
        });
    }
    let (mut factors, mut end) = (Vec::new(), name.len());
    while end > 0 {
        let start = starts[end]?;
        factors.insert(0, &name[start..end]);
        end = start;
    }
    Some(factors)
}
