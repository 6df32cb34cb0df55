//! Numbers, polynomials and series; no geometry.

pub(crate) mod big;
