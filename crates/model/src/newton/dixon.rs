//! The linear solve of a Newton step: J·x = b modulo B^k, by Dixon's lifting (1982) in its
//! divide-and-conquer form. It needs J⁻¹ to only a fraction of the k digits.

use std::ops::Range;

use kernels::matrix::{self, Matrix};
use kernels::series::{CachedTransforms, Digits, DotProducts, SeriesRing, View, views};
use kernels::{Algebra, LANES};
use runtime::{Result, StepError, StepResult};

/// A vector, and how many of its digits are known.
pub type Approximation = (Vec<Digits>, usize);

/// Looks at the first digits of a solution, and says whether they are enough.
pub(crate) type IsEnough<'a> = &'a mut dyn FnMut(&Approximation) -> Result<bool>;

/// J⁻¹ by rows, to a low precision. Newton's steps do not change the low digits of J, so it serves them all.
#[derive(Default)]
pub struct InverseJacobian {
    entries: Vec<Digits>,
    precision: usize,
}

/// The matrix that the solve multiplies by at one depth of its recursion.
struct Level<'a> {
    matrix: Vec<View<'a>>,
    /// Only where they are used more than once, and are small.
    transforms: Option<CachedTransforms>,
}

impl InverseJacobian {
    /// Makes the inverse right to `precision` digits, by Newton's iteration.
    pub(super) fn extend(
        &mut self,
        ring: &SeriesRing,
        jacobian: &[View],
        precision: usize,
    ) -> StepResult<()> {
        if self.entries.is_empty() {
            *self = Self {
                entries: invert_modulo_prime(ring, jacobian)?,
                precision: ring.radix.residue_precision(),
            };
        }
        if precision <= self.precision {
            return Ok(());
        }
        if precision == 1 {
            (0..ring.radix.steps_to_first_digit()).try_for_each(|_| self.newton_step(ring, jacobian, 1))?;
        } else {
            self.extend(ring, jacobian, precision.div_ceil(2))?;
            self.newton_step(ring, jacobian, precision)?;
        }
        self.precision = precision;
        Ok(())
    }

    /// X ← X − X·(J·X − 1).
    fn newton_step(&mut self, ring: &SeriesRing, jacobian: &[View], precision: usize) -> Result<()> {
        let (known, entries) = (self.precision, views(&self.entries));
        let mut error = product(ring, jacobian, None, &entries, known..precision)?;
        // Once a digit is known, the shift below drops the identity matrix with it.
        if known == 0 {
            for entry in error.iter_mut().step_by(jacobian.len().isqrt() + 1) {
                let terms = vec![entry.view().times(1.0, 0), ring.one().times(-1.0, 0)];
                *entry = ring.radix.combine_one(terms, 1)?;
            }
        }
        let error: Vec<View> = error.iter().map(|entry| entry.view().shifted_down(known)).collect();
        let correction = product(ring, &entries, None, &error, 0..precision - known)?;
        self.entries = ring.radix.extended(&self.entries, -1.0, &correction, [known, precision])?;
        Ok(())
    }

    /// J⁻¹·right, to `digits` digits or to fewer that are enough.
    pub(super) fn solve(
        &self,
        ring: &SeriesRing,
        jacobian: &[View],
        right: &[View],
        digits: usize,
        is_enough: Option<IsEnough>,
    ) -> Result<Approximation> {
        // A look costs a few products, and a digit more for each unknown. So large systems get more looks.
        let parts = if right.len() < 8 { 4 } else { 8 };
        let mut solve = Solve { ring, is_enough, least_part: digits.div_ceil(parts) };
        solve.by_halves(&self.levels(ring, jacobian, digits)?, right, digits, None)
    }

    /// J to half as many digits at each level, and last J⁻¹.
    fn levels<'a>(
        &'a self,
        ring: &SeriesRing,
        jacobian: &[View<'a>],
        mut digits: usize,
    ) -> Result<Vec<Level<'a>>> {
        let (mut levels, entries) = (Vec::new(), views(&self.entries));
        loop {
            let (last, half) = (digits <= self.precision.max(1), digits.div_ceil(2));
            let (matrix, vector_digits, unwanted) =
                if last { (&entries[..], digits, 0) } else { (jacobian, half, half) };
            let matrix: Vec<View> = matrix.iter().map(|entry| entry.truncated(digits)).collect();
            let cache = ring.modulus().is_none() && !levels.is_empty();
            let len = ring.radix.lane_convolution_len(digits + vector_digits - 1, unwanted..digits);
            let transforms = cache.then(|| ring.radix.keep(&matrix, len)).transpose()?;
            levels.push(Level { matrix, transforms });
            if last {
                return Ok(levels);
            }
            digits = half;
        }
    }
}

struct Solve<'a, 'b> {
    ring: &'a SeriesRing<'a>,
    is_enough: Option<IsEnough<'b>>,
    least_part: usize,
}

impl Solve<'_, '_> {
    /// Solves for the low half of the digits, and then for the high half from what that leaves of `right`.
    /// `before` has the digits of the whole solution that precede these.
    fn by_halves(
        &mut self,
        levels: &[Level],
        right: &[View],
        digits: usize,
        before: Option<&Approximation>,
    ) -> Result<Approximation> {
        let (ring, Level { matrix, transforms }, deeper) = (self.ring, &levels[0], &levels[1..]);
        if deeper.is_empty() {
            return Ok((product(ring, matrix, transforms.as_ref(), right, 0..digits)?, digits));
        }
        let join = |low: &Approximation, high: &Approximation| {
            Ok((ring.radix.extended(&low.0, 1.0, &high.0, [low.1, low.1 + high.1])?, low.1 + high.1))
        };
        let half = digits.div_ceil(2);
        let low = self.by_halves(deeper, right, half, before)?;
        if low.1 < half || half == digits {
            return Ok(low);
        }
        let mut so_far = None;
        if let Some(is_enough) = self.is_enough.as_mut().filter(|_| digits > self.least_part) {
            so_far = before.map(|before| join(before, &low)).transpose()?;
            if is_enough(so_far.as_ref().unwrap_or(&low))? {
                return Ok(low);
            }
        }
        let image = product(ring, matrix, transforms.as_ref(), &views(&low.0), half..digits)?;
        let residual = right
            .iter()
            .zip(&image)
            .map(|(right, image)| vec![right.times(1.0, 0), image.view().times(-1.0, 0)]);
        let residual = ring.radix.combine(&residual.collect::<Vec<_>>(), digits)?;
        drop(image);
        let shifted: Vec<View> = residual.iter().map(|value| value.view().shifted_down(half)).collect();
        join(&low, &self.by_halves(deeper, &shifted, digits - half, so_far.as_ref().or(Some(&low)))?)
    }
}

/// A square matrix times a matrix or a vector, all by rows. Digits before the wanted ones may be wrong.
fn product(
    ring: &SeriesRing,
    left: &[View],
    left_transforms: Option<&CachedTransforms>,
    right: &[View],
    wanted: Range<usize>,
) -> Result<Vec<Digits>> {
    ring.products(DotProducts::of_matrices(left, left_transforms, right, wanted.start), wanted.end)
}

/// Gauss-Jordan elimination over F_P[Y]/w, or over F_P in each lane.
fn invert_modulo_prime(ring: &SeriesRing, jacobian: &[View]) -> StepResult<Vec<Digits>> {
    const SINGULAR: StepError = StepError::Unlucky("the Jacobian matrix was singular");
    let (field, control, prime) = (ring.radix.field, ring.radix.control, ring.radix.field.prime());
    let (size, residues): (_, Vec<Vec<u64>>) =
        (jacobian.len().isqrt(), jacobian.iter().map(|entry| entry.residues(prime)).collect());
    let entries = if let Some(modulus) = ring.modulus() {
        let algebra = Algebra::new(field, &modulus.w().residues(prime), control)?;
        let rows = residues.chunks(size).map(|row| algebra.reduce_all(row)).collect::<Result<_>>()?;
        matrix::inverse(&algebra, rows, control)?.ok_or(SINGULAR)?.concat()
    } else {
        let in_lane = |lane: usize| {
            let entry = |residues: &Vec<u64>| residues.get(lane).copied().unwrap_or(0);
            let rows: Matrix<u64> =
                residues.chunks(size).map(|row| row.iter().map(entry).collect()).collect();
            Ok(matrix::inverse(&prime, rows, control)?.ok_or(SINGULAR)?.concat())
        };
        matrix::transposed(&(0..LANES).map(in_lane).collect::<StepResult<Vec<_>>>()?)
    };
    Ok(entries.iter().map(|entry| Digits::from_residues(prime, entry)).collect())
}
