//! The strings that a handle lends to C.

use std::collections::HashMap;
use std::ffi::{CString, c_char};
use std::ops::Deref;
use std::ptr;
use std::sync::{Arc, Mutex};

use super::pointer::{self, lock};
use crate::Result;

/// A value that never changes, with the strings that were made from it. Each is made on first use,
/// and stays at its address until the handle is freed.
pub(super) struct Lender<T> {
    value: T,
    lent: Mutex<Lent>,
}

/// Names a list of strings within one handle.
pub(super) type ListKey = (&'static str, usize);

#[derive(Default)]
struct Lent {
    strings: HashMap<(ListKey, usize), Arc<CString>>,
    arrays: HashMap<ListKey, Vec<Address>>,
}

#[repr(transparent)]
struct Address(*const c_char);

// SAFETY: it points into `Lent::strings`, which moves with it, and Rust never reads through it.
unsafe impl Send for Address {}

impl<T> Lender<T> {
    pub(super) fn new(value: T) -> Self {
        Self { value, lent: Mutex::default() }
    }

    /// The string at `position` of a list. `make` runs without the lock, as it can take long.
    pub(super) fn lend(
        &self,
        list: ListKey,
        position: usize,
        make: impl FnOnce() -> String,
    ) -> *const c_char {
        if let Some(string) = lock(&self.lent).strings.get(&(list, position)) {
            return string.as_ptr();
        }
        let string = Arc::new(c_string(make()));
        lock(&self.lent).strings.entry((list, position)).or_insert(string).as_ptr()
    }

    /// The list of `length` strings that `make` gives by position.
    pub(super) fn list<'a>(
        &'a self,
        key: ListKey,
        length: usize,
        make: impl Fn(usize) -> String + 'a,
    ) -> List<'a, T> {
        List { lender: self, key, length, make: Box::new(make) }
    }
}

impl<T> Deref for Lender<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

/// What an array function and its one-element form share.
pub(super) struct List<'a, T> {
    lender: &'a Lender<T>,
    key: ListKey,
    length: usize,
    make: Box<dyn Fn(usize) -> String + 'a>,
}

impl<T> List<'_, T> {
    pub(super) fn at(&self, index: i64, name: &str) -> Result<*const c_char> {
        Ok(self.item(pointer::index(index, self.length, name)?))
    }

    /// All strings, then NULL.
    pub(super) fn all(&self) -> *const *const c_char {
        if let Some(array) = lock(&self.lender.lent).arrays.get(&self.key) {
            return array.as_ptr().cast();
        }
        let items = (0..self.length).map(|position| self.item(position)).chain([ptr::null()]);
        let array = items.map(Address).collect();
        lock(&self.lender.lent).arrays.entry(self.key).or_insert(array).as_ptr().cast()
    }

    fn item(&self, position: usize) -> *const c_char {
        self.lender.lend(self.key, position, || (self.make)(position))
    }
}

/// A NUL inside would cut the text short, so it is spelled out.
pub(super) fn c_string(text: String) -> CString {
    let text = if text.contains('\0') { text.replace('\0', "\\0") } else { text };
    CString::new(text).unwrap_or_default()
}

/// Maple takes only ASCII, so other characters are spelled out.
pub(super) fn ascii(text: &str) -> String {
    text.chars().map(|c| if c.is_ascii() { c.to_string() } else { c.escape_unicode().to_string() }).collect()
}
