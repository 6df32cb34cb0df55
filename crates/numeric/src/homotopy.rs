//! The homotopy H = Σ_i t^v_ij·y_i·(s·start_ij + t·f_ij), with s = 1 − t, on eight paths at a time.
//!
//! The parameter is s, which falls from 1 to 0, since doubles are dense where paths end. The patches move with the
//! point: steps are orthogonal to x and to y, which so keep their length.

use algebra::float::{Complex, Lanes, solve};
use runtime::{Control, Result};

use crate::start::StartSystem;
use crate::tape::Evaluator;
use crate::target::{GRADIENTS, Term};

pub struct Homotopy<'a, R: Lanes> {
    start: &'a StartSystem<'a>,
    evaluator: Evaluator<'a, R>,
    /// For each polynomial, the v of each lane's path.
    pub valuations: Vec<R>,
    /// t, t², t⁴, ..., as far as a valuation can need.
    squares: Vec<R>,
    /// The Jacobian matrix, with H and ∂H/∂t as two more columns.
    matrix: Vec<Complex<R>>,
    control: &'a Control,
}

/// ℓ^d − x_0^d, and its derivatives by ℓ and by −x_0.
struct Binomial<R> {
    degree: usize,
    value: Complex<R>,
    slopes: [Complex<R>; 2],
}

impl<R: Lanes> Binomial<R> {
    /// Of degree 0, it is 1.
    #[inline(always)]
    fn new(form: &Complex<R>, x_0: &Complex<R>, degree: usize) -> Self {
        let Some(lower) = degree.checked_sub(1) else {
            return Self { degree, value: Complex::one(), slopes: [Complex::zero(); 2] };
        };
        let (a, b, factor) = (form.pow(lower), x_0.pow(lower), R::splat(degree as f64));
        Self { degree, value: b.neg_mul_add(x_0, &a.mul(form)), slopes: [a.scale(&factor), b.scale(&factor)] }
    }
}

impl<'a, R: Lanes> Homotopy<'a, R> {
    pub fn new(start: &'a StartSystem, control: &'a Control) -> Self {
        let (target, zero) = (start.target, R::splat(0.0));
        let most = (target.profile.rows.len() - 1) * (target.profile.columns.len() - 1);
        Self {
            start,
            evaluator: Evaluator::new(&target.tape, 0),
            valuations: vec![zero; target.polynomial_count],
            squares: vec![zero; most.checked_ilog2().map_or(0, |top| top as usize + 1)],
            matrix: vec![Complex::zero(); target.unknowns() * (target.unknowns() + 2)],
            control,
        }
    }

    /// Finds [`Self::correction`] and [`Self::tangent`] at a point.
    pub(crate) fn linearize(&mut self, point: &[Complex<R>], s: &R) -> Result<()> {
        self.evaluator.evaluate(&point[..self.start.target.x_count()], GRADIENTS, self.control)?;
        R::run(
            #[inline(always)]
            || self.assemble(point, s),
        );
        solve(&mut self.matrix, point.len(), self.control)
    }

    /// What Newton's iteration subtracts from the unknown at `k`, of `size`.
    #[inline(always)]
    pub(crate) fn correction(&self, k: usize, size: usize) -> Complex<R> {
        self.matrix[k * (size + 2) + size]
    }

    /// Its derivative by s.
    #[inline(always)]
    pub(crate) fn tangent(&self, k: usize, size: usize) -> Complex<R> {
        self.matrix[k * (size + 2) + size + 1]
    }

    #[inline(always)]
    fn assemble(&mut self, point: &[Complex<R>], s: &R) {
        let (target, size, t) = (self.start.target, point.len(), R::splat(1.0).sub(s));
        let mut square = t;
        for slot in &mut self.squares {
            (*slot, square) = (square, square.mul(&square));
        }
        let mut matrix = std::mem::take(&mut self.matrix);
        matrix.fill(Complex::zero());
        let (rows, patches) = matrix.split_at_mut((size - 2) * (size + 2));
        for (j, row) in rows.chunks_exact_mut(size + 2).enumerate() {
            self.condition(j, point, s, &t, row);
        }
        for (k, unknown) in point.iter().enumerate() {
            patches[if k < target.x_count() { k } else { size + 2 + k }] = unknown.conjugate();
        }
        self.matrix = matrix;
    }

    #[inline(always)]
    fn condition(&self, j: usize, point: &[Complex<R>], s: &R, t: &R, row: &mut [Complex<R>]) {
        let (target, weights) = (self.start.target, &self.start.forms[j]);
        let mut form = Complex::zero();
        for &(k, weight) in weights {
            form = Complex::splat(weight).mul_add(&point[k], &form);
        }
        let terms = &target.conditions[j];
        let mut binomial = Binomial::new(&form, &point[0], terms[0].degree);
        let [mut value, mut by_t, mut by_form, mut by_x_0] = [Complex::zero(); 4];
        for term in terms {
            if term.degree != binomial.degree {
                binomial = Binomial::new(&form, &point[0], term.degree);
            }
            let coefficient = Complex::splat(self.start.coefficients[term.position]);
            let (start, end) = (coefficient.mul(&binomial.value), self.evaluator.value(term.position));
            let mut entry = start.scale_add(s, &end.scale(t));
            let y = if let Some(y) = term.y { point[y] } else { Complex::one() };
            let mut factor = y;
            if target.is_staircase {
                let (power, slope) = self.power(term, t);
                by_t = y.scale(&slope).mul_add(&entry, &by_t);
                (factor, entry) = (y.scale(&power), entry.scale(&power));
            }
            if let Some(y) = term.y {
                row[y] = entry;
            }
            value = y.mul_add(&entry, &value);
            by_t = factor.mul_add(&end.sub(&start), &by_t);
            self.evaluator.add_multiples(
                &mut row[..target.x_count()],
                &factor.scale(t),
                target.gradient(term),
            );
            let of_start = factor.mul(&coefficient);
            by_form = of_start.mul_add(&binomial.slopes[0], &by_form);
            by_x_0 = of_start.neg_mul_add(&binomial.slopes[1], &by_x_0);
        }
        row[0] = by_x_0.scale_add(s, &row[0]);
        by_form = by_form.scale(s);
        for &(k, weight) in weights {
            row[k] = Complex::splat(weight).mul_add(&by_form, &row[k]);
        }
        (row[point.len()], row[point.len() + 1]) = (value, by_t);
    }

    /// t^v and its derivative, by binary powering with another v in each lane.
    #[inline(always)]
    fn power(&self, term: &Term, t: &R) -> (R, R) {
        let (valuation, one) = (self.valuations[term.position], R::splat(1.0));
        let (mut lower, mut rest) = (one, valuation.sub(&one));
        for (bit, square) in self.squares.iter().enumerate().rev() {
            let weight = R::splat((1u64 << bit) as f64);
            lower = rest.if_less(&weight, &lower, &lower.mul(square));
            rest = rest.if_less(&weight, &rest, &rest.sub(&weight));
        }
        (valuation.if_less(&one, &one, &lower.mul(t)), valuation.mul(&lower))
    }
}
