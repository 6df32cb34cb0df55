//! What an exact verification found.

use std::ffi::c_char;

use super::encoding::ascii;
use super::guard;
use super::pointer::{Handle, Opaque, free, get};
use super::string_cache::WithStrings;
use crate::{Verdict, Verification};

/// A verdict on a result, with its grounds.
pub struct rankdrop_verification(Opaque);

impl Handle for rankdrop_verification {
    type Value = WithStrings<Verification>;
    const NAME: &str = "rankdrop_verification";
}

/// The result is wrong or malformed, or belongs to another problem.
pub const RANKDROP_VERDICT_REFUTED: i32 = 0;
/// The points are distinct and each solves the system. That they are isolated, that none is
/// missing and that the multiplicities are right is not proved.
pub const RANKDROP_VERDICT_SOLUTIONS: i32 = 1;
/// The points are exactly the isolated solutions, and each has multiplicity one.
pub const RANKDROP_VERDICT_COMPLETE: i32 = 2;
/// A family with parameters is right at random values, which is no proof.
pub const RANKDROP_VERDICT_PROBABLE: i32 = 3;

/// One of `RANKDROP_VERDICT_*`.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_verification_verdict(verification: Option<&rankdrop_verification>) -> i32 {
    guard::value(|| {
        Ok(match get(verification)?.verdict {
            Verdict::Refuted => RANKDROP_VERDICT_REFUTED,
            Verdict::Solutions => RANKDROP_VERDICT_SOLUTIONS,
            Verdict::Complete => RANKDROP_VERDICT_COMPLETE,
            Verdict::Probable => RANKDROP_VERDICT_PROBABLE,
            other => guard::no_constant(other)?,
        })
    })
}

/// For the reader, in ASCII: what is wrong, or what was proved and why not more.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_verification_reason(
    verification: Option<&rankdrop_verification>,
) -> *const c_char {
    guard::value(|| {
        let verification = get(verification)?;
        verification.string(("reason", 0), 0, || ascii(&verification.reason))
    })
}

/// Frees a verification.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_verification_free(verification: Option<&mut rankdrop_verification>) {
    free(verification);
}
