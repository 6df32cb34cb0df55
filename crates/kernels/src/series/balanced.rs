//! An integer's digits in a balanced base.

use dashu_base::DivRem;
use dashu_int::IBig;

use crate::big;
use crate::rational::centered;

/// The digits in [−base/2, base/2], lowest first, without leading zeros.
pub(super) fn balanced_digits(integer: &IBig, base: u64) -> Vec<f64> {
    let (mut digits, count) = (Vec::new(), (big::bits(integer) / u64::from(base.ilog2())) as usize + 2);
    push_digits(integer.clone(), &base.into(), count, &mut digits);
    digits.truncate(digits.iter().rposition(|&digit| digit != 0.0).map_or(0, |last| last + 1));
    digits
}

/// Appends the `count` digits of an integer that has no more, by divide and conquer.
fn push_digits(mut integer: IBig, base: &IBig, count: usize, digits: &mut Vec<f64>) {
    if count > 16 {
        let power = base.pow(count / 2);
        let low = centered(integer.clone(), &power);
        let high = (integer - &low) / power;
        push_digits(low, base, count / 2, digits);
        return push_digits(high, base, count - count / 2, digits);
    }
    for _ in 1..count {
        let digit = centered(integer.clone(), base);
        integer = (integer - &digit).div_rem(base).0;
        digits.push(digit.to_f64().value());
    }
    digits.push(integer.to_f64().value());
}
