//! What the property tests of all crates share.

use dashu_int::{IBig, UBig};

/// The settings of a property test: the same `cases` in every run, and no files of failures.
pub fn seeded_cases(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(0);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

/// Integers of either sign for property tests, whose length is spread evenly up to `most_bits`.
pub fn any_integer(most_bits: usize) -> impl proptest::strategy::Strategy<Value = IBig> + Clone {
    use proptest::collection::vec;
    use proptest::prelude::{Strategy, any};
    (vec(any::<u8>(), most_bits.div_ceil(8)), 0..=most_bits, any::<bool>()).prop_map(
        |(bytes, bits, is_negative)| {
            let size = IBig::from(UBig::from_le_bytes(&bytes) >> (8 * bytes.len() - bits));
            if is_negative { -size } else { size }
        },
    )
}
