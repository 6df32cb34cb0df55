//! Evaluates an objective or an inequality by its straight-line program: exactly, on a box, or modulo a prime.

use std::collections::HashMap;

use algebra::ball::Ball;
use algebra::float::{Complex, Long};
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::{Algebra, Poly, Rationals, Ring, poly};
use runtime::{Control, Result};

use crate::slp::{Arithmetic, Operations};

/// A polynomial, or a quotient of two. It is only evaluated at points where it is defined.
pub struct Function<'a> {
    pub operations: &'a Operations,
    pub numerator: u32,
    pub denominator: Option<u32>,
    /// How often each operation is used; zero for those of other functions.
    uses: Vec<u32>,
}

impl<'a> Function<'a> {
    pub fn new(operations: &'a Operations, numerator: u32, denominator: Option<u32>) -> Self {
        let uses = operations.use_counts(denominator.into_iter().chain([numerator]));
        Self { operations, numerator, denominator, uses }
    }

    pub fn operation_count(&self) -> usize {
        self.uses.iter().filter(|&&uses| uses > 0).count()
    }

    pub fn exact(&self, point: &[RBig], control: &Control) -> Result<RBig> {
        Ok(self.evaluate(&Rationals, point, control)?.expect("it is defined at the point"))
    }

    /// A ball around its range on a box, with roundings to `precision` bits; `None` if the box is too
    /// large to keep the denominator from zero.
    pub fn enclose(&self, sides: &[Ball], precision: i64, control: &Control) -> Result<Option<Ball>> {
        control.check_memory(
            self.most_live() as f64 * (precision as f64 / 4.0 + 64.0),
            "a value at a real point",
        )?;
        self.evaluate(&Balls(precision), sides, control)
    }

    /// [`Self::enclose`], for a rectangle in each complex coordinate.
    pub fn enclose_complex(
        &self,
        sides: &[Complex<Ball>],
        precision: i64,
        control: &Control,
    ) -> Result<Option<Complex<Ball>>> {
        control.check_memory(
            self.most_live() as f64 * (precision as f64 / 2.0 + 128.0),
            "a value at a complex point",
        )?;
        let point: Vec<_> =
            sides.iter().map(|side| side.map(|ball| Long { ball: ball.clone(), precision })).collect();
        let value = self.evaluate(&Rectangles(precision), &point, control)?;
        Ok(value.map(|value| value.map(|part| part.ball.clone())))
    }

    /// Its values modulo a prime; `None` if a denominator vanishes there.
    pub fn modular(&self, algebra: &Algebra, point: &[Poly], control: &Control) -> Result<Option<Poly>> {
        let bytes = (self.most_live() * algebra.degree()) as f64 * 8.0;
        control.check_memory(bytes, "the objective's values")?;
        self.evaluate(algebra, point, control)
    }

    /// The most values that [`Self::evaluate`] holds at once.
    fn most_live(&self) -> usize {
        let (mut left, mut live, mut most) = (self.uses.clone(), 0, 0);
        for (op, _) in self.operations.ops.iter().zip(&self.uses).filter(|&(_, &uses)| uses > 0) {
            live += 1;
            most = most.max(live);
            for operand in op.operands() {
                left[operand] -= 1;
                live -= usize::from(left[operand] == 0);
            }
        }
        most
    }

    /// Each value is dropped after its last use.
    fn evaluate<R: Arithmetic>(
        &self,
        ring: &R,
        point: &[R::Element],
        control: &Control,
    ) -> Result<Option<R::Element>> {
        let mut left = self.uses.clone();
        let mut values: HashMap<usize, R::Element> = HashMap::new();
        for (index, &op) in self.operations.ops.iter().enumerate().filter(|&(index, _)| self.uses[index] > 0)
        {
            control.check()?;
            let value =
                self.operations.value(op, ring, point, |operand| values.get(&operand), Some(control))?;
            let Some(value) = value else { return Ok(None) };
            for operand in op.operands() {
                left[operand] -= 1;
                if left[operand] == 0 {
                    values.remove(&operand);
                }
            }
            values.insert(index, value);
        }
        let numerator = &values[&(self.numerator as usize)];
        let Some(denominator) = self.denominator else { return Ok(Some(numerator.clone())) };
        let reciprocal = ring.reciprocal(&values[&(denominator as usize)])?;
        reciprocal.map(|reciprocal| ring.mul(numerator, &reciprocal)).transpose()
    }
}

/// Ball arithmetic to this many bits.
struct Balls(i64);

impl Ring for Balls {
    type Element = Ball;

    fn integer(&self, value: &IBig) -> Ball {
        Ball::exact(value.clone(), 0)
    }

    fn is_zero(&self, a: &Ball) -> bool {
        a.centre.is_zero() && a.radius.is_zero()
    }

    fn add_multiple(&self, a: &mut Ball, factor: &IBig, b: &Ball) {
        *a = a.add(&b.mul(&self.integer(factor), self.0), self.0);
    }

    fn mul(&self, a: &Ball, b: &Ball) -> Result<Ball> {
        Ok(a.mul(b, self.0))
    }
}

impl Arithmetic for Balls {
    /// A reciprocal is only as accurate as its operand is long.
    fn reciprocal(&self, a: &Ball) -> Result<Option<Ball>> {
        Ok(a.with_exponent(a.exponent - self.0).reciprocal())
    }

    fn constant(&self, constants: &[RBig], position: usize) -> Result<Option<Ball>> {
        Ok(Some(Ball::rational(&constants[position], self.0)))
    }
}

impl Arithmetic for Algebra<'_> {
    fn reciprocal(&self, a: &Poly) -> Result<Option<Poly>> {
        Ok(poly::inverse_modulo(self.field, a, self.modulus(), self.control)?.ok())
    }

    fn constant(&self, constants: &[RBig], position: usize) -> Result<Option<Poly>> {
        Ok(self.field.prime().constant(constants, position)?.map(|residue| poly::trimmed(vec![residue])))
    }
}

/// The same for complex numbers.
struct Rectangles(i64);

impl Ring for Rectangles {
    type Element = Complex<Long>;

    fn integer(&self, value: &IBig) -> Self::Element {
        Complex::real(Long { ball: Ball::exact(value.clone(), 0), precision: self.0 })
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.parts().iter().all(|part| Balls(self.0).is_zero(&part.ball))
    }

    fn add_multiple(&self, a: &mut Self::Element, factor: &IBig, b: &Self::Element) {
        *a = a.add(&b.scale(&self.integer(factor).re));
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element> {
        Ok(a.mul(b))
    }
}

impl Arithmetic for Rectangles {
    fn reciprocal(&self, a: &Self::Element) -> Result<Option<Self::Element>> {
        let reciprocal = Balls(self.0).reciprocal(&a.norm_squared().ball)?;
        Ok(reciprocal.map(|ball| a.conjugate().scale(&Long { ball, precision: self.0 })))
    }

    fn constant(&self, constants: &[RBig], position: usize) -> Result<Option<Self::Element>> {
        Ok(Balls(self.0)
            .constant(constants, position)?
            .map(|ball| Complex::real(Long { ball, precision: self.0 })))
    }
}
