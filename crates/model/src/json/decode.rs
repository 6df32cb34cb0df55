//! The one place where bytes become text, however an editor saved them.

use std::borrow::Cow;

use runtime::message::line_and_column;
use runtime::{Error, Result};

/// Reads UTF-8, UTF-16 or UTF-32. The text has no byte-order mark, and its lines end in `\n`.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    // Without a mark, the zeros beside the first characters show the encoding.
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?.into(),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => utf32(bytes, u32::from_be_bytes)?.into(),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => utf8(bytes)?,
    };
    let text = match text {
        Cow::Borrowed(text) if !text.contains('\r') => Cow::Borrowed(without_marks(text)),
        _ => Cow::Owned(unix_lines(without_marks(&text))),
    };
    if text.trim().is_empty() {
        return Err(Error::input("the input is empty"));
    }
    match text.find('\0') {
        Some(offset) => Err(error_after(&text[..offset], "a zero byte; this is not a text file")),
        None => Ok(text),
    }
}

/// Old Windows tools end a file with Ctrl-Z.
fn without_marks(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}')
}

fn unix_lines(text: &str) -> String {
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// Accepts bytes that are not UTF-8 only in comments. A file does not say which legacy code page it
/// uses, and a wrong guess could change a formula; but a comment ends at the same byte in all of them.
fn utf8(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(text.into());
    }
    let (mut text, mut in_comment) = (String::new(), false);
    for chunk in bytes.utf8_chunks() {
        let valid = chunk.valid();
        text.push_str(valid);
        in_comment = valid.rfind(['#', '\n', '\r']).map_or(in_comment, |last| valid[last..].starts_with('#'));
        match chunk.invalid().first() {
            Some(_) if in_comment => text.push(char::REPLACEMENT_CHARACTER),
            Some(byte) => {
                return Err(error_after(
                    &text,
                    &format!("the byte 0x{byte:02X} is not UTF-8; save the file as UTF-8"),
                ));
            }
            None => {}
        }
    }
    Ok(text.into())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(|character| character.ok());
    collect(characters, rest, "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest, "UTF-32")
}

fn collect(characters: impl Iterator<Item = Option<char>>, rest: &[u8], encoding: &str) -> Result<String> {
    let mut text = String::new();
    for character in characters.chain(rest.first().map(|_| None)) {
        match character {
            Some(character) => text.push(character),
            None => return Err(error_after(&text, &format!("broken {encoding}; save the file as UTF-8"))),
        }
    }
    Ok(text)
}

/// An error at the end of `good`, the text that could be decoded.
fn error_after(good: &str, message: &str) -> Error {
    let good = unix_lines(without_marks(good));
    let (line, column) = line_and_column(&good, good.len());
    Error::input(format!("line {line}, column {column}: {message}"))
}
