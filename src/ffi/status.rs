//! Versions, status numbers and each thread's last failure.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::{CString, c_char};
use std::fmt::Display;

use super::encoding::{ascii, c_string};
use crate::{Error, ErrorKind};

/// The version of this interface. It changes only when old callers would break.
pub const RANKDROP_ABI_VERSION: i32 = 1;

/// `RANKDROP_OK`, or one of the `RANKDROP_ERROR_*` numbers. More may be added; none will change.
pub type rankdrop_status = i32;

/// Success.
pub const RANKDROP_OK: rankdrop_status = 0;
/// A fault in rankdrop. Please report it.
pub const RANKDROP_ERROR_INTERNAL: rankdrop_status = 1;
/// An argument, the input or an option is wrong.
pub const RANKDROP_ERROR_INPUT: rankdrop_status = 2;
/// A limit on time, memory or size was reached.
pub const RANKDROP_ERROR_LIMIT: rankdrop_status = 3;
/// The job was cancelled.
pub const RANKDROP_ERROR_CANCELLED: rankdrop_status = 4;

/// The `RANKDROP_ABI_VERSION` that the library was built with. Check it after loading.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_abi_version() -> i32 {
    RANKDROP_ABI_VERSION
}

/// The library's release, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The status of the last call that failed on this thread; `RANKDROP_OK` if none has. A call that
/// succeeds leaves it alone, so handles can be freed before it is read.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_last_status() -> rankdrop_status {
    with_last(|failure| failure.status).unwrap_or(RANKDROP_OK)
}

/// The message of that failure, in UTF-8. It lasts until the next failure on this thread.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_last_message() -> *const c_char {
    read_message(|failure| &failure.message)
}

/// The same message in ASCII, with any other character written like `\u{3b1}`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_last_message_ascii() -> *const c_char {
    read_message(|failure| &failure.ascii)
}

struct Failure {
    status: rankdrop_status,
    message: CString,
    ascii: CString,
}

thread_local! {
    static LAST: RefCell<Option<Failure>> = const { RefCell::new(None) };
    /// For each C type, why a call last returned its sentinel.
    static UNREAD_CAUSES: RefCell<BTreeMap<&'static str, String>> = const { RefCell::new(BTreeMap::new()) };
}

/// A caller who reads a message has dealt with the failures so far, so no later error quotes them.
fn read_message(encoding: fn(&Failure) -> &CString) -> *const c_char {
    let _ = UNREAD_CAUSES.try_with(RefCell::take);
    with_last(|failure| encoding(failure).as_ptr()).unwrap_or(c"".as_ptr())
}

/// `None` if no call has failed. Also while the thread exits: its thread-locals are then gone, but a
/// destructor of the host can still call us.
fn with_last<T>(read: impl FnOnce(&Failure) -> T) -> Option<T> {
    LAST.try_with(|last| last.borrow().as_ref().map(read)).ok()?
}

/// Makes `error` this thread's last failure.
pub(super) fn record(error: &Error) -> rankdrop_status {
    let status = match error.kind() {
        ErrorKind::Input => RANKDROP_ERROR_INPUT,
        ErrorKind::Limit => RANKDROP_ERROR_LIMIT,
        ErrorKind::Cancelled => RANKDROP_ERROR_CANCELLED,
        _ => RANKDROP_ERROR_INTERNAL,
    };
    let message = error.message();
    let failure = Failure { status, message: c_string(message.to_owned()), ascii: c_string(ascii(message)) };
    let _ = LAST.try_with(|last| last.replace(Some(failure)));
    status
}

/// Joins an error to the failure that led to it.
const CAUSE_SEPARATOR: &str = ", after this failure: ";

/// Notes that the call which just failed returns the sentinel of the C type `kind`.
pub(super) fn sentinel_returned(kind: &'static str) {
    let Some(message) = with_last(|failure| failure.message.to_string_lossy().into_owned()) else { return };
    let first_cause = message.split_once(CAUSE_SEPARATOR).map_or(&*message, |(_, cause)| cause);
    let _ = UNREAD_CAUSES.try_with(|causes| causes.borrow_mut().insert(kind, first_cause.to_owned()));
}

/// The error for an argument that is the sentinel of the C type `kind`. It quotes the failure that
/// returned such a sentinel, so that a caller can chain calls and check once, at the end.
pub(super) fn sentinel_passed(kind: &str, fault: impl Display) -> Error {
    Error::input(match UNREAD_CAUSES.try_with(|causes| causes.borrow().get(kind).cloned()) {
        Ok(Some(cause)) => format!("{fault}{CAUSE_SEPARATOR}{cause}"),
        _ => fault.to_string(),
    })
}
