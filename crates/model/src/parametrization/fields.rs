//! A solution as the fields of a saved result.

use crate::Certainty;
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::bits;
use runtime::{Control, Options, Points, Result};

use crate::json::{self, Field, Value, list};
use crate::{Polynomial, Solution};

/// Raised whenever a key changes its meaning, or the points cannot be read without a new one.
pub(crate) const FORMAT_VERSION: u64 = 1;
/// Rough costs, only to decide how many threads pay.
const DECIMAL_NANOSECONDS_PER_BIT: f64 = 3.0;
const GCD_NANOSECONDS_PER_BIT: f64 = 20.0;

impl Solution {
    /// The result as JSON with a format version, which [`Self::load`] reads.
    pub fn save(&self, options: &Options) -> Result<String> {
        Control::run(options, |control| {
            let factors = self.multiplicities.iter().map(|(_, factor)| factor);
            let size: f64 = self.v.iter().chain([&self.w]).chain(factors).map(total_bits).sum();
            // The digits are held once by the coefficients, and up to twice by the string as it grows.
            control.check_memory(3.0 * size * std::f64::consts::LOG10_2, "saving the result")?;
            Ok(json::display(&self.fields(false, control)?).to_string())
        })
    }

    /// What is saved, with w and v in the monic form if that is asked for.
    #[doc(hidden)]
    pub fn fields(&self, monic: bool, control: &Control) -> Result<Vec<Field<'_>>> {
        let mut fields = vec![
            ("format_version", Value::Count(FORMAT_VERSION)),
            ("variables", list(&self.variables, |name| Value::Text(name))),
            ("characteristic", Value::Count(self.characteristic)),
            ("linear_form", list(&self.linear_form, |c| Value::Number(c.to_string()))),
        ];
        fields.extend(parametrization(self, monic, control)?);
        fields.push(("multiplicities", multiplicities(self, control)?));
        if self.points == Points::Simple {
            fields.push(("points", Value::Text("simple")));
        }
        fields.push(("completeness", Value::Text(self.completeness.name())));
        if self.certainty() > Certainty::Unproved {
            fields.push(("certainty", Value::Text(self.certainty().name())));
        }
        Ok(fields)
    }
}

pub fn multiplicity(count: usize) -> Field<'static> {
    ("multiplicity", Value::Count(count as u64))
}

pub fn whole(polynomial: &Polynomial) -> Value<'_> {
    Value::Polynomial(polynomial.decimals().into())
}

fn total_bits(polynomial: &Polynomial) -> f64 {
    polynomial.integers().iter().map(bits).sum::<u64>() as f64
}

/// Fills the polynomials' caches of decimal text, on all threads.
pub fn convert_to_decimal<'a>(
    polynomials: impl Iterator<Item = &'a Polynomial>,
    control: &Control,
) -> Result<()> {
    let polynomials: Vec<_> = polynomials.collect();
    let size: f64 = polynomials.iter().copied().map(total_bits).sum();
    control.for_each(polynomials.into_iter(), size * DECIMAL_NANOSECONDS_PER_BIT, |polynomial| {
        polynomial.decimals();
        Ok(())
    })
}

pub fn parametrization<'a>(solution: &'a Solution, monic: bool, control: &Control) -> Result<[Field<'a>; 2]> {
    if !monic {
        convert_to_decimal(solution.v.iter().chain([&solution.w]), control)?;
        return Ok([("w", whole(&solution.w)), ("v", list(&solution.v, whole))]);
    }
    let size: f64 = solution.v.iter().chain([&solution.w]).map(total_bits).sum();
    control.check_memory(2.0 * size * std::f64::consts::LOG10_2, "the monic form")?;
    let divided = |polynomial| quotients(polynomial, solution.leading_coefficient(), control);
    let v = solution.v.iter().map(divided).collect::<Result<_>>()?;
    Ok([("w", divided(&solution.w)?), ("v", Value::List(v))])
}

fn multiplicities<'a>(solution: &'a Solution, control: &Control) -> Result<Value<'a>> {
    // The only factor is often w itself, whose digits are then not converted twice.
    let shared = |factor: &'a Polynomial| if *factor == solution.w { &solution.w } else { factor };
    convert_to_decimal(solution.multiplicities.iter().map(|(_, factor)| shared(factor)), control)?;
    let record = |(count, factor): &'a (usize, Polynomial)| {
        Value::Record(vec![multiplicity(*count), ("w", whole(shared(factor)))])
    };
    Ok(list(&solution.multiplicities, record))
}

pub fn quotients(polynomial: &Polynomial, divisor: &IBig, control: &Control) -> Result<Value<'static>> {
    let (indices, cost) = (0..polynomial.integers().len(), total_bits(polynomial) * GCD_NANOSECONDS_PER_BIT);
    let numbers =
        control.map(indices, cost, |index| Ok(RBig::to_string(&polynomial.divided(index, divisor))))?;
    Ok(Value::Polynomial(numbers.into()))
}
