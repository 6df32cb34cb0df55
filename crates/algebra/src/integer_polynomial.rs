//! Polynomials over Z, as slices with the lowest degree first.

use std::cmp::Ordering;

use dashu_base::{DivRem, Sign};
use dashu_int::{IBig, UBig, Word};
use dashu_ratio::RBig;
use kernels::big::{bit_length, content};
use kernels::{Field, Poly, Prime, poly};
use runtime::{Control, Result};

use crate::crt::from_monic_images;

/// Up to this length of the shorter factor, the schoolbook product is faster.
const SCHOOLBOOK_LEN: usize = 6;

/// The bits of the largest coefficient.
pub fn height(polynomial: &[IBig]) -> i64 {
    polynomial.iter().map(bit_length).max().unwrap_or(0)
}

pub fn derivative(polynomial: &[IBig]) -> Vec<IBig> {
    polynomial.iter().enumerate().skip(1).map(|(i, coefficient)| coefficient * i).collect()
}

/// The value at a/b times b^(number of coefficients − 1).
pub fn homogeneous_value(polynomial: &[IBig], point: &RBig, control: &Control) -> Result<IBig> {
    let (mut value, mut power) = (IBig::ZERO, IBig::ONE);
    for coefficient in polynomial.iter().rev() {
        control.check()?;
        value = value * point.numerator() + coefficient * &power;
        power *= point.denominator();
    }
    Ok(value)
}

/// Without the zeros at the end.
pub fn trimmed(mut polynomial: Vec<IBig>) -> Vec<IBig> {
    polynomial.truncate(polynomial.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
    polynomial
}

/// The image in F_p\[Y\].
pub fn reduced(polynomial: &[IBig], prime: Prime, control: &Control) -> Result<Poly> {
    let reducer = prime.reducer(polynomial);
    let residue = |coefficient| control.check().map(|()| reducer(coefficient));
    polynomial.iter().map(residue).collect::<Result<_>>().map(poly::trimmed)
}

/// a − b, with as many coefficients as the longer has.
pub fn difference(mut a: Vec<IBig>, b: &[IBig]) -> Vec<IBig> {
    a.resize(a.len().max(b.len()), IBig::ZERO);
    a.iter_mut().zip(b).for_each(|(a, b)| *a -= b);
    a
}

/// a·b. Zeros at the end of a factor stay in the product.
pub fn product(a: &[IBig], b: &[IBig], control: &Control) -> Result<Vec<IBig>> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let mut sum = vec![IBig::ZERO; a.len() + b.len() - 1];
    control.check_memory(sum.len() as f64 * (height(a) + height(b)) as f64, "a product of polynomials")?;
    add_product(&mut sum, a, b, control)?;
    Ok(sum)
}

/// sum += a·b, by Kronecker substitution: one product of integers, whose digits are the coefficients.
pub fn add_product(sum: &mut [IBig], a: &[IBig], b: &[IBig], control: &Control) -> Result<()> {
    /// A longer product of integers would hold up cancelling.
    const MOST_WORDS: usize = 1 << 21;
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() <= SCHOOLBOOK_LEN {
        for (shift, x) in long.iter().enumerate() {
            control.check()?;
            sum[shift..].iter_mut().zip(short).for_each(|(target, y)| *target += x * y);
        }
        return Ok(());
    }
    // A digit holds a sum of products, and its sign.
    let bits = (height(a) + height(b)) as usize + short.len().ilog2() as usize + 2;
    let width = bits.div_ceil(Word::BITS as usize);
    if long.len() * width > MOST_WORDS {
        let (low, high) = long.split_at(long.len() / 2);
        add_product(sum, short, low, control)?;
        return add_product(&mut sum[low.len()..], short, high, control);
    }
    control.check()?;
    let whole = packed(a, width) * packed(b, width);
    let (sign, words) = whole.as_sign_words();
    let (base, mut digits, mut carry) =
        (IBig::ONE << (width * Word::BITS as usize), words.chunks(width), false);
    for target in sum.iter_mut().take(a.len() + b.len() - 1) {
        let digit = IBig::from(UBig::from_words(digits.next().unwrap_or(&[]))) + u8::from(carry);
        carry = bit_length(&digit) >= bit_length(&base) - 1;
        *target += if carry { digit - &base } else { digit } * sign;
    }
    Ok(())
}

/// The value at 2^(`width` words).
fn packed(polynomial: &[IBig], width: usize) -> IBig {
    let part = |wanted: Sign| {
        let mut words = Vec::new();
        for (index, coefficient) in polynomial.iter().enumerate().filter(|(_, c)| c.sign() == wanted) {
            words.resize(index * width, 0);
            words.extend_from_slice(coefficient.as_sign_words().1);
        }
        IBig::from(UBig::from_words(&words))
    };
    part(Sign::Positive) - part(Sign::Negative)
}

/// The quotient in Z\[Y\], if there is one. Both have a non-zero leading coefficient.
pub fn exact_quotient(dividend: &[IBig], divisor: &[IBig], control: &Control) -> Result<Option<Vec<IBig>>> {
    if divisor.is_empty() || divisor.len() > dividend.len() {
        return Ok(None);
    }
    // A true quotient obeys the bound of Mignotte (1974), so a failing division can stop before its
    // numbers grow.
    let most_bits = height(dividend) + 2 * dividend.len() as i64;
    let degree = divisor.len() - 1;
    let mut quotient = dividend[degree..].to_vec();
    if !divide_leading_terms(&mut quotient, divisor, most_bits, control)? {
        return Ok(None);
    }
    let low = product(&quotient[..degree.min(quotient.len())], &divisor[..degree], control)?;
    Ok((low[..degree] == dividend[..degree]).then_some(quotient))
}

/// Replaces the leading terms of a dividend by as many of the quotient, by divide and conquer. False if one of
/// those is not an integer of at most `most_bits`.
fn divide_leading_terms(
    terms: &mut [IBig],
    divisor: &[IBig],
    most_bits: i64,
    control: &Control,
) -> Result<bool> {
    let divisor = &divisor[divisor.len().saturating_sub(terms.len())..];
    let (leading, lower) = divisor.split_last().expect("the divisor is not zero");
    if let [term] = terms {
        let remainder;
        (*term, remainder) = (&*term).div_rem(leading);
        return Ok(remainder.is_zero() && bit_length(term) <= most_bits);
    }
    let (low, high) = terms.split_at_mut(terms.len() / 2);
    if !divide_leading_terms(high, divisor, most_bits, control)? {
        return Ok(false);
    }
    let known = product(&high[..high.len().min(lower.len())], lower, control)?;
    low.iter_mut().rev().zip(known[..lower.len()].iter().rev()).for_each(|(term, known)| *term -= known);
    divide_leading_terms(low, divisor, most_bits, control)
}

/// The primitive greatest common divisor with a positive leading coefficient, from its images modulo primes
/// (Brown, 1971). Neither has zeros at the end, and `a` is not zero.
pub fn gcd(a: &[IBig], b: &[IBig], control: &Control) -> Result<Vec<IBig>> {
    let image = |prime: Prime, control: &Control| {
        let [x, y] = [reduced(a, prime, control)?, reduced(b, prime, control)?];
        (x.len() == a.len()).then(|| poly::gcd(&Field::new(prime), &x, &y, control)).transpose()
    };
    let divides = |candidate: &[IBig], multiple: &[IBig]| -> Result<bool> {
        Ok(candidate.len() == 1
            || multiple.is_empty()
            || exact_quotient(multiple, candidate, control)?.is_some())
    };
    let divides_both = |candidate: &[IBig]| Ok(divides(candidate, a)? && divides(candidate, b)?);
    let nanoseconds = (a.len() * (b.len() + height(a) as usize / 32)) as f64;
    from_monic_images(image, nanoseconds, Ordering::Greater, divides_both, control)
}

/// The polynomial over the greatest common divisor of its coefficients. It is not zero.
pub fn primitive(polynomial: &[IBig], control: &Control) -> Result<Vec<IBig>> {
    let content = content(polynomial.iter(), control)?;
    polynomial.iter().map(|coefficient| control.check().map(|()| coefficient / &content)).collect()
}
