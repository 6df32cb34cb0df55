//! Discs with decimal centres, so that what is printed is exactly what was proved.
//!
//! All parts of a centre are multiples of one power of ten, the unit, which is also the radius. Each is within 0.7 units
//! of the point's, so each coordinate is within 0.99 units.

use std::cmp::Ordering;
use std::fmt::{self, Display, Formatter};

use algebra::ball::{Ball, overlapping_groups};
use algebra::float::Complex;
use dashu_base::Abs;
use dashu_int::IBig;
use kernels::big::{bit_length, shifted};
use runtime::{Control, Result, wire_struct};

use crate::packed::Packed;

/// A disc in each coordinate, around one point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disc {
    /// The real and the imaginary part of each coordinate.
    units: Packed,
    /// The unit is 10^`exponent`.
    exponent: i64,
}

wire_struct!(Disc { units, exponent });

/// `units`·10^`exponent`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    units: IBig,
    exponent: i64,
}

/// The multiples of a power of ten.
struct Grid {
    exponent: i64,
    /// 10^-exponent.
    reciprocal: Ball,
    precision: i64,
}

impl Grid {
    /// With a unit of at most 2^`limit`, and above a tenth of that, for numbers below 2^`size`.
    fn new(limit: i64, size: i64) -> Self {
        // These two fractions lie on either side of log10(2).
        let exponent = (limit * if limit < 0 { 301_029_996 } else { 301_029_995 }).div_euclid(1_000_000_000);
        let precision = (size - limit).max(0) + 32;
        Self { exponent, reciprocal: power_of_ten(-exponent, precision), precision }
    }

    /// The nearest multiple, in units, if the ball's radius is below 0.2 of them.
    fn round(&self, ball: &Ball) -> Option<IBig> {
        let scaled = ball.mul(&self.reciprocal, self.precision).with_exponent(-8);
        (scaled.radius <= IBig::from(51)).then(|| (scaled.centre + 128u8) >> 8usize)
    }
}

fn power_of_ten(exponent: i64, precision: i64) -> Ball {
    let power = IBig::from(10).pow(exponent.unsigned_abs() as usize);
    if exponent < 0 {
        Ball::quotient(&IBig::ONE, &power, precision)
    } else {
        Ball::exact(power, 0).rounded(precision)
    }
}

impl Disc {
    /// A disc with a radius of at most 2^-`precision`·max(1, |x|), for the greatest coordinate x, and at most a quarter
    /// of 2^`isolation`. `None` if the rectangles are too wide for that, or if it would be neither plainly real nor
    /// plainly not.
    pub fn around(coordinates: &[Complex<Ball>], precision: i64, isolation: Option<i64>) -> Option<Self> {
        let scale = coordinates.iter().filter_map(Complex::least_size).max().unwrap_or(0).max(0);
        let limit = (scale - precision).min(isolation.map_or(i64::MAX, |isolation| isolation - 2));
        let grid = Grid::new(limit, coordinates.iter().filter_map(Complex::size).max().unwrap_or(0));
        let units = coordinates.iter().flat_map(Complex::parts).map(|part| grid.round(part));
        let disc = Self { units: Packed::new(units.collect::<Option<_>>()?), exponent: grid.exponent };
        (disc.is_real() || disc.imaginary_parts().any(|units| bit_length(&units) > 1)).then_some(disc)
    }

    /// Whether the centre is real. The disc then holds the conjugate of its point too, so the point is real provided
    /// that it is the only solution there. Any other disc misses the real points.
    pub fn is_real(&self) -> bool {
        self.imaginary_parts().all(|units| units.is_zero())
    }

    /// The real and the imaginary part of each coordinate.
    pub fn centre(&self) -> impl Iterator<Item = [Decimal; 2]> {
        let mut parts = self.units.iter().map(|units| Decimal { units, exponent: self.exponent });
        std::iter::from_fn(move || Some([parts.next()?, parts.next()?]))
    }

    /// The disc in the first so many coordinates.
    pub fn truncated(&self, coordinates: usize) -> Self {
        Self {
            units: Packed::new(self.units.iter().take(2 * coordinates).collect()),
            exponent: self.exponent,
        }
    }

    pub fn radius(&self) -> Decimal {
        Decimal { units: IBig::ONE, exponent: self.exponent }
    }

    /// The bits that a ball needs to be much narrower than the disc, relative to the greater of 1 and the centre.
    pub fn bits(&self) -> i64 {
        self.units.iter().map(|units| bit_length(&units)).max().unwrap_or(0).max(-self.exponent * 10 / 3) + 32
    }

    /// Rectangles around the discs.
    pub fn rectangles(&self) -> Vec<Complex<Ball>> {
        let (precision, unit) = (self.bits(), power_of_ten(self.exponent, self.bits()));
        let ball =
            |part: Decimal| Ball { centre: part.units, radius: IBig::ONE, exponent: 0 }.mul(&unit, precision);
        self.centre().map(|[re, im]| Complex { re: ball(re), im: ball(im) }).collect()
    }

    /// Whether the squares around the two discs meet in every coordinate.
    pub fn meets(&self, other: &Self) -> bool {
        let [own, others] = self.common_units(other);
        let reach = &own + &others;
        self.units.iter().zip(other.units.iter()).all(|(a, b)| (a * &own - b * &others).abs() <= reach)
    }

    /// Real discs come first. Otherwise the centres are compared part by part.
    pub fn compare(&self, other: &Self) -> Ordering {
        other.is_real().cmp(&self.is_real()).then_with(|| {
            if self.exponent == other.exponent {
                return self.units.iter().cmp(other.units.iter());
            }
            let [own, others] = self.common_units(other);
            self.units.iter().map(|a| a * &own).cmp(other.units.iter().map(|b| b * &others))
        })
    }

    /// The two units, as multiples of the smaller.
    fn common_units(&self, other: &Self) -> [IBig; 2] {
        let least = self.exponent.min(other.exponent);
        [self, other].map(|disc| IBig::from(10).pow((disc.exponent - least) as usize))
    }

    fn imaginary_parts(&self) -> impl Iterator<Item = IBig> {
        self.units.iter().skip(1).step_by(2)
    }

    /// The range of a linear form on the squares. Its weights are arbitrary, so that few discs share a value.
    fn projection(&self) -> Ball {
        let weights = std::iter::successors(Some(1u32), |weight| {
            Some(weight.wrapping_mul(2_654_435_761) ^ (weight >> 7))
        });
        let (mut sum, precision) = (Ball::default(), self.bits() + 64);
        for (units, weight) in self.units.iter().zip(weights.skip(1)) {
            sum.centre += units * weight;
            sum.radius += weight;
        }
        sum.mul(&power_of_ten(self.exponent, precision), precision)
    }
}

/// For each disc, the position of an earlier one that it meets, if any. The discs with `None` are disjoint.
pub fn repeats(discs: &[&Disc], control: &Control) -> Result<Vec<Option<usize>>> {
    // Exact projections would take more memory than the discs. Short keys set nearly all of them apart first.
    let mut spans: Vec<_> = (0..discs.len()).map(|position| ([0; 2], position)).collect();
    control.for_each(spans.chunks_mut(256), 500.0 * discs.len() as f64, |spans| {
        for (keys, position) in spans {
            let projection = discs[*position].projection();
            *keys = [projection.low(), projection.high()].map(|end| ordered_key(&end));
        }
        Ok(())
    })?;
    spans.sort_unstable();
    let (mut repeats, mut reach) = (vec![None; discs.len()], i64::MIN);
    let near = spans.chunk_by(|([_, high], _), ([low, _], _)| {
        reach = reach.max(*high);
        *low <= reach
    });
    for near in near.filter(|near| near.len() > 1) {
        let projections: Vec<Ball> = near.iter().map(|span| discs[span.1].projection()).collect();
        for group in overlapping_groups(&projections) {
            let (mut group, mut firsts) =
                (Vec::from_iter(group.into_iter().map(|k| near[k].1)), Vec::<usize>::new());
            group.sort_unstable();
            for position in group {
                control.check()?;
                repeats[position] = firsts.iter().copied().find(|&first| discs[first].meets(discs[position]));
                firsts.extend(repeats[position].is_none().then_some(position));
            }
        }
    }
    Ok(repeats)
}

/// A function of the ball's centre that never decreases: its sign, exponent and first 48 bits.
pub(crate) fn ordered_key(number: &Ball) -> i64 {
    const LIMIT: i64 = 1 << 13;
    let length = bit_length(&number.centre);
    let size = match length + number.exponent {
        _ if length == 0 => 0,
        size if size < -LIMIT => 0,
        size if size >= LIMIT => i64::MAX,
        size => {
            let first = i64::try_from(shifted(&(&number.centre).abs(), 48 - length)).expect("it has 48 bits");
            (size + LIMIT) << 48 | first
        }
    };
    if number.centre < IBig::ZERO { -size } else { size }
}

impl Decimal {
    /// A centre and a radius whose interval holds the ball. The radius is no finer than 2^-`precision`·max(1, |x|) needs.
    pub fn around(ball: &Ball, precision: i64) -> [Self; 2] {
        let of_width = Ball::exact(ball.radius.clone(), ball.exponent).size().map(|size| size + 6);
        let limit = (ball.least_size().unwrap_or(0).max(0) - precision).max(of_width.unwrap_or(i64::MIN));
        let grid = Grid::new(limit, ball.size().unwrap_or(0));
        let units = grid.round(ball).expect("the unit is ten times the radius");
        [units, IBig::ONE].map(|units| Self { units, exponent: grid.exponent })
    }
}

/// Without trailing zeros, and with an exponent only where the number is very large or small.
impl Display for Decimal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let text = self.units.to_string();
        let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
        let whole = digits.len() as i64 + self.exponent;
        let digits = digits.trim_end_matches('0');
        match (whole, digits.len() as i64) {
            (_, 0) => f.write_str("0"),
            (1..=16, length) if length <= whole => write!(f, "{sign}{digits:0<0$}", whole as usize),
            (1..=16, _) => write!(f, "{sign}{}.{}", &digits[..whole as usize], &digits[whole as usize..]),
            (-3..=0, _) => write!(f, "{sign}0.{}{digits}", "0".repeat(-whole as usize)),
            (_, 1) => write!(f, "{sign}{digits}e{}", whole - 1),
            _ => write!(f, "{sign}{}.{}e{}", &digits[..1], &digits[1..], whole - 1),
        }
    }
}
