//! A problem as JSON.

use std::borrow::Cow;

use model::json::{Json, Object};
use model::problem::Form;
use model::slp::parse::{Condition, ParseError, Role, parse_number};
use runtime::Control;
use runtime::message::quoted;

use super::definitions::{Definition, define_all};
use super::rank::parse_rank;
use super::{ProblemFile, short_form, symbols, variables};
use crate::{Error, Node, Problem, Program, Result};

const KEYS: [&str; 11] = [
    "variables",
    "parameters",
    "define",
    "matrix",
    "rank",
    "objective",
    "equations",
    "nonzero",
    "inequalities",
    "about",
    "expected",
];

pub(super) fn read(text: &str, control: &Control) -> Result<ProblemFile> {
    let object = Json::parse(text)?.object()?;
    if model::parametrization::saved::is_result(&object) {
        return Err(Error::input("this is a saved result, not a problem"));
    }
    object.check_keys(&KEYS)?;
    let declared = object.get("variables");
    let parameters = object.get("parameters").map(|_| object.read("parameters", Json::list)).transpose()?;
    let parameters: Result<Vec<_>> = parameters.into_iter().flatten().map(Json::string).collect();
    let parameters = parameters.map_err(|error| error.at("parameters"))?;
    let mut program =
        declared.map_or_else(|| find_variables(&object, &parameters, control), Json::variables)?;
    for (name, number) in parameters.iter().zip(1..) {
        program.parameter(name).map_err(|error| error.at(format_args!("parameter {number}")))?;
    }
    let notes = Vec::from_iter(declared.is_none().then(|| variables::note(&program)));
    let mut reader = Reader { program, control };
    object.get("define").map_or(Ok(()), |definitions| reader.define(definitions))?;
    let rank = object
        .get("rank")
        .map(|rank| parse_rank(&rank.string_or_number().map_err(|error| error.at("rank"))?));
    let (rank, rows) = (rank.transpose()?, reader.matrix(&object)?);
    if rows.is_none() && rank.is_some() {
        return Err(Error::input("\"rank\" needs a \"matrix\""));
    }
    if ["matrix", "objective", "equations", "nonzero", "inequalities"]
        .iter()
        .all(|key| object.get(key).is_none())
    {
        return Err(Error::input("the key \"matrix\", \"objective\" or \"equations\" is missing"));
    }
    let objective =
        object.get("objective").map(|_| object.read("objective", |it| reader.entry(it, Role::Expression)));
    let objective = objective.transpose()?.map(|conditions| conditions[0].0);
    let form = Form { matrix: rows.as_deref().map(|rows| (rows, rank)), objective };
    let mut conditions = Vec::new();
    for (key, role, entry_name) in [
        ("equations", Role::Constraint, "equation"),
        ("nonzero", Role::Nonzero, "nonzero"),
        ("inequalities", Role::Inequality, "inequality"),
    ] {
        if let Some(list) = object.get(key) {
            conditions.extend(reader.list(list, role, key, entry_name)?);
        }
    }
    let problem = Problem::of_conditions(&reader.program, form, &conditions, Some(control))?;
    Ok(ProblemFile { problem, characteristic: None, sense: None, notes })
}

/// A program with the variables that the strings use. Values of a wrong type are left for the reader to refuse.
fn find_variables(object: &Object<'_>, parameters: &[Cow<str>], control: &Control) -> Result<Program> {
    let keys = ["define", "matrix", "objective", "equations", "nonzero", "inequalities"];
    let mut values: Vec<Json<'_>> = keys.iter().filter_map(|key| object.get(key)).collect();
    let members = object.get("define").and_then(|define| define.object().ok());
    values.extend(members.iter().flat_map(Object::iter).map(|member| member.1));
    // A matrix is a list of lists.
    for _ in 0..2 {
        values = values.into_iter().flat_map(|value| value.list().unwrap_or_else(|_| vec![value])).collect();
    }
    let strings = |values: Vec<Json<'_>>| -> Vec<String> {
        values.into_iter().filter_map(|it| Some(it.string().ok()?.into())).collect()
    };
    let (texts, listed) =
        (strings(values), strings(object.get("define").and_then(|it| it.list().ok()).unwrap_or_default()));
    let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
    let mut defined: Vec<&str> =
        listed.iter().filter_map(|text| Some(Definition::split(text).ok()?.name)).collect();
    defined.extend(members.iter().flat_map(Object::iter).map(|member| member.0));
    defined.extend(parameters.iter().map(|name| &**name));
    let mut names = variables::names(&texts, &defined, control)?;
    symbols::remove_unit(&mut names, object.read("equations", Json::list).map_or(0, |list| list.len()));
    match short_form::evidence_in_all(&texts) {
        Some(name) => Err(variables::undecided(&name, "Singular's short form of a power")),
        None => variables::declare(&names),
    }
}

struct Reader<'a> {
    program: Program,
    control: &'a Control,
}

impl Reader<'_> {
    fn number(&mut self, text: &str) -> Result<Node> {
        self.control.check()?;
        self.program.rational(parse_number(text)?)
    }

    fn entry(&mut self, value: Json<'_>, role: Role) -> Result<Vec<Condition>> {
        if let Some(number) = value.number() {
            return Ok(vec![role.condition(self.number(number)?)?]);
        }
        let text = value.string_or_number()?;
        self.program.parse_as(&text, role, Some(self.control)).map_err(|fault| fault.locate(&text))
    }

    /// An error names the list as `name`, or an entry as `entry_name` with its number.
    fn list(&mut self, list: Json<'_>, role: Role, name: &str, entry_name: &str) -> Result<Vec<Condition>> {
        let mut conditions = Vec::new();
        for (value, number) in list.list().map_err(|error| error.at(name))?.into_iter().zip(1..) {
            let entry = self.entry(value, role);
            conditions.extend(entry.map_err(|error| error.at(format_args!("{entry_name} {number}")))?);
        }
        Ok(conditions)
    }

    fn matrix(&mut self, object: &Object<'_>) -> Result<Option<Vec<Vec<Node>>>> {
        if object.get("matrix").is_none() {
            return Ok(None);
        }
        let row = |(row, i): (Json<'_>, usize)| {
            let name = format!("matrix row {i}");
            let entries = self.list(row, Role::Expression, &name, &format!("{name}, entry"))?;
            Ok(entries.into_iter().map(|entry| entry.0).collect())
        };
        object.read("matrix", Json::list)?.into_iter().zip(1..).map(row).collect::<Result<_>>().map(Some)
    }

    /// An object from names to entries, or a list of strings `name = expression`.
    fn define(&mut self, value: Json<'_>) -> Result<()> {
        let at = |name: &str, error: Error| error.at(format_args!("definition of {}", quoted(name)));
        let members = value.object().ok();
        // Each string, with its name if that is outside it.
        let mut texts: Vec<(Option<&str>, Cow<'_, str>)> = Vec::new();
        if let Some(members) = &members {
            for (name, value) in members.iter() {
                let read = match value.number() {
                    Some(number) => self.number(number).and_then(|node| self.program.define(name, node)),
                    None => value.string_or_number().map(|text| texts.push((Some(name), text))),
                };
                read.map_err(|error| at(name, error))?;
            }
        } else {
            let expected = "define: expected an object in { } or a list in [ ]";
            for (item, number) in value.list().map_err(|_| Error::input(expected))?.into_iter().zip(1..) {
                texts.push((
                    None,
                    item.string().map_err(|error| error.at(format_args!("definition {number}")))?,
                ));
            }
        }
        let mut definitions = Vec::new();
        for ((name, text), number) in texts.iter().zip(1..) {
            let definition =
                name.map_or_else(|| Definition::split(text), |name| Ok(Definition { name, body: text }));
            definitions.push(definition.map_err(|error| error.at(format_args!("definition {number}")))?);
        }
        define_all(&mut self.program, &definitions, self.control, |position, offset, error| {
            let (Definition { name, body }, text) = (&definitions[position], &texts[position].1);
            let error = match offset {
                Some(offset) => ParseError { offset: text.len() - body.len() + offset, error }.locate(text),
                None => error,
            };
            at(name, error)
        })
    }
}
