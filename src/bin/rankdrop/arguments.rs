//! From the words of the command line to a request.

use std::path::{Path, PathBuf};
use std::time::Duration;

use kernels::big::public_rational;
use lexopt::{Arg, Parser, ValueExt};
use model::slp::parse::parse_number;
use rankdrop::{BigRational, InputFormat, Method, Options, OutputFormat, Points, Sense, Start};

use crate::failure::{Failure, Outcome};
use crate::quantity;

pub enum Request {
    Help,
    Version,
    Run(Command, Box<Settings>),
}

pub enum Command {
    Solve { problem: PathBuf },
    Optimize { problem: PathBuf, sense: Sense },
    Points { file: PathBuf },
    Components { problem: PathBuf },
    Sample { problem: PathBuf },
    Classify { problem: PathBuf },
    Bounds { problem: PathBuf },
    Show { result: PathBuf },
    Verify { problem: PathBuf, result: PathBuf },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Summary,
    Csv,
    Full(OutputFormat),
}

#[derive(Default)]
pub struct Settings {
    /// Without the threads, the checkpoint, the time limit and the characteristic, which are settled later.
    pub options: Options,
    pub threads: usize,
    pub checkpoint: Option<PathBuf>,
    pub characteristic: Option<u64>,
    pub time_limit: Option<Duration>,
    pub input_format: InputFormat,
    pub problem: Option<PathBuf>,
    /// Values of parameters.
    pub at: Vec<(String, rankdrop::BigRational)>,
    pub output: Option<PathBuf>,
    pub plot: Option<PathBuf>,
    pub axes: String,
    format: Option<Format>,
    /// Only discs can be CSV. Any other result in a file `.csv` is JSON.
    writes_discs: bool,
    pub precision: Option<u64>,

    pub real: bool,
    pub optimize: bool,
    pub critical_values: bool,
    pub factor: bool,
    pub exact: bool,
    pub values: Vec<String>,
    pub rational: bool,
    pub dimension: bool,
    pub containing: Option<Vec<BigRational>>,
    pub any: bool,
    pub monic: bool,
    pub all: bool,
    pub verbose: bool,
    pub quiet: bool,
}

const COMMANDS: [&str; 10] = [
    "solve",
    "minimize",
    "maximize",
    "sample",
    "classify",
    "points",
    "components",
    "bounds",
    "show",
    "verify",
];

pub fn parse(mut parser: Parser) -> Outcome<Request> {
    let mut settings = Settings::default();
    let (mut words, mut flags) = (Vec::<PathBuf>::new(), Vec::new());
    while let Some(argument) = parser.next()? {
        let flag = match argument {
            Arg::Value(word) => {
                words.push(word.into());
                continue;
            }
            Arg::Short('h') | Arg::Long("help") => return Ok(Request::Help),
            Arg::Short('V') | Arg::Long("version") => return Ok(Request::Version),
            Arg::Short('o') => "output",
            Arg::Short('q') => "quiet",
            Arg::Short('v') => "verbose",
            Arg::Short(_) => return Err(argument.unexpected().into()),
            Arg::Long(flag) => flag,
        }
        .to_owned();
        let commands = settings.set(&flag, &mut parser)?;
        flags.push((flag, commands));
    }
    let Some((name, files)) = words.split_first() else {
        return Err(Failure::usage(format!("a command is missing; the commands are {}", listed(&COMMANDS))));
    };
    let name = name.to_string_lossy();
    if name == "help" {
        return Ok(Request::Help);
    }
    let command = command(&name, files)?;
    if let Some((flag, commands)) = flags.iter().find(|(_, commands)| !commands.contains(&&*name)) {
        return Err(Failure::usage(format!("--{flag} is for {}, not for {name}", listed(commands))));
    }
    settings.writes_discs = matches!(command, Command::Points { .. });
    settings.check(&command)?;
    Ok(Request::Run(command, Box::new(settings)))
}

fn command(name: &str, files: &[PathBuf]) -> Outcome<Command> {
    match (name, files) {
        ("solve", [problem]) => Ok(Command::Solve { problem: problem.clone() }),
        ("minimize", [problem]) => Ok(Command::Optimize { problem: problem.clone(), sense: Sense::Minimize }),
        ("maximize", [problem]) => Ok(Command::Optimize { problem: problem.clone(), sense: Sense::Maximize }),
        ("points", [file]) => Ok(Command::Points { file: file.clone() }),
        ("components", [problem]) => Ok(Command::Components { problem: problem.clone() }),
        ("sample", [problem]) => Ok(Command::Sample { problem: problem.clone() }),
        ("classify", [problem]) => Ok(Command::Classify { problem: problem.clone() }),
        ("bounds", [problem]) => Ok(Command::Bounds { problem: problem.clone() }),
        ("show", [result]) => Ok(Command::Show { result: result.clone() }),
        ("verify", [problem, result]) => {
            Ok(Command::Verify { problem: problem.clone(), result: result.clone() })
        }
        ("solve" | "minimize" | "maximize" | "sample" | "classify" | "components" | "bounds", _) => {
            Err(format!("{name} takes one problem file, or - for standard input"))
        }
        ("points", _) => {
            Err("points takes one problem file or saved result, or - for standard input".to_owned())
        }
        ("show", _) => Err("show takes one saved result, or - for standard input".to_owned()),
        ("verify", _) => Err("verify takes a problem file and a saved result".to_owned()),
        _ => Err(format!("unknown command {name:?}; the commands are {}", listed(&COMMANDS))),
    }
    .map_err(Failure::usage)
}

fn listed(names: &[&str]) -> String {
    match names {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => names.concat(),
    }
}

/// Reads the value of `flag`; `expected` says what `read` accepts.
fn value<T>(parser: &mut Parser, flag: &str, expected: &str, read: impl Fn(&str) -> Option<T>) -> Outcome<T> {
    let text = parser.value()?.string()?;
    read(&text).ok_or_else(|| Failure::usage(format!("--{flag} takes {expected}, not {text:?}")))
}

fn whole<T: std::str::FromStr>(parser: &mut Parser, flag: &str) -> Outcome<T> {
    value(parser, flag, "a whole number from 0 to 2^64 - 1", |text| text.parse().ok())
}

impl Settings {
    /// The format asked for, by flag or by the ending of the output file.
    pub fn format(&self) -> Format {
        let by_ending = |path: &Path| match path.extension().unwrap_or_default().to_ascii_lowercase().to_str()
        {
            Some("txt") => Format::Summary,
            Some("csv") if self.writes_discs => Format::Csv,
            Some("mpl") => Format::Full(OutputFormat::Maple),
            Some("jl") => Format::Full(OutputFormat::Julia),
            Some("sing") => Format::Full(OutputFormat::Singular),
            Some("sage") => Format::Full(OutputFormat::Sage),
            _ => Format::Full(OutputFormat::Json),
        };
        self.format.or(self.output.as_deref().map(by_ending)).unwrap_or(Format::Summary)
    }

    /// Applies a flag, and returns the commands that take it.
    fn set(&mut self, flag: &str, parser: &mut Parser) -> Outcome<&'static [&'static str]> {
        if self.set_method(flag, parser)? {
            return Ok(&["solve", "minimize", "maximize", "sample", "classify", "components"]);
        }
        if self.set_for_output(flag, parser)? {
            if matches!(flag, "all" | "output") {
                return Ok(&[
                    "solve",
                    "minimize",
                    "maximize",
                    "sample",
                    "classify",
                    "points",
                    "components",
                    "show",
                ]);
            }
            return Ok(&["solve", "minimize", "maximize", "sample", "classify", "points", "show"]);
        }
        if let Some(commands) = self.set_question(flag) {
            return Ok(commands);
        }
        match flag {
            "seed" => {
                self.options = self.options.clone().seed(whole(parser, flag)?);
                return Ok(&["solve", "minimize", "maximize", "sample", "classify", "points", "components"]);
            }
            "simple" => {
                self.options = self.options.clone().points(Points::Simple);
                return Ok(&["solve"]);
            }
            "characteristic" => {
                let expected = "0 or a prime below 2^31";
                self.characteristic = Some(value(parser, flag, expected, |text| text.parse().ok())?);
                return Ok(&["solve", "bounds"]);
            }
            "problem" => {
                self.problem = Some(parser.value()?.into());
                return Ok(&["points", "show"]);
            }
            "value" => {
                self.values.push(parser.value()?.string()?);
                self.exact = true;
                return Ok(&["solve", "show"]);
            }
            "containing" => {
                let read = |text: &str| {
                    text.split(',').map(|it| Some(public_rational(&parse_number(it.trim()).ok()?))).collect()
                };
                self.containing = Some(value(parser, flag, "a rational point such as 1,-2/3,0.5", read)?);
                return Ok(&["components"]);
            }
            "checkpoint" => {
                self.checkpoint = Some(parser.value()?.into());
                return Ok(&["points"]);
            }
            "at" => {
                let values = rankdrop::parse_values(&parser.value()?.string()?);
                self.at.extend(values.map_err(|error| Failure::usage(format!("--at: {error}")))?);
            }
            "json" => self.choose(Format::Full(OutputFormat::Json))?,
            "format" => {
                let read = |text: &str| match text {
                    "summary" => Some(Format::Summary),
                    "csv" => Some(Format::Csv),
                    _ => text.parse().ok().map(Format::Full),
                };
                self.choose(value(
                    parser,
                    flag,
                    "summary, json, csv, maple, julia, singular or sage",
                    read,
                )?)?;
            }
            "input-format" => {
                self.input_format =
                    value(parser, flag, "auto, json, text or msolve", |text| text.parse().ok())?;
            }
            "threads" => self.threads = whole(parser, flag)?,
            "time-limit" => {
                let expected = "a positive time such as 90, 2.5s, 10m or 3h";
                self.time_limit = Some(value(parser, flag, expected, quantity::duration)?);
            }
            "memory-limit" => {
                let bytes = value(parser, flag, "a positive size such as 500M or 8G", quantity::bytes)?;
                self.options = self.options.clone().memory_limit(Some(bytes));
            }
            "verbose" => self.verbose = true,
            "quiet" => self.quiet = true,
            _ => return Err(Failure::usage(format!("unknown option --{}", flag.escape_debug()))),
        }
        Ok(&COMMANDS)
    }

    fn set_method(&mut self, flag: &str, parser: &mut Parser) -> Outcome<bool> {
        let options = self.options.clone();
        self.options = match flag {
            "method" => options.method(value(parser, flag, "auto, homotopy or groebner", |text| {
                [Method::Auto, Method::Homotopy, Method::Groebner].into_iter().find(|it| it.name() == text)
            })?),
            "start" => {
                options.start(value(parser, flag, "auto, column, row or staircase", |text| match text {
                    "auto" => Some(Start::Auto),
                    "column" => Some(Start::Column),
                    "row" => Some(Start::Row),
                    "staircase" => Some(Start::Staircase),
                    _ => None,
                })?)
            }
            _ => return Ok(false),
        };
        Ok(true)
    }

    fn set_question(&mut self, flag: &str) -> Option<&'static [&'static str]> {
        let (switch, commands): (_, &[&str]) = match flag {
            "real" => (&mut self.real, &["solve", "points", "show"]),
            "optimize" => (&mut self.optimize, &["solve", "points", "show"]),
            "critical-values" => (&mut self.critical_values, &["solve", "show"]),
            "exact" => (&mut self.exact, &["solve", "minimize", "maximize", "show"]),
            "factor" => (&mut self.factor, &["solve", "show"]),
            "rational" => (&mut self.rational, &["solve"]),
            "dimension" => (&mut self.dimension, &["components"]),
            "any" => (&mut self.any, &["sample"]),
            "monic" => (&mut self.monic, &["solve", "show"]),
            _ => return None,
        };
        *switch = true;
        Some(commands)
    }

    fn set_for_output(&mut self, flag: &str, parser: &mut Parser) -> Outcome<bool> {
        match flag {
            "precision" => self.precision = Some(whole(parser, flag)?),
            "all" => self.all = true,
            "output" => self.output = Some(parser.value()?.into()),
            "plot" => self.plot = Some(parser.value()?.into()),
            "axes" => self.axes = parser.value()?.string()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn choose(&mut self, format: Format) -> Outcome {
        match self.format.replace(format) {
            Some(earlier) if earlier != format => Err(Failure::usage("two different formats are asked for")),
            _ => Ok(()),
        }
    }

    fn check(&self, command: &Command) -> Outcome {
        let is_code = !matches!(self.format(), Format::Summary | Format::Full(OutputFormat::Json));
        let asks_more =
            self.real || self.optimize || self.critical_values || self.factor || self.exact || self.monic;
        let both_piped = |a: &Path, b: &Path| a == Path::new("-") && a == b;
        let is_svg =
            |path: &PathBuf| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("svg"));
        let fault = match (command, &self.problem) {
            _ if self.checkpoint.as_ref().is_some_and(|it| it.as_os_str().is_empty()) => {
                "--checkpoint needs a folder"
            }
            _ if self.plot.is_none() && !self.axes.is_empty() => "--axes needs --plot",
            _ if !self.plot.iter().all(is_svg) => "--plot writes SVG, so its file must end in .svg",
            _ if self.plot.is_some() && self.plot == self.output => "--plot and --output name the same file",
            (Command::Points { .. }, _) if is_code && self.format() != Format::Csv => {
                "points writes a summary, json or csv"
            }
            _ if self.format() == Format::Csv && !self.writes_discs => "only points writes csv",
            (Command::Bounds { .. } | Command::Verify { .. }, _) if is_code => {
                "bounds and verify write a summary or json"
            }
            (Command::Components { .. }, _) if is_code => "components writes a summary or json",
            _ if self.dimension && self.containing.is_some() => {
                "--containing needs the components, so not --dimension"
            }
            _ if self.rational && is_code => "--rational writes a summary or json",
            _ if self.rational && (asks_more || self.plot.is_some()) => {
                "--rational lists points in place of a parametrization, so it goes with no other question and no plot"
            }
            (Command::Optimize { .. }, _) if is_code => "minimize and maximize write a summary or json",
            (Command::Sample { .. } | Command::Classify { .. }, _) if is_code => {
                "sample and classify write a summary or json"
            }
            (Command::Optimize { .. } | Command::Sample { .. } | Command::Classify { .. }, _) => {
                return Ok(());
            }
            (Command::Show { .. }, None) if self.optimize || self.critical_values => {
                "a saved result has no objective; name its problem with --problem FILE"
            }
            (Command::Verify { problem, result }, _)
            | (Command::Show { result } | Command::Points { file: result }, Some(problem))
                if both_piped(problem, result) =>
            {
                "only one file can come from standard input"
            }
            (Command::Points { .. }, _) => return Ok(()),
            _ if self.precision.is_some() && !self.real && !self.optimize && !self.exact => {
                "--precision needs --real or --optimize, or --exact"
            }
            _ => return Ok(()),
        };
        Err(Failure::usage(fault))
    }
}
