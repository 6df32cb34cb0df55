//! A family for a person: its formulas, and where they fail.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use rankdrop::{BigRational, ClosedForm, Family, Points};

use crate::coordinates::write_branches;
use crate::rows::Row;
use crate::summary::{WIDTH, counted, sum, unused_name, wrap, write_rows};

/// A longer formula is shown only with `--all`.
const FORMULA_LINES: usize = 4;

pub struct FamilySummary<'a> {
    pub family: &'a Family,
    pub closed_forms: &'a [ClosedForm],
    /// The real points, if they were asked for.
    pub rows: Option<&'a [Row]>,
    pub has_objective: bool,
    pub all: bool,
    pub saved_in: Option<&'a Path>,
}

impl Display for FamilySummary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let family = self.family;
        self.counts(f)?;
        self.points(f)?;
        if let Some(rows) = self.rows {
            writeln!(f, "\n{}", counted(rows.len(), "real point"))?;
            write_rows(f, family.variables(), rows, self.all)?;
        }
        if !family.parameters().is_empty() {
            self.exceptional(f)?;
        }
        match (self.saved_in, family.parameters().first()) {
            (Some(path), _) => writeln!(f, "\nThe exact result is in {}", path.display())?,
            _ => writeln!(f, "\nAll coefficients: --json or --output FILE")?,
        }
        match family.parameters() {
            [] if self.rows.is_none() => writeln!(f, "Real points: --real"),
            [] => Ok(()),
            [first] => writeln!(f, "One member: --at {first}=1/2"),
            [first, second, ..] => writeln!(
                f,
                "One member: --at {first}=1,{second}=2/3{}",
                ",...".repeat(usize::from(family.parameters().len() > 2))
            ),
        }
    }
}

impl FamilySummary<'_> {
    /// The points as formulas, and the parametrization if some have none.
    pub fn points(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let family = self.family;
        let is_shown = |form: &&ClosedForm| form.coordinates.iter().all(|it| self.fits(it));
        let forms: Vec<&ClosedForm> = self.closed_forms.iter().filter(is_shown).collect();
        for (form, number) in forms.iter().zip(1..) {
            match (family.point_count(), form.multiplicity) {
                (1, _) => writeln!(f)?,
                (_, 1) => writeln!(f, "\nPoint {number}:")?,
                (_, multiplicity) => writeln!(f, "\nPoint {number}, of multiplicity {multiplicity}:")?,
            }
            family
                .variables()
                .iter()
                .zip(&form.coordinates)
                .try_for_each(|(name, it)| writeln!(f, "  {name} = {it}"))?;
        }
        if forms.len() < family.point_count() {
            self.parametrization(f)?;
        }
        Ok(())
    }

    fn fits(&self, text: &str) -> bool {
        self.all || text.len() <= FORMULA_LINES * WIDTH
    }

    fn counts(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let family = self.family;
        let kind = if family.points() == Points::Simple { "simple" } else { "isolated" };
        let points = counted(
            family.point_count(),
            &format!("{kind} {}point", if self.has_objective { "critical " } else { "" }),
        );
        match family.parameters() {
            [] => writeln!(f, "{points} over the complex numbers")?,
            names => {
                writeln!(f, "{}", wrap(&format!("{points} for generic values of {}", names.join(", "))))?
            }
        }
        for (multiplicity, factor) in family.multiplicities() {
            writeln!(f, "  {} of multiplicity {multiplicity}", factor.len() - 1)?;
        }
        write_branches(f, family.variables())?;
        writeln!(f, "Certainty that none is missing: {}", family.certainty().name())
    }

    fn parametrization(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let family = self.family;
        let t = unused_name("t", &[family.variables(), family.parameters()].concat());
        let form =
            sum(family.linear_form().into_iter().map(BigRational::from).zip(family.variables().to_vec()));
        let (w, v) = (family.w(), family.v());
        let mut lines = vec![format!("w({t}) = {}", polynomial(&w, &t))];
        lines.extend(
            family
                .variables()
                .iter()
                .zip(&v)
                .map(|(name, v)| format!("{name} = ({}) / w'({t})", polynomial(v, &t))),
        );
        if lines.iter().all(|line| self.fits(line)) {
            writeln!(f, "\nThere is one point for each root {t} of w, and {t} = {form}:")?;
            return lines.iter().try_for_each(|line| writeln!(f, "  {line}"));
        }
        let size: usize = lines.iter().map(String::len).sum();
        writeln!(
            f,
            "\n{}",
            wrap(&format!(
                "Parametrization by {form}: degree {}, {size} characters; --all shows it",
                w.len() - 1
            ))
        )
    }

    fn exceptional(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (family, factors) = (self.family, self.family.exceptional());
        let mut left_out = Vec::new();
        left_out.extend((!family.covers_multiple_roots()).then_some("where w has a multiple root"));
        left_out.extend((!family.covers_further_points()).then_some(
            "where the problem has further solutions, or a point changes its multiplicity or is excluded",
        ));
        match (factors.is_empty(), left_out.is_empty()) {
            (true, true) => writeln!(f, "\nThis holds for all values.")?,
            (true, false) => writeln!(f)?,
            _ => writeln!(f, "\nThis may fail at the exceptional values, where")?,
        }
        for factor in factors {
            match spaced(&factor) {
                text if self.fits(&text) => writeln!(f, "  {text} = 0")?,
                text => writeln!(f, "  a polynomial of {} characters vanishes; --all shows it", text.len())?,
            }
        }
        if !left_out.is_empty() {
            writeln!(
                f,
                "{}",
                wrap(&format!(
                    "Too long to list are the exceptional values {}.",
                    left_out.join(", and those ")
                ))
            )?;
        }
        Ok(())
    }
}

/// With spaces around the signs between its terms.
fn spaced(polynomial: &str) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for c in polynomial.chars() {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        match c {
            '+' | '-' if depth == 0 && !text.is_empty() => text.extend([' ', c, ' ']),
            _ => text.push(c),
        }
    }
    text
}

fn polynomial(coefficients: &[String], variable: &str) -> String {
    let mut terms = Vec::new();
    for (degree, coefficient) in coefficients.iter().enumerate().rev().filter(|it| it.1 != "0") {
        let power = if degree == 1 { variable.to_owned() } else { format!("{variable}^{degree}") };
        terms.push(match spaced(coefficient) {
            text if degree == 0 => text,
            text if text == "1" || text == "-1" => text.replace('1', &power),
            text if text.len() == coefficient.len() => format!("{text}*{power}"),
            text => format!("({text})*{power}"),
        });
    }
    if terms.is_empty() { "0".to_owned() } else { terms.join(" + ").replace(" + -", " - ") }
}
