//! The series kernels against schoolbook arithmetic on big integers.

use dashu_int::IBig;
use rand::SeedableRng;

use super::*;
use crate::Options;
use crate::arith::field::sample_fields;
use crate::arith::rational::centered;
use crate::arith::simd::on_every_backend;
use crate::arith::{LANES, Random};
use crate::control::Control;

/// Series as lists of digits, for each power of Y or each lane.
type Plain = Vec<Vec<IBig>>;

fn plain(view: View, count: usize) -> Plain {
    (0..count).map(|index| view.series(index).map(|digit| IBig::from(digit as i64)).collect()).collect()
}

/// Random digits, or the largest ones.
fn sample(radix: &Radix, count: usize, len: usize, extreme: bool, random: &mut Random) -> Digits {
    let mut digits = Digits::zeros(count.div_ceil(LANES), len);
    for (index, position) in (0..count).flat_map(|index| (0..len).map(move |position| (index, position))) {
        let residue = if extreme { radix.field.value() / 2 } else { radix.field.draw(random) };
        digits.set(index, position, radix.field.balanced(residue));
    }
    digits
}

fn add_product(sum: &mut Vec<IBig>, sign: i32, a: &[IBig], b: &[IBig]) {
    sum.resize(sum.len().max(a.len() + b.len()), IBig::ZERO);
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        sum[i + j] += &a[i] * &b[j] * sign;
    }
}

fn normalized(radix: &Radix, series: &[IBig], precision: usize) -> Vec<IBig> {
    let (base, mut carry) = (IBig::from(radix.base), IBig::ZERO);
    let digit = |position: usize| {
        let total = series.get(position).cloned().unwrap_or_default() + &carry;
        let digit = centered(total.clone(), &base);
        carry = if radix.carries { (total - &digit) / &base } else { IBig::ZERO };
        digit
    };
    (0..precision).map(digit).collect()
}

fn on_every_radix(test: impl Fn(&Radix, &mut Random)) {
    let (control, fields) = (Control::new(&Options::new().threads(1)), sample_fields());
    on_every_backend(|| {
        let random = &mut Random::seed_from_u64(8);
        test(&Radix::p_adic(&fields[0], &control), random);
        fields.iter().for_each(|field| test(&Radix::series(field, &control), random));
    });
}

#[test]
fn long_sums_of_lane_products_and_of_terms_are_exact() {
    on_every_radix(|radix, random| {
        for (len, precision, extreme) in [(1, 1, false), (5, 14, true), (40, 37, true), (37, 70, false)] {
            let [a, b] = [(); 2].map(|()| sample(radix, LANES, len, extreme, random));
            let mut sums = Sums::default();
            let pair = (sums.operand(a.view()), sums.operand(b.view()));
            sums.push([pair; 30]);
            let product = radix.lane_products(sums, precision).unwrap().remove(0);
            let terms =
                b.view().series(3).enumerate().flat_map(|(shift, digit)| [a.view().times(digit, shift); 30]);
            let combination = radix.combine_one(terms.collect(), precision).unwrap();
            let mut expected = Vec::new();
            add_product(&mut expected, 30, &plain(a.view(), 4)[3], &plain(b.view(), 4)[3]);
            for result in [product, combination] {
                let found = normalized(radix, &plain(result.view(), 4)[3], precision);
                assert_eq!(found, normalized(radix, &expected, precision));
            }
        }
    });
}

#[test]
fn products_modulo_w_match_long_division() {
    on_every_radix(|radix, random| {
        for (degree, precision) in [(1, 6), (2, 1), (4, 3), (5, 3), (8, 11), (16, 4), (21, 9)] {
            let mut w = sample(radix, degree + 1, precision, false, random);
            (0..precision).for_each(|position| w.set(degree, position, f64::from(position == 0)));
            let divisor = plain(w.view(), degree);
            let mut modulus = Modulus::new(radix, &w.view().residues(radix.field.prime()), 0).unwrap();
            modulus.replace(w, 1);
            modulus.prepare(radix, precision).unwrap();
            let [a, b] = [false, true].map(|extreme| sample(radix, degree, precision, extreme, random));
            let sums = Sums::multiples(a.view(), [b.view()]);
            let product = SeriesRing::quotient(radix, &modulus).products(sums, precision).unwrap().remove(0);

            let (a, b, mut expected) =
                (plain(a.view(), degree), plain(b.view(), degree), vec![Vec::new(); 2 * degree]);
            for (i, j) in (0..degree).flat_map(|i| (0..degree).map(move |j| (i, j))) {
                add_product(&mut expected[i + j], 1, &a[i], &b[j]);
            }
            for shift in (0..degree).rev() {
                let leading = normalized(radix, &expected.pop().unwrap(), precision);
                (0..degree).for_each(|j| add_product(&mut expected[shift + j], -1, &leading, &divisor[j]));
            }
            expected.resize(degree + LANES, Vec::new());
            for (found, expected) in plain(product.view(), degree + LANES).iter().zip(&expected) {
                assert_eq!(
                    normalized(radix, found, precision),
                    normalized(radix, expected, precision),
                    "{degree}"
                );
            }
        }
    });
}

#[test]
fn changes_of_base_keep_the_value() {
    let (control, field) = (Control::new(&Options::new().threads(1)), sample_fields().remove(0));
    let radix = Radix::p_adic(&field, &control);
    on_every_backend(|| {
        for exponent in [1, 100, 2000, 9000] {
            let power = |base: i32| IBig::from(base).pow(exponent);
            let numbers = [
                power(10),
                power(10) - 1,
                -power(8),
                power(-13),
                IBig::ZERO,
                IBig::NEG_ONE,
                power(16) - 1,
                power(3),
            ];
            let expected: Vec<String> = numbers.iter().map(IBig::to_string).collect();
            assert_eq!(decimals(&numbers.each_ref(), &control).unwrap(), expected);
            let mut row = Digits::zeros(1, exponent / 12 + 3);
            for (lane, number) in numbers.iter().enumerate() {
                let digits = radix.digits_of(number);
                assert_eq!(&radix.integer_of(&digits), number);
                digits.into_iter().enumerate().for_each(|(position, digit)| row.set(lane, position, digit));
            }
            assert_eq!(integers(&radix, &[row.view()]).unwrap(), numbers);
        }
    });
}
