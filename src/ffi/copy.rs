//! Copying a polynomial from one program to another, with variables matched by name.

use std::collections::{BTreeMap, HashMap};

use dashu_ratio::RBig;
use model::slp::Op;

use super::pointer::get;
use super::program::{decode, locked, new_node, rankdrop_node, rankdrop_program};
use crate::{Error, Node, Program, Result};

/// The polynomial `node` of the program `source`, as a node of `program`. Variables are matched by
/// name, so `program` may declare them in another order, and may have more.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_program_copy_node(
    program: Option<&mut rankdrop_program>,
    source: Option<&rankdrop_program>,
    node: rankdrop_node,
) -> rankdrop_node {
    new_node(|| {
        let program = get(program.as_deref())?;
        // One lock at a time: the two programs may be the same, or another thread may copy the other way.
        let steps = steps_to(&*locked(source)?, decode(node)?)?;
        replay(&mut *program.lock()?, steps)
    })
}

/// An operation that no longer refers to its program's tables of names and constants.
enum Step {
    Variable(String),
    Constant(RBig),
    Arithmetic(Op),
}

/// The operations that `node` depends on, by their index in `source`. Operands have smaller indices,
/// so `node` comes last.
fn steps_to(source: &Program, node: Node) -> Result<BTreeMap<u32, Step>> {
    let (mut steps, mut pending) = (BTreeMap::new(), vec![node]);
    while let Some(node) = pending.pop() {
        let op = source.op(node)?;
        steps.entry(node.index).or_insert_with(|| {
            pending.extend(op.operands().map(|index| source.node(index as u32)));
            match op {
                Op::Variable(position) => Step::Variable(source.variables()[position as usize].clone()),
                Op::Constant(position) => {
                    Step::Constant(source.operations.constants[position as usize].clone())
                }
                _ => Step::Arithmetic(op),
            }
        });
    }
    Ok(steps)
}

/// Adds the steps to `program`, and gives the node of the last.
fn replay(program: &mut Program, steps: BTreeMap<u32, Step>) -> Result<Node> {
    let (mut copies, mut last) = (HashMap::new(), 0);
    for (index, step) in steps {
        let copy = match step {
            Step::Variable(name) => program.find_variable(&name).ok_or_else(|| {
                Error::input(format!("the node uses {name:?}, which is not among the variables"))
            }),
            Step::Constant(value) => program.rational(value),
            Step::Arithmetic(op) => program.repeat(op, |operand| copies[&operand]),
        };
        copies.insert(index, copy?);
        last = index;
    }
    Ok(copies[&last])
}
