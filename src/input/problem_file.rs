//! A problem from a file in any of the formats.

use std::str::FromStr;

use model::json::decode;
use runtime::Control;
use runtime::message::quoted;

use super::fence::fenced;
use super::list::{self, Item, is_comparison};
use super::sections::Sections;
use super::source::Source;
use super::{bare, json_problem, msolve, text};
use crate::{Error, Options, Problem, Result, Sense};

/// Bytes of memory to hold and split the text. The parser watches the program's own growth.
const MEMORY_PER_BYTE: f64 = 4.0;
const MEMORY_PER_ITEM: f64 = 200.0;

/// How a problem is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// Told from the content. It may also be what another system printed: a list of equations, a matrix, or a file of
    /// PHCpack.
    #[default]
    Auto,
    /// An object with keys such as `variables`, `matrix` and `equations`.
    Json,
    /// Sections such as `variables:` and `matrix:`, with `#` comments.
    Text,
    /// msolve's input: equations alone.
    Msolve,
}

impl FromStr for InputFormat {
    type Err = Error;

    /// From `auto`, `json`, `text` or `msolve`.
    fn from_str(name: &str) -> Result<Self> {
        match name {
            "auto" => Ok(Self::Auto),
            "json" => Ok(Self::Json),
            "text" => Ok(Self::Text),
            "msolve" => Ok(Self::Msolve),
            _ => Err(Error::input(format!(
                "unknown input format {}; use auto, json, text or msolve",
                quoted(name)
            ))),
        }
    }
}

/// What a problem file says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProblemFile {
    /// The matrix or objective, and the constraints.
    pub problem: Problem,
    /// The characteristic, if the file states one. Pass it on to [`Options::characteristic`].
    pub characteristic: Option<u64>,
    /// Whether the objective is to be minimized or maximized, if the file says.
    pub sense: Option<Sense>,
    /// For the reader: what was assumed, such as the variables that were found. The wording may change.
    pub notes: Vec<String>,
}

/// What an expression alone stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bare {
    Equation,
    Objective,
}

impl ProblemFile {
    /// Reads the content of a file, in UTF-8, UTF-16 or UTF-32 and with any line ends.
    ///
    /// ```
    /// use rankdrop::{InputFormat, Options, ProblemFile};
    ///
    /// let text = "variables: x, y\nminimize: x + y\nsubject to: x^2 + y^2 = 1";
    /// let file = ProblemFile::read(text.as_bytes(), InputFormat::Auto, &Options::new())?;
    /// assert_eq!(file.problem.variables(), ["x", "y"]);
    /// # Ok::<(), rankdrop::Error>(())
    /// ```
    pub fn read(bytes: &[u8], format: InputFormat, options: &Options) -> Result<Self> {
        let file = Self::read_set(bytes, format, options)?;
        file.problem
            .require_isolating()
            .map_err(|error| super::variables::with_advice(error, &file.notes))?;
        Ok(file)
    }

    /// [`Self::read`], for a set of any dimension: too few conditions to isolate a point are no error.
    pub fn read_set(bytes: &[u8], format: InputFormat, options: &Options) -> Result<Self> {
        Self::read_with(bytes, format, Bare::Equation, options)
    }

    /// [`Self::read`], for a minimum or a maximum: in text without sections, a first expression that is compared with
    /// nothing is the objective, if all that follows it are comparisons.
    #[doc(hidden)]
    pub fn read_objective(bytes: &[u8], format: InputFormat, options: &Options) -> Result<Self> {
        Self::read_with(bytes, format, Bare::Objective, options)
    }

    fn read_with(bytes: &[u8], format: InputFormat, bare: Bare, options: &Options) -> Result<Self> {
        Control::run(options, |control| {
            let items = bytes.iter().filter(|byte| b",;\n\r".contains(byte)).count();
            let memory = bytes.len() as f64 * MEMORY_PER_BYTE + items as f64 * MEMORY_PER_ITEM;
            control.check_memory(memory, "reading the problem")?;
            let content = decode(bytes)?;
            let Some(inside) = fenced(&content)? else { return Self::parse(&content, format, bare, control) };
            let mut file = Self::parse(&inside, format, bare, control)?;
            file.notes.insert(0, "only the text inside the code fence is read".to_owned());
            Ok(file)
        })
    }

    fn parse(content: &str, format: InputFormat, bare: Bare, control: &Control) -> Result<Self> {
        let is_auto = format == InputFormat::Auto;
        // Other systems print lists in such brackets too, but without keys.
        if format == InputFormat::Json
            || is_auto && content.trim_start().starts_with(['{', '[']) && has_keys(content)
        {
            return json_problem::read(content, control);
        }
        let (source, mut notes) = (&Source::new(content, control), Vec::new());
        if format == InputFormat::Msolve || is_auto && msolve::resembles(source) {
            return msolve::read(source);
        }
        let sections = match is_auto.then(|| bare::phcpack(source, &mut notes)).transpose()?.flatten() {
            Some(sections) => sections,
            None if is_auto && Sections::headings(&source.text).next().is_none() => {
                let sections = bare::sections(source, &mut notes)?;
                if bare == Bare::Objective { with_objective(source, sections)? } else { sections }
            }
            None => Sections::of(source)?,
        };
        text::read(source, &sections, notes)
    }
}

/// Takes the objective from the front of a list of constraints, if it plainly has one.
fn with_objective<'a>(source: &'a Source<'_>, sections: Sections<'a>) -> Result<Sections<'a>> {
    let Some(text) = sections.equations else { return Ok(sections) };
    let items = list::split(source, text, sections.lines)?;
    let compares = |item: &Item<'_>| item.text.contains(is_comparison);
    match &items[..] {
        [first, others @ ..] if !compares(first) && !first.is_in_brackets && others.iter().all(compares) => {
            let rest = &text[source.offset(first.text) - source.offset(text) + first.text.len()..];
            let rest = rest.trim_start().trim_start_matches([',', ';']);
            Ok(Sections { objective: Some(first.text), equations: others.first().map(|_| rest), ..sections })
        }
        _ => Ok(sections),
    }
}

fn has_keys(content: &str) -> bool {
    content.lines().any(|line| line.split('#').next().is_some_and(|code| code.contains(['"', ':'])))
}
