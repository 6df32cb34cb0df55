//! The arithmetic kernels of rankdrop. From the bottom up:
//!
//! - `prime`: the elements of F_p.
//! - `simd`, `vector`: exact modular arithmetic on eight doubles at a time, and on vectors.
//! - `ntt`, `fft`, `field`: the exact and the floating-point transform, and their tables for one F_p.
//! - `poly`, `quotient`, `power_projection`, `pade`: F_p\[Y\], its quotients, and linear recurrences.
//! - `big`, `rational`: big integers, the CRT and rational reconstruction.
//! - `series`: truncated power series and P-adic integers, and polynomials over them.
//! - `ring`, `matrix`: linear algebra over any of the rings.
//! - `linear`: large matrices modulo a prime below 2^31.

pub mod big;
mod fft;
mod field;
pub mod linear;
pub mod matrix;
mod ntt;
pub mod pade;
pub mod poly;
mod power_projection;
mod prime;
mod quotient;
pub mod rational;
mod ring;
pub mod series;
pub mod simd;
pub mod vector;

pub use field::Field;
pub use poly::Poly;
pub use prime::{Prime, Random};
pub use quotient::Algebra;
pub use ring::{Divide, Integers, Rationals, Ring};
pub use simd::{LANES, Lane, Simd, on_every_backend};
