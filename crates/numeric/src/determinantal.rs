//! The determinantal homotopy H_j = Σ_i t^v_ij·y_i·(s·start_ij + t·f_ij), with s = 1 − t, from a start system to its
//! target in kernel form. It follows Section 5 of Hauenstein, Safey El Din, Schost and Vu.

use std::ops::Range;

use algebra::ball::scaled_double;
use algebra::float::{Complex, Lanes};
use runtime::{Control, Result};

use crate::homotopy::{Evaluation, Homotopy, Point};
use crate::start::{StartSystem, unit_vector};
use crate::tape::Evaluator;
use crate::target::{GRADIENTS, Term};

pub(crate) struct DeterminantalHomotopy<'a>(pub(crate) StartSystem<'a>);

impl Homotopy for DeterminantalHomotopy<'_> {
    fn unknowns(&self) -> usize {
        self.0.target.unknowns()
    }

    fn projective_groups(&self) -> Vec<Range<usize>> {
        let x_count = self.0.target.x_count();
        vec![0..x_count, x_count..self.unknowns()]
    }

    fn step_nanoseconds(&self) -> f64 {
        self.0.target.step_nanoseconds()
    }

    fn evaluation<'a, R: Lanes + 'a>(&'a self, control: &'a Control) -> Box<dyn Evaluation<R> + 'a> {
        let (target, zero) = (self.0.target, R::splat(0.0));
        let most = (target.profile.rows.len() - 1) * (target.profile.columns.len() - 1);
        Box::new(InLanes {
            start: &self.0,
            evaluator: Evaluator::new(&target.tape, 0),
            valuations: vec![zero; target.polynomial_count],
            squares: vec![zero; most.checked_ilog2().map_or(0, |top| top as usize + 1)],
            control,
        })
    }

    /// Rescales x so that x_0 is a power of two. Row i of F has degrees α_i + δ_j, so y_i takes the factor's power −α_i.
    fn end_point(&self, end: &[Complex<f64>], resolution: f64) -> Option<Point> {
        let target = self.0.target;
        let (x, y) = end.split_at(target.x_count());
        let size = Some(x[0].norm_squared().sqrt()).filter(|&size| size > resolution)?;
        let x_0 = scaled_double(1.0, size.log2().round() as i64);
        let factor = x[0].reciprocal().scale(&x_0);
        let highest = target.profile.rows.iter().max()?;
        let rows = y.iter().zip(&target.profile.rows);
        let y: Vec<_> = rows.map(|(y, degree)| y.mul(&factor.pow((highest - degree) as usize))).collect();
        let x = [Complex::real(x_0)].into_iter().chain(x[1..].iter().map(|x| x.mul(&factor)));
        let point: Vec<_> = x.chain(unit_vector(&y)).collect();
        point.iter().all(|z| z.norm_squared().is_finite()).then_some(point)
    }
}

struct InLanes<'a, R: Lanes> {
    start: &'a StartSystem<'a>,
    evaluator: Evaluator<'a, R>,
    /// For each polynomial, the v of each lane's path.
    valuations: Vec<R>,
    /// t, t², t⁴, ..., as far as a valuation can need.
    squares: Vec<R>,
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

impl<R: Lanes> Evaluation<R> for InLanes<'_, R> {
    fn start_path(&mut self, lane: usize, index: u64) -> Result<Point> {
        let start = self.start.point(index, self.control)?;
        if self.start.target.is_staircase {
            for (slot, valuation) in self.valuations.iter_mut().zip(start.valuations) {
                slot.set_lane(lane, valuation as f64);
            }
        }
        Ok(start.unknowns)
    }

    fn evaluate(&mut self, point: &[Complex<R>], s: &R, rows: &mut [Complex<R>]) -> Result<()> {
        self.evaluator.evaluate(&point[..self.start.target.x_count()], GRADIENTS, self.control)?;
        R::run(
            #[inline(always)]
            || self.assemble(point, s, rows),
        );
        Ok(())
    }
}

impl<R: Lanes> InLanes<'_, R> {
    #[inline(always)]
    fn assemble(&mut self, point: &[Complex<R>], s: &R, rows: &mut [Complex<R>]) {
        let t = R::splat(1.0).sub(s);
        let mut square = t;
        for slot in &mut self.squares {
            (*slot, square) = (square, square.mul(&square));
        }
        for (j, row) in rows.chunks_exact_mut(point.len() + 2).enumerate() {
            self.condition(j, point, s, &t, row);
        }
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
