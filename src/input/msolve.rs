//! msolve's input: a line of variables, a line with the characteristic, then the polynomials.

use model::problem::Form;
use model::slp::parse::Role;

use super::ProblemFile;
use super::list::{self, Lines};
use super::source::Source;
use crate::{Error, Problem, Result};

fn first_lines<'a>(source: &'a Source<'_>) -> Option<(&'a str, &'a str)> {
    let mut lines = source.text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.next().zip(lines.next())
}

pub(super) fn resembles(source: &Source<'_>) -> bool {
    first_lines(source)
        .is_some_and(|(names, number)| !names.contains(':') && number.bytes().all(|b| b.is_ascii_digit()))
}

pub(super) fn read(source: &Source<'_>) -> Result<ProblemFile> {
    let (names, number) = first_lines(source).ok_or_else(|| {
        Error::input("an msolve file has the variables on line 1 and the characteristic on line 2")
    })?;
    let mut program = source.declare(names)?;
    let characteristic = Some(source.characteristic(number)?);
    let items = list::split(source, &source.text[source.offset(number) + number.len()..], Lines::Flow)?;
    let equations = source.conditions(&mut program, &items, Role::Equation, "equation")?;
    let problem = Problem::of_conditions(&program, Form::default(), &equations, Some(source.control))?;
    Ok(ProblemFile { problem, characteristic, sense: None, notes: Vec::new() })
}
