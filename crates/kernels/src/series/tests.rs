//! The series kernels against schoolbook arithmetic on big integers.

use dashu_int::IBig;
use rand::{RngExt, SeedableRng};
use runtime::{Control, Options};

use super::*;
use crate::field::sample_fields;
use crate::rational::centered;
use crate::simd::on_every_backend;
use crate::{LANES, Random};

/// Series as lists of digits, for each power of Y or each lane.
type Plain = Vec<Vec<IBig>>;

fn plain(view: View, count: usize) -> Plain {
    (0..count).map(|index| view.series(index).map(|digit| IBig::from(digit as i64)).collect()).collect()
}

/// Random digits, or the largest ones.
fn sample(radix: &Radix, count: usize, len: usize, extreme: bool, random: &mut Random) -> Digits {
    let mut digits = Digits::zeros(count.div_ceil(LANES), len);
    for (index, position) in (0..count).flat_map(|index| (0..len).map(move |position| (index, position))) {
        let half = radix.base as i64 / 2;
        digits.set(index, position, if extreme { half } else { random.random_range(-half..=half) } as f64);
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
        [0, 3].into_iter().for_each(|index| test(&Radix::p_adic(&fields[index], &control), random));
        fields.iter().for_each(|field| test(&Radix::series(field, &control), random));
    });
}

#[test]
fn long_sums_of_lane_products_and_of_terms_are_exact() {
    on_every_radix(|radix, random| {
        for (len, precision, extreme) in [(1, 1, false), (5, 14, true), (40, 37, true), (37, 70, false)] {
            let [a, b] = [(); 2].map(|()| sample(radix, LANES, len, extreme, random));
            let mut sums = DotProducts::default();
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
fn wanted_digits_survive_a_short_transform() {
    on_every_radix(|radix, random| {
        let [a, b] = [64, 32].map(|len| sample(radix, LANES, len, false, random));
        let mut sums = DotProducts::new(None, 32);
        let pair = (sums.operand(a.view()), sums.operand(b.view()));
        sums.push([pair]);
        let (product, mut expected) = (radix.lane_products(sums, 64).unwrap().remove(0), Vec::new());
        add_product(&mut expected, 1, &plain(a.view(), 1)[0], &plain(b.view(), 1)[0]);
        let found = normalized(radix, &plain(product.view(), 1)[0], 64);
        assert_eq!(found[32..], normalized(radix, &expected, 64)[32..]);
    });
}

#[test]
fn prepared_weights_shift_their_sources_in_t_and_in_y() {
    on_every_radix(|radix, random| {
        let (coefficients, precision) = (13, 70);
        let values = [1, 20, 64, 75].map(|len| sample(radix, coefficients, len, len == 20, random));
        let moves = [(0, 0), (1, 3), (7, 8), (80, 11)]
            .map(|(shift, y_shift)| (shift * usize::from(!radix.carries), y_shift));
        let sources = values.iter().flat_map(|value| {
            moves.map(|(shift, y_shift)| Source { view: value.view(), shift, y_shift, coefficients })
        });
        let sources: Vec<Source> = sources.collect();
        let lengths = if radix.carries { [1, 2, 9, 7, 12, 90] } else { [1; 6] };
        let factors =
            lengths.map(|len| sample(radix, 1, len, false, random).view().series(0).collect::<Vec<_>>());
        let term = |index: usize, source: usize| (source, &factors[(index + source) % 6][..]);
        let terms: Vec<Vec<_>> = (0..7)
            .map(|index| (3 * index..sources.len()).map(|source| term(index, source)).collect())
            .collect();
        let results = radix.weighted(&radix.weights(&terms), &sources, precision).unwrap();
        for (result, terms) in results.iter().zip(terms) {
            let mut expected = vec![Vec::new(); 4 * LANES];
            for (source, digits) in terms {
                let Source { view, shift, y_shift, .. } = sources[source];
                let factor: Vec<IBig> =
                    [&vec![0.0; shift], digits].concat().iter().map(|&digit| (digit as i64).into()).collect();
                for (sum, series) in expected[y_shift..].iter_mut().zip(plain(view, coefficients)) {
                    add_product(sum, 1, &series, &factor);
                }
            }
            assert_same(radix, result, &expected, precision);
        }
    });
}

fn assert_same(radix: &Radix, found: &Digits, expected: &Plain, precision: usize) {
    for (index, (found, expected)) in plain(found.view(), expected.len()).iter().zip(expected).enumerate() {
        assert_eq!(normalized(radix, found, precision), normalized(radix, expected, precision), "Y^{index}");
    }
}

/// a·b modulo the monic w, with a row of zeros after it.
fn long_division(radix: &Radix, [a, b, w]: [Plain; 3], precision: usize) -> Plain {
    let mut rest = vec![Vec::new(); a.len() + b.len()];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        add_product(&mut rest[i + j], 1, &a[i], &b[j]);
    }
    for shift in (0..rest.len() - w.len()).rev() {
        let leading = normalized(radix, &rest.pop().unwrap(), precision);
        w.iter().enumerate().for_each(|(j, lower)| add_product(&mut rest[shift + j], -1, &leading, lower));
    }
    [rest, vec![Vec::new(); LANES]].concat()
}

/// One product takes Barrett's method, and three with a shared factor take Shoup's.
#[test]
fn products_modulo_w_match_long_division() {
    on_every_radix(|radix, random| {
        let sizes =
            [(1, 0, 6), (2, 0, 1), (4, 3, 3), (5, 0, 3), (8, 0, 11), (8, 9, 2), (16, 1, 4), (21, 0, 9)];
        for (degree, overhang, precision) in sizes {
            let mut w = sample(radix, degree + 1, precision, false, random);
            (0..precision).for_each(|position| w.set(degree, position, f64::from(position == 0)));
            let (divisor, residues) = (plain(w.view(), degree), w.view().residues(radix.field.prime()));
            let mut modulus = Modulus::new(radix, &residues, overhang).unwrap();
            modulus.replace(w, 1);
            modulus.prepare(radix, precision).unwrap();
            let len = degree + overhang;
            let [a, b] = [false, true].map(|extreme| sample(radix, len, precision, extreme, random));
            let expected =
                long_division(radix, [plain(a.view(), len), plain(b.view(), len), divisor], precision);
            for count in [1, 3] {
                let sums = DotProducts::multiples(a.view(), vec![b.view(); count]);
                let products = SeriesRing::quotient(radix, &modulus).products(sums, precision).unwrap();
                assert_same(radix, &products[count - 1], &expected, precision);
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
