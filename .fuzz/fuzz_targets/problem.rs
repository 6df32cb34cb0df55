//! Any bytes are a problem or a printable refusal, in every format. A panic shows as an internal error.
#![no_main]

mod quick;

use libfuzzer_sys::{Corpus, fuzz_target};
use rankdrop::{ErrorKind, InputFormat, Options, ProblemFile};

fuzz_target!(|bytes: &[u8]| -> Corpus { quick::keep_if_quick(|| check(bytes)) });

fn check(bytes: &[u8]) {
    let options = Options::new().threads(1).memory_limit(Some(1 << 30));
    for format in [InputFormat::Auto, InputFormat::Json, InputFormat::Text, InputFormat::Msolve] {
        if let Err(error) = ProblemFile::read(bytes, format, &options) {
            assert!(matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit), "{error}");
            assert!(!error.message().contains(char::is_control), "{error}");
        }
    }
}
