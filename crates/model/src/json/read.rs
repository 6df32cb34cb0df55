//! JSON, read one level at a time, so that numbers keep all their digits and a repeated key is noticed.

use std::borrow::Cow;
use std::fmt;

use runtime::message::quoted;
use runtime::{Error, Result};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::Program;

/// A value whose syntax is checked and whose content is not read yet.
#[derive(Clone, Copy, Debug)]
pub struct Json<'a>(&'a str);

impl<'a> Json<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        serde_json::from_str(text).map(Self::from_raw).map_err(|error| {
            // A trailing comma is a common slip, and here serde_json's message does not name it.
            let line_start: usize =
                text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let before =
                text.get(..line_start + error.column()).and_then(|text| text.strip_suffix([']', '}']));
            match before.is_some_and(|before| before.trim_end().ends_with(',')) && !error.is_eof() {
                true => Error::input(format!(
                    "invalid JSON: a comma stands before the closing bracket at line {} column {}",
                    error.line(),
                    error.column()
                )),
                false => invalid(error),
            }
        })
    }

    fn from_raw(raw: &'a RawValue) -> Self {
        Self(raw.get())
    }

    pub fn object(self) -> Result<Object<'a>> {
        if !self.0.starts_with('{') {
            return Err(self.unexpected("an object in { }"));
        }
        serde_json::from_str(self.0).map_err(invalid)
    }

    pub fn list(self) -> Result<Vec<Self>> {
        if !self.0.starts_with('[') {
            return Err(self.unexpected("a list in [ ]"));
        }
        let items: Vec<&RawValue> = serde_json::from_str(self.0).map_err(invalid)?;
        Ok(items.into_iter().map(Self::from_raw).collect())
    }

    pub fn string(self) -> Result<Cow<'a, str>> {
        match self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            None => Err(self.unexpected("a string")),
            Some(plain) if !plain.contains('\\') => Ok(plain.into()),
            Some(_) => serde_json::from_str(self.0)
                .map(Cow::Owned)
                .map_err(|_| Error::input("the string has a \\u escape that is no character")),
        }
    }

    /// The text of a number as it is written.
    pub fn number(self) -> Option<&'a str> {
        self.0.starts_with(|c: char| c == '-' || c.is_ascii_digit()).then_some(self.0)
    }

    pub fn string_or_number(self) -> Result<Cow<'a, str>> {
        match self.number() {
            Some(number) => Ok(number.into()),
            None if self.0.starts_with('"') => self.string(),
            None => Err(self.unexpected("a string or a number")),
        }
    }

    /// A program with this list of variables.
    pub fn variables(self) -> Result<Program> {
        self.declared(Program::variable)
    }

    /// The same for a result, which may also have coordinates such as `cos(t)`.
    pub fn coordinates(self) -> Result<Program> {
        self.declared(|program, name| match crate::slp::is_derived_name(name) {
            true => program.declare_variable(name),
            false => program.variable(name),
        })
    }

    fn declared(self, declare: fn(&mut Program, &str) -> Result<crate::Node>) -> Result<Program> {
        let mut program = Program::new();
        for (name, number) in self.list().map_err(|error| error.at("variables"))?.into_iter().zip(1..) {
            let declared = name.string().and_then(|name| declare(&mut program, &name));
            declared.map_err(|error| error.at(format_args!("variable {number}")))?;
        }
        Ok(program)
    }

    fn unexpected(self, expected: &str) -> Error {
        let found = match self.0.as_bytes().first() {
            Some(b'{') => "an object",
            Some(b'[') => "a list",
            Some(b'"') => "a string",
            Some(b't' | b'f' | b'n') => self.0,
            _ => "a number",
        };
        Error::input(format!("expected {expected}, not {found}"))
    }
}

fn invalid(error: serde_json::Error) -> Error {
    Error::input(format!("invalid JSON: {error}"))
}

/// The members of an object, repeated ones included.
pub struct Object<'a>(Vec<(String, Json<'a>)>);

impl<'a> Object<'a> {
    /// Fails on a key that is repeated or not among `known`.
    pub fn check_keys(&self, known: &[&str]) -> Result<()> {
        for (position, (key, _)) in self.0.iter().enumerate() {
            if !known.contains(&key.as_str()) {
                return Err(Error::input(format!(
                    "unknown key {}; the keys are {}",
                    quoted(key),
                    known.join(", ")
                )));
            }
            if self.0[..position].iter().any(|(earlier, _)| earlier == key) {
                return Err(Error::input(format!("duplicate key {}", quoted(key))));
            }
        }
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Json<'a>)> {
        self.0.iter().map(|(key, value)| (key.as_str(), *value))
    }

    pub fn get(&self, key: &str) -> Option<Json<'a>> {
        self.0.iter().find(|(known, _)| known == key).map(|&(_, value)| value)
    }

    pub fn require(&self, key: &str) -> Result<Json<'a>> {
        self.get(key).ok_or_else(|| Error::input(format!("the key \"{key}\" is missing")))
    }

    /// Reads a member that must be there; an error names its key.
    pub fn read<T>(&self, key: &str, read: impl FnOnce(Json<'a>) -> Result<T>) -> Result<T> {
        read(self.require(key)?).map_err(|error| error.at(key))
    }
}

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Object(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Object<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> std::result::Result<Self, A::Error> {
        while let Some((key, value)) = members.next_entry()? {
            self.0.push((key, Json::from_raw(value)));
        }
        Ok(self)
    }
}
