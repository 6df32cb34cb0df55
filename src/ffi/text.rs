//! Text that the library wrote.

use std::ffi::c_char;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use super::guard;
use super::lender::Lender;
use super::pointer::{self, Handle, Opaque, Text, free, get};
use super::status::rankdrop_status;
use crate::Error;

/// An exported result.
pub struct rankdrop_text(Opaque);

impl Handle for rankdrop_text {
    type Value = Lender<String>;
    const NAME: &str = "rankdrop_text";
}

/// The text as a string.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_text_get(text: Option<&rankdrop_text>) -> *const c_char {
    guard::value(|| {
        let text = get(text)?;
        Ok(text.lend(("text", 0), 0, || String::clone(text)))
    })
}

/// Writes the text to a file. An old file is replaced only once the new one is complete.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_text_write(text: Option<&rankdrop_text>, path: Option<&Text>) -> rankdrop_status {
    guard::action(|| {
        let (text, path) = (get(text)?, pointer::text(path, "the path")?);
        replace(Path::new(path), text)
            .map_err(|error| Error::input(format!("{path}: cannot be written: {error}")))
    })
}

fn replace(path: &Path, content: &str) -> io::Result<()> {
    static WRITES: AtomicU64 = AtomicU64::new(0);
    // A link keeps pointing to its file.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("not a regular file")),
        // Renaming would get round a file's write protection.
        Some(_) => drop(File::options().write(true).open(&path)?),
        None => {}
    }
    let number = WRITES.fetch_add(1, Ordering::Relaxed);
    let draft = path.with_file_name(format!(".rankdrop-{}-{number}.part", std::process::id()));
    let mut file = File::create_new(&draft)?;
    old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| file.write_all(content.as_bytes()))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, &path))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// Frees a text.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_text_free(text: Option<&mut rankdrop_text>) {
    free(text);
}
