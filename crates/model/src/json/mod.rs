//! JSON, from bytes and to text. Results read and write themselves with it.

mod decode;
mod read;
mod value;
mod write;

pub use decode::decode;
pub use read::{Json, Object};
pub use value::{Field, Value, list, write_list, write_string};
pub use write::{display, write};
