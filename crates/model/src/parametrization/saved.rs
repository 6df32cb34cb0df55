//! Loads a saved result from its JSON.

use crate::{Certainty, Evidence, Extent};
use dashu_int::IBig;
use runtime::message::quoted;
use runtime::{Control, Error, Options, Points, Result};

use super::fields::FORMAT_VERSION;
use crate::json::{Json, Object, decode};
use crate::parametrization::consistency::check_loaded;
use crate::{Completeness, Diagnostics, Polynomial, Solution};

/// The keys of a saved result. Those from `monic` on are derived from the others, and are not read back.
const KEYS: [&str; 17] = [
    "format_version",
    "variables",
    "characteristic",
    "linear_form",
    "w",
    "v",
    "multiplicities",
    "points",
    "completeness",
    "certainty",
    "monic",
    "real",
    "real_multiplicities",
    "critical_points",
    "critical_values",
    "factors",
    "exact",
];
const MEMORY_PER_BYTE: f64 = 3.0;
const MEMORY_PER_NUMBER: f64 = 160.0;
const NANOSECONDS_PER_DIGIT: f64 = 5.0;

impl Solution {
    /// Whether the content of a file is meant as a saved result, and not as a problem. It may still be damaged.
    pub fn is_saved_result(bytes: &[u8]) -> bool {
        decode(bytes)
            .is_ok_and(|text| Json::parse(&text).and_then(Json::object).is_ok_and(|it| is_result(&it)))
    }

    /// Reads what [`Self::save`] or a JSON `Report` wrote.
    ///
    /// It refuses a newer format, and a result that contradicts itself. Whether the points solve a
    /// problem is for `verify` to say. Real points and values in the file are not read.
    pub fn load(bytes: &[u8], options: &Options) -> Result<Self> {
        Control::run(options, |control| {
            let numbers = bytes.iter().filter(|&&byte| byte == b',').count();
            let memory = bytes.len() as f64 * MEMORY_PER_BYTE + numbers as f64 * MEMORY_PER_NUMBER;
            control.check_memory(memory, "loading the result")?;
            let text = decode(bytes)?;
            if !text.trim_start().starts_with('{') {
                return Err(Error::input("this is not a saved result, which is a JSON object"));
            }
            let solution = read(&Json::parse(&text)?.object()?, control)?;
            check_loaded(&solution, control)?;
            Ok(solution)
        })
    }
}

pub fn is_result(object: &Object<'_>) -> bool {
    object.get("w").is_some() && object.get("linear_form").is_some()
}

fn read(object: &Object<'_>, control: &Control) -> Result<Solution> {
    if object.get("matrix").or(object.get("objective")).is_some() {
        return Err(Error::input("this is a problem, not a saved result"));
    }
    if object.get("parameters").is_some() {
        return Err(Error::input("this is a saved family, and no ordinary result; load it as a family"));
    }
    let optional = |key| object.get(key).map(|_| object.read(key, natural)).transpose();
    // The version comes first: a newer format may have other keys.
    match optional("format_version")? {
        None | Some(FORMAT_VERSION) => {}
        Some(0) => return Err(Error::input("there is no format version 0")),
        Some(newer) => {
            return Err(Error::input(format!(
                "the result has format version {newer}, and this rankdrop reads up to version \
                 {FORMAT_VERSION}; use a newer rankdrop"
            )));
        }
    }
    object.check_keys(&KEYS)?;
    let polynomial = |value| integers(value, control).map(Polynomial::new);
    let factor = |value: Json<'_>| {
        let object = value.object()?;
        object.check_keys(&["multiplicity", "w"])?;
        let multiplicity = object.read("multiplicity", natural)?;
        let multiplicity =
            u32::try_from(multiplicity).map_err(|_| Error::input("the multiplicity is too large"))?;
        Ok((multiplicity as usize, Polynomial::new(object.read("w", |w| integers(w, control))?)))
    };
    let certainty =
        object.get("certainty").map_or(Ok(Certainty::Unproved), |_| object.read("certainty", certainty))?;
    Ok(Solution {
        variables: object.require("variables")?.coordinates()?.variables().to_vec(),
        characteristic: optional("characteristic")?.unwrap_or(0),
        linear_form: object.read("linear_form", |value| integers(value, control))?,
        w: object.read("w", polynomial)?,
        v: object.read("v", |value| each(value, polynomial))?,
        multiplicities: object.read("multiplicities", |value| each(value, factor))?,
        points: object.get("points").map(|_| object.read("points", points)).transpose()?.unwrap_or_default(),
        completeness: object.read("completeness", completeness)?,
        evidence: Evidence { certainty, extent: Extent::Unknown },
        diagnostics: Diagnostics::default(),
    })
}

pub fn each<'a, T>(list: Json<'a>, read: impl Fn(Json<'a>) -> Result<T>) -> Result<Vec<T>> {
    let item = |(value, number): (_, usize)| read(value).map_err(|e| e.at(format_args!("item {number}")));
    list.list()?.into_iter().zip(1..).map(item).collect()
}

pub fn natural(value: Json<'_>) -> Result<u64> {
    let text = value.string_or_number()?;
    text.parse().map_err(|_| Error::input(format!("{} is not a whole number below 2^64", quoted(&text))))
}

fn integers(list: Json<'_>, control: &Control) -> Result<Vec<IBig>> {
    let texts = each(list, |value| {
        let text = value.string_or_number()?;
        let digits = text.strip_prefix('-').unwrap_or(&text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::input(format!("{} is not an integer", quoted(&text))));
        }
        Ok(text)
    })?;
    let digits: usize = texts.iter().map(|text| text.len()).sum();
    control.map(texts, digits as f64 * NANOSECONDS_PER_DIGIT, |text| {
        text.parse().map_err(|_| Error::internal("digits were not read"))
    })
}

pub fn points(value: Json<'_>) -> Result<Points> {
    match &*value.string()? {
        "isolated" => Ok(Points::Isolated),
        "simple" => Ok(Points::Simple),
        other => Err(Error::input(format!("unknown value {}", quoted(other)))),
    }
}

fn completeness(value: Json<'_>) -> Result<Completeness> {
    named(
        value,
        [Completeness::BoundAttained, Completeness::Confirmed, Completeness::Conditional],
        Completeness::name,
    )
}

pub fn certainty(value: Json<'_>) -> Result<Certainty> {
    named(value, [Certainty::Unproved, Certainty::Probable, Certainty::Proved], Certainty::name)
}

fn named<T: Copy>(value: Json<'_>, known: [T; 3], name: fn(T) -> &'static str) -> Result<T> {
    let text = value.string()?;
    let found = known.into_iter().find(|&known| name(known) == text);
    found.ok_or_else(|| Error::input(format!("unknown value {}", quoted(&text))))
}
