//! A circuit as a list of products and sums, scaled, for evaluation at complex points in any floating-point type.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use algebra::Expr;
use algebra::ball::Ball;
use algebra::float::{Complex, Real};
use algebra::sparse::{Monomial, factors as monomial_factors};
use model::slp::Circuit;
use runtime::{Control, Result};

use crate::scaling::Exponents;

/// Sums over much the same monomials are computed this many at a time. They share their loads, and their additions
/// do not wait for each other.
const BLOCK: usize = 4;

/// Each step appends its results to the values, which begin with 1 and the unknowns.
enum Step {
    Product(u32, u32),
    /// One sum, or [`BLOCK`] of them, with its range in the operands.
    Sum(Range<usize>),
    Block(Range<usize>),
}

/// Where the value of a polynomial is.
#[derive(Clone, Copy)]
pub enum Output {
    Zero,
    Constant(u32),
    Value(u32),
}

#[derive(Default)]
pub(crate) struct Tape {
    steps: Vec<Step>,
    operands: Vec<u32>,
    /// In the order of their use.
    coefficients: Vec<Ball>,
    constants: Vec<Ball>,
    pub(crate) outputs: Vec<Output>,
    value_count: usize,
    /// For each stage, the steps up to its end.
    stage_ends: Vec<usize>,
}

/// A polynomial, and the exponent of the power of two that its value is divided by.
pub(crate) type Scaled<'a> = (&'a Expr, i64);

impl Tape {
    /// The polynomials come in stages, and an evaluation may stop after any of them. The unknown at position k stands
    /// for the circuit's divided by 2^`input_exponents[k]`.
    pub(crate) fn new(
        circuit: &Circuit,
        stages: &[Vec<Scaled>],
        input_exponents: &[i64],
        control: &Control,
    ) -> Result<Self> {
        let all: Vec<&Expr> = stages.iter().flatten().map(|scaled| scaled.0).collect();
        let exponents = Exponents::new(circuit, &all, input_exponents);
        let given = [Vec::new()].into_iter().chain(circuit.input_atoms().iter().map(|&atom| vec![(atom, 1)]));
        let tape = Self { value_count: 1 + circuit.input_count(), ..Self::default() };
        let mut builder = Builder { tape, known: given.zip(0..).collect(), exponents, control };
        for stage in stages {
            for (atom, sum) in circuit.needed_sums(&stage.iter().map(|scaled| scaled.0).collect::<Vec<_>>()) {
                let monomial = vec![(atom, 1)];
                if !builder.known.contains_key(&monomial) {
                    let place = builder.sums(&[(&sum, builder.exponents.of_monomial(&monomial))])?;
                    builder.known.insert(monomial, place);
                }
            }
            builder.outputs(stage)?;
            builder.tape.stage_ends.push(builder.tape.steps.len());
        }
        Ok(builder.tape)
    }

    /// The real multiplications of an evaluation.
    pub(crate) fn operations(&self) -> f64 {
        (2 * self.coefficients.len() + 4 * self.steps.len()) as f64
    }

    /// The real numbers that an [`Evaluator`] holds, as values and as constants.
    pub(crate) fn sizes(&self) -> [f64; 2] {
        [2 * self.value_count, self.coefficients.len() + self.constants.len()].map(|count| count as f64)
    }
}

struct Builder<'a> {
    tape: Tape,
    known: HashMap<Monomial, u32>,
    exponents: Exponents,
    control: &'a Control,
}

impl Builder<'_> {
    fn outputs(&mut self, polynomials: &[Scaled]) -> Result<()> {
        let mut places: HashMap<Scaled, Output> = HashMap::new();
        let mut sums = Vec::new();
        for &(sum, exponent) in polynomials {
            places.entry((sum, exponent)).or_insert_with(|| match sum.as_constant() {
                Some(constant) if !constant.is_zero() => {
                    self.tape.constants.push(Ball::exact(constant, -exponent));
                    Output::Constant(self.tape.constants.len() as u32 - 1)
                }
                Some(_) => Output::Zero,
                None => {
                    sums.push((sum, exponent));
                    Output::Zero
                }
            });
        }
        // Dense polynomials of one degree are about equally long.
        runtime::sort::by_key(&mut sums, |(sum, _)| sum.terms().len());
        let mut rest = &sums[..];
        while !rest.is_empty() {
            let count = if rest.get(..BLOCK).is_some_and(is_dense_block) { BLOCK } else { 1 };
            let first = self.sums(&rest[..count])?;
            places.extend(rest[..count].iter().copied().zip((first..).map(Output::Value)));
            rest = &rest[count..];
        }
        self.tape.outputs.extend(polynomials.iter().map(|scaled| places[scaled]));
        Ok(())
    }

    /// Adds one sum or a block, and returns the place of its first value.
    fn sums(&mut self, sums: &[Scaled]) -> Result<u32> {
        let first = self.tape.operands.len();
        for (monomial, coefficients) in by_monomial(sums) {
            self.control.check()?;
            let (operand, exponent) = (self.monomial(monomial), self.exponents.of_monomial(monomial));
            self.tape.operands.push(operand);
            self.tape.coefficients.extend(coefficients.into_iter().map(|ball| ball.scaled(exponent)));
        }
        let terms = first..self.tape.operands.len();
        Ok(self.push(if sums.len() == 1 { Step::Sum(terms) } else { Step::Block(terms) }, sums.len()))
    }

    /// The depth of the recursion is the logarithm of the degree.
    fn monomial(&mut self, monomial: &Monomial) -> u32 {
        if let Some(&place) = self.known.get(monomial) {
            return place;
        }
        let [a, b] = monomial_factors(monomial, |factor| self.known.contains_key(factor));
        let product = Step::Product(self.monomial(&a), self.monomial(&b));
        let place = self.push(product, 1);
        self.known.insert(monomial.clone(), place);
        place
    }

    fn push(&mut self, step: Step, results: usize) -> u32 {
        self.tape.steps.push(step);
        self.tape.value_count += results;
        (self.tape.value_count - results) as u32
    }
}

/// For each monomial, its scaled coefficient in each of the sums.
fn by_monomial<'a>(sums: &[Scaled<'a>]) -> BTreeMap<&'a Monomial, Vec<Ball>> {
    let mut table = BTreeMap::new();
    for (row, (sum, exponent)) in sums.iter().enumerate() {
        for (monomial, coefficient) in sum.terms() {
            let column = table.entry(monomial).or_insert_with(|| vec![Ball::default(); sums.len()]);
            column[row] = Ball::exact(coefficient.clone(), -exponent);
        }
    }
    table
}

/// Whether at least half of the block's coefficients are not zero.
fn is_dense_block(sums: &[Scaled]) -> bool {
    BLOCK * by_monomial(sums).len() <= 2 * sums.iter().map(|(sum, _)| sum.terms().len()).sum::<usize>()
}

/// A tape with its coefficients in one type, and room for its values.
pub(crate) struct Evaluator<'a, R: Real> {
    tape: &'a Tape,
    coefficients: Vec<R::Constant>,
    constants: Vec<R::Constant>,
    values: Vec<Complex<R>>,
}

impl<'a, R: Real> Evaluator<'a, R> {
    pub(crate) fn new(tape: &'a Tape, precision: i64) -> Self {
        let convert = |list: &[Ball]| list.iter().map(|exact| R::constant(exact, precision)).collect();
        let values = vec![Complex::one(); tape.value_count];
        Self { tape, coefficients: convert(&tape.coefficients), constants: convert(&tape.constants), values }
    }

    /// Evaluates the polynomials up to those of `stage`.
    pub(crate) fn evaluate(&mut self, point: &[Complex<R>], stage: usize, control: &Control) -> Result<()> {
        let (tape, values, mut coefficients) = (self.tape, &mut self.values[..], &self.coefficients[..]);
        values[1..=point.len()].clone_from_slice(point);
        R::run(
            #[inline(always)]
            move || {
                let mut next = 1 + point.len();
                for step in &tape.steps[..tape.stage_ends[stage]] {
                    R::check(control)?;
                    next += match step {
                        Step::Product(a, b) => {
                            values[next] = values[*a as usize].mul(&values[*b as usize]);
                            1
                        }
                        Step::Sum(terms) => sums::<R, 1>(
                            &tape.operands[terms.clone()],
                            &mut coefficients,
                            values,
                            next,
                            control,
                        )?,
                        Step::Block(terms) => sums::<R, BLOCK>(
                            &tape.operands[terms.clone()],
                            &mut coefficients,
                            values,
                            next,
                            control,
                        )?,
                    };
                }
                Ok(())
            },
        )
    }

    /// The value of the polynomial at `position`.
    #[inline(always)]
    pub(crate) fn value(&self, position: usize) -> Complex<R> {
        match self.tape.outputs[position] {
            Output::Zero => Complex::zero(),
            Output::Constant(k) => Complex::real(R::broadcast(&self.constants[k as usize])),
            Output::Value(k) => self.values[k as usize].clone(),
        }
    }

    /// Adds to `sums` `factor` times the values of the polynomials from `first` on.
    #[inline(always)]
    pub(crate) fn add_multiples(&self, sums: &mut [Complex<R>], factor: &Complex<R>, first: usize) {
        for (sum, output) in sums.iter_mut().zip(&self.tape.outputs[first..]) {
            match *output {
                Output::Zero => {}
                Output::Constant(k) => {
                    *sum = factor.scale_add(&R::broadcast(&self.constants[k as usize]), sum)
                }
                Output::Value(k) => *sum = factor.mul_add(&self.values[k as usize], sum),
            }
        }
    }
}

/// Stores `COUNT` sums from `next` on, consumes their coefficients, and returns `COUNT`.
#[inline(always)]
fn sums<R: Real, const COUNT: usize>(
    operands: &[u32],
    coefficients: &mut &[R::Constant],
    values: &mut [Complex<R>],
    next: usize,
    control: &Control,
) -> Result<usize> {
    let (own, later) = coefficients.split_at(COUNT * operands.len());
    let zero = Complex::<R>::zero();
    let mut totals: [_; COUNT] = std::array::from_fn(
        #[inline(always)]
        |_| zero.clone(),
    );
    for (&operand, column) in operands.iter().zip(own.as_chunks::<COUNT>().0) {
        R::check(control)?;
        let value = &values[operand as usize];
        for row in 0..COUNT {
            totals[row] = value.scale_add(&R::broadcast(&column[row]), &totals[row]);
        }
    }
    values[next..next + COUNT].clone_from_slice(&totals);
    *coefficients = later;
    Ok(COUNT)
}
