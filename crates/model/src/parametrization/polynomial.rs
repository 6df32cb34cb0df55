//! A univariate polynomial of a result.

use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::public_integer;
use num_bigint::BigInt;
use once_cell::race::OnceBox;

/// A polynomial with integer coefficients, lowest degree first.
#[derive(Clone, Debug)]
pub struct Polynomial {
    integers: Vec<IBig>,
    /// Not a lock, on which the child of a fork could wait for ever.
    decimals: OnceBox<Vec<String>>,
}

impl Polynomial {
    /// The coefficients.
    pub fn coefficients(&self) -> Vec<BigInt> {
        self.integers.iter().map(public_integer).collect()
    }

    /// The coefficients as decimal text.
    pub fn decimals(&self) -> &[String] {
        self.decimals.get_or_init(|| Box::new(self.integers.iter().map(IBig::to_string).collect()))
    }

    #[doc(hidden)]
    pub fn new(integers: Vec<IBig>) -> Self {
        Self { integers, decimals: OnceBox::new() }
    }

    #[doc(hidden)]
    pub fn with_decimals(integers: Vec<IBig>, decimals: Vec<String>) -> Self {
        Self { integers, decimals: OnceBox::with_value(Box::new(decimals)) }
    }

    #[doc(hidden)]
    pub fn integers(&self) -> &[IBig] {
        &self.integers
    }

    /// The coefficient at `index` over a non-zero `divisor`, in lowest terms. It costs a gcd.
    #[doc(hidden)]
    pub fn divided(&self, index: usize, divisor: &IBig) -> RBig {
        RBig::from_parts_signed(self.integers[index].clone(), divisor.clone())
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.integers == other.integers
    }
}

impl Eq for Polynomial {}
