//! Singular's short form, in which `1/2x2y+3z` is x²·y/2 + 3·z. It is printed when all variables are single letters.

use model::slp::parse::names_in;

use super::list::is_comparison;

/// The usual form of `text`, if it is a sum of terms in the short form whose letters pass `is_variable`.
pub(super) fn expanded(text: &str, is_variable: impl Fn(&str) -> bool) -> Option<String> {
    fn digits(text: &str) -> (&str, &str) {
        text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
    }
    let is_operator = |c: char| matches!(c, '+' | '-') || is_comparison(c);
    let mut long = String::new();
    for piece in text.split_inclusive(is_operator) {
        let term = piece.trim_end_matches(is_operator);
        let (numerator, rest) = digits(term.trim());
        let (denominator, mut rest) = rest.strip_prefix('/').map_or(("1", rest), digits);
        if denominator.is_empty() || numerator.is_empty() && term.contains('/') {
            return None;
        }
        let mut factors =
            Vec::from_iter((!numerator.is_empty()).then(|| format!("{numerator}/{denominator}")));
        while !rest.is_empty() {
            let letter =
                rest.get(..1).filter(|it| it.as_bytes()[0].is_ascii_alphabetic() && is_variable(it))?;
            let exponent;
            (exponent, rest) = digits(&rest[1..]);
            // Singular leaves out an exponent of 1, so x1 is a name.
            if exponent == "1" || exponent.starts_with('0') {
                return None;
            }
            factors.push(if exponent.is_empty() {
                letter.to_owned()
            } else {
                format!("{letter}^{exponent}")
            });
        }
        long += &(factors.join("*") + &piece[term.len()..]);
    }
    Some(long)
}

/// A name such as `x2y` in a text that has the short form. Without one, `xy` is likelier a slip.
pub(super) fn evidence(texts: &[&str], is_variable: impl Fn(&str) -> bool + Copy) -> Option<String> {
    let mut found = None;
    for text in texts.iter().filter(|text| expanded(text, is_variable).is_some()) {
        names_in(text, |name, _| {
            if found.is_none() && name.contains(|c: char| c.is_ascii_digit()) {
                found = Some(name.to_owned());
            }
        });
    }
    found
}

/// [`evidence`] where no variable is declared, so that every text must have the short form.
pub(super) fn evidence_in_all(texts: &[&str]) -> Option<String> {
    texts.iter().all(|text| expanded(text, |_| true).is_some()).then(|| evidence(texts, |_| true))?
}
