//! The sections of the plain-text format, which start with `name:`.

use runtime::message::quoted;

use super::list::Lines;
use super::source::Source;
use crate::{Result, Sense};

const EXPECTED: &str = "the sections are variables:, parameters:, define:, matrix: with rank:, objective:, equations:, \
                        nonzero:, inequalities: and characteristic:";

#[derive(Default)]
pub(super) struct Sections<'a> {
    pub(super) variables: Option<&'a str>,
    pub(super) parameters: Option<&'a str>,
    pub(super) define: Option<&'a str>,
    pub(super) matrix: Option<&'a str>,
    pub(super) rank: Option<&'a str>,
    pub(super) objective: Option<&'a str>,
    pub(super) sense: Option<Sense>,
    pub(super) equations: Option<&'a str>,
    pub(super) nonzero: Option<&'a str>,
    pub(super) inequalities: Option<&'a str>,
    pub(super) characteristic: Option<&'a str>,
    /// How the equations are laid out.
    pub(super) lines: Lines,
    /// Names that are the imaginary unit, whatever else is found.
    pub(super) units: &'static [&'static str],
}

impl<'a> Sections<'a> {
    fn named(&mut self, name: &str) -> Option<&mut Option<&'a str>> {
        let words: Vec<_> = name.split_whitespace().take(3).map(str::to_lowercase).collect();
        Some(match words.join(" ").as_str() {
            "variables" | "variable" | "vars" => &mut self.variables,
            "parameters" | "parameter" | "params" => &mut self.parameters,
            "define" | "definitions" => &mut self.define,
            "matrix" => &mut self.matrix,
            "rank" => &mut self.rank,
            "objective" => &mut self.objective,
            "minimize" | "minimise" => {
                self.sense = Some(Sense::Minimize);
                &mut self.objective
            }
            "maximize" | "maximise" => {
                self.sense = Some(Sense::Maximize);
                &mut self.objective
            }
            "equations" | "equation" | "constraints" | "constraint" | "subject to" => &mut self.equations,
            "nonzero" | "non-zero" => &mut self.nonzero,
            "inequalities" | "inequality" => &mut self.inequalities,
            "characteristic" => &mut self.characteristic,
            _ => return None,
        })
    }

    /// The name and the first line of each section, which starts a line or follows a semicolon. No expression has a
    /// colon, but `name := expression` is a definition or has a label.
    pub(super) fn headings(text: &str) -> impl Iterator<Item = (&str, &str)> {
        let split = text.split(['\n', ';']).filter_map(|line| line.split_once(':'));
        split.filter(|(name, rest)| !rest.starts_with('=') || Self::default().named(name).is_some())
    }

    pub(super) fn of(source: &'a Source<'_>) -> Result<Self> {
        let text = source.text.as_str();
        let mut headings = Self::headings(text).peekable();
        let start_of = |heading: Option<&(&str, &str)>| heading.map_or(text.len(), |h| source.offset(h.0));
        let preamble = text[..start_of(headings.peek())].trim_start();
        if let Some(line) = preamble.lines().next() {
            let message = format!("{} is in no section; {EXPECTED}, and # starts a comment", quoted(line));
            return Err(source.error(line, message));
        }
        let mut sections = Self::default();
        while let Some((name, first_line)) = headings.next() {
            let (name, body) = (name.trim(), &text[source.offset(first_line)..start_of(headings.peek())]);
            let body = body.strip_prefix('=').unwrap_or(body);
            match sections.named(name) {
                None => {
                    return Err(source.error(name, format!("unknown section {}; {EXPECTED}", quoted(name))));
                }
                Some(Some(_)) => {
                    let message = format!("{} repeats an earlier section; join the two", quoted(name));
                    return Err(source.error(name, message));
                }
                Some(section) => *section = Some(body),
            }
            for line in body.lines().skip(1).map(str::trim) {
                if matches!(
                    line.to_lowercase().as_str(),
                    "matrix" | "equations" | "constraints" | "subject to"
                ) {
                    return Err(source.error(line, format!("a colon is missing after {}", quoted(line))));
                }
            }
        }
        Ok(sections)
    }
}
