//! An expression is refused with its column, or means the same in brackets.
#![no_main]

mod quick;

use libfuzzer_sys::{Corpus, fuzz_target};
use rankdrop::{ErrorKind, Program};

fuzz_target!(|text: &str| -> Corpus { quick::keep_if_quick(|| check(text)) });

fn check(text: &str) {
    let mut program = Program::new();
    for name in ["x", "y", "e", "α", "x₁", "a[1, 2]"] {
        program.variable(name).unwrap();
    }
    match program.parse(text) {
        Ok(_) if text.contains('=') => {}
        Ok(node) => assert_eq!(program.parse(&format!("({text})")), Ok(node)),
        Err(error) => {
            assert!(matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit), "{error}");
            assert!(error.message().contains("column "), "{error}");
        }
    }
    if let Ok(variable) = program.variable(text) {
        assert_eq!(program.parse(text), Ok(variable));
    }
}
