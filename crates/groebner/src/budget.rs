//! A count of operations, with a limit. Unlike a clock, it makes the same choices in every run.

use std::cell::Cell;

use runtime::{Control, Error, Result};

/// One operation is about a nanosecond on one core. The count does not depend on the number of threads or on
/// the instruction set.
pub struct Budget<'a> {
    pub control: &'a Control,
    limit: Cell<f64>,
    limit_below_bound: f64,
    spent: Cell<f64>,
    exhausted: Cell<bool>,
}

impl<'a> Budget<'a> {
    /// The second limit takes over once the system shows that it does not attain its degree bound.
    pub fn new(limit: f64, limit_below_bound: f64, control: &'a Control) -> Self {
        Self { control, limit: limit.into(), limit_below_bound, spent: 0.0.into(), exhausted: false.into() }
    }

    pub fn unlimited(control: &'a Control) -> Self {
        Self::new(f64::INFINITY, f64::INFINITY, control)
    }

    /// The system has points at infinity, which count towards the bound.
    pub(crate) fn note_points_at_infinity(&self) {
        self.limit.set(self.limit_below_bound);
    }

    pub fn spent(&self) -> f64 {
        self.spent.get()
    }

    /// Whether a step gave up for this limit, and not for another.
    pub fn is_exhausted(&self) -> bool {
        self.exhausted.get()
    }

    /// Fails unless so many operations are left.
    pub fn require(&self, operations: f64) -> Result<()> {
        let total = self.spent() + operations;
        if total <= self.limit.get() {
            return Ok(());
        }
        self.exhausted.set(true);
        Err(Error::limit(format!(
            "a Groebner basis needs at least {total:.1e} operations, and its budget is {:.1e}",
            self.limit.get()
        )))
    }

    /// Pays for work that is about to be done, and checks for cancelling.
    pub fn spend(&self, operations: f64) -> Result<()> {
        self.control.check()?;
        self.require(operations)?;
        self.spent.set(self.spent() + operations);
        Ok(())
    }
}
