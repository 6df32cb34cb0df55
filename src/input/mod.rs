//! Problems and saved results from files.
