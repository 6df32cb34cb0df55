//! The C ABI and its bindings, used as their hosts use them.
//!
//! Tests that need more than a C compiler are ignored; `scripts/test` runs them too.
#![cfg(unix)]

mod abi;
mod c;
mod cpp;
mod header;
mod julia;
mod maple;
mod packaging;
mod python;
mod support;
mod transcript;
