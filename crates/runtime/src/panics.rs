//! The boundary of a call, where unwinding becomes an error.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::float_mode::DefaultFloatMode;
use crate::memory::{self, OutOfMemory};
use crate::{Error, Result};

/// Runs `work` in the default floating-point mode, and then releases its spare buffers. A panic becomes an internal
/// error.
pub fn catch_panics(work: &mut dyn FnMut() -> Result<()>) -> Result<()> {
    let _mode = DefaultFloatMode::enter();
    let result = catch_unwind(AssertUnwindSafe(work));
    memory::release_spare_buffers();
    result.unwrap_or_else(|panic| {
        if panic.is::<OutOfMemory>() {
            return Err(Error::out_of_memory("the system gives no more"));
        }
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Error::internal(format!("internal error, please report it: {text}")))
    })
}

/// Passes `work` through a `wrapper` that is not generic, and so is compiled once for all its callers.
#[inline]
pub fn type_erased<T>(
    work: impl FnOnce() -> Result<T>,
    wrapper: fn(&mut dyn FnMut() -> Result<()>) -> Result<()>,
) -> Result<T> {
    let (mut work, mut value) = (Some(work), None);
    wrapper(&mut || {
        value = work.take().map(|work| work()).transpose()?;
        Ok(())
    })?;
    Ok(value.expect("the wrapper runs the work once"))
}
