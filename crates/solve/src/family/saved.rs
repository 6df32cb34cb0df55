//! A family as JSON. Its keys are those of an ordinary result, with polynomials for the integers.

use std::collections::HashMap;

use algebra::Expr;
use algebra::multivariate::{height, parse_text};
use algebra::radicals::Radicals;
use kernels::{Random, poly};
use model::json::{self, Json, Object, Value, decode, list};
use model::parametrization::fields::multiplicity;
use model::parametrization::saved::{certainty, each, natural, points};
use rand::SeedableRng;
use runtime::message::quoted;
use runtime::{Control, Error, Options, Points, Result};

use super::Family;

/// An ordinary result has version 1, and its reader must refuse a family.
const FORMAT_VERSION: u64 = 2;
/// The kinds of exceptional values that may be left out.
const KINDS: [&str; 2] = ["multiple-roots", "further-points"];
/// Those from `closed_forms` on are derived from the others, and are not read back.
const KEYS: [&str; 19] = [
    "format_version",
    "variables",
    "parameters",
    "constants",
    "characteristic",
    "linear_form",
    "w",
    "v",
    "multiplicities",
    "points",
    "exceptional",
    "not_covered",
    "positive_dimensional",
    "completeness",
    "certainty",
    "closed_forms",
    "real",
    "real_multiplicities",
    "critical_points",
];
const MEMORY_PER_BYTE: f64 = 40.0;

impl Family {
    /// Whether the content of a file is meant as a saved family. It may still be damaged.
    pub fn is_saved(bytes: &[u8]) -> bool {
        let is_family = |it: Object| json_is_family(&it);
        decode(bytes).is_ok_and(|text| Json::parse(&text).and_then(Json::object).is_ok_and(is_family))
    }

    /// The family as JSON with a format version, which [`Self::load`] reads.
    pub fn save(&self, options: &Options) -> Result<String> {
        Control::run(options, |control| Ok(json::display(&self.fields(control)?).to_string()))
    }

    /// What is saved.
    #[doc(hidden)]
    pub fn fields(&self, control: &Control) -> Result<Vec<json::Field<'_>>> {
        let size = |it: &Expr| it.terms().len() as f64 * (height(it) as f64 + 100.0);
        control.check_memory(self.coefficients().map(size).sum(), "saving the result")?;
        let texts =
            |list: &[Expr]| control.map(list, 0.0, |it| Ok(Value::Number(self.text(it)))).map(Value::List);
        let class =
            |(order, w): &(usize, Vec<Expr>)| Ok(Value::Record(vec![multiplicity(*order), ("w", texts(w)?)]));
        let left_out =
            KINDS.iter().zip([self.covers_multiple_roots, self.covers_further_points]).filter(|it| !it.1);
        let is_known = self.certainty > model::Certainty::Unproved;
        Ok(vec![
            ("format_version", Value::Count(FORMAT_VERSION)),
            ("variables", list(&self.variables, |name| Value::Text(name))),
            ("parameters", list(&self.parameters, |name| Value::Text(name))),
            ("constants", list(&self.radicals.0, |it| Value::Text(&it.name))),
            ("characteristic", Value::Count(0)),
            ("linear_form", list(&self.linear_form, |weight| Value::Number(weight.to_string()))),
            ("w", texts(&self.w)?),
            ("v", Value::List(self.v.iter().map(|v| texts(v)).collect::<Result<_>>()?)),
            ("multiplicities", Value::List(self.classes.iter().map(class).collect::<Result<_>>()?)),
            ("points", Value::Text(if self.points == Points::Simple { "simple" } else { "isolated" })),
            ("exceptional", texts(&self.exceptional)?),
            ("not_covered", Value::List(left_out.map(|it| Value::Text(it.0)).collect())),
            ("positive_dimensional", Value::Count(self.has_curves.into())),
            ("completeness", Value::Text(if is_known { "confirmed" } else { "conditional" })),
            ("certainty", Value::Text(self.certainty.name())),
        ])
    }

    /// Reads what [`Self::save`] wrote. It refuses a newer format, and a family that contradicts itself. Whether the
    /// points solve a problem is for `verify_family` to say.
    pub fn load(bytes: &[u8], options: &Options) -> Result<Self> {
        Control::run(options, |control| {
            control.check_memory(bytes.len() as f64 * MEMORY_PER_BYTE, "loading the result")?;
            let text = decode(bytes)?;
            let family = read(&Json::parse(&text)?.object()?, control)?;
            match family.defect(control)? {
                Some(defect) => Err(Error::input(format!("the saved family is damaged: {defect}"))),
                None => Ok(family),
            }
        })
    }

    fn defect(&self, control: &Control) -> Result<Option<&'static str>> {
        let (first, n) = (self.parameters.len() as u32, self.variables.len());
        let atoms = |it: &Expr| it.terms().flat_map(|term| term.0.clone()).collect::<Vec<_>>();
        let is_plain = |it: &Expr| !it.is_zero() && atoms(it).iter().all(|factor| factor.0 < first);
        let is_reduced = |it: &Expr| {
            atoms(it).iter().all(|it| it.0 < first || it.1 < self.radicals.0[(it.0 - first) as usize].degree)
        };
        let mut leading = self.classes.iter().map(|class| &class.1).chain([&self.w]).map(|list| list.last());
        if !leading.all(|it| it.is_some_and(is_plain)) || !self.exceptional.iter().all(is_plain) {
            return Ok(Some("a leading coefficient or an exceptional factor is zero, or has a constant"));
        }
        let orders: Vec<usize> = self.classes.iter().map(|class| class.0).collect();
        if n == 0
            || self.linear_form.len() != n
            || self.v.len() != n
            || self.v.iter().any(|v| v.len() != self.point_count())
            || self.classes.iter().any(|class| class.0 == 0 || class.1.len() < 2)
            || !orders.is_sorted_by(|a, b| a < b)
            || !self.coefficients().all(is_reduced)
        {
            return Ok(Some("its lists do not have the lengths or the form of a result"));
        }
        let mut random = Random::seed_from_u64(1);
        // The loop ends, since the members with a multiple root lie on a hypersurface.
        while self.is_squarefree(control)? {
            let (field, symbols) = self.symbol_space(control).draw(&mut random)?;
            let Some((points, classes)) = self.modulo(field.prime()).member(&symbols, control)? else {
                continue;
            };
            let product =
                classes.iter().try_fold(vec![1], |product, class| poly::mul(&field, &product, class))?;
            let is_right =
                product == points.w && points.has_form(&field, &field.integers(&self.linear_form))?;
            return Ok((!is_right).then_some("w does not fit its factors, or the linear form"));
        }
        Ok(Some("w has a multiple root"))
    }
}

fn json_is_family(object: &Object) -> bool {
    model::parametrization::saved::is_result(object) && object.get("parameters").is_some()
}

fn read(object: &Object, control: &Control) -> Result<Family> {
    if !json_is_family(object) {
        return Err(Error::input("this is not a saved family"));
    }
    match object.read("format_version", natural)? {
        FORMAT_VERSION => object.check_keys(&KEYS)?,
        other => {
            return Err(Error::input(format!(
                "the family has format version {other}, and this rankdrop reads version {FORMAT_VERSION}"
            )));
        }
    }
    let strings = |key| object.read(key, |list| each(list, |item| Ok(item.string()?.into_owned())));
    let (mut program, parameters) = (object.require("variables")?.coordinates()?, strings("parameters")?);
    parameters.iter().try_for_each(|name| program.parameter(name).map(drop))?;
    let radicals = Radicals::named(&strings("constants")?, control)?;
    let symbols = [parameters.clone(), radicals.names()].concat();
    let atoms: HashMap<&str, u32> = symbols.iter().map(String::as_str).zip(0..).collect();
    let polynomial = |item: Json| control.check().and_then(|()| parse_text(&item.string()?, &atoms));
    let polynomials = |list: Json| each(list, polynomial);
    let class = |item: Json| {
        let class = item.object()?;
        class.check_keys(&["multiplicity", "w"])?;
        Ok((
            class.read("multiplicity", natural)?.min(u32::MAX.into()) as usize,
            class.read("w", polynomials)?,
        ))
    };
    let weight =
        |item: Json| polynomial(item)?.as_constant().ok_or_else(|| Error::input("it must be an integer"));
    let left_out = strings("not_covered")?;
    if let Some(unknown) = left_out.iter().find(|kind| !KINDS.contains(&kind.as_str())) {
        return Err(Error::input(format!("not_covered: unknown value {}", quoted(unknown))));
    }
    let [covers_multiple_roots, covers_further_points] =
        KINDS.map(|kind| left_out.iter().all(|it| it != kind));
    Ok(Family {
        variables: program.variables().to_vec(),
        linear_form: object.read("linear_form", |list| each(list, weight))?,
        w: object.read("w", polynomials)?,
        v: object.read("v", |list| each(list, polynomials))?,
        classes: object.read("multiplicities", |list| each(list, class))?,
        points: object.read("points", points)?,
        exceptional: object.read("exceptional", polynomials)?,
        has_curves: object.read("positive_dimensional", natural)? > 0,
        // What a file says of itself is no proof.
        certainty: object.read("certainty", certainty)?.min(model::Certainty::Probable),
        covers_multiple_roots,
        covers_further_points,
        parameters,
        radicals,
    })
}
