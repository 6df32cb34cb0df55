//! How error messages quote the user's text and point into it.

/// The line and column of a byte offset. Both count from 1, and columns count characters.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    let line = before.rsplit('\n').next().unwrap_or(before);
    (before.matches('\n').count() + 1, line.chars().count() + 1)
}

/// The user's text for a message: short, and without control characters.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// As in "1 point" and "2 points".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(crate) fn megabytes(bytes: f64) -> String {
    match bytes / f64::from(1 << 20) {
        megabytes if megabytes < 10.0 => format!("{megabytes:.2} MB"),
        megabytes if megabytes < 1e7 => format!("{megabytes:.0} MB"),
        megabytes => format!("{:.1e} MB", megabytes.min(f64::MAX)),
    }
}
