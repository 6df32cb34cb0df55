//! A result that loads can be written in every format, and its JSON loads as the same result.
#![no_main]

use rankdrop::OutputFormat::{Json, Julia, Maple, Sage, Singular};
use rankdrop::{ErrorKind, Options, Report, Solution};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = Options::new().threads(1).memory_limit(Some(1 << 30));
    let solution = match Solution::load(bytes, &options) {
        Ok(solution) => solution,
        Err(error) => return assert!(matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit), "{error}"),
    };
    for format in [Json, Julia, Maple, Sage, Singular] {
        let text = Report::new(&solution).monic(true).render(format, &options).unwrap().to_string();
        if format == Json {
            assert_eq!(Solution::load(text.as_bytes(), &options).as_ref(), Ok(&solution));
        }
    }
});
