//! An algebraic number: its minimal polynomial, and a disc that holds no other root of it.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use algebra::ball::Ball;
use algebra::float::Complex;
use algebra::integer_polynomial::{derivative, difference, product};
use dashu_base::{Abs, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use kernels::big::{gcd, public_rational};
use model::json::{Field, Value, list};
use model::slp::parse::parse_number;
use model::{Polynomial, Solution};
use num_rational::BigRational;
use runtime::{Control, Result};

use crate::Interval;

/// Squares of the numbers below this are taken out of a square root.
const TRIAL_DIVISORS: u32 = 1 << 12;

/// An exact complex number that is a root of a polynomial over Q. Two are equal just if they are the same number and
/// were found to the same precision.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AlgebraicNumber {
    polynomial: Arc<Polynomial>,
    index: usize,
    center: [RBig; 2],
    radius: RBig,
    closed_form: Option<String>,
}

impl AlgebraicNumber {
    /// All roots of a primitive irreducible polynomial with a positive leading coefficient, in the order of their
    /// [`Self::index`]. A radius is at most 2^-`precision`·max(1, |x|).
    #[doc(hidden)]
    pub fn roots(polynomial: &Arc<Polynomial>, precision: i64, control: &Control) -> Result<Vec<Self>> {
        let (w, root) = (polynomial.integers(), |index, center, radius| {
            let root = Self { polynomial: Arc::clone(polynomial), index, center, radius, closed_form: None };
            Self { closed_form: root.formula(), ..root }
        });
        if let [constant, leading] = w {
            return Ok(vec![root(
                0,
                [RBig::from_parts_signed(-constant, leading.clone()), RBig::ZERO],
                RBig::ZERO,
            )]);
        }
        // The numerator of Y itself is Y·w′ modulo w.
        let mut v = difference(
            [vec![IBig::ZERO], derivative(w)].concat(),
            &product(w, &[(w.len() - 1).into()], control)?,
        );
        v.pop();
        let points = Solution {
            w: Polynomial::new(w.to_vec()),
            v: vec![Polynomial::new(v)],
            multiplicities: vec![(1, Polynomial::new(w.to_vec()))],
            ..Solution::empty(&[String::new()], 0)
        };
        let mut discs = numeric::discs_of(&points, precision, control)?;
        discs.sort_by(|a, b| a.0.compare(&b.0));
        control.map(discs.iter().enumerate(), 0.0, |(index, (disc, _))| {
            let [re, im] = disc
                .centre()
                .next()
                .expect("there is one coordinate")
                .map(|part| parse_number(&part.to_string()));
            Ok(root(index, [re?, im?], parse_number(&disc.radius().to_string())?))
        })
    }

    /// Irreducible and primitive, with a positive leading coefficient.
    pub fn minimal_polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// [`Self::minimal_polynomial`], which its conjugates share.
    #[doc(hidden)]
    pub fn shared_polynomial(&self) -> &Arc<Polynomial> {
        &self.polynomial
    }

    /// That of the minimal polynomial; 1 for a rational number.
    pub fn degree(&self) -> usize {
        self.polynomial.integers().len() - 1
    }

    /// Its position among the roots of the minimal polynomial, from 0. The real ones come first, in increasing order,
    /// and the others follow in the order of their centers.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Whether it is real. Either answer is proved.
    pub fn is_real(&self) -> bool {
        self.center[1].is_zero()
    }

    /// The real and the imaginary part of the center of a disc that holds it, and no other root of its polynomial.
    pub fn center(&self) -> [BigRational; 2] {
        self.center.each_ref().map(public_rational)
    }

    /// The radius of that disc; 0 for a rational number.
    pub fn radius(&self) -> BigRational {
        public_rational(&self.radius)
    }

    /// The real numbers in that disc, if it is real.
    pub fn interval(&self) -> Option<Interval> {
        let [low, high] =
            [&self.center[0] - &self.radius, &self.center[0] + &self.radius].map(|end| public_rational(&end));
        self.is_real().then_some(Interval { low, high })
    }

    /// A formula such as `-3/2`, `(1 + sqrt(5))/2` or `1 - 2*I`, if the degree is 1 or 2.
    pub fn closed_form(&self) -> Option<&str> {
        self.closed_form.as_deref()
    }

    fn formula(&self) -> Option<String> {
        let [c, b, a] = self.polynomial.integers() else {
            return (self.degree() == 1).then(|| self.center[0].to_string());
        };
        let (outside, inside) = split_square((b * b - a * c * 4u8).unsigned_abs());
        let common = gcd(&gcd(b, &(a * 2u8)), outside.as_ibig());
        let [shift, weight, denominator] = [-b, outside.into(), a * 2u8].map(|number: IBig| number / &common);
        let factors = [
            (!weight.is_one()).then(|| weight.to_string()),
            (!inside.is_one()).then(|| format!("sqrt({inside})")),
            (!self.is_real()).then(|| "I".to_owned()),
        ];
        let root = factors.into_iter().flatten().collect::<Vec<_>>().join("*");
        let is_lower = if self.is_real() { self.index == 0 } else { self.center[1] < RBig::ZERO };
        let sum = match shift.is_zero() {
            true => format!("{}{root}", if is_lower { "-" } else { "" }),
            false => format!("{shift} {} {root}", if is_lower { '-' } else { '+' }),
        };
        Some(match (denominator.is_one(), shift.is_zero()) {
            (true, _) => sum,
            (_, true) => format!("{sum}/{denominator}"),
            _ => format!("({sum})/{denominator}"),
        })
    }

    /// Its center to ten digits.
    #[doc(hidden)]
    pub fn approximation(&self) -> String {
        let [re, im] = &self.center;
        match self.is_real() {
            true => decimal(re),
            false => format!(
                "{} {} {}*I",
                decimal(re),
                if *im < RBig::ZERO { '-' } else { '+' },
                decimal(&im.clone().abs())
            ),
        }
    }

    /// A square that holds it.
    #[doc(hidden)]
    pub fn rectangle(&self, precision: i64) -> Complex<Ball> {
        let side = |part: &RBig| {
            Ball::rational(&(part - &self.radius), precision)
                .hull(&Ball::rational(&(part + &self.radius), precision))
        };
        Complex { re: side(&self.center[0]), im: side(&self.center[1]) }
    }

    /// Its JSON, with `polynomial` for its minimal polynomial.
    #[doc(hidden)]
    pub fn to_value<'a>(&'a self, polynomial: Value<'a>) -> Value<'a> {
        let number = |x: &RBig| Value::Number(x.to_string());
        let mut fields: Vec<Field> =
            vec![("minimal_polynomial", polynomial), ("index", Value::Count(self.index as u64))];
        match self.interval() {
            Some(interval) => fields.push(("interval", interval.to_value())),
            None => fields.extend([("center", list(&self.center, number)), ("radius", number(&self.radius))]),
        }
        fields.extend(self.closed_form().map(|formula| ("closed_form", Value::Text(formula))));
        Value::Record(fields)
    }
}

/// The closed form, or else the degree and an approximation.
impl Display for AlgebraicNumber {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.closed_form() {
            Some(formula) => f.write_str(formula),
            None => write!(f, "root of degree {} near {}", self.degree(), self.approximation()),
        }
    }
}

/// To ten digits, whatever its size.
fn decimal(number: &RBig) -> String {
    if number.is_zero() {
        return "0".to_owned();
    }
    let bits = kernels::big::log2(number.numerator()) - kernels::big::log2(number.denominator().as_ibig());
    let exponent = (bits * std::f64::consts::LOG10_2).floor() as isize;
    if (-4..9).contains(&exponent) {
        return format!("{:.*}", (9 - exponent) as usize, number.to_f64().value());
    }
    let scale = RBig::from(UBig::from(10u8).pow(exponent.unsigned_abs()));
    format!("{:.9}e{exponent}", if exponent < 0 { number * scale } else { number / scale }.to_f64().value())
}

/// (s, r) with s²·r equal to the positive number, where r is 1 or no square, and has no small square factor.
fn split_square(mut rest: UBig) -> (UBig, UBig) {
    let (mut outside, mut inside) = (UBig::ONE, UBig::ONE);
    for divisor in 2..TRIAL_DIVISORS {
        if &rest % divisor == 0 {
            let count = rest.remove(&divisor.into()).unwrap_or(0);
            outside *= UBig::from(divisor).pow(count / 2);
            inside *= UBig::from(divisor).pow(count % 2);
        }
    }
    let root = rest.sqrt();
    if root.sqr() == rest { (outside * root, inside) } else { (outside, inside * rest) }
}
