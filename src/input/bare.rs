//! Text without sections, as another system printed it: a list of equations, a matrix, an ideal of Sage, or a file of
//! PHCpack.

use model::slp::name::name_length;
use runtime::message::{counted, quoted};

use super::list::{self, Item, Lines, Separator, is_comparison};
use super::sections::Sections;
use super::source::Source;
use crate::Result;

/// The sections that such a text stands for.
pub(super) fn sections<'a>(source: &'a Source<'_>, notes: &mut Vec<String>) -> Result<Sections<'a>> {
    let text = source.text.trim();
    if let Some((generators, ring)) = text.split_once(" of Multivariate Polynomial Ring in ") {
        return sage_ideal(source, generators, ring);
    }
    let items = list::split(source, text, Lines::Separate)?;
    if is_matrix(text, &items) {
        notes.push("the input is a matrix, so these are the points where it drops rank".to_owned());
        return Ok(Sections { matrix: Some(text), ..Sections::default() });
    }
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    if !rest.is_empty()
        && first.split([',', ' ']).all(|word| name_length(word) == word.len())
        && !first.ends_with(',')
    {
        let message = "this line could list the variables, or be equations; put \"variables:\" before it and \
                       \"equations:\" before the rest, or write = 0";
        return Err(source.error(first, message));
    }
    Ok(Sections { equations: Some(text), ..Sections::default() })
}

/// Whether brackets hold several rows of several entries.
fn is_matrix(text: &str, items: &[Item<'_>]) -> bool {
    let rows: Vec<_> = items.chunk_by(|_, item| item.before == Separator::Comma).collect();
    let is_nested = rows.len() > 1 && rows.iter().all(|row| row.len() > 1 && row[0].is_in_brackets);
    is_nested && !items.iter().any(|item| item.text.contains(is_comparison))
        || list::aligned_rows(text).is_some()
}

fn sage_ideal<'a>(source: &Source<'_>, generators: &'a str, ring: &'a str) -> Result<Sections<'a>> {
    let (variables, field) = ring.split_once(" over ").unwrap_or((ring, &ring[ring.len()..]));
    let characteristic = field.strip_prefix("Finite Field of size ");
    if characteristic.is_none() && !["Rational Field", "Integer Ring"].contains(&field) {
        return Err(
            source.error(field, format!("the coefficients must be in Q or GF(p), not in {}", quoted(field)))
        );
    }
    let equations = Some(generators.strip_prefix("Ideal").unwrap_or(generators));
    Ok(Sections { variables: Some(variables), equations, characteristic, ..Sections::default() })
}

/// A file of PHCpack has the number of polynomials on its first line, perhaps with the number of variables. Each
/// polynomial ends in a semicolon, and a title or solutions may follow. `None` if it is no such file.
pub(super) fn phcpack<'a>(source: &'a Source<'_>, notes: &mut Vec<String>) -> Result<Option<Sections<'a>>> {
    let (first, rest) = source.text.trim_start().split_once('\n').unwrap_or_default();
    let counts: Option<Vec<usize>> = first.split_whitespace().map(|word| word.parse().ok()).collect();
    let Some(&[count @ (1..)] | &[count @ (1..), _]) = counts.as_deref() else { return Ok(None) };
    let Some((end, _)) = rest.match_indices(';').nth(count - 1) else {
        let message =
            format!("a file of PHCpack needs {}, each with a semicolon", counted(count, "polynomial"));
        return Err(source.error(first, message));
    };
    let (polynomials, after) = (&rest[..end], rest[end + 1..].trim_start());
    if let Some(line) = after.lines().next() {
        if !line.contains(':') {
            return Err(source.error(line, format!("line 1 announces only {}", counted(count, "polynomial"))));
        }
        notes.push("the text after the last polynomial is not read".to_owned());
    }
    Ok(Some(Sections {
        equations: Some(polynomials),
        lines: Lines::Flow,
        units: &["i", "I"],
        ..Sections::default()
    }))
}
