//! Copying an expression from one program to another, with variables matched by name.

use super::pointer::get;
use super::program::{decode, locked, new_node, rankdrop_node, rankdrop_program};
use crate::{Error, Program};

/// The expression `node` of the program `source`, as a node of `program`. Variables are matched by
/// name, so `program` may declare them in another order, and may have more. A parameter that it
/// lacks is declared.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_copy_node(
    program: Option<&mut rankdrop_program>,
    source: Option<&rankdrop_program>,
    node: rankdrop_node,
) -> rankdrop_node {
    new_node(|| {
        let program = get(program.as_deref())?;
        // One lock at a time: the two programs may be the same, or another thread may copy the other way.
        let (part, mut node) = {
            let (source, mut part) = (locked(source)?, Program::new());
            let mut node = decode(node)?;
            source.op(node)?;
            part.import(&source, &mut [&mut node], |part, name| {
                match source.parameters().iter().any(|it| it == name) {
                    true => part.parameter(name),
                    false => part.variable(name),
                }
            })?;
            (part, node)
        };
        program.lock()?.import(&part, &mut [&mut node], |program, name| {
            match program.find_variable(name) {
                Some(known) => Ok(known),
                None if part.parameters().iter().any(|it| it == name) => program.parameter(name),
                None => {
                    Err(Error::input(format!("the node uses {name:?}, which is not among the variables")))
                }
            }
        })?;
        Ok(node)
    })
}
