//! Expressions as text.

use dashu_ratio::RBig;

use super::{Node, Program};
use crate::{Error, Result};

impl Program {
    /// Adds the polynomial that `text` describes, in the variables declared so far.
    pub fn parse(&mut self, text: &str) -> Result<Node> {
        Err(Error::internal(format!("no parser for {text:?}")))
    }
}

/// Reads one exact number: an integer, a fraction or a decimal.
pub(crate) fn parse_number(text: &str) -> Result<RBig> {
    Err(Error::internal(format!("no parser for {text:?}")))
}

/// Accepts the names that an expression can refer to.
pub(super) fn check_name(name: &str) -> Result<()> {
    if name.is_empty() { Err(Error::input("a variable's name is empty")) } else { Ok(()) }
}
