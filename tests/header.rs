//! The C header is what cbindgen makes from the code.

use std::fs;
use std::path::Path;

#[test]
fn header_has_not_drifted() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(root.join("src/ffi/mod.rs"));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);

    let header = root.join("include/rankdrop.h");
    if std::env::var_os("RANKDROP_UPDATE_HEADER").is_some() {
        fs::write(&header, &generated).unwrap();
    }
    assert!(
        fs::read(header).unwrap() == generated,
        "include/rankdrop.h is out of date; run `RANKDROP_UPDATE_HEADER=1 cargo test --test all header::`"
    );
}
