//! The names of a problem that are not its variables: parameters, their values, and the imaginary unit.

use std::collections::BTreeSet;

use kernels::big::public_rational;
use model::slp::name::name_length;
use model::slp::parse::{IMAGINARY_UNITS, names_in, parse_number};
use runtime::message::quoted;

use crate::{BigRational, Error, Program, Result};

/// Reads values of parameters, such as `a = 1, b = 2/3, c = 0.5`, for [`crate::Problem::at`] and [`crate::Family::at`].
/// Decimals are exact.
pub fn parse_values(text: &str) -> Result<Vec<(String, BigRational)>> {
    let (mut values, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let (name, after) = rest.split_at(name_length(rest));
        let Some(after) = after.trim_start().strip_prefix('=').filter(|_| !name.is_empty()) else {
            return Err(Error::input(format!(
                "values are written as in \"a=1,b=2/3\", not as {}",
                quoted(rest)
            )));
        };
        let (number, next) = after.split_once(',').unwrap_or((after, ""));
        let value =
            parse_number(number).map_err(|error| error.at(format_args!("the value of {}", quoted(name))))?;
        values.push((name.to_owned(), public_rational(&value)));
        rest = next.trim_start();
    }
    Ok(values)
}

/// Takes the imaginary unit from the names that were found, if they are one too many for a list of so many
/// `equations`. A lone `i` stays, since it is as often a current.
pub(super) fn remove_unit(names: &mut BTreeSet<String>, equations: usize) {
    if names.len() == equations + 1 {
        names.retain(|name| name != "I" && name != "im");
    }
}

/// For the user, who may have forgotten to declare the name.
pub(super) fn unit_note(program: &Program, texts: &[&str], defined: &[&str]) -> Option<String> {
    let mut note = None;
    for text in texts {
        names_in(text, |name, _| {
            if IMAGINARY_UNITS.contains(&name)
                && program.find_variable(name).is_none()
                && !defined.contains(&name)
            {
                note = Some(format!("{} is read as the imaginary unit", quoted(name)));
            }
        });
    }
    note
}
