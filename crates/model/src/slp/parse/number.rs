//! Exact numbers from decimal text.

use dashu_int::UBig;
use dashu_ratio::RBig;
use kernels::big::rational_bits;
use runtime::message::quoted;
use runtime::{Error, Result, limits};

use crate::slp::name::name_length;
use crate::slp::program::check_constant_size;

/// Reads one exact number: an integer, a fraction or a decimal.
pub fn parse_number(text: &str) -> Result<RBig> {
    let signed = |part: &str| {
        let part = part.trim();
        let unsigned = part.strip_prefix(['-', '−', '+']).unwrap_or(part);
        match Literal::scan(unsigned) {
            Some(literal) if literal.length == unsigned.len() => {
                literal.value().map(|value| if part.starts_with(['-', '−']) { -value } else { value })
            }
            _ => Err(Error::input(format!(
                "{} is not a number; write an integer, a fraction such as -3/4, or a decimal",
                quoted(text)
            ))),
        }
    };
    let Some((above, below)) = text.split_once("//").or(text.split_once('/')) else { return signed(text) };
    let (above, below) = (signed(above)?, signed(below)?);
    if below.is_zero() {
        return Err(Error::input("division by zero"));
    }
    let value = above / below;
    check_constant_size(rational_bits(&value))?;
    Ok(value)
}

/// An unsigned decimal: `12`, `1.`, `.25`, `2.5E+1`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Literal<'a> {
    whole: &'a str,
    fraction: &'a str,
    /// With its sign; empty if there is none.
    exponent: &'a str,
    /// In bytes.
    pub(super) length: usize,
}

impl<'a> Literal<'a> {
    /// The literal that `text` starts with.
    pub(super) fn scan(text: &'a str) -> Option<Self> {
        let (whole, rest) = split_digits(text);
        let (fraction, mut rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let mut exponent = "";
        if let Some(signed) = rest.strip_prefix(['e', 'E']) {
            let (digits, after) = split_digits(signed.strip_prefix(['+', '-', '−']).unwrap_or(signed));
            if !digits.is_empty() {
                (exponent, rest) = (&signed[..signed.len() - after.len()], after);
            }
        }
        Some(Self { whole, fraction, exponent, length: text.len() - rest.len() })
    }

    /// The names that the exponent could stand for instead, if they were variables. `text` starts
    /// with this literal and runs to the end of the expression.
    ///
    /// `2e-3` could be 2·e − 3, `3e2x` could be 3·e2x or 3·e2·x, and Singular prints 3·e² as `3e2`.
    pub(super) fn rival_names(&self, text: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
        let marker = self.mantissa_length();
        let names = (!self.exponent.is_empty()).then(|| {
            let longest = &text[marker..marker + name_length(&text[marker..])];
            let with_digits = (!self.has_signed_exponent()).then(|| &text[marker..self.length]);
            let letter = self.resembles_short_form().then(|| &text[marker..=marker]);
            [Some(longest), with_digits, letter]
        });
        names.into_iter().flatten().flatten()
    }

    /// Singular's short form has no decimal point and no leading zero, and leaves out a coefficient or an
    /// exponent of 1. So `2.5e3`, `1e5`, `3e1` and `3e05` do not involve a variable `e`.
    fn resembles_short_form(&self) -> bool {
        let is_printed = |digits: &str| digits != "1" && digits.starts_with(|c| matches!(c, '1'..='9'));
        self.mantissa_length() == self.whole.len() && is_printed(self.whole) && is_printed(self.exponent)
    }

    /// Both ways to write the literal `text` clearly, given that `name` is one of its rival names.
    pub(super) fn advice(&self, text: &str, name: &str) -> String {
        let (mantissa, exponent) = (&text[..self.mantissa_length()], self.exponent);
        let with_variable = match (self.has_signed_exponent(), name.len()) {
            (true, _) => format!("{mantissa}*{name}{exponent}"),
            (false, 1) => format!("{mantissa}*{name}^{exponent}"),
            (false, _) => format!("{mantissa}*{name}"),
        };
        let number = format!("({mantissa}*10^{})", exponent.trim_start_matches('+'));
        format!("write {} for the variable, or {} for the number", quoted(&with_variable), quoted(&number))
    }

    fn mantissa_length(&self) -> usize {
        self.length - if self.exponent.is_empty() { 0 } else { self.exponent.len() + 1 }
    }

    fn has_signed_exponent(&self) -> bool {
        self.exponent.starts_with(['+', '-', '−'])
    }

    pub(super) fn value(&self) -> Result<RBig> {
        if let ("", "", Ok(small)) = (self.fraction, self.exponent, self.whole.parse::<u64>()) {
            return Ok(small.into());
        }
        let digits = [self.whole, self.fraction].concat();
        let trimmed = digits.trim_end_matches('0');
        let significant = trimmed.trim_start_matches('0');
        if significant.is_empty() {
            return Ok(RBig::ZERO);
        }
        let scale = self.exponent_value() + self.whole.len() as i128 - trimmed.len() as i128;
        // The size is judged before any arithmetic, which for 1e999999999999 would never end.
        let most_digits = (limits::CONSTANT_BITS as f64 * std::f64::consts::LOG10_2) as u128 + 1;
        if significant.len() as u128 + scale.unsigned_abs() > most_digits {
            let limit = limits::CONSTANT_BITS;
            return Err(Error::limit(format!("the number is above the limit of {limit} bits")));
        }
        let mantissa: UBig = significant.parse().map_err(|_| Error::internal("digits were not read"))?;
        let power = UBig::from(10u8).pow(scale.unsigned_abs() as usize);
        let value = match scale {
            0.. => RBig::from(mantissa * power),
            _ => RBig::from_parts(mantissa.into(), power),
        };
        check_constant_size(rational_bits(&value))?;
        Ok(value)
    }

    /// The exponent. A huge one saturates, at a value that the limit on constants still refuses.
    fn exponent_value(&self) -> i128 {
        let size = match self.exponent.trim_start_matches(['+', '-', '−']) {
            "" => 0,
            digits => i128::from(digits.parse().unwrap_or(u64::MAX)),
        };
        if self.exponent.starts_with(['-', '−']) { -size } else { size }
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}
