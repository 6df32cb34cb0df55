//! Any bytes are a problem or a printable refusal, in every format. A panic shows as an internal error.
#![no_main]

use rankdrop::{ErrorKind, InputFormat, Options, ProblemFile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = Options::new().threads(1).memory_limit(Some(1 << 30));
    for format in [InputFormat::Auto, InputFormat::Json, InputFormat::Text, InputFormat::Msolve] {
        if let Err(error) = ProblemFile::read(bytes, format, &options) {
            assert!(matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit), "{error}");
            assert!(!error.message().contains(char::is_control), "{error}");
        }
    }
});
