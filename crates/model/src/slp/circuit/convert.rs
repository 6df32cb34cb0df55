//! From a caller's program over Q to a circuit over Z, in time nearly linear in its length.
//!
//! Each operation's value is a sparse sum of monomials. Sums are merged, and single terms are multiplied. A
//! sum that would have to be expanded or copied at length becomes an atom instead.

use std::collections::BTreeMap;

use algebra::Expr;
use algebra::sparse::{self, Monomial};
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::{Prime, big};
use runtime::{Control, Error, Result};

use super::{Circuit, TERM_BYTES};
use crate::slp::{Op, Operations};

/// A sum of up to this many terms is copied or scaled; a longer one becomes an atom first.
const SHORT_SUM: usize = 8;
/// A monomial in more atoms than this becomes an atom itself, since the size of its gradient is quadratic
/// in their number.
const MAX_MONOMIAL_LEN: usize = 12;

/// A polynomial over Q, as one over Z and a positive denominator.
pub struct Fraction {
    pub numerator: Expr,
    pub denominator: IBig,
}

type Sum = BTreeMap<Monomial, RBig>;

impl Circuit {
    /// A circuit, and the values in it of the operations at the indices `outputs`. The variable at
    /// `parameter`, if any, becomes T. With a `characteristic`, constants are replaced by their residues.
    pub(crate) fn from_operations(
        operations: &Operations,
        outputs: &[u32],
        parameter: Option<usize>,
        characteristic: Option<Prime>,
        control: &Control,
    ) -> Result<(Self, Vec<Fraction>)> {
        let mut circuit =
            Self::new(operations.variables.len() - operations.symbols - usize::from(parameter.is_some()));
        (0..operations.symbols).for_each(|_| drop(circuit.new_shift()));
        let mut variables = [&circuit.inputs[..], &circuit.shifts[1..]].concat();
        parameter.into_iter().for_each(|position| variables.insert(position, circuit.shifts[0]));
        let uses = operations.use_counts(outputs.iter().copied());
        let values = vec![Sum::new(); uses.len()];
        let mut converter = Converter { circuit, uses, values, bytes: 0.0, control };
        for (index, &op) in operations.ops.iter().enumerate() {
            if converter.uses[index] == 0 {
                continue;
            }
            let value = match op {
                Op::Variable(position) => Sum::from([(vec![(variables[position as usize], 1)], RBig::ONE)]),
                Op::Constant(position) => constant(&operations.constants[position as usize], characteristic)?,
                _ => converter.apply(op)?,
            };
            let shared = converter.uses[index] > 1 && value.len() > SHORT_SUM;
            converter.values[index] = if shared { converter.as_atom(value)? } else { value };
        }
        let fraction = |&output: &u32| {
            let sum = converter.take(output);
            converter.over_integers(sum)
        };
        let fractions = outputs.iter().map(fraction).collect::<Result<_>>()?;
        Ok((converter.circuit, fractions))
    }
}

fn constant(value: &RBig, characteristic: Option<Prime>) -> Result<Sum> {
    let value = match characteristic.map(|prime| (prime, prime.integer(value.denominator().as_ibig()))) {
        None => value.clone(),
        Some((prime, 0)) => {
            let shown = if big::rational_bits(value) < 200 {
                format!("the constant {value}")
            } else {
                "a constant".into()
            };
            return Err(Error::input(format!(
                "division by zero: {shown} has no value modulo {}",
                prime.value()
            )));
        }
        Some((prime, denominator)) => {
            prime.mul(prime.integer(value.numerator()), prime.inverse(denominator)).into()
        }
    };
    Ok(if value.is_zero() { Sum::new() } else { Sum::from([(Vec::new(), value)]) })
}

struct Converter<'a> {
    circuit: Circuit,
    /// How often each operation is still to be read. The last reader takes its value.
    uses: Vec<u32>,
    values: Vec<Sum>,
    bytes: f64,
    control: &'a Control,
}

impl Converter<'_> {
    fn take(&mut self, index: u32) -> Sum {
        let index = index as usize;
        self.uses[index] -= 1;
        if self.uses[index] == 0 {
            std::mem::take(&mut self.values[index])
        } else {
            self.values[index].clone()
        }
    }

    fn apply(&mut self, op: Op) -> Result<Sum> {
        self.control.check()?;
        let operands: Vec<Sum> = op.operands().map(|operand| self.take(operand as u32)).collect();
        let mut operands = operands.into_iter();
        let (a, b) = (operands.next().unwrap_or_default(), operands.next().unwrap_or_default());
        match op {
            Op::Add(..) => Ok(add(a, b)),
            Op::Sub(..) if b.len() <= a.len() => Ok(add(a, b.into_iter().map(|(m, c)| (m, -c)).collect())),
            Op::Sub(..) => Ok(add(a, self.scale(b, &RBig::NEG_ONE)?)),
            Op::Neg(_) => self.scale(a, &RBig::NEG_ONE),
            Op::Pow(_, exponent) => self.power(a, exponent),
            Op::Mul(..) => self.mul(a, b),
            _ => Err(Error::input("division by a polynomial, where only polynomials are allowed")),
        }
    }

    fn scale(&mut self, sum: Sum, factor: &RBig) -> Result<Sum> {
        let mut sum = if sum.len() > SHORT_SUM { self.as_atom(sum)? } else { sum };
        for coefficient in sum.values_mut() {
            self.account(big::rational_bits(coefficient) + big::rational_bits(factor))?;
            *coefficient *= factor;
        }
        Ok(sum)
    }

    fn mul(&mut self, a: Sum, b: Sum) -> Result<Sum> {
        let as_constant = |sum: &Sum| sum.get(&Vec::new()).filter(|_| sum.len() == 1).cloned();
        if let Some(factor) = as_constant(&a) {
            return self.scale(b, &factor);
        }
        if let Some(factor) = as_constant(&b) {
            return self.scale(a, &factor);
        }
        let (Some(a), Some(b)) = (self.one_term(a)?, self.one_term(b)?) else { return Ok(Sum::new()) };
        self.scale(Sum::from([(sparse::product(&a.0, &b.0), a.1)]), &b.1)
    }

    fn power(&mut self, base: Sum, exponent: u32) -> Result<Sum> {
        let Some((monomial, coefficient)) = self.one_term(base)? else { return Ok(Sum::new()) };
        let logarithm = big::log2(coefficient.numerator()) + big::log2(coefficient.denominator().as_ibig());
        self.account((logarithm * f64::from(exponent)) as u64)?;
        let monomial = monomial.into_iter().map(|(atom, power)| (atom, power * exponent)).collect();
        Ok(Sum::from([(monomial, coefficient.pow(exponent as _))]))
    }

    /// The sum as one short term, through a new atom if need be; `None` for zero.
    fn one_term(&mut self, sum: Sum) -> Result<Option<(Monomial, RBig)>> {
        let short = sum.len() <= 1 && sum.keys().all(|monomial| monomial.len() <= MAX_MONOMIAL_LEN);
        Ok(if short { sum } else { self.as_atom(sum)? }.pop_first())
    }

    fn as_atom(&mut self, sum: Sum) -> Result<Sum> {
        let Fraction { numerator, denominator } = self.over_integers(sum)?;
        Ok(Sum::from([(
            vec![(self.circuit.define(numerator), 1)],
            RBig::from_parts_signed(IBig::ONE, denominator),
        )]))
    }

    /// Clears the denominators.
    fn over_integers(&mut self, sum: Sum) -> Result<Fraction> {
        let mut denominator = IBig::ONE;
        for coefficient in sum.values().filter(|coefficient| !coefficient.is_int()) {
            self.control.check()?;
            denominator = big::lcm(&denominator, coefficient.denominator().as_ibig())?;
        }
        self.bytes += sum.len() as f64 * (TERM_BYTES + big::bits(&denominator) as f64 / 8.0);
        self.account(0)?;
        let mut numerator = Expr::default();
        for (monomial, coefficient) in sum {
            self.control.check()?;
            let (top, bottom) = coefficient.into_parts();
            numerator.add_term(monomial, top * (&denominator / bottom));
        }
        Ok(Fraction { numerator, denominator })
    }

    /// Counts a new coefficient against the limits.
    fn account(&mut self, bits: u64) -> Result<()> {
        self.bytes += bits as f64 / 8.0;
        big::check_derived_size(bits)?;
        self.control.check_memory(self.bytes, "the input, with its sums collected,")
    }
}

/// Adds the shorter sum into the longer.
fn add(a: Sum, b: Sum) -> Sum {
    let (mut long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    for (monomial, coefficient) in short {
        let total = match long.remove(&monomial) {
            Some(known) => known + coefficient,
            None => coefficient,
        };
        if !total.is_zero() {
            long.insert(monomial, total);
        }
    }
    long
}
