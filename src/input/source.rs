//! A problem in plain text. Its parts are slices of it, so each knows its line and column.

use std::cell::Cell;

use model::slp::name::name_length;
use model::slp::parse::{Condition, Role};
use runtime::Control;
use runtime::message::{line_and_column, quoted};

use super::list::Item;
use super::short_form;
use crate::{Error, Program, Result};

pub(super) struct Source<'a> {
    /// Without comments, and without the line by which Julia announces a vector.
    pub(super) text: String,
    /// Whether expressions are read in Singular's short form where they have it.
    pub(super) has_short_form: Cell<bool>,
    pub(super) control: &'a Control,
}

impl<'a> Source<'a> {
    pub(super) fn new(content: &str, control: &'a Control) -> Self {
        let mut text = String::with_capacity(content.len() + 1);
        for line in content.lines() {
            let code = line.split_once('#').map_or(line, |(code, _)| code).trim_end();
            let after_count = code.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
            text.push_str(if after_count.starts_with("-element ") && code.ends_with("}:") {
                ""
            } else {
                code
            });
            text.push('\n');
        }
        Self { text, has_short_form: false.into(), control }
    }

    /// Where `part`, a slice of the text, starts.
    pub(super) fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// An error at the start of `part`.
    pub(super) fn error(&self, part: &str, message: impl Into<String>) -> Error {
        self.locate(part, Error::input(message))
    }

    pub(super) fn locate(&self, part: &str, error: Error) -> Error {
        let (line, column) = line_and_column(&self.text, self.offset(part));
        error.at(format_args!("line {line}, column {column}"))
    }

    /// A program with the variables in `names`.
    pub(super) fn declare(&self, names: &str) -> Result<Program> {
        let mut program = Program::new();
        for name in listed_names(names) {
            program.variable(name).map_err(|error| self.locate(name, error))?;
        }
        match program.variables() {
            [] => Err(self.error(names, "no variable is declared")),
            _ => Ok(program),
        }
    }

    pub(super) fn characteristic(&self, part: &str) -> Result<u64> {
        let digits = part.trim().trim_end_matches(';');
        digits.parse().map_err(|_| {
            let message =
                format!("the characteristic must be 0 or a prime below 2^31, not {}", quoted(digits));
            self.error(part.trim_start_matches(' '), message)
        })
    }

    /// Parses `part`; an error names it as `place`.
    pub(super) fn parse(
        &self,
        program: &mut Program,
        part: &str,
        role: Role,
        place: impl std::fmt::Display,
    ) -> Result<Vec<Condition>> {
        let is_variable = |name: &str| program.find_variable(name).is_some();
        let long = self.has_short_form.get().then(|| short_form::expanded(part, is_variable)).flatten();
        program.parse_as(long.as_deref().unwrap_or(part), role, Some(self.control)).map_err(|fault| {
            self.locate(if long.is_some() { part } else { &part[fault.offset..] }, fault.error).at(place)
        })
    }

    /// Parses a list; an error names an item as `name` with its number.
    pub(super) fn conditions(
        &self,
        program: &mut Program,
        items: &[Item<'_>],
        role: Role,
        name: &str,
    ) -> Result<Vec<Condition>> {
        let mut conditions = Vec::new();
        for (item, number) in items.iter().zip(1..) {
            conditions.extend(self.parse(program, item.text, role, format_args!("{name} {number}"))?);
        }
        Ok(conditions)
    }
}

/// The names of a list, which commas or spaces separate.
pub(super) fn listed_names(list: &str) -> Vec<&str> {
    let separates = |c: char| c.is_whitespace() || matches!(c, ',' | ';');
    let (mut names, mut rest) = (Vec::new(), list.trim().trim_end_matches(separates));
    let inside = |(open, close)| rest.strip_prefix(open)?.strip_suffix(close);
    rest = [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find_map(inside).unwrap_or(rest);
    loop {
        rest = rest.trim_start_matches(separates);
        if rest.is_empty() {
            return names;
        }
        // An index may hold commas and spaces, so the separator is sought after the name. Anything
        // before that separator is passed on too, and is refused as part of the name.
        let length = name_length(rest);
        let (name, after) =
            rest.split_at(rest[length..].find(separates).map_or(rest.len(), |more| length + more));
        names.push(name);
        rest = after;
    }
}
