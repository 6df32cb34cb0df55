//! The plain-text format: from its sections to a problem.

use model::problem::Form;
use model::slp::parse::Role;
use runtime::message::quoted;

use super::definitions::{Definition, define_all};
use super::list::{
    self, Item, Lines, Separator, is_comparison, is_greater, is_less, is_sign, spaced_entries,
};
use super::rank::parse_rank;
use super::sections::Sections;
use super::source::{Source, listed_names};
use super::{ProblemFile, labels, short_form, symbols, variables};
use crate::{Node, Problem, Program, Result};

/// The sections, split into their items.
struct Parts<'a> {
    parameters: Vec<&'a str>,
    definitions: Vec<Definition<'a>>,
    rows: Vec<Vec<&'a str>>,
    objective: Option<&'a str>,
    /// The equations, what must not vanish, and the inequalities.
    lists: [Vec<Item<'a>>; 3],
}

impl<'a> Parts<'a> {
    fn of(source: &Source<'_>, sections: &Sections<'a>) -> Result<Self> {
        let list =
            |part: Option<&'a str>| part.map_or(Ok(Vec::new()), |part| items(source, part, sections.lines));
        let definition =
            |item: Item<'a>| Definition::split(item.text).map_err(|error| source.locate(item.text, error));
        Ok(Self {
            parameters: sections.parameters.map(listed_names).unwrap_or_default(),
            definitions: list(sections.define)?.into_iter().map(definition).collect::<Result<_>>()?,
            rows: sections.matrix.map_or(Ok(Vec::new()), |part| rows(source, part))?,
            objective: sections.objective.map(|part| part.trim_end().trim_end_matches(';')),
            lists: [list(sections.equations)?, list(sections.nonzero)?, list(sections.inequalities)?],
        })
    }

    /// All expressions, with the equations last.
    fn texts(&self) -> Vec<&'a str> {
        let others =
            self.definitions.iter().map(|it| it.body).chain(self.rows.concat()).chain(self.objective);
        others.chain(self.lists.iter().rev().flatten().map(|item| item.text)).collect()
    }

    /// The names of the parameters and definitions.
    fn given(&self) -> Vec<&'a str> {
        self.definitions.iter().map(|it| it.name).chain(self.parameters.iter().copied()).collect()
    }

    fn remove_labels(&mut self, declared: Option<&'a str>, notes: &mut Vec<String>) {
        let mut others = self.texts();
        others.truncate(others.len() - self.lists[0].len());
        others.extend(self.given().into_iter().chain(declared));
        if let Some(first) = labels::remove(&mut self.lists[0], &others) {
            notes.push(format!("names such as {first} label the equations: each right side must vanish"));
        }
    }

    /// A program with the variables that the expressions use.
    fn find_variables(&self, source: &Source<'_>, units: &[&str]) -> Result<Program> {
        let (texts, defined) = (self.texts(), self.given());
        let mut names = variables::names(&texts, &[&defined, units].concat(), source.control)?;
        symbols::remove_unit(&mut names, self.lists[0].len());
        if let Some(name) = short_form::evidence_in_all(&texts).filter(|_| defined.is_empty()) {
            // With more names than equations, only the short form leaves a point isolated.
            if texts.len() > self.lists[0].len() || names.len() <= texts.len() {
                return Err(variables::undecided(&name, "Singular's short form of a power"));
            }
            names = texts.concat().chars().filter(char::is_ascii_alphabetic).map(String::from).collect();
        }
        variables::declare(&names)
    }
}

/// `notes` has what the caller assumed in finding the sections.
pub(super) fn read(
    source: &Source<'_>,
    sections: &Sections<'_>,
    mut notes: Vec<String>,
) -> Result<ProblemFile> {
    let declared = sections.variables.map(|names| source.declare(names)).transpose()?;
    let characteristic = sections.characteristic.map(|part| source.characteristic(part)).transpose()?;
    let mut parts = Parts::of(source, sections)?;
    parts.remove_labels(sections.variables, &mut notes);
    let program = &mut declared.map_or_else(|| parts.find_variables(source, sections.units), Ok)?;
    notes.extend(sections.variables.is_none().then(|| variables::note(program)));
    for name in &parts.parameters {
        program.parameter(name).map_err(|error| source.locate(name, error))?;
    }
    notes.extend(symbols::unit_note(program, &parts.texts(), &parts.given()));
    let mut names = program.variables().iter().map(String::as_str).chain(parts.given());
    if names.all(|name| name.len() == 1)
        && let Some(name) = short_form::evidence(&parts.texts(), |name| program.find_variable(name).is_some())
    {
        notes.push(format!(
            "{} is read in Singular's short form, where digits after a letter are an exponent",
            quoted(&name)
        ));
        source.has_short_form.set(true);
    }
    define_all(program, &parts.definitions, source.control, |position, offset, error| {
        let Definition { name, body } = parts.definitions[position];
        let part = offset.map_or(name, |offset| &body[offset..]);
        source.locate(part, error).at(format_args!("definition of {}", quoted(name)))
    })?;
    let rank = sections.rank.map(|part| part.trim().trim_end_matches(';'));
    if let (None, Some(part)) = (sections.matrix, rank) {
        return Err(source.error(part, "a rank needs a matrix"));
    }
    let rank = rank.map(|part| parse_rank(part).map_err(|error| source.locate(part, error))).transpose()?;
    let rows = sections.matrix.map(|_| matrix(source, program, &parts.rows)).transpose()?;
    let objective = parts.objective.map(|part| source.parse(program, part, Role::Expression, "objective"));
    let objective = objective.transpose()?.map(|conditions| conditions[0].0);
    let form = Form { matrix: rows.as_deref().map(|rows| (rows, rank)), objective };
    let mut conditions = Vec::new();
    let roles =
        [(Role::Constraint, "equation"), (Role::Nonzero, "nonzero"), (Role::Inequality, "inequality")];
    for (items, (role, name)) in parts.lists.iter().zip(roles) {
        conditions.extend(source.conditions(program, items, role, name)?);
    }
    let problem = Problem::of_conditions(program, form, &conditions, Some(source.control))?;
    Ok(ProblemFile { problem, characteristic, sense: sections.sense, notes })
}

/// The items of a list that has no rows.
fn items<'a>(source: &Source<'_>, part: &'a str, lines: Lines) -> Result<Vec<Item<'a>>> {
    let items = list::split(source, part, lines)?;
    for pair in items.windows(2) {
        if may_continue(source, pair[0].text, pair[1]) {
            let message = "this line could continue the one above or start another item; end the line \
                           above with the sign to continue it, or with a comma to finish it";
            return Err(source.error(pair[1].text, message));
        }
    }
    Ok(items)
}

/// Whether `item` is laid out as people write the second line of a long sum.
fn may_continue(source: &Source<'_>, previous: &str, item: Item<'_>) -> bool {
    let Some(unsigned) = item.text.strip_prefix(is_sign) else { return false };
    let compare = [previous, item.text].map(|text| text.contains(is_comparison));
    // Joined, the lines `0 <= x` and `+ y <= 1` are one chain.
    let chain =
        |points: fn(char) -> bool| [previous, item.text].iter().all(|text| text.matches(points).count() == 1);
    if item.before != Separator::LineBreak || compare == [true, true] && !chain(is_less) && !chain(is_greater)
    {
        return false;
    }
    let column = |part| source.text[..source.offset(part)].chars().rev().take_while(|&c| c != '\n').count();
    item.text.starts_with('+')
        || unsigned.starts_with(char::is_whitespace)
        || compare == [false, true]
        || column(item.text) > column(previous)
}

fn rows<'a>(source: &Source<'_>, part: &'a str) -> Result<Vec<Vec<&'a str>>> {
    if let Some(rows) = list::aligned_rows(part) {
        return Ok(rows);
    }
    let items = list::split(source, part, Lines::Separate)?;
    let rows = items.chunk_by(|_, item| item.before == Separator::Comma);
    let rows: Vec<Vec<_>> = rows.map(|row| row.iter().map(|item| item.text).collect()).collect();
    if let Some(first) = items.first()
        && rows.len() == items.len()
        && items.iter().all(|item| spaced_entries(item.text).len() > 1)
    {
        let message = "put commas between the entries of a row, and * between factors";
        return Err(source.error(first.text, message));
    }
    Ok(rows)
}

fn matrix(source: &Source<'_>, program: &mut Program, rows: &[Vec<&str>]) -> Result<Vec<Vec<Node>>> {
    let mut matrix = Vec::new();
    for (row, i) in rows.iter().zip(1..) {
        if row.len() != rows[0].len() {
            let (length, width) = (row.len(), rows[0].len());
            let message = format!("ragged matrix: row {i} has length {length}, but row 1 has length {width}");
            return Err(source.error(row[0], message));
        }
        let entry = |(text, j): (&&str, usize)| {
            Ok(source.parse(program, text, Role::Expression, format_args!("matrix row {i}, entry {j}"))?[0].0)
        };
        matrix.push(row.iter().zip(1..).map(entry).collect::<Result<_>>()?);
    }
    Ok(matrix)
}
