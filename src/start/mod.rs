//! Start systems.
