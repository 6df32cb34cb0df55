//! The variables of a problem that does not declare them: all names that it uses, in natural order.

use std::collections::{BTreeMap, BTreeSet};

use model::slp::name::without_spaces;
use model::slp::parse::{names_in, split_into};
use runtime::message::{counted, quoted};
use runtime::{Control, limits};

use crate::{Error, Program, Result};

const DECLARE: &str = "declare the variables, as in \"variables: x, y\"";
/// What other systems print for numbers that are not rational.
const CONSTANTS: [&str; 5] = ["I", "im", "pi", "Pi", "π"];

/// The names in `texts` that are not `defined`. One that is only ever followed by "(" is a function's.
pub(super) fn names(texts: &[&str], defined: &[&str], control: &Control) -> Result<BTreeSet<String>> {
    let (key, mut found) = (|name: &str| without_spaces(name).collect::<String>(), BTreeMap::new());
    for text in texts {
        control.check()?;
        names_in(text, |name, is_called| {
            if !is_called {
                found.entry(key(name)).or_insert_with(|| name.to_owned());
            }
        });
    }
    defined.iter().for_each(|name| drop(found.remove(&key(name))));
    Ok(found.into_values().collect())
}

/// A program with these variables, unless one of them could be something else.
pub(super) fn declare(names: &BTreeSet<String>) -> Result<Program> {
    if names.is_empty() {
        return Err(Error::input("the section \"variables:\" is missing, and no name is used"));
    }
    let mut sorted: Vec<&String> = names.iter().take(limits::VARIABLES + 1).collect();
    runtime::sort::by_cached_key(&mut sorted, |name| natural_key(name));
    let mut program = Program::new();
    for name in sorted {
        let other = match split_into(name, |part| part != name && names.contains(part)) {
            Some(factors) => format!("the product {}", factors.join("*")),
            None if CONSTANTS.contains(&name.as_str()) => "a constant that is not rational".to_owned(),
            None => {
                program.variable(name)?;
                continue;
            }
        };
        return Err(undecided(name, &other));
    }
    Ok(program)
}

pub(super) fn undecided(name: &str, other: &str) -> Error {
    Error::input(format!("{} could be a variable or {other}; {DECLARE}", quoted(name)))
}

/// For the user, who must see which variables were found.
pub(super) fn note(program: &Program) -> String {
    let names = program.variables();
    format!("found {}: {}", counted(names.len(), "variable"), names.join(", "))
}

/// Explains an error in the shape of a problem whose variables were found.
pub(super) fn with_advice(error: Error, notes: &[String]) -> Error {
    let Some(found) = notes.iter().find(|note| note.starts_with("found ")) else { return error };
    let advice = "if one is a parameter, put \"equations:\" before the list, and add \"parameters: a\" or \"define: a = 1/2\"";
    Error::new(error.kind(), format!("{error}. We {found}; {advice}"))
}

/// Runs of digits compare as numbers, so that x2 precedes x10.
fn natural_key(name: &str) -> Vec<(String, usize, Vec<u32>)> {
    let digit = |c: char| c.to_digit(10).or(('₀'..='₉').contains(&c).then(|| c as u32 - '₀' as u32));
    let (mut key, mut rest) = (Vec::new(), name.chars().peekable());
    while rest.peek().is_some() {
        let letters = std::iter::from_fn(|| rest.next_if(|&c| digit(c).is_none())).collect();
        let digits = std::iter::from_fn(|| rest.next_if(|&c| digit(c).is_some())).filter_map(digit);
        let digits: Vec<u32> = digits.skip_while(|&digit| digit == 0).collect();
        key.push((letters, digits.len(), digits));
    }
    key
}
