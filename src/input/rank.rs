//! The rank that a file asks for, in any format.

use runtime::message::quoted;

use crate::{Error, Result};

pub(super) fn parse_rank(text: &str) -> Result<usize> {
    text.parse().map_err(|_| {
        Error::input(format!(
            "the rank must be a whole number from 0 to one less than full rank, not {}",
            quoted(text)
        ))
    })
}
