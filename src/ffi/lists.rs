//! Lists of nodes and of strings, for hosts with and without arrays.

use dashu_ratio::RBig;
use model::slp::parse::parse_number;

use super::guard;
use super::lock::Lock;
use super::pointer::{CChar, Handle, Opaque, array, create, free, get, natural, text};
use super::program::{decode, rankdrop_node};
use super::status::rankdrop_status;
use crate::{Node, Result};

/// A list of nodes, such as the equations of a problem.
pub struct rankdrop_nodes(Opaque);

/// A list of strings, such as the coordinates of a point.
pub struct rankdrop_strings(Opaque);

impl Handle for rankdrop_nodes {
    type Value = Items<Node>;
    const NAME: &str = "rankdrop_nodes";
}

impl Handle for rankdrop_strings {
    type Value = Items<String>;
    const NAME: &str = "rankdrop_strings";
}

/// After a failed push the list holds the error instead, so it is never used with an item missing.
pub(super) struct Items<T>(Lock<Result<Vec<T>>>);

impl<T: Clone> Items<T> {
    fn new(items: impl Iterator<Item = Result<T>>) -> Result<Self> {
        let placed = |(position, item): (usize, Result<T>)| {
            item.map_err(|error| error.at(format_args!("item {}", position + 1)))
        };
        Ok(Self(Lock::new(Ok(items.enumerate().map(placed).collect::<Result<_>>()?))))
    }

    fn push(&self, item: Result<T>) -> Result<()> {
        let mut list = self.0.lock()?;
        let items = list.as_mut().map_err(|error| error.clone())?;
        let position = items.len() + 1;
        item.map(|item| items.push(item)).inspect_err(|error| {
            *list = Err(error.clone().at(format_args!("item {position} of a list")));
        })
    }

    pub(super) fn to_vec(&self) -> Result<Vec<T>> {
        self.0.lock()?.clone()
    }
}

/// The strings as exact numbers; an error names the list as `name`.
pub(super) fn numbers(strings: Option<&rankdrop_strings>, name: &str) -> Result<Vec<RBig>> {
    let read = |(position, number): (usize, &String)| {
        parse_number(number).map_err(|error| error.at(format_args!("{name}, item {}", position + 1)))
    };
    get(strings)?.to_vec()?.iter().enumerate().map(read).collect()
}

/// An empty list of nodes.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_nodes_new() -> *mut rankdrop_nodes {
    create(|| Items::new(std::iter::empty()))
}

/// A list with a copy of `count` nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_nodes_from_array(
    items: *const rankdrop_node,
    count: i64,
) -> *mut rankdrop_nodes {
    create(|| {
        // SAFETY: the caller passed an array of this length.
        let items = unsafe { array(items, natural(count, "count")?, "nodes")? };
        Items::new(items.iter().copied().map(decode))
    })
}

/// Appends a node. If that fails, so does every later use of the list.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_nodes_push(
    nodes: Option<&mut rankdrop_nodes>,
    item: rankdrop_node,
) -> rankdrop_status {
    guard::action(|| get(nodes.as_deref())?.push(decode(item)))
}

/// Frees a list of nodes.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_nodes_free(nodes: Option<&mut rankdrop_nodes>) {
    free(nodes);
}

/// An empty list of strings.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_strings_new() -> *mut rankdrop_strings {
    create(|| Items::new(std::iter::empty()))
}

/// A list with a copy of `count` strings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_strings_from_array(
    items: *const Option<&CChar>,
    count: i64,
) -> *mut rankdrop_strings {
    create(|| {
        // SAFETY: the caller passed an array of this length.
        let items = unsafe { array(items, natural(count, "count")?, "strings")? };
        Items::new(items.iter().copied().map(copy))
    })
}

/// Appends a copy of a string. If that fails, so does every later use of the list.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_strings_push(
    strings: Option<&mut rankdrop_strings>,
    item: Option<&CChar>,
) -> rankdrop_status {
    guard::action(|| get(strings.as_deref())?.push(copy(item)))
}

/// Frees a list of strings.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_strings_free(strings: Option<&mut rankdrop_strings>) {
    free(strings);
}

fn copy(item: Option<&CChar>) -> Result<String> {
    text(item, "the string").map(str::to_owned)
}
