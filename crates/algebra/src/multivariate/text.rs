//! Polynomials as text: multiplied out, as in `3*a^2*b - b + 1`, or as a quotient of products.

use std::collections::HashMap;

use dashu_base::Abs;
use dashu_int::IBig;
use kernels::big::gcd;
use runtime::message::quoted;
use runtime::{Error, Result};

use super::{Factored, monomial_of, ordered, variable_count};
use crate::Expr;
use crate::interpolation::MOST_DEGREE;
use crate::sparse::{Monomial, product};

fn power(name: &str, exponent: u32) -> String {
    match exponent {
        1 => name.to_owned(),
        // A root such as 2^(1/3).
        _ if name.contains("^(1/") && !name.starts_with("sqrt(") => format!("({name})^{exponent}"),
        _ => format!("{name}^{exponent}"),
    }
}

/// The terms by decreasing degree, with spaces around the signs between them if `is_spaced`.
pub fn text(polynomial: &Expr, names: &[String], is_spaced: bool) -> String {
    let mut text = String::new();
    for (key, coefficient) in ordered(polynomial, variable_count(polynomial)).into_iter().rev() {
        text += match (text.is_empty(), coefficient < IBig::ZERO, is_spaced) {
            (true, false, _) => "",
            (true, true, _) | (false, true, false) => "-",
            (false, false, false) => "+",
            (false, false, true) => " + ",
            (false, true, true) => " - ",
        };
        let size = coefficient.abs();
        let powers =
            monomial_of(&key).into_iter().map(|(atom, exponent)| power(&names[atom as usize], exponent));
        let factors: Vec<String> =
            (key[0] == 0 || !size.is_one()).then(|| size.to_string()).into_iter().chain(powers).collect();
        text += &factors.join("*");
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

/// Reads what [`text`] wrote without spaces.
pub fn parse_text(text: &str, atoms: &HashMap<&str, u32>) -> Result<Expr> {
    let unreadable = |part: &str| Error::input(format!("{} is no factor of a term", quoted(part)));
    let mut sum = Expr::default();
    for term in pieces(text, &['+', '-']) {
        let mut coefficient = if term.starts_with('-') { IBig::NEG_ONE } else { IBig::ONE };
        let mut monomial = Monomial::new();
        for (position, factor) in
            pieces(term.strip_prefix(['+', '-']).unwrap_or(term), &['*']).into_iter().enumerate()
        {
            let factor = &factor[usize::from(position > 0)..];
            if position == 0 && factor.bytes().all(|byte| byte.is_ascii_digit()) {
                coefficient *= factor.parse::<IBig>().map_err(|_| unreadable(factor))?;
                continue;
            }
            let (base, exponent) = match factor.rsplit_once('^').map(|(base, digits)| (base, digits.parse()))
            {
                Some((base, Ok(exponent @ 1..))) if exponent as usize <= MOST_DEGREE => (base, exponent),
                _ => (factor, 1),
            };
            let bare = || atoms.get(base.strip_prefix('(')?.strip_suffix(')')?);
            let atom = atoms.get(base).or_else(bare).filter(|&&atom| monomial.iter().all(|it| it.0 != atom));
            monomial = product(&monomial, &[(*atom.ok_or_else(|| unreadable(factor))?, exponent)]);
        }
        sum.add_term(monomial, coefficient);
    }
    Ok(sum)
}

/// The text, cut before each of the `marks` that is outside all brackets.
fn pieces<'a>(text: &'a str, marks: &[char]) -> Vec<&'a str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0isize);
    for (offset, c) in text.char_indices() {
        depth += isize::from("([{".contains(c)) - isize::from(")]}".contains(c));
        if depth == 0 && offset > 0 && marks.contains(&c) {
            pieces.push(&text[std::mem::replace(&mut start, offset)..offset]);
        }
    }
    pieces.push(&text[start..]);
    pieces
}

/// A quotient in lowest terms, such as `-2*a*(b + 1)^2/(3*c)`. The denominator is not zero.
pub fn quotient_text(above: &Factored, below: &Factored, names: &[String]) -> String {
    if above.unit.is_zero() {
        return "0".to_owned();
    }
    let common = gcd(&above.unit, &below.unit);
    let side = |ours: &Factored, theirs: &Factored| {
        let mut parts = Vec::new();
        for (factor, exponent) in &ours.factors {
            let cancelled = theirs.factors.iter().find(|it| it.0 == *factor).map_or(0, |it| it.1);
            let (text, is_sum) = (text(factor, names, true), factor.terms().len() > 1);
            match exponent.saturating_sub(cancelled) {
                0 => {}
                1 if is_sum => parts.push(format!("({text})")),
                left if is_sum => parts.push(format!("({text})^{left}")),
                left => parts.push(power(&text, left)),
            }
        }
        let size = (&ours.unit / &common).abs();
        if !size.is_one() || parts.is_empty() {
            parts.insert(0, size.to_string());
        }
        parts
    };
    let (top, bottom) = (side(above, below), side(below, above));
    let is_negative = (above.unit < IBig::ZERO) != (below.unit < IBig::ZERO);
    let denominator = match &bottom[..] {
        [only] if only == "1" => String::new(),
        [only] => format!("/{only}"),
        _ => format!("/({})", bottom.join("*")),
    };
    // A lone sum takes the sign inside, and starts with a positive term if it has one.
    let sum = above
        .factors
        .iter()
        .find(|it| it.0.terms().len() > 1 && top == [format!("({})", text(&it.0, names, true))]);
    let Some((sum, _)) = sum else {
        return format!("{}{}{denominator}", if is_negative { "-" } else { "" }, top.join("*"));
    };
    let mut sum = text(&sum.map_coefficients(|it| if is_negative { -it } else { it.clone() }), names, true);
    let terms = pieces(&sum, &['+']);
    if is_negative && terms.len() > 1 {
        sum = format!("{} - {}", &terms[1..].concat()[2..], terms[0][1..].trim_end());
    }
    if denominator.is_empty() { sum } else { format!("({sum}){denominator}") }
}
