//! Krawczyk's test on the kernel form, as Breiding, Rose and Timme (2023) use it for polynomial systems.
//!
//! Let f be the system, Z a box around z, J(Z) an enclosure of the Jacobian matrix on it, and A any matrix. If
//! K = −A·f(z) + (I − A·J(Z))·(Z − z) lies inside Z − z, then every matrix in J(Z) is regular, Z holds exactly one zero,
//! and that lies in z + K. The patches keep x_0 and the product of y with a fixed vector as they are at z.
//!
//! As f is linear in y, no other point has its x in the box, whatever its y: the difference of the two would be in the
//! kernel of a matrix in J(Z).

use algebra::float::{Complex, Double, DoubleDouble, Enclosure, Float, Lanes, Long, Real, solve};
use kernels::Simd;
use runtime::{Control, Result};

use crate::tape::Evaluator;
use crate::target::{GRADIENTS, Target, VALUES};

/// How often K is put in the place of Z − z, which narrows it.
const SWEEPS: usize = 2;

/// Enclosures for the residual f(z), which alone needs many bits, and the cheaper types that go with them.
pub(crate) trait Residual: Real {
    /// For the Jacobian matrix.
    type Coarse: Real;
    /// For A.
    type Rough: Float;

    fn coarse(&self) -> Self::Coarse;
    fn rough(coarse: &Self::Coarse) -> Self::Rough;
    /// A number near `rough`, with radius zero.
    fn exact(rough: &Self::Rough) -> Self::Coarse;
    /// A number near `self − step`, with radius zero.
    fn minus(&self, step: &Self::Rough) -> Self;
}

impl<S: Simd> Residual for Enclosure<DoubleDouble<S>> {
    type Coarse = Enclosure<Double<S>>;
    type Rough = Double<S>;

    #[inline(always)]
    fn coarse(&self) -> Self::Coarse {
        self.in_doubles()
    }

    #[inline(always)]
    fn rough(coarse: &Self::Coarse) -> Double<S> {
        coarse.midpoint
    }

    #[inline(always)]
    fn exact(rough: &Double<S>) -> Self::Coarse {
        Enclosure::exact(*rough)
    }

    #[inline(always)]
    fn minus(&self, step: &Double<S>) -> Self {
        Self::exact(self.midpoint.sub(&DoubleDouble::from_register(step.0)))
    }
}

impl Residual for Long {
    type Coarse = Self;
    type Rough = Self;

    fn coarse(&self) -> Self {
        self.clone()
    }

    fn rough(coarse: &Self) -> Self {
        coarse.midpoint()
    }

    fn exact(rough: &Self) -> Self {
        rough.midpoint()
    }

    fn minus(&self, step: &Self) -> Self {
        self.sub(&step.midpoint()).midpoint()
    }
}

/// Applies a conversion to both parts of each number. It is a macro since a kernel cannot call a closure.
macro_rules! converted {
    ($numbers:expr, $convert:path) => {{
        let mut converted = Vec::with_capacity($numbers.len());
        for number in $numbers {
            converted.push(Complex { re: $convert(&number.re), im: $convert(&number.im) });
        }
        converted
    }};
}

type Vector<R> = Vec<Complex<R>>;

pub(crate) struct Krawczyk<'a, R: Residual> {
    target: &'a Target,
    fine: Evaluator<'a, R>,
    coarse: Evaluator<'a, R::Coarse>,
    rough: Evaluator<'a, R::Rough>,
    /// A, by rows, and the vector of the patch of y, both from the last Newton step.
    inverse: Vector<R::Rough>,
    patch: Vector<R::Rough>,
    control: &'a Control,
}

impl<'a, R: Residual> Krawczyk<'a, R> {
    pub(crate) fn new(target: &'a Target, precision: i64, control: &'a Control) -> Self {
        let tape = &target.tape;
        let (fine, coarse, rough) = (
            Evaluator::new(tape, precision),
            Evaluator::new(tape, precision),
            Evaluator::new(tape, precision),
        );
        Self { target, fine, coarse, rough, inverse: Vec::new(), patch: Vec::new(), control }
    }

    /// Improves `point`, but for x_0, and returns what was subtracted.
    pub(crate) fn newton_step(&mut self, point: &mut [Complex<R>]) -> Result<Vector<R::Rough>> {
        R::run(
            #[inline(always)]
            || {
                let size = point.len();
                let rough = converted!(&converted!(&*point, R::coarse), R::rough);
                self.patch.clone_from(&rough);
                let jacobian = jacobian(self.target, &mut self.rough, &rough, &self.patch, self.control)?;
                let mut matrix = vec![Complex::zero(); 2 * size * size];
                for (k, row) in matrix.chunks_exact_mut(2 * size).enumerate() {
                    row[..size].clone_from_slice(&jacobian[k * size..][..size]);
                    row[size + k] = Complex::one();
                }
                solve(&mut matrix, size, self.control)?;
                self.inverse = matrix.chunks_exact(2 * size).flat_map(|row| &row[size..]).cloned().collect();
                let residual = converted!(&self.residual(point)?, R::rough);
                let step = product(&self.inverse, &residual, self.control)?;
                for (z, step) in point.iter_mut().zip(&step).skip(1) {
                    *z = Complex { re: z.re.minus(&step.re), im: z.im.minus(&step.im) };
                }
                Ok(step)
            },
        )
    }

    /// K for the box `point` + `offsets`, and a narrower enclosure that holds the zero less `point` if K passes the test.
    /// The point has radius zero. It comes after a Newton step.
    pub(crate) fn operator(
        &mut self,
        point: &[Complex<R>],
        offsets: &[Complex<R::Coarse>],
    ) -> Result<[Vector<R::Coarse>; 2]> {
        R::run(
            #[inline(always)]
            || {
                let (size, control) = (point.len(), self.control);
                let mut region = converted!(point, R::coarse);
                for (z, offset) in region.iter_mut().zip(offsets) {
                    *z = z.add(offset);
                }
                let (inverse, patch) =
                    (converted!(&self.inverse, R::exact), converted!(&self.patch, R::exact));
                let jacobian = jacobian(self.target, &mut self.coarse, &region, &patch, control)?;
                let mut contraction = vec![Complex::zero(); size * size];
                for (i, row) in contraction.chunks_exact_mut(size).enumerate() {
                    control.check()?;
                    row[i] = Complex::one();
                    for (factor, source) in inverse[i * size..].iter().zip(jacobian.chunks_exact(size)) {
                        for (entry, other) in row.iter_mut().zip(source) {
                            R::check(control)?;
                            *entry = factor.neg_mul_add(other, entry);
                        }
                    }
                }
                let step = product(&inverse, &self.residual(point)?, control)?;
                let first = image(&contraction, offsets, &step, control)?;
                let mut last = first.clone();
                for _ in 0..SWEEPS {
                    last = image(&contraction, &last, &step, control)?;
                }
                Ok([first, last])
            },
        )
    }

    /// f at a point, where the patches vanish by definition.
    fn residual(&mut self, point: &[Complex<R>]) -> Result<Vector<R::Coarse>> {
        self.fine.evaluate(&point[..self.target.x_count()], VALUES, self.control)?;
        R::run(
            #[inline(always)]
            || {
                let mut sums = vec![Complex::zero(); point.len()];
                for (sum, terms) in sums.iter_mut().zip(&self.target.conditions) {
                    for term in terms {
                        R::check(self.control)?;
                        let value = self.fine.value(term.position);
                        *sum = if let Some(y) = term.y { point[y].mul_add(&value, sum) } else { value };
                    }
                }
                Ok(converted!(&sums, R::coarse))
            },
        )
    }
}

/// By rows. The patch of y has the conjugates of the last entries of `patch` as its weights.
fn jacobian<R: Real>(
    target: &Target,
    evaluator: &mut Evaluator<R>,
    point: &[Complex<R>],
    patch: &[Complex<R>],
    control: &Control,
) -> Result<Vector<R>> {
    let (size, x_count) = (point.len(), target.x_count());
    evaluator.evaluate(&point[..x_count], GRADIENTS, control)?;
    R::run(
        #[inline(always)]
        || {
            let mut matrix = vec![Complex::zero(); size * size];
            for (row, terms) in matrix.chunks_exact_mut(size).zip(&target.conditions) {
                for term in terms {
                    R::check(control)?;
                    let mut factor = Complex::one();
                    if let Some(y) = term.y {
                        (factor, row[y]) = (point[y].clone(), evaluator.value(term.position));
                    }
                    evaluator.add_multiples(&mut row[..x_count], &factor, target.gradient(term));
                }
            }
            matrix[(size - 2) * size] = Complex::one();
            for k in x_count..size {
                matrix[(size - 1) * size + k] = patch[k].conjugate();
            }
            Ok(matrix)
        },
    )
}

/// `contraction`·`offsets` − `step`.
#[inline(always)]
fn image<R: Real>(
    contraction: &[Complex<R>],
    offsets: &[Complex<R>],
    step: &[Complex<R>],
    control: &Control,
) -> Result<Vector<R>> {
    let mut image = product(contraction, offsets, control)?;
    for (entry, step) in image.iter_mut().zip(step) {
        *entry = entry.sub(step);
    }
    Ok(image)
}

fn product<R: Real>(matrix: &[Complex<R>], vector: &[Complex<R>], control: &Control) -> Result<Vector<R>> {
    R::run(
        #[inline(always)]
        || {
            let mut sums = vec![Complex::zero(); vector.len()];
            for (sum, row) in sums.iter_mut().zip(matrix.chunks_exact(vector.len())) {
                for (entry, factor) in row.iter().zip(vector) {
                    R::check(control)?;
                    *sum = entry.mul_add(factor, sum);
                }
            }
            Ok(sums)
        },
    )
}
