//! A result for a person: about one screen, whatever its size.

use rankdrop::Certainty;
use std::fmt::{self, Display, Formatter};
use std::path::Path;

use rankdrop::{BigRational, Completeness, ExactPoints, Polynomial, Solution};

use crate::arguments::Settings;
use crate::coordinates::{write_angles, write_branches};
use crate::decimal::Number;
use crate::exact::ExactSummary;
use crate::factors::Splitting;
use crate::rows::Row;
use crate::table::Table;

/// Columns. It ignores the terminal's width, so that the output is the same everywhere.
pub const WIDTH: usize = 100;
const PROSE_WIDTH: usize = 80;
pub const TABLE_LINES: usize = 30;
/// Polynomials are spelt out when there are this few, and each fits on a line.
const MOST_FORMULAS: usize = 10;
const VALUE_LINES: usize = 4;
const MOST_MULTIPLICITIES: usize = 10;

#[derive(Clone, Copy)]
pub struct Summary<'a> {
    pub solution: &'a Solution,
    /// `None` if a limit was reached.
    pub splitting: Option<&'a Splitting>,
    /// The parts, if they were asked for.
    pub factors: Option<&'a [Solution]>,
    pub exact: Option<&'a ExactPoints>,
    /// The real points, if they were asked for.
    pub rows: Option<&'a [Row]>,
    /// How many real points are not among the rows, because they fail an inequality.
    pub infeasible: usize,
    pub critical_values: Option<&'a Polynomial>,
    pub settings: &'a Settings,
    pub has_objective: bool,
    pub has_inequalities: bool,
    pub saved_in: Option<&'a Path>,
}

impl Display for Summary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.counts(f)?;
        if self.solution.point_count() > 0 {
            self.parametrization(f)?;
            self.factors(f)?;
            if let Some(rows) = self.rows {
                self.real_points(f, rows)?;
            }
            if let Some(exact) = self.exact {
                ExactSummary { exact, all: self.settings.all }.fmt(f)?;
            }
            if let Some(polynomial) = self.critical_values {
                self.critical_values(f, polynomial)?;
            }
        }
        if self.settings.optimize {
            let kind = self.kind();
            let boundary =
                if self.has_inequalities { " or that an inequality creates on its boundary" } else { "" };
            let meaning = format!(
                "The list includes singular points of the constraints and leaves out critical points that \
                 are not {kind}{boundary}, so it need not hold the global minimum. There may also be no minimum. \
                 For a verdict, run rankdrop minimize or rankdrop maximize."
            );
            writeln!(f, "\n{}", wrap(&meaning))?;
        }
        self.next_steps(f)
    }
}

impl Summary<'_> {
    fn kind(&self) -> &'static str {
        if self.solution.points() == rankdrop::Points::Simple { "simple" } else { "isolated" }
    }

    fn counts(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let kind = self.kind();
        let noun = format!("{kind} {}", if self.has_objective { "critical point" } else { "point" });
        let points = counted(self.solution.point_count(), &noun);
        match self.solution.characteristic() {
            0 => writeln!(f, "{points} over the complex numbers")?,
            p => writeln!(f, "{points} over the algebraic closure of F_{p}")?,
        }
        let classes = self.solution.multiplicities();
        let shown = if self.settings.all { classes.len() } else { MOST_MULTIPLICITIES };
        for (multiplicity, factor) in classes.iter().take(shown) {
            writeln!(f, "  {} of multiplicity {multiplicity}", factor.coefficients().len() - 1)?;
        }
        if classes.len() > shown {
            writeln!(f, "  ... {} more multiplicities; --all lists them", classes.len() - shown)?;
        }
        write_branches(f, self.solution.variables())?;
        let completeness = self.solution.completeness();
        let reason = match completeness {
            Completeness::BoundAttained => "the multiplicities add up to the bound",
            Completeness::Confirmed if self.solution.characteristic() == 0 => {
                "independent primes gave the same points"
            }
            Completeness::Confirmed => "by independent runs, or by a Groebner basis",
            _ => "it rests on assumptions that were not checked",
        };
        writeln!(f, "Completeness: {} ({reason})", completeness.name())?;
        write_certainty(f, self.solution.certainty())
    }

    fn parametrization(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (solution, t) = (self.solution, self.unused_name("t"));
        let form =
            solution.linear_form().into_iter().map(BigRational::from).zip(solution.variables().to_vec());
        let form = Some(sum(form)).filter(|form| form.len() < WIDTH / 2);
        let form = form.unwrap_or_else(|| "a linear form".to_owned());
        let Some(lines) = self.formulas(&t) else {
            let digits = solution.v().iter().chain([solution.w()]).map(longest_digits).max().unwrap_or(0);
            let (degree, digits) = (solution.point_count(), counted(digits, "digit"));
            return writeln!(
                f,
                "Parametrization by {form}: degree {degree}, coefficients of up to about {digits}"
            );
        };
        writeln!(f, "\nThere is one point for each root {t} of w, and {t} = {form}:")?;
        lines.iter().try_for_each(|line| writeln!(f, "  {line}"))
    }

    fn factors(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(splitting) = self.splitting else {
            return writeln!(f, "The factors of w were not found within the limits.");
        };
        splitting.write(f, self)?;
        let parts = self.factors.filter(|parts| parts.len() > 1).unwrap_or_default();
        let parts: Vec<_> = parts.iter().zip(1..).filter(|(part, _)| part.point_count() > 1).collect();
        let shown = if self.settings.all { parts.len() } else { MOST_FORMULAS };
        for &(solution, number) in parts.iter().take(shown) {
            let (points, multiplicity) =
                (counted(solution.point_count(), "point"), solution.multiplicities()[0].0);
            writeln!(f, "\nFactor {number}: {points} of multiplicity {multiplicity}")?;
            match (Self { solution, ..*self }).formulas(&self.unused_name("t")) {
                Some(lines) => lines.iter().try_for_each(|line| writeln!(f, "  {line}"))?,
                None => Self { solution, ..*self }.parametrization(f)?,
            }
        }
        match parts.len().saturating_sub(shown) {
            0 => Ok(()),
            more => writeln!(f, "\n... {more} more factors; --all lists them"),
        }
    }

    /// w and each coordinate as a line, if all are short.
    fn formulas(&self, t: &str) -> Option<Vec<String>> {
        let solution = self.solution;
        if solution.v().len() >= MOST_FORMULAS || !solution.v().iter().chain([solution.w()]).all(may_be_short)
        {
            return None;
        }
        let (w, v) = match self.settings.monic {
            true => (solution.monic_w(), solution.monic_v()),
            false => (rationals(solution.w()), solution.v().iter().map(rationals).collect()),
        };
        let mut lines = vec![format!("w({t}) = {}", formula(w, t))];
        for (name, v) in solution.variables().iter().zip(v) {
            lines.push(format!("{name} = ({}) / w'({t})", formula(v, t)));
        }
        lines.iter().all(|line| line.len() + 2 <= WIDTH).then_some(lines)
    }

    fn real_points(&self, f: &mut Formatter<'_>, rows: &[Row]) -> fmt::Result {
        let has_values = self.settings.optimize;
        let noun = if has_values { "real critical point" } else { "real point" };
        let order = if has_values && rows.len() > 1 { ", by increasing value" } else { "" };
        let feasible = if self.has_inequalities { "feasible " } else { "" };
        writeln!(f, "\n{}{order}", counted(rows.len(), &format!("{feasible}{noun}")))?;
        write_rows(f, self.solution.variables(), rows, self.settings.all)?;
        match self.infeasible {
            0 => Ok(()),
            count => writeln!(f, "{}", left_out(count)),
        }
    }

    fn critical_values(&self, f: &mut Formatter<'_>, polynomial: &Polynomial) -> fmt::Result {
        let text =
            may_be_short(polynomial).then(|| formula(rationals(polynomial), &self.unused_name("value")));
        write!(f, "\nThe critical values, real or not, are the roots of")?;
        match text.filter(|text| text.len() <= VALUE_LINES * WIDTH) {
            Some(text) => writeln!(f, "\n{}", wrap(&text)),
            None => {
                let degree = polynomial.coefficients().len() - 1;
                let digits = counted(longest_digits(polynomial), "digit");
                writeln!(f, " a polynomial of degree {degree},\nwith coefficients of up to about {digits}.")
            }
        }
    }

    fn next_steps(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(path) = self.saved_in {
            return writeln!(f, "\nThe exact result is in {}", path.display());
        }
        if self.solution.point_count() == 0 {
            return Ok(());
        }
        writeln!(f, "\nAll coefficients: --json, --format maple|julia|singular|sage, or --output FILE")?;
        match (self.solution.characteristic(), self.settings.optimize, self.has_objective) {
            (0, false, true) => writeln!(
                f,
                "Real points by the objective's value: --optimize\nThe best value: rankdrop minimize or rankdrop maximize"
            ),
            (0, false, false) if !self.settings.real => writeln!(f, "Real points: --real"),
            _ => Ok(()),
        }
    }

    fn unused_name(&self, stem: &str) -> String {
        unused_name(stem, self.solution.variables())
    }
}

pub fn write_certainty(f: &mut Formatter<'_>, certainty: Certainty) -> fmt::Result {
    writeln!(f, "Certainty: {}", certainty.name())
}

pub fn unused_name(stem: &str, variables: &[String]) -> String {
    let mut name = stem.to_owned();
    while variables.contains(&name) {
        name.push('_');
    }
    name
}

/// A table of points, shortened unless `all` are wanted.
pub fn write_rows(f: &mut Formatter<'_>, variables: &[String], rows: &[Row], all: bool) -> fmt::Result {
    let Some(first) = rows.first() else { return Ok(()) };
    let has_multiple = rows.iter().any(|row| row.multiplicity.is_some());
    let mut headings = Vec::from_iter(first.value.is_some().then(|| unused_name("value", variables)));
    headings.extend_from_slice(variables);
    headings.extend(has_multiple.then(|| unused_name("multiplicity", variables)));
    let cells = |row: &Row| {
        let numbers = row.value.iter().chain(&row.coordinates).map(Number::to_string);
        numbers.chain(has_multiple.then(|| row.multiplicity.unwrap_or(1).to_string())).collect()
    };
    let table = Table { headings, rows: rows.iter().map(cells).collect(), omitted: 0 };
    write_table(f, &table, all)?;
    if table.rows.iter().flatten().any(|cell| cell.contains('.')) {
        writeln!(f, "Decimals are within one unit of their last digit; other numbers are exact.")?;
    }
    write_angles(f, variables, rows, all)
}

/// About one screen of it, unless `all` rows are asked for.
pub fn write_table(f: &mut Formatter<'_>, table: &Table, all: bool) -> fmt::Result {
    let shown = if all { table.rows.len() } else { (TABLE_LINES / table.row_height()).max(2) };
    // The last rows matter to whoever wants a maximum.
    let tail = shown.div_ceil(3);
    table.write(f, shown - tail, tail)
}

pub fn left_out(infeasible: usize) -> String {
    format!("The inequalities leave out {}.", counted(infeasible, "real point"))
}

/// Breaks a paragraph into lines.
pub fn wrap(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < PROSE_WIDTH => *line = format!("{line} {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("No {noun}"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

/// By bits, to spare the conversion to decimal; it can be one too many.
fn longest_digits(polynomial: &Polynomial) -> usize {
    let bits = polynomial.coefficients().iter().map(rankdrop::BigInt::bits).max().unwrap_or(0);
    (bits as f64 * std::f64::consts::LOG10_2) as usize + 1
}

/// Its formula in t if that takes few lines or `all` is wanted, and else its size.
pub fn describe_polynomial(polynomial: &Polynomial, all: bool) -> String {
    let text = (all || may_be_short(polynomial)).then(|| formula(rationals(polynomial), "t"));
    match text.filter(|text| all || text.len() <= VALUE_LINES * WIDTH) {
        Some(text) => wrap(&text),
        None => {
            let (degree, digits) = (polynomial.integers().len() - 1, longest_digits(polynomial));
            format!(
                "a polynomial of degree {degree}, with coefficients of up to about {}",
                counted(digits, "digit")
            )
        }
    }
}

fn may_be_short(polynomial: &Polynomial) -> bool {
    longest_digits(polynomial) < WIDTH
}

fn rationals(polynomial: &Polynomial) -> Vec<BigRational> {
    polynomial.coefficients().into_iter().map(BigRational::from).collect()
}

fn formula(coefficients: Vec<BigRational>, variable: &str) -> String {
    let power = |degree: usize| match degree {
        0 => String::new(),
        1 => variable.to_owned(),
        _ => format!("{variable}^{degree}"),
    };
    sum(coefficients.into_iter().enumerate().rev().map(|(degree, coefficient)| (coefficient, power(degree))))
}

pub fn sum(terms: impl Iterator<Item = (BigRational, String)>) -> String {
    let mut text = String::new();
    for (coefficient, monomial) in terms {
        let coefficient = coefficient.to_string();
        let (size, negative) = (coefficient.trim_start_matches('-'), coefficient.starts_with('-'));
        let term = match (size, monomial.as_str()) {
            ("0", _) => continue,
            (_, "") => size.to_owned(),
            ("1", _) => monomial,
            _ => format!("{size}*{monomial}"),
        };
        text += match (text.is_empty(), negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &term;
    }
    if text.is_empty() { "0".to_owned() } else { text }
}
