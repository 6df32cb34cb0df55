//! Fixed limits on the size of the input. They are far above real use, and keep a typing slip from
//! exhausting the host's memory.

/// Variables of one program.
pub const VARIABLES: usize = 1_000;
/// Operations of one program.
pub const NODES: usize = 16_000_000;
/// Factors that are handled while denominators are cleared. A sum of k fractions takes about k².
pub const CLEARING_STEPS: usize = 1 << 23;
/// Entries of a matrix.
pub const MATRIX_ENTRIES: usize = 1_000_000;
/// Open parentheses in an expression.
pub const NESTING: usize = 100_000;
/// One exponent, and the degree of a polynomial as it is written.
pub const DEGREE: u64 = 1_000_000;
/// Bits of one constant, numerator and denominator together.
pub const CONSTANT_BITS: u64 = 1 << 22;
/// Bits of all constants of one program.
pub const TOTAL_CONSTANT_BITS: u64 = 1 << 30;
