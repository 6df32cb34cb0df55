//! A file's named constants and subexpressions. They may come in any order, so they are parsed in a topological
//! one, found by depth-first search.

use std::collections::HashMap;

use model::slp::name::{name_length, without_spaces};
use model::slp::parse::{Role, names_in};
use runtime::Control;
use runtime::message::quoted;

use crate::{Error, Program, Result};

pub(super) struct Definition<'a> {
    pub(super) name: &'a str,
    pub(super) body: &'a str,
}

impl<'a> Definition<'a> {
    /// From `name = body` or `name := body`.
    pub(super) fn split(text: &'a str) -> Result<Self> {
        let text = text.trim_start();
        let (name, rest) = text.split_at(name_length(text));
        match [":=", "="].into_iter().find_map(|sign| rest.trim_start().strip_prefix(sign)) {
            Some(body) if !name.is_empty() => Ok(Self { name, body }),
            _ => Err(Error::input(format!("a definition is name = expression, not {}", quoted(text)))),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unseen,
    /// On the path of the search.
    Open,
    Defined,
}

/// Adds the definitions to the program. `locate` puts an error at the definition with this position, and perhaps
/// at an offset of its body.
pub(super) fn define_all(
    program: &mut Program,
    definitions: &[Definition<'_>],
    control: &Control,
    locate: impl Fn(usize, Option<usize>, Error) -> Error,
) -> Result<()> {
    let key = |name: &str| without_spaces(name).collect::<String>();
    let mut positions = HashMap::new();
    for (position, Definition { name, .. }) in definitions.iter().enumerate() {
        control.check()?;
        program.check_definable(name).map_err(|error| locate(position, None, error))?;
        if positions.insert(key(name), position).is_some() {
            return Err(locate(position, None, Error::input(format!("{name:?} is already defined"))));
        }
    }
    let needs = |position: usize| {
        let mut needed = Vec::new();
        names_in(definitions[position].body, |name, _| needed.extend(positions.get(&key(name))));
        (position, needed)
    };
    let mut states = vec![State::Unseen; definitions.len()];
    for root in 0..definitions.len() {
        if states[root] == State::Defined {
            continue;
        }
        let mut path: Vec<(usize, Vec<usize>)> = vec![needs(root)];
        while let Some((position, needed)) = path.last_mut() {
            control.check()?;
            let position = *position;
            states[position] = State::Open;
            match needed.pop().map(|next| (next, states[next])) {
                Some((_, State::Defined)) => {}
                Some((next, State::Unseen)) => path.push(needs(next)),
                Some((next, State::Open)) => {
                    let cycle = path.iter().map(|step| step.0).skip_while(|&step| step != next);
                    return Err(locate(
                        next,
                        None,
                        circular(cycle.map(|step| definitions[step].name).collect()),
                    ));
                }
                None => {
                    let Definition { name, body } = definitions[position];
                    let parsed = program.parse_as(body, Role::Expression, Some(control));
                    let node =
                        parsed.map_err(|fault| locate(position, Some(fault.offset), fault.error))?[0].0;
                    program.define(name, node).map_err(|error| locate(position, None, error))?;
                    states[position] = State::Defined;
                    path.pop();
                }
            }
        }
    }
    Ok(())
}

fn circular(cycle: Vec<&str>) -> Error {
    const LISTED: usize = 8;
    let mut names: Vec<_> = cycle.iter().take(LISTED).map(|name| quoted(name)).collect();
    if cycle.len() > LISTED {
        names.push("...".into());
    }
    Error::input(format!("circular definition: {} uses {}", names.join(" uses "), names[0]))
}
